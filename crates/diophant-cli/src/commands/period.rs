//! `diophant period`

use std::fmt::Write;
use std::path::PathBuf;

use diophant::front_end::{abridged, float};
use diophant::{Candidate, Period, PeriodMethod, PeriodOptions, Rational, Status, Value, periods};
use diophant_io::{
    EventFile, Selection, Time, date_text, plot, read_events, unit_in_seconds, write_file,
};
use serde::Serialize;

use crate::report::Report;
use crate::session::Session;
use crate::wording::{counted, rough, significant, table, value_text};
use crate::{Failure, arguments};

const METHODS: [(&str, PeriodMethod); 2] =
    [("auto", PeriodMethod::Auto), ("jmlea", PeriodMethod::Jmlea)];
const MOST_PLOTTED: usize = 40;

#[derive(clap::Args)]
#[command(after_help = "\
A column is a name or a number from 1. Times may be numbers of any length, or ISO 8601 dates.

Examples:
  diophant period times.txt
  diophant period transits.csv --column T_mid --min 0.5 --max 10 --plot fit.svg
  diophant period pulses.txt --unit d --min 1s --max 10s")]
pub struct Args {
    /// The events: a list, CSV, TSV, xlsx or .tim; `-` is standard input
    #[arg(value_name = "F")]
    path: PathBuf,
    /// The column of the times
    #[arg(long, value_name = "C")]
    column: Option<String>,
    /// The column of their uncertainties
    #[arg(long, value_name = "C")]
    error_column: Option<String>,
    /// The column of their cycle numbers, if those are known
    #[arg(long, value_name = "C", conflicts_with = "group")]
    index_column: Option<String>,
    /// Keep only the rows that have this value in this column
    #[arg(long = "where", value_name = "C=V", value_parser = condition)]
    filters: Vec<(String, String)>,
    /// Solve each source that this column names on its own
    #[arg(long, value_name = "C")]
    group: Option<String>,
    /// Once for each column: its name, in a table between tabs that has no heading
    #[arg(long = "name", hide = true)]
    names: Vec<String>,
    /// The unit of the times, such as d or s; limits may then carry units
    #[arg(long, value_name = "U", value_parser = unit_in_seconds)]
    unit: Option<Rational>,
    /// The shortest period
    #[arg(long, value_name = "P")]
    min: Option<Time>,
    /// The longest period
    #[arg(long, value_name = "P")]
    max: Option<Time>,
    /// The standard deviation of the times, if it is known
    #[arg(long, value_name = "S")]
    sigma: Option<Time>,
    /// The share of the cycles that have an event, if it is known
    #[arg(long, value_name = "L", value_parser = arguments::rational)]
    seen: Option<Rational>,
    /// The estimator
    #[arg(long, value_name = "M", value_parser = arguments::choice(&METHODS), default_value = "auto", ignore_case = true)]
    method: PeriodMethod,
    /// Fit a steady drift of the period too
    #[arg(long)]
    drift: bool,
    /// Predict so many cycles after the last event
    #[arg(long, value_name = "N", default_value_t = 1)]
    predict: usize,
    /// Write the cycle and the residual of each event to this file
    #[arg(long, value_name = "F.csv")]
    csv: Option<PathBuf>,
    /// Draw the residuals, and the evidence for each period
    #[arg(long, value_name = "F.svg", value_parser = arguments::svg_path)]
    plot: Option<PathBuf>,
}

fn condition(text: &str) -> Result<(String, String), String> {
    let (column, value) = text.split_once('=').ok_or("it must be a column, `=` and a value")?;
    Ok((column.into(), value.into()))
}

#[derive(Serialize)]
struct Groups {
    /// Found if every source's is, and otherwise that of the first that is not.
    status: Status,
    groups: Vec<Group>,
}

#[derive(Serialize)]
struct Group {
    group: String,
    #[serde(flatten)]
    answer: Option<Period>,
    /// Why there is no answer.
    error: Option<String>,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    if args.csv.as_ref().is_some_and(|csv| {
        csv.canonicalize().is_ok_and(|csv| args.path.canonicalize().is_ok_and(|input| input == csv))
    }) {
        return Err("--csv names the input, which would be lost; give another file".into());
    }
    let mut selection = Selection::default();
    (selection.column, selection.error_column) = (args.column.clone(), args.error_column.clone());
    (selection.index_column, selection.filters, selection.group) =
        (args.index_column.clone(), args.filters.clone(), args.group.clone());
    selection.names.clone_from(&args.names);
    let (name, bytes) = session.read(&args.path)?;
    let file = read_events(&name, bytes, &selection)?;
    session.notes(&file.notes);
    let unit = match (&file.unit, &args.unit) {
        (Some(own), Some(given)) if own != given => {
            return Err(
                "the file gives its own unit: days in .tim, seconds for dates; leave out --unit"
                    .into(),
            );
        }
        (own, given) => own.as_ref().or(given.as_ref()).map(float),
    };
    let outcomes = periods(&file.sources, &options(args, &file, unit)?, &session.start());
    let group = |(group, outcome): (String, diophant::Result<Period>)| Group {
        group,
        error: outcome.as_ref().err().map(ToString::to_string),
        answer: outcome.ok(),
    };
    let mut groups: Vec<Group> = file.names.into_iter().zip(outcomes).map(group).collect();
    if let Some(error) = groups[0]
        .error
        .as_ref()
        .filter(|_| args.group.is_none() || groups.iter().all(|it| it.answer.is_none()))
    {
        return Err(format!("{name}: {error}").into());
    }
    if let Some(path) = &args.csv {
        write_file(path, &csv(&answers(&groups), args.group.is_some()))?;
    }
    if let Some(answer) = args.group.is_none().then(|| groups[0].answer.take()).flatten() {
        let lines = move |answer: &Period| lines(answer, unit, file.has_dates);
        let picture = |answer: &Period| plot::period(&[("", answer)]);
        return Report::drawn(answer.status, answer, lines, picture, args.plot.as_deref());
    }
    let mut statuses = groups
        .iter()
        .map(|it| it.answer.as_ref().map_or(Status::Undecided, |answer| answer.status));
    let status = statuses.find(|status| *status != Status::Found).unwrap_or(Status::Found);
    let picture =
        |all: &Groups| plot::period(&answers(&all.groups[..all.groups.len().min(MOST_PLOTTED)]));
    Report::drawn(status, Groups { status, groups }, group_lines, picture, args.plot.as_deref())
}

fn answers(groups: &[Group]) -> Vec<(&str, &Period)> {
    groups.iter().filter_map(|it| Some((it.group.as_str(), it.answer.as_ref()?))).collect()
}

fn options(args: &Args, file: &EventFile, unit: Option<f64>) -> Result<PeriodOptions, Failure> {
    let value = |time: &Option<Time>| match (time, unit) {
        (Some(Time { has_unit: true, .. }), None) => {
            Err("a limit has a unit, but that of the times is not known; give --unit")
        }
        (Some(time), _) => Ok(Some(
            arguments::approximate(&time.number) / unit.filter(|_| time.has_unit).unwrap_or(1.0),
        )),
        (None, _) => Ok(None),
    };
    let mut options = PeriodOptions::default();
    (options.min, options.max, options.sigma) =
        (value(&args.min)?, value(&args.max)?, value(&args.sigma)?);
    (options.method, options.seen) = (args.method, args.seen.as_ref().map(float));
    (options.drift, options.predict) = (args.drift, args.predict);
    options.indices = args.index_column.as_ref().map(|_| file.indices.clone());
    Ok(options)
}

fn csv(answers: &[(&str, &Period)], has_groups: bool) -> String {
    let mut text =
        format!("{}line,index,residual,outlier\n", if has_groups { "group," } else { "" });
    for (name, answer) in answers {
        // A spreadsheet would run a name that starts like a formula.
        let guard = if name.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        let group = if has_groups {
            format!("\"{guard}{}\",", name.replace('"', "\"\""))
        } else {
            String::new()
        };
        for ((line, index), residual) in
            answer.lines.iter().zip(&answer.indices).zip(&answer.residuals)
        {
            let _ = writeln!(
                text,
                "{group}{line},{index},{residual:.6e},{}",
                answer.outliers.binary_search(line).is_ok()
            );
        }
    }
    text
}

/// A value with one digit more than its error has.
pub fn with_error(value: &Value, error: Option<f64>) -> String {
    let (text, Some(error)) = (value_text(value), error.filter(|error| *error > 0.0)) else {
        return value_text(value);
    };
    let places = (1.0 - error.log10().floor()).max(0.0) as usize;
    let end = text.find('.').map_or(text.len(), |point| point + places + usize::from(places > 0));
    format!("{} ± {}", &text[..end.min(text.len())], rough(error))
}

/// The verdict on a `noun` such as "period", and its rivals.
pub fn verdict(
    status: Status,
    false_alarm: Option<f64>,
    candidates: &[Candidate],
    noun: &str,
) -> Vec<String> {
    let chance = false_alarm.map_or(String::new(), |chance| match chance {
        ..1e-99 => "the false-alarm probability is below 1e-99".into(),
        _ => format!("the false-alarm probability is {}", rough(chance)),
    });
    let mut lines = vec![match status {
        Status::Found if false_alarm.is_none() => {
            "found: from the cycle numbers that were given".into()
        }
        Status::Found => format!("found: {chance}"),
        Status::Ambiguous => format!(
            "ambiguous: a {noun} is there ({chance}), but a rival fits too; more data or a narrower range would decide"
        ),
        Status::None => format!("none: no {noun} stands out from chance; {chance}"),
        _ if false_alarm.is_none() => "undecided: stopped early".into(),
        _ => "undecided: the shortest periods were too many to search in full; raise --min".into(),
    }];
    let rivals = candidates.iter().skip(1).filter(|it| it.odds > 1e-4 && status != Status::None);
    let rivals: Vec<String> =
        rivals.map(|it| format!("{} (odds {})", value_text(&it.period), rough(it.odds))).collect();
    lines.extend((!rivals.is_empty()).then(|| format!("rivals: {}", rivals.join(", "))));
    lines
}

fn lines(answer: &Period, unit: Option<f64>, has_dates: bool) -> Vec<String> {
    let time = |value: &Value, error: Option<f64>| match value {
        Value::Rounded(seconds) if has_dates => format!(
            "{} ± {} s",
            date_text(seconds).unwrap_or_default(),
            rough(error.unwrap_or(0.0))
        ),
        _ => with_error(value, error),
    };
    let period = answer.period.iter().map(|period| {
        let seconds = unit.map(|unit| {
            if unit == 1.0 {
                " s".into()
            } else {
                format!(", or {} s", significant(period.to_f64() * unit))
            }
        });
        format!(
            "{} {}{}",
            if answer.status == Status::None { "best candidate" } else { "period" },
            with_error(period, answer.period_error),
            seconds.unwrap_or_default()
        )
    });
    let mut lines: Vec<String> = period.collect();
    lines.extend(verdict(answer.status, answer.false_alarm, &answer.candidates, "period"));
    if let Some(epoch) = answer.epoch.as_ref().filter(|_| answer.status != Status::None) {
        let fitted = answer
            .indices
            .iter()
            .zip(&answer.lines)
            .filter(|it| answer.outliers.binary_search(it.1).is_err());
        let cycles = fitted.map(|it| *it.0).max().unwrap_or(0);
        lines.push(format!("epoch: {}", time(epoch, answer.epoch_error)));
        lines.push(format!(
            "{} in {cycles} cycles, with a scatter of {}",
            counted(answer.indices.len(), "event"),
            rough(answer.scatter.unwrap_or(0.0))
        ));
        let outliers =
            abridged(&answer.outliers.iter().map(usize::to_string).collect::<Vec<_>>().join(", "));
        lines.extend((!answer.outliers.is_empty()).then(|| {
            format!("{} left out, at line {outliers}", counted(answer.outliers.len(), "outlier"))
        }));
        lines.extend(answer.drift.iter().filter(|drift| drift.noticed || drift.fitted).map(
            |drift| {
                let use_of = if drift.fitted {
                    "the period above is that at the epoch"
                } else {
                    "--drift fits that"
                };
                format!(
                    "the period drifts at a rate of {:.2e} ± {:.1e}; {use_of}",
                    drift.rate, drift.error
                )
            },
        ));
        lines.extend(answer.predictions.iter().map(|next| {
            format!("cycle {} comes at {}", next.index, time(&next.time, Some(next.error)))
        }));
    }
    lines.extend(answer.grid.iter().map(|grid| {
        format!("the times lie on a grid of {}, which was taken as their clock's; a lower --max takes it as the period", significant(*grid))
    }));
    lines.extend(answer.range.iter().map(|[low, high]| {
        format!("searched from {} to {}", significant(*low), significant(*high))
    }));
    lines
}

fn group_lines(all: &Groups) -> Vec<String> {
    let row = |Group { group, answer, error }: &Group| match answer {
        Some(answer) => vec![
            abridged(group),
            format!("{:?}", answer.status).to_lowercase(),
            answer
                .period
                .as_ref()
                .map_or(String::new(), |period| with_error(period, answer.period_error)),
            answer.indices.len().to_string(),
            answer.outliers.len().to_string(),
        ],
        None => vec![
            abridged(group),
            "error".into(),
            error.clone().unwrap_or_default(),
            String::new(),
            String::new(),
        ],
    };
    table(
        &["group", "status", "period", "events", "outliers"],
        all.groups.iter().map(row).collect(),
    )
}
