//! The least integer points of a convex region: integer programming in a small dimension.
//!
//! The integers are given a basis that is reduced for an ellipsoid around the region, and the
//! enumerator lists the points in that. But where a sublattice is dense, the ellipsoid may hold
//! untold points that the region does not. So only its cosets are enumerated, and each is searched
//! by branch and bound.

mod simplex;
mod slice;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::basic::traits::{One, Zero};

use self::slice::Slices;
use super::basis::Basis;
use super::enumerate::{Enumerator, Focus};
use super::lll::lll;
use super::matrix::{Matrix, bits, eliminated, identity, product, transposed};
use super::nearest::affordable;
use super::{Halt, THOROUGH};
use crate::control::Control;

/// A row is dense if it is this many times shorter than a side of the region.
const DENSE: u32 = 8;

/// The points x with `form`·x ≤ `most`.
#[derive(Clone, Debug)]
pub(crate) struct Halfspace {
    pub form: Vec<Integer>,
    pub most: Integer,
}

/// The points x with `form`·x from `low` to `high`.
#[derive(Clone, Debug)]
pub(crate) struct Slab {
    pub form: Vec<Integer>,
    pub low: Integer,
    pub high: Integer,
}

impl Slab {
    pub fn sides(&self) -> [Halfspace; 2] {
        let opposite = self.form.iter().map(|entry| -entry).collect();
        [
            Halfspace { form: self.form.clone(), most: self.high.clone() },
            Halfspace { form: opposite, most: -&self.low },
        ]
    }
}

/// The points x at which `forms` times x is within √`radius` of `centre`.
pub(crate) struct Ellipsoid {
    forms: Matrix,
    centre: Vec<Integer>,
    radius: Integer,
}

impl Ellipsoid {
    /// Around the points at which, with each slab scaled to run from −1 to 1, the squares sum to at
    /// most `spread`. The number of slabs is always enough.
    pub fn around(slabs: &[Slab], spread: usize) -> Ellipsoid {
        let widths: Vec<Integer> = slabs.iter().map(|slab| &slab.high - &slab.low).collect();
        let unit = Integer::ONE << (bits(&widths) + 16);
        let (mut forms, mut centre) = (Vec::new(), Vec::new());
        for (slab, width) in slabs.iter().zip(widths) {
            // Off a slab without width, the nearest integer is outside the ellipsoid.
            let weight = if width == 0 { &unit * Integer::from(spread) } else { &unit / width };
            forms.push(slab.form.iter().map(|entry| (entry * &weight) << 1u32).collect());
            centre.push((&slab.low + &slab.high) * weight);
        }
        Ellipsoid { forms, centre, radius: unit.square() * Integer::from(spread) }
    }
}

/// Says of a point within all the halfspaces whether it is in the region after all: if not, it
/// gives a halfspace that holds the region but not the point.
pub(crate) type Cut<'a> = dyn Fn(&[Integer]) -> Option<Halfspace> + Sync + 'a;

pub(crate) struct Region<'a> {
    /// It holds the region.
    pub ellipsoid: Ellipsoid,
    /// They bound it in every direction.
    pub halfspaces: Vec<Halfspace>,
    pub cut: &'a Cut<'a>,
    pub objective: Vec<Integer>,
}

/// Searches one region after another. It keeps its basis, which for similar regions is nearly right.
pub(crate) struct Finder {
    basis: Matrix,
}

impl Finder {
    pub fn new(dimension: usize) -> Finder {
        Finder { basis: identity(dimension) }
    }

    /// The `count` points with the least objective, in that order.
    pub fn least(
        &mut self,
        region: &Region,
        count: usize,
        control: &Control,
    ) -> Result<Matrix, Halt> {
        control.check()?;
        let Ellipsoid { forms, centre, radius } = &region.ellipsoid;
        let mut image = Basis::of_vectors(product(&self.basis, &transposed(forms)), true);
        lll(&mut image, THOROUGH, control)?;
        self.basis = product(&image.transform.take().unwrap_or_default(), &self.basis);

        let size = image.rank();
        image.rows.push(centre.clone());
        let gram = image.gram();
        let scale = Integer::from(DENSE * DENSE * size as u32 / 4);
        let dense = (0..size).take_while(|&i| &gram[i][i] * &scale < *radius).count();
        let mut slices = Slices::new(region, &self.basis, dense, count, control);
        if dense == size {
            slices.search(Vec::new());
        } else {
            let (mut gram, factor) = eliminated(gram, dense);
            let target = Focus::Target(gram.pop().unwrap_or_default());
            gram.iter_mut().for_each(|row| row.truncate(size - dense));
            let (enumerator, radius) = (Enumerator::new(gram, target, control)?, radius * factor);
            if size > 8 {
                affordable(enumerator.estimate(&radius).0, control)?;
            }
            enumerator.run(radius, control, &mut |coset, _, _| slices.search(coset))?;
        }
        control.check()?;
        Ok(slices.into_points())
    }
}

/// The form that picks out one coordinate, times `factor`.
pub(crate) fn coordinate(
    dimension: usize,
    index: usize,
    factor: impl Into<Integer>,
) -> Vec<Integer> {
    let mut form = vec![Integer::ZERO; dimension];
    form[index] = factor.into();
    form
}
