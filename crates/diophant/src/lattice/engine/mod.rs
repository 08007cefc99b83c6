//! The reduction engine: it keeps a basis reduced while the scales of its columns change.
//!
//! A hard lattice is reached from an easy one by feeding in the bits of its large columns a few
//! at a time, so that every basis on the way is well enough conditioned for `f64`.

mod factorisation;
mod leap;
mod round;
#[cfg(test)]
pub(crate) mod tests;

use malachite::{Integer, Rational};

use self::factorisation::Factorisation;
use self::round::{Mishap, Round, helper_for};
use super::certify::GramSchmidt;
use super::exact::IntegralBasis;
use super::{FEEDING, QUICK, THOROUGH};
use crate::control::{Control, Stopped};
use crate::kernel::{Ending, FloatMatrix, Level, LimbMatrix, Transform, Triangle, power_of_two};

/// The bits of the first step, which is taken before anything is known of the lattice.
const FIRST_STEP: i64 = 24;
const LONGEST_STEP: i64 = 40;
/// How many of the 53 bits of `f64` a round should use up.
const BITS_TO_LOSE: f64 = 46.0;
/// The most rounds that are made in the hope of a clean one.
const POLISHING_ROUNDS: usize = 6;
/// The bits fed at once by the fallback, whose cost hardly depends on them.
const EXACT_STEP: i64 = 64;

/// The lattice that independent integer rows generate once column j is scaled by 2^`scales[j]`.
/// Columns without a scale only ride along.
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

    /// For each row, about log2 of its largest scaled entry before a column, and from it on.
    pub fn largest_around(&self, column: usize) -> [Vec<f64>; 2] {
        [0..column, column..self.scales.len()]
            .map(|columns| self.basis.largest(self.level, columns, &self.scales))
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

    /// Moves the scales toward `target`, by as much as one round or leap can take, and reduces. Returns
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
        if self.leap(target, delta, control)? {
            return Ok(false);
        }
        let distance = self.distance_to(target);
        let mut step = self.step.min(distance);
        loop {
            if let Some(report) = self.attempt(self.scales_toward(target, step), delta, control)? {
                self.adapt_step(step, report);
                return Ok(step == distance);
            } else if step <= 1 {
                break;
            }
            step /= 2;
            self.step = step;
        }
        let scales = self.scales_toward(target, EXACT_STEP);
        let mut exact = IntegralBasis::new(self.rows(), &scales, control)?;
        exact.reduce(&Rational::try_from(delta).unwrap_or_default(), self.frozen, control)?;
        self.basis = LimbMatrix::new(self.level, &exact.into_rows());
        (self.scales, self.step) = (scales, FIRST_STEP);
        Ok(distance <= EXACT_STEP)
    }

    /// One round in floats at the given scales, which are kept only if it goes well.
    fn attempt(
        &mut self,
        scales: Vec<i64>,
        delta: f64,
        control: &Control,
    ) -> Result<Option<round::Report>, Stopped> {
        if control.exact_only {
            return Ok(None);
        }
        // With many rows, the steep profile of a weak δ would leave too few bits to work with.
        let delta = match self.basis.rows() {
            0..=140 => delta,
            141..=280 => delta.max(QUICK),
            _ => delta.max(THOROUGH),
        };
        let round = Round { scales: &scales, frozen: self.frozen, delta, control };
        match round.reduce(&mut self.basis, &mut self.triangle) {
            Ok(report) => {
                self.scales = scales;
                Ok(Some(report))
            }
            Err(Mishap::Stopped) => Err(Stopped),
            Err(Mishap::Inaccurate) => Ok(None),
        }
    }

    /// Tries to reduce rows of which nothing is known at the given scales, in floats. If that works,
    /// so that the engine can go on from there, returns whether another round would add nothing.
    pub fn start_at(
        &mut self,
        scales: Vec<i64>,
        delta: f64,
        control: &Control,
    ) -> Result<Option<bool>, Stopped> {
        let floats = Factorisation::new(self.level, &self.basis, &scales);
        if !floats.is_accurate()
            || floats.drop() > FIRST_STEP as f64 + self.basis.rows() as f64 / 16.0
        {
            return Ok(None);
        }
        Ok(self.attempt(scales, delta, control)?.map(round::Report::is_clean))
    }

    /// Lets `improve` work on the triangles of disjoint windows of the rows, and applies what it
    /// did. There is a cut before row `offset` and every `length` rows from there. It is told
    /// whether a window is the last before a jump or the end, and its `work` is about known.
    /// Returns the swaps.
    pub fn improve_windows(
        &mut self,
        (offset, length): (usize, usize),
        work: usize,
        control: &Control,
        improve: impl Fn(&mut Triangle, bool) -> Ending + Sync + Send,
    ) -> usize {
        let floats = Factorisation::new(self.level, &self.basis, &self.scales);
        let windows = floats.windows(self.frozen, offset, length);
        let work = work.saturating_mul(windows.len());
        let triangles = control.map(windows, work, |(window, is_last)| {
            let mut triangle = Triangle::default();
            floats.load(window.clone(), &mut triangle);
            (improve(&mut triangle, is_last) != Ending::Ruined).then_some((window.start, triangle))
        });
        let (mut transform, mut swaps) = (Transform::identity(self.basis.rows()), 0);
        for (start, triangle) in triangles.into_iter().flatten() {
            triangle.record(&mut transform, start);
            swaps += triangle.swaps();
        }
        if swaps > 0 {
            self.basis.apply(self.level, helper_for(self.basis.rows(), control), &transform);
        }
        swaps
    }

    /// Size-reduces the rows as far as `f64` can tell how, and returns their Gram-Schmidt data.
    ///
    /// A size-reduced basis is far worse conditioned than the Seysen-reduced one that the rounds
    /// leave, so the data is taken of that and then transformed.
    pub(super) fn size_reduce(&mut self, control: &Control) -> Option<GramSchmidt> {
        let data = self.gram_schmidt(control)?;
        self.triangle.reset(vec![1.0; self.basis.rows()]);
        self.triangle.basis.clone_from(&data.coordinates);
        if self.triangle.size_reduce(self.level) == Ending::Ruined {
            return None;
        }
        let mut transform = Transform::identity(self.basis.rows());
        if self.triangle.record(&mut transform, 0) {
            self.basis.apply(self.level, helper_for(self.basis.rows(), control), &transform);
        }
        Some(data.transformed(self.level, self.triangle.transform()))
    }

    /// Whether the Gram-Schmidt norms fall no faster than they can in a reduced basis.
    pub fn seems_reduced(&self) -> bool {
        self.profile().windows(2).all(|pair| pair[0] - pair[1] < 1.0)
    }

    /// Gram-Schmidt data with a proved error, unless `f64` is too short for this basis.
    pub(super) fn gram_schmidt(&self, control: &Control) -> Option<GramSchmidt> {
        (!control.exact_only)
            .then(|| GramSchmidt::in_floats(self.level, &self.basis, &self.scales))?
    }

    /// Advances until the scales are at `target`, and reduces to `delta` there.
    pub fn reach(&mut self, target: &[i64], delta: f64, control: &Control) -> Result<(), Stopped> {
        let (distance, mut reporter) = (self.distance_to(target), control.reporter());
        while distance > 0 && !self.advance(target, FEEDING, control)? {
            let done = distance - self.distance_to(target);
            reporter.report(|| format!("reducing: {done} of {distance} bits fed in"));
        }
        for _ in 0..POLISHING_ROUNDS {
            match self.attempt(target.to_vec(), delta, control)? {
                Some(report) if report.is_clean() => break,
                Some(_) => {}
                None => return self.advance(target, delta, control).map(drop),
            }
        }
        Ok(())
    }

    /// The scaled rows in floats, all divided by 2 to the power that is returned with them.
    pub fn floats(&self) -> (Vec<Vec<f64>>, i64) {
        let mut columns = FloatMatrix::default();
        let exponents = self.basis.to_floats(self.level, &self.scales, &mut columns);
        let least = exponents.iter().copied().min().unwrap_or(0);
        let row = |(row, exponent): (usize, &i64)| {
            let factor = power_of_two((exponent - least).min(400));
            (0..self.scales.len()).map(|column| columns[(column, row)] * factor).collect()
        };
        (exponents.iter().enumerate().map(row).collect(), least)
    }

    /// Estimates of log2 of the Gram-Schmidt norms.
    pub fn profile(&self) -> Vec<f64> {
        Factorisation::new(self.level, &self.basis, &self.scales).profile
    }

    /// Proved lower bounds on the squares of the Gram-Schmidt norms.
    pub fn norm_floors(&self, control: &Control) -> Result<Vec<Rational>, Stopped> {
        match self.gram_schmidt(control) {
            Some(floats) => Ok(floats.norm_floors()),
            None => Ok(IntegralBasis::new(self.rows(), &self.scales, control)?.squared_norms()),
        }
    }

    fn distance_to(&self, target: &[i64]) -> i64 {
        self.scales.iter().zip(target).map(|(from, to)| (to - from).abs()).max().unwrap_or(0)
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
