//! The reductions that choose each vector in turn to be as short as it can be.

use super::basis::Basis;
use super::certify::Reducedness;
use super::finish::finish;
use super::lll::lll;
use super::matrix::{Matrix, combination, completion, identity};
use super::nearest::{Wanted, nearest, prepare};
use super::{Halt, THOROUGH};
use crate::control::Control;

/// Makes each Gram-Schmidt norm in turn the least possible (Clarkson 1997, definition 6.7 of
/// chapter 3, where the coefficients from the j-th on need only not all be zero).
pub(super) fn korkin_zolotarev(basis: &mut Basis, control: &Control) -> Result<(), Halt> {
    let mut reporter = control.reporter();
    let mut rest = Basis::of_gram(basis.gram());
    for start in 0..basis.rank().saturating_sub(1) {
        reporter.report(|| format!("choosing vector {} of {}", start + 1, basis.rank()));
        lll(&mut rest, THOROUGH, control)?;
        let shortest = shortest(&mut rest, &Wanted::default(), control)?;
        rest.apply(&completion(&shortest));
        basis.apply_part(start, &rest);
        rest = rest.projected(1);
    }
    Ok(finish(basis, &Reducedness::size_reduced(), control)?)
}

/// Makes each vector in turn the shortest that extends the earlier ones toward a basis (definition
/// 6.4 there, which as printed lacks that condition).
pub(super) fn minkowski(basis: &mut Basis, control: &Control) -> Result<(), Halt> {
    let (size, mut reporter) = (basis.rank(), control.reporter());
    // The chosen vectors make a poor basis to search in. This one only spans what they span.
    let mut working = Basis::of_gram(basis.gram());
    let mut chosen: Matrix = Vec::new();
    for start in 0..size {
        reporter.report(|| format!("choosing vector {} of {size}", start + 1));
        let leading = working.rows[..start].iter().map(|row| row[..start].to_vec()).collect();
        for (first, mut part) in [(0, Basis::of_gram(leading)), (start, working.projected(start))] {
            lll(&mut part, THOROUGH, control)?;
            prepare(&mut part, &Wanted::default(), control)?;
            working.apply_part(first, &part);
        }
        finish(&mut working, &Reducedness::size_reduced(), control)?;
        let wanted = Wanted { extending: Some(start), ..Wanted::default() };
        let shortest = shortest(&mut working, &wanted, control)?;
        chosen.extend(working.transform.iter().map(|rows| combination(&shortest, rows)));
        let mut change = identity(size);
        for (row, tail) in change[start..].iter_mut().zip(completion(&shortest[start..])) {
            row[start..].clone_from_slice(&tail);
        }
        working.apply(&change);
    }
    basis.apply(&chosen);
    Ok(())
}

fn shortest(
    basis: &mut Basis,
    wanted: &Wanted,
    control: &Control,
) -> Result<Vec<malachite::Integer>, Halt> {
    let mut found = nearest(basis, wanted, control);
    found.halt.map_or_else(|| Ok(found.points.swap_remove(0).coefficients), Err)
}
