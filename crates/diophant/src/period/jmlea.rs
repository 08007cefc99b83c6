//! Joint maximum likelihood estimation and association (Clarkson 1997, algorithm 5.1 of chapter 6).
//!
//! Good cycle numbers s lie nearly along the centred times. So the lattice of all s is reduced again
//! and again while that direction shrinks by γ = 1/2, which is one bit of a scale of the engine.

use malachite::Integer;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

use crate::control::{Control, Stopped};
use crate::lattice::matrix::{Matrix, dot, identity_row};
use crate::lattice::{Engine, THOROUGH};

/// The thesis's own test need never end the loop.
const MOST_PASSES: i64 = 64;
const PRECISION: i64 = 128;
/// The thesis's β.
const SAFETY: f64 = 2.0;

/// Cycle numbers for the events, from zero, and how they fit.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Association {
    pub cycles: Vec<f64>,
    pub period: f64,
    /// The thesis's F. It is summed from the residuals, because (3.6) cancels.
    pub squares: f64,
}

impl Association {
    fn new(cycles: Vec<f64>, times: &[f64]) -> Association {
        let centred = |values: &[f64]| {
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            values.iter().map(|value| value - mean).collect::<Vec<f64>>()
        };
        let (s, z) = (centred(&cycles), centred(times));
        let period = s.iter().zip(&z).map(|(s, z)| s * z).sum::<f64>()
            / s.iter().map(|s| s * s).sum::<f64>();
        Association {
            squares: s.iter().zip(&z).map(|(s, z)| (z - period * s).powi(2)).sum(),
            cycles,
            period,
        }
    }

    fn last(&self) -> f64 {
        self.cycles[self.cycles.len() - 1]
    }

    /// The thesis's G, (3.8).
    pub fn cost(&self, kappa: f64) -> f64 {
        self.squares + kappa * self.last()
    }
}

/// The associations that the passes meet, with periods down to about `shortest`. With κ they end by
/// the thesis's test.
pub(super) fn associations(
    ticks: &[i128],
    shortest: f64,
    kappa: Option<f64>,
    control: &Control,
) -> Result<Vec<Association>, Stopped> {
    let (size, times) =
        (ticks.len(), ticks.iter().map(|&tick| (tick - ticks[0]) as f64).collect::<Vec<f64>>());
    let (count, sum) =
        (Integer::from(size), ticks.iter().map(|&tick| Integer::from(tick)).sum::<Integer>());
    let centred: Vec<Integer> =
        ticks.iter().map(|&tick| Integer::from(tick) * &count - &sum).collect();
    let square = dot(&centred, &centred);
    if square == 0 {
        return Ok(Vec::new());
    }
    let length =
        malachite::base::num::arithmetic::traits::FloorSqrt::floor_sqrt(&square << (2 * PRECISION));
    // A centred unit vector across the times, then along them, then the vector itself to ride along.
    let row = |i: usize| {
        let unit =
            |j: usize| ((Integer::from(i == j) * &count - Integer::from(1)) << PRECISION) / &count;
        let across =
            (0..size).map(|j| unit(j) - ((&centred[i] * &centred[j]) << PRECISION) / &square);
        across
            .chain([(&centred[i] << (2 * PRECISION)) / &length])
            .chain(identity_row(size, i))
            .collect()
    };
    let mut scales = vec![0; size + 1];
    let mut engine = Engine::new(&(1..size).map(row).collect::<Matrix>(), scales.clone(), control);
    let mut met: Vec<Association> = Vec::new();
    for _ in 0..=MOST_PASSES {
        let association = |row: usize| {
            let entry = |j: usize| {
                f64::rounding_from(&engine.basis().entry(row, size + 1 + j), RoundingMode::Nearest)
                    .0
            };
            let sign = 1f64.copysign(entry(size - 1));
            Association::new((0..size).map(|j| sign * entry(j)).collect(), &times)
        };
        let columns: Vec<Association> = (0..size - 1).map(association).collect();
        for column in columns.iter().filter(|it| it.period > 0.0 && it.cycles.is_sorted()) {
            if !met.contains(column) {
                met.push(column.clone());
            }
        }
        let best = kappa.and_then(|kappa| {
            Some((kappa, met.iter().min_by(|a, b| a.cost(kappa).total_cmp(&b.cost(kappa)))?))
        });
        let goes_on = |column: &Association| {
            column.last() * shortest < 4.0 * times[size - 1]
                && best.is_none_or(|(kappa, best)| {
                    column != best && kappa * column.last() < SAFETY * best.cost(kappa)
                })
        };
        if !columns.iter().any(goes_on) || columns.iter().any(|column| column.last() > 1e15) {
            break;
        }
        scales[size] -= 1;
        engine.advance(&scales, THOROUGH, control)?;
    }
    Ok(met)
}
