//! Branch and bound within the cosets of a dense sublattice.

use std::collections::BTreeSet;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::num::basic::traits::{NegativeOne, One, Zero};
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor};

use super::simplex::last_coordinate_of_optimum;
use super::{Cut, Halfspace, Region};
use crate::control::Control;
use crate::lattice::matrix::{Matrix, combination, dot};

/// All forms here are in the coordinates of the reduced basis, whose first rows are the dense ones.
pub(super) struct Slices<'a> {
    basis: &'a Matrix,
    dense: usize,
    halfspaces: Vec<Halfspace>,
    objective: Vec<Integer>,
    cut: &'a Cut<'a>,
    /// The best points so far with their objectives, and how many are wanted.
    best: BTreeSet<(Integer, Vec<Integer>)>,
    count: usize,
    control: &'a Control,
}

fn rewritten(form: &[Integer], basis: &Matrix) -> Vec<Integer> {
    basis.iter().map(|row| dot(row, form)).collect()
}

impl<'a> Slices<'a> {
    pub fn new(
        region: &'a Region,
        basis: &'a Matrix,
        dense: usize,
        count: usize,
        control: &'a Control,
    ) -> Self {
        let halfspace =
            |it: &Halfspace| Halfspace { form: rewritten(&it.form, basis), most: it.most.clone() };
        Slices {
            basis,
            dense,
            halfspaces: region.halfspaces.iter().map(halfspace).collect(),
            objective: rewritten(&region.objective, basis),
            cut: region.cut,
            best: BTreeSet::new(),
            count,
            control,
        }
    }

    pub fn into_points(self) -> Matrix {
        self.best.into_iter().map(|entry| entry.1).collect()
    }

    /// Searches the points whose coordinates after the dense ones are `coset`.
    pub fn search(&mut self, coset: Vec<Integer>) {
        let mut point = [vec![Integer::ZERO; self.dense], coset].concat();
        match self.dense {
            0 if self.constraints(&point, 0).all(|(_, room)| room >= 0) => self.offer(&point),
            0 => {}
            free => drop(self.branch(&mut point, free)),
        }
    }

    /// What is asked of the first `free` coordinates: that each form be at most its room.
    fn constraints(
        &self,
        point: &[Integer],
        free: usize,
    ) -> impl Iterator<Item = (&[Integer], Integer)> {
        let worst = self.best.last().filter(|_| self.best.len() == self.count);
        let halfspaces = self.halfspaces.iter().map(|it| (&it.form, &it.most));
        let all = worst.map(|worst| (&self.objective, &worst.0)).into_iter().chain(halfspaces);
        all.map(move |(form, most)| (&form[..free], most - dot(&form[free..], &point[free..])))
    }

    /// Tries the values of the last free coordinate, outward from that of the real optimum. Returns
    /// whether there is any real point: once there is none, there is none further out.
    fn branch(&mut self, point: &mut [Integer], free: usize) -> bool {
        if self.control.should_stop() {
            return false;
        } else if free == 1 {
            return self.along_line(point);
        }
        let Some(start) =
            last_coordinate_of_optimum(self.constraints(point, free), &self.objective[..free])
        else {
            return false;
        };
        let mut sides = vec![(&start + Integer::ONE, Integer::ONE), (start, Integer::NEGATIVE_ONE)];
        while !sides.is_empty() {
            sides.retain_mut(|(value, step)| {
                point[free - 1].clone_from(value);
                *value += &*step;
                self.branch(point, free - 1)
            });
        }
        true
    }

    fn along_line(&mut self, point: &mut [Integer]) -> bool {
        let step = if self.objective[0] < 0 { Integer::NEGATIVE_ONE } else { Integer::ONE };
        // The values times `step` that are left, as fractions and then rounded inward.
        let mut next: Option<Integer> = None;
        loop {
            let (mut low, mut high) = (None::<(Integer, Integer)>, None::<(Integer, Integer)>);
            let is_less =
                |a: &(Integer, Integer), b: &(Integer, Integer)| &a.0 * &b.1 < &b.0 * &a.1;
            for (form, room) in self.constraints(point, 1) {
                let slope = &form[0] * &step;
                if slope > 0 {
                    let end = (room, slope);
                    high = Some(high.filter(|high| is_less(high, &end)).unwrap_or(end));
                } else if slope < 0 {
                    let end = (-room, -slope);
                    low = Some(low.filter(|low| is_less(&end, low)).unwrap_or(end));
                } else if room < 0 {
                    return false;
                }
            }
            let Some((low, high)) = low.zip(high).filter(|(low, high)| !is_less(high, low)) else {
                return false;
            };
            let mut value = low.0.div_round(low.1, Ceiling).0;
            value = next.take().map_or(value.clone(), |next| next.max(value));
            let last = high.0.div_round(high.1, Floor).0;
            let known = self.halfspaces.len();
            while self.halfspaces.len() == known {
                point[0] = &value * &step;
                let is_too_late = self.best.len() == self.count
                    && self.best.last().is_some_and(|worst| dot(&self.objective, point) > worst.0);
                if value > last || is_too_late || self.control.should_stop() {
                    return true;
                }
                self.offer(point);
                value += Integer::ONE;
            }
            next = Some(value);
        }
    }

    fn offer(&mut self, point: &[Integer]) {
        let original = combination(point, self.basis);
        match (self.cut)(&original) {
            // Without dense rows there is no run of points that a cut could save.
            Some(_) if self.dense == 0 => {}
            Some(cut) => {
                self.halfspaces.push(Halfspace { form: rewritten(&cut.form, self.basis), ..cut })
            }
            None => {
                self.best.insert((dot(&self.objective, point), original));
                if self.best.len() > self.count {
                    self.best.pop_last();
                }
            }
        }
    }
}
