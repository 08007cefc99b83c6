//! `probability`: the chance of an intercept when the phases are unknown.

use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use super::many::{Census, sample_gaps, share_and_rates};
use super::pair::Pair;
use super::range::{BestPeriod, LockedPeriod, Range};
use super::train::{Pulses, Rounder, Train};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::lattice::Halt;
use crate::number::Number;
use crate::output::{Status, Value, float, text};

const FORMULA_BITS: i64 = 512;
/// An average over a range that cannot be had exactly is taken over so many strata, two draws each.
const STRATA: u32 = 2000;
const CURVE_POINTS: u32 = 240;

/// What [`probability`] is to give the chance of. Decimals in it are exact.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProbabilityOptions {
    /// An intercept within this time.
    pub by: Option<Number>,
    /// Or else one within so many pulses of the first train. With neither, one at any time.
    pub pulses: Option<Integer>,
    /// Only an intercept that goes on for this long counts.
    pub min_overlap: Option<Number>,
    /// Whether to work out the curves for a picture too.
    pub curves: bool,
}

/// Points for a picture.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Curves {
    /// A time, the chance by then, and what Self and Smith make of it.
    pub by_time: Vec<[f64; 3]>,
    /// For a range: a period, and the longest wait with it.
    pub by_period: Vec<[f64; 2]>,
}

/// The outcome of [`probability`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Probability {
    /// None if the overlap is longer than a pulse.
    pub status: Status,
    /// For a range of periods, its mean over that.
    pub probability: Option<Value>,
    /// Its standard error, if it is an estimate.
    pub error: Option<f64>,
    /// The mean wait, unless the trains lock.
    pub mean_time: Option<Value>,
    /// Its standard error, if it is an estimate.
    pub mean_time_error: Option<f64>,
    /// The longest wait, if the trains do not lock and it is known.
    pub certain_by: Option<Value>,
    /// The mean in pulses of the first train, the one that is hit included.
    pub mean_pulses: Option<Value>,
    /// The longest in such pulses.
    #[serde(serialize_with = "text")]
    pub certain_by_pulses: Option<Integer>,
    /// If the trains lock: the chance of ever meeting.
    pub ceiling: Option<Value>,
    /// For comparison, the approximation of Self and Smith (1985), which ignores the periods' ratios.
    pub self_smith: Option<f64>,
    /// For a range of periods.
    pub best_period: Option<BestPeriod>,
    /// For a range of periods: the worst ones.
    pub avoid: Vec<LockedPeriod>,
    /// Why there is no chance.
    pub reason: Option<String>,
    /// On request.
    #[serde(skip)]
    pub curves: Curves,
}

/// The chance of an intercept for trains that have always been running, with independent uniform
/// phases. For two it is exact. For more it is exact if they repeat soon or the time is short, and
/// otherwise a seeded estimate.
///
/// ```
/// use diophant::{Control, ProbabilityOptions, Train, Value, probability};
/// let mut options = ProbabilityOptions::default();
/// options.by = Some(2.into());
/// let answer = probability(&[Train::new(3, 1), Train::new(2, 1)], &options, &Control::new())?;
/// assert_eq!(answer.probability, "5/6".parse().ok().map(Value::Exact));
/// assert_eq!(answer.certain_by, Some(Value::Exact(3.into())));
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn probability(
    given: &[Train],
    options: &ProbabilityOptions,
    control: &Control,
) -> Result<Probability> {
    let mut rounder = Rounder::new(FORMULA_BITS);
    let unstarted: Vec<Train> = given.iter().map(|train| train.clone().starting_at(0)).collect();
    let mut trains = rounder.trains(&unstarted)?;
    let overlap = rounder.length(options.min_overlap.as_ref(), "the overlap")?.unwrap_or_default();
    let horizon = match (rounder.length(options.by.as_ref(), "the time")?, &options.pulses) {
        (Some(_), Some(_)) => {
            return Err(Error::new("there is a time and a count of pulses; give only one"));
        }
        (_, Some(count)) if *count < 0 => {
            return Err(Error::new("the count of pulses is negative; make it zero or more"));
        }
        (_, Some(count)) => Horizon::Pulses(count.clone()),
        (time, _) => Horizon::Time(time),
    };
    let mut ranges = given
        .iter()
        .enumerate()
        .filter_map(|(place, train)| Some((place, train.period_to.as_ref()?)));
    let range = ranges
        .next()
        .map(|(place, to)| Ok((place, rounder.value(to, "the period")?)))
        .transpose()?;
    if range.is_some() && (trains.len() > 2 || ranges.next().is_some()) {
        return Err(Error::new(
            "a range of periods is for one of two trains; give the others one period",
        ));
    } else if range.as_ref().is_some_and(|(place, longest)| *longest < trains[*place].period) {
        return Err(Error::new("the range of periods runs backward; put the shorter first"));
    }
    trains.iter_mut().for_each(|train| train.width -= &overlap);
    let mut question = Question {
        horizon,
        is_exact: rounder.is_exact,
        curves: options.curves,
        control,
        answer: Probability::empty(),
    };
    if let Some(short) = trains.iter().position(|train| train.width < 0) {
        let reason = Some(format!("the overlap is longer than a pulse of train {}", short + 1));
        return Ok(Probability {
            status: Status::None,
            probability: Some(Value::Exact(Rational::ZERO)),
            reason,
            ..question.answer
        });
    }
    let ending = match range.filter(|(place, longest)| *longest > trains[*place].period) {
        Some((place, longest)) => question.over_range(&trains, place, longest),
        None => question.of_trains(trains),
    };
    Ok(if ending.is_ok() {
        question.answer
    } else {
        Probability { status: Status::Undecided, ..Probability::empty() }
    })
}

impl Probability {
    fn empty() -> Probability {
        Probability {
            status: Status::Found,
            probability: None,
            error: None,
            mean_time: None,
            mean_time_error: None,
            certain_by: None,
            mean_pulses: None,
            certain_by_pulses: None,
            ceiling: None,
            self_smith: None,
            best_period: None,
            avoid: Vec::new(),
            reason: None,
            curves: Curves::default(),
        }
    }
}

enum Horizon {
    Time(Option<Rational>),
    Pulses(Integer),
}

struct Question<'a> {
    horizon: Horizon,
    is_exact: bool,
    curves: bool,
    control: &'a Control,
    answer: Probability,
}

/// The mean of a sample and its standard error.
fn mean_and_error(values: impl ExactSizeIterator<Item = f64> + Clone) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.clone().sum::<f64>() / count;
    (
        mean,
        (values.map(|value| (value - mean).powi(2)).sum::<f64>() / (count * (count - 1.0))).sqrt(),
    )
}

impl Question<'_> {
    fn value(&self, value: Rational) -> Value {
        Value::new(value, self.is_exact)
    }

    fn chance(&self, pair: &Pair) -> Rational {
        match &self.horizon {
            Horizon::Time(time) => pair.within_time(time.as_ref()),
            Horizon::Pulses(count) => pair.within_pulses(count),
        }
    }

    fn of_trains(&mut self, mut trains: Vec<Pulses<Rational>>) -> Result<(), Halt> {
        // A train that is always on changes nothing, unless it is its pulses that are counted.
        let is_counted = matches!(self.horizon, Horizon::Pulses(_));
        trains.iter_mut().for_each(|train| train.width = (&train.width).min(&train.period).clone());
        while let Some(full) = (usize::from(is_counted)..trains.len())
            .rfind(|&i| trains.len() > 2 && trains[i].width == trains[i].period)
        {
            trains.remove(full);
        }
        let (share, rates) = share_and_rates(&trains);
        let rate: Rational = rates.iter().sum();
        let self_smith =
            |time: f64| float(&share) - (1.0 - float(&share)) * (-float(&rate) * time).exp_m1();
        self.answer.self_smith = match &self.horizon {
            Horizon::Time(time) => time.as_ref().map(|time| self_smith(float(time))),
            Horizon::Pulses(count) => {
                Some(self_smith(float(&(Rational::from(count) * &trains[0].period))))
            }
        };
        let (end, by_time): (f64, Box<dyn Fn(f64) -> f64>) = if let [own, other] = &trains[..] {
            let pair = Pair::new(own, other);
            self.of_pair(&pair);
            let end = pair.corners().iter().map(float).fold(0.0, f64::max);
            (
                end,
                Box::new(move |time| {
                    float(&pair.within_time(Rational::try_from(time).ok().as_ref()))
                }),
            )
        } else if rate == 0 {
            self.answer.probability = Some(self.value(Rational::ZERO));
            self.answer.ceiling = Some(self.value(Rational::ZERO));
            (1.0, Box::new(|_| 0.0))
        } else if let Some(census) = Census::new(&trains, self.control)? {
            self.of_census(&census, &share);
            let share = float(&share);
            (
                float(&census.longest_gap()),
                Box::new(move |time| {
                    share + float(&census.within_time(Rational::try_from(time).ok().as_ref()))
                }),
            )
        } else {
            let gaps = sample_gaps(&trains, self.control)?;
            self.of_sample(&trains, &gaps, &share, &rate);
            let (share, rate, end) =
                (float(&share), float(&rate), gaps.iter().map(|gap| gap.0).fold(0.0, f64::max));
            (
                end,
                Box::new(move |time| {
                    (share + rate * mean_and_error(gaps.iter().map(|gap| gap.0.min(time))).0)
                        .min(1.0)
                }),
            )
        };
        let times = (0..=CURVE_POINTS)
            .filter(|_| self.curves)
            .map(|step| 1.2 * end * f64::from(step) / f64::from(CURVE_POINTS));
        self.answer.curves.by_time =
            times.map(|time| [time, by_time(time), self_smith(time)]).collect();
        Ok(())
    }

    fn of_pair(&mut self, pair: &Pair) {
        self.answer.probability = Some(self.value(self.chance(pair)));
        self.answer.mean_time = pair.mean_time().map(|time| self.value(time));
        self.answer.certain_by = pair.certain_by().map(|time| self.value(time));
        self.answer.mean_pulses = pair.mean_pulses().map(|count| self.value(count));
        self.answer.certain_by_pulses = pair.certain_by_pulses();
        self.answer.ceiling = pair.is_locked().then(|| self.value(pair.within_time(None)));
    }

    fn of_census(&mut self, census: &Census, share: &Rational) {
        self.answer.probability = Some(self.value(match &self.horizon {
            Horizon::Time(time) => share + census.within_time(time.as_ref()),
            Horizon::Pulses(count) => census.mean_of_pulses(|gap| gap.min(count.clone())),
        }));
        if census.is_locked {
            self.answer.ceiling = Some(self.value(share + census.within_time(None)));
            return;
        }
        self.answer.mean_time = Some(self.value(census.mean_time()));
        self.answer.certain_by = Some(self.value(census.longest_gap()));
        if let Horizon::Pulses(_) = self.horizon {
            self.answer.mean_pulses =
                Some(self.value(census.mean_of_pulses(|gap| (&gap + Integer::ONE) * gap) >> 1u32));
            self.answer.certain_by_pulses = Some(census.most_pulses());
        }
    }

    fn of_sample(
        &mut self,
        trains: &[Pulses<Rational>],
        gaps: &[(f64, f64)],
        share: &Rational,
        rate: &Rational,
    ) {
        let estimate = |term: &dyn Fn(&(f64, f64)) -> f64| {
            mean_and_error(
                gaps.iter().map(|gap| float(rate) * term(gap)).collect::<Vec<_>>().into_iter(),
            )
        };
        let shortest_gap =
            trains.iter().map(|train| &train.period - &train.width).min().unwrap_or_default();
        let (chance, error) = match &self.horizon {
            Horizon::Time(time) => {
                let time = time.as_ref().map_or(f64::INFINITY, float);
                let (waiting, error) = estimate(&|gap| gap.0.min(time));
                (float(share) + waiting, error)
            }
            Horizon::Pulses(count) => {
                let (count, period) = (float(&count.into()), float(&trains[0].period));
                estimate(&|gap| gap.1.min(count) * period)
            }
        };
        (self.answer.probability, self.answer.error) = match &self.horizon {
            // (6.2) is exact for as long as no second intercept can have come.
            Horizon::Time(Some(time)) if *time <= shortest_gap => {
                (Some(self.value(share + rate * time)), None)
            }
            // A kind of gap that is rarer than one in the sample may not have shown at all.
            _ => (
                Some(Value::Estimated(chance.min(1.0))),
                Some(error.hypot(chance / gaps.len() as f64)),
            ),
        };
        let (waiting, error) = estimate(&|gap| gap.0);
        let has_locked_pair = (0..trains.len())
            .any(|i| (0..i).any(|j| Pair::new(&trains[i], &trains[j]).is_locked()));
        if has_locked_pair || float(share) + waiting + 5.0 * error < 1.0 {
            self.answer.ceiling = Some(Value::Estimated((float(share) + waiting).min(1.0)));
        } else {
            let (mean, error) = estimate(&|gap| gap.0 * gap.0 / 2.0);
            (self.answer.mean_time, self.answer.mean_time_error) =
                (Some(Value::Estimated(mean)), Some(error));
        }
    }

    fn over_range(
        &mut self,
        trains: &[Pulses<Rational>],
        place: usize,
        longest: Rational,
    ) -> Result<(), Halt> {
        let (varied, fixed) = (&trains[place], &trains[1 - place]);
        let range =
            Range { varied, longest, fixed, is_exact: self.is_exact, control: self.control };
        let between = |share: f64| {
            &varied.period
                + (&range.longest - &varied.period) * Rational::try_from(share).unwrap_or_default()
        };
        let exact = match &self.horizon {
            Horizon::Pulses(count) if place == 0 => range.mean_within_pulses(count),
            _ => None,
        };
        self.answer.probability = exact.map(|chance| self.value(chance));
        if self.answer.probability.is_none() {
            // The other means have logarithms in them.
            let mut random = ChaCha8Rng::seed_from_u64(0);
            let mut draw = |stratum: u32| {
                let own = Pulses {
                    period: between(
                        (f64::from(stratum) + random.random::<f64>()) / f64::from(STRATA),
                    ),
                    ..varied.clone()
                };
                float(&self.chance(&if place == 0 {
                    Pair::new(&own, fixed)
                } else {
                    Pair::new(fixed, &own)
                }))
            };
            let draws: Vec<[f64; 2]> =
                (0..STRATA).map(|stratum| [draw(stratum), draw(stratum)]).collect();
            let count = 2.0 * f64::from(STRATA);
            self.answer.probability =
                Some(Value::Estimated(draws.iter().flatten().sum::<f64>() / count));
            self.answer.error = Some(
                draws.iter().map(|[one, other]| (one - other).powi(2)).sum::<f64>().sqrt() / count,
            );
        }
        (self.answer.best_period, self.answer.avoid) = (range.best(), range.locks());
        let periods = (0..=5 * CURVE_POINTS)
            .filter(|_| self.curves)
            .map(|step| between(f64::from(step) / f64::from(5 * CURVE_POINTS)));
        let wait =
            |period: Rational| Some([float(&period), float(&range.at(&period).certain_by()?)]);
        self.answer.curves.by_period = periods.filter_map(wait).collect();
        Ok(self.control.check()?)
    }
}
