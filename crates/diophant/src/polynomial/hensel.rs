//! Lifts a factor modulo a prime to one modulo a power of it, by Newton's method.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{ModAssign, SubMulAssign};

use super::modular::Field;
use super::product;

/// A monic factor of a polynomial, modulo a power of a prime.
pub(super) struct LiftedFactor {
    pub factor: Vec<Integer>,
    /// The inverse of the cofactor, modulo the factor, with at least half the digits.
    inverse: Vec<Integer>,
}

impl LiftedFactor {
    pub fn new(field: Field, whole: &[u64], factor: &[u64]) -> Self {
        let inverse = field.inverse_mod(&field.divide(whole.to_vec(), factor).0, factor);
        let integers = |residues: &[u64]| residues.iter().map(|&c| Integer::from(c)).collect();
        LiftedFactor { factor: integers(factor), inverse: integers(&inverse) }
    }

    /// Lifts from modulo `old` to modulo its square, `new`.
    pub fn lift(&mut self, whole: &[Integer], old: &Integer, new: &Integer) {
        let remainder = |value: Vec<Integer>, modulus| divide(value, &self.factor, modulus).1;
        let (cofactor, defect) = divide(whole.to_vec(), &self.factor, new);
        let mut correction = remainder(product(&self.inverse, &remainder(cofactor, old)), old);
        correction.iter_mut().for_each(|c| *c = -&*c);
        correction[0] += Integer::from(2);
        self.inverse = remainder(product(&self.inverse, &correction), old);
        let step = remainder(product(&self.inverse, &defect), new);
        self.factor.iter_mut().zip(step).for_each(|(c, change)| *c += change);
    }
}

/// The quotient and the remainder by a monic polynomial, with coefficients in 0..`modulus`.
pub(super) fn divide(
    mut dividend: Vec<Integer>,
    monic: &[Integer],
    modulus: &Integer,
) -> (Vec<Integer>, Vec<Integer>) {
    let degree = monic.len() - 1;
    dividend.resize(dividend.len().max(degree), Integer::default());
    for top in (0..dividend.len()).rev() {
        let (lower, [term, ..]) = dividend.split_at_mut(top) else { continue };
        term.mod_assign(modulus);
        if let Some(shift) = top.checked_sub(degree)
            && *term != 0
        {
            lower[shift..].iter_mut().zip(monic).for_each(|(x, y)| x.sub_mul_assign(&*term, y));
        }
    }
    (dividend.split_off(degree), dividend)
}
