//! One round of the engine: factor in floats, reduce the triangle, apply the result exactly.

use super::factorisation::Factorisation;
use crate::control::Control;
use crate::kernel::{Ending, Helper, LimbMatrix, Plan, Transform, Triangle, USUAL_GROWTH};

/// A reduction that is ruined at once is tried again with less growth between Seysen reductions,
/// unless that was below this.
const LEAST_GROWTH: f64 = 16.0;

/// With fewer rows, handing work to another thread takes longer than doing it.
const SHARED_ROWS: usize = 80;

pub(super) fn helper_for(rows: usize, control: &Control) -> Helper<'_> {
    if rows >= SHARED_ROWS { control.helper() } else { Helper::default() }
}

/// Why a round was given up. The basis is then still a basis, and no worse than before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mishap {
    Inaccurate,
    Stopped,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Report {
    pub swaps: usize,
    /// How many of the 53 bits of `f64` the worst row lost to cancellation.
    pub bits_lost: f64,
}

impl Report {
    /// Whether the round kept enough bits not to have misjudged Lovász's condition.
    pub fn is_clean(self) -> bool {
        self.swaps == 0 || self.bits_lost < 36.0
    }
}

pub(super) struct Round<'a> {
    pub scales: &'a [i64],
    pub frozen: usize,
    pub delta: f64,
    pub control: &'a Control,
}

impl Round<'_> {
    pub fn reduce(
        &self,
        basis: &mut LimbMatrix,
        triangle: &mut Triangle,
    ) -> Result<Report, Mishap> {
        let level = self.control.level;
        let helper = helper_for(basis.rows(), self.control);
        let (mut report, mut growth) = (Report::default(), USUAL_GROWTH);
        let slack = if self.delta < crate::lattice::THOROUGH { 16.0 } else { 0.25 };
        // One pass does for a level profile. Each jump in it may ask for a few more, and beyond
        // that the round has stalled.
        for _ in 0..20 + 4 * basis.rows() {
            self.control.check().map_err(|_| Mishap::Stopped)?;
            let floats = Factorisation::new(level, basis, self.scales);
            if !floats.is_accurate() {
                return Err(Mishap::Inaccurate);
            }
            let segments = floats.segments(self.frozen);
            if let Some(shortening) = floats.shortening(&segments, slack) {
                basis.apply(level, helper, &shortening);
                continue;
            }
            let mut transform = Transform::identity(basis.rows());
            let (mut changed, mut finished) = (false, true);
            for segment in segments.iter().filter(|segment| segment.len() > 1) {
                floats.load(segment.clone(), triangle);
                let should_stop = &|| self.control.should_stop();
                let helper = helper_for(segment.len(), self.control);
                let ending =
                    triangle.reduce(Plan { level, delta: self.delta, growth, helper, should_stop });
                report.bits_lost = report.bits_lost.max(triangle.bits_lost());
                if ending == Ending::Ruined {
                    if growth < LEAST_GROWTH {
                        return Err(Mishap::Inaccurate);
                    }
                    (growth, finished) = (growth.sqrt(), false);
                    continue;
                }
                report.swaps += triangle.swaps();
                changed |= triangle.record(&mut transform, segment.start);
                // Swaps change the rows next to a cut, and lengthen rows along earlier segments.
                let is_whole = segment.len() == basis.rows();
                finished &= ending == Ending::Reduced && (is_whole || triangle.swaps() == 0);
            }
            if changed {
                basis.apply(level, helper, &transform);
            }
            if finished {
                return Ok(report);
            }
        }
        Err(Mishap::Inaccurate)
    }
}
