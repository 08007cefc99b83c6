//! What the commands on lattices share: reading exact rows, and printing them.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use diophant::front_end::{decimal_text, digits_to_write, with_text};
use diophant::{Cost, Number, Rational};
use diophant_io::{Source, read_matrix};

use crate::Failure;
use crate::session::Session;
use crate::wording::{duration, rough};

/// What the exponents of decimals may add to a matrix.
const MOST_MATRIX_DIGITS: u64 = 100_000_000;

#[derive(clap::Args)]
pub struct LatticeArgs {
    /// The matrix, one vector a row: fplll's format, PARI's, JSON, CSV or plain rows
    /// [default: standard input]
    #[arg(value_name = "F")]
    path: Option<PathBuf>,
    #[arg(long, hide = true, conflicts_with = "path")]
    file: Option<PathBuf>,
    /// Take the columns as the vectors, as PARI does
    #[arg(long)]
    columns: bool,
    /// Decimals are always exact here.
    #[arg(long, hide = true)]
    exact: bool,
}

pub struct Lattice {
    pub rows: Vec<Vec<Rational>>,
    /// What followed the matrix.
    pub vector: Option<Vec<Number>>,
    pub style: Style,
}

/// How exact values are written in text: as decimals, if the input had any.
#[derive(Clone, Copy)]
pub struct Style {
    has_decimals: bool,
}

impl LatticeArgs {
    pub fn read(&self, session: &Session) -> Result<Lattice, Failure> {
        let path = self.path.as_deref().or(self.file.as_deref());
        let source = match path.and_then(Path::to_str) {
            Some(text)
                if text.trim_start().starts_with(['[', '{']) && !Path::new(text).exists() =>
            {
                Source::from_bytes("the argument", text.as_bytes())?
            }
            _ if path.is_none() && std::io::stdin().is_terminal() => {
                return Err(
                    "there is no matrix; name a file, or pipe one in (`-` reads the terminal)"
                        .into(),
                );
            }
            _ => session.open(path.unwrap_or(Path::new("-")))?,
        };
        let mut matrix = read_matrix(&source)?;
        session.notes(&matrix.notes);
        if self.columns {
            matrix = matrix.transposed();
        } else if matrix.is_pari {
            session.note(
                "the rows are taken as the vectors; PARI takes the columns, as --columns does",
            );
        }
        let digits: u64 = matrix.rows.iter().flatten().map(digits_to_write).sum();
        if digits > MOST_MATRIX_DIGITS {
            return Err(format!(
                "its entries stand for over {MOST_MATRIX_DIGITS} digits; scale them"
            )
            .into());
        }
        let mut style = Style { has_decimals: false };
        let row = |(index, row)| {
            style.exact(row).map_err(|cause| format!("row {}, {cause}", index + 1usize))
        };
        let rows = matrix.rows.into_iter().enumerate().map(row).collect::<Result<_, _>>()?;
        Ok(Lattice { rows, vector: matrix.vector, style })
    }

    /// For the commands that take no target.
    pub fn read_matrix_alone(&self, session: &Session) -> Result<Lattice, Failure> {
        let lattice = self.read(session)?;
        match lattice.vector {
            None => Ok(lattice),
            Some(_) => {
                Err("a vector follows the matrix; remove it, or if it is a target use `closest`"
                    .into())
            }
        }
    }
}

impl Style {
    /// The numbers with their decimals taken as exact.
    pub fn exact(&mut self, numbers: Vec<Number>) -> Result<Vec<Rational>, String> {
        let exact = |(index, number): (usize, Number)| {
            let value = number.into_rational().or_else(|number| {
                self.has_decimals = true;
                number.exact().into_rational()
            });
            let cure = "give an integer, a fraction or a decimal";
            value.map_err(|_| format!("entry {}: it is not rational; {cure}", index + 1))
        };
        numbers.into_iter().enumerate().map(exact).collect()
    }

    pub fn value(self, value: &Rational) -> String {
        self.has_decimals
            .then(|| decimal_text(value))
            .flatten()
            .unwrap_or_else(|| value.to_string())
    }

    pub fn vector(self, vector: &[Rational]) -> String {
        if self.has_decimals {
            return in_brackets(vector.iter().map(|value| self.value(value)));
        }
        let mut text = String::new();
        for value in vector {
            text.push(if text.is_empty() { '[' } else { ' ' });
            with_text(value, |digits| text.push_str(digits));
        }
        text + "]"
    }
}

pub fn in_brackets(entries: impl IntoIterator<Item = impl ToString>) -> String {
    let entries: Vec<String> = entries.into_iter().map(|entry| entry.to_string()).collect();
    format!("[{}]", entries.join(" "))
}

/// Rows in brackets, as a matrix in fplll's format.
pub fn matrix_text(rows: impl Iterator<Item = String>) -> String {
    format!("[{}]", rows.collect::<Vec<_>>().join("\n"))
}

/// Why a search was left undecided, and what would decide it.
pub fn undecided(cost: Option<&Cost>) -> String {
    match cost {
        None => "undecided: stopped early".into(),
        Some(Cost { points: Some(points), .. }) => format!(
            "undecided: an estimated {} vectors or more are too many to list; ask for fewer",
            rough(*points)
        ),
        Some(Cost { nodes, seconds, .. }) => format!(
            "undecided: the enumeration would take an estimated {} nodes, about {}; \
             it runs if --time-limit allows that",
            rough(*nodes),
            duration(*seconds)
        ),
    }
}
