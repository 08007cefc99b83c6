//! The matrix product, in register tiles.
//!
//! Every entry is a plain sum of products, so it is exact whenever the factors are integers and
//! the sum of the magnitudes stays below 2^53.

use std::ops::Range;

use pulp::Simd;

use super::matrix::{Block, BlockMut, FloatMatrix, LINE, padded};
use super::{Helper, Level};

/// The product of a `rows` × `depth` and a `depth` × `columns` matrix. `rows` and `columns` are
/// multiples of [`LINE`].
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub rows: usize,
    pub depth: usize,
    pub columns: usize,
    /// From this column on, the right factor is lower triangular, and its zeros are skipped.
    pub triangular_from: usize,
}

impl Shape {
    #[inline(always)]
    pub fn full(rows: usize, depth: usize, columns: usize) -> Shape {
        Shape { rows, depth, columns, triangular_from: columns }
    }
}

/// What to do with a product and the matrix that receives it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Store {
    Overwrite,
    Subtract,
}

/// Sets `result` to `left` × `right`.
pub(crate) fn multiply(
    level: Level,
    result: &mut FloatMatrix,
    left: &FloatMatrix,
    right: &FloatMatrix,
) {
    multiply_with(level, Helper::default(), result, left, right)
}

/// The same, with half the rows left to a helper.
pub(super) fn multiply_with(
    level: Level,
    helper: Helper,
    result: &mut FloatMatrix,
    left: &FloatMatrix,
    right: &FloatMatrix,
) {
    assert_eq!(left.columns(), right.rows());
    result.reshape(left.rows(), right.columns());
    let part = |result: BlockMut, rows: Range<usize>| {
        let shape = Shape::full(rows.len(), left.columns(), padded(right.columns()));
        let (left, right) = (left.block(rows.start, 0), right.block(0, 0));
        dispatch!(level, product(result, Store::Overwrite, left, right, shape))
    };
    let rows = padded(left.rows());
    let middle = if helper.is_none() { rows } else { padded(rows / 2) };
    let BlockMut { values, stride } = result.block_mut(0, 0);
    let (above, below) = values.split_at_mut(middle * stride);
    helper.side_by_side(
        || part(BlockMut { values: above, stride }, 0..middle),
        || part(BlockMut { values: below, stride }, middle..rows),
    );
}

#[inline(always)]
pub(super) fn product<S: Simd>(
    simd: S,
    result: BlockMut,
    store: Store,
    left: Block,
    right: Block,
    shape: Shape,
) {
    let Shape { rows, depth, columns, .. } = shape;
    let holds = |length: usize, stride: usize, rows: usize, columns: usize| {
        rows == 0 || (rows - 1) * stride + columns <= length
    };
    assert!(rows % LINE == 0 && columns % LINE == 0);
    assert!(holds(result.values.len(), result.stride, rows, columns));
    assert!(holds(left.values.len(), left.stride, rows, depth));
    assert!(holds(right.values.len(), right.stride, depth, columns));

    let mut panel = Panel { result, store, left, right, shape, column: 0 };
    while panel.column < columns {
        let vectors_left = (columns - panel.column) / S::F64_LANES;
        // SAFETY: the assertions above put the whole shape inside the three slices, and no panel
        // is wider than what is left of it: with narrow vectors a line holds an even number.
        panel.column += unsafe {
            match vectors_left {
                _ if S::REGISTER_COUNT < 32 => {
                    let middle = rows / 12 * 12;
                    panel.compute::<S, 6, 2>(simd, 0..middle);
                    panel.compute::<S, 4, 2>(simd, middle..rows)
                }
                1 => panel.compute::<S, 8, 1>(simd, 0..rows),
                2 | 4 => panel.compute::<S, 8, 2>(simd, 0..rows),
                _ => panel.compute::<S, 8, 3>(simd, 0..rows),
            }
        };
    }
}

/// The columns of a product that are computed next.
struct Panel<'a> {
    result: BlockMut<'a>,
    store: Store,
    left: Block<'a>,
    right: Block<'a>,
    shape: Shape,
    column: usize,
}

impl Panel<'_> {
    /// Computes `WIDTH` vectors of columns, `HEIGHT` rows at a time, and returns how many columns
    /// that is. It uses pointers because bounds checks would take as long as the arithmetic.
    ///
    /// # Safety
    /// The shape lies inside the blocks, these rows and columns inside the shape, and `HEIGHT`
    /// divides the number of rows.
    #[inline(always)]
    unsafe fn compute<S: Simd, const HEIGHT: usize, const WIDTH: usize>(
        &mut self,
        simd: S,
        rows: Range<usize>,
    ) -> usize {
        for row in rows.step_by(HEIGHT) {
            // SAFETY: every offset is inside the shape, by the contract above.
            unsafe {
                let left = self.left.values.as_ptr().add(row * self.left.stride);
                let right = self.right.values.as_ptr();
                let mut sums = [[simd.splat_f64s(0.0); WIDTH]; HEIGHT];
                for k in self.column.saturating_sub(self.shape.triangular_from)..self.shape.depth {
                    let terms = right.add(k * self.right.stride + self.column);
                    let terms = terms.cast::<[S::f64s; WIDTH]>().read_unaligned();
                    for (i, sums) in sums.iter_mut().enumerate() {
                        let factor = simd.splat_f64s(*left.add(i * self.left.stride + k));
                        for (sum, &term) in sums.iter_mut().zip(&terms) {
                            *sum = simd.mul_add_e_f64s(factor, term, *sum);
                        }
                    }
                }
                for (i, sums) in sums.iter().enumerate() {
                    let start = (row + i) * self.result.stride + self.column;
                    let target = self.result.values.as_mut_ptr().add(start).cast::<S::f64s>();
                    for (j, &sum) in sums.iter().enumerate() {
                        target.add(j).write_unaligned(match self.store {
                            Store::Overwrite => sum,
                            Store::Subtract => simd.sub_f64s(target.add(j).read_unaligned(), sum),
                        });
                    }
                }
            }
        }
        WIDTH * S::F64_LANES
    }
}
