//! Euclid's algorithm on both ends of an interval at once, in subquadratic time.
//!
//! The first quotients of two numbers depend only on their leading bits. So they are taken from a
//! short copy, by the same method, and applied to the whole in one product (Schönhage 1971). As
//! Möller (2008) has it, a copy stops while its remainders and their difference are still above
//! the root of its size: nothing that was cut off can then change a quotient.

use malachite::base::num::arithmetic::traits::{AddMul, DivMod, ModPowerOf2, SubMul};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::{Integer, Rational};

use crate::control::Control;
use crate::lattice::matrix::bits;

/// What one run in machine words takes off.
const WORD_BITS: i64 = 62;
/// Up to so many bits are taken off a word at a time.
const SHORT_BITS: i64 = 8 * WORD_BITS;

/// From this length on, saving a multiplication is worth eleven more additions.
const WINOGRAD_BITS: i64 = 2000;

/// A fraction that need not be in lowest terms. With `below` zero it is infinite.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Ratio {
    pub above: Integer,
    pub below: Integer,
}

impl Ratio {
    pub fn new(above: impl Into<Integer>, below: impl Into<Integer>) -> Ratio {
        Ratio { above: above.into(), below: below.into() }
    }

    pub fn to_rational(&self) -> Rational {
        Rational::from_integers_ref(&self.above, &self.below)
    }

    pub fn bits(&self) -> i64 {
        bits([&self.above, &self.below])
    }

    /// Both parts plus `multiple` times those of `other`.
    pub fn plus(&self, multiple: &Integer, other: &Ratio) -> Ratio {
        Ratio::new(&self.above + multiple * &other.above, &self.below + multiple * &other.below)
    }

    /// The floor, and the inverse of what is left.
    pub fn step(&self) -> (Integer, Ratio) {
        let (quotient, remainder) = (&self.above).div_mod(&self.below);
        (quotient, Ratio::new(self.below.clone(), remainder))
    }
}

impl From<&Rational> for Ratio {
    fn from(value: &Rational) -> Ratio {
        Ratio::new(
            Integer::from_sign_and_abs_ref(*value >= 0, value.numerator_ref()),
            value.denominator_ref(),
        )
    }
}

/// The last two convergents of some terms: the matrix that takes what is left to the whole.
#[derive(Clone, Debug)]
pub(crate) struct Convergents {
    pub last: Ratio,
    pub before: Ratio,
    /// Whether the count of the terms is odd, so that the determinant is −1.
    pub is_odd: bool,
}

impl Convergents {
    pub fn new() -> Self {
        Convergents { last: Ratio::new(1, 0), before: Ratio::new(0, 1), is_odd: false }
    }

    /// By halves, so that a million terms take a few long products.
    pub fn of(terms: &[Integer]) -> Self {
        if terms.len() > 32 {
            let (first, second) = terms.split_at(terms.len() / 2);
            return Self::of(first).then(&Self::of(second));
        }
        let mut convergents = Self::new();
        terms.iter().for_each(|term| convergents.push(term));
        convergents
    }

    pub fn push(&mut self, term: &Integer) {
        let next = self.before.plus(term, &self.last);
        self.before = std::mem::replace(&mut self.last, next);
        self.is_odd ^= true;
    }

    /// The number of which `rest` is left after these terms.
    pub fn whole(&self, rest: &Ratio) -> Ratio {
        let part =
            |last: &Integer, before: &Integer| (last * &rest.above).add_mul(before, &rest.below);
        Ratio::new(
            part(&self.last.above, &self.before.above),
            part(&self.last.below, &self.before.below),
        )
    }

    /// What is left of a number after these terms.
    fn rest(&self, whole: &Ratio) -> Ratio {
        let cross =
            |other: &Ratio| (&whole.above * &other.below).sub_mul(&whole.below, &other.above);
        let (above, below) = (cross(&self.before), cross(&self.last));
        if self.is_odd { Ratio::new(-above, below) } else { Ratio::new(above, -below) }
    }

    fn then(self, later: &Convergents) -> Convergents {
        if self.last.below == 0 {
            return later.clone();
        }
        let is_odd = self.is_odd ^ later.is_odd;
        if self.last.bits() < WINOGRAD_BITS || later.last.bits() < WINOGRAD_BITS {
            return Convergents {
                last: self.whole(&later.last),
                before: self.whole(&later.before),
                is_odd,
            };
        }
        // Winograd's (1971) form of Strassen's product, in seven multiplications.
        let [a, b, c, d] =
            [&self.last.above, &self.before.above, &self.last.below, &self.before.below];
        let [e, f, g, h] =
            [&later.last.above, &later.before.above, &later.last.below, &later.before.below];
        let (row_sum, column_gap) = (c + d, f - e);
        let (left, right) = (&row_sum - a, h - &column_gap);
        let first = a * e;
        let shared = &first + &left * &right;
        let (lower, upper) = (&shared + (a - c) * (h - f), row_sum * column_gap);
        let last = Ratio::new(first + b * g, &lower - d * (right - g));
        Convergents {
            last,
            before: Ratio::new(shared + &upper + (b - left) * h, lower + upper),
            is_odd,
        }
    }
}

/// Takes terms off `pair`, which is above 1, for as long as the remainder and its distance from the
/// one before are at least 2^`floor`.
fn reduce(
    pair: &mut Ratio,
    floor: i64,
    terms: &mut Vec<Integer>,
    control: &Control,
) -> Convergents {
    let mut taken = Convergents::new();
    let gap = pair.bits() - floor;
    let share = if gap <= SHORT_BITS { WORD_BITS } else { gap / 2 + 1 };
    while gap < 1 << 16 || !control.should_stop() {
        if let Some(batch) =
            reduce_leading(pair, share.min(pair.bits() - floor - 1), terms, control)
        {
            taken = taken.then(&batch);
            continue;
        }
        let (term, next) = pair.step();
        if bits([&next.below]) <= floor || bits([&(&next.above - &next.below)]) <= floor {
            break;
        }
        taken.push(&term);
        terms.push(term);
        *pair = next;
    }
    taken
}

/// Takes about `wanted` bits off `pair`, looking only at twice as many. `None` if those give no term.
fn reduce_leading(
    pair: &mut Ratio,
    wanted: i64,
    terms: &mut Vec<Integer>,
    control: &Control,
) -> Option<Convergents> {
    let wanted = wanted.min(pair.bits() / 2 - 2);
    let (cut, floor, count) = (pair.bits() - 2 * wanted - 4, wanted + 4, terms.len());
    if wanted < 1 || bits([&pair.below]) <= cut + floor {
        return None;
    }
    let mut leading = Ratio::new(&pair.above >> cut, &pair.below >> cut);
    let taken = match wanted {
        ..=WORD_BITS => reduce_words(&mut leading, floor, terms),
        _ => reduce(&mut leading, floor, terms, control),
    };
    if terms.len() == count {
        return None;
    }
    let trailing = |part: &Integer| part.mod_power_of_2(cut as u64);
    let rest = taken.rest(&Ratio::new(trailing(&pair.above), trailing(&pair.below)));
    *pair = Ratio::new((leading.above << cut) + rest.above, (leading.below << cut) + rest.below);
    Some(taken)
}

/// [`reduce`] for up to 128 bits.
fn reduce_words(pair: &mut Ratio, floor: i64, terms: &mut Vec<Integer>) -> Convergents {
    let (mut above, mut below) =
        (u128::wrapping_from(&pair.above), u128::wrapping_from(&pair.below));
    let (mut last, mut before, count) = ((1u64, 0u64), (0u64, 1u64), terms.len());
    loop {
        let term = above / below;
        let remainder = above - term * below;
        if remainder.min(below - remainder) >> floor == 0 {
            break;
        }
        let term = term as u64;
        (last, before) = ((before.0 + term * last.0, before.1 + term * last.1), last);
        (above, below) = (below, remainder);
        terms.push(term.into());
    }
    *pair = Ratio::new(above, below);
    let is_odd = (terms.len() - count) % 2 == 1;
    Convergents { last: Ratio::new(last.0, last.1), before: Ratio::new(before.0, before.1), is_odd }
}

/// The terms that all the numbers of a closed interval share.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    /// What is left of one end, and what must be added to its parts to get the other.
    end: Ratio,
    width: Ratio,
}

impl Expansion {
    /// From `low` to the same with `width` more above the line.
    pub fn new(low: Ratio, width: Integer) -> Self {
        Expansion { end: low, width: Ratio::new(width, 0) }
    }

    pub fn between(low: Ratio, high: &Ratio) -> Self {
        Expansion { width: high.plus(&-Integer::ONE, &low), end: low }
    }

    /// What is left of the two ends.
    pub fn ends(&self) -> [Ratio; 2] {
        [self.end.clone(), self.end.plus(&Integer::ONE, &self.width)]
    }

    /// Whether it was one fraction, and has been expanded to its end.
    pub fn is_exhausted(&self) -> bool {
        self.end.below == 0 && self.width.below == 0
    }

    /// Adds the next terms, which come to about `wanted` bits. Returns whether there were any.
    pub fn extend(&mut self, wanted: i64, terms: &mut Vec<Integer>, control: &Control) -> bool {
        let known = self.end.bits() - self.width.bits();
        if self.end.above > self.end.below && self.end.below > 0 {
            // The other end differs by less than the last bit that is looked at, so what is cut off
            // it is at most twice as much.
            let most = if known > 16 * SHORT_BITS + 4 * self.width.bits() {
                known / 4
            } else {
                known / 2 - 4
            };
            if let Some(taken) = reduce_leading(&mut self.end, wanted.min(most), terms, control) {
                self.width = taken.rest(&self.width);
                return true;
            }
        }
        let [end, other] = self.ends();
        if end.below == 0 || other.below == 0 {
            return false;
        }
        let ((term, end), (other_term, other)) = (end.step(), other.step());
        let is_shared = term == other_term;
        if is_shared {
            *self = Expansion::between(end, &other);
            terms.push(term);
        }
        is_shared
    }

    /// All the terms that are left, or at least enough that they come to `wanted` bits.
    pub fn terms(&mut self, wanted: i64, control: &Control) -> Vec<Integer> {
        let (mut terms, goal) = (Vec::new(), self.end.bits().saturating_sub(wanted));
        while (terms.len() < 3 || self.end.bits() >= goal)
            && !control.should_stop()
            && self.extend(
                self.end.bits().saturating_sub(goal).saturating_add(8),
                &mut terms,
                control,
            )
        {}
        terms
    }
}
