//! The tree of Schnorr and Euchner (1994), in floats: a node at level k fixes the coefficients
//! from k on, and is kept if its part of the distance is within the bound.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::kernel::round;

/// The walker is asked for the bound after so many nodes.
const POLL_NODES: u32 = 1 << 14;
/// The nodes of each level from which the size of the tree is estimated.
const SAMPLE: usize = 128;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// `coordinates[k][j]` is μ(j, k), for j > k.
    pub coordinates: Vec<Vec<f64>>,
    /// The squared Gram-Schmidt norms.
    pub squares: Vec<f64>,
    /// The share of the bound that the levels from each on may use up. Below 1 it prunes.
    pub shares: Vec<f64>,
}

/// What the distance is measured from.
#[derive(Clone, Copy)]
pub(crate) enum Centre<'a> {
    /// The point with these Gram-Schmidt coordinates.
    Target(&'a [f64]),
    /// Of v and −v only one is met, and only if a coefficient from this level on is not zero.
    /// Without a level, zero is met too.
    Origin(Option<usize>),
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub level: usize,
    /// One for every level of the tree. Those below `level` mean nothing.
    pub coefficients: Vec<f64>,
    pub length: f64,
}

/// Is shown the coefficients and the length of each node at the bottom of a walk, and now and then
/// nothing. It returns the bound; a negative one ends the walk.
pub(crate) type Walker<'a> = dyn FnMut(Option<(&[f64], f64)>) -> f64 + 'a;

/// Where the walk is at one level.
#[derive(Clone, Copy, Default)]
struct Place {
    centre: f64,
    /// What is added to the coefficient to reach its next value.
    step: f64,
    /// The squared length of the levels above.
    above: f64,
    square: f64,
    bound: f64,
    /// The highest coefficient that changed since the centre was computed.
    stale: usize,
}

impl Tree {
    pub fn size(&self) -> usize {
        self.squares.len()
    }

    pub fn root(&self) -> Node {
        Node { level: self.size(), coefficients: vec![0.0; self.size()], length: 0.0 }
    }

    /// Walks from `root` down to level `bottom`, nearest first.
    pub fn walk(&self, centre: Centre, root: &Node, bottom: usize, walker: &mut Walker) {
        let (size, top) = (self.size(), root.level);
        let mut x = root.coefficients.clone();
        // Entry j of row k is the centre of level k, counting only the coefficients from j on.
        let mut sums = vec![0.0; size * (size + 1)];
        let place = |&square: &f64| Place { square, stale: size - 1, ..Place::default() };
        let mut places: Vec<Place> = self.squares.iter().map(place).collect();
        let (is_symmetric, first_free) = match centre {
            Centre::Origin(level) => (true, level.unwrap_or(usize::MAX)),
            Centre::Target(target) => {
                (0..size).for_each(|k| sums[k * (size + 1) + size] = target[k]);
                (false, usize::MAX)
            }
        };
        let set_bound = |places: &mut [Place], bound: f64| {
            places.iter_mut().zip(&self.shares).for_each(|(it, share)| it.bound = bound * share);
        };
        set_bound(&mut places, walker(None));

        let (mut k, mut length, mut countdown) = (top, root.length, POLL_NODES);
        loop {
            k -= 1;
            let stale = std::mem::replace(&mut places[k].stale, k + 1).min(size - 1);
            let below = &mut places[k.saturating_sub(1)].stale;
            *below = stale.max(*below);
            let row = &mut sums[k * (size + 1)..][..size + 1];
            let mut sum = row[stale + 1];
            let terms = x[k + 1..=stale].iter().zip(&self.coordinates[k][k + 1..=stale]);
            for (partial, (x, coordinate)) in row[k + 1..=stale].iter_mut().zip(terms).rev() {
                sum -= x * coordinate;
                *partial = sum;
            }
            x[k] = if length == 0.0 && k == first_free { 1.0 } else { round(sum) };
            let place = &mut places[k];
            (place.centre, place.step, place.above) = (sum, 1f64.copysign(sum - x[k]), length);

            loop {
                let place = &places[k];
                length = place.above + (x[k] - place.centre).powi(2) * place.square;
                if length > place.bound {
                    k += 1;
                    if k == top {
                        return;
                    }
                } else if k == bottom {
                    set_bound(&mut places, walker(Some((&x, length))));
                } else {
                    break;
                }
                let place = &mut places[k];
                if is_symmetric && place.above == 0.0 {
                    x[k] += 1.0;
                } else {
                    x[k] += place.step;
                    place.step = -place.step - 1f64.copysign(place.step);
                }
            }
            countdown -= 1;
            if countdown == 0 {
                countdown = POLL_NODES;
                set_bound(&mut places, walker(None));
            }
        }
    }

    /// About how many nodes and leaves are within `bound`, from a random sample of each level that
    /// is drawn from the children of the sample above (Chen 1992).
    pub fn estimate(&self, centre: Centre, bound: f64) -> (f64, f64) {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let (mut sample, mut count, mut nodes) = (vec![self.root()], 1.0, 0.0);
        for k in (0..self.size()).rev() {
            let children = |node: &Node| {
                let terms = node.coefficients[k + 1..].iter().zip(&self.coordinates[k][k + 1..]);
                let target = if let Centre::Target(target) = centre { target[k] } else { 0.0 };
                let middle = target - terms.map(|(x, mu)| x * mu).sum::<f64>();
                let reach = ((bound - node.length) / self.squares[k]).sqrt().min(1e100);
                let first = match centre {
                    Centre::Origin(level) if node.length == 0.0 => f64::from(level == Some(k)),
                    _ => (middle - reach).ceil(),
                };
                (middle, first, ((middle + reach).floor() - first + 1.0).max(0.0))
            };
            let families: Vec<(f64, f64, f64)> = sample.iter().map(children).collect();
            let total: f64 = families.iter().map(|family| family.2).sum();
            count *= total / sample.len().max(1) as f64;
            nodes += count;

            // Every so many children, from a random start.
            let stride = (total / SAMPLE as f64).max(1.0);
            let (mut next, mut drawn) = (stride * random.random::<f64>(), Vec::new());
            for (node, (middle, first, size)) in sample.iter().zip(families) {
                while next < size {
                    let mut child = node.clone();
                    child.coefficients[k] = first + next.floor();
                    let gap = child.coefficients[k] - middle;
                    child.length = bound.min(node.length + gap * gap * self.squares[k]);
                    drawn.push(child);
                    next += stride;
                }
                next -= size;
            }
            sample = drawn;
        }
        (nodes.min(f64::MAX), count.min(f64::MAX))
    }
}
