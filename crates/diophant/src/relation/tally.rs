//! Where a search stands, and which of the relations that it met it keeps.

use malachite::Natural;

use super::problem::Finding;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Phase {
    /// Feeding in the digits that all the numbers have.
    Feeding,
    /// Feeding in those that only some have.
    Overtime,
    /// Leaving out unknowns.
    Narrowing,
    Found,
    /// The goal is proved.
    Proved,
    OutOfDigits,
}

pub(super) struct Tally {
    pub phase: Phase,
    pub findings: Vec<Finding>,
    pub guess: Option<Finding>,
    /// A certain relation that waits in case the search finds it with the term that it may lack.
    partial: Option<Finding>,
    /// No relation has a smaller norm, apart from combinations of the findings if all are sought.
    pub bound: Natural,
}

impl Tally {
    pub fn new() -> Tally {
        Tally {
            phase: Phase::Feeding,
            findings: Vec::new(),
            guess: None,
            partial: None,
            bound: Natural::from(1u32),
        }
    }

    /// Keeps a finding if it is certain, or the best guess so far. Returns whether it is final.
    pub fn enter(&mut self, finding: Finding) -> bool {
        let spare = |finding: &Finding| finding.evidence.spare_digits;
        if !finding.evidence.is_certain() {
            if finding.evidence.is_worth_a_guess()
                && self.guess.as_ref().is_none_or(|guess| spare(guess) < spare(&finding))
            {
                self.guess = Some(finding);
            }
            return false;
        }
        // Large enough coefficients on the small numbers make up any miss by chance.
        let completed = self.partial.as_ref().filter(|partial| is_within(partial, &[&finding]));
        if completed.is_some_and(|partial| !finding.evidence.outweighs(partial.evidence)) {
            return false;
        }
        if !finding.may_lack_a_term {
            self.findings.push(finding);
            return true;
        }
        if self.partial.as_ref().is_none_or(|partial| spare(partial) < spare(&finding)) {
            self.partial = Some(finding);
        }
        false
    }

    /// Ends the wait of a partial relation. `all` is whether every relation was sought.
    pub fn close(&mut self, all: bool) {
        let findings: Vec<&Finding> = self.findings.iter().collect();
        let is_new =
            |partial: &Finding| (all || findings.is_empty()) && !is_within(partial, &findings);
        if let Some(partial) = self.partial.take().filter(is_new) {
            self.findings.push(partial);
            self.phase = if all { self.phase } else { Phase::Found };
        }
    }
}

/// Whether every number in a relation is in one of the others.
fn is_within(finding: &Finding, others: &[&Finding]) -> bool {
    let mut used = finding.coefficients.iter().enumerate().filter(|term| *term.1 != 0);
    used.all(|(place, _)| others.iter().any(|other| other.coefficients[place] != 0))
}
