//! The problem of a relation among the powers of one number.

use std::f64::consts::{LOG2_10, LOG10_2};

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use super::problem::{Candidate, Finding, Outline, Problem, check_exact};
use super::significance::{Evidence, Fit, log_abs, log_norm, log_of, rivals, weigh};
use crate::control::{Control, Stopped};
use crate::number::{AlgebraicSize, Ball, Complex, Enclosure, Magnitude, Number};
use crate::polynomial::{derivative, irreducible_factors, primitive_part, trimmed};

/// A number above 2 to this power, or below its inverse, would take too long to feed in for its
/// size alone.
pub(super) const OUTSIZED_BITS: i64 = 10_000;

/// The powers of the base: the number, or its inverse if that is smaller, so that no power has a
/// much larger error than the others.
pub(super) struct Powers {
    value: Enclosure,
    is_inverted: bool,
    degree: usize,
    /// The last powers that were computed, and to how many bits.
    powers: (i64, Vec<Complex>),
}

impl Powers {
    pub fn new(number: Number, degree: usize) -> Self {
        let value = Enclosure::new(number);
        let is_inverted = value.best().parts().iter().any(|part| part.smallest() > Magnitude::ONE)
            || !value.best().is_real()
                && value.best().log2_modulus() > 0.0
                && value.best().recip(64).is_ok();
        Powers { value, is_inverted, degree, powers: (i64::MIN, Vec::new()) }
    }

    fn base(&mut self, bits: i64) -> Complex {
        if !self.is_inverted {
            // A longer value than needed would slow every product with it.
            return self.value.to(bits).scale(&Ball::small(1), (bits + 8).max(64) as u64);
        }
        let size = self.value.best().size().bits();
        let inverse = self.value.to(bits + 8 - 2 * size).recip((bits + 8 - size).max(64) as u64);
        inverse.expect("the number is far from zero")
    }

    /// The logarithm of the modulus of the base, or 0 if it may be zero.
    fn log_size(&self) -> f64 {
        let size = if self.value.best().may_be_zero() {
            0.0
        } else {
            self.value.best().log2_modulus() * LOG10_2
        };
        if self.is_inverted { -size } else { size }
    }

    /// The logarithms of the largest and of the typical error of the base, if it is measured.
    fn log_errors(&self) -> Option<(f64, f64)> {
        let stretch = if self.is_inverted { 2.0 * self.log_size() } else { 0.0 };
        let parts = self
            .value
            .number
            .measurements()
            .map(|part| (log_of(part.uncertainty()) + stretch, part.typical_share()));
        let (worst, typical): (Vec<f64>, Vec<f64>) =
            parts.map(|(error, share)| (error, error + share.log10())).unzip();
        (!worst.is_empty()).then(|| (log_norm(&worst), log_norm(&typical)))
    }

    /// The polynomial at the centre of the base, or over all of it, good to 2^-`bits`.
    fn evaluate(&mut self, polynomial: &[Integer], bits: i64) -> Complex {
        let height = polynomial.iter().map(|c| c.significant_bits()).max().unwrap_or(0) as i64;
        // A complex product may widen a rectangle by √2.
        let bits = bits + height + polynomial.len() as i64 + 16;
        let precision = (bits + height).max(64) as u64;
        let base = self.base(bits);
        let base = if self.value.number.is_measured() { base.centre() } else { base };
        polynomial.iter().rev().fold(Complex::small(0), |sum, coefficient| {
            sum.mul(&base, precision).add(&Ball::integer(coefficient, precision).into(), precision)
        })
    }

    fn evidence(&mut self, polynomial: &[Integer], candidate: &Candidate) -> Option<Evidence> {
        let degree = (polynomial.len() - 1) as f64;
        // The degree is one more thing that was free to choose.
        let rivals = rivals(polynomial) + (degree * (degree + 1.0)).log10();
        let Some((worst, typical)) = self.log_errors() else {
            return self.check(polynomial, candidate.bits_used, rivals);
        };
        // An error in the base moves the value by the slope times as much, so what counts is the
        // distance to the nearest root. Its square or cube says nothing more.
        let slope = self.evaluate(&derivative(polynomial), candidate.bits_used / 2 + 64);
        let slope = log_of(slope.size() + slope.radius());
        // Most candidates fail long before the last digit.
        let all_bits = (-(typical + slope) * LOG2_10) as i64 + 16;
        let mut value = self.evaluate(polynomial, all_bits.min(candidate.bits_used + 128));
        if value.size().bits() < -candidate.bits_used - 112 && candidate.bits_used + 128 < all_bits
        {
            value = self.evaluate(polynomial, all_bits);
        }
        let residual = log_of(value.size());
        // The roots of random polynomials crowd toward the unit circle.
        let crowding =
            (1.0 - 100f64.powf(self.log_size())).abs().recip().min(degree).log10().max(0.0);
        let is_stated = self.value.number.measurements().all(|part| part.is_stated);
        let terms = slope + self.log_size();
        let fit = |&visible: &f64| Fit {
            residual,
            terms,
            worst: slope + worst,
            typical: slope + typical,
            is_stated,
            visible,
        };
        weigh(&candidate.visible.iter().map(fit).collect::<Vec<_>>(), rivals + crowding)
    }

    fn check(&mut self, polynomial: &[Integer], bits_used: i64, rivals: f64) -> Option<Evidence> {
        let number = &self.value.number;
        let one_norm = log_norm(&polynomial.iter().map(log_abs).collect::<Vec<_>>()) * LOG2_10
            + (polynomial.len() as f64).log2();
        let size = number.algebraic_size().map(|size| AlgebraicSize {
            height: size.height * (polynomial.len() - 1) as f64 + one_norm,
            ..size
        });
        let intricacy = number.intricacy();
        let vanishes = |bits: i64| {
            let value = self.evaluate(polynomial, bits);
            (value.size() + value.radius()).bits() <= -bits
        };
        check_exact(vanishes, 0, bits_used, intricacy, size, rivals)
    }
}

impl Problem for Powers {
    fn size(&self) -> usize {
        self.degree + 1
    }

    fn outlines(&self) -> Vec<Outline> {
        let end = self.log_errors().map(|(error, _)| {
            let size = self.log_size().min(0.0);
            let errors =
                (1..=self.degree).map(|k| (k as f64).log10() + (k - 1) as f64 * size + error);
            let end = (-log_norm(&errors.collect::<Vec<_>>()) * LOG2_10) as i64 - 1;
            // The zeros of a huge or tiny number count above, but only its digits can show anything.
            let digits: u64 = self.value.number.measurements().map(|part| part.digits()).sum();
            end.min(OUTSIZED_BITS + (2.0 * digits as f64 * LOG2_10) as i64)
        });
        // The slope of a minimal polynomial is often far below its coefficients, and then it shows
        // only beyond the end.
        let last = end.map(|end| end + end.max(0) / self.size() as i64 + 4);
        let equations = if self.value.best().is_real() { 1 } else { 2 };
        vec![Outline { origin: 0, end, last, weighted_from: Vec::new() }; equations]
    }

    fn enclose(&mut self, equation: usize, bits: i64) -> Vec<Ball> {
        if self.powers.0 < bits {
            let working = bits.max(64) + bits / 2 + 32;
            let mut powers = vec![Complex::small(1), self.base(working)];
            // By halves, which widens complex rectangles far less than one factor at a time.
            for k in 2..=self.degree {
                powers.push(powers[k / 2].mul(&powers[k - k / 2], working as u64));
            }
            self.powers = (working - 32, powers);
        }
        self.powers.1.iter().map(|power| power.parts()[equation].clone()).collect()
    }

    /// The finding is the irreducible factor of the candidate that has the number as its root.
    fn judge(
        &mut self,
        candidate: Candidate,
        control: &Control,
    ) -> Result<Option<Finding>, Stopped> {
        let mut polynomial = trimmed(candidate.coefficients.to_vec());
        let low_zeros = polynomial.iter().take_while(|c| **c == 0).count();
        let is_zero =
            self.value.best().may_be_zero() && !self.value.number.is_written_as_non_zero();
        let kept = usize::from(is_zero);
        polynomial.drain(..low_zeros.saturating_sub(kept));
        if polynomial.len() < 2 {
            return Ok(None);
        }
        let Some(whole) = self.evidence(&polynomial, &candidate).filter(Evidence::is_worth_a_guess)
        else {
            return Ok(None);
        };
        let mut best: Option<Finding> = None;
        for mut factor in irreducible_factors(&polynomial, control)? {
            let is_whole = factor.len() == polynomial.len();
            let evidence = if is_whole { Some(whole) } else { self.evidence(&factor, &candidate) };
            let Some(mut evidence) = evidence else { continue };
            // A factor of a sparse polynomial, such as x^105 − 1, is as good as that.
            evidence.spare_digits = evidence.spare_digits.max(whole.spare_digits);
            if best
                .as_ref()
                .is_none_or(|best| best.evidence.matched_digits < evidence.matched_digits)
            {
                if self.is_inverted {
                    factor.reverse();
                }
                best = Some(Finding::new(primitive_part(&factor), evidence));
            }
        }
        Ok(best)
    }
}
