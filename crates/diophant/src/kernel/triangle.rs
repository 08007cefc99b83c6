//! Reduction of a triangular `f64` basis, with the operations recorded exactly.

use std::ops::Range;

use pulp::Simd;

use super::lanes::{absolute_dot, one_norm};
use super::matrix::{FloatMatrix, padded};
use super::seysen::{Seysen, reduce_within};
use super::sweep::{Sweeper, insert};
use super::{Level, Transform};

/// Integers up to this are exact in `f64`, with a factor of two for the rounding of the bounds.
const EXACT_LIMIT: f64 = (1u64 << 52) as f64;
/// Sweeps stop for a Seysen reduction once the transform may have grown by this factor.
const GROWTH: f64 = (1u64 << 14) as f64;
/// With so many bits lost, it is time for a fresh factorisation.
const WORN_BITS: f64 = 50.0;
/// With so many bits lost, rounding errors have steered the reduction.
const RUINED_BITS: f64 = 56.0;

/// Why a reduction stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ending {
    Reduced,
    /// The transform is good, but more is left to do from a fresh factorisation.
    Unfinished,
    /// The transform may have been rounded, or would do harm. It must not be used.
    Ruined,
}

/// A lower triangular basis, one vector a row, and the row operations done on it so far.
#[derive(Debug, Default)]
pub(crate) struct Triangle {
    pub basis: FloatMatrix,
    /// The lengths of the vectors from which the rows were computed: their errors are in
    /// proportion to these.
    pub lengths: Vec<f64>,
    /// Unimodular, unless the reduction was [ruined](Ending::Ruined).
    pub(super) transform: FloatMatrix,
    /// For each row of the transform, a bound on the sum of its magnitudes.
    pub(super) bounds: Vec<f64>,
    /// The largest bound there has been, or NaN.
    peak: f64,
    pub swaps: usize,
    /// How many of the 53 bits of `f64` the diagonal has lost to cancellation.
    pub bits_lost: f64,
}

impl Triangle {
    /// Starts over with a zero basis and zero lengths, for the caller to fill in.
    pub fn reset(&mut self, size: usize) {
        self.basis.reset(size, size);
        self.transform.reset_to_identity(size);
        self.lengths = vec![0.0; padded(size)];
        self.bounds = vec![1.0; padded(size)];
        (self.peak, self.swaps, self.bits_lost) = (1.0, 0, 0.0);
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.basis.rows()
    }

    pub fn transform(&self) -> &FloatMatrix {
        &self.transform
    }

    /// Swaps neighbours until Lovász's condition holds with `delta`, or until `should_stop`.
    pub fn reduce(&mut self, level: Level, delta: f64, should_stop: &dyn Fn() -> bool) -> Ending {
        dispatch!(level, reduce(self, delta, should_stop))
    }

    /// Makes every μ at most one half in magnitude.
    pub fn size_reduce(&mut self, level: Level) -> Ending {
        let rows = 0..self.size();
        dispatch!(level, reduce_within(self, rows));
        if self.peak < EXACT_LIMIT { Ending::Reduced } else { Ending::Ruined }
    }

    /// Makes row `start` the combination of the rows from there on with these coefficients, by
    /// Euclid's algorithm on them. The rows after it are left to be reduced.
    pub fn insert(&mut self, level: Level, start: usize, coefficients: &[f64]) {
        dispatch!(level, insert(self, start, coefficients))
    }

    /// Puts the transform on the diagonal of a larger one, from row `start` on. Returns whether
    /// it changes anything.
    pub fn record(&self, whole: &mut Transform, start: usize) -> bool {
        let bound = self.bounds.iter().copied().fold(0.0, f64::max);
        whole.set_block(start, &self.transform, bound);
        self.swaps > 0 || bound > 1.0
    }

    #[inline(always)]
    pub(super) fn raise_bound(&mut self, row: usize, bound: f64) {
        self.bounds[row] = bound;
        if bound > self.peak || bound.is_nan() {
            self.peak = bound;
        }
    }

    /// Replaces the bounds, which ignore cancellation, by the true values. Returns the largest.
    #[inline(always)]
    pub(super) fn tighten_bounds<S: Simd>(&mut self, simd: S, rows: Range<usize>) -> f64 {
        let mut largest: f64 = 0.0;
        for row in rows {
            self.bounds[row] = one_norm(simd, self.transform.row(row));
            largest = largest.max(self.bounds[row]);
        }
        largest
    }

    #[inline(always)]
    fn measure_loss<S: Simd>(&mut self, simd: S) {
        let mut cancellation = 0.0;
        for row in 0..self.size() {
            let terms = absolute_dot(simd, self.transform.row(row), &self.lengths);
            cancellation += terms / self.basis[(row, row)].abs();
        }
        self.bits_lost = cancellation.log2();
    }
}

#[inline(always)]
fn reduce<S: Simd>(
    simd: S,
    triangle: &mut Triangle,
    delta: f64,
    should_stop: &dyn Fn() -> bool,
) -> Ending {
    let mut sweeper = Sweeper::new(triangle.size());
    let mut seysen = Seysen::new(triangle.size());
    loop {
        let allowed = (sweeper.largest_bound * GROWTH).min(EXACT_LIMIT / 1024.0);
        let mut settled = false;
        while !settled && sweeper.largest_bound < allowed {
            let even = sweeper.sweep(simd, triangle, 0, delta);
            settled = even + sweeper.sweep(simd, triangle, 1, delta) == 0;
        }
        sweeper.largest_bound = seysen.reduce(simd, triangle);
        triangle.measure_loss(simd);
        if !(triangle.peak < EXACT_LIMIT && triangle.bits_lost < RUINED_BITS) {
            return Ending::Ruined;
        } else if settled {
            return Ending::Reduced;
        }
        let is_large = sweeper.largest_bound * GROWTH > EXACT_LIMIT;
        if triangle.bits_lost > WORN_BITS || is_large || should_stop() {
            return Ending::Unfinished;
        }
    }
}
