//! PSLQ (Ferguson, Bailey and Arno 1999), in fixed point.
//!
//! It is HJLS with a weight γ in the exchange rule and a full size reduction after each exchange
//! (Clarkson 1997, chapter 4, section 6.3). H is the basis, seen along x, in lower trapezoidal form.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{FloorSqrt, Square};

use super::givens::projections;
use super::run::{Bases, Stepper};
use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, add_multiple, bits, nearest};
use crate::number::Magnitude;

/// log2 of γ = √(3/2), which must be above √(4/3).
const GAMMA_BITS: f64 = 0.292_481_250_360_578;
const GUARD_BITS: i64 = 64;

pub(super) struct Pslq {
    h: Matrix,
    /// Whether the first reduction is still to come.
    is_fresh: bool,
}

impl Pslq {
    pub fn new(bases: &Bases) -> Pslq {
        let (size, mut h) = (bases.open, projections(bases));
        // The norms multiply to about 1/|x| at the least, which is where the last one may end up.
        let shift = bits(h.iter().flatten())
            - bits(&bases.x[0])
            - bits(bases.basis.iter().flatten())
            - GUARD_BITS;
        h.iter_mut().flatten().for_each(|entry| *entry >>= shift);
        let mut pslq = Pslq { h, is_fresh: true };
        for k in 0..size - 1 {
            (k + 1..pslq.h[k].len()).for_each(|column| pslq.rotate(k, column));
        }
        pslq.h.iter_mut().for_each(|row| row.truncate(size - 1));
        pslq
    }

    /// Clears the entry of row k in a later column.
    fn rotate(&mut self, k: usize, column: usize) {
        let (along, across) = (&self.h[k][k], &self.h[k][column]);
        if *across == 0 {
            return;
        }
        // The rotation need only be as precise as the entries that it is applied to are long.
        let precision = bits(self.h[k..].iter().flat_map(|row| [&row[k], &row[column]])) + 8;
        let length = ((along.square() + across.square()) << (2 * precision)).floor_sqrt();
        let [cosine, sine] = [along, across].map(|side| (side << (2 * precision)) / &length);
        for row in &mut self.h[k..] {
            (row[k], row[column]) = (
                (&cosine * &row[k] + &sine * &row[column]) >> precision,
                (&cosine * &row[column] - &sine * &row[k]) >> precision,
            );
        }
        self.h[k][column] = Integer::default();
    }

    /// Hermite reduction of the rows from `first` on, against the columns up to `last`.
    fn reduce(&mut self, bases: &mut Bases, first: usize, last: usize) {
        let halves: Vec<Magnitude> =
            (0..self.h.len() - 1).map(|j| Magnitude::of(&self.h[j][j]) << -1).collect();
        for i in first..self.h.len() {
            for j in (0..=last.min(i - 1)).rev() {
                if Magnitude::of(&self.h[i][j]) > halves[j] && !halves[j].is_zero() {
                    let multiple = nearest(&self.h[i][j], &self.h[j][j]);
                    let (earlier, later) = self.h.split_at_mut(i);
                    add_multiple(&mut later[0], &-&multiple, &earlier[j][..=j]);

                    bases.subtract(i, j, &multiple);
                }
            }
        }
    }
}

impl Stepper for Pslq {
    fn step(&mut self, bases: &mut Bases, _: &Control) -> Result<(), Stopped> {
        let last = self.h.len() - 1;
        if self.is_fresh {
            self.is_fresh = false;
            self.reduce(bases, 1, last);
            return Ok(());
        }
        let weighted =
            (0..last).map(|j| (Magnitude::of(&self.h[j][j]).log2() + GAMMA_BITS * j as f64, j));
        let j = weighted.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |largest| largest.1);
        self.h.swap(j, j + 1);

        bases.swap(j, j + 1);
        if j + 1 < last {
            self.rotate(j, j + 1);
        } else if bases.is_relation(last) {
            // A relation in an earlier column may be far from the shortest, so only this one counts.
            return Ok(());
        }
        self.reduce(bases, j + 1, j + 1);
        Ok(())
    }
}
