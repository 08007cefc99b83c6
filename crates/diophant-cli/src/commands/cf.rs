//! `diophant cf`

use diophant::front_end::abridged;
use diophant::{CfKind, CfOptions, ContinuedFraction, Integer, Stop, cf};

use crate::input::NumberArgs;
use crate::report::Report;
use crate::session::Session;
use crate::wording::{counted, lookalike, table};
use crate::{Failure, arguments};

const KINDS: [(&str, CfKind); 3] =
    [("simple", CfKind::Simple), ("centred", CfKind::Centred), ("centered", CfKind::Centred)];

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  diophant cf pi --terms 8 --convergents
  diophant cf 'sqrt(139)'
  diophant cf 3.14159265")]
pub struct Args {
    /// Digits, a fraction or a formula
    #[arg(value_name = "X", conflicts_with = "file")]
    number: Option<String>,
    /// The most terms [default: all that digits determine; 20 for a formula]
    #[arg(long, value_name = "N", value_parser = arguments::count)]
    terms: Option<usize>,
    /// Round each term down, or to the nearest integer; then X may be complex
    #[arg(long, value_name = "K", value_parser = arguments::choice(&KINDS), default_value = "simple")]
    kind: CfKind,
    /// Also list the convergents
    #[arg(long)]
    convergents: bool,
    /// Also list the intermediate fractions
    #[arg(long)]
    intermediate: bool,
    #[command(flatten)]
    input: NumberArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let input = args.input.single(session, args.number.as_ref())?;
    let mut options = CfOptions::default();
    (options.terms, options.kind) = (args.terms, args.kind);
    (options.convergents, options.intermediate) = (args.convergents, args.intermediate);
    let answer = cf(&input.number, &options, &session.start())?;
    Ok(Report::new(answer.status, answer, move |answer| lines(answer, &options)))
}

fn joined(terms: &[Integer]) -> String {
    use std::fmt::Write;
    let mut text = String::new();
    for term in terms {
        let _ = write!(text, "{}{term}", if text.is_empty() { "" } else { ", " });
    }
    text
}

/// As in `[3; 7, 15, ...]` or `[2; (1, 1, 1, 4)]`.
fn expansion(answer: &ContinuedFraction, options: &CfOptions) -> String {
    let (terms, tail) = match (answer.period_start, &answer.period, answer.remainder) {
        (Some(start), Some(period), _) if options.terms.is_none() => {
            (&answer.terms[..start], format!("({})", joined(period)))
        }
        (_, _, Some([re, im])) => (&answer.terms[..], format!("{re:.6}{im:+.6}i")),
        _ => (&answer.terms[..], if answer.stopped == Stop::End { "" } else { "..." }.into()),
    };
    let parts = [joined(terms), tail];
    let text = parts
        .iter()
        .filter(|part| !part.is_empty())
        .map(String::as_str)
        .collect::<Vec<_>>()
        .join(", ");
    format!("[{}]", if terms.is_empty() { text } else { text.replacen(", ", "; ", 1) })
}

fn lines(answer: &ContinuedFraction, options: &CfOptions) -> Vec<String> {
    let mut lines = vec![expansion(answer, options)];
    if let Some(convergents) = &answer.convergents {
        let terms = answer.terms[answer.terms.len() - convergents.len()..].iter();
        let rows = terms.zip(convergents).map(|(term, it)| vec![term.to_string(), it.to_string()]);
        lines.extend(table(&["term", "convergent"], rows.collect()));
    }
    if let Some(fractions) = &answer.intermediate {
        let fractions: Vec<String> = fractions.iter().map(ToString::to_string).collect();
        lines.push(format!("intermediate fractions: {}", fractions.join(", ")));
    }
    let terms = counted(answer.terms.len(), "term");
    lines.push(match (answer.stopped, &answer.period, &answer.lookalike) {
        (Stop::Interrupted, ..) => format!("undecided: stopped early, after {terms}"),
        (_, _, Some(value)) => lookalike(value),
        (_, Some(period), _) if options.terms.is_none() => {
            format!("found: the part in brackets, {}, repeats for ever", counted(period.len(), "term"))
        }
        (_, Some(period), _) => format!(
            "found: {terms}; after the first {}, these {} repeat for ever: {}",
            answer.period_start.unwrap_or(0),
            period.len(),
            abridged(&joined(period))
        ),
        (Stop::End, ..) if answer.remainder.is_some() => {
            format!("found: {terms}, and a complex remainder that cannot be reduced")
        }
        (Stop::End, ..) => format!("found: exact, with {terms}"),
        (Stop::Limit, ..) => format!("found: the first {terms}; --terms gives more"),
        _ if answer.terms.is_empty() => {
            "undecided: the input does not determine the first term; give more digits, or use --exact".into()
        }
        _ => format!("found: the {terms} that the digits determine; if they are exact, use --exact"),
    });
    lines
}
