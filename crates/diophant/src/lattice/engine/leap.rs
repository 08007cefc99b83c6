//! Many rounds at once on the leading bits of long entries, as Lehmer (1938) does for the gcd.
//!
//! A round costs as much as the entries are long, but looks only at their first 53 bits. So a
//! copy that is cut short takes many rounds, by the same method, and its transform is applied once.

use super::Engine;
use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, identity_row, product};

/// A shorter leap saves less than it costs.
const SHORTEST_LEAP: i64 = 400;
/// A leap is this share of the length of the entries.
const LEAP_SHARE: i64 = 12;

impl Engine {
    /// How far the scales could rise in one leap, or else in one round.
    pub fn stride(&self) -> i64 {
        let leap = self.basis.bits() / self.scales.len() as i64 / LEAP_SHARE;
        if leap < SHORTEST_LEAP { self.step } else { leap.max(self.step) }
    }

    /// Raises the scales toward `target` in one leap, if that pays. Returns whether it did.
    pub(super) fn leap(
        &mut self,
        target: &[i64],
        delta: f64,
        control: &Control,
    ) -> Result<bool, Stopped> {
        let length = self.stride().min(self.distance_to(target));
        let is_rising = self.scales.iter().zip(target).all(|(from, to)| from <= to);
        if length < SHORTEST_LEAP.max(4 * self.step) || !is_rising || self.frozen > 0 {
            return Ok(false);
        }
        // No Gram-Schmidt norm falls below the least there is now. What is cut off is multiplied
        // by the rise of its scale, and by a transform of the rise and the spread of the norms.
        let profile = self.profile();
        let lowest = profile.iter().copied().fold(f64::INFINITY, f64::min);
        let spread = profile.iter().copied().fold(lowest, f64::max) - lowest;
        if !spread.is_finite() || spread > length as f64 {
            return Ok(false);
        }
        let floor = (lowest - spread) as i64 - 2 * length - 80;
        let cuts: Vec<i64> = self.scales.iter().map(|scale| (floor - scale).max(0)).collect();
        if 2 * cuts.iter().sum::<i64>() < self.basis.bits() {
            return Ok(false);
        }

        let rows = self.rows();
        let shortened = |(place, row): (usize, &Vec<_>)| {
            let leading = row.iter().zip(&cuts).map(|(entry, &cut)| entry >> cut);
            leading.chain(identity_row(rows.len(), place)).collect()
        };
        let raised =
            |scales: &[i64]| scales.iter().zip(&cuts).map(|(scale, cut)| scale + cut).collect();
        let short: Matrix = rows.iter().enumerate().map(shortened).collect();
        let mut copy =
            Engine { step: self.step, ..Engine::new(&short, raised(&self.scales), control) };
        let scales = self.scales_toward(target, length);
        let goal: Vec<i64> = raised(&scales);
        while !copy.advance(&goal, delta, control)? {}
        let change: Matrix = copy.rows().iter().map(|row| row[cuts.len()..].to_vec()).collect();
        *self =
            Engine { step: copy.step, ..Engine::new(&product(&change, &rows), scales, control) };
        Ok(true)
    }
}
