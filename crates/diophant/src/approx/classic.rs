//! The papers' algorithms as methods of `approx`. Each only proposes q, which are then checked.

use malachite::{Integer, Rational};

use super::forms::Forms;
use crate::control::Control;
use crate::error::Result;
use crate::fraction::Stop;
use crate::lattice::Norm;
use crate::lattice::matrix::{Matrix, bits};
use crate::lattice::region::coordinate;
use crate::multidim::{Algorithm, Certificate, Gauge, Pace, Run, System, illl};
use crate::number::Magnitude;

/// The last entries of the basis vectors that draw near the line through (x, 1).
pub(super) fn along_line(
    forms: &Forms,
    algorithm: Algorithm,
    limit: &Integer,
    control: &Control,
) -> (Matrix, Stop) {
    let x: Vec<Integer> =
        forms.entries.iter().map(|row| row[0].clone()).chain([forms.denominator.clone()]).collect();
    let error = forms.doubts.iter().max().unwrap_or(&forms.fuzz) + &forms.fuzz;
    let mut run = Run::within(algorithm, vec![x], Magnitude::of(&error));
    let mut found: Matrix = Vec::new();
    loop {
        let goes_on = run.step(control);
        // Brun's algorithm has no favourite vector.
        let open = run.basis().len() - run.relations().len();
        let vectors = &run.basis()[..if algorithm == Algorithm::Brun { open } else { 1 }];
        let sizes = || vectors.iter().map(|vector| &vector[forms.rows()]);
        let recent = found.len().saturating_sub(2 * vectors.len());
        let new: Matrix =
            sizes().map(|q| vec![q.clone()]).filter(|q| !found[recent..].contains(q)).collect();
        found.extend(new);
        if sizes().all(|q| q.unsigned_abs_ref() > limit.unsigned_abs_ref()) {
            return (found, Stop::Limit);
        } else if !goes_on {
            return (found, if control.should_stop() { Stop::Interrupted } else { Stop::End });
        }
    }
}

/// The best approximations of one or two numbers, by minimal sets.
pub(super) fn minimal_sets(
    forms: &Forms,
    pace: Pace,
    limit: &Integer,
    control: &Control,
) -> Result<(Matrix, Stop)> {
    let n = forms.rows();
    // Whole parts would only add passes.
    let miss = |(i, row): (usize, &Vec<Integer>)| {
        [vec![&row[0] % &forms.denominator], coordinate(n, i, -&forms.denominator)].concat()
    };
    let misses: Matrix = forms.entries.iter().enumerate().map(miss).collect();
    let radius =
        if forms.norm == Norm::Euclid { Gauge::Euclid(misses) } else { Gauge::Sort(misses) };
    let system = System::new(radius, Gauge::Sort(vec![coordinate(n + 1, 0, 1)]))?;
    let is_wanted = |point: &[Integer]| point[0].unsigned_abs_ref() <= limit.unsigned_abs_ref();
    let (points, stop) = system.best_approximations(pace, is_wanted, control);
    Ok((points.into_iter().map(|point| point[..1].to_vec()).collect(), stop))
}

pub(super) fn iterated(
    forms: &Forms,
    speed: &Rational,
    limit: &Integer,
    control: &Control,
) -> Result<(Matrix, Option<Certificate>)> {
    let value = |entry: &Integer| Rational::from_integers_ref(entry, &forms.denominator);
    let matrix: Vec<Vec<Rational>> =
        forms.entries.iter().map(|row| row.iter().map(value).collect()).collect();
    let run = illl(&matrix, speed, limit, control)?;
    // The proof is of the numbers as they were rounded. Its own margin covers so small a change.
    let error = forms.doubts.iter().sum::<Integer>() + &forms.fuzz;
    let holds = |certificate: &Certificate| {
        let growth = 1.0 + forms.unknowns() as f64 / forms.rows() as f64;
        let change = growth * bits([&certificate.to]) as f64
            + (bits([&error]) - bits([&forms.denominator])) as f64;
        error == 0 || change + 30.0 < certificate.quality.log10() * std::f64::consts::LOG2_10
    };
    Ok((run.tuples, run.certificate.filter(holds)))
}
