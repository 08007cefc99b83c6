//! The real roots of a polynomial as radicals, where those are simple.

use malachite::base::num::arithmetic::traits::{CheckedSqrt, Gcd, Pow};
use malachite::{Integer, Rational};

use super::spelling::{root, root_of_text, sum};
use super::terms::Term;
use crate::output::float;

type Sum = Vec<(Rational, Term)>;

/// Cardano's formula is not simple beyond so many characters.
const LONGEST_CUBIC: usize = 72;

/// Formulas among which are all the real roots, or none if there are no simple ones.
pub(super) fn radicals(polynomial: &[Integer]) -> Vec<String> {
    let degree = polynomial.len() - 1;
    let mut monic: Vec<Rational> =
        polynomial.iter().map(|c| Rational::from_integers_ref(c, &polynomial[degree])).collect();
    // With x = mean + t, the second term is gone.
    let mean = -&monic[degree - 1] / Rational::from(degree);
    for done in 0..degree {
        for k in (done..degree).rev() {
            let carried = &monic[k + 1] * &mean;
            monic[k] += carried;
        }
    }
    let index = (0..=degree).filter(|&k| monic[k] != 0).fold(0, usize::gcd);
    let offsets = match degree / index {
        1 => either_sign(vec![root(&monic[0], index as u64)]),
        2 => of_quadratic(&monic[0], &monic[index], index as u64),
        3 if index == 1 => of_cubic(&monic[0], &monic[1]).into_iter().collect(),
        _ => Vec::new(),
    };
    let spelled = offsets
        .into_iter()
        .map(|offset| sum(&[vec![(mean.clone(), Term::default())], offset].concat()));
    spelled.filter(|text| degree != 3 || text.len() <= LONGEST_CUBIC).collect()
}

fn negated(terms: &[(Rational, Term)]) -> Sum {
    terms.iter().map(|term| (-&term.0, term.1.clone())).collect()
}

fn either_sign(terms: Sum) -> Vec<Sum> {
    vec![negated(&terms), terms]
}

/// The real root of the magnitude of `whole` + `sign` √`square`, with the sign of that.
fn root_of_surd(whole: &Rational, sign: i32, square: &Rational, index: u64) -> (Rational, Term) {
    if let Some(rational) = square.checked_sqrt() {
        let value = whole + rational * Rational::from(sign);
        let (factor, term) = root(&value, index);
        return (if value < 0 { -factor } else { factor }, term);
    }
    let (factor, term) = root(square, 2);
    let terms = [(whole.clone(), Term::default()), (factor * Rational::from(sign), term)];
    match float(whole) + f64::from(sign) * float(square).sqrt() < 0.0 {
        true => ((-1).into(), root_of_text(&sum(&negated(&terms)), index)),
        false => (1.into(), root_of_text(&sum(&terms), index)),
    }
}

/// The t with u = t^`index` and u² + `linear` u + `constant` = 0.
fn of_quadratic(constant: &Rational, linear: &Rational, index: u64) -> Vec<Sum> {
    let middle = -linear >> 1u32;
    let square = (&middle).pow(2u64) - constant;
    let nested = [1, -1].map(|sign| {
        match (index == 2 && *constant > 0).then(|| constant.checked_sqrt()).flatten() {
            // √(a ± √(a² − c²)) = √((a + c) / 2) ± √((a − c) / 2)
            Some(norm) => {
                let (factor, term) = root(&((&middle + &norm) >> 1u32), 2);
                vec![root(&((&middle - &norm) >> 1u32), 2), (factor * Rational::from(sign), term)]
            }
            None => vec![root_of_surd(
                &middle,
                sign,
                &(&square).max(&Rational::default()).clone(),
                index,
            )],
        }
    });
    nested.into_iter().flat_map(either_sign).collect()
}

/// Cardano's root of t³ + `linear` t + `constant`, if it is the only real one.
fn of_cubic(constant: &Rational, linear: &Rational) -> Option<Sum> {
    let middle = -constant >> 1u32;
    let square = (&middle).pow(2u64) + linear.pow(3u64) / Rational::from(27);
    (square > 0).then(|| [1, -1].map(|sign| root_of_surd(&middle, sign, &square, 3)).to_vec())
}
