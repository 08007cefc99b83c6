//! `diophant farey`

use std::io::Write;

use diophant::{Control, Farey, FareySeries, Integer, Number, Status, farey, farey_around};

use crate::report::{Output, Report};
use crate::session::Session;
use crate::wording::lookalike;
use crate::{Failure, arguments};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  diophant farey 5
  diophant farey 1e9 --around 'sqrt(2)-1'")]
pub struct Args {
    /// The order: the largest denominator
    #[arg(value_name = "N", value_parser = arguments::positive_integer)]
    order: Integer,
    /// Give only the two neighbours of this number
    #[arg(long, value_name = "X", value_parser = arguments::number)]
    around: Option<Number>,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let control = session.start();
    let Some(number) = &args.around else {
        if session.host.is_some() {
            let lines = |all: &Farey| all.fractions.iter().map(ToString::to_string).collect();
            return Ok(Report::new(Status::Found, farey(&args.order)?, lines));
        }
        let series = FareySeries::new(&args.order)?;
        return Ok(Report::Streamed(Box::new(move |output, as_json| {
            stream(series, &control, output, as_json)
        })));
    };
    let answer = farey_around(&args.order, number, &control)?;
    Ok(Report::new(answer.status, answer, lines))
}

/// The series may be far too long to hold, so its status comes last.
fn stream(
    series: FareySeries,
    control: &Control,
    output: &mut Output,
    as_json: bool,
) -> std::io::Result<Status> {
    let mut status = Status::Found;
    for (place, (p, q)) in series.enumerate() {
        match (as_json, place) {
            (false, _) => writeln!(output, "{p}/{q}")?,
            (true, 0) => write!(output, r#"{{"fractions":["0""#)?,
            (true, _) if q == 1 => write!(output, r#","1""#)?,
            (true, _) => write!(output, r#","{p}/{q}""#)?,
        }
        if place % 4096 == 4095 && control.should_stop() {
            status = Status::Undecided;
            break;
        }
    }
    if as_json {
        let status = serde_json::to_string(&status)?;
        writeln!(output, r#"],"member":null,"lookalike":null,"status":{status}}}"#)?;
    } else if status != Status::Found {
        writeln!(output, "undecided: stopped early")?;
    }
    Ok(status)
}

fn lines(answer: &Farey) -> Vec<String> {
    let mut lines: Vec<String> = answer.fractions.iter().map(ToString::to_string).collect();
    lines.push(match (&answer.lookalike, &answer.member) {
        (Some(value), _) => lookalike(value),
        _ if answer.status != Status::Found => "undecided: stopped early".into(),
        (_, Some(member)) => {
            format!("found: the neighbours of {member}, which is itself in the series")
        }
        _ => "found: the neighbours below and above".into(),
    });
    lines
}
