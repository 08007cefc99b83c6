//! Exact answers: the best approximations, and those within a tolerance.
//!
//! Each is the least point of a thin prism along the line of the numbers. The prism is searched in
//! windows of q that grow fourfold, so the cost grows with the logarithm of q.

use std::ops::ControlFlow;

use malachite::Integer;
use malachite::base::num::basic::traits::One;

use super::forms::{Fit, Forms, Records};
use super::prism::Prism;
use crate::control::Control;
use crate::fraction::{Stop, cassels};
use crate::lattice::Halt;
use crate::lattice::matrix::first_entry_positive;
use crate::lattice::region::{Finder, coordinate};

/// The longest list.
pub(super) const MOST_FITS: usize = 1_000_000;

/// Why a search ended early.
pub(super) enum Trouble {
    Halt(Halt),
    TooMany,
}

impl From<Halt> for Trouble {
    fn from(halt: Halt) -> Trouble {
        Trouble::Halt(halt)
    }
}

pub(super) struct Search<'a> {
    forms: &'a Forms,
    /// The largest size of q.
    limit: &'a Integer,
    finder: Finder,
    control: &'a Control,
    pub fits: Vec<Fit>,
}

impl<'a> Search<'a> {
    pub fn new(forms: &'a Forms, limit: &'a Integer, control: &'a Control) -> Self {
        Search {
            forms,
            limit,
            finder: Finder::new(forms.unknowns() + forms.rows()),
            control,
            fits: Vec::new(),
        }
    }

    /// Finds every q that is better than all smaller ones, for as long as the doubts leave that clear.
    pub fn best(&mut self) -> Result<Stop, Trouble> {
        let forms = self.forms;
        if forms.unknowns() + forms.rows() == 2 {
            return self.best_of_one();
        }
        let (mut from, mut reporter) = (Integer::ONE, self.control.reporter());
        self.fits.push(forms.fit(coordinate(forms.unknowns(), 0, 1)));
        while from <= *self.limit {
            let (last, to) = (&self.fits[self.fits.len() - 1], self.window_end(&from));
            let (tolerance, sure) = (forms.below(&last.most, &to), last.least.clone());
            if tolerance < 0 {
                return Ok(Stop::End);
            }
            // With one unknown the last record is the only q of its size.
            let start =
                if forms.unknowns() == 1 { (&last.size + Integer::ONE).max(from) } else { from };
            let (own, known) = (last.q.clone(), last.size.clone());
            let found = self.window(&start, &to, &tolerance, 2)?;
            let Some(fit) = found.into_iter().find(|fit| fit.q != own) else {
                from = to + Integer::ONE;
                continue;
            };
            if fit.most >= sure {
                return Ok(Stop::Precision);
            } else if self.fits.len() == MOST_FITS {
                return Err(Trouble::TooMany);
            }
            from = fit.size.clone();
            self.fits.pop_if(|_| known == fit.size);
            self.fits.push(fit);
            reporter.report(|| {
                format!(
                    "{} approximations, to q of {} digits",
                    self.fits.len(),
                    from.to_string().len()
                )
            });
        }
        Ok(Stop::Limit)
    }

    /// For one number, by Cassels' algorithm. With a doubt, it is what both ends agree on.
    fn best_of_one(&mut self) -> Result<Stop, Trouble> {
        let (forms, doubt) = (self.forms, &self.forms.doubts[0]);
        let records = |shift: Integer| {
            let moved =
                Forms { entries: vec![vec![&forms.entries[0][0] + shift]], ..forms.clone() };
            let (mut records, mut stop) = (Records::new(&moved), Ok(Stop::End));
            cassels::records(
                [&moved.entries[0][0], &forms.targets[0], &forms.denominator],
                None,
                &mut |q| {
                    stop = match records.fits.len() {
                        _ if q > self.limit => Ok(Stop::Limit),
                        _ if self.control.should_stop() => Ok(Stop::Interrupted),
                        MOST_FITS => Err(Trouble::TooMany),
                        _ => {
                            records.offer(moved.fit(vec![q.clone()]));
                            return ControlFlow::Continue(());
                        }
                    };
                    ControlFlow::Break(())
                },
            );
            stop.map(|stop| (records.fits, stop))
        };
        let (low, stop) = records(-doubt)?;
        if *doubt == 0 {
            self.fits = low;
            return Ok(stop);
        }
        let (high, other_stop) = records(doubt.clone())?;
        for (one, other) in low.iter().zip(&high) {
            // Between the ends no other q can slip through zero while it moves less than this.
            let is_sure =
                self.fits.last().is_none_or(|last| &one.size * doubt < forms.reach(&last.least));
            if (&one.q, &one.p) != (&other.q, &other.p) || !is_sure {
                return Ok(Stop::Precision);
            }
            self.fits.push(forms.fit(one.q.clone()));
        }
        Ok(if low.len() == high.len() && stop == other_stop && stop != Stop::End {
            stop
        } else {
            Stop::Precision
        })
    }

    /// Finds the least q whose error is at most `tolerance`, or all of them.
    pub fn within(&mut self, tolerance: &Integer, all: bool) -> Result<Stop, Trouble> {
        let (mut from, mut reporter) = (Integer::ONE, self.control.reporter());
        while from <= *self.limit {
            let to = self.window_end(&from);
            let tolerance = self.forms.moved(tolerance, &self.forms.fuzz_at(&to));
            let count = if all { MOST_FITS + 1 - self.fits.len() } else { 1 };
            for fit in self.window(&from, &to, &tolerance, count)? {
                if fit.most > tolerance {
                    return Ok(Stop::Precision);
                }
                self.fits.push(fit);
            }
            let expected = Integer::from(self.fits.len()) * self.limit / &to;
            if !all && !self.fits.is_empty() {
                return Ok(Stop::End);
            } else if self.fits.len() > MOST_FITS
                || self.fits.len() > 1000 && expected > 2 * MOST_FITS
            {
                return Err(Trouble::TooMany);
            }
            reporter.report(|| format!("searched to q of {} digits", to.to_string().len()));
            from = to + Integer::ONE;
        }
        Ok(Stop::Limit)
    }

    fn window_end(&self, from: &Integer) -> Integer {
        let growth = if self.forms.unknowns() == 1 { 2u32 } else { 1 };
        (from << growth).min(self.limit.clone())
    }

    /// The `count` least q with a size in a window whose error may be within `tolerance`.
    fn window(
        &mut self,
        from: &Integer,
        to: &Integer,
        tolerance: &Integer,
        count: usize,
    ) -> Result<Vec<Fit>, Halt> {
        let (forms, unknowns) = (self.forms, self.forms.unknowns());
        let is_symmetric = forms.is_symmetric();
        let signs: &[i32] = if unknowns == 1 || is_symmetric { &[1] } else { &[1, -1] };
        let mut fits = Vec::new();
        // The size of q is linear where one of its entries is the largest.
        for (leader, &sign) in
            (0..unknowns).flat_map(|leader| signs.iter().map(move |sign| (leader, sign)))
        {
            if from <= to {
                let prism = Prism::new(
                    forms,
                    coordinate(unknowns + forms.rows(), leader, sign),
                    to,
                    tolerance,
                );
                let cut = |point: &[Integer]| prism.cut(point);
                for mut point in
                    self.finder.least(&prism.region(from, to, &cut), count, self.control)?
                {
                    point.truncate(unknowns);
                    fits.push(forms.fit(if is_symmetric {
                        first_entry_positive(point)
                    } else {
                        point
                    }));
                }
            }
        }
        fits.sort_by(|a, b| (&a.size, &a.error, &a.q).cmp(&(&b.size, &b.error, &b.q)));
        fits.dedup_by(|a, b| a.q == b.q);
        fits.truncate(count);
        Ok(fits)
    }
}
