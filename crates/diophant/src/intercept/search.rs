//! The intercepts of any number of trains, in order.
//!
//! An intercept begins when the last of its pulses does. So each train in turn leads: its pulses
//! that start within a pulse of every other train are the lattice points of a long thin box.

use std::ops::ControlFlow;

use malachite::base::num::arithmetic::traits::Mod;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use super::pair::steps;
use super::train::{Pulses, common_period};
use crate::control::Control;
use crate::fraction::cassels;
use crate::lattice::Halt;
use crate::lattice::matrix::bits;
use crate::lattice::region::{Ellipsoid, Finder, Region, Slab, coordinate};
use crate::number::Magnitude;

/// The time at which some pulses are first all on, and which they are.
pub(super) type Meeting = (Integer, Vec<Integer>);

pub(super) struct Search<'a> {
    trains: &'a [Pulses<Integer>],
    /// For each train that need lead: its place, those of the others that are ever off, and a basis.
    leaders: Vec<(usize, Vec<usize>, Finder)>,
    control: &'a Control,
    /// All the meetings before this time have been listed.
    pub reached: Integer,
    pub meetings: Vec<Meeting>,
}

impl<'a> Search<'a> {
    pub fn new(trains: &'a [Pulses<Integer>], control: &'a Control) -> Self {
        let places = || 0..trains.len();
        let leader = |leader: usize| {
            let others: Vec<usize> =
                places().filter(|&i| i != leader && trains[i].width < trains[i].period).collect();
            let finder = Finder::new(others.len() + 1);
            (leader, others, finder)
        };
        // A pulse without width starts every intercept that it is in.
        let leaders = match places().find(|&i| trains[i].width == 0) {
            Some(instant) => vec![leader(instant)],
            None => places().map(leader).collect(),
        };
        let reached = trains.iter().map(|train| &train.start).max().cloned().unwrap_or_default();
        Search { trains, leaders, control, reached, meetings: Vec::new() }
    }

    /// Lists up to `count` meetings, to the time `until`. Returns whether it is proved that there
    /// are none at any time.
    pub fn run(&mut self, count: usize, until: Option<&Integer>) -> Result<bool, Halt> {
        let cycle = common_period(self.trains.iter().map(|train| &train.period));
        let (origin, mut reporter) = (self.reached.clone(), self.control.reporter());
        let is_direct = self.leaders.iter().all(|leader| leader.1.len() < 2);
        let mut length = if is_direct {
            &cycle * Integer::from(count)
        } else {
            self.usual_gap().min(cycle.clone())
        };
        for round in 0.. {
            if self.meetings.is_empty()
                && (&self.reached - &origin >= cycle || self.part_never_meets(round)?)
            {
                return Ok(true);
            } else if self.meetings.len() == count
                || until.is_some_and(|until| self.reached > *until)
            {
                break;
            }
            let end = until
                .into_iter()
                .chain([&(&self.reached + &length)])
                .min()
                .cloned()
                .unwrap_or_default();
            self.window(&end, count - self.meetings.len())?;
            self.reached = end + Integer::ONE;
            length <<= if self.meetings.len() < 100 { 2u32 } else { 1 };
            let digits = (bits([&self.reached]) - bits([&self.trains[0].period])).max(0) * 3 / 10;
            reporter.report(|| format!("{} intercepts in 1e{digits} pulses", self.meetings.len()));
        }
        Ok(false)
    }

    /// About the time between meetings, if the phases were random.
    fn usual_gap(&self) -> Integer {
        let log2 = |value: &Integer| Magnitude::of(value).log2();
        let spacing = |(leader, others, _): &(usize, Vec<usize>, Finder)| {
            let off = others.iter().map(|&i| {
                log2(&self.trains[i].period) - log2(&(&self.trains[i].width + Integer::ONE))
            });
            log2(&self.trains[*leader].period) + off.sum::<f64>()
        };
        let least = self.leaders.iter().map(spacing).fold(f64::INFINITY, f64::min);
        Integer::ONE << (least - (self.leaders.len() as f64).log2() - 1.0).max(0.0) as u64
    }

    /// Whether some two or three of the trains never meet, which is far quicker to prove of them
    /// alone. The pairs are tried at once, and the triples once a meeting is overdue.
    fn part_never_meets(&self, round: usize) -> Result<bool, Halt> {
        let size = self.trains.len();
        let pairs = (0..size).flat_map(|i| (0..i).map(move |j| vec![i, j]));
        let parts: Vec<Vec<usize>> = match round {
            0 if size > 2 => pairs.collect(),
            4 if (5..20).contains(&size) => pairs
                .flat_map(|pair| (0..pair[1]).map(move |k| [&pair[..], &[k]].concat()))
                .collect(),
            _ => Vec::new(),
        };
        for part in parts {
            let trains: Vec<_> = part.into_iter().map(|i| self.trains[i].clone()).collect();
            if Search::new(&trains, self.control).run(1, None)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the first `count` meetings from `reached` to `end`.
    fn window(&mut self, end: &Integer, count: usize) -> Result<(), Halt> {
        let (trains, mut found) = (self.trains, Vec::new());
        for (leader, others, finder) in &mut self.leaders {
            let lead = &trains[*leader];
            let (first, last) = (lead.first_from(&self.reached), lead.last_by(end));
            let others: Vec<&Pulses<Integer>> = others.iter().map(|&i| &trains[i]).collect();
            let pulses = match others[..] {
                _ if first > last => Vec::new(),
                [] => std::iter::successors(Some(first), |k| Some(k + Integer::ONE))
                    .take_while(|k| *k <= last)
                    .take(count)
                    .collect(),
                [other] => {
                    within_one(lead, other, first).take_while(|k| *k <= last).take(count).collect()
                }
                _ => within_all(lead, &others, [first, last], finder, count, self.control)?,
            };
            let meetings = pulses
                .iter()
                .map(|pulse| lead.start_of(pulse))
                .flat_map(|time| meetings_at(trains, *leader, time));
            found.extend(meetings.take(count));
        }
        self.control.check()?;
        found.sort();
        found.dedup();
        self.meetings.extend(found.into_iter().take(count));
        Ok(())
    }
}

/// The ways to choose a pulse of each train that is on when one of the leader starts. There are
/// several only if some pulses outlast their period.
fn meetings_at(
    trains: &[Pulses<Integer>],
    leader: usize,
    time: Integer,
) -> impl Iterator<Item = Meeting> {
    let lasts: Vec<Integer> = trains.iter().map(|train| train.last_by(&time)).collect();
    let mut firsts: Vec<Integer> = trains
        .iter()
        .map(|train| train.first_from(&(&time - &train.width)).max(Integer::ZERO))
        .collect();
    firsts[leader].clone_from(&lasts[leader]);
    let next = |firsts: Vec<Integer>| {
        move |pulses: &Vec<Integer>| {
            let place = (0..pulses.len()).rfind(|&i| pulses[i] < lasts[i])?;
            Some(
                [&pulses[..place], &[&pulses[place] + Integer::ONE], &firsts[place + 1..]].concat(),
            )
        }
    };
    std::iter::successors(Some(firsts.clone()), next(firsts))
        .map(move |pulses| (time.clone(), pulses))
}

/// The pulses of `lead`, from `first` on, that start within one of `other`: the first by Cassels'
/// algorithm (theorem 2.2), and each next by one of three steps (theorem 2.3).
fn within_one(
    lead: &Pulses<Integer>,
    other: &Pulses<Integer>,
    first: Integer,
) -> impl Iterator<Item = Integer> {
    let phase = move |pulse: &Integer| (lead.start_of(pulse) - &other.start).mod_op(&other.period);
    let before = first - Integer::ONE;
    // Everything is doubled, so that the middle of the other pulse is a whole number.
    let target = &other.width - (phase(&before) << 1u32);
    let [period, other_period] = [&lead.period, &other.period].map(|period| period << 1u32);
    let (mut start, to_beat) = (None, Some(&other.width + Integer::ONE));
    cassels::records([&period, &target, &other_period], to_beat, &mut |count| {
        start = Some(&before + count);
        ControlFlow::Break(())
    });
    let (mut counts, mut last): (Vec<Integer>, Option<Integer>) = Default::default();
    std::iter::from_fn(move || {
        let Some(pulse) = &last else {
            last = start.take();
            return last.clone();
        };
        if counts.is_empty() {
            let [period, other_period, reach] =
                [&lead.period, &other.period, &other.width].map(Rational::from);
            counts = steps(&period, &other_period, &reach)
                .into_iter()
                .map(|step| step.own)
                .filter(|own| *own > 0)
                .collect();
            counts.sort();
        }
        last = counts.iter().map(|count| pulse + count).find(|next| phase(next) <= other.width);
        last.clone()
    })
}

/// The first `count` pulses of `lead` in a range that start within a pulse of each of the others.
fn within_all(
    lead: &Pulses<Integer>,
    others: &[&Pulses<Integer>],
    [low, high]: [Integer; 2],
    finder: &mut Finder,
    count: usize,
    control: &Control,
) -> Result<Vec<Integer>, Halt> {
    let dimension = others.len() + 1;
    let mut slabs = vec![Slab { form: coordinate(dimension, 0, 1), low, high }];
    for (i, other) in others.iter().enumerate() {
        let mut form = coordinate(dimension, i + 1, -&other.period);
        form[0].clone_from(&lead.period);
        let low = &other.start - &lead.start;
        slabs.push(Slab { form, high: &low + &other.width, low });
    }
    let region = Region {
        ellipsoid: Ellipsoid::around(&slabs, dimension),
        halfspaces: slabs.iter().flat_map(Slab::sides).collect(),
        cut: &|_| None,
        objective: coordinate(dimension, 0, 1),
    };
    Ok(finder
        .least(&region, count, control)?
        .into_iter()
        .map(|mut point| point.swap_remove(0))
        .collect())
}
