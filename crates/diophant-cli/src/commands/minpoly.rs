//! `diophant minpoly`

use diophant::front_end::{brief, polynomial_text};
use diophant::{Integer, MinimalPolynomial, MinpolyOptions, minpoly};

use crate::input::NumberArgs;
use crate::report::Report;
use crate::session::Session;
use crate::wording::{Sought, verdict};
use crate::{Failure, arguments};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  diophant minpoly 3.1462643699419723423
  diophant minpoly 'exp(2*pi*i/7)'
  diophant minpoly euler --degree 8 --max-coeff 1e9")]
pub struct Args {
    /// Digits, a fraction or a formula
    #[arg(value_name = "X", conflicts_with = "file")]
    number: Option<String>,
    /// The highest degree to try [default: as high as the input supports]
    #[arg(long, value_name = "D", value_parser = arguments::count)]
    degree: Option<usize>,
    /// Stop once it is proved that no polynomial has all its coefficients within H
    #[arg(long, value_name = "H", value_parser = arguments::positive_integer)]
    max_coeff: Option<Integer>,
    #[command(flatten)]
    input: NumberArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let input = args.input.single(session, args.number.as_ref())?;
    let mut options = MinpolyOptions::default();
    options.degree = args.degree;
    options.max_coeff = args.max_coeff.clone();
    let answer = minpoly(&input.number, &options, &session.start())?;
    Ok(Report::new(answer.status, answer, move |answer| lines(answer, &options, &input.text)))
}

fn lines(answer: &MinimalPolynomial, options: &MinpolyOptions, input: &String) -> Vec<String> {
    let sought = Sought {
        noun: format!("polynomial of degree at most {}", answer.max_degree),
        max_coeff: options.max_coeff.as_ref(),
        guess: answer.guess.as_deref().map(polynomial_text),
        inputs: std::slice::from_ref(input),
    };
    let mut lines: Vec<String> = answer.polynomial.iter().cloned().collect();
    lines.extend(verdict(answer.status, &answer.trust, &sought));
    if options.degree.is_none() && !answer.bounds.is_empty()
        || answer.trust.bound == 1 && !answer.bounds.is_empty()
    {
        let every = answer.bounds.len().div_ceil(4);
        let bounds = answer
            .bounds
            .iter()
            .step_by(every)
            .map(|it| format!("{} up to degree {}", brief(&it.bound), it.degree));
        lines.push(format!(
            "norms ruled out at lower degrees: {}",
            bounds.collect::<Vec<_>>().join(", ")
        ));
    }
    lines
}
