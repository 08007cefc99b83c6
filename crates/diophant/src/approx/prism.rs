//! The region in which an approximation lies.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{FloorSqrt, Sign};
use malachite::base::num::basic::traits::{One, Zero};

use super::forms::Forms;
use crate::lattice::Norm;
use crate::lattice::matrix::{Matrix, add_multiple, combination, dot};
use crate::lattice::region::{Cut, Ellipsoid, Halfspace, Region, Slab, coordinate};

/// The points (q, p) whose error may be within a tolerance.
pub(super) struct Prism<'a> {
    forms: &'a Forms,
    /// The size of q.
    size: Vec<Integer>,
    /// What is left in each row, before its target is taken off.
    misses: Matrix,
    /// The most that can be left in a row without doubt, and the largest measure with the doubts.
    reach: Integer,
    tolerance: Integer,
}

impl<'a> Prism<'a> {
    pub fn new(
        forms: &'a Forms,
        size: Vec<Integer>,
        largest: &Integer,
        tolerance: &Integer,
    ) -> Self {
        let miss = |(i, row): (usize, &Vec<Integer>)| {
            [row.clone(), coordinate(forms.rows(), i, -&forms.denominator)].concat()
        };
        let doubt = forms.doubts.iter().sum::<Integer>() * largest;
        Prism {
            forms,
            size,
            misses: forms.entries.iter().enumerate().map(miss).collect(),
            reach: forms.reach(tolerance),
            tolerance: forms.moved(tolerance, &doubt),
        }
    }

    pub fn region<'c>(&self, from: &Integer, to: &Integer, cut: &'c Cut) -> Region<'c> {
        let (forms, dimension) = (self.forms, self.size.len());
        let (mut slabs, mut halfspaces) = (Vec::new(), Vec::new());
        // Each side of a slab, moved out by `rate` times the size of q.
        let mut widening = |slab: Slab, rate: &Integer| {
            halfspaces.extend(slab.sides().map(|mut side| {
                add_multiple(&mut side.form, &-rate, &self.size);
                side
            }))
        };
        for j in (0..forms.unknowns()).filter(|&j| self.size[j] == 0) {
            let form = coordinate(dimension, j, 1);
            widening(
                Slab { form: form.clone(), low: Integer::ZERO, high: Integer::ZERO },
                &Integer::ONE,
            );
            slabs.push(Slab { form, low: -to, high: to.clone() });
        }
        slabs.push(Slab { form: self.size.clone(), low: from.clone(), high: to.clone() });
        let half = &forms.denominator >> 1u32;
        // A round error fills only the ball inside its box, once the box is rounded outward.
        let is_round = forms.norm != Norm::Max
            && &self.reach + Integer::ONE < half
            && forms.doubts.iter().all(|doubt| *doubt == 0);
        for ((form, target), doubt) in self.misses.iter().zip(&forms.targets).zip(&forms.doubts) {
            if *doubt != 0 {
                widening(
                    Slab {
                        form: form.clone(),
                        low: target - &self.reach,
                        high: target + &self.reach,
                    },
                    doubt,
                );
            }
            // Only the nearest p counts.
            let reach = &self.reach + Integer::from(is_round) + doubt * to;
            let (low, high) =
                (target - (&reach).min(&half), target + reach.min(&half - Integer::ONE));
            slabs.push(Slab { form: form.clone(), low, high });
        }
        halfspaces.extend(slabs.iter().flat_map(Slab::sides));
        let spread = if is_round { forms.unknowns() + 1 } else { slabs.len() };
        Region {
            ellipsoid: Ellipsoid::around(&slabs, spread),
            halfspaces,
            cut,
            objective: self.size.clone(),
        }
    }

    /// For a norm whose ball is no box: the tangent plane that cuts off a point outside it.
    pub fn cut(&self, point: &[Integer]) -> Option<Halfspace> {
        let norm = Some(self.forms.norm).filter(|norm| *norm != Norm::Max)?;
        let left = |(form, target): (&Vec<Integer>, &Integer)| dot(form, point) - target;
        let error: Vec<Integer> = self.misses.iter().zip(&self.forms.targets).map(left).collect();
        let measure = Some(norm.measure(&error)).filter(|measure| *measure > self.tolerance)?;
        let (normal, most) = match norm {
            Norm::Euclid => (error, (measure * &self.tolerance).floor_sqrt()),
            _ => (
                error.iter().map(|entry| (entry.sign() as i8).into()).collect(),
                self.tolerance.clone(),
            ),
        };
        Some(Halfspace {
            form: combination(&normal, &self.misses),
            most: most + dot(&normal, &self.forms.targets),
        })
    }
}
