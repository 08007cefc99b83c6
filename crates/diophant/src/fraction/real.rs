//! A real number, as the questions about fractions see it.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use super::euclid::{Expansion, Ratio};
use super::neighbours::simplest;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{AlgebraicSize, Measurement, Number, PRECISION_LIMIT, power_of_ten};

/// A proof that needs more bits than this is not attempted.
const LONGEST_PROOF_BITS: f64 = 200_000.0;

#[derive(Clone, Debug)]
pub(crate) enum Real {
    Exact(Rational),
    Measured(Measurement),
    /// Not known to be a fraction.
    Formula(Number),
}

/// An answer about some numbers.
pub(crate) struct Settled<T> {
    pub answer: T,
    /// A fraction that a formula cannot be told from. The answer is then for that.
    pub lookalike: Option<Rational>,
}

impl Real {
    pub fn new(number: &Number) -> Result<Real> {
        // A formula such as exp(i·pi) has an imaginary part that is only too small to see.
        let seems_complex = || number.rough().im.sign().is_some_and(|sign| sign.is_ne());
        if number.exact_part(1).map_or_else(seems_complex, |im| *im != 0) {
            return Err(Error::new("the number is complex; give a real one"));
        }
        let fraction = || number.root_sum()?.as_surd().filter(|surd| surd.1 == 0);
        Ok(match (number.measured_part(0), number.exact_part(0)) {
            (Some(measurement), _) => Real::Measured(measurement.clone()),
            (_, Some(value)) => Real::Exact(value.clone()),
            _ => fraction().map_or(Real::Formula(number.clone()), |surd| Real::Exact(surd.0)),
        })
    }

    /// The same with decimals taken as exact.
    pub fn into_typed(self) -> Real {
        match self {
            Real::Measured(measurement) => Real::Exact(measurement.value.to_rational()),
            other => other,
        }
    }

    /// The lower end and the width, over the same denominator, of an interval that holds the
    /// number. For a formula it is about 2^-`bits` wide.
    pub fn interval(&self, bits: i64) -> (Ratio, Integer) {
        match self {
            Real::Exact(value) => (value.into(), Integer::ZERO),
            Real::Measured(Measurement { value, units, .. }) => {
                let (above, below) = value.to_ratio();
                let reach = Integer::from(units * power_of_ten(value.exponent.max(0) as u64));
                (Ratio::new(above - &reach, below), reach << 1u32)
            }
            Real::Formula(number) => {
                let [low, high] = number.enclose(bits).re.bounds(bits);
                let width = high - &low;
                (Ratio::new(low, Integer::ONE << bits), width)
            }
        }
    }

    pub fn ends(&self, bits: i64) -> [Rational; 2] {
        let (low, width) = self.interval(bits);
        [low.to_rational(), Ratio::new(low.above + width, low.below).to_rational()]
    }

    pub fn expansion(&self, bits: i64) -> Expansion {
        let (low, width) = self.interval(bits);
        Expansion::new(low, width)
    }

    /// What a measurement may have been before it was rounded: within half a unit, unless its
    /// uncertainty was stated.
    pub fn unrounded(measurement: &Measurement) -> [Rational; 2] {
        let [low, high] = Real::Measured(measurement.clone()).ends(0);
        let trim = if measurement.is_stated { Rational::ZERO } else { (&high - &low) >> 2u32 };
        [low + &trim, high - trim]
    }

    /// How many bits beyond the expected a formula is given before it is left undecided.
    pub fn patience(&self) -> i64 {
        match self {
            Real::Formula(number) => (PRECISION_LIMIT + number.intricacy()) as i64,
            _ => 0,
        }
    }

    /// The simplest fraction within about 2^-`bits`, and whether the number is proved to be that.
    pub fn lookalike(&self, bits: i64) -> (Rational, bool) {
        let [low, high] = self.ends(bits);
        let value = simplest(&low, &high, true, &Control::new()).unwrap_or(low);
        let Real::Formula(number) = self else { return (value, true) };
        let size =
            number.algebraic_size().map(|size| size.of_sum(AlgebraicSize::of_rational(&value)));
        let needed =
            size.map(AlgebraicSize::bits_to_prove_zero).filter(|it| *it < LONGEST_PROOF_BITS);
        let is_proved = needed.is_some_and(|needed| {
            let limit = Rational::ONE >> needed as i64;
            self.ends(needed as i64 + 8).iter().all(|end| (end - &value).abs() < limit)
        });
        (value, is_proved)
    }
}

/// Answers a question about exact numbers by asking it of fractions just below them and just
/// above, ever nearer, until the answers agree. It must be one whose answer is then the same
/// between them. `bits` is about the precision that it should need.
pub(crate) fn settle<T: PartialEq>(
    numbers: &[Real],
    bits: i64,
    ask: impl Fn(&[Rational]) -> Result<T>,
) -> Result<Settled<T>> {
    let limit = 2 * bits + numbers.iter().map(Real::patience).max().unwrap_or(0);
    let mut bits = bits + 64;
    loop {
        let (lows, highs): (Vec<_>, Vec<_>) = numbers.iter().map(|it| it.ends(bits).into()).unzip();
        let answer = ask(&lows)?;
        if lows == highs || answer == ask(&highs)? {
            return Ok(Settled { answer, lookalike: None });
        } else if bits > limit {
            let (values, proofs): (Vec<_>, Vec<_>) =
                numbers.iter().map(|it| it.lookalike(bits)).unzip();
            let unproved = values.iter().zip(proofs).filter(|pair| !pair.1).map(|pair| pair.0);
            let lookalike = unproved.min_by_key(|value| value.denominator_ref()).cloned();
            return Ok(Settled { answer: ask(&values)?, lookalike });
        }
        bits *= 4;
    }
}
