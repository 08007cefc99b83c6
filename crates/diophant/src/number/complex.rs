//! Complex numbers with rigorous error bounds. Functions take their principal values.
//!
//! An imaginary part that is exactly zero stays so wherever the function is real.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::ops::{Neg, Shl};

use malachite::Integer;
use malachite::base::num::logic::traits::BitIterable;

use super::ball::{LARGEST_EXPONENT, Trouble};
use super::{Ball, Magnitude};

type Outcome = Result<Complex, Trouble>;

/// A rectangle in the complex plane.
#[derive(Clone, Debug)]
pub(crate) struct Complex {
    pub re: Ball,
    pub im: Ball,
}

impl From<Ball> for Complex {
    fn from(re: Ball) -> Self {
        Complex { re, im: Ball::ZERO }
    }
}

impl Complex {
    pub fn small(value: i32) -> Complex {
        Ball::small(value).into()
    }

    pub(super) fn integer(value: impl Into<Integer>, precision: u64) -> Complex {
        Ball::integer(&value.into(), precision).into()
    }

    /// With room for an error of this modulus, which is real if the number is.
    pub(super) fn widened(self, error: Magnitude) -> Complex {
        let im = if self.is_real() { self.im } else { self.im.widened(error) };
        Complex { re: self.re.widened(error), im }
    }

    pub fn parts(&self) -> [&Ball; 2] {
        [&self.re, &self.im]
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn centre(&self) -> Complex {
        Complex { re: self.re.centre(), im: self.im.centre() }
    }

    /// The modulus of the centre, or up to √2 times more.
    pub fn size(&self) -> Magnitude {
        self.re.size() + self.im.size()
    }

    /// An estimate, for the centre.
    pub fn log2_modulus(&self) -> f64 {
        (self.re.size() * self.re.size() + self.im.size() * self.im.size()).log2() / 2.0
    }

    /// No point is farther from the centre.
    pub fn radius(&self) -> Magnitude {
        self.re.radius + self.im.radius
    }

    pub fn may_be_zero(&self) -> bool {
        self.re.smallest().is_zero() && self.im.smallest().is_zero()
    }

    /// Refuses values whose squares could leave the range of the floats.
    pub(super) fn in_range(self) -> Outcome {
        let bits = (self.size() + self.radius()).bits();
        match bits.abs() <= LARGEST_EXPONENT || self.re.is_zero() && self.im.is_zero() {
            true => Ok(self),
            false if self.may_be_zero() && bits > 0 => Err(Trouble::Unsure),
            false => Err(Trouble::OutOfRange),
        }
    }

    pub(super) fn times_i(self) -> Complex {
        Complex { re: -self.im, im: self.re }
    }

    pub fn add(&self, other: &Complex, precision: u64) -> Complex {
        Complex { re: self.re.add(&other.re, precision), im: self.im.add(&other.im, precision) }
    }

    pub fn sub(&self, other: &Complex, precision: u64) -> Complex {
        Complex { re: self.re.sub(&other.re, precision), im: self.im.sub(&other.im, precision) }
    }

    pub fn scale(&self, factor: &Ball, precision: u64) -> Complex {
        Complex { re: self.re.mul(factor, precision), im: self.im.mul(factor, precision) }
    }

    pub fn mul(&self, other: &Complex, precision: u64) -> Complex {
        let along = self.scale(&other.re, precision);
        match other.is_real() {
            true => along,
            false => along.add(&self.scale(&other.im, precision).times_i(), precision),
        }
    }

    pub fn div(&self, other: &Complex, precision: u64) -> Outcome {
        let divide = |value: &Complex, by: &Ball| {
            Ok(Complex { re: value.re.div(by, precision)?, im: value.im.div(by, precision)? })
        };
        if other.is_real() {
            return divide(self, &other.re);
        }
        let conjugate = Complex { re: other.re.clone(), im: -other.im.clone() };
        divide(&self.mul(&conjugate, precision), &other.squared_modulus(precision))
    }

    pub fn recip(&self, precision: u64) -> Outcome {
        Complex::small(1).div(self, precision)
    }

    pub fn power(&self, exponent: &Integer, precision: u64) -> Outcome {
        let mut result = Complex::small(1);
        for bit in exponent.unsigned_abs_ref().bits().rev() {
            result = result.mul(&result, precision).in_range()?;
            if bit {
                result = result.mul(self, precision);
            }
        }
        if *exponent < 0 { result.recip(precision) } else { Ok(result) }
    }

    pub fn root(&self, index: u64, precision: u64) -> Outcome {
        let real_root = || Complex::from(self.re.root_abs(index, precision));
        match self.re.sign().filter(|_| self.is_real()) {
            Some(Greater | Equal) => Ok(real_root()),
            Some(Less) if index == 2 => Ok(real_root().times_i()),
            _ if self.may_be_zero() => {
                let part = Ball::around_zero(self.size() + self.radius(), index);
                Ok(Complex { re: part.clone(), im: part })
            }
            _ => {
                let index = Ball::integer(&index.into(), precision).into();
                self.log(precision)?.div(&index, precision)?.exp(precision)
            }
        }
    }

    /// The real root, for an odd index and a real number, and else the principal one.
    pub(super) fn real_root(&self, index: u64, precision: u64) -> Outcome {
        if index.is_multiple_of(2) || !self.is_real() {
            return self.root(index, precision);
        }
        let root = self.re.root_abs(index, precision);
        Ok(if self.re.sign() == Some(Less) { -root } else { root }.into())
    }

    pub fn abs(&self, precision: u64) -> Complex {
        match self.is_real() {
            true => self.re.abs().into(),
            false => self.squared_modulus(precision).root_abs(2, precision).into(),
        }
    }

    pub fn exp(&self, precision: u64) -> Outcome {
        let (im, re) = self.im.sin_cos(precision);
        Ok(Complex { re, im }.scale(&self.re.exp(precision)?, precision))
    }

    pub fn log(&self, precision: u64) -> Outcome {
        let re = match self.is_real() {
            true => self.re.log_abs(precision)?,
            false => self.squared_modulus(precision).log_abs(precision)? << -1,
        };
        Ok(Complex { re, im: self.argument(precision)? })
    }

    fn argument(&self, precision: u64) -> Result<Ball, Trouble> {
        let angle = |over: &Ball, under| Ok(over.div(under, precision)?.atan(precision));
        let right_angle = || Ball::pi(precision) << -1;
        match (self.re.sign(), self.im.sign()) {
            (Some(Greater), _) => angle(&self.im, &self.re),
            (Some(Less), Some(Equal)) => Ok(Ball::pi(precision)),
            (_, Some(Greater)) => Ok(right_angle().sub(&angle(&self.re, &self.im)?, precision)),
            (_, Some(Less)) => Ok(-right_angle().add(&angle(&self.re, &self.im)?, precision)),
            _ => Err(Trouble::Unsure),
        }
    }

    pub fn sin_cos(&self, precision: u64) -> Result<(Complex, Complex), Trouble> {
        let (sin, cos) = self.re.sin_cos(precision);
        let (sinh, cosh) = self.im.sinh_cosh(precision)?;
        Ok((
            Complex { re: sin.mul(&cosh, precision), im: cos.mul(&sinh, precision) },
            Complex { re: cos.mul(&cosh, precision), im: -sin.mul(&sinh, precision) },
        ))
    }

    pub(super) fn sinh_cosh(&self, precision: u64) -> Result<(Complex, Complex), Trouble> {
        let (sin, cos) = self.clone().times_i().sin_cos(precision)?;
        Ok((-sin.times_i(), cos))
    }

    pub fn atan(&self, precision: u64) -> Outcome {
        match self.is_real() {
            true => Ok(self.re.atan(precision).into()),
            false => Ok(-self.clone().times_i().atanh(precision)?.times_i()),
        }
    }

    /// By the half angle, which has no trouble at ±1.
    pub fn asin(&self, precision: u64) -> Outcome {
        let one = Complex::small(1);
        let cos = one.sub(&self.mul(self, precision), precision).root(2, precision)?;
        Ok(self.div(&one.add(&cos, precision), precision)?.atan(precision)? << 1)
    }

    pub fn acos(&self, precision: u64) -> Outcome {
        Ok(Complex::from(Ball::pi(precision) << -1).sub(&self.asin(precision)?, precision))
    }

    pub(super) fn asinh(&self, precision: u64) -> Outcome {
        let cosh =
            self.mul(self, precision).add(&Complex::small(1), precision).root(2, precision)?;
        self.add(&cosh, precision).log(precision)
    }

    pub(super) fn acosh(&self, precision: u64) -> Outcome {
        let root = |offset| self.add(&Complex::small(offset), precision).root(2, precision);
        self.add(&root(1)?.mul(&root(-1)?, precision), precision).log(precision)
    }

    pub(super) fn atanh(&self, precision: u64) -> Outcome {
        let one = Complex::small(1);
        let (above, below) = (one.add(self, precision), one.sub(self, precision));
        Ok(above.log(precision)?.sub(&below.log(precision)?, precision) << -1)
    }

    fn squared_modulus(&self, precision: u64) -> Ball {
        self.re.mul(&self.re, precision).add(&self.im.mul(&self.im, precision), precision)
    }
}

impl Neg for Complex {
    type Output = Complex;

    fn neg(self) -> Complex {
        Complex { re: -self.re, im: -self.im }
    }
}

impl Shl<i64> for Complex {
    type Output = Complex;

    fn shl(self, bits: i64) -> Complex {
        Complex { re: self.re << bits, im: self.im << bits }
    }
}
