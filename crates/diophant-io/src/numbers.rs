//! Files of numbers: one a line, each with an optional name.

use diophant::Number;

use crate::fields::{
    has_decimal_comma, is_heading, plain_value, separator, split, starts_with_digits,
};
use crate::source::{Error, Line, Source};

/// A line this long that the next may continue was probably wrapped.
const WRAP_WIDTH: usize = 40;
const MOST_NUMBERS: usize = 200_000;

/// A number from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// What stood before `=`.
    pub name: Option<String>,
    /// The value as written.
    pub text: String,
    /// The value.
    pub number: Number,
}

/// The numbers in a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NumberList {
    /// At least one.
    pub entries: Vec<Entry>,
    /// What was skipped or guessed, for the user to see.
    pub notes: Vec<String>,
}

/// Reads one number a line, or a list in brackets or on a single line.
pub fn read_numbers(source: &Source) -> Result<NumberList, Error> {
    read(source, false)
}

/// Reads a file that holds one number, however it is wrapped. The list has one entry.
pub fn read_number(source: &Source) -> Result<NumberList, Error> {
    let list = read(source, true)?;
    match list.entries.len() {
        1 => Ok(list),
        count => Err(source.error(format!("it holds {count} numbers; give just one"))),
    }
}

fn read(source: &Source, is_single: bool) -> Result<NumberList, Error> {
    let mut list = NumberList::default();
    let mut lines = source.lines()?;
    let headings = count_headings(&lines);
    for heading in lines.drain(..headings) {
        list.notes.push(format!("{}: skipped as a heading", source.place(heading.number)));
    }
    let is_list = strip_list_brackets(&mut lines);
    let lines =
        if is_list { lines } else { join_wrapped(source, lines, is_single, &mut list.notes) };

    let shows_comma = |line: &Line| {
        line.text.contains(',')
            && fields(split_name(&line.text).1).into_iter().any(has_decimal_comma)
    };
    let commas_are_decimal = !is_list && lines.iter().take(MOST_NUMBERS).any(shows_comma);
    for line in &lines {
        let (mut name, value) = split_name(&line.text);
        let mut values =
            if is_list { split(value, separator(value).unwrap_or(' ')) } else { fields(value) };
        if let [value, label] = values[..]
            && !is_list
            && starts_with_digits(value)
            && label.starts_with(char::is_alphabetic)
            && label.parse::<Number>().is_err()
        {
            values.reverse();
        }
        if let [first, second] = values[..]
            && name.is_none()
            && !is_list
            && (lines.len() > 1 || is_single)
            && !starts_with_digits(first)
            && (starts_with_digits(second) || first.parse::<Number>().is_err())
        {
            (name, values) = (Some(first), vec![second]);
        }
        if values.len() > 1 && lines.len() > 1 && !is_list {
            let cause = format!(
                "it holds {} values; put one on each line, or give rows as a matrix",
                values.len()
            );
            return Err(source.error_at(line.number, cause));
        }
        if lines.len().max(list.entries.len() + values.len()) > MOST_NUMBERS {
            return Err(source.error(format!("it holds over {MOST_NUMBERS} numbers; give fewer")));
        }
        let name = name.filter(|name| values.len() == 1 && !name.is_empty());
        for value in &values {
            let text = plain_value(value, commas_are_decimal)
                .map_err(|cause| source.error_at(line.number, cause))?;
            if text != *value && !list.notes.iter().any(|note| note.ends_with("decimal point")) {
                list.notes.push(format!(
                    "{}: the comma is read as a decimal point",
                    source.place(line.number)
                ));
            }
            let number = text.parse().map_err(|error| source.error_at(line.number, error))?;
            list.entries.push(Entry { name: name.map(String::from), text: text.into(), number });
        }
    }
    if list.entries.is_empty() {
        return Err(source.error("it holds no numbers; put one on each line"));
    }
    Ok(list)
}

/// How many lines at the top are titles or name the columns.
fn count_headings(lines: &[Line]) -> usize {
    let is_data = |line: &Line| !is_heading(&fields(&line.text)) || line.text.contains('=');
    let has_digits =
        |line: &Line| fields(split_name(&line.text).1).into_iter().any(starts_with_digits);
    let first =
        lines.iter().position(is_data).filter(|&first| has_digits(&lines[first])).unwrap_or(0);
    // What follows the names of the columns is data, however odd it looks.
    let width = lines.last().map_or(0, |line| fields(&line.text).len());
    let names =
        lines[..first].iter().position(|line| width > 1 && fields(&line.text).len() == width);
    names.map_or(first, |names| names + 1)
}

/// The values on a line that should have just one, but may be a whole list.
fn fields(text: &str) -> Vec<&str> {
    if let Some(separator @ (';' | '\t')) = separator(text) {
        return split(text, separator);
    }
    let text = text.trim().trim_end_matches([';', ',', '\t']);
    let is_plain = |part: &str| starts_with_digits(part) && !part.contains(['.', '(']);
    let is_one_decimal = matches!(text.split(',').collect::<Vec<_>>()[..], [whole, rest] if is_plain(whole) && is_plain(rest));
    if let Some(separator) = separator(text).filter(|_| !is_one_decimal) {
        return split(text, separator);
    }
    let text = split(text, ';').first().copied().unwrap_or("");
    // Spaces also group digits, and stand inside formulas.
    let words = split(text, ' ');
    let is_signed_list =
        words.iter().all(|word| starts_with_digits(word) && !word.ends_with(['i', 'j', 'I']))
            && words.iter().skip(1).any(|word| word.starts_with('-'));
    let is_list = words.len() > 1
        && (is_signed_list
            || text.parse::<Number>().is_err()
                && words.iter().all(|word| word.parse::<Number>().is_ok()));
    if is_list { words } else { vec![text] }
}

/// The name and the value. The labels that calculators put on their results are no names.
fn split_name(text: &str) -> (Option<&str>, &str) {
    let Some((name, value)) = text.rsplit_once('=').or_else(|| text.rsplit_once(':')) else {
        return (None, text);
    };
    let name = name.trim().trim_end_matches(':').trim_end().trim_matches('"');
    let is_label = name.starts_with('%') || name.starts_with("Out[");
    ((!is_label).then_some(name), value)
}

/// Removes brackets around the whole file. Returns whether there were any.
fn strip_list_brackets(lines: &mut [Line]) -> bool {
    let Some((first, last)) = lines.first().zip(lines.last()) else { return false };
    let opened = split_name(&first.text).1.trim_start().strip_prefix(['[', '{']).map(String::from);
    let closing =
        |text: &str| text.trim_end_matches([';', '~']).strip_suffix([']', '}']).map(String::from);
    let Some(opened) = opened.filter(|_| closing(&last.text).is_some()) else { return false };
    lines[0].text = opened;
    let last = &mut lines[lines.len() - 1];
    last.text = closing(&last.text).unwrap_or_default();
    true
}

/// Joins the lines of decimals that were wrapped without a mark, as printed tables do it.
fn join_wrapped(
    source: &Source,
    lines: Vec<Line>,
    is_single: bool,
    notes: &mut Vec<String>,
) -> Vec<Line> {
    let mut joined: Vec<Line> = Vec::new();
    let is_grouped =
        |text: &str| text.split_whitespace().filter(|word| starts_with_digits(word)).count() > 1;
    // The last line of the file that went into the last of `joined`, and whether that has a point.
    let (mut above, mut has_point) = (String::new(), false);
    for line in lines {
        let text = line.text.trim();
        let digits = text.trim_end_matches(['.', '…']).split(['e', 'E']).next().unwrap_or("");
        let is_digits =
            !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
        let is_open =
            (has_point || is_single) && above.ends_with(|c: char| c.is_ascii_digit() || c == '.');
        // A short integer after a decimal is a number of its own unless the layout says otherwise.
        let is_evident = is_single
            || above.ends_with('.') && text.len() > 9
            || is_grouped(&above) && (is_grouped(text) || text.len() >= 5)
            || text.starts_with('0') && text.len() > 1;
        let is_likely = above.len() >= WRAP_WIDTH
            && text.len() <= above.len() + 2
            && (text.len() > 9 || !above.contains('.'));
        let is_continuation = is_digits
            && is_open
            && (is_evident && (has_point || above.len() >= WRAP_WIDTH) || is_likely);
        let is_value_of_name = above.ends_with('=');
        let first_continuation = above.contains('.');
        above = text.rsplit('\n').next().unwrap_or(text).into();
        match joined.last_mut().filter(|_| is_continuation || is_value_of_name) {
            Some(last) => {
                if is_continuation && !is_evident && first_continuation {
                    notes.push(format!(
                        "{}: read as more digits of the number above",
                        source.place(line.number)
                    ));
                }
                has_point |= text.contains('.');
                last.text.extend(["\n", text]);
            }
            None => {
                has_point = split_name(text).1.contains('.');
                joined.push(line);
            }
        }
    }
    joined
}
