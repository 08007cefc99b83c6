//! The enumerator: every lattice point within a distance of the origin or of a target.
//!
//! The levels are cut into segments over which `f64` is accurate. Each is walked in floats, with a
//! bound widened by all that rounding could hide, and what it leaves of the distance is handed to
//! the next in fixed point. Every point that is reported has had its distance computed exactly.

mod segment;
mod tree;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Ceiling, Square};
use malachite::base::num::basic::traits::{NegativeOne, Zero};

use self::segment::Segment;
pub(super) use self::segment::gaussian_heuristic;
pub(super) use self::tree::{Centre, Tree};
use super::cholesky::Cholesky;
use super::matrix::{Matrix, add_multiple, bits, combination, dot, is_zero};
use crate::control::{Control, Stopped};
use crate::number::Magnitude;

/// A tree with more nodes than this is split into at least `PIECES` for the threads.
const LARGE_TREE: f64 = 2e5;
const PIECES: usize = 2000;
/// Leaving a segment costs as much as this many nodes for each level below.
const LEAF_NODES: f64 = 30.0;

/// What distances are measured from.
#[derive(Clone, Debug)]
pub(crate) enum Focus {
    /// Of v and −v only one is met, and only if a coefficient from this one on is not zero.
    Origin { first_free: usize },
    /// A point, given by its inner products with the basis and then with itself.
    Target(Vec<Integer>),
}

/// Is shown the coefficients and the squared distance of a point, and may lower the squared
/// radius. A negative one ends the enumeration.
pub(crate) type Visitor<'a> = dyn FnMut(Vec<Integer>, Integer, &mut Integer) + Send + 'a;

pub(crate) struct Enumerator {
    gram: Matrix,
    focus: Focus,
    /// With a target, it has one more row: the target, lifted out of the space by √`lift`.
    factor: Cholesky,
    lift: Integer,
    /// The top one first.
    segments: Vec<Segment>,
    /// The segments for estimates.
    outline: OnceLock<Vec<Segment>>,
}

/// The way to a segment: the choices made above it.
#[derive(Clone)]
struct Path {
    coefficients: Vec<Integer>,
    /// The target less the rows chosen, in the coordinates of the factor.
    residual: Vec<Integer>,
    /// The sum of the squares of the coordinates that are settled.
    spent: Integer,
}

/// One enumeration, as the threads share it.
struct Run<'a, 'v> {
    enumerator: &'a Enumerator,
    control: &'a Control,
    state: Mutex<State<'a, 'v>>,
}

struct State<'a, 'v> {
    visit: &'a mut Visitor<'v>,
    radius: Integer,
    /// The radius in the units of the factor.
    limit: Integer,
}

impl Enumerator {
    /// The basis should be reduced, or the trees will be large.
    pub fn new(gram: Matrix, focus: Focus, control: &Control) -> Result<Self, Stopped> {
        let (mut extended, mut lift) = (gram.clone(), Integer::ZERO);
        if let Focus::Target(products) = &focus {
            let mut last = products.clone();
            lift =
                Integer::from(1) << bits((0..gram.len()).map(|i| &gram[i][i]).chain(last.last()));
            last[gram.len()] += &lift;
            extended.push(last);
        }
        let factor = Cholesky::precise(&extended, control)?;
        let segments = Segment::cut(&factor.lower, gram.len(), false);
        Ok(Enumerator { gram, focus, factor, lift, segments, outline: OnceLock::new() })
    }

    /// The exact squared distance of a point.
    pub fn distance(&self, coefficients: &[Integer]) -> Integer {
        let square = dot(&combination(coefficients, &self.gram), coefficients);
        match &self.focus {
            Focus::Origin { .. } => square,
            Focus::Target(products) => {
                square - (dot(coefficients, products) << 1) + &products[self.gram.len()]
            }
        }
    }

    /// The coefficients of a near point.
    pub fn first_guess(&self) -> Vec<Integer> {
        self.nearest_planes().pop().expect("the path has a start").coefficients
    }

    /// The squared radius within which there is likely a point, by the Gaussian heuristic.
    pub fn likely_radius(&self) -> Integer {
        let paths = self.nearest_planes();
        let likely = |segment: &Segment| segment.likely_radius().to_rational().ceiling();
        let spent = |(segment, pair): (&Segment, &[Path])| {
            likely(segment).min(&pair[1].spent - &pair[0].spent)
        };
        let total: Integer = self.outline().iter().zip(paths.windows(2)).map(spent).sum();
        ((total + &paths[0].spent) >> (2 * self.factor.precision)) - &self.lift
    }

    /// About how much work there is within a squared radius, in nodes, and how many points.
    pub fn estimate(&self, radius: &Integer) -> (f64, f64) {
        let limit = self.limit(radius);
        let (mut work, mut points) = (0.0, 1f64);
        for (segment, mut path) in self.outline().iter().zip(self.nearest_planes()) {
            segment.round_off(&self.factor.lower, &mut path.residual);
            let target = segment.coordinates(&self.factor.lower, &path.residual);
            let centre = match self.centre(segment, &path, &target) {
                Some(centre) if points <= 1.0 => centre,
                _ => Centre::Target(&target),
            };
            let bound = segment.bound(&(&limit - &path.spent));
            let (nodes, leaves) = segment.tree.estimate(centre, bound.max(0.0));
            work += points * (nodes + leaves * LEAF_NODES * segment.levels.end as f64);
            points *= leaves;
        }
        (work.min(f64::MAX), points.min(f64::MAX))
    }

    /// Shows `visit` every point within a squared radius, in no fixed order.
    pub fn run(
        &self,
        radius: Integer,
        control: &Control,
        visit: &mut Visitor,
    ) -> Result<(), Stopped> {
        let state = Mutex::new(State { visit, limit: self.limit(&radius), radius });
        Run { enumerator: self, control, state }.descend(0, self.start(), true);
        control.check()
    }

    fn outline(&self) -> &[Segment] {
        self.outline.get_or_init(|| Segment::cut(&self.factor.lower, self.gram.len(), true))
    }

    fn start(&self) -> Path {
        let zeros = vec![Integer::ZERO; self.gram.len()];
        let mut residual = self.factor.lower.get(self.gram.len()).unwrap_or(&zeros).clone();
        let spent = residual.drain(self.gram.len()..).map(Square::square).sum();
        Path { coefficients: zeros, residual, spent }
    }

    /// The path that takes the nearest plane at every level, before and after each segment. Around
    /// the origin it goes through the shortest row that counts.
    fn nearest_planes(&self) -> Vec<Path> {
        let shortest = match self.focus {
            Focus::Origin { first_free } => {
                (first_free..self.gram.len()).min_by_key(|&i| &self.gram[i][i])
            }
            Focus::Target(_) => None,
        };
        let mut paths = vec![self.start()];
        for segment in self.outline() {
            let mut path = paths[paths.len() - 1].clone();
            let multiples = segment.round_off(&self.factor.lower, &mut path.residual);
            path.coefficients[segment.levels.clone()].clone_from_slice(&multiples);
            let offsets: Vec<f64> =
                segment.levels.clone().map(|k| f64::from(Some(k) == shortest)).collect();
            paths.push(self.extended(&path, segment, &offsets));
        }
        paths
    }

    /// A path with `offsets` added to its coefficients in a segment, which settles that.
    fn extended(&self, path: &Path, segment: &Segment, offsets: &[f64]) -> Path {
        let mut path = path.clone();
        for (k, &offset) in segment.levels.clone().zip(offsets) {
            add_multiple(&mut path.residual, &Integer::from(-offset as i64), &self.factor.lower[k]);
            path.coefficients[k] += Integer::from(offset as i64);
        }
        path.spent +=
            path.residual.drain(segment.levels.start..).map(Square::square).sum::<Integer>();
        path
    }

    /// What a segment is walked around, or `None` if no point down this path counts.
    fn centre<'a>(&self, segment: &Segment, path: &Path, target: &'a [f64]) -> Option<Centre<'a>> {
        match self.focus {
            Focus::Origin { first_free } if is_zero(&path.coefficients) => {
                let level = first_free.checked_sub(segment.levels.start);
                (first_free < segment.levels.end).then_some(Centre::Origin(level))
            }
            _ => Some(Centre::Target(target)),
        }
    }

    /// At least what the factor makes of a squared distance.
    fn limit(&self, radius: &Integer) -> Integer {
        if *radius < 0 {
            return Integer::NEGATIVE_ONE;
        }
        let scaled = ((radius + &self.lift) << (2 * self.factor.precision)) + Integer::from(1);
        let margin = (Magnitude::of(&scaled) * self.factor.distortion).bits() + 1;
        scaled + (Integer::from(1) << margin.max(0))
    }
}

impl Run<'_, '_> {
    /// Walks a segment and all below it.
    fn descend(&self, index: usize, mut path: Path, may_split: bool) {
        let Enumerator { segments, factor, .. } = self.enumerator;
        let Some(segment) = segments.get(index) else { return self.report(path.coefficients) };
        let multiples = segment.round_off(&factor.lower, &mut path.residual);
        let target = segment.coordinates(&factor.lower, &path.residual);
        path.coefficients[segment.levels.clone()].clone_from_slice(&multiples);
        let Some(centre) = self.enumerator.centre(segment, &path, &target) else { return };

        let bound = || match self.control.should_stop() {
            true => -1.0,
            false => segment.bound(&(&self.state().limit - &path.spent)),
        };
        let tree = &segment.tree;
        let is_large =
            may_split && tree.size() > 16 && tree.estimate(centre, bound()).0 > LARGE_TREE;
        let walk = |root: &tree::Node| {
            tree.walk(centre, root, 0, &mut |leaf| {
                if let Some((offsets, _)) = leaf {
                    let path = self.enumerator.extended(&path, segment, offsets);
                    self.descend(index + 1, path, may_split && !is_large);
                }
                bound()
            })
        };
        if !is_large {
            return walk(&tree.root());
        }
        let mut roots = vec![tree.root()];
        while roots.len() < PIECES && roots.first().is_some_and(|root| root.level > 8) {
            for root in std::mem::take(&mut roots) {
                let level = root.level - 1;
                tree.walk(centre, &root, level, &mut |node| {
                    roots.extend(node.map(|(x, length)| tree::Node {
                        level,
                        coefficients: x.into(),
                        length,
                    }));
                    bound()
                });
            }
        }
        // The nearest subtrees are the largest, and the likeliest to lower the radius.
        roots.sort_by(|a, b| a.length.total_cmp(&b.length));
        let next = AtomicUsize::new(0);
        self.control.map((0..self.control.threads()).collect(), usize::MAX, |_| {
            let mut reporter = self.control.reporter();
            while let Some(root) = roots.get(next.fetch_add(1, Ordering::Relaxed)) {
                walk(root);
                let started = next.load(Ordering::Relaxed).min(roots.len());
                reporter.report(|| format!("enumerating: subtree {started} of {}", roots.len()));
            }
        });
    }

    fn report(&self, coefficients: Vec<Integer>) {
        let distance = self.enumerator.distance(&coefficients);
        let State { visit, radius, limit } = &mut *self.state();
        if distance <= *radius {
            visit(coefficients, distance, radius);
            *limit = self.enumerator.limit(radius);
        }
    }
}

impl<'a, 'v> Run<'a, 'v> {
    fn state(&self) -> std::sync::MutexGuard<'_, State<'a, 'v>> {
        self.state.lock().expect("no visitor panics")
    }
}
