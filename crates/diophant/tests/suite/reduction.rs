//! `reduce` and `form` against exact Gram-Schmidt, brute force, and Vallée's theorems.

use crate::common::*;
use diophant::{Control, Norm, Rational, ReduceMethod, ReduceOptions, Reduction, Status};
use rand::Rng;

fn run(rows: &Rows, choose: impl FnOnce(&mut ReduceOptions)) -> Reduction {
    let mut options = ReduceOptions::default();
    options.transform = true;
    choose(&mut options);
    let answer = diophant::reduce(rows, &options, &Control::new()).unwrap();
    assert_eq!(answer.status, Status::Found);
    answer
}

/// Checks that the answer is a basis of the same lattice, and returns its Gram matrix.
fn checked_gram(rows: &Rows, answer: &Reduction) -> Rows {
    let [transform, kernel] =
        [&answer.transform, &answer.kernel].map(|it| rational(it.as_ref().unwrap()));
    let basis = times(&transform, rows);
    match &answer.gram {
        Some(given) => assert_eq!(*given, gram(&basis)),
        None => assert_eq!(answer.basis, basis),
    }
    assert!(times(&kernel, rows).iter().flatten().all(|entry| *entry == 0));
    let whole = [kernel, transform].concat();
    assert_eq!(whole.len(), rows.len());
    assert_eq!(gram_schmidt(&gram(&whole)).1.iter().product::<Rational>(), 1, "not unimodular");
    gram(&basis)
}

fn assert_reduced(gram: &Rows, delta: &Rational, eta: &Rational) {
    let (mu, norms) = gram_schmidt(gram);
    assert!(norms.iter().all(|norm| *norm > 0));
    assert!(mu.iter().flatten().all(|mu| mu <= eta && -mu <= *eta));
    for k in 1..norms.len() {
        assert!(norms[k] >= (delta - &mu[k][k - 1] * &mu[k][k - 1]) * &norms[k - 1]);
    }
}

/// Lattices of every awkward kind.
fn awkward(seed: u64) -> Rows {
    let random = &mut seeded(seed);
    let (size, columns) = (random.random_range(1..9), random.random_range(1..9));
    let bits = [1, 2, 10, 70, 300][random.random_range(0..5)];
    let shifts: Vec<u64> = (0..9).map(|_| random.random_range(0..3) * bits).collect();
    let mut plain =
        |size, columns, bits| matrix(size, columns, |_, _| random_integer(random, bits));
    let base = plain(size, columns, bits);
    match seed % 8 {
        0 => base,
        1 => times(&plain(size + 3, size, bits), &base),
        2 => matrix(size, columns, |i, j| &base[i][j] << shifts[j]),
        3 => matrix(size, columns, |i, j| &base[i][j] << shifts[i]),
        4 => matrix(size, columns, |i, j| &base[i][j] / Rational::from(1 + i + 3 * j)),
        5 => matrix(size, columns, |i, j| (&base[0][j] << (3 * bits)) + &base[i][j]),
        6 => matrix(size, size, |i, j| match j.cmp(&i) {
            std::cmp::Ordering::Less => &base[i][j % columns] << shifts[i],
            std::cmp::Ordering::Equal => Rational::from(1) << shifts[j],
            _ => 0.into(),
        }),
        _ => times(&plain(size, size, 2 * bits), &plain(size, columns, 1)),
    }
}

#[test]
fn any_generators_give_a_reduced_basis_of_the_same_lattice() {
    for seed in 0..480 {
        let rows = awkward(seed);
        let (delta, eta) = [(99, 51), (100, 50), (75, 50), (30, 54), (99, 51)][seed as usize % 5];
        let (delta, eta) = (fraction(delta, 100), fraction(eta, 100));
        let is_gram = seed % 3 == 0;
        let answer = run(&if is_gram { gram(&rows) } else { rows.clone() }, |options| {
            (options.delta, options.eta) = (Some(delta.clone()), Some(eta.clone()));
            options.gram = is_gram;
            options.method = if seed % 7 == 0 { ReduceMethod::Bkz } else { ReduceMethod::Lll };
        });
        assert_reduced(&checked_gram(&rows, &answer), &delta, &eta);
    }
}

#[test]
fn many_rows_and_long_entries_are_reduced() {
    let random = &mut seeded(1);
    let tall = matrix(90, 2, |_, _| random_integer(random, 6) * Rational::from(6));
    let long =
        matrix(3, 3, |i, j| if j == 0 { random_integer(random, 20_000) } else { (i == j).into() });
    for rows in [tall, long] {
        let gram = checked_gram(&rows, &run(&rows, |_| {}));
        assert_reduced(&gram, &fraction(99, 100), &fraction(51, 100));
    }
}

fn q_ary(seed: u64, size: usize, bits: u64) -> Rows {
    let random = &mut seeded(seed);
    matrix(size, size, |i, j| match (i < size / 2, j < size / 2) {
        (true, false) => random_integer(random, bits),
        (true, true) => (i == j).into(),
        _ => Rational::from(i == j) << bits,
    })
}

#[test]
fn threads_change_nothing_and_a_reduced_basis_stays() {
    let rows = q_ary(0, 208, 6);
    let with = |threads| {
        diophant::reduce(&rows, &Default::default(), &Control::new().with_threads(threads))
    };
    let reduced = with(1).unwrap();
    assert_eq!(reduced, with(2).unwrap());
    assert_eq!(run(&reduced.basis, |_| {}).basis, reduced.basis);
}

/// The least squared length among the projections of rows `start..end`.
fn least_projection(rows: &Rows, start: usize, end: usize) -> Rational {
    let mut rest = rows[..end].to_vec();
    for _ in 0..start {
        let first = rest.remove(0);
        for row in &mut rest {
            let share = dot(row, &first) / dot(&first, &first);
            row.iter_mut().zip(&first).for_each(|(x, y)| *x -= &share * y);
        }
    }
    diophant::shortest(&rest, &Default::default(), &Control::new()).unwrap().norm_squared.unwrap()
}

#[test]
fn each_block_starts_with_its_shortest_vector() {
    for (size, block) in [(12, 12), (22, 22), (36, 8)] {
        let rows = q_ary(size as u64, size, 9);
        let answer = run(&rows, |options| match block == size {
            true => options.method = ReduceMethod::Hkz,
            false => (options.method, options.block) = (ReduceMethod::Bkz, Some(block)),
        });
        let gram = checked_gram(&rows, &answer);
        let (slack, eta) = if block == size { (100, 50) } else { (99, 51) };
        assert_reduced(&gram, &fraction(slack, 100), &fraction(eta, 100));
        for (start, norm) in gram_schmidt(&gram).1.iter().enumerate() {
            let least = least_projection(&answer.basis, start, size.min(start + block));
            assert!(norm * fraction(slack, 100) <= least, "{size} {block} {start}");
        }
    }
}

#[test]
fn pruned_blocks_beat_small_ones() {
    let rows = q_ary(3, 60, 12);
    let first = |block| {
        let basis = run(&rows, |options| {
            (options.method, options.block) = (ReduceMethod::Bkz, Some(block))
        })
        .basis;
        dot(&basis[0], &basis[0])
    };
    assert!(first(32) < first(4));
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

#[test]
fn minkowski_bases_cannot_be_shortened() {
    // Z^5 with (1/2, …, 1/2): its successive minima are no basis.
    let halves = matrix(5, 5, |i, j| if i == 4 { fraction(1, 2) } else { (i == j).into() });
    for rows in (0..100).map(awkward).filter(|rows| rows[0].len() <= 5).chain([halves]) {
        let gram =
            checked_gram(&rows, &run(&rows, |options| options.method = ReduceMethod::Minkowski));
        // Minkowski's conditions up to rank 5 have no larger coefficients.
        for x in cube(gram.len(), if gram.len() == 5 { 2 } else { 1 }) {
            let vector = vec![x.iter().map(|&x| x.into()).collect()];
            let length = dot(&times(&vector, &gram)[0], &vector[0]);
            let extends = |i: &usize| x[*i..].iter().fold(0, |a, &b| gcd(a, b)) == 1;
            assert!((0..x.len()).filter(extends).all(|i| gram[i][i] <= length));
        }
    }
}

#[test]
fn hermite_reduction_keeps_the_gram_schmidt_norms() {
    let random = &mut seeded(4);
    for bits in [2, 40, 200] {
        let rows = matrix(6, 7, |i, _| random_integer(random, bits * (1 + i as u64 % 3)));
        let reduced =
            checked_gram(&rows, &run(&rows, |options| options.method = ReduceMethod::Hermite));
        assert_reduced(&reduced, &0.into(), &fraction(1, 2));
        assert_eq!(gram_schmidt(&reduced).1, gram_schmidt(&gram(&rows)).1);
    }
}

/// The passes of Gauss, Gauss-acute, and Gauss(t) with t² = 4/3, 2 and 3, which all give the minima.
fn passes(rows: &Rows) -> [u64; 5] {
    use ReduceMethod::*;
    let methods = [(Gauss, 0), (GaussAcute, 0), (GaussT, 4), (GaussT, 6), (GaussT, 9)];
    methods.map(|(method, thirds)| {
        let answer = run(rows, |options| {
            (options.method, options.t_squared) =
                (method, (thirds > 0).then(|| fraction(thirds, 3)));
        });
        assert_reduced(&checked_gram(rows, &answer), &1.into(), &fraction(1, 2));
        answer.steps.unwrap()
    })
}

#[test]
fn the_worst_cases_take_exactly_their_steps() {
    let (mut u, mut v) = ([1, 1].map(Rational::from), [0, 1].map(Rational::from));
    for k in 1..=50u64 {
        let fewer = 1.max(k - 1);
        assert_eq!(passes(&vec![u.to_vec(), v.to_vec()]), [k, k, k, fewer, fewer]);
        let sum = vec![&u[0] + &v[0], &u[1] + &v[1]];
        assert_eq!(passes(&vec![u.to_vec(), sum]), [k + 1, k + 1, k + 1, k, k]);
        (v, u) = (u.clone(), [&u[0] + &u[1], &u[0] + &u[0] + &u[1]]);
    }
    assert_eq!(passes(&matrix(2, 2, |i, j| [[90, 123], [56, 76]][i][j].into())), [5, 4, 4, 4, 4]);
}

#[test]
fn the_bounds_on_the_steps_hold() {
    let random = &mut seeded(5);
    for _ in 0..400 {
        let [a, b, c, d]: [i64; 4] = std::array::from_fn(|_| random.random_range(-99..100));
        let mix = random.random_range(-300..300);
        let entries = [[a + mix * c, b + mix * d], [a + (mix + 1) * c, b + (mix + 1) * d]];
        if a * d == b * c {
            continue;
        }
        let [gauss, acute, with_t @ ..] = passes(&matrix(2, 2, |i, j| entries[i][j].into()));
        let squares = entries.map(|[x, y]| (x * x + y * y) as f64);
        let (inertia, root) = (squares[0] + squares[1], 2f64.sqrt());
        assert!(with_t.iter().chain([&acute]).all(|&fewer| fewer <= gauss && gauss <= fewer + 1));
        for (steps, t_squared) in with_t.into_iter().zip([4.0 / 3.0, 2.0, 3.0]) {
            assert!(steps as f64 <= squares[0].max(squares[1]).log(t_squared) + 1.0);
        }
        assert!(gauss as f64 <= inertia.log(3.0) + 2.0);
        assert!(acute as f64 <= ((2.0 * root * inertia / 3.0).log(1.0 + root) + 1.0).ceil() / 2.0);
    }
}

#[test]
fn gauss_finds_both_minima_in_other_norms() {
    let random = &mut seeded(6);
    for trial in 0..200 {
        let rows = matrix(2, 2 + trial % 2, |_, _| random_integer(random, 4));
        let norm = [Norm::Max, Norm::One][trial / 2 % 2];
        let length = |row: &[Rational]| {
            let sizes = row.iter().map(|x| x.clone().max(-x));
            if norm == Norm::Max { sizes.max().unwrap() } else { sizes.sum() }
        };
        let answer =
            run(&rows, |options| (options.method, options.norm) = (ReduceMethod::Gauss, norm));
        checked_gram(&rows, &answer);
        for x in cube(answer.basis.len(), 5) {
            let vector =
                times(&vec![x.iter().map(|&x| x.into()).collect()], &answer.basis).remove(0);
            let independent = (0..x.len()).filter(|&i| x[i..].iter().any(|&x| x != 0));
            independent.for_each(|i| assert!(length(&answer.basis[i]) <= length(&vector)));
        }
    }
}

#[test]
fn forms_are_reduced_and_properly_equivalent() {
    for x in cube(3, 9) {
        let result = diophant::form(&[0, 1, 2].map(|k| x[k].into()), &Control::new());
        assert_eq!(result.is_ok(), x[0] > 0 && x[1] * x[1] < 4 * x[0] * x[2]);
        let Ok(answer) = result else { continue };
        let [a, b, c] = [0, 1, 2].map(|k| i64::try_from(&answer.form[k]).unwrap());
        assert!(-a < b && b <= a && a <= c && (a < c || b >= 0), "{x:?}");
        let [p, q, r, s] =
            [0, 1, 2, 3].map(|k| i64::try_from(&answer.transform[k / 2][k % 2]).unwrap());
        let at = |u: i64, v: i64| x[0] * u * u + x[1] * u * v + x[2] * v * v;
        assert_eq!([p * s - q * r, at(p, r), at(q, s), at(p + q, r + s)], [1, a, c, a + b + c]);
    }
}

#[test]
fn a_gram_matrix_that_is_barely_indefinite_is_refused() {
    let mut options = ReduceOptions::default();
    options.gram = true;
    for seed in 0..40 {
        let rows = awkward(8 * seed + 1);
        let mut spoiled = gram(&rows);
        (0..rows.len()).for_each(|i| spoiled[i][i] -= fraction(1, 1000));
        let error = diophant::reduce(&spoiled, &options, &Control::new()).unwrap_err();
        assert!(error.to_string().contains("indefinite"));
    }
}
