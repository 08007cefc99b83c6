//! Parses an expression by recursive descent, to a limited depth.

use malachite::{Integer, Rational};

use super::function::{CONSTANTS, Constant, FUNCTIONS};
use super::lexer::{Token, tokens};
use super::program::{Binary, Operation, Program, Step};
use super::{error_at, explain};
use crate::error::{Error, Result, quoted};
use crate::number::gamma::gamma;

const DEEPEST_NESTING: usize = 500;
/// The largest index of a root, and the largest argument of zeta.
const LARGEST_INDEX: i64 = 100_000;
/// The highest order of a polylogarithm, and the highest degree in `rootof`.
const HIGHEST_ORDER: i64 = 500;
/// The functions that are not in [`FUNCTIONS`], because they are more than a formula to evaluate.
const SPECIAL_FORMS: [&str; 7] = ["sqrt", "cbrt", "root", "zeta", "gamma", "polylog", "rootof"];

pub(super) fn parse(text: &str) -> Result<Program> {
    let mut tokens = tokens(text)?;
    tokens.reverse();
    let mut parser = Parser { tokens, program: Program::default(), depth: 0 };
    parser.sum()?;
    match parser.next() {
        (Token::End, _) => Ok(parser.program),
        (token, column) => Err(misplaced(&token, column)),
    }
}

struct Parser {
    /// What is left, last first.
    tokens: Vec<(Token, usize)>,
    program: Program,
    depth: usize,
}

impl Parser {
    fn next(&mut self) -> (Token, usize) {
        match self.tokens.len() {
            1 => self.tokens[0].clone(),
            _ => self.tokens.pop().expect("the end is never taken"),
        }
    }

    /// Takes the next token if it is this symbol, and returns its place.
    fn take(&mut self, symbol: char) -> Option<usize> {
        (self.tokens.last()?.0 == Token::Symbol(symbol)).then(|| self.next().1)
    }

    fn push(&mut self, operation: Operation, name: &'static str, column: usize) -> Result<()> {
        self.program.push(Step { operation, name, column }).map_err(|failure| explain(failure, 0))
    }

    fn sum(&mut self) -> Result<()> {
        self.chain(Self::product, [("+", Binary::Add), ("-", Binary::Subtract)])
    }

    fn product(&mut self) -> Result<()> {
        self.chain(Self::signed, [("*", Binary::Multiply), ("/", Binary::Divide)])
    }

    fn chain(
        &mut self,
        operand: fn(&mut Self) -> Result<()>,
        operators: [(&'static str, Binary); 2],
    ) -> Result<()> {
        operand(self)?;
        while let Some((name, binary, column)) = operators
            .iter()
            .find_map(|&(name, binary)| Some((name, binary, self.take(name.chars().next()?)?)))
        {
            operand(self)?;
            self.push(Operation::Binary(binary), name, column)?;
        }
        Ok(())
    }

    /// A power with any signs before it. Every recursion passes through here.
    fn signed(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            let cause = format!("this is nested more than {DEEPEST_NESTING} deep; flatten it");
            return Err(error_at(self.next().1, cause));
        }
        if let Some(column) = self.take('-') {
            self.signed()?;
            self.push(Operation::Negate, "-", column)?;
        } else if self.take('+').is_some() {
            self.signed()?;
        } else {
            self.atom()?;
            if let Some(column) = self.take('^') {
                self.signed()?;
                self.push(Operation::Binary(Binary::Power), "^", column)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<()> {
        match self.next() {
            (Token::Number(value), column) => {
                self.push(Operation::Rational(value), "number", column)
            }
            (Token::Imaginary(value), column) => {
                self.push(Operation::Rational(value), "number", column)?;
                self.push(Operation::Constant(Constant::I), "i", column)?;
                self.push(Operation::Binary(Binary::Multiply), "*", column)
            }
            (Token::Name(name), column) => self.named(&name, column),
            (Token::Symbol('('), column) => self.sum().and_then(|()| self.close(column)),
            (Token::Symbol(symbol), column) => {
                Err(error_at(column, format!("a number is missing before `{symbol}`")))
            }
            (Token::End, column) => Err(error_at(column, "a number is missing at the end")),
        }
    }

    fn close(&mut self, opened: usize) -> Result<()> {
        match self.next() {
            (Token::Symbol(')'), _) => Ok(()),
            (Token::End, _) => Err(error_at(opened, "this bracket is never closed; add `)`")),
            (token, column) => Err(misplaced(&token, column)),
        }
    }

    fn named(&mut self, typed: &str, column: usize) -> Result<()> {
        if let Some(&(name, constant)) = CONSTANTS.iter().find(|entry| entry.0 == typed) {
            return self.push(Operation::Constant(constant), name, column);
        }
        let spelled = typed.strip_prefix("arc").map_or(typed.into(), |rest| format!("a{rest}"));
        let name = function_names().find(|name| *name == spelled);
        let name = name.ok_or_else(|| unknown_name(typed, column))?;
        let opened = self.take('(').ok_or_else(|| {
            error_at(column, format!("`{name}` needs its argument in brackets, as in {name}(2)"))
        })?;
        let operation = match FUNCTIONS.iter().find(|entry| entry.0 == name) {
            Some(&(_, function)) => self.sum().map(|()| Operation::Call(function))?,
            None if name == "rootof" => self.root_of(column)?,
            None => self.sum().and_then(|()| self.special_form(name, column))?,
        };
        self.push(operation, name, column)?;
        self.close(opened)
    }

    /// What is left of a call after its first argument.
    fn special_form(&mut self, name: &str, column: usize) -> Result<Operation> {
        let whole = |value: Option<Rational>, call: &str, least: i64, most: i64| {
            let value = value.and_then(|value| i64::try_from(&value).ok());
            let fault =
                || error_at(column, format!("{call} needs an integer n from {least} to {most}"));
            value.filter(|value| (least..=most).contains(value)).ok_or_else(fault)
        };
        Ok(match name {
            "sqrt" => Operation::Root(2),
            "cbrt" => Operation::Root(3),
            "zeta" => Operation::Zeta(whole(
                self.program.pop_rational(),
                "zeta(n)",
                -LARGEST_INDEX,
                LARGEST_INDEX,
            )?),
            "gamma" => {
                self.program.pop_rational().map_or(Operation::Call(gamma), Operation::GammaOf)
            }
            "polylog" => {
                let order = self.program.pop_rational().filter(|_| self.take(',').is_some());
                let order = whole(order, "polylog(n, x)", -HIGHEST_ORDER, HIGHEST_ORDER)?;
                self.sum().map(|()| Operation::Polylog(order))?
            }
            _ => Operation::Root(
                whole(self.second_argument()?, "root(x, n)", 1, LARGEST_INDEX)? as u64
            ),
        })
    }

    /// If there is one, and it is a fraction.
    fn second_argument(&mut self) -> Result<Option<Rational>> {
        match self.take(',') {
            Some(_) => self.sum().map(|()| self.program.pop_rational()),
            None => Ok(None),
        }
    }

    fn root_of(&mut self, column: usize) -> Result<Operation> {
        let cause = "rootof needs a polynomial in x with whole coefficients and a value near the root, as in rootof(x^5 - x - 1, 1.167)";
        let polynomial = self.polynomial().ok_or_else(|| error_at(column, cause))?;
        Ok(Operation::RootOf(
            polynomial,
            self.second_argument()?.ok_or_else(|| error_at(column, cause))?,
        ))
    }

    /// A sum of terms such as `3*x^2`.
    fn polynomial(&mut self) -> Option<Vec<Integer>> {
        let mut polynomial: Vec<Integer> = Vec::new();
        loop {
            let is_negative = self.take('-').is_some();
            if !is_negative && self.take('+').is_none() && !polynomial.is_empty() {
                return Some(polynomial);
            }
            let size = self.whole_number();
            let mut power = 0;
            if size.is_none() || self.take('*').is_some() {
                (self.next().0 == Token::Name("x".into())).then_some(())?;
                power = self
                    .take('^')
                    .map_or(Some(1.into()), |_| self.whole_number())
                    .filter(|power| *power <= HIGHEST_ORDER)
                    .and_then(|power| usize::try_from(&power).ok())?;
            }
            polynomial.resize(polynomial.len().max(power + 1), Integer::default());
            let size = size.unwrap_or(1.into());
            polynomial[power] += if is_negative { -size } else { size };
        }
    }

    fn whole_number(&mut self) -> Option<Integer> {
        let Token::Number(value) = &self.tokens.last()?.0 else { return None };
        Integer::try_from(value).ok().inspect(|_| drop(self.next()))
    }
}

fn function_names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|entry| entry.0).chain(SPECIAL_FORMS)
}

/// The error for a token that follows a complete expression.
fn misplaced(token: &Token, column: usize) -> Error {
    error_at(
        column,
        match token {
            Token::Symbol(')') => "this bracket was never opened; remove it",
            Token::Symbol(',') => {
                "a comma does not belong here; write decimals with a point, and each number on \
                 its own"
            }
            _ => "an operator is missing here; write `*` to multiply, and each number on its own",
        },
    )
}

fn unknown_name(typed: &str, column: usize) -> Error {
    let known = || CONSTANTS.iter().map(|entry| entry.0).chain(function_names());
    let cure = match known().find(|name| name.len() > 1 && is_one_slip_from(typed, name)) {
        _ if ["nan", "inf", "infinity", "oo", "na"].contains(&typed) => {
            return error_at(column, format!("`{typed}` is not a finite number; leave it out"));
        }
        Some(name) => format!("did you mean `{name}`?"),
        None => "use digits, the constants pi, e, euler, catalan, phi and i, or a function such \
                 as sqrt, root, exp, log, sin, atan, gamma or zeta"
            .into(),
    };
    error_at(column, format!("{} is not a known name; {cure}", quoted(typed)))
}

/// Whether one letter added, dropped or changed, or two exchanged, makes the words equal.
fn is_one_slip_from(typed: &str, name: &str) -> bool {
    let (mut typed, mut name) = (typed.as_bytes(), name.as_bytes());
    while !typed.is_empty() && typed.first() == name.first() {
        (typed, name) = (&typed[1..], &name[1..]);
    }
    while !typed.is_empty() && typed.last() == name.last() {
        (typed, name) = (&typed[..typed.len() - 1], &name[..name.len() - 1]);
    }
    typed.len().max(name.len()) <= 1
        || matches!((typed, name), ([a, b], [c, d]) if a == d && b == c)
}
