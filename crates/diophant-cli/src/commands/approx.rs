//! `diophant approx`

use std::path::PathBuf;

use diophant::front_end::brief;
use diophant::{
    ApproxMethod, ApproxOptions, Approximation, Approximations, Integer, Norm, Number, Rational,
    Status, Stop, approx, approx_matrix,
};
use diophant_io::plot;

use crate::input::NumberArgs;
use crate::lattice::{in_brackets, undecided};
use crate::report::Report;
use crate::session::Session;
use crate::wording::{table, taken_as_exact};
use crate::{Failure, arguments};

const METHODS: [(&str, ApproxMethod); 9] = [
    ("auto", ApproxMethod::Auto),
    ("best", ApproxMethod::Best),
    ("scfa", ApproxMethod::Scfa),
    ("scfa-float", ApproxMethod::ScfaFloat),
    ("just", ApproxMethod::Just),
    ("illl", ApproxMethod::Illl),
    ("brun", ApproxMethod::Brun),
    ("additive", ApproxMethod::Additive),
    ("accelerated", ApproxMethod::Accelerated),
];
const NORMS: [(&str, Norm); 3] = [("max", Norm::Max), ("euclid", Norm::Euclid), ("one", Norm::One)];
/// More numerators than this are left to the JSON.
const MOST_NUMERATORS: usize = 8;

#[derive(clap::Args)]
#[command(after_help = "\
Without --within, the answer is a sequence of ever better q.

Examples:
  diophant approx 'log2(3)' 'log2(5)' --max-den 1000
  diophant approx 'sqrt(2)' 'sqrt(3)' --within 0.01
  diophant approx pi --target 1/2 --max-den 1e6")]
pub struct Args {
    /// Digits, fractions or formulas
    #[arg(value_name = "X")]
    numbers: Vec<String>,
    /// The largest q [default: what the digits support; 1e12 for a few formulas]
    #[arg(long, value_name = "Q", value_parser = arguments::positive_integer)]
    max_den: Option<Integer>,
    /// Find the least q with an error of at most this
    #[arg(long, value_name = "E", value_parser = arguments::rational)]
    within: Option<Rational>,
    /// With --within, find every such q
    #[arg(long)]
    all: bool,
    /// Bring each q*X - T near an integer
    #[arg(long, value_name = "T1,T2,...", value_parser = arguments::numbers)]
    target: Option<::std::vec::Vec<Number>>,
    /// How to measure the error
    #[arg(long, value_name = "N", value_parser = arguments::choice(&NORMS), default_value = "max")]
    norm: Norm,
    /// The algorithm; `best` misses no record
    #[arg(long, value_name = "M", value_parser = arguments::choice(&METHODS), default_value = "auto", ignore_case = true)]
    method: ApproxMethod,
    /// For illl: the factor by which the error falls each round [default: 2]
    #[arg(long, value_name = "D", value_parser = arguments::rational)]
    speed: Option<Rational>,
    /// Approximate the linear forms in this file, one a row; q is then a list
    #[arg(long, value_name = "F", conflicts_with_all = ["numbers", "file"])]
    matrix: Option<PathBuf>,
    /// Take the columns of the matrix as its rows
    #[arg(long, requires = "matrix")]
    columns: bool,
    /// Draw the error against q
    #[arg(long, value_name = "F.svg", value_parser = arguments::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: NumberArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let mut options = ApproxOptions::default();
    (options.max_den, options.within) = (args.max_den.clone(), args.within.clone());
    (options.all, options.target) = (args.all, args.target.clone().unwrap_or_default());
    (options.norm, options.method, options.speed) = (args.norm, args.method, args.speed.clone());
    let (answer, inputs) = match &args.matrix {
        Some(path) => {
            let rows = args.input.matrix(session, path, args.columns)?.rows;
            (approx_matrix(&rows, &options, &session.start())?, crate::input::places(&rows))
        }
        None => {
            let (texts, numbers): (Vec<_>, Vec<_>) = args
                .input
                .list(session, &args.numbers)?
                .into_iter()
                .map(|it| (it.text, it.number))
                .unzip();
            (approx(&numbers, &options, &session.start())?, texts)
        }
    };
    let lines = move |answer: &Approximations| lines(answer, &options, &inputs);
    Report::drawn(answer.status, answer, lines, plot::approximations, args.plot.as_deref())
}

fn list(values: &[Integer]) -> String {
    if let [only] = values { only.to_string() } else { in_brackets(values) }
}

fn lines(answer: &Approximations, options: &ApproxOptions, inputs: &[String]) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(first) = answer.approximations.first() {
        let columns = if first.p.len() > MOST_NUMERATORS { 3 } else { 4 };
        let row = |it: &Approximation| {
            [list(&it.q), it.error.to_string(), it.quality.to_string(), list(&it.p)][..columns]
                .to_vec()
        };
        lines = table(
            &["q", "error", "quality", "p"][..columns],
            answer.approximations.iter().map(row).collect(),
        );
    }
    lines.push(verdict(answer, options));
    lines.extend(answer.certificate.iter().map(|it| {
        format!(
            "proved that every q of size {} to {} has a quality above {}",
            it.from,
            brief(&it.to),
            it.quality
        )
    }));
    lines.extend(taken_as_exact(&answer.taken_as_exact, inputs));
    lines
}

fn verdict(answer: &Approximations, options: &ApproxOptions) -> String {
    let limit = Some(answer.max_den.to_string())
        .filter(|it| it.len() <= 13)
        .unwrap_or(brief(&answer.max_den));
    let extent = match answer.stopped {
        Stop::End => String::new(),
        Stop::Precision => " as far as the digits support; if they are exact, use --exact".into(),
        _ => format!(" up to {limit}"),
    };
    match (answer.status, options.within.is_some()) {
        (Status::Found, true) if options.all => format!("found: all {} within the tolerance{extent}", answer.approximations.len()),
        (Status::Found, true) => "found: the least q within the tolerance".into(),
        (Status::Found, _) if answer.complete => format!("found: all the best approximations{extent}"),
        (Status::Found, _) => format!("found: ever better approximations{extent}"),
        (Status::None, _) => format!("none: proved that there is no q within the tolerance{extent}"),
        _ => match answer.stopped {
            Stop::Precision => "undecided: the digits cannot settle the next q; give more, or if they are exact use --exact".into(),
            Stop::Effort if answer.cost.is_none() => "undecided: this method is too slow on these numbers; use --method best".into(),
            Stop::Limit | Stop::End => format!("undecided: this method met no q up to {limit}; raise --max-den"),
            _ => undecided(answer.cost.as_ref()),
        },
    }
}
