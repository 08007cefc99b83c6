//! The linear forms of a problem in integers, and the error that a q leaves in them.

use malachite::base::num::arithmetic::traits::{
    Abs, CeilingSqrt, DivExact, DivRound, FloorSqrt, Square,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode::Floor;
use malachite::{Integer, Rational};

use crate::fraction::real::Real;
use crate::lattice::Norm;
use crate::lattice::matrix::{
    Matrix, bits, common_denominator, content, dot, first_entry_positive, width,
};
use crate::output::Estimate;

/// Row i is (`entries[i]`·q − `targets[i]`) / `denominator`.
#[derive(Clone, Debug)]
pub(super) struct Forms {
    pub entries: Matrix,
    pub targets: Vec<Integer>,
    pub denominator: Integer,
    /// For each row, how far the measurements in it together may be from the truth.
    pub doubts: Vec<Integer>,
    /// Likewise for the rounding of formulas, in any row. It is far below any error that matters,
    /// so errors that differ by no more than it explains are taken as equal.
    pub fuzz: Integer,
    pub norm: Norm,
}

/// A q and what it leaves. Errors are [measures](Norm::measure), in units of the denominator.
#[derive(Clone, Debug)]
pub(super) struct Fit {
    pub q: Vec<Integer>,
    pub p: Vec<Integer>,
    /// The largest magnitude in q.
    pub size: Integer,
    pub error: Integer,
    /// The least and the most that the error can be, given the doubts.
    pub least: Integer,
    pub most: Integer,
}

impl Forms {
    /// Each of `rows` ends with its target. Formulas are taken to so many `bits`.
    pub fn new(rows: &[Vec<Real>], bits: i64, norm: Norm) -> Forms {
        let has_formula = rows.iter().flatten().any(|real| matches!(real, Real::Formula(_)));
        let typed = |real: &Real| match real {
            Real::Formula(_) => None,
            _ => Some(real.ends(0)),
        };
        let ends: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(typed).collect()).collect();
        // Twice the common denominator, so that the middle of each interval is whole too.
        let common =
            Integer::from(common_denominator(ends.iter().flatten().flatten().flatten())) << 1u32;
        let denominator = &common << if has_formula { bits } else { 0 };
        let whole = |end: &Rational| {
            Integer::try_from(end * Rational::from(&denominator)).unwrap_or_default()
        };

        let (mut entries, mut targets, mut doubts, mut fuzz) =
            (Vec::new(), Vec::new(), Vec::new(), Integer::ZERO);
        for (row, ends) in rows.iter().zip(ends) {
            let (mut values, mut doubt, mut rounding) = (Vec::new(), Integer::ZERO, Integer::ZERO);
            for (real, ends) in row.iter().zip(ends) {
                values.push(match ends.map(|ends| ends.each_ref().map(whole)) {
                    Some([low, high]) => {
                        doubt += (&high - &low) >> 1u32;
                        (low + high) >> 1u32
                    }
                    None => {
                        let (low, width) = real.interval(bits);
                        rounding += width * &common;
                        low.above * &common
                    }
                });
            }
            targets.extend(values.pop());
            entries.push(values);
            doubts.push(doubt);
            fuzz = fuzz.max(rounding);
        }
        Forms { entries, targets, denominator, doubts, fuzz, norm }
    }

    pub fn rows(&self) -> usize {
        self.entries.len()
    }

    pub fn unknowns(&self) -> usize {
        width(&self.entries)
    }

    /// Whether q and −q are as good as each other.
    pub fn is_symmetric(&self) -> bool {
        self.targets.iter().all(|target| (target << 1u32) % &self.denominator == 0)
    }

    /// The same with its measurements taken as typed.
    pub fn without_doubts(&self) -> Forms {
        Forms { doubts: vec![Integer::ZERO; self.rows()], ..self.clone() }
    }

    /// The least q after which the errors repeat, if every entry is exact.
    pub fn period(&self) -> Option<Integer> {
        let divisor = content(self.entries.iter().flatten().chain([&self.denominator]));
        let is_exact = self.fuzz == 0 && self.doubts.iter().all(|doubt| *doubt == 0);
        is_exact.then(|| (&self.denominator).div_exact(Integer::from(divisor)))
    }

    pub fn fit(&self, q: Vec<Integer>) -> Fit {
        let size = Norm::Max.measure(&q);
        let (mut p, mut misses) = (Vec::new(), Vec::new());
        for (row, target) in self.entries.iter().zip(&self.targets) {
            let value = dot(row, &q) - target;
            let nearest = ((&value << 1u32) + &self.denominator)
                .div_round(&self.denominator << 1u32, Floor)
                .0;
            misses.push((value - &nearest * &self.denominator).abs());
            p.push(nearest);
        }
        let shifted = |sign: i32| {
            let shift = |(miss, doubt): (&Integer, &Integer)| {
                (miss + doubt * &size * Integer::from(sign)).max(Integer::ZERO)
            };
            self.norm.measure(&misses.iter().zip(&self.doubts).map(shift).collect::<Vec<_>>())
        };
        Fit { q, p, error: self.norm.measure(&misses), least: shifted(-1), most: shifted(1), size }
    }

    /// The most by which the rounding of formulas can change the norm of an error.
    pub fn fuzz_at(&self, size: &Integer) -> Integer {
        &self.fuzz * size * Integer::from(self.rows())
    }

    /// The measure of an error whose norm is `change` more than that of `measure`, rounded toward
    /// it. It is negative if there is none.
    pub fn moved(&self, measure: &Integer, change: &Integer) -> Integer {
        match self.norm {
            Norm::Euclid if *change > 0 => (measure.ceiling_sqrt() + change).square(),
            Norm::Euclid if *change < 0 && *measure >= 0 => {
                let length = measure.floor_sqrt() + change;
                (&length).abs() * length
            }
            _ => measure + change,
        }
    }

    /// The largest measure that is surely below another, among the q up to `size`.
    pub fn below(&self, measure: &Integer, size: &Integer) -> Integer {
        self.moved(measure, &-(self.fuzz_at(size) << 1u32)) - Integer::ONE
    }

    /// The norm that a measure stands for, rounded down.
    pub fn reach(&self, measure: &Integer) -> Integer {
        if self.norm == Norm::Euclid { measure.floor_sqrt() } else { measure.clone() }
    }

    /// The norm of an error.
    pub fn length(&self, measure: &Integer) -> Estimate {
        let scaled = if self.norm == Norm::Euclid {
            (measure << 128u32).floor_sqrt()
        } else {
            measure << 64u32
        };
        // Reducing the fraction would take longer than all the rest.
        let shift = 64 + bits([&self.denominator]) - bits([&scaled]) + 64;
        let quotient = (scaled << shift.max(0)) / &self.denominator;
        Estimate::of(&(Rational::from(quotient) >> (64 + shift.max(0))))
    }
}

/// A list of ever better fits.
pub(super) struct Records<'a> {
    forms: &'a Forms,
    pub fits: Vec<Fit>,
}

impl<'a> Records<'a> {
    pub fn new(forms: &'a Forms) -> Self {
        Records { forms, fits: Vec::new() }
    }

    /// The ever better among any q up to `limit`.
    pub fn among(forms: &Forms, candidates: Matrix, limit: &Integer) -> Vec<Fit> {
        let is_symmetric = forms.is_symmetric();
        let signed = |q| if is_symmetric { first_entry_positive(q) } else { q };
        let is_allowed = |q: &Vec<Integer>| match &q[..] {
            [only] => *only > 0 && only <= limit,
            _ => (Integer::ONE..=limit.clone()).contains(&Norm::Max.measure(q)),
        };
        let mut sized: Vec<_> = candidates
            .into_iter()
            .map(signed)
            .filter(is_allowed)
            .map(|q| (Norm::Max.measure(&q), q))
            .collect();
        sized.sort();
        sized.dedup();
        let mut records = Records::new(forms);
        sized.into_iter().for_each(|(_, q)| records.offer(forms.fit(q)));
        records.fits
    }

    /// Adds a fit that is no smaller than the others, if it is better.
    pub fn offer(&mut self, fit: Fit) {
        if self.fits.last().is_none_or(|last| fit.error <= self.forms.below(&last.error, &fit.size))
        {
            self.fits.pop_if(|last| last.size == fit.size);
            self.fits.push(fit);
        }
    }
}
