//! Block Korkin-Zolotarev reduction (Schnorr and Euchner 1994), with pruning.
//!
//! The rows are cut into windows of two blocks, whose triangles are improved apart, in floats and
//! on all threads. A tour is two such passes with the cuts moved, so that it meets every block.

use super::basis::Basis;
use super::enumerate::{Centre, Tree, gaussian_heuristic};
use super::{Engine, THOROUGH};
use crate::control::{Control, Stopped};
use crate::kernel::{Ending, Helper, Plan, Triangle, USUAL_GROWTH};

/// Blocks up to this size are searched in full.
const UNPRUNED: usize = 20;
/// A vector replaces the first of its block if its squared length is below this share.
const CLEARLY_SHORTER: f64 = 0.998;
/// The tours at each smaller block size on the way.
const TOURS_ON_THE_WAY: usize = 4;
/// Tours end once so many in a row have left the profile no flatter than it has been.
const PATIENCE: usize = 8;
/// Small blocks are cheap, and often go on to yield nothing at all.
const UNPRUNED_PATIENCE: usize = 200;

/// Improves reduced rows with ever larger blocks, until those of size `block` yield no more.
pub(super) fn bkz(basis: &mut Basis, block: usize, control: &Control) -> Result<(), Stopped> {
    basis.in_engine(control, |engine| {
        for smaller in (UNPRUNED..block).step_by(6) {
            tours(engine, smaller, TOURS_ON_THE_WAY, control)?;
        }
        tours(engine, block, usize::MAX, control)
    })
}

/// Makes at most `count` tours with one block size.
pub(super) fn tours(
    engine: &mut Engine,
    block: usize,
    count: usize,
    control: &Control,
) -> Result<(), Stopped> {
    let (scales, size) = (engine.scales().to_vec(), engine.basis().rows());
    let length = (2 * block).max(32);
    let work = (block_nodes(block) * 20.0) as usize * (length - block);
    let (mut flattest, mut idle, mut reporter) = (f64::INFINITY, 0, control.reporter());
    for tour in 1..=count {
        let mut swaps = 0;
        for offset in [0, length / 2].into_iter().take(if size > length { 2 } else { 1 }) {
            swaps +=
                engine.improve_windows((offset, length), work, control, |triangle, is_last| {
                    improve(triangle, block, is_last, control)
                });
            engine.advance(&scales, THOROUGH, control)?;
        }
        let weighted = engine.profile().into_iter().zip((0..size).rev());
        let potential: f64 = weighted.map(|(norm, weight)| norm * weight as f64).sum();
        idle = if potential < flattest { 0 } else { idle + 1 };
        flattest = flattest.min(potential);
        if swaps == 0 || idle == if block > UNPRUNED { PATIENCE } else { UNPRUNED_PATIENCE } {
            break;
        }
        reporter.report(|| format!("BKZ with blocks of {block}: tour {tour}"));
    }
    Ok(())
}

/// About the nodes that one block takes, as measured.
pub(super) fn block_nodes(block: usize) -> f64 {
    (7.0 + 0.0062 * (block * block) as f64).exp2()
}

/// Puts a shortest vector of each block first in it.
fn improve(triangle: &mut Triangle, block: usize, is_last: bool, control: &Control) -> Ending {
    let size = triangle.size();
    let plan = Plan {
        level: control.level,
        delta: THOROUGH,
        growth: USUAL_GROWTH,
        helper: Helper::default(),
        should_stop: &|| control.should_stop(),
    };
    let starts = if is_last { size - 1 } else { (size + 1).saturating_sub(block) };
    for start in 0..starts {
        let Some(shorter) = search(&tree(triangle, start, block.min(size - start)), control) else {
            continue;
        };
        triangle.insert(control.level, start, &shorter);
        match triangle.reduce(plan) {
            Ending::Reduced => {}
            ending => return ending,
        }
    }
    Ending::Reduced
}

fn tree(triangle: &Triangle, start: usize, size: usize) -> Tree {
    let entry = |row: usize, column: usize| triangle.basis[(start + row, start + column)];
    let column = |k: usize| {
        let scale = entry(k, k).recip();
        (0..size).map(|j| entry(j, k) * scale).collect()
    };
    // The squared length of a random vector gathers over the levels like a Brownian bridge about a
    // straight line. It stays within this margin of that about four times out of five.
    let margin = if size > UNPRUNED { (1.6 / size as f64).sqrt() } else { 1.0 };
    Tree {
        coordinates: (0..size).map(column).collect(),
        squares: (0..size).map(|k| entry(k, k).powi(2)).collect(),
        shares: (0..size).map(|k| (margin + (size - k) as f64 / size as f64).min(1.0)).collect(),
    }
}

/// The coefficients of the shortest vector that is met, if it is clearly shorter than the first.
fn search(tree: &Tree, control: &Control) -> Option<Vec<f64>> {
    let mut bound = CLEARLY_SHORTER * tree.squares[0];
    if tree.size() > UNPRUNED {
        bound = bound.min(1.2 * gaussian_heuristic(&tree.squares));
    }
    let mut best = None;
    tree.walk(Centre::Origin(Some(0)), &tree.root(), 0, &mut |leaf| {
        if let Some((coefficients, length)) = leaf {
            (best, bound) = (Some(coefficients.to_vec()), length * (1.0 - 1e-9));
        }
        if leaf.is_none() && control.should_stop() { -1.0 } else { bound }
    });
    best
}
