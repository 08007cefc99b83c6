//! Pulse trains as they are given, and in whole ticks of one clock.

use malachite::base::num::arithmetic::traits::{DivRound, Floor, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use crate::control::Control;
use crate::error::{Error, Result};
use crate::fraction::real::Real;
use crate::fraction::simplest;
use crate::lattice::matrix::{bits, common_denominator};
use crate::number::Number;

const MOST_TRAINS: usize = 100;

/// On during the closed intervals from `start` + k·`period` to `width` later, for k = 0, 1, 2, ….
/// Decimals in it are exact.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Train {
    /// Above zero.
    pub period: Number,
    /// Zero or more.
    pub width: Number,
    /// A probability does not depend on it.
    pub start: Number,
    /// For a probability: the period is anywhere from `period` to this.
    pub period_to: Option<Number>,
}

impl Train {
    /// A train that starts at zero.
    pub fn new(period: impl Into<Number>, width: impl Into<Number>) -> Train {
        Train { period: period.into(), width: width.into(), start: 0.into(), period_to: None }
    }

    /// The same with its first pulse at another time.
    pub fn starting_at(self, start: impl Into<Number>) -> Train {
        Train { start: start.into(), ..self }
    }
}

/// A train in any exact kind of number.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Pulses<T> {
    pub period: T,
    pub width: T,
    pub start: T,
}

impl Pulses<Integer> {
    pub fn start_of(&self, pulse: &Integer) -> Integer {
        &self.start + pulse * &self.period
    }

    /// The first pulse that starts at or after a time, if there were pulses before the start too.
    pub fn first_from(&self, time: &Integer) -> Integer {
        (time - &self.start).div_round(&self.period, RoundingMode::Ceiling).0
    }

    pub fn last_by(&self, time: &Integer) -> Integer {
        (time - &self.start).div_round(&self.period, RoundingMode::Floor).0
    }
}

/// The time after which all the trains repeat together.
pub(super) fn common_period<'a>(periods: impl Iterator<Item = &'a Integer>) -> Integer {
    periods
        .fold(malachite::Natural::ONE, |common, period| common.lcm(period.unsigned_abs_ref()))
        .into()
}

/// Turns the numbers of a question into fractions. Formulas are rounded, and it notes if any was.
pub(super) struct Rounder {
    pub bits: i64,
    pub is_exact: bool,
}

impl Rounder {
    pub fn new(bits: i64) -> Rounder {
        Rounder { bits, is_exact: true }
    }

    pub fn value(&mut self, number: &Number, name: &str) -> Result<Rational> {
        match Real::new(number).map_err(|error| error.at(name))?.into_typed() {
            Real::Exact(value) => Ok(value),
            _ => {
                self.is_exact = false;
                let bits = self.bits + number.intricacy() as i64;
                Ok(Rational::from(number.enclose(bits + 8).re.to_fixed(bits)) >> bits)
            }
        }
    }

    pub fn length(&mut self, number: Option<&Number>, name: &str) -> Result<Option<Rational>> {
        match number.map(|number| self.value(number, name)).transpose()? {
            Some(value) if value < 0 => {
                Err(Error::new(format!("{name} is negative; make it zero or more")))
            }
            value => Ok(value),
        }
    }

    /// Formulas such as pi and 2·pi keep their ratio, so that the trains still lock.
    pub fn trains(&mut self, trains: &[Train]) -> Result<Vec<Pulses<Rational>>> {
        if !(2..=MOST_TRAINS).contains(&trains.len()) {
            let count = trains.len();
            return Err(Error::new(format!("it takes 2 to {MOST_TRAINS} trains, not {count}")));
        }
        let mut all: Vec<Pulses<Rational>> = Vec::new();
        for (place, train) in trains.iter().enumerate() {
            let mut read = || {
                let mut period = self.value(&train.period, "the period")?;
                if period <= 0 {
                    return Err(Error::new("the period is not above zero; make it so"));
                } else if train.period.clone().exact().to_rational().is_none() {
                    period = all
                        .iter()
                        .find_map(|other| self.in_ratio(&period, &other.period))
                        .unwrap_or(period);
                }
                let width = self.length(Some(&train.width), "the width")?.unwrap_or_default();
                Ok(Pulses { period, width, start: self.value(&train.start, "the start")? })
            };
            let pulses = read().map_err(|error| error.at(format_args!("train {}", place + 1)))?;
            all.push(pulses);
        }
        Ok(all)
    }

    fn in_ratio(&self, period: &Rational, other: &Rational) -> Option<Rational> {
        let slack = Rational::from(16) >> self.bits;
        let ratio = simplest(
            &((period - &slack) / other),
            &((period + slack) / other),
            true,
            &Control::new(),
        )?;
        (bits([&ratio.to_denominator().into()]) < self.bits / 8).then(|| ratio * other)
    }
}

/// A clock whose ticks measure some fractions exactly.
pub(super) struct Clock {
    pub rate: Rational,
}

impl Clock {
    pub fn new<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Clock {
        Clock { rate: common_denominator(values).into() }
    }

    /// Rounded down, if it is not one of those fractions.
    pub fn ticks(&self, value: &Rational) -> Integer {
        (value * &self.rate).floor()
    }

    pub fn time(&self, ticks: &Integer) -> Rational {
        if *ticks == 0 { Rational::ZERO } else { Rational::from(ticks) / &self.rate }
    }

    pub fn pulses(&self, train: &Pulses<Rational>) -> Pulses<Integer> {
        Pulses {
            period: self.ticks(&train.period),
            width: self.ticks(&train.width),
            start: self.ticks(&train.start),
        }
    }
}
