//! The picture of `period`.

use diophant::Period;

use super::chart::{Axis, Chart, Mark, Series, svg};

const MOST_DOTS: usize = 4000;

/// The residuals against the cycle, and the evidence against the period, for each named source.
pub fn period(answers: &[(&str, &Period)]) -> String {
    svg(&answers.iter().flat_map(|(name, answer)| charts(name, answer)).collect::<Vec<_>>())
}

fn charts(name: &str, answer: &Period) -> [Chart; 2] {
    let titled =
        |title: &str| if name.is_empty() { title.into() } else { format!("{name}: {title}") };
    let events = answer.indices.iter().zip(&answer.residuals).zip(&answer.lines);
    let is_outlier = |line: &usize| answer.outliers.binary_search(line).is_ok();
    let (strays, fitted): (Vec<_>, Vec<_>) = events.partition(|event| is_outlier(event.1));
    // An outlier is drawn at the edge, or it would flatten all the rest.
    let edge = 1.15 * fitted.iter().map(|event| event.0.1.abs()).fold(0.0, f64::max);
    let points = |events: Vec<((&i64, &f64), &usize)>| {
        let some = events.iter().step_by(events.len() / MOST_DOTS + 1);
        some.map(|((index, residual), _)| (**index as f64, residual.clamp(-edge, edge)))
            .collect::<Vec<_>>()
    };
    let residuals = Chart {
        title: titled("Residuals"),
        x: Axis::Linear("cycle".into()),
        y: Axis::Linear("observed less computed".into()),
        series: vec![
            Series::new("events", Mark::Dots, points(fitted)),
            Series::new("outliers, drawn at the edge", Mark::Rings, points(strays)),
        ],
    };

    let point = |[period, evidence]: &[f64; 2]| (period.log10(), *evidence);
    let marked = |candidates: &[diophant::Candidate]| {
        let nearest = |period: f64| {
            answer
                .scores
                .iter()
                .min_by(|a, b| (a[0] - period).abs().total_cmp(&(b[0] - period).abs()))
        };
        candidates
            .iter()
            .filter_map(|it| nearest(it.period.to_f64()))
            .map(point)
            .collect::<Vec<_>>()
    };
    let (best, rivals) = answer.candidates.split_at(answer.candidates.len().min(1));
    let scores = Chart {
        title: titled("Evidence for each period"),
        x: Axis::Logarithmic("period".into()),
        y: Axis::Linear("log10 of the evidence".into()),
        series: vec![
            Series::new("candidates", Mark::Dots, answer.scores.iter().take(MOST_DOTS).map(point)),
            Series::new("rivals", Mark::Rings, marked(rivals)),
            Series::new("best", Mark::Rings, marked(best)),
        ],
    };
    [residuals, scores]
}
