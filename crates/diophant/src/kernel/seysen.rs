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

use super::lanes::{round, round_lanes, subtract_multiple, vectors_mut};
use super::ledger::{Ledger, Shortening, Subtraction};
use super::matrix::{FloatMatrix, LINE, padded};
use super::product::{Shape, Store, product};

pub(super) struct Seysen {
    /// The inverses of the finished diagonal blocks, and below them the fractional coordinates
    /// from which the inverses of the next larger blocks are made.
    inverse: FloatMatrix,
    scratch: FloatMatrix,
}

impl Seysen {
    pub fn new(size: usize) -> Self {
        Seysen { inverse: FloatMatrix::zeros(size, size), scratch: FloatMatrix::zeros(LINE, size) }
    }

    #[inline(always)]
    pub fn reduce<S: Simd>(&mut self, simd: S, basis: &mut FloatMatrix) -> Shortening {
        let size = basis.rows();
        let mut subtractions = Vec::with_capacity(size * LINE / 2);
        let mut multiples = FloatMatrix::zeros(size, size);
        for start in (0..size).step_by(LINE) {
            let rows = start..size.min(start + LINE);
            for row in rows.clone() {
                reduce_row(simd, basis, row, start, &mut subtractions);
            }
            self.reduce_against_earlier(simd, basis, start, &mut multiples);
            if rows.end < size {
                self.extend_inverse(simd, basis, rows);
            }
        }
        Shortening { subtractions, multiples, diagonal: (0..size).map(|i| basis[(i, i)]).collect() }
    }

    /// Reduces the line of rows from `start` on.
    #[inline(always)]
    fn reduce_against_earlier<S: Simd>(
        &mut self,
        simd: S,
        basis: &mut FloatMatrix,
        start: usize,
        multiples: &mut FloatMatrix,
    ) {
        // The earlier rows fall into blocks by the binary digits of their number.
        let mut end = start;
        while end > 0 {
            let width = 1 << end.trailing_zeros();
            let first = end - width;
            let shape = Shape { triangular_from: 0, ..Shape::full(LINE, width, width) };
            let (inverse, mut coordinates) = self.inverse.split(first, start);
            let inverse = super::matrix::Block { values: &inverse.values[first..], ..inverse };
            coordinates.values = &mut coordinates.values[first..];
            let line = basis.block(start, first);
            product(simd, coordinates, Store::Overwrite, line, inverse, shape);
            for i in 0..LINE {
                let fractions = vectors_mut::<S>(&mut self.inverse.row_mut(start + i)[first..end]);
                let multiples = vectors_mut::<S>(&mut multiples.row_mut(start + i)[first..end]);
                for (fraction, multiple) in fractions.iter_mut().zip(multiples) {
                    *multiple = round_lanes(simd, *fraction);
                    *fraction = simd.sub_f64s(*fraction, *multiple);
                }
            }
            let (earlier, line) = basis.split(first, start);
            let shape = Shape { triangular_from: first, ..Shape::full(LINE, width, end) };
            product(simd, line, Store::Subtract, multiples.block(start, first), earlier, shape);
            end = first;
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
                let shape = Shape::full(LINE, line + LINE - middle, width);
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

/// Plain size reduction of the whole basis.
#[inline(always)]
pub(super) fn size_reduce<S: Simd>(simd: S, basis: &mut FloatMatrix, ledger: &mut Ledger) {
    let mut subtractions = Vec::new();
    for row in 0..basis.rows() {
        reduce_row(simd, basis, row, 0, &mut subtractions);
        for subtraction in subtractions.drain(..) {
            ledger.subtract(simd, subtraction);
        }
        ledger.tighten(simd, row..row + 1);
    }
}

/// Size-reduces a row against those from `first` on.
#[inline(always)]
fn reduce_row<S: Simd>(
    simd: S,
    basis: &mut FloatMatrix,
    row: usize,
    first: usize,
    subtractions: &mut Vec<Subtraction>,
) {
    for j in (first..row).rev() {
        let multiple = round(basis[(row, j)] / basis[(j, j)]);
        if multiple != 0.0 {
            let (earlier, later) = basis.split(j, row);
            subtract_multiple(simd, &mut later.values[..padded(j + 1)], multiple, earlier.values);
            subtractions.push(Subtraction { target: row as u32, source: j as u32, multiple });
        }
    }
}
