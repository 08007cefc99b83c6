//! Proved bounds on Gram-Schmidt norms, from floats with rigorous error terms.
//!
//! Let the columns of A be the basis and V any upper triangular matrix. The Gram-Schmidt norms of
//! W = AV are |V(i, i)| times those of A, and none is below the least singular value of W. With
//! V close to the inverse of A's factor R, W is nearly orthonormal and that value is nearly 1.
//! Nothing is assumed of how accurate R and V are: only the last two products are bounded, by
//! the standard |fl(XY) − XY| ≤ γ |X||Y| (Higham 2002, section 3.5).

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Square;

use crate::kernel::{FloatMatrix, Level, LimbMatrix, householder, multiply};

/// Covers, many times over, the rounding of the sums of squares and roots below, and underflow.
const SAFETY: f64 = 1e-6;

/// Lower bounds on the squared Gram-Schmidt norms, unless `f64` is too short for this basis.
pub(super) fn norm_floors(
    level: Level,
    basis: &LimbMatrix,
    scales: &[i64],
) -> Option<Vec<Rational>> {
    let mut columns = FloatMatrix::default();
    let exponents = basis.to_floats(level, scales, &mut columns);
    let mut upper = columns.clone();
    householder(level, &mut upper);
    let inverse = invert_upper(&upper);

    let (mut near_orthonormal, mut gram, mut magnitudes) = Default::default();
    multiply(level, &mut near_orthonormal, &columns, &inverse);
    multiply(level, &mut gram, &near_orthonormal.transposed(), &near_orthonormal);
    multiply(level, &mut magnitudes, &absolute(&columns), &absolute(&inverse));
    (0..basis.rows()).for_each(|i| gram[(i, i)] -= 1.0);

    // The sums have at most this many terms, and the entries of A are off by four roundings.
    let gamma = (basis.columns() + 8) as f64 * f64::EPSILON / 2.0;
    // Entries of A below 2^-170 were flushed to zero.
    let flushed = 1e-45 * frobenius(&inverse);
    let product_error = gamma * frobenius(&magnitudes) + flushed;
    let skew = frobenius(&gram) + gamma * frobenius(&near_orthonormal).powi(2);
    let least_singular_value = (1.0 - skew - SAFETY).sqrt() - product_error - SAFETY;
    if least_singular_value.is_nan() || least_singular_value < 0.5 {
        return None;
    }
    let floor = |i: usize| {
        let norm = Rational::try_from(least_singular_value / inverse[(i, i)]).ok()?;
        Some((norm << exponents[i]).square())
    };
    (0..basis.rows()).map(floor).collect()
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
