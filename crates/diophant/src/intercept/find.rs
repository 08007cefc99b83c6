//! `intercept`: the times at which a pulse of every train is on.

use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};
use serde::Serialize;

use super::search::{Meeting, Search};
use super::train::{Clock, Pulses, Rounder, Train};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::fraction::Stop;
use crate::lattice::{Cost, Halt};
use crate::number::Number;
use crate::output::{Status, Value, text};

const MOST_INTERCEPTS: usize = 1_000_000;
/// With formulas, so many bits of time are searched beyond what the widths make likely.
const HORIZON_BITS: i64 = 256;

/// Which intercepts [`intercept`] is to list. Decimals in it are exact.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InterceptOptions {
    /// Only those that last this long.
    pub min_overlap: Option<Number>,
    /// Only those that are still on at this time or later.
    pub after: Option<Number>,
    /// Only those that start by this time.
    pub until: Option<Number>,
    /// So many. The default is one, or all if there is a last time.
    pub count: Option<usize>,
}

/// A closed interval in which one pulse of each train is on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Intercept {
    /// When the last of the pulses starts.
    pub start: Value,
    /// When the first of them ends.
    pub end: Value,
    /// Their numbers, from 0.
    #[serde(serialize_with = "text")]
    pub pulses: Vec<Integer>,
}

/// The outcome of [`intercept`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Intercepts {
    /// None if it is proved that there is none.
    pub status: Status,
    /// In the order of their starts.
    pub intercepts: Vec<Intercept>,
    /// Why there are no more. It is the end only if there is none at any time.
    pub stopped: Stop,
    /// Why there is none.
    pub reason: Option<String>,
    /// If the search was cut short: no other intercept starts before this.
    pub searched_to: Option<Value>,
    /// What it would have taken to go on, if that was too much.
    pub cost: Option<Cost>,
}

/// Finds when a pulse of every train is on, in time that grows with the logarithm of the answer.
///
/// Formulas are taken to hundreds of digits more than the times have, and edges that cannot be told
/// apart then count as touching.
///
/// ```
/// use diophant::{Control, Train, Value, intercept};
/// let trains = [Train::new(10, 4).starting_at(1), Train::new(9, 3).starting_at(7)];
/// let first = &intercept(&trains, &Default::default(), &Control::new())?.intercepts[0];
/// assert_eq!(first.start, Value::Exact(25.into()));
/// assert_eq!(first.pulses, [2, 2]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn intercept(
    trains: &[Train],
    options: &InterceptOptions,
    control: &Control,
) -> Result<Intercepts> {
    if trains.iter().any(|train| train.period_to.is_some()) {
        return Err(Error::new(
            "a range of periods is for a probability; give each train one period",
        ));
    } else if options.count.is_some_and(|count| !(1..=MOST_INTERCEPTS).contains(&count)) {
        return Err(Error::new(format!(
            "the count is out of range; make it 1 to {MOST_INTERCEPTS}"
        )));
    }
    // The times to be reached are no longer than all the numbers together, and the horizon.
    let numbers = trains
        .iter()
        .flat_map(|train| [&train.period, &train.width, &train.start])
        .chain(&options.after)
        .chain(&options.until);
    let is_formula = |number: &&Number| (*number).clone().exact().to_rational().is_none();
    let has_formula = numbers.clone().chain(&options.min_overlap).any(|number| is_formula(&number));
    let horizon =
        numbers.filter(|_| has_formula).map(|number| number.rough_bits().abs()).sum::<i64>()
            + HORIZON_BITS;
    let question = Question::new(trains, options, horizon)?;

    let none = |reason: String, stopped| Intercepts {
        reason: Some(reason),
        ..Intercepts::of(Status::None, Vec::new(), stopped)
    };
    if let Some(short) = question.trains.iter().position(|train| train.width < 0) {
        return Ok(none(
            format!("the overlap is longer than a pulse of train {}", short + 1),
            Stop::End,
        ));
    }
    let exact: Vec<_> = trains
        .iter()
        .zip(&question.exactness)
        .filter(|pair| *pair.1)
        .map(|pair| pair.0.clone())
        .collect();
    if (2..trains.len()).contains(&exact.len())
        && !options.min_overlap.iter().any(|it| is_formula(&it))
    {
        let plain =
            InterceptOptions { min_overlap: options.min_overlap.clone(), ..Default::default() };
        if let answer @ Intercepts { status: Status::None, .. } =
            intercept(&exact, &plain, control)?
        {
            return Ok(answer);
        }
    }

    let count =
        options.count.unwrap_or(if options.until.is_some() { MOST_INTERCEPTS + 1 } else { 1 });
    let mut search = Search::new(&question.trains, control);
    let horizon = (question.blur != 0)
        .then(|| &search.reached + (question.clock.ticks(&Rational::ONE) << horizon));
    let ending = search.run(count, question.until.as_ref().or(horizon.as_ref()));
    if search.meetings.len() > MOST_INTERCEPTS {
        return Err(Error::new(format!(
            "there are over {MOST_INTERCEPTS} intercepts by then; give a count, or an earlier time"
        )));
    }
    let intercepts: Vec<Intercept> =
        search.meetings.iter().map(|meeting| question.intercept(meeting)).collect();
    let stopped = match ending {
        Ok(true) if question.blur == 0 => {
            return Ok(none(
                "the trains repeat together, and never meet within a cycle".into(),
                Stop::End,
            ));
        }
        Ok(_) if intercepts.len() == count || question.until.is_some() => Stop::Limit,
        Ok(true) => {
            search.reached = horizon.unwrap_or_default();
            Stop::Effort
        }
        Ok(false) | Err(Halt::TooCostly(_)) => Stop::Effort,
        Err(_) => Stop::Interrupted,
    };
    Ok(match stopped {
        Stop::Limit if intercepts.is_empty() => none("there is none in that time".into(), stopped),
        Stop::Limit => Intercepts::of(Status::Found, intercepts, stopped),
        _ => Intercepts {
            searched_to: Some(Value::new(question.clock.time(&search.reached), question.blur == 0)),
            cost: ending.err().and_then(Halt::cost),
            ..Intercepts::of(Status::Undecided, intercepts, stopped)
        },
    })
}

impl Intercepts {
    fn of(status: Status, intercepts: Vec<Intercept>, stopped: Stop) -> Intercepts {
        Intercepts { status, intercepts, stopped, reason: None, searched_to: None, cost: None }
    }
}

/// The question in ticks.
struct Question {
    clock: Clock,
    /// Each starts with its first pulse that counts, and is narrower by the overlap.
    trains: Vec<Pulses<Integer>>,
    skipped: Vec<Integer>,
    exactness: Vec<bool>,
    overlap: Integer,
    until: Option<Integer>,
    /// By how much each pulse was lengthened at its end, to cover the rounding of formulas.
    blur: Integer,
}

impl Question {
    fn new(given: &[Train], options: &InterceptOptions, horizon: i64) -> Result<Question> {
        let mut rounder = Rounder::new(3 * horizon + 64);
        let trains = rounder.trains(given)?;
        let overlap =
            rounder.length(options.min_overlap.as_ref(), "the overlap")?.unwrap_or_default();
        let mut time = |number: &Option<Number>| {
            number.as_ref().map(|it| rounder.value(it, "a time")).transpose()
        };
        let (after, until) = (time(&options.after)?, time(&options.until)?);
        if after.as_ref().zip(until.as_ref()).is_some_and(|(after, until)| after > until) {
            return Err(Error::new("the last time is before the first; exchange them"));
        }
        let blur = Rational::from(!rounder.is_exact) >> (horizon + 32);
        let values = trains.iter().flat_map(|train| [&train.period, &train.width, &train.start]);
        let clock = Clock::new(values.chain([&overlap, &blur]).chain(&after));
        let (overlap, blur) = (clock.ticks(&overlap), clock.ticks(&blur));

        let (mut ticking, mut skipped) = (Vec::new(), Vec::new());
        for mut train in trains.iter().map(|train| clock.pulses(train)) {
            train.width += &blur;
            let first = after
                .iter()
                .map(|after| train.first_from(&(clock.ticks(after) - &train.width)))
                .fold(Integer::ZERO, Integer::max);
            ticking.push(Pulses {
                start: train.start_of(&first),
                width: &train.width - &overlap,
                ..train
            });
            skipped.push(first);
        }
        let is_exact = |train: &Train| {
            let mut rounder = Rounder::new(64);
            [&train.period, &train.width, &train.start]
                .iter()
                .all(|number| rounder.value(number, "").is_ok())
                && rounder.is_exact
        };
        let until = until.map(|until| clock.ticks(&until) + &blur);
        Ok(Question {
            clock,
            trains: ticking,
            skipped,
            exactness: given.iter().map(is_exact).collect(),
            overlap,
            until,
            blur,
        })
    }

    fn intercept(&self, (start, pulses): &Meeting) -> Intercept {
        let trains = || self.trains.iter().zip(pulses).zip(&self.exactness);
        let ends = trains()
            .map(|((train, pulse), is_exact)| (train.start_of(pulse) + &train.width, !is_exact));
        let (end, is_rounded) = ends.min().unwrap_or_default();
        let is_exact =
            trains().any(|((train, pulse), is_exact)| *is_exact && train.start_of(pulse) == *start);
        let (start, end) =
            (self.clock.time(start), self.clock.time(&(end + &self.overlap - &self.blur)));
        let (start, end) = match end < start {
            true => (Value::new(start.clone(), false), Value::new(start, false)),
            false => (Value::new(start, is_exact), Value::new(end, !is_rounded)),
        };
        Intercept {
            start,
            end,
            pulses: pulses
                .iter()
                .zip(&self.skipped)
                .map(|(pulse, skipped)| pulse + skipped)
                .collect(),
        }
    }
}
