//! The record peaks of the periodogram of three samples (Clarkson 1997, chapter 2, section 6).

use std::f64::consts::{PI, TAU};

use malachite::{Integer, Rational};

use super::best::{Sense, best_approximations};
use super::euclid::Ratio;
use super::real::Real;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::lattice::matrix::bits;
use crate::number::Number;
use crate::output::float;

/// A peak of a periodogram that is higher than all before it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Peak {
    /// The whole cycles from the first sample to the second, p, and to the third, q.
    pub cycles: [Integer; 2],
    /// The peak is at q plus this many cycles from the first sample to the third.
    pub offset: f64,
    /// The angular frequency.
    pub omega: f64,
    /// |Σ Aⱼ exp(−iωtⱼ)|².
    pub power: f64,
}

/// The successive maxima of the periodogram of three samples at rising `times` with positive
/// `amplitudes`, from half a cycle over the whole span to `most_cycles`.
///
/// By theorem 6.1 they lie at best approximations to (t₂ − t₁)/(t₃ − t₁), so no frequency between
/// those is looked at.
///
/// ```
/// let times = ["1".parse()?, "sqrt(2)".parse()?, "2".parse()?];
/// let peaks = diophant::periodogram_peaks(&times, [1.0, 0.8, 0.6], &80.into())?;
/// let cycles: Vec<_> = peaks.iter().map(|peak| peak.cycles[1].clone()).collect();
/// assert_eq!(cycles, [1, 2, 5, 12, 29, 70]);
/// assert!((peaks[1].omega - 12.626014).abs() < 1e-6 && (peaks[1].power - 4.413695).abs() < 1e-6);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn periodogram_peaks(
    times: &[Number; 3],
    amplitudes: [f64; 3],
    most_cycles: &Integer,
) -> Result<Vec<Peak>> {
    let precision =
        2 * bits([most_cycles]) + 256 + times.iter().map(Number::intricacy).sum::<u64>() as i64;
    let time = |index: usize| Ok(Real::new(&times[index])?.into_typed().ends(precision)[0].clone());
    let (first, second, third): (Rational, _, _) = (time(0)?, time(1)?, time(2)?);
    if !(first < second && second < third) {
        return Err(Error::new("the times do not rise; give three different ones, in order"));
    } else if !amplitudes.iter().all(|amplitude| *amplitude > 0.0 && amplitude.is_finite()) {
        return Err(Error::new("an amplitude is not positive; the theorem needs all three to be"));
    }

    let span = third - &first;
    let ratio = (second - first) / &span;
    let best = best_approximations(&ratio, most_cycles, None, Sense::Absolute, &Control::new())?;
    let longer = best.iter().map(Ratio::from).filter(|fraction| fraction.below > 1);
    let ones = [Ratio::new(0, 1), Ratio::new(1, 1)].into_iter().filter(|_| *most_cycles > 0);

    let cell = |miss: f64| Cell { amplitudes, ratio: float(&ratio), miss };
    let (mut peaks, mut record) = (Vec::new(), cell(float(&ratio)).shortfall(-0.5));
    for Ratio { above, below } in ones.chain(longer) {
        let cell = cell(float(&(&ratio * Rational::from(&below) - Rational::from(&above))));
        for offset in cell.peaks() {
            if cell.shortfall(offset) < record {
                record = cell.shortfall(offset);
                // The thesis divides by the span where it should multiply.
                let omega = TAU * (float(&(&below).into()) + offset) / float(&span);
                let power = amplitudes.iter().sum::<f64>().powi(2) - record;
                peaks.push(Peak { cycles: [above.clone(), below.clone()], offset, omega, power });
            }
        }
    }
    Ok(peaks)
}

/// The frequencies at which the phases round to one pair of whole numbers of cycles.
struct Cell {
    amplitudes: [f64; 3],
    ratio: f64,
    /// The phase of the second sample where that of the third is zero.
    miss: f64,
}

impl Cell {
    /// For each pair of samples: its weight, its phase, and how fast that changes.
    fn pairs(&self, offset: f64) -> [(f64, f64, f64); 3] {
        let ([a, b, c], phase) = (self.amplitudes, self.miss + self.ratio * offset);
        [
            (a * b, phase, self.ratio),
            (a * c, offset, 1.0),
            (b * c, phase - offset, self.ratio - 1.0),
        ]
    }

    /// How far the power is below its ceiling. Unlike the power, this stays accurate near it.
    fn shortfall(&self, offset: f64) -> f64 {
        self.pairs(offset)
            .iter()
            .map(|(weight, phase, _)| 4.0 * weight * (PI * phase).sin().powi(2))
            .sum()
    }

    fn rises(&self, offset: f64) -> bool {
        let slopes =
            self.pairs(offset).map(|(weight, phase, rate)| weight * rate * (TAU * phase).sin());
        slopes.iter().sum::<f64>() < 0.0
    }

    fn peaks(&self) -> Vec<f64> {
        let grid = (-64..64).map(|step| (f64::from(step) / 128.0, f64::from(step + 1) / 128.0));
        let bisect = |(mut low, mut high): (f64, f64)| {
            for _ in 0..1100 {
                let middle = (low + high) / 2.0;
                *(if self.rises(middle) { &mut low } else { &mut high }) = middle;
            }
            high
        };
        let peaks = grid.filter(|&(low, high)| self.rises(low) && !self.rises(high)).map(bisect);
        peaks.filter(|offset| (self.miss + self.ratio * offset).abs() <= 0.5).collect()
    }
}
