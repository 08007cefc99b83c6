//! `fraction`: the best fraction for a number, in several senses.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};
use serde::Serialize;

use super::ListSize;
use super::euclid::{Convergents, Ratio};
use super::neighbours::{Limits, simplest};
use super::real::{Real, Settled, settle};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::output::{Estimate, Status, text};

/// The limit on the denominator for a formula, if there is no other.
const USUAL_DENOMINATOR: u32 = 1_000_000;

/// On which side of the number a fraction must lie. It may also equal it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// Not less than the number.
    Above,
    /// Not greater than the number.
    Below,
}

/// What a best approximation p/q to x makes smaller than all simpler fractions do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sense {
    /// |x − p/q|
    #[default]
    Relative,
    /// |qx − p|
    Absolute,
}

/// Which fraction [`fraction`] is to find.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FractionOptions {
    /// The largest denominator.
    pub max_den: Option<Integer>,
    /// The largest magnitude of the numerator.
    pub max_num: Option<Integer>,
    /// The same cap on both.
    pub max_part: Option<Integer>,
    /// Find the simplest fraction this near, and not the closest.
    pub within: Option<Rational>,
    /// Leave out the ends of the tolerance or the interval.
    pub strict: bool,
    /// On which side to look.
    pub side: Option<Side>,
    /// Also list every best approximation up to the answer.
    pub all: bool,
    /// In what sense those are best. The closest fraction is then the last of them.
    pub sense: Sense,
}

/// The outcome of [`fraction`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fraction {
    /// None if it is proved that no fraction meets the conditions.
    pub status: Status,
    /// The answer.
    #[serde(serialize_with = "text")]
    pub fraction: Option<Rational>,
    /// Its distance from the number as typed.
    pub error: Option<Estimate>,
    /// The answer, after the best approximations before it if those were asked for.
    #[serde(serialize_with = "text")]
    pub fractions: Vec<Rational>,
    /// The distance of each.
    pub errors: Vec<Estimate>,
    /// The limit on the denominator that applied, given or not.
    #[serde(serialize_with = "text")]
    pub max_den: Option<Integer>,
    /// When undecided: a fraction that the formula could not be told from. The answer is for that.
    #[serde(serialize_with = "text")]
    pub lookalike: Option<Rational>,
}

/// The fraction closest to a number as typed, within limits. With a tolerance, or for a measurement
/// without limits, it is the simplest that fits. A formula without either has denominators up to a
/// million.
///
/// ```
/// use diophant::{Control, FractionOptions, fraction};
/// let mut options = FractionOptions::default();
/// options.max_den = Some(100.into());
/// let best = fraction(&"pi".parse()?, &options, &Control::new())?;
/// assert_eq!(best.fraction, "311/99".parse().ok());
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn fraction(number: &Number, options: &FractionOptions, control: &Control) -> Result<Fraction> {
    let mut question = Question::new(options, control)?;
    let real = Real::new(number)?;
    let is_open = question.limits.bits(0).is_none() && question.reach.is_none();
    match &real {
        Real::Measured(measurement) if is_open => {
            let [low, high] = Real::unrounded(measurement);
            question.reach = Some((high - low) >> 1u32);
        }
        Real::Formula(_) if is_open => question.limits.denominator = Some(USUAL_DENOMINATOR.into()),
        _ => {}
    }
    let reach_bits = question.reach.iter().map(|reach| Ratio::from(reach).bits());
    let limit_bits = question.limits.bits(number.rough_bits()).map(|bits| 2 * bits);
    let bits = reach_bits.chain(limit_bits).max().unwrap_or(0);
    let real = real.into_typed();
    let settled = settle(std::slice::from_ref(&real), bits, |x| question.about(&x[0]))?;
    let errors = errors(&real, &settled.answer, bits);
    Ok(question.outcome(settled, errors))
}

/// The simplest fraction between two numbers, whose decimals are exact. Of the options, only the
/// limits and `strict` apply.
///
/// ```
/// use diophant::{Control, fraction_between};
/// let (low, high) = ("sqrt(2)".parse()?, "1.42".parse()?);
/// let simplest = fraction_between(&low, &high, &Default::default(), &Control::new())?;
/// assert_eq!(simplest.fraction, "17/12".parse().ok());
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn fraction_between(
    one: &Number,
    other: &Number,
    options: &FractionOptions,
    control: &Control,
) -> Result<Fraction> {
    if options.within.is_some() || options.side.is_some() || options.all {
        return Err(Error::new(
            "an interval takes no tolerance, side or list; give one number for those",
        ));
    }
    let question = Question::new(options, control)?;
    let ends = [Real::new(one)?.into_typed(), Real::new(other)?.into_typed()];
    let ask = |x: &[Rational]| {
        Ok(question.simplest((&x[0]).min(&x[1]), (&x[0]).max(&x[1])).into_iter().collect())
    };
    let settled = settle(&ends, 64, ask)?;
    Ok(question.outcome(settled, Vec::new()))
}

struct Question<'a> {
    options: &'a FractionOptions,
    limits: Limits,
    /// The tolerance, if it is the simplest fraction that is wanted.
    reach: Option<Rational>,
    control: &'a Control,
}

impl<'a> Question<'a> {
    fn new(options: &'a FractionOptions, control: &'a Control) -> Result<Self> {
        let caps = [&options.max_den, &options.max_num, &options.max_part];
        if let Some(cap) = caps.into_iter().flatten().find(|cap| **cap < 1) {
            return Err(Error::new(format!(
                "a limit of {cap} allows no fraction; make it at least 1"
            )));
        } else if options.within.as_ref().is_some_and(|within| *within < 0) {
            return Err(Error::new("the tolerance is negative; make it zero or more"));
        }
        let capped = |cap: &Option<Integer>| cap.iter().chain(&options.max_part).min().cloned();
        let limits =
            Limits { numerator: capped(&options.max_num), denominator: capped(&options.max_den) };
        Ok(Question { options, limits, reach: options.within.clone(), control })
    }

    fn simplest(&self, low: &Rational, high: &Rational) -> Option<Rational> {
        let fraction = simplest(low, high, !self.options.strict, self.control);
        fraction.filter(|fraction| self.limits.allow(&fraction.into()))
    }

    /// The answer for an exact number, last in its list.
    fn about(&self, x: &Rational) -> Result<Vec<Rational>> {
        let FractionOptions { side, all, sense, .. } = *self.options;
        let answer = match &self.reach {
            Some(reach) => {
                let low = if side == Some(Side::Above) { x.clone() } else { x - reach };
                self.simplest(&low, &if side == Some(Side::Below) { x.clone() } else { x + reach })
            }
            None => {
                let [low, high] = self.limits.neighbours(x, self.control);
                let rank =
                    |fraction: &Rational| (distance(x, fraction, sense), fraction.to_denominator());
                let low = low.filter(|_| side != Some(Side::Above));
                low.into_iter().chain(high.filter(|_| side != Some(Side::Below))).min_by_key(rank)
            }
        };
        let Some(answer) = answer else { return Ok(Vec::new()) };
        let mut list = Vec::new();
        if all {
            let before = answer.denominator_ref() - malachite::Natural::ONE;
            list = best_approximations(x, &before.into(), side, sense, self.control)?;
        }
        list.push(answer);
        Ok(list)
    }

    fn outcome(self, settled: Settled<Vec<Rational>>, errors: Vec<Estimate>) -> Fraction {
        let Settled { answer: mut fractions, lookalike } = settled;
        let is_stopped = self.control.should_stop();
        fractions.retain(|_| !is_stopped);
        Fraction {
            status: match fractions.is_empty() {
                _ if is_stopped || lookalike.is_some() => Status::Undecided,
                true => Status::None,
                false => Status::Found,
            },
            fraction: fractions.last().cloned(),
            error: errors.last().copied().filter(|_| !is_stopped),
            fractions,
            errors,
            max_den: self.limits.denominator,
            lookalike,
        }
    }
}

fn distance(x: &Rational, fraction: &Rational, sense: Sense) -> Rational {
    let weight =
        if sense == Sense::Absolute { fraction.to_denominator().into() } else { Rational::ONE };
    (x - fraction).abs() * weight
}

/// The best approximations with denominators up to `most`, by rising denominator.
///
/// On one side they are that side's intermediate fractions, in either sense. On both they are the
/// convergents, and in the relative sense the later half of the intermediate fractions too.
pub(super) fn best_approximations(
    x: &Rational,
    most: &Integer,
    side: Option<Side>,
    sense: Sense,
    control: &Control,
) -> Result<Vec<Rational>> {
    if *most < 1 {
        return Ok(Vec::new());
    }
    let limits = Limits { numerator: None, denominator: Some(most.clone()) };
    let whole = Rational::from(Ratio::from(x).step().0);
    let (mut state, mut size, mut runs) =
        (Convergents::of(&[Integer::ZERO]), ListSize::default(), Vec::new());
    for term in limits.terms(&(x - &whole), control).iter().skip(1) {
        let last = limits.largest_term(&state, term);
        let first = match side {
            None if sense == Sense::Absolute => term.clone(),
            None => (term + Integer::ONE) >> 1u32,
            Some(side) if (side == Side::Above) == state.is_odd => Integer::ONE,
            Some(_) => term + Integer::ONE,
        };
        size.add(&(&last - &first + Integer::ONE).max(Integer::ZERO), &state.last)?;
        runs.push((state.clone(), first, last.clone()));
        if last < *term {
            break;
        }
        state.push(term);
    }
    let mut list =
        Vec::from_iter((side != Some(Side::Above) || *x == whole).then(|| whole.clone()));
    for (state, first, last) in runs {
        let mut term = first.clone();
        while term <= last && !control.should_stop() {
            let fraction = state.before.plus(&term, &state.last).to_rational() + &whole;
            // Only the first of a run can fail to be better, or have a denominator of 1.
            let is_better =
                |best: &Rational| distance(x, &fraction, sense) < distance(x, best, sense);
            if term > first || list.last().is_none_or(is_better) {
                list.pop_if(|best| best.denominator_ref() == fraction.denominator_ref());
                list.push(fraction);
            }
            term += Integer::ONE;
        }
    }
    Ok(list)
}

/// The distances of fractions from a number, of which the last is the least. One that cannot be
/// told from zero is given as the bound that is known.
fn errors(real: &Real, fractions: &[Rational], bits: i64) -> Vec<Estimate> {
    let Some(last) = fractions.last() else { return Vec::new() };
    let (limit, mut bits) = (2 * bits + real.patience(), bits + 128);
    let x = loop {
        let [low, high] = real.ends(bits);
        if (&low - last).abs() >= (high - &low) << 60u32 || bits > limit {
            break low;
        }
        bits *= 4;
    };
    fractions.iter().map(|fraction| Estimate::of(&(&x - fraction))).collect()
}
