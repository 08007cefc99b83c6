//! The iterated LLL algorithm of Bosma and Smeets (2010), in its rational version (section 4).
//!
//! For an n × m matrix A it reduces the lattice of the vectors (Aq − p, cq) again and again, with c
//! ever smaller, so that the k-th first vector has an error of at most d^-k.

use malachite::base::num::arithmetic::traits::{Abs, Ceiling, CeilingRoot, DivExact, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};
use serde::Serialize;

use crate::control::{Control, Stopped};
use crate::error::{Error, Result};
use crate::lattice::matrix::{
    Matrix, check_rectangular, dot, first_entry_positive, nearest, width,
};
use crate::lattice::region::coordinate;
use crate::lattice::{Basis, IntegralBasis, QUICK, lll};
use crate::number::Magnitude;
use crate::output::{Estimate, text};

/// In a higher dimension the engine does most of each reduction first.
const PLAIN_DIMENSION: usize = 8;
const MOST_ROUNDS: f64 = 1e6;
/// Covers the rounding of the logarithms in a certificate, in bits.
const MARGIN: f64 = 1e-6;

/// The outcome of [`illl`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Iterated {
    /// The q of each round. They often repeat.
    pub tuples: Vec<Vec<Integer>>,
    /// The Dirichlet coefficient of each: ‖q‖^(m/n) times its error, both in the max norm.
    pub qualities: Vec<Estimate>,
    /// For speed 2, unless it was stopped or the range would be empty.
    pub certificate: Option<Certificate>,
}

/// A proof that there is no much better approximation (theorem 3.8): every q whose largest entry is
/// from `from` to `to` has a Dirichlet coefficient above `quality`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Certificate {
    /// What no q in the range reaches.
    pub quality: Estimate,
    /// The least size that is covered.
    #[serde(serialize_with = "text")]
    pub from: Integer,
    /// The largest.
    #[serde(serialize_with = "text")]
    pub to: Integer,
}

/// Runs the algorithm with the given `speed` d > 1, until the q may have reached `q_max`.
///
/// The entries are rounded up to as many bits as that needs. The paper asks only for 2^bits > q_max,
/// which is too few.
///
/// ```
/// use diophant::{Control, papers::illl};
/// let matrix = [vec!["314159265358979/100000000000000".parse().unwrap()]];
/// let run = illl(&matrix, &2.into(), &1000.into(), &Control::new())?;
/// assert_eq!(run.tuples.last().unwrap(), &[113]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn illl(
    matrix: &[Vec<Rational>],
    speed: &Rational,
    q_max: &Integer,
    control: &Control,
) -> Result<Iterated> {
    check_rectangular(matrix)?;
    if width(matrix) == 0 || *q_max < 1 {
        return Err(Error::new(
            "there is nothing to approximate; give a matrix, and a limit of 1 or more",
        ));
    } else if *speed <= 1 {
        return Err(Error::new("the speed is out of range; make it above 1"));
    }
    let shape = Shape { n: matrix.len() as f64, m: width(matrix) as f64 };
    let Shape { n, m } = shape;
    let (r, size_bits) = (n + m, Magnitude::of(q_max).log2());
    let speed_bits = Estimate::of(speed).log10() * std::f64::consts::LOG2_10;
    let rounds =
        ((m / n * size_bits - r * (r - 1.0) / (4.0 * n)) / speed_bits - 1e-9).ceil().max(1.0);
    if rounds > MOST_ROUNDS {
        return Err(Error::new("at this speed it would take over a million rounds; raise it"));
    }
    let precision = (r / m * (rounds * speed_bits + r / 4.0) + size_bits) as i64 + 128;
    let rounded =
        |row: &Vec<Rational>| row.iter().map(|entry| (entry << precision).ceiling()).collect();
    let matrix: Matrix = matrix.iter().map(rounded).collect();

    let mut tuples = Vec::new();
    let ending = iterate(&matrix, precision, speed, rounds as usize, &mut tuples, control);
    let qualities: Vec<Estimate> = tuples.iter().map(|q| quality(&matrix, precision, q)).collect();
    let least = qualities
        .iter()
        .map(|it| it.log10() * std::f64::consts::LOG2_10)
        .fold(f64::INFINITY, f64::min);
    let certificate =
        (ending.is_ok() && *speed == 2).then(|| shape.certificate(least, size_bits, precision));
    Ok(Iterated { tuples, qualities, certificate: certificate.flatten() })
}

fn iterate(
    matrix: &Matrix,
    precision: i64,
    speed: &Rational,
    rounds: usize,
    tuples: &mut Matrix,
    control: &Control,
) -> Result<(), Stopped> {
    let (n, m) = (matrix.len(), width(matrix));
    let r = (n + m) as u64;
    // c = (2^(−(r−1)/4) / d)^(r/m), rounded up, in units of 2^-precision.
    let power =
        (Rational::ONE << (4 * m as i64 * precision - (r * (r - 1)) as i64)) / speed.pow(4 * r);
    let mut weight = power.ceiling().ceiling_root(4 * m as u64);
    let column = |j: usize| {
        matrix.iter().map(|row| row[j].clone()).chain(coordinate(m, j, weight.clone())).collect()
    };
    let units = (0..n).map(|i| coordinate(n + m, i, Integer::ONE << precision));
    let mut rows: Matrix = units.chain((0..m).map(column)).collect();
    for _ in 0..rounds {
        if n + m > PLAIN_DIMENSION {
            let mut basis = Basis::of_vectors(rows, false);
            lll(&mut basis, QUICK, control).map_err(|_| Stopped)?;
            rows = basis.rows;
        }
        // The paper prints Lovász's condition reversed.
        let mut exact = IntegralBasis::new(rows, &vec![0; n + m], control)?;
        exact.reduce(&Rational::from_signeds(3, 4), 0, control)?;
        rows = exact.into_rows();
        tuples.push(first_entry_positive(
            rows[0][n..].iter().map(|entry| entry.div_exact(&weight)).collect(),
        ));

        // It also prints this ratio upside down.
        let next = (Rational::from((&weight).pow(m as u64)) / speed.pow(r))
            .ceiling()
            .ceiling_root(m as u64);
        rows.iter_mut()
            .flat_map(|row| &mut row[n..])
            .for_each(|entry| *entry = (&*entry).div_exact(&weight) * &next);
        weight = next;
    }
    Ok(())
}

fn quality(matrix: &Matrix, precision: i64, q: &[Integer]) -> Estimate {
    let unit = Integer::ONE << precision;
    let miss = |row: &Vec<Integer>| (dot(row, q) - nearest(&dot(row, q), &unit) * &unit).abs();
    let error = Rational::from(matrix.iter().map(miss).max().unwrap_or(Integer::ZERO)) >> precision;
    let size = q.iter().map(|entry| Magnitude::of(entry).log2()).fold(0.0, f64::max);
    Estimate::of(&error).scaled(size * q.len() as f64 / matrix.len() as f64)
}

#[derive(Clone, Copy)]
struct Shape {
    n: f64,
    m: f64,
}

impl Shape {
    /// Theorem 3.8, for outputs whose coefficients are all at least 2^`least`. All here is in bits.
    fn certificate(self, least: f64, size_bits: f64, precision: i64) -> Option<Certificate> {
        let (Shape { n, m }, r) = (self, self.n + self.m);
        let w = (m * m + m * (3.0 * n - 1.0) + 4.0 * n + 2.0 * n * n) / (4.0 * n);
        let delta =
            -r * w / n - m / (2.0 * n) * m.log2() - n.log2() / 2.0 + r / n * (least - MARGIN);
        let z = n / (2.0 * r) * (n.log2() + 2.0 * delta - m.log2());
        let c = (m * m + m * (n - 1.0) + 4.0 * n) / (4.0 * m);
        let (from, to) =
            (((r - 1.0) * n / (4.0 * m) + z).max(0.0) + MARGIN, z + size_bits - c - MARGIN);
        // What the rounding of the entries can do to a coefficient must be lost in the margin.
        let rounding = m.log2() + (1.0 + m / n) * size_bits - precision as f64;
        let floor = |bits: f64| {
            let value = Rational::try_from(bits.fract().exp2()).ok()? << bits.trunc() as i64;
            Some(Integer::rounding_from(value, RoundingMode::Floor).0)
        };
        (delta < 0.0 && rounding < delta - 30.0 && from < to).then_some(())?;
        let (from, to) = (floor(from)? + Integer::ONE, floor(to)?);
        let quality = Estimate::of(&Rational::ONE).scaled(delta - MARGIN);
        (from <= to).then_some(Certificate { quality, from, to })
    }
}
