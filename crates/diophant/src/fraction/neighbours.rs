//! The fractions next to a number, found from its continued fraction (Clarkson 1997, chapter 2,
//! sections 4 and 7). No partial quotient is walked through step by step.

use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use super::euclid::{Convergents, Expansion, Ratio};
use crate::control::Control;
use crate::lattice::matrix::bits;
use crate::number::Magnitude;

/// Caps on the magnitudes of the two parts of a fraction.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub numerator: Option<Integer>,
    pub denominator: Option<Integer>,
}

impl Limits {
    pub fn allow(&self, fraction: &Ratio) -> bool {
        self.numerator.as_ref().is_none_or(|most| (&fraction.above).abs() <= *most)
            && self.denominator.as_ref().is_none_or(|most| fraction.below <= *most)
    }

    /// About the bits of the largest part of a fraction near `x`.
    pub fn bits(&self, x_bits: i64) -> Option<i64> {
        let of_numerator = self.numerator.as_ref().map(|most| bits([most]) + (-x_bits).max(0));
        let of_denominator = self.denominator.as_ref().map(|most| bits([most]) + x_bits.max(0));
        of_numerator.into_iter().chain(of_denominator).min()
    }

    /// The largest next term, up to `term`, whose fraction is allowed.
    pub fn largest_term(&self, state: &Convergents, term: &Integer) -> Integer {
        let room = |most: &Option<Integer>, last: &Integer, before: &Integer| {
            most.as_ref().filter(|_| *last != 0).map(|most| (most - before) / last)
        };
        let rooms = [
            room(&self.numerator, &state.last.above, &state.before.above),
            room(&self.denominator, &state.last.below, &state.before.below),
        ];
        rooms.into_iter().flatten().fold(term.clone(), Integer::min)
    }

    /// The terms of `x` ≥ 0, to at least the first whose convergent is not allowed.
    pub fn terms(&self, x: &Rational, control: &Control) -> Vec<Integer> {
        let x = Ratio::from(x);
        let wanted =
            self.bits(bits([&x.above]) - bits([&x.below])).map_or(i64::MAX, |bits| bits + 8);
        Expansion::new(x, Integer::ZERO).terms(wanted, control)
    }

    /// How many of the terms surely give allowed convergents, by a bound on their parts.
    fn surely_allowed(&self, terms: &[Integer]) -> usize {
        let (one, zero) = (Magnitude::ONE, Magnitude::ZERO);
        let within = |most: &Option<Integer>, mut parts: (Magnitude, Magnitude)| {
            let most = most.as_ref().map(|most| Magnitude::of(most).lowered());
            let is_allowed = |term: &&Integer| {
                parts = (Magnitude::of(term) * parts.0 + parts.1, parts.0);
                most.is_none_or(|most| parts.0 <= most)
            };
            terms.iter().take_while(is_allowed).count()
        };
        within(&self.numerator, (one, zero)).min(within(&self.denominator, (zero, one)))
    }

    /// The nearest allowed fractions at or below and at or above `x`, where there are any.
    pub fn neighbours(&self, x: &Rational, control: &Control) -> [Option<Rational>; 2] {
        if *x < 0 {
            let [low, high] = self.neighbours(&-x, control);
            return [high, low].map(|fraction| fraction.map(|fraction| -fraction));
        }
        let terms = self.terms(x, control);
        let (sure, rest) = terms.split_at(self.surely_allowed(&terms));
        let mut state = Convergents::of(sure);
        for term in rest {
            let largest = self.largest_term(&state, term);
            if largest < *term {
                let mut pair = [state.before.plus(&largest, &state.last), state.last];
                pair.rotate_left(usize::from(state.is_odd));
                return pair.map(|it| (it.below != 0).then(|| it.to_rational()));
            }
            state.push(term);
        }
        [Some(x.clone()), Some(x.clone())]
    }
}

/// The fraction in an interval whose parts are both the smallest. `None` if it is empty.
pub(crate) fn simplest(
    low: &Rational,
    high: &Rational,
    is_closed: bool,
    control: &Control,
) -> Option<Rational> {
    let holds =
        |x: &Rational| low < x && x < high || is_closed && low <= high && (x == low || x == high);
    if low >= high {
        return holds(low).then(|| low.clone());
    } else if holds(&Rational::ZERO) {
        return Some(Rational::ZERO);
    } else if *high <= 0 {
        return simplest(&-high, &-low, is_closed, control).map(|x| -x);
    }
    // Over one denominator the two ends differ in few bits, which is what makes this fast.
    let (low, high) = (Ratio::from(low), Ratio::from(high));
    let width = &high.above * &low.below - &low.above * &high.below;
    let mut expansion =
        Expansion::new(Ratio::new(low.above * &high.below, low.below * high.below), width);
    let mut state = Convergents::of(&expansion.terms(i64::MAX, control));
    control.check().ok()?;
    // What is left of the ends, the lower first. The upper may be infinite.
    let mut ends = expansion.ends().map(|end| (end.below != 0).then(|| end.to_rational()));
    ends.rotate_left(usize::from(state.is_odd));
    loop {
        let [Some(low), high] = ends else { unreachable!("only the upper end can be infinite") };
        let floor = (&low).floor();
        let next = if is_closed { (&low).ceiling() } else { &floor + Integer::ONE };
        match high {
            None if is_closed => return Some(state.last.to_rational()),
            Some(high) if high < next || high == next && !is_closed => {
                let inverse = |x: Rational| {
                    Some(x - Rational::from(&floor)).filter(|x| *x != 0).map(|x| Rational::ONE / x)
                };
                ends = [inverse(high), inverse(low)];
                state.push(&floor);
            }
            _ => return Some(state.before.plus(&next, &state.last).to_rational()),
        }
    }
}
