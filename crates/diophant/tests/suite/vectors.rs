//! `shortest` and `closest` against brute force and known lattices.

use crate::common::*;
use diophant::{Closest, Control, Rational, Shortest, Status, VectorOptions};
use rand::Rng;

fn options(all: bool, radius: Option<&str>) -> VectorOptions {
    let mut options = VectorOptions::default();
    (options.all, options.radius) = (all, radius.map(|radius| radius.parse().unwrap()));
    options
}

fn shortest(rows: &Rows, all: bool, radius: Option<&str>) -> Shortest {
    diophant::shortest(rows, &options(all, radius), &Control::new()).unwrap()
}

fn closest(rows: &Rows, target: &[Rational], all: bool, radius: Option<&str>) -> Closest {
    diophant::closest(rows, target, &options(all, radius), &Control::new()).unwrap()
}

/// The same lattice behind longer rows, with one to spare.
fn scrambled(rows: &Rows, random: &mut impl Rng) -> Rows {
    let mut rows = [&rows[..], &rows[..1]].concat();
    for _ in 0..6 * rows.len() {
        let (i, multiple) = (random.random_range(0..rows.len()), random_integer(random, 3));
        let other = rows[(i + random.random_range(1..rows.len())) % rows.len()].clone();
        rows[i].iter_mut().zip(other).for_each(|(x, y)| *x += &multiple * y);
    }
    rows
}

#[test]
fn every_list_matches_brute_force() {
    let random = &mut seeded(1);
    for trial in 0..150 {
        // The diagonal dominates, so that everything near lies in a small cube of coefficients.
        let size = 1 + trial % 4;
        let scales: Vec<u64> =
            (0..size).map(|_| [0, 0, 0, 12, 150][random.random_range(0..5)]).collect();
        let basis = matrix(size, size + trial % 2, |i, j| {
            let scale = scales.get(j).copied().unwrap_or(0);
            let entry = random_integer(random, 1) + Rational::from(if i == j { 6 } else { 0 });
            if scale <= scales[i] { entry << scale } else { 0.into() }
        });
        let weights = matrix(1, size, |_, _| fraction(random.random_range(-4..5), 4));
        let mut target = times(&weights, &basis).remove(0);
        target[size + trial % 2 - 1] += fraction(trial as i64 % 3, 3);
        let rows = scrambled(&basis, random);
        let points = times(
            &cube(size, 3).map(|x| x.into_iter().map(Rational::from).collect()).collect(),
            &basis,
        );
        let within = |centre: &[Rational], radius: Option<i64>, skip_zero: bool| {
            let gap = |point: &Vec<Rational>| {
                point.iter().zip(centre).map(|(x, y)| (x - y) * (x - y)).sum()
            };
            let mut sorted: Vec<(Rational, _)> =
                points.iter().map(|point| (gap(point), point.clone())).collect();
            sorted.retain(|point| !skip_zero || point.0 != 0);
            sorted.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.cmp(&a.1)));
            let limit = radius.map_or(sorted[0].0.clone(), Rational::from);
            sorted
                .into_iter()
                .filter(|point| point.0 <= limit)
                .map(|point| point.1)
                .collect::<Rows>()
        };

        let origin = vec![Rational::from(0); target.len()];
        let one = shortest(&rows, false, None);
        assert_eq!(one.vectors, within(&origin, None, true)[..1]);
        assert_eq!(times(&rational(&[one.coefficients.unwrap()]), &rows), one.vectors);
        assert_eq!(shortest(&rows, true, None).vectors, within(&origin, None, true));
        assert_eq!(
            shortest(&rows, false, Some("sqrt(50)")).vectors,
            within(&origin, Some(50), true)
        );

        let one = closest(&rows, &target, false, None);
        assert_eq!(one.vectors, within(&target, None, false)[..1], "{trial}");
        assert_eq!(times(&rational(&[one.coefficients.unwrap()]), &rows), one.vectors);
        assert_eq!(closest(&rows, &target, true, None).vectors, within(&target, None, false));
        let near = closest(&rows, &target, false, Some("5"));
        assert_eq!(near.vectors, within(&target, Some(25), false));
        assert_eq!(near.status == Status::None, near.vectors.is_empty());
    }
}

/// D(n) with the vector of halves: for n = 8 it is E8.
fn half_spin(size: usize) -> Rows {
    matrix(size, size, |i, j| match i {
        0 => (if j == 0 { 2 } else { 0 }).into(),
        _ if i + 1 == size => fraction(1, 2),
        _ => (i32::from(j == i) - i32::from(j + 1 == i)).into(),
    })
}

#[test]
fn the_shells_of_known_lattices_have_their_sizes() {
    let random = &mut seeded(2);
    let e8 = scrambled(&half_spin(8), random);
    assert_eq!(shortest(&e8, true, None).vectors.len(), 240);
    assert_eq!(shortest(&e8, false, Some("sqrt(6)")).vectors.len(), 240 + 2160 + 6720);
    let deep_hole = matrix(1, 8, |_, j| (j == 0).into()).remove(0);
    assert_eq!(closest(&e8, &deep_hole, true, None).vectors.len(), 16);
    assert_eq!(shortest(&scrambled(&half_spin(40), random), true, None).vectors.len(), 2 * 40 * 39);
}

fn knapsack(seed: u64, size: usize) -> Rows {
    let random = &mut seeded(seed);
    matrix(size, size + 1, |i, j| {
        if j == size { random_integer(random, 10 * size as u64) } else { (i == j).into() }
    })
}

#[test]
fn a_large_search_gives_the_same_on_any_basis_and_threads() {
    let rows = knapsack(3, 40);
    let other = scrambled(&rows, &mut seeded(3));
    let alone = diophant::shortest(&other, &Default::default(), &Control::new().with_threads(1));
    assert_eq!(alone.unwrap().vector, shortest(&rows, false, None).vector);
}

#[test]
fn a_near_target_is_decoded_where_the_shortest_vector_is_out_of_reach() {
    let rows = knapsack(4, 90);
    let hopeless = shortest(&rows, false, None);
    assert!(hopeless.status == Status::Undecided && hopeless.cost.unwrap().seconds > 3600.0);
    assert!(hopeless.bound_squared.unwrap() < hopeless.norm_squared.unwrap());

    let random = &mut seeded(4);
    let planted = times(&matrix(1, 90, |_, _| random_integer(random, 30)), &rows).remove(0);
    let target: Vec<Rational> = planted.iter().map(|x| x + random_integer(random, 6)).collect();
    assert_eq!(closest(&rows, &target, false, None).vector, Some(planted));
}

#[test]
fn a_list_that_would_be_too_long_is_not_started() {
    let answer = shortest(&half_spin(8), false, Some("1e50"));
    assert!(answer.status == Status::Undecided && answer.cost.unwrap().points.unwrap() > 1e100);
}
