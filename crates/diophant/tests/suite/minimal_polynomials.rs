//! `minpoly` against known polynomials and chance.

use diophant::{Control, MinimalPolynomial, MinpolyOptions, Number, Status, minpoly};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn solve(number: &Number, degree: Option<usize>) -> MinimalPolynomial {
    let mut options = MinpolyOptions::default();
    options.degree = degree;
    minpoly(number, &options, &Control::new()).unwrap()
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

const KNOWN: &[(&str, &str)] = &[
    ("-7/3", "3*x + 7"),
    ("sqrt(2)^2-2", "x"),
    ("phi", "x^2 - x - 1"),
    ("1/2+i/3", "36*x^2 - 36*x + 13"),
    ("i*sqrt(5)", "x^2 + 5"),
    ("2*cos(2*pi/7)", "x^3 + x^2 - 2*x - 1"),
    ("exp(2*pi*i/7)", "x^6 + x^5 + x^4 + x^3 + x^2 + x + 1"),
    ("exp(i*pi)", "x + 1"),
    ("1000*cbrt(2)", "x^3 - 2000000000"),
    ("sqrt(3)/10^6", "1000000000000*x^2 - 3"),
    ("sqrt(2)+sqrt(3)+sqrt(5)", "x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576"),
    ("root(3, 11)", "x^11 - 3"),
];

#[test]
fn known_polynomials_are_found_from_formulas_and_digits_at_any_stated_degree() {
    for (formula, polynomial) in KNOWN {
        for input in
            [number(formula), number(formula).with_digits(60), number(formula).with_digits(700)]
        {
            for degree in [None, Some(11), Some(40)] {
                let answer = solve(&input, degree);
                assert_eq!(
                    answer.polynomial.as_deref(),
                    Some(*polynomial),
                    "{formula} at {degree:?}"
                );
            }
        }
    }
}

#[test]
fn a_sparse_multiple_is_not_mistaken_for_the_minimal_polynomial() {
    let answer = solve(&number("exp(2*pi*i/105)").with_digits(200), Some(110));
    assert_eq!((answer.coefficients.len(), &answer.coefficients[7]), (49, &(-2).into()));
}

#[test]
fn a_degree_between_two_rungs_needs_no_more_digits_when_it_is_not_given() {
    let formula = number("3^(1/5)-2^(1/5)");
    let is_found = |digits, degree| {
        solve(&formula.clone().with_digits(digits), degree).coefficients.len() == 26
    };
    let fewest = (100..200).find(|&digits| is_found(digits, Some(25))).unwrap();
    assert!(is_found(fewest + 8, None) && is_found(fewest + 8, Some(1000)));
}

#[test]
fn wrong_last_digits_are_counted() {
    let answer = solve(
        &number("3.146264369941972342329135065715570445512477129187328701987654321098"),
        None,
    );
    assert_eq!(answer.polynomial.as_deref(), Some("x^4 - 10*x^2 + 1"));
    assert!((11..=12).contains(&answer.trust.wrong_digits), "{answer:?}");
}

#[test]
fn random_numbers_are_not_found_even_on_special_curves() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut at_least = [0; 6];
    for trial in 0..900 {
        let digits: String =
            (0..60).map(|_| char::from(b'0' + random.random_range(0..10))).collect();
        let x = format!("(0.{digits}*sqrt(2))");
        let shapes = [
            format!("{x}*10^{}", trial % 7 - 3),
            format!("1+{x}/1000"),
            format!("exp(2*i*{x})"),
            format!("i*{x}"),
            format!("1/2+i*{x}"),
            format!("{x}+i*exp({x})"),
        ];
        let input = number(&shapes[trial as usize % 6]).with_digits(random.random_range(8..26));
        let spare = solve(&input, None).trust.spare_digits.unwrap_or(0.0);
        (0..6).for_each(|level| at_least[level] += i32::from(spare >= level as f64));
    }
    println!("{at_least:?}");
    assert!(at_least[5] == 0 && at_least[2] <= 18, "{at_least:?}");
}

#[test]
fn a_degree_too_low_gives_a_proof_and_no_polynomial() {
    let answer = solve(&number("sqrt(2)+sqrt(3)"), Some(3));
    assert!(
        answer.status == Status::None
            && answer.coefficients.is_empty()
            && answer.trust.bound > 1_000_000
    );
}

#[test]
fn a_degree_beyond_the_digits_is_undecided_with_nothing_claimed() {
    let answer = solve(&number("3.14159265358979"), Some(usize::MAX));
    assert!(
        answer.status == Status::Undecided && answer.trust.bound == 1 && !answer.bounds.is_empty()
    );
}

#[test]
fn a_small_number_is_not_zero() {
    assert_eq!(solve(&number("1e-40"), None).status, Status::Undecided);
    assert_eq!(solve(&number("0.000000000000"), None).status, Status::Found);
}

#[test]
fn a_huge_or_tiny_number_is_not_fed_in_for_its_size_alone() {
    for text in ["9e9992922", "9.1e-9992922"] {
        assert_eq!(solve(&number(text), None).status, Status::Undecided, "{text}");
    }
    for text in ["e-9e9992922", "exp(-9999999)"] {
        assert_eq!(solve(&number(text), None).status, Status::None, "{text}");
        assert_eq!(solve(&number(text).with_digits(20), None).status, Status::Undecided, "{text}");
    }
    assert_eq!(solve(&number("sqrt(2)*10^4000"), None).status, Status::Found);
}
