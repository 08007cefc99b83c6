//! Good approximations in any dimension, from the engine.
//!
//! The lattice of the vectors (w·q, A·q − p) is kept reduced while the weight w falls, so its short
//! vectors have ever larger q and smaller errors.

use malachite::Integer;
use malachite::base::num::basic::traits::{One, Zero};

use super::forms::Forms;
use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, add_multiple, bits, combination, dot};
use crate::lattice::region::coordinate;
use crate::lattice::{Basis, Engine, Enumerator, Focus, Norm, QUICK, THOROUGH};
use crate::number::Magnitude;

/// The entries are carried so many bits beyond those that the last round sees.
const GUARD_BITS: i64 = 48;
/// The weight falls in about so many steps, if the engine could take fewer.
const STEPS: i64 = 200;
/// The last bits before the limit are taken in short steps, and looked at closely.
const ENDGAME_BITS: i64 = 4;
/// Sums and differences of so many first rows are looked at too.
const COMBINED_ROWS: usize = 48;

/// A combination of at most two rows, with log2 of the size of its q and of its error.
struct Glimpse {
    size: f64,
    error: f64,
    rows: (usize, usize, f64),
}

/// Adds to `found` the q that are worth an exact look, up to and a little beyond `limit`.
pub(super) fn candidates(
    forms: &Forms,
    limit: &Integer,
    found: &mut Matrix,
    control: &Control,
) -> Result<(), Stopped> {
    let (n, m) = (forms.rows(), forms.unknowns());
    let limit_bits = Magnitude::of(limit).log2();
    // Short vectors are longer than their share of the volume by about this.
    let slack = 0.035 * (n + m) as f64 + 1.0;
    let depth = ((limit_bits + 1.0) * (n + m) as f64 / n as f64) as i64 + ENDGAME_BITS;
    let endgame = depth - 2 * ENDGAME_BITS - (slack * (n + m) as f64 / n as f64) as i64;
    let precision = depth + GUARD_BITS;
    let fixed = |value: &Integer| ((value % &forms.denominator) << precision) / &forms.denominator;
    let column = |j: usize| {
        coordinate(m, j, 1)
            .into_iter()
            .chain(forms.entries.iter().map(|row| fixed(&row[j])))
            .collect()
    };
    let units = (0..n).map(|i| coordinate(m + n, m + i, Integer::ONE << precision));
    let rows: Matrix = units.chain((0..m).map(column)).collect();
    let scales = |fed: i64| [vec![precision - fed; m], vec![0; n]].concat();
    let targets: Vec<Integer> = forms.targets.iter().map(fixed).collect();

    let mut engine = Engine::new(&rows, scales(0), control);
    let (mut fed, mut best, mut reporter) = (0, f64::INFINITY, control.reporter());
    // In a high dimension the error hardly changes from one step to the next.
    let stride = (depth / STEPS).max(n as i64 / 2).max(1);
    found.push(coordinate(m, 0, 1));
    while fed < depth {
        let is_endgame = fed >= endgame;
        fed = if is_endgame {
            fed + stride.min(2)
        } else {
            endgame.min(fed + stride.min(engine.step()))
        };
        while !engine.advance(&scales(fed), if is_endgame { THOROUGH } else { QUICK }, control)? {}
        if targets.iter().any(|target| *target != 0) {
            found.push(near_target(&engine, m, &targets, control)?);
            continue;
        }
        let combined = if is_endgame || n + m < 12 { COMBINED_ROWS } else { 0 };
        for glimpse in glimpses(&engine, forms, combined, limit_bits) {
            if glimpse.error < best + 1e-9 || glimpse.size < limit_bits - slack - 8.0 && n + m < 12
            {
                let q =
                    |row: usize| (0..m).map(|j| engine.basis().entry(row, j)).collect::<Vec<_>>();
                let (first, second, sign) = glimpse.rows;
                let mut sum = q(first);
                add_multiple(&mut sum, &Integer::from(sign as i32), &q(second));
                found.push(sum);
            }
            if glimpse.size < limit_bits - 1e-9 {
                best = best.min(glimpse.error);
            }
        }
        reporter.report(|| format!("{fed} of {depth} bits fed in"));
    }
    Ok(())
}

/// The rows, and the sums and differences of the first few, that no other beats in both respects.
fn glimpses(engine: &Engine, forms: &Forms, combined: usize, limit_bits: f64) -> Vec<Glimpse> {
    let ((rows, exponent), m) = (engine.floats(), forms.unknowns());
    let pairs = (0..combined.min(rows.len()))
        .flat_map(|i| (0..i).flat_map(move |j| [(i, j, 1.0), (i, j, -1.0)]));
    let glimpse = |(i, j, sign): (usize, usize, f64)| {
        let mut sizes = rows[i].iter().zip(&rows[j]).map(|(x, y)| (x + sign * y).abs());
        let larger = |most: f64, size: f64| if size > most { size } else { most };
        let size = sizes.by_ref().take(m).fold(0.0, larger).log2()
            + (exponent - engine.scales()[0]) as f64;
        let error = match forms.norm {
            Norm::Euclid => sizes.map(|size| size * size).sum::<f64>().sqrt(),
            Norm::Max => sizes.fold(0.0, larger),
            Norm::One => sizes.sum(),
        };
        Glimpse { size, error: error.log2() + exponent as f64, rows: (i, j, sign) }
    };
    let all = (0..rows.len()).map(|i| (i, i, 0.0)).chain(pairs).map(glimpse);
    let mut glimpses: Vec<Glimpse> =
        all.filter(|it| (-0.5..=limit_bits + 1e-9).contains(&it.size)).collect();
    glimpses.sort_by(|a, b| a.size.total_cmp(&b.size));
    glimpses.dedup_by(|larger, smaller| larger.error >= smaller.error);
    glimpses
}

/// The q of Babai's point for the target, aimed a little above zero so that it is likely positive.
fn near_target(
    engine: &Engine,
    m: usize,
    targets: &[Integer],
    control: &Control,
) -> Result<Vec<Integer>, Stopped> {
    let (rows, weight) = (engine.rows(), engine.scales()[0]);
    let mut scaled = Basis::of_vectors(rows.clone(), false);
    scaled.rows.iter_mut().flat_map(|row| &mut row[..m]).for_each(|entry| *entry <<= weight);
    let mut target = [&vec![Integer::ZERO; m], targets].concat();
    target[0] = Integer::ONE << bits(&scaled.rows[0]);
    let products = scaled.rows.iter().chain([&target]).map(|row| dot(row, &target)).collect();
    let nearest = Enumerator::new(scaled.gram(), Focus::Target(products), control)?.first_guess();
    Ok(combination(&nearest, &rows)[..m].to_vec())
}
