//! The floating-point Gram-Schmidt data of a basis whose rows may differ hugely in length.

use std::ops::Range;

use crate::kernel::{
    FloatMatrix, Level, LimbMatrix, Transform, Triangle, householder, power_of_two,
};

/// A Gram-Schmidt norm that is this many bits above an earlier one starts a new segment.
const JUMP_BITS: f64 = 16.0;

pub(super) struct Factorisation {
    /// Column i holds the coordinates of row i, divided by 2^`exponents[i]`.
    upper: FloatMatrix,
    exponents: Vec<i64>,
    /// The lengths of those columns.
    lengths: Vec<f64>,
    /// log2 of the Gram-Schmidt norms.
    pub profile: Vec<f64>,
}

impl Factorisation {
    pub fn new(level: Level, basis: &LimbMatrix, scales: &[i64]) -> Self {
        let mut upper = FloatMatrix::default();
        let exponents = basis.to_floats(level, scales, &mut upper);
        householder(level, &mut upper);
        let size = basis.rows();
        let mut lengths = vec![0.0; size];
        for j in 0..size {
            let squares = lengths[j..].iter_mut().zip(&upper.row(j)[j..]);
            squares.for_each(|(sum, x)| *sum += x * x);
        }
        lengths.iter_mut().for_each(|sum: &mut f64| *sum = sum.sqrt());
        let profile = (0..size).map(|i| upper[(i, i)].abs().log2() + exponents[i] as f64).collect();
        Factorisation { upper, exponents, lengths, profile }
    }

    /// Whether each Gram-Schmidt norm stands clear of the rounding errors of its row.
    pub fn is_accurate(&self) -> bool {
        let mut rows = self.lengths.iter().enumerate();
        rows.all(|(i, length)| self.upper[(i, i)].abs() > length * power_of_two(-50))
    }

    /// By how many bits a Gram-Schmidt norm is at most below an earlier one.
    pub fn drop(&self) -> f64 {
        let mut highest = f64::NEG_INFINITY;
        let drops = self.profile.iter().map(|&norm| {
            highest = highest.max(norm);
            highest - norm
        });
        drops.fold(0.0, f64::max)
    }

    /// The segments, cut further before row `offset` and every `length` rows from there, each with
    /// whether it ends its segment.
    pub fn windows(
        &self,
        barrier: usize,
        offset: usize,
        length: usize,
    ) -> Vec<(Range<usize>, bool)> {
        let mut windows = Vec::new();
        for Range { mut start, end } in self.segments(barrier) {
            while start < end {
                let cut = end.min(start + length - (start + length - offset) % length);
                windows.extend((cut - start > 1).then_some((start..cut, cut == end)));
                start = cut;
            }
        }
        windows
    }

    /// Cuts the rows before row `barrier`, and where the profile jumps up so far that no swap
    /// is wanted.
    pub fn segments(&self, barrier: usize) -> Vec<Range<usize>> {
        let mut segments: Vec<Range<usize>> = Vec::new();
        let mut lowest = f64::NEG_INFINITY;
        for (row, &norm) in self.profile.iter().enumerate() {
            match segments.last_mut() {
                Some(segment) if norm <= lowest + JUMP_BITS && row != barrier => {
                    (segment.end, lowest) = (row + 1, lowest.min(norm));
                }
                _ => {
                    segments.push(row..row + 1);
                    lowest = norm;
                }
            }
        }
        segments
    }

    /// Fills `triangle` with a segment, projected away from the rows before it.
    pub fn load(&self, segment: Range<usize>, triangle: &mut Triangle) {
        let unit = self.profile[segment.start] as i64;
        let factor = |row: usize| power_of_two(self.exponents[row] - unit);
        triangle.reset(segment.clone().map(|row| self.lengths[row] * factor(row)).collect());
        for (local, row) in segment.clone().enumerate() {
            let factor = factor(row);
            for (j, value) in triangle.basis.row_mut(local)[..=local].iter_mut().enumerate() {
                *value = self.upper[(segment.start + j, row)] * factor;
            }
        }
    }

    /// A transform that shortens the rows whose part along earlier segments is over `slack` times
    /// the rest, if any can be shortened. One pass gains some 40 bits.
    pub fn shortening(&self, segments: &[Range<usize>], slack: f64) -> Option<Transform> {
        let mut transform = None;
        for segment in segments.iter().skip(1) {
            for row in segment.clone() {
                let own: f64 = (segment.start..=row).map(|j| self.upper[(j, row)].powi(2)).sum();
                if self.lengths[row].powi(2) > (1.0 + slack * slack) * own {
                    self.size_reduce(row, segment.start, own.sqrt() / 1024.0, &mut transform);
                }
            }
        }
        transform
    }

    /// Adds to `transform` the size reduction of `row` by the rows before `end`, with each
    /// multiple rounded to the bits that are known of it. Coordinates below `negligible` stay.
    fn size_reduce(
        &self,
        row: usize,
        end: usize,
        negligible: f64,
        transform: &mut Option<Transform>,
    ) {
        let mut coordinates: Vec<f64> = (0..end).map(|j| self.upper[(j, row)]).collect();
        for j in (0..end).rev() {
            let gap = self.exponents[row] - self.exponents[j];
            let noise = (self.lengths[row] / self.lengths[j]).log2() as i64 - 48;
            let exponent = (gap + noise).max(0);
            let wanted = coordinates[j] / self.upper[(j, j)] * power_of_two(gap - exponent);
            // A margin over one half keeps rounding errors from undoing the last pass.
            if wanted.abs() > 0.505 && wanted.is_finite() && coordinates[j].abs() > negligible {
                let multiple = wanted.round();
                let local = multiple * power_of_two(exponent - gap);
                (0..j).for_each(|k| coordinates[k] -= local * self.upper[(k, j)]);
                let identity = || Transform::identity(self.profile.len());
                transform.get_or_insert_with(identity).set(row, j, -multiple, exponent);
            }
        }
    }
}
