//! The papers' algorithms as methods of `relation`.
//!
//! Each runs on the numbers rounded to integers. What it proposes is judged as the engine's
//! candidates are, and its basis proves the bound.

use std::f64::consts::LOG10_2;

use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::linear::Linear;
use super::problem::{Candidate, Problem};
use super::search::Goal;
use super::significance::{log_abs, log_norm};
use super::tally::{Phase, Tally};
use super::verdict::brief;
use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, add_multiple, bits};
use crate::multidim::{Algorithm, Run};
use crate::number::Magnitude;

/// Formulas are first taken to so many bits for each number, and then to twice as many.
const FIRST_BITS: i64 = 24;

pub(super) struct Classic<'a> {
    pub problem: &'a mut Linear,
    pub algorithm: Algorithm,
    pub all: bool,
    pub goal: &'a Goal,
    pub control: &'a Control,
    pub tally: Tally,
    /// The last candidate: a relation of a point near the numbers.
    pub last: Vec<Integer>,
}

impl Classic<'_> {
    pub fn search(&mut self) {
        let size = self.problem.size() as i64;
        let outlines = self.problem.outlines();
        let available = outlines.iter().filter_map(|it| Some(it.end? - it.origin + 4)).min();
        let (Goal::Given(goal) | Goal::Default(goal)) = self.goal;
        // Brun's algorithm may never reach the goal, however many digits it is given.
        let most =
            available.unwrap_or(4 * size * (goal.significant_bits() as i64 + size + 16)).max(1);
        let mut precision = (FIRST_BITS * size + 64).min(most);
        while self.attempt(precision).is_ok() && self.tally.phase == Phase::Feeding {
            let is_last = precision == most;
            self.tally.phase = if is_last { Phase::OutOfDigits } else { Phase::Feeding };
            precision = if 3 * precision > most { most } else { 2 * precision };
            if is_last {
                break;
            }
        }
    }

    /// The equations in integers of about so many bits, and how far an entry may be from the truth.
    fn rounded(&mut self, precision: i64) -> (Matrix, Magnitude) {
        if let Some(exact) = self.problem.in_integers() {
            return (exact, Magnitude::ZERO);
        }
        // Inexact equations are never quite dependent, which HJLS needs to see. So they are added
        // up with random weights, which keeps every relation and is most unlikely to add one.
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let (mut sum, mut error) = (vec![Integer::default(); self.problem.size()], Magnitude::ZERO);
        let outlines = self.problem.outlines();
        let words = if outlines.len() > 1 { precision / 64 + 1 } else { 0 };
        for (equation, outline) in outlines.iter().enumerate() {
            let scale = outline.origin + precision;
            let weight = (0..words).fold(Integer::from(1), |high, _| {
                (high << 64u32) + Integer::from(random.random::<u64>())
            });
            let balls = self.problem.enclose(equation, scale + 8);
            add_multiple(
                &mut sum,
                &weight,
                &balls.iter().map(|ball| ball.to_fixed(scale)).collect::<Vec<_>>(),
            );
            let radius =
                balls.iter().map(|ball| ball.radius << scale).fold(Magnitude::ZERO, Magnitude::max);
            error = error + Magnitude::of(&weight) * (radius + Magnitude::power_of_two(-1));
        }
        (vec![sum], error)
    }

    /// Runs until it has an answer, or this precision has no more to show.
    fn attempt(&mut self, precision: i64) -> Result<(), Stopped> {
        let (x, error) = self.rounded(precision);
        let is_measured = self.problem.outlines().iter().any(|outline| outline.end.is_some());
        let goal = match self.goal {
            Goal::Default(_) if is_measured => None,
            Goal::Given(goal) | Goal::Default(goal) => Some(goal),
        };
        let mut run = Run::within(self.algorithm, x, error);
        let earlier = std::mem::take(&mut self.tally.findings);
        let mut reporter = self.control.reporter();
        while self.tally.phase == Phase::Feeding && run.step(self.control) {
            let is_closed = run.relations().len() > self.tally.findings.len();
            let Some(candidate) = if is_closed {
                run.relations().first().map(Vec::as_slice)
            } else {
                run.candidate()
            }
            .map(<[_]>::to_vec) else {
                continue;
            };
            if candidate == self.last && !is_closed {
                continue;
            }
            let is_found = self.judge(&candidate, precision)?;
            if is_found && !is_closed {
                run.accept_candidate();
            }
            if is_found && (!self.all || self.tally.findings.len() == candidate.len()) {
                self.tally.phase = Phase::Found;
            } else if is_closed && !is_found {
                break;
            }
            if goal.is_some_and(|goal| bits(&candidate) + 4 >= goal.significant_bits() as i64)
                && !is_found
            {
                self.certify(&run, goal, self.control);
            }
            reporter.report(|| {
                self.certify(&run, goal, self.control);
                format!("no relation of norm below {}", brief(&self.tally.bound))
            });
            self.last = candidate;
        }
        if self.tally.findings.len() < earlier.len() {
            self.tally.findings = earlier;
        } else {
            self.certify(&run, goal, &Control::new());
        }
        self.control.check()?;
        if error.is_zero() && self.tally.phase == Phase::Feeding {
            // An exact run ends only when every relation is found.
            self.tally.phase =
                if self.tally.findings.is_empty() { Phase::Proved } else { Phase::Found };
            self.tally.bound = goal.cloned().unwrap_or_default().max(self.tally.bound.clone());
        }
        Ok(())
    }

    /// Returns whether the candidate is a relation.
    fn judge(&mut self, coefficients: &[Integer], bits_used: i64) -> Result<bool, Stopped> {
        let norm = log_norm(&coefficients.iter().map(log_abs).collect::<Vec<_>>());
        let outlines = self.problem.outlines();
        let visible: Vec<f64> = outlines
            .iter()
            .map(|it| norm - (it.origin + bits_used + 16) as f64 * LOG10_2)
            .collect();
        let finding = self
            .problem
            .judge(Candidate { coefficients, bits_used, visible: &visible }, self.control)?;
        Ok(finding.is_some_and(|finding| self.tally.enter(finding)))
    }

    fn certify(&mut self, run: &Run, goal: Option<&Natural>, control: &Control) {
        let known = if self.all { self.tally.findings.len() } else { 0 };
        let Ok(bound) = run.bound(known, control) else { return };
        self.tally.bound = bound.max(std::mem::take(&mut self.tally.bound));
        if self.tally.phase == Phase::Feeding && goal.is_some_and(|goal| self.tally.bound >= *goal)
        {
            self.tally.phase = Phase::Proved;
        }
    }
}
