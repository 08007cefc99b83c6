//! How far an approximation may go, and which method takes it there.

use malachite::base::num::arithmetic::traits::{Floor, FloorRoot, Pow, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use super::best::{MOST_FITS, Search, Trouble};
use super::find::{ApproxMethod, ApproxOptions, Approximation, Approximations};
use super::forms::{Fit, Forms, Records};
use super::{classic, feed};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::fraction::real::Real;
use crate::fraction::{Ratio, Stop};
use crate::lattice::matrix::{Matrix, bits, common_denominator};
use crate::lattice::region::coordinate;
use crate::lattice::{Halt, Norm};
use crate::multidim::{Algorithm, Pace};
use crate::number::{Magnitude, Number, power_of_ten};
use crate::output::{Estimate, Status};

/// The most digits in the limit on q.
const LONGEST_LIMIT: i64 = 10_000;
/// Up to this dimension and this many bits, the best approximations cost little more than any.
const EXACT_DIMENSION: usize = 4;
const EXACT_BITS: i64 = 400;

pub(super) struct Plan {
    forms: Forms,
    limit: Integer,
    /// What it means to reach the limit.
    at_limit: Stop,
}

impl Plan {
    pub fn new(numbers: &[Number], m: usize, options: &ApproxOptions) -> Result<Plan> {
        let n = numbers.len() / m;
        let real = |place: usize, number: &Number| {
            Real::new(number).map_err(|error| error.at(format_args!("number {}", place + 1)))
        };
        let mut reals: Vec<Real> =
            numbers.iter().enumerate().map(|(place, it)| real(place, it)).collect::<Result<_>>()?;
        let target = |i: usize| {
            options
                .target
                .get(i)
                .map_or(Ok(Real::Exact(Rational::ZERO)), |it| Real::new(it).map(Real::into_typed))
        };
        let targets: Vec<Real> =
            (0..n).map(target).collect::<Result<_>>().map_err(|error| error.at("the target"))?;

        let supported = supported_limit(numbers, n, m, options.within.as_ref());
        let wanted = options
            .max_den
            .clone()
            .or(supported.clone())
            .unwrap_or_else(|| default_limit(&reals, n, m, options));
        let limit = supported.clone().map_or(wanted.clone(), |supported| supported.min(wanted));
        if bits([&limit]) * 3 > LONGEST_LIMIT * 10 {
            return Err(Error::new(format!(
                "q would have over {LONGEST_LIMIT} digits; set a lower limit on it"
            )));
        }
        let tolerance_bits = options.within.iter().map(|within| Ratio::from(within).bits());
        let intricacy =
            numbers.iter().chain(&options.target).map(Number::intricacy).max().unwrap_or(0);
        let precision = bits([&limit]) * (1 + m.div_ceil(n) as i64)
            + tolerance_bits.sum::<i64>()
            + intricacy as i64
            + 192;
        for (real, number) in reals.iter_mut().zip(numbers) {
            // Digits that are far beyond any error would only slow the work.
            if number
                .measurements()
                .any(|it| it.uncertainty() < Magnitude::power_of_two(-precision))
            {
                *real = Real::Formula(number.clone());
            }
        }
        let rows: Vec<Vec<Real>> =
            reals.chunks(m).zip(targets).map(|(row, target)| [row, &[target]].concat()).collect();
        let forms = Forms::new(&rows, precision, options.norm);
        let period = forms.period().filter(|period| *period <= limit);
        Ok(match period {
            Some(period) if !options.all || options.max_den.is_none() => {
                Plan { forms, limit: period, at_limit: Stop::End }
            }
            _ if supported.as_ref() == Some(&limit) && options.max_den.as_ref() != Some(&limit) => {
                Plan { forms, limit, at_limit: Stop::Precision }
            }
            _ => Plan { forms, limit, at_limit: Stop::Limit },
        })
    }

    pub fn run(&self, options: &ApproxOptions, control: &Control) -> Result<Approximations> {
        let (forms, limit) = (&self.forms, &self.limit);
        let dimension = forms.rows() + forms.unknowns();
        let is_cheap = dimension == 2
            || dimension <= EXACT_DIMENSION + 3 * usize::from(!options.target.is_empty())
                && bits([limit]) <= EXACT_BITS;
        let mut certificate = None;
        let along_line = |algorithm| classic::along_line(forms, algorithm, limit, control);
        let (candidates, stop) = match options.method {
            ApproxMethod::Best => return self.search(forms, options, control),
            _ if options.within.is_some() => return self.search(forms, options, control),
            ApproxMethod::Auto if is_cheap => {
                return self.search(&forms.without_doubts(), options, control);
            }
            ApproxMethod::Auto => self.fed(control),
            ApproxMethod::Scfa => along_line(Algorithm::Scfa),
            ApproxMethod::ScfaFloat => along_line(Algorithm::ScfaFloat),
            ApproxMethod::Just => along_line(Algorithm::Just),
            ApproxMethod::Brun => along_line(Algorithm::Brun),
            ApproxMethod::Additive => classic::minimal_sets(forms, Pace::Additive, limit, control)?,
            ApproxMethod::Accelerated => {
                classic::minimal_sets(forms, Pace::Accelerated, limit, control)?
            }
            ApproxMethod::Illl => {
                let tuples;
                (tuples, certificate) = classic::iterated(
                    forms,
                    options.speed.as_ref().unwrap_or(&2.into()),
                    limit,
                    control,
                )?;
                (tuples, if control.should_stop() { Stop::Interrupted } else { Stop::Limit })
            }
        };
        // With fractions, their common denominator is an exact answer whatever the method.
        let exact = (self.at_limit == Stop::End && stop != Stop::Interrupted)
            .then(|| coordinate(forms.unknowns(), 0, limit.clone()));
        let fits = Records::among(forms, candidates.into_iter().chain(exact).collect(), limit);
        let complete = matches!(options.method, ApproxMethod::Additive | ApproxMethod::Accelerated)
            && forms.doubts.iter().all(|it| *it == 0);
        Ok(Approximations { certificate, ..self.outcome(fits, stop, complete, options) })
    }

    fn fed(&self, control: &Control) -> (Matrix, Stop) {
        let mut found = Vec::new();
        let ending = feed::candidates(&self.forms, &self.limit, &mut found, control);
        (found, if ending.is_ok() { Stop::Limit } else { Stop::Interrupted })
    }

    /// The exact methods, on the plan's forms or on the same without their doubts.
    fn search(
        &self,
        forms: &Forms,
        options: &ApproxOptions,
        control: &Control,
    ) -> Result<Approximations> {
        let tolerance = options.within.as_ref().map(|within| {
            let length = within * Rational::from(&forms.denominator);
            (if forms.norm == Norm::Euclid { length.square() } else { length }).floor()
        });
        let mut search = Search::new(forms, &self.limit, control);
        let ending = match &tolerance {
            Some(tolerance) => search.within(tolerance, options.all),
            None => search.best(),
        };
        let (stop, cost) = match ending {
            Ok(stop) => (stop, None),
            Err(Trouble::Halt(Halt::TooCostly(cost))) => (Stop::Effort, Some(cost)),
            Err(Trouble::Halt(_)) => (Stop::Interrupted, None),
            Err(Trouble::TooMany) => {
                return Err(Error::new(format!(
                    "there are over {MOST_FITS} such q; lower the limit on q, or give a smaller tolerance"
                )));
            }
        };
        let is_as_typed = forms.doubts != self.forms.doubts;
        let mut fits = search.fits;
        if is_as_typed {
            fits = fits.into_iter().map(|fit| self.forms.fit(fit.q)).collect();
        } else if let Some(tolerance) = tolerance.filter(|_| cost.is_some() && fits.is_empty()) {
            // Some q within the tolerance is still of use, though it may not be the least.
            let others = Records::among(forms, self.fed(control).0, &self.limit);
            fits.extend(others.into_iter().find(|fit| fit.most <= tolerance));
        }
        Ok(Approximations { cost, ..self.outcome(fits, stop, !is_as_typed, options) })
    }

    fn outcome(
        &self,
        mut fits: Vec<Fit>,
        mut stopped: Stop,
        complete: bool,
        options: &ApproxOptions,
    ) -> Approximations {
        let forms = &self.forms;
        // Once an error may be zero, any better one is an accident of the digits or of rounding.
        let may_be_zero = |fit: &Fit| forms.reach(&fit.least) <= forms.fuzz_at(&fit.size);
        if let Some(last) = fits.iter().position(may_be_zero).filter(|_| options.within.is_none()) {
            stopped = if fits[last].most == fits[last].least { Stop::End } else { Stop::Precision };
            fits.truncate(last + 1);
        } else if stopped == Stop::Limit
            || stopped == Stop::End && options.within.is_none() && forms.period().is_none()
        {
            stopped = self.at_limit;
        }
        let is_cut = matches!(stopped, Stop::Interrupted | Stop::Effort);
        let is_short = stopped == Stop::Precision
            && (fits.is_empty() || options.all && options.within.is_some());
        let status = match fits.is_empty() {
            _ if is_cut || is_short => Status::Undecided,
            true if options.within.is_none() => Status::Undecided,
            true => Status::None,
            false => Status::Found,
        };
        let approximation = |fit: Fit| {
            // What cannot be told from zero is given as the bound that is known.
            let blur = forms.fuzz_at(&fit.size);
            let error = forms.length(&if forms.reach(&fit.error) < blur {
                forms.moved(&fit.error, &blur)
            } else {
                fit.error
            });
            let power =
                Magnitude::of(&fit.size).log2() * forms.unknowns() as f64 / forms.rows() as f64;
            let max_error = (fit.most != fit.least).then(|| forms.length(&fit.most));
            Approximation {
                q: fit.q,
                p: fit.p,
                error,
                quality: error.scaled(power),
                max_error,
                is_of_matrix: true,
            }
        };
        Approximations {
            status,
            approximations: fits.into_iter().map(approximation).collect(),
            complete: complete && !is_cut,
            stopped,
            max_den: self.limit.clone(),
            certificate: None,
            cost: None,
            taken_as_exact: Vec::new(),
        }
    }
}

/// For measurements: the q at which their uncertainty grows to half the error that is to be
/// expected there, or to the whole tolerance.
fn supported_limit(
    numbers: &[Number],
    n: usize,
    m: usize,
    within: Option<&Rational>,
) -> Option<Integer> {
    let uncertainty = numbers
        .iter()
        .flat_map(Number::measurements)
        .map(|it| it.uncertainty())
        .reduce(Magnitude::max)?;
    let inverse = Rational::ONE / (uncertainty.lowered().to_rational() * Rational::from(m));
    let limit = match within {
        Some(within) => (inverse * within).floor(),
        // Only the leading bits matter, and a long power would take a while.
        None => {
            let whole = (inverse >> 1u32).floor();
            let cut = (bits([&whole]) - 64).max(0) / (n + m) as i64;
            (whole >> (cut * (n + m) as i64)).pow(n as u64).floor_root((n + m) as u64)
                << (cut * n as i64)
        }
    };
    Some(limit.max(Integer::ONE))
}

fn default_limit(reals: &[Real], n: usize, m: usize, options: &ApproxOptions) -> Integer {
    let fractions =
        reals.iter().map(|real| if let Real::Exact(value) = real { Some(value) } else { None });
    if let Some(fractions) = fractions.collect::<Option<Vec<_>>>() {
        return common_denominator(fractions).into();
    }
    let usual = Integer::from(power_of_ten((2 * n as u64).div_ceil(m as u64).max(12 / m as u64)));
    match options.within.as_ref().filter(|within| **within > 0 && !options.all) {
        // By Dirichlet's theorem the power alone is enough, unless there is a target.
        Some(within) => {
            let digits = -Estimate::of(&(within / Rational::from(n))).log10() * n as f64 / m as f64;
            usual
                * Integer::from(power_of_ten(
                    digits.ceil().clamp(0.0, 2.0 * LONGEST_LIMIT as f64) as u64
                ))
        }
        None => usual,
    }
}
