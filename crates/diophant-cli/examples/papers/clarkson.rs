//! The tables of chapter 4 of Clarkson (1997), as the vectors that they list or bring in.

use diophant::papers::{Algorithm, Gauge, Pace, Run, System};
use diophant::{Control, Integer, Number};

use crate::{Outcome, heading};

type Vectors = Vec<Vec<Integer>>;

/// The real root of z³ = z + 1.
const PLASTIC: &str = "(cbrt((9+sqrt(69))/18)+cbrt((9-sqrt(69))/18))";

/// Formulas times 10^60, rounded toward zero.
fn forms(rows: &[[&str; 3]]) -> diophant::Result<Vectors> {
    let scaled = |text: &&str| {
        let value = format!("({text})*10^60")
            .parse::<Number>()?
            .with_digits(90)
            .exact()
            .to_rational()
            .unwrap_or_default();
        Ok(Integer::from_sign_and_abs(value > 0, value.numerator_ref() / value.denominator_ref()))
    };
    rows.iter().map(|row| row.iter().map(scaled).collect()).collect()
}

fn vectors<const N: usize>(rows: [[i32; 3]; N]) -> Vectors {
    rows.iter().map(|row| row.map(Integer::from).to_vec()).collect()
}

/// With its first non-zero entry positive.
fn shown(vector: &[Integer]) -> String {
    let sign = Integer::from(if vector.iter().find(|x| **x != 0).is_some_and(|x| *x < 0) {
        -1
    } else {
        1
    });
    format!("({})", vector.iter().map(|x| (x * &sign).to_string()).collect::<Vec<_>>().join(", "))
}

/// The vectors that so many passes bring in.
fn entering(bases: impl Iterator<Item = Vectors>, passes: usize) -> Vec<String> {
    let bases: Vec<Vec<String>> = bases
        .take(passes + 1)
        .map(|basis| basis.iter().map(|vector| shown(vector)).collect())
        .collect();
    bases
        .windows(2)
        .filter_map(|pair| pair[1].iter().find(|it| !pair[0].contains(it)).cloned())
        .collect()
}

pub fn tables() -> Outcome {
    let (units, control) = (vectors([[1, 0, 0], [0, 1, 0], [0, 0, 1]]), Control::new());
    let axis = |k: usize| Gauge::Sort(vec![units[k].clone()]);
    let line = |one: &str, other: &str| {
        System::new(Gauge::Sort(forms(&[["-1", "0", one], ["0", "-1", other]])?), axis(2))
    };
    let brentjes = System::new(
        Gauge::Euclid(forms(&[["-cbrt(5)", "1", "0"], ["-cbrt(25)", "0", "1"]])?),
        axis(0),
    )?;
    let x = forms(&[["e^2", "e", "1"]])?;
    let across = forms(&[["0", "1", "-e"], ["-1", "0", "e^2"], ["e", "-e^2", "0"]])?;
    let relations = System::new(Gauge::Sort(x.clone()), Gauge::Euclid(across))?;
    let overlaps = forms(&[
        ["e/(e+1)", "-1/(e+1)", "0"],
        ["0", "e/(e+1)", "-1/(e+1)"],
        ["e^2/(e^2+1)", "0", "-1/(e^2+1)"],
    ])?;
    let trains = System::new(Gauge::Sort(overlaps), axis(0))?;

    let best = |system: &System, most: u32, skipped: usize| {
        let (best, _) = system.best_approximations(
            Pace::Additive,
            |it| it.iter().all(|x| *x.unsigned_abs_ref() <= most),
            &control,
        );
        best.iter().skip(skipped).map(|vector| shown(vector)).collect::<Vec<_>>()
    };
    let duals = |algorithm, passes| {
        let mut run = Run::new(algorithm, &x)?;
        let later = std::iter::from_fn(|| run.step(&control).then(|| run.dual().to_vec()));
        Ok::<_, diophant::Error>(entering(std::iter::once(units.clone()).chain(later), passes))
    };
    let fast = |system: &System, start: &Vectors, passes| {
        entering(system.bases(Pace::Accelerated, start), passes)
    };
    let rows = [
        ("1: additive, ∛5 and ∛25", entering(brentjes.bases(Pace::Additive, &units), 15)),
        ("2: best relations of e², e, 1", best(&relations, 190, 8)),
        ("3: three pulse trains", best(&trains, 12_000, 1)),
        ("4: accelerated, ∛2 and ∛4", fast(&line("cbrt(2)", "cbrt(4)")?, &units, 12)),
        ("5: accelerated, ζ and ζ²", fast(&line(PLASTIC, &format!("{PLASTIC}^2"))?, &units, 12)),
        ("6: accelerated, ∛5 and ∛25", fast(&brentjes, &units, 8)),
        (
            "7: the same from a skew basis",
            fast(&brentjes, &vectors([[13, 24, 54], [16, 29, 65], [2, 4, 9]]), 5),
        ),
        ("8: accelerated, e², e, 1", fast(&relations, &units, 13)),
        ("9: Brun, e², e, 1", duals(Algorithm::Brun, 8)?),
        ("10: HJLS, e², e, 1", duals(Algorithm::Hjls, 10)?),
    ];
    heading("Chapter 4", &["Table", "Vectors, up to sign"]);
    rows.iter().for_each(|(name, vectors)| println!("| {name} | {} |", vectors.join(" ")));
    Ok(())
}
