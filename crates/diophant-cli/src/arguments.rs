//! Help for `clap` with arguments that are numbers.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use diophant::front_end::MOST_DIGITS;
use diophant::{Integer, Number, Rational};

/// Puts a space before each word, such as `-22/7` or `-sqrt(2)`, that starts with a minus sign but
/// is no flag, so that `clap` takes it as a value. No number is changed by that.
pub fn protect_negative_numbers(mut words: Vec<OsString>) -> Vec<OsString> {
    for word in words.iter_mut().skip(1) {
        let Some(rest) = word.to_str().and_then(|text| text.strip_prefix('-')) else { continue };
        let is_flag = rest.starts_with('-') || ["h", "V"].contains(&rest);
        if !rest.is_empty() && !is_flag {
            *word = format!(" -{rest}").into();
        }
    }
    words
}

/// Makes `diophant 1.6449` mean `diophant identify 1.6449`.
pub fn with_implied_command(command: &clap::Command, mut words: Vec<OsString>) -> Vec<OsString> {
    let is_value = |flag: &OsString| flag == "--threads" || flag == "--time-limit";
    let mut later =
        words.windows(2).filter(|pair| !is_value(&pair[0])).filter_map(|pair| pair[1].to_str());
    let is_number = |word: &str| {
        command.find_subcommand(word).is_none()
            && (word.contains(|c: char| c.is_ascii_digit()) || word.parse::<Number>().is_ok())
    };
    if later.find(|word| !word.starts_with("--")).is_some_and(is_number) {
        words.insert(1, "identify".into());
    }
    words
}

/// A limit or a target, in which decimals are exact: `1000`, `1e9`, `10^9` or `1/3`.
pub fn rational(text: &str) -> Result<Rational, String> {
    number(text)?
        .exact()
        .to_rational()
        .ok_or_else(|| "it must be an integer, a fraction or a decimal".into())
}

pub fn positive_integer(text: &str) -> Result<Integer, String> {
    let value = Integer::try_from(rational(text)?).ok().filter(|value| *value > 0);
    value.ok_or_else(|| "it must be a whole number, 1 or more".into())
}

pub fn count(text: &str) -> Result<usize, String> {
    usize::try_from(&positive_integer(text)?).map_err(|_| "it is too large".into())
}

pub fn digits(text: &str) -> Result<usize, String> {
    let digits = Some(count(text)?).filter(|digits| *digits <= MOST_DIGITS);
    digits.ok_or_else(|| format!("it must be at most {MOST_DIGITS}"))
}

pub fn number(text: &str) -> Result<Number, String> {
    text.trim().parse().map_err(|error: diophant::Error| error.to_string())
}

/// A list such as `1,-2/3,0.5` or `[1 2 3]`.
pub fn numbers(text: &str) -> Result<Vec<Number>, String> {
    let entries = diophant_io::split_list(text).into_iter().enumerate();
    entries
        .map(|(index, entry)| {
            number(entry).map_err(|cause| format!("entry {}: {cause}", index + 1))
        })
        .collect()
}

/// One of some names, each standing for a value.
pub fn choice<T: Clone + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |name| {
        let choice = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&name));
        choice.map(|choice| choice.1.clone()).ok_or("it is not one of the choices")
    })
}

/// Where to write a picture. Any other name is more likely a slip that would overwrite an input.
pub fn svg_path(text: &str) -> Result<PathBuf, String> {
    let is_svg = text.to_lowercase().ends_with(".svg") || text.starts_with("/dev/");
    if is_svg {
        Ok(text.into())
    } else {
        Err("the picture is SVG; give a name that ends in .svg".into())
    }
}

pub fn whole(text: &str) -> Result<Integer, String> {
    Integer::try_from(rational(text)?).map_err(|_| "it must be a whole number".into())
}

/// The real value to 17 digits, or NaN if it has none.
pub fn approximate(number: &Number) -> f64 {
    let value = number.clone().exact().with_digits(17).exact().to_rational();
    value.map_or(f64::NAN, |value| diophant::front_end::float(&value))
}
