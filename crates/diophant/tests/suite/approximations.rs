//! `approx` against brute force.

use crate::common::*;
use diophant::{ApproxMethod, ApproxOptions, Approximations, Control, Norm, Number, Status, Stop};
use rand::Rng;

fn approx(numbers: &[Number], choose: impl FnOnce(&mut ApproxOptions)) -> Approximations {
    let mut options = ApproxOptions::default();
    choose(&mut options);
    diophant::approx(numbers, &options, &Control::new()).unwrap()
}

fn sizes(answer: &Approximations) -> Vec<i64> {
    answer
        .approximations
        .iter()
        .map(|it| it.q.iter().map(|q| i64::try_from(q).unwrap().abs()).max().unwrap())
        .collect()
}

/// The error of numerators over `unit`; for the Euclidean norm its square.
fn error(values: impl Iterator<Item = i128>, unit: i128, norm: Norm) -> i128 {
    let misses = values.map(|value| value.rem_euclid(unit)).map(|rest| rest.min(unit - rest));
    match norm {
        Norm::Max => misses.max().unwrap(),
        Norm::One => misses.sum(),
        _ => misses.map(|miss| miss * miss).sum(),
    }
}

fn records(errors: impl Iterator<Item = (i64, i128)>) -> Vec<i64> {
    let mut all: Vec<(i64, i128)> = errors.collect();
    all.dedup_by(|later, earlier| later.1 >= earlier.1);
    all.into_iter().map(|it| it.0).collect()
}

#[test]
fn exact_methods_match_brute_force() {
    let random = &mut seeded(1);
    for trial in 0..240 {
        let (count, norm) =
            (1 + trial % 5, [Norm::Max, Norm::Euclid, Norm::Max, Norm::One][trial / 5 % 4]);
        let (unit, most) = [(60, 100), (10_007, 3000), (1 << 50, 100_000)][trial % 3];
        // Near a simple fraction, or a multiple of another, the lattice is far from random.
        let mut value = |k: usize| match trial % 7 {
            0 => {
                (unit / 6 * k as i64 + random.random_range(-3..4) * (unit / most / 40).max(1))
                    % unit
            }
            1 => (k as i64 + 1) * (unit / most + 1),
            _ => random.random_range(-unit..unit),
        };
        let values: Vec<i64> = (0..count).map(&mut value).collect();
        let shifts: Vec<i64> =
            (0..count).map(|_| (trial as i64 / 20 % 2) * random.random_range(0..unit)).collect();
        let numbers = |values: &[i64]| {
            values.iter().map(|&v| fraction(v, unit).into()).collect::<Vec<Number>>()
        };
        let at = |q: i64| {
            error(
                values
                    .iter()
                    .zip(&shifts)
                    .map(|(&v, &t)| i128::from(q) * i128::from(v) - i128::from(t)),
                unit.into(),
                norm,
            )
        };
        let ask = |method, within: Option<i64>, all| {
            sizes(&approx(&numbers(&values), |options| {
                (options.max_den, options.norm, options.method) = (Some(most.into()), norm, method);
                (options.within, options.all) = (within.map(|it| fraction(it, unit)), all);
                options.target = if trial / 20 % 2 == 1 { numbers(&shifts) } else { Vec::new() };
            }))
        };
        let best = records((1..=most).map(|q| (q, at(q))));
        assert!(best.len() > 500 || ask(ApproxMethod::Best, None, false) == best, "{trial}");
        if trial / 20 % 2 == 0 && count <= 2 && norm != Norm::One {
            assert_eq!(ask(ApproxMethod::Additive, None, false), best, "{trial}");
            assert!(count == 1 || ask(ApproxMethod::Accelerated, None, false) == best, "{trial}");
        }
        let level = at(best[best.len() * 3 / 4]);
        let within = if norm == Norm::Euclid { level.isqrt() + 1 } else { level };
        let fits: Vec<i64> = (1..=most)
            .filter(|&q| at(q) <= if norm == Norm::Euclid { within * within } else { within })
            .collect();
        assert_eq!(ask(ApproxMethod::Auto, Some(within as i64), false), fits[..1], "{trial}");
        assert!(
            fits.len() > 3000 || ask(ApproxMethod::Auto, Some(within as i64), true) == fits,
            "{trial}"
        );
    }
}

#[test]
fn a_matrix_matches_brute_force() {
    let random = &mut seeded(2);
    for trial in 0..40 {
        let (rows, columns, unit, most) =
            (1 + trial % 2, 2 + trial / 2 % 2, [101, 1 << 30][trial / 4 % 2], 12);
        let values: Vec<Vec<i64>> = (0..rows)
            .map(|_| (0..columns).map(|_| random.random_range(0..unit)).collect())
            .collect();
        let shift = trial as i64 / 8 % 2 * (unit / 7);
        let at = |q: &[i64]| {
            error(
                values.iter().map(|row| {
                    row.iter().zip(q).map(|(v, q)| i128::from(v * q)).sum::<i128>()
                        - i128::from(shift)
                }),
                unit.into(),
                Norm::Max,
            )
        };
        let mut all: Vec<(i64, i128)> = cube(columns, most)
            .map(|q| (q.iter().map(|q| q.abs()).max().unwrap(), at(&q)))
            .collect();
        all.sort();
        let mut options = ApproxOptions::default();
        (options.max_den, options.method) = (Some(most.into()), ApproxMethod::Best);
        options.target = vec![fraction(shift, unit).into(); rows];
        let matrix: Vec<Vec<Number>> = values
            .iter()
            .map(|row| row.iter().map(|&v| fraction(v, unit).into()).collect())
            .collect();
        let answer = diophant::approx_matrix(&matrix, &options, &Control::new()).unwrap();
        assert_eq!(sizes(&answer), records(all.into_iter().skip(1)), "{trial}");
    }
}

#[test]
fn digits_give_only_records_of_the_true_numbers() {
    for formulas in [&["pi"][..], &["e", "sqrt(7)"], &["log(2)", "log(3)", "euler"]] {
        let exact: Vec<Number> = formulas.iter().map(|it| number(it)).collect();
        let truth = sizes(&approx(&exact, |options| options.method = ApproxMethod::Best));
        for digits in 3..14 {
            let rounded: Vec<Number> =
                exact.iter().map(|it| it.clone().with_digits(digits)).collect();
            let answer = approx(&rounded, |options| {
                (options.method, options.max_den) = (ApproxMethod::Best, Some(10i64.pow(12).into()))
            });
            assert!(truth.starts_with(&sizes(&answer)) && answer.stopped == Stop::Precision);
            assert!(digits < 9 || answer.approximations.len() > 3);
        }
    }
}

#[test]
fn cassels_gives_the_records_of_the_thesis() {
    let answer = approx(&[number("sqrt(2)-1")], |options| {
        (options.target, options.max_den) = (vec![number("0.1")], Some(20_000.into()))
    });
    assert_eq!(sizes(&answer), [1, 2, 3, 5, 22, 63, 162, 232, 401, 1386]);
}

#[test]
fn a_target_far_along_a_dense_plane_is_reached_at_once() {
    let numbers = ["1/10^30", "1/2+1/10^41", "1/3+sqrt(2)/10^35"].map(number);
    let answer = approx(&numbers, |options| {
        (options.target, options.within) =
            (["0.3", "0.7", "0.1"].map(number).to_vec(), Some(fraction(1, 1000)));
        options.max_den = number("10^50").to_rational().map(|it| it.try_into().unwrap());
    });
    let found = &answer.approximations[0];
    assert!(
        found.error.to_f64() <= 0.001 && found.q[0].to_string().starts_with("1990"),
        "{found:?}"
    );
}

#[test]
fn every_method_ends_exactly_on_fractions_and_gets_through_dependent_numbers() {
    use ApproxMethod::*;
    for method in [Auto, Best, Scfa, ScfaFloat, Just, Illl, Brun, Additive, Accelerated] {
        let exact = approx(&["355/113", "-17/12"].map(number), |options| options.method = method);
        let last = exact.approximations.last().unwrap();
        assert!(
            last.q == [1356] && last.error.to_f64() == 0.0 && exact.stopped == Stop::End,
            "{method:?}"
        );
        let dependent =
            approx(&["sqrt(2)", "2*sqrt(2)+1"].map(number), |options| options.method = method);
        assert!(dependent.approximations.last().unwrap().error.to_f64() < 1e-9, "{method:?}");
    }
}

#[test]
fn the_engine_approximates_many_numbers_well() {
    let roots: Vec<Number> = (2..40).map(|k| number(&format!("log({k}+pi)"))).collect();
    for (count, target) in [(6, 0), (38, 0), (12, 12)] {
        let answer = approx(&roots[..count], |options| {
            options.max_den = number("10^60").to_rational().map(|it| it.try_into().unwrap());
            options.target = vec![number("1/3"); target];
        });
        let last = answer.approximations.last().unwrap();
        let dirichlet = 10f64.powf(-60.0 / count as f64);
        assert!(
            answer.status == Status::Found && last.error.to_f64() < 3.0 * dirichlet,
            "{count} {}",
            last.error
        );
    }
}
