//! The stable continued fraction algorithm of Rössner and Schnorr (1996).
//!
//! It LLL-reduces all but the last basis vector, as seen along x, and then exchanges the last two.
//! That at least halves their volume, or else leaves a relation.

use malachite::base::num::arithmetic::traits::Square;
use malachite::{Integer, Rational};

use super::frame::{Frame, Geometry};
use super::givens::Givens;
use super::just;
use super::run::{Algorithm, Bases, Run, Stepper};
use crate::control::{Control, Stopped};
use crate::error::{Error, Result};
use crate::lattice::matrix::dot;

/// The outer loop, which Just's algorithm shares.
pub(super) struct Stable {
    algorithm: Algorithm,
    /// The floating-point model uses this only where `f64` is too short.
    frame: Option<Frame>,
    is_reduced: bool,
}

impl Stable {
    pub fn new(algorithm: Algorithm) -> Stable {
        Stable { algorithm, frame: None, is_reduced: false }
    }
}

impl Stepper for Stable {
    fn step(&mut self, bases: &mut Bases, control: &Control) -> Result<(), Stopped> {
        let last = bases.open - 1;
        if self.is_reduced {
            bases.swap(last - 1, last);
            self.frame.iter_mut().for_each(|frame| frame.swap(last));
            if bases.is_relation(last) {
                return Ok(());
            }
        }
        self.is_reduced = true;
        if self.algorithm == Algorithm::ScfaFloat {
            self.frame = None;
            // A second pass mends what the rounding errors of the first have left.
            let mut pass =
                || Givens::new(bases).map_or(Ok(false), |mut it| reduce(&mut it, bases, control));
            if pass()? && pass()? {
                return Ok(());
            }
        }
        let frame = match &mut self.frame {
            Some(frame) => frame,
            none => none.insert(Frame::new(&bases.x, &bases.basis[..bases.open], control)?),
        };
        if self.algorithm == Algorithm::Just {
            return just::reduce(frame, bases, control);
        }
        while !reduce(frame, bases, control)? {}
        Ok(())
    }
}

/// Step 2. Returns whether it ended within far more swaps than it should take: in floats it may not.
fn reduce(
    geometry: &mut impl Geometry,
    bases: &mut Bases,
    control: &Control,
) -> Result<bool, Stopped> {
    let (mut k, mut swaps) = (1, 0);
    while k + 1 < bases.open {
        control.check()?;
        // The paper tests before it reduces, and can then stop on a basis that is not reduced.
        geometry.reduce(bases, k, k - 1);
        if !geometry.fails_lovasz(k) {
            (0..k - 1).rev().for_each(|j| geometry.reduce(bases, k, j));
            k += 1;
        } else if swaps > 1000 * bases.open * bases.open {
            return Ok(false);
        } else {
            geometry.swap(k);
            bases.swap(k - 1, k);
            (k, swaps) = (1.max(k - 1), swaps + 1);
        }
    }
    (0..k).rev().for_each(|j| geometry.reduce(bases, k, j));
    Ok(true)
}

/// The outcome of [`scfa`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scfa {
    /// The first vector of each reduced basis: (p₁, …, q) with p/q near x/xₙ.
    pub approximations: Vec<Vec<Integer>>,
    /// A short relation of `nearby`.
    pub relation: Vec<Integer>,
    /// x itself if `relation` holds for it. Otherwise it is the nearest point for which that does,
    /// and it is proved that x has no relation shorter than 1/ε.
    pub nearby: Vec<Rational>,
}

/// The whole algorithm, in integers or in floats. With `epsilon` zero it ends on a relation.
///
/// ```
/// use diophant::{Control, papers::scfa};
/// let x = [1_414_213_562, 1_732_050_807, 1_000_000_000].map(Into::into);
/// let end = scfa(&x, &"1/50".parse().unwrap(), false, &Control::new())?;
/// assert!(end.nearby[0] != x[0]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn scfa(x: &[Integer], epsilon: &Rational, in_floats: bool, control: &Control) -> Result<Scfa> {
    let mut run =
        Run::new(if in_floats { Algorithm::ScfaFloat } else { Algorithm::Scfa }, &[x.to_vec()])?;
    let (mut approximations, last) = (Vec::new(), x.len() - 1);
    loop {
        if !run.step(control) {
            return Err(Error::new("it was stopped before its end; allow it more time"));
        } else if !run.relations().is_empty() {
            break;
        }
        approximations.push(run.basis()[0].clone());
        // The product of the norms is a cheap first test. The paper exchanges once more before it
        // stops, which breaks its theorem 1.
        let volume = Rational::from(dot(x, &run.dual()[last]).square()) / Rational::from(dot(x, x));
        let limit = epsilon.square();
        let may_be_small = volume <= (0..last).map(|_| &limit).product::<Rational>();
        if may_be_small && run.squared_norms().iter().all(|norm| *norm <= limit) {
            break;
        }
    }
    let relation = run.dual()[last].clone();
    let share = Rational::from_integers(dot(x, &relation), dot(&relation, &relation));
    let nearby = x
        .iter()
        .zip(&relation)
        .map(|(x, a)| Rational::from(x) - &share * Rational::from(a))
        .collect();
    Ok(Scfa { approximations, relation, nearby })
}
