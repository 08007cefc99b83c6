//! Periods and common units, against planted ones.

use diophant::{
    Control, Events, GcdOptions, Period, PeriodMethod, PeriodOptions, Status, Value, gcd, period,
};
use rand::Rng;

use crate::common::{fraction, number, seeded};

fn gaussian(random: &mut impl Rng) -> f64 {
    (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0
}

fn events(times: &[f64]) -> Events {
    let mut events = Events::new();
    times.iter().for_each(|time| events.push(&number(&format!("{time:.7}"))).unwrap());
    events
}

fn solve(times: &[f64], change: impl FnOnce(&mut PeriodOptions)) -> Period {
    let mut options = PeriodOptions::default();
    change(&mut options);
    period(&events(times), &options, &Control::new()).unwrap()
}

/// Cycles from 0 with gaps up to `gap`, and their times at the period 1.37.
fn planted(random: &mut impl Rng, count: usize, gap: i64, jitter: f64) -> (Vec<i64>, Vec<f64>) {
    let mut cycles = vec![0];
    (1..count).for_each(|i| cycles.push(cycles[i - 1] + random.random_range(1..=gap)));
    let times = cycles.iter().map(|&n| 5.0 + 1.37 * (n as f64 + jitter * gaussian(random)));
    (cycles.clone(), times.collect())
}

fn errors_off(answer: &Period, truth: f64) -> f64 {
    (answer.period.as_ref().unwrap().to_f64() - truth).abs() / answer.period_error.unwrap()
}

#[test]
fn jmlea_gives_the_cycles_that_the_printed_algorithm_misses() {
    let answer = solve(&[0.01, 3.98, 9.02, 11.99], |options| {
        // κ = 1/1000.
        (options.method, options.sigma, options.seen) =
            (PeriodMethod::Jmlea, Some(0.04), Some(0.2684));
    });
    assert_eq!(answer.indices, [0, 4, 9, 12]);
}

#[test]
fn both_methods_number_sparse_events() {
    let random = &mut seeded(1);
    for method in [PeriodMethod::Auto, PeriodMethod::Jmlea].repeat(5) {
        let (cycles, times) = planted(random, 14, 2000, 0.01);
        let answer = solve(&times, |options| (options.method, options.min) = (method, Some(0.2)));
        assert_eq!((answer.status, &answer.indices), (Status::Found, &cycles));
        assert!(errors_off(&answer, 1.37) < 4.0);
    }
}

#[test]
fn known_cycles_give_the_least_squares_line() {
    let answer = solve(&[1.0, 3.1, 6.9, 9.0], |options| options.indices = Some(vec![0, 1, 3, 4]));
    // Σ(n − 2)(t − 5) / Σ(n − 2)² = 19.8 / 10.
    assert!((answer.period.unwrap().to_f64() - 1.98).abs() < 1e-9);
    assert!((answer.epoch.unwrap().to_f64() - 1.04).abs() < 1e-9);
}

#[test]
fn strays_are_named_and_order_and_repeats_do_not_matter() {
    let (cycles, mut times) = planted(&mut seeded(2), 27, 300, 0.005);
    times.extend([times[3] + 0.5, times[11] - 0.4, times[20] + 27.0, times[5]]);
    let answer = solve(&times, |_| ());
    assert_eq!((answer.status, &answer.outliers[..]), (Status::Found, &[28, 29, 30][..]));
    assert_eq!(answer.indices[..27], cycles);
    times.reverse();
    assert_eq!(solve(&times, |_| ()).period, answer.period);
}

#[test]
fn a_mistyped_time_far_from_the_rest_is_an_outlier() {
    let (cycles, times) = planted(&mut seeded(6), 20, 30, 0.005);
    for wild in [-2.4e6, 7.1e7] {
        let answer = solve(&[&times[..], &[wild]].concat(), |_| ());
        assert_eq!((answer.status, &answer.outliers[..]), (Status::Found, &[21][..]));
        assert!(answer.indices[..20] == cycles && errors_off(&answer, 1.37) < 4.0);
    }
}

#[test]
fn the_step_of_a_clock_is_not_taken_for_the_period() {
    let (cycles, times) = planted(&mut seeded(7), 15, 30, 0.005);
    let frames: Vec<f64> = times.iter().map(|time| (time * 30.0).round() / 30.0).collect();
    let answer = solve(&frames, |_| ());
    assert!(answer.indices == cycles && (answer.grid.unwrap() * 30.0 - 1.0).abs() < 1e-6);
}

#[test]
fn random_times_have_no_period_even_in_bunches() {
    let random = &mut seeded(3);
    for bunch in [1, 4].repeat(10) {
        let centres: Vec<f64> = (0..15).map(|_| 1000.0 * random.random::<f64>()).collect();
        let times: Vec<f64> =
            centres.repeat(bunch).iter().map(|time| time + 0.05 * gaussian(random)).collect();
        assert_ne!(solve(&times, |options| options.min = Some(0.5)).status, Status::Found);
    }
}

#[test]
fn two_distant_bunches_leave_the_count_between_them_ambiguous() {
    let random = &mut seeded(4);
    let cycles = (0..12).chain(5000..5012);
    let times: Vec<f64> = cycles.map(|n| f64::from(n) + 0.01 * gaussian(random)).collect();
    let answer = solve(&times, |_| ());
    assert_eq!(answer.status, Status::Ambiguous);
    assert!(answer.candidates[1].odds > 0.05);
}

#[test]
fn a_drift_is_noticed_fitted_and_used_to_predict() {
    let random = &mut seeded(5);
    let time = |n: f64| 2.0 * n + 1e-7 * n * n;
    let times: Vec<f64> =
        (0..60).map(|k| time(f64::from(k * k / 4 + k)) + 0.001 * gaussian(random)).collect();
    assert!(solve(&times, |_| ()).drift.unwrap().noticed);
    let answer = solve(&times, |options| (options.drift, options.predict) = (true, 1));
    let (drift, next) = (answer.drift.unwrap(), &answer.predictions[0]);
    assert!((drift.rate - 1e-7).abs() < 4.0 * drift.error);
    assert!((next.time.to_f64() - time(next.index as f64)).abs() < 4.0 * next.error);
}

#[test]
fn nanoseconds_since_1970_lose_no_digit() {
    let mut events = Events::new();
    for cycle in [0i64, 3, 10, 11, 29, 47, 48, 90, 133] {
        events.push(&(1_700_000_000_000_000_001 + 1009 * cycle).into()).unwrap();
    }
    let answer = period(&events, &Default::default(), &Control::new()).unwrap();
    assert_eq!(answer.period, Some(Value::Rounded(1009.into())));
    assert_eq!(answer.epoch, Some(Value::Rounded(1_700_000_000_000_000_001i64.into())));
}

#[test]
fn a_unit_is_exact_for_fractions_and_absent_for_random_measurements() {
    let unit = |texts: &[&str]| {
        let numbers: Vec<_> = texts.iter().map(|text| number(text)).collect();
        gcd(&numbers, &GcdOptions::default(), &Control::new()).unwrap()
    };
    assert_eq!(unit(&["3/4", "-9/10"]).gcd, Some(Value::Exact(fraction(3, 20))));
    let charges = unit(&["3.204", "8.011", "4.807", "11.215", "17.624", "12.817"]);
    assert_eq!(charges.status, Status::Found);
    assert_eq!(charges.multiples, [2, 5, 3, 7, 11, 8]);
    assert_eq!(unit(&["3.141593", "2.718282", "1.414214", "5.772157"]).status, Status::None);
}
