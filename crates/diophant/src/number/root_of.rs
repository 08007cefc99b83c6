//! A real root of a polynomial, by Newton's method.

use malachite::{Integer, Rational};

use super::{Ball, Magnitude, Trouble};

const MOST_STEPS: usize = 100;

/// The value and the derivative.
fn evaluate(polynomial: &[Integer], x: &Ball, precision: u64) -> (Ball, Ball) {
    polynomial.iter().rev().fold((Ball::ZERO, Ball::ZERO), |(value, slope), coefficient| {
        let slope = slope.mul(x, precision).add(&value, precision);
        (value.mul(x, precision).add(&Ball::integer(coefficient, precision), precision), slope)
    })
}

/// The simple root to which the steps lead from `near`. Each of the first steps must be at most
/// half the one before, so that it is the same root at every precision.
pub(super) fn root_of(
    polynomial: &[Integer],
    near: &Rational,
    precision: u64,
) -> Result<Ball, Trouble> {
    let (mut x, mut last) = (Ball::rational(near, precision).centre(), None::<Magnitude>);
    for _ in 0..MOST_STEPS {
        let (value, slope) = evaluate(polynomial, &x, precision);
        let step = value.div(&slope, precision).map_err(|_| Trouble::Unsure)?;
        if step.size() <= step.radius.max(x.size() << (4 - precision as i64)) {
            // An interval step that stays inside the interval proves a root there.
            let reach = step.largest() << 2;
            let slopes = evaluate(polynomial, &x.clone().widened(reach), precision).1;
            let step = value.div(&slopes, precision)?;
            return (step.largest() <= reach)
                .then(|| x.sub(&step, precision))
                .ok_or(Trouble::Unsure);
        } else if last.replace(step.size()).is_some_and(|last| step.size() << 1 > last) {
            break;
        }
        x = x.sub(&step, precision).centre();
    }
    Err(Trouble::Unsure)
}
