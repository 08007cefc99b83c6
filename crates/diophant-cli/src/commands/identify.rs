//! `diophant identify`

use diophant::{ClosedForm, Ending, Identification, IdentifyOptions, Status, identify};
use diophant_io::split_list;

use crate::Failure;
use crate::input::NumberArgs;
use crate::report::Report;
use crate::session::Session;
use crate::wording::{evidence, taken_as_exact};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  diophant 1.6449340668482264
  diophant identify 0.5822405264650125 --latex
  diophant identify 1.6399676897769525 --with 'zeta(7),polylog(4,1/2)'")]
pub struct Args {
    /// Digits, or a formula to simplify
    #[arg(value_name = "X", conflicts_with = "file")]
    number: Option<String>,
    /// Constants to try before the default ones
    #[arg(long, value_name = "C1,C2,...")]
    with: Vec<String>,
    /// Print the forms as LaTeX
    #[arg(long)]
    latex: bool,
    #[command(flatten)]
    input: NumberArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let input = args.input.single(session, args.number.as_ref())?;
    let mut options = IdentifyOptions::default();
    // `1 + sqrt(2)` is one constant, and `pi e` is two.
    let entries = |list: &'_ String| match list.parse::<diophant::Number>() {
        Ok(_) => vec![list.clone()],
        Err(_) => split_list(list).into_iter().map(String::from).collect(),
    };
    options.with = args.with.iter().flat_map(entries).collect();
    let (answer, as_latex) = (identify(&input.number, &options, &session.start())?, args.latex);
    Ok(Report::new(answer.status, answer, move |answer| {
        let note = taken_as_exact(&answer.taken_as_exact, std::slice::from_ref(&input.text));
        lines(answer, as_latex).into_iter().chain(note).collect()
    }))
}

fn lines(answer: &Identification, as_latex: bool) -> Vec<String> {
    let text =
        |form: &ClosedForm| if as_latex { form.latex.clone() } else { form.expression.clone() };
    let with_spare = |form: &ClosedForm| {
        format!("{} ({:.1} spare digits)", text(form), form.spare_digits.unwrap_or(0.0))
    };
    if let Some((first, others)) =
        answer.forms.split_first().filter(|_| answer.status == Status::Found)
    {
        let verdict = format!(
            "found: {}",
            evidence(first.matched_digits, first.spare_digits, first.wrong_digits)
        );
        let others = others.iter().map(|form| format!("also fits: {}", with_spare(form)));
        return [text(first), verdict].into_iter().chain(others).collect();
    }
    let verdict = match answer.stopped {
        Ending::Interrupted => "undecided: stopped early",
        Ending::Precision => {
            "undecided: no form stands clear of chance; more digits, --with, or --exact if they are exact, may name it"
        }
        _ => "undecided: no form fits; name likely constants with --with, or try minpoly",
    };
    let guesses = answer.forms.iter().map(|form| format!("a guess only: {}", with_spare(form)));
    std::iter::once(verdict.into()).chain(guesses).collect()
}
