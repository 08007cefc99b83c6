//! The last step of a reduction: size reduction, and the proof that the result is reduced.
//!
//! The proof is tried in `f64`, then in fixed point of whatever precision the profile needs. What
//! is left then are ties and near ties, which exact arithmetic settles.

use super::basis::Basis;
use super::certify::Reducedness;
use super::cholesky::Cholesky;
use super::exact::IntegralBasis;
use super::matrix::identity;
use crate::control::{Control, Stopped};

/// Makes independent rows reduced. It is quick if they nearly meet Lovász's condition.
pub(crate) fn finish(
    basis: &mut Basis,
    wanted: &Reducedness,
    control: &Control,
) -> Result<(), Stopped> {
    let mut is_proved = basis.rank() < 2;
    if !is_proved && !basis.is_gram {
        basis.in_engine(control, |engine| {
            is_proved = engine.size_reduce(control).is_some_and(|data| data.proves(wanted));
            Ok(())
        })?;
    }
    if is_proved {
        return Ok(());
    }
    for _ in 0..3 {
        let factor = Cholesky::precise(&basis.gram(), control)?;
        if factor.gram_schmidt().proves(wanted) {
            return Ok(());
        }
        let change = factor.size_reduction(control)?;
        if change == identity(basis.rank()) {
            break;
        }
        basis.apply(&change);
    }
    let mut exact = IntegralBasis::of_gram(&basis.gram(), control)?;
    exact.reduce(&wanted.delta, 0, control)?;
    basis.apply(&exact.into_rows());
    Ok(())
}
