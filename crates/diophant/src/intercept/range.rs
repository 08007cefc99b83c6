//! Two trains of which one has its period anywhere in a range (Clarkson 1997, chapter 5, section 5).
//!
//! The trains lock where the ratio of the periods is in the Farey series whose order is the fixed
//! period over the sum of the widths. Between two such ratios everything follows from them.

use malachite::base::num::arithmetic::traits::{Ceiling, Floor};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};
use serde::Serialize;

use super::pair::Pair;
use super::train::Pulses;
use crate::control::Control;
use crate::fraction::{Limits, Ratio, simplest};
use crate::output::{Value, text};

/// The most pairs of Farey neighbours that are gone through.
const MOST_INTERVALS: usize = 5000;
const LOCKS_LISTED: usize = 10;

/// The period in a range with which an intercept is certain soonest.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BestPeriod {
    /// It often lies at the very edge of its advantage: a period just beside it may be much worse.
    pub period: Value,
    /// The longest wait with it.
    pub certain_by: Value,
    /// Whether the whole range was gone through, or ruled out.
    pub complete: bool,
}

/// A period at which the trains lock, so that some phases never meet.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LockedPeriod {
    /// Near it, the wait is long too.
    pub period: Value,
    /// Its ratio to the other period.
    #[serde(serialize_with = "text")]
    pub ratio: Rational,
    /// The chance of ever meeting.
    pub ceiling: Value,
}

pub(super) struct Range<'a> {
    /// With its shortest period.
    pub varied: &'a Pulses<Rational>,
    pub longest: Rational,
    pub fixed: &'a Pulses<Rational>,
    pub is_exact: bool,
    pub control: &'a Control,
}

impl Range<'_> {
    pub fn at(&self, period: &Rational) -> Pair {
        Pair::new(&Pulses { period: period.clone(), ..self.varied.clone() }, self.fixed)
    }

    /// The sum of the widths, as a share of the fixed period: the thesis's 2ε.
    fn reach(&self) -> Rational {
        (&self.varied.width + &self.fixed.width) / &self.fixed.period
    }

    fn ratios(&self) -> [Rational; 2] {
        [&self.varied.period, &self.longest].map(|period| period / &self.fixed.period)
    }

    /// The largest denominator of a ratio that locks, unless all do.
    fn order(&self) -> Option<Integer> {
        Some(self.reach())
            .filter(|reach| *reach > 0)
            .map(|reach| (Rational::ONE / reach).ceiling() - Integer::ONE)
    }

    /// The pairs of Farey neighbours that cover the range, in order.
    fn intervals(&self, order: Integer) -> impl Iterator<Item = [Ratio; 2]> {
        let [low, high] = self.ratios();
        let nudge =
            Rational::ONE / Rational::from((&order * Integer::from(low.denominator_ref())) << 1u32);
        let limits = Limits { numerator: None, denominator: Some(order.clone()) };
        let [left, right] =
            limits.neighbours(&(low + nudge), self.control).map(|it| it.as_ref().map(Ratio::from));
        let next = move |[left, right]: &[Ratio; 2]| {
            let multiple = (&order + &left.below) / &right.below;
            let after = Ratio::new(-&left.above, -&left.below).plus(&multiple, right);
            (right.to_rational() < high).then(|| [right.clone(), after])
        };
        std::iter::successors(left.zip(right).map(Into::into), next)
            .take_while(|_| !self.control.should_stop())
    }

    /// The mean over the range of the chance within `count` pulses of the varied train. That is
    /// linear between the corners listed here, so trapezoids give it exactly. `None` if they are too
    /// many, or the varied pulses may outlast their period.
    pub fn mean_within_pulses(&self, count: &Integer) -> Option<Rational> {
        let order =
            self.order().filter(|order| *order > 0 && self.varied.width <= self.varied.period)?;
        let intervals: Vec<[Ratio; 2]> = self.intervals(order).take(MOST_INTERVALS + 1).collect();
        let ([low, high], reach) = (self.ratios(), self.reach());
        let mut corners = vec![low.clone(), high.clone()];
        for [left, right] in Some(&intervals).filter(|it| it.len() <= MOST_INTERVALS)? {
            let (near, sign) = if left.below < right.below { (left, 1) } else { (right, -1) };
            let middle = near.to_rational()
                + &reach * Rational::from_integers(sign.into(), near.below.clone());
            for (end, other, sign) in [(left, right, 1), (right, left, -1)] {
                corners.push(end.to_rational());
                // (5.3), where the thesis prints a ceiling for this floor.
                let last = &other.below
                    + &end.below
                        * Rational::from_integers(count - &other.below, end.below.clone()).floor();
                for pulses in [&last - &end.below, last]
                    .into_iter()
                    .filter(|it| *it > 0 && *count > end.below)
                {
                    let room = Rational::ONE - &reach * Rational::from(&end.below);
                    corners.push(
                        end.to_rational()
                            + room * Rational::from_integers(sign.into(), &end.below * pulses),
                    );
                }
            }
            corners.push(middle);
        }
        corners.retain(|corner| (&low..=&high).contains(&corner));
        corners.sort();
        corners.dedup();
        let chances: Vec<Rational> = corners
            .iter()
            .map(|ratio| self.at(&(ratio * &self.fixed.period)).within_pulses(count))
            .collect();
        let areas = corners
            .windows(2)
            .zip(chances.windows(2))
            .map(|(x, y)| (&x[1] - &x[0]) * (&y[0] + &y[1]));
        self.control.check().ok().map(|()| (areas.sum::<Rational>() >> 1u32) / (high - low))
    }

    /// The longest wait is least at a period where the drift of some step meets an edge of a pulse.
    /// The steps that matter are those in the middle of each Farey interval, and at the two ends.
    pub fn best(&self) -> Option<BestPeriod> {
        let (varied, fixed) = (self.varied, self.fixed);
        let (widths, difference) = (&varied.width + &fixed.width, &varied.width - &fixed.width);
        let edges = [
            widths.clone(),
            -&widths,
            varied.width.clone(),
            -&fixed.width,
            difference,
            Rational::ZERO,
        ];
        let mut best: Option<(Rational, Rational)> = None;
        let try_near = |period: &Rational, best: &mut Option<(Rational, Rational)>| {
            let steps = self.at(period).steps;
            let mut counts: Vec<_> =
                steps.iter().map(|step| (step.own.clone(), step.other.clone())).collect();
            counts.extend(
                steps.get(1).map(|down| (&steps[0].own - &down.own, &steps[0].other - &down.other)),
            );
            let meeting = |(own, other): &(Integer, Integer), edge| {
                (Rational::from(other) * &fixed.period + edge) / Rational::from(own)
            };
            let periods = counts
                .iter()
                .filter(|count| count.0 != 0)
                .flat_map(|count| edges.iter().map(move |edge| meeting(count, edge)));
            let allowed = periods
                .chain([period.clone()])
                .filter(|it| (&varied.period..=&self.longest).contains(&it));
            *best = allowed
                .filter_map(|period| Some((self.at(&period).certain_by()?, period)))
                .chain(best.take())
                .min();
        };
        try_near(&varied.period, &mut best);
        try_near(&self.longest, &mut best);
        let mut complete = true;
        for (place, [left, right]) in self.intervals(self.order()? + Integer::ONE).enumerate() {
            // No wait is shorter than if every step brought new phases.
            let area =
                left.to_rational() * &fixed.period * &fixed.period - &varied.width * &fixed.width;
            complete = place < MOST_INTERVALS / 5;
            if !complete || best.as_ref().is_some_and(|best| &best.0 * &widths < area) {
                break;
            }
            for ratio in [left.plus(&Integer::ONE, &right), left] {
                try_near(
                    &(ratio.to_rational() * &fixed.period).max(varied.period.clone()),
                    &mut best,
                );
            }
        }
        let value = |value| Value::new(value, self.is_exact);
        best.map(|(time, period)| BestPeriod {
            period: value(period),
            certain_by: value(time),
            complete,
        })
    }

    /// The periods in the range at which the trains lock worst, which are the simplest ratios.
    pub fn locks(&self) -> Vec<LockedPeriod> {
        let ([low, high], mut locks) = (self.ratios(), Vec::<Rational>::new());
        while locks.len() < LOCKS_LISTED {
            let mut cuts: Vec<&Rational> = locks.iter().chain([&low, &high]).collect();
            cuts.sort();
            let inner =
                cuts.windows(2).filter_map(|pair| simplest(pair[0], pair[1], false, self.control));
            let ends = [&low, &high].into_iter().filter(|end| !locks.contains(end)).cloned();
            let next =
                inner.chain(ends).min_by_key(|ratio| (ratio.to_denominator(), ratio.clone()));
            match next.filter(|ratio| self.at(&(ratio * &self.fixed.period)).is_locked()) {
                Some(ratio) => locks.push(ratio),
                None => break,
            }
        }
        let lock = |ratio: Rational| {
            let period = &ratio * &self.fixed.period;
            let ceiling = Value::new(self.at(&period).within_time(None), self.is_exact);
            LockedPeriod { period: Value::new(period, self.is_exact), ratio, ceiling }
        };
        locks.into_iter().map(lock).collect()
    }
}
