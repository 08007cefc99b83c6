//! `diophant reduce`

use diophant::{Norm, Rational, ReduceMethod, ReduceOptions, Reduction, Status, reduce};

use crate::lattice::{LatticeArgs, Style, in_brackets, matrix_text, undecided};
use crate::report::Report;
use crate::session::Session;
use crate::wording::counted;
use crate::{Failure, arguments};

const METHODS: [(&str, ReduceMethod); 8] = [
    ("lll", ReduceMethod::Lll),
    ("bkz", ReduceMethod::Bkz),
    ("hkz", ReduceMethod::Hkz),
    ("minkowski", ReduceMethod::Minkowski),
    ("hermite", ReduceMethod::Hermite),
    ("gauss", ReduceMethod::Gauss),
    ("gauss-t", ReduceMethod::GaussT),
    ("gauss-acute", ReduceMethod::GaussAcute),
];
const NORMS: [(&str, Norm); 4] =
    [("euclid", Norm::Euclid), ("max", Norm::Max), ("one", Norm::One), ("1", Norm::One)];

#[derive(clap::Args)]
#[command(after_help = "\
The rows may be dependent or zero. The output is in fplll's format.

Examples:
  diophant reduce '[[1 0 31416][0 1 10000]]'
  diophant reduce basis.txt --method bkz --block 30
  latticegen r 40 400 | diophant reduce | fplll -a svp")]
pub struct Args {
    #[command(flatten)]
    lattice: LatticeArgs,
    /// The notion of reduction [default: lll, or bkz with --block]
    #[arg(long, value_name = "M", value_parser = arguments::choice(&METHODS), ignore_case = true)]
    method: Option<ReduceMethod>,
    /// Lovász's parameter, above 0.25 and at most 1 [default: 0.99]
    #[arg(long, value_name = "D", value_parser = arguments::rational)]
    delta: Option<Rational>,
    /// The limit on the Gram-Schmidt coefficients, 0.5 or more [default: 0.51]
    #[arg(long, value_name = "E", value_parser = arguments::rational)]
    eta: Option<Rational>,
    /// The block size of BKZ [default: 20]
    #[arg(long, value_name = "B", value_parser = arguments::count)]
    block: Option<usize>,
    /// The square of t, for gauss-t [default: 3]
    #[arg(long, value_name = "T2", value_parser = arguments::rational)]
    t_squared: Option<Rational>,
    /// The norm, for gauss
    #[arg(long, value_name = "N", value_parser = arguments::choice(&NORMS), default_value = "euclid")]
    norm: Norm,
    /// The matrix is a Gram matrix, and so is the result
    #[arg(long)]
    gram: bool,
    /// Also print the transform, and then the relations among the rows if there are any
    #[arg(long)]
    transform: bool,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let lattice = args.lattice.read_matrix_alone(session)?;
    let mut options = ReduceOptions::default();
    options.method = args.method.or(args.block.map(|_| ReduceMethod::Bkz)).unwrap_or_default();
    (options.delta, options.eta) = (args.delta.clone(), args.eta.clone());
    (options.block, options.t_squared) = (args.block, args.t_squared.clone());
    (options.norm, options.gram, options.transform) = (args.norm, args.gram, args.transform);
    let answer = reduce(&lattice.rows, &options, &session.start())?;
    if answer.status == Status::Undecided {
        session.note(undecided(answer.cost.as_ref()));
        session.note("the rows given generate the lattice, but are not fully reduced");
    } else if let Some(steps) = answer.steps.filter(|_| session.host.is_none()) {
        session.note(format_args!("it took {}", counted(steps as usize, "step")));
    }
    Ok(Report::new(answer.status, answer, move |answer| lines(answer, lattice.style)))
}

/// Only matrices go to standard output, so that it can be piped on.
fn lines(answer: &Reduction, style: Style) -> Vec<String> {
    let rows = answer.gram.as_ref().unwrap_or(&answer.basis);
    let mut lines = vec![matrix_text(rows.iter().map(|row| style.vector(row)))];
    let kernel = answer.kernel.iter().filter(|kernel| !kernel.is_empty());
    lines.extend(
        answer.transform.iter().chain(kernel).map(|rows| matrix_text(rows.iter().map(in_brackets))),
    );
    lines
}
