//! The families of forms, and what each costs before its coefficients.

use std::ops::Range;

use super::terms::{Term, Terms};
use super::transform::TRANSFORMS;

/// The default constants, the likeliest first.
const CONSTANTS: [&str; 32] = [
    "pi",
    "e",
    "log(2)",
    "sqrt(2)",
    "pi^2",
    "sqrt(3)",
    "zeta(3)",
    "euler",
    "catalan",
    "sqrt(5)",
    "log(3)",
    "1 / pi",
    "sqrt(pi)",
    "pi^3",
    "log(2)^2",
    "pi*log(2)",
    "pi*sqrt(3)",
    "pi^4",
    "1 / e",
    "exp(2)",
    "log(5)",
    "pi*sqrt(2)",
    "1 / pi^2",
    "pi^2*log(2)",
    "log(2)^3",
    "zeta(5)",
    "log(pi)",
    "sqrt(6)",
    "sqrt(7)",
    "log(7)",
    "log(phi)",
    "log(1 + sqrt(2))",
];
/// So many of them come three at a time, in ratios, and all at once.
const COMMON: usize = 13;
/// Those of one weight, which come together in the values of polylogarithms and Euler sums.
const WEIGHTS: [&[&str]; 3] = [
    &["pi^2", "log(2)^2", "pi*log(2)", "catalan"],
    &["zeta(3)", "pi^2*log(2)", "log(2)^3", "pi^3", "pi*catalan"],
    &["pi^4", "zeta(3)*log(2)", "pi^2*log(2)^2", "log(2)^4"],
];
const RADICALS: [&str; 12] = [
    "sqrt(2)",
    "sqrt(3)",
    "cbrt(2)",
    "sqrt(5)",
    "cbrt(3)",
    "sqrt(6)",
    "sqrt(7)",
    "cbrt(4)",
    "cbrt(5)",
    "root(2, 4)",
    "sqrt(10)",
    "root(2, 5)",
];
/// What may stand beside a power of π and a fraction.
const FACTORS: [&str; 20] = [
    "1",
    "log(2)",
    "zeta(3)",
    "e",
    "catalan",
    "1 / log(2)",
    "1 / zeta(3)",
    "log(3)",
    "euler",
    "gamma(1/4)^2",
    "gamma(1/3)^3",
    "1 / e",
    "zeta(5)",
    "1 / gamma(1/4)^2",
    "gamma(1/4)",
    "gamma(1/3)",
    "gamma(1/4)^4",
    "1 / gamma(1/3)^3",
    "1 / log(10)",
    "log(2) / log(3)",
];
/// What may have a rational power, beside the first primes.
const BASES: [&str; 12] = [
    "pi",
    "e",
    "log(2)",
    "phi",
    "zeta(3)",
    "euler",
    "catalan",
    "gamma(1/4)",
    "gamma(1/3)",
    "log(3)",
    "11",
    "13",
];
const PRIMES: [&str; 4] = ["2", "3", "5", "7"];
const DEGREES: [usize; 12] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32];
const LARGEST_ANGLE_DENOMINATOR: i32 = 24;
/// Under a function, nothing is tried that costs more than so many bits.
const DEAREST_TRANSFORMED: f64 = 18.5;
/// So many of the user's constants are also taken a few at a time.
const MOST_MIXED: usize = 20;

/// A family of forms for a number y, with terms by their places.
#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// One whole combination over another.
    Ratio { above: Vec<usize>, below: Vec<usize> },
    /// A term times the square root of a fraction.
    Surd(usize),
    /// A root of a polynomial of this degree.
    Root(usize),
    /// A product of rational powers.
    Product(Vec<usize>),
}

/// The shapes, and every try of one under a transform, the cheapest first.
pub(super) struct Plan {
    pub shapes: Vec<Shape>,
    pub trials: Vec<Trial>,
    /// The shapes that may spell the root of a polynomial more neatly.
    pub algebraic: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub cost: f64,
    pub shape: usize,
    pub transform: usize,
}

/// Terms with their shares, which add up to 1.
type Pool = Vec<(usize, f64)>;

fn normalised<T>(mut items: Vec<(T, f64)>) -> Vec<(T, f64)> {
    let total: f64 = items.iter().map(|item| item.1).sum();
    items.iter_mut().for_each(|item| item.1 /= total);
    items
}

/// The user's terms share three quarters, and the others have less the later they come.
fn pool(given: &[usize], defaults: impl IntoIterator<Item = usize>) -> Pool {
    let ranked = defaults.into_iter().zip(4..).map(|(term, rank)| (term, 1.0 / f64::from(rank)));
    let given = given.iter().map(|&term| (term, 3.0 / given.len() as f64));
    normalised(given.chain(normalised(ranked.collect())).collect())
}

/// Every choice of so many terms.
fn subsets(pool: &[(usize, f64)], size: usize) -> Vec<(Vec<usize>, f64)> {
    if size == 0 {
        return vec![(Vec::new(), 1.0)];
    }
    let with_last = |last: usize| {
        let (term, share) = pool[last];
        subsets(&pool[..last], size - 1)
            .into_iter()
            .map(move |(rest, weight)| ([rest, vec![term]].concat(), weight * share))
    };
    (0..pool.len()).flat_map(with_last).collect()
}

fn with_one(terms: &[usize]) -> Vec<usize> {
    [&[Terms::ONE], terms].concat()
}

fn linear(above: Vec<usize>) -> Shape {
    Shape::Ratio { above, below: vec![Terms::ONE] }
}

/// Sines, cosines and tangents of rational multiples of π, and the inverses of the first two.
fn trigonometric(terms: &mut Terms) -> Pool {
    let mut pool = Vec::new();
    for below in (5..=LARGEST_ANGLE_DENOMINATOR).filter(|below| *below != 6) {
        let is_reduced = |above: &i32| (2..=*above).all(|k| above % k != 0 || below % k != 0);
        for above in (1..=below / 2).filter(is_reduced) {
            let angle =
                if above == 1 { format!("pi/{below}") } else { format!("{above}*pi/{below}") };
            for name in ["sin", "cos", "tan"] {
                let (term, share) =
                    (Term::factor(format!("{name}({angle})")), f64::from(below).powi(-2));
                let inverse = Term { above: Vec::new(), below: term.above.clone() };
                pool.push((terms.add(term), share));
                pool.extend(
                    (name != "tan" && below <= 12).then(|| (terms.add(inverse), share / 4.0)),
                );
            }
        }
    }
    pool
}

/// Each factor times each power of π.
fn monomials(terms: &mut Terms) -> Pool {
    let mut pool = Vec::new();
    for (factor, rank) in FACTORS.into_iter().zip(1..) {
        let reach = if rank == 1 { 24 } else { 8 };
        let has_halves = rank == 1 || factor.contains("gamma");
        for halves in (-reach..=reach)
            .filter(|halves: &i32| halves % 2 == 0 || has_halves && halves.abs() < 6)
        {
            let share = f64::from(rank).powf(-1.5)
                / f64::from(halves.abs() + if halves < 0 { 4 } else { 2 });
            pool.push((terms.add(Term::parse(factor).times_pi(halves)), share));
        }
    }
    pool
}

impl Plan {
    /// `given` are the user's constants, and `positive` those of them that are.
    pub fn new(terms: &mut Terms, given: &[usize], positive: &[usize]) -> Plan {
        let (mixed, positive) =
            (&given[..given.len().min(MOST_MIXED)], &positive[..positive.len().min(MOST_MIXED)]);
        let mut defaults = |texts: &[&str]| -> Vec<usize> {
            let is_given =
                |terms: &Terms, term: &Term| given.iter().any(|&it| terms.get(it) == term);
            texts
                .iter()
                .map(|text| Term::parse(text))
                .filter_map(|term| (!is_given(terms, &term)).then(|| terms.add(term)))
                .collect()
        };
        let [constants, radicals, bases, primes] =
            [&CONSTANTS[..], &RADICALS, &BASES, &PRIMES].map(&mut defaults);
        let common = &constants[..(COMMON - mixed.len() / 2).min(constants.len())];
        let (all, few) =
            (pool(mixed, constants.iter().copied()), pool(mixed, common.iter().copied()));
        let (radicals, bases) = (pool(&[], radicals), pool(positive, bases));
        let (angles, monomials) = (trigonometric(terms), monomials(terms));
        let weights = WEIGHTS.map(|texts| {
            let places: Vec<usize> =
                texts.iter().map(|text| terms.add(Term::parse(text))).collect();
            let pool = pool(&[], places);
            [subsets(&pool, 3), subsets(&pool, pool.len())].map(normalised).concat()
        });

        let (mut shapes, mut costs) = (Vec::new(), Vec::new());
        let mut family = |share: f64, members: Vec<(Shape, f64)>| {
            for (shape, weight) in normalised(members) {
                shapes.push(shape);
                costs.push(-(share * weight).log2());
            }
            shapes.len()
        };
        let each = |sets: Vec<(Vec<usize>, f64)>,
                    shape: &dyn Fn(&[usize]) -> Shape|
         -> Vec<(Shape, f64)> {
            sets.into_iter().map(|(set, share)| (shape(&set), share)).collect()
        };
        let sum = |set: &[usize]| linear(with_one(set));
        let multiple = |set: &[usize]| linear(set.to_vec());
        let quotient = |set: &[usize]| Shape::Ratio { above: with_one(set), below: with_one(set) };
        let product = |set: &[usize]| Shape::Product([&primes, set].concat());

        family(0.12, vec![(sum(&[]), 1.0)]);
        family(0.08, each(subsets(&all, 1), &multiple));
        family(0.12, each(subsets(&all, 1), &sum));
        family(0.12, each(subsets(&all, 2), &sum));
        family(0.04, each(subsets(&few, 3), &sum));
        family(0.01, each(weights.concat(), &multiple));
        family(0.04, each(subsets(&few, 1), &quotient));
        let crossed = |set: &[usize], top: usize| Shape::Ratio {
            above: with_one(&[set[top]]),
            below: with_one(&[set[1 - top]]),
        };
        family(0.05, [0, 1].map(|top| each(subsets(&few, 2), &|set| crossed(set, top))).concat());
        family(0.02, each(subsets(&few, 2), &quotient));
        family(0.03, each(subsets(&monomials, 1), &multiple));
        family(0.02, each(subsets(&monomials, 1), &|set| Shape::Surd(set[0])));
        family(0.03, each(subsets(&bases, 2), &product));
        family(0.03, each(subsets(&bases, 1), &product));
        let first = family(
            0.16,
            DEGREES.map(|degree| (Shape::Root(degree), (degree as f64).powi(-2))).to_vec(),
        );
        family(0.03, vec![(product(&[]), 1.0)]);
        family(0.01, [2, 3].map(|size| each(subsets(&radicals, size), &sum)).concat());
        family(0.03, each(subsets(&angles, 1), &multiple));
        let algebraic = first..family(0.01, each(subsets(&angles, 1), &sum));
        let whole = |pool: &Pool| pool.iter().map(|it| it.0).collect::<Vec<_>>();
        let mut wide = vec![
            sum(&[given, common].concat()),
            sum(&[given, &constants].concat()),
            product(&whole(&bases)),
        ];
        wide.push(quotient(&whole(&few)[..5]));
        family(0.02, wide.into_iter().map(|shape| (shape, 1.0)).collect());
        if !given.is_empty() {
            family(0.03, vec![(sum(given), 3.0), (quotient(given), 1.0), (product(positive), 1.0)]);
        }

        let mut trials = Vec::new();
        for (transform, share) in TRANSFORMS.iter().map(|it| it.share).enumerate() {
            let trial = |(shape, cost): (usize, &f64)| Trial {
                cost: cost - share.log2(),
                shape,
                transform,
            };
            trials.extend(
                costs
                    .iter()
                    .enumerate()
                    .map(trial)
                    .filter(|it| transform == 0 || it.cost <= DEAREST_TRANSFORMED),
            );
        }
        trials.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Plan { shapes, trials, algebraic }
    }
}
