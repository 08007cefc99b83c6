//! Minimal sets in rank 2 (Clarkson 1997, algorithm 3.1 of chapter 4). For a line in the plane it
//! is Euclid's algorithm by subtraction.

use super::minimal::{Point, System};

/// One pass. Returns the new vector and the one it replaced, unless neither way improves that.
pub(super) fn pass(
    system: &System,
    first: &mut Point,
    second: &mut Point,
) -> Option<(Point, Point)> {
    let [sum, difference] = system.either(second, first);
    let new = if difference.beats(&sum, second) { difference } else { sum };
    if !new.beats(second, second) {
        return None;
    }
    let old = std::mem::replace(second, new.clone());
    // The printed listing is cut off before this.
    if second.beats(first, second) {
        std::mem::swap(first, second);
    }
    Some((new, old))
}
