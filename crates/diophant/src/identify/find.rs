//! `identify`: its input, and the ranking of the forms.

use std::f64::consts::{LOG2_10, LOG10_2};

use serde::Serialize;

use super::search::{CERTAIN, Fit, Search};
use super::spelling::as_factor;
use crate::control::Control;
use crate::error::{Error, Result, quoted};
use crate::number::{Ball, Magnitude, Number, decimal_text, latex, promote_short_decimals};
use crate::output::Status;
use crate::relation::Ending;

const FORMS_LISTED: usize = 5;
const MOST_CONSTANTS: usize = 100;
/// The search uses at most so many bits of a measurement, and of a formula. The check uses all.
const SEARCH_BITS: i64 = 1600;
const FORMULA_SEARCH_BITS: i64 = 330;
const FORMULA_CHECK_BITS: i64 = 1000;
/// The check goes past the point, which for a larger formula would take minutes.
const LARGEST_FORMULA_BITS: i64 = 100_000;

/// What [`identify`] may use.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct IdentifyOptions {
    /// Real constants beside the default ones, as formulas or digits. They are tried first.
    pub with: Vec<String>,
}

/// A formula that fits a number.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ClosedForm {
    /// It is valid input.
    pub expression: String,
    /// The same for typesetting.
    pub latex: String,
    /// Minus the base-10 logarithm of the number of forms this simple, of all families, that would
    /// fit this well by chance. It is absent if the number is exactly this.
    pub spare_digits: Option<f64>,
    /// The digits to which it fits, likewise.
    pub matched_digits: Option<u64>,
    /// The last digits of the input that disagree with it.
    pub wrong_digits: u64,
}

/// The outcome of [`identify`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Identification {
    /// Found if the first form has at least four spare digits, and otherwise undecided.
    pub status: Status,
    /// Of different values, the most plausible first. When undecided they are guesses.
    pub forms: Vec<ClosedForm>,
    /// Why the search ended.
    pub stopped: Ending,
    /// `[0]` if a short part of a complex number was taken as exact, and otherwise empty.
    pub taken_as_exact: Vec<usize>,
}

/// Names a number: as a fraction, a radical, or a combination, ratio or product of constants,
/// perhaps under a function.
///
/// ```
/// use diophant::{Control, identify};
/// let answer = identify(&"1.6449340668482264".parse()?, &Default::default(), &Control::new())?;
/// assert_eq!(answer.forms[0].expression, "pi^2/6");
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn identify(
    number: &Number,
    options: &IdentifyOptions,
    control: &Control,
) -> Result<Identification> {
    let constants = given_constants(&options.with)?;
    let mut numbers = [number.clone()];
    let taken_as_exact = promote_short_decimals(&mut numbers);
    let [number] = &numbers;
    let [re, im] = [0, 1].map(|part| forms_of_part(number, part, &constants, control));
    let is_stopped = control.should_stop();
    let forms = match im.into_iter().next() {
        Some(im) if im.text == "0" && im.spare >= CERTAIN => re,
        Some(im) => re.into_iter().take(1).map(|re| re.plus_i_times(&im)).collect(),
        None => Vec::new(),
    };
    let (status, stopped) = match forms.first() {
        Some(first) if first.spare >= CERTAIN => (Status::Found, Ending::Answered),
        _ if is_stopped => (Status::Undecided, Ending::Interrupted),
        _ => (
            Status::Undecided,
            if number.is_measured() { Ending::Precision } else { Ending::Limit },
        ),
    };
    Ok(Identification {
        status,
        forms: forms.into_iter().map(Fit::into_form).collect::<Result<_>>()?,
        stopped,
        taken_as_exact,
    })
}

fn given_constants(texts: &[String]) -> Result<Vec<(String, Number)>> {
    if texts.len() > MOST_CONSTANTS {
        return Err(Error::new(format!(
            "{} constants are too many; the most is {MOST_CONSTANTS}",
            texts.len()
        )));
    }
    let constant = |(place, text): (usize, &String)| {
        let at = |error: Error| error.at(format_args!("constant {}", place + 1));
        let number: Number = text.parse().map_err(at)?;
        if number.rough().may_be_zero() || !number.rough().im.smallest().is_zero() {
            return Err(at(Error::new(format!(
                "{} is zero or complex; give real constants",
                quoted(text)
            ))));
        }
        let digits = number.measured_part(0).and_then(|it| decimal_text(&it.value.to_rational()));
        Ok((as_factor(digits.as_deref().unwrap_or(text.trim())), number))
    };
    texts.iter().enumerate().map(constant).collect()
}

impl Fit {
    fn plus_i_times(self, im: &Fit) -> Fit {
        let (sign, size) = match im
            .text
            .strip_prefix('-')
            .filter(|rest| as_factor(rest).len() == rest.len() || !rest.contains(' '))
        {
            Some(size) => ("-", size),
            None => ("+", im.text.as_str()),
        };
        let size = match size {
            "1" => "i".into(),
            _ if size.contains(' ') => format!("i*{}", as_factor(size)),
            _ if size.starts_with("1/") => format!("i{}", &size[1..]),
            _ => format!("i*{size}"),
        };
        let text = if self.text == "0" {
            format!("{}{size}", sign.trim_matches('+'))
        } else {
            format!("{} {sign} {size}", self.text)
        };
        Fit {
            text,
            spare: self.spare.min(im.spare),
            matched: self.matched.min(im.matched),
            wrong: self.wrong.max(im.wrong),
            ..self
        }
    }

    fn into_form(self) -> Result<ClosedForm> {
        Ok(ClosedForm {
            latex: latex(&self.text)?,
            expression: self.text,
            spare_digits: self.spare.is_finite().then(|| (self.spare * 10.0).floor() / 10.0),
            matched_digits: self.matched.is_finite().then_some(self.matched.max(0.0) as u64),
            wrong_digits: self.wrong.ceil() as u64,
        })
    }
}

/// The forms of the real (0) or imaginary (1) part, the best first.
fn forms_of_part(
    number: &Number,
    part: usize,
    constants: &[(String, Number)],
    control: &Control,
) -> Vec<Fit> {
    let plain = |text: String, digits: f64| Fit {
        text,
        value: Ball::ZERO,
        spare: digits - 1.0,
        matched: digits,
        wrong: 0.0,
    };
    if let Some(value) = number.exact_part(part) {
        return vec![plain(value.to_string(), f64::INFINITY)];
    }
    let measurement = number.measured_part(part);
    let (whole, forgiven) = match measurement {
        Some(it) => {
            let digits = it.digits() as f64;
            let whole = it.enclose(64 - it.uncertainty().bits());
            // Computed values often end in a few wrong digits, but a near miss is no name.
            (whole, if it.is_stated { 0.7 } else { (digits / 6.0).min(2.0 + digits / 10.0) })
        }
        None if number.rough_bits() > LARGEST_FORMULA_BITS => return Vec::new(),
        None => {
            let bits = FORMULA_CHECK_BITS + number.intricacy() as i64 - number.rough_bits().min(0);
            let value = number.enclose(bits).parts()[part].clone();
            if value.is_zero() {
                return vec![plain("0".into(), f64::INFINITY)];
            }
            (value.widened(Magnitude::power_of_two(-bits)), 0.0)
        }
    };
    if whole.smallest().is_zero() {
        let digits = -whole.radius.log2() * LOG10_2;
        let is_zero = digits > 0.0 && !measurement.is_some_and(|it| it.is_written_as_non_zero());
        return Vec::from_iter(is_zero.then(|| plain("0".into(), digits + 0.01)));
    }
    // A measured constant is spelled by its digits, so no form fits better than those are.
    let loosest = constants.iter().flat_map(|it| it.1.measurements()).map(|it| it.digits()).min();
    let blur = loosest.map_or(Magnitude::ZERO, |digits| {
        whole.size() << -(((digits as f64 - 1.5) * LOG2_10) as i64)
    });
    let bits = if measurement.is_some() { SEARCH_BITS } else { FORMULA_SEARCH_BITS };
    let mut search = Search::new(whole.widened(blur), bits, forgiven);
    // What was met before a stop is still given.
    let _ = search.run(constants, control);
    search.fits.sort_by(|a, b| b.spare.total_cmp(&a.spare));
    // Among a few digits even the plainest form has none to spare, and is still what was meant.
    let floor =
        if measurement.is_some_and(|it| it.digits() <= 4) { f64::NEG_INFINITY } else { 1.0 };
    let least = search.fits.first().map_or(0.0, |best| (best.spare - 2.0).clamp(floor, CERTAIN));
    search.fits.into_iter().filter(|fit| fit.spare >= least).take(FORMS_LISTED).collect()
}
