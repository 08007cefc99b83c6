//! Rough non-negative numbers of any size, for error bounds.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Shl};

use malachite::{Float, Integer, Rational};

use crate::kernel::power_of_two;

/// More than the relative error of any one operation here.
const NUDGE: f64 = 8.0 * f64::EPSILON;

/// `mantissa` × 2^`exponent`, with a mantissa in [1, 2) or zero. The operators round up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Magnitude {
    mantissa: f64,
    exponent: i64,
}

impl Magnitude {
    pub const ZERO: Magnitude = Magnitude { mantissa: 0.0, exponent: i64::MIN / 4 };
    pub const ONE: Magnitude = Magnitude::power_of_two(0);

    pub const fn power_of_two(exponent: i64) -> Self {
        Magnitude { mantissa: 1.0, exponent }
    }

    /// `value` × 2^`exponent`, for a finite value.
    pub fn new(value: f64, exponent: i64) -> Self {
        if value < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let own = (value.to_bits() >> 52) as i64 - 1023;
        Magnitude { mantissa: value * power_of_two(-own), exponent: exponent + own }
    }

    /// At least |`x`|, and within a few roundings of it.
    pub fn of(x: &Integer) -> Self {
        let size = x.unsigned_abs_ref();
        let mut words = size.limbs().rev().map(|word| word as f64);
        let leading = words.next().unwrap_or(0.0) + words.next().unwrap_or(0.0) * power_of_two(-64);
        Self::new(leading * (1.0 + 2.0 * f64::EPSILON), 64 * (size.limb_count() as i64 - 1))
    }

    /// At least the square root.
    pub fn sqrt(self) -> Self {
        let mantissa = self.mantissa * (1 + (self.exponent & 1)) as f64;
        Self::new(mantissa.sqrt() * (1.0 + NUDGE), self.exponent >> 1)
    }

    /// At most what this was rounded up from, in one operation.
    pub fn lowered(self) -> Self {
        Self::new(self.mantissa * (1.0 - 2.0 * NUDGE), self.exponent)
    }

    /// The quotient, rounded to nearest. It is zero or infinite if out of range.
    pub fn ratio(self, other: Self) -> f64 {
        self.in_units_of(other) / other.mantissa
    }

    /// At least |`x`|.
    pub fn above(x: &Float) -> Self {
        Self::near(x, 1.0 + NUDGE)
    }

    /// At most |`x`|.
    pub fn below(x: &Float) -> Self {
        Self::near(x, 1.0 - NUDGE)
    }

    fn near(x: &Float, factor: f64) -> Self {
        let (Some(significand), Some(exponent)) = (x.significand_ref(), x.get_exponent()) else {
            return Self::ZERO;
        };
        // The top bit of the top word is set, so the others are less than a rounding.
        let leading = significand.limbs().next_back().unwrap_or(0);
        Self::new(leading as f64 * factor, i64::from(exponent) - 64)
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// An estimate, not a bound.
    pub fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    /// The least e with `self` < 2^e.
    pub fn bits(self) -> i64 {
        self.exponent + 1
    }

    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    /// At most `self` − `other`, or zero.
    pub fn minus_below(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        let difference = self.mantissa - other.in_units_of(self) - NUDGE;
        Self::new(difference, self.exponent)
    }

    pub fn to_rational(self) -> Rational {
        match Rational::try_from(self.mantissa) {
            Ok(mantissa) if !self.is_zero() => mantissa << self.exponent,
            _ => Rational::default(),
        }
    }

    fn in_units_of(self, larger: Self) -> f64 {
        self.mantissa * power_of_two(self.exponent - larger.exponent)
    }
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.mantissa).partial_cmp(&(other.exponent, other.mantissa))
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) = if self < other { (other, self) } else { (self, other) };
        Self::new((large.mantissa + small.in_units_of(large)) * (1.0 + NUDGE), large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa * (1.0 + NUDGE), self.exponent + other.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        assert!(!other.is_zero());
        Self::new(self.mantissa / other.mantissa * (1.0 + NUDGE), self.exponent - other.exponent)
    }
}

impl Shl<i64> for Magnitude {
    type Output = Self;

    fn shl(self, bits: i64) -> Self {
        Self::new(self.mantissa, self.exponent.saturating_add(bits))
    }
}
