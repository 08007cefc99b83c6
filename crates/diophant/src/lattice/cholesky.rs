//! The Cholesky factor of a Gram matrix in fixed point, with a proved bound on its error.
//!
//! Only the last step of each entry rounds, so L Lᵀ differs from G by at most a few times the
//! largest diagonal entry of L. Set against a bound on L⁻¹, that says by what factor the squared
//! length of any vector can be wrong.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::FloorSqrt;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;

use super::certify::GramSchmidt;
use super::matrix::{Matrix, add_multiple, bits, dot, identity, nearest};
use crate::control::{Control, Stopped};
use crate::kernel::FloatMatrix;
use crate::number::Magnitude;

/// A precise factor has every squared length right to this many bits of the smallest.
const PRECISE_BITS: i64 = 60;

pub(super) struct Cholesky {
    /// Row i has i + 1 entries, in units of 2^-`precision`.
    pub lower: Matrix,
    pub precision: i64,
    /// Every true squared length is within 1 ± this times what the factor gives.
    pub distortion: Magnitude,
}

impl Cholesky {
    /// `None` if a pivot is not positive, which for a positive definite matrix means that the
    /// precision is too low.
    pub fn new(
        gram: &[Vec<Integer>],
        precision: i64,
        control: &Control,
    ) -> Result<Option<Cholesky>, Stopped> {
        let mut lower: Matrix = vec![Vec::new(); gram.len()];
        for j in 0..gram.len() {
            control.check()?;
            let (own, later) = lower[j..].split_first_mut().expect("row j is there");
            let rest = |i: usize, row: &[Integer], own: &[Integer]| {
                (&gram[i][j] << (2 * precision)) - dot(row, own)
            };
            let square = rest(j, own, own);
            if square <= 0 {
                return Ok(None);
            }
            own.push(square.floor_sqrt());
            let work = later.len() * j * (own[j].significant_bits() as usize / 64 + 4).pow(2);
            control.map(later.iter_mut().enumerate().collect(), work, |(offset, row)| {
                row.push(rest(j + 1 + offset, row, own) / &own[j]);
            });
        }
        Ok(Some(Cholesky { distortion: distortion(&lower), lower, precision }))
    }

    /// About the precision at which the factor of a reduced basis is [precise](Self::precise).
    pub fn usual_precision(gram: &[Vec<Integer>]) -> i64 {
        let lengths = || (0..gram.len()).map(|i| bits([&gram[i][i]]) / 2);
        let (longest, shortest) = (lengths().max().unwrap_or(0), lengths().min().unwrap_or(0));
        3 * longest - 4 * shortest + gram.len() as i64 + PRECISE_BITS + 32
    }

    /// The factor of a positive definite matrix, at a precision where an error in the squared
    /// length of the longest row is far below the least squared Gram-Schmidt norm.
    pub fn precise(gram: &[Vec<Integer>], control: &Control) -> Result<Cholesky, Stopped> {
        let (mut precision, mut rise) = (Self::usual_precision(gram), 64);
        loop {
            let Some(factor) = Cholesky::new(gram, precision, control)? else {
                (precision, rise) = (precision + rise, 2 * rise);
                continue;
            };
            let spread = bits(factor.lower.iter().flatten()) - factor.least_bits();
            match factor.distortion.bits() + 2 * spread + PRECISE_BITS {
                ..=0 => return Ok(factor),
                missing => precision += missing + 16,
            }
        }
    }

    fn least_bits(&self) -> i64 {
        self.lower.iter().map(|row| bits(row.last())).min().unwrap_or(0)
    }

    /// Vectors with nearly these inner products, up to a factor, and no more bits than that takes.
    pub fn image(&self) -> Matrix {
        self.truncated((self.least_bits() - 64 - self.lower.len() as i64 / 4).max(0))
    }

    /// The factor as a square matrix, without its last `bits`.
    pub fn truncated(&self, bits: i64) -> Matrix {
        let entry = |row: &[Integer], j: usize| row.get(j).map_or(Integer::ZERO, |x| x >> bits);
        let size = self.lower.len();
        self.lower.iter().map(|row| (0..size).map(|j| entry(row, j)).collect()).collect()
    }

    pub fn gram_schmidt(&self) -> GramSchmidt {
        let coordinate = |i: usize, j: usize| ratio(&self.lower[i][j], &self.lower[j][j]);
        let norm = |(i, row): (usize, &Vec<Integer>)| Magnitude::of(&row[i]) << -self.precision;
        GramSchmidt {
            coordinates: FloatMatrix::lower_triangular(self.lower.len(), coordinate),
            coordinate_error: 0.0,
            norms: self.lower.iter().enumerate().map(norm).collect(),
            distortion: self.distortion,
        }
    }

    /// The transform that size-reduces the factor (Clarkson 1997, algorithm 6.3 of chapter 3).
    pub fn size_reduction(mut self, control: &Control) -> Result<Matrix, Stopped> {
        let mut change = identity(self.lower.len());
        for i in 1..self.lower.len() {
            control.check()?;
            for j in (0..i).rev() {
                let multiple = -nearest(&self.lower[i][j], &self.lower[j][j]);
                for matrix in [&mut self.lower, &mut change] {
                    let (earlier, later) = matrix.split_at_mut(i);
                    add_multiple(&mut later[0], &multiple, &earlier[j][..=j]);
                }
            }
        }
        Ok(change)
    }
}

/// A quotient by a positive integer, good to a few roundings unless it is out of range.
pub(super) fn ratio(above: &Integer, below: &Integer) -> f64 {
    let size = Magnitude::of(above).ratio(Magnitude::of(below));
    if *above < 0 { -size } else { size }
}

/// At least ‖L⁻¹ (G − L Lᵀ) L⁻ᵀ‖.
fn distortion(lower: &[Vec<Integer>]) -> Magnitude {
    // The sums of the magnitudes in the rows of L⁻¹ are at most these (Higham 2002, section 8.2).
    let mut sums: Vec<Magnitude> = Vec::new();
    let mut largest = Magnitude::ZERO;
    for (i, row) in lower.iter().enumerate() {
        let terms = row.iter().zip(&sums).map(|(x, sum)| Magnitude::of(x) * *sum);
        let pivot = Magnitude::of(&row[i]);
        sums.push(terms.fold(Magnitude::ONE, |sum, term| sum + term) / pivot.lowered());
        largest = largest.max(pivot);
    }
    sums.into_iter().fold(Magnitude::ZERO, |total, sum| total + sum * sum) * (largest << 2)
}
