//! Files of matrices: in brackets as fplll, PARI, JSON or Mathematica write them, or as plain rows.

use diophant::Number;

use crate::fields::{has_decimal_comma, is_heading, is_missing, plain_value, separator, split};
use crate::source::{Error, Line, Source};

/// A matrix from a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Matrix {
    /// At least one, all of the same length, and not empty.
    pub rows: Vec<Vec<Number>>,
    /// A vector that follows a bracketed matrix, which is how fplll is given a target.
    pub vector: Option<Vec<Number>>,
    /// The heading of each column, if they have any.
    pub names: Option<Vec<String>>,
    /// Whether it was in the syntax of PARI, whose vectors are columns.
    pub is_pari: bool,
    /// What was skipped, for the user to see.
    pub notes: Vec<String>,
}

impl Matrix {
    /// The same with its columns as rows.
    pub fn transposed(self) -> Matrix {
        let mut columns = vec![Vec::new(); self.rows[0].len()];
        for row in self.rows {
            columns.iter_mut().zip(row).for_each(|(column, entry)| column.push(entry));
        }
        Matrix { rows: columns, names: None, ..self }
    }
}

/// Reads a matrix in any of the formats.
pub fn read_matrix(source: &Source) -> Result<Matrix, Error> {
    let lines = source.lines()?;
    let mut reader = Reader { source, matrix: Matrix::default(), commas_are_decimal: false };
    match lines.iter().position(|line| line.text.contains(['[', '{'])) {
        Some(first)
            if lines[..first]
                .iter()
                .all(|line| is_heading(&[&line.text]) || line.text.ends_with('='))
                && is_opening(&lines[first].text) =>
        {
            lines[..first].iter().for_each(|line| reader.skip(line));
            reader.bracketed(&lines[first..])?;
        }
        _ => reader.plain(&lines)?,
    }
    if reader.matrix.rows.is_empty() {
        return Err(source.error("it holds no matrix; give rows of numbers, as in [[1 2][3 4]]"));
    }
    Ok(reader.matrix)
}

/// Whether the first bracket of a line opens a matrix, perhaps after `B =` or `Mat(`.
fn is_opening(text: &str) -> bool {
    let before = text[..text.find(['[', '{']).unwrap_or(0)].trim_end();
    before.is_empty() || before.ends_with(['=', '('])
}

/// Whether a column is all words, or numbers the rows under no name, as pandas and R write it.
fn holds_labels(rows: &[(usize, Vec<&str>)], column: usize, names: Option<&[&str]>) -> bool {
    let cells = || rows.iter().map(|row| row.1.get(column).copied());
    let is_word = |cell: &str| {
        cell.starts_with(char::is_alphabetic)
            && !cell.contains('(')
            && !is_missing(cell)
            && cell.parse::<Number>().is_err()
    };
    let counts_from =
        |first: usize| cells().zip(first..).all(|(cell, count)| cell == Some(&count.to_string()));
    let is_unnamed = column == 0 && names.is_some_and(|names| names[0].is_empty());
    is_unnamed && (counts_from(0) || counts_from(1))
        || rows.len() > 1 && cells().all(|cell| cell.is_some_and(is_word))
}

struct Reader<'a> {
    source: &'a Source,
    matrix: Matrix,
    commas_are_decimal: bool,
}

impl Reader<'_> {
    fn skip(&mut self, line: &Line) {
        self.matrix.notes.push(format!("{}: skipped as a heading", self.source.place(line.number)));
    }

    fn plain(&mut self, lines: &[Line]) -> Result<(), Error> {
        // The last line is the one least likely to be a title.
        let separator =
            lines.iter().rev().take(2).find_map(|line| separator(&line.text)).unwrap_or(' ');
        let mut heading: Option<(&Line, Vec<&str>)> = None;
        let mut rows: Vec<(usize, Vec<&str>)> = Vec::new();
        for line in lines {
            let fields = split(
                if separator == '\t' { line.text.trim_start() } else { &line.text },
                separator,
            );
            let is_title = || {
                is_heading(&fields)
                    || separator == ' ' && fields.len() > 2 && is_heading(&fields[..2])
            };
            if fields.is_empty() {
                continue;
            } else if rows.is_empty() && is_title() {
                heading.replace((line, fields)).inspect(|(title, _)| self.skip(title));
            } else {
                rows.push((line.number, fields));
            }
        }
        heading.iter().for_each(|(line, _)| self.skip(line));
        let width = rows.first().map_or(0, |row| row.1.len());
        let mut names = heading.map(|heading| heading.1).filter(|names| names.len() == width);
        for column in (0..width).rev() {
            if width > 1 && holds_labels(&rows, column, names.as_deref()) {
                let note =
                    format!("{}: column {} is skipped as labels", self.source.name(), column + 1);
                self.matrix.notes.push(note);
                let lists = rows.iter_mut().map(|row| &mut row.1).chain(&mut names);
                lists.filter(|list| column < list.len()).for_each(|list| _ = list.remove(column));
            }
        }
        self.matrix.names = names.map(|names| names.into_iter().map(String::from).collect());
        self.commas_are_decimal = separator != ','
            && rows.iter().flat_map(|row| &row.1).any(|field| has_decimal_comma(field));
        rows.iter().try_for_each(|(line, fields)| self.add_row(*line, fields))
    }

    fn bracketed(&mut self, lines: &[Line]) -> Result<(), Error> {
        // The text of the innermost bracket so far, and the line on which it opened.
        let (mut group, mut opened) = (String::new(), None);
        let (mut depth, mut is_complete) = (0, false);
        for (index, line) in lines.iter().enumerate() {
            let error = |cause: &str| self.source.error_at(line.number, cause);
            let start = if index == 0 { line.text.find(['[', '{']).unwrap_or(0) } else { 0 };
            let text = line.text[start..].split('\n').chain([" "]).collect::<String>();
            let pieces = text.as_bytes().split_inclusive(|byte| b"[{]}".contains(byte));
            for piece in pieces.filter_map(|piece| str::from_utf8(piece).ok()) {
                let (before, mark) = piece.split_at(piece.len() - 1);
                let is_opening = matches!(mark, "[" | "{");
                group += before;
                if (opened.is_none() || is_opening)
                    && !group
                        .trim_matches(|c: char| c.is_whitespace() || ",;)~".contains(c))
                        .is_empty()
                {
                    let stray = diophant::front_end::quoted(group.trim());
                    return Err(error(&format!(
                        "{stray} is outside any row; put each row in brackets"
                    )));
                }
                match mark {
                    " " => group.push(' '),
                    _ if is_opening && depth == 2 - usize::from(is_complete) => {
                        return Err(error(
                            "the brackets are nested too deeply here; give one matrix, as in [[1 2][3 4]]",
                        ));
                    }
                    _ if is_opening => (depth, opened) = (depth + 1, Some(line.number)),
                    _ if depth == 0 => {
                        return Err(error("this bracket was never opened; remove it"));
                    }
                    _ => {
                        depth -= 1;
                        match opened.take() {
                            Some(line) => self.add_group(line, &group, is_complete)?,
                            None => is_complete = true,
                        }
                    }
                }
                if mark != " " {
                    group.clear();
                }
            }
        }
        match lines.last() {
            Some(last) if depth > 0 => {
                Err(self.source.error_at(last.number, "a bracket is never closed; add `]`"))
            }
            _ => Ok(()),
        }
    }

    fn add_group(&mut self, line: usize, group: &str, follows_matrix: bool) -> Result<(), Error> {
        let rows = if group.contains(';') { split(group, ';') } else { vec![group] };
        self.matrix.is_pari |= rows.len() > 1;
        for row in rows.into_iter().filter(|row| !row.trim().is_empty()) {
            let fields = split(row, if separator(row) == Some(',') { ',' } else { ' ' });
            if !follows_matrix {
                self.add_row(line, &fields)?;
            } else if self.matrix.vector.replace(self.numbers(line, &fields)?).is_some() {
                return Err(self
                    .source
                    .error_at(line, "more than one vector follows the matrix; remove this one"));
            }
        }
        Ok(())
    }

    fn add_row(&mut self, line: usize, fields: &[&str]) -> Result<(), Error> {
        let row = self.numbers(line, fields)?;
        let length = self.matrix.rows.first().map_or(row.len(), Vec::len);
        if row.len() != length || length == 0 {
            let cause = format!(
                "row {} has {} entries but row 1 has {length}; give every row the same number",
                self.matrix.rows.len() + 1,
                row.len()
            );
            return Err(self.source.error_at(line, cause));
        }
        self.matrix.rows.push(row);
        Ok(())
    }

    fn numbers(&self, line: usize, fields: &[&str]) -> Result<Vec<Number>, Error> {
        let number = |(index, field): (usize, &&str)| {
            let parsed = plain_value(field, self.commas_are_decimal)
                .and_then(|text| text.parse().map_err(|error: diophant::Error| error.to_string()));
            parsed.map_err(|cause| {
                self.source.error_at(line, format!("entry {}: {cause}", index + 1))
            })
        };
        fields.iter().enumerate().map(number).collect()
    }
}
