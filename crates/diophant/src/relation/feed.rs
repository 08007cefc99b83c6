//! The lattice of a relation problem, and the bound that it proves.
//!
//! A row holds the coefficients m and, for each equation x, the residual m·x times a power of
//! two. Only the next few hundred bits of x are carried, so unused digits cost nothing.

use malachite::base::num::arithmetic::traits::{Floor, FloorSqrt};
use malachite::{Integer, Natural};

use super::problem::Problem;
use crate::control::{Control, Stopped};
use crate::lattice::Engine;
use crate::lattice::matrix::identity_row;
use crate::number::Magnitude;

/// So many bits of an equation are fetched at once.
const WINDOW_BITS: i64 = 600;
/// The carried bits end at least this far below those that the lattice sees.
const GUARD_BITS: i64 = 40;

/// A point on the way of a search: log2 of the factor on each coefficient and on each equation.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scaling {
    pub weights: Vec<i64>,
    pub scales: Vec<i64>,
}

/// The numbers of an equation, in units of 2^-`bits`.
struct Fixed {
    bits: i64,
    values: Vec<Integer>,
    /// The sum of the squares of their errors, uncertainty included, in absolute terms.
    squared_error: Magnitude,
}

impl Fixed {
    fn new(problem: &mut impl Problem, equation: usize, size: usize, bits: i64) -> Fixed {
        let balls = &problem.enclose(equation, bits)[..size];
        let errors = balls.iter().map(|ball| ball.radius + Magnitude::power_of_two(-bits));
        Fixed {
            bits,
            values: balls.iter().map(|ball| ball.to_fixed(bits)).collect(),
            squared_error: errors.fold(Magnitude::ZERO, |sum, error| sum + error * error),
        }
    }
}

pub(super) struct RelationLattice {
    pub engine: Engine,
    equations: Vec<Fixed>,
    origins: Vec<i64>,
}

impl RelationLattice {
    /// The lattice with each equation at a scale where it is still small.
    pub fn new(problem: &mut impl Problem, origins: Vec<i64>, control: &Control) -> Self {
        let size = problem.size();
        let fixed =
            |(equation, origin)| Fixed::new(problem, equation, size, origin + 4 * GUARD_BITS);
        let equations: Vec<Fixed> = origins.iter().copied().enumerate().map(fixed).collect();
        let row = |place: usize| {
            let residuals = equations.iter().map(|equation| equation.values[place].clone());
            identity_row(size, place).into_iter().chain(residuals).collect()
        };
        let rows: Vec<Vec<Integer>> = (0..size).map(row).collect();
        let scales = [vec![0; size], vec![-4 * GUARD_BITS; origins.len()]].concat();
        RelationLattice { engine: Engine::new(&rows, scales, control), equations, origins }
    }

    pub fn size(&self) -> usize {
        self.engine.basis().rows()
    }

    pub fn scaling(&self) -> Scaling {
        let (weights, scales) = self.engine.scales().split_at(self.size());
        let scales =
            scales.iter().zip(&self.equations).map(|(scale, equation)| scale + equation.bits);
        Scaling { weights: weights.to_vec(), scales: scales.collect() }
    }

    /// Reduces at the given scaling, in as many rounds as it takes.
    pub fn move_to(
        &mut self,
        problem: &mut impl Problem,
        scaling: &Scaling,
        delta: f64,
        control: &Control,
    ) -> Result<(), Stopped> {
        let mut target = scaling.weights.clone();
        for (equation, &scale) in scaling.scales.iter().enumerate() {
            if self.equations[equation].bits < scale + GUARD_BITS {
                let window = WINDOW_BITS.max((scale - self.origins[equation]) / 16);
                self.refine(problem, equation, scale + GUARD_BITS + window);
            }
            target.push(scale - self.equations[equation].bits);
        }
        while !self.engine.advance(&target, delta, control)? {}
        Ok(())
    }

    pub fn coefficients(&self, row: usize) -> Vec<Integer> {
        (0..self.size()).map(|column| self.engine.basis().entry(row, column)).collect()
    }

    /// By about how many bits each row's largest residual is below its largest coefficient.
    pub fn clearances(&self) -> Vec<f64> {
        let [coefficients, residuals] = self.engine.largest_around(self.size());
        coefficients
            .iter()
            .zip(residuals)
            .map(|(coefficient, residual)| coefficient - residual)
            .collect()
    }

    /// A proof that every relation outside the span of the frozen rows has at least this norm.
    ///
    /// A relation m is the lattice vector of its weighted coefficients and of m·e for each
    /// equation's scaled errors e. That is no longer than ‖m‖ √(w² + Σ‖e‖²), w being the largest
    /// weight, and no shorter than the least Gram-Schmidt norm after the frozen rows.
    pub fn bound(&self, control: &Control) -> Result<Natural, Stopped> {
        let Scaling { weights, scales } = self.scaling();
        let heaviest = Magnitude::power_of_two(2 * weights.iter().max().unwrap_or(&0));
        let errors = self
            .equations
            .iter()
            .zip(scales)
            .map(|(equation, scale)| equation.squared_error << (2 * scale));
        let stretch = errors.fold(heaviest, |sum, error| sum + error).to_rational();
        let floors = self.engine.norm_floors(control)?;
        let least = floors.into_iter().skip(self.engine.frozen()).min().unwrap_or_default();
        Ok(Natural::try_from((least / stretch).floor()).unwrap_or_default().floor_sqrt())
    }

    /// Forgets the last unknown, if only the last row has it. Returns whether that was so.
    pub fn drop_last_unknown(&mut self, control: &Control) -> bool {
        let last = self.size() - 1;
        if !(0..last).all(|row| self.engine.basis().is_zero(row, last)) {
            return false;
        }
        let (mut rows, mut scales) = (self.engine.rows(), self.engine.scales().to_vec());
        rows.pop();
        rows.iter_mut().for_each(|row| drop(row.remove(last)));
        scales.remove(last);
        self.engine = Engine::new(&rows, scales, control);
        true
    }

    /// Carries an equation to more bits, by adding what the new ones contribute to each row.
    fn refine(&mut self, problem: &mut impl Problem, equation: usize, bits: i64) {
        let column = self.size() + equation;
        let new = Fixed::new(problem, equation, self.size(), bits);
        let old = &self.equations[equation];
        let shift = bits - old.bits;
        let changes: Vec<Integer> =
            new.values.iter().zip(&old.values).map(|(new, old)| new - (old << shift)).collect();
        self.engine.extend_column(column, shift, &changes);
        self.equations[equation] = new;
    }
}
