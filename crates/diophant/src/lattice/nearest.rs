//! The nearest lattice points to the origin or to a target, with the preparation that it is worth
//! and a look at the cost before it is paid.

use std::time::Duration;

use malachite::Integer;
use malachite::base::num::basic::traits::{NegativeOne, One, Zero};
use serde::Serialize;

use super::Halt;
use super::basis::Basis;
use super::bkz::{block_nodes, tours};
use super::enumerate::{Enumerator, Focus};
use super::matrix::{bits, combination, content, dot, negated, starts_negative, width};
use crate::control::{Control, Stopped};

/// What one thread gets through, for the estimates.
const NODES_A_SECOND: f64 = 5e7;
/// A search that would take longer is not started, unless a time limit allows it.
const LONGEST: Duration = Duration::from_secs(600);
/// What is spent on a search that cannot finish, in case a point is far nearer than is likely.
const TOKEN_NODES: f64 = 4e7;
/// The radius grows by rounds, each this many times as costly as the last.
const FIRST_ROUND_NODES: f64 = 3e5;
const ROUND_GROWTH: f64 = 30.0;
/// The most numbers in a list of points.
const MOST_ENTRIES: usize = 10_000_000;
const PREPARING_TOURS: usize = 6;

/// What a search would have taken that was not made, because it could not have finished.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cost {
    /// The nodes of the enumeration tree.
    pub nodes: f64,
    /// The time, roughly.
    pub seconds: f64,
    /// The points to be listed, if it is they that are too many.
    pub points: Option<f64>,
}

impl Cost {
    fn of(nodes: f64, control: &Control) -> Cost {
        Cost { nodes, seconds: nodes / NODES_A_SECOND / control.threads() as f64, points: None }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Wanted {
    /// Without one, the points near the origin, of which v and −v count as one.
    pub target: Option<Vec<Integer>>,
    /// All the points within this squared distance, and not only the nearest.
    pub radius: Option<Integer>,
    pub ties: bool,
    /// Only points that extend so many first rows toward a basis. Those rows then keep their span.
    pub extending: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Point {
    pub distance: Integer,
    /// For a Gram matrix, the coefficients again.
    pub vector: Vec<Integer>,
    pub coefficients: Vec<Integer>,
}

impl Point {
    /// An order that depends neither on the basis nor on the threads.
    pub fn order(&self, other: &Point) -> std::cmp::Ordering {
        self.distance.cmp(&other.distance).then_with(|| other.vector.cmp(&self.vector))
    }

    pub fn negated(&self) -> Point {
        let (vector, coefficients) = (negated(&self.vector), negated(&self.coefficients));
        Point { distance: self.distance.clone(), vector, coefficients }
    }
}

#[derive(Debug, Default)]
pub(super) struct Nearest {
    /// Nearest first. After a halt, the best that was met.
    pub points: Vec<Point>,
    /// After a halt: no point has a smaller squared distance.
    pub bound: Integer,
    pub halt: Option<Halt>,
}

/// Searches a reduced basis, which it may improve first.
pub(super) fn nearest(basis: &mut Basis, wanted: &Wanted, control: &Control) -> Nearest {
    let mut found = Nearest::default();
    let ending =
        prepare(basis, wanted, control).map_err(Halt::from).and_then(|(enumerator, nodes)| {
            Search { basis, wanted, enumerator, control, found: &mut found }.run(nodes)
        });
    found.halt = ending.err();
    found.points.sort_by(Point::order);
    found
}

/// Runs BKZ with ever larger blocks for as long as that costs less than it may save. Returns the
/// enumerator, and the nodes that the search is likely to take.
pub(super) fn prepare(
    basis: &mut Basis,
    wanted: &Wanted,
    control: &Control,
) -> Result<(Enumerator, f64), Stopped> {
    let mut block = 12;
    loop {
        let focus = match &wanted.target {
            None => Focus::Origin { first_free: wanted.extending.unwrap_or(0) },
            Some(target) => Focus::Target(
                basis.rows.iter().chain([target]).map(|row| dot(row, target)).collect(),
            ),
        };
        let enumerator = Enumerator::new(basis.gram(), focus, control)?;
        let radius = wanted.radius.clone().unwrap_or_else(|| {
            enumerator.distance(&enumerator.first_guess()).min(enumerator.likely_radius())
        });
        let nodes = enumerator.estimate(&radius).0;
        let price = (PREPARING_TOURS * basis.rank()) as f64 * (block_nodes(block) + 1000.0);
        let is_hopeless = nodes > 1e3 * allowance(control) && price > TOKEN_NODES / 4.0;
        let is_fixed = wanted.extending.is_some_and(|rows| rows > 0);
        if nodes < 8.0 * price || is_hopeless || is_fixed || block + 4 > basis.rank() {
            return Ok((enumerator, nodes));
        }
        basis.in_engine(control, |engine| tours(engine, block, PREPARING_TOURS, control))?;
        block += 8;
    }
}

/// The nodes that a search may take.
fn allowance(control: &Control) -> f64 {
    let time = control.time_left().unwrap_or_default().max(LONGEST);
    time.as_secs_f64() * NODES_A_SECOND * control.threads() as f64
}

/// Refuses one enumeration of many, if the nodes of this one are already too many.
pub(super) fn affordable(nodes: f64, control: &Control) -> Result<(), Halt> {
    let is_cheap = nodes < allowance(control) / 100.0;
    if is_cheap { Ok(()) } else { Err(Halt::TooCostly(Cost::of(100.0 * nodes, control))) }
}

struct Search<'a> {
    basis: &'a Basis,
    wanted: &'a Wanted,
    enumerator: Enumerator,
    control: &'a Control,
    found: &'a mut Nearest,
}

impl Search<'_> {
    fn run(&mut self, likely_nodes: f64) -> Result<(), Halt> {
        let is_hopeless = likely_nodes > allowance(self.control);
        if let Some(radius) = &self.wanted.radius {
            let points = self.enumerator.estimate(radius).1;
            let too_many = Some(points).filter(|points| *points > 2.0 * self.most_points() as f64);
            return match is_hopeless || too_many.is_some() {
                true => Err(self.too_costly(likely_nodes, too_many)),
                false => self.round(radius.clone()),
            };
        }
        let guess = self.enumerator.first_guess();
        let guess = point(self.basis, self.wanted, self.enumerator.distance(&guess), guess);
        let mut nodes = FIRST_ROUND_NODES;
        // A radius that is too large costs far more than all the smaller ones together.
        let ending = loop {
            let radius = self.affordable_radius(&guess.distance, nodes);
            let ending = self.round(radius.clone());
            if ending.is_err() || !self.found.points.is_empty() {
                break ending;
            }
            self.found.bound = (radius + Integer::ONE).max(self.found.bound.clone());
            nodes *= ROUND_GROWTH;
            if nodes
                > if is_hopeless { TOKEN_NODES } else { ROUND_GROWTH * allowance(self.control) }
            {
                break Err(self.too_costly(likely_nodes.max(nodes), None));
            }
        };
        if self.found.points.is_empty() {
            self.found.points.push(guess);
        }
        ending
    }

    /// About the largest squared radius up to `most` that takes no more than so many nodes.
    fn affordable_radius(&self, most: &Integer, nodes: f64) -> Integer {
        let fits = |gap: &Integer, nodes| self.enumerator.estimate(&(most - gap)).0 <= nodes;
        if self.basis.rank() < 4 || fits(&Integer::ZERO, ROUND_GROWTH.sqrt() * nodes) {
            return most.clone();
        }
        // Across a jump in the profile the gap is tiny, so its bits are found first.
        let (mut few, mut enough) = (-1, bits([most]));
        while enough - few > 1 {
            let middle = (few + enough) / 2;
            *(if fits(&(Integer::ONE << middle), nodes) { &mut enough } else { &mut few }) = middle;
        }
        let mut gap = Integer::ONE << enough;
        for bit in ((enough - 6).max(0)..enough - 1).rev() {
            let smaller = &gap - (Integer::ONE << bit);
            if fits(&smaller, nodes) {
                gap = smaller;
            }
        }
        most - gap
    }

    fn round(&mut self, radius: Integer) -> Result<(), Halt> {
        let (most, basis, wanted) = (self.most_points(), self.basis, self.wanted);
        let points = &mut self.found.points;
        self.enumerator.run(radius, self.control, &mut |coefficients, distance, radius| {
            if wanted.extending.is_some_and(|rows| content(&coefficients[rows..]) != 1) {
                return;
            }
            let new = point(basis, wanted, distance, coefficients);
            if wanted.radius.is_none() {
                radius.clone_from(&new.distance);
                let best = points.first();
                if best.is_some_and(|best| !wanted.ties && best.order(&new).is_lt()) {
                    return;
                } else if best.is_some_and(|best| !wanted.ties || new.distance < best.distance) {
                    points.clear();
                }
            }
            points.push(new);
            if points.len() > most {
                *radius = Integer::NEGATIVE_ONE;
            }
        })?;
        if points.len() > most {
            points.sort_by(Point::order);
            points.truncate(1);
            return Err(self.too_costly(most as f64, Some(most as f64)));
        }
        Ok(())
    }

    fn most_points(&self) -> usize {
        let signs = if self.wanted.target.is_some() { 1 } else { 2 };
        MOST_ENTRIES / (signs * width(&self.basis.rows)).max(10)
    }

    fn too_costly(&self, nodes: f64, points: Option<f64>) -> Halt {
        let signs = if self.wanted.target.is_some() { 1.0 } else { 2.0 };
        let points = points.map(|points| (signs * points).min(f64::MAX));
        Halt::TooCostly(Cost { points, ..Cost::of(nodes, self.control) })
    }
}

fn point(basis: &Basis, wanted: &Wanted, distance: Integer, coefficients: Vec<Integer>) -> Point {
    let vector = match basis.is_gram {
        true => coefficients.clone(),
        false => combination(&coefficients, &basis.rows),
    };
    let point = Point { distance, vector, coefficients };
    if wanted.target.is_none() && starts_negative(&point.vector) { point.negated() } else { point }
}
