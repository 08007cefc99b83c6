//! Numbers that are written out in digits, as people and other programs write them.

use super::decimal::Decimal;
use super::measurement::Measurement;
use super::{Part, Rational};
use crate::error::{Error, Result};

/// The real and imaginary parts, or `None` if `text` is not plain digits and so may be a formula.
pub(super) fn parse(text: &str) -> Option<Result<[Part; 2]>> {
    if !text.lines().all(spaces_group_digits) {
        return None;
    }
    let text = tidy(text);
    // Python prints a complex number in brackets.
    let text = text
        .strip_prefix('(')
        .and_then(|t| t.strip_suffix("j)"))
        .map_or(text.clone(), |t| format!("{t}j"));
    let zero = || Ok(Part::Exact(Rational::default()));
    let (first, rest) = signed_part(&text)?;
    let [re, im] = if rest.is_empty() {
        [first, zero()]
    } else if is_imaginary_unit(rest) {
        [zero(), first]
    } else if let Some(sign) =
        rest.strip_suffix(['i', 'I', 'j']).filter(|sign| ["+", "-"].contains(sign))
    {
        [first, Ok(Part::Exact(Rational::from(if sign == "+" { 1 } else { -1 })))]
    } else {
        let (second, unit) = signed_part(rest).filter(|_| rest.starts_with(['+', '-']))?;
        is_imaginary_unit(unit).then_some([first, second])?
    };
    Some(re.and_then(|re| Ok([re, im?])))
}

/// Whether `text` ends in `+-` and a decimal: surely meant as an uncertainty, not a subtraction.
pub(super) fn ends_in_uncertainty(text: &str) -> bool {
    let text = tidy(text);
    let tail = text.rsplit_once("+-").and_then(|(_, tail)| Decimal::parse_prefix(tail));
    tail.is_some_and(|(decimal, rest)| rest.is_empty() && !decimal.is_integer)
}

/// Whether the spaces between digits set off regular groups, as in `1 000` or `0.69314 71805 5`,
/// and do not stand between two numbers, as in `1.5 2`.
fn spaces_group_digits(line: &str) -> bool {
    let (mut follows_point, has_point) = (false, line.contains('.'));
    line.split_inclusive(|c: char| !c.is_ascii_digit() && !c.is_whitespace()).all(|piece| {
        let digits = piece.trim_end_matches(|c: char| !c.is_ascii_digit());
        let mut groups: Vec<usize> = digits.split_whitespace().map(str::len).collect();
        // The odd group is the one farthest from the point. Without a point it may be either.
        let is_regular = |groups: &[usize]| match groups {
            [full @ .., odd] if !full.is_empty() => {
                full[0] >= 3 && full[0] >= *odd && full.iter().all(|length| *length == full[0])
            }
            _ => true,
        };
        let as_decimals = (follows_point || !has_point) && is_regular(&groups);
        groups.reverse();
        let as_whole = !follows_point && is_regular(&groups);
        follows_point = piece.ends_with('.');
        as_decimals || as_whole
    })
}

fn is_imaginary_unit(text: &str) -> bool {
    ["i", "I", "j", "im"].contains(&text.strip_prefix('*').unwrap_or(text))
}

/// Removes wrapping, grouping and the marks of other programs.
fn tidy(text: &str) -> String {
    let text = text.trim().trim_end_matches("...").trim_end_matches('…');
    let mut tidied = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' if characters.peek().is_none_or(|next| next.is_whitespace()) => {}
            _ if character.is_whitespace() => {}
            // Mathematica's precision mark.
            '`' => {
                while characters.next_if(|c| c.is_ascii_digit() || ".`".contains(*c)).is_some() {}
            }
            '*' if characters.next_if_eq(&'^').is_some() => tidied.push('e'),
            // Fortran's exponent.
            'D' | 'd' => tidied.push('e'),
            '−' | '–' => tidied.push('-'),
            '±' => tidied.push_str("+-"),
            _ => tidied.push(character),
        }
    }
    tidied.replace("+/-", "+-")
}

/// Reads one real value, with its sign and any uncertainty, off the front of `text`.
fn signed_part(text: &str) -> Option<(Result<Part>, &str)> {
    let (mut value, mut rest) =
        Decimal::parse_prefix(text.strip_prefix(['+', '-']).unwrap_or(text))?;
    if text.starts_with('-') {
        value.mantissa = -value.mantissa;
    }
    let mut uncertainty = None;
    if let Some((step, after)) = rest.strip_prefix('~').and_then(Decimal::parse_prefix) {
        let unstated = |part| match part {
            Part::Measured(it) => Part::Measured(Measurement { is_stated: false, ..it }),
            exact => exact,
        };
        return Some((part(value, Some(step)).map(unstated), after));
    } else if let Some(inside) = rest.strip_prefix('(') {
        let (mut units, after) = Decimal::parse_prefix(inside)?;
        let places = value.exponent;
        (value, rest) = value.with_exponent_from(after.strip_prefix(')')?);
        (value, rest) = with_percent_from(value, rest);
        // `1.234(5)` counts in the last place, and `12.3(1.5)` has a point of its own.
        units.exponent += if units.is_integer { value.exponent } else { value.exponent - places };
        uncertainty = Some(units);
    } else {
        (value, rest) = with_percent_from(value, rest);
        if let Some((error, after)) = rest.strip_prefix("+-").and_then(Decimal::parse_prefix) {
            // In `1+-2i` the sign belongs to the imaginary part.
            if is_imaginary_unit(after) && !text.starts_with(['+', '-']) {
                return None;
            } else if after.starts_with('%') && !text[..text.len() - rest.len()].ends_with('%') {
                let cause =
                    "an uncertainty in percent is ambiguous here; give it in the value's own unit";
                return Some((Err(Error::new(cause)), &after[1..]));
            }
            let (error, after) = with_percent_from(error, after);
            (uncertainty, rest) = (Some(error), after);
        }
    }
    Some((part(value, uncertainty), rest))
}

fn with_percent_from(value: Decimal, text: &str) -> (Decimal, &str) {
    match text.strip_prefix('%') {
        Some(rest) => (Decimal { exponent: value.exponent - 2, is_integer: false, ..value }, rest),
        None => (value, text),
    }
}

fn part(value: Decimal, uncertainty: Option<Decimal>) -> Result<Part> {
    let value = value.checked()?;
    Ok(match uncertainty {
        Some(error) if error.mantissa != 0 => {
            Part::Measured(Measurement::stated(value, &error.checked()?))
        }
        None if !value.is_integer => Part::Measured(Measurement::rounded(value)),
        _ => Part::Exact(value.to_rational()),
    })
}
