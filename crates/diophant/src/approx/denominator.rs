//! `denominator`: the least q such that each of some rounded values is a multiple of 1/q.

use malachite::base::num::arithmetic::traits::{Ceiling, Floor};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::{Integer, Rational};
use serde::Serialize;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::fraction::Ratio;
use crate::fraction::real::Real;
use crate::lattice::Halt;
use crate::lattice::matrix::common_denominator;
use crate::lattice::region::{Ellipsoid, Finder, Halfspace, Region, Slab, coordinate};
use crate::number::{Number, promote_short_decimals};
use crate::output::{Estimate, Status, text};

/// Trying every q is quickest up to the first, and is all that is left up to the second if it takes
/// more values than `MOST_VALUES` to rule the q out.
const FIRST_TRIALS: u64 = 1 << 16;
const MOST_TRIALS: u64 = 1 << 30;
const MOST_VALUES: usize = 12;

/// The outcome of [`denominator`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CommonDenominator {
    /// Undecided if it was stopped, or would have taken too long.
    pub status: Status,
    /// The least that fits.
    #[serde(serialize_with = "text")]
    pub denominator: Option<Integer>,
    /// One for each value.
    #[serde(serialize_with = "text")]
    pub numerators: Vec<Integer>,
    /// About how likely it is that values which are random to their last place have one this small.
    pub chance: Option<Estimate>,
    /// No smaller denominator fits.
    #[serde(serialize_with = "text")]
    pub bound: Integer,
    /// The places, from 0, of the short decimals that were taken as exact.
    pub taken_as_exact: Vec<usize>,
}

/// Finds the least common denominator behind rounded values. Exact fractions among them must be
/// multiples of its inverse exactly.
///
/// ```
/// use diophant::{Control, denominator};
/// let shares = ["54%".parse()?, "69%".parse()?, "85%".parse()?];
/// let group = denominator(&shares, &Control::new())?;
/// assert_eq!(group.denominator, Some(13.into()));
/// assert_eq!(group.numerators, [7, 9, 11]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn denominator(numbers: &[Number], control: &Control) -> Result<CommonDenominator> {
    if numbers.is_empty() {
        return Err(Error::new("there are no numbers; give at least one"));
    }
    let mut numbers = numbers.to_vec();
    let taken_as_exact = promote_short_decimals(&mut numbers);
    let interval = |(place, number): (usize, &Number)| {
        let ends = Real::new(number).and_then(|real| match &real {
            Real::Measured(measurement) => Ok(Real::unrounded(measurement)),
            Real::Exact(_) => Ok(real.ends(0)),
            Real::Formula(_) => Err(Error::new(
                "a formula is exact, and not known to be a fraction; give its digits",
            )),
        });
        ends.map_err(|error| error.at(format_args!("number {}", place + 1)))
    };
    let intervals: Vec<[Rational; 2]> =
        numbers.iter().enumerate().map(interval).collect::<Result<_>>()?;
    let (exact, rounded): (Vec<_>, Vec<_>) = intervals.iter().partition(|[low, high]| low == high);
    let unit = Rational::from(common_denominator(exact.iter().map(|ends| &ends[0])));
    let mut values: Vec<Value> =
        rounded.iter().map(|ends| Value::new(ends.each_ref().map(|end| end * &unit))).collect();
    values.sort_by(|a, b| a.width.cmp(&b.width));

    let mut least = Integer::ONE;
    let is_found = search(&values, &mut least, control).unwrap_or(false);
    let q = Rational::from(&least) * unit;
    let numerator =
        |[low, high]: &[Rational; 2]| (((low + high) * &q + Rational::ONE) >> 1u32).floor();
    Ok(CommonDenominator {
        status: if is_found { Status::Found } else { Status::Undecided },
        denominator: is_found.then(|| (&q).floor()),
        numerators: intervals.iter().filter(|_| is_found).map(numerator).collect(),
        chance: (is_found && !values.is_empty()).then(|| chance(&values, &least)),
        bound: (&q).floor(),
        taken_as_exact,
    })
}

/// A closed interval that must hold a multiple of 1/q.
struct Value {
    ends: [Rational; 2],
    width: Rational,
    /// The fractional part of the upper end, and the width, in units of 2^-64 and rounded up.
    phase: u64,
    reach: u64,
}

impl Value {
    fn new(ends: [Rational; 2]) -> Value {
        let width = &ends[1] - &ends[0];
        let phase = u64::wrapping_from(&(&ends[1] << 64u32).ceiling());
        let reach =
            u64::try_from(&((&width << 64u32).ceiling() + Integer::ONE)).unwrap_or(u64::MAX);
        Value { ends, width, phase, reach }
    }

    fn fits(&self, q: &Integer) -> bool {
        let q = Rational::from(q);
        (&self.ends[0] * &q).ceiling() <= (&self.ends[1] * q).floor()
    }

    /// True whenever it fits, and seldom otherwise.
    fn may_fit(&self, q: u64) -> bool {
        self.phase.wrapping_mul(q) <= self.reach.saturating_mul(q)
    }
}

/// Raises `least` to the least q that fits, and returns whether it got there.
///
/// The least q for a few of the values is found exactly. A value that it does not fit then joins
/// them, so the dimension stays as low as it can.
fn search(values: &[Value], least: &mut Integer, control: &Control) -> Result<bool, Halt> {
    if try_each(values, least, FIRST_TRIALS, control)? {
        return Ok(true);
    }
    let mut chosen: Vec<&Value> = Vec::new();
    while let Some(unfit) = values.iter().find(|value| !value.fits(least)) {
        if chosen.len() == MOST_VALUES {
            return try_each(values, least, MOST_TRIALS, control);
        }
        chosen.push(unfit);
        let mut finder = Finder::new(chosen.len() + 1);
        loop {
            let to = &*least + (&*least >> chosen.len().ilog2()) + Integer::ONE;
            match finder.least(&cone(&chosen, least, &to), 1, control)?.pop() {
                Some(mut point) => break *least = point.swap_remove(0),
                None => *least = to + Integer::ONE,
            }
        }
    }
    Ok(true)
}

fn try_each(
    values: &[Value],
    least: &mut Integer,
    most: u64,
    control: &Control,
) -> Result<bool, Halt> {
    for q in u64::try_from(&*least).unwrap_or(u64::MAX)..=most {
        let is_it = values.iter().all(|value| value.may_fit(q))
            && values.iter().all(|value| value.fits(&q.into()));
        if is_it || q % FIRST_TRIALS == 0 {
            *least = q.into();
            control.check()?;
        }
        if is_it {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The points (q, p) with q in a window and each p/q in its interval.
fn cone(values: &[&Value], from: &Integer, to: &Integer) -> Region<'static> {
    let dimension = values.len() + 1;
    let mut slabs =
        vec![Slab { form: coordinate(dimension, 0, 1), low: from.clone(), high: to.clone() }];
    let mut halfspaces = slabs[0].sides().to_vec();
    for (i, value) in values.iter().enumerate() {
        // A multiple of p − q·end.
        let [above_low, above_high] = value.ends.each_ref().map(Ratio::from).map(|end| {
            let mut form = coordinate(dimension, i + 1, end.below);
            form[0] = -end.above;
            form
        });
        let high = (&value.width * Rational::from(to * &above_low[i + 1])).floor();
        slabs.push(Slab { form: above_low, low: Integer::ZERO, high });
        halfspaces.extend(slabs[i + 1].sides());
        halfspaces.push(Halfspace { form: above_high, most: Integer::ZERO });
    }
    let ellipsoid = Ellipsoid::around(&slabs, dimension);
    Region { ellipsoid, halfspaces, cut: &|_| None, objective: coordinate(dimension, 0, 1) }
}

/// The number of q up to this one that would fit by chance, if that is below 1.
fn chance(values: &[Value], q: &Integer) -> Estimate {
    let bits = |value: &Rational| Estimate::of(value).log10() * std::f64::consts::LOG2_10;
    let shares: Vec<f64> = values
        .iter()
        .map(|value| bits(&value.width) + bits(&q.into()))
        .filter(|it| *it < 0.0)
        .collect();
    let count = (bits(&q.into()) - (shares.len() as f64 + 1.0).log2()).max(0.0);
    Estimate::of(&Rational::ONE).scaled((count + shares.iter().sum::<f64>()).min(0.0))
}
