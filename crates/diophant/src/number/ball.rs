//! Real numbers with rigorous error bounds.
//!
//! `malachite` rounds each function correctly. The radius adds that rounding to the argument's
//! radius times a bound on the derivative. A `precision` is the number of bits kept of a centre.

use std::cmp::Ordering;
use std::ops::{Neg, Shl};

use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Float, Integer, Rational};

use super::Magnitude;

/// Values lie between 2^-this and 2^this, which is about 10^10,000,000.
pub(super) const LARGEST_EXPONENT: i64 = 1 << 25;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Trouble {
    /// The argument is exactly at a singularity.
    Undefined,
    /// The argument's ball touches a singularity or a branch cut. More precision may help.
    Unsure,
    OutOfRange,
    /// The result is in range, but would take too long.
    TooLarge,
}

/// The numbers within `radius` of `centre`.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    centre: Float,
    pub radius: Magnitude,
}

impl Ball {
    pub const ZERO: Ball = Ball { centre: Float::ZERO, radius: Magnitude::ZERO };

    /// The ball around a correctly rounded value.
    pub(super) fn rounded((centre, direction): (Float, Ordering), precision: u64) -> Ball {
        let radius = match direction {
            Ordering::Equal => Magnitude::ZERO,
            _ => Magnitude::above(&centre) << (1 - precision as i64),
        };
        Ball { centre, radius }
    }

    pub fn small(value: i32) -> Ball {
        Ball { centre: Float::from(value), radius: Magnitude::ZERO }
    }

    pub fn integer(value: &Integer, precision: u64) -> Ball {
        let needed = malachite::base::num::logic::traits::SignificantBits::significant_bits(value);
        let precision = precision.min(needed.max(1));
        Ball::rounded(Float::from_integer_prec_ref(value, precision), precision)
    }

    pub fn rational(value: &Rational, precision: u64) -> Ball {
        Ball::rounded(Float::from_rational_prec_ref(value, precision), precision)
    }

    pub fn pi(precision: u64) -> Ball {
        Ball::rounded(Float::pi_prec(precision), precision)
    }

    pub fn widened(self, error: Magnitude) -> Ball {
        Ball { radius: self.radius + error, ..self }
    }

    /// The centre alone, as if it were exact.
    pub fn centre(&self) -> Ball {
        Ball { centre: self.centre.clone(), radius: Magnitude::ZERO }
    }

    /// The centre times 2^`bits`, rounded to an integer.
    pub fn to_fixed(&self, bits: i64) -> Integer {
        Integer::rounding_from(&self.centre << bits, RoundingMode::Nearest).0
    }

    /// The centre, roughly.
    pub fn to_f64(&self) -> f64 {
        f64::rounding_from(&self.centre, RoundingMode::Nearest).0
    }

    /// Two integers between which the whole ball lies, in units of 2^-`bits`.
    pub fn bounds(&self, bits: i64) -> [Integer; 2] {
        let reach =
            Integer::rounding_from((self.radius << bits).to_rational(), RoundingMode::Ceiling).0
                + Integer::from(1);
        let centre = self.to_fixed(bits);
        if self.is_zero() { [centre.clone(), centre] } else { [&centre - &reach, centre + reach] }
    }

    /// The magnitude of the centre, rounded up.
    pub fn size(&self) -> Magnitude {
        Magnitude::above(&self.centre)
    }

    /// No number in the ball is larger in magnitude.
    pub fn largest(&self) -> Magnitude {
        self.size() + self.radius
    }

    /// No number in the ball is smaller in magnitude.
    pub fn smallest(&self) -> Magnitude {
        Magnitude::below(&self.centre).minus_below(self.radius)
    }

    pub fn is_zero(&self) -> bool {
        self.largest().is_zero()
    }

    /// The sign of every number in the ball, if they agree.
    pub fn sign(&self) -> Option<Ordering> {
        (self.is_zero() || !self.smallest().is_zero()).then(|| self.centre.partial_cmp(&0))?
    }

    pub fn add(&self, other: &Ball, precision: u64) -> Ball {
        let sum = self.centre.add_prec_ref_ref(&other.centre, precision);
        Ball::rounded(sum, precision).widened(self.radius + other.radius)
    }

    pub fn sub(&self, other: &Ball, precision: u64) -> Ball {
        let difference = self.centre.sub_prec_ref_ref(&other.centre, precision);
        Ball::rounded(difference, precision).widened(self.radius + other.radius)
    }

    pub fn mul(&self, other: &Ball, precision: u64) -> Ball {
        let error = self.size() * other.radius + other.largest() * self.radius;
        Ball::rounded(self.centre.mul_prec_ref_ref(&other.centre, precision), precision)
            .widened(error)
    }

    pub fn div(&self, other: &Ball, precision: u64) -> Result<Ball, Trouble> {
        let least = other.away_from_zero()?;
        let quotient =
            Ball::rounded(self.centre.div_prec_ref_ref(&other.centre, precision), precision);
        let error = (self.radius + quotient.largest() * other.radius) / least;
        Ok(quotient.widened(error))
    }

    pub(super) fn exp(&self, precision: u64) -> Result<Ball, Trouble> {
        if self.smallest().bits() > i64::from(LARGEST_EXPONENT.ilog2()) {
            return Err(Trouble::OutOfRange);
        } else if self.radius.bits() >= 0 {
            return Err(Trouble::Unsure);
        }
        let value = Ball::rounded(self.centre.exp_prec_ref(precision), precision);
        // Within a radius of one half the derivative grows by less than 2.
        let error = (value.largest() * self.radius) << 1;
        Ok(value.widened(error))
    }

    /// The logarithm of the magnitude.
    pub(super) fn log_abs(&self, precision: u64) -> Result<Ball, Trouble> {
        let error = self.radius / self.away_from_zero()?;
        Ok(Ball::rounded(self.abs().centre.ln_prec(precision), precision).widened(error))
    }

    /// A root of the magnitude.
    pub(super) fn root_abs(&self, index: u64, precision: u64) -> Ball {
        let Ok(least) = self.away_from_zero() else {
            return Ball::around_zero(self.largest(), index);
        };
        let value = Ball::rounded(self.abs().centre.root_u_prec(index, precision), precision);
        let error = value.largest() * self.radius / least;
        value.widened(error)
    }

    /// A ball around zero that holds the `index`-th roots of all magnitudes up to `largest`.
    pub(super) fn around_zero(largest: Magnitude, index: u64) -> Ball {
        if largest.is_zero() {
            return Ball::ZERO;
        }
        Ball::ZERO.widened(Magnitude::power_of_two(largest.bits().div_euclid(index as i64) + 1))
    }

    pub(super) fn sin_cos(&self, precision: u64) -> (Ball, Ball) {
        if self.radius >= Magnitude::ONE {
            return (Ball::ZERO.widened(self.radius), Ball::ZERO.widened(self.radius));
        }
        let (sin, cos, sin_direction, cos_direction) = self.centre.sin_cos_prec_ref(precision);
        let ball = |value| Ball::rounded(value, precision).widened(self.radius);
        (ball((sin, sin_direction)), ball((cos, cos_direction)))
    }

    pub(super) fn sinh_cosh(&self, precision: u64) -> Result<(Ball, Ball), Trouble> {
        let growing = self.exp(precision)?;
        let shrinking = Ball::small(1).div(&growing, precision)?;
        Ok((growing.sub(&shrinking, precision) << -1, growing.add(&shrinking, precision) << -1))
    }

    pub(super) fn atan(&self, precision: u64) -> Ball {
        Ball::rounded(self.centre.atan_prec_ref(precision), precision).widened(self.radius)
    }

    pub(super) fn abs(&self) -> Ball {
        if self.centre < 0 { -self.clone() } else { self.clone() }
    }

    fn away_from_zero(&self) -> Result<Magnitude, Trouble> {
        match self.smallest() {
            least if !least.is_zero() => Ok(least),
            _ if self.is_zero() => Err(Trouble::Undefined),
            _ => Err(Trouble::Unsure),
        }
    }
}

impl Neg for Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { centre: -self.centre, ..self }
    }
}

impl Shl<i64> for Ball {
    type Output = Ball;

    fn shl(self, bits: i64) -> Ball {
        Ball { centre: self.centre << bits, radius: self.radius << bits }
    }
}
