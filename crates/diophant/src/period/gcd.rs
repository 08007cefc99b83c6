//! `gcd`: the unit behind noisy multiples. It is the search for a period with the epoch fixed at zero.

use malachite::{Integer, Rational};
use serde::Serialize;

use super::events::{Events, Sample};
use super::find::{PeriodOptions, by_search};
use super::report::{Candidate, Period};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::lattice::matrix::{common_denominator, content, numerators};
use crate::number::Number;
use crate::output::{Status, Value, text};

/// What [`gcd`] is to look for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GcdOptions {
    /// The smallest unit. The default is five times the uncertainty.
    pub min: Option<f64>,
}

/// The outcome of [`gcd`]. The best candidate is given whatever the status.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Gcd {
    /// None if chance could explain the fit, and ambiguous if a rival fits about as well.
    pub status: Status,
    /// The unit. It is exact if all the numbers are.
    pub gcd: Option<Value>,
    /// Its standard error.
    pub gcd_error: Option<f64>,
    /// How many times it goes into each number.
    #[serde(serialize_with = "text")]
    pub multiples: Vec<Integer>,
    /// The places, from 1, of the numbers that do not fit.
    pub outliers: Vec<usize>,
    /// The chance of as good a fit, if there is no unit.
    pub false_alarm: Option<f64>,
    /// The best, and its rivals.
    pub candidates: Vec<Candidate>,
}

/// Finds the largest unit of which every measurement is nearly a whole multiple.
///
/// ```
/// use diophant::{Control, Number, gcd};
/// let charges: Vec<Number> = ["3.204", "8.011", "4.807", "11.215"].iter().map(|x| x.parse()).collect::<Result<_, _>>()?;
/// assert_eq!(gcd(&charges, &Default::default(), &Control::new())?.multiples, [2, 5, 3, 7]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn gcd(numbers: &[Number], options: &GcdOptions, control: &Control) -> Result<Gcd> {
    let mut events = Events::new();
    for (place, number) in numbers.iter().enumerate() {
        events.push(number).map_err(|error| error.at(format_args!("number {}", place + 1)))?;
    }
    let sample = Sample::new(&events, true);
    let hints = PeriodOptions { min: options.min, ..Default::default() }.hints(&sample)?;
    if sample.ticks.iter().filter(|tick| **tick != 0).count() < 2 {
        return Err(Error::new("it takes at least two numbers that are not zero; give more"));
    }
    let exact = numbers.iter().map(Number::to_rational).collect::<Option<Vec<Rational>>>();
    if let Some(exact) = exact.and_then(|values| of_fractions(&values, options.min)) {
        return Ok(exact);
    }
    let (mut found, assignment) =
        by_search(&sample, hints, control).unwrap_or((Period::empty(Status::Undecided), None));
    if let Some(assignment) = assignment {
        found.fit(&sample, &assignment, &events.lines, false, 0);
    }
    let Period { status, period, period_error, indices, outliers, false_alarm, candidates, .. } =
        found;
    let multiples = indices.into_iter().map(Integer::from).collect();
    Ok(Gcd {
        status,
        gcd: period,
        gcd_error: period_error,
        multiples,
        outliers,
        false_alarm,
        candidates,
    })
}

/// The exact unit, unless it is below the least that is wanted: the integers are then noisy too.
fn of_fractions(values: &[Rational], min: Option<f64>) -> Option<Gcd> {
    let denominator = common_denominator(values);
    let whole = numerators(values, &denominator);
    let divisor = Integer::from(content(&whole));
    let unit = Value::Exact(Rational::from_integers(divisor.clone(), denominator.into()));
    min.is_none_or(|min| unit.to_f64() >= min).then(|| Gcd {
        status: Status::Found,
        gcd: Some(unit),
        gcd_error: Some(0.0),
        multiples: whole.iter().map(|value| value / &divisor).collect(),
        outliers: Vec::new(),
        false_alarm: Some(0.0),
        candidates: Vec::new(),
    })
}
