//! `cf`: the continued fraction of a number.

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Rational};
use serde::Serialize;

use super::ListSize;
use super::centred;
use super::euclid::{Convergents, Expansion};
use super::real::Real;
use super::surd::Surd;
use super::terms::{Stop, Terms};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::output::{Status, text};

const USUAL_TERMS: usize = 20;
const MOST_TERMS: usize = 20_000_000;

/// How each term is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CfKind {
    /// Down: all terms but the first are positive.
    #[default]
    Simple,
    /// To the nearest integer: terms may be negative, and the number complex.
    Centred,
}

/// What [`cf`] is to give.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CfOptions {
    /// The most terms. The default is all those of a fraction or a measurement, and 20 of a
    /// formula, or more to complete a period.
    pub terms: Option<usize>,
    /// How each term is rounded.
    pub kind: CfKind,
    /// Whether to give the convergents.
    pub convergents: bool,
    /// Whether to give the intermediate fractions of a simple expansion.
    pub intermediate: bool,
}

/// The outcome of [`cf`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ContinuedFraction {
    /// Undecided if it was interrupted, no term is determined, or there is a `lookalike`.
    pub status: Status,
    /// The number is a₀ + 1/(a₁ + 1/…). Each term is certain.
    #[serde(serialize_with = "text")]
    pub terms: Vec<Integer>,
    /// Why there are no more.
    pub stopped: Stop,
    /// On request: the value of the terms up to each.
    #[serde(serialize_with = "text")]
    pub convergents: Option<Vec<Rational>>,
    /// On request: the values with a smaller positive last term, by rising denominator.
    #[serde(serialize_with = "text")]
    pub intermediate: Option<Vec<Rational>>,
    /// The terms that repeat for ever, if the number is a quadratic surd and they were found.
    #[serde(serialize_with = "text")]
    pub period: Option<Vec<Integer>>,
    /// How many terms come before the period.
    pub period_start: Option<usize>,
    /// For a complex number: about the real and imaginary part of what follows the last term.
    pub remainder: Option<[f64; 2]>,
    /// A fraction that the formula could not be told from.
    #[serde(serialize_with = "text")]
    pub lookalike: Option<Rational>,
}

/// Expands a number as far as it is asked to and the input determines. See also [`Terms`].
///
/// ```
/// use diophant::{Control, cf};
/// let root = cf(&"sqrt(7)".parse()?, &Default::default(), &Control::new())?;
/// assert_eq!(root.terms[..3], [2, 1, 1]);
/// assert_eq!(root.period.unwrap(), [1, 1, 1, 4]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn cf(number: &Number, options: &CfOptions, control: &Control) -> Result<ContinuedFraction> {
    let real = Real::new(number);
    let is_formula = matches!(real, Ok(Real::Formula(_)));
    let limit = options.terms.unwrap_or(if is_formula { USUAL_TERMS } else { usize::MAX });
    if limit == 0 || is_formula && limit > MOST_TERMS {
        return Err(Error::new(format!(
            "{limit} terms are out of range; ask for 1 to {MOST_TERMS}"
        )));
    } else if options.intermediate && options.kind != CfKind::Simple {
        return Err(Error::new(
            "only a simple expansion has intermediate fractions; leave one out",
        ));
    }
    let mut answer = match (real, Surd::new(number, options.kind)) {
        (Err(_), _) if options.kind == CfKind::Simple => {
            return Err(Error::new("the number is complex; expand it with the kind centred"));
        }
        (Err(_), _) => {
            let found = centred::of_complex(number, limit, control);
            ContinuedFraction {
                remainder: found.remainder,
                ..ContinuedFraction::of(found.terms, found.stop)
            }
        }
        (_, Some(surd)) => of_surd(surd, options.terms, control),
        _ => of_real(number, options.kind, limit, control)?,
    };
    if options.convergents || options.intermediate {
        let (convergents, intermediate) = fractions(&answer.terms, options.intermediate)?;
        answer.convergents = options.convergents.then_some(convergents);
        answer.intermediate = options.intermediate.then_some(intermediate);
    }
    Ok(answer)
}

impl ContinuedFraction {
    fn of(terms: Vec<Integer>, stopped: Stop) -> Self {
        let is_short = stopped == Stop::Interrupted || terms.is_empty() && stopped != Stop::End;
        ContinuedFraction {
            status: if is_short { Status::Undecided } else { Status::Found },
            terms,
            stopped,
            convergents: None,
            intermediate: None,
            period: None,
            period_start: None,
            remainder: None,
            lookalike: None,
        }
    }
}

fn of_surd(mut surd: Surd, count: Option<usize>, control: &Control) -> ContinuedFraction {
    let (start, period) =
        surd.clone().period(control).map(|(head, period)| (head.len(), period)).unzip();
    let through_period = start.unwrap_or(0) + period.as_ref().map_or(0, Vec::len);
    let count = count.unwrap_or(through_period.max(USUAL_TERMS));
    let goes_on = |place: &usize| place % 1024 < 1023 || !control.should_stop();
    let terms: Vec<Integer> = (0..count).take_while(goes_on).map(|_| surd.term()).collect();
    let stopped = if terms.len() < count { Stop::Interrupted } else { Stop::Limit };
    ContinuedFraction { period, period_start: start, ..ContinuedFraction::of(terms, stopped) }
}

fn of_real(
    number: &Number,
    kind: CfKind,
    limit: usize,
    control: &Control,
) -> Result<ContinuedFraction> {
    // A centred term takes at most two simple ones. One more shows whether the limit is the end.
    let wanted =
        if kind == CfKind::Simple { limit } else { limit.saturating_mul(2).saturating_add(2) };
    let mut source = Terms::expecting(number, wanted, control)?;
    let (mut terms, mut reporter) = (Vec::new(), control.reporter());
    for term in source.by_ref().take(wanted.saturating_add(1)) {
        terms.push(term);
        if terms.len() % 4096 == 0 {
            reporter.report(|| format!("{} terms", terms.len()));
        }
    }
    let mut stopped = source.stopped().unwrap_or(Stop::Limit);
    if kind == CfKind::Centred {
        terms = match source.expansion.as_ref().filter(|_| stopped == Stop::Precision) {
            Some(rest) => centred_to_the_last(terms, rest),
            None => centred::from_simple(&terms, stopped == Stop::End),
        };
    }
    let is_cut = terms.len() > limit || terms.len() == limit && stopped != Stop::End;
    if is_cut {
        terms.truncate(limit);
        stopped = Stop::Limit;
    }
    let answer = ContinuedFraction::of(terms, stopped);
    Ok(match source.lookalike.filter(|_| !is_cut) {
        None => answer,
        lookalike => ContinuedFraction { status: Status::Undecided, lookalike, ..answer },
    })
}

/// The ends of an interval may share a centred term or two beyond the `simple` terms they share.
fn centred_to_the_last(simple: Vec<Integer>, rest: &Expansion) -> Vec<Integer> {
    let [one, other] = rest.ends().map(|mut end| {
        let mut terms = simple.clone();
        while end.below != 0 && terms.len() < simple.len() + 6 {
            let term;
            (term, end) = end.step();
            terms.push(term);
        }
        centred::from_simple(&terms, end.below == 0)
    });
    centred::shared(one, &other)
}

/// The convergents, and the intermediate fractions if they are wanted.
fn fractions(terms: &[Integer], with_intermediate: bool) -> Result<(Vec<Rational>, Vec<Rational>)> {
    // Reducing each to lowest terms is the slow part, so the size of the list is checked first.
    let (mut size, mut state) = (ListSize::default(), Convergents::new());
    let mut states = Vec::new();
    for (place, term) in terms.iter().enumerate() {
        let count = if with_intermediate && place > 0 { term } else { &Integer::ONE };
        state.push(term);
        size.add(count, &state.last)?;
        states.push(state.last.clone());
    }
    let mut intermediate = Vec::new();
    for place in (1..terms.len()).filter(|_| with_intermediate) {
        for less in (1..i64::try_from(&terms[place]).unwrap_or(0)).rev() {
            intermediate
                .push(states[place].plus(&(-less).into(), &states[place - 1]).to_rational());
        }
    }
    // A complex number's first centred convergents may be infinite.
    let finite = states.iter().filter(|state| state.below != 0);
    Ok((finite.map(|state| state.to_rational()).collect(), intermediate))
}
