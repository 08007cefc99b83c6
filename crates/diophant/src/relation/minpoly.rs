//! `minpoly`: the minimal polynomial of a number.
//!
//! Neither the degree nor the height is known, and a search costs far more at a higher degree. So
//! searches at a ladder of degrees take turns, each getting about the same share of the work.

use std::f64::consts::LOG2_10;

use malachite::{Integer, Natural, Rational};
use serde::Serialize;

use super::powers::{OUTSIZED_BITS, Powers};
use super::problem::Finding;
use super::search::{Goal, Plan, Search, round_cost};
use super::significance::Evidence;
use super::tally::Phase;
use super::verdict::{Ending, Trust, brief, check_max_coeff, goal, presentable};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Number, polynomial_text, promote_short_decimals};
use crate::output::{Status, text};

const LADDER: [usize; 13] = [2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];
const HIGHEST_DEGREE: usize = 499;
/// The highest degrees tried when none is given.
const DEFAULT_FOR_MEASUREMENTS: usize = 128;
const DEFAULT_FOR_RADICALS: usize = 256;
const DEFAULT_FOR_FORMULAS: usize = 64;
/// When the highest degree is likely the right one, it gets this many shares of the work.
const FAVOUR: u64 = 1500;

/// What to look for in [`minpoly`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MinpolyOptions {
    /// The highest degree to try.
    pub degree: Option<usize>,
    /// Stop once no polynomial can have all its coefficients within this.
    pub max_coeff: Option<Integer>,
}

/// The outcome of [`minpoly`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MinimalPolynomial {
    /// Whether a polynomial was found, or proved absent.
    pub status: Status,
    /// Constant term first and the leading one positive; proved irreducible. Empty unless found.
    #[serde(serialize_with = "text")]
    pub coefficients: Vec<Integer>,
    /// The same as text, such as `x^2 - 2`.
    pub polynomial: Option<String>,
    /// When undecided: the coefficients of a polynomial that fits, but might do so by chance.
    #[serde(serialize_with = "text")]
    pub guess: Option<Vec<Integer>>,
    /// The bound in `trust` is of the polynomials up to this degree.
    pub max_degree: usize,
    /// Unless found: the larger bounds that hold up to lower degrees.
    pub bounds: Vec<DegreeBound>,
    /// How far to trust this.
    #[serde(flatten)]
    pub trust: Trust,
}

/// No polynomial of at most this degree and of a smaller norm fits the input.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DegreeBound {
    /// The highest degree covered.
    pub degree: usize,
    /// The Euclidean norm of the coefficients.
    #[serde(serialize_with = "text")]
    pub bound: Integer,
}

/// Finds the minimal polynomial of a real or complex number, or proves that no small one exists.
///
/// ```
/// use diophant::{Control, minpoly};
/// let number = "3.1462643699419723423".parse()?;
/// let answer = minpoly(&number, &Default::default(), &Control::new())?;
/// assert_eq!(answer.polynomial.as_deref(), Some("x^4 - 10*x^2 + 1"));
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn minpoly(
    number: &Number,
    options: &MinpolyOptions,
    control: &Control,
) -> Result<MinimalPolynomial> {
    check_max_coeff(options.max_coeff.as_ref())?;
    if options.degree == Some(0) {
        return Err(Error::new("a polynomial of degree 0 has no root; make the degree at least 1"));
    }
    let mut numbers = [number.clone()];
    let taken_as_exact = promote_short_decimals(&mut numbers);
    let mut answer = match numbers[0].to_rational() {
        Some(value) => of_rational(&value),
        None => Ladder::new(&numbers[0], options)?.climb(control),
    };
    answer.trust.taken_as_exact = taken_as_exact;
    Ok(answer)
}

fn of_rational(value: &Rational) -> MinimalPolynomial {
    let (above, below) = value.to_numerator_and_denominator();
    let bound = presentable((&above).max(&below), &Goal::Default(Natural::default()));
    let coefficients = vec![Integer::from_sign_and_abs(*value < 0, above), below.into()];
    outcome(Some(Finding::new(coefficients, Evidence::PROOF)), 1, &bound, Ending::Answered)
}

fn outcome(
    best: Option<Finding>,
    max_degree: usize,
    bound: &Natural,
    stopped: Ending,
) -> MinimalPolynomial {
    let (status, trust) = Trust::of(best.as_ref().map(|best| best.evidence), bound, stopped);
    let best = best.map(|best| best.coefficients);
    let found = best.clone().filter(|_| status == Status::Found);
    MinimalPolynomial {
        status,
        polynomial: found.as_deref().map(polynomial_text),
        coefficients: found.unwrap_or_default(),
        guess: best.filter(|_| status == Status::Undecided),
        max_degree,
        bounds: Vec::new(),
        trust,
    }
}

struct Ladder<'a> {
    number: &'a Number,
    /// The degree that the answer speaks of. It is above the top rung if the digits are too few
    /// to show anything there.
    max_degree: usize,
    rungs: Vec<Rung>,
}

struct Rung {
    degree: usize,
    plan: Plan,
    search: Option<Search<Powers>>,
    /// The work done so far and in the next step, and what that is multiplied by.
    work: u64,
    handicap: u64,
}

impl<'a> Ladder<'a> {
    fn new(number: &'a Number, options: &MinpolyOptions) -> Result<Self> {
        let algebraic = number.algebraic_size();
        let ceiling = algebraic.map(|size| size.degree as usize);
        let bits = number
            .measurements()
            .map(|part| (part.digits() + 1) as f64 * LOG2_10)
            .reduce(|a, b| a + b);
        // The degree at which so many bits are spread too thin to show coefficients of this length.
        let thin_from = |length: f64, bits: f64| {
            let is_enough = |size: &usize| *size as f64 * (length + 0.02 * *size as f64) <= bits;
            (3..=HIGHEST_DEGREE + 2).take_while(is_enough).last().unwrap_or(2) - 1
        };
        let max_degree = options.degree.unwrap_or(match (bits, ceiling) {
            (Some(bits), _) => thin_from(2.5, bits).min(DEFAULT_FOR_MEASUREMENTS),
            (_, Some(ceiling @ ..=DEFAULT_FOR_RADICALS)) => ceiling,
            _ => DEFAULT_FOR_FORMULAS,
        });
        let useful = bits.map(|bits| thin_from(0.0, bits + 16.0)).or(ceiling);
        let top = max_degree.min(useful.unwrap_or(usize::MAX));
        if top > HIGHEST_DEGREE {
            return Err(Error::new(format!(
                "degree {max_degree} is too high; the most is {HIGHEST_DEGREE}"
            )));
        }
        let is_favoured = options.degree.is_some() || ceiling == Some(top);

        let mut rungs: Vec<Rung> = Vec::new();
        for degree in LADDER.into_iter().filter(|degree| *degree < top).chain([top]) {
            let mut goal = goal(options.max_coeff.as_ref(), degree + 1, 0);
            if let Goal::Default(norm) = &mut goal {
                // Mahler's bound on the coefficients of a minimal polynomial; failing that, what
                // the sheer size of the number may add.
                let bits = match algebraic.filter(|_| is_favoured) {
                    Some(size) => degree as f64 * (size.height + 1.0) + 8.0,
                    None => number.rough_bits().abs() as f64 * 2.0,
                };
                *norm = (Natural::from(1u32) << bits as u64).max(norm.clone());
            }
            let fewest_unknowns = rungs.last().map_or(2, |below| below.degree + 2);
            let handicap = if is_favoured && degree < top { FAVOUR } else { 1 };
            let work = 2 * round_cost(degree + 1, degree + 1);
            rungs.push(Rung {
                degree,
                plan: Plan { all: false, goal, fewest_unknowns },
                search: None,
                work,
                handicap,
            });
        }
        // Radicals have no higher degree than their ceiling, so what holds up to it holds beyond.
        let max_degree = if bits.is_some() { max_degree } else { top };
        Ok(Ladder { number, max_degree, rungs })
    }

    fn climb(mut self, control: &Control) -> MinimalPolynomial {
        if let Some(bound) = self.bound_by_size() {
            return outcome(None, self.max_degree, &bound, Ending::Limit);
        }
        let mut reporter = control.reporter();
        let top = self.rungs.len() - 1;
        let stopped = loop {
            let open =
                self.rungs.iter_mut().enumerate().filter(|(_, rung)| {
                    rung.search.as_ref().is_none_or(|search| !search.is_over())
                });
            let Some((index, rung)) =
                open.min_by_key(|(_, rung)| rung.work.saturating_mul(rung.handicap))
            else {
                break Ending::Precision;
            };
            let degree = rung.degree;
            let search = rung.start(self.number, control);
            if search.step(control).is_err() {
                break Ending::Interrupted;
            } else if let Some(finding) = search.tally.findings.pop() {
                search.certify(control);
                let bound = presentable(&search.tally.bound, &Goal::Default(Natural::default()));
                return outcome(Some(finding), degree, &bound, Ending::Answered);
            } else if search.tally.phase == Phase::Proved
                && index == top
                && degree == self.max_degree
            {
                break Ending::Limit;
            }
            rung.work += search.step_cost();
            reporter.report(|| match self.bounds(control).last() {
                Some(DegreeBound { degree, bound }) => {
                    format!("no polynomial up to degree {degree} of norm below {}", brief(bound))
                }
                None => "searching".into(),
            });
        };
        self.give_up(stopped, control)
    }

    /// The bound that a huge or tiny formula has without a search, if that is enough. By Landau's
    /// inequality, a polynomial with a root x ≠ 0 has a norm of at least |x| and 1/|x|.
    fn bound_by_size(&self) -> Option<Natural> {
        let value = self.number.rough();
        let is_huge = value.parts().iter().any(|part| part.smallest().bits() > OUTSIZED_BITS);
        let is_tiny = !value.may_be_zero()
            && value.parts().iter().all(|part| part.largest().bits() < -OUTSIZED_BITS);
        if !(is_huge || is_tiny) || self.number.is_measured() {
            return None;
        }
        let (bound, goal) = (Natural::from(1u32) << OUTSIZED_BITS, &self.rungs.last()?.plan.goal);
        let is_enough = match goal {
            Goal::Given(norm) => *norm <= bound,
            Goal::Default(_) => self.number.algebraic_size().is_none(),
        };
        is_enough.then(|| presentable(&bound, goal))
    }

    fn give_up(mut self, stopped: Ending, control: &Control) -> MinimalPolynomial {
        let mut bounds = self.bounds(control);
        let top = bounds.pop_if(|top| top.degree == self.max_degree);
        let bound = top.map_or(Natural::from(1u32), |top| top.bound.unsigned_abs_ref().clone());
        let guesses =
            self.rungs.iter().filter_map(|rung| rung.search.as_ref()?.tally.guess.clone());
        let guess =
            guesses.max_by(|a, b| a.evidence.spare_digits.total_cmp(&b.evidence.spare_digits));
        let mut answer =
            MinimalPolynomial { bounds, ..outcome(guess, self.max_degree, &bound, stopped) };
        if let Some(rung) = self.rungs.last_mut().filter(|_| answer.status == Status::Undecided) {
            let goal = rung.plan.goal.clone();
            let search = rung.start(self.number, control);
            let numbers = std::slice::from_ref(self.number);
            answer.trust.estimate_digits(
                search.outlines(),
                &search.tally.bound,
                self.max_degree.saturating_add(1),
                &goal,
                numbers,
            );
        }
        answer
    }

    /// What is proved now, by rising degree, without the bounds that a later one implies.
    fn bounds(&mut self, control: &Control) -> Vec<DegreeBound> {
        let mut bounds: Vec<DegreeBound> = Vec::new();
        for Rung { degree, plan, search, .. } in self.rungs.iter_mut().rev() {
            let Some(search) = search else { continue };
            search.certify(control);
            let bound = Integer::from(presentable(&search.tally.bound, &plan.goal));
            if bound > 1 && bounds.last().is_none_or(|above| above.bound < bound) {
                bounds.push(DegreeBound { degree: *degree, bound });
            }
        }
        bounds.reverse();
        bounds
    }
}

impl Rung {
    fn start(&mut self, number: &Number, control: &Control) -> &mut Search<Powers> {
        let problem = || Powers::new(number.clone(), self.degree);
        self.search.get_or_insert_with(|| Search::new(problem(), self.plan.clone(), control))
    }
}
