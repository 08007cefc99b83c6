//! Minimal sets in rank 3 (Clarkson 1997, algorithms 4.1 and 5.1 of chapter 4). Each function is one
//! pass, and returns the new vector and the one that it replaced.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::num::basic::traits::{NegativeOne, One, Zero};
use malachite::base::rounding_modes::RoundingMode::Floor;

use super::minimal::{Point, System};

/// The best point on the line through `start` along `step`, by doubling and bisection.
fn best_on_line(system: &System, start: &Point, step: &Point, limit: &Point) -> Point {
    let [forward, backward] = system.either(start, step);
    let step = if forward.beats(&backward, limit) { step.clone() } else { step.negated() };
    let improves = |count: &Integer| {
        system
            .along(start, count, &step)
            .beats(&system.along(start, &(count - Integer::ONE), &step), limit)
    };
    let (mut good, mut bad) = (Integer::ZERO, Integer::ONE);
    while improves(&bad) {
        (good, bad) = (bad.clone(), bad << 1u32);
    }
    while &bad - &good > 1 {
        let middle = (&good + &bad) >> 1u32;
        if improves(&middle) { good = middle } else { bad = middle }
    }
    system.along(start, &good, &step)
}

fn better(one: Point, other: Point, limit: &Point) -> Point {
    if one.beats(&other, limit) { one } else { other }
}

/// Algorithm 4.1, on a basis that is sorted by radius. The thesis's test Υ is left out: it stops
/// too early once a relation shows.
pub(super) fn additive(system: &System, basis: &mut [Point]) -> (Point, Point) {
    let [first, second, third] = &mut *basis else { unreachable!("the rank is 3") };
    let toward = |step: &Point| {
        let [sum, difference] = system.either(third, step);
        if sum.beats(&difference, third) { step.clone() } else { step.negated() }
    };
    let with_third = |step: &Point| system.along(third, &Integer::ONE, step);
    // A Gauss-like reduction finds the best point of the plane through the third vector.
    let (mut newer, mut older) = (toward(first), toward(second));
    loop {
        let [one, other] =
            system.either(third, &older).map(|start| best_on_line(system, &start, &newer, third));
        let offset = system.along(&better(one, other, third), &Integer::NEGATIVE_ONE, third);
        older = std::mem::replace(&mut newer, offset);
        if !with_third(&newer).beats(&with_third(&older), third) {
            break;
        }
    }
    let in_plane = with_third(&older);
    let [sum, difference] = system.either(second, first);
    let in_line = better(sum, difference, second);
    let change = match in_line.beats(&in_plane, third) && in_line.beats(second, second) {
        true => (in_line.clone(), std::mem::replace(second, in_line)),
        false => (in_plane.clone(), std::mem::replace(third, in_plane)),
    };
    basis.sort_by(|a, b| a.by_radius().cmp(&b.by_radius()));
    change
}

/// Algorithm 5.1, on a basis whose first two vectors are a minimal pair.
pub(super) fn accelerated(system: &System, basis: &mut [Point]) -> (Point, Point) {
    let [first, second, third] = basis else { unreachable!("the rank is 3") };
    if system.radius.slope(second, first) > 0 {
        *first = first.negated();
    }
    let [sum, difference] = system.either(second, first);
    // Only the five lines of the next plane that are nearest to this position can hold its best.
    let [above, below] = if sum.radius < second.radius {
        let slopes =
            |point: &Point| (system.radius.slope(second, point), system.height.slope(&sum, point));
        let [(g1, d1), (g2, d2), (g3, d3)] = [&*first, second, third].map(slopes);
        [&g1 * d3 - g3 * &d1, g2 * d1 - g1 * d2]
    } else {
        let [one, two, three] =
            [&*first, second, third].map(|point| system.radius.image(&point.vector));
        let pairs = (0..one.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let area =
            |other: &[Integer], (i, j): (usize, usize)| &one[i] * &other[j] - &one[j] * &other[i];
        let mut areas = pairs.map(|pair| [-area(&three, pair), area(&two, pair)]);
        areas.find(|areas| areas[1] != 0).unwrap_or_default()
    };
    let in_line = better(difference, sum, second);
    // The thesis divides here even by zero. Rounding once, before the offsets, leaves no gap.
    let middle = (below != 0).then(|| above.div_round(below, Floor).0);
    let lines =
        middle.iter().flat_map(|middle| (-2..=2).map(move |offset| middle + Integer::from(offset)));
    let candidates =
        lines.map(|line| best_on_line(system, &system.along(third, &line, second), first, second));
    let in_plane = candidates.fold(third.clone(), |best, next| better(next, best, second));

    let old = second.clone();
    if middle.is_none() || in_line.beats(&in_plane, second) {
        *second = in_line;
    } else {
        *third = std::mem::replace(second, in_plane);
    }
    let new = second.clone();
    if second.by_radius() < first.by_radius() {
        std::mem::swap(first, second);
    }
    (new, old)
}
