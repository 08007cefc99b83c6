//! Householder QR, keeping only R.

use pulp::Simd;

use super::Level;
use super::lanes::{absolute_dot, vectors, vectors_mut};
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
    let (width, rows) = (WIDTH * S::F64_LANES, matrix.rows());
    for k in 0..matrix.columns().min(start + width) {
        if k >= start {
            make_normal(simd, matrix, k, normals.row_mut(k));
        }
        reflect::<S, WIDTH>(simd, &normals.row(k)[k..rows], matrix.block_mut(k, start));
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

#[inline(always)]
fn reflect<S: Simd, const WIDTH: usize>(simd: S, normal: &[f64], panel: BlockMut) {
    let width = WIDTH * S::F64_LANES;
    let mut dots = [simd.splat_f64s(0.0); WIDTH];
    for (row, &weight) in panel.values.chunks(panel.stride).zip(normal) {
        for (dot, &x) in dots.iter_mut().zip(vectors::<S>(&row[..width])) {
            *dot = simd.mul_add_e_f64s(simd.splat_f64s(weight), x, *dot);
        }
    }
    for (row, &weight) in panel.values.chunks_mut(panel.stride).zip(normal) {
        for (&dot, x) in dots.iter().zip(vectors_mut::<S>(&mut row[..width])) {
            *x = simd.negate_mul_add_e_f64s(simd.splat_f64s(weight), dot, *x);
        }
    }
}
