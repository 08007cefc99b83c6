//! `reduce`: a better basis of the same lattice.

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::basis::Basis;
use super::certify::Reducedness;
use super::finish::finish;
use super::gauss::{Exit, in_norm, is_independent_pair, vallee};
use super::lll::{lll, lll_toward};
use super::matrix::{
    Matrix, check_rectangular, common_denominator, first_entry_positive, fractions, is_independent,
    numerators, width,
};
use super::{Cost, Halt, QUICK, bkz, greedy};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::output::{Status, Text};

const HIGHEST_RANK: usize = 1000;
const HIGHEST_GREEDY_RANK: usize = 100;
const LARGEST_BLOCK: usize = 70;
/// A transform and a kernel together are a square matrix of so many rows at most.
const MOST_TRACKED_ROWS: usize = 4000;

/// A notion of reduction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReduceMethod {
    /// Lenstra, Lenstra and Lovász's.
    #[default]
    Lll,
    /// The two successive minima of a lattice of rank 2.
    Gauss,
    /// Vallée's variant of that, which stops once |u|² ≤ t²|v|².
    GaussT,
    /// Vallée's variant that stops at an acute triangle.
    GaussAcute,
    /// Size reduction alone: every μ is at most one half.
    Hermite,
    /// Block Korkin-Zolotarev reduction.
    Bkz,
    /// Each Gram-Schmidt norm in turn is the least possible.
    Hkz,
    /// Each vector in turn is the shortest possible.
    Minkowski,
}

/// How to measure a vector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Norm {
    /// The root of the sum of the squares.
    #[default]
    Euclid,
    /// The largest magnitude.
    Max,
    /// The sum of the magnitudes.
    One,
}

/// What [`reduce`] is to do.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReduceOptions {
    /// The notion of reduction.
    pub method: ReduceMethod,
    /// For LLL and BKZ: Lovász's parameter, above 1/4 and at most 1. The default is 0.99.
    pub delta: Option<Rational>,
    /// For LLL and BKZ: the limit on μ, at least 1/2 and below √δ. The default is 0.51.
    pub eta: Option<Rational>,
    /// For BKZ: the size of a block. The default is 20.
    pub block: Option<usize>,
    /// For Gauss(t): t², at least 1. The default is 3, the most that still gives the minima.
    pub t_squared: Option<Rational>,
    /// For Gauss: the norm.
    pub norm: Norm,
    /// Whether the matrix holds the inner products of the vectors.
    pub gram: bool,
    /// Whether to give the transform and the kernel.
    pub transform: bool,
}

/// The outcome of [`reduce`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reduction {
    /// Found if the basis is proved to be reduced. Otherwise the rows still generate the lattice.
    pub status: Status,
    /// Independent rows. Empty if a Gram matrix was given.
    pub basis: Vec<Vec<Rational>>,
    /// If a Gram matrix was given: that of the reduced basis.
    pub gram: Option<Vec<Vec<Rational>>>,
    /// On request: the basis is this times the rows given.
    pub transform: Option<Vec<Vec<Integer>>>,
    /// On request: a basis of the integer relations among the rows given.
    pub kernel: Option<Vec<Vec<Integer>>>,
    /// For Gauss's algorithms: the passes through the loop, the last included.
    pub steps: Option<u64>,
    /// What it would have taken, if it was given up as too costly.
    pub cost: Option<Cost>,
}

/// Reduces the lattice that the rows generate. They may be dependent, or zero.
///
/// ```
/// use diophant::{Control, Rational, ReduceOptions, reduce};
/// let rows = [[2, 4], [3, 6], [0, 5]].map(|row| row.map(Rational::from).to_vec());
/// let mut options = ReduceOptions::default();
/// options.transform = true;
/// let reduced = reduce(&rows, &options, &Control::new())?;
/// assert_eq!(reduced.basis.len(), 2);
/// assert_eq!(reduced.kernel.unwrap(), [[3, -2, 0]]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn reduce(
    rows: &[Vec<Rational>],
    options: &ReduceOptions,
    control: &Control,
) -> Result<Reduction> {
    let wanted = options.check()?;
    let (rows, denominator) = scaled_input(rows, &[])?;
    if options.gram {
        check_symmetric(&rows)?;
    } else if options.transform {
        check_trackable(&rows)?;
    }
    let mut basis = match options.gram {
        true => Basis::of_gram(rows),
        false => Basis::of_vectors(rows, options.transform),
    };
    let ending = match make_independent(&mut basis, options.method, &wanted, control) {
        Ok(is_done) => {
            options.check_rank(basis.rank())?;
            if is_done && options.method == ReduceMethod::Lll {
                Ok(None)
            } else {
                strengthen(&mut basis, options, &wanted, control)
            }
        }
        Err(halt) => Err(halt),
    };
    Reduction::of(basis, &denominator, options.transform, ending)
}

/// Runs LLL, unless the method is to see the rows as they are. Returns whether they are proved to be as `wanted`.
fn make_independent(
    basis: &mut Basis,
    method: ReduceMethod,
    wanted: &Reducedness,
    control: &Control,
) -> Result<bool, Halt> {
    use ReduceMethod::*;
    match method {
        Gauss | GaussT | GaussAcute if is_independent_pair(basis) => return Ok(false),
        Hermite if (0..3).any(|attempt| is_independent(&basis.rows, attempt)) => {
            // Only a reduction shows whether a Gram matrix is definite.
            return if basis.is_gram { lll(&mut basis.clone(), QUICK, control) } else { Ok(()) }
                .map(|()| false);
        }
        _ => {}
    }
    // A little beyond what is wanted, so that the proof has room for its rounding errors.
    let delta = f64::rounding_from(&wanted.delta, RoundingMode::Nearest).0;
    let room = (1.0 - delta) / if basis.rank() > 300 { 2.0 } else { 8.0 };
    let delta = (delta + room).clamp(QUICK, 1.0 - 1e-9);
    lll_toward(basis, delta, Some(wanted).filter(|_| method == Lll), control)
}

/// Returns the steps, if the method counts them.
fn strengthen(
    basis: &mut Basis,
    options: &ReduceOptions,
    wanted: &Reducedness,
    control: &Control,
) -> Result<Option<u64>, Halt> {
    let mut gauss = |exit: Exit| match options.norm {
        _ if basis.rank() < 2 => Ok(Some(0)),
        Norm::Euclid => Ok(Some(vallee(basis, &exit, control)?)),
        norm => Ok(Some(in_norm(basis, |vector| norm.measure(vector), control)?)),
    };
    match options.method {
        ReduceMethod::Gauss => return gauss(Exit::Lengths(1.into())),
        ReduceMethod::GaussT => {
            return gauss(Exit::Lengths(options.t_squared.clone().unwrap_or(3.into())));
        }
        ReduceMethod::GaussAcute => return gauss(Exit::Acute),
        _ if basis.rank() < 2 => {}
        ReduceMethod::Lll => finish(basis, wanted, control)?,
        ReduceMethod::Hermite => finish(basis, &Reducedness::size_reduced(), control)?,
        ReduceMethod::Bkz => {
            bkz::bkz(basis, options.block_size().min(basis.rank()), control)?;
            if !make_independent(basis, ReduceMethod::Lll, wanted, control)? {
                finish(basis, wanted, control)?;
            }
        }
        ReduceMethod::Hkz => greedy::korkin_zolotarev(basis, control)?,
        ReduceMethod::Minkowski => greedy::minkowski(basis, control)?,
    }
    Ok(None)
}

impl ReduceOptions {
    fn block_size(&self) -> usize {
        self.block.unwrap_or(20)
    }

    fn check(&self) -> Result<Reducedness> {
        let hundredths = |count: i32| Rational::from_signeds(count, 100);
        let delta = self.delta.clone().unwrap_or(hundredths(99));
        let usual_eta = hundredths(if delta > hundredths(51).square() { 51 } else { 50 });
        let eta = self.eta.clone().unwrap_or(usual_eta);
        let is_lovasz = matches!(self.method, ReduceMethod::Lll | ReduceMethod::Bkz);
        let fault = if delta <= hundredths(25) || delta > 1 {
            "delta is out of range; make it above 0.25 and at most 1"
        } else if eta < hundredths(50) || (&eta).square() >= delta {
            "eta is out of range; make it at least 0.5 and below the square root of delta"
        } else if !is_lovasz && (self.delta.is_some() || self.eta.is_some()) {
            "delta and eta are for the methods lll and bkz; leave them out"
        } else if self.block.is_some() && self.method != ReduceMethod::Bkz {
            "a block size is for the method bkz; choose that, or leave it out"
        } else if self.block_size() < 2 {
            "a block of one vector improves nothing; make it at least 2"
        } else if self.t_squared.is_some() && self.method != ReduceMethod::GaussT {
            "t is for the method gauss-t; choose that, or leave it out"
        } else if self.t_squared.as_ref().is_some_and(|t_squared| *t_squared < 1) {
            "t is out of range; make it at least 1"
        } else if self.norm != Norm::Euclid && (self.method != ReduceMethod::Gauss || self.gram) {
            "only the method gauss, on vectors, takes another norm; choose that, or leave it out"
        } else {
            return Ok(Reducedness { delta, eta });
        };
        Err(Error::new(fault))
    }

    fn check_rank(&self, rank: usize) -> Result<()> {
        use ReduceMethod::*;
        let cure = match self.method {
            Gauss | GaussT | GaussAcute if rank > 2 => {
                "Gauss's algorithm is for rank 2; use the method minkowski or lll".into()
            }
            Hkz | Minkowski if rank > HIGHEST_GREEDY_RANK => {
                format!("this method goes up to rank {HIGHEST_GREEDY_RANK}; use the method bkz")
            }
            Bkz if self.block_size().min(rank) > LARGEST_BLOCK => {
                format!("blocks that large would take weeks; make them at most {LARGEST_BLOCK}")
            }
            _ => return Ok(()),
        };
        Err(Error::new(format!("the lattice has rank {rank}, and {cure}")))
    }
}

/// The rows in integers, and the denominator that they and `others` share.
pub(super) fn scaled_input(
    rows: &[Vec<Rational>],
    others: &[Rational],
) -> Result<(Matrix, Natural)> {
    check_rectangular(rows)?;
    match rows.len().min(width(rows)) {
        0 => Err(Error::new("the matrix is empty; give at least one row of numbers")),
        1..=HIGHEST_RANK => {
            let denominator = common_denominator(rows.iter().flatten().chain(others));
            Ok((rows.iter().map(|row| numerators(row, &denominator)).collect(), denominator))
        }
        size => {
            Err(Error::new(format!("dimension {size} is too high; the most is {HIGHEST_RANK}")))
        }
    }
}

pub(super) fn check_trackable(rows: &[Vec<Integer>]) -> Result<()> {
    match rows.len() {
        ..=MOST_TRACKED_ROWS => Ok(()),
        count => Err(Error::new(format!(
            "{count} rows are too many to give coefficients for, as the most is \
             {MOST_TRACKED_ROWS}; reduce them to a basis first, without a transform"
        ))),
    }
}

fn check_symmetric(gram: &[Vec<Integer>]) -> Result<()> {
    let (size, columns) = (gram.len(), width(gram));
    if size != columns {
        let shape = format!("a Gram matrix is square, but this is {size} by {columns}");
        return Err(Error::new(format!("{shape}; if the rows are vectors, leave out --gram")));
    }
    let mut places = (0..size).flat_map(|i| (0..i).map(move |j| (i, j)));
    places.find(|&(i, j)| gram[i][j] != gram[j][i]).map_or(Ok(()), |(i, j)| {
        let (i, j) = (i + 1, j + 1);
        let cause = format!("it differs from row {j}, entry {i}; make the Gram matrix symmetric");
        Err(Error::new(cause).at(format_args!("row {i}, entry {j}")))
    })
}

impl Reduction {
    pub(super) fn of(
        basis: Basis,
        denominator: &Natural,
        is_tracked: bool,
        steps: Result<Option<u64>, Halt>,
    ) -> Result<Reduction> {
        if steps == Err(Halt::Indefinite) {
            return Err(Error::new(
                "the Gram matrix is indefinite: it gives some vector a negative squared length; \
                 check its entries, and give more digits if they were rounded",
            ));
        }
        let rows = basis.rows.into_iter().map(|row| fractions(row, denominator)).collect();
        let (vectors, gram) = if basis.is_gram { (Vec::new(), Some(rows)) } else { (rows, None) };
        let kernel = basis.kernel.into_iter().rev().map(first_entry_positive);
        Ok(Reduction {
            status: if steps.is_ok() { Status::Found } else { Status::Undecided },
            basis: vectors,
            gram,
            transform: basis.transform.filter(|_| is_tracked),
            kernel: is_tracked.then(|| kernel.collect()),
            steps: steps.unwrap_or_default(),
            cost: steps.err().and_then(Halt::cost),
        })
    }
}

impl Serialize for Reduction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("status", &self.status)?;
        match &self.gram {
            Some(gram) => object.serialize_entry("gram", &Text(gram))?,
            None => object.serialize_entry("basis", &Text(&self.basis))?,
        }
        object.serialize_entry("transform", &Text(&self.transform))?;
        object.serialize_entry("kernel", &Text(&self.kernel))?;
        object.serialize_entry("steps", &self.steps)?;
        object.serialize_entry("cost", &self.cost)?;
        object.end()
    }
}
