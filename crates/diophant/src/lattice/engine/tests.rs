//! The engine against exact arithmetic, on each instruction set and on the fallback.

use malachite::base::num::arithmetic::traits::Square;
use malachite::{Integer, Rational};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Engine;
use crate::control::Control;
use crate::kernel::Level;
use crate::lattice::THOROUGH;
use crate::lattice::exact::IntegralBasis;
use crate::lattice::matrix::identity_row;

/// Every way of doing the work that this machine has.
pub(crate) fn every_path() -> Vec<Control> {
    let with = |level, exact_only| {
        let mut control = Control::new();
        (control.level, control.exact_only) = (level, exact_only);
        control
    };
    let levels = Level::available().into_iter().map(|level| with(level, false));
    levels.chain([with(Level::Scalar, true)]).collect()
}

pub(crate) fn random_integer(random: &mut impl Rng, bits: u64) -> Integer {
    let words = (0..bits.div_ceil(32)).map(|_| Integer::from(random.random::<u32>()));
    let value = words.fold(Integer::default(), |high, low| (high << 32u32) + low)
        >> (bits.div_ceil(32) * 32 - bits);
    if random.random() { value } else { -value }
}

/// An identity beside `columns` long columns, and the scales at which those are small.
fn knapsack(seed: u64, size: usize, columns: usize, bits: u64) -> (Vec<Vec<Integer>>, Vec<i64>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut row = |i| {
        [identity_row(size, i), (0..columns).map(|_| random_integer(&mut random, bits)).collect()]
            .concat()
    };
    ((0..size).map(&mut row).collect(), [vec![0; size], vec![-(bits as i64); columns]].concat())
}

/// Reduces rows that start with an identity, and checks the result and its certificate exactly.
fn check_reduction(rows: &[Vec<Integer>], start: Vec<i64>, control: &Control) {
    let (size, target) = (rows.len(), vec![0; start.len()]);
    let mut engine = Engine::new(rows, start, control);
    engine.reach(&target, THOROUGH, control).unwrap();
    let reduced = engine.rows();

    // The rows lie in the lattice and have its volume, so they are a basis of it.
    for row in &reduced {
        for column in size..row.len() {
            assert_eq!(row[column], (0..size).map(|i| &row[i] * &rows[i][column]).sum::<Integer>());
        }
    }
    let norms = |rows: &[Vec<Integer>]| {
        IntegralBasis::new(rows.to_vec(), &target, control).unwrap().squared_norms()
    };
    let exact = norms(&reduced);
    assert_eq!(exact.iter().product::<Rational>(), norms(rows).iter().product::<Rational>());

    let weakest_ratio = Rational::from_signeds(98, 100) - Rational::from_signeds(1, 2).square();
    assert!(
        exact.windows(2).all(|pair| pair[1] >= &pair[0] * &weakest_ratio),
        "{:?}",
        control.level
    );
    for (floor, norm) in engine.norm_floors(control).unwrap().iter().zip(&exact) {
        assert!(floor <= norm && floor * Rational::from_signeds(101, 100) >= *norm);
    }
}

#[test]
fn every_path_reduces_knapsacks_of_every_shape() {
    for control in every_path() {
        for (size, columns, bits) in [
            (1, 1, 50),
            (2, 1, 900),
            (7, 2, 300),
            (8, 1, 100),
            (9, 9, 60),
            (17, 1, 200),
            (26, 3, 70),
        ] {
            let (rows, start) = knapsack(size as u64, size, columns, bits);
            check_reduction(&rows, start, &control);
        }
    }
}

#[test]
fn every_instruction_set_reduces_a_large_lattice() {
    let (rows, start) = knapsack(0, 70, 1, 700);
    every_path()
        .iter()
        .filter(|control| !control.exact_only)
        .for_each(|control| check_reduction(&rows, start.clone(), control));
}

#[test]
fn a_profile_may_jump_by_more_than_floats_can_span() {
    for control in every_path() {
        let (mut rows, start) = knapsack(5, 6, 1, 6000);
        rows[4][6] = (&rows[0][6] * Integer::from(3)) >> 2u32;
        rows[5][6] = &rows[1][6] - &rows[2][6];
        check_reduction(&rows, start, &control);
    }
}

#[test]
fn a_start_that_floats_cannot_take_falls_back_and_ends() {
    let (rows, start) = knapsack(9, 8, 1, 400);
    check_reduction(&rows, vec![0; start.len()], &Control::new());
}

#[test]
fn a_column_is_extended_exactly() {
    for control in every_path() {
        let (rows, start) = knapsack(3, 11, 1, 600);
        let mut engine = Engine::new(&rows, start, &control);
        engine.reach(&[0; 12], THOROUGH, &control).unwrap();
        let weights: Vec<Integer> =
            knapsack(4, 11, 1, 333).0.iter().map(|row| row[11].clone()).collect();
        let mut expected = engine.rows();
        for row in &mut expected {
            row[11] =
                (&row[11] << 77u32) + row.iter().zip(&weights).map(|(x, y)| x * y).sum::<Integer>();
        }
        engine.extend_column(11, 77, &weights);
        assert_eq!(engine.rows(), expected);
    }
}

#[test]
fn every_path_certifies_a_dependent_steep_lattice() {
    let mut rows: Vec<Vec<Integer>> = knapsack(8, 9, 2, 90).0;
    rows.push(rows[0].iter().zip(&rows[1]).map(|(x, y)| x - y).collect());
    rows[5].iter_mut().for_each(|x| *x <<= 200u32);
    let rows: Vec<Vec<Rational>> =
        rows.iter().map(|row| row.iter().map(Rational::from).collect()).collect();
    for control in every_path() {
        let basis = crate::reduce(&rows, &Default::default(), &control).unwrap().basis;
        let whole = |row: &Vec<Rational>| row.iter().map(|x| x.try_into().unwrap()).collect();
        let exact =
            IntegralBasis::new(basis.iter().map(whole).collect(), &[0; 11], &control).unwrap();
        assert!(
            basis.len() == 9
                && (1..9).all(|k| exact.lovasz_holds(k, &Rational::from_signeds(99, 100)))
        );
    }
}
