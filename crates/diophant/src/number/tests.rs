use super::*;

fn number(text: &str) -> Number {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(text: &str) -> String {
    text.parse::<Number>().expect_err(text).to_string()
}

fn exactly(text: &str) -> String {
    number(text).exact().to_rational().expect(text).to_string()
}

/// Formulas that reach each function by one route, and by another.
const IDENTITIES: &[(&str, &str)] = &[
    ("4*atan(1)", "pi"),
    ("exp(1)", "e"),
    ("phi", "2*cos(pi/5)"),
    ("zeta(2)", "pi^2/6"),
    ("zeta(12)", "691*pi**12/638512875"),
    ("zeta(-3)", "1/120"),
    ("zeta(0)", "-1/2"),
    ("zeta(2000)", "1+2^-2000"),
    ("ln(8)", "3*log(2)"),
    ("log2(10)*log10(2)", "1"),
    ("cbrt(-27*2)", "-3*2^(1/3)"),
    ("root(7, 5)^5", "7"),
    ("2^(1/1000)", "exp(log(2)/1000)"),
    ("(-8)^(1/3)", "1+sqrt(-3)"),
    ("i^i", "exp(-pi/2)"),
    ("log(-2)", "log(2)+pi*i"),
    ("sqrt(-3-4i)", "1-2*i"),
    ("abs(3+4*i)", "5"),
    ("tan(pi/8)", "sqrt(2)-1"),
    ("cot(1)*sec(1)", "csc(1)"),
    ("sin(1+i)", "(exp(i-1)-exp(1-i))/(2i)"),
    ("cosh(2)-sinh(2)", "exp(-2)"),
    ("tanh(1/3)*coth(1/3)", "sech(1)*cosh(1)"),
    ("asin(1/2)", "pi/6"),
    ("arccos(-1/2)", "2*pi/3"),
    ("asin(sin(pi/2))", "pi/2"),
    ("sin(asin(2))", "2"),
    ("tan(atan(2+3i))", "2+3i"),
    ("acot(0)", "asec(2)+acsc(2)"),
    ("asinh(-3/4)", "-log(2)"),
    ("acosh(5/4)", "asech(4/5)"),
    ("acosh(-2)", "log(2+sqrt(3))+pi*i"),
    ("atanh(1/2)", "acoth(2)"),
    ("csch(acsch(3))", "3"),
    ("(10^50+pi)-10^50", "pi"),
    ("sin(10^30*pi+1)", "sin(1)"),
    ("gamma(6)", "120"),
    ("gamma(-3/2)", "4*sqrt(pi)/3"),
    ("gamma(1/3)*gamma(2/3)", "2*pi/sqrt(3)"),
    ("gamma(100+pi)/gamma(99+pi)", "99+pi"),
    ("abs(gamma(5i))^2", "pi/(5*sinh(5*pi))"),
    ("polylog(-2, 3)", "-3/2"),
    ("polylog(1, 1/3)", "log(3/2)"),
    ("polylog(2, 1/2)", "pi^2/12-log(2)^2/2"),
    ("polylog(2, 1/phi)", "pi^2/10-log(phi)^2"),
    ("polylog(2, 0.99)+polylog(2, 0.01)", "pi^2/6-log(0.99)*log(0.01)"),
    ("polylog(2, 2)", "pi^2/4-pi*i*log(2)"),
    ("polylog(2, -phi)", "-pi^2/10-log(phi)^2"),
    ("polylog(2, i)", "catalan*i-pi^2/48"),
    ("polylog(3, exp(i/2))-polylog(3, exp(-i/2))", "i*(pi^2/6-pi/8+1/48)"),
    ("polylog(5, -1)", "-15*polylog(5, 1)/16"),
    ("polylog(3, -7)-polylog(3, -1/7)", "-log(7)^3/6-pi^2*log(7)/6"),
    ("rootof(x^4 - 10*x^2 + 1, -0.3)", "sqrt(2)-sqrt(3)"),
    ("-2^2+2^-1+2^3^2", "1017/2"),
];

#[test]
fn both_sides_of_an_identity_overlap_at_every_precision_and_are_tight() {
    for (left, right) in IDENTITIES {
        for bits in [10, 100, 1500] {
            let (a, b) = (number(left).enclose(bits), number(right).enclose(1600));
            assert!(a.sub(&b, 4000).may_be_zero(), "{left} is not {right}");
            assert!(a.radius().bits() <= 1 - bits, "{left} is too wide");
        }
    }
}

#[test]
fn a_decimal_lies_in_its_ball_and_between_the_bounds_on_its_size() {
    use malachite::base::num::arithmetic::traits::Pow;

    for exponent in [0, 1, 27, 1023, 1024, 2047, 2049, 70_001].into_iter().flat_map(|e| [e, -e]) {
        for mantissa in [1, 7, u64::MAX] {
            let ball = decimal::decimal_ball(&mantissa.into(), exponent, 200);
            let exact = Rational::from(mantissa) * Rational::from(10).pow(exponent);
            assert!(
                (ball.smallest().to_rational()..=ball.largest().to_rational()).contains(&exact)
            );
            let bits = 190 - ball.size().bits();
            let [low, high] = ball.bounds(bits).map(Rational::from);
            assert!(&high - &low <= 4 && (low..=high).contains(&(exact << bits)), "{exponent}");
        }
    }
}

#[test]
fn constants_match_their_published_digits() {
    for (formula, digits) in [
        ("euler", "0.5772156649015328606065120900824024310422"),
        ("catalan", "0.9159655941772190150546035149323841107741"),
        ("zeta(3)", "1.202056903159594285399738161511449990765"),
        ("zeta(5)", "1.036927755143369926331365486457034168057"),
    ] {
        let difference = number(formula).enclose(300).sub(&number(digits).enclose(300), 400);
        assert!(difference.may_be_zero() && difference.radius().bits() < -125, "{formula}");
    }
}

#[test]
fn digits_are_read_as_other_programs_write_them() {
    for text in [
        "1234.56789",
        "1_234.567_89",
        "1 234.567 89",
        "1234.56\\\n789",
        "1.23456789e3",
        "1.23456789 E+3",
        "1.23456789D3",
        "1.23456789`20.*^3",
        "1234.56789…",
        "123456.789%",
        "+1234.56789",
    ] {
        assert_eq!(exactly(text), "123456789/100000", "{text}");
        assert_eq!(number(text).measurements().next().map(Measurement::digits), Some(9), "{text}");
    }
    assert_eq!(exactly("−.5"), "-1/2");
    for text in ["0.5+1.25i", "0.5 + 1.25*I", "(0.5+1.25j)", "0.5 + 1.25 I"] {
        assert_eq!(number(text).measurements().count(), 2, "{text}");
    }
}

#[test]
fn uncertainties_are_read_in_each_notation() {
    for text in
        ["1.234(5)", "1.234+-0.005", "1.234 ± 0.005", "1.234+/-5e-3", "12.34(5)e-1", "123.4(0.5)%"]
    {
        let measured = number(text);
        let measurement = measured.measured_part(0).unwrap();
        assert!((measurement.uncertainty().log2().exp2() - 0.005).abs() < 1e-12, "{text}");
        assert_eq!(exactly(text), "617/500");
    }
}

#[test]
fn only_plain_decimals_are_measurements() {
    for text in ["17", "-22/7", "0.1*3", "(1.5)", "sqrt(2.25)", "1.5+-0"] {
        assert!(number(text).to_rational().is_some(), "{text}");
    }
    assert!(number("pi").with_digits(10).is_measured());
    assert_eq!(
        number("pi").with_digits(10).exact().to_rational(),
        number("3.141592654").exact().to_rational()
    );
}

#[test]
fn short_decimals_are_exact_only_beside_much_longer_ones() {
    let promoted = |texts: &[&str]| {
        promote_short_decimals(&mut texts.iter().map(|x| number(x)).collect::<Vec<_>>())
    };
    assert_eq!(promoted(&["1.0", "3.14159265358979", "0.5", "2.718281828"]), [0, 2]);
    assert_eq!(promoted(&["0.5", "3.1416", "pi"]), [0]);
    assert!(promoted(&["0.5", "3.14159"]).is_empty());
    assert!(promoted(&["0.5+-0.1", "3.14159265358979"]).is_empty());
}

#[test]
fn bad_input_is_explained() {
    let nested = "(".repeat(100_000) + "1" + &")".repeat(100_000);
    for (text, expected) in [
        ("", "empty"),
        ("1/0", "character 2: division by zero"),
        ("1/(2-2)", "division by zero"),
        ("0^-1", "no finite value"),
        ("log(0)", "`log` has no finite value"),
        ("zeta(1)", "no finite value"),
        ("atanh(1)", "no finite value"),
        ("tan(pi/2)", "cannot be told from zero"),
        ("log(exp(i*pi))", "branch"),
        ("zeta(pi)", "needs an integer"),
        ("root(2)", "needs an integer"),
        ("nan", "not a finite number"),
        ("-inf", "not a finite number"),
        ("sqtr(2)", "did you mean `sqrt`"),
        ("2 pi", "operator is missing"),
        ("1.5 2", "operator is missing"),
        ("1.2.3", "operator is missing"),
        ("3,14", "with a point"),
        ("(1", "never closed"),
        ("1)", "never opened"),
        ("2+", "missing at the end"),
        ("pi+-0.1", "uncertainty"),
        ("10^10^10", "outside the range"),
        ("pi^10^100", "outside the range"),
        ("exp(exp(100))", "outside the range"),
        ("1e99999999999", "outside the range"),
        (&nested, "nested more than 500 deep"),
        (&"-".repeat(100_000), "nested more than 500 deep"),
        (&"1+".repeat(200_000), "over 250000 parts"),
    ] {
        assert!(refusal(text).contains(expected), "{}", refusal(text));
    }
}

#[test]
fn a_long_flat_formula_needs_no_stack() {
    let sum = number(&vec!["pi"; 20_000].join("+")).enclose(50);
    assert!(sum.sub(&number("20000*pi").enclose(50), 100).may_be_zero());
}
