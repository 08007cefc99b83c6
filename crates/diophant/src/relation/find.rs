//! `relation`: integers m with m·x = 0.

use malachite::Integer;
use serde::Serialize;

use super::classic::Classic;
use super::linear::Linear;
use super::problem::Problem;
use super::search::{Plan, Search};
use super::significance::Evidence;
use super::tally::{Phase, Tally};
use super::verdict::{Ending, Trust, brief, check_max_coeff, goal, presentable};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::lattice::matrix::{check_rectangular, first_entry_positive, width};
use crate::lattice::{Engine, THOROUGH};
use crate::multidim::Algorithm;
use crate::number::{Number, promote_short_decimals};
use crate::output::{Estimate, Status, text};

const MOST_NUMBERS: usize = 500;

/// An algorithm for [`relation`]. All give the same guarantees; the papers' are far slower.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RelationMethod {
    /// Lattice reduction on the engine.
    #[default]
    Auto,
    /// One of the papers'. Only HJLS takes complex numbers and matrices.
    Paper(Algorithm),
}

/// A short relation that holds for a point near the numbers, as Rössner and Schnorr's algorithm
/// gives when it finds none for them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NearbyPoint {
    /// The point is the numbers less the multiple of this that makes it hold.
    #[serde(serialize_with = "text")]
    pub relation: Vec<Integer>,
    /// How far that is from them.
    pub distance: Estimate,
}

/// What to look for in [`relation`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RelationOptions {
    /// Stop once no relation can have all its coefficients within this.
    pub max_coeff: Option<Integer>,
    /// Find a basis of all the relations, not just one.
    pub all: bool,
    /// The algorithm.
    pub method: RelationMethod,
}

/// The outcome of [`relation`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Relations {
    /// Whether a relation was found, or proved absent.
    pub status: Status,
    /// Each is primitive, with its first non-zero entry positive.
    #[serde(serialize_with = "text")]
    pub relations: Vec<Vec<Integer>>,
    /// When undecided: a vector that fits the input, but might do so by chance.
    #[serde(serialize_with = "text")]
    pub guess: Option<Vec<Integer>>,
    /// From SCFA, when it proves that there is no relation.
    pub nearby: Option<NearbyPoint>,
    /// How far to trust this.
    #[serde(flatten)]
    pub trust: Trust,
}

/// Finds integers m, not all zero, with m·`numbers` = 0, or proves that there are no small ones.
///
/// ```
/// use diophant::{Control, Number, Status, relation};
/// let numbers: Vec<Number> = ["pi", "atan(1/5)", "atan(1/239)"].iter().map(|x| x.parse()).collect::<Result<_, _>>()?;
/// let machin = relation(&numbers, &Default::default(), &Control::new())?;
/// assert_eq!(machin.status, Status::Found);
/// assert_eq!(machin.relations, [[1, -16, 4]]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn relation(
    numbers: &[Number],
    options: &RelationOptions,
    control: &Control,
) -> Result<Relations> {
    simultaneous_relation(&[numbers.to_vec()], options, control)
}

/// Finds integers m with m·row = 0 for every row at once. Places in the result count along the
/// rows, one after the other.
///
/// ```
/// use diophant::{Control, Number, simultaneous_relation};
/// let rows = [[1, 1, 1], [1, 2, 4]].map(|row| row.map(Number::from).to_vec());
/// let both = simultaneous_relation(&rows, &Default::default(), &Control::new())?;
/// assert_eq!(both.relations, [[2, -3, 1]]);
/// # Ok::<(), diophant::Error>(())
/// ```
pub fn simultaneous_relation(
    rows: &[Vec<Number>],
    options: &RelationOptions,
    control: &Control,
) -> Result<Relations> {
    let size = check_shape(rows)?;
    check_max_coeff(options.max_coeff.as_ref())?;
    let mut numbers = rows.concat();
    let taken_as_exact = promote_short_decimals(&mut numbers);
    let mut problem = Linear::new(numbers.chunks(size).map(<[Number]>::to_vec).collect());
    let goal = goal(options.max_coeff.as_ref(), size, problem.spread_bits());
    // The default goal is beyond a whole basis of the relations among fractions.
    let is_exhaustive = options.max_coeff.is_none()
        && rows.len() < size
        && numbers.iter().all(|number| number.to_rational().is_some());
    let (outlines, mut nearby) = (problem.outlines(), None);
    let mut search = match options.method {
        RelationMethod::Auto => on_engine(
            problem,
            Plan { all: options.all, goal: goal.clone(), fewest_unknowns: size },
            control,
        ),
        RelationMethod::Paper(algorithm) if outlines.len() > 1 && algorithm != Algorithm::Hjls => {
            return Err(Error::new(
                "this method does not take complex numbers or several rows; these do: auto, hjls",
            ));
        }
        RelationMethod::Paper(algorithm) => {
            let (all, tally, last) = (options.all, Tally::new(), Vec::new());
            let mut classic = Classic {
                problem: &mut problem,
                algorithm,
                all,
                goal: &goal,
                control,
                tally,
                last,
            };
            classic.search();
            let Classic { tally, last, .. } = classic;
            let is_stable = matches!(algorithm, Algorithm::Scfa | Algorithm::ScfaFloat);
            if is_stable
                && tally.phase == Phase::Proved
                && tally.findings.is_empty()
                && !last.is_empty()
            {
                nearby = Some(NearbyPoint {
                    distance: problem.distance(&last),
                    relation: first_entry_positive(last),
                });
            }
            tally
        }
    };
    search.close(options.all);

    let stopped = match search.phase {
        Phase::Found => Ending::Answered,
        Phase::Proved if is_exhaustive => Ending::Answered,
        Phase::Proved => Ending::Limit,
        Phase::OutOfDigits => Ending::Precision,
        _ => Ending::Interrupted,
    };
    let found = search.findings.iter().map(|finding| finding.evidence).reduce(Evidence::weaker);
    let evidence = found.or(search.guess.as_ref().map(|guess| guess.evidence));
    let (status, mut trust) = Trust::of(evidence, &presentable(&search.bound, &goal), stopped);
    trust.taken_as_exact = taken_as_exact;
    if status == Status::Undecided {
        trust.estimate_digits(&outlines, &search.bound, size, &goal, &numbers);
    }
    let relations = search.findings.into_iter().map(|finding| finding.coefficients).collect();
    let guess = search.guess.filter(|_| status == Status::Undecided);
    Ok(Relations {
        status,
        relations: shortened(relations, control).into_iter().map(first_entry_positive).collect(),
        guess: guess.map(|guess| first_entry_positive(guess.coefficients)),
        nearby,
        trust,
    })
}

fn on_engine(problem: Linear, plan: Plan, control: &Control) -> Tally {
    let mut search = Search::new(problem, plan, control);
    let mut reporter = control.reporter();
    while !search.is_over() && search.step(control).is_ok() {
        reporter.report(|| {
            search.certify(control);
            let other = if search.tally.findings.is_empty() { "" } else { " other" };
            format!("no{other} relation of norm below {}", brief(&search.tally.bound))
        });
    }
    search.certify(control);
    search.tally
}

/// Returns the length of the rows.
fn check_shape(rows: &[Vec<Number>]) -> Result<usize> {
    check_rectangular(rows)?;
    let size = width(rows);
    match size {
        0 => Err(Error::new("there are no numbers; a relation needs at least two")),
        1 => Err(Error::new("a relation needs at least two numbers; for one, try minpoly")),
        2..=MOST_NUMBERS => Ok(size),
        _ => Err(Error::new(format!("{size} numbers are too many; the most is {MOST_NUMBERS}"))),
    }
}

/// A reduced basis of the same relations, or as near to one as the time allows.
fn shortened(relations: Vec<Vec<Integer>>, control: &Control) -> Vec<Vec<Integer>> {
    let [first, _, ..] = &relations[..] else { return relations };
    let scales = vec![0; first.len()];
    let mut engine = Engine::new(&relations, scales.clone(), control);
    engine.reach(&scales, THOROUGH, control).map_or(relations, |()| engine.rows())
}
