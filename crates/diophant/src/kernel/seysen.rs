//! Seysen's (1993) reduction, which does the job of size reduction between sweeps.
//!
//! Size reduction keeps the basis short but lets its dual grow exponentially with the dimension.
//! Seysen's rounds the coordinates of the second half of the rows in the first half, and likewise
//! within each half, which keeps both small. It is also made of matrix products.
//!
//! Rows are finished a line at a time, against earlier rows that are finished already, so that no
//! intermediate value is much larger than the input.

use std::ops::Range;

use pulp::Simd;

use super::lanes::{absolute_dot, round, round_lanes, vectors, vectors_mut};
use super::matrix::{FloatMatrix, LINE, padded};
use super::product::{Shape, Store, product};
use super::triangle::Triangle;

pub(super) struct Seysen {
    /// The inverses of the finished diagonal blocks, and below them the fractional coordinates
    /// from which the inverses of the next larger blocks are made.
    inverse: FloatMatrix,
    /// The multiples of the earlier rows that are taken off the current line of rows.
    multiples: FloatMatrix,
    scratch: FloatMatrix,
}

impl Seysen {
    pub fn new(size: usize) -> Self {
        Seysen {
            inverse: FloatMatrix::zeros(size, size),
            multiples: FloatMatrix::zeros(LINE, size),
            scratch: FloatMatrix::zeros(LINE, size),
        }
    }

    /// Reduces the triangle, and returns the largest bound of a row of its transform.
    #[inline(always)]
    pub fn reduce<S: Simd>(&mut self, simd: S, triangle: &mut Triangle) -> f64 {
        let size = triangle.size();
        let mut largest: f64 = 0.0;
        for start in (0..size).step_by(LINE) {
            let rows = start..size.min(start + LINE);
            triangle.tighten_bounds(simd, rows.clone());
            reduce_within(simd, triangle, rows.clone());
            self.reduce_against_earlier(simd, triangle, rows.clone());
            largest = largest.max(triangle.tighten_bounds(simd, rows.clone()));
            if rows.end < size {
                self.extend_inverse(simd, &triangle.basis, rows);
            }
        }
        largest
    }

    #[inline(always)]
    fn reduce_against_earlier<S: Simd>(
        &mut self,
        simd: S,
        triangle: &mut Triangle,
        rows: Range<usize>,
    ) {
        let start = rows.start;
        // The earlier rows fall into blocks by the binary digits of their number.
        let mut end = start;
        while end > 0 {
            let width = 1 << end.trailing_zeros();
            let first = end - width;
            let shape = Shape { rows: LINE, depth: width, columns: width };
            let (inverse, mut coordinates) = self.inverse.split(first, start);
            let inverse = super::matrix::Block { values: &inverse.values[first..], ..inverse };
            coordinates.values = &mut coordinates.values[first..];
            let line = triangle.basis.block(start, first);
            product(simd, coordinates, Store::Overwrite, line, inverse, shape);
            for i in 0..LINE {
                let fractions = vectors_mut::<S>(&mut self.inverse.row_mut(start + i)[first..end]);
                let multiples = vectors_mut::<S>(&mut self.multiples.row_mut(i)[first..end]);
                for (fraction, multiple) in fractions.iter_mut().zip(multiples) {
                    *multiple = round_lanes(simd, *fraction);
                    *fraction = simd.sub_f64s(*fraction, *multiple);
                }
            }
            let (earlier, line) = triangle.basis.split(first, start);
            let shape = Shape { columns: end, ..shape };
            product(simd, line, Store::Subtract, self.multiples.block(0, first), earlier, shape);
            end = first;
        }

        let mut changed = false;
        for row in rows {
            let multiples = &self.multiples.row(row - start)[..start];
            let added = absolute_dot(simd, multiples, &triangle.bounds);
            triangle.raise_bound(row, triangle.bounds[row] + added);
            changed |= added != 0.0;
        }
        if changed {
            let shape = Shape { rows: LINE, depth: start, columns: padded(triangle.size()) };
            let (earlier, line) = triangle.transform.split(0, start);
            product(simd, line, Store::Subtract, self.multiples.block(0, 0), earlier, shape);
        }
    }

    /// Inverts the diagonal block of `rows`, and every larger block that it completes.
    #[inline(always)]
    fn extend_inverse<S: Simd>(&mut self, simd: S, basis: &FloatMatrix, rows: Range<usize>) {
        let Range { start, end } = rows;
        for i in start..end {
            let mut row = [0.0; LINE];
            row[i - start] = 1.0;
            for j in start..i {
                subtract_multiple(simd, &mut row, basis[(i, j)], &self.inverse.row(j)[start..end]);
            }
            let scale = basis[(i, i)].recip();
            self.inverse.row_mut(i)[start..end].copy_from_slice(&row.map(|value| value * scale));
        }
        // The inverse of [A 0; C D] has −D⁻¹ (C A⁻¹) at the lower left, and C A⁻¹ is there now.
        let mut width = LINE;
        while end % (2 * width) == 0 {
            let (first, middle) = (end - 2 * width, end - width);
            for line in (middle..end).step_by(LINE).rev() {
                let shape = Shape { rows: LINE, depth: line + LINE - middle, columns: width };
                let (left, right) =
                    (self.inverse.block(line, middle), self.inverse.block(middle, first));
                product(simd, self.scratch.block_mut(0, 0), Store::Overwrite, left, right, shape);
                for i in 0..LINE {
                    let target = &mut self.inverse.row_mut(line + i)[first..middle];
                    target.iter_mut().zip(self.scratch.row(i)).for_each(|(x, value)| *x = -value);
                }
            }
            width *= 2;
        }
    }
}

/// Size-reduces some rows against each other.
#[inline(always)]
pub(super) fn reduce_within<S: Simd>(simd: S, triangle: &mut Triangle, rows: Range<usize>) {
    let width = padded(triangle.size());
    for i in rows.clone() {
        for j in (rows.start..i).rev() {
            let multiple = round(triangle.basis[(i, j)] / triangle.basis[(j, j)]);
            if multiple == 0.0 {
                continue;
            }
            let (earlier, row) = triangle.basis.split(j, i);
            subtract_multiple(simd, &mut row.values[..padded(j + 1)], multiple, earlier.values);
            let (earlier, row) = triangle.transform.split(j, i);
            subtract_multiple(simd, &mut row.values[..width], multiple, earlier.values);
            triangle.raise_bound(i, triangle.bounds[i] + multiple.abs() * triangle.bounds[j]);
        }
        if rows.len() > LINE {
            triangle.tighten_bounds(simd, i..i + 1);
        }
    }
}

#[inline(always)]
fn subtract_multiple<S: Simd>(simd: S, target: &mut [f64], multiple: f64, source: &[f64]) {
    let multiple = simd.splat_f64s(multiple);
    for (x, &y) in vectors_mut::<S>(target).iter_mut().zip(vectors::<S>(source)) {
        *x = simd.negate_mul_add_e_f64s(multiple, y, *x);
    }
}
