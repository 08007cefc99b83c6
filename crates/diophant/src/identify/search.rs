//! Tries the families, the cheapest first, and checks what they yield.

use std::collections::HashSet;
use std::f64::consts::{LOG2_10, LOG10_2};

use malachite::{Integer, Rational};

use super::plan::{Plan, Shape, Trial};
use super::probe::{cost, relations};
use super::radicals::radicals;
use super::spelling::{product, ratio, root, sum};
use super::terms::{Term, Terms};
use super::transform::TRANSFORMS;
use crate::control::{Control, Stopped};
use crate::number::{Ball, Complex, Number, polynomial_text};
use crate::polynomial::{primitive_part, trimmed};

/// A form is found with so many spare digits, and shown as a guess with the second number.
pub(super) const CERTAIN: f64 = 4.0;
const WORTH_A_GUESS: f64 = -0.2;
/// The digits by which the code overrates chance, measured on random numbers: it has room for many
/// more forms than are different and near a given number.
const CALIBRATION: f64 = 2.3;

/// A form that has been checked.
#[derive(Clone)]
pub(super) struct Fit {
    pub text: String,
    /// Far beyond the digits of the input, to tell a form from the same one spelled otherwise.
    pub value: Ball,
    /// In digits. The first two are infinite if it is exact.
    pub spare: f64,
    pub matched: f64,
    pub wrong: f64,
}

impl Fit {
    /// How unwelcome it is beside another spelling of the same value.
    fn awkwardness(&self) -> f64 {
        self.text.len() as f64 + if self.text.contains("rootof") { 40.0 } else { 0.0 }
    }
}

fn known_bits(value: &Ball) -> f64 {
    value.size().log2() - value.radius.log2() + 1.0
}

pub(super) struct Search {
    /// With all that is known of it.
    whole: Ball,
    /// As far as the search uses it.
    number: Ball,
    precision: u64,
    /// The last digits that may be wrong.
    forgiven: f64,
    terms: Terms,
    checked: HashSet<String>,
    pub fits: Vec<Fit>,
}

impl Search {
    pub fn new(whole: Ball, most_bits: i64, forgiven: f64) -> Search {
        let precision = (known_bits(&whole) as i64).clamp(0, most_bits) as u64 + 64;
        let number = whole.add(&Ball::ZERO, precision).widened(whole.size() << -most_bits);
        Search {
            whole,
            number,
            precision,
            forgiven,
            terms: Terms::new(precision),
            checked: HashSet::new(),
            fits: Vec::new(),
        }
    }

    pub fn run(
        &mut self,
        constants: &[(String, Number)],
        control: &Control,
    ) -> Result<(), Stopped> {
        let irrational =
            constants.iter().filter(|it| it.1.to_rational().is_none_or(|value| value > 7));
        let given: Vec<usize> = irrational.map(|it| self.terms.add(Term::factor(&it.0))).collect();
        let positive: Vec<usize> =
            given.iter().copied().filter(|&term| self.terms.value(term).to_f64() > 0.0).collect();
        let Plan { shapes, trials, algebraic } = Plan::new(&mut self.terms, &given, &positive);
        let arguments = TRANSFORMS.map(|transform| {
            Argument::new(transform.argument(&self.number, self.precision)?, self.precision)
        });
        let (mut winner, mut reporter) = (None::<&Trial>, control.reporter());
        for (done, trial) in trials.iter().enumerate() {
            // Once it is named, only a neater spelling is looked for.
            let is_clumsy = || {
                self.fits
                    .iter()
                    .any(|fit| fit.text.matches("rt(").count() > 1 || fit.text.contains("root"))
            };
            let is_wanted = winner.is_none_or(|winner| {
                trial.cost < winner.cost + 0.7
                    || trial.transform == winner.transform
                        && algebraic.contains(&trial.shape)
                        && is_clumsy()
            });
            if let Some(argument) = arguments[trial.transform].as_ref().filter(|_| is_wanted) {
                self.attempt(trial, &shapes[trial.shape], argument, control)?;
                winner =
                    winner.or(self.fits.iter().any(|fit| fit.spare >= CERTAIN).then_some(trial));
            }
            reporter.report(|| format!("{done} of {} families tried", trials.len()));
        }
        Ok(())
    }

    fn attempt(
        &mut self,
        trial: &Trial,
        shape: &Shape,
        argument: &Argument,
        control: &Control,
    ) -> Result<(), Stopped> {
        // Forms crowd where the function is flat, and products crowd near 1.
        let mut bits = known_bits(&self.whole)
            - (known_bits(&self.number) - known_bits(&argument.value)).max(0.0);
        if matches!(shape, Shape::Product(_)) {
            bits += argument.logarithm.size().log2().min(0.0);
        }
        let margin = trial.cost + (WORTH_A_GUESS - CALIBRATION) * LOG2_10;
        let Some(values) = self.values(shape, argument).filter(|_| bits > margin) else {
            return Ok(());
        };
        for relation in relations(&values, margin, control)? {
            let spare = (bits - trial.cost - cost(&relation)) * LOG10_2 + CALIBRATION;
            let is_negative = self.number.to_f64().is_sign_negative();
            if spare >= WORTH_A_GUESS {
                let texts = self.spellings(shape, &relation, &argument.value).unwrap_or_default();
                let mut texts = texts
                    .into_iter()
                    .map(|text| TRANSFORMS[trial.transform].around(text, is_negative));
                let fit = texts.find_map(|text| self.check(text, spare));
                fit.into_iter().for_each(|fit| self.enter(fit));
            }
        }
        Ok(())
    }

    /// The numbers among which a form of this shape is a relation.
    fn values(&mut self, shape: &Shape, argument: &Argument) -> Option<Vec<Ball>> {
        let (terms, precision, y) = (&mut self.terms, self.precision, &argument.value);
        Some(match shape {
            Shape::Ratio { above, below } => {
                let mut values: Vec<Ball> = above.iter().map(|&term| terms.value(term)).collect();
                values.extend(below.iter().map(|&term| -terms.value(term).mul(y, precision)));
                values
            }
            Shape::Surd(term) => {
                let factor = y.div(&terms.value(*term), precision).ok()?;
                vec![Ball::small(1), -factor.mul(&factor, precision)]
            }
            Shape::Root(degree) => {
                let next = |power: &Ball| Some(power.mul(y, precision));
                (y.size().bits().abs() < precision as i64).then_some(())?;
                std::iter::successors(Some(Ball::small(1)), next).take(degree + 1).collect()
            }
            Shape::Product(bases) => bases
                .iter()
                .map(|&base| terms.logarithm(base))
                .chain([-argument.logarithm.clone()])
                .collect(),
        })
    }

    /// Formulas of which the first that fits is the form.
    fn spellings(&self, shape: &Shape, relation: &[Integer], y: &Ball) -> Option<Vec<String>> {
        let (last, is_negative) = (relation.last()?, y.to_f64().is_sign_negative());
        let over_last =
            |above: &Integer| (*last != 0).then(|| Rational::from_integers_ref(above, last));
        let combination = |coefficients: &[Integer], terms: &[usize]| -> Vec<(Rational, Term)> {
            coefficients
                .iter()
                .zip(terms)
                .map(|(factor, &term)| (factor.into(), self.terms.get(term).clone()))
                .collect()
        };
        Some(match shape {
            Shape::Ratio { above, below } => vec![ratio(
                &combination(relation, above),
                &combination(&relation[above.len()..], below),
            )?],
            Shape::Surd(term) => {
                let ((factor, radical), mut term) =
                    (root(&over_last(&relation[0])?, 2), self.terms.get(*term).clone());
                term.above.splice(0..0, radical.above);
                vec![sum(&[(if is_negative { -factor } else { factor }, term)])]
            }
            Shape::Root(_) => {
                let polynomial = primitive_part(&trimmed(
                    relation.iter().skip_while(|it| **it == 0).cloned().collect(),
                ));
                polynomial.get(2)?;
                let near = |digits: usize| {
                    let value: f64 =
                        format!("{:.digits$e}", y.to_f64()).parse().unwrap_or_default();
                    format!("rootof({}, {value})", polynomial_text(&polynomial))
                };
                radicals(&polynomial).into_iter().chain([3, 8, 15].map(near)).collect()
            }
            Shape::Product(bases) => {
                let power = |(&base, above)| {
                    Some((self.terms.get(base).above[0].as_str(), over_last(above)?))
                };
                vec![product(
                    bases.iter().zip(relation).map(power).collect::<Option<_>>()?,
                    is_negative,
                )]
            }
        })
    }

    /// Evaluates a text as any input is, and holds it against all the digits.
    fn check(&mut self, text: String, spare: f64) -> Option<Fit> {
        let number: Number = (!self.checked.contains(&text)).then(|| text.parse().ok())??;
        let misses = |target: &Ball| {
            let bits = 128 - target.radius.bits();
            let value = Some(number.enclose(bits)).filter(Complex::is_real)?.re;
            let miss = value.sub(&target.centre(), 64).largest().log2() - target.radius.log2();
            // The digits that may be wrong are the last of the whole.
            let unseen = (target.radius.log2() - self.whole.radius.log2()) * LOG10_2;
            let forgiven = (self.forgiven - unseen).max(self.forgiven.min(0.5));
            (miss * LOG10_2 <= forgiven + 1e-6).then_some((value, miss * LOG10_2))
        };
        // A few digits that the search has not seen rule out a chance fit cheaply.
        let precision = self.precision + 64;
        let further = self
            .whole
            .add(&Ball::ZERO, precision)
            .widened(self.whole.size() << -(self.precision as i64));
        let Some((value, miss)) = misses(&further).and_then(|_| misses(&self.whole)) else {
            self.checked.insert(text);
            return None;
        };
        let (wrong, lost) = ((miss - 1e-6).max(0.0), (miss + LOG10_2).max(0.0));
        // Each digit that may be wrong is another chance to fit.
        let spare = spare - lost - wrong.min(1.0) / 2.0;
        Some(Fit { text, value, spare, matched: known_bits(&self.whole) * LOG10_2 - lost, wrong })
    }

    /// One value is listed once, with its best evidence and its neatest spelling.
    fn enter(&mut self, fit: Fit) {
        match self.fits.iter_mut().find(|it| it.value.sub(&fit.value, 64).smallest().is_zero()) {
            Some(same) => {
                same.spare = same.spare.max(fit.spare);
                if fit.awkwardness() + 2.0 < same.awkwardness() {
                    same.text = fit.text;
                }
            }
            None if fit.spare >= WORTH_A_GUESS => self.fits.push(fit),
            None => {}
        }
    }
}

/// What a form must come to under one transform.
struct Argument {
    value: Ball,
    /// Of its magnitude.
    logarithm: Ball,
}

impl Argument {
    fn new(value: Ball, precision: u64) -> Option<Argument> {
        Some(Argument { logarithm: Complex::from(value.clone()).log(precision).ok()?.re, value })
    }
}
