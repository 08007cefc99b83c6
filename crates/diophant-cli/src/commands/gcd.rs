//! `diophant gcd`

use diophant::{Gcd, GcdOptions, Number, Value, gcd};

use super::period::{verdict, with_error};
use crate::input::NumberArgs;
use crate::lattice::in_brackets;
use crate::report::Report;
use crate::session::Session;
use crate::{Failure, arguments};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  diophant gcd 3.204 8.011 4.807 11.215 17.624 12.817
  diophant gcd 2.468+-0.002 3.700+-0.002 6.170+-0.002")]
pub struct Args {
    /// The measurements
    #[arg(value_name = "X")]
    numbers: Vec<String>,
    /// The smallest unit [default: five times the uncertainty]
    #[arg(long, value_name = "G", value_parser = arguments::number)]
    min: Option<Number>,
    #[command(flatten)]
    input: NumberArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let numbers: Vec<Number> =
        args.input.list(session, &args.numbers)?.into_iter().map(|input| input.number).collect();
    let mut options = GcdOptions::default();
    options.min = args.min.as_ref().map(arguments::approximate);
    let answer = gcd(&numbers, &options, &session.start())?;
    Ok(Report::new(answer.status, answer, lines))
}

fn lines(answer: &Gcd) -> Vec<String> {
    let mut lines: Vec<String> =
        answer.gcd.iter().map(|unit| with_error(unit, answer.gcd_error)).collect();
    match answer.gcd {
        Some(Value::Exact(_)) => {
            lines.push("found: exact; if the numbers are noisy, give --min".into())
        }
        _ => lines.extend(verdict(answer.status, answer.false_alarm, &answer.candidates, "unit")),
    }
    lines.extend(
        answer.gcd.iter().map(|_| format!("multiples: {}", in_brackets(&answer.multiples))),
    );
    lines.extend(
        (!answer.outliers.is_empty())
            .then(|| format!("outliers, by place: {}", in_brackets(&answer.outliers))),
    );
    lines
}
