//! Times `intercept` beside an event-by-event simulation, for the benchmark. Prints one line for
//! each case: the trains, the pulses to the first intercept, our seconds, and the simulation's.

use std::time::Instant;

use diophant::{Control, Train, intercept};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A simulation is given up after so many pulses, and its time is then worked out from its pace.
const MOST_EVENTS: u64 = 300_000_000;

/// Moves on the pulse that ends first until all overlap. Returns the start, and the events taken.
fn simulate(mut trains: Vec<[i128; 3]>) -> (Option<i128>, u64) {
    let mut latest = trains.iter().map(|train| train[2]).max().unwrap_or(0);
    for events in 0..MOST_EVENTS {
        let Some([period, width, start]) =
            trains.iter_mut().min_by_key(|train| train[2] + train[1])
        else {
            break;
        };
        if latest <= *start + *width {
            return (Some(latest), events);
        }
        *start += *period;
        latest = latest.max(*start);
    }
    (None, MOST_EVENTS)
}

fn main() -> diophant::Result<()> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    // The count of trains, and the share of its period that each pulse lasts.
    for (count, duty) in [(2, 1e-6), (2, 1e-15), (3, 2e-4), (6, 3e-4), (10, 1e-2)] {
        let mut train = |_| {
            let period = random.random_range(1e18..2e18);
            [period, period * duty, period * random.random::<f64>()]
                .map(|length| length as i128 + random.random_range(0..256))
        };
        let plain: Vec<[i128; 3]> = (0..count).map(&mut train).collect();
        let whole = diophant::Integer::from;
        let trains: Vec<Train> = plain
            .iter()
            .map(|it| Train::new(whole(it[0]), whole(it[1])).starting_at(whole(it[2])))
            .collect();

        let (control, clock, mut runs) = (Control::new().with_threads(1), Instant::now(), 1);
        let first = intercept(&trains, &Default::default(), &control)?.intercepts.remove(0);
        while clock.elapsed().as_millis() < 300 {
            runs += intercept(&trains, &Default::default(), &control)?.intercepts.len();
        }
        let ours = clock.elapsed().as_secs_f64() / runs as f64;

        let clock = Instant::now();
        let (start, events) = simulate(plain);
        assert!(
            start.is_none_or(|start| first.start == diophant::Value::Exact(whole(start).into()))
        );
        let pulses: f64 =
            first.pulses.iter().map(|pulse| pulse.unsigned_abs_ref().approx_ln().exp()).sum();
        let theirs = clock.elapsed().as_secs_f64() * pulses / events as f64;
        println!("{count} {} {ours} {theirs} {}", pulses / f64::from(count), start.is_some());
    }
    Ok(())
}
