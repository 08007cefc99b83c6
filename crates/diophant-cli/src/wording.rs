//! The sentences that say how far to trust a relation or a polynomial.

use diophant::front_end::{abridged, brief, decimal_text, quoted};
use diophant::{Ending, Integer, Rational, Status, Trust, Value};

/// What was looked for, for the sentences about it.
pub struct Sought<'a> {
    /// Such as "relation" or "polynomial of degree at most 8".
    pub noun: String,
    pub max_coeff: Option<&'a Integer>,
    /// The guess as it should be shown, if there is one.
    pub guess: Option<String>,
    /// How to speak of each input.
    pub inputs: &'a [String],
}

/// The lines that follow an answer, or stand in place of one.
pub fn verdict(status: Status, trust: &Trust, sought: &Sought) -> Vec<String> {
    let mut lines = match status {
        Status::Found => vec![format!(
            "found: {}",
            evidence(trust.matched_digits, trust.spare_digits, trust.wrong_digits)
        )],
        Status::None => none(trust, sought),
        _ => undecided(trust, sought),
    };
    lines.extend(taken_as_exact(&trust.taken_as_exact, sought.inputs));
    lines
}

pub fn taken_as_exact(places: &[usize], inputs: &[String]) -> Option<String> {
    let inputs: Vec<String> = places.iter().map(|&place| quoted(&inputs[place])).collect();
    let note = "note: short decimals among longer numbers were taken as exact";
    (!inputs.is_empty()).then(|| format!("{note}: {}", inputs.join(", ")))
}

pub fn evidence(matched: Option<u64>, spare: Option<f64>, wrong: u64) -> String {
    let (Some(matched), Some(spare)) = (matched, spare) else {
        return "proved to hold exactly".into();
    };
    let fit =
        format!("it holds to {matched} digits, {} more than chance would explain", spare.floor());
    match wrong {
        0 => fit,
        1 => format!("{fit}; the last digit of the input does not fit"),
        wrong => format!("{fit}; the last {wrong} digits of the input do not fit"),
    }
}

pub fn ruled_out(noun: &str, bound: &Integer) -> String {
    format!("no {noun} has a Euclidean norm below {}", brief(bound))
}

fn none(trust: &Trust, sought: &Sought) -> Vec<String> {
    let proof = format!("proved that {}", ruled_out(&sought.noun, &trust.bound));
    match sought.max_coeff {
        Some(limit) => {
            vec![format!("none: no {} has its coefficients within {limit}", sought.noun), proof]
        }
        None => vec![format!("none: {proof}"), "--max-coeff takes the search further".into()],
    }
}

fn undecided(trust: &Trust, sought: &Sought) -> Vec<String> {
    let is_interrupted = trust.stopped == Ending::Interrupted;
    let mut lines = vec![format!(
        "undecided: {}",
        if is_interrupted { "stopped early" } else { "the digits ran out" }
    )];
    if trust.bound > 1 {
        lines.push(format!("proved that {}", ruled_out(&sought.noun, &trust.bound)));
    } else if is_interrupted {
        lines.push("nothing was ruled out yet".into());
    }
    if let (Some(guess), Some(spare)) = (&sought.guess, trust.spare_digits) {
        lines.push(format!(
            "a guess only, with {spare:.1} spare digits where 5 are needed: {guess}"
        ));
    }
    if let Some(digits) = trust.digits_needed.filter(|_| !is_interrupted) {
        let aim = match (sought.max_coeff, &sought.guess) {
            (Some(limit), _) => format!("settle coefficients up to {limit}"),
            (None, Some(_)) => "settle the guess".into(),
            (None, None) => "search ten times as far".into(),
        };
        lines.push(format!(
            "about {digits} digits would {aim}; if the decimals are exact, use --exact"
        ));
    }
    lines
}

/// An estimate, to two digits.
pub fn rough(value: f64) -> String {
    if (0.01..1000.0).contains(&value) {
        let places = (1 - value.log10().floor() as i32).max(0) as usize;
        format!("{value:.places$}")
    } else {
        format!("{value:.1e}")
    }
}

pub fn duration(seconds: f64) -> String {
    let units = [(3.156e7, "years"), (86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (unit, name) =
        units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "seconds"));
    format!("{} {name}", rough(seconds / unit))
}

/// As in "1 term" and "2 terms".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn lookalike(value: &Rational) -> String {
    let value = abridged(&value.to_string());
    format!(
        "undecided: to thousands of digits, the formula cannot be told from {value}; if it is that, give that"
    )
}

/// Lines with their columns aligned, unless that would take more spaces than text.
pub fn table(headings: &[&str], rows: Vec<Vec<String>>) -> Vec<String> {
    let rows: Vec<Vec<String>> =
        std::iter::once(headings.iter().map(|it| it.to_string()).collect()).chain(rows).collect();
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60)
    };
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}"));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_string()
    };
    rows.iter().map(line).collect()
}

/// Six digits.
pub fn significant(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// In full: as a decimal if that ends.
pub fn value_text(value: &Value) -> String {
    match value {
        Value::Exact(value) | Value::Rounded(value) => {
            decimal_text(value).unwrap_or_else(|| value.to_string())
        }
        _ => significant(value.to_f64()),
    }
}

/// In full if that is short, with six digits beside a fraction; otherwise just those.
pub fn short_value_text(value: &Value) -> String {
    match value_text(value) {
        text if text.len() > 17 => significant(value.to_f64()),
        text if text.contains('/') => format!("{} ({text})", significant(value.to_f64())),
        text => text,
    }
}
