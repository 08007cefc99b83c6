//! LLL for any generators: finding scales from which the engine can start.

use malachite::Integer;
use malachite::base::num::basic::traits::One;

use super::basis::Basis;
use super::certify::{GramSchmidt, Reducedness};
use super::cholesky::Cholesky;
use super::matrix::{Matrix, bits, is_independent, is_zero, width};
use super::{Engine, Halt, QUICK};
use crate::control::{Control, Stopped};

/// Rows beyond the number of columns are taken in so many at a time.
const BATCH: usize = 64;
/// An identity is negligible beside rows that are so many bits longer.
const NEGLIGIBLE_BITS: f64 = 24.0;

/// Leaves independent rows that meet Lovász's condition with about `delta`. They are short, but
/// neither size-reduced nor certified: see [`finish`](super::finish::finish).
pub(crate) fn lll(basis: &mut Basis, delta: f64, control: &Control) -> Result<(), Halt> {
    lll_toward(basis, delta, None, control).map(drop)
}

/// The same, but on the way it may also make the rows as `wanted`, and prove that. Returns whether
/// it did. Rows that are so already stay as they are.
pub(super) fn lll_toward(
    basis: &mut Basis,
    delta: f64,
    wanted: Option<&Reducedness>,
    control: &Control,
) -> Result<bool, Halt> {
    basis.drop_zero_rows();
    if basis.rank() == 0 {
        return Ok(true);
    } else if basis.is_gram {
        through_cholesky(basis, delta, control)?;
    } else if basis.rank() > width(&basis.rows) + BATCH {
        in_batches(basis, delta, control)?;
    } else if let Some(is_proved) = by_columns(basis, delta, wanted, control)? {
        return Ok(is_proved);
    } else {
        beside_identity(basis, delta, control)?;
    }
    Ok(false)
}

/// Starts from the rows as they are, or else with all columns scaled to the same size. `None` if
/// they are dependent, or neither is well enough conditioned.
fn by_columns(
    basis: &mut Basis,
    delta: f64,
    wanted: Option<&Reducedness>,
    control: &Control,
) -> Result<Option<bool>, Stopped> {
    if !is_independent(&basis.rows, 0) {
        return Ok(None);
    }
    let target = vec![0; width(&basis.rows)];
    let mut engine = basis.engine(target.clone(), control);
    let is_as = |data: Option<GramSchmidt>, wanted| data.is_some_and(|data| data.proves(wanted));
    if wanted
        .is_some_and(|wanted| engine.seems_reduced() && is_as(engine.gram_schmidt(control), wanted))
    {
        return Ok(Some(true));
    }
    let levelled = || {
        let size = |column: usize| bits(basis.rows.iter().map(|row| &row[column]));
        let sizes: Vec<i64> = (0..target.len()).map(size).collect();
        let least = sizes.iter().copied().filter(|size| *size > 0).min().unwrap_or(0);
        sizes.iter().map(|size| (least - size).min(0)).collect()
    };
    let ending = match engine.start_at(target.clone(), delta, control)? {
        Some(true) => Ok(()),
        None if engine.start_at(levelled(), QUICK, control)?.is_none() => return Ok(None),
        _ => engine.reach(&target, delta, control),
    };
    let is_proved =
        ending.is_ok() && wanted.is_some_and(|wanted| is_as(engine.size_reduce(control), wanted));
    basis.absorb(&engine);
    ending.map(|()| Some(is_proved))
}

/// Starts from an identity beside the rows, which are scaled down to nothing, and scales them up
/// until each is zero or dwarfs its part of the identity. This takes any rows at all.
fn beside_identity(basis: &mut Basis, delta: f64, control: &Control) -> Result<(), Stopped> {
    let (columns, size) = (width(&basis.rows), bits(basis.rows.iter().flatten()));
    let scales = [vec![-size; columns], vec![0; basis.rank()]].concat();
    let mut engine = basis.engine(scales, control);
    let ending = outgrow_identity(&mut engine, columns, control);
    basis.absorb(&engine);
    basis.drop_zero_rows();
    ending?;
    basis.in_engine(control, |engine| engine.reach(&vec![0; columns], delta, control))
}

fn outgrow_identity(engine: &mut Engine, columns: usize, control: &Control) -> Result<(), Stopped> {
    let (start, mut attempts, mut reporter) = (engine.scales()[0], 0, control.reporter());
    loop {
        let mut target = engine.scales().to_vec();
        target[..columns].iter_mut().for_each(|scale| *scale += engine.stride());
        engine.advance(&target, QUICK, control)?;
        reporter.report(|| format!("reducing: {} bits fed in", engine.scales()[0] - start));

        let (rows, [own, beside]) = (engine.basis(), engine.largest_around(columns));
        let is_done = |row: usize| {
            own[row] - beside[row] >= NEGLIGIBLE_BITS
                || (0..columns).all(|column| rows.is_zero(row, column))
        };
        if (0..rows.rows()).all(is_done) {
            let vectors = engine.rows().into_iter().map(|row| row[..columns].to_vec());
            attempts += 1;
            if is_independent(&vectors.filter(|row| !is_zero(row)).collect::<Matrix>(), attempts) {
                return Ok(());
            }
        }
    }
}

/// Adds the rows to a reduced basis a few at a time, so that the dimension stays near the rank.
fn in_batches(basis: &mut Basis, delta: f64, control: &Control) -> Result<(), Halt> {
    let columns = width(&basis.rows);
    let mut waiting = std::mem::take(&mut basis.rows).into_iter();
    let mut origins = basis.transform.as_mut().map(std::mem::take).unwrap_or_default().into_iter();
    let mut ending = Ok(());
    while waiting.len() > 0 {
        let count = if ending.is_ok() { columns + BATCH - basis.rank() } else { usize::MAX };
        basis.rows.extend(waiting.by_ref().take(count));
        basis.transform.iter_mut().for_each(|rows| rows.extend(origins.by_ref().take(count)));
        ending = ending.and_then(|()| lll(basis, delta, control));
    }
    ending
}

/// Reduces the Cholesky factor of 4^k G + I, which is G's lattice beside an identity, for ever
/// larger k until the identity is negligible.
fn through_cholesky(basis: &mut Basis, delta: f64, control: &Control) -> Result<(), Halt> {
    let mut scale = bits(basis.rows.iter().flatten()) / 2 + 2 * NEGLIGIBLE_BITS as i64;
    loop {
        let mut padded = basis.rows.clone();
        for (i, row) in padded.iter_mut().enumerate() {
            row.iter_mut().for_each(|entry| *entry <<= 2 * scale);
            row[i] += Integer::ONE;
        }
        // At this precision the rounding errors come to far less than the identity, so only an
        // indefinite G can make a pivot negative.
        let precision = bits(padded.iter().flatten()) / 2 + 64;
        let factor = Cholesky::new(&padded, precision, control)?.ok_or(Halt::Indefinite)?;
        let mut image = Basis::of_vectors(factor.truncated(precision - 48), true);
        lll(&mut image, delta, control)?;
        basis.apply_part(0, &image);

        let mut changes = image.transform.iter().flatten().zip(&basis.rows).enumerate();
        let is_negligible = changes.all(|(i, (change, row))| {
            let lead = scale + bits([&row[i]]) / 2 - bits(change);
            is_zero(row) || row[i] > 0 && lead as f64 >= NEGLIGIBLE_BITS
        });
        basis.drop_zero_rows();
        let precision = Cholesky::usual_precision(&basis.rows).max(scale);
        let is_definite = |factor: Cholesky| factor.distortion.bits() < 0;
        if is_negligible && Cholesky::new(&basis.rows, precision, control)?.is_some_and(is_definite)
        {
            return Ok(());
        }
        scale *= 2;
    }
}
