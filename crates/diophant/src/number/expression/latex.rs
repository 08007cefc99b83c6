//! A formula as LaTeX.

use malachite::Rational;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;

use super::parser::parse;
use super::program::{Binary, Operation, Step};
use crate::error::Result;
use crate::number::{decimal_text, polynomial_text};

/// How tightly a piece holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Atom,
}

struct Piece(String, Binding);

impl Piece {
    fn at_least(self, binding: Binding) -> String {
        if self.1 >= binding { self.0 } else { format!("\\left({}\\right)", self.0) }
    }

    fn of(value: &Rational) -> Piece {
        match value.numerator_and_denominator_ref() {
            (above, below) if *below == 1 => Piece(
                value.to_string(),
                if *value < 0 && *above > 0 { Binding::Sum } else { Binding::Atom },
            ),
            (above, below) if *value < 0 => {
                Piece(format!("-\\frac{{{above}}}{{{below}}}"), Binding::Sum)
            }
            (above, below) => Piece(format!("\\frac{{{above}}}{{{below}}}"), Binding::Product),
        }
    }

    /// A factor with a sign in front needs no brackets at the start of a product.
    fn leading(self) -> (String, Binding) {
        match self.0.strip_prefix('-') {
            Some(rest) if !rest.contains(" + ") && !rest.contains(" - ") => (self.0, Binding::Sum),
            _ => (self.at_least(Binding::Product), Binding::Product),
        }
    }
}

pub(crate) fn latex(formula: &str) -> Result<String> {
    let mut stack: Vec<Piece> = Vec::new();
    for Step { operation, name, .. } in parse(formula)?.steps {
        let mut pop = || stack.pop().expect("the parser puts operands before their operation");
        let atom = |text: String| Piece(text, Binding::Atom);
        let call = |name: &str, argument: String| {
            Piece(format!("{name}\\left({argument}\\right)"), Binding::Atom)
        };
        let piece = match operation {
            Operation::Rational(value) => Piece::of(&value),
            Operation::Constant(_) => atom(symbol(name)),
            Operation::Zeta(n) => atom(format!("\\zeta({n})")),
            Operation::Polylog(n) => call(&format!("\\operatorname{{Li}}_{{{n}}}"), pop().0),
            Operation::GammaOf(value) => call("\\Gamma", Piece::of(&value).0),
            Operation::RootOf(polynomial, near) => {
                let terms = polynomial_text(&polynomial).replace('*', " ");
                let braced = |word: &str| {
                    word.split_once('^').map_or(word.into(), |(x, n)| format!("{x}^{{{n}}}"))
                };
                let terms: Vec<String> = terms.split(' ').map(braced).collect();
                let near =
                    decimal_text(&near).unwrap_or(f64::rounding_from(&near, Nearest).0.to_string());
                call("\\operatorname{root}", format!("{},\\ x \\approx {near}", terms.join(" ")))
            }
            Operation::Negate => {
                Piece(format!("-{}", pop().at_least(Binding::Product)), Binding::Sum)
            }
            Operation::Call(_) if name == "exp" => {
                Piece(format!("e^{{{}}}", pop().0), Binding::Product)
            }
            Operation::Call(_) => call(&symbol(name), pop().0),
            Operation::Power(exponent) => {
                Piece(format!("{}^{{{exponent}}}", pop().at_least(Binding::Atom)), Binding::Product)
            }
            Operation::Root(2) => atom(format!("\\sqrt{{{}}}", pop().0)),
            Operation::Root(index) => atom(format!("\\sqrt[{index}]{{{}}}", pop().0)),
            Operation::Binary(binary) => {
                let right = pop();
                joined(pop(), binary, right)
            }
        };
        stack.push(piece);
    }
    Ok(stack.pop().map_or(String::new(), |piece| piece.0))
}

fn joined(left: Piece, binary: Binary, right: Piece) -> Piece {
    match binary {
        Binary::Add => Piece(format!("{} + {}", left.0, right.0), Binding::Sum),
        Binary::Subtract => {
            Piece(format!("{} - {}", left.0, right.at_least(Binding::Product)), Binding::Sum)
        }
        Binary::Divide => Piece(format!("\\frac{{{}}}{{{}}}", left.0, right.0), Binding::Product),
        Binary::Power => {
            Piece(format!("{}^{{{}}}", left.at_least(Binding::Atom), right.0), Binding::Product)
        }
        Binary::Multiply => {
            let ((left, binding), right) = (left.leading(), right.at_least(Binding::Product));
            let needs_dot =
                right.starts_with(|c: char| c.is_ascii_digit()) || right.starts_with("\\frac");
            Piece(format!("{left}{}{right}", if needs_dot { " \\cdot " } else { " " }), binding)
        }
    }
}

fn symbol(name: &str) -> String {
    match name {
        "e" | "i" => name.into(),
        "pi" | "π" => "\\pi".into(),
        "euler" | "eulergamma" => "\\gamma".into(),
        "catalan" => "G".into(),
        "phi" | "goldenratio" => "\\varphi".into(),
        "gamma" => "\\Gamma".into(),
        "log" | "ln" | "sin" | "cos" | "tan" => format!("\\{name}"),
        "asin" | "acos" | "atan" => format!("\\arc{}", &name[1..]),
        _ => format!("\\operatorname{{{name}}}"),
    }
}
