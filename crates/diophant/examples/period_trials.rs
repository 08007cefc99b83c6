//! The simulations of `docs/periods.md`: the thesis's own, and the calibration of the verdicts. An
//! argument scales the number of trials.

use diophant::{Control, Events, Period, PeriodMethod, PeriodOptions, Status, periods};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Events of period 1, with their true cycles. Strays have no cycle.
struct Trial {
    times: Vec<f64>,
    cycles: Vec<i64>,
}

fn gaussian(random: &mut impl Rng) -> f64 {
    (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt()
        * (std::f64::consts::TAU * random.random::<f64>()).cos()
}

fn exponential(random: &mut impl Rng) -> f64 {
    -(1.0 - random.random::<f64>()).ln()
}

/// The thesis's extended model: each pulse is seen with the chance `seen`.
fn periodic(random: &mut impl Rng, count: usize, seen: f64, jitter: f64, strays: usize) -> Trial {
    let (epoch, mut cycles) = (random.random::<f64>(), vec![0]);
    while cycles.len() < count - strays {
        cycles.push(cycles[cycles.len() - 1] + 1 + (exponential(random) / -(-seen).ln_1p()) as i64);
    }
    let mut times: Vec<f64> =
        cycles.iter().map(|&cycle| cycle as f64 + epoch + jitter * gaussian(random)).collect();
    let span = times[times.len() - 1];
    times.extend((0..strays).map(|_| span * random.random::<f64>()));
    Trial { times, cycles }
}

fn solve(trials: &[Trial], options: &PeriodOptions) -> diophant::Result<Vec<Period>> {
    let events = |trial: &Trial| {
        let mut events = Events::new();
        trial
            .times
            .iter()
            .try_for_each(|time| events.push(&format!("{time:.9}").parse()?))
            .map(|()| events)
    };
    periods(&trials.iter().map(events).collect::<Result<Vec<_>, _>>()?, options, &Control::new())
        .into_iter()
        .collect()
}

fn percent(outcomes: impl Iterator<Item = bool>) -> String {
    let outcomes: Vec<bool> = outcomes.collect();
    format!(
        "{:.1}%",
        100.0 * outcomes.iter().filter(|it| **it).count() as f64 / outcomes.len().max(1) as f64
    )
}

fn is_right((trial, answer): (&Trial, &Period)) -> bool {
    answer.indices.len() == trial.times.len()
        && trial
            .cycles
            .iter()
            .zip(&answer.indices)
            .all(|(cycle, index)| index - answer.indices[0] == *cycle)
}

fn main() -> diophant::Result<()> {
    let scale: f64 = std::env::args().nth(1).and_then(|text| text.parse().ok()).unwrap_or(1.0);
    let (random, sets) = (&mut ChaCha8Rng::seed_from_u64(1997), (1000.0 * scale) as usize);
    println!(
        "| Events | Jitter | JMLEA | Default, told the same | Default, told nothing |\n|---|---|---|---|---|"
    );
    for (count, jitter) in [(5, 0.01), (7, 0.01), (9, 0.01), (9, 0.03), (9, 0.05), (10, 0.1)] {
        let trials: Vec<Trial> =
            (0..sets / 2).map(|_| periodic(random, count, 0.001, jitter, 0)).collect();
        print!("| {count} | {}% ", 100.0 * jitter);
        for (method, is_told) in
            [(PeriodMethod::Jmlea, true), (PeriodMethod::Auto, true), (PeriodMethod::Auto, false)]
        {
            let mut options = PeriodOptions::default();
            (options.method, options.sigma, options.seen) =
                (method, is_told.then_some(jitter), is_told.then_some(0.001));
            print!("| {} ", percent(trials.iter().zip(&solve(&trials, &options)?).map(is_right)));
        }
        println!("|");
    }

    let options = PeriodOptions::default();
    let trials: Vec<Trial> = (0..sets / 2).map(|_| periodic(random, 30, 0.001, 0.01, 3)).collect();
    println!("\n| Sets | Outcome |\n|---|---|");
    println!(
        "| 30 events, 3 of them strays | right in {} |",
        percent(trials.iter().zip(&solve(&trials, &options)?).map(is_right))
    );
    for (name, bunch) in [("no period", 1), ("no period, in bunches of up to 6", 6)] {
        let mut aimless = |_| {
            let (mut times, mut time, width) =
                (Vec::new(), 0.0, 10f64.powf(random.random_range(-3.0..-0.5)));
            for _ in 0..random.random_range(5..30) {
                time += exponential(random);
                times.extend(
                    (0..random.random_range(1..=bunch)).map(|_| time + width * gaussian(random)),
                );
            }
            Trial { times, cycles: Vec::new() }
        };
        let answers = solve(&(0..sets).map(&mut aimless).collect::<Vec<_>>(), &options)?;
        println!(
            "| {name} | `found` in {} |",
            percent(answers.iter().map(|answer| answer.status == Status::Found))
        );
    }
    let mut mixed = |_| {
        let (count, seen, jitter) = (
            random.random_range(5..40),
            random.random_range(-3.0..-0.1),
            random.random_range(-3.5..-1.0),
        );
        periodic(random, count, 10f64.powf(seen), 10f64.powf(jitter), 0)
    };
    let trials: Vec<Trial> = (0..sets).map(&mut mixed).collect();
    let answers = solve(&trials, &options)?;
    let found = || trials.iter().zip(&answers).filter(|pair| pair.1.status == Status::Found);
    let misses = || {
        found().map(|(_, answer)| {
            answer
                .period
                .as_ref()
                .zip(answer.period_error)
                .map_or(f64::INFINITY, |(period, error)| (period.to_f64() - 1.0).abs() / error)
        })
    };
    let (share, wrong) = (
        percent(answers.iter().map(|it| it.status == Status::Found)),
        percent(misses().map(|miss| miss > 8.0)),
    );
    println!(
        "| 5 to 39 events, jitter 0.03 to 10% | `found` in {share}; of those {wrong} are wrong, and {} within two errors |",
        percent(misses().map(|miss| miss <= 2.0))
    );
    Ok(())
}
