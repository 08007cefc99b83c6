//! Closed forms, from the digits of known ones and of random numbers.

use diophant::{Control, Identification, IdentifyOptions, Number, Status, identify};
use rand::Rng;

use crate::common::{number, seeded};

fn named(number: &Number, with: &[&str]) -> Identification {
    let mut options = IdentifyOptions::default();
    options.with = with.iter().map(|text| text.to_string()).collect();
    identify(number, &options, &Control::new()).unwrap()
}

#[test]
fn a_form_of_each_family_is_named_as_it_is_usually_written() {
    for form in [
        "-355/113",
        "(1 + sqrt(5))/2",
        "3 - 2*sqrt(19)",
        "1 + cbrt(2)",
        "sqrt(11) + sqrt(17)",
        "sqrt(3 + sqrt(2))",
        "2*cos(pi/8)",
        "rootof(x^5 - x - 1, 1.167)",
        "pi^4/90",
        "691*pi^12/638512875",
        "pi^2/12 - log(2)^2/2",
        "7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6",
        "(1 + pi)/(2 - 3*e)",
        "2^(1/3)*pi^2/3^(1/4)",
        "-exp(pi/4)",
        "log(1 + sqrt(2))",
        "sqrt(1 + pi)",
        "2*cos(pi/7)",
        "atan(3/7)",
        "1/2 - i*sqrt(3)/2",
        "sqrt(3)/2 + i/2",
    ] {
        let answer = named(&number(form).with_digits(40), &[]);
        assert_eq!((answer.status, answer.forms[0].expression.as_str()), (Status::Found, form));
    }
}

#[test]
fn the_constants_of_the_user_are_formulas_or_digits() {
    let target = number("3*zeta(7)/5 - 2*polylog(4, 1/2)").with_digits(25);
    assert_eq!(named(&target, &[]).status, Status::Undecided);
    let found = named(&target, &["zeta(7)", "polylog(4, 1/2)"]);
    assert_eq!(found.forms[0].expression, "3*zeta(7)/5 - 2*polylog(4, 1/2)");
    let found = named(&number("2.33460080455149533598"), &["4.669201609102990"]);
    assert_eq!(found.forms[0].expression, "4.66920160910299/2");
}

#[test]
fn a_formula_is_simplified_and_typeset() {
    let form = &named(&number("-gamma(5/2)"), &[]).forms[0];
    assert_eq!((&*form.expression, &*form.latex), ("-3*sqrt(pi)/4", r"\frac{-3 \sqrt{\pi}}{4}"));
    assert_eq!(named(&number("sin(pi)"), &[]).forms[0].expression, "0");
}

#[test]
fn wrong_last_digits_are_forgiven_but_a_near_miss_is_not() {
    let form = &named(&number("1.4142135623730999"), &[]).forms[0];
    assert_eq!((&*form.expression, form.wrong_digits), ("sqrt(2)", 2));
    assert_eq!(named(&number("3.1415929203539823"), &[]).forms[0].expression, "355/113");
    let almost_whole = named(&number("exp(pi*sqrt(163))").with_digits(60), &[]);
    assert_eq!(almost_whole.forms[0].expression, "exp(sqrt(163)*pi)");
}

#[test]
fn random_numbers_are_not_named_not_even_where_forms_crowd() {
    let random = &mut seeded(1);
    for start in ["0.", "2.", "41.", "1.0000000", "0.99999", "0.000003"] {
        for digits in [7, 15] {
            let tail: String = (0..digits).map(|_| random.random_range('0'..='9')).collect();
            let answer = named(&number(&format!("{start}{tail}")), &[]);
            assert_eq!(answer.status, Status::Undecided, "{start}{tail}: {answer:?}");
        }
    }
}

#[test]
fn a_short_part_beside_a_long_one_is_exact() {
    let answer = named(&number("0.5+1.3228756555322953i"), &[]);
    assert_eq!(answer.forms[0].expression, "1/2 + i*sqrt(7)/2");
    assert_eq!((answer.status, answer.taken_as_exact), (Status::Found, vec![0]));
}

#[test]
fn a_small_number_is_not_zero() {
    assert_eq!(named(&number("1e-40"), &[]).status, Status::Undecided);
    for zero in ["0.000000000000", "1e-40+-2e-40"] {
        assert_eq!(named(&number(zero), &[]).forms[0].expression, "0");
    }
}

#[test]
fn a_huge_formula_is_left_unnamed_and_not_named_by_its_leading_digits() {
    assert_eq!(named(&number("exp(9999999)+1"), &[]).status, Status::Undecided);
}
