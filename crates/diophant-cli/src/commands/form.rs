//! `diophant form`

use diophant::{Rational, ReducedForm, Status, form};

use crate::report::Report;
use crate::session::Session;
use crate::{Failure, arguments};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  diophant form 7 25 23")]
pub struct Args {
    /// The coefficient of x^2
    #[arg(value_parser = arguments::rational)]
    a: Rational,
    /// The coefficient of x*y
    #[arg(value_parser = arguments::rational)]
    b: Rational,
    /// The coefficient of y^2
    #[arg(value_parser = arguments::rational)]
    c: Rational,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let answer = form(&[&args.a, &args.b, &args.c].map(Rational::clone), &session.start())?;
    Ok(Report::new(answer.status, answer, lines))
}

fn lines(answer: &ReducedForm) -> Vec<String> {
    if answer.status != Status::Found {
        return vec!["undecided: stopped early".into()];
    }
    let [x, y] = [0, 1].map(|row| {
        diophant::front_end::linear_combination(
            answer.transform[row].iter().zip(["x", "y"].map(String::from)),
        )
    });
    let monomials = ["x^2", "x*y", "y^2"].map(String::from);
    vec![
        diophant::front_end::linear_combination(answer.form.iter().zip(monomials)),
        format!(
            "found: it is the given form at ({x}, {y}), and has discriminant {}",
            answer.discriminant
        ),
    ]
}
