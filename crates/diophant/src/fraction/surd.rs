//! The periodic continued fraction of a quadratic surd, in integers (Lagrange 1770).

use malachite::base::num::arithmetic::traits::{DivExact, DivRound, FloorSqrt, Square};
use malachite::base::num::basic::traits::One;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use super::cf::CfKind;
use crate::control::Control;
use crate::lattice::matrix::{bits, common_denominator, numerators};
use crate::number::Number;

/// A period is sought among so many terms, or fewer if they are long.
const LONGEST_PERIOD: i64 = 1_000_000;

/// (`shift` + √`square`) / `divisor`, where the divisor divides `square` − `shift`².
#[derive(Clone, Debug)]
pub(super) struct Surd {
    shift: Integer,
    divisor: Integer,
    square: Integer,
    /// The floor of twice the root.
    twice_root: Integer,
    kind: CfKind,
}

impl Surd {
    pub fn new(number: &Number, kind: CfKind) -> Option<Surd> {
        let (a, b, d) = number.root_sum()?.as_surd().filter(|surd| surd.2 > 0)?;
        // The number is a root of x² − 2ax + (a² − b²d).
        let rest = [Rational::ONE, &a << 1u32, (&a).square() - (&b).square() * Rational::from(d)];
        let whole = numerators(&rest, &common_denominator(&rest));
        let square = (&whole[1]).square() - ((&whole[0] * &whole[2]) << 2u32);
        let sign = Integer::from(if b > 0 { 1 } else { -1 });
        let (shift, divisor) = (&whole[1] * &sign, (&whole[0] * sign) << 1u32);
        Some(Surd { shift, divisor, twice_root: (&square << 2u32).floor_sqrt(), square, kind })
    }

    pub fn term(&mut self) -> Integer {
        // The root is strictly between two halves, and no integer falls between those quotients.
        let mut twice = (&self.shift << 1u32) + &self.twice_root;
        if self.divisor < 0 {
            twice += Integer::ONE;
        }
        if self.kind == CfKind::Centred {
            twice += &self.divisor;
        }
        let term = twice.div_round(&self.divisor << 1u32, RoundingMode::Floor).0;
        self.shift = &term * &self.divisor - &self.shift;
        self.divisor = (&self.square - (&self.shift).square()).div_exact(&self.divisor);
        term
    }

    /// The terms before the period, and those of one period, unless that is too long to find.
    pub fn period(mut self, control: &Control) -> Option<(Vec<Integer>, Vec<Integer>)> {
        let size = bits([&self.square, &self.shift, &self.divisor]);
        let longest = (LONGEST_PERIOD / (size / 128 + 1).pow(2)).max(64);
        // Brent's search for a cycle, which needs only one earlier state.
        let (mut terms, mut mark) = (Vec::new(), (0, self.shift.clone(), self.divisor.clone()));
        while terms.len() as i64 <= longest + 4 * size {
            terms.push(self.term());
            if (&self.shift, &self.divisor) == (&mark.1, &mark.2) {
                let length = terms.len() - mark.0;
                let start =
                    (0..mark.0).rfind(|&i| terms[i] != terms[i + length]).map_or(0, |i| i + 1);
                terms.truncate(start + length);
                let period = terms.split_off(start);
                return Some((terms, period));
            } else if terms.len().is_power_of_two() && terms.len() as i64 <= 4 * size {
                // The period starts within so many terms, so a later mark would only waste time.
                mark = (terms.len(), self.shift.clone(), self.divisor.clone());
            } else if terms.len() % 1024 == 0 && control.should_stop() {
                break;
            }
        }
        None
    }
}
