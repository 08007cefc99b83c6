//! The centred continued fraction (Clarkson 1997, algorithm 6.2 of chapter 3).
//!
//! The thesis writes m₀ + ε₀/(m₁ + ε₁/…) with signs ε = ±1. Here they are moved into the terms, so
//! that the same recurrence gives the convergents of either kind of expansion.

use malachite::base::num::arithmetic::traits::{DivRound, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use super::terms::Stop;
use crate::control::Control;
use crate::lattice::matrix::{common_denominator, numerators};
use crate::number::{Magnitude, Number, PRECISION_LIMIT};

/// The centred terms that simple ones determine. A remainder of a half or more is rounded up,
/// which swallows a simple term of 1.
pub(super) fn from_simple(simple: &[Integer], is_whole: bool) -> Vec<Integer> {
    let (mut terms, mut is_negative, mut carry, mut place) = (Vec::new(), false, 0, 0);
    while place < simple.len() {
        let (rounds_up, skip) = match &simple[place + 1..] {
            [] if !is_whole => break,
            [one, ..] if *one == 1 => (true, 2),
            [two] if *two == 2 && is_whole => (true, 1),
            [two] if *two == 2 => break,
            _ => (false, 1),
        };
        let size = &simple[place] + Integer::from(carry + i32::from(rounds_up));
        terms.push(if is_negative { -size } else { size });
        (is_negative, carry, place) = (is_negative ^ rounds_up, skip as i32 - 1, place + skip);
    }
    terms
}

/// The terms that two lists start with.
pub(super) fn shared(mut terms: Vec<Integer>, others: &[Integer]) -> Vec<Integer> {
    terms.truncate(terms.iter().zip(others).take_while(|(a, b)| a == b).count());
    terms
}

/// The expansion of a complex number.
pub(super) struct Trace {
    pub terms: Vec<Integer>,
    pub stop: Stop,
    /// If it has ended, about what is left of a number above the real line.
    pub remainder: Option<[f64; 2]>,
}

/// The expansion of any complex number with this real part and this squared modulus. It is Gauss's
/// reduction of the pair (u, v) of which the number is the quotient, so it comes to an end.
fn trace(point: &[Rational; 2], limit: usize, control: &Control) -> Trace {
    let form = [point[1].clone(), point[0].clone(), Rational::ONE];
    let [mut uu, mut uv, mut vv]: [Integer; 3] =
        numerators(&form, &common_denominator(&form)).try_into().expect("there are three");
    let (mut terms, mut is_negative) = (Vec::new(), false);
    let stop = loop {
        if vv <= 0 || (&uv).square() > &uu * &vv {
            break Stop::Precision;
        } else if uu <= vv && uv >= 0 && &uv << 1u32 <= uu {
            break Stop::End;
        } else if terms.len() == limit {
            break Stop::Limit;
        } else if control.should_stop() {
            break Stop::Interrupted;
        }
        let size = ((&uv << 1u32) + &vv).div_round(&vv << 1u32, RoundingMode::Floor).0;
        let rest = &uv - &size * &vv;
        (uu, vv) = (vv, uu - &size * (uv + &rest));
        terms.push(if is_negative { -size } else { size });
        // The thesis takes the sign of a zero rest as zero, and then divides by it.
        is_negative ^= rest < 0;
        uv = if rest < 0 { -rest } else { rest };
    };
    let remainder = (stop == Stop::End).then(|| {
        let re = Magnitude::of(&uv).ratio(Magnitude::of(&vv));
        let im = Magnitude::of(&(&uu * &vv - (&uv).square())).ratio(Magnitude::of(&(&vv).square()));
        [
            if is_negative { -re } else { re },
            if terms.len() % 2 == 1 { -im.sqrt() } else { im.sqrt() },
        ]
    });
    Trace { terms, stop, remainder }
}

/// What the expansions of all the numbers in a rectangle share. Every test in a [`trace`] is linear
/// in the real part and the squared modulus, so the corners of a polygon around it settle that.
fn shared_trace(number: &Number, bits: i64, limit: usize, control: &Control) -> Trace {
    let value = number.enclose(bits);
    let [xs, ys] = [0, 1].map(|part| match number.exact_part(part) {
        Some(exact) => [exact.clone(), exact.clone()],
        None => value.parts()[part].bounds(bits).map(|end| Rational::from(end) >> bits),
    });
    let mut squares = ys.each_ref().map(Square::square);
    squares.sort();
    if ys[0] <= 0 && ys[1] >= 0 {
        squares[0] = Rational::ZERO;
    }
    let corners = xs.iter().flat_map(|x| squares.iter().map(move |y| [x.clone(), x.square() + y]));
    let where_tangents_meet = [(&xs[0] + &xs[1]) >> 1u32, &xs[0] * &xs[1] + &squares[0]];
    corners.fold(trace(&where_tangents_meet, limit, control), |all, corner| {
        match trace(&corner, limit, control) {
            one if one.terms == all.terms && one.stop == all.stop => one,
            one => Trace {
                terms: shared(all.terms, &one.terms),
                stop: Stop::Precision,
                remainder: None,
            },
        }
    })
}

pub(super) fn of_complex(number: &Number, limit: usize, control: &Control) -> Trace {
    let last_place = number.measurements().map(|part| -part.uncertainty().bits()).max();
    let mut bits = last_place.unwrap_or(0).max(0) + 128;
    let mut found = match number.root_sum().and_then(|sum| sum.as_surd()) {
        Some((a, b, d)) => {
            let modulus = (&a).square() - b.square() * Rational::from(d);
            trace(&[a, modulus], limit, control)
        }
        None => loop {
            let found = shared_trace(number, bits, limit, control);
            let is_last =
                last_place.is_some() || bits as u64 > PRECISION_LIMIT + number.intricacy();
            if found.stop != Stop::Precision || is_last {
                break found;
            }
            bits *= 4;
        },
    };
    if number.rough().im.sign().is_some_and(|sign| sign.is_lt()) {
        found.remainder = found.remainder.map(|[re, im]| [re, -im]);
    }
    found
}
