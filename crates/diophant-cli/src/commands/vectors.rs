//! `diophant shortest` and `diophant closest`

use diophant::{Cost, Integer, Number, Rational, Status, VectorOptions, closest, shortest};

use crate::lattice::{LatticeArgs, Style, in_brackets, undecided};
use crate::report::Report;
use crate::session::Session;
use crate::{Failure, arguments};

#[derive(clap::Args)]
struct SearchArgs {
    #[command(flatten)]
    lattice: LatticeArgs,
    /// List all the vectors that tie
    #[arg(long)]
    all: bool,
    /// List all the vectors within this distance
    #[arg(long, value_name = "R", value_parser = arguments::number)]
    radius: Option<Number>,
}

#[derive(clap::Args)]
#[command(after_help = "\
There is no need to reduce or scale the rows first.

Examples:
  diophant shortest '[[90 123][56 76]]'
  diophant shortest basis.txt --radius 'sqrt(8)'")]
pub struct ShortestArgs {
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(clap::Args)]
#[command(after_help = "\
There is no need to reduce or scale the rows first.

Examples:
  diophant closest '[[2 0][1 3]]' --target 8,7.5
  diophant closest basis-and-target.txt --all")]
pub struct ClosestArgs {
    /// The target, unless it follows the matrix as for fplll
    #[arg(long, value_name = "T1,T2,...", value_parser = arguments::numbers)]
    target: Option<::std::vec::Vec<Number>>,
    #[command(flatten)]
    search: SearchArgs,
}

impl SearchArgs {
    fn options(&self) -> VectorOptions {
        let mut options = VectorOptions::default();
        (options.all, options.radius) = (self.all, self.radius.clone());
        options
    }
}

/// The parts of either answer.
struct Shown<'a> {
    status: Status,
    vectors: &'a [Vec<Rational>],
    coefficients: Option<&'a Vec<Integer>>,
    square: Option<&'a Rational>,
    bound: Option<&'a Rational>,
    cost: Option<&'a Cost>,
    /// "length" or "distance".
    measure: &'a str,
}

pub fn run_shortest(args: &ShortestArgs, session: &Session) -> Result<Report, Failure> {
    let (lattice, options) =
        (args.search.lattice.read_matrix_alone(session)?, args.search.options());
    let answer = shortest(&lattice.rows, &options, &session.start())?;
    Ok(Report::new(answer.status, answer, move |answer| {
        let shown = Shown {
            status: answer.status,
            vectors: &answer.vectors,
            coefficients: answer.coefficients.as_ref(),
            square: answer.norm_squared.as_ref(),
            bound: answer.bound_squared.as_ref(),
            cost: answer.cost.as_ref(),
            measure: "length",
        };
        shown.lines(&options, lattice.style, "non-zero vector")
    }))
}

pub fn run_closest(args: &ClosestArgs, session: &Session) -> Result<Report, Failure> {
    let (mut lattice, options) = (args.search.lattice.read(session)?, args.search.options());
    let target = match (args.target.clone(), lattice.vector.take()) {
        (Some(target), None) | (None, Some(target)) => target,
        (None, None) => {
            return Err(
                "there is no target; give --target T1,T2,..., or put [T1 T2 ...] after the matrix"
                    .into(),
            );
        }
        _ => return Err("there is a target after the matrix and in --target; give only one".into()),
    };
    let target = lattice.style.exact(target).map_err(|cause| format!("the target, {cause}"))?;
    let answer = closest(&lattice.rows, &target, &options, &session.start())?;
    Ok(Report::new(answer.status, answer, move |answer| {
        let shown = Shown {
            status: answer.status,
            vectors: &answer.vectors,
            coefficients: answer.coefficients.as_ref(),
            square: answer.distance_squared.as_ref(),
            bound: answer.bound_squared.as_ref(),
            cost: answer.cost.as_ref(),
            measure: "distance",
        };
        shown.lines(&options, lattice.style, "vector")
    }))
}

impl Shown<'_> {
    fn lines(&self, options: &VectorOptions, style: Style, noun: &str) -> Vec<String> {
        let mut lines: Vec<String> =
            self.vectors.iter().map(|vector| style.vector(vector)).collect();
        let (count, measure) = (lines.len(), self.measure);
        let all = if count == 1 { "the only one".into() } else { format!("all {count}") };
        let square = self.square.map(|square| style.value(square)).unwrap_or_default();
        match self.status {
            Status::Found if options.radius.is_some() => lines.push(format!(
                "found: {all} within the radius; the least squared {measure} is {square}"
            )),
            Status::Found if options.all => {
                lines.push(format!("found: {all} at the least squared {measure}, {square}"));
            }
            Status::Found => {
                lines.push(format!("found: squared {measure} {square}, proved the least"));
                lines.extend(
                    self.coefficients.map(|it| format!("coefficients: {}", in_brackets(it))),
                );
            }
            Status::None if options.radius.is_some() => {
                lines.push(format!("none: proved that no {noun} is within the radius"));
            }
            Status::None => lines.push("none: the lattice holds only the zero vector".into()),
            _ => {
                lines.push(undecided(self.cost));
                if count > 0 {
                    lines.push(format!("the best that was met has squared {measure} {square}"));
                }
                lines.extend(self.bound.filter(|bound| **bound > 0).map(|bound| {
                    format!(
                        "proved that no {noun} has a squared {measure} below {}",
                        style.value(bound)
                    )
                }));
            }
        }
        lines
    }
}
