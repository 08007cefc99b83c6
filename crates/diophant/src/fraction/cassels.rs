//! Cassels' (1954) algorithm for the best inhomogeneous approximations: the q ≥ 1 at which
//! q·α − β is nearer an integer than ever before (Clarkson 1997, algorithm 5.1 of chapter 2).

use std::ops::ControlFlow;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Abs, DivRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode::Floor;

/// Integers p and q, and what they leave of q·α − p, or of q·α − p − β, over a common denominator.
#[derive(Clone, Debug)]
struct Pair {
    p: Integer,
    q: Integer,
    miss: Integer,
}

impl Pair {
    fn plus(&self, multiple: &Integer, other: &Pair) -> Pair {
        Pair {
            p: &self.p + multiple * &other.p,
            q: &self.q + multiple * &other.q,
            miss: &self.miss + multiple * &other.miss,
        }
    }
}

/// Shows `report` each record q in turn until it breaks, for α = `alpha` / `denominator` and β
/// likewise. The same q may come twice, the better last. Those that miss by `to_beat` or more
/// are passed over at no cost.
pub(crate) fn records(
    [alpha, beta, denominator]: [&Integer; 3],
    to_beat: Option<Integer>,
    report: &mut dyn FnMut(&Integer) -> ControlFlow<()>,
) {
    let mut least = to_beat;
    // Offers `first` plus 0 to `count` − 1 times `step`, along which the miss only shrinks.
    let mut offer = |first: &Pair, step: &Pair, count: &Integer| {
        let excess =
            least.as_ref().map(|least| (&first.miss).abs() - least).filter(|excess| *excess >= 0);
        let mut k =
            excess.map_or(Integer::ZERO, |excess| excess / (&step.miss).abs() + Integer::ONE);
        while k < *count {
            let pair = first.plus(&k, step);
            least = Some(pair.miss.abs());
            report(&pair.q)?;
            k += Integer::ONE;
        }
        ControlFlow::Continue(())
    };
    let mut run = || {
        let mut before = Pair { p: Integer::ZERO, q: Integer::ONE, miss: alpha.clone() };
        let mut last = Pair { p: Integer::ONE, q: Integer::ZERO, miss: -denominator };
        // With β a whole number the loop would not start, so it is moved by one.
        let miss = if *beta == 0 { denominator.clone() } else { -beta };
        let mut auxiliary = Pair { p: Integer::ZERO, q: Integer::ZERO, miss };
        while last.miss != 0 && auxiliary.miss != 0 {
            if auxiliary.q <= last.q {
                let first = auxiliary.plus(&Integer::ONE, &before);
                let count = (-&first.miss).div_round(&last.miss, Floor).0;
                // The thesis lists no output: these are the intermediate auxiliary convergents.
                if last.q > 0 {
                    offer(&first, &last, &count)?;
                }
                auxiliary = first.plus(&count, &last);
            } else {
                auxiliary = auxiliary.plus(&-Integer::ONE, &last);
            }
            offer(&auxiliary, &last, &Integer::ONE)?;
            let term = (-&before.miss).div_round(&last.miss, Floor).0;
            (before, last) = (last.clone(), before.plus(&term, &last));
        }
        if auxiliary.miss != 0 {
            offer(&auxiliary.plus(&Integer::ONE, &before), &before, &Integer::ONE)?;
        }
        ControlFlow::Continue(())
    };
    let _: ControlFlow<()> = run();
}
