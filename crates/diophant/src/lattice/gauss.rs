//! Gauss's reduction of two vectors: the three algorithms of Vallée (1991), and for any norm.

use malachite::base::num::arithmetic::traits::{Abs, DivRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use super::basis::Basis;
use super::matrix::{Matrix, add_multiple, dot, fractions, identity, nearest, negated};
use super::reduce::{Norm, Reduction, scaled_input};
use crate::control::{Control, Stopped};
use crate::error::{Error, Result};

/// When Vallée's loop ends.
#[derive(Clone, Debug)]
pub(super) enum Exit {
    /// |u|² ≤ t²|v|². With t² = 1 this is Gauss's own algorithm.
    Lengths(Rational),
    /// u·v < |v|²: the triangle of u and v is acute.
    Acute,
}

/// Two vectors u and v, by their inner products and their coefficients.
struct Pair {
    uu: Integer,
    uv: Integer,
    vv: Integer,
    rows: Matrix,
}

impl Pair {
    fn sort(&mut self) {
        if self.uu > self.vv {
            std::mem::swap(&mut self.uu, &mut self.vv);
            self.rows.swap(0, 1);
        }
    }

    /// Takes `multiple` times u off v.
    fn subtract(&mut self, multiple: &Integer) {
        let new = &self.uv - multiple * &self.uu;
        self.vv -= multiple * (&self.uv + &new);
        self.uv = new;
        let (u, v) = self.rows.split_at_mut(1);
        add_multiple(&mut v[0], &-multiple, &u[0]);
    }
}

/// Runs Vallée's loop on independent rows, and returns its passes, the last included.
pub(super) fn vallee(basis: &mut Basis, exit: &Exit, control: &Control) -> Result<u64, Stopped> {
    let gram = basis.gram();
    let [uu, uv, vv] = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| gram[i][j].clone());
    let mut pair = Pair { uu, uv, vv, rows: identity(2) };
    for passes in 1.. {
        control.check()?;
        pair.sort();
        let above = (&pair.uv << 1u32) - &pair.uu;
        pair.subtract(&above.div_round(&pair.uu << 1u32, RoundingMode::Ceiling).0);
        if pair.uv < 0 {
            (pair.uv, pair.rows[1]) = (-&pair.uv, negated(&pair.rows[1]));
        }
        let is_done = match exit {
            Exit::Acute => pair.uv < pair.vv,
            Exit::Lengths(t_squared) => {
                let (above, below) = t_squared.numerator_and_denominator_ref();
                &pair.uu * Integer::from(below) <= &pair.vv * Integer::from(above)
            }
        };
        if is_done {
            // Her proposition 1: the minima are the two shortest of u, v and u − v.
            pair.sort();
            if &pair.uv << 1u32 > pair.uu {
                pair.subtract(&Integer::ONE);
                pair.sort();
            }
            basis.apply(&pair.rows);
            return Ok(passes);
        }
    }
    unreachable!("each pass but the last shortens a vector")
}

/// Gauss's algorithm in any norm (Kaib and Schnorr 1996), given by a function that rises with it.
/// Returns the passes.
pub(super) fn in_norm<T: Ord>(
    basis: &mut Basis,
    norm: impl Fn(&[Integer]) -> T,
    control: &Control,
) -> Result<u64, Stopped> {
    let (mut vectors, mut change) = (basis.rows.clone(), identity(2));
    let mut passes = 0;
    while passes == 0 || norm(&vectors[0]) > norm(&vectors[1]) {
        if norm(&vectors[0]) > norm(&vectors[1]) {
            vectors.swap(0, 1);
            change.swap(0, 1);
        }
        let multiple = best_multiple(&vectors[0], &vectors[1], &norm, control)?;
        for rows in [&mut vectors, &mut change] {
            let (u, v) = rows.split_at_mut(1);
            add_multiple(&mut v[0], &multiple, &u[0]);
        }
        passes += 1;
    }
    basis.apply(&change);
    Ok(passes)
}

/// The k that makes v + k·u shortest. Its length is convex in k, so this doubles and bisects from
/// the Euclidean choice.
fn best_multiple<T: Ord>(
    u: &[Integer],
    v: &[Integer],
    norm: impl Fn(&[Integer]) -> T,
    control: &Control,
) -> Result<Integer, Stopped> {
    let length = |multiple: &Integer| {
        let mut sum = v.to_vec();
        add_multiple(&mut sum, multiple, u);
        control.check().map(|()| norm(&sum))
    };
    let start = -nearest(&dot(u, v), &dot(u, u));
    let sign =
        Integer::from(if length(&(&start + Integer::ONE))? < length(&start)? { 1 } else { -1 });
    let falls_to = |steps: &Integer| {
        let multiple = &start + steps * &sign;
        Ok(length(&multiple)? < length(&(multiple - &sign))?)
    };
    let (mut falling, mut beyond) = (Integer::ZERO, Integer::ONE);
    while falls_to(&beyond)? {
        (falling, beyond) = (beyond.clone(), beyond << 1u32);
    }
    while &beyond - &falling > 1 {
        let middle = (&falling + &beyond) >> 1u32;
        if falls_to(&middle)? { falling = middle } else { beyond = middle }
    }
    Ok(start + falling * sign)
}

impl Norm {
    /// The norm of a vector, or for the Euclidean one its square.
    pub(crate) fn measure(self, vector: &[Integer]) -> Integer {
        let sizes = vector.iter().map(Abs::abs);
        match self {
            Norm::Euclid => dot(vector, vector),
            Norm::Max => sizes.max().unwrap_or_default(),
            Norm::One => sizes.sum(),
        }
    }
}

/// The two successive minima, in any norm, of the lattice of two independent vectors. `norm` may
/// return the norm or anything that rises with it, such as its square.
///
/// ```
/// use diophant::{Control, Rational, gauss_with_norm};
/// let rows = [[1, 10], [0, 23]].map(|row| row.map(Rational::from).to_vec());
/// let weighted = |x: &[Rational]| Rational::from(100) * &x[0] * &x[0] + &x[1] * &x[1];
/// let reduced = gauss_with_norm(&rows, weighted, &Control::new())?;
/// assert_eq!(reduced.basis, [[1, 10], [-1, 13]]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn gauss_with_norm<T: Ord>(
    rows: &[Vec<Rational>],
    norm: impl Fn(&[Rational]) -> T,
    control: &Control,
) -> Result<Reduction> {
    let (rows, denominator) = scaled_input(rows, &[])?;
    let mut basis = Basis::of_vectors(rows, true);
    if !is_independent_pair(&basis) {
        return Err(Error::new("these are not two independent vectors; reduce them first"));
    }
    let steps = in_norm(&mut basis, |row| norm(&fractions(row.to_vec(), &denominator)), control);
    Reduction::of(basis, &denominator, true, steps.map(Some).map_err(Into::into))
}

pub(super) fn is_independent_pair(basis: &Basis) -> bool {
    basis.rank() == 2 && {
        let gram = basis.gram();
        gram[0][0] > 0 && &gram[0][0] * &gram[1][1] > &gram[0][1] * &gram[0][1]
    }
}
