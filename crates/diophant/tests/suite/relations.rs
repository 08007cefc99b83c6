//! `relation` against planted answers, brute force and chance.

use diophant::{
    Control, Ending, Integer, Number, RelationOptions, Relations, Status, relation,
    simultaneous_relation,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn numbers<T: AsRef<str>>(texts: &[T]) -> Vec<Number> {
    texts.iter().map(|text| text.as_ref().parse().unwrap()).collect()
}

fn options(all: bool, max_coeff: Option<i64>) -> RelationOptions {
    let mut options = RelationOptions::default();
    (options.all, options.max_coeff) = (all, max_coeff.map(Integer::from));
    options
}

fn solve<T: AsRef<str>>(texts: &[T]) -> Relations {
    relation(&numbers(texts), &options(false, None), &Control::new()).unwrap()
}

fn solve_all<T: AsRef<str>>(texts: &[T]) -> Relations {
    relation(&numbers(texts), &options(true, None), &Control::new()).unwrap()
}

fn digits(random: &mut impl Rng, count: usize) -> String {
    (0..count).map(|i| char::from(b'0' + random.random_range(u8::from(i == 0)..10))).collect()
}

/// Rounded values, in units of 10^-`places`, of random numbers that satisfy `relation`.
fn planted(random: &mut impl Rng, relation: &[i64], places: usize) -> Vec<Integer> {
    let mut fine: Vec<Integer> =
        relation.iter().map(|_| digits(random, places + 20).parse().unwrap()).collect();
    let pivot = (0..relation.len()).max_by_key(|&i| relation[i].abs()).unwrap();
    let sum: Integer = fine.iter().zip(relation).map(|(x, &m)| x * Integer::from(m)).sum();
    fine[pivot] -= sum / Integer::from(relation[pivot]);
    let unit = Integer::from(10u128.pow(20));
    let half = |x: &Integer| if *x < 0 { -(&unit >> 1u32) } else { &unit >> 1u32 };
    fine.iter().map(|x| (x + half(x)) / &unit).collect()
}

fn decimals(values: &[Integer], places: usize) -> Vec<String> {
    values.iter().map(|value| format!("{value}e-{places}")).collect()
}

/// Primitive, since its first entry is 1.
fn random_relation(random: &mut impl Rng, size: usize, height: i64) -> Vec<i64> {
    (0..size).map(|i| if i == 0 { 1 } else { random.random_range(-height..=height) }).collect()
}

#[test]
fn at_most_one_in_ten_thousand_random_inputs_is_found() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut at_least = [0; 6];
    for _ in 0..10_000 {
        let (size, length, spread) =
            (random.random_range(2..=20), random.random_range(8..=100), random.random_range(0..3));
        let number = |_| {
            format!("0.{}e{}", digits(&mut random, length), random.random_range(-spread..=spread))
        };
        let answer = solve(&(0..size).map(number).collect::<Vec<_>>());
        let spare = answer.trust.spare_digits.unwrap_or(0.0);
        (0..6).for_each(|level| at_least[level] += i32::from(spare >= level as f64));
        assert_eq!(answer.status == Status::Found, spare >= 5.0);
    }
    println!("{at_least:?}");
    // Each spare digit should make a chance fit about ten times rarer.
    assert!(
        at_least[5] <= 1 && at_least[3] <= 20 && (20..=150).contains(&at_least[2]),
        "{at_least:?}"
    );
}

#[test]
fn planted_relations_with_ten_digits_to_spare_are_all_found() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..2000 {
        let (size, height) = (random.random_range(2..=20), 10i64.pow(random.random_range(0..=5)));
        let relation = random_relation(&mut random, size, height);
        let places = (size as f64 * (2.0 * height as f64 + 1.0).log10()).ceil() as usize + 10;
        if relation[1..].iter().any(|&m| m != 0) {
            let texts = decimals(&planted(&mut random, &relation, places), places);
            assert_eq!(solve(&texts).relations, [relation], "{texts:?}");
        }
    }
}

#[test]
fn a_dozen_wrong_digits_are_forgiven_and_counted() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..300 {
        let (size, wrong) = (random.random_range(2..=16), random.random_range(3..=14));
        let relation = random_relation(&mut random, size, 1000);
        let places = size * 10 / 3 + 14 + wrong;
        let mut values = planted(&mut random, &relation, places);
        values
            .iter_mut()
            .for_each(|x| *x += Integer::from(random.random_range(0..10i64.pow(wrong as u32))));
        let answer = solve(&decimals(&values, places));
        assert_eq!(answer.relations, [relation]);
        assert!(answer.trust.wrong_digits.abs_diff(wrong as u64) <= 4, "{answer:?}");
    }
}

/// Tries all coefficients for `values` whose squares add up to less than `room`, after earlier
/// terms that gave `sum` with an error of up to `slack`.
fn completes_to_relation(values: &[i64], units: &[i64], room: i64, sum: i64, slack: i64) -> bool {
    let ([value, values @ ..], [unit, units @ ..]) = (values, units) else {
        return slack > 0 && sum.abs() <= slack;
    };
    let largest = (room - 1).max(0).isqrt();
    (-largest..=largest).any(|m| {
        completes_to_relation(values, units, room - m * m, sum + m * value, slack + m.abs() * unit)
    })
}

#[test]
fn brute_force_finds_no_relation_below_the_bound() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let mut tight = 0;
    for _ in 0..600 {
        let size = random.random_range(2..=4u32);
        // Each value is known to a unit of its own last place.
        let units: Vec<i64> = (0..size).map(|_| 10i64.pow(random.random_range(0..2))).collect();
        let values: Vec<i64> =
            units.iter().map(|unit| random.random_range(1000..999_999) * unit).collect();
        let texts: Vec<_> = values
            .iter()
            .zip(&units)
            .map(|(x, unit)| format!("{}e{}", x / unit, unit.ilog10()))
            .collect();
        let bound = i64::try_from(&solve(&texts).trust.bound).unwrap();
        let exists_below = |norm: i64| completes_to_relation(&values, &units, norm * norm, 0, 0);
        assert!(!exists_below(bound), "{texts:?}");
        tight += usize::from(size == 2 && exists_below(3 * bound));
    }
    assert!(tight > 100, "the bounds are weak");
}

#[test]
fn exact_input_is_not_taken_in_by_near_relations() {
    for texts in [
        ["1", "exp(pi*sqrt(163))"],
        ["pi", "pi+10^-2000"],
        ["1", "tanh(3000)"],
        ["1", "zeta(5000)"],
        ["1", "cos(10^-900)"],
    ] {
        let answer =
            relation(&numbers(&texts), &options(false, Some(1_000_000)), &Control::new()).unwrap();
        assert_eq!(answer.status, Status::None, "{texts:?}");
    }
}

#[test]
fn radicals_and_fractions_are_proved() {
    for texts in [
        ["sqrt(5+2*sqrt(6))", "sqrt(2)", "sqrt(3)"],
        ["1/2", "1/3", "1/6"],
        ["1+2i", "2+3i", "-1-i"],
    ] {
        let answer = solve(&texts);
        assert!(answer.relations == [[1, -1, -1]] && answer.trust.exact, "{answer:?}");
    }
}

#[test]
fn sizes_and_precisions_may_differ_hugely() {
    assert_eq!(
        solve(&["7.123456789e60", "3.141592653589793e-40", "9.42477796076938e-40"]).relations,
        [[0, 3, -1]]
    );
    assert_eq!(
        solve(&[
            "1.23456789",
            "1.4142135623730950488016887242097",
            "174594.56376989519543991008482476"
        ])
        .relations,
        [[0, 123457, -1]]
    );
    let answer = solve(&["pi", "e", "10^150*pi+e"]);
    assert_eq!(answer.relations[0][0].to_string(), format!("1{}", "0".repeat(150)));
    // Ten digits of the small numbers allow a chance relation that the large one must not vouch for.
    assert_eq!(solve(&["7.123456789e60", "1.098612289", "1.609437912"]).status, Status::Undecided);
}

#[test]
fn a_tiny_term_is_not_taken_for_wrong_digits() {
    let (large, tiny) = ("14142135623.7309504880168872421", "1.73205080756887729352744634151e-10");
    let with_tiny = [large, tiny, "28284271247.4619009765533897265"];
    for answer in [solve(&with_tiny), solve_all(&with_tiny)] {
        assert_eq!(answer.relations, [[2, 3, -1]]);
    }
    let with_wrong_digits = [large, tiny, "28284271247.4619009768451236914"];
    for answer in [solve(&with_wrong_digits), solve_all(&with_wrong_digits)] {
        assert_eq!(answer.relations, [[2, 0, -1]]);
    }
}

#[test]
fn zeros_are_relations_by_themselves() {
    assert_eq!(solve(&["pi", "0", "e"]).relations, [[0, 1, 0]]);
    assert_eq!(solve(&["pi", "sin(pi)"]).relations, [[0, 1]]);
    assert_eq!(solve_all(&["0", "0", "0"]).relations.len(), 3);
}

#[test]
fn all_relations_among_fractions_are_a_basis_of_the_kernel() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for length in [1, 3, 30, 400] {
        // With an entry 1, the kernel's Gram determinant is the squared norm of the input.
        let values: Vec<Integer> = [
            1.into(),
            digits(&mut random, length).parse().unwrap(),
            digits(&mut random, length).parse().unwrap(),
        ]
        .into();
        let answer = solve_all(&values.iter().map(|x| format!("{x}/7")).collect::<Vec<_>>());
        let dot =
            |a: &[Integer], b: &[Integer]| a.iter().zip(b).map(|(x, y)| x * y).sum::<Integer>();
        let [a, b] = &answer.relations[..] else { panic!("{answer:?}") };
        assert!(dot(a, &values) == 0 && dot(b, &values) == 0);
        assert_eq!(dot(a, a) * dot(b, b) - dot(a, b) * dot(a, b), dot(&values, &values));
        assert_eq!(answer.trust.stopped, Ending::Answered);
    }
}

#[test]
fn all_relations_among_measurements_are_found() {
    let logs = [2, 3, 5, 6, 7, 10, 15, 49, 11, 360].map(|k| format!("log({k})"));
    for length in [20, 60, 600] {
        let measured: Vec<_> = numbers(&logs).into_iter().map(|x| x.with_digits(length)).collect();
        let answer = relation(&measured, &options(true, None), &Control::new()).unwrap();
        assert_eq!(answer.relations.len(), 5, "{length} digits");
        assert!(answer.relations.iter().flatten().all(|m| *m >= -3 && *m <= 3));
    }
}

#[test]
fn the_digits_of_independent_rows_add_up() {
    let mut random = ChaCha8Rng::seed_from_u64(6);
    let relation = random_relation(&mut random, 10, 10_000);
    let rows: Vec<_> =
        (0..3).map(|_| numbers(&decimals(&planted(&mut random, &relation, 28), 28))).collect();
    let answer = simultaneous_relation(&rows, &options(false, None), &Control::new()).unwrap();
    assert_eq!(answer.relations, [relation]);
}

#[test]
fn rows_with_hidden_structure_do_not_vouch_for_chance() {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let multiples: Vec<_> = numbers(&["pi", "2*pi", "3*pi", "5*pi", "7*pi"])
        .into_iter()
        .map(|x| x.with_digits(30))
        .collect();
    for _ in 0..100 {
        let row = numbers(&[0; 5].map(|_| format!("0.{}", digits(&mut random, 30))));
        for other in [row.clone(), multiples.clone(), numbers(&["1"; 5])] {
            let answer = simultaneous_relation(
                &[row.clone(), other],
                &options(false, None),
                &Control::new(),
            );
            assert_eq!(answer.unwrap().status, Status::Undecided);
        }
    }
}

#[test]
fn the_digits_said_to_be_needed_are_enough() {
    for size in [2, 5, 12, 25] {
        let logs: Vec<_> = (2..100)
            .filter(|p| (2..*p).all(|d| p % d != 0))
            .take(size)
            .map(|p| format!("log({p})"))
            .collect();
        let with = |length| {
            let measured: Vec<_> =
                numbers(&logs).into_iter().map(|x| x.with_digits(length)).collect();
            relation(&measured, &options(false, Some(1_000_000)), &Control::new()).unwrap()
        };
        let needed = with(10).trust.digits_needed.unwrap();
        assert_eq!(
            (with(needed).status, with(needed * 6 / 10).status),
            (Status::None, Status::Undecided)
        );
    }
}

#[test]
fn a_cancelled_search_is_undecided() {
    let control = Control::new();
    control.cancel();
    let answer = relation(&numbers(&["pi", "e"]), &options(false, None), &control).unwrap();
    assert_eq!((answer.status, answer.trust.stopped), (Status::Undecided, Ending::Interrupted));
}

#[test]
fn a_small_number_is_not_zero() {
    assert_eq!(solve(&["1", "1e-40"]).status, Status::Undecided);
    assert_eq!(solve(&["1", "1e-40+-2e-40"]).relations, [[0, 1]]);
}
