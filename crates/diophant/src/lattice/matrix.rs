//! Matrices of big integers, one vector a row.

use malachite::base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivRound, Gcd, Lcm, ModInverse,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use crate::error::{Error, Result};

pub(crate) type Matrix = Vec<Vec<Integer>>;

/// A row of the identity matrix, or zeros if `index` is past its end.
pub(crate) fn identity_row(size: usize, index: usize) -> Vec<Integer> {
    (0..size).map(|column| u8::from(column == index).into()).collect()
}

pub(crate) fn identity(size: usize) -> Matrix {
    (0..size).map(|row| identity_row(size, row)).collect()
}

pub(crate) fn width<T>(rows: &[Vec<T>]) -> usize {
    rows.first().map_or(0, Vec::len)
}

/// Refuses rows of unequal length.
pub(crate) fn check_rectangular<T>(rows: &[Vec<T>]) -> Result<()> {
    let size = width(rows);
    match rows.iter().position(|row| row.len() != size) {
        None => Ok(()),
        Some(place) => {
            let length = rows[place].len();
            let cause = format!("it has {length} numbers but row 1 has {size}; make them equal");
            Err(Error::new(cause).at(format_args!("row {}", place + 1)))
        }
    }
}

pub(crate) fn is_zero(row: &[Integer]) -> bool {
    row.iter().all(|entry| *entry == 0)
}

pub(crate) fn negated(row: &[Integer]) -> Vec<Integer> {
    row.iter().map(|entry| -entry).collect()
}

pub(crate) fn starts_negative(row: &[Integer]) -> bool {
    row.iter().find(|entry| **entry != 0).is_some_and(|first| *first < 0)
}

pub(crate) fn first_entry_positive(row: Vec<Integer>) -> Vec<Integer> {
    if starts_negative(&row) { negated(&row) } else { row }
}

/// The bits of the largest entry.
pub(crate) fn bits<'a>(entries: impl IntoIterator<Item = &'a Integer>) -> i64 {
    entries.into_iter().map(|entry| entry.significant_bits() as i64).max().unwrap_or(0)
}

/// The greatest common divisor.
pub(crate) fn content<'a>(entries: impl IntoIterator<Item = &'a Integer>) -> Natural {
    entries.into_iter().fold(Natural::ZERO, |gcd, entry| gcd.gcd(entry.unsigned_abs_ref()))
}

pub(crate) fn dot(left: &[Integer], right: &[Integer]) -> Integer {
    let mut sum = Integer::ZERO;
    left.iter().zip(right).for_each(|(x, y)| sum.add_mul_assign(x, y));
    sum
}

/// Adds `multiple` times `source` to `target`, as far as both go.
pub(crate) fn add_multiple(target: &mut [Integer], multiple: &Integer, source: &[Integer]) {
    if *multiple != 0 {
        target.iter_mut().zip(source).for_each(|(x, y)| x.add_mul_assign(multiple, y));
    }
}

/// The integer nearest to a quotient.
pub(crate) fn nearest(above: &Integer, below: &Integer) -> Integer {
    above.div_round(below, RoundingMode::Nearest).0
}

/// The sum of `coefficients` times `rows`.
pub(crate) fn combination(coefficients: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let mut sum = vec![Integer::ZERO; width(rows)];
    coefficients.iter().zip(rows).for_each(|(x, row)| add_multiple(&mut sum, x, row));
    sum
}

pub(crate) fn transposed(rows: &[Vec<Integer>]) -> Matrix {
    (0..width(rows)).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

pub(crate) fn product(left: &[Vec<Integer>], right: &[Vec<Integer>]) -> Matrix {
    let is_small = |rows: &[Vec<Integer>]| bits(rows.iter().flatten()) <= 56;
    if right.len() < 1 << 14 && is_small(left) && is_small(right) {
        return small_product(left, right);
    }
    // One factor is often an identity or a triangle.
    let supports: Vec<Vec<usize>> =
        right.iter().map(|row| (0..row.len()).filter(|&j| row[j] != 0).collect()).collect();
    let combine = |factors: &Vec<Integer>| {
        let mut sum = vec![Integer::ZERO; width(right)];
        for (k, factor) in factors.iter().enumerate().filter(|(_, factor)| **factor != 0) {
            supports[k].iter().for_each(|&j| sum[j].add_mul_assign(factor, &right[k][j]));
        }
        sum
    };
    left.iter().map(combine).collect()
}

fn small_product(left: &[Vec<Integer>], right: &[Vec<Integer>]) -> Matrix {
    let words = |row: &Vec<Integer>| -> Vec<i64> {
        row.iter().map(|entry| i64::try_from(entry).expect("the entries are small")).collect()
    };
    let columns: Vec<Vec<i64>> = transposed(right).iter().map(words).collect();
    let dot = |row: &[i64], column: &[i64]| -> i128 {
        row.iter().zip(column).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum()
    };
    let combine = |row: Vec<i64>| columns.iter().map(|column| dot(&row, column).into()).collect();
    left.iter().map(words).map(combine).collect()
}

/// What is left of a Gram matrix once its first `count` vectors are projected away, and the factor
/// by which that is too large. This is Bareiss's elimination.
pub(crate) fn eliminated(mut gram: Matrix, count: usize) -> (Matrix, Integer) {
    let mut last_pivot = Integer::ONE;
    for _ in 0..count {
        let mut top = gram.remove(0);
        let pivot = top.remove(0);
        for row in &mut gram {
            let first = row.remove(0);
            for (entry, above) in row.iter_mut().zip(&top) {
                *entry = (&*entry * &pivot - &first * above).div_exact(&last_pivot);
            }
        }
        last_pivot = pivot;
    }
    (gram, last_pivot)
}

/// A unimodular matrix whose first row is `vector` divided by the gcd of its entries.
pub(crate) fn completion(vector: &[Integer]) -> Matrix {
    let (mut rows, mut weights) = (identity(vector.len()), vector.to_vec());
    // Euclid's algorithm on the weights, while the weighted sum of the rows stays the same.
    for j in (1..vector.len()).rev() {
        while weights[j] != 0 {
            let quotient = nearest(&weights[j - 1], &weights[j]);
            weights[j - 1] = &weights[j - 1] - &quotient * &weights[j];
            let (earlier, later) = rows.split_at_mut(j);
            add_multiple(&mut later[0], &quotient, &earlier[j - 1]);
            rows.swap(j - 1, j);
            weights.swap(j - 1, j);
        }
    }
    if weights[0] < 0 {
        rows[0] = negated(&rows[0]);
    }
    rows
}

/// Whether the rows are independent modulo the `attempt`-th of some primes, which proves that they
/// are independent. The converse fails only for the few primes that divide every minor.
pub(crate) fn is_independent(rows: &[Vec<Integer>], attempt: usize) -> bool {
    let primes = (1 << 20..2_000_000_000u64).rev().filter(|candidate| candidate.is_prime());
    let prime = primes.cycle().nth(attempt).expect("there are primes in the range");
    let residue = |entry: &Integer| {
        let high_first = entry.unsigned_abs_ref().limbs().rev();
        let size = high_first.fold(0, |high, low| (high << 64 | u128::from(low)) % prime as u128);
        (if *entry < 0 { (prime - size as u64) % prime } else { size as u64 }) as u32
    };
    let mut rest: Vec<Vec<u32>> =
        rows.iter().map(|row| row.iter().map(residue).collect()).collect();
    while let Some(row) = rest.pop() {
        let Some(pivot) = row.iter().rposition(|x| *x != 0) else { return false };
        let inverse = u64::from(row[pivot]).mod_inverse(prime).expect("the modulus is prime");
        for other in rest.iter_mut().filter(|other| other[pivot] != 0) {
            let factor = (prime - u64::from(other[pivot]) * inverse % prime) as u32;
            // Shoup's product needs no division, and leaves less than twice the prime.
            let (scaled, prime) = (((u64::from(factor) << 32) / prime) as u32, prime as u32);
            let reduced = |x: u32| x.min(x.wrapping_sub(prime));
            for (x, &y) in other.iter_mut().zip(&row[..=pivot]) {
                let quotient = ((u64::from(scaled) * u64::from(y)) >> 32) as u32;
                let term = factor.wrapping_mul(y).wrapping_sub(quotient.wrapping_mul(prime));
                *x = reduced(*x + reduced(term));
            }
        }
    }
    true
}

pub(crate) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Natural {
    let denominators = values.into_iter().map(Rational::denominator_ref).filter(|d| **d != 1);
    denominators.fold(Natural::ONE, |common, denominator| common.lcm(denominator))
}

/// The fractions times a common multiple of their denominators.
pub(crate) fn numerators(values: &[Rational], denominator: &Natural) -> Vec<Integer> {
    let numerator = |value: &Rational| {
        let size = match *denominator == 1 {
            true => value.to_numerator(),
            false => value.numerator_ref() * denominator.div_exact(value.denominator_ref()),
        };
        Integer::from_sign_and_abs(*value >= 0, size)
    };
    values.iter().map(numerator).collect()
}

pub(crate) fn fractions(numerators: Vec<Integer>, denominator: &Natural) -> Vec<Rational> {
    let fraction = |numerator: Integer| match *denominator == 1 {
        true => numerator.into(),
        false => Rational::from_integers(numerator, denominator.into()),
    };
    numerators.into_iter().map(fraction).collect()
}
