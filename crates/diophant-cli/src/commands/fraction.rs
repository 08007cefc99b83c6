//! `diophant fraction`

use diophant::{
    Fraction, FractionOptions, Integer, Number, Rational, Sense, Side, Status, fraction,
    fraction_between,
};

use crate::input::NumberArgs;
use crate::report::Report;
use crate::session::Session;
use crate::wording::{lookalike, table};
use crate::{Failure, arguments};

const SIDES: [(&str, Side); 2] = [("above", Side::Above), ("below", Side::Below)];
const SENSES: [(&str, Sense); 2] = [("relative", Sense::Relative), ("absolute", Sense::Absolute)];

#[derive(clap::Args)]
#[command(after_help = "\
With a limit, the answer is the closest fraction. With --within or --between, or for digits
without a limit, it is the simplest that fits.

Examples:
  diophant fraction 0.142857
  diophant fraction pi --max-den 1000 --all
  diophant fraction --between 0.61 0.62")]
pub struct Args {
    /// Digits, a fraction or a formula
    #[arg(value_name = "X", conflicts_with = "file")]
    number: Option<String>,
    /// The largest denominator [default for a formula: 1000000]
    #[arg(long, value_name = "Q", value_parser = arguments::positive_integer)]
    max_den: Option<Integer>,
    /// The largest numerator
    #[arg(long, value_name = "P", value_parser = arguments::positive_integer)]
    max_num: Option<Integer>,
    /// The largest numerator and denominator
    #[arg(long, value_name = "M", value_parser = arguments::positive_integer)]
    max_part: Option<Integer>,
    /// Find the simplest fraction within this distance
    #[arg(long, value_name = "E", value_parser = arguments::rational)]
    within: Option<Rational>,
    /// Find the simplest fraction from A to B
    #[arg(long, num_args = 2, value_names = ["A", "B"], value_parser = arguments::number, action = clap::ArgAction::Set, conflicts_with_all = ["number", "file"])]
    between: Vec<Number>,
    /// Leave out the ends of the tolerance or the interval
    #[arg(long)]
    strict: bool,
    /// Look on one side of X only
    #[arg(long, value_name = "S", value_parser = arguments::choice(&SIDES))]
    side: Option<Side>,
    /// List every fraction on the way that is closer than all simpler ones
    #[arg(long)]
    all: bool,
    /// Measure closeness by |X - p/q| (relative) or by |q*X - p| (absolute)
    #[arg(long, value_name = "S", value_parser = arguments::choice(&SENSES), default_value = "relative")]
    sense: Sense,
    #[command(flatten)]
    input: NumberArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let mut options = FractionOptions::default();
    (options.max_den, options.max_num) = (args.max_den.clone(), args.max_num.clone());
    (options.max_part, options.within) = (args.max_part.clone(), args.within.clone());
    (options.strict, options.side) = (args.strict, args.side);
    (options.all, options.sense) = (args.all, args.sense);
    let answer = match &args.between[..] {
        [one, other] => fraction_between(one, other, &options, &session.start())?,
        _ => fraction(
            &args.input.single(session, args.number.as_ref())?.number,
            &options,
            &session.start(),
        )?,
    };
    let is_between = !args.between.is_empty();
    Ok(Report::new(answer.status, answer, move |answer| lines(answer, &options, is_between)))
}

/// What the answer is the best of, as in "the closest fraction above with denominator up to 100".
fn claim(answer: &Fraction, options: &FractionOptions, is_between: bool) -> String {
    let side = match options.side {
        Some(Side::Above) => " above",
        Some(_) => " below",
        None => "",
    };
    let numerator = options.max_num.iter().chain(&options.max_part).min();
    let limits = match (numerator, &answer.max_den) {
        (Some(p), Some(q)) if p == q => format!(" with both parts up to {p}"),
        (Some(p), Some(q)) => format!(" with numerator up to {p} and denominator up to {q}"),
        (Some(p), None) => format!(" with numerator up to {p}"),
        (None, Some(q)) => format!(" with denominator up to {q}"),
        (None, None) => String::new(),
    };
    let place = match options.within {
        _ if is_between && options.strict => " strictly between them",
        _ if is_between => " between them, ends included",
        Some(_) => " within the tolerance",
        None if limits.is_empty() => " that fits the digits",
        None => "",
    };
    match answer.status {
        Status::None => format!("none: proved that there is no fraction{side}{limits}{place}"),
        _ if place.is_empty() => format!("found: the closest fraction{side}{limits}"),
        _ => format!("found: the simplest fraction{side}{place}"),
    }
}

fn lines(answer: &Fraction, options: &FractionOptions, is_between: bool) -> Vec<String> {
    let mut lines: Vec<String> = answer.fraction.iter().map(ToString::to_string).collect();
    if options.all && !lines.is_empty() {
        let rows = answer.fractions.iter().zip(&answer.errors);
        lines = table(
            &["fraction", "error"],
            rows.map(|(it, error)| vec![it.to_string(), error.to_string()]).collect(),
        );
    }
    let claim = claim(answer, options, is_between);
    lines.push(match (&answer.lookalike, answer.error) {
        (Some(value), _) => lookalike(value),
        _ if answer.status == Status::Undecided => "undecided: stopped early".into(),
        (_, Some(error)) if error.log10().is_infinite() => {
            "found: exactly the number as typed".into()
        }
        (_, Some(error)) if claim.ends_with("digits") => {
            format!("{claim}, off by {error}; --exact takes them as exact")
        }
        (_, Some(error)) => format!("{claim}, off by {error}"),
        _ => claim,
    });
    lines
}
