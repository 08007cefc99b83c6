//! Riemann's zeta function at the integers.

use malachite::base::num::arithmetic::traits::{DivExact, Factorial, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

use super::ball::Trouble;
use super::{Ball, Complex, Magnitude};

pub(super) fn zeta(n: i64, precision: u64) -> Result<Ball, Trouble> {
    match n {
        1 => Err(Trouble::Undefined),
        2.. => by_alternating_series(n as u64, precision),
        0 => Ok(Ball::small(-1) << -1),
        _ if n % 2 == 0 => Ok(Ball::ZERO),
        _ => by_reflection((1 - n) as u64, precision),
    }
}

/// ζ(1 − s) = (−1)^(s/2) 2 (s − 1)! ζ(s) / (2π)^s for even s.
fn by_reflection(s: u64, precision: u64) -> Result<Ball, Trouble> {
    let factorial = Ball::integer(&Natural::factorial(s - 1).into(), precision);
    let power = Complex::from(Ball::pi(precision) << 1).power(&s.into(), precision)?.re;
    let value =
        by_alternating_series(s, precision)?.mul(&factorial, precision).div(&power, precision)?;
    Ok(if s.is_multiple_of(4) { value } else { -value } << 1)
}

/// The alternating series, accelerated by Chebyshev weights (Cohen, Rodriguez Villegas and Zagier
/// 2000, algorithm 1). With N terms the error is at most the sum over T_N(3) > 5.8^N / 2.
fn by_alternating_series(s: u64, precision: u64) -> Result<Ball, Trouble> {
    let terms = (precision + 32) * 100 / 254 + 1;
    let total = chebyshev_at_three(terms);
    let (mut step, mut weight, mut sum) = (Natural::ONE, total.clone(), Integer::ZERO);
    for k in 0..terms {
        // From here on each term is below one unit, like the rounding of those before.
        if s.saturating_mul((k + 1).ilog2().into()) > 3 * terms {
            break;
        }
        weight -= &step;
        let term = Integer::from(&weight / Natural::from(k + 1).pow(s));
        sum += if k % 2 == 0 { term } else { -term };
        let (above, below) = (2 * (terms + k) * (terms - k), (2 * k + 1) * (k + 1));
        step = (step * Natural::from(above)).div_exact(Natural::from(below));
    }
    let units = Magnitude::power_of_two(i64::from(terms.ilog2()) + 2);
    let sum = Ball::integer(&sum, precision).widened(units);
    let alternating = sum.div(&Ball::integer(&total.into(), precision), precision)?;
    let factor = Ball::small(1).sub(&(Ball::small(1) << (1 - s as i64)), precision);
    alternating.div(&factor, precision)
}

/// T_n(3), by doubling the pair T_k, T_(k+1).
fn chebyshev_at_three(n: u64) -> Natural {
    let three = Natural::from(3u32);
    let (mut low, mut high) = (Natural::ONE, three.clone());
    for bit in (0..=n.ilog2()).rev() {
        let middle = ((&low * &high) << 1u32) - &three;
        let doubled = |value: &Natural| ((value * value) << 1u32) - Natural::ONE;
        (low, high) =
            if n >> bit & 1 == 0 { (doubled(&low), middle) } else { (middle, doubled(&high)) };
    }
    low
}
