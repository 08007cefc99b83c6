//! The functions under which a form may stand.

use crate::number::{Ball, Complex, Trouble};

pub(super) struct Transform {
    /// Empty for the form as it is.
    name: &'static str,
    /// Its share of the code.
    pub share: f64,
    /// Whether the sign of the number goes outside the function.
    is_of_magnitude: bool,
    inverse: fn(&Complex, u64) -> Result<Complex, Trouble>,
}

const fn transform(
    name: &'static str,
    share: f64,
    is_of_magnitude: bool,
    inverse: fn(&Complex, u64) -> Result<Complex, Trouble>,
) -> Transform {
    Transform { name, share, is_of_magnitude, inverse }
}

pub(super) const TRANSFORMS: [Transform; 11] = [
    transform("", 0.6, false, |x, _| Ok(x.clone())),
    transform("sqrt", 0.11, true, |x, p| Ok(x.mul(x, p))),
    transform("exp", 0.11, true, Complex::log),
    transform("log", 0.11, false, Complex::exp),
    transform("cbrt", 0.01, true, |x, p| x.power(&3.into(), p)),
    transform("sin", 0.01, false, Complex::asin),
    transform("cos", 0.01, false, Complex::acos),
    transform("tan", 0.01, false, Complex::atan),
    transform("atan", 0.014, false, |x, p| x.sin_cos(p).and_then(|(sin, cos)| sin.div(&cos, p))),
    transform("asin", 0.008, false, |x, p| Ok(x.sin_cos(p)?.0)),
    transform("acos", 0.008, false, |x, p| Ok(x.sin_cos(p)?.1)),
];

impl Transform {
    /// What the form under the function must come to, if anything real and of a likely size does.
    pub fn argument(&self, x: &Ball, precision: u64) -> Option<Ball> {
        let x = Complex::from(x.clone());
        let x = if self.is_of_magnitude { x.abs(precision) } else { x };
        let is_in_range = match self.name {
            "log" => x.size().bits() < 10,
            "atan" | "asin" => x.re.to_f64().abs() < std::f64::consts::FRAC_PI_2,
            "acos" => (0.0..std::f64::consts::PI).contains(&x.re.to_f64()),
            _ => true,
        };
        let y = is_in_range.then(|| (self.inverse)(&x, precision).ok())??;
        (y.is_real() && !y.may_be_zero()).then_some(y.re)
    }

    pub fn around(&self, form: String, is_negative: bool) -> String {
        match self.name {
            "" => form,
            name => format!(
                "{}{name}({form})",
                if is_negative && self.is_of_magnitude { "-" } else { "" }
            ),
        }
    }
}
