//! From a file to its rows of cells, and the names of its columns.

use std::borrow::Cow;

use calamine::{Data, Reader};
use diophant::front_end::quoted;

use super::Selection;
use super::cells::{is_date, is_time};
use crate::fields::{split, split_list};
use crate::source::{Error, Source, is_layout};

/// How a line is cut into cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    Separated(char),
    /// One cell, whose comma is a decimal point.
    Whole,
    /// tempo2: the name, frequency, time, error and site.
    Tempo,
    /// `candump`: the time in brackets, the interface, and an identifier with its data.
    Can,
}

pub(super) struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
}

pub(super) struct Table {
    pub source: Source,
    pub layout: Layout,
    /// Empty if the columns have none.
    pub names: Vec<String>,
    pub width: usize,
    pub notes: Vec<String>,
    /// The lines up to this one are headings.
    last_heading: usize,
}

impl Table {
    pub fn new(name: &str, bytes: Vec<u8>, selection: &Selection) -> Result<Table, Error> {
        let is_workbook =
            bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]);
        let mut notes = Vec::new();
        let source = match is_workbook {
            true => Source::from_bytes(name, sheet_text(name, bytes, &mut notes)?.as_bytes())?,
            false => Source::from_bytes(name, &bytes)?,
        };
        source.text().lines().try_for_each(|line| source.check_words(line))?;
        let mut table = Table {
            source,
            layout: Layout::Whole,
            names: Vec::new(),
            width: 0,
            notes,
            last_heading: 0,
        };
        if selection.column.is_none() && selection.names.is_empty() {
            table.unfold_list()?;
        }
        table.layout = match is_workbook || !selection.names.is_empty() {
            true => Layout::Separated('\t'),
            false => table.guess_layout(selection.column.is_none()),
        };
        if selection.names.is_empty() {
            table.find_headings();
        } else {
            (table.names, table.width) = (selection.names.clone(), selection.names.len());
        }
        Ok(table)
    }

    /// The lines that hold something. A `#` inside a word, or between separators, is no comment.
    fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        let is_spaced = !matches!(self.layout, Layout::Separated(',' | ';' | '\t'));
        let is_comment = |text: &str| {
            text.starts_with(['#', '%']) && !text.starts_with("#N/A") && !text.contains(['!', '?'])
                || text.starts_with("# ")
                || text.starts_with("//")
        };
        let lines = self
            .source
            .text()
            .lines()
            .zip(1..)
            .filter(move |(text, _)| !is_comment(text.trim_start()) && !is_layout(text));
        lines.map(move |(text, line)| {
            (
                line,
                text.split_once(" #")
                    .filter(|_| is_spaced)
                    .map_or(text, |parts| parts.0)
                    .trim_end_matches(' '),
            )
        })
    }

    /// Gives each time its own line, if they are all on one, or in one pair of brackets as a
    /// program prints them.
    fn unfold_list(&mut self) -> Result<(), Error> {
        let lines = || self.lines().map(|line| line.1.trim());
        let is_wrapped = lines().next().is_some_and(|first| first.starts_with('['))
            && lines().skip_while(|text| !text.contains(']')).count() == 1;
        if !is_wrapped && lines().nth(1).is_some() {
            return Ok(());
        }
        let list = lines().collect::<Vec<_>>().join(" ");
        self.source.check_words(&list)?;
        let entries = split_list(&list);
        // One stray word is then named in its place, as in a column.
        let sample = &entries[..entries.len().min(40)];
        if sample.iter().filter(|entry| is_time(entry)).count() < 3.max(sample.len() * 3 / 4) {
            return Ok(());
        }
        self.source = Source::from_bytes(self.source.name(), entries.join("\n").as_bytes())?;
        let name = self.source.name();
        self.notes.push(format!("{name}: read as one list of times; line n means its entry n"));
        Ok(())
    }

    /// If it `may_be_list`, lines such as `1,5` are numbers and not two columns.
    fn guess_layout(&mut self, may_be_list: bool) -> Layout {
        let sample: Vec<&str> = self.lines().take(40).map(|line| line.1).collect();
        // The later lines are the least likely to be titles.
        let late = &sample[sample.len() / 2..];
        let is_comma_decimal = |text: &&str| {
            text.trim().trim_matches('"').replacen(',', ".", 1).parse::<f64>().is_ok()
                && !text.contains('.')
        };
        let splits_most = |mark: &char| {
            4 * late.iter().filter(|text| split(text, *mark).len() > 1).count() >= 3 * late.len()
        };
        let has_any = |mark: &char| late.iter().all(|text| text.contains(*mark));
        let marks = [';', '\t', ','];
        match marks.into_iter().find(splits_most).or(marks.into_iter().find(has_any)) {
            _ if sample.iter().any(|text| text.trim() == "FORMAT 1") => Layout::Tempo,
            _ if !late.is_empty()
                && late.iter().all(|text| text.starts_with('(') && text.contains('#')) =>
            {
                Layout::Can
            }
            Some(',')
                if may_be_list
                    && sample.iter().all(|text| is_comma_decimal(text) || !text.contains(',')) =>
            {
                self.notes.push(format!("{}: the commas are read as decimal points; if they part columns, give --column", self.source.name()));
                Layout::Whole
            }
            separator => Layout::Separated(separator.unwrap_or(' ')),
        }
    }

    fn cells<'a>(&self, text: &'a str) -> Vec<Cow<'a, str>> {
        let mut cells: Vec<Cow<str>> = match self.layout {
            Layout::Separated(separator) => {
                split(text, separator).into_iter().map(Cow::from).collect()
            }
            Layout::Whole => vec![text.trim().trim_matches('"').replacen(',', ".", 1).into()],
            Layout::Tempo => text.split_whitespace().map(Cow::from).collect(),
            Layout::Can => text
                .split([' ', '(', ')', '#'])
                .filter(|cell| !cell.is_empty())
                .map(Cow::from)
                .collect(),
        };
        let is_split_date = |pair: &[Cow<str>]| {
            pair[0].len() == 10 && is_date(&pair[0]) && pair[1].contains(':') && !is_date(&pair[1])
        };
        if let Some(date) = cells
            .windows(2)
            .position(is_split_date)
            .filter(|_| self.layout == Layout::Separated(' '))
        {
            let clock = cells.remove(date + 1);
            cells[date] = format!("{}T{clock}", cells[date]).into();
        }
        cells
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let rows = self
            .lines()
            .skip_while(|line| line.0 <= self.last_heading)
            .map(|(line, text)| Row { line, cells: self.cells(text) });
        // tempo2 marks a comment with C, and its commands are shorter than an arrival time.
        rows.filter(|row| {
            self.layout != Layout::Tempo || row.cells.len() >= 4 && row.cells[0] != "C"
        })
    }

    fn find_headings(&mut self) {
        let sample: Vec<Row> = self.rows().take(40).collect();
        let late = &sample[sample.len() / 2..];
        let mut width = late.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let has_time =
            |row: &Row, column: usize| row.cells.get(column).is_some_and(|cell| is_time(cell));
        let timed: Vec<usize> =
            (0..width).filter(|&column| late.iter().any(|row| has_time(row, column))).collect();
        let is_data = |row: &Row| {
            row.cells.len() <= width + 2 && timed.iter().any(|&column| has_time(row, column))
        };
        let headings =
            &sample[..sample.iter().position(is_data).unwrap_or(usize::from(sample.len() > 1))];
        // What follows the names of the columns is data, however odd it looks.
        let named = headings.iter().position(|row| {
            width > 1 && row.cells.len() >= width && self.layout != Layout::Separated(' ')
        });
        let headings = &headings[..named.map_or(headings.len(), |place| place + 1)];
        let owned =
            |cells: &[Cow<str>]| cells.iter().map(|cell| cell.to_string()).collect::<Vec<String>>();
        let first_line = sample.first().map_or(1, |row| row.line);
        let comment = self
            .source
            .text()
            .lines()
            .take(first_line - 1)
            .filter_map(|text| text.trim_start().strip_prefix('#'))
            .last();
        let names = match (self.layout, headings.last()) {
            (Layout::Tempo, _) => {
                ["name", "frequency", "toa", "error", "site"].map(String::from).to_vec()
            }
            (Layout::Can, _) => ["time", "interface", "id", "data"].map(String::from).to_vec(),
            (_, Some(row)) if width == 1 => vec![owned(&row.cells).join(" ")],
            (_, Some(row)) => owned(&row.cells),
            _ => comment
                .map(|text| owned(&self.cells(text)))
                .filter(|names| names.len() == width)
                .unwrap_or_default(),
        };
        let titles = &headings[..headings.len().saturating_sub(usize::from(width > 1))];
        let notes: Vec<String> = titles
            .iter()
            .map(|row| format!("{}: skipped as a heading", self.source.place(row.line)))
            .collect();
        let last_heading = headings.last().map_or(0, |row| row.line);
        width = width.max(names.len());
        (self.last_heading, self.width, self.names) = (last_heading, width, names);
        self.notes.extend(notes);
    }

    /// The number of a column, from 1, and its name.
    pub fn name_of(&self, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("{} {}", column + 1, quoted(name)),
            None => (column + 1).to_string(),
        }
    }
}

/// The first sheet that holds anything, with tabs between its cells and one line a row.
fn sheet_text(name: &str, bytes: Vec<u8>, notes: &mut Vec<String>) -> Result<String, Error> {
    let fault = || Error {
        place: name.into(),
        cause: "it cannot be read as a spreadsheet; save it as xlsx or CSV".into(),
    };
    let mut workbook =
        calamine::open_workbook_auto_from_rs(std::io::Cursor::new(bytes)).map_err(|_| fault())?;
    let mut sheets = workbook.worksheets().into_iter().filter(|sheet| !sheet.1.is_empty());
    let (title, sheet) = sheets.next().ok_or_else(fault)?;
    notes.extend(
        sheets.next().map(|_| format!("{name}: only the sheet {} is read", quoted(&title))),
    );
    let text = |cell: &Data| match cell {
        // A date counts days from the last but one of 1899, and is good to a millisecond.
        Data::DateTime(date) if date.is_datetime() => {
            let instant = jiff::Timestamp::from_millisecond(
                ((date.as_f64() - 25_569.0) * 86_400e3).round() as i64,
            );
            instant.map_or(cell.to_string(), |instant| instant.to_string())
        }
        _ => cell.to_string().replace(['\t', '\n', '\r', '"'], " "),
    };
    let (top, left) = sheet.start().unwrap_or_default();
    let lines = sheet.rows().map(|row| {
        "\t".repeat(left as usize) + &row.iter().map(text).collect::<Vec<_>>().join("\t") + "\n"
    });
    Ok("\n".repeat(top as usize) + &lines.collect::<String>())
}
