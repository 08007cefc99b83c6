//! One small relation problem, and the cost of the coefficients that it yields.

use std::f64::consts::LN_2;

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, identity_row};
use crate::lattice::{Engine, THOROUGH};
use crate::number::Ball;

/// Coefficients of more bits than this are not looked for, unless there are only two.
const LONGEST_COEFFICIENT: i64 = 48;
const GUARD_BITS: i64 = 12;
/// The last bits may be wrong, so a round ends so many before them.
const DOUBTFUL_BITS: i64 = 6;

/// The bits that it takes to write a relation down, up to its sign. Magnitudes from k up have the
/// share 1 / (1 + log2(k) / 5)², and half the code is for relations without zeros.
pub(super) fn cost(coefficients: &[Integer]) -> f64 {
    let of_one = |coefficient: &Integer| {
        let log = coefficient.unsigned_abs_ref().approx_ln() / LN_2;
        let middle = if log < 20.0 { (log.exp2() + 0.45).log2() } else { log };
        1.0 + middle + (2.5 * LN_2).log2() + 3.0 * (1.0 + middle / 5.0).log2()
    };
    let used = coefficients.iter().filter(|coefficient| **coefficient != 0);
    let (size, zeros) = (coefficients.len(), coefficients.len() - used.clone().count());
    let choice: f64 = (0..zeros).map(|k| ((size - k) as f64 / (k + 1) as f64).log2()).sum();
    used.map(of_one).sum::<f64>() + if zeros > 0 { choice + (size as f64).log2() } else { 0.0 }
}

/// The relations among the values that show while their bits are fed in, and that explain at least
/// `margin` bits more than they cost.
pub(super) fn relations(
    values: &[Ball],
    margin: f64,
    control: &Control,
) -> Result<Matrix, Stopped> {
    let size = values.len();
    let most = |measure: fn(&Ball) -> i64| values.iter().map(measure).max().unwrap_or(0);
    let top = most(|value| value.size().bits());
    let known = top - most(|value| value.radius.bits());
    let spread = top + most(|value| -value.size().bits().max(-(1 << 30)));
    let end = if size > 2 { known.min(LONGEST_COEFFICIENT * size as i64 + spread) } else { known };
    if end > 4096 || (end as f64) < margin + 2.0 * size.min(4) as f64 {
        return Ok(Vec::new());
    }
    let row = |(place, value): (usize, &Ball)| {
        identity_row(size, place)
            .into_iter()
            .chain([value.to_fixed(end + GUARD_BITS - top)])
            .collect()
    };
    let mut scales = [vec![0; size], vec![-end - GUARD_BITS]].concat();
    let mut engine = Engine::new(
        &values.iter().enumerate().map(row).collect::<Matrix>(),
        scales.clone(),
        control,
    );
    let mut found = Vec::new();
    // A short relation that is worth its cost shows well before the last bits.
    for held_back in [DOUBTFUL_BITS, 0].into_iter().take(if size > 7 { 2 } else { 1 }) {
        scales[size] = -GUARD_BITS - held_back;
        let mut is_there = false;
        while !is_there {
            is_there = engine.advance(&scales, THOROUGH, control)?;
            let basis = engine.basis();
            let [longest, left] = engine.largest_around(size);
            for (row, &longest) in
                longest.iter().enumerate().filter(|it| is_there || left[it.0] < it.1 - 2.0)
            {
                let residual = basis.entry(row, size).significant_bits() as f64 - GUARD_BITS as f64;
                let explained = end as f64 + 2.0 - (residual - longest).max(0.0);
                if explained - 2.0 * longest < margin {
                    continue;
                }
                let coefficients: Vec<Integer> =
                    (0..size).map(|column| basis.entry(row, column)).collect();
                if explained - cost(&coefficients) >= margin && !found.contains(&coefficients) {
                    found.push(coefficients);
                }
            }
        }
    }
    Ok(found)
}
