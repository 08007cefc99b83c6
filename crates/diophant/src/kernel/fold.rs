//! How well frequencies fold the gaps between events.

use pulp::Simd;

use super::Level;
use super::lanes::round;

/// Adds to each score nearly the cosine of its frequency times each gap, in cycles. No product is
/// fused, so every instruction set gives the same bits.
pub(crate) fn add_agreements(level: Level, scores: &mut [f64], frequencies: &[f64], gaps: &[f64]) {
    dispatch!(level, add(scores, frequencies, gaps))
}

#[inline(always)]
fn add<S: Simd>(_: S, scores: &mut [f64], frequencies: &[f64], gaps: &[f64]) {
    for gap in gaps {
        for (score, frequency) in scores.iter_mut().zip(frequencies) {
            let miss = frequency * gap - round(frequency * gap);
            let part = 4.0 * miss * miss;
            *score += (1.0 - part) * (1.0 - part) * (2.0 - 0.9 * part) - 1.0;
        }
    }
}
