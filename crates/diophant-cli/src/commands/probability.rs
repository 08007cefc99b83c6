//! `diophant probability`

use diophant::{Control, Integer, Probability, ProbabilityOptions, Value, probability};
use diophant_io::{Times, plot};

use super::intercept::TrainArgs;
use crate::report::Report;
use crate::session::Session;
use crate::wording::{rough, short_value_text, significant};
use crate::{Failure, arguments};

#[derive(clap::Args)]
#[command(after_help = "\
The trains have always been running, with unknown phases. One of two may have a range of periods.

Examples:
  diophant probability --train 37:3 --train 23:2 --by 100
  diophant probability --train 1030ms:0 --train 100ms:10ms --pulses 5
  diophant probability --train 9..11:0.2 --train 25:1 --pulses 20")]
pub struct Args {
    #[command(flatten)]
    trains: TrainArgs,
    /// The chance of an intercept within this time
    #[arg(long, value_name = "T", conflicts_with = "pulses")]
    by: Option<String>,
    /// The chance of one within so many pulses of the first train
    #[arg(long, value_name = "N", value_parser = arguments::whole)]
    pulses: Option<Integer>,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let (mut times, mut options) = (Times::default(), ProbabilityOptions::default());
    let trains = args.trains.read(&mut times)?;
    let mut read = |text: &Option<String>| text.as_ref().map(|text| times.read(text)).transpose();
    (options.min_overlap, options.by) = (read(&args.trains.min_overlap)?, read(&args.by)?);
    (options.pulses, options.curves) = (args.pulses.clone(), args.trains.plot.is_some());
    let answer = probability(&trains, &options, &session.start())?;
    let (has_units, is_range) =
        (times.have_units(), trains.iter().any(|it| it.period_to.is_some()));
    let mut with_curves = options.clone();
    with_curves.curves = true;
    // The curves cost more than the answer, so a host's are worked out only if it wants the picture.
    let picture = move |answer: &Probability| {
        let again =
            (!options.curves).then(|| probability(&trains, &with_curves, &Control::new()).ok());
        plot::probability(again.flatten().as_ref().unwrap_or(answer), has_units)
    };
    let lines = move |answer: &Probability| {
        lines(answer, &options, if has_units { " s" } else { "" }, is_range)
    };
    Report::drawn(answer.status, answer, lines, picture, args.trains.plot.as_deref())
}

fn lines(
    answer: &Probability,
    options: &ProbabilityOptions,
    unit: &str,
    is_range: bool,
) -> Vec<String> {
    let Some(chance) = &answer.probability else { return vec!["undecided: stopped early".into()] };
    let with_error = |value, error: Option<f64>| {
        short_value_text(value) + &error.map_or(String::new(), |it| format!(" ± {}", rough(it)))
    };
    let kind = match chance {
        Value::Estimated(_) => "an estimate with its standard error",
        Value::Exact(_) => "exact",
        _ => "rounded",
    };
    let scope = match (is_range, options.by.is_none() && options.pulses.is_none()) {
        (true, _) => ", as a mean over the range",
        (_, true) => "; it is the chance of ever meeting, as there is no --by or --pulses",
        _ => "",
    };
    let verdict = answer
        .reason
        .as_ref()
        .map_or(format!("found: {kind}{scope}"), |reason| format!("none: {reason}"));
    let mut lines = vec![with_error(chance, answer.error), verdict];
    let in_pulses = |count: Option<String>| {
        count
            .filter(|_| options.pulses.is_some())
            .map_or(String::new(), |it| format!(", or {it} pulses"))
    };
    lines.extend(answer.mean_time.iter().map(|mean| {
        format!(
            "mean wait: {}{unit}{}",
            with_error(mean, answer.mean_time_error),
            in_pulses(answer.mean_pulses.as_ref().map(short_value_text))
        )
    }));
    lines.extend(answer.certain_by.iter().map(|time| {
        format!(
            "certain by: {}{unit}{}",
            short_value_text(time),
            in_pulses(answer.certain_by_pulses.as_ref().map(Integer::to_string))
        )
    }));
    lines.extend(answer.ceiling.iter().map(|it| {
        format!("never certain: the trains lock, and the chance stops at {}", short_value_text(it))
    }));
    lines.extend(
        answer
            .self_smith
            .iter()
            .map(|it| format!("Self and Smith's approximation: {}", significant(*it))),
    );
    lines.extend(answer.best_period.iter().map(|best| {
        let name = if best.complete { "best period" } else { "best period found" };
        format!(
            "{name}: {}{unit}, certain by {}{unit}",
            short_value_text(&best.period),
            short_value_text(&best.certain_by)
        )
    }));
    if !answer.avoid.is_empty() {
        let locks: Vec<String> = answer
            .avoid
            .iter()
            .map(|it| format!("{}{unit} (ratio {})", significant(it.period.to_f64()), it.ratio))
            .collect();
        lines.push(format!("periods to avoid, worst first: {}", locks.join(", ")));
    }
    lines
}
