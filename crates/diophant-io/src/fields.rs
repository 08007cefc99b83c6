//! From a line to its fields.

use std::borrow::Cow;

use diophant::Number;

/// Splits at `separator` outside brackets and quotes, and trims spaces and quotes off the fields.
pub(crate) fn split(text: &str, separator: char) -> Vec<&str> {
    // A line with one field may still end in a separator.
    let text = if separator == ' ' { text.trim_end().trim_end_matches([',', ';']) } else { text };
    let (mut fields, mut start) = (Vec::new(), 0);
    let (mut depth, mut is_quoted) = (0usize, false);
    let marks = text.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_digit());
    for (place, byte) in marks {
        let character = char::from(byte);
        match character {
            '"' => is_quoted = !is_quoted,
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth > 0 || is_quoted => {}
            _ if character == separator || separator == ' ' && character.is_ascii_whitespace() => {
                fields.push(&text[start..place]);
                start = place + 1;
            }
            _ => {}
        }
    }
    fields.push(&text[start..]);
    fields.iter_mut().for_each(|field| *field = unquoted(field));
    if separator == ' ' {
        fields.retain(|field| !field.is_empty());
    }
    // Spreadsheets pad short rows with empty cells.
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

/// The entries of a list on one line, such as `1,-2/3,root(2, 5)` or `[1 2 3]`.
pub fn split_list(text: &str) -> Vec<&str> {
    let text = text.trim().trim_start_matches(['[', '{']).trim_end_matches([']', '}']);
    let inside = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let text = inside
        .filter(|inside| separator(text).is_none() && separator(inside).is_some())
        .unwrap_or(text);
    split(text, separator(text).unwrap_or(' '))
}

/// A field without the spaces and the one pair of quotes around it.
fn unquoted(field: &str) -> &str {
    let field = field.trim();
    let inside = |quote: char| {
        let inside = field.strip_prefix(quote)?.strip_suffix(quote)?;
        // A quote inside a field is doubled. Any other means that there are several fields.
        inside.split(quote).skip(1).step_by(2).all(str::is_empty).then_some(inside.trim())
    };
    inside('"').or_else(|| inside('\'')).unwrap_or(field)
}

/// The first of semicolon, tab and comma that splits the text.
pub(crate) fn separator(text: &str) -> Option<char> {
    [';', '\t', ',']
        .into_iter()
        .find(|&separator| text.contains(separator) && split(text, separator).len() > 1)
}

/// Whether a field starts as a number in digits does.
pub(crate) fn starts_with_digits(field: &str) -> bool {
    let unsigned = field.strip_prefix(['-', '+', '−']).unwrap_or(field);
    unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|c: char| c.is_ascii_digit())
}

pub(crate) fn is_missing(field: &str) -> bool {
    ["", "nan", "nat", "na", "n/a", "-"].iter().any(|mark| field.eq_ignore_ascii_case(mark))
}

/// Whether a line is a title or names columns. A short word is more likely a mistyped number.
pub(crate) fn is_heading(fields: &[&str]) -> bool {
    let is_words = |field: &&str| !starts_with_digits(field) && field.parse::<Number>().is_err();
    match fields {
        [only] => is_words(only) && only.len() > 4 && (only.contains(' ') || !only.contains('(')),
        _ => fields.iter().any(is_words) && !fields.iter().any(|field| starts_with_digits(field)),
    }
}

/// The two sides of the one comma among the digits of a field.
fn around_comma(field: &str) -> Option<(&str, &str)> {
    let (whole, rest) = field
        .split_once(',')
        .filter(|_| starts_with_digits(field) && !field.contains(['(', '.']))?;
    (!rest.contains(',') && rest.starts_with(|c: char| c.is_ascii_digit())).then_some((whole, rest))
}

/// Whether a field has a comma that cannot group thousands, which settles it for its whole file.
pub(crate) fn has_decimal_comma(field: &str) -> bool {
    around_comma(field).is_some_and(|(whole, rest)| {
        let digits = whole.trim_start_matches(['-', '+']);
        rest.len() != 3 || digits.len() > 3 || digits == "0"
    })
}

/// A field with its decimal comma made a point. `Err` if it can be read in two ways.
pub(crate) fn plain_value(field: &str, commas_are_decimal: bool) -> Result<Cow<'_, str>, String> {
    let is_digits = |text: &&str| {
        starts_with_digits(text)
            && text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte))
    };
    if let Some(size) =
        field.strip_prefix('(').and_then(|it| it.strip_suffix(')')).filter(is_digits)
    {
        return Err(format!(
            "`{field}` may be {size} or, as in accounts, -{size}; write it as one of those"
        ));
    }
    match around_comma(field) {
        None => Ok(field.into()),
        Some((whole, rest)) if commas_are_decimal || has_decimal_comma(field) => {
            Ok(format!("{whole}.{rest}").into())
        }
        Some((whole, rest)) => Err(format!(
            "`{field}` may be {whole}.{rest} or {whole}{rest}; write it as one of those"
        )),
    }
}
