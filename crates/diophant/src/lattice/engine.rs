//! The reduction engine: it keeps a basis reduced while the scales of its columns change.
//!
//! A hard lattice is reached from an easy one by feeding in the bits of its large columns a few
//! at a time, so that every basis on the way is well enough conditioned for `f64`.

use malachite::{Integer, Rational};

use super::exact::IntegralBasis;
use super::factorisation::Factorisation;
use super::round::{Mishap, Round};
use super::{certify, round};
use crate::control::{Control, Stopped};
use crate::kernel::{Level, LimbMatrix, Triangle};

/// The bits of the first step, which is taken before anything is known of the lattice.
const FIRST_STEP: i64 = 24;
const LONGEST_STEP: i64 = 40;
/// How many of the 53 bits of `f64` a round should use up.
const BITS_TO_LOSE: f64 = 46.0;
/// The bits fed at once by the fallback, whose cost hardly depends on them.
const EXACT_STEP: i64 = 64;

/// The lattice that independent integer rows generate once column j is scaled by 2^`scales[j]`.
#[derive(Debug)]
pub(crate) struct Engine {
    basis: LimbMatrix,
    scales: Vec<i64>,
    /// So many leading rows keep their span: no other row is swapped in among them.
    frozen: usize,
    /// The most by which a scale changes in the next round.
    step: i64,
    level: Level,
    triangle: Triangle,
}

impl Engine {
    /// The rows should be about reduced at these scales, or the slow fallback is needed.
    pub fn new(rows: &[Vec<Integer>], scales: Vec<i64>, control: &Control) -> Self {
        Engine {
            basis: LimbMatrix::new(control.level, rows),
            scales,
            frozen: 0,
            step: FIRST_STEP,
            level: control.level,
            triangle: Triangle::default(),
        }
    }

    pub fn basis(&self) -> &LimbMatrix {
        &self.basis
    }

    pub fn rows(&self) -> Vec<Vec<Integer>> {
        (0..self.basis.rows()).map(|row| self.basis.row(row)).collect()
    }

    pub fn scales(&self) -> &[i64] {
        &self.scales
    }

    pub fn frozen(&self) -> usize {
        self.frozen
    }

    /// How far the next round would like to move a scale.
    pub fn step(&self) -> i64 {
        self.step
    }

    /// Moves a row up behind the frozen ones, and freezes it.
    pub fn freeze(&mut self, row: usize) {
        if row != self.frozen {
            let mut rows = self.rows();
            rows[self.frozen..=row].rotate_right(1);
            self.basis = LimbMatrix::new(self.level, &rows);
        }
        self.frozen += 1;
    }

    /// Gives a column `shift` more bits, which are the sum of `weights` times the first columns.
    /// Its scale falls by as much, so the lattice hardly changes.
    pub fn extend_column(&mut self, column: usize, shift: i64, weights: &[Integer]) {
        self.basis.extend_column(self.level, column, shift, weights);
        self.scales[column] -= shift;
    }

    /// Moves the scales toward `target`, by as much as one round can take, and reduces. Returns
    /// whether they are there.
    ///
    /// A round that goes wrong is dropped and tried again with half the step. When there is no
    /// step left to halve, exact arithmetic takes over for one round.
    pub fn advance(
        &mut self,
        target: &[i64],
        delta: f64,
        control: &Control,
    ) -> Result<bool, Stopped> {
        let gaps = self.scales.iter().zip(target).map(|(from, to)| (to - from).abs());
        let distance = gaps.max().unwrap_or(0);
        let mut step = self.step.min(distance);
        while !control.exact_only && step >= 0 {
            let scales = self.scales_toward(target, step);
            let round = Round { scales: &scales, frozen: self.frozen, delta, control };
            match round.reduce(&mut self.basis, &mut self.triangle) {
                Ok(report) => {
                    self.scales = scales;
                    self.adapt_step(step, report);
                    return Ok(step == distance);
                }
                Err(Mishap::Stopped) => return Err(Stopped),
                Err(Mishap::Inaccurate) if step <= 1 => step = -1,
                Err(Mishap::Inaccurate) => {
                    step /= 2;
                    self.step = step;
                }
            }
        }
        let scales = self.scales_toward(target, EXACT_STEP);
        let mut exact = IntegralBasis::new(self.rows(), &scales, control)?;
        exact.reduce(&Rational::try_from(delta).unwrap_or_default(), self.frozen, control)?;
        self.basis = LimbMatrix::new(self.level, &exact.into_rows());
        (self.scales, self.step) = (scales, FIRST_STEP);
        Ok(distance <= EXACT_STEP)
    }

    /// Advances until the scales are at `target`, and reduces to `delta` there.
    pub fn reach(&mut self, target: &[i64], delta: f64, control: &Control) -> Result<(), Stopped> {
        while !self.advance(target, super::QUICK, control)? {}
        self.advance(target, delta, control).map(drop)
    }

    /// Estimates of log2 of the Gram-Schmidt norms.
    pub fn profile(&self) -> Vec<f64> {
        Factorisation::new(self.level, &self.basis, &self.scales).profile
    }

    /// Proved lower bounds on the squares of the Gram-Schmidt norms.
    pub fn norm_floors(&self, control: &Control) -> Result<Vec<Rational>, Stopped> {
        let fast = (!control.exact_only)
            .then(|| certify::norm_floors(self.level, &self.basis, &self.scales));
        match fast.flatten() {
            Some(floors) => Ok(floors),
            None => Ok(IntegralBasis::new(self.rows(), &self.scales, control)?.squared_norms()),
        }
    }

    fn scales_toward(&self, target: &[i64], step: i64) -> Vec<i64> {
        self.scales
            .iter()
            .zip(target)
            .map(|(from, to)| from + (to - from).clamp(-step, step))
            .collect()
    }

    /// Picks the step at which the next round should use up nearly all the bits of `f64`.
    fn adapt_step(&mut self, taken: i64, report: round::Report) {
        if report.swaps == 0 {
            // The bits being fed matter to no short vector yet, and there may be millions.
            self.step = self.step.max(2 * taken);
        } else {
            let spare = BITS_TO_LOSE - report.bits_lost;
            let wanted = taken + (spare / 2.0).floor() as i64;
            let cut_short = taken < self.step && spare > 0.0;
            self.step =
                if cut_short { wanted.max(self.step) } else { wanted }.clamp(2, LONGEST_STEP);
        }
    }
}
