//! What is reported of a period, from the cycles that the events were given.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Floor, Pow};
use serde::Serialize;

use super::events::Sample;
use super::evidence::{Fit, log_sum};
use super::regression::Regression;
use super::search::Search;
use crate::output::{Status, Value, float};

/// A period is found below this false-alarm probability, and with at least this share of the evidence.
const FALSE_ALARM: f64 = 0.01;
const CLEAR_LEAD: f64 = 0.985;
/// The chance of some evidence without a period is at most its inverse. That bound is loose, and so
/// much is taken off it; the `period_trials` example checks the result on random times.
const CALIBRATION: f64 = 3.0;
/// A drift is noticed at so many standard errors.
const DRIFT_ERRORS: f64 = 4.0;
const CANDIDATES_LISTED: usize = 6;

/// A period that may be the right one.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// In the unit of the times.
    pub period: Value,
    /// How likely it is beside the best, which has 1.
    pub odds: f64,
}

/// A steady change of the period.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Drift {
    /// The change of the period over the time in which it comes about: a pure number.
    pub rate: f64,
    /// Its standard error.
    pub error: f64,
    /// Whether the residuals show it clearly.
    pub noticed: bool,
    /// Whether the period, the epoch, the residuals and the predictions allow for it.
    pub fitted: bool,
}

/// When a later cycle will come.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Prediction {
    /// Its number.
    pub index: i64,
    /// Its time.
    pub time: Value,
    /// The standard error of that, without the scatter of a single event.
    pub error: f64,
}

/// The outcome of [`period`](super::period). The best candidate is given whatever the status. Times
/// are in the unit of the events, and lists in their order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Period {
    /// None if chance could explain the fit, and ambiguous if a rival fits about as well.
    pub status: Status,
    /// With a drift, it is the period at the epoch.
    pub period: Option<Value>,
    /// Its standard error. Twice this covers the truth 95 times in 100.
    pub period_error: Option<f64>,
    /// The time of cycle 0, which is that of the first event that is not remote from the others.
    pub epoch: Option<Value>,
    /// Its standard error.
    pub epoch_error: Option<f64>,
    /// The standard deviation of a usual event.
    pub scatter: Option<f64>,
    /// The cycle of each event.
    #[serde(serialize_with = "crate::output::text")]
    pub indices: Vec<i64>,
    /// How late each is.
    pub residuals: Vec<f64>,
    /// The lines of the events that do not fit, and were left out of the fit.
    pub outliers: Vec<usize>,
    /// The chance of as good a fit anywhere in the range, if there is no period.
    pub false_alarm: Option<f64>,
    /// The best, and its rivals.
    pub candidates: Vec<Candidate>,
    /// If there are enough events to look for one.
    pub drift: Option<Drift>,
    /// The cycles after the last event.
    pub predictions: Vec<Prediction>,
    /// The shortest and the longest period that were looked for.
    pub range: Option<[f64; 2]>,
    /// A shorter period that all the times fit exactly, and that was taken as the step of their clock.
    pub grid: Option<f64>,
    /// The line of each event.
    #[serde(skip)]
    pub lines: Vec<usize>,
    /// For a picture: each period that was weighed, and the logarithm to base 10 of its evidence.
    #[serde(skip)]
    pub scores: Vec<[f64; 2]>,
}

/// The cycle of each event of a sample, and its weight, which is zero for a stray.
pub(super) struct Assignment {
    pub cycles: Vec<f64>,
    pub weights: Vec<f64>,
}

/// A number of ticks as a decimal, with three digits more than its error leaves.
fn decimal(sample: &Sample, whole: i128, rest: f64, error: f64) -> Value {
    let value =
        (Rational::from(whole) + Rational::try_from(rest).unwrap_or_default()) * &sample.tick;
    let place = Rational::from(10)
        .pow((error * float(&sample.tick)).log10().clamp(-300.0, 300.0).floor() as i64 - 3);
    Value::Rounded(Rational::from((value / &place + Rational::from_signeds(1, 2)).floor()) * place)
}

impl Period {
    pub(super) fn empty(status: Status) -> Period {
        Period {
            status,
            period: None,
            period_error: None,
            epoch: None,
            epoch_error: None,
            scatter: None,
            indices: Vec::new(),
            residuals: Vec::new(),
            outliers: Vec::new(),
            false_alarm: None,
            candidates: Vec::new(),
            drift: None,
            predictions: Vec::new(),
            range: None,
            grid: None,
            lines: Vec::new(),
            scores: Vec::new(),
        }
    }

    /// The verdict of a search, and the assignment of its best candidate if it has one.
    pub(super) fn of_search(search: &Search) -> (Period, Option<Assignment>) {
        let (sample, data, tick) = (search.sample, &search.data, float(&search.sample.tick));
        let false_alarm = ((-search.evidence()).exp() / CALIBRATION).min(1.0);
        let best = search.fits.first();
        // A unit is the largest by definition, so its whole fractions are no rivals.
        let is_rival = |fit: &&Fit| {
            let times = (fit.frequency / search.fits[0].frequency).round();
            let miss = (fit.frequency - times * search.fits[0].frequency).abs() * sample.span();
            !sample.is_anchored || times < 2.0 || miss > 0.4
        };
        let field = search.fits.iter().filter(is_rival);
        let lead =
            |best: &Fit| (best.evidence - log_sum(field.clone().map(|fit| fit.evidence))).exp();
        let status = match best {
            Some(best) if false_alarm < FALSE_ALARM && lead(best) >= CLEAR_LEAD => Status::Found,
            _ if false_alarm < FALSE_ALARM => Status::Ambiguous,
            _ if search.is_complete => Status::None,
            _ => Status::Undecided,
        };
        let candidate = |fit: &Fit| Candidate {
            period: decimal(
                sample,
                0,
                fit.frequency.recip(),
                10.0 * fit.spread / (fit.frequency * fit.frequency * sample.span()),
            ),
            odds: (fit.evidence - search.fits[0].evidence).exp(),
        };
        let answer = Period {
            false_alarm: Some(false_alarm),
            candidates: field.take(CANDIDATES_LISTED).map(candidate).collect(),
            range: Some([search.shortest * tick, search.longest * tick]),
            scores: search
                .scores
                .iter()
                .map(|[period, evidence]| [period * tick, evidence / std::f64::consts::LN_10])
                .collect(),
            ..Period::empty(status)
        };
        let assignment = best.map(|best| {
            let first = if sample.is_anchored { 0.0 } else { best.place(0.0).0 };
            let weight = |event: usize| {
                if data.is_stray(best, event) { 0.0 } else { data.scale(event).powi(-2) }
            };
            let cycles = data.times.iter().map(|&time| best.place(time).0 - first).collect();
            Assignment { cycles, weights: (0..data.times.len()).map(weight).collect() }
        });
        (answer, assignment)
    }

    /// Adds the fit of an assignment.
    pub(super) fn fit(
        &mut self,
        sample: &Sample,
        assignment: &Assignment,
        lines: &[usize],
        with_drift: bool,
        predictions: usize,
    ) {
        let Assignment { cycles, weights } = assignment;
        let tick = float(&sample.tick);
        let used = (0..cycles.len()).filter(|&event| weights[event] > 0.0);
        let [first, latest] =
            [used.clone().next(), used.clone().next_back()].map(Option::unwrap_or_default);
        // A whole line is taken off in integers, so that floats are left with what is small.
        let rough = ((sample.times[latest] - sample.times[first])
            / (cycles[latest] - cycles[first]).max(1.0)) as i128;
        let base = if sample.is_anchored {
            0
        } else {
            sample.ticks[first] - cycles[first] as i128 * rough
        };
        let rest =
            |event: usize| (sample.ticks[event] - base - cycles[event] as i128 * rough) as f64;
        let points: Vec<(f64, f64, f64)> =
            used.map(|event| (cycles[event], rest(event), weights[event])).collect();
        let floor =
            sample.rounding.max(sample.usual_error().filter(|_| sample.is_anchored).unwrap_or(0.0));
        let line = Regression::new(&points, i32::from(sample.is_anchored)..2, floor);
        let distinct = points.chunk_by(|a, b| a.0 == b.0).count();
        let curve =
            (!sample.is_anchored && distinct > 4).then(|| Regression::new(&points, 0..3, floor));
        self.drift = curve.as_ref().map(|curve| {
            let period = rough as f64 + line.value(0.0, 1);
            let (rate, error) = (curve.value(0.0, 2) / period, curve.error(0.0, 2) / period);
            Drift { rate, error, noticed: rate.abs() > DRIFT_ERRORS * error, fitted: with_drift }
        });
        let fit = curve.filter(|_| with_drift).unwrap_or(line);

        let time = |cycle: f64| {
            decimal(
                sample,
                sample.origin + base + cycle as i128 * rough,
                fit.value(cycle, 0),
                fit.error(cycle, 0).max(1e-3),
            )
        };
        self.period = Some(decimal(sample, rough, fit.value(0.0, 1), fit.error(0.0, 1)));
        (self.period_error, self.scatter) =
            (Some(fit.error(0.0, 1) * tick), Some(fit.scatter * tick));
        (self.epoch, self.epoch_error) = (Some(time(0.0)), Some(fit.error(0.0, 0) * tick));
        let prediction = |cycle: f64| Prediction {
            index: cycle as i64,
            time: time(cycle),
            error: fit.error(cycle, 0) * tick,
        };
        self.predictions =
            (1..=predictions).map(|ahead| prediction(cycles[latest] + ahead as f64)).collect();
        (self.indices, self.residuals) = (vec![0; cycles.len()], vec![0.0; cycles.len()]);
        for (event, &place) in sample.order.iter().enumerate() {
            self.indices[place] = cycles[event] as i64;
            self.residuals[place] = (rest(event) - fit.value(cycles[event], 0)) * tick;
            self.outliers.extend((weights[event] == 0.0).then(|| lines[place]));
        }
        self.outliers.sort_unstable();
        self.lines = lines.to_vec();
        if let Some((first, period)) = self.candidates.first_mut().zip(self.period.clone()) {
            first.period = period;
        }
    }
}
