//! Repeats the experiments of the papers, and prints the tables of `docs/papers.md`. The pictures go
//! to the folder that is named, or else to the current one.

mod bosma_smeets;
mod clarkson;
mod roessner_schnorr;

use diophant::{Integer, Rational};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let folder = std::env::args().nth(1).unwrap_or(".".into());
    roessner_schnorr::table(&mut ChaCha8Rng::seed_from_u64(1996))?;
    bosma_smeets::figures(&mut ChaCha8Rng::seed_from_u64(2010), folder.as_ref())?;
    clarkson::tables()
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// Uniform from 0 to 2^`bits` − 1.
fn random_integer(random: &mut impl Rng, bits: u32) -> Integer {
    (0..bits)
        .fold(Integer::default(), |high, _| (high << 1u32) + Integer::from(random.random::<bool>()))
}

fn float(value: &Rational) -> f64 {
    let scaled = Rational::from(value.numerator_ref()) << 64u32;
    let whole = scaled.numerator_ref() / value.denominator_ref();
    whole.to_string().parse::<f64>().unwrap_or(f64::NAN) / 2f64.powi(64)
}

fn length<T: Clone + Into<Rational>>(vector: &[T]) -> f64 {
    vector.iter().map(|entry| float(&entry.clone().into()).powi(2)).sum::<f64>().sqrt()
}
