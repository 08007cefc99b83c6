//! A run of levels over which `f64` is accurate, with a bound on what its rounding can hide.

use std::f64::consts::{E, PI};
use std::ops::Range;

use malachite::Integer;

use super::tree::Tree;
use crate::lattice::cholesky::ratio;
use crate::lattice::matrix::{add_multiple, nearest};
use crate::number::Magnitude;

/// Rounding may move a point by this share of the radius and of the least Gram-Schmidt norm.
const TOLERANCE: f64 = 1.0 / 65536.0;
/// A Gram-Schmidt norm this many times below a later one starts a new segment.
const JUMP: f64 = 256.0;

pub(super) struct Segment {
    pub levels: Range<usize>,
    pub tree: Tree,
    /// What the lengths in the tree are multiples of.
    unit: Magnitude,
    /// Within a radius ρ, rounding moves a point by at most `stretch` × ρ + `shift`.
    stretch: f64,
    shift: f64,
}

impl Segment {
    /// The segments of the first `size` levels of a triangular basis, the top one first. If they
    /// are only for estimates, they are cut only at jumps.
    pub fn cut(lower: &[Vec<Integer>], size: usize, is_for_estimates: bool) -> Vec<Segment> {
        let below = |end: usize| (end > 0).then(|| Segment::below(lower, end, is_for_estimates));
        std::iter::successors(below(size), |above| below(above.levels.start)).collect()
    }

    /// The longest segment that ends before level `end`.
    fn below(lower: &[Vec<Integer>], end: usize, is_for_estimates: bool) -> Segment {
        let rounding = (end + 16) as f64 * f64::EPSILON;
        let (mut stretch, mut shift, mut least, mut largest) = (0.0, 0.0, 1f64, 1f64);
        // From the top level down: the norm, the μ's above it, and (a, b) with |x| ≤ aρ + b.
        let mut levels: Vec<(f64, Vec<f64>, (f64, f64))> = Vec::new();
        for k in (0..end).rev() {
            let norm = ratio(&lower[k][k], &lower[end - 1][end - 1]);
            let column: Vec<f64> =
                (k + 1..end).map(|j| ratio(&lower[j][k], &lower[k][k])).collect();
            let mut reach = (norm.recip(), 1.0);
            for (mu, (_, _, above)) in column.iter().rev().zip(&levels) {
                reach = (reach.0 + mu.abs() * above.0, reach.1 + mu.abs() * above.1);
            }
            let errors = (stretch + rounding * norm * reach.0, shift + rounding * norm * reach.1);
            (least, largest) = (least.min(norm), largest.max(norm));
            if norm * JUMP <= largest {
                break;
            } else if errors.0 < TOLERANCE && errors.1 < TOLERANCE * least {
                (stretch, shift) = errors;
            } else if !is_for_estimates {
                break;
            }
            levels.push((norm, column, reach));
        }
        levels.reverse();
        let padded =
            |(k, level): (usize, &(f64, Vec<f64>, _))| [&vec![0.0; k + 1][..], &level.1].concat();
        let tree = Tree {
            coordinates: levels.iter().enumerate().map(padded).collect(),
            squares: levels.iter().map(|level| level.0 * level.0).collect(),
            shares: vec![1.0; levels.len()],
        };
        let unit = Magnitude::of(&lower[end - 1][end - 1]);
        Segment { levels: end - levels.len()..end, tree, unit, stretch, shift }
    }

    /// A bound for the tree that keeps every point within this squared distance.
    pub fn bound(&self, budget: &Integer) -> f64 {
        if *budget < 0 {
            return -1.0;
        }
        let radius = Magnitude::of(budget).ratio(self.unit * self.unit).min(1e300).sqrt();
        (radius * (1.0 + self.stretch) + self.shift).powi(2) * (1.0 + 1e-12)
    }

    /// Takes the nearest planes of these levels off a point (Babai 1986). Returns their multiples.
    pub fn round_off(&self, lower: &[Vec<Integer>], point: &mut [Integer]) -> Vec<Integer> {
        let take = |k: usize| {
            let multiple = nearest(&point[k], &lower[k][k]);
            add_multiple(point, &-&multiple, &lower[k]);
            multiple
        };
        let mut multiples: Vec<Integer> = self.levels.clone().rev().map(take).collect();
        multiples.reverse();
        multiples
    }

    pub fn coordinates(&self, lower: &[Vec<Integer>], point: &[Integer]) -> Vec<f64> {
        self.levels.clone().map(|k| ratio(&point[k], &lower[k][k])).collect()
    }

    /// The squared radius of a ball that is likely to hold a point of these levels.
    pub fn likely_radius(&self) -> Magnitude {
        Magnitude::new(1.1 * gaussian_heuristic(&self.tree.squares), 0) * self.unit * self.unit
    }
}

/// The squared radius of the ball with the volume of a cell, by Stirling's formula.
pub(crate) fn gaussian_heuristic(squares: &[f64]) -> f64 {
    let size = squares.len() as f64;
    let mean = (squares.iter().map(|square| square.ln()).sum::<f64>() / size).exp();
    mean * size / (2.0 * PI * E) * (PI * size).powf(size.recip())
}
