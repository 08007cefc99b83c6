//! The search for frequencies, in one octave.
//!
//! At the right frequency every gap between two events is nearly a whole number of cycles. Short
//! gaps say so coarsely, and need only a coarse grid. The best cells of that are split and tried on
//! longer gaps, and so on up to the whole span. So the grid grows with the shortest gaps alone.

use crate::control::{Control, Stopped};
use crate::kernel::add_agreements;

/// Cells to a cycle of the longest gap that they are tried on.
const FINENESS: f64 = 6.0;
/// The gaps of the first level: enough to put the right cell among the best, and no more.
const FIRST_GAPS: usize = 12;
const BEAM: usize = 3000;
/// The most gap terms that a later level may take.
const LEVEL_WORK: f64 = 2e7;
/// With more events, only some pairs are taken.
const ALL_PAIRS: usize = 300;
const STARTS: usize = 2000;

/// Gaps between events, from the shortest up.
pub(super) struct Gaps {
    sorted: Vec<f64>,
    /// The most that one level uses.
    per_level: usize,
    first: usize,
}

#[derive(Clone, Copy)]
struct Cell {
    frequency: f64,
    score: f64,
}

impl Gaps {
    pub fn new(times: &[f64]) -> Gaps {
        let count = times.len();
        let next = |lag: &usize| Some(lag + if count > ALL_PAIRS { 1 + lag / 3 } else { 1 });
        let lags = std::iter::successors(Some(1), next).take_while(|lag| *lag < count);
        let apart = |lag: usize| {
            (lag..count).step_by(1 + count / STARTS).map(move |i| times[i] - times[i - lag])
        };
        let mut sorted: Vec<f64> = lags
            .flat_map(apart)
            .chain([times[count - 1] - times[0]])
            .filter(|gap| *gap > 0.0)
            .collect();
        sorted.sort_by(f64::total_cmp);
        let first =
            if count > 100 { 3 * FIRST_GAPS } else { FIRST_GAPS.min(count.div_ceil(2) + 1) };
        Gaps { sorted, per_level: count.clamp(24, 96), first }
    }

    /// The gaps of the first level. One of under half a cycle may be the same event twice.
    fn shortest(&self, low: f64) -> std::ops::Range<usize> {
        let start = self.sorted.partition_point(|gap| gap * low < 0.3).min(self.sorted.len() - 1);
        start..self.sorted.len().min(start + self.first)
    }

    /// About the most gap terms that a level takes for frequencies from `low` to `high`.
    pub fn work(&self, low: f64, high: f64) -> f64 {
        let gaps = self.shortest(low);
        let first = (high - low) * FINENESS * self.sorted[gaps.end - 1] * gaps.len() as f64;
        // Across a hole in the gaps even a few cells are split into very many.
        let leaps = self.sorted[gaps.end - 1..].windows(2).map(|pair| pair[1] / pair[0]);
        first + 4.0 * leaps.fold(0.0, f64::max) * self.per_level as f64
    }

    /// Up to `count` frequencies from `low` to `high` that fit the gaps well, the best first.
    pub fn search(
        &self,
        low: f64,
        high: f64,
        count: usize,
        control: &Control,
    ) -> Result<Vec<f64>, Stopped> {
        let (mut cells, mut width) =
            (vec![Cell { frequency: (low + high) / 2.0, score: 0.0 }], high - low);
        let (mut level, mut used) = (self.shortest(low), 0.0);
        loop {
            let longest = self.sorted[level.end - 1];
            let gaps: Vec<f64> = self.sorted[level.clone()]
                .iter()
                .rev()
                .step_by(level.len().div_ceil(self.per_level))
                .copied()
                .collect();
            let parts = (width * FINENESS * longest).ceil().max(1.0);
            let most = (LEVEL_WORK / (parts * gaps.len() as f64)) as usize;
            keep_best(&mut cells, most.max(4));
            width /= parts;
            cells = split(&cells, parts as u64, width, &gaps, control)?;
            // Once some cell stands far clear of chance, the many that are far behind it can go.
            used += gaps.len() as f64;
            let best = cells.iter().map(|cell| cell.score).fold(0.0, f64::max);
            cells.retain(|cell| {
                cell.score
                    > (best - 7.0 * (used / 2.0).sqrt()).max(if used > 100.0 {
                        best / 3.0
                    } else {
                        -1e9
                    })
            });
            if level.end == self.sorted.len() {
                break;
            }
            keep_best(&mut cells, if used > 200.0 { BEAM / 10 } else { BEAM });
            let reach = (2.0 * longest).max(self.sorted[level.end]);
            level = level.end..self.sorted.partition_point(|gap| *gap <= reach);
        }
        cells.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        let is_beaten = |i: usize, j: usize| {
            cells.get(j).is_some_and(|it| {
                it.score > cells[i].score && (it.frequency - cells[i].frequency).abs() < 1.5 * width
            })
        };
        let mut peaks: Vec<Cell> = (0..cells.len())
            .filter(|&i| !is_beaten(i, i + 1) && !is_beaten(i, i.wrapping_sub(1)))
            .map(|i| cells[i])
            .collect();
        peaks.sort_by(|a, b| b.score.total_cmp(&a.score));
        Ok(peaks.iter().take(count).map(|peak| peak.frequency).collect())
    }
}

/// Returns the least score that is kept, if any is not.
fn keep_best(cells: &mut Vec<Cell>, count: usize) -> Option<f64> {
    (cells.len() > count).then(|| {
        let least = cells.select_nth_unstable_by(count, |a, b| b.score.total_cmp(&a.score)).1.score;
        cells.truncate(count);
        least
    })
}

/// The best parts of the cells, with the scores of more gaps added.
fn split(
    cells: &[Cell],
    parts: u64,
    width: f64,
    gaps: &[f64],
    control: &Control,
) -> Result<Vec<Cell>, Stopped> {
    const CHUNK: usize = 1024;
    let (mut kept, mut least) = (Vec::new(), f64::NEG_INFINITY);
    let (mut frequencies, mut scores) =
        (Vec::with_capacity(2 * CHUNK), Vec::with_capacity(2 * CHUNK));
    for (place, cell) in cells.iter().enumerate() {
        for start in (0..parts).step_by(CHUNK) {
            let first = cell.frequency + (start as f64 - (parts - 1) as f64 / 2.0) * width;
            let count = (parts - start).min(CHUNK as u64) as i32;
            frequencies.extend((0..count).map(|part| first + f64::from(part) * width));
            scores.resize(frequencies.len(), cell.score);
            if scores.len() < CHUNK && place + 1 < cells.len() {
                continue;
            }
            control.check()?;
            add_agreements(control.level, &mut scores, &frequencies, gaps);
            let scored = frequencies.drain(..).zip(scores.drain(..));
            kept.extend(
                scored
                    .filter(|it| it.1 > least)
                    .map(|(frequency, score)| Cell { frequency, score }),
            );
            if kept.len() > 4 * BEAM {
                least = keep_best(&mut kept, 2 * BEAM).unwrap_or(least);
            }
        }
    }
    Ok(kept)
}
