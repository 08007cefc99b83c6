//! Files of event times: plain lists, tables, spreadsheets, tempo2's `.tim`, and logs.

mod cells;
mod rows;

use std::borrow::Cow;
use std::collections::HashMap;

use diophant::front_end::{abridged, quoted};
use diophant::{Events, Rational};

pub use self::cells::date_text;
use self::cells::{is_date, is_time, time};
use self::rows::{Layout, Row, Table};
use crate::fields::is_missing;
use crate::source::Error;

/// Which part of a table to read. A column is a name, in any case and spacing, or a number from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// The times. It may be left out if that is clear.
    pub column: Option<String>,
    /// Their uncertainties.
    pub error_column: Option<String>,
    /// Their cycle numbers.
    pub index_column: Option<String>,
    /// Only the rows that have these values in these columns.
    pub filters: Vec<(String, String)>,
    /// The column that names the source of each event.
    pub group: Option<String>,
    /// If there are any, they name the columns, and the file is rows of cells between tabs with no
    /// heading or comment.
    pub names: Vec<String>,
}

/// The events in a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EventFile {
    /// The name of each source, in the order of their first rows. Without a group there is one.
    pub names: Vec<String>,
    /// The events of each.
    pub sources: Vec<Events>,
    /// The cycle numbers of all the rows, if they were asked for.
    pub indices: Vec<i64>,
    /// The seconds in the unit of the times, if the file says.
    pub unit: Option<Rational>,
    /// Whether they were dates, which become seconds since 1970 in UTC.
    pub has_dates: bool,
    /// What was skipped or guessed, for the user to see.
    pub notes: Vec<String>,
}

/// The columns that are read, from 0.
struct Columns {
    time: usize,
    error: Option<usize>,
    index: Option<usize>,
    filters: Vec<(usize, String)>,
    group: Option<usize>,
}

/// Reads the events in the bytes of a file, which messages call by `name`.
pub fn read_events(name: &str, bytes: Vec<u8>, selection: &Selection) -> Result<EventFile, Error> {
    let table = Table::new(name, bytes, selection)?;
    if table.rows().next().is_none() {
        return Err(table.source.error("it holds no events; give one time a row"));
    }
    let columns = Columns::of(&table, selection)?;
    let is_tim = table.layout == Layout::Tempo;
    let mut file = EventFile {
        unit: is_tim.then(|| 86_400.into()),
        notes: table.notes.clone(),
        ..Default::default()
    };
    // `1,234` alone could be either, but not between semicolons, or beside `1,5`.
    let has_decimal_comma = |row: Row| {
        row.cells
            .get(columns.time)
            .is_some_and(|cell| cell.contains(',') && is_time(cell) && time(cell).is_ok())
    };
    let has_decimal_commas =
        table.layout == Layout::Separated(';') || table.rows().take(1000).any(has_decimal_comma);
    let (mut places, mut blanks, mut unknown) = (HashMap::new(), Vec::new(), Vec::new());
    for Row { line, cells } in table.rows() {
        let cell = |column: usize| cells.get(column).map_or("", |cell| &**cell);
        let fault = |column: usize, cause: String| {
            table.source.error_at(line, format!("column {}: {cause}", table.name_of(column)))
        };
        if !columns
            .filters
            .iter()
            .all(|(column, value)| cell(*column).eq_ignore_ascii_case(value.trim()))
        {
            continue;
        } else if is_missing(cell(columns.time)) {
            blanks.push(line);
            continue;
        }
        let text = match has_decimal_commas {
            true => Cow::from(cell(columns.time).replacen(',', ".", 1)),
            false => cell(columns.time).into(),
        };
        let number = time(&text).map_err(|cause| fault(columns.time, cause))?;
        let is_dated = is_date(cell(columns.time));
        if is_dated != file.has_dates && !file.sources.is_empty() {
            return Err(fault(
                columns.time,
                "dates and numbers are mixed; give all the times one way".into(),
            ));
        }
        file.has_dates = is_dated;
        let error = match columns.error {
            Some(column) => {
                cells::uncertainty(cell(column)).map_err(|cause| fault(column, cause))?
            }
            None => None,
        };
        unknown.extend((columns.error.is_some() && error.is_none()).then_some(line));
        if let Some(column) = columns.index {
            let whole = cell(column).trim_end_matches(".0").parse();
            file.indices.push(whole.map_err(|_| {
                fault(
                    column,
                    format!("{} is no cycle number; give a whole number", quoted(cell(column))),
                )
            })?);
        }
        let name = columns.group.map_or("", cell);
        let place = places.get(name).copied().unwrap_or_else(|| {
            places.insert(name.to_string(), file.names.len());
            file.names.push(name.into());
            file.sources.push(Events::new());
            file.names.len() - 1
        });
        // A .tim file has its times in days and their errors in microseconds.
        let error = error.map(|error| if is_tim { error / 86_400e6 } else { error });
        file.sources[place]
            .push_with(&number, error, line)
            .map_err(|cause| fault(columns.time, cause.to_string()))?;
    }
    for (lines, what) in
        [(blanks, "no time, and left out"), (unknown, "no uncertainty, and given the median")]
    {
        let list = abridged(&lines.iter().map(usize::to_string).collect::<Vec<_>>().join(", "));
        file.notes.extend(
            (!lines.is_empty()).then(|| format!("{}, line {list}: {what}", table.source.name())),
        );
    }
    if file.sources.is_empty() {
        let cure = if columns.filters.is_empty() {
            "give one time a row"
        } else {
            "check the value of --where"
        };
        return Err(table.source.error(format!("no row has an event; {cure}")));
    }
    file.unit = file.unit.or(file.has_dates.then(|| 1.into()));
    Ok(file)
}

/// A name without its case, spaces and punctuation.
fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Columns {
    fn of(table: &Table, selection: &Selection) -> Result<Columns, Error> {
        let all =
            || (0..table.width).map(|column| table.name_of(column)).collect::<Vec<_>>().join(", ");
        let find = |name: &String| {
            let exact = table.names.iter().position(|it| it == name.trim());
            let numbered = name
                .trim()
                .parse()
                .ok()
                .filter(|number| (1..=table.width).contains(number))
                .map(|number: usize| number - 1);
            let loose = table
                .names
                .iter()
                .position(|it| plain(it) == plain(name) && !plain(name).is_empty());
            exact.or(numbered).or(loose).ok_or_else(|| {
                table.source.error(format!(
                    "there is no column {}; choose one of {}",
                    quoted(name),
                    all()
                ))
            })
        };
        let optional = |name: &Option<String>| name.as_ref().map(find).transpose();
        let is_tim = table.layout == Layout::Tempo;
        let (error, index, group) = (
            optional(&selection.error_column)?.or(is_tim.then_some(3)),
            optional(&selection.index_column)?,
            optional(&selection.group)?,
        );
        let filters: Vec<(usize, String)> = selection
            .filters
            .iter()
            .map(|(name, value)| Ok((find(name)?, value.clone())))
            .collect::<Result<_, _>>()?;

        let sample: Vec<Row> = table.rows().take(50).collect();
        let has_times = |column: &usize| {
            2 * sample
                .iter()
                .filter(|row| row.cells.get(*column).is_some_and(|cell| is_time(cell)))
                .count()
                > sample.len()
        };
        let is_free = |column: &usize| {
            ![error, index, group].contains(&Some(*column))
                && filters.iter().all(|filter| filter.0 != *column)
        };
        let mut choices: Vec<usize> = (0..table.width)
            .filter(is_free)
            .filter(|column| table.width == 1 || has_times(column))
            .collect();
        if choices.len() > 1 {
            choices.retain(|&column| {
                table.names.get(column).is_some_and(|name| is_name_of_time(&plain(name)))
            });
        }
        let time = match (optional(&selection.column)?, &choices[..]) {
            (Some(time), _) | (None, &[time]) => time,
            _ if is_tim => 2,
            _ => {
                return Err(table.source.error(format!(
                    "it is not clear which column has the times; give --column with one of {}",
                    all()
                )));
            }
        };
        Ok(Columns { time, error, index, filters, group })
    }
}

fn is_name_of_time(name: &str) -> bool {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    (name == "t" || has(&["time", "jd", "date", "toa", "tmid"])) && !has(&["err", "unc", "sigma"])
}
