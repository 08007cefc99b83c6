//! Generators of a lattice, and how they came from those that were given.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivExact;

use super::Engine;
use super::cholesky::Cholesky;
use super::matrix::{
    Matrix, content, eliminated, identity, identity_row, is_zero, product, transposed, width,
};
use crate::control::{Control, Stopped};

/// The rows are independent once they have been through [`lll`](super::lll).
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis {
    /// The vectors, or their inner products.
    pub rows: Matrix,
    pub is_gram: bool,
    /// The vectors in terms of those that were given, if that is tracked.
    pub transform: Option<Matrix>,
    /// If it is, also the combinations of those that were found to be zero.
    pub kernel: Matrix,
}

impl Basis {
    pub fn of_vectors(rows: Matrix, is_tracked: bool) -> Basis {
        Basis { transform: is_tracked.then(|| identity(rows.len())), rows, ..Basis::default() }
    }

    pub fn of_gram(gram: Matrix) -> Basis {
        Basis { is_gram: true, ..Basis::of_vectors(gram, true) }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn gram(&self) -> Matrix {
        if self.is_gram { self.rows.clone() } else { product(&self.rows, &transposed(&self.rows)) }
    }

    /// The lattice that the rows from `start` on make when projected away from the earlier ones,
    /// up to a factor.
    pub fn projected(&self, start: usize) -> Basis {
        let (mut gram, _) = eliminated(self.gram(), start);
        let common = Integer::from(content(gram.iter().flatten()));
        gram.iter_mut().flatten().for_each(|entry| *entry = (&*entry).div_exact(&common));
        Basis::of_gram(gram)
    }

    /// Replaces the vectors by `change` times them.
    pub fn apply(&mut self, change: &[Vec<Integer>]) {
        self.rows = product(change, &self.rows);
        if self.is_gram {
            self.rows = product(change, &transposed(&self.rows));
        }
        self.track(change);
    }

    /// Applies the transform of `part` to as many rows, from row `start` on.
    pub fn apply_part(&mut self, start: usize, part: &Basis) {
        let mut change = identity(self.rank());
        for (row, block) in change[start..].iter_mut().zip(part.transform.iter().flatten()) {
            row[start..start + block.len()].clone_from_slice(block);
        }
        self.apply(&change);
    }

    fn track(&mut self, change: &[Vec<Integer>]) {
        self.transform = self.transform.take().map(|transform| product(change, &transform));
    }

    /// Moves the zero vectors to the kernel.
    pub fn drop_zero_rows(&mut self) {
        for place in (0..self.rank()).rev() {
            if is_zero(&self.rows[place]) {
                self.rows.remove(place);
                if self.is_gram {
                    self.rows.iter_mut().for_each(|row| drop(row.remove(place)));
                }
                self.kernel.extend(self.transform.as_mut().map(|rows| rows.remove(place)));
            }
        }
    }

    /// The vectors in an engine. An identity stands beside them if there are `scales` for it, or
    /// else rides along if the transform is tracked.
    pub fn engine(&self, scales: Vec<i64>, control: &Control) -> Engine {
        if self.transform.is_none() && scales.len() == width(&self.rows) {
            return Engine::new(&self.rows, scales, control);
        }
        let beside = |(place, row): (usize, &Vec<Integer>)| {
            row.iter().cloned().chain(identity_row(self.rank(), place)).collect()
        };
        Engine::new(&self.rows.iter().enumerate().map(beside).collect::<Matrix>(), scales, control)
    }

    /// Takes the vectors back from [`engine`](Self::engine).
    pub fn absorb(&mut self, engine: &Engine) {
        let columns = width(&self.rows);
        self.rows = engine.rows();
        let change: Matrix = self.rows.iter_mut().map(|row| row.split_off(columns)).collect();
        self.track(&change);
    }

    /// Lets `work` change independent vectors in an engine, also if it ends early. For a Gram
    /// matrix they are vectors that have very nearly those inner products.
    pub fn in_engine(
        &mut self,
        control: &Control,
        work: impl FnOnce(&mut Engine) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        if self.is_gram {
            let mut image =
                Basis::of_vectors(Cholesky::precise(&self.rows, control)?.image(), true);
            let ending = image.in_engine(control, work);
            self.apply_part(0, &image);
            return ending;
        }
        let mut engine = self.engine(vec![0; width(&self.rows)], control);
        let ending = work(&mut engine);
        self.absorb(&engine);
        ending
    }
}
