//! Householder QR, keeping only R.

use std::ops::Range;

use pulp::Simd;

use super::Level;
use super::lanes::{absolute_dot, vectors_mut};
use super::matrix::{BlockMut, FloatMatrix, LINE, padded};

/// Replaces the upper triangle of `matrix`, which has no more columns than rows, by its factor R.
/// What is left below the diagonal means nothing, and the diagonal may be negative.
pub(crate) fn householder(level: Level, matrix: &mut FloatMatrix) {
    assert!(matrix.columns() <= matrix.rows());
    dispatch!(level, factor(matrix))
}

/// Left-looking, so that a panel of columns stays in the first-level cache.
#[inline(always)]
fn factor<S: Simd>(simd: S, matrix: &mut FloatMatrix) {
    let mut normals = FloatMatrix::zeros(matrix.columns(), matrix.rows());
    let mut start = 0;
    while start < matrix.columns() {
        start += match (padded(matrix.columns()) - start) / S::F64_LANES {
            1 => factor_panel::<S, 1>(simd, matrix, &mut normals, start),
            2 | 3 => factor_panel::<S, 2>(simd, matrix, &mut normals, start),
            _ => factor_panel::<S, 4>(simd, matrix, &mut normals, start),
        };
    }
}

/// Finishes `WIDTH` vectors of columns from `start` on, and returns how many columns that is.
#[inline(always)]
fn factor_panel<S: Simd, const WIDTH: usize>(
    simd: S,
    matrix: &mut FloatMatrix,
    normals: &mut FloatMatrix,
    start: usize,
) -> usize {
    let width = WIDTH * S::F64_LANES;
    reflect_all::<S, WIDTH>(simd, matrix, normals, 0..start, start);
    // Inside the panel likewise, one vector of columns at a time.
    for first in (start..matrix.columns().min(start + width)).step_by(S::F64_LANES) {
        let end = matrix.columns().min(first + S::F64_LANES);
        for k in first..end {
            make_normal(simd, matrix, k, normals.row_mut(k));
            reflect_all::<S, 1>(simd, matrix, normals, k..k + 1, first);
        }
        let next = first + S::F64_LANES;
        match (start + width - next) / S::F64_LANES {
            0 => {}
            1 => reflect_all::<S, 1>(simd, matrix, normals, first..end, next),
            2 => reflect_all::<S, 2>(simd, matrix, normals, first..end, next),
            _ => reflect_all::<S, 3>(simd, matrix, normals, first..end, next),
        }
    }
    width
}

/// The normal, of length √2, of the mirror that clears column `k` below the diagonal.
#[inline(always)]
fn make_normal<S: Simd>(simd: S, matrix: &FloatMatrix, k: usize, normal: &mut [f64]) {
    for (row, value) in normal.iter_mut().enumerate().take(matrix.rows()).skip(k) {
        *value = matrix[(row, k)];
    }
    let (normal, head) = (&mut normal[k / LINE * LINE..], k % LINE);
    let length = absolute_dot(simd, normal, normal).sqrt();
    let scale = (length * (length + normal[head].abs())).sqrt().recip();
    normal[head] += length.copysign(normal[head]);
    let scale = if scale.is_finite() { scale } else { 0.0 };
    normal.iter_mut().for_each(|value| *value *= scale);
}

/// Reflects `WIDTH` vectors of columns, from `column` on, in each of the `mirrors`. One pass over
/// the rows does a reflection and takes the dot products for the next.
#[inline(always)]
fn reflect_all<S: Simd, const WIDTH: usize>(
    simd: S,
    matrix: &mut FloatMatrix,
    normals: &FloatMatrix,
    mirrors: Range<usize>,
    column: usize,
) {
    let (rows, zeros) = (matrix.rows(), [simd.splat_f64s(0.0); WIDTH]);
    let mut dots = zeros;
    for next in mirrors.start..mirrors.end + usize::from(!mirrors.is_empty()) {
        // Before the first mirror the dot products are zero, and after the last they are unused.
        let [done, next] = [next.max(mirrors.start + 1) - 1, next.min(mirrors.end - 1)];
        let BlockMut { values, stride } = matrix.block_mut(done, column);
        let weights = normals.row(done)[done..rows].iter().zip(&normals.row(next)[done..rows]);
        assert!((rows - done - 1) * stride + WIDTH * S::F64_LANES <= values.len());
        // Registers allowing, even and odd rows are summed apart, so that no sum has to wait.
        let (mut sums, mut other_sums) = (zeros, zeros);
        for (row, (&weight, &next_weight)) in weights.enumerate() {
            // SAFETY: asserted above for the last row. A check on each would halve the speed.
            let line = unsafe {
                values.get_unchecked_mut(row * stride..).get_unchecked_mut(..WIDTH * S::F64_LANES)
            };
            for ((x, &dot), sum) in vectors_mut::<S>(line).iter_mut().zip(&dots).zip(&mut sums) {
                *x = simd.negate_mul_add_e_f64s(simd.splat_f64s(weight), dot, *x);
                *sum = simd.mul_add_e_f64s(simd.splat_f64s(next_weight), *x, *sum);
            }
            if 4 * WIDTH < S::REGISTER_COUNT {
                std::mem::swap(&mut sums, &mut other_sums);
            }
        }
        for ((dot, sum), other) in dots.iter_mut().zip(sums).zip(other_sums) {
            *dot = simd.add_f64s(sum, other);
        }
    }
}
