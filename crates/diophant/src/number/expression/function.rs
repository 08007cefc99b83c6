//! The constants and the functions of one argument that an expression may name.

use malachite::Float;

use crate::number::ball::Trouble;
use crate::number::{Ball, Complex};

type Outcome = Result<Complex, Trouble>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Constant {
    Pi,
    E,
    Euler,
    Catalan,
    Phi,
    I,
}

pub(super) const CONSTANTS: &[(&str, Constant)] = &[
    ("pi", Constant::Pi),
    ("π", Constant::Pi),
    ("e", Constant::E),
    ("euler", Constant::Euler),
    ("eulergamma", Constant::Euler),
    ("catalan", Constant::Catalan),
    ("phi", Constant::Phi),
    ("goldenratio", Constant::Phi),
    ("i", Constant::I),
];

impl Constant {
    pub fn value(self, precision: u64) -> Complex {
        let rounded = match self {
            Constant::Pi => Float::pi_prec(precision),
            Constant::E => Float::e_prec(precision),
            Constant::Euler => Float::eulers_constant_prec(precision),
            Constant::Catalan => Float::catalans_constant_prec(precision),
            Constant::Phi => Float::phi_prec(precision),
            Constant::I => return Complex::small(1).times_i(),
        };
        Ball::rounded(rounded, precision).into()
    }
}

pub(super) type Function = fn(&Complex, u64) -> Outcome;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("exp", Complex::exp),
    ("log", Complex::log),
    ("ln", Complex::log),
    ("log2", |x, p| x.log(p)?.div(&Complex::small(2).log(p)?, p)),
    ("log10", |x, p| x.log(p)?.div(&Complex::small(10).log(p)?, p)),
    ("abs", |x, p| Ok(x.abs(p))),
    ("sin", |x, p| Ok(x.sin_cos(p)?.0)),
    ("cos", |x, p| Ok(x.sin_cos(p)?.1)),
    ("tan", |x, p| x.sin_cos(p).and_then(|(sin, cos)| sin.div(&cos, p))),
    ("cot", |x, p| x.sin_cos(p).and_then(|(sin, cos)| cos.div(&sin, p))),
    ("sec", |x, p| x.sin_cos(p)?.1.recip(p)),
    ("csc", |x, p| x.sin_cos(p)?.0.recip(p)),
    ("sinh", |x, p| Ok(x.sinh_cosh(p)?.0)),
    ("cosh", |x, p| Ok(x.sinh_cosh(p)?.1)),
    ("tanh", |x, p| x.sinh_cosh(p).and_then(|(sinh, cosh)| sinh.div(&cosh, p))),
    ("coth", |x, p| x.sinh_cosh(p).and_then(|(sinh, cosh)| cosh.div(&sinh, p))),
    ("sech", |x, p| x.sinh_cosh(p)?.1.recip(p)),
    ("csch", |x, p| x.sinh_cosh(p)?.0.recip(p)),
    ("asin", Complex::asin),
    ("acos", Complex::acos),
    ("atan", Complex::atan),
    ("acot", acot),
    ("asec", |x, p| x.recip(p)?.acos(p)),
    ("acsc", |x, p| x.recip(p)?.asin(p)),
    ("asinh", Complex::asinh),
    ("acosh", Complex::acosh),
    ("atanh", Complex::atanh),
    ("acoth", |x, p| x.recip(p)?.atanh(p)),
    ("asech", |x, p| x.recip(p)?.acosh(p)),
    ("acsch", |x, p| x.recip(p)?.asinh(p)),
];

fn acot(x: &Complex, precision: u64) -> Outcome {
    match x.recip(precision) {
        Err(Trouble::Undefined) => Ok((Ball::pi(precision) << -1).into()),
        inverse => inverse?.atan(precision),
    }
}
