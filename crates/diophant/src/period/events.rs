//! Event times, kept exactly and compactly.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::{DivRound, Pow};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use crate::error::{Error, Result};
use crate::fraction::real::Real;
use crate::number::{Number, power_of_ten};
use crate::output::{Estimate, float};

/// Digits beyond so many in the largest time are dropped.
const MOST_DIGITS: i64 = 36;
/// An event is remote from so many spans of the others on.
const REMOTE: f64 = 40.0;

/// The times of events, in any order.
///
/// ```
/// let mut events = diophant::Events::new();
/// events.push(&"1700000000.000000001".parse()?)?;
/// events.push_with(&"1700000003.5".parse()?, Some(0.1), 7)?;
/// assert_eq!(events.len(), 2);
/// # Ok::<(), diophant::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Events {
    /// Each time is a whole number times 10 to its exponent, which is the place of its last digit.
    mantissas: Vec<i128>,
    exponents: Vec<i32>,
    /// NaN where there is none.
    errors: Vec<f64>,
    pub(super) lines: Vec<usize>,
}

impl Events {
    /// None yet.
    pub fn new() -> Events {
        Events::default()
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Adds an event. Results speak of it by its place, from 1.
    pub fn push(&mut self, time: &Number) -> Result<()> {
        self.push_with(time, None, self.len() + 1)
    }

    /// Adds an event with its standard error, and the line by which results are to speak of it.
    pub fn push_with(&mut self, time: &Number, error: Option<f64>, line: usize) -> Result<()> {
        let (mut mantissa, mut exponent, stated) = match Real::new(time)? {
            Real::Measured(it) => {
                let stated = it.is_stated.then(|| float(&it.uncertainty().to_rational()));
                (it.value.mantissa, it.value.exponent, stated)
            }
            Real::Exact(value) if *value.denominator_ref() == 1 => {
                (value.try_into().unwrap_or_default(), 0, None)
            }
            real => {
                let [value, _] = real.ends(256 - time.rough_bits().min(0));
                let exponent = Estimate::of(&value).log10().max(-400.0) as i64 - 30;
                let scaled = value / Rational::from(10).pow(exponent);
                (malachite::base::num::arithmetic::traits::Floor::floor(scaled), exponent, None)
            }
        };
        let excess = (crate::lattice::matrix::bits([&mantissa]) - 119).max(0) * 31 / 100;
        if excess > 0 {
            mantissa = mantissa
                .div_round(Integer::from(power_of_ten(excess as u64)), RoundingMode::Nearest)
                .0;
            exponent += excess;
        }
        let (Ok(mantissa), -250..=250) = (i128::try_from(&mantissa), exponent) else {
            return Err(Error::new("this is outside the range 10^-250 to 10^250; scale it"));
        };
        let error = error.or(stated);
        if error.is_some_and(|error| !(error > 0.0 && error.is_finite())) {
            return Err(Error::new(
                "an uncertainty is not above zero; make it so, or leave it out",
            ));
        }
        self.mantissas.push(mantissa);
        self.exponents.push(exponent as i32);
        self.errors.push(error.unwrap_or(f64::NAN));
        self.lines.push(line);
        Ok(())
    }
}

/// The events by rising time, in ticks from an origin.
pub(super) struct Sample {
    /// Which event each is.
    pub order: Vec<usize>,
    pub ticks: Vec<i128>,
    pub times: Vec<f64>,
    /// In ticks, if any was given. Where one is missing it is the median.
    pub errors: Option<Vec<f64>>,
    /// The noise that the rounding of the times alone makes, in ticks.
    pub rounding: f64,
    pub origin: i128,
    pub tick: Rational,
    /// Whether a cycle starts at the origin, which is then zero.
    pub is_anchored: bool,
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

impl Sample {
    pub fn new(events: &Events, is_anchored: bool) -> Sample {
        let places = || {
            events
                .mantissas
                .iter()
                .zip(&events.exponents)
                .map(|(mantissa, &exponent)| (*mantissa, i64::from(exponent)))
        };
        let top = places()
            .filter_map(|(mantissa, exponent)| {
                Some(i64::from(mantissa.unsigned_abs().checked_ilog10()?) + exponent)
            })
            .max();
        let finest = places()
            .map(|place| place.1)
            .min()
            .unwrap_or(0)
            .max(top.map_or(i64::MIN, |top| top - MOST_DIGITS));
        let in_ticks = |(mantissa, exponent): (i128, i64)| match 10i128
            .checked_pow((exponent - finest).unsigned_abs() as u32)
        {
            Some(factor) if exponent >= finest => mantissa * factor,
            Some(factor) => mantissa / factor,
            None => 0,
        };
        let ticks: Vec<i128> = places().map(in_ticks).collect();
        let mut order: Vec<usize> = (0..ticks.len()).collect();
        order.sort_by_key(|&event| ticks[event]);
        let origin = order.first().filter(|_| !is_anchored).map_or(0, |&first| ticks[first]);
        let ticks: Vec<i128> = order.iter().map(|&event| ticks[event] - origin).collect();

        let length = 10f64.powi(finest as i32);
        let errors = median(
            events.errors.iter().copied().filter(|error| !error.is_nan()).collect(),
        )
        .map(|usual| {
            order
                .iter()
                .map(|&event| events.errors[event])
                .map(|error| if error.is_nan() { usual } else { error } / length)
                .collect()
        });
        // Many programs drop trailing zeros, so the typical last place is the one that counts.
        let last_place = median(
            places().map(|place| 10f64.powi((place.1 - finest).clamp(0, 40) as i32)).collect(),
        );
        Sample {
            times: ticks.iter().map(|&tick| tick as f64).collect(),
            rounding: last_place.unwrap_or(1.0) / 12f64.sqrt(),
            tick: Rational::from(10).pow(finest),
            order,
            ticks,
            errors,
            origin,
            is_anchored,
        }
    }

    /// From the first event to the last, or to the farthest from the anchor.
    pub fn span(&self) -> f64 {
        self.times.iter().fold(0.0, |span, time| time.abs().max(span))
    }

    /// The places of the bulk of the events, if a few others lie very far from them.
    pub fn bulk(&self) -> Option<Range<usize>> {
        let (count, few) = (self.ticks.len(), (self.ticks.len() / 10).max(1));
        let inner = self.times.get(few..count - few).filter(|inner| inner.len() >= 4)?;
        let (first, last) = (inner[0], inner[inner.len() - 1]);
        let reach = REMOTE * (last - first);
        let bulk = self.times.partition_point(|time| *time < first - reach)
            ..self.times.partition_point(|time| *time <= last + reach);
        (reach > 0.0 && bulk.len() < count).then_some(bulk)
    }

    pub fn part(&self, places: Range<usize>) -> Sample {
        let first = self.ticks[places.start];
        let ticks: Vec<i128> = self.ticks[places.clone()].iter().map(|tick| tick - first).collect();
        Sample {
            order: self.order[places.clone()].to_vec(),
            times: ticks.iter().map(|&tick| tick as f64).collect(),
            ticks,
            errors: self.errors.as_ref().map(|errors| errors[places].to_vec()),
            origin: self.origin + first,
            tick: self.tick.clone(),
            ..*self
        }
    }

    pub fn usual_error(&self) -> Option<f64> {
        median(self.errors.clone()?)
    }
}
