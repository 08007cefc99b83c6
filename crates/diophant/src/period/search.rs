//! From the events to the candidates in order of their evidence.

use super::beam::Gaps;
use super::events::Sample;
use super::evidence::{Data, Fit, log_sum};
use super::jmlea::associations;
use crate::control::{Control, Stopped};

/// The gap terms that an octave may take: of a range that was chosen here, and of one that was given.
const USUAL_WORK: f64 = 6e7;
const MOST_WORK: f64 = 2e10;
/// Candidates are first fitted to so many events, and to all only if they are near the best.
const SCREENED: usize = 200;
/// The most events in a lattice, and how many such sets are tried, in case some hold strays.
const LATTICE_EVENTS: usize = 14;
const LATTICES: usize = 6;
/// How far below the usual gap the periods go, if no range is given.
const SPARSEST: f64 = 1e-7;

/// What is known beside the times, in ticks.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints {
    pub shortest: Option<f64>,
    pub longest: Option<f64>,
    pub noise: Option<f64>,
    /// The share of the cycles that have an event.
    pub seen: Option<f64>,
    /// The step of the clock, if it is more than the last place.
    pub grid: Option<f64>,
}

pub(super) struct Search<'a> {
    pub sample: &'a Sample,
    pub data: Data,
    hints: Hints,
    /// The range of the periods.
    pub shortest: f64,
    pub longest: f64,
    /// Whether all of a range that was given has been gone through.
    pub is_complete: bool,
    /// The best first. Their evidence includes the prior of the frequency.
    pub fits: Vec<Fit>,
    /// The period of every candidate, and its evidence from the events that it was screened on.
    pub scores: Vec<[f64; 2]>,
}

impl<'a> Search<'a> {
    pub fn new(sample: &'a Sample, hints: Hints) -> Search<'a> {
        let (span, stated) = (sample.span(), hints.noise.or(sample.usual_error()));
        // Stated errors may be too large, but hardly by this much.
        let grid = hints.grid.unwrap_or(0.0);
        let floor = sample
            .rounding
            .max(grid / 12f64.sqrt())
            .max(span * 1e-15)
            .max(stated.unwrap_or(0.0) * 0.2);
        let data = Data {
            times: sample.times.clone(),
            scales: Vec::new(),
            floor,
            stated: stated.map(|it| it.max(floor)),
            is_anchored: sample.is_anchored,
        };
        let least = sample
            .times
            .iter()
            .map(|time| time.abs())
            .filter(|time| *time > 4.0 * floor)
            .fold(span, f64::min);
        let longest =
            hints.longest.unwrap_or(if sample.is_anchored { 1.3 * least } else { 0.52 * span });
        let usual = (SPARSEST * span / sample.times.len() as f64)
            .max(5.0 * stated.unwrap_or(0.0).max(floor));
        let shortest = hints.shortest.unwrap_or(usual.min(longest / 2.0)).max(3.0 * grid);
        Search {
            sample,
            data,
            hints,
            shortest,
            longest: longest.max(shortest),
            is_complete: true,
            fits: Vec::new(),
            scores: Vec::new(),
        }
    }

    /// The whole of the default method.
    pub fn run(sample: &'a Sample, hints: Hints, control: &Control) -> Result<Search<'a>, Stopped> {
        let mut search = Search::new(sample, hints);
        let frequencies = search.candidates(control)?;
        search.weigh(frequencies, control)?;
        Ok(search)
    }

    /// The frequencies that the beam finds in each octave, and those of the lattices.
    fn candidates(&mut self, control: &Control) -> Result<Vec<f64>, Stopped> {
        let mut ticks = self.sample.ticks.clone();
        if self.sample.is_anchored {
            ticks.insert(ticks.partition_point(|tick| *tick < 0), 0);
        }
        ticks.dedup();
        let gaps = Gaps::new(&ticks.iter().map(|&tick| tick as f64).collect::<Vec<_>>());
        // No period shows that is far longer than the span, or shorter than the noise.
        let (lowest, highest) = (
            self.longest.min(2.0 * self.sample.span()).recip(),
            self.shortest.max(self.data.floor).recip(),
        );
        let lows = std::iter::successors(Some(lowest), |low| Some(2.0 * low))
            .take_while(|low| *low <= highest);
        let mut octaves: Vec<(f64, f64)> = lows.map(|low| (low, highest.min(2.0 * low))).collect();
        let allowed = if self.hints.shortest.is_some() { MOST_WORK } else { USUAL_WORK };
        let affordable =
            octaves.iter().take_while(|&&(low, high)| gaps.work(low, high) <= allowed).count();
        let is_cut = affordable < octaves.len();
        self.is_complete = !is_cut || self.hints.shortest.is_none();
        octaves.truncate(affordable);

        let count = (2000 / ticks.len().min(SCREENED)).max(6);
        let work = octaves.iter().map(|&(low, high)| gaps.work(low, high) as usize).sum();
        let found = control.map_counted("octaves of periods", octaves, work, |(low, high)| {
            gaps.search(low, high, count, control)
        });
        let mut frequencies = found.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        // A lattice sees through any sparseness if the noise is low, and tells near misses apart.
        let lattices = if ticks.len() <= LATTICE_EVENTS {
            1
        } else if is_cut {
            LATTICES
        } else {
            0
        };
        for shift in 0..lattices {
            let stride = (ticks.len() as f64 / LATTICE_EVENTS as f64).max(1.0);
            let place = |k: usize| {
                (stride * (k as f64 + (0.618 * (shift * (k + 1)) as f64).fract())) as usize
            };
            let some: Vec<i128> =
                (0..LATTICE_EVENTS).filter_map(|k| ticks.get(place(k)).copied()).collect();
            frequencies.extend(
                associations(&some, self.shortest, None, control)?
                    .iter()
                    .map(|it| it.period.recip()),
            );
        }
        Ok(frequencies)
    }

    /// The logarithm of the prior density of a frequency.
    fn prior(&self, frequency: f64) -> f64 {
        let (span, gaps) = (self.sample.span(), self.sample.times.len() as f64 - 1.0);
        let even =
            -(frequency * (self.longest / self.shortest).ln().max(1.0 / (frequency * span))).ln();
        // The cycles between events are geometric, as in the thesis's extended model.
        self.hints.seen.map_or(even, |seen| {
            let ratio = frequency * span * seen / gaps;
            gaps * (ratio.ln() + 1.0 - ratio) + (gaps / std::f64::consts::TAU).ln() / 2.0
                - frequency.ln()
        })
    }

    /// Fits the candidates, and their harmonics, and puts them in order.
    pub fn weigh(&mut self, frequencies: Vec<f64>, control: &Control) -> Result<(), Stopped> {
        let times = &self.data.times;
        // Not every so many events, which in a full series would be a longer period.
        let place = |k: usize| {
            ((k as f64 + (0.618 * (k * k) as f64).fract()) * times.len() as f64 / SCREENED as f64)
                as usize
        };
        let some = if times.len() > SCREENED {
            (0..SCREENED).map(|k| times[place(k)]).collect()
        } else {
            times.clone()
        };
        let screen = Data { times: some, scales: Vec::new(), ..self.data };
        let work = frequencies.len() * screen.times.len() * 100;
        let mut fits =
            self.ordered(control.map(frequencies, work, |frequency| screen.fit_near(frequency)));
        if let Some(best) = fits.first().map(|best| best.frequency) {
            let harmonics = (2..8)
                .flat_map(|k| [best * f64::from(k), best / f64::from(k)])
                .map(|it| screen.fit_near(it));
            fits.extend(self.ordered(harmonics.collect()));
            fits = self.distinct(fits);
        }
        self.scores = fits.iter().map(|fit| [fit.frequency.recip(), fit.evidence]).collect();
        control.check()?;
        if times.len() > SCREENED || self.sample.errors.is_some() {
            let best = fits.first().map_or(0.0, |best| best.evidence);
            let near = fits
                .iter()
                .take_while(|fit| fit.evidence > best - 40.0)
                .count()
                .max(if times.len() > 50_000 { 1 } else { 4 });
            fits.truncate(near.min(3 + 1_000_000 / times.len()));
            if let Some(best) = fits.first() {
                self.choose_scales(best);
            }
            let refit = |fit: Fit| self.data.refit(fit, false).filter(|_| !control.should_stop());
            fits = self.ordered(control.map(fits, self.data.times.len() * 100, refit));
        }
        self.fits = fits;
        control.check()
    }

    /// Stated errors are taken as they are, or with more and more of a common one added, whichever
    /// makes the events likeliest.
    fn choose_scales(&mut self, fit: &Fit) {
        let (Some(errors), Some(usual)) = (&self.sample.errors, self.sample.usual_error()) else {
            return;
        };
        let mut best = (f64::NEG_INFINITY, Vec::new());
        for common in [0.1, 0.5, 1.0, 2.0, 1e3] {
            self.data.scales = errors
                .iter()
                .map(|error| (error / usual).hypot(common) / 1f64.hypot(common))
                .collect();
            let evidence =
                self.data.refit(fit.clone(), false).map_or(f64::NEG_INFINITY, |fit| fit.evidence);
            if evidence > best.0 + 1.0 {
                best = (evidence, std::mem::take(&mut self.data.scales));
            }
        }
        self.data.scales = best.1;
    }

    /// Those in the range, with their priors, in order.
    fn ordered(&self, fits: Vec<Option<Fit>>) -> Vec<Fit> {
        let slack = |fit: &Fit| 3.0 * fit.spread / self.sample.span();
        let is_inside = |fit: &Fit| {
            (self.longest.recip() - slack(fit)..=self.shortest.recip() + slack(fit))
                .contains(&fit.frequency)
        };
        let with_prior =
            |fit: Fit| Fit { evidence: fit.evidence + self.prior(fit.frequency), ..fit };
        self.distinct(fits.into_iter().flatten().filter(is_inside).map(with_prior).collect())
    }

    /// The best of those that give the events the same cycles.
    fn distinct(&self, mut fits: Vec<Fit>) -> Vec<Fit> {
        fits.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        let near = 0.4 / self.sample.span();
        fits.dedup_by(|later, kept| {
            let is_same = later.frequency - kept.frequency < near;
            if is_same && later.evidence > kept.evidence {
                std::mem::swap(later, kept);
            }
            is_same
        });
        fits.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
        fits
    }

    /// The logarithm of the evidence for any period at all.
    pub fn evidence(&self) -> f64 {
        log_sum(self.fits.iter().map(|fit| fit.evidence))
    }
}
