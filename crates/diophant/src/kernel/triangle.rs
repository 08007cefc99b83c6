//! Reduction of a triangular `f64` basis, with the operations recorded exactly.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;

use pulp::Simd;

use super::helper::receive;
use super::ledger::{EXACT_LIMIT, Ledger, Shortening, Swaps};
use super::matrix::{FloatMatrix, padded};
use super::seysen::{Seysen, size_reduce};
use super::sweep::{Sweeper, insert};
use super::{Helper, Level, Transform};

/// With so many bits lost, it is time for a fresh factorisation.
const WORN_BITS: f64 = 50.0;
/// With so many bits lost, rounding errors have steered the reduction.
const RUINED_BITS: f64 = 56.0;
/// A transform that cannot grow by this factor and stay exact is not worth another batch.
const HEADROOM: f64 = (1u64 << 14) as f64;
/// Sweeps stop for a Seysen reduction once a row may have grown by this factor. Less is safer.
pub(crate) const USUAL_GROWTH: f64 = (1u64 << 20) as f64;

/// Why a reduction stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ending {
    Reduced,
    /// The transform is good, but more is left to do from a fresh factorisation.
    Unfinished,
    /// The transform may have been rounded, or would do harm. It must not be used.
    Ruined,
}

/// How to reduce a triangle.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub level: Level,
    pub delta: f64,
    pub growth: f64,
    pub helper: Helper<'a>,
    pub should_stop: &'a (dyn Fn() -> bool + Sync),
}

/// A lower triangular basis, one vector a row, and the row operations done on it so far.
#[derive(Debug, Default)]
pub(crate) struct Triangle {
    pub basis: FloatMatrix,
    pub(super) books: Books,
}

/// The ledger, and what is needed to audit it.
#[derive(Debug, Default)]
pub(super) struct Books {
    pub ledger: Ledger,
    /// The ledger with the steps that have not been accepted yet.
    draft: Ledger,
    scratch: FloatMatrix,
    /// The lengths of the vectors from which the rows were computed: their errors are in
    /// proportion to these.
    lengths: Vec<f64>,
    bits_lost: f64,
}

/// Sweeps and Seysen reductions take turns.
enum Step {
    Swapped(Swaps),
    /// With whether the sweeps before it had found nothing more to swap.
    Shortened(Shortening, bool),
}

impl Triangle {
    /// Starts over with a zero basis, for the caller to fill in from vectors of these lengths.
    pub fn reset(&mut self, mut lengths: Vec<f64>) {
        let size = lengths.len();
        self.basis.reset(size, size);
        self.books.ledger.reset(size);
        lengths.resize(padded(size), 0.0);
        (self.books.lengths, self.books.bits_lost) = (lengths, 0.0);
    }

    pub fn size(&self) -> usize {
        self.basis.rows()
    }

    pub fn transform(&self) -> &FloatMatrix {
        &self.books.ledger.transform
    }

    pub fn swaps(&self) -> usize {
        self.books.ledger.swaps
    }

    /// How many of the 53 bits of `f64` the diagonal has lost to cancellation.
    pub fn bits_lost(&self) -> f64 {
        self.books.bits_lost
    }

    /// Swaps neighbours until Lovász's condition holds. Unless it ends so, the basis may have run
    /// ahead of the transform, and is of no more use. The outcome is the same with a helper.
    pub fn reduce(&mut self, plan: Plan) -> Ending {
        let Triangle { basis, books } = self;
        let (mut ending, mut accepted) = (None, false);
        let mut audit = |step: Step| {
            ending = dispatch!(plan.level, audit(books, &step, &mut accepted));
            ending.is_none()
        };
        if plan.helper.is_none() {
            dispatch!(plan.level, sweep_and_shorten(basis, plan, &mut audit));
        } else {
            let ((sender, receiver), is_over) = (channel(), &AtomicBool::new(false));
            let reduce = move || {
                let mut send = |step| sender.send(step).is_ok() && !is_over.load(Ordering::Relaxed);
                dispatch!(plan.level, sweep_and_shorten(basis, plan, &mut send));
            };
            plan.helper.side_by_side(reduce, move || {
                is_over.store(
                    !std::iter::from_fn(|| receive(&receiver)).all(audit),
                    Ordering::Relaxed,
                );
            });
        }
        ending.unwrap_or(Ending::Unfinished)
    }

    /// Makes every μ at most one half in magnitude.
    pub fn size_reduce(&mut self, level: Level) -> Ending {
        dispatch!(level, size_reduce(&mut self.basis, &mut self.books.ledger));
        if self.books.ledger.is_exact() { Ending::Reduced } else { Ending::Ruined }
    }

    /// Makes row `start` the combination of the rows from there on with these coefficients, by
    /// Euclid's algorithm on them. The rows must be [reduced](Self::reduce) next.
    pub fn insert(&mut self, level: Level, start: usize, coefficients: &[f64]) {
        dispatch!(level, insert(&mut self.basis, &mut self.books.ledger, start, coefficients))
    }

    /// Puts the transform on the diagonal of a larger one, from row `start` on. Returns whether
    /// it changes anything.
    pub fn record(&self, whole: &mut Transform, start: usize) -> bool {
        let bound = self.books.ledger.largest_bound();
        whole.set_block(start, self.transform(), bound);
        self.swaps() > 0 || bound > 1.0
    }
}

/// Goes on for as long as there is something to swap and `report` says so.
#[inline(always)]
fn sweep_and_shorten<S: Simd>(
    simd: S,
    basis: &mut FloatMatrix,
    plan: Plan,
    report: &mut dyn FnMut(Step) -> bool,
) {
    let mut sweeper = Sweeper::new(basis.rows());
    let mut seysen = Seysen::new(basis.rows());
    loop {
        let mut settled = false;
        while !settled && sweeper.growth < plan.growth {
            let even = sweeper.sweep(simd, basis, 0, plan.delta);
            settled = even + sweeper.sweep(simd, basis, 1, plan.delta) == 0;
        }
        let goes_on = report(Step::Swapped(sweeper.take_swaps()))
            && report(Step::Shortened(seysen.reduce(simd, basis), settled));
        if !goes_on || settled || (plan.should_stop)() {
            return;
        }
    }
}

/// Enters a step in the books, and says whether the reduction ends with it. If rounding errors
/// have taken over, the ledger stays as it was after the last step that was `accepted`.
#[inline(always)]
fn audit<S: Simd>(simd: S, books: &mut Books, step: &Step, accepted: &mut bool) -> Option<Ending> {
    let (shortening, settled) = match step {
        Step::Swapped(swaps) => {
            books.draft.follow(simd, &books.ledger, swaps, &mut books.scratch);
            return None;
        }
        Step::Shortened(shortening, settled) => (shortening, *settled),
    };
    books.draft.shorten(simd, shortening);
    let bits_lost = books.draft.bits_lost(simd, &books.lengths, &shortening.diagonal);
    if !(books.draft.is_exact() && bits_lost < RUINED_BITS) {
        books.bits_lost = RUINED_BITS;
        return Some(if *accepted { Ending::Unfinished } else { Ending::Ruined });
    }
    std::mem::swap(&mut books.ledger, &mut books.draft);
    (books.bits_lost, *accepted) = (bits_lost, true);
    let is_worn = bits_lost > WORN_BITS || books.ledger.largest_bound() * HEADROOM > EXACT_LIMIT;
    if settled { Some(Ending::Reduced) } else { is_worn.then_some(Ending::Unfinished) }
}
