//! Sums of terms with integer coefficients, written as formulas.

use malachite::Integer;

/// As in `x^4 - 10*x^2 + 1`, which other programs can read.
pub fn polynomial_text(polynomial: &[Integer]) -> String {
    let monomial = |power: usize| match power {
        0 => String::new(),
        1 => "x".into(),
        _ => format!("x^{power}"),
    };
    linear_combination(polynomial.iter().enumerate().rev().map(|(power, c)| (c, monomial(power))))
}

/// As in `2*a - b + 3`. An empty name stands for 1.
pub fn linear_combination(terms: impl Iterator<Item = (impl ToString, String)>) -> String {
    let mut text = String::new();
    for (coefficient, name) in
        terms.map(|term| (term.0.to_string(), term.1)).filter(|term| term.0 != "0")
    {
        text += match (text.is_empty(), coefficient.starts_with('-')) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match coefficient.trim_start_matches('-') {
            size if name.is_empty() => size.into(),
            "1" => name,
            size => format!("{size}*{name}"),
        };
    }
    text
}
