//! Fitting one candidate, and weighing it against there being no period.
//!
//! Most events have Gaussian phases of an unknown spread, and a few are strays. The evidence is the
//! likelihood of that, averaged over all that is unknown, over that of uniform phases. It counts in
//! cycles, so half the period costs a factor of two an event. Without a period its mean is at most 1.

use std::f64::consts::TAU;

use crate::kernel::round;

/// The beta prior of the share of strays, whose mean is about a twentieth.
const STRAYS: (f64, f64) = (0.3, 6.0);
/// A wider spread of the phases, in cycles, cannot be told from none.
const WIDEST: f64 = 0.3;
const ROUNDS: usize = 30;

/// Some or all of the events, by rising time.
pub(super) struct Data {
    pub times: Vec<f64>,
    /// The uncertainty of each, relative to the usual one. Empty if they are alike.
    pub scales: Vec<f64>,
    /// The least that the usual noise can be, and what it is said to be.
    pub floor: f64,
    pub stated: Option<f64>,
    pub is_anchored: bool,
}

/// An event is in the cycle nearest to `frequency` × time − `phase`.
#[derive(Clone, Debug)]
pub(super) struct Fit {
    pub frequency: f64,
    pub phase: f64,
    /// The usual noise, in cycles.
    pub spread: f64,
    /// An event is a stray beyond so many times its own noise.
    pub cutoff: f64,
    /// The natural logarithm, without the prior of the frequency.
    pub evidence: f64,
}

/// Weighted sums over the events that are not strays, of times t and of what is left of phases r.
#[derive(Default)]
struct Sums {
    count: f64,
    weight: f64,
    t: f64,
    tt: f64,
    r: f64,
    tr: f64,
    rr: f64,
    log_scales: f64,
    strays: f64,
}

fn log_gamma(x: f64) -> f64 {
    let (lifted, product) = (x + 6.0, (0..6).map(|k| x + f64::from(k)).product::<f64>());
    (lifted - 0.5) * lifted.ln() - lifted + TAU.ln() / 2.0 + 1.0 / (12.0 * lifted) - product.ln()
}

fn log_beta(a: f64, b: f64) -> f64 {
    log_gamma(a) + log_gamma(b) - log_gamma(a + b)
}

pub(super) fn log_sum(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let most = values.clone().fold(f64::NEG_INFINITY, f64::max);
    if most.is_finite() {
        most + values.map(|value| (value - most).exp()).sum::<f64>().ln()
    } else {
        most
    }
}

impl Fit {
    /// The cycle of a time, and how far it is from that.
    pub fn place(&self, time: f64) -> (f64, f64) {
        let cycles = self.frequency * time - self.phase;
        (round(cycles), cycles - round(cycles))
    }
}

impl Data {
    pub fn scale(&self, event: usize) -> f64 {
        self.scales.get(event).copied().unwrap_or(1.0)
    }

    pub fn is_stray(&self, fit: &Fit, event: usize) -> bool {
        fit.place(self.times[event]).1.abs() > fit.cutoff * fit.spread * self.scale(event)
    }

    /// The events of one cycle share one vote, for they may be one bunch.
    fn sums(&self, fit: &Fit, middle: f64) -> Sums {
        let (mut sums, mut start) = (Sums::default(), 0);
        while start < self.times.len() {
            let cycle = fit.place(self.times[start]).0;
            let size = self.times[start..]
                .iter()
                .take_while(|time| fit.place(**time).0 == cycle)
                .count()
                .max(1);
            let vote =
                if self.is_anchored && self.stated.is_some() { 1.0 } else { (size as f64).recip() };
            for event in start..start + size {
                let (t, r, scale) =
                    (self.times[event] - middle, fit.place(self.times[event]).1, self.scale(event));
                if self.is_stray(fit, event) {
                    sums.strays += vote;
                } else if !self.is_anchored || cycle != 0.0 {
                    let weight = vote / (scale * scale);
                    (sums.count, sums.weight) = (sums.count + vote, sums.weight + weight);
                    (sums.t, sums.tt) = (sums.t + weight * t, sums.tt + weight * t * t);
                    (sums.r, sums.tr, sums.rr) =
                        (sums.r + weight * r, sums.tr + weight * t * r, sums.rr + weight * r * r);
                    sums.log_scales += if scale == 1.0 { 0.0 } else { vote * scale.ln() };
                }
            }
            start += size;
        }
        sums
    }

    /// The best fit near a frequency, unless most events would be strays.
    pub fn fit_near(&self, frequency: f64) -> Option<Fit> {
        let turned = |(x, y): (f64, f64), time: &f64| {
            let (sine, cosine) = (TAU * (frequency * time).fract()).sin_cos();
            (x + cosine, y + sine)
        };
        let (x, y) = self.times.iter().fold((0.0, 0.0), turned);
        let phase = if self.is_anchored { 0.0 } else { y.atan2(x) / TAU };
        self.refit(
            Fit {
                frequency,
                phase,
                spread: WIDEST,
                cutoff: f64::INFINITY,
                evidence: f64::NEG_INFINITY,
            },
            true,
        )
    }

    /// Least squares, and the sorting out of strays, in turn until nothing changes. If it `is_rough`,
    /// a few strays that hide each other are looked for too.
    pub fn refit(&self, start: Fit, is_rough: bool) -> Option<Fit> {
        let mut best = self.converge(start)?;
        for _ in (0..3).filter(|_| is_rough) {
            let mut misses: Vec<f64> = (0..self.times.len())
                .map(|i| best.place(self.times[i]).1.abs() / self.scale(i))
                .collect();
            let middle = misses.len() * 2 / 3;
            let spread = misses
                .select_nth_unstable_by(middle, f64::total_cmp)
                .1
                .max(self.floor * best.frequency);
            match self.converge(Fit { spread, cutoff: 1.7, ..best }) {
                Some(other) if other.evidence > best.evidence + 0.01 => best = other,
                _ => break,
            }
        }
        Some(best)
    }

    fn converge(&self, mut fit: Fit) -> Option<Fit> {
        let (first, last) = (self.times[0], self.times[self.times.len() - 1]);
        let (middle, unknowns) =
            if self.is_anchored { (0.0, 1.0) } else { ((first + last) / 2.0, 2.0) };
        for _ in 0..ROUNDS {
            let sums = self.sums(&fit, middle);
            let freedom = sums.count - unknowns;
            if freedom < 0.9 || sums.strays >= sums.count {
                return None;
            }
            let (mean_t, mean_r) = if self.is_anchored {
                (0.0, 0.0)
            } else {
                (sums.t / sums.weight, sums.r / sums.weight)
            };
            let (tt, tr) = (sums.tt - mean_t * sums.t, sums.tr - mean_t * sums.r);
            let squares = (sums.rr - mean_r * sums.r - tr * tr / tt).max(0.0);
            fit.frequency -= tr / tt;
            fit.phase += mean_r - tr / tt * (mean_t + middle);
            fit.spread = (squares / freedom).sqrt().max(self.floor * fit.frequency);

            let gaussian = |spread: f64| {
                -freedom / 2.0 * (TAU * spread * spread).ln() - squares / (2.0 * spread * spread)
            };
            // The prior of the logarithm of the spread falls slowly toward zero noise.
            let prior = 1.0 / 6.0 / (1.0 + (WIDEST / fit.spread).ln().max(0.0) / 6.0).powi(2);
            let free = gaussian(fit.spread) + (prior * (TAU / 2.0 / freedom).sqrt()).ln();
            let noise = self.stated.map_or(free, |stated| {
                log_sum([free - 1.6, gaussian(stated * fit.frequency) - 0.23].into_iter())
            });
            let volume = if self.is_anchored { tt } else { tt * sums.weight };
            let strays = log_beta(STRAYS.0 + sums.strays, STRAYS.1 + sums.count)
                - log_beta(STRAYS.0, STRAYS.1);
            let evidence = noise + strays - sums.log_scales - volume.ln() / 2.0;

            let odds = (STRAYS.1 + sums.count) / (STRAYS.0 + sums.strays);
            fit.cutoff = (2.0 * (odds / (fit.spread * TAU.sqrt())).ln()).max(4.0).sqrt();
            if !(fit.frequency > 0.0 && evidence.is_finite()) {
                return None;
            } else if (evidence - std::mem::replace(&mut fit.evidence, evidence)).abs()
                < 0.01 + 1e-6 * evidence.abs()
            {
                break;
            }
        }
        Some(fit)
    }
}
