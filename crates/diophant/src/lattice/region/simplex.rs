//! Small linear programs, exactly: the criss-cross method (Terlaky 1985) with integer pivoting.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, DivRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode::Floor;

use crate::lattice::matrix::{Matrix, identity_row};

/// Each row gives a variable as a combination of those of the columns plus a constant, which is
/// last, over `denominator`.
struct Dictionary {
    rows: Matrix,
    denominator: Integer,
    /// Which slack each row and each column holds. The others have no sign to keep.
    row_slacks: Vec<Option<usize>>,
    column_slacks: Vec<Option<usize>>,
}

impl Dictionary {
    fn pivot(&mut self, row: usize, column: usize) {
        let mut pivot_row = std::mem::take(&mut self.rows[row]);
        let pivot = pivot_row[column].clone();
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = other[column].clone();
            for (entry, above) in other.iter_mut().zip(&pivot_row) {
                *entry = (&*entry * &pivot - &factor * above).div_exact(&self.denominator);
            }
            other[column] = factor;
        }
        pivot_row.iter_mut().for_each(|entry| *entry = -&*entry);
        pivot_row[column] = std::mem::replace(&mut self.denominator, pivot);
        self.rows[row] = pivot_row;
        if self.denominator < 0 {
            let entries = self.rows.iter_mut().flatten().chain([&mut self.denominator]);
            entries.for_each(|entry| *entry = -&*entry);
        }
        std::mem::swap(&mut self.row_slacks[row], &mut self.column_slacks[column]);
    }

    /// The first slack, with its place, among the rows whose entry in `column` is negative.
    fn negative_row(&self, column: usize) -> Option<(usize, usize)> {
        let negative = (0..self.rows.len()).filter(|&row| self.rows[row][column] < 0);
        negative.filter_map(|row| Some((self.row_slacks[row]?, row))).min()
    }

    fn first_column(&self, row: usize, is_wanted: fn(&Integer) -> bool) -> Option<(usize, usize)> {
        let wanted =
            (0..self.column_slacks.len()).filter(|&column| is_wanted(&self.rows[row][column]));
        wanted.filter_map(|column| Some((self.column_slacks[column]?, column))).min()
    }
}

/// Minimises `objective` over the real points at which each form is at most its number, which must
/// be a bounded set. Returns the floor of the last coordinate there, or `None` if the set is empty.
pub(super) fn last_coordinate_of_optimum<'a>(
    constraints: impl Iterator<Item = (&'a [Integer], Integer)>,
    objective: &[Integer],
) -> Option<Integer> {
    let size = objective.len();
    let mut rows = vec![[objective, &[Integer::ZERO]].concat(), identity_row(size + 1, size - 1)];
    rows.extend(
        constraints.map(|(form, most)| form.iter().map(|entry| -entry).chain([most]).collect()),
    );
    let row_slacks = (0..rows.len()).map(|row| row.checked_sub(2)).collect();
    let mut table =
        Dictionary { rows, denominator: Integer::ONE, row_slacks, column_slacks: vec![None; size] };
    for column in 0..size {
        let is_usable =
            |&row: &usize| table.row_slacks[row].is_some() && table.rows[row][column] != 0;
        table.pivot((0..table.rows.len()).find(is_usable)?, column);
    }
    loop {
        let (row, column) =
            match (table.negative_row(size), table.first_column(0, |cost| *cost < 0)) {
                (None, None) => {
                    return Some((&table.rows[1][size]).div_round(&table.denominator, Floor).0);
                }
                (Some((slack, row)), other) if other.is_none_or(|other| slack < other.0) => {
                    (row, table.first_column(row, |entry| *entry > 0)?.1)
                }
                (_, other) => (table.negative_row(other?.1)?.1, other?.1),
            };
        table.pivot(row, column);
    }
}
