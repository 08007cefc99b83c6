//! The Gram-Schmidt data of x and then a basis, in integers.
//!
//! The vectors outnumber the dimensions, so some have a norm of zero. Those count as 1 in the
//! minors and have no coordinates along them.

use malachite::base::num::arithmetic::traits::{Abs, DivExact, DivRound, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode::Floor;
use malachite::{Integer, Rational};

use super::run::Bases;
use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, add_multiple, dot};
use crate::number::Magnitude;

/// What the loops of the algorithms need of Gram-Schmidt data. Indices count the basis from 0.
pub(super) trait Geometry: Send + Sync {
    /// Makes |μ(k, j)| at most one half, here and in `bases`.
    fn reduce(&mut self, bases: &mut Bases, k: usize, j: usize);

    /// Exchanges vectors k − 1 and k, here only.
    fn swap(&mut self, k: usize);

    /// Whether (3/4) B(k − 1) > B(k) + μ(k, k − 1)² B(k − 1).
    fn fails_lovasz(&self, k: usize) -> bool;
}

#[derive(Clone)]
pub(super) struct Frame {
    /// How many vectors x come first.
    offset: usize,
    /// `minors[i]` is the product of the non-zero squared norms of the first i vectors.
    minors: Vec<Integer>,
    is_zero: Vec<bool>,
    /// `numerators[i][j]` is μ(i, j) × `minors[j + 1]`, for j < i.
    numerators: Matrix,
}

impl Frame {
    pub fn new(
        x: &[Vec<Integer>],
        basis: &[Vec<Integer>],
        control: &Control,
    ) -> Result<Frame, Stopped> {
        let mut frame = Frame {
            offset: x.len(),
            minors: vec![Integer::ONE],
            is_zero: Vec::new(),
            numerators: Vec::new(),
        };
        let vectors: Vec<&Vec<Integer>> = x.iter().chain(basis).collect();
        for (i, vector) in vectors.iter().enumerate() {
            control.check()?;
            let mut own: Vec<Integer> = Vec::new();
            for (j, earlier) in vectors[..=i].iter().enumerate() {
                let (mut value, other) =
                    (dot(vector, earlier), frame.numerators.get(j).unwrap_or(&own));
                for k in (0..j).filter(|&k| !frame.is_zero[k]) {
                    value = (value * &frame.minors[k + 1] - &own[k] * &other[k])
                        .div_exact(&frame.minors[k]);
                }
                own.push(value);
            }
            let minor = own.pop().filter(|minor| *minor != 0);
            frame.is_zero.push(minor.is_none());
            frame.minors.push(minor.unwrap_or_else(|| frame.minors[i].clone()));
            frame.numerators.push(own);
        }
        Ok(frame)
    }

    /// The squared norm of basis vector k, as a numerator and a denominator.
    pub fn square(&self, k: usize) -> Option<(&Integer, &Integer)> {
        let k = k + self.offset;
        (!self.is_zero[k]).then(|| (&self.minors[k + 1], &self.minors[k]))
    }

    pub fn squared_norms(&self) -> Vec<Rational> {
        let norm =
            |k| self.square(k).map_or(Rational::ZERO, |(a, b)| Rational::from_integers_ref(a, b));
        (0..self.is_zero.len() - self.offset).map(norm).collect()
    }

    /// Takes the multiple of vector j off vector k that makes |μ| at most one half, and returns it.
    fn take_off(&mut self, k: usize, j: usize) -> Option<Integer> {
        let (twice, minor) = (&self.numerators[k][j] << 1u32, &self.minors[j + 1]);
        ((&twice).abs() > *minor).then(|| {
            let multiple = (twice + minor).div_round(minor << 1u32, Floor).0;
            let (earlier, later) = self.numerators.split_at_mut(k);
            later[0][j] -= &multiple * minor;
            add_multiple(&mut later[0], &-&multiple, &earlier[j]);
            multiple
        })
    }

    /// The largest |m·b| / ‖m‖ there can be, over the first basis vector b with m·b ≠ 0, if m is a
    /// relation of vectors within `error` of x. As m·b is an integer, ‖m‖ is at least its inverse.
    ///
    /// For exact x it is the largest Gram-Schmidt norm (Clarkson 1997, (6.2) of chapter 4).
    pub fn reach(mut self, error: Magnitude) -> Magnitude {
        // How far m can be from orthogonal to each Gram-Schmidt vector, if it is to its b.
        let mut leaks: Vec<Magnitude> = Vec::new();
        let mut reach = Magnitude::ZERO;
        for i in 0..self.is_zero.len() {
            (self.offset..i).rev().for_each(|j| drop(self.take_off(i, j)));
            let coordinates = self.numerators[i].iter().zip(&self.minors[1..]);
            let sizes = coordinates
                .map(|(above, below)| Magnitude::of(above) / Magnitude::of(below).lowered());
            let own = if i < self.offset { error } else { Magnitude::ZERO };
            leaks.push(sizes.zip(&leaks).fold(own, |sum, (size, leak)| sum + size * *leak));
            if let Some(k) = i.checked_sub(self.offset) {
                let square =
                    self.square(k).map(|(a, b)| Magnitude::of(a) / Magnitude::of(b).lowered());
                reach = reach.max(square.unwrap_or(Magnitude::ZERO).sqrt() + leaks[i]);
            }
        }
        reach
    }
}

impl Geometry for Frame {
    fn reduce(&mut self, bases: &mut Bases, k: usize, j: usize) {
        if let Some(multiple) = self.take_off(k + self.offset, j + self.offset) {
            bases.subtract(k, j, &multiple);
        }
    }

    /// The first of the two must have a norm.
    fn swap(&mut self, k: usize) {
        let k = k + self.offset;
        let between = self.numerators[k].remove(k - 1);
        self.numerators.swap(k - 1, k);
        self.numerators[k].push(between.clone());
        let (old, later) = (self.minors[k].clone(), &mut self.numerators[k + 1..]);
        if !self.is_zero[k] {
            let new =
                (&self.minors[k - 1] * &self.minors[k + 1] + (&between).square()).div_exact(&old);
            for row in later {
                let along = std::mem::take(&mut row[k]);
                row[k] = (&self.minors[k + 1] * &row[k - 1] - &between * &along).div_exact(&old);
                row[k - 1] = (&new * along + &between * &row[k]).div_exact(&self.minors[k + 1]);
            }
            self.minors[k] = new;
        } else if between == 0 {
            self.is_zero.swap(k - 1, k);
            self.minors[k] = self.minors[k - 1].clone();
            later.iter_mut().for_each(|row| row.swap(k - 1, k));
        } else {
            // The norm before shrinks by μ, and with it every later minor.
            let (above, below) = ((&between).square(), (&old).square());
            let shrink = |entry: &mut Integer| *entry = (&*entry * &above).div_exact(&below);
            for row in later {
                row[k - 1] = (&row[k - 1] * &between).div_exact(&old);
                row[k + 1..].iter_mut().for_each(shrink);
            }
            self.minors[k..].iter_mut().for_each(shrink);
        }
    }

    fn fails_lovasz(&self, k: usize) -> bool {
        let k = k + self.offset;
        let swapped =
            &self.minors[k - 1] * &self.minors[k + 1] + (&self.numerators[k][k - 1]).square();
        (&self.minors[k]).square() * Integer::from(3) > swapped << 2u32
    }
}
