//! The floating-point model of Rössner and Schnorr (1996, section 5): the basis in lower
//! triangular form, made and kept so by Givens rotations of columns.

use malachite::Integer;

use super::frame::Geometry;
use super::run::Bases;
use crate::kernel::power_of_two;
use crate::lattice::matrix::{bits, dot};
use crate::number::Magnitude;

/// A norm that is so many bits below the length of its vector is mostly rounding error.
const USABLE_BITS: i64 = 36;

pub(super) struct Givens {
    rows: Vec<Vec<f64>>,
}

/// The open basis vectors projected away from x, up to a factor. The projection is exact, because
/// in floats it would lose as many bits as the vectors are long.
pub(super) fn projections(bases: &Bases) -> Vec<Vec<Integer>> {
    let (x, square) = (&bases.x[0], dot(&bases.x[0], &bases.x[0]));
    let project = |vector: &Vec<Integer>| {
        let along = dot(vector, x);
        vector.iter().zip(x).map(|(entry, x)| entry * &square - &along * x).collect()
    };
    bases.basis[..bases.open].iter().map(project).collect()
}

impl Givens {
    /// `None` if `f64` is too short for this basis.
    pub fn new(bases: &Bases) -> Option<Givens> {
        let exact = projections(bases);
        let unit = Magnitude::power_of_two(bits(exact.iter().flatten()));
        let float = |entry: &Integer| {
            Magnitude::of(entry).ratio(unit) * if *entry < 0 { -1.0 } else { 1.0 }
        };
        let mut triangle =
            Givens { rows: exact.iter().map(|row| row.iter().map(float).collect()).collect() };
        for k in 0..bases.open - 1 {
            let length = triangle.rows[k].iter().map(|x| x * x).sum::<f64>().sqrt();
            (k + 1..triangle.rows[k].len()).for_each(|column| triangle.rotate(k, column));
            if triangle.rows[k][k].abs() <= (length * power_of_two(-USABLE_BITS)).max(1e-100) {
                return None;
            }
        }
        Some(triangle)
    }

    /// Clears the entry of row k in a later column.
    fn rotate(&mut self, k: usize, column: usize) {
        let (along, across) = (self.rows[k][k], self.rows[k][column]);
        if across != 0.0 {
            let length = along.hypot(across);
            let (cosine, sine) = (along / length, across / length);
            for row in &mut self.rows[k..] {
                (row[k], row[column]) =
                    (cosine * row[k] + sine * row[column], cosine * row[column] - sine * row[k]);
            }
            self.rows[k][column] = 0.0;
        }
    }
}

impl Geometry for Givens {
    fn reduce(&mut self, bases: &mut Bases, k: usize, j: usize) {
        let coordinate = self.rows[k][j] / self.rows[j][j];
        let multiple = (coordinate + 0.5).floor();
        if let (true, Ok(exact)) = (coordinate.abs() > 0.5, Integer::try_from(multiple)) {
            let (earlier, later) = self.rows.split_at_mut(k);
            later[0].iter_mut().zip(&earlier[j][..=j]).for_each(|(x, y)| *x -= multiple * y);
            bases.subtract(k, j, &exact);
        }
    }

    fn swap(&mut self, k: usize) {
        self.rows.swap(k - 1, k);
        self.rotate(k - 1, k);
    }

    fn fails_lovasz(&self, k: usize) -> bool {
        0.75 * self.rows[k - 1][k - 1].powi(2)
            > self.rows[k][k].powi(2) + self.rows[k][k - 1].powi(2)
    }
}
