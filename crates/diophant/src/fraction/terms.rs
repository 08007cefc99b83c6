//! The terms of a simple continued fraction, one at a time and only as far as they are certain.

use std::collections::VecDeque;

use malachite::{Integer, Rational};
use serde::Serialize;

use super::cf::CfKind;
use super::euclid::Expansion;
use super::real::Real;
use super::surd::Surd;
use crate::control::Control;
use crate::error::Result;
use crate::number::Number;

/// Why a sequence ends where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stop {
    /// There is no more.
    End,
    /// The input determines no more.
    Precision,
    /// No more was asked for.
    Limit,
    /// It would have taken too long to go on.
    Effort,
    /// The time ran out, or it was cancelled.
    Interrupted,
}

/// The terms of a simple continued fraction, computed as they are needed.
///
/// ```
/// use diophant::{Stop, Terms};
/// let first: Vec<_> = Terms::new(&"pi".parse()?)?.take(5).collect();
/// assert_eq!(first, [3, 7, 15, 1, 292]);
///
/// let mut measured = Terms::new(&"3.14159".parse()?)?;
/// assert_eq!(measured.by_ref().count(), 2);
/// assert_eq!(measured.stopped(), Some(Stop::Precision));
/// # Ok::<(), diophant::Error>(())
/// ```
#[derive(Debug)]
pub struct Terms {
    real: Real,
    surd: Option<Surd>,
    control: Control,
    /// Of the number to `precision` bits, once it is started.
    pub(super) expansion: Option<Expansion>,
    precision: i64,
    /// The last precision at which a new term came.
    fruitful: i64,
    /// The terms taken from this expansion, and from any.
    taken: usize,
    known: usize,
    /// About how many bits of terms to compute at once.
    batch_bits: i64,
    ready: VecDeque<Integer>,
    stop: Option<Stop>,
    /// The fraction that a formula could not be told from.
    pub(super) lookalike: Option<Rational>,
}

impl Terms {
    /// The terms of a real number.
    pub fn new(number: &Number) -> Result<Terms> {
        Terms::expecting(number, 16, &Control::new())
    }

    /// The same, made ready for about `count` terms.
    pub(super) fn expecting(number: &Number, count: usize, control: &Control) -> Result<Terms> {
        // A term is worth 1.71 bits on average (Lévy 1936), and takes twice that to determine.
        let batch_bits = (count.min(1 << 40) as f64 * 1.75) as i64 + 32;
        Ok(Terms {
            real: Real::new(number)?,
            surd: Surd::new(number, CfKind::Simple),
            control: control.clone(),
            expansion: None,
            precision: 2 * batch_bits,
            fruitful: 0,
            taken: 0,
            known: 0,
            batch_bits,
            ready: VecDeque::new(),
            stop: None,
            lookalike: None,
        })
    }

    /// Why there are no more terms, once the last has been asked for in vain.
    pub fn stopped(&self) -> Option<Stop> {
        self.stop.filter(|_| self.ready.is_empty())
    }

    fn compute(&mut self) {
        if self.control.should_stop() {
            self.stop = Some(Stop::Interrupted);
            return;
        }
        let expansion = self.expansion.get_or_insert_with(|| self.real.expansion(self.precision));
        let mut terms = Vec::new();

        if expansion.extend(self.batch_bits, &mut terms, &self.control) {
            let repeated = (self.known - self.taken).min(terms.len());
            self.taken += terms.len();
            if self.taken > self.known {
                (self.known, self.fruitful) = (self.taken, self.precision);
            }
            terms.drain(..repeated);
            self.ready = terms.into();
            self.batch_bits = self.batch_bits.saturating_mul(2);
        } else if expansion.is_exhausted() {
            self.stop = Some(Stop::End);
        } else if matches!(self.real, Real::Formula(_)) {
            self.refine();
        } else {
            self.stop = Some(Stop::Precision);
        }
    }

    /// Starts again on more digits of a formula, unless they have long told nothing new.
    fn refine(&mut self) {
        if self.precision < 3 * self.fruitful + self.real.patience() {
            self.precision *= 2;
        } else {
            match self.real.lookalike(self.precision) {
                (value, true) => self.real = Real::Exact(value),
                (value, false) => {
                    (self.lookalike, self.stop) = (Some(value), Some(Stop::Precision));
                    return;
                }
            }
        }
        (self.expansion, self.taken) = (None, 0);
    }
}

impl Iterator for Terms {
    type Item = Integer;

    fn next(&mut self) -> Option<Integer> {
        if let Some(surd) = &mut self.surd {
            return Some(surd.term());
        }
        while self.ready.is_empty() && self.stop.is_none() {
            self.compute();
        }
        self.ready.pop_front()
    }
}
