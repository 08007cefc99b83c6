//! `approx`: its options and its results.

use malachite::{Integer, Rational};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::plan::Plan;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::fraction::Stop;
use crate::lattice::matrix::{check_rectangular, width};
use crate::lattice::{Cost, Norm};
use crate::multidim::Certificate;
use crate::number::{Number, promote_short_decimals};
use crate::output::{Estimate, Status, Text, text};

const HIGHEST_DIMENSION: usize = 300;

/// An algorithm for [`approx`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ApproxMethod {
    /// Good approximations in any dimension, fast. In a low one they are the best.
    #[default]
    Auto,
    /// Exactly the best approximations.
    Best,
    /// Rössner and Schnorr's stable continued fraction algorithm, in integers.
    Scfa,
    /// The same in floats.
    ScfaFloat,
    /// Just's algorithm.
    Just,
    /// Bosma and Smeets' iterated LLL, with its certificate.
    Illl,
    /// Brun's algorithm.
    Brun,
    /// Clarkson's additive algorithms: the best approximations of one or two numbers.
    Additive,
    /// Clarkson's accelerated algorithm: those of two numbers.
    Accelerated,
}

/// What [`approx`] is to find.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ApproxOptions {
    /// The largest q. The default is what measured digits support, the common denominator of
    /// fractions, and for n formulas 10^12 or 10^2n, or what is sure to reach the tolerance.
    pub max_den: Option<Integer>,
    /// Find the least q with an error of at most this, and not a sequence.
    pub within: Option<Rational>,
    /// With a tolerance: find every such q.
    pub all: bool,
    /// What to take off each form, if not zero. Decimals in it are exact.
    pub target: Vec<Number>,
    /// How to measure the error. The default is the max norm.
    pub norm: Norm,
    /// The algorithm.
    pub method: ApproxMethod,
    /// For the iterated LLL: the factor by which the error falls each round. The default is 2.
    pub speed: Option<Rational>,
}

impl Default for ApproxOptions {
    fn default() -> Self {
        let (norm, method) = (Norm::Max, ApproxMethod::Auto);
        ApproxOptions {
            max_den: None,
            within: None,
            all: false,
            target: Vec::new(),
            norm,
            method,
            speed: None,
        }
    }
}

/// Integers q and p with q·X − T near p.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// One integer, or for a matrix one a column. Only then is it a list in JSON.
    pub q: Vec<Integer>,
    /// One integer for each number or row.
    pub p: Vec<Integer>,
    /// The norm of q·X − T − p, for the numbers as typed.
    pub error: Estimate,
    /// The Dirichlet coefficient: the error times the size of q to the power of columns over rows.
    /// In the max norm and without a target, infinitely many q have it below 1.
    pub quality: Estimate,
    /// For measurements: the most that the true error can be.
    pub max_error: Option<Estimate>,
    pub(super) is_of_matrix: bool,
}

/// The outcome of [`approx`].
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Approximations {
    /// None if it is proved that no q up to the limit is within the tolerance.
    pub status: Status,
    /// By rising size of q. Without a tolerance, each is better than the last.
    pub approximations: Vec<Approximation>,
    /// Whether it is proved that none was missed.
    pub complete: bool,
    /// Why there are no more.
    pub stopped: Stop,
    /// The limit on q that applied, given or not.
    #[serde(serialize_with = "text")]
    pub max_den: Integer,
    /// From the iterated LLL: a proof that there is no much better q.
    pub certificate: Option<Certificate>,
    /// What it would have taken to go on, if that was too much.
    pub cost: Option<Cost>,
    /// The places, from 0, of the short decimals that were taken as exact.
    pub taken_as_exact: Vec<usize>,
}

/// Finds integers q that take all the numbers near integers at once.
///
/// ```
/// use diophant::{ApproxOptions, Control, approx};
/// let mut options = ApproxOptions::default();
/// options.within = "1/100".parse().ok();
/// let least = approx(&["sqrt(2)".parse()?, "sqrt(3)".parse()?], &options, &Control::new())?;
/// assert_eq!(least.approximations[0].q, [1463]);
/// assert_eq!(least.approximations[0].p, [2069, 2534]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn approx(
    numbers: &[Number],
    options: &ApproxOptions,
    control: &Control,
) -> Result<Approximations> {
    let rows: Vec<Vec<Number>> = numbers.iter().map(|number| vec![number.clone()]).collect();
    let mut answer = approx_matrix(&rows, options, control)?;
    answer.approximations.iter_mut().for_each(|it| it.is_of_matrix = false);
    Ok(answer)
}

/// Finds integer vectors q that take every row of a matrix near an integer. The size of q is its
/// largest magnitude.
///
/// ```
/// use diophant::{ApproxOptions, Control, approx_matrix};
/// let mut options = ApproxOptions::default();
/// options.max_den = Some(5.into());
/// let rows = [vec!["sqrt(2)".parse()?, "sqrt(3)".parse()?]];
/// let found = approx_matrix(&rows, &options, &Control::new())?;
/// assert_eq!(found.approximations.last().unwrap().q, [5, 4]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn approx_matrix(
    rows: &[Vec<Number>],
    options: &ApproxOptions,
    control: &Control,
) -> Result<Approximations> {
    check_rectangular(rows)?;
    options.check(rows.len(), width(rows))?;
    let mut numbers = rows.concat();
    let taken_as_exact = promote_short_decimals(&mut numbers);
    let plan = Plan::new(&numbers, width(rows), options)?;
    let mut answer = plan.run(options, control)?;
    answer.taken_as_exact = taken_as_exact;
    Ok(answer)
}

impl ApproxOptions {
    fn check(&self, n: usize, m: usize) -> Result<()> {
        use ApproxMethod::*;
        let is_plain = self.within.is_none() && self.target.is_empty();
        let applies = |method: ApproxMethod| match method {
            Auto | Best => true,
            Illl => is_plain,
            Additive => is_plain && m == 1 && n <= 2 && self.norm != Norm::One,
            Accelerated => is_plain && m == 1 && n == 2 && self.norm != Norm::One,
            _ => is_plain && m == 1,
        };
        let names = [
            (Auto, "auto"),
            (Best, "best"),
            (Scfa, "scfa"),
            (Just, "just"),
            (Illl, "illl"),
            (Brun, "brun"),
            (Additive, "additive"),
        ];
        Err(Error::new(if n * m == 0 {
            "there are no numbers; give at least one".into()
        } else if n + m > HIGHEST_DIMENSION {
            format!("dimension {} is too high; the most is {HIGHEST_DIMENSION}", n + m)
        } else if ![0, n].contains(&self.target.len()) {
            format!(
                "the target has {} entries but there are {n} numbers or rows; make them equal",
                self.target.len()
            )
        } else if self.max_den.as_ref().is_some_and(|limit| *limit < 1) {
            "the limit on q allows none; make it at least 1".into()
        } else if self.within.as_ref().is_some_and(|within| *within < 0) {
            "the tolerance is negative; make it zero or more".into()
        } else if self.speed.is_some() && self.method != Illl {
            "a speed is for the method illl; choose that, or leave it out".into()
        } else if !applies(self.method) {
            let others: Vec<&str> =
                names.into_iter().filter(|it| applies(it.0)).map(|it| it.1).collect();
            let cause = if is_plain { "input of this shape" } else { "a tolerance or a target" };
            format!("this method does not take {cause}; these do: {}", others.join(", "))
        } else {
            return Ok(());
        }))
    }
}

impl Serialize for Approximation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        match self.is_of_matrix {
            true => object.serialize_entry("q", &Text(&self.q))?,
            false => object.serialize_entry("q", &Text(&self.q[0]))?,
        }
        object.serialize_entry("p", &Text(&self.p))?;
        object.serialize_entry("error", &self.error)?;
        object.serialize_entry("quality", &self.quality)?;
        object.serialize_entry("max_error", &self.max_error)?;
        object.end()
    }
}
