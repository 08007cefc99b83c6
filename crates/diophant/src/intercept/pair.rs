//! Two trains: the three steps from one intercept to the next, and the probabilities that follow
//! from them (Clarkson 1997, chapter 5, sections 2 to 4).
//!
//! The thesis states each for narrow pulses only, and its (2.8), (3.11) and mean time are misprinted.
//! This form holds for any widths below the periods.

use malachite::base::num::arithmetic::traits::{Ceiling, Floor, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use super::train::Pulses;

/// From an intercept, `own` pulses of the counted train and `other` of the second lead to the next,
/// if the phase can take the `drift`. That is so for a range of phases of length `weight`.
#[derive(Clone, Debug)]
pub(super) struct Step {
    pub own: Integer,
    pub other: Integer,
    pub drift: Rational,
    pub weight: Rational,
}

impl Step {
    fn plus(&self, multiple: &Integer, step: &Step) -> Step {
        let drift = &self.drift + Rational::from(multiple) * &step.drift;
        Step {
            own: &self.own + multiple * &step.own,
            other: &self.other + multiple * &step.other,
            drift,
            weight: Rational::ZERO,
        }
    }
}

/// The first steps up and down that drift by at most `reach`, and their sum (theorem 2.3); or if
/// the trains lock first, the one step that does not drift.
pub(super) fn steps(period: &Rational, other_period: &Rational, reach: &Rational) -> Vec<Step> {
    let start = |own: i32, drift: Rational| Step {
        own: own.into(),
        other: (1 - own).into(),
        drift,
        weight: Rational::ZERO,
    };
    let (mut up, mut down) = (start(1, period.clone()), start(0, -other_period));
    while up.drift != 0 && down.drift != 0 && (up.drift > *reach || -&down.drift > *reach) {
        let (rise, fall) = (up.drift.clone(), -&down.drift);
        let count = |long: &Rational, short: &Rational| {
            (long / short).floor().min(((long - reach) / short).ceiling())
        };
        if rise >= fall {
            up = up.plus(&count(&rise, &fall), &down);
        } else {
            down = down.plus(&count(&fall, &rise), &up);
        }
    }
    if let Some(locked) = [&up, &down].into_iter().find(|step| step.drift == 0) {
        return vec![Step { weight: reach.clone(), ..locked.clone() }];
    }
    let both = Step { weight: &up.drift - &down.drift - reach, ..up.plus(&Integer::ONE, &down) };
    vec![
        Step { weight: reach - &up.drift, ..up },
        Step { weight: reach + &down.drift, ..down },
        both,
    ]
}

/// Two trains with independent uniform phases. The pulses of the first are the ones counted.
pub(super) struct Pair {
    own: Pulses<Rational>,
    other: Pulses<Rational>,
    pub steps: Vec<Step>,
    /// For each step, the least time from the end of one intercept to the start of the next.
    gaps: Vec<Rational>,
    /// When the quadratic piece of the probability starts, and how long it lasts.
    bend: (Rational, Rational),
}

impl Pair {
    /// A pulse that outlasts its period counts as just filling it.
    pub fn new(own: &Pulses<Rational>, other: &Pulses<Rational>) -> Pair {
        let [own, other] = [own, other]
            .map(|it| Pulses { width: (&it.width).min(&it.period).clone(), ..it.clone() });
        let steps = steps(&own.period, &other.period, &(&own.width + &other.width));
        let gap = |step: &Step| {
            let apart = |count: &Integer, train: &Pulses<Rational>| {
                Rational::from(count) * &train.period - &train.width
            };
            apart(&step.own, &own).max(apart(&step.other, &other))
        };
        let gaps: Vec<Rational> = steps.iter().map(gap).collect();
        let room = |step: &Step| (&other.width + &step.drift).min(&own.width - &step.drift);
        let bend = match steps.iter().take(2).position(|step| room(step) >= 0) {
            Some(k) => {
                (gaps[k].clone(), room(&steps[k]).min((&own.width).min(&other.width).clone()))
            }
            None => (gaps[2].clone(), (-room(&steps[0])).min(-room(&steps[1]))),
        };
        Pair { own, other, steps, gaps, bend }
    }

    pub fn is_locked(&self) -> bool {
        self.steps.len() == 1
    }

    fn sum(&self, term: impl Fn(&Step, &Rational) -> Rational) -> Rational {
        self.steps.iter().zip(&self.gaps).map(|(step, gap)| term(step, gap) * &step.weight).sum()
    }

    /// (3.8)
    pub fn within_pulses(&self, count: &Integer) -> Rational {
        self.sum(|step, _| count.min(&step.own).into()) / &self.other.period
    }

    /// (3.11), or its limit.
    pub fn within_time(&self, time: Option<&Rational>) -> Rational {
        let (from, length) = &self.bend;
        let along =
            time.map_or(length.clone(), |time| (time - from).clamp(Rational::ZERO, length.clone()));
        let linear = self.sum(|_, gap| time.map_or(gap, |time| time.min(gap)).clone());
        let area =
            &self.own.width * &self.other.width + linear + ((length << 1u32) - &along) * along;
        area / (&self.own.period * &self.other.period)
    }

    /// (4.1)
    pub fn mean_pulses(&self) -> Option<Rational> {
        let sum =
            self.sum(|step, _| Rational::from(&step.own * (&step.own + Integer::ONE)) >> 1u32);
        (!self.is_locked()).then(|| sum / &self.other.period)
    }

    pub fn mean_time(&self) -> Option<Rational> {
        let (from, length) = &self.bend;
        let sum = self.sum(|_, gap| gap.square() >> 1u32)
            + length.square() * (from + length / Rational::from(3));
        (!self.is_locked()).then(|| sum / (&self.own.period * &self.other.period))
    }

    /// The times at which the probability changes its formula.
    pub fn corners(&self) -> Vec<Rational> {
        let (from, length) = &self.bend;
        self.gaps.iter().cloned().chain([from + length, Rational::ZERO]).collect()
    }

    pub fn certain_by(&self) -> Option<Rational> {
        self.corners()
            .into_iter()
            .filter(|time| *time >= 0 && self.within_time(Some(time)) == 1)
            .min()
    }

    pub fn certain_by_pulses(&self) -> Option<Integer> {
        let counts = self.steps.iter().map(|step| &step.own);
        counts.filter(|count| self.within_pulses(count) == 1).min().cloned()
    }
}
