//! Best approximations by way of (ρ, h)-minimal sets (Clarkson 1997, chapter 4).
//!
//! A lattice point has a radius ρ and a height h. It is a best approximation if no point that is no
//! higher has a smaller radius, nor any lower one the same.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{NegativeOne, One};

use super::{rank2, rank3};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::fraction::Stop;
use crate::lattice::matrix::{
    Matrix, add_multiple, dot, identity, is_independent, is_zero, negated, width,
};

/// The algorithms take a pass for each unit of a large partial quotient, or so.
const MOST_PASSES: usize = 200_000;

/// A radius or a height: a norm of some linear forms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Gauge {
    /// The sum of their squares.
    Euclid(Vec<Vec<Integer>>),
    /// Their magnitudes from the largest down, compared in dictionary order. This is the max norm
    /// with its ties broken, and for one form just its magnitude.
    Sort(Vec<Vec<Integer>>),
}

/// Which algorithm of rank 3 to use. Rank 2 has only an additive one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pace {
    /// Algorithm 4.1, which meets every minimal set.
    Additive,
    /// Algorithm 5.1, which skips to the next minimal pair.
    Accelerated,
}

impl Gauge {
    pub(super) fn forms(&self) -> &Matrix {
        let (Gauge::Euclid(forms) | Gauge::Sort(forms)) = self;
        forms
    }

    pub(super) fn image(&self, vector: &[Integer]) -> Vec<Integer> {
        self.forms().iter().map(|form| dot(form, vector)).collect()
    }

    /// The size of a vector. Sizes compare as lists do.
    pub fn size(&self, vector: &[Integer]) -> Vec<Integer> {
        let image = self.image(vector);
        if let Gauge::Euclid(_) = self {
            return vec![dot(&image, &image)];
        }
        let mut sizes: Vec<Integer> = image.into_iter().map(Abs::abs).collect();
        sizes.sort_by(|a, b| b.cmp(a));
        sizes
    }

    /// The slope of the norm at `point` toward `direction`, up to a positive factor.
    pub(super) fn slope(&self, point: &Point, direction: &Point) -> Integer {
        let (at, toward) = (self.image(&point.vector), self.image(&direction.vector));
        let largest = at.iter().zip(&toward).rev().max_by_key(|pair| pair.0.unsigned_abs_ref());
        match (self, largest) {
            (Gauge::Sort(_), Some((at, toward))) if *at != 0 => {
                if *at < 0 {
                    -toward
                } else {
                    toward.clone()
                }
            }
            _ => dot(&at, &toward),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Point {
    pub vector: Vec<Integer>,
    pub radius: Vec<Integer>,
    pub height: Vec<Integer>,
}

impl Point {
    /// The thesis's ρh.
    pub fn by_radius(&self) -> (&[Integer], &[Integer]) {
        (&self.radius, &self.height)
    }

    /// The thesis's hρ.
    pub fn by_height(&self) -> (&[Integer], &[Integer]) {
        (&self.height, &self.radius)
    }

    /// The order L of (3.26): inside the cylinder through `limit` the lower point is the better,
    /// and otherwise the one nearer the axis.
    pub fn beats(&self, other: &Point, limit: &Point) -> bool {
        match self.by_radius() < limit.by_radius() && other.by_radius() < limit.by_radius() {
            true => self.by_height() < other.by_height(),
            false => self.by_radius() < other.by_radius(),
        }
    }

    pub fn negated(&self) -> Point {
        Point { vector: negated(&self.vector), ..self.clone() }
    }
}

/// A radius and a height on the integer points of the plane or of space.
///
/// ```
/// use diophant::{Control, papers::{Gauge, Pace, System}};
/// let forms = |rows: &[[i64; 3]]| rows.iter().map(|row| row.map(Into::into).to_vec()).collect();
/// let radius = Gauge::Euclid(forms(&[[7, 0, -4], [0, 7, -5]]));
/// let system = System::new(radius, Gauge::Sort(forms(&[[0, 0, 1]])))?;
/// let (best, _) = system.best_approximations(Pace::Accelerated, |_| true, &Control::new());
/// let heights: Vec<_> = best.iter().map(|point| point[2].unsigned_abs_ref().clone()).collect();
/// assert_eq!(heights, [0u32, 1, 2, 3, 7]);
/// # Ok::<(), diophant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    pub(super) radius: Gauge,
    pub(super) height: Gauge,
}

impl System {
    /// One of the two must have a single form, the other a rank of one less than the space, and
    /// only the origin may have both zero.
    pub fn new(radius: Gauge, height: Gauge) -> Result<System> {
        let forms = [&radius.forms()[..], height.forms()].concat();
        let is_shaped = (2..=3).contains(&width(&forms))
            && forms.iter().all(|form| form.len() == width(&forms))
            && radius.forms().len().min(height.forms().len()) == 1;
        let columns = || crate::lattice::matrix::transposed(&forms);
        match is_shaped && (0..3).any(|attempt| is_independent(&columns(), attempt)) {
            true => Ok(System { radius, height }),
            false => Err(Error::new(
                "these are no radius and height; give forms in 2 or 3 unknowns that vanish together \
                 only at zero, with just one of them for the radius or for the height",
            )),
        }
    }

    pub(super) fn point(&self, vector: Vec<Integer>) -> Point {
        Point { radius: self.radius.size(&vector), height: self.height.size(&vector), vector }
    }

    /// `point` + `multiple` × `step`.
    pub(super) fn along(&self, point: &Point, multiple: &Integer, step: &Point) -> Point {
        let mut vector = point.vector.clone();
        add_multiple(&mut vector, multiple, &step.vector);
        self.point(vector)
    }

    /// The sum and the difference.
    pub(super) fn either(&self, point: &Point, step: &Point) -> [Point; 2] {
        [Integer::ONE, Integer::NEGATIVE_ONE].map(|sign| self.along(point, &sign, step))
    }

    fn sorted(&self, basis: &[Vec<Integer>]) -> Vec<Point> {
        let mut points: Vec<Point> =
            basis.iter().map(|vector| self.point(vector.clone())).collect();
        points.sort_by(|a, b| a.by_radius().cmp(&b.by_radius()));
        points
    }

    /// Returns the new vector and the one it replaced, or `None` if the first has no radius left.
    fn pass(&self, pace: Pace, basis: &mut [Point]) -> Option<(Point, Point)> {
        match (pace, &mut *basis) {
            (_, [first, ..]) if is_zero(&first.radius) => None,
            (_, [first, second]) => rank2::pass(self, first, second),
            (Pace::Additive, _) => Some(rank3::additive(self, basis)),
            (Pace::Accelerated, _) => Some(rank3::accelerated(self, basis)),
        }
    }

    /// The basis after each pass of an algorithm, starting with `basis` sorted by radius.
    pub fn bases(
        &self,
        pace: Pace,
        basis: &[Vec<Integer>],
    ) -> impl Iterator<Item = Vec<Vec<Integer>>> {
        let next = move |points: &Vec<Point>| {
            let mut points = points.clone();
            self.pass(pace, &mut points).map(|_| points)
        };
        let all = std::iter::successors(Some(self.sorted(basis)), next);
        all.map(|points| points.into_iter().map(|point| point.vector).collect())
    }

    /// A (ρ, h)-minimal set (definition 2.10) that is a basis, reached from any other. The thesis
    /// has no such step, and without it best approximations can be skipped.
    pub fn minimal_basis(&self, basis: &[Vec<Integer>], control: &Control) -> Vec<Vec<Integer>> {
        let mut points = self.sorted(basis);
        while !control.should_stop() {
            let mut next = points.clone();
            let (new, old) = match &mut next[..] {
                [first, second] => {
                    rank2::pass(self, first, second).unwrap_or((first.clone(), first.clone()))
                }
                _ => rank3::additive(self, &mut next),
            };
            if new.by_radius() >= old.by_radius()
                || points.iter().all(|it| new.by_height() >= it.by_height())
            {
                break;
            }
            points = next;
        }
        points.into_iter().map(|point| point.vector).collect()
    }

    /// All the best approximations, one for each radius and height, from the lowest up for as long
    /// as they are `wanted`; and why they end.
    pub fn best_approximations(
        &self,
        pace: Pace,
        wanted: impl Fn(&[Integer]) -> bool,
        control: &Control,
    ) -> (Vec<Vec<Integer>>, Stop) {
        let start = self.minimal_basis(&identity(width(self.radius.forms())), control);
        // The lower ones are the later ones of the system with radius and height exchanged.
        let exchanged = System { radius: self.height.clone(), height: self.radius.clone() };
        let mut backward = exchanged.sorted(&start[..2]);
        backward.extend(start.get(2).map(|vector| exchanged.point(vector.clone())));
        let (mut best, stop) = exchanged.firsts(Pace::Accelerated, backward, |_| true, control);
        if stop != Stop::End {
            return (Vec::new(), stop);
        }
        best.reverse();
        let (later, stop) = self.firsts(pace, self.sorted(&start), &wanted, control);
        best.extend(later);
        let mut points: Vec<Point> =
            best.into_iter().filter(|it| wanted(it)).map(|it| self.point(it)).collect();
        points.sort_by(|a, b| a.by_height().cmp(&b.by_height()));
        points.dedup_by(|later, earlier| later.radius >= earlier.radius);
        (points.into_iter().map(|point| point.vector).collect(), stop)
    }

    fn firsts(
        &self,
        pace: Pace,
        mut basis: Vec<Point>,
        wanted: impl Fn(&[Integer]) -> bool,
        control: &Control,
    ) -> (Matrix, Stop) {
        let (mut firsts, mut idle) = (vec![basis[0].vector.clone()], 0);
        let stop = loop {
            // The next best approximation is no lower than either of a minimal pair.
            if !basis[..2].iter().all(|point| wanted(&point.vector)) {
                break Stop::Limit;
            } else if control.should_stop() {
                break Stop::Interrupted;
            } else if idle == MOST_PASSES {
                break Stop::Effort;
            } else if self.pass(pace, &mut basis).is_none() {
                break Stop::End;
            }
            idle += 1;
            if firsts.last() != Some(&basis[0].vector) {
                firsts.push(basis[0].vector.clone());
                idle = 0;
            }
        };
        (firsts, stop)
    }
}
