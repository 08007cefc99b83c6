//! The problem of a linear relation that holds for every row of a matrix of numbers.

use std::f64::consts::LOG2_10;

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

use super::problem::{Candidate, Finding, Outline, Problem, check_exact};
use super::significance::{Evidence, Fit, log_abs, log_norm, log_of, rivals, weigh};
use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, bits, common_denominator, dot, numerators};
use crate::number::{AlgebraicSize, Ball, Complex, Enclosure, Magnitude, Number};
use crate::output::Estimate;

pub(super) struct Linear {
    rows: Vec<Vec<Enclosure>>,
    /// The row and the part, real (0) or imaginary (1), of each equation that is not all zeros.
    equations: Vec<(usize, usize)>,
}

/// A coefficient that is not zero, and its place.
type Term<'a> = (usize, &'a Integer);

impl Linear {
    pub fn new(rows: Vec<Vec<Number>>) -> Self {
        let rows: Vec<Vec<_>> =
            rows.into_iter().map(|row| row.into_iter().map(Enclosure::new).collect()).collect();
        let all = (0..rows.len()).flat_map(|row| [(row, 0), (row, 1)]);
        let is_needed = |&(row, part): &(usize, usize)| {
            rows[row].iter().any(|x: &Enclosure| !x.best().parts()[part].is_zero())
        };
        Linear { equations: all.filter(is_needed).collect(), rows }
    }

    /// By how many bits the sizes of the numbers and their denominators can make a relation
    /// larger. If they are all rational, every relation has a basis within that.
    pub fn spread_bits(&self) -> u64 {
        let spread = |&(row, part): &(usize, usize)| {
            let fractions = self.rows[row].iter().filter_map(|x| x.number.exact_part(part));
            let common = fractions.fold(Natural::from(1u32), |lcm, x| lcm.lcm(x.denominator_ref()));
            let sizes =
                || self.rows[row].iter().filter_map(|x| size(x.best())).map(Magnitude::bits);
            let range = sizes().max().unwrap_or(0).max(0) - sizes().min().unwrap_or(0).min(0);
            common.significant_bits() + range as u64 + u64::from(self.size().ilog2())
        };
        self.equations.iter().map(spread).sum()
    }

    /// The equations in integers, if every number is a known fraction. There is at least one.
    pub fn in_integers(&self) -> Option<Matrix> {
        let equation = |&(row, part): &(usize, usize)| {
            let values = self.rows[row].iter().map(|x| x.number.exact_part(part).cloned());
            let values: Vec<Rational> = values.collect::<Option<_>>()?;
            Some(numerators(&values, &common_denominator(&values)))
        };
        self.equations
            .iter()
            .chain(self.equations.is_empty().then_some(&(0, 0)))
            .map(equation)
            .collect()
    }

    /// About the distance from the first row to the nearest point of which this is a relation.
    pub fn distance(&mut self, relation: &[Integer]) -> Estimate {
        let support: Vec<Term> = relation.iter().enumerate().filter(|term| *term.1 != 0).collect();
        let precision = (self.size() as i64 + 1) * bits(relation) + 128 - self.row_size(0).bits();
        let miss = self.sum((0, 0), &support, precision).size();
        Estimate::of(&(miss / Magnitude::of(&dot(relation, relation)).sqrt()).to_rational())
    }

    /// The size of the largest number in a row, or 1 if all may be zero.
    fn row_size(&self, row: usize) -> Magnitude {
        self.rows[row]
            .iter()
            .filter_map(|x| size(x.best()))
            .reduce(Magnitude::max)
            .unwrap_or(Magnitude::ONE)
    }

    /// The logarithm of what would be left of the sum if the digits were random.
    fn terms(&self, row: usize, support: &[Term]) -> f64 {
        let term =
            |&(place, m): &Term| Some(log_abs(m) + log_of(size(self.rows[row][place].best())?));
        let terms: Vec<f64> = support.iter().filter_map(term).collect();
        if terms.is_empty() { log_of(self.row_size(row)) } else { log_norm(&terms) }
    }

    /// One part of the sum, with a centre that is good to 2^-`bits`.
    fn sum(&mut self, (row, part): (usize, usize), support: &[Term], bits: i64) -> Ball {
        let largest = support.iter().map(|term| term.1.significant_bits()).max().unwrap_or(0);
        let bits = bits + largest as i64 + i64::from(support.len().ilog2()) + 8;
        let precision = (bits + self.row_size(row).bits() + largest as i64).max(64) as u64;
        support.iter().fold(Ball::ZERO, |sum, &(place, m)| {
            let value = self.rows[row][place].to(bits).parts()[part];
            sum.add(&value.mul(&Ball::integer(m, precision), precision), precision)
        })
    }

    /// How an equation fits, if it has a measured number in it.
    fn fit(&mut self, equation: usize, support: &[Term], visible: f64) -> Option<Fit> {
        let (row, part) = self.equations[equation];
        let (mut errors, mut is_stated) = (Vec::new(), true);
        for &(place, m) in support {
            if let Some(measurement) = self.rows[row][place].number.measured_part(part) {
                errors.push((
                    log_abs(m) + log_of(measurement.uncertainty()),
                    measurement.typical_share(),
                ));
                is_stated &= measurement.is_stated;
            }
        }
        if errors.is_empty() {
            return None;
        }
        let typical = log_norm(
            &errors.iter().map(|(error, share)| error + share.log10()).collect::<Vec<_>>(),
        );
        let sum = self.sum((row, part), support, (-typical * LOG2_10) as i64 + 16);
        let (residual, worst) = (log_of(sum.size()), log_of(sum.radius));
        Some(Fit { residual, terms: self.terms(row, support), worst, typical, is_stated, visible })
    }

    /// Checks an equation that has no measured number in it.
    fn check(
        &mut self,
        equation: usize,
        support: &[Term],
        bits_used: i64,
        rivals: f64,
    ) -> Option<Evidence> {
        let (row, part) = self.equations[equation];
        let numbers =
            || support.iter().map(|&(place, m)| (&self.rows[row][place].number, Rational::from(m)));
        let exact: Option<Rational> = numbers().map(|(x, m)| Some(x.exact_part(part)? * m)).sum();
        if let Some(sum) = exact {
            return (sum == 0).then_some(Evidence::PROOF);
        }
        let intricacy = numbers().map(|(x, _)| x.intricacy()).max().unwrap_or(0);
        let sizes = numbers()
            .map(|(x, m)| Some(x.algebraic_size()?.of_product(AlgebraicSize::of_rational(&m))));
        // The bound is for the whole complex sum, and holds once each part has been checked.
        let size = sizes.reduce(|sum, term| Some(sum?.of_sum(term?))).flatten();
        let largest_term = (self.terms(row, support) * LOG2_10) as i64;
        let vanishes = |bits: i64| self.sum((row, part), support, bits).largest().bits() <= -bits;
        check_exact(vanishes, largest_term, bits_used, intricacy, size, rivals)
    }
}

impl Problem for Linear {
    fn size(&self) -> usize {
        self.rows[0].len()
    }

    fn outlines(&self) -> Vec<Outline> {
        let margin = (self.size() as f64).log2() / 2.0;
        let outline = |&(row, part): &(usize, usize)| {
            let end_of = |x: &Enclosure| {
                Some((-x.number.measured_part(part)?.uncertainty().log2() - margin) as i64)
            };
            let non_zero = self.rows[row].iter().filter(|x| !x.best().parts()[part].is_zero());
            let mut ends: Vec<i64> = non_zero.map(|x| end_of(x).unwrap_or(i64::MAX)).collect();
            ends.sort_unstable();
            let finite = |scale: i64| (scale < i64::MAX).then_some(scale);
            Outline {
                origin: -self.row_size(row).bits(),
                end: finite(ends[0]),
                // A relation needs two numbers that still have digits.
                last: finite(ends[ends.len().saturating_sub(2)]),
                weighted_from: self.rows[row].iter().map(end_of).collect(),
            }
        };
        self.equations.iter().map(outline).collect()
    }

    fn enclose(&mut self, equation: usize, bits: i64) -> Vec<Ball> {
        let (row, part) = self.equations[equation];
        self.rows[row].iter_mut().map(|x| x.to(bits).parts()[part].clone()).collect()
    }

    fn judge(&mut self, candidate: Candidate, _: &Control) -> Result<Option<Finding>, Stopped> {
        let Candidate { coefficients, bits_used, visible } = candidate;
        let support: Vec<Term> =
            coefficients.iter().enumerate().filter(|term| *term.1 != 0).collect();
        if let [(place, _)] = support[..]
            && self.rows.iter().any(|row| row[place].number.is_written_as_non_zero())
        {
            return Ok(None);
        }
        let rivals = rivals(coefficients);
        let (mut fits, mut evidence) = (Vec::new(), Evidence::PROOF);
        let mut may_lack_a_term = false;
        for (equation, &visible) in visible.iter().enumerate() {
            if let Some(fit) = self.fit(equation, &support, visible) {
                let mut sizes =
                    self.rows[self.equations[equation].0].iter().filter_map(|x| size(x.best()));
                may_lack_a_term |= sizes.any(|size| fit.may_miss_by(log_of(size)));
                fits.push(fit);
            } else if let Some(checked) = self.check(equation, &support, bits_used, rivals) {
                evidence = evidence.weaker(checked);
            } else {
                return Ok(None);
            }
        }
        let evidence = if fits.is_empty() { Some(evidence) } else { weigh(&fits, rivals) };
        Ok(evidence.map(|evidence| Finding {
            coefficients: coefficients.to_vec(),
            evidence,
            may_lack_a_term,
        }))
    }
}

/// The modulus, unless it may be zero.
fn size(value: &Complex) -> Option<Magnitude> {
    (!value.may_be_zero()).then(|| value.size())
}
