//! The gamma function, from the series of its lower incomplete part:
//! Γ(z) = N^z e^−N Σ N^k / (z (z + 1) … (z + k)) + ∫ from N on, for an N that makes the last negligible.

use malachite::base::num::arithmetic::traits::Factorial;
use malachite::{Integer, Natural, Rational};

use super::{Ball, Complex, Magnitude, Trouble};

type Outcome = Result<Complex, Trouble>;

const LARGEST_ARGUMENT: f64 = 100_000.0;

pub(super) fn gamma(z: &Complex, precision: u64) -> Outcome {
    by_reflection(z, precision, |z, _| {
        by_series(z, precision, |k| (Complex::small(1), z.add(&Complex::integer(k, 64), precision)))
    })
}

/// Each step of the series then multiplies and divides by short integers only.
pub(super) fn gamma_of_fraction(value: &Rational, precision: u64) -> Outcome {
    match Integer::try_from(value) {
        Ok(whole) if whole <= 0 => return Err(Trouble::Undefined),
        Ok(whole) if whole <= 1000 => {
            let factorial = Natural::factorial(u64::try_from(&whole).unwrap_or(1) - 1);
            return Ok(Complex::integer(factorial, precision));
        }
        _ => {}
    }
    by_reflection(&Ball::rational(value, precision).into(), precision, |z, is_reflected| {
        let value = if is_reflected { Rational::from(1) - value } else { value.clone() };
        let (above, below) = value.into_numerator_and_denominator();
        by_series(z, precision, |k| {
            let shifted = &above + &below * Natural::from(k);
            (Complex::integer(&below, precision), Complex::integer(shifted, precision))
        })
    })
}

/// Has `on_right` work out Γ(z) or Γ(1 − z), whichever is right of one half, and tells it which.
fn by_reflection(
    z: &Complex,
    precision: u64,
    on_right: impl Fn(&Complex, bool) -> Outcome,
) -> Outcome {
    if z.log2_modulus() > LARGEST_ARGUMENT.log2() + 1e-6 && z.radius() << 8 < z.size() {
        return Err(Trouble::TooLarge);
    } else if z.radius().bits() > -3 {
        return Err(Trouble::Unsure);
    } else if z.re.to_f64() >= 0.5 {
        return on_right(z, false);
    }
    let pi = Complex::from(Ball::pi(precision));
    let quotient = pi.div(&pi.mul(z, precision).sin_cos(precision)?.0, precision)?;
    quotient.div(&on_right(&Complex::small(1).sub(z, precision), true)?, precision)
}

/// `inverse(k)` is 1 / (z + k) as a numerator and a denominator.
fn by_series(z: &Complex, precision: u64, inverse: impl Fn(u64) -> (Complex, Complex)) -> Outcome {
    let (re, im) = (z.re.to_f64(), z.im.to_f64().abs());
    let wanted = 0.7 * precision as f64 + 1.6 * im + 8.0;
    let mut cut = 2.0 * re + 4.0 + wanted;
    while cut - re * (cut / re).ln() - re < wanted {
        cut *= 1.05;
    }
    let (count, cut) = (cut as u64, Complex::integer(cut as u64, 64));
    let (mut term, mut sum) = (Complex::small(1), Complex::small(0));
    for k in 0.. {
        let (above, below) = inverse(k);
        term = term.mul(&above, precision).mul(&cut, precision).div(&below, precision)?;
        sum = sum.add(&term, precision);
        // From here each term is at most 8/9 of the one before.
        if k > count + count / 8 && term.size() <= sum.size() << -(precision as i64) {
            break;
        }
    }
    // In units of N^(z − 1) e^−N the integral is at most 2, as N is over twice the real part.
    let error = ((term.size() + term.radius()) << 3) + Magnitude::power_of_two(1);
    let power = z.sub(&Complex::small(1), precision).mul(&cut.log(precision)?, precision);
    Ok(sum.widened(error).mul(&power.sub(&cut, precision).exp(precision)?, precision))
}
