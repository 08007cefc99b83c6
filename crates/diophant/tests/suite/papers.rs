//! The papers' algorithms against their theorems and their tables.

use crate::common::*;
use diophant::papers::{Algorithm, Gauge, Pace, Run, System, illl, scfa};
use diophant::{Control, Integer, Number, Rational, RelationMethod, RelationOptions, Status};
use malachite::base::num::arithmetic::traits::{Abs, Floor};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use rand::Rng;

const ALGORITHMS: [Algorithm; 6] = [
    Algorithm::Scfa,
    Algorithm::ScfaFloat,
    Algorithm::Just,
    Algorithm::Hjls,
    Algorithm::Pslq,
    Algorithm::Brun,
];

fn float(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

fn exact(vector: &[Integer]) -> Vec<Rational> {
    vector.iter().map(Rational::from).collect()
}

fn length(vector: &[Integer]) -> f64 {
    float(&dot(&exact(vector), &exact(vector))).sqrt()
}

/// Formulas times 10^60.
fn scaled(formulas: &[&str]) -> Vec<Integer> {
    let whole = |text: &&str| {
        number(&format!("({text})*10^60")).with_digits(90).exact().to_rational().unwrap().floor()
    };
    formulas.iter().map(whole).collect()
}

fn random_vector(random: &mut impl Rng) -> Vec<Integer> {
    let (size, bits) = (random.random_range(2..7), random.random_range(3..46));
    (0..size).map(|_| random_integer(random, bits).abs().floor() + Integer::from(1)).collect()
}

/// The length of the shortest relation.
fn lambda(x: &[Integer]) -> f64 {
    let rows = matrix(x.len(), x.len() + 1, |i, j| {
        if j == x.len() { Rational::from(&x[i]) << 60u32 } else { (i == j).into() }
    });
    float(
        &diophant::shortest(&rows, &Default::default(), &Control::new())
            .unwrap()
            .norm_squared
            .unwrap(),
    )
    .sqrt()
}

#[test]
fn the_bounds_of_roessner_schnorr_and_of_just_hold_at_every_basis() {
    let random = &mut seeded(1);
    for trial in 0..300 {
        let (x, algorithm) = (random_vector(random), ALGORITHMS[trial % 3]);
        let (n, last, shortest) = (x.len() as f64, x.len() - 1, lambda(&x));
        let limit = (n / 2.0).exp2() * shortest * (1.0 + 1e-9);
        let (mut run, mut bases) = (Run::new(algorithm, std::slice::from_ref(&x)).unwrap(), 0);
        while run.step(&Control::new()) && run.relations().is_empty() {
            let (squares, first) = (run.squared_norms(), exact(&run.basis()[0]));
            let taus: Vec<f64> = squares[..last].iter().map(|it| float(it).sqrt()).collect();
            let miss = dot(&exact(&x), &exact(&run.dual()[last]));
            assert_eq!(
                &miss * &miss,
                dot(&exact(&x), &exact(&x)) * squares[..last].iter().product::<Rational>()
            );
            assert!(shortest * taus.iter().fold(0.0, |a: f64, b| a.max(*b)) >= 1.0 - 1e-9);
            assert!(length(&run.dual()[last]) <= limit, "theorem 1");
            for i in 0..last {
                let inverse = taus[i..].iter().fold(0.0, |a: f64, tau| a.max(tau.recip()));
                assert!(
                    length(&run.dual()[i]) <= 1.5f64.powi((last - i) as i32) * (inverse + limit),
                    "theorem 2.1"
                );
                let (volume, sum) = (taus.iter().product::<f64>(), taus[..=i].iter().sum::<f64>());
                assert!(length(&run.basis()[i]) <= limit * sum / volume + sum, "theorem 2.2");
                let ratio = Rational::from_integers_ref(&x[i], &x[last]);
                let error = float(&(&first[last] * &ratio - &first[i])).abs()
                    * float(&first[last]).abs().powf(1.0 / (n - 1.0));
                assert!(error <= ((n + 2.0) / 4.0).exp2() * float(&ratio).hypot(1.0), "theorem 3");
            }
            for vector in run.basis().iter().filter(|_| algorithm == Algorithm::Just) {
                let distance = gram_schmidt(&gram(&vec![exact(&x), exact(vector)])).1.remove(1);
                assert!(
                    float(&distance)
                        <= (n - 1.0) * (-2.0 * f64::from(bases) / (n - 1.0)).exp2() * (1.0 + 1e-9),
                    "Just's (b)"
                );
            }
            bases += 1;
        }
        assert!(f64::from(bases) <= float(&(&x[last]).into()).log2() + 1.0, "theorem 5");
        assert!(
            dot(&exact(&x), &exact(&run.relations()[0])) == 0
                && length(&run.relations()[0]) <= limit
        );
    }
}

#[test]
fn a_nearby_point_has_a_short_relation_and_proves_a_bound() {
    let random = &mut seeded(2);
    for trial in 0..100 {
        let (x, inverse) = (random_vector(random), random.random_range(2..40));
        let end = scfa(&x, &fraction(1, inverse), trial % 2 == 0, &Control::new()).unwrap();
        assert_eq!(dot(&end.nearby, &exact(&end.relation)), 0);
        assert!(length(&end.relation) <= (x.len() as f64 / 2.0).exp2() * inverse as f64);
        assert!(end.nearby == exact(&x) || lambda(&x) >= inverse as f64);
    }
    // The algorithm as printed gives (0, 1, −4) and (100, −1).
    for (x, epsilon, relation) in [(&[4, 4, 1][..], 0, &[1, -1, 0][..]), (&[10, 1001], 1, &[1, 0])]
    {
        assert_eq!(
            signed(
                &scfa(&integers(x), &fraction(epsilon, 2), false, &Control::new())
                    .unwrap()
                    .relation
            ),
            relation
        );
    }
}

#[test]
fn one_number_gives_its_nearest_integer_convergents() {
    let end = scfa(&scaled(&["pi", "1"]), &0.into(), false, &Control::new()).unwrap();
    let pairs: Vec<_> = end.approximations[..6].iter().map(|pair| signed(pair)).collect();
    assert_eq!(pairs, [[1, 0], [3, 1], [22, 7], [355, 113], [104_348, 33_215], [312_689, 99_532]]);
}

#[test]
fn hjls_and_pslq_find_short_relations_and_hjls_simultaneous_ones() {
    let random = &mut seeded(3);
    for _ in 0..100 {
        let x = random_vector(random);
        for (algorithm, square) in [(Algorithm::Hjls, 2f64), (Algorithm::Pslq, 1.5)] {
            let mut run = Run::new(algorithm, std::slice::from_ref(&x)).unwrap();
            while run.relations().is_empty() && run.step(&Control::new()) {}
            assert!(
                length(&run.relations()[0])
                    <= square.sqrt().powi(x.len() as i32 - 2) * lambda(&x) * (1.0 + 1e-9)
            );
        }
        let rows = [x.clone(), x.iter().map(|_| random.random_range(-9..9).into()).collect()];
        let mut run = Run::new(Algorithm::Hjls, &rows).unwrap();
        while run.step(&Control::new()) {}
        let rank = 1 + usize::from(gram_schmidt(&gram(&rational(&rows))).1[1] != 0);
        assert_eq!(run.relations().len(), x.len() - rank);
        assert!(
            run.relations().iter().all(|m| rows.iter().all(|row| dot(&exact(row), &exact(m)) == 0))
        );
    }
}

#[test]
fn every_method_of_relation_gives_the_same_verdicts() {
    let numbers = |texts: &[&str]| texts.iter().map(|text| number(text)).collect::<Vec<Number>>();
    for algorithm in ALGORITHMS {
        let solve = |numbers: &[Number], all, max_coeff: Option<i64>| {
            let mut options = RelationOptions::default();
            (options.method, options.all, options.max_coeff) =
                (RelationMethod::Paper(algorithm), all, max_coeff.map(Into::into));
            diophant::relation(numbers, &options, &Control::new()).unwrap()
        };
        let machin = numbers(&["pi", "atan(1/5)", "atan(1/239)"]);
        assert_eq!(solve(&machin, false, None).relations, [[1, -16, 4]], "{algorithm:?}");
        let digits: Vec<Number> = machin.into_iter().map(|it| it.with_digits(25)).collect();
        assert_eq!(solve(&digits, false, None).relations, [[1, -16, 4]], "{algorithm:?}");
        assert_eq!(solve(&numbers(&["pi", "0", "e"]), false, None).relations, [[0, 1, 0]]);
        assert_eq!(solve(&numbers(&["6", "10", "15", "1/7"]), true, None).relations.len(), 3);
        assert_eq!(
            solve(&numbers(&["1", "3.14159265", "2.71828183"]), false, None).status,
            Status::Undecided
        );
        if algorithm != Algorithm::Brun {
            let none = solve(&numbers(&["1", "pi", "e", "euler"]), false, Some(1_000_000));
            assert!(none.status == Status::None && none.trust.bound > 2_000_000, "{algorithm:?}");
            let logs = numbers(&["log(2)", "log(3)", "log(6)", "pi", "log(12)"]);
            assert_eq!(solve(&logs, true, Some(100)).relations.len(), 2, "{algorithm:?}");
        }
        if algorithm == Algorithm::Hjls {
            assert_eq!(
                solve(&numbers(&["1", "exp(2*pi*i/3)", "exp(4*pi*i/3)"]), false, None).relations,
                [[1, 1, 1]]
            );
        }
    }
}

#[test]
fn the_bounds_and_the_certificate_of_bosma_and_smeets_hold() {
    let random = &mut seeded(4);
    for trial in 0..60 {
        let (n, m, speed) = (1 + trial % 3, 1 + trial / 3 % 2, [2, 8][trial / 6 % 2]);
        let entries = matrix(n, m, |_, _| random_integer(random, 200).abs() >> 200u32);
        let run = illl(&entries, &speed.into(), &1_000_000.into(), &Control::new()).unwrap();
        let error = |q: &[Integer]| {
            let misses = entries.iter().map(|row| dot(row, &exact(q)));
            misses
                .map(|it| float(&(&it - Rational::from((&it + fraction(1, 2)).floor()))).abs())
                .fold(0.0, f64::max)
        };
        let size = |q: &[Integer]| exact(q).iter().map(|it| float(it).abs()).fold(0.0, f64::max);
        let (r, power) = ((n + m) as f64, m as f64 / n as f64);
        for (k, (q, quality)) in (1..).zip(run.tuples.iter().zip(&run.qualities)) {
            assert!(error(q) <= f64::from(speed).powi(-k), "(7)");
            assert!(
                size(q)
                    <= (r * (r - 1.0) / 4.0 / m as f64).exp2()
                        * f64::from(speed).powf(f64::from(k) / power),
                "(6)"
            );
            assert!((quality.to_f64() / (size(q).powf(power) * error(q)) - 1.0).abs() < 1e-6);
            assert!(quality.to_f64() <= (r * (r - 1.0) / 4.0 / n as f64).exp2(), "corollary 2.4");
        }
        assert_eq!(run.certificate.is_some(), speed == 2);
        let Some(certificate) = run.certificate else { continue };
        for q in cube(m, if m == 1 { 1500 } else { 25 }).map(|q| integers(&q)) {
            let is_covered = certificate.from <= size(&q) && certificate.to >= size(&q);
            assert!(!is_covered || size(&q).powf(power) * error(&q) > certificate.quality.to_f64());
        }
    }
    let pi = [vec![Rational::from(&scaled(&["pi-3"])[0]) / number("10^60").to_rational().unwrap()]];
    let observed = illl(&pi, &2.into(), &100_000.into(), &Control::new()).unwrap().tuples.concat();
    assert_eq!(
        observed,
        [1, 1, 7, 7, 7, 7, 113, 113, 113, 113, 113, 113, 113, 113, 33_215, 33_215, 99_532]
    );
}

/// The vectors that enter a basis, pass by pass.
fn entering(bases: impl Iterator<Item = Vec<Vec<Integer>>>, count: usize) -> Vec<Vec<Integer>> {
    let bases: Vec<Vec<Vec<Integer>>> =
        bases.take(count + 1).map(|basis| basis.iter().map(|it| signed(it)).collect()).collect();
    bases
        .windows(2)
        .filter_map(|pair| pair[1].iter().find(|it| !pair[0].contains(it)).cloned())
        .collect()
}

#[test]
fn the_tables_of_clarkson_s_chapter_4_come_out() {
    let units = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|unit| integers(&unit));
    let axis = |k: usize| Gauge::Sort(vec![units[k].clone()]);
    let brentjes = vec![scaled(&["-cbrt(5)", "1", "0"]), scaled(&["-cbrt(25)", "0", "1"])];
    let brentjes = System::new(Gauge::Euclid(brentjes), axis(0)).unwrap();
    let table_1 = [
        [1, 3, 2],
        [1, 2, 3],
        [1, 1, 3],
        [1, 2, 2],
        [2, 3, 6],
        [2, 3, 5],
        [3, 5, 9],
        [3, 5, 8],
        [4, 7, 11],
        [6, 10, 17],
        [7, 12, 20],
        [10, 17, 29],
    ];
    assert_eq!(entering(brentjes.bases(Pace::Additive, &units), 12), table_1);
    let table_6 = [
        [1, 2, 3],
        [1, 1, 3],
        [2, 3, 6],
        [3, 5, 9],
        [10, 17, 29],
        [11, 19, 32],
        [13, 22, 38],
        [14, 24, 41],
    ];
    assert_eq!(entering(brentjes.bases(Pace::Accelerated, &units), 8), table_6);
    for (pace, passes) in [(Pace::Accelerated, 42), (Pace::Additive, 72)] {
        let is_last =
            |basis: Vec<Vec<Integer>>| signed(&basis[0]) == [26_072_072, 44_582_616, 76_235_201];
        assert_eq!(brentjes.bases(pace, &units).position(is_last), Some(passes));
    }

    let furtwaengler = vec![scaled(&["1", "0", "-cbrt(2)"]), scaled(&["0", "1", "-cbrt(4)"])];
    let furtwaengler = System::new(Gauge::Sort(furtwaengler), axis(2)).unwrap();
    let table_4 = [
        [1, 2, 1],
        [1, 1, 1],
        [3, 3, 2],
        [4, 5, 3],
        [5, 6, 4],
        [6, 8, 5],
        [9, 11, 7],
        [15, 19, 12],
        [24, 30, 19],
        [34, 43, 27],
        [49, 62, 39],
    ];
    assert_eq!(entering(furtwaengler.bases(Pace::Accelerated, &units), 11), table_4);

    let trains = [
        ["e/(e+1)", "-1/(e+1)", "0"],
        ["0", "e/(e+1)", "-1/(e+1)"],
        ["e^2/(e^2+1)", "0", "-1/(e^2+1)"],
    ];
    let trains =
        System::new(Gauge::Sort(trains.iter().map(|form| scaled(form)).collect()), axis(0))
            .unwrap();
    for pace in [Pace::Additive, Pace::Accelerated] {
        let best = trains.best_approximations(pace, |it| signed(it)[0] < 1600, &Control::new()).0;
        assert_eq!(
            best.iter().map(|it| signed(it)[0].clone()).collect::<Vec<_>>(),
            [0, 1, 3, 4, 18, 21, 64, 252, 1221, 1537]
        );
    }

    let x = scaled(&["e^2", "e", "1"]);
    let cross =
        vec![scaled(&["0", "1", "-e"]), scaled(&["-1", "0", "e^2"]), scaled(&["e", "-e^2", "0"])];
    let relations = System::new(Gauge::Sort(vec![x.clone()]), Gauge::Euclid(cross)).unwrap();
    let table_8 = [
        [0, 1, -1],
        [0, 1, -2],
        [1, -2, -1],
        [1, -2, -2],
        [0, 1, -3],
        [1, -3, 1],
        [2, -5, -1],
        [3, -7, -3],
        [1, 1, -10],
        [2, -8, 7],
        [3, -10, 5],
    ];
    assert_eq!(entering(relations.bases(Pace::Accelerated, &units), 11), table_8);

    let table_9 = [[5, -11, -7], [9, -23, -4], [6, -13, -9]];
    let table_10 = [[6, -13, -9], [27, -55, -50], [8, -28, 17]];
    for (algorithm, steps, last_row) in
        [(Algorithm::Brun, 8, table_9), (Algorithm::Hjls, 10, table_10)]
    {
        let mut run = Run::new(algorithm, std::slice::from_ref(&x)).unwrap();
        assert!((0..steps).all(|_| run.step(&Control::new())));
        assert_eq!(run.dual().iter().map(|it| signed(it)).collect::<Vec<_>>(), last_row);
    }
}
