//! Integer relations and minimal polynomials.

mod classic;
mod feed;
mod find;
mod linear;
mod minpoly;
mod powers;
mod problem;
mod search;
mod significance;
mod tally;
mod verdict;

pub use find::{
    NearbyPoint, RelationMethod, RelationOptions, Relations, relation, simultaneous_relation,
};
pub use minpoly::{DegreeBound, MinimalPolynomial, MinpolyOptions, minpoly};
pub use verdict::{Ending, Trust, brief};

#[cfg(test)]
mod tests {
    use crate::lattice::tests::every_path;

    #[test]
    fn every_path_gives_the_same_verdicts() {
        let formula = |text: &str| text.parse::<crate::Number>().unwrap();
        for control in every_path() {
            let digits = formula("3^(1/3)-2^(1/3)").with_digits(50);
            let found = super::minpoly(&digits, &Default::default(), &control).unwrap();
            assert_eq!(found.coefficients, [-1, 0, 0, 165, 0, 0, -3, 0, 0, 1]);

            let options = super::RelationOptions {
                max_coeff: Some(1000.into()),
                all: true,
                ..Default::default()
            };
            let numbers = ["log(2)", "log(3)", "pi", "log(12)", "e"].map(formula);
            let found = super::relation(&numbers, &options, &control).unwrap();
            assert_eq!(found.relations, [[2, 1, 0, -1, 0]]);
            assert!(found.trust.bound > 2236);
        }
    }
}
