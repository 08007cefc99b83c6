//! Just's (1992) continued fraction algorithm. It has the outer loop of [`scfa`](super::scfa), which
//! came after it, but exchanges by the norms alone.

use super::frame::{Frame, Geometry};
use super::run::Bases;
use crate::control::{Control, Stopped};

/// Steps 2 and 3: exchanges while some B(k − 1) ≥ 2 B(k), and then size-reduces.
pub(super) fn reduce(
    frame: &mut Frame,
    bases: &mut Bases,
    control: &Control,
) -> Result<(), Stopped> {
    let mut k = 1;
    while k + 1 < bases.open {
        control.check()?;
        let norms = frame.square(k - 1).zip(frame.square(k));
        if norms.is_some_and(|((a, b), (c, d))| a * d >= (c * b) << 1u32) {
            frame.reduce(bases, k, k - 1);
            frame.swap(k);
            bases.swap(k - 1, k);
            k = 1.max(k - 1);
        } else {
            k += 1;
        }
    }
    for k in 1..bases.open {
        (0..k).rev().for_each(|j| frame.reduce(bases, k, j));
    }
    Ok(())
}
