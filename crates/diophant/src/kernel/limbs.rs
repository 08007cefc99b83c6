//! A matrix of big integers kept as planes of small `f64` limbs, so that a change of basis is a
//! floating-point matrix product that cannot round.

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;
use pulp::Simd;

use super::lanes::{round, round_lanes, vectors, vectors_mut};
use super::matrix::{BlockMut, FloatMatrix, padded};
use super::product::{multiply, multiply_with};
use super::{Helper, Level, power_of_two};

/// Limbs are balanced: at most 2^21 in magnitude. Then 2048 products of two limbs sum exactly.
const LIMB_BITS: i64 = 22;
const BASE: f64 = (1u64 << LIMB_BITS) as f64;
/// A row of a transform whose magnitudes sum to less than this can multiply limbs as it is.
const WHOLE_LIMIT: f64 = (1u64 << (52 - LIMB_BITS)) as f64;

/// An integer matrix by which to multiply a basis from the left.
#[derive(Debug)]
pub(crate) struct Transform {
    size: usize,
    /// The matrix is the sum of BASE^power × plane, transposed.
    planes: Vec<(usize, FloatMatrix)>,
}

impl Transform {
    pub fn identity(size: usize) -> Self {
        let mut plane = FloatMatrix::default();
        plane.reset_to_identity(size);
        Transform { size, planes: vec![(0, plane)] }
    }

    /// Sets a zero entry to `mantissa` × 2^`exponent`, which must be an integer.
    pub fn set(&mut self, row: usize, column: usize, mantissa: f64, exponent: i64) {
        let mut power = (exponent.max(0) / LIMB_BITS) as usize;
        let mut rest = mantissa * power_of_two(exponent - power as i64 * LIMB_BITS);
        while rest != 0.0 {
            let high = (rest / BASE).round_ties_even();
            let limb = rest - high * BASE;
            if limb != 0.0 {
                self.plane(power)[(column, row)] = limb;
            }
            (rest, power) = (high, power + 1);
        }
    }

    /// Sets the diagonal block from row `start` on to an integer matrix, of which no row's
    /// magnitudes sum to more than `bound`.
    pub(super) fn set_block(&mut self, start: usize, block: &FloatMatrix, bound: f64) {
        let size = block.rows();
        for column in 0..size {
            if bound < WHOLE_LIMIT {
                let target = &mut self.planes[0].1.row_mut(start + column)[start..start + size];
                target.iter_mut().enumerate().for_each(|(row, x)| *x = block[(row, column)]);
            } else {
                self.planes[0].1[(start + column, start + column)] = 0.0;
                (0..size)
                    .for_each(|row| self.set(start + row, start + column, block[(row, column)], 0));
            }
        }
    }

    fn plane(&mut self, power: usize) -> &mut FloatMatrix {
        let index = self.planes.iter().position(|plane| plane.0 == power).unwrap_or_else(|| {
            self.planes.push((power, FloatMatrix::zeros(self.size, self.size)));
            self.planes.len() - 1
        });
        &mut self.planes[index].1
    }
}

/// An integer matrix. Each column has as many limbs as its largest entry needs.
#[derive(Debug, Default)]
pub(crate) struct LimbMatrix {
    /// A row of this is one limb of one column, for all the rows of the integer matrix.
    planes: FloatMatrix,
    /// For each column, its planes, least significant first.
    spans: Vec<Range<usize>>,
    /// Transposed, each entry is about `mantissas` × 2^`exponents`, with a mantissa that is zero
    /// or between 0.49 and 2^22, and a relative error below 2^-51.
    mantissas: FloatMatrix,
    exponents: FloatMatrix,
    products: FloatMatrix,
}

/// The exponent of a zero entry: far below any other, whatever the scale of its column.
const ZERO_EXPONENT: f64 = -1e15;

impl LimbMatrix {
    pub fn new(level: Level, rows: &[Vec<Integer>]) -> Self {
        assert!(rows.len() <= 2048, "limb products would round");
        let mut matrix = LimbMatrix::default();
        matrix.planes.reset(0, rows.len());
        for column in 0..rows.first().map_or(0, Vec::len) {
            matrix.spans.push(0..0);
            matrix.append_planes(column, rows.iter().map(|row| &row[column]));
        }
        matrix.normalise(level);
        matrix
    }

    pub fn rows(&self) -> usize {
        self.planes.columns()
    }

    pub fn columns(&self) -> usize {
        self.spans.len()
    }

    /// The limbs in a row, which is what a change of basis costs for each of its entries.
    pub fn limbs(&self) -> usize {
        self.planes.rows()
    }

    /// The bits in a row, if each entry were as long as the longest in its column.
    pub fn bits(&self) -> i64 {
        self.limbs() as i64 * LIMB_BITS
    }

    pub fn entry(&self, row: usize, column: usize) -> Integer {
        let mut words = Vec::with_capacity(if self.spans[column].len() < 3 {
            0
        } else {
            self.spans[column].len() / 2 + 3
        });
        // Even an uncarried limb of 53 bits, shifted by up to 63, fits.
        let (mut pending, mut bits) = (0i128, 0);
        for plane in self.spans[column].clone() {
            pending += i128::from(self.planes[(plane, row)] as i64) << bits;
            bits += LIMB_BITS;
            if bits >= 64 {
                words.push(pending as u64);
                (pending, bits) = (pending >> 64, bits - 64);
            }
        }
        if words.is_empty() {
            return Integer::from(pending);
        }
        words.extend([pending as u64, (pending >> 64) as u64]);
        Integer::from_owned_twos_complement_limbs_asc(words)
    }

    pub fn row(&self, row: usize) -> Vec<Integer> {
        (0..self.columns()).map(|column| self.entry(row, column)).collect()
    }

    pub fn is_zero(&self, row: usize, column: usize) -> bool {
        self.mantissas[(column, row)] == 0.0
    }

    /// For each row, about log2 of the largest magnitude among some of its entries, with column j
    /// scaled by 2^`scales[j]`.
    pub fn largest(&self, level: Level, columns: Range<usize>, scales: &[i64]) -> Vec<f64> {
        dispatch!(level, largest(self, columns, scales))
    }

    /// Multiplies a column by 2^`shift`, and adds `weights` times the first columns to it.
    pub fn extend_column(&mut self, level: Level, column: usize, shift: i64, weights: &[Integer]) {
        let old = (0..self.rows()).map(|row| self.entry(row, column) << shift);
        let mut entries: Vec<Integer> = old.collect();
        // Limb l of all the weights, times limb k of those columns, is one product of matrices.
        let weights =
            LimbMatrix::new(level, &weights.iter().map(|x| vec![x.clone()]).collect::<Vec<_>>());
        let transposed = weights.planes;
        let spans = &self.spans[..transposed.columns()];
        let mut limbs = FloatMatrix::zeros(spans.len(), self.rows());
        let mut sum = LimbMatrix::default();
        for k in 0..spans.iter().map(Range::len).max().unwrap_or(0) {
            for (j, span) in spans.iter().enumerate() {
                match span.clone().nth(k) {
                    Some(plane) => limbs.row_mut(j).copy_from_slice(self.planes.row(plane)),
                    None => limbs.row_mut(j).fill(0.0),
                }
            }
            multiply(level, &mut sum.planes, &transposed, &limbs);
            sum.spans = std::iter::once(0..transposed.rows()).collect();
            entries
                .iter_mut()
                .enumerate()
                .for_each(|(row, entry)| *entry += sum.entry(row, 0) << (k as i64 * LIMB_BITS));
        }
        self.append_planes(column, entries.iter());
        self.normalise(level);
    }

    /// Multiplies the matrix by `transform` from the left, exactly.
    pub fn apply(&mut self, level: Level, helper: Helper, transform: &Transform) {
        if let [(_, whole)] = &transform.planes[..] {
            multiply_with(level, helper, &mut self.products, &self.planes, whole);
            return dispatch!(level, carry_products(self));
        }
        let room = transform.planes.iter().map(|plane| plane.0 + 1).max().unwrap_or(0);
        let mut sums = FloatMatrix::zeros(self.limbs() + room * self.columns(), self.rows());
        let mut sum_spans = self.spans.clone();
        for (column, span) in sum_spans.iter_mut().enumerate() {
            *span = span.start + room * column..span.end + room * (column + 1);
        }
        for (power, plane) in &transform.planes {
            multiply_with(level, helper, &mut self.products, &self.planes, plane);
            for (span, sum_span) in self.spans.iter().zip(&sum_spans) {
                let first = sum_span.start + power;
                dispatch!(level, accumulate(&mut sums, first, &self.products, span.clone()));
            }
        }
        (self.products, self.spans) = (sums, sum_spans);
        dispatch!(level, carry_products(self))
    }

    /// The transpose of the columns that have a scale, in floats, after scaling column j by 2^`scales[j]` and then each row to a
    /// length between about 1 and 2^22. Returns log2 of what the rows were divided by.
    pub fn to_floats(&self, level: Level, scales: &[i64], floats: &mut FloatMatrix) -> Vec<i64> {
        dispatch!(level, to_floats(self, scales, floats))
    }

    /// Makes `entries` the column's value, in planes after all the others and not yet balanced.
    fn append_planes<'a>(
        &mut self,
        column: usize,
        entries: impl Iterator<Item = &'a Integer> + Clone,
    ) {
        let (start, rows) = (self.planes.rows(), self.rows());
        let longest = entries.clone().map(|entry| entry.significant_bits()).max().unwrap_or(0);
        let count = longest.div_ceil(LIMB_BITS as u64) as usize;
        self.planes.reshape(start + count, rows);
        let BlockMut { values, stride } = self.planes.block_mut(start, 0);
        values[..count * stride].fill(0.0);
        for (row, entry) in entries.enumerate() {
            let sign = if *entry < 0 { -1.0 } else { 1.0 };
            let mut words = entry.unsigned_abs_ref().as_limbs_asc().iter();
            let (mut pending, mut bits) = (0u128, 0);
            for plane in 0..entry.significant_bits().div_ceil(LIMB_BITS as u64) as usize {
                if bits < LIMB_BITS {
                    pending |= u128::from(*words.next().unwrap_or(&0)) << bits;
                    bits += 64;
                }
                values[plane * stride + row] = sign * f64::from(pending as u32 % (1 << LIMB_BITS));
                (pending, bits) = (pending >> LIMB_BITS, bits - LIMB_BITS);
            }
        }
        self.spans[column] = start..start + count;
    }

    fn normalise(&mut self, level: Level) {
        std::mem::swap(&mut self.planes, &mut self.products);
        dispatch!(level, carry_products(self))
    }
}

/// Adds the planes `span` of `products` to `sums` from plane `first` on, each split in two so
/// that many can be added without rounding.
#[inline(always)]
fn accumulate<S: Simd>(
    _: S,
    sums: &mut FloatMatrix,
    first: usize,
    products: &FloatMatrix,
    span: Range<usize>,
) {
    for (offset, plane) in span.enumerate() {
        let (lows, highs) = sums.row_pair_mut(first + offset, padded(products.columns()));
        for ((low, high), &value) in lows.iter_mut().zip(highs).zip(products.row(plane)) {
            let carry = round(value / BASE);
            *low += value - carry * BASE;
            *high += carry;
        }
    }
}

/// Makes the planes from `products`, which the spans now refer to: carries, drops leading zero
/// planes, and notes the leading part of each entry.
#[inline(always)]
fn carry_products<S: Simd>(simd: S, matrix: &mut LimbMatrix) {
    let LimbMatrix { planes, spans, mantissas, exponents, products } = matrix;
    let rows = products.columns();
    // What is carried out of the top plane is below 2^31: two more limbs.
    planes.reshape(spans.iter().map(|span| span.len() + 2).sum(), rows);
    mantissas.reset(spans.len(), rows);
    exponents.reshape(spans.len(), rows);
    let mut work = FloatMatrix::zeros(3, rows);
    let (base, inverse_base) = (simd.splat_f64s(BASE), simd.splat_f64s(BASE.recip()));
    let (zero, one) = (simd.splat_f64s(0.0), simd.splat_f64s(1.0));
    let mut start = 0;
    for (column, span) in spans.iter_mut().enumerate() {
        let (zeros, rest) = work.split(0, 1);
        let (carries, partials) = rest.values.split_at_mut(rest.stride);
        let carries = vectors_mut::<S>(&mut carries[..padded(rows)]);
        let partials = vectors_mut::<S>(&mut partials[..padded(rows)]);
        partials.fill(zero);
        exponents.row_mut(column).fill(ZERO_EXPONENT);
        let mut length = 0;
        for limb in 0..span.len() + 2 {
            let source =
                if limb < span.len() { products.row(span.start + limb) } else { zeros.values };
            let exponent = simd.splat_f64s((limb as i64 * LIMB_BITS) as f64);
            let (mut limb_sum, mut carry_sum) = (zero, zero);
            let state = carries.iter_mut().zip(partials.iter_mut());
            let leading = vectors_mut::<S>(mantissas.row_mut(column))
                .iter_mut()
                .zip(vectors_mut::<S>(exponents.row_mut(column)));
            let limbs = vectors_mut::<S>(planes.row_mut(start + limb)).iter_mut();
            for (((target, &value), (carry, partial)), (mantissa, power)) in
                limbs.zip(vectors::<S>(source)).zip(state).zip(leading)
            {
                let value = simd.add_f64s(value, *carry);
                *carry = round_lanes(simd, simd.mul_f64s(value, inverse_base));
                *target = simd.negate_mul_add_e_f64s(*carry, base, value);
                *partial = simd.mul_add_e_f64s(*partial, inverse_base, *target);
                // Weights of 0 and 1, since a selection compiles to a masked store, slow on AMD.
                let new = simd.min_f64s(simd.abs_f64s(*target), one);
                let old = simd.sub_f64s(one, new);
                *mantissa = simd.mul_add_e_f64s(old, *mantissa, simd.mul_f64s(new, *partial));
                *power = simd.mul_add_e_f64s(old, *power, simd.mul_f64s(new, exponent));
                limb_sum = simd.add_f64s(limb_sum, simd.abs_f64s(*target));
                carry_sum = simd.add_f64s(carry_sum, simd.abs_f64s(*carry));
            }
            if simd.reduce_sum_f64s(limb_sum) != 0.0 {
                length = limb + 1;
            }
            if limb + 1 >= span.len() && simd.reduce_sum_f64s(carry_sum) == 0.0 {
                break;
            }
        }
        *span = start..start + length;
        start += length;
    }
    planes.reshape(start, rows);
}

#[inline(always)]
fn to_floats<S: Simd>(
    _: S,
    matrix: &LimbMatrix,
    scales: &[i64],
    floats: &mut FloatMatrix,
) -> Vec<i64> {
    let mut tops = vec![ZERO_EXPONENT; padded(matrix.rows())];
    for (column, &scale) in scales.iter().enumerate() {
        for (top, &exponent) in tops.iter_mut().zip(matrix.exponents.row(column)) {
            let exponent = exponent + scale as f64;
            *top = if exponent > *top { exponent } else { *top };
        }
    }
    floats.reset(scales.len(), matrix.rows());
    for (column, &scale) in scales.iter().enumerate() {
        let leading = matrix.mantissas.row(column).iter().zip(matrix.exponents.row(column));
        let targets = floats.row_mut(column).iter_mut().zip(&tops);
        for ((target, top), (mantissa, exponent)) in targets.zip(leading) {
            let drop = exponent + scale as f64 - top;
            // The low bits of this sum are the biased exponent: an integer conversion that every
            // instruction set can do in vectors.
            let power = f64::from_bits((drop + (1023.0 + (1u64 << 52) as f64)).to_bits() << 52);
            // What is too small to matter would only make slow subnormal products.
            *target = if drop < -200.0 { 0.0 } else { mantissa * power };
        }
    }
    tops[..matrix.rows()].iter().map(|&top| top as i64).collect()
}

#[inline(always)]
fn largest<S: Simd>(_: S, matrix: &LimbMatrix, columns: Range<usize>, scales: &[i64]) -> Vec<f64> {
    let mut largest = vec![f64::NEG_INFINITY; padded(matrix.rows())];
    for column in columns {
        let scale = scales[column] as f64;
        let entries = matrix.mantissas.row(column).iter().zip(matrix.exponents.row(column));
        for (largest, (mantissa, exponent)) in largest.iter_mut().zip(entries) {
            let own = (mantissa.abs().to_bits() >> 52) as i32 - 1023;
            let bits = f64::from(own) + exponent + scale;
            *largest = if bits > *largest { bits } else { *largest };
        }
    }
    largest.truncate(matrix.rows());
    largest
}
