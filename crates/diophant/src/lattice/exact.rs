//! Gram-Schmidt and LLL in integers alone (de Weger 1987): slow, but it always terminates and
//! is never wrong. It is the engine's fallback and the oracle of its tests.

use malachite::base::num::arithmetic::traits::{Abs, DivExact, DivRound, Square};
use malachite::base::num::basic::traits::One;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use super::matrix::identity;
use crate::control::{Control, Stopped};

/// Independent rows with their Gram-Schmidt data.
pub(crate) struct IntegralBasis {
    rows: Vec<Vec<Integer>>,
    /// `minors[i]` is the Gram determinant of the first i rows.
    minors: Vec<Integer>,
    /// `numerators[i][j]` is μ(i, j) × `minors[j + 1]`, for j < i.
    numerators: Vec<Vec<Integer>>,
    /// The inner products here are the true ones divided by 4^`least_scale`.
    least_scale: i64,
}

impl IntegralBasis {
    /// Orthogonalises the rows with column j scaled by 2^`scales[j]`.
    pub fn new(
        rows: Vec<Vec<Integer>>,
        scales: &[i64],
        control: &Control,
    ) -> Result<Self, Stopped> {
        let least_scale = scales.iter().copied().min().unwrap_or(0);
        let inner_product = |i: usize, j: usize| {
            let terms = rows[i].iter().zip(&rows[j]).zip(scales);
            terms.map(|((x, y), scale)| (x * y) << (2 * (scale - least_scale))).sum()
        };
        let empty = Self::orthogonalised(rows.len(), inner_product, control)?;
        Ok(IntegralBasis { rows, least_scale, ..empty })
    }

    /// Orthogonalises vectors with these inner products. The rows are their coefficients.
    pub fn of_gram(gram: &[Vec<Integer>], control: &Control) -> Result<Self, Stopped> {
        let empty = Self::orthogonalised(gram.len(), |i, j| gram[i][j].clone(), control)?;
        Ok(IntegralBasis { rows: identity(gram.len()), ..empty })
    }

    fn orthogonalised(
        size: usize,
        inner_product: impl Fn(usize, usize) -> Integer,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let mut minors = vec![Integer::ONE];
        let mut numerators: Vec<Vec<Integer>> = Vec::new();
        for i in 0..size {
            let mut own: Vec<Integer> = Vec::new();
            for j in 0..=i {
                control.check()?;
                let mut value = inner_product(i, j);
                let other = numerators.get(j).unwrap_or(&own);
                for k in 0..j {
                    value = (value * &minors[k + 1] - &own[k] * &other[k]).div_exact(&minors[k]);
                }
                own.push(value);
            }
            minors.extend(own.pop());
            numerators.push(own);
        }
        Ok(IntegralBasis { rows: Vec::new(), minors, numerators, least_scale: 0 })
    }

    pub fn into_rows(self) -> Vec<Vec<Integer>> {
        self.rows
    }

    /// The squares of the Gram-Schmidt norms.
    pub fn squared_norms(&self) -> Vec<Rational> {
        let ratios =
            self.minors.windows(2).map(|pair| Rational::from_integers_ref(&pair[1], &pair[0]));
        ratios.map(|ratio| ratio << (2 * self.least_scale)).collect()
    }

    /// LLL with any `delta` up to 1, keeping the span of the first `frozen` rows.
    pub fn reduce(
        &mut self,
        delta: &Rational,
        frozen: usize,
        control: &Control,
    ) -> Result<(), Stopped> {
        let mut k = 1;
        while k < self.rows.len() {
            control.check()?;
            self.size_reduce(k, k - 1);
            if k != frozen && !self.lovasz_holds(k, delta) {
                self.swap(k);
                k = 1.max(k - 1);
            } else {
                (0..k - 1).rev().for_each(|j| self.size_reduce(k, j));
                k += 1;
            }
        }
        Ok(())
    }

    /// Lovász's condition on rows k − 1 and k.
    pub fn lovasz_holds(&self, k: usize, delta: &Rational) -> bool {
        let left = self.swapped_minor_times_old(k) * Integer::from(delta.denominator_ref());
        left >= (&self.minors[k]).square() * Integer::from(delta.numerator_ref())
    }

    fn swapped_minor_times_old(&self, k: usize) -> Integer {
        &self.minors[k - 1] * &self.minors[k + 1] + (&self.numerators[k][k - 1]).square()
    }

    fn size_reduce(&mut self, k: usize, j: usize) {
        let minor = &self.minors[j + 1];
        if (&self.numerators[k][j]).abs() << 1u32 <= *minor {
            return;
        }
        let multiple = (&self.numerators[k][j]).div_round(minor, RoundingMode::Nearest).0;
        self.numerators[k][j] -= &multiple * minor;
        for matrix in [&mut self.rows, &mut self.numerators] {
            let (earlier, later) = matrix.split_at_mut(k);
            later[0].iter_mut().zip(&earlier[j]).for_each(|(x, y)| *x -= &multiple * y);
        }
    }

    fn swap(&mut self, k: usize) {
        let new_minor = self.swapped_minor_times_old(k).div_exact(&self.minors[k]);
        let between = self.numerators[k].remove(k - 1);
        self.rows.swap(k - 1, k);
        self.numerators.swap(k - 1, k);
        for later in &mut self.numerators[k + 1..] {
            let old = std::mem::take(&mut later[k]);
            later[k] =
                (&self.minors[k + 1] * &later[k - 1] - &between * &old).div_exact(&self.minors[k]);
            later[k - 1] = (&new_minor * old + &between * &later[k]).div_exact(&self.minors[k + 1]);
        }
        self.numerators[k].push(between);
        self.minors[k] = new_minor;
    }
}
