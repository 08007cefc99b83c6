//! The algorithm of Håstad, Just, Lagarias and Schnorr (Clarkson 1997, algorithm 6.2 of chapter 4),
//! for several relations and for simultaneous ones.

use super::frame::{Frame, Geometry};
use super::run::{Bases, Stepper};
use crate::control::{Control, Stopped};
use crate::number::Magnitude;

/// The entries swell without size reduction, which changes no exchange and no relation.
const TIDYING_PERIOD: usize = 64;

pub(super) struct Hjls {
    frame: Frame,
    exchanges: usize,
}

impl Hjls {
    /// `None` if x spans all that is open, so that there is no further relation.
    pub fn new(bases: &Bases, control: &Control) -> Result<Option<Hjls>, Stopped> {
        // Only the open vectors take part. Without that, the search for several relations cycles.
        let frame = Frame::new(&bases.x, &bases.basis[..bases.open], control)?;
        Ok((0..bases.open)
            .any(|k| frame.square(k).is_some())
            .then_some(Hjls { frame, exchanges: 0 }))
    }
}

impl Stepper for Hjls {
    fn step(&mut self, bases: &mut Bases, _: &Control) -> Result<(), Stopped> {
        // Bergman's rule: the largest 2^j B(j).
        let weighted = (0..bases.open - 1).filter_map(|j| {
            let (above, below) = self.frame.square(j)?;
            Some(((Magnitude::of(above) / Magnitude::of(below)).log2() + j as f64, j))
        });
        let Some((_, j)) = weighted.rev().max_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(()) };
        self.frame.reduce(bases, j + 1, j);
        self.frame.swap(j + 1);
        bases.swap(j, j + 1);
        self.exchanges += 1;
        if self.exchanges.is_multiple_of(TIDYING_PERIOD) {
            for k in 1..bases.open {
                (0..k).rev().for_each(|j| self.frame.reduce(bases, k, j));
            }
        }
        Ok(())
    }
}
