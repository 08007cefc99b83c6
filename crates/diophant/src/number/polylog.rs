//! The polylogarithm of a whole order. On the cut beyond 1 it is the limit from below.

use malachite::base::num::arithmetic::traits::{DivExact, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

use super::zeta::zeta;
use super::{Complex, Magnitude, Trouble};

type Outcome = Result<Complex, Trouble>;

pub(super) fn polylog(order: i64, z: &Complex, precision: u64) -> Outcome {
    let from_one = Complex::small(1).sub(z, precision);
    match order {
        ..=0 => rational(order.unsigned_abs() as usize, &z.div(&from_one, precision)?, precision),
        1 => Ok(-from_one.log(precision)?),
        _ if from_one.re.is_zero() && from_one.is_real() => Ok(zeta(order, precision)?.into()),
        _ if z.radius() << 6 > z.size().max(Magnitude::ONE) => Err(Trouble::Unsure),
        _ => by_duplication(order as u64, z.clone(), precision),
    }
}

/// Li of order −n is Σ k! S(n + 1, k + 1) w^(k + 1), with w = z / (1 − z) and Stirling's numbers S.
fn rational(n: usize, w: &Complex, precision: u64) -> Outcome {
    let mut weights = vec![Natural::ONE];
    for _ in 0..n {
        weights.push(Natural::ZERO);
        for k in (1..weights.len()).rev() {
            weights[k] = &weights[k] * Natural::from(k + 1) + &weights[k - 1] * Natural::from(k);
        }
    }
    let step = |sum: Complex, weight| {
        sum.add(&Complex::integer(weight, precision), precision).mul(w, precision)
    };
    Ok(weights.into_iter().rev().fold(Complex::small(0), step))
}

/// Li(z) = 2^(1 − n) Li(z²) − Li(−z) leads away from 1, where no series is quick.
fn by_duplication(order: u64, mut z: Complex, precision: u64) -> Outcome {
    let (mut sum, mut weight) = (Complex::small(0), 0);
    let is_real = z.is_real() && z.re.largest() <= Magnitude::ONE;
    loop {
        let (modulus, from_one) = (z.log2_modulus().exp2(), Complex::small(1).sub(&z, precision));
        let value = if modulus <= 0.501 {
            by_series(order, &z, precision)?
        } else if modulus >= 1.25 {
            by_inversion(order, &z, precision)?
        } else if from_one.log2_modulus().exp2() >= 0.7 {
            by_chebyshev(order, &z, precision)?
        } else if -weight > precision as i64 + 8 || z.radius().bits() > -8 {
            // The function is below 8 throughout the disc of radius 2.
            let rest = Magnitude::power_of_two(weight + 3);
            let im = if is_real { sum.im } else { sum.im.widened(rest) };
            return Ok(Complex { re: sum.re.widened(rest), im });
        } else {
            sum = sum.sub(&(by_chebyshev(order, &-z.clone(), precision)? << weight), precision);
            (z, weight) = (z.mul(&z, precision), weight + 1 - order as i64);
            continue;
        };
        return Ok(sum.add(&(value << weight), precision));
    }
}

fn term(order: u64, power: &Complex, k: u64, precision: u64) -> Outcome {
    power.div(&Complex::integer(Natural::from(k).pow(order), precision), precision)
}

fn by_series(order: u64, z: &Complex, precision: u64) -> Outcome {
    let (mut sum, mut power) = (Complex::small(0), z.clone());
    for k in 1..=precision + 16 {
        sum = sum.add(&term(order, &power, k, precision)?, precision);
        power = power.mul(z, precision);
        if power.size() <= z.size() << -(precision as i64) {
            break;
        }
    }
    Ok(sum.widened((power.size() + power.radius()) << 2))
}

/// Li(z) + (−1)^n Li(1/z) = 2 Σ Li_2k(−1) L^(n − 2k) / (n − 2k)!, with L = log(−z) and k from 0.
fn by_inversion(order: u64, z: &Complex, precision: u64) -> Outcome {
    let inverse = by_duplication(order, z.recip(precision)?, precision)?;
    let mut sum = if order.is_multiple_of(2) { -inverse } else { inverse };
    let (logarithm, mut power) = ((-z.clone()).log(precision)?, Complex::small(1));
    for j in 0..=order {
        if (order - j).is_multiple_of(2) {
            let even = (order - j) as i64;
            let zeta = Complex::from(zeta(even, precision)?);
            let at_minus_one = (zeta.clone() << (1 - even)).sub(&zeta, precision);
            sum = sum.add(&(at_minus_one.mul(&power, precision) << 1), precision);
        }
        power = power.mul(&logarithm, precision).div(&Complex::integer(j + 1, 64), precision)?;
    }
    Ok(sum)
}

/// Li(z) is the mean of z / (1 − zt) over a distribution of t in [0, 1]. So the partial sums,
/// weighted by the terms of P(1/z) = T_N(1 − 2/z), are within |z| / (|P(1/z)| min |1 − zt|) of it.
/// Here |z| ≤ 1.25 and |1 − zt| ≥ 0.4.
fn by_chebyshev(order: u64, z: &Complex, precision: u64) -> Outcome {
    let terms = precision * 7 / 8 + 16;
    // The weights cancel, and would magnify the radius of z as well as the roundings.
    let (centre, working) = (z.centre(), precision + 4 * terms);
    let inverse = -centre.recip(working)?;
    let (mut size, mut inverse_power, mut power) =
        (Integer::ONE, Complex::small(1), Complex::small(1));
    let (mut total, mut sum, mut partial) =
        (Complex::small(1), Complex::small(0), Complex::small(0));
    for k in 0..terms {
        let (above, below) = (2 * (terms + k) * (terms - k), (2 * k + 1) * (k + 1));
        size = (size * Integer::from(above)).div_exact(Integer::from(below));
        (inverse_power, power) =
            (inverse_power.mul(&inverse, working), power.mul(&centre, working));
        partial = partial.add(&term(order, &power, k + 1, working)?, working);
        let weight = inverse_power.mul(&Complex::integer(size.clone(), working), working);
        total = total.add(&weight, working);
        sum = sum.add(&weight.mul(&partial, working), working);
    }
    let error = (total.recip(64)?.size() + z.radius()) << 2;
    let value = sum.div(&total, precision)?;
    let im = if z.is_real() { value.im } else { value.im.widened(error) };
    Ok(Complex { re: value.re.widened(error), im })
}
