//! Small operations on vectors of `f64` that several kernels share.

use pulp::Simd;

/// Adding and subtracting this rounds a number below 2^51 to the nearest integer. A larger one
/// also becomes an integer, though not the nearest.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

#[inline(always)]
pub(crate) fn round(x: f64) -> f64 {
    (x + ROUNDER) - ROUNDER
}

#[inline(always)]
pub(super) fn round_lanes<S: Simd>(simd: S, x: S::f64s) -> S::f64s {
    let rounder = simd.splat_f64s(ROUNDER);
    simd.sub_f64s(simd.add_f64s(x, rounder), rounder)
}

/// The whole vectors in a slice.
#[inline(always)]
pub(super) fn vectors<S: Simd>(values: &[f64]) -> &[S::f64s] {
    S::as_simd_f64s(values).0
}

#[inline(always)]
pub(super) fn vectors_mut<S: Simd>(values: &mut [f64]) -> &mut [S::f64s] {
    S::as_mut_simd_f64s(values).0
}

/// The sum of the magnitudes. Unlike their maximum, it does not hide a NaN.
#[inline(always)]
pub(super) fn one_norm<S: Simd>(simd: S, values: &[f64]) -> f64 {
    let mut sum = simd.splat_f64s(0.0);
    for &x in vectors::<S>(values) {
        sum = simd.add_f64s(sum, simd.abs_f64s(x));
    }
    simd.reduce_sum_f64s(sum)
}

/// The sum of |left · right|.
#[inline(always)]
pub(super) fn absolute_dot<S: Simd>(simd: S, left: &[f64], right: &[f64]) -> f64 {
    let mut sum = simd.splat_f64s(0.0);
    for (&x, &y) in vectors::<S>(left).iter().zip(vectors::<S>(right)) {
        sum = simd.add_f64s(sum, simd.abs_f64s(simd.mul_f64s(x, y)));
    }
    simd.reduce_sum_f64s(sum)
}

#[inline(always)]
pub(super) fn subtract_multiple<S: Simd>(
    simd: S,
    target: &mut [f64],
    multiple: f64,
    source: &[f64],
) {
    let multiple = simd.splat_f64s(multiple);
    for (x, &y) in vectors_mut::<S>(target).iter_mut().zip(vectors::<S>(source)) {
        *x = simd.negate_mul_add_e_f64s(multiple, y, *x);
    }
}
