//! Reduction of positive definite binary quadratic forms (Clarkson 1997, chapter 3, section 6.1).

use malachite::{Integer, Rational};
use serde::Serialize;

use super::basis::Basis;
use super::gauss::{Exit, is_independent_pair, vallee};
use super::matrix::{common_denominator, fractions, numerators, transposed};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::output::{Status, text};

/// The outcome of [`form`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ReducedForm {
    /// Found, unless it was stopped: the form is then the one given.
    pub status: Status,
    /// A, B and C, with −A < B ≤ A ≤ C, and B ≥ 0 if A = C.
    #[serde(serialize_with = "text")]
    pub form: Vec<Rational>,
    /// [[p, q], [r, s]], of determinant 1: the given form at (px + qy, rx + sy) is the reduced one.
    #[serde(serialize_with = "text")]
    pub transform: Vec<Vec<Integer>>,
    /// B² − 4AC.
    #[serde(serialize_with = "text")]
    pub discriminant: Rational,
}

/// The one reduced form that is properly equivalent to the positive definite Ax² + Bxy + Cy².
///
/// ```
/// let reduced = diophant::form(&[7, 25, 23].map(Into::into), &diophant::Control::new())?;
/// assert_eq!(reduced.form, [1, 1, 5]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn form(coefficients: &[Rational; 3], control: &Control) -> Result<ReducedForm> {
    let [a, b, c] = coefficients;
    let discriminant = b * b - ((a * c) << 2u32);
    let doubled = [a << 1u32, b.clone(), b.clone(), c << 1u32];
    let denominator = common_denominator(&doubled);
    let gram = doubled.chunks(2).map(|row| numerators(row, &denominator)).collect();
    let mut basis = Basis::of_gram(gram);
    if !is_independent_pair(&basis) {
        return Err(Error::new(match discriminant < 0 {
            true => "the form is negative definite; change the signs of A, B and C".into(),
            false => format!(
                "the form is {}, as B^2 - 4AC is {}; give one with A > 0 and B^2 < 4AC",
                if discriminant > 0 { "indefinite" } else { "degenerate" },
                if discriminant > 0 { "positive" } else { "zero" },
            ),
        }));
    }
    let is_reduced = vallee(&mut basis, &Exit::Lengths(1.into()), control).is_ok();
    if is_reduced {
        make_proper(&mut basis);
    }
    let gram = &basis.rows;
    let doubled = vec![gram[0][0].clone(), &gram[0][1] << 1u32, gram[1][1].clone()];
    Ok(ReducedForm {
        status: if is_reduced { Status::Found } else { Status::Undecided },
        form: fractions(doubled, &(denominator << 1u32)),
        transform: transposed(&basis.transform.unwrap_or_default()),
        discriminant,
    })
}

/// Gives a Gauss-reduced basis the orientation of the input, and settles the two ties.
fn make_proper(basis: &mut Basis) {
    let change = |rows: [[i32; 2]; 2]| rows.map(|row| row.map(Integer::from).to_vec());
    let rows = basis.transform.clone().unwrap_or_default();
    if &rows[0][0] * &rows[1][1] < &rows[0][1] * &rows[1][0] {
        basis.apply(&change([[1, 0], [0, -1]]));
    }
    if -(&basis.rows[0][1] << 1u32) == basis.rows[0][0] {
        basis.apply(&change([[1, 0], [1, 1]]));
    }
    // The thesis omits this case.
    if basis.rows[0][1] < 0 && basis.rows[0][0] == basis.rows[1][1] {
        basis.apply(&change([[0, 1], [-1, 0]]));
    }
}
