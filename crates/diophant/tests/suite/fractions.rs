//! `cf`, `fraction`, `farey` and `denominator` against brute force.

use crate::common::*;
use diophant::{
    CfKind, CfOptions, ContinuedFraction, Control, FractionOptions, Integer, Number, Rational,
    Sense, Side, Status, Stop,
};
use malachite::base::num::arithmetic::traits::{Abs, Floor};
use rand::Rng;

fn cf(number: &Number, kind: CfKind, terms: Option<usize>) -> ContinuedFraction {
    let mut options = CfOptions::default();
    (options.kind, options.terms) = (kind, terms);
    diophant::cf(number, &options, &Control::new()).unwrap()
}

/// Term by term. A centred remainder of one half goes the way of the sign so far.
fn expanded(value: &Rational, kind: CfKind) -> Vec<Integer> {
    let (mut rest, mut terms, mut sign) = (value.clone(), Vec::new(), Integer::from(1));
    loop {
        let term = (&rest + fraction(i64::from(kind == CfKind::Centred), 2)).floor();
        rest -= Rational::from(&term);
        terms.push(term * &sign);
        if rest == 0 {
            return terms;
        }
        sign *= Integer::from(if rest < 0 { -1 } else { 1 });
        rest = Rational::from(1) / rest.abs();
    }
}

#[test]
fn digits_give_all_the_terms_that_they_determine_and_no_more() {
    let random = &mut seeded(1);
    for trial in 0..600usize {
        let places = if trial < 12 { 150 * (trial + 1) } else { 1 + trial % 50 };
        let whole = (random_integer(random, 4 * places as u64) >> (trial % 3 * places)).floor();
        let unit =
            Rational::from(1) / format!("1{}", "0".repeat(places)).parse::<Rational>().unwrap();
        let (number, value) =
            (number(&format!("{whole}e-{places}")), Rational::from(whole) * &unit);
        for kind in [CfKind::Simple, CfKind::Centred] {
            let [low, high] = [&value - &unit, &value + &unit].map(|end| expanded(&end, kind));
            let shared = low.iter().zip(&high).take_while(|(a, b)| a == b).count();
            let answer = cf(&number, kind, None);
            assert_eq!(
                (&answer.terms[..], answer.stopped),
                (&low[..shared], Stop::Precision),
                "{value}"
            );
            let answer = cf(&value.clone().into(), kind, None);
            assert_eq!((answer.terms, answer.stopped), (expanded(&value, kind), Stop::End));
        }
    }
}

#[test]
fn huge_terms_among_small_ones_come_out_whole() {
    let random = &mut seeded(2);
    let bits = |k: usize| if k % 97 == 50 { 40 * k as u64 % 3000 } else { 2 };
    let terms: Vec<Integer> = (0..1500)
        .map(|k| random_integer(random, bits(k)).abs().floor() + Integer::from(1 + k / 1499))
        .collect();
    let value =
        terms.iter().rev().map(Rational::from).reduce(|rest, term| term + Rational::from(1) / rest);
    assert_eq!(cf(&value.unwrap().into(), CfKind::Simple, None).terms, terms);
}

#[test]
fn periods_agree_with_the_digits() {
    let mut formulas = vec![
        "phi".to_string(),
        "sqrt(3+2*sqrt(2))".into(),
        "(sqrt(2)+sqrt(3))^2/sqrt(9/4)".into(),
        "1/(sqrt(8)-sqrt(1/2)+7)".into(),
    ];
    formulas.extend(
        cube(3, 2)
            .filter(|x| x[1] != 0)
            .map(|x| format!("({}+({})*sqrt({}))/7", 5 * x[0], x[1], 29 + x[2])),
    );
    for (formula, kind) in
        formulas.iter().flat_map(|it| [(it, CfKind::Simple), (it, CfKind::Centred)])
    {
        let (exact, digits) = (
            cf(&number(formula), kind, Some(300)),
            cf(&number(formula).with_digits(1500), kind, Some(300)),
        );
        assert_eq!(exact.terms, digits.terms, "{formula}");
        let (start, period) = (exact.period_start.unwrap(), exact.period.unwrap());
        assert!(exact.terms[start..].iter().zip(period.iter().cycle()).all(|(a, b)| a == b));
        assert!(start == 0 || exact.terms[start - 1] != period[period.len() - 1]);
    }
}

#[test]
fn a_formula_that_hides_a_fraction_ends() {
    for formula in ["sqrt(2)^2/3", "cbrt(2)^3/3"] {
        let answer = cf(&number(formula), CfKind::Simple, None);
        assert!(answer.terms == [0, 1, 2] && answer.stopped == Stop::End);
    }
    let answer = cf(&number("log(8)/log(2)"), CfKind::Simple, None);
    assert!(
        answer.terms.is_empty()
            && answer.status == Status::Undecided
            && answer.lookalike == Some(3.into())
    );
    assert_eq!(
        cf(&number("3+exp(-5000)"), CfKind::Simple, Some(2)).terms[1].to_string().len(),
        2172
    );
    assert_eq!(cf(&number("e"), CfKind::Simple, Some(3000)).terms[2999], 2000);
}

#[test]
fn a_complex_expansion_ends_reduced_and_adds_up() {
    for (text, re, im) in
        [("0.3173+0.00012i", 0.3173, 0.00012), ("2i", 0.0, 2.0), ("-7.25-0.01i", -7.25, -0.01)]
    {
        let answer = cf(&number(text).exact(), CfKind::Centred, None);
        let [mut x, mut y] = answer.remainder.unwrap();
        assert!(x * x + y * y <= 1.0 && x.abs() / (x * x + y * y) <= 0.5);
        for term in answer.terms.iter().rev() {
            (x, y) =
                (i64::try_from(term).unwrap() as f64 + x / (x * x + y * y), -y / (x * x + y * y));
        }
        assert!((x - re).abs() < 1e-12 && (y - im).abs() < 1e-12, "{text}");
    }
    let whole = cf(&number("pi+i/10^12"), CfKind::Centred, None);
    let part = cf(&number("3.14159265+0.000000000001i"), CfKind::Centred, None);
    assert!(
        whole.terms.starts_with(&part.terms)
            && part.terms.len() >= 3
            && part.stopped == Stop::Precision
    );
}

#[test]
fn best_fractions_match_brute_force() {
    let random = &mut seeded(3);
    for trial in 0..6000 {
        let x = fraction(random.random_range(-60..60), random.random_range(1..40));
        let (most_p, most_q) = (random.random_range(1..25), random.random_range(1..25));
        let mut options = FractionOptions::default();
        (options.max_num, options.max_den, options.all) =
            (Some(most_p.into()), Some(most_q.into()), true);
        options.side = [None, Some(Side::Above), Some(Side::Below)][trial % 3];
        options.sense = if trial % 7 == 0 { Sense::Absolute } else { Sense::Relative };
        options.within = (trial % 5 == 0).then(|| fraction(random.random_range(0..4), 30));
        options.strict = trial % 2 == 0;
        let answer = diophant::fraction(&x.clone().into(), &options, &Control::new()).unwrap();

        let gap = |f: &Rational| {
            (f - &x).abs()
                * if trial % 7 == 0 { f.to_denominator().into() } else { Rational::from(1) }
        };
        let all = (1..=most_q).flat_map(|q| (-most_p..=most_p).map(move |p| fraction(p, q)));
        let allowed = all.filter(|f| {
            options.side.is_none_or(|side| if side == Side::Above { *f >= x } else { *f <= x })
        });
        if let Some(within) = &options.within {
            let is_end =
                |f: &Rational| (f - &x).abs() == *within || *f == x && options.side.is_some();
            let fits =
                allowed.filter(|f| (f - &x).abs() <= *within && !(options.strict && is_end(f)));
            assert_eq!(
                answer.fraction,
                fits.min_by_key(|f| (f.to_denominator(), f.to_numerator())),
                "{x} {options:?}"
            );
        } else if (&x).abs() < most_p || trial % 7 != 0 {
            let mut sorted: Vec<Rational> = allowed.collect();
            sorted.sort_by_key(|f| (f.to_denominator(), gap(f), f.clone()));
            sorted.dedup_by(|later, earlier| gap(later) >= gap(earlier));
            assert_eq!(answer.fraction.as_ref(), sorted.last(), "{x} {options:?}");
            assert_eq!(answer.status == Status::None, sorted.is_empty());
            assert!(
                (&x).abs() * Rational::from(most_q) >= most_p || answer.fractions == sorted,
                "{x} {options:?}"
            );
        }
    }
}

#[test]
fn a_huge_partial_quotient_costs_nothing() {
    let mut options = FractionOptions::default();
    (options.max_den, options.side) =
        (Some(number("10^900").to_rational().unwrap().floor()), Some(Side::Above));
    let answer = diophant::fraction(&number("pi/10^1000"), &options, &Control::new()).unwrap();
    assert_eq!(answer.fraction, number("10^-900").to_rational());
}

#[test]
fn farey_series_and_neighbours_match_sorting() {
    for order in 1..20 {
        let mut all: Vec<Rational> =
            (1..=order).flat_map(|q| (-2 * q..=2 * q).map(move |p| fraction(p, q))).collect();
        all.sort();
        all.dedup();
        let unit: Vec<Rational> = all.iter().filter(|f| **f >= 0 && **f <= 1).cloned().collect();
        assert_eq!(diophant::farey(&order.into()).unwrap().fractions, unit);
        for x in (-25..25).map(|p| fraction(p, 18)) {
            let around =
                diophant::farey_around(&order.into(), &x.clone().into(), &Control::new()).unwrap();
            let expected = [all.iter().rfind(|f| **f < x), all.iter().find(|f| **f > x)];
            assert_eq!(around.fractions, expected.map(|f| f.unwrap().clone()));
        }
    }
}

#[test]
fn the_least_denominator_matches_counting_up() {
    let random = &mut seeded(4);
    for trial in 0..90u32 {
        let (count, unit) = (1 + trial % 5, 10i64.pow([2, 4, 6, 7, 8][trial as usize / 5 % 5]));
        // Values just beside a simple fraction keep many q nearly right.
        let mut value = |k| {
            if (trial + k) % 3 == 0 {
                unit / 3 + 2 + i64::from(k)
            } else {
                random.random_range(-unit..unit)
            }
        };
        let values: Vec<i64> = (0..count).map(&mut value).collect();
        let numbers: Vec<Number> =
            values.iter().map(|v| number(&format!("{v}e-{}", unit.ilog10()))).collect();
        let fits = |q: i64| values.iter().all(|v| ((2 * v + 1) * q).rem_euclid(2 * unit) <= 2 * q);
        let least = (1..).find(|&q| fits(q)).unwrap();
        assert_eq!(
            diophant::denominator(&numbers, &Control::new()).unwrap().denominator,
            Some(least.into()),
            "{values:?}"
        );
    }
}

#[test]
fn a_long_denominator_is_found_behind_many_values() {
    let q = "123456789012345678901237";
    let numbers: Vec<Number> =
        (1..60).map(|k| number(&format!("{k}^20/{q}*sqrt(2)^2/2")).with_digits(70)).collect();
    assert_eq!(
        diophant::denominator(&numbers, &Control::new()).unwrap().denominator,
        q.parse().ok()
    );
}
