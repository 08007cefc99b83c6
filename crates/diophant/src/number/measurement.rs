//! A decimal that is known only so far.

use std::f64::consts::{LN_10, LOG2_10};

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use super::decimal::{Decimal, decimal_ball, power_of_ten};
use super::{Ball, Magnitude};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Measurement {
    pub value: Decimal,
    /// The truth is taken to be within so many units of the last place.
    pub units: Natural,
    /// Whether the uncertainty was given. If not, the value was most likely rounded and is within
    /// half of it.
    pub is_stated: bool,
}

impl Measurement {
    pub fn rounded(value: Decimal) -> Self {
        Measurement { value, units: Natural::ONE, is_stated: false }
    }

    /// `value` ± `uncertainty`.
    pub fn stated(mut value: Decimal, uncertainty: &Decimal) -> Self {
        let exponent = value.exponent.min(uncertainty.exponent);
        let in_units =
            |x: &Decimal| &x.mantissa * Integer::from(power_of_ten((x.exponent - exponent) as u64));
        let units = in_units(uncertainty).unsigned_abs_ref().clone();
        value.mantissa = in_units(&value);
        value.digits += (value.exponent - exponent) as u64;
        value.exponent = exponent;
        Measurement { value, units, is_stated: true }
    }

    /// The centre of `ball`, rounded to a multiple of 10^`exponent`.
    pub fn of_ball(ball: &Ball, exponent: i64) -> Self {
        let precision =
            (ball.size().bits() - (exponent as f64 * LOG2_10) as i64).max(0) as u64 + 64;
        let scale = decimal_ball(&Integer::ONE, -exponent, precision);
        let mantissa = ball.mul(&scale, precision).to_fixed(0);
        let digits = mantissa.to_string().trim_start_matches(['-', '0']).len() as u64;
        Measurement::rounded(Decimal { mantissa, exponent, digits, is_integer: false })
    }

    /// Trusts no more than so many significant digits.
    pub fn with_digits(self, digits: u64) -> Self {
        match power_of_ten(self.value.digits.saturating_sub(digits)) {
            units if units > self.units => Measurement { units, is_stated: false, ..self },
            _ => self,
        }
    }

    /// The significant digits that are trusted.
    pub fn digits(&self) -> u64 {
        self.value.digits.saturating_sub((self.units.approx_ln() / LN_10 + 1e-9) as u64)
    }

    pub fn is_written_as_non_zero(&self) -> bool {
        !self.is_stated && self.value.mantissa != 0
    }

    pub fn uncertainty(&self) -> Magnitude {
        decimal_ball(&(&self.units).into(), self.value.exponent, 64).largest()
    }

    /// The root mean square error, as a share of the uncertainty.
    pub fn typical_share(&self) -> f64 {
        if self.is_stated { 1.0 } else { 12f64.sqrt().recip() }
    }

    /// A ball whose centre is within 2^-`bits` of the value, and which holds the uncertainty too.
    pub fn enclose(&self, bits: i64) -> Ball {
        let Decimal { mantissa, exponent, digits, .. } = &self.value;
        let size = ((exponent + *digits as i64) as f64 * LOG2_10).ceil() as i64;
        let precision = (bits + size + 4).max(64) as u64;
        decimal_ball(mantissa, *exponent, precision).widened(self.uncertainty())
    }
}
