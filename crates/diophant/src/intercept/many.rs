//! The waiting time for three or more trains, from the gaps between their intercepts.
//!
//! If intercepts come at the rate r, the chance of one within the time t is P₀ + r·E[min(t, gap)].
//! The gaps are counted exactly where the trains repeat soon, and sampled otherwise.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{BinomialCoefficient, Floor, Gcd, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::search::Search;
use super::train::{Clock, Pulses};
use crate::control::{Control, Stopped};
use crate::lattice::Halt;
use crate::lattice::matrix::content;
use crate::output::float;

/// The most pulses that are stepped through, to count the gaps or to sample them.
const MOST_PULSES: f64 = 6e7;
/// A gap of more pulses is found in the lattice, which costs about as much as that many.
const LONGEST_WALK: u32 = 30_000;
const SAMPLES: std::ops::Range<usize> = 300..200_000;

/// The chance that all are on at a given time, and the rate of the intercepts that each train ends:
/// the two terms of (6.2).
pub(super) fn share_and_rates(trains: &[Pulses<Rational>]) -> (Rational, Vec<Rational>) {
    let share_without = |skipped: usize| {
        let others = trains.iter().enumerate().filter(|(place, _)| *place != skipped);
        others.map(|(_, train)| &train.width / &train.period).product::<Rational>()
    };
    (
        share_without(usize::MAX),
        (0..trains.len()).map(|j| share_without(j) / &trains[j].period).collect(),
    )
}

/// Every gap, over all the phases.
///
/// On a clock that measures the periods and widths, what matters of the phases is their whole ticks
/// and the order of their fractions. So each order is walked through once, with the fractions evenly
/// spaced. A gap's own fraction is then the sum of r of the n spacings of a random division of a tick.
pub(super) struct Census {
    /// The time of a tick.
    tick: Rational,
    size: u64,
    /// How often each gap came: in n-ths of a tick, and in pulses of the first train.
    gaps: BTreeMap<u64, u64>,
    counts: BTreeMap<u64, u64>,
    /// The ticks, and the pulses of the first train, that were walked through.
    ticks: u64,
    pulses: u64,
    pub is_locked: bool,
}

impl Census {
    /// `None` if that would take too long.
    pub fn new(trains: &[Pulses<Rational>], control: &Control) -> Result<Option<Census>, Stopped> {
        let clock = Clock::new(trains.iter().flat_map(|train| [&train.period, &train.width]));
        let lengths: Vec<Integer> = trains
            .iter()
            .flat_map(|train| [&train.period, &train.width])
            .map(|it| clock.ticks(it))
            .collect();
        let (unit, size) = (Integer::from(content(&lengths)), trains.len() as u64);
        let lengths: Vec<u64> = lengths
            .iter()
            .map(|length| u64::try_from(&(length / &unit)).unwrap_or(u64::MAX))
            .collect();
        let periods: Vec<u64> = lengths.iter().copied().step_by(2).collect();
        let orders: f64 = (1..size).map(|k| k as f64).product();
        let rate: f64 = periods.iter().map(|&period| (period as f64).recip()).sum();
        if orders * rate * periods.iter().map(|&period| period as f64).product::<f64>()
            > MOST_PULSES
        {
            return Ok(None);
        }
        // Running on for a cycle of the earlier trains already tries the other offsets of each.
        let mut cycle = 1u64;
        let mut offsets = Vec::new();
        for period in &periods {
            offsets.push(cycle.gcd(*period));
            cycle *= period / cycle.gcd(*period);
        }
        let (gaps, counts) = Default::default();
        let mut census = Census {
            tick: clock.time(&unit),
            size,
            gaps,
            counts,
            ticks: 0,
            pulses: 0,
            is_locked: false,
        };
        for mut index in 0..orders as u64 * offsets.iter().product::<u64>() {
            control.check()?;
            let mut digit = |base: u64| {
                let rest = index % base;
                index /= base;
                rest
            };
            let mut fractions: Vec<u64> = (0..size).collect();
            (1..size).for_each(|k| fractions.swap(k as usize, 1 + digit(k) as usize));
            let starts = fractions
                .iter()
                .zip(&offsets)
                .map(|(fraction, &offsets)| digit(offsets) * size + fraction);
            let trains = starts.zip(lengths.chunks(2)).map(|(start, it)| Pulses {
                start,
                period: it[0] * size,
                width: it[1] * size,
            });
            census.walk(trains.collect(), cycle * size);
            (census.ticks, census.pulses) =
                (census.ticks + cycle, census.pulses + cycle / periods[0]);
        }
        Ok(Some(census))
    }

    /// Notes the gaps of one cycle.
    fn walk(&mut self, mut trains: Vec<Pulses<u64>>, cycle: u64) {
        // The start of the first intercept, and the end and the pulse of the last.
        let (mut first, mut last): (Option<u64>, Option<(u64, u64)>) = (None, None);
        let longest = trains.iter().map(|train| train.period).max().unwrap_or(0);
        loop {
            let start = trains.iter().map(|train| train.start).max().unwrap_or(0);
            let pulse = trains[0].start / trains[0].period;
            let Some(earliest) = trains.iter_mut().min_by_key(|train| train.start + train.width)
            else {
                return;
            };
            let end = earliest.start + earliest.width;
            earliest.start += earliest.period;
            if start <= end && start >= longest {
                if let Some((last_end, last_pulse)) = last.replace((end, pulse)) {
                    *self.gaps.entry(start - last_end).or_default() += 1;
                    *self.counts.entry(pulse - last_pulse).or_default() += 1;
                }
                if start == *first.get_or_insert(start) + cycle {
                    return;
                }
            } else if first.is_none() && start > cycle + longest {
                self.is_locked = true;
                return;
            }
        }
    }

    /// The mean over all time of a function of a gap's whole ticks and its spacings, as a sum.
    fn mean(&self, term: impl Fn(Rational, u64) -> Rational) -> Rational {
        let terms = self.gaps.iter().map(|(gap, &count)| {
            term((gap / self.size).into(), gap % self.size) * Rational::from(count)
        });
        terms.sum::<Rational>() / Rational::from(self.ticks)
    }

    /// The chance of waiting, but no longer than `time`.
    pub fn within_time(&self, time: Option<&Rational>) -> Rational {
        let (size, time) = (self.size, time.map(|time| time / &self.tick));
        self.mean(|whole, spacings| match time.as_ref().filter(|time| (*time).floor() <= whole) {
            None => whole + Rational::from_unsigneds(spacings, size),
            Some(time) if *time <= whole => time.clone(),
            // The lesser of x and r spacings has the mean of min(r, binomial(n, x)) / n.
            Some(time) => {
                let part = time - &whole;
                let term = |k: u64| {
                    let ways = Rational::from(Natural::binomial_coefficient(
                        Natural::from(size),
                        Natural::from(k),
                    ));
                    ways * (&part).pow(k)
                        * (Rational::ONE - &part).pow(size - k)
                        * Rational::from_unsigneds(k.min(spacings), size)
                };
                (0..=size).map(term).sum::<Rational>() + whole
            }
        })
    }

    pub fn mean_time(&self) -> Rational {
        let size = self.size;
        let variance = |spacings: u64| {
            Rational::from_unsigneds(spacings * (size - spacings), size * size * (size + 1))
        };
        let square = |whole: Rational, spacings| {
            (whole + Rational::from_unsigneds(spacings, size)).pow(2u64) + variance(spacings)
        };
        (self.mean(square) * &self.tick) >> 1u32
    }

    pub fn longest_gap(&self) -> Rational {
        Rational::from(self.gaps.keys().last().map_or(0, |gap| gap.div_ceil(self.size)))
            * &self.tick
    }

    /// The mean over the pulses of the first train of a function of the pulses in a gap, as a sum.
    pub fn mean_of_pulses(&self, term: impl Fn(Integer) -> Integer) -> Rational {
        let terms =
            self.counts.iter().map(|(&gap, &count)| term(gap.into()) * Integer::from(count));
        Rational::from_integers(terms.sum(), self.pulses.into())
    }

    pub fn most_pulses(&self) -> Integer {
        self.counts.keys().last().map_or(Integer::ZERO, |&count| count.into())
    }
}

/// The gaps after random intercepts: in time, and in pulses of the first train. The seed is fixed.
pub(super) fn sample_gaps(
    trains: &[Pulses<Rational>],
    control: &Control,
) -> Result<Vec<(f64, f64)>, Halt> {
    let rates = share_and_rates(trains).1;
    let total: Rational = rates.iter().sum();
    let shares: Vec<f64> = rates.iter().map(|rate| float(&(rate / &total))).collect();
    let floats: Vec<[f64; 2]> =
        trains.iter().map(|train| [&train.period, &train.width].map(float)).collect();
    let is_walkable = float(&(total * &trains[0].period)) * f64::from(LONGEST_WALK) > 1.0;
    let (mut random, mut gaps, mut work) = (ChaCha8Rng::seed_from_u64(0), Vec::new(), 0.0);
    while gaps.len() < SAMPLES.start || gaps.len() < SAMPLES.end && work < MOST_PULSES / 2.0 {
        control.check()?;
        // At time zero a pulse of one train ends, and each other is somewhere within one.
        let mut draw: f64 = random.random();
        let ender = shares
            .iter()
            .position(|share| {
                draw -= share;
                draw < 0.0
            })
            .unwrap_or(0);
        let elapsed: Vec<f64> =
            (0..trains.len()).map(|i| if i == ender { 1.0 } else { random.random() }).collect();
        let walked = is_walkable.then(|| walk(&floats, &elapsed, ender, &mut work)).flatten();
        gaps.push(match walked {
            Some(gap) => gap,
            None => {
                work += f64::from(LONGEST_WALK) * trains.len() as f64;
                leap(trains, &elapsed, ender, control)?
            }
        });
    }
    Ok(gaps)
}

/// From pulse to pulse, each train catching up with the latest start.
fn walk(trains: &[[f64; 2]], elapsed: &[f64], ender: usize, work: &mut f64) -> Option<(f64, f64)> {
    let mut time = trains[ender][0] - trains[ender][1];
    let (mut agreeing, mut first_pulse) = (0, 0.0);
    for (place, [period, width]) in
        trains.iter().enumerate().cycle().take(LONGEST_WALK as usize * 4)
    {
        *work += 1.0;
        let pulse = ((time + elapsed[place] * width - width) / period).ceil();
        let start = pulse * period - elapsed[place] * width;
        first_pulse = if place == 0 { pulse } else { first_pulse };
        (time, agreeing) =
            if start > time * (1.0 + 1e-14) { (start, 1) } else { (time, agreeing + 1) };
        if agreeing == trains.len() {
            return Some((time, first_pulse));
        }
    }
    None
}

fn leap(
    trains: &[Pulses<Rational>],
    elapsed: &[f64],
    ender: usize,
    control: &Control,
) -> Result<(f64, f64), Halt> {
    let start = |(i, train): (usize, &Pulses<Rational>)| {
        let start = -Rational::try_from(elapsed[i]).unwrap_or_default() * &train.width;
        Pulses { start: if i == ender { start + &train.period } else { start }, ..train.clone() }
    };
    let trains: Vec<Pulses<Rational>> = trains.iter().enumerate().map(start).collect();
    let clock =
        Clock::new(trains.iter().flat_map(|train| [&train.period, &train.width, &train.start]));
    let trains: Vec<Pulses<Integer>> = trains.iter().map(|train| clock.pulses(train)).collect();
    let mut search = Search::new(&trains, control);
    search.run(1, None)?;
    let (time, pulses) =
        search.meetings.pop().expect("trains that have met meet again after a cycle");
    Ok((float(&clock.time(&time)), float(&(&pulses[0]).into()) + f64::from(ender == 0)))
}
