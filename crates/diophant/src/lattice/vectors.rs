//! `shortest` and `closest`: the lattice vectors nearest to the origin or to a target.

use malachite::base::num::arithmetic::traits::{Floor, Square};
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural, Rational};
use serde::Serialize;

use super::basis::Basis;
use super::lll::lll;
use super::matrix::{bits, combination, dot, fractions, numerators, width};
use super::nearest::{Nearest, Point, Wanted, nearest};
use super::reduce::{check_trackable, scaled_input};
use super::{Cost, Halt, THOROUGH};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::output::{Status, text};

/// Which vectors [`shortest`] and [`closest`] are to list.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VectorOptions {
    /// All that tie for the least distance.
    pub all: bool,
    /// All within this distance, ends included. Decimals in it are exact.
    pub radius: Option<Number>,
}

/// The outcome of [`shortest`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Shortest {
    /// None if no vector but zero is in the lattice, or within the radius.
    pub status: Status,
    /// A shortest vector; when undecided, the shortest that was met.
    #[serde(serialize_with = "text")]
    pub vector: Option<Vec<Rational>>,
    /// It is the sum of these times the rows.
    #[serde(serialize_with = "text")]
    pub coefficients: Option<Vec<Integer>>,
    /// Its squared length.
    #[serde(serialize_with = "text")]
    pub norm_squared: Option<Rational>,
    /// All that were asked for, shortest first, with both signs.
    #[serde(serialize_with = "text")]
    pub vectors: Vec<Vec<Rational>>,
    /// When undecided: no vector but zero has a smaller squared length.
    #[serde(serialize_with = "text")]
    pub bound_squared: Option<Rational>,
    /// What it would have taken, if it was given up as too costly.
    pub cost: Option<Cost>,
}

/// The outcome of [`closest`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Closest {
    /// None if no vector is within the radius.
    pub status: Status,
    /// A closest vector; when undecided, the closest that was met.
    #[serde(serialize_with = "text")]
    pub vector: Option<Vec<Rational>>,
    /// It is the sum of these times the rows.
    #[serde(serialize_with = "text")]
    pub coefficients: Option<Vec<Integer>>,
    /// Its squared distance from the target.
    #[serde(serialize_with = "text")]
    pub distance_squared: Option<Rational>,
    /// All that were asked for, closest first.
    #[serde(serialize_with = "text")]
    pub vectors: Vec<Vec<Rational>>,
    /// When undecided: no vector has a smaller squared distance.
    #[serde(serialize_with = "text")]
    pub bound_squared: Option<Rational>,
    /// What it would have taken, if it was given up as too costly.
    pub cost: Option<Cost>,
}

/// Finds a shortest non-zero vector of the lattice that any rows generate.
///
/// ```
/// use diophant::{Control, Rational, shortest};
/// let rows = [[90, 123], [56, 76]].map(|row| row.map(Rational::from).to_vec());
/// let answer = shortest(&rows, &Default::default(), &Control::new())?;
/// assert_eq!(answer.norm_squared, Some(45.into()));
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn shortest(
    rows: &[Vec<Rational>],
    options: &VectorOptions,
    control: &Control,
) -> Result<Shortest> {
    let Closest { status, vector, coefficients, distance_squared, vectors, bound_squared, cost } =
        search(rows, None, options, control)?;
    let norm_squared = distance_squared;
    Ok(Shortest { status, vector, coefficients, norm_squared, vectors, bound_squared, cost })
}

/// Finds a vector closest to `target` in the lattice that any rows generate. The target need not
/// lie in their span.
///
/// ```
/// use diophant::{Control, Rational, closest};
/// let rows = [[2, 0], [0, 3]].map(|row| row.map(Rational::from).to_vec());
/// let answer = closest(&rows, &[8.into(), 7.into()], &Default::default(), &Control::new())?;
/// assert_eq!(answer.vector.unwrap(), [8, 6]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn closest(
    rows: &[Vec<Rational>],
    target: &[Rational],
    options: &VectorOptions,
    control: &Control,
) -> Result<Closest> {
    search(rows, Some(target), options, control)
}

fn search(
    rows: &[Vec<Rational>],
    target: Option<&[Rational]>,
    options: &VectorOptions,
    control: &Control,
) -> Result<Closest> {
    let (rows, denominator) = scaled_input(rows, target.unwrap_or(&[]))?;
    let (count, columns) = (rows.len(), width(&rows));
    if let Some(length) = target.map(<[_]>::len).filter(|length| *length != columns) {
        let lengths = format!("the target has {length} entries but the vectors have {columns}");
        return Err(Error::new(format!("{lengths}; make them equal")));
    }
    check_trackable(&rows)?;
    let wanted = Wanted {
        target: target.map(|target| numerators(target, &denominator)),
        radius: options.radius.as_ref().map(|radius| squared(radius, &denominator)).transpose()?,
        ties: options.all,
        extending: None,
    };
    let mut basis = Basis::of_vectors(rows, true);
    let Nearest { mut points, bound, halt } = match lll(&mut basis, THOROUGH, control) {
        Ok(()) if basis.rank() == 0 => origin_alone(&wanted),
        Ok(()) => nearest(&mut basis, &wanted, control),
        Err(halt) => Nearest { halt: Some(halt), ..Nearest::default() },
    };
    if target.is_none() && (options.all || options.radius.is_some()) {
        points = points.into_iter().flat_map(|point| [point.negated(), point]).collect();
        points.sort_by(Point::order);
    }

    let square = |value: &Integer| Rational::from(value) / Rational::from((&denominator).square());
    let best = points.first().cloned();
    let coefficients = best.as_ref().map(|best| {
        let mut coefficients =
            combination(&best.coefficients, &basis.transform.unwrap_or_default());
        coefficients.resize(count, Integer::ZERO);
        coefficients
    });
    Ok(Closest {
        status: match (halt, &best) {
            (Some(_), _) => Status::Undecided,
            (_, Some(_)) => Status::Found,
            _ => Status::None,
        },
        coefficients,
        distance_squared: best.as_ref().map(|best| square(&best.distance)),
        vector: best.map(|best| fractions(best.vector, &denominator)),
        vectors: points.into_iter().map(|point| fractions(point.vector, &denominator)).collect(),
        bound_squared: halt.map(|_| square(&bound)),
        cost: halt.and_then(Halt::cost),
    })
}

/// The answer in a lattice that holds nothing else.
fn origin_alone(wanted: &Wanted) -> Nearest {
    let origin = wanted.target.iter().map(|target| Point {
        distance: dot(target, target),
        vector: vec![Integer::ZERO; target.len()],
        coefficients: Vec::new(),
    });
    let is_near = |point: &Point| wanted.radius.as_ref().is_none_or(|most| point.distance <= *most);
    Nearest { points: origin.filter(is_near).collect(), ..Nearest::default() }
}

/// The square of `radius` × `scale`, rounded down. If it cannot be told from an integer, as with
/// `sqrt(2)`, it is that integer.
fn squared(radius: &Number, scale: &Natural) -> Result<Integer> {
    let radius = radius.clone().exact();
    let rough = radius.rough();
    if !rough.is_real() || rough.re.sign() == Some(std::cmp::Ordering::Less) {
        return Err(Error::new("the radius is not a length; make it zero or more"));
    }
    let upper = radius.to_rational().unwrap_or_else(|| {
        let size = rough.size().bits().max(0) + 2 * bits([&scale.into()]);
        let places = 2 * size + radius.intricacy() as i64 + 256;
        Rational::from(radius.enclose(places).re.to_fixed(places) + Integer::from(4)) >> places
    });
    Ok((upper * Rational::from(scale)).square().floor())
}
