//! Numbers from the arguments or from a file.

use std::path::{Path, PathBuf};

use diophant::Number;
use diophant_io::{Matrix, NumberList, Source, read_matrix, read_number, read_numbers};

use crate::session::Session;
use crate::{Failure, arguments};

#[derive(clap::Args)]
pub struct NumberArgs {
    /// Read the input from a file: one number a line, or `name = value`; `-` is standard input
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,
    /// Take decimals as exact, not as rounded
    #[arg(long, conflicts_with = "digits")]
    exact: bool,
    /// Trust only so many significant digits
    #[arg(long, value_name = "N", value_parser = arguments::digits)]
    digits: Option<usize>,
}

/// A number with the name and the text that it came with.
pub struct Input {
    pub name: Option<String>,
    pub text: String,
    pub number: Number,
}

impl NumberArgs {
    pub fn list(&self, session: &Session, words: &[String]) -> Result<Vec<Input>, Failure> {
        self.read(session, words, read_numbers)
    }

    pub fn single(&self, session: &Session, word: Option<&String>) -> Result<Input, Failure> {
        Ok(self.read(session, word.map_or(&[], std::slice::from_ref), read_number)?.swap_remove(0))
    }

    pub fn matrix(
        &self,
        session: &Session,
        path: &Path,
        by_columns: bool,
    ) -> Result<Matrix, Failure> {
        let mut matrix = read_matrix(&session.open(path)?)?;
        session.notes(&matrix.notes);
        if matrix.vector.is_some() {
            return Err(
                "a vector follows the matrix; remove it, or move it inside the brackets".into()
            );
        }
        let trusted =
            |row: Vec<Number>| row.into_iter().map(|number| self.trusted(number)).collect();
        matrix.rows = matrix.rows.into_iter().map(trusted).collect();
        Ok(if by_columns { matrix.transposed() } else { matrix })
    }

    /// Applies `--exact` or `--digits`.
    fn trusted(&self, number: Number) -> Number {
        match self.digits {
            Some(digits) => number.with_digits(digits as u64),
            None if self.exact => number.exact(),
            None => number,
        }
    }

    /// The arguments, and then what the file holds: at least one number.
    fn read(
        &self,
        session: &Session,
        words: &[String],
        reader: fn(&Source) -> Result<NumberList, diophant_io::Error>,
    ) -> Result<Vec<Input>, Failure> {
        let mut inputs = Vec::new();
        for (index, word) in words.iter().enumerate() {
            let place =
                if words.len() > 1 { format!("number {}: ", index + 1) } else { String::new() };
            inputs.push(from_argument(word).map_err(|cause| place + &cause)?);
        }
        if let Some(path) = &self.file {
            let list = reader(&session.open(path)?)?;
            session.notes(&list.notes);
            inputs.extend(list.entries.into_iter().map(|entry| Input {
                name: entry.name,
                text: entry.text,
                number: entry.number,
            }));
        }
        if inputs.is_empty() {
            return Err("there are no numbers; give them as arguments or with --file (`--file -` reads standard input)".into());
        }
        Ok(inputs
            .into_iter()
            .map(|input| Input { number: self.trusted(input.number), ..input })
            .collect())
    }
}

fn from_argument(word: &str) -> Result<Input, String> {
    let (name, text) =
        word.rsplit_once('=').map_or((None, word), |(name, text)| (Some(name.trim()), text));
    match text.trim().parse() {
        Ok(number) => Ok(Input {
            name: name.filter(|name| !name.is_empty()).map(String::from),
            text: text.trim().into(),
            number,
        }),
        Err(_) if Path::new(word).is_file() => {
            Err(format!("`{word}` is a file; read it with --file {word}"))
        }
        Err(error) => Err(error.to_string()),
    }
}

/// How to speak of the entries of a matrix, along its rows.
pub fn places(rows: &[Vec<Number>]) -> Vec<String> {
    let row = |i: usize| (1..=rows[i].len()).map(move |j| format!("row {}, entry {j}", i + 1));
    (0..rows.len()).flat_map(row).collect()
}
