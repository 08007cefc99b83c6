//! Factoring modulo a small odd prime (Cantor and Zassenhaus 1981).

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, ModInverse};
use rand::Rng;

use super::trimmed;

/// Coefficients in 0..p, constant term first, without leading zeros.
pub(super) type Residues = Vec<u64>;

/// A prime below 2^20, so that sums of products need reducing only once.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub prime: u64,
    reciprocal: u64,
}

impl Field {
    pub fn new(prime: u64) -> Self {
        Field { prime, reciprocal: u64::MAX / prime }
    }

    /// By Barrett's method, whose quotient is at most one short: a division takes far longer.
    fn residue(self, value: u64) -> u64 {
        let quotient = (u128::from(value) * u128::from(self.reciprocal)) >> 64;
        let rest = value - quotient as u64 * self.prime;
        rest.min(rest.wrapping_sub(self.prime))
    }

    pub fn residues(self, polynomial: &[Integer]) -> Residues {
        let prime = Integer::from(self.prime);
        trimmed(polynomial.iter().map(|c| u64::try_from(&c.mod_op(&prime)).unwrap_or(0)).collect())
    }

    fn reduced(self, polynomial: Vec<u64>) -> Residues {
        trimmed(polynomial.into_iter().map(|c| self.residue(c)).collect())
    }

    fn invert(self, value: u64) -> u64 {
        value.mod_inverse(self.prime).expect("a leading coefficient is not zero")
    }

    fn monic(self, polynomial: &[u64]) -> Residues {
        let factor = self.invert(polynomial[polynomial.len() - 1]);
        self.reduced(polynomial.iter().map(|c| c * factor).collect())
    }

    /// `left` + `factor` × `right`.
    fn add_multiple(self, left: &[u64], factor: u64, right: &[u64]) -> Residues {
        let mut sum = left.to_vec();
        sum.resize(left.len().max(right.len()), 0);
        add_scaled(&mut sum, factor, right);
        self.reduced(sum)
    }

    fn sub(self, left: &[u64], right: &[u64]) -> Residues {
        self.add_multiple(left, self.prime - 1, right)
    }

    /// The quotient and the remainder. The dividend need not be reduced.
    pub fn divide(self, mut dividend: Vec<u64>, divisor: &[u64]) -> (Residues, Residues) {
        let degree = divisor.len() - 1;
        let inverse = self.invert(divisor[degree]);
        let mut quotient = vec![0; dividend.len().saturating_sub(degree)];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = self.residue(dividend[shift + degree]);
            if inverse != 1 {
                quotient[shift] = self.residue(quotient[shift] * inverse);
            }
            if quotient[shift] != 0 {
                add_scaled(&mut dividend[shift..], self.prime - quotient[shift], divisor);
            }
        }
        dividend.truncate(degree);
        (trimmed(quotient), self.reduced(dividend))
    }

    fn mul_mod(self, left: &[u64], right: &[u64], modulus: &[u64]) -> Residues {
        self.divide(unreduced_product(left, right), modulus).1
    }

    fn pow_mod(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            let square = self.mul_mod(&power, &power, modulus);
            if exponent >> bit & 1 == 1 { self.mul_mod(base, &square, modulus) } else { square }
        })
    }

    pub fn gcd(self, left: &[u64], right: &[u64]) -> Residues {
        let (mut left, mut right) = (left.to_vec(), right.to_vec());
        while !right.is_empty() {
            let remainder = self.divide(left, &right).1;
            (left, right) = (right, remainder);
        }
        self.monic(&left)
    }

    /// The inverse of `value` modulo a polynomial that it shares no factor with.
    pub fn inverse_mod(self, value: &[u64], modulus: &[u64]) -> Residues {
        let (mut left, mut right) = (value.to_vec(), modulus.to_vec());
        let (mut left_factor, mut right_factor) = (vec![1], Vec::new());
        while !right.is_empty() {
            let (quotient, remainder) = self.divide(left, &right);
            let taken = self.reduced(unreduced_product(&quotient, &right_factor));
            let factor = self.sub(&left_factor, &taken);
            (left, right, left_factor, right_factor) = (right, remainder, right_factor, factor);
        }
        self.add_multiple(&[], self.invert(left[0]), &left_factor)
    }
}

fn add_scaled(sum: &mut [u64], factor: u64, term: &[u64]) {
    // Both factors fit 32 bits; saying so lets the compiler use vector multiplications.
    let factor = u64::from(factor as u32);
    sum.iter_mut().zip(term).for_each(|(x, &y)| *x += factor * u64::from(y as u32));
}

fn unreduced_product(left: &[u64], right: &[u64]) -> Vec<u64> {
    let mut product = vec![0; (left.len() + right.len()).saturating_sub(1)];
    for (shift, &factor) in left.iter().enumerate().filter(|term| *term.1 != 0) {
        add_scaled(&mut product[shift..], factor, right);
    }
    product
}

/// A squarefree polynomial, split into the products of its factors of each degree.
pub(super) struct ByDegree {
    pub field: Field,
    /// x^(kp) modulo the polynomial, for each k below its degree.
    frobenius: Vec<Residues>,
    products: Vec<(usize, Residues)>,
}

impl ByDegree {
    pub fn new(field: Field, squarefree: &[u64]) -> Self {
        let whole = field.monic(squarefree);
        let x_to_the_p = field.pow_mod(&[0, 1], field.prime, &whole);
        let powers = std::iter::successors(Some(vec![1]), |power| {
            Some(field.mul_mod(power, &x_to_the_p, &whole))
        });
        let frobenius = powers.take(whole.len() - 1).collect();
        let mut split = ByDegree { field, frobenius, products: Vec::new() };

        let (mut rest, mut power, mut degree) = (whole, vec![0, 1], 1);
        while 2 * degree < rest.len() {
            power = split.to_the_p(&power);
            let product = field.gcd(&field.sub(&power, &[0, 1]), &rest);
            if product.len() > 1 {
                rest = field.divide(rest, &product).0;
                split.products.push((degree, product));
            }
            degree += 1;
        }
        if rest.len() > 1 {
            split.products.push((rest.len() - 1, rest));
        }
        split
    }

    /// The degrees of the irreducible factors.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        let repeat = |(degree, product): &(usize, Residues)| {
            std::iter::repeat_n(*degree, (product.len() - 1) / degree)
        };
        self.products.iter().flat_map(repeat)
    }

    /// The monic irreducible factors.
    pub fn factors(&self, random: &mut impl Rng) -> Vec<Residues> {
        let field = self.field;
        let (mut pending, mut factors) = (self.products.clone(), Vec::new());
        while let Some((degree, product)) = pending.pop() {
            if product.len() - 1 == degree {
                factors.push(product);
                continue;
            }
            // Modulo each factor the trace is a random constant: a square for about half of them.
            let start =
                trimmed((1..product.len()).map(|_| random.random_range(0..field.prime)).collect());
            let conjugates = std::iter::successors(Some(start), |value| Some(self.to_the_p(value)));
            let trace = conjugates
                .take(degree)
                .fold(Vec::new(), |sum, value| field.add_multiple(&sum, 1, &value));
            let symbol = field.pow_mod(&field.divide(trace, &product).1, field.prime / 2, &product);
            let squares = field.gcd(&field.sub(&symbol, &[1]), &product);
            let others = field.divide(product, &squares).0;
            pending.extend(
                [squares, others]
                    .into_iter()
                    .filter(|part| part.len() > 1)
                    .map(|part| (degree, part)),
            );
        }
        factors
    }

    fn to_the_p(&self, value: &[u64]) -> Residues {
        let mut sum = vec![0; self.frobenius.len()];
        let terms = value.iter().zip(&self.frobenius).filter(|term| *term.0 != 0);
        terms.for_each(|(&c, power)| add_scaled(&mut sum, c, power));
        self.field.reduced(sum)
    }
}
