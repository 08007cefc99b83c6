//! `diophant intercept`

use std::path::PathBuf;

use diophant::{InterceptOptions, Intercepts, Status, Stop, Train, intercept};
use diophant_io::{Times, plot};

use crate::lattice::{in_brackets, undecided};
use crate::report::Report;
use crate::session::Session;
use crate::wording::{counted, table, value_text};
use crate::{Failure, arguments};

/// What `intercept` and `probability` share.
#[derive(clap::Args)]
pub struct TrainArgs {
    /// A train: period, pulse width and start of the first pulse; each may have a unit, as in 4s:20ms
    #[arg(long = "train", value_name = "P:W:S", required = true)]
    trains: Vec<String>,
    /// Count only intercepts that last this long
    #[arg(long, value_name = "D")]
    pub min_overlap: Option<String>,
    /// Draw the result
    #[arg(long, value_name = "F.svg", value_parser = arguments::svg_path)]
    pub plot: Option<PathBuf>,
}

impl TrainArgs {
    pub fn read(&self, times: &mut Times) -> Result<Vec<Train>, String> {
        self.trains.iter().map(|text| times.train(text)).collect()
    }
}

#[derive(clap::Args)]
#[command(after_help = "\
A train is on from S + k*P to S + k*P + W, ends included, for k = 0, 1, 2, ...

Examples:
  diophant intercept --train 10:4:1 --train 9:3:7 --count 3
  diophant intercept --train 4s:20ms --train 1.28s:11.25ms:0.3s --min-overlap 1ms")]
pub struct Args {
    #[command(flatten)]
    trains: TrainArgs,
    /// Skip the intercepts that are over before this time
    #[arg(long, value_name = "T")]
    after: Option<String>,
    /// Skip those that start after this time
    #[arg(long, value_name = "T")]
    until: Option<String>,
    /// List so many [default: 1, or all with --until]
    #[arg(long, value_name = "N", value_parser = arguments::count)]
    count: Option<usize>,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let (mut times, mut options) = (Times::default(), InterceptOptions::default());
    let trains = args.trains.read(&mut times)?;
    let mut read = |text: &Option<String>| text.as_ref().map(|text| times.read(text)).transpose();
    (options.min_overlap, options.count) = (read(&args.trains.min_overlap)?, args.count);
    (options.after, options.until) = (read(&args.after)?, read(&args.until)?);
    let answer = intercept(&trains, &options, &session.start())?;
    let has_units = times.have_units();
    let lines = move |answer: &Intercepts| lines(answer, if has_units { " s" } else { "" });
    let picture =
        move |answer: &Intercepts| plot::timeline(&trains, answer.intercepts.first(), has_units);
    Report::drawn(answer.status, answer, lines, picture, args.trains.plot.as_deref())
}

fn lines(answer: &Intercepts, unit: &str) -> Vec<String> {
    let time = |value| value_text(value) + unit;
    let rows = answer
        .intercepts
        .iter()
        .map(|it| vec![time(&it.start), time(&it.end), in_brackets(&it.pulses)]);
    let mut lines = if answer.intercepts.is_empty() {
        Vec::new()
    } else {
        table(&["start", "end", "pulses"], rows.collect())
    };
    lines.push(match (answer.status, &answer.reason) {
        (Status::Found, _) => format!("found: {}, with none left out between", counted(answer.intercepts.len(), "intercept")),
        (_, Some(reason)) => format!("none: {reason}"),
        _ if answer.stopped == Stop::Effort && answer.cost.is_none() => {
            "undecided: with formulas there is no cycle to go through; --until takes the search further".into()
        }
        _ => undecided(answer.cost.as_ref()),
    });
    lines.extend(
        answer.searched_to.iter().map(|to| {
            format!("proved that no other starts before {:.3e}{unit}", to.to_f64() * 0.999)
        }),
    );
    lines
}
