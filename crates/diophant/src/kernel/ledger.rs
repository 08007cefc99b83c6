//! The exact record of the row operations on a triangle.
//!
//! It is brought up to date in steps, apart from the triangle. Each then has the cache to itself,
//! and another thread can keep the record while the reduction goes on.

use std::ops::Range;

use pulp::Simd;

use super::lanes::{absolute_dot, one_norm, subtract_multiple, vectors, vectors_mut};
use super::matrix::{FloatMatrix, LINE, padded};
use super::product::{Shape, Store, product};

/// Integers up to this are exact in `f64`, with a factor of two for the rounding of the bounds.
pub(super) const EXACT_LIMIT: f64 = (1u64 << 52) as f64;

/// Takes `multiple` times row `source` off row `target`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Subtraction {
    pub target: u32,
    pub source: u32,
    pub multiple: f64,
}

/// What some sweeps did: the subtractions, after which row i is the one that was row `order[i]`.
pub(super) struct Swaps {
    pub count: usize,
    pub subtractions: Vec<Subtraction>,
    pub order: Vec<u32>,
}

impl Swaps {
    pub fn none(size: usize, room: usize) -> Self {
        Swaps {
            count: 0,
            subtractions: Vec::with_capacity(room),
            order: (0..size as u32).collect(),
        }
    }
}

/// What a Seysen reduction did: the subtractions, and then for each line of rows in turn, taking
/// off `multiples` of the rows before it.
pub(super) struct Shortening {
    pub subtractions: Vec<Subtraction>,
    pub multiples: FloatMatrix,
    /// The Gram-Schmidt norms at that time.
    pub diagonal: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ledger {
    /// Unimodular, as long as it [is exact](Self::is_exact).
    pub transform: FloatMatrix,
    /// For each row of the transform, a bound on the sum of its magnitudes.
    bounds: Vec<f64>,
    /// The largest bound there has been, or NaN.
    peak: f64,
    pub swaps: usize,
}

impl Ledger {
    pub fn reset(&mut self, size: usize) {
        self.transform.reset_to_identity(size);
        self.bounds = vec![1.0; padded(size)];
        (self.peak, self.swaps) = (1.0, 0);
    }

    pub fn is_exact(&self) -> bool {
        self.peak < EXACT_LIMIT
    }

    pub fn largest_bound(&self) -> f64 {
        self.bounds.iter().copied().fold(0.0, f64::max)
    }

    /// Makes this `earlier` with the swaps done. `scratch` is room to work in.
    #[inline(always)]
    pub fn follow<S: Simd>(
        &mut self,
        simd: S,
        earlier: &Ledger,
        swaps: &Swaps,
        scratch: &mut FloatMatrix,
    ) {
        let size = earlier.transform.rows();
        self.transform.reshape(size, size);
        self.bounds.clone_from(&earlier.bounds);
        (self.peak, self.swaps) = (earlier.peak, earlier.swaps + swaps.count);
        swaps.subtractions.iter().for_each(|subtraction| self.bound_subtraction(subtraction));
        let mut column = 0;
        while column < padded(size) {
            let strip =
                Strip { from: &earlier.transform, to: &mut self.transform, scratch, column };
            column += match (padded(size) - column) / LINE {
                1 => strip.replay::<S, 1>(simd, swaps),
                2 => strip.replay::<S, 2>(simd, swaps),
                3 | 6 => strip.replay::<S, 3>(simd, swaps),
                5 => strip.replay::<S, 5>(simd, swaps),
                _ => strip.replay::<S, 4>(simd, swaps),
            };
        }
        self.tighten(simd, 0..size);
    }

    #[inline(always)]
    pub fn shorten<S: Simd>(&mut self, simd: S, shortening: &Shortening) {
        let size = self.transform.rows();
        for &subtraction in &shortening.subtractions {
            self.subtract(simd, subtraction);
        }
        for start in (0..size).step_by(LINE) {
            let (rows, mut changed) = (start..size.min(start + LINE), false);
            for row in rows.clone() {
                let added =
                    absolute_dot(simd, &shortening.multiples.row(row)[..start], &self.bounds);
                self.raise_bound(row, self.bounds[row] + added);
                changed |= added != 0.0;
            }
            if changed {
                let shape = Shape::full(LINE, start, padded(size));
                let (earlier, line) = self.transform.split(0, start);
                let multiples = shortening.multiples.block(start, 0);
                product(simd, line, Store::Subtract, multiples, earlier, shape);
            }
            self.tighten(simd, rows);
        }
    }

    /// Takes a multiple of an earlier row off a later one.
    #[inline(always)]
    pub fn subtract<S: Simd>(&mut self, simd: S, subtraction: Subtraction) {
        let Subtraction { target, source, multiple } = subtraction;
        let width = padded(self.transform.rows());
        let (earlier, row) = self.transform.split(source as usize, target as usize);
        subtract_multiple(simd, &mut row.values[..width], multiple, earlier.values);
        self.bound_subtraction(&subtraction);
    }

    /// Exchanges a row with the next.
    #[inline(always)]
    pub fn swap(&mut self, row: usize) {
        let (first, second) = self.transform.row_pair_mut(row, padded(self.transform.rows()));
        first.swap_with_slice(second);
        self.bounds.swap(row, row + 1);
        self.swaps += 1;
    }

    /// Replaces the bounds, which ignore cancellation, by the true values.
    #[inline(always)]
    pub fn tighten<S: Simd>(&mut self, simd: S, rows: Range<usize>) {
        for row in rows {
            self.bounds[row] = one_norm(simd, self.transform.row(row));
        }
    }

    /// How many bits the Gram-Schmidt norms have lost to cancellation, if the errors of the first
    /// rows were in proportion to `lengths`.
    #[inline(always)]
    pub fn bits_lost<S: Simd>(&self, simd: S, lengths: &[f64], diagonal: &[f64]) -> f64 {
        let mut cancellation = 0.0;
        for (row, norm) in diagonal.iter().enumerate() {
            cancellation += absolute_dot(simd, self.transform.row(row), lengths) / norm.abs();
        }
        cancellation.log2()
    }

    #[inline(always)]
    fn bound_subtraction(&mut self, &Subtraction { target, source, multiple }: &Subtraction) {
        let added = multiple.abs() * self.bounds[source as usize];
        self.raise_bound(target as usize, self.bounds[target as usize] + added);
    }

    #[inline(always)]
    fn raise_bound(&mut self, row: usize, bound: f64) {
        self.bounds[row] = bound;
        if bound > self.peak || bound.is_nan() {
            self.peak = bound;
        }
    }
}

/// A few columns of the transform: few enough to stay in the first-level cache.
struct Strip<'a> {
    from: &'a FloatMatrix,
    to: &'a mut FloatMatrix,
    scratch: &'a mut FloatMatrix,
    column: usize,
}

impl Strip<'_> {
    /// Does the swaps on `LINES` lines of columns, and returns how many columns that is.
    #[inline(always)]
    fn replay<S: Simd, const LINES: usize>(self, simd: S, swaps: &Swaps) -> usize {
        let (size, width) = (self.from.rows(), LINES * LINE);
        self.scratch.reshape(size, width);
        let values = &mut self.scratch.block_mut(0, 0).values[..size * width];
        let rows: &mut [[[f64; LINE]; LINES]] = values.as_chunks_mut().0.as_chunks_mut().0;
        for (index, row) in rows.iter_mut().enumerate() {
            row.as_flattened_mut().copy_from_slice(&self.from.row(index)[self.column..][..width]);
        }
        for &Subtraction { target, source, multiple } in &swaps.subtractions {
            let (source, multiple) = (rows[source as usize], simd.splat_f64s(multiple));
            let target = vectors_mut::<S>(rows[target as usize].as_flattened_mut());
            for (x, &y) in target.iter_mut().zip(vectors::<S>(source.as_flattened())) {
                *x = simd.negate_mul_add_e_f64s(multiple, y, *x);
            }
        }
        for (index, &origin) in swaps.order.iter().enumerate() {
            let row = rows[origin as usize].as_flattened();
            self.to.row_mut(index)[self.column..][..width].copy_from_slice(row);
        }
        width
    }
}
