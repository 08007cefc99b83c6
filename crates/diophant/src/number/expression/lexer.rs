//! Splits an expression into tokens.

use malachite::Rational;

use super::{TOO_LONG, error_at};
use crate::error::{Result, quoted};
use crate::number::MOST_DIGITS;
use crate::number::decimal::Decimal;

const MOST_TOKENS: usize = 250_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Rational),
    /// A number with `i` straight after it.
    Imaginary(Rational),
    /// In lower case.
    Name(String),
    /// One of `+ - * / ^ ( ) ,`.
    Symbol(char),
    End,
}

/// The tokens, each with the place of its first character. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, usize)>> {
    let mut tokens = Vec::new();
    // The digits that the exponents stand for.
    let mut written = 0;
    let (mut rest, mut column) = (text, 1);
    while let Some(first) = rest.chars().next() {
        if tokens.len() == MOST_TOKENS {
            let cause = format!("the formula has over {MOST_TOKENS} parts; shorten it");
            return Err(error_at(column, cause));
        }
        let mut length = first.len_utf8();
        let token = match first {
            _ if first.is_whitespace() => None,
            '*' if rest.starts_with("**") => {
                length = 2;
                Some(Token::Symbol('^'))
            }
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | ',' => Some(Token::Symbol(first)),
            '−' => Some(Token::Symbol('-')),
            '×' | '·' => Some(Token::Symbol('*')),
            '[' => Some(Token::Symbol('(')),
            ']' => Some(Token::Symbol(')')),
            '0'..='9' | '.' => {
                let (decimal, after) = Decimal::parse_prefix(rest)
                    .ok_or_else(|| error_at(column, "a point needs a digit beside it"))?;
                let decimal = decimal
                    .checked()
                    .map_err(|error| error.at(format_args!("character {column}")))?;
                written += decimal.exponent.unsigned_abs();
                if written > MOST_DIGITS as u64 {
                    return Err(error_at(column, TOO_LONG));
                }
                let value = decimal.to_rational();
                let is_imaginary = ["i", "I", "j"].contains(&leading_name(after));
                length = rest.len() - after.len() + usize::from(is_imaginary);
                Some(if is_imaginary { Token::Imaginary(value) } else { Token::Number(value) })
            }
            _ if first.is_alphabetic() => {
                length = leading_name(rest).len();
                Some(Token::Name(rest[..length].to_lowercase()))
            }
            _ => {
                let cause =
                    format!("{} has no meaning in a number; remove it", quoted(&rest[..length]));
                return Err(error_at(column, cause));
            }
        };
        tokens.extend(token.map(|token| (token, column)));
        column += rest[..length].chars().count();
        rest = &rest[length..];
    }
    tokens.push((Token::End, column));
    Ok(tokens)
}

fn leading_name(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len())]
}
