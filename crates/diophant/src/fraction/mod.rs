//! One number at a time: continued fractions, best fractions and Farey series (Clarkson 1997,
//! chapter 2).

mod best;
pub(crate) mod cassels;
mod centred;
mod cf;
mod euclid;
mod farey;
mod neighbours;
mod periodogram;
pub(crate) mod real;
mod surd;
mod terms;

pub use best::{Fraction, FractionOptions, Sense, Side, fraction, fraction_between};
pub use cf::{CfKind, CfOptions, ContinuedFraction, cf};
pub(crate) use euclid::Ratio;
pub use farey::{Farey, FareySeries, farey, farey_around};
pub(crate) use neighbours::{Limits, simplest};
pub use periodogram::{Peak, periodogram_peaks};
pub use terms::{Stop, Terms};

use crate::error::Error;

/// The most fractions in a list, and the most bits in all of them.
const MOST_FRACTIONS: u64 = 4_000_000;
const MOST_BITS: u64 = 1_000_000_000;

/// The size of a list of fractions that is yet to be made.
#[derive(Default)]
struct ListSize {
    count: u64,
    bits: u64,
}

impl ListSize {
    /// Adds so many fractions of about this size, and fails if the list is then too long.
    fn add(&mut self, count: &malachite::Integer, size: &Ratio) -> crate::Result<()> {
        let count = u64::try_from(count).unwrap_or(u64::MAX);
        self.count = self.count.saturating_add(count);
        self.bits = count.saturating_mul(2 * size.bits() as u64).saturating_add(self.bits);
        if self.count > MOST_FRACTIONS || self.bits > MOST_BITS {
            return Err(Error::new(format!(
                "the list would have over {MOST_FRACTIONS} fractions or {} digits; ask for fewer",
                MOST_BITS / 10 * 3
            )));
        }
        Ok(())
    }
}
