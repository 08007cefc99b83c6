//! `period`: its options, and the choice of an estimator.

use malachite::Rational;

use super::events::{Events, Sample};
use super::evidence::Fit;
use super::jmlea::associations;
use super::report::{Assignment, Period};
use super::search::{Hints, Search};
use crate::control::{Control, Stopped};
use crate::error::{Error, Result};
use crate::output::{Status, float};

const MOST_JMLEA_EVENTS: usize = 100;
const MOST_PREDICTIONS: usize = 100_000;

/// An estimator for [`period`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PeriodMethod {
    /// For any number of events, some of which may be strays.
    #[default]
    Auto,
    /// Clarkson's joint maximum likelihood estimation and association. With both `sigma` and `seen`
    /// it minimises his cost; otherwise its candidates are weighed as the default's are.
    Jmlea,
}

/// What [`period`] is to look for, and what is known. Times are in the unit of the events.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PeriodOptions {
    /// The shortest period. The default is a ten-millionth of the mean gap, or what the noise allows.
    pub min: Option<f64>,
    /// The longest. The default is about half the span.
    pub max: Option<f64>,
    /// The estimator.
    pub method: PeriodMethod,
    /// The standard deviation of the times, if it is known.
    pub sigma: Option<f64>,
    /// The share of the cycles that have an event, if it is known.
    pub seen: Option<f64>,
    /// The cycle of each event, if they are known. There is then no search.
    pub indices: Option<Vec<i64>>,
    /// Whether to fit a steady drift of the period.
    pub drift: bool,
    /// How many cycles after the last event to predict.
    pub predict: usize,
}

/// Finds the period behind event times that may be sparse, noisy, unsorted and repeated.
///
/// ```
/// use diophant::{Control, Events, Status, period};
/// let mut events = Events::new();
/// for time in ["0.72", "43.17", "150.70", "178.24", "333.19", "475.68", "480.71", "633.22", "710.69"] {
///     events.push(&time.parse()?)?;
/// }
/// let answer = period(&events, &Default::default(), &Control::new())?;
/// assert_eq!(answer.status, Status::Found);
/// assert_eq!(answer.indices[..4], [0, 17, 60, 71]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn period(events: &Events, options: &PeriodOptions, control: &Control) -> Result<Period> {
    let sample = Sample::new(events, false);
    let hints = options.hints(&sample)?;
    let distinct = sample.ticks.chunk_by(|a, b| a == b).count();
    let fewest =
        if options.method == PeriodMethod::Auto && options.indices.is_none() { 4 } else { 3 };
    if distinct < fewest {
        return Err(Error::new(format!(
            "there are {distinct} different times, and it takes at least {fewest}; give more events"
        )));
    } else if options.method == PeriodMethod::Jmlea && events.len() > MOST_JMLEA_EVENTS {
        return Err(Error::new(format!(
            "jmlea takes up to {MOST_JMLEA_EVENTS} events; use the method auto"
        )));
    }
    let outcome = match &options.indices {
        Some(indices) => Ok((Period::empty(Status::Found), Some(known(&sample, indices)?))),
        None if options.method == PeriodMethod::Jmlea => by_jmlea(&sample, hints, control),
        None => {
            by_bulk(&sample, hints, control).map_or_else(|| by_search(&sample, hints, control), Ok)
        }
    };
    let (mut answer, assignment) = outcome.unwrap_or((Period::empty(Status::Undecided), None));
    if let Some(assignment) = assignment {
        answer.fit(&sample, &assignment, &events.lines, options.drift, options.predict);
    }
    Ok(answer)
}

/// The same for each of many sources, on all the threads. One that fails does so alone.
pub fn periods(
    sources: &[Events],
    options: &PeriodOptions,
    control: &Control,
) -> Vec<Result<Period>> {
    control.map_counted("sources", sources.iter().collect(), usize::MAX, |events| {
        period(events, options, control)
    })
}

impl PeriodOptions {
    pub(super) fn hints(&self, sample: &Sample) -> Result<Hints> {
        let is_bad = |value: &f64| !(*value > 0.0 && value.is_finite());
        Err(Error::new(if [self.min, self.max, self.sigma].iter().flatten().any(is_bad) {
            "a limit or the noise is not above zero; make it so".into()
        } else if let Some((min, max)) = self.min.zip(self.max).filter(|(min, max)| min > max) {
            format!("the range has its min, {min}, above its max, {max}; exchange them")
        } else if self.seen.is_some_and(|seen| is_bad(&seen) || seen >= 1.0) {
            "the share of cycles that are seen is out of range; make it above 0 and below 1".into()
        } else if self.predict > MOST_PREDICTIONS {
            format!("that is too many predictions; the most is {MOST_PREDICTIONS}")
        } else {
            let ticks = |time: Option<f64>| {
                time.map(|time| {
                    float(&(Rational::try_from(time).unwrap_or_default() / &sample.tick))
                })
            };
            return Ok(Hints {
                shortest: ticks(self.min),
                longest: ticks(self.max),
                noise: ticks(self.sigma),
                seen: self.seen,
                grid: None,
            });
        }))
    }
}

pub(super) fn by_search(
    sample: &Sample,
    hints: Hints,
    control: &Control,
) -> Result<(Period, Option<Assignment>), Stopped> {
    let search = Search::run(sample, hints, control)?;
    let outcome = Period::of_search(&search);
    // Times that fit a period to their last digit may only show the step of their clock. They do if,
    // at that resolution, they come about one to a cycle of a longer period.
    let is_exact = |best: &&Fit| best.spread <= 1.5 * search.data.floor * best.frequency;
    let is_sparse = |best: &&Fit| best.frequency * sample.span() > 3.0 * sample.ticks.len() as f64;
    let Some(best) = search
        .fits
        .first()
        .filter(is_exact)
        .filter(is_sparse)
        .filter(|_| !sample.is_anchored && outcome.0.status != Status::None)
    else {
        return Ok(outcome);
    };
    let coarse =
        Search::run(sample, Hints { grid: Some(best.frequency.recip()), ..hints }, control)?;
    let (answer, assignment) = Period::of_search(&coarse);
    let cycles = assignment.as_ref().map_or(0, |it| it.cycles.chunk_by(|a, b| a == b).count());
    Ok(
        match answer.status == Status::Found
            && coarse.longest <= search.longest
            && 5 * cycles >= 4 * sample.ticks.len()
        {
            true => {
                (Period { grid: Some(float(&sample.tick) / best.frequency), ..answer }, assignment)
            }
            false => outcome,
        },
    )
}

/// A remote time, such as a mistyped one, fits any period and would hold the search hostage. If the
/// bulk has a period that cannot count the cycles to it, it is left out as an outlier.
fn by_bulk(
    sample: &Sample,
    hints: Hints,
    control: &Control,
) -> Option<(Period, Option<Assignment>)> {
    let places = sample.bulk()?;
    let bulk = sample.part(places.clone());
    let search = Search::run(&bulk, hints, control).ok()?;
    let ((answer, inner), best) = (Period::of_search(&search), search.fits.first()?);
    let slip = best.spread * (12.0 / places.len() as f64).sqrt() * sample.span() / bulk.span();
    let inner = inner.filter(|_| answer.status == Status::Found && slip > 0.1)?;
    let cycle =
        |tick: &i128| best.place((tick - sample.ticks[places.start]) as f64).0 - best.place(0.0).0;
    let mut weights = vec![0.0; sample.ticks.len()];
    weights[places.clone()].copy_from_slice(&inner.weights);
    Some((answer, Some(Assignment { cycles: sample.ticks.iter().map(cycle).collect(), weights })))
}

fn by_jmlea(
    sample: &Sample,
    hints: Hints,
    control: &Control,
) -> Result<(Period, Option<Assignment>), Stopped> {
    let mut search = Search::new(sample, hints);
    // (3.9). With it the thesis needs no range.
    let kappa =
        hints.noise.zip(hints.seen).map(|(noise, seen)| -2.0 * noise * noise * (-seen).ln_1p());
    if kappa.is_some() && hints.shortest.is_none() {
        search.shortest = search.shortest.min(hints.noise.unwrap_or(1.0));
    }
    let mut met = associations(&sample.ticks, search.shortest, kappa, control)?;
    met.retain(|it| (search.shortest..=search.longest).contains(&it.period));
    search.weigh(met.iter().map(|it| it.period.recip()).collect(), control)?;
    let Some(chosen) = kappa
        .and_then(|kappa| met.into_iter().min_by(|a, b| a.cost(kappa).total_cmp(&b.cost(kappa))))
    else {
        return Ok(Period::of_search(&search));
    };
    let is_chosen =
        |frequency: f64| (frequency - chosen.period.recip()).abs() * sample.span() < 0.5;
    let place = search.fits.iter().position(|fit| is_chosen(fit.frequency));
    match place {
        Some(place) => search.fits[..=place].rotate_right(1),
        None => search.fits.clear(),
    }
    let weights = vec![1.0; chosen.cycles.len()];
    Ok((Period::of_search(&search).0, Some(Assignment { cycles: chosen.cycles, weights })))
}

fn known(sample: &Sample, indices: &[i64]) -> Result<Assignment> {
    let Some(&first) = sample.order.first().filter(|_| indices.len() == sample.order.len()) else {
        return Err(Error::new(
            "the cycle numbers are not as many as the events; give one for each",
        ));
    };
    let cycles: Vec<f64> =
        sample.order.iter().map(|&event| indices[event] as f64 - indices[first] as f64).collect();
    if !cycles.is_sorted() || !(1.0..1e15).contains(&cycles[cycles.len() - 1]) {
        return Err(Error::new("the cycle numbers do not rise with the times; check their column"));
    }
    let usual = sample.usual_error().unwrap_or(1.0);
    let weight =
        |event: usize| sample.errors.as_ref().map_or(1.0, |errors| (usual / errors[event]).powi(2));
    Ok(Assignment { weights: (0..cycles.len()).map(weight).collect(), cycles })
}
