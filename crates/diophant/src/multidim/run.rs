//! One interface to the algorithms that change a basis and its dual.

use malachite::base::num::arithmetic::traits::Floor;
use malachite::{Integer, Natural, Rational};

use super::frame::Frame;
use super::{brun, hjls, pslq, scfa};
use crate::control::{Control, Stopped};
use crate::error::{Error, Result};
use crate::lattice::matrix::{Matrix, add_multiple, check_rectangular, dot, identity, width};
use crate::number::Magnitude;

/// An algorithm for a [`Run`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Rössner and Schnorr's (1996) stable continued fraction algorithm, in integers.
    Scfa,
    /// The same in `f64`, with Givens rotations.
    ScfaFloat,
    /// Just's (1992).
    Just,
    /// That of Håstad, Just, Lagarias and Schnorr (1989). It alone takes several vectors.
    Hjls,
    /// Ferguson and Bailey's PSLQ.
    Pslq,
    /// Brun's (1919).
    Brun,
}

/// What every algorithm works on.
#[derive(Clone, Debug)]
pub(super) struct Bases {
    /// The vectors whose relations are sought.
    pub x: Matrix,
    /// How far each of those may be from the one that is meant.
    pub error: Magnitude,
    pub basis: Matrix,
    pub dual: Matrix,
    /// The dual vectors from this one on are relations.
    pub open: usize,
}

impl Bases {
    /// Takes `multiple` times b(j) off b(k).
    pub fn subtract(&mut self, k: usize, j: usize, multiple: &Integer) {
        let [target, source] = self.basis.get_disjoint_mut([k, j]).expect("the rows differ");
        add_multiple(target, &-multiple, source);
        let [target, source] = self.dual.get_disjoint_mut([j, k]).expect("the rows differ");
        add_multiple(target, multiple, source);
    }

    pub fn swap(&mut self, k: usize, j: usize) {
        self.basis.swap(k, j);
        self.dual.swap(k, j);
    }

    /// Whether a(k) is a relation, or would be one if x were moved within its error.
    pub fn is_relation(&self, k: usize) -> bool {
        let length =
            self.dual[k].iter().fold(Magnitude::ZERO, |sum, entry| sum + Magnitude::of(entry));
        self.x.iter().all(|x| Magnitude::of(&dot(x, &self.dual[k])) <= length * self.error)
    }

    /// Makes a(k) the next relation, moving x along b(k) so that it holds exactly.
    pub fn close(&mut self, k: usize) {
        for x in &mut self.x {
            let miss = dot(x, &self.dual[k]);
            add_multiple(x, &-miss, &self.basis[k]);
        }
        self.open -= 1;
        self.swap(k, self.open);
    }
}

pub(super) trait Stepper: Send + Sync {
    /// Called only while at least two vectors are open.
    fn step(&mut self, bases: &mut Bases, control: &Control) -> Result<(), Stopped>;

    /// The open dual vector that is nearest to being a relation.
    fn candidate(&self, bases: &Bases) -> usize {
        bases.open - 1
    }
}

/// An algorithm at work on integer vectors x.
///
/// ```
/// use diophant::{Control, papers::{Algorithm, Run}};
/// let mut run = Run::new(Algorithm::Pslq, &[[31_416, 27_183, 90_015].map(Into::into).to_vec()])?;
/// while run.relations().is_empty() && run.step(&Control::new()) {}
/// assert!(run.relations() == [[2, 1, -1]] || run.relations() == [[-2, -1, 1]]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub struct Run {
    algorithm: Algorithm,
    /// x as it was given.
    given: Matrix,
    bases: Bases,
    /// Made when it is first needed, and again after each relation.
    stepper: Option<Box<dyn Stepper>>,
}

impl Run {
    /// Starts from the unit vectors.
    pub fn new(algorithm: Algorithm, x: &[Vec<Integer>]) -> Result<Run> {
        check_rectangular(x)?;
        if width(x) < 2 {
            return Err(Error::new("a vector needs at least two entries"));
        } else if x.len() > 1 && algorithm != Algorithm::Hjls {
            return Err(Error::new("this algorithm takes one vector; HJLS takes several"));
        }
        Ok(Run::within(algorithm, x.to_vec(), Magnitude::ZERO))
    }

    /// The same for vectors whose entries are known only to within `error`.
    pub(crate) fn within(algorithm: Algorithm, x: Matrix, error: Magnitude) -> Run {
        let size = width(&x);
        let bases =
            Bases { x: x.clone(), error, basis: identity(size), dual: identity(size), open: size };
        Run { algorithm, given: x, bases, stepper: None }
    }

    /// Takes one step: an exchange or a subtraction, or for SCFA and Just's algorithm all that
    /// leads to the next reduced basis or relation. Returns `false` if nothing is left to do, or it
    /// was stopped. After a relation it goes on to further ones.
    pub fn step(&mut self, control: &Control) -> bool {
        let open = self.bases.open;
        if open > 0 && self.stepper.is_none() && self.bases.is_relation(open - 1) {
            self.close(open - 1);
            return true;
        } else if open < 2 || control.should_stop() {
            return false;
        }
        if self.stepper.is_none() {
            self.stepper = self.start(control).ok().flatten();
        }
        let Some(stepper) = &mut self.stepper else { return false };
        if stepper.step(&mut self.bases, control).is_err() {
            return false;
        }
        let candidate = stepper.candidate(&self.bases);
        if self.bases.is_relation(candidate) {
            self.close(candidate);
        }
        true
    }

    /// `None` if there is no room for another relation.
    fn start(&mut self, control: &Control) -> Result<Option<Box<dyn Stepper>>, Stopped> {
        Ok(Some(match self.algorithm {
            Algorithm::Pslq => Box::new(pslq::Pslq::new(&self.bases)),
            Algorithm::Brun => Box::new(brun::Brun::new(&mut self.bases)),
            Algorithm::Hjls => match hjls::Hjls::new(&self.bases, control)? {
                Some(hjls) => Box::new(hjls),
                None => return Ok(None),
            },
            algorithm => Box::new(scfa::Stable::new(algorithm)),
        }))
    }

    fn close(&mut self, k: usize) {
        self.bases.close(k);
        self.stepper = None;
    }

    /// The basis, which draws near the line through x.
    pub fn basis(&self) -> &[Vec<Integer>] {
        &self.bases.basis
    }

    /// Its dual.
    pub fn dual(&self) -> &[Vec<Integer>] {
        &self.bases.dual
    }

    /// The independent relations found so far, the newest first. They are the last of the dual.
    pub fn relations(&self) -> &[Vec<Integer>] {
        &self.bases.dual[self.bases.open..]
    }

    /// The dual vector that is nearest to being another relation.
    pub(crate) fn candidate(&self) -> Option<&[Integer]> {
        self.stepper.as_ref().map(|stepper| &self.bases.dual[stepper.candidate(&self.bases)][..])
    }

    /// Takes the candidate for a relation.
    pub(crate) fn accept_candidate(&mut self) {
        if let Some(stepper) = &self.stepper {
            self.close(stepper.candidate(&self.bases));
        }
    }

    /// The squared Gram-Schmidt norms of the basis, taken after x. The papers call them τ² or r².
    pub fn squared_norms(&self) -> Vec<Rational> {
        let frame = Frame::new(&self.given, &self.bases.basis, &Control::new());
        frame.map_or(Vec::new(), |frame| frame.squared_norms())
    }

    /// A proof that no relation of the vectors that are meant has a smaller Euclidean norm, unless
    /// it is a combination of the last `known` dual vectors.
    pub(crate) fn bound(&self, known: usize, control: &Control) -> Result<Natural, Stopped> {
        let rows = &self.bases.basis[..self.bases.basis.len() - known];
        let error = self.bases.error * Magnitude::new(width(rows) as f64, 0).sqrt();
        let reach = Frame::new(&self.given, rows, control)?.reach(error).to_rational();
        let inverse = (reach != 0).then(|| (Rational::from(1) / reach).floor());
        Ok(inverse.and_then(|it| Natural::try_from(it).ok()).unwrap_or_default())
    }
}
