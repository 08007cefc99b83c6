//! The table of Rössner and Schnorr (1996): SCFA on random integers of 45 bits.

use diophant::papers::scfa;
use diophant::{Control, Integer, Rational};
use rand::Rng;

use crate::{Outcome, heading, length, random_integer};

const INPUTS: usize = 10;
/// n, 1/ε, and as printed: the mean length, the mean distance, and the inputs that end on a nearby point.
const PRINTED: [(usize, u32, f64, &str, u32); 15] = [
    (10, 4, 7.53, "1.987e7", 10),
    (10, 8, 8.71, "20.76", 10),
    (10, 16, 21.46, "4.7", 10),
    (10, 24, 20.40, "0.54", 9),
    (10, 32, 30.23, "0.0", 3),
    (10, 64, 29.95, "0.0", 0),
    (20, 2, 4.17, "2.256e4", 10),
    (20, 3, 6.27, "1.124e3", 10),
    (20, 4, 8.68, "0.04", 4),
    (20, 6, 7.92, "0.0", 0),
    (20, 16, 7.92, "0.0", 0),
    (40, 16, 7.87, "0.0", 0),
    (60, 16, 10.83, "0.0", 0),
    (80, 16, 7.45, "0.0", 0),
    (100, 16, 6.32, "0.0", 0),
];

pub fn table(random: &mut impl Rng) -> Outcome {
    let columns = ["n", "1/ε", "Length", "printed", "Distance", "printed", "Nearby", "printed"];
    heading("SCFA in floats", &columns);
    for (n, inverse, printed_length, printed_distance, printed_nearby) in PRINTED {
        let (mut lengths, mut distances, mut nearby) = (0.0, 0.0, 0);
        for _ in 0..INPUTS {
            let x: Vec<Integer> = (0..n).map(|_| random_integer(random, 45)).collect();
            let end = scfa(&x, &Rational::from_unsigneds(1, inverse), true, &Control::new())?;
            let shift: Vec<Rational> =
                x.iter().zip(&end.nearby).map(|(x, near)| Rational::from(x) - near).collect();
            lengths += length(&end.relation) / INPUTS as f64;
            distances += length(&shift) / INPUTS as f64;
            nearby += u32::from(end.nearby != x);
        }
        let distance = if distances == 0.0 { "0".into() } else { format!("{distances:.1e}") };
        println!(
            "| {n} | {inverse} | {lengths:.2} | {printed_length:.2} | {distance} | {printed_distance} | {nearby} | {printed_nearby} |"
        );
    }
    Ok(())
}
