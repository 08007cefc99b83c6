//! The picture of `approx`.

use diophant::Approximations;

use super::chart::{Axis, Chart, Mark, Series, svg};

/// The error against the size of q, beside Dirichlet's bound.
pub fn approximations(answer: &Approximations) -> String {
    let all = &answer.approximations;
    let size = |q: &[diophant::Integer]| q.iter().map(log10).fold(0.0, f64::max);
    let every = all.len().div_ceil(5000).max(1);
    let points = all.iter().step_by(every).map(|it| (size(&it.q), it.error.log10()));
    let slope = all.first().map_or(1.0, |it| it.q.len() as f64 / it.p.len() as f64);
    let end = all.last().map_or(0.0, |it| size(&it.q)).max(1.0);
    // An error of zero has no place on a logarithmic axis.
    let floor = points
        .clone()
        .map(|point| point.1)
        .filter(|error| error.is_finite())
        .fold(-slope * end, f64::min)
        - 0.5;
    let exact = points.clone().filter(|point| point.1.is_infinite()).map(|point| (point.0, floor));
    svg(&[Chart {
        title: "Approximations".into(),
        x: Axis::Logarithmic("size of q".into()),
        y: Axis::Logarithmic("error".into()),
        series: vec![
            Series::new("approximations", Mark::Dots, points),
            Series::new("Dirichlet's bound", Mark::Dashes, [(0.0, 0.0), (end, -slope * end)]),
            Series::new("exact, drawn at the bottom", Mark::Rings, exact),
        ],
    }])
}

fn log10(value: &diophant::Integer) -> f64 {
    if *value == 0 { 0.0 } else { value.unsigned_abs_ref().approx_ln() / std::f64::consts::LN_10 }
}
