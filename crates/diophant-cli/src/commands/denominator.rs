//! `diophant denominator`

use diophant::front_end::brief;
use diophant::{CommonDenominator, denominator};

use crate::Failure;
use crate::input::NumberArgs;
use crate::report::Report;
use crate::session::Session;
use crate::wording::{table, taken_as_exact};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  diophant denominator 54% 69% 85%
  diophant denominator 1.15 1.92 2.36 2.63")]
pub struct Args {
    /// Rounded values or percentages
    #[arg(value_name = "X")]
    numbers: Vec<String>,
    #[command(flatten)]
    input: NumberArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let (texts, numbers): (Vec<_>, Vec<_>) =
        args.input.list(session, &args.numbers)?.into_iter().map(|it| (it.text, it.number)).unzip();
    let answer = denominator(&numbers, &session.start())?;
    Ok(Report::new(answer.status, answer, move |answer| lines(answer, &texts)))
}

fn lines(answer: &CommonDenominator, texts: &[String]) -> Vec<String> {
    let Some(q) = &answer.denominator else {
        return vec![format!(
            "undecided: proved only that no denominator below {} fits",
            brief(&answer.bound)
        )];
    };
    let rows = texts
        .iter()
        .zip(&answer.numerators)
        .map(|(text, p)| vec![text.clone(), format!("{p}/{q}")]);
    let mut lines = vec![q.to_string()];
    lines.extend(table(&["value", "fraction"], rows.collect()));
    lines.push(match answer.chance {
        None => "found: the least common denominator".into(),
        Some(chance) if chance.to_f64() > 0.2 => {
            "found: the least that fits, but random values would often have one as small".into()
        }
        Some(chance) => format!(
            "found: the least that fits; the chance of one as small for random values is {chance}"
        ),
    });
    lines.extend(taken_as_exact(&answer.taken_as_exact, texts));
    lines
}
