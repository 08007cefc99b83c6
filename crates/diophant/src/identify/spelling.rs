//! Forms as text that is valid input.

use malachite::base::num::arithmetic::traits::{Abs, CheckedRoot, DivisibleBy, Pow};
use malachite::{Integer, Natural, Rational};

use super::terms::Term;
use crate::lattice::matrix::common_denominator;

/// Factors up to this are taken out from under a root.
const LARGEST_TRIAL_FACTOR: u32 = 500;

/// In brackets, if it holds one of the `operators` outside any.
fn bracketed(text: String, operators: &str) -> String {
    let mut depth = 0;
    let is_loose = text.chars().any(|character| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        depth == 0 && operators.contains(character)
    });
    if is_loose { format!("({text})") } else { text }
}

/// As one factor of a product.
pub(super) fn as_factor(text: &str) -> String {
    bracketed(text.into(), "+-−/")
}

/// The magnitude of a fraction times a term.
fn scaled(factor: &Rational, term: &Term) -> String {
    let side = |whole: &Natural, factors: &[String]| {
        let whole = (*whole != 1 || factors.is_empty()).then(|| whole.to_string());
        whole.into_iter().chain(factors.iter().cloned()).collect::<Vec<_>>().join("*")
    };
    over(side(factor.numerator_ref(), &term.above), side(factor.denominator_ref(), &term.below))
}

fn over(above: String, below: String) -> String {
    if below == "1" {
        above
    } else {
        format!("{}/{}", bracketed(above, " "), bracketed(below, "+-*/"))
    }
}

/// A positive term comes first, if there is one.
fn plain_sum(terms: &[(Rational, Term)]) -> String {
    let mut terms: Vec<&(Rational, Term)> = terms.iter().filter(|term| term.0 != 0).collect();
    if let Some(positive) = terms.iter().position(|term| term.0 > 0) {
        terms[..=positive].rotate_right(1);
    }
    let signed = |(place, (factor, term)): (usize, &&(Rational, Term))| {
        let sign = [["", "-"], [" + ", " - "]][usize::from(place > 0)][usize::from(*factor < 0)];
        format!("{sign}{}", scaled(factor, term))
    };
    if terms.is_empty() { "0".into() } else { terms.iter().enumerate().map(signed).collect() }
}

fn times(terms: &[(Rational, Term)], factor: &Rational) -> Vec<(Rational, Term)> {
    terms.iter().map(|term| (&term.0 * factor, term.1.clone())).collect()
}

/// Term by term or over one denominator, whichever is shorter.
pub(super) fn sum(terms: &[(Rational, Term)]) -> String {
    let below = common_denominator(terms.iter().map(|term| &term.0));
    let (apart, together) = (
        plain_sum(terms),
        over(plain_sum(&times(terms, &Rational::from(&below))), below.to_string()),
    );
    if together.len() <= apart.len()
        && terms.iter().all(|term| term.0 == 0 || *term.0.denominator_ref() == below)
    {
        together
    } else {
        apart
    }
}

/// `None` if either is zero.
pub(super) fn ratio(above: &[(Rational, Term)], below: &[(Rational, Term)]) -> Option<String> {
    let used: Vec<&(Rational, Term)> = below.iter().filter(|term| term.0 != 0).collect();
    above.iter().find(|term| term.0 != 0)?;
    if let [(factor, term)] = used[..]
        && *term == Term::default()
    {
        return Some(sum(&times(above, &(Rational::from(1) / factor))));
    }
    used.first()?;
    let spelled = |sign: i32| {
        over(plain_sum(&times(above, &sign.into())), plain_sum(&times(below, &sign.into())))
    };
    [1, -1]
        .map(spelled)
        .into_iter()
        .min_by_key(|text| text.matches('-').count() + usize::from(text.starts_with('-')))
}

pub(super) fn root_of_text(radicand: &str, index: u64) -> Term {
    Term::factor(match index {
        2 => format!("sqrt({radicand})"),
        3 => format!("cbrt({radicand})"),
        _ => format!("root({radicand}, {index})"),
    })
}

/// The root of the magnitude of a fraction, with what can be taken out of it.
pub(super) fn root(value: &Rational, index: u64) -> (Rational, Term) {
    let split = |whole: &Natural| {
        let (mut outside, mut inside) = (Natural::from(1u32), whole.clone());
        for factor in (2..=LARGEST_TRIAL_FACTOR).map(Natural::from) {
            let power = (&factor).pow(index);
            if power > inside {
                break;
            }
            while (&inside).divisible_by(&power) {
                (outside, inside) = (outside * &factor, inside / &power);
            }
        }
        (&inside)
            .checked_root(index)
            .map_or((outside.clone(), inside), |root| (outside * root, 1u32.into()))
    };
    let [above, below] = [value.numerator_ref(), value.denominator_ref()].map(split);
    let (mut outside, mut inside) = (
        Rational::from_naturals(above.0, below.0),
        Rational::from_naturals(above.1, below.1.clone()),
    );
    if index == 2 {
        (outside, inside) =
            (outside / Rational::from(&below.1), inside * Rational::from(&below.1).pow(2u64));
    }
    match inside {
        _ if inside == 0 => (inside, Term::default()),
        _ if inside == 1 => (outside, Term::default()),
        _ => (outside, root_of_text(&inside.to_string(), index)),
    }
}

fn power(base: &str, exponent: &Rational) -> String {
    let as_base = || bracketed(base.into(), "+-*/^");
    match exponent.to_string().as_str() {
        "1" => base.into(),
        text if base == "e" => format!("exp({text})"),
        "1/2" => format!("sqrt({base})"),
        text if text.contains('/') => format!("{}^({text})", as_base()),
        text => format!("{}^{text}", as_base()),
    }
}

/// A product of powers. Whole bases give up their whole powers, and share a root if they can.
pub(super) fn product(powers: Vec<(&str, Rational)>, is_negative: bool) -> String {
    let (mut factor, mut term) =
        (Rational::from(if is_negative { -1 } else { 1 }), Term::default());
    let (mut roots, mut others) = (Vec::<(Integer, Rational)>::new(), Vec::new());
    for (base, exponent) in powers {
        let whole = Integer::from_sign_and_abs(
            exponent > 0,
            exponent.numerator_ref() / exponent.denominator_ref(),
        );
        match (base.parse::<u32>(), i64::try_from(&whole)) {
            (Ok(base), Ok(whole @ -20..=20)) => {
                let rest = exponent - Rational::from(whole);
                factor *= Rational::from(base).pow(whole);
                match roots.iter_mut().find(|root| root.1 == rest) {
                    Some(root) => root.0 *= Integer::from(base),
                    None => roots.push((base.into(), rest)),
                }
            }
            _ => others.push((base.to_string(), exponent)),
        }
    }
    let roots = roots.into_iter().map(|(base, exponent)| (base.to_string(), exponent));
    for (base, exponent) in roots.chain(others).filter(|power| power.1 != 0) {
        let side = if exponent < 0 { &mut term.below } else { &mut term.above };
        side.push(power(&base, &exponent.abs()));
    }
    plain_sum(&[(factor, term)])
}
