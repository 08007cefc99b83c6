//! The search for relations, one round at a time, so that several can take turns.

use std::collections::BTreeSet;
use std::f64::consts::{LOG2_10, LOG10_2};

use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::feed::{RelationLattice, Scaling};
use super::problem::{Candidate, Finding, Outline, Problem};
use super::significance::{log_abs, log_norm};
use super::tally::{Phase, Tally};
use crate::control::{Control, Stopped};
use crate::lattice::{FEEDING, THOROUGH};

/// A row whose residuals are so many bits below its coefficients is worth a check: before the
/// last digits, where a relation is sure to stand out by this much, and among them.
const CLEAR_BITS: f64 = 28.0;
const FAINT_BITS: f64 = 10.0;
/// The steps near the end of the digits, where a relation may show only briefly before wrong
/// digits hide it again.
const SHORT_STEP: i64 = 8;

/// What a search is for.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// Whether to go on after the first relation.
    pub all: bool,
    /// The bound at which to stop.
    pub goal: Goal,
    /// When the digits have run out, the last unknowns are left out one by one down to so many:
    /// fewer unknowns need fewer digits.
    pub fewest_unknowns: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Goal {
    /// The user's.
    Given(Natural),
    /// For exact numbers, whose digits never run out.
    Default(Natural),
}

pub(super) struct Search<P> {
    problem: P,
    plan: Plan,
    outlines: Vec<Outline>,
    lattice: RelationLattice,
    /// The bits of each equation that are in the lattice, unless it has fewer.
    fed: i64,
    judged: BTreeSet<Vec<Integer>>,
    pub tally: Tally,
}

impl<P: Problem> Search<P> {
    pub fn new(mut problem: P, plan: Plan, control: &Control) -> Self {
        let mut outlines = problem.outlines();
        for outline in &mut outlines {
            outline.origin = outline.origin.min(outline.end.unwrap_or(i64::MAX));
        }
        let origins = outlines.iter().map(|outline| outline.origin).collect();
        Search {
            lattice: RelationLattice::new(&mut problem, origins, control),
            problem,
            plan,
            outlines,
            fed: 0,
            judged: BTreeSet::new(),
            tally: Tally::new(),
        }
    }

    pub fn is_over(&self) -> bool {
        matches!(self.tally.phase, Phase::Found | Phase::Proved | Phase::OutOfDigits)
    }

    /// About what the next step costs, in multiplications.
    pub fn step_cost(&self) -> u64 {
        round_cost(self.lattice.size(), self.lattice.engine.basis().limbs())
    }

    pub fn step(&mut self, control: &Control) -> Result<(), Stopped> {
        match self.tally.phase {
            Phase::Feeding => self.feed(control),
            Phase::Overtime => self.feed_overtime(control),
            Phase::Narrowing => self.narrow(control),
            _ => Ok(()),
        }
    }

    /// Raises the bound to what the basis now proves.
    pub fn certify(&mut self, control: &Control) {
        // Leaving out unknowns leaves out relations too.
        if self.lattice.size() == self.problem.size()
            && let Ok(bound) = self.lattice.bound(control)
        {
            self.tally.bound = bound.max(std::mem::take(&mut self.tally.bound));
        }
    }

    pub fn outlines(&self) -> &[Outline] {
        &self.outlines
    }

    fn feed(&mut self, control: &Control) -> Result<(), Stopped> {
        let end = self.bits_until(|outline| outline.end);
        // The wrong digits that are forgiven, and the steps that a relation needs to show.
        let endgame = end.saturating_sub((17.0 * LOG2_10) as i64 + end / 50 + 4 * SHORT_STEP);
        let is_endgame = self.fed >= endgame;
        let limit = if is_endgame { end.min(self.fed + SHORT_STEP) } else { endgame };
        self.fed = limit.min(self.fed + self.lattice.engine.step());
        let scaling = self.scaling(|outline| outline.end);
        self.reduce_and_look(&scaling, is_endgame, self.fed == end, control)?;
        if self.is_over() {
            return Ok(());
        }
        let goal = match &self.plan.goal {
            Goal::Default(_) if end < i64::MAX => None,
            Goal::Given(goal) | Goal::Default(goal) => Some(goal.clone()),
        };
        if self.fed == end || goal.as_ref().is_some_and(|goal| self.seems_to_prove(goal)) {
            self.certify(control);
            if goal.is_some_and(|goal| self.tally.bound >= goal) {
                self.tally.phase = Phase::Proved;
            } else if self.fed == end {
                self.tally.phase = Phase::Overtime;
                self.fed = self
                    .outlines
                    .iter()
                    .map(|o| o.end.unwrap_or(i64::MAX).saturating_sub(o.origin))
                    .fold(self.fed, i64::min);
            }
        }
        Ok(())
    }

    fn feed_overtime(&mut self, control: &Control) -> Result<(), Stopped> {
        let last = self.bits_until(|outline| outline.last);
        if self.fed >= last {
            self.tally.phase = Phase::Narrowing;
            return Ok(());
        }
        let is_endgame = last - self.fed < 100 && self.outlines.iter().all(|o| o.last.is_some());
        let step = if is_endgame { SHORT_STEP } else { self.lattice.engine.step() };
        self.fed = last.min(self.fed + step);
        let reached = self.lattice.scaling().scales;
        let mut scaling = self.scaling(|outline| outline.last);
        scaling
            .scales
            .iter_mut()
            .zip(reached)
            .for_each(|(scale, reached)| *scale = reached.max(*scale));
        self.reduce_and_look(&scaling, is_endgame, self.fed == last, control)
    }

    /// Makes the last unknown weigh more, until only the last row has it.
    fn narrow(&mut self, control: &Control) -> Result<(), Stopped> {
        if self.lattice.size() <= self.plan.fewest_unknowns {
            self.tally.phase = Phase::OutOfDigits;
            return Ok(());
        }
        self.fed = self.bits_until(|outline| outline.end);
        let mut scaling = self.scaling(|outline| outline.end);
        let last = self.lattice.size() - 1;
        scaling.weights[last] = self.lattice.scaling().weights[last] + self.lattice.engine.step();
        self.lattice.move_to(&mut self.problem, &scaling, THOROUGH, control)?;
        self.lattice.drop_last_unknown(control);
        self.look(2, FAINT_BITS, control)
    }

    /// The bits to feed until every equation is at the given scale. An exact equation has none: it
    /// goes on for as long as the default goal could need, or for ever if all are exact.
    fn bits_until(&self, scale: impl Fn(&Outline) -> Option<i64>) -> i64 {
        if self.outlines.iter().all(|outline| outline.end.is_none()) {
            return i64::MAX;
        }
        let (Goal::Given(goal) | Goal::Default(goal)) = &self.plan.goal;
        let size = self.problem.size() as i64;
        let for_goal = size * (goal.significant_bits() as i64 + size / 16 + 4);
        let bits = |outline: &Outline| match scale(outline) {
            Some(scale) => scale - outline.origin,
            None => {
                for_goal
                    + outline
                        .weighted_from
                        .iter()
                        .flatten()
                        .max()
                        .map_or(0, |end| end - outline.origin)
            }
        };
        self.outlines.iter().map(bits).max().unwrap_or(0)
    }

    /// Where the lattice should be with the bits fed so far, no equation going beyond `limit`.
    fn scaling(&self, limit: impl Fn(&Outline) -> Option<i64>) -> Scaling {
        let mut scaling = Scaling { weights: vec![0; self.lattice.size()], scales: Vec::new() };
        for outline in &self.outlines {
            let scale = (outline.origin + self.fed).min(limit(outline).unwrap_or(i64::MAX));
            for (weight, from) in scaling.weights.iter_mut().zip(&outline.weighted_from) {
                *weight = from.map_or(0, |from| scale - from).max(*weight);
            }
            scaling.scales.push(scale);
        }
        scaling
    }

    fn reduce_and_look(
        &mut self,
        scaling: &Scaling,
        is_endgame: bool,
        is_last: bool,
        control: &Control,
    ) -> Result<(), Stopped> {
        let delta = if is_endgame || is_last { THOROUGH } else { FEEDING };
        self.lattice.move_to(&mut self.problem, scaling, delta, control)?;
        match (is_last, is_endgame) {
            (true, _) => self.look(usize::MAX, FAINT_BITS, control),
            (_, true) => self.look(2, FAINT_BITS, control),
            _ if self.tally.phase == Phase::Overtime => self.look(0, FAINT_BITS, control),
            _ => self.look(0, CLEAR_BITS, control),
        }
    }

    /// Judges the `first` few rows, and those whose residuals have this `clearance`.
    fn look(&mut self, first: usize, clearance: f64, control: &Control) -> Result<(), Stopped> {
        let rows = self.lattice.clearances().into_iter().enumerate();
        for (row, own) in rows.skip(self.lattice.engine.frozen()) {
            if row - self.lattice.engine.frozen() >= first && own < clearance {
                continue;
            }
            let Some(finding) = self.judge(row, control)? else { continue };
            if self.tally.enter(finding) && self.plan.all {
                self.lattice.engine.freeze(row);
            }
            if !self.tally.findings.is_empty()
                && (!self.plan.all || self.tally.findings.len() == self.problem.size())
            {
                self.tally.phase = Phase::Found;
                break;
            }
        }
        Ok(())
    }

    fn judge(&mut self, row: usize, control: &Control) -> Result<Option<Finding>, Stopped> {
        control.check()?;
        let coefficients = self.lattice.coefficients(row);
        if self.judged.contains(&coefficients) {
            return Ok(None);
        }
        let size = coefficients.len() as f64;
        let norm = log_norm(&coefficients.iter().map(log_abs).collect::<Vec<_>>());
        // A residual is typically the size of one coefficient, and every row had its chance in
        // this round and in a few before.
        let threshold = norm - size.log10() / 2.0 - (4.0 * size).log10();
        let scales = self.lattice.scaling().scales;
        let visible: Vec<f64> =
            scales.iter().map(|&scale| threshold - scale as f64 * LOG10_2).collect();
        let candidate =
            Candidate { coefficients: &coefficients, bits_used: self.fed, visible: &visible };
        let finding = self.problem.judge(candidate, control)?;
        self.judged.insert(coefficients);
        Ok(finding)
    }

    /// Whether the floats say that the bound has reached `goal`.
    fn seems_to_prove(&self, goal: &Natural) -> bool {
        let goal_bits = goal.approx_ln() / std::f64::consts::LN_2;
        let frozen = self.lattice.engine.frozen();
        let volume =
            (self.fed + 8 + self.lattice.size() as i64) as f64 * self.outlines.len() as f64;
        volume >= goal_bits * (self.lattice.size() - frozen) as f64
            && self.lattice.engine.profile()[frozen..].iter().all(|norm| *norm >= goal_bits)
    }
}

/// About what a round costs, in multiplications, with so many rows and so many limbs in each.
pub(super) fn round_cost(rows: usize, limbs: usize) -> u64 {
    (rows as u64 + 24).pow(2) * (limbs + 16 * rows + 64) as u64
}
