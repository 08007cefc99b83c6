//! The experiments of Bosma and Smeets (2010, section 5): the iterated LLL on random matrices.

use std::path::Path;

use diophant::papers::illl;
use diophant::{Control, Integer, Rational};
use diophant_io::plot::{Axis, Chart, Mark, Series, svg};
use diophant_io::write_file;
use rand::Rng;

use crate::{Outcome, heading, random_integer};

const OUTPUTS: usize = 4000;
/// m, n and d.
const SHAPES: [(usize, usize, u32); 13] = [
    (1, 1, 2),
    (1, 1, 8),
    (1, 1, 64),
    (1, 1, 512),
    (3, 2, 2),
    (3, 2, 8),
    (3, 2, 128),
    (3, 2, 512),
    (1, 2, 512),
    (1, 3, 512),
    (2, 1, 512),
    (3, 1, 512),
    (2, 2, 512),
];

/// Each list is sorted.
#[derive(Default)]
struct Sample {
    /// The Dirichlet coefficients of all the outputs, and of those that are new.
    all: Vec<f64>,
    distinct: Vec<f64>,
    /// ‖q(k)‖^(m/kn) / d.
    growths: Vec<f64>,
}

fn sample(random: &mut impl Rng, (m, n, speed): (usize, usize, u32)) -> diophant::Result<Sample> {
    let (mut sample, q_max) = (Sample::default(), (0..40).map(|_| Integer::from(10)).product());
    while sample.all.len() < OUTPUTS {
        let mut row =
            || (0..m).map(|_| Rational::from(random_integer(random, 700)) >> 700u32).collect();
        let matrix: Vec<Vec<Rational>> = (0..n).map(|_| row()).collect();
        let run = illl(&matrix, &speed.into(), &q_max, &Control::new())?;
        for (k, (q, quality)) in run.tuples.iter().zip(&run.qualities).enumerate() {
            sample.all.push(quality.to_f64());
            if !run.tuples[..k].contains(q) {
                let size = q
                    .iter()
                    .map(Integer::unsigned_abs_ref)
                    .max()
                    .map_or(0.0, |size| size.approx_ln());
                sample.distinct.push(quality.to_f64());
                sample
                    .growths
                    .push((size * m as f64 / ((k + 1) * n) as f64).exp() / f64::from(speed));
            }
        }
    }
    for list in [&mut sample.all, &mut sample.distinct, &mut sample.growths] {
        list.sort_by(f64::total_cmp);
    }
    Ok(sample)
}

/// The distribution of the coefficients of the optimal continued fraction.
fn optimal(z: f64) -> f64 {
    let (golden, root) = ((1.0 + 5f64.sqrt()) / 2.0, (1.0 - 4.0 * z * z).sqrt());
    match z {
        0.5.. => 1.0,
        _ if z * z < 0.2 => z / golden.ln(),
        _ => (root + (golden * (1.0 - root) / (2.0 * z)).ln()) / golden.ln(),
    }
}

fn cumulative(sorted: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    sorted.iter().enumerate().map(|(rank, &value)| (value, rank as f64 / sorted.len() as f64))
}

pub fn figures(random: &mut impl Rng, folder: &Path) -> Outcome {
    let samples: Vec<Sample> =
        SHAPES.into_iter().map(|shape| sample(random, shape)).collect::<Result<_, _>>()?;
    heading(
        "The iterated LLL",
        &["m", "n", "d", "Distinct", "Median Θ", "Largest Θ", "Median growth / d"],
    );
    for ((m, n, speed), Sample { all, distinct, growths }) in SHAPES.iter().zip(&samples) {
        let (share, median) =
            (100 * distinct.len() / all.len(), |list: &[f64]| list[list.len() / 2]);
        println!(
            "| {m} | {n} | {speed} | {share}% | {:.3} | {:.2} | {:.3} |",
            median(distinct),
            all[all.len() - 1],
            median(growths)
        );
    }
    let gap = |sorted| {
        cumulative(sorted).map(|(z, share)| (share - optimal(z)).abs()).fold(0.0, f64::max)
    };
    println!(
        "\nThe largest gap to F for m = n = 1 and d = 2 is {:.3} without repeats, and {:.3} with them.",
        gap(&samples[0].distinct),
        gap(&samples[0].all)
    );

    let curve = |name: &str, sorted: &[f64]| {
        Series::new(name, Mark::Line, cumulative(sorted).step_by(sorted.len() / 100))
    };
    let curves = |places: &[usize], list: fn(&Sample) -> &[f64]| {
        let name = |(m, n, speed)| format!("m={m} n={n} d={speed}");
        places.iter().map(|&place| curve(&name(SHAPES[place]), list(&samples[place]))).collect()
    };
    let chart = |title: &str, x: &str, series| Chart {
        title: title.into(),
        x: Axis::Linear(x.into()),
        y: Axis::Linear("share of outputs".into()),
        series,
    };
    let law = Series::new(
        "F",
        Mark::Dashes,
        (0..=60).map(|step| f64::from(step) / 100.0).map(|z| (z, optimal(z))),
    );
    let first = vec![
        curve("without repeats", &samples[0].distinct),
        curve("with repeats", &samples[0].all),
        law,
    ];
    let distributions = [
        chart("One number at speed 2, beside the optimal continued fraction", "Θ", first),
        chart("One number at rising speed", "Θ", curves(&[0, 1, 2, 3], |it| &it.distinct)),
        chart(
            "Two forms in three unknowns at rising speed",
            "Θ",
            curves(&[4, 5, 6, 7], |it| &it.distinct),
        ),
        chart("Other shapes", "Θ", curves(&[8, 9, 10, 11, 12], |it| &it.distinct)),
    ];
    write_file(&folder.join("illl-distributions.svg"), &svg(&distributions))?;
    let growth = chart(
        "Growth of the denominators",
        "growth of q a round, over d",
        curves(&[0, 3, 4, 7, 9], |it| &it.growths[it.growths.len() / 50..]),
    );
    Ok(write_file(&folder.join("illl-growth.svg"), &svg(&[growth]))?)
}
