//! The pictures of `intercept` and `probability`.

use diophant::front_end::float;
use diophant::{Intercept, Number, Probability, Rational, Train, Value};

use super::chart::{Axis, Chart, Mark, Series, digits as digits_of, svg};

/// The most pulses of a train that are drawn on each side.
const MOST_PULSES: i32 = 60;

/// Enough digits to place a pulse that is very far from the start.
fn fraction(number: &Number, digits: u64) -> Rational {
    number.clone().exact().with_digits(digits).exact().to_rational().unwrap_or_default()
}

fn time_name(what: &str, in_seconds: bool) -> String {
    format!("{what}{}", if in_seconds { " (s)" } else { "" })
}

/// The pulses around an intercept; or if there is none, from when all the trains are running.
pub fn timeline(trains: &[Train], intercept: Option<&Intercept>, in_seconds: bool) -> String {
    let digits = 40
        + intercept
            .iter()
            .flat_map(|it| &it.pulses)
            .map(|pulse| pulse.to_string().len() as u64)
            .max()
            .unwrap_or(0);
    let exact: Vec<[Rational; 3]> = trains
        .iter()
        .map(|it| [&it.period, &it.width, &it.start].map(|it| fraction(it, digits)))
        .collect();
    let start_of = |i: usize| {
        &exact[i][2] + &exact[i][0] * intercept.map_or(0.into(), |it| Rational::from(&it.pulses[i]))
    };
    let origin = (0..trains.len()).map(start_of).max().unwrap_or_default();
    let periods = || exact.iter().map(|train| float(&train[0]));
    let reach = (1.6 * periods().fold(0.0, f64::max))
        .min(periods().fold(f64::INFINITY, f64::min) * f64::from(MOST_PULSES));
    let (left, right) = if intercept.is_some() { (-reach, reach) } else { (0.0, 4.0 * reach) };

    let mut boxes = Vec::new();
    for (i, [period, width, first]) in exact.iter().enumerate() {
        let (lane, period, first) =
            ((trains.len() - 1 - i) as f64, float(period), float(&(first - &origin)));
        let near = float(&(start_of(i) - &origin)) % period;
        let starts = (-MOST_PULSES - 1..4 * MOST_PULSES)
            .map(|k| near + f64::from(k) * period)
            .filter(|start| *start >= first - period / 2.0);
        let pulses = starts
            .map(|start| (start.max(left), (start + float(width)).min(right)))
            .filter(|(start, end)| start <= end);
        boxes.extend(pulses.flat_map(|(start, end)| [(start, lane - 0.3), (end, lane + 0.3)]));
    }
    let length =
        (0..trains.len()).map(|i| start_of(i) + &exact[i][1] - &origin).min().unwrap_or_default();
    let shared = intercept.map(|_| [(0.0, -0.45), (float(&length), trains.len() as f64 - 0.55)]);
    svg(&[Chart {
        title: intercept.map_or("No intercept".into(), |it| {
            format!(
                "The intercept at {}",
                digits_of(it.start.to_f64(), it.start.to_f64().abs().max(1e-300) * 1e-7)
            )
        }),
        x: Axis::Linear(time_name(
            if intercept.is_some() { "time from its start" } else { "time from the last start" },
            in_seconds,
        )),
        y: Axis::Named((1..=trains.len()).rev().map(|place| format!("train {place}")).collect()),
        series: vec![
            Series::new("pulses", Mark::Boxes, boxes),
            Series::new("intercept", Mark::Boxes, shared.into_iter().flatten()),
        ],
    }])
}

/// The probability against time; or for a range of periods, the longest wait against the period.
pub fn probability(answer: &Probability, in_seconds: bool) -> String {
    let (by_time, by_period) = (&answer.curves.by_time, &answer.curves.by_period);
    if by_period.is_empty() {
        let name = if answer.error.is_some() { "estimated" } else { "exact" };
        return svg(&[Chart {
            title: "Probability of an intercept".into(),
            x: Axis::Linear(time_name("time", in_seconds)),
            y: Axis::Linear("probability".into()),
            series: vec![
                Series::new(name, Mark::Line, by_time.iter().map(|point| (point[0], point[1]))),
                Series::new(
                    "Self and Smith",
                    Mark::Dashes,
                    by_time.iter().map(|point| (point[0], point[2])),
                ),
            ],
        }]);
    }
    // Beside a lock the wait has no bound, and would flatten all the rest.
    let most = 300.0
        * by_period
            .iter()
            .map(|point| point[1])
            .filter(|wait| *wait > 0.0)
            .fold(f64::INFINITY, f64::min);
    let by_period: Vec<&[f64; 2]> = by_period.iter().filter(|point| point[1] <= most).collect();
    let top = by_period.iter().map(|point| point[1]).fold(0.0, f64::max).log10() + 0.1;
    let at = |period: &Value, height: f64| (period.to_f64(), height);
    svg(&[Chart {
        title: "Time by which an intercept is certain".into(),
        x: Axis::Linear(time_name("period", in_seconds)),
        y: Axis::Logarithmic(time_name("longest wait", in_seconds)),
        series: vec![
            Series::new(
                "longest wait",
                Mark::Dots,
                by_period.iter().map(|point| (point[0], point[1].log10())),
            ),
            Series::new(
                "locked: never certain",
                Mark::Rings,
                answer.avoid.iter().map(|lock| at(&lock.period, top)),
            ),
            Series::new(
                "best",
                Mark::Rings,
                answer
                    .best_period
                    .iter()
                    .map(|best| at(&best.period, best.certain_by.to_f64().log10())),
            ),
        ],
    }])
}
