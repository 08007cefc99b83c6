//! The times and uncertainties in the cells of a table.

use diophant::front_end::{decimal_text, quoted};
use diophant::{Number, Rational};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use crate::fields::{is_missing, plain_value, starts_with_digits};

/// Whether a cell starts as an ISO 8601 date does.
pub(super) fn is_date(cell: &str) -> bool {
    matches!(cell.as_bytes(), [a, b, c, d, b'-', _, _, b'-', _, _, ..] if [a, b, c, d].iter().all(|byte| byte.is_ascii_digit()))
}

pub(super) fn is_time(cell: &str) -> bool {
    starts_with_digits(cell) && (time(cell).is_ok() || cell.contains([',', '/', ':']))
}

/// A number, or a date as the seconds since 1970. A date without a zone is taken as UTC.
pub(super) fn time(cell: &str) -> Result<Number, String> {
    let number = |text: &str| text.parse().map_err(|error: diophant::Error| error.to_string());
    if is_date(cell) {
        let cell = cell.trim_end_matches(" UTC");
        let civil =
            || cell.parse::<DateTime>()?.to_zoned(TimeZone::UTC).map(|zoned| zoned.timestamp());
        let instant = cell.parse::<Timestamp>().or_else(|_| civil());
        let instant = instant.map_err(|_| {
            format!("{} is no date; write it as 2024-01-31T23:59:00Z", quoted(cell))
        })?;
        let places = cell
            .split_once(['.', ','])
            .map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count().min(9));
        let ticks = instant.as_nanosecond() / 10i128.pow(9 - places as u32);
        return number(&match cell.matches(':').count() {
            // The last place of a bare date is a day.
            0 => format!("{}e2+-25000", ticks / 100),
            _ => format!("{ticks}e-{places}"),
        });
    }
    // A formula would make a division of 01/02/2024.
    if !starts_with_digits(cell)
        || cell.contains(':')
        || cell.matches(['/', '.']).count() > 1 && !cell.contains(['±', '+'])
    {
        return Err(format!(
            "{} is no time; give a number, or a date such as 2024-01-31T23:59:00Z",
            quoted(cell)
        ));
    }
    number(&plain_value(cell, false)?)
}

/// `None` if it is missing or zero.
pub(super) fn uncertainty(cell: &str) -> Result<Option<f64>, String> {
    if is_missing(cell) {
        return Ok(None);
    }
    let value = cell
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|value: &f64| *value >= 0.0 && value.is_finite());
    let value = value
        .ok_or_else(|| format!("{} is no uncertainty; give a number above zero", quoted(cell)))?;
    Ok(Some(value).filter(|value| *value > 0.0))
}

/// Seconds since 1970 as a date in UTC, if there is one.
pub fn date_text(seconds: &Rational) -> Option<String> {
    let nanoseconds = decimal_text(&(seconds * Rational::from(1_000_000_000)))?;
    Some(Timestamp::from_nanosecond(nanoseconds.split('.').next()?.parse().ok()?).ok()?.to_string())
}
