//! `intercept` and `probability` against simulation, and integration over the phases.

use diophant::{
    Control, Integer, InterceptOptions, Probability, ProbabilityOptions, Rational, Status, Train,
    Value,
};
use rand::Rng;

use crate::common::*;

/// The period, the width and the start.
type Plain = [i64; 3];

fn trains(plain: &[Plain]) -> Vec<Train> {
    plain
        .iter()
        .map(|&[period, width, start]| Train::new(period, width).starting_at(start))
        .collect()
}

/// Every choice of pulses that are on together, among those that start by `until`.
fn simulated(plain: &[Plain], overlap: i64, until: i64) -> Vec<(i64, Vec<i64>, i64)> {
    let mut all = vec![(i64::MIN, Vec::new(), i64::MAX)];
    for &[period, width, first] in plain {
        let extend = |(start, pulses, end): (i64, Vec<i64>, i64)| {
            let from = (start.saturating_sub(first + width) / period).max(0);
            let starts = (from..)
                .map(move |k| (k, first + k * period))
                .take_while(move |it| it.1 <= end.min(until));
            starts.map(move |(k, own)| {
                (start.max(own), [&pulses[..], &[k]].concat(), end.min(own + width))
            })
        };
        all = all.into_iter().flat_map(extend).filter(|it| it.2 - it.0 >= overlap).collect();
    }
    all.sort();
    all
}

#[test]
fn intercepts_match_a_simulation() {
    let random = &mut seeded(1);
    for trial in 0..1500 {
        let (count, longest) = (2 + trial % 5, [6, 13, 60][trial % 3]);
        let mut train = |_| {
            let period = random.random_range(1..longest);
            let widest = [1, period / 2 + 1, period, period + 3][random.random_range(0..4)];
            [period, random.random_range(0..widest), random.random_range(-40..40)]
        };
        let plain: Vec<Plain> = (0..count).map(&mut train).collect();
        let (overlap, after, until) =
            (trial as i64 / 7 % 3 / 2, random.random_range(-60..200), 30_000 / count as i64);
        let mut options = InterceptOptions::default();
        (options.min_overlap, options.after, options.count) =
            (Some(overlap.into()), Some(after.into()), Some(12));
        let answer = diophant::intercept(&trains(&plain), &options, &Control::new()).unwrap();

        let whole = |value: &Value| value.to_f64() as i64;
        let found = answer.intercepts.iter().map(|it| {
            (
                whole(&it.start),
                it.pulses.iter().map(|k| k.try_into().unwrap()).collect(),
                whole(&it.end),
            )
        });
        let found: Vec<(i64, Vec<i64>, i64)> = found.filter(|it| it.0 <= until).collect();
        let until = if found.len() == 12 { found[11].0 } else { until };
        let expected: Vec<_> = simulated(&plain, overlap, until)
            .into_iter()
            .filter(|it| it.2 >= after)
            .take(12)
            .collect();
        assert_eq!(found, expected, "{plain:?} {overlap} {after}");
        assert_eq!(answer.intercepts.len(), if answer.status == Status::None { 0 } else { 12 });
    }
}

#[test]
fn far_intercepts_and_irrational_periods_are_reached() {
    let first = |trains: &[Train]| {
        diophant::intercept(trains, &Default::default(), &Control::new()).unwrap()
    };
    let primes = [1_000_003i64, 1_000_033, 1_000_037, 1_000_039, 1_000_081, 1_000_099];
    let time = Integer::from(10i128.pow(33) + 7);
    let remainders =
        primes.map(|prime| Train::new(prime, 0).starting_at(&time % Integer::from(prime)));
    assert_eq!(first(&remainders).intercepts[0].start, Value::Exact(time.into()));

    // Table 3 of chapter 4: at a duty cycle of 0.0122 the first meeting is the one that it misses.
    let centred = |period: &str| {
        Train::new(number(period), number(&format!("0.0122*{period}")))
            .starting_at(number(&format!("0.9939*{period}")))
    };
    assert_eq!(first(&["e^2", "e", "1"].map(centred)).intercepts[0].pulses, [1220, 3318, 9021]);
    let touching =
        [Train::new(number("pi"), 0), Train::new(number("3*pi/2"), 0).starting_at(number("pi/2"))];
    assert_eq!(first(&touching).intercepts[0].pulses, [2, 1]);
    assert_eq!(
        first(&[Train::new(1, 0), Train::new(number("sqrt(2)"), 0).starting_at(fraction(1, 2))])
            .status,
        Status::Undecided
    );
}

#[test]
fn three_that_never_meet_among_many_are_proved_so() {
    let mut plain = vec![[30, 11, 0], [30, 11, 10], [30, 11, 20]];
    plain.extend([1009, 1013, 1019, 1021, 1031].map(|period| [period, 90, 5]));
    assert_eq!(
        diophant::intercept(&trains(&plain), &Default::default(), &Control::new()).unwrap().status,
        Status::None
    );
}

fn chance(trains: &[Train], by: Option<Rational>, pulses: Option<i64>) -> Probability {
    let mut options = ProbabilityOptions::default();
    (options.by, options.pulses) = (by.map(Into::into), pulses.map(Into::into));
    diophant::probability(trains, &options, &Control::new()).unwrap()
}

#[test]
fn probabilities_match_integration_over_the_phases() {
    let random = &mut seeded(2);
    for trial in 0..160 {
        let size = 2 + usize::from(trial % 4 == 0);
        let shapes: Vec<[i64; 2]> = (0..size)
            .map(|_| random.random_range(1..[0, 0, 13, 7][size]))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|period| [period, random.random_range(0..=period)])
            .collect();
        // The wait is linear on each simplex of the unit cells of phases, so their centres will do.
        let (scale, cycle) = (size as i64 + 1, shapes.iter().map(|it| it[0]).product::<i64>());
        let orders =
            cube(size, 2).filter(|order| (0..size as i64).all(|rank| order.contains(&rank)));
        let cells = orders.flat_map(|order| (0..cycle).map(move |cell| (order.clone(), cell)));
        let outcomes = cells.map(|(order, mut cell)| {
            let phased = |(&[period, width], rank): (&[i64; 2], i64)| {
                let phase = cell % period * scale + rank + 1;
                cell /= period;
                [period * scale, width * scale, phase - 3 * period * scale]
            };
            let all = simulated(
                &shapes.iter().zip(order).map(phased).collect::<Vec<_>>(),
                0,
                (cycle + 30) * scale,
            );
            all.iter().find(|it| it.2 >= 0).map(|it| it.0.max(0))
        });
        let waits: Vec<Option<i64>> = outcomes.collect();
        let share = |count: usize| Some(Value::Exact(fraction(count as i64, waits.len() as i64)));
        let trains: Vec<Train> =
            shapes.iter().map(|&[period, width]| Train::new(period, width)).collect();
        for time in [0, 1, 2, 5, 11, 1000] {
            let answer = chance(&trains, Some(time.into()), None);
            assert_eq!(
                answer.probability,
                share(waits.iter().flatten().filter(|wait| **wait <= time * scale).count()),
                "{shapes:?} {time}"
            );
            let all: Option<Vec<i64>> = waits.iter().copied().collect();
            assert_eq!(
                answer.mean_time,
                all.as_ref()
                    .map(|all| Value::Exact(fraction(all.iter().sum(), scale * all.len() as i64))),
                "{shapes:?}"
            );
            assert_eq!(
                answer.certain_by,
                all.map(|all| Value::Exact(
                    ((all.iter().max().unwrap() + scale - 1) / scale).into()
                )),
                "{shapes:?}"
            );
        }
    }
}

#[test]
fn the_reference_values_come_out() {
    let exact = |above, below| Some(Value::Exact(fraction(above, below)));
    let pair = [Train::new(fraction(217, 1000), fraction(3, 100)), Train::new(1, fraction(7, 100))];
    let answer = chance(&pair, None, Some(12));
    assert_eq!(
        (answer.probability, answer.mean_pulses, answer.certain_by_pulses),
        (exact(117, 125), exact(597, 100), Some(14.into()))
    );
    let answer = chance(&pair, Some(fraction(97, 50)), None);
    assert_eq!(
        (answer.probability, answer.mean_time),
        (exact(36_531, 43_400), exact(1_517_109_523, 1_302_000_000))
    );
    let answer = chance(&trains(&[[11, 2, 0], [7, 1, 0], [5, 1, 0]]), Some(60.into()), None);
    assert_eq!((answer.probability, answer.mean_time), (exact(139, 231), exact(255_443, 4620)));
    assert!((answer.self_smith.unwrap() - 0.543_619_836).abs() < 1e-9);
    for (low, high, reach, count, mean) in [
        ((1, 1), (2, 1), 10, 10, exact(293, 420)),
        ((1, 5), (1, 4), 10, 12, exact(119, 150)),
        ((1, 3), (1, 2), 5, 4, exact(16, 25)),
    ] {
        let mut varied = Train::new(fraction(low.0, low.1), 0);
        varied.period_to = Some(fraction(high.0, high.1).into());
        assert_eq!(
            chance(&[varied, Train::new(1, fraction(1, reach))], None, Some(count)).probability,
            mean
        );
    }
}

#[test]
fn an_estimate_is_within_its_error_of_the_exact_value() {
    // A width that is off by a hair is too fine to count the gaps of.
    for (shapes, time, pulses) in [
        ([[11, 2], [7, 1], [5, 1]], 125, 7),
        ([[1009, 3], [997, 2], [503, 2]], 30_000_001, 9000),
        ([[12, 2], [18, 1], [7, 3]], 131, 4),
    ] {
        let with = |hair: i64| {
            shapes.map(|[period, width]| {
                Train::new(period, fraction(width * 1_000_000_000 + hair, 1_000_000_000))
            })
        };
        for (by, pulses) in [(Some(fraction(time, 2)), None), (None, Some(pulses))] {
            let (exact, estimate) =
                (chance(&with(0), by.clone(), pulses), chance(&with(1), by, pulses));
            let gap = exact.probability.unwrap().to_f64() - estimate.probability.unwrap().to_f64();
            assert!(
                exact.error.is_none() && gap.abs() < 4.0 * estimate.error.unwrap() + 1e-6,
                "{shapes:?} {pulses:?} {gap}"
            );
            assert_eq!(exact.ceiling.is_some(), estimate.ceiling.is_some());
        }
    }
}

#[test]
fn no_period_on_a_fine_grid_beats_the_best() {
    let random = &mut seeded(5);
    for _ in 0..40 {
        let (low, length) = (random.random_range(20..300), random.random_range(1..40));
        let (width, fixed) =
            (random.random_range(0..8), Train::new(100, random.random_range(1..12)));
        let mut varied = Train::new(low, width);
        varied.period_to = Some((low + length).into());
        let best = chance(&[varied, fixed.clone()], None, Some(3)).best_period.unwrap();
        for step in 0..=420 {
            let wait = chance(
                &[Train::new(fraction(420 * low + length * step, 420), width), fixed.clone()],
                None,
                None,
            )
            .certain_by;
            assert!(
                wait.is_none_or(|wait| wait.to_f64() >= best.certain_by.to_f64()),
                "{low} {length} {width} {fixed:?} {step}"
            );
        }
    }
}
