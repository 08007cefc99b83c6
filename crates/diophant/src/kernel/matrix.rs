//! A matrix of `f64`, padded so that the kernels only ever see whole vectors.

use std::ops::{Index, IndexMut};

/// The numbers in a cache line: a multiple of the lanes of every instruction set.
pub(super) const LINE: usize = 8;

/// `count` rounded up to whole cache lines.
#[inline(always)]
pub(super) fn padded(count: usize) -> usize {
    count.next_multiple_of(LINE)
}

#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct Line([f64; LINE]);

/// A row-major matrix. Both dimensions are padded with zeros to a multiple of [`LINE`].
#[derive(Clone, Debug, Default)]
pub(crate) struct FloatMatrix {
    lines: Vec<Line>,
    rows: usize,
    columns: usize,
    stride: usize,
}

/// A matrix from some entry on, for reading.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub values: &'a [f64],
    pub stride: usize,
}

/// A matrix from some entry on, for writing.
pub(super) struct BlockMut<'a> {
    pub values: &'a mut [f64],
    pub stride: usize,
}

impl FloatMatrix {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let mut matrix = Self::default();
        matrix.reset(rows, columns);
        matrix
    }

    pub fn lower_triangular(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zeros(size, size);
        for row in 0..size {
            let targets = matrix.row_mut(row)[..=row].iter_mut().enumerate();
            targets.for_each(|(column, target)| *target = entry(row, column));
        }
        matrix
    }

    /// Makes this a zero matrix of the given shape, keeping the allocation.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.lines.clear();
        self.reshape(rows, columns);
    }

    pub fn reset_to_identity(&mut self, size: usize) {
        self.reset(size, size);
        (0..size).for_each(|i| self[(i, i)] = 1.0);
    }

    /// Changes the shape without clearing. Rows survive if the number of columns stays.
    pub(super) fn reshape(&mut self, rows: usize, columns: usize) {
        // An odd number of lines a row spreads a column over all the sets of the cache. The spare
        // line at the end is for vectors that start at an odd column.
        let lines_a_row = columns.div_ceil(LINE) | 1;
        (self.rows, self.columns, self.stride) = (rows, columns, lines_a_row * LINE);
        self.lines.resize(padded(rows) * lines_a_row + 1, Line([0.0; LINE]));
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// A row with its padding.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.block(row, 0).values[..padded(self.columns)]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        let width = padded(self.columns);
        &mut self.block_mut(row, 0).values[..width]
    }

    /// The first `width` numbers of `row` and of the row after it.
    #[inline(always)]
    pub(super) fn row_pair_mut(&mut self, row: usize, width: usize) -> (&mut [f64], &mut [f64]) {
        let BlockMut { values, stride } = self.block_mut(row, 0);
        let (first, second) = values.split_at_mut(stride);
        (&mut first[..width], &mut second[..width])
    }

    #[inline(always)]
    pub(super) fn block(&self, row: usize, column: usize) -> Block<'_> {
        let values: &[f64] = bytemuck::cast_slice(&self.lines);
        Block { values: &values[row * self.stride + column..], stride: self.stride }
    }

    #[inline(always)]
    pub(super) fn block_mut(&mut self, row: usize, column: usize) -> BlockMut<'_> {
        let values: &mut [f64] = bytemuck::cast_slice_mut(&mut self.lines);
        BlockMut { values: &mut values[row * self.stride + column..], stride: self.stride }
    }

    /// The rows from `source` up to `target` for reading, and those from `target` on for writing.
    #[inline(always)]
    pub(super) fn split(&mut self, source: usize, target: usize) -> (Block<'_>, BlockMut<'_>) {
        let BlockMut { values, stride } = self.block_mut(source, 0);
        let (above, below) = values.split_at_mut((target - source) * stride);
        (Block { values: above, stride }, BlockMut { values: below, stride })
    }

    pub fn transposed(&self) -> FloatMatrix {
        let mut result = FloatMatrix::zeros(self.columns, self.rows);
        for column in 0..self.columns {
            for (row, value) in result.row_mut(column)[..self.rows].iter_mut().enumerate() {
                *value = self[(row, column)];
            }
        }
        result
    }
}

impl Index<(usize, usize)> for FloatMatrix {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &bytemuck::cast_slice::<Line, f64>(&self.lines)[row * self.stride + column]
    }
}

impl IndexMut<(usize, usize)> for FloatMatrix {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut bytemuck::cast_slice_mut::<Line, f64>(&mut self.lines)[row * self.stride + column]
    }
}
