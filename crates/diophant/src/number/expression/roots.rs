//! Exact arithmetic on short sums of square roots, which is how a quadratic surd is recognised.

use malachite::base::num::arithmetic::traits::{Abs, CheckedSqrt, Square};
use malachite::base::num::basic::traits::{NegativeOne, One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use super::function::Constant;
use super::program::{Binary, Operation, Program};

const MOST_TERMS: usize = 8;
const MOST_BITS: u64 = 200_000;

/// The sum of c·√d over its terms (c, d). No c is zero, and no two d differ by a square factor, so
/// the roots are linearly independent. A rational term has d = 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct RootSum(Vec<(Rational, Integer)>);

impl RootSum {
    pub fn complex(re: &Rational, im: &Rational) -> RootSum {
        RootSum::default().plus(re.clone(), Integer::ONE).plus(im.clone(), Integer::NEGATIVE_ONE)
    }

    /// (a, b, d) if this is a + b√d. For a fraction, b and d are zero.
    pub fn as_surd(&self) -> Option<(Rational, Rational, Integer)> {
        let rational = self.0.iter().find(|term| term.1 == 1).map(|term| term.0.clone());
        let mut roots = self.0.iter().filter(|term| term.1 != 1);
        let (factor, radicand) = roots.next().cloned().unwrap_or_default();
        roots.next().is_none().then(|| (rational.unwrap_or_default(), factor, radicand))
    }

    pub(super) fn of_program(program: &Program) -> Option<RootSum> {
        let half = Rational::from_signeds(1, 2);
        let mut stack: Vec<RootSum> = Vec::new();
        for step in &program.steps {
            let value = match &step.operation {
                Operation::Rational(value) => RootSum::complex(value, &Rational::ZERO),
                Operation::Constant(Constant::I) => {
                    RootSum::complex(&Rational::ZERO, &Rational::ONE)
                }
                Operation::Constant(Constant::Phi) => {
                    RootSum::complex(&half, &Rational::ZERO).plus(half.clone(), 5.into())
                }
                Operation::Negate => stack.pop()?.negated(),
                Operation::Root(2) => stack.pop()?.root()?,
                Operation::Power(exponent) if *exponent.denominator_ref() == 1 => {
                    stack.pop()?.power(i64::try_from(exponent).ok()?)?
                }
                Operation::Power(exponent) => {
                    stack.pop()?.root()?.power(i64::try_from(&(exponent << 1u32)).ok()?)?
                }
                Operation::Binary(binary) => match (stack.pop()?, binary, stack.pop()?) {
                    (right, Binary::Add, left) => left.add(right),
                    (right, Binary::Subtract, left) => left.add(right.negated()),
                    (right, Binary::Multiply, left) => left.times(&right)?,
                    (right, Binary::Divide, left) => left.times(&right.inverse()?)?,
                    _ => return None,
                },
                _ => return None,
            };
            stack.push(Some(value).filter(RootSum::is_short)?);
        }
        stack.pop()
    }

    fn is_short(&self) -> bool {
        let bits = self.0.iter().map(|term| term.0.significant_bits() + term.1.significant_bits());
        self.0.len() <= MOST_TERMS && bits.sum::<u64>() <= MOST_BITS
    }

    fn plus(mut self, mut factor: Rational, mut radicand: Integer) -> RootSum {
        for other in self.0.iter().map(|term| &term.1).chain([&Integer::ONE]) {
            if let Some(ratio) = root_of(&Rational::from_integers_ref(&radicand, other)) {
                (factor, radicand) = (factor * ratio, other.clone());
                break;
            }
        }
        match self.0.iter_mut().find(|term| term.1 == radicand) {
            Some(term) => term.0 += factor,
            None => self.0.push((factor, radicand)),
        }
        self.0.retain(|term| term.0 != 0);
        self
    }

    /// Adds `sign` × √`square`.
    fn plus_root(self, sign: i32, square: &Rational) -> RootSum {
        let below = Rational::from(square.denominator_ref());
        let radicand = Integer::try_from(square * (&below).square()).unwrap_or_default();
        self.plus(Rational::from(sign) / below, radicand)
    }

    fn add(self, other: RootSum) -> RootSum {
        other.0.into_iter().fold(self, |sum, (factor, radicand)| sum.plus(factor, radicand))
    }

    fn negated(self) -> RootSum {
        RootSum(self.0.into_iter().map(|(factor, radicand)| (-factor, radicand)).collect())
    }

    fn times(&self, other: &RootSum) -> Option<RootSum> {
        let mut product = RootSum::default();
        for ((a, c), (b, d)) in self.0.iter().flat_map(|x| other.0.iter().map(move |y| (x, y))) {
            product = product.plus(if *c < 0 && *d < 0 { -a * b } else { a * b }, c * d);
        }
        Some(product).filter(RootSum::is_short)
    }

    /// By the conjugate, so only of one or two terms.
    fn inverse(&self) -> Option<RootSum> {
        let (first, rest) = self.0.split_first()?;
        let conjugate = RootSum(vec![first.clone()]).add(RootSum(rest.to_vec()).negated());
        let (norm, _, _) = self.times(&conjugate)?.as_surd().filter(|it| it.0 != 0 && it.1 == 0)?;
        conjugate.times(&RootSum::complex(&(Rational::ONE / norm), &Rational::ZERO))
    }

    fn power(self, exponent: i64) -> Option<RootSum> {
        let base = if exponent < 0 { self.inverse()? } else { self };
        let mut power = RootSum::complex(&Rational::ONE, &Rational::ZERO);
        for bit in (0..exponent.unsigned_abs().significant_bits()).rev() {
            power = power.times(&power)?;
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = power.times(&base)?;
            }
        }
        Some(power)
    }

    /// Of a fraction, or of a positive a + b√d whose norm is a square, as in √(3 + 2√2).
    fn root(&self) -> Option<RootSum> {
        let (a, b, d) = self.as_surd()?;
        if b == 0 {
            return Some(RootSum::default().plus_root(1, &a));
        }
        let norm = root_of(&((&a).square() - (&b).square() * Rational::from(&d)));
        let norm = norm.filter(|_| a > 0 && d > 0)?;
        let larger = RootSum::default().plus_root(1, &((&a + &norm) >> 1u32));
        Some(larger.plus_root(if b > 0 { 1 } else { -1 }, &((a - norm) >> 1u32)))
    }
}

fn root_of(square: &Rational) -> Option<Rational> {
    (*square >= 0).then(|| square.abs().checked_sqrt())?
}
