//! Proofs about a basis from approximate Gram-Schmidt data.
//!
//! All that is assumed of the data is one bound: that every squared length which it gives is right
//! to within a known factor. A Gram-Schmidt norm is a least length, so it is right to that factor
//! too, and so are projected inner products, by polarisation.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

use crate::kernel::{FloatMatrix, Level, LimbMatrix, householder, multiply, power_of_two};
use crate::number::Magnitude;

/// Covers, many times over, the rounding of the long sums and roots below, and underflow.
const SAFETY: f64 = 1e-9;
/// Covers the few roundings in an entry of [`GramSchmidt`] and in a test on it.
const ROUNDING: f64 = 1e-13;

/// What it means for a basis to be LLL-reduced. With `delta` zero it is only size-reduced.
#[derive(Clone, Debug)]
pub(crate) struct Reducedness {
    pub delta: Rational,
    pub eta: Rational,
}

impl Reducedness {
    /// Hermite's notion (Clarkson 1997, definition 6.6 of chapter 3).
    pub fn size_reduced() -> Self {
        Reducedness { delta: Rational::default(), eta: Rational::from_signeds(1, 2) }
    }
}

pub(super) struct GramSchmidt {
    /// μ, with ones on its diagonal, and how far an entry may be from that of the data.
    pub coordinates: FloatMatrix,
    pub coordinate_error: f64,
    pub norms: Vec<Magnitude>,
    /// Every true squared length is within 1 ± this times what the data gives.
    pub distortion: Magnitude,
}

impl GramSchmidt {
    /// From a QR in `f64`, unless that is too short for this basis.
    ///
    /// With V close to R⁻¹, both AV and RV are nearly orthonormal, so A and R give nearly the same
    /// lengths. Nothing is assumed of how accurate R and V are.
    pub fn in_floats(level: Level, basis: &LimbMatrix, scales: &[i64]) -> Option<GramSchmidt> {
        let mut columns = FloatMatrix::default();
        let exponents = basis.to_floats(level, scales, &mut columns);
        let mut factored = columns.clone();
        householder(level, &mut factored);
        let size = basis.rows();
        let mut upper = FloatMatrix::zeros(size, size);
        (0..size).for_each(|i| upper.row_mut(i)[i..].copy_from_slice(&factored.row(i)[i..]));
        let inverse = invert_upper(&upper);

        let (near_orthonormal, error) = bounded_product(level, &columns, &inverse);
        let (gram, gram_error) =
            bounded_product(level, &near_orthonormal.transposed(), &near_orthonormal);
        let (near_identity, identity_error) = bounded_product(level, &upper, &inverse);
        // The singular values of AV are within 1 ± `skew`, and those of RV within 1 ± `drift`.
        let skew = distance_from_identity(gram) + gram_error + error + SAFETY;
        let drift = distance_from_identity(near_identity) + identity_error + SAFETY;
        let distortion = (((1.0 + skew) / (1.0 - drift)).powi(2) - 1.0) * (1.0 + SAFETY);
        if !(drift < 0.5 && distortion < 0.9) {
            return None;
        }
        let coordinate = |i: usize, j: usize| {
            upper[(j, i)] / upper[(j, j)] * power_of_two(exponents[i] - exponents[j])
        };
        Some(GramSchmidt {
            coordinates: FloatMatrix::lower_triangular(size, coordinate),
            coordinate_error: 0.0,
            norms: (0..size).map(|i| Magnitude::new(upper[(i, i)].abs(), exponents[i])).collect(),
            distortion: Magnitude::new(distortion, 0),
        })
    }

    /// The data of the basis times a lower triangular matrix with ones on its diagonal.
    pub fn transformed(self, level: Level, change: &FloatMatrix) -> GramSchmidt {
        let (coordinates, error) = bounded_product(level, change, &self.coordinates);
        let inherited = self.coordinate_error * frobenius(change) * self.norms.len() as f64;
        GramSchmidt { coordinates, coordinate_error: error + inherited, ..self }
    }

    /// Lower bounds on the squared Gram-Schmidt norms.
    pub fn norm_floors(&self) -> Vec<Rational> {
        let share = Magnitude::ONE.minus_below(self.distortion + Magnitude::new(ROUNDING, 0));
        self.norms.iter().map(|norm| norm.to_rational().square() * share.to_rational()).collect()
    }

    /// Whether the basis is surely reduced.
    pub fn proves(&self, wanted: &Reducedness) -> bool {
        let [delta, eta] =
            [&wanted.delta, &wanted.eta].map(|x| f64::rounding_from(x, RoundingMode::Nearest).0);
        let error = self.distortion.ratio(Magnitude::ONE) + ROUNDING;
        // The sum of the squared norms from row j on. No projected row is longer, as |μ| < 1.
        let mut tail = Magnitude::ZERO;
        (0..self.norms.len()).rev().all(|j| {
            let square = self.norms[j] * self.norms[j];
            tail = tail + square;
            let slip = (self.distortion * self.distortion * tail).ratio(square).sqrt();
            let allowed = eta * (1.0 - error) - (slip + self.coordinate_error) * (1.0 + SAFETY);
            let lovasz = self.norms.get(j + 1).is_none_or(|next| {
                let along = (self.coordinates[(j + 1, j)].abs() - self.coordinate_error).max(0.0);
                let share = along * along + next.ratio(self.norms[j]).powi(2);
                share * (1.0 - error) >= delta * (1.0 + error)
            });
            lovasz && (j + 1..self.norms.len()).all(|i| self.coordinates[(i, j)].abs() <= allowed)
        })
    }
}

/// A product, and a bound on the norm of its error by the standard |fl(XY) − XY| ≤ γ |X||Y|
/// (Higham 2002, section 3.5). The entries of `left` may be off by four roundings, or have been
/// flushed to zero below 2^-170.
fn bounded_product(level: Level, left: &FloatMatrix, right: &FloatMatrix) -> (FloatMatrix, f64) {
    let (mut product, mut magnitudes) = Default::default();
    multiply(level, &mut product, left, right);
    multiply(level, &mut magnitudes, &absolute(left), &absolute(right));
    let gamma = (left.columns() + 8) as f64 * f64::EPSILON / 2.0;
    (product, gamma * frobenius(&magnitudes) + 1e-45 * frobenius(right))
}

fn distance_from_identity(mut matrix: FloatMatrix) -> f64 {
    (0..matrix.rows()).for_each(|i| matrix[(i, i)] -= 1.0);
    frobenius(&matrix)
}

/// The inverse of the upper triangle of `upper`, by back substitution.
fn invert_upper(upper: &FloatMatrix) -> FloatMatrix {
    let size = upper.columns();
    let mut inverse = FloatMatrix::zeros(size, size);
    let mut row = vec![0.0; size];
    for i in (0..size).rev() {
        row.fill(0.0);
        row[i] = 1.0;
        for j in i + 1..size {
            let factor = upper[(i, j)];
            row[j..].iter_mut().zip(&inverse.row(j)[j..]).for_each(|(x, y)| *x -= factor * y);
        }
        let targets = inverse.row_mut(i)[i..].iter_mut().zip(&row[i..]);
        targets.for_each(|(target, x)| *target = x / upper[(i, i)]);
    }
    inverse
}

fn absolute(matrix: &FloatMatrix) -> FloatMatrix {
    let mut result = matrix.clone();
    (0..matrix.rows()).for_each(|i| result.row_mut(i).iter_mut().for_each(|x| *x = x.abs()));
    result
}

fn frobenius(matrix: &FloatMatrix) -> f64 {
    (0..matrix.rows()).flat_map(|i| matrix.row(i)).map(|x| x * x).sum::<f64>().sqrt()
}
