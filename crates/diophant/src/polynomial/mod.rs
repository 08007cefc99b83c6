//! Polynomials with integer coefficients, as slices with the constant term first.

mod factor;
mod hensel;
mod modular;

pub(crate) use factor::irreducible_factors;
use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, DivRem, Gcd};
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural};

/// Drops leading zero coefficients.
pub(crate) fn trimmed<T: PartialEq<u64>>(mut polynomial: Vec<T>) -> Vec<T> {
    while polynomial.pop_if(|top| *top == 0).is_some() {}
    polynomial
}

pub(crate) fn derivative(polynomial: &[Integer]) -> Vec<Integer> {
    polynomial.iter().enumerate().skip(1).map(|(power, c)| c * Integer::from(power)).collect()
}

/// Divided by the gcd of the coefficients, with the leading one positive.
pub(crate) fn primitive_part(polynomial: &[Integer]) -> Vec<Integer> {
    let content = polynomial.iter().fold(Natural::ZERO, |gcd, c| gcd.gcd(c.unsigned_abs_ref()));
    let divisor =
        Integer::from_sign_and_abs(polynomial.last().is_some_and(|top| *top > 0), content);
    polynomial.iter().map(|c| c.div_exact(&divisor)).collect()
}

fn product(left: &[Integer], right: &[Integer]) -> Vec<Integer> {
    let mut result = vec![Integer::ZERO; (left.len() + right.len()).saturating_sub(1)];
    for (i, x) in left.iter().enumerate().filter(|term| *term.1 != 0) {
        result[i..].iter_mut().zip(right).for_each(|(sum, y)| sum.add_mul_assign(x, y));
    }
    result
}

/// The quotient, if there is no remainder.
fn exact_quotient(dividend: &[Integer], divisor: &[Integer]) -> Option<Vec<Integer>> {
    let mut rest = dividend.to_vec();
    let mut quotient = vec![Integer::ZERO; (dividend.len() + 1).checked_sub(divisor.len())?];
    for shift in (0..quotient.len()).rev() {
        let (term, remainder) = (&rest[shift + divisor.len() - 1]).div_rem(divisor.last()?);
        if remainder != 0 {
            return None;
        }
        rest[shift..].iter_mut().zip(divisor).for_each(|(x, y)| *x -= &term * y);
        quotient[shift] = term;
    }
    trimmed(rest).is_empty().then_some(quotient)
}

/// The primitive gcd, by pseudo-remainders.
fn gcd(left: &[Integer], right: &[Integer]) -> Vec<Integer> {
    let (mut left, mut right) = (left.to_vec(), right.to_vec());
    while let Some(leading) = right.last() {
        while let Some(shift) = left.len().checked_sub(right.len()) {
            let top = left[left.len() - 1].clone();
            left.iter_mut().for_each(|x| *x *= leading);
            left[shift..].iter_mut().zip(&right).for_each(|(x, y)| *x -= &top * y);
            left = trimmed(left);
        }
        (left, right) = (right, primitive_part(&left));
    }
    primitive_part(&left)
}
