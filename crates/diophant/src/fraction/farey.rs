//! `farey`: the fractions with denominators up to an order (Clarkson 1997, chapter 2, section 7).

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Rational};
use serde::Serialize;

use super::ListSize;
use super::euclid::Ratio;
use super::neighbours::Limits;
use super::real::{Real, settle};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::lattice::matrix::bits;
use crate::number::Number;
use crate::output::{Status, text};

/// The Farey series from 0 to 1, as pairs of numerator and denominator, in constant memory.
///
/// ```
/// let series: Vec<_> = diophant::FareySeries::new(&3.into())?.collect();
/// assert_eq!(series, [(0, 1), (1, 3), (1, 2), (2, 3), (1, 1)]);
/// # Ok::<(), diophant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FareySeries {
    order: u64,
    next: (u64, u64),
    after: (u64, u64),
}

impl FareySeries {
    /// The series of this order, which may be up to 10^18.
    pub fn new(order: &Integer) -> Result<FareySeries> {
        check_order(order)?;
        let order = u64::try_from(order).ok().filter(|order| *order <= 10u64.pow(18));
        let order = order.ok_or(Error::new(
            "a series of an order above 10^18 has no end; ask for the neighbours of a number",
        ))?;
        Ok(FareySeries { order, next: (0, 1), after: (1, order) })
    }
}

impl Iterator for FareySeries {
    type Item = (u64, u64);

    /// Each fraction is the mediant of its two neighbours (theorem 7.1).
    fn next(&mut self) -> Option<(u64, u64)> {
        let ((p, q), (r, s)) = (self.next, self.after);
        (p <= q).then(|| {
            let multiple = (self.order + q) / s;
            (self.next, self.after) = ((r, s), (multiple * r - p, multiple * s - q));
            (p, q)
        })
    }
}

/// The outcome of [`farey`] or [`farey_around`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Farey {
    /// Undecided if it was stopped, or there is a `lookalike`.
    pub status: Status,
    /// In rising order.
    #[serde(serialize_with = "text")]
    pub fractions: Vec<Rational>,
    /// The number whose neighbours these are, if it is itself in the series.
    #[serde(serialize_with = "text")]
    pub member: Option<Rational>,
    /// A fraction that the formula could not be told from. The neighbours are those of that.
    #[serde(serialize_with = "text")]
    pub lookalike: Option<Rational>,
}

/// The whole Farey series from 0 to 1, for orders up to about 3600. [`FareySeries`] streams any.
///
/// ```
/// assert_eq!(diophant::farey(&5.into())?.fractions.len(), 11);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn farey(order: &Integer) -> Result<Farey> {
    let series = FareySeries::new(order)?;
    // The length is about 3/π² times the square of the order.
    ListSize::default()
        .add(&(order * order * Integer::from(3) / Integer::from(10)), &Ratio::default())?;
    let fractions = series.map(|(p, q)| Rational::from_unsigneds(p, q)).collect();
    Ok(Farey { status: Status::Found, fractions, member: None, lookalike: None })
}

/// The nearest fractions below and above a number as typed with denominators up to `order`, in time
/// that grows with its logarithm. The number need not lie between 0 and 1.
///
/// ```
/// use diophant::{Control, farey_around};
/// let around = farey_around(&100.into(), &"pi".parse()?, &Control::new())?;
/// assert_eq!(around.fractions[1].to_string(), "22/7");
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn farey_around(order: &Integer, number: &Number, control: &Control) -> Result<Farey> {
    check_order(order)?;
    let limits = Limits { numerator: None, denominator: Some(order.clone()) };
    let settled = settle(&[Real::new(number)?.into_typed()], 2 * bits([order]), |x| {
        let x = &x[0];
        let member = limits.allow(&x.into()).then(|| x.clone());
        // No other fraction of the series is this near a member.
        let nudge = member.iter().map(|_| Rational::ONE >> (2 * bits([order]))).sum::<Rational>();
        let [below, _] = limits.neighbours(&(x - &nudge), control);
        let [_, above] = limits.neighbours(&(x + nudge), control);
        Ok((below.into_iter().chain(above).collect::<Vec<_>>(), member))
    })?;
    let ((mut fractions, member), is_stopped) = (settled.answer, control.should_stop());
    fractions.retain(|_| !is_stopped);
    let status =
        if is_stopped || settled.lookalike.is_some() { Status::Undecided } else { Status::Found };
    Ok(Farey { status, fractions, member, lookalike: settled.lookalike })
}

fn check_order(order: &Integer) -> Result<()> {
    match *order < 1 {
        true => Err(Error::new(format!("there is no series of order {order}; make it at least 1"))),
        false => Ok(()),
    }
}
