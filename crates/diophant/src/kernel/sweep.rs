//! One pass of swaps over every other pair of neighbours.
//!
//! A swap is followed by one Givens rotation of two columns, which is stable (Rössner and
//! Schnorr 1996, section 5). The pairs of a pass are disjoint, so all their rotations are applied
//! to a row in one vector operation.

use pulp::Simd;

use super::lanes::{round, vectors, vectors_mut};
use super::ledger::{Ledger, Subtraction, Swaps};
use super::matrix::{BlockMut, FloatMatrix, LINE, padded};

pub(super) struct Sweeper {
    /// The pairs to swap: the first row, and the multiple of it to take off the second.
    swaps: Vec<(usize, f64)>,
    /// The rotations: a column becomes `own` times itself plus `other` times its partner.
    own: Vec<f64>,
    other: Vec<f64>,
    /// What has been done since it was last taken.
    done: Swaps,
    /// By what factor each row may have grown since then, and the largest.
    growths: Vec<f64>,
    pub growth: f64,
}

impl Sweeper {
    pub fn new(size: usize) -> Self {
        Sweeper {
            swaps: vec![(0, 0.0); size / 2 + 1],
            own: vec![1.0; padded(size)],
            other: vec![0.0; padded(size)],
            done: Swaps::none(size, 16 * size),
            growths: vec![1.0; size],
            growth: 1.0,
        }
    }

    pub fn take_swaps(&mut self) -> Swaps {
        self.growths.fill(1.0);
        self.growth = 1.0;
        let fresh = Swaps::none(self.growths.len(), 2 * self.done.subtractions.len());
        std::mem::replace(&mut self.done, fresh)
    }

    /// Swaps those pairs (k, k + 1), with k of the given parity, that fail Lovász's condition.
    /// Returns how many there were.
    #[inline(always)]
    pub fn sweep<S: Simd>(
        &mut self,
        simd: S,
        basis: &mut FloatMatrix,
        parity: usize,
        delta: f64,
    ) -> usize {
        let count = self.choose(basis, parity, delta);
        let size = basis.rows();
        self.note(count);
        for &(k, multiple) in &self.swaps[..count] {
            exchange(simd, basis, k, multiple);
        }
        // In a loop of their own, the square roots overlap.
        for &(k, _) in &self.swaps[..count] {
            let (along, across) = (basis[(k, k)], basis[(k, k + 1)]);
            let scale = (along * along + across * across).sqrt().recip();
            let (cosine, sine) = (along * scale, across * scale);
            self.own[k - parity..][..2].copy_from_slice(&[cosine, -cosine]);
            self.other[k - parity..][..2].copy_from_slice(&[sine, sine]);
        }
        let mut done = 0;
        for index in 0..count {
            let k = self.swaps[index].0;
            if k >= done {
                let line = (k - parity) / LINE * LINE;
                let (own, other) = (&mut self.own[line..][..LINE], &mut self.other[line..][..LINE]);
                rotate(simd, basis.block_mut(k, line + parity), size - k, own, other);
                own.fill(1.0);
                other.fill(0.0);
                done = line + parity + LINE;
            }
            basis[(k, k + 1)] = 0.0;
        }
        count
    }

    #[inline(always)]
    fn note(&mut self, count: usize) {
        let Swaps { subtractions, order, .. } = &mut self.done;
        let mut length = subtractions.len();
        subtractions.resize(length + count, Subtraction::default());
        for &(k, multiple) in &self.swaps[..count] {
            subtractions[length] = Subtraction { target: order[k + 1], source: order[k], multiple };
            length += usize::from(multiple != 0.0);
            order.swap(k, k + 1);
            let growth = self.growths[k + 1] + multiple.abs() * self.growths[k];
            (self.growths[k], self.growths[k + 1]) = (growth, self.growths[k]);
            self.growth = if growth > self.growth { growth } else { self.growth };
        }
        subtractions.truncate(length);
        self.done.count += count;
    }

    /// Lists the pairs to swap without branching on them: no processor can predict that.
    #[inline(always)]
    fn choose(&mut self, basis: &FloatMatrix, parity: usize, delta: f64) -> usize {
        let mut count = 0;
        for k in (parity..basis.rows() - 1).step_by(2) {
            let (first, below, second) = (basis[(k, k)], basis[(k + 1, k)], basis[(k + 1, k + 1)]);
            let multiple = round(below / first);
            let reduced = below - multiple * first;
            self.swaps[count] = (k, multiple);
            count += usize::from(reduced * reduced + second * second < delta * first * first);
        }
        count
    }
}

/// See [`Triangle::insert`](super::Triangle::insert).
#[inline(always)]
pub(super) fn insert<S: Simd>(
    simd: S,
    basis: &mut FloatMatrix,
    ledger: &mut Ledger,
    start: usize,
    coefficients: &[f64],
) {
    let size = basis.rows();
    // The coefficient of row k + 1, into which all the later ones have been merged.
    let mut second = coefficients[coefficients.len() - 1];
    for k in (start..start + coefficients.len() - 1).rev() {
        let mut first = coefficients[k - start];
        if second == 0.0 {
            second = first;
            continue;
        }
        while second != 0.0 {
            let multiple = -round(first / second);
            exchange(simd, basis, k, multiple);
            ledger.subtract(simd, Subtraction { target: k as u32 + 1, source: k as u32, multiple });
            ledger.swap(k);
            (first, second) = (second, first + multiple * second);
        }
        second = first;
        let (along, across) = (basis[(k, k)], basis[(k, k + 1)]);
        let scale = (along * along + across * across).sqrt().recip();
        let (cosine, sine) = (along * scale, across * scale);
        for row in k..size {
            let pair = &mut basis.row_mut(row)[k..k + 2];
            (pair[0], pair[1]) =
                (cosine * pair[0] + sine * pair[1], sine * pair[0] - cosine * pair[1]);
        }
        basis[(k, k + 1)] = 0.0;
    }
}

/// Rows (k, k + 1) become (row k + 1 − `multiple` × row k, row k).
#[inline(always)]
fn exchange<S: Simd>(simd: S, matrix: &mut FloatMatrix, k: usize, multiple: f64) {
    let multiple = simd.splat_f64s(multiple);
    let (first, second) = matrix.row_pair_mut(k, padded(k + 2));
    for (x, y) in vectors_mut::<S>(first).iter_mut().zip(vectors_mut::<S>(second)) {
        // A product with one compiles to a move; a plain copy goes through the stack.
        let copy = simd.mul_f64s(*x, simd.splat_f64s(1.0));
        *x = simd.negate_mul_add_e_f64s(multiple, copy, *y);
        *y = copy;
    }
}

/// Rotates the pairs in one line of columns, over `rows` rows.
#[inline(always)]
fn rotate<S: Simd>(simd: S, block: BlockMut, rows: usize, own: &[f64], other: &[f64]) {
    let own: [f64; LINE] = std::array::from_fn(|i| own[i]);
    let other: [f64; LINE] = std::array::from_fn(|i| other[i]);
    assert!((rows - 1) * block.stride + LINE <= block.values.len());
    for row in 0..rows {
        // SAFETY: asserted above for the last row. A check on each would halve the speed.
        let line = unsafe {
            block.values.get_unchecked_mut(row * block.stride..).get_unchecked_mut(..LINE)
        };
        if S::F64_LANES == 1 {
            let old: [f64; LINE] = std::array::from_fn(|i| line[i]);
            (0..LINE).for_each(|i| line[i] = own[i] * old[i] + other[i] * old[i ^ 1]);
            continue;
        }
        let weights = vectors::<S>(&own).iter().zip(vectors::<S>(&other));
        for (x, (&own, &other)) in vectors_mut::<S>(line).iter_mut().zip(weights) {
            let partner = pulp::cast_lossy(simd.swap_re_im_c64s(load_pairs::<S>(x)));
            *x = simd.mul_add_e_f64s(own, *x, simd.mul_f64s(other, partner));
        }
    }
}

/// The lanes as complex numbers, for which `pulp` has the shuffle that swaps neighbours.
#[inline(always)]
fn load_pairs<S: Simd>(x: &S::f64s) -> S::c64s {
    bytemuck::pod_read_unaligned(bytemuck::bytes_of(x))
}
