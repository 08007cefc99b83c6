//! Factoring over the integers, which also proves irreducibility.
//!
//! Most irreducible polynomials are proved so by the degrees of their factors modulo a few
//! primes. For the others, the modular factors are recombined by lattice reduction (van Hoeij
//! 2002), with the logarithmic derivatives of Belabas, van Hoeij, Klüners and Steel (2009).

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Abs, Mod, Square};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::hensel::{LiftedFactor, divide};
use super::modular::{ByDegree, Field};
use super::{derivative, exact_quotient, gcd, primitive_part, product};
use crate::control::{Control, Stopped};
use crate::lattice::matrix::identity_row;
use crate::lattice::{Engine, THOROUGH};

const PRIMES_TO_COMPARE: usize = 3;
/// The random weights of a logarithmic derivative's coefficients have so many bits.
const WEIGHT_BITS: u64 = 12;

/// The distinct irreducible factors of a polynomial of positive degree, each primitive with a
/// positive leading coefficient.
pub(crate) fn irreducible_factors(
    polynomial: &[Integer],
    control: &Control,
) -> Result<Vec<Vec<Integer>>, Stopped> {
    let mut whole = primitive_part(polynomial);
    let mut splits: Vec<ByDegree> = Vec::new();
    let mut unlucky = 0;
    for field in (30_000u64..).filter(IsPrime::is_prime).map(Field::new) {
        control.check()?;
        let residues = field.residues(&whole);
        if residues.len() < whole.len() {
            continue;
        } else if field.gcd(&residues, &field.residues(&derivative(&whole))).len() == 1 {
            splits.push(ByDegree::new(field, &residues));
        } else if splits.is_empty() {
            unlucky += 1;
            if unlucky == 2 {
                let repeated = gcd(&whole, &derivative(&whole));
                whole = exact_quotient(&whole, &repeated).expect("a gcd divides");
            }
        }
        if !some_degree_is_possible(&splits, whole.len() - 1) {
            return Ok(vec![whole]);
        } else if splits.len() == PRIMES_TO_COMPARE {
            break;
        }
    }
    let best = splits.iter().min_by_key(|split| split.degrees().count());
    recombine(&whole, best.expect("there are enough primes"), control)
}

/// Whether some proper degree is a sum of the degrees of factors modulo every prime.
fn some_degree_is_possible(splits: &[ByDegree], degree: usize) -> bool {
    let mut possible = vec![true; degree];
    for split in splits {
        let mut sums = vec![false; degree];
        sums[0] = true;
        for part in split.degrees() {
            (part..degree).rev().for_each(|sum| sums[sum] |= sums[sum - part]);
        }
        possible.iter_mut().zip(sums).for_each(|(all, this)| *all &= this);
    }
    possible[1..].contains(&true)
}

fn recombine(
    whole: &[Integer],
    split: &ByDegree,
    control: &Control,
) -> Result<Vec<Vec<Integer>>, Stopped> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let residues = split.field.residues(whole);
    let factors = split.factors(&mut random);
    let mut lifted: Vec<_> =
        factors.iter().map(|f| LiftedFactor::new(split.field, &residues, f)).collect();

    // For a true factor g, each coefficient of f g' / g is a sum over its roots r of coefficients
    // of f / (x − r), and none of those exceeds the 1-norm of f.
    let one_norm: Integer = whole.iter().map(Abs::abs).sum();
    let bound_bits =
        (one_norm * Integer::from(whole.len().pow(2))).significant_bits() + WEIGHT_BITS;
    let count = lifted.len() as u64;
    let wanted_bits = bound_bits + (count + 1) * (u64::from(count.ilog2()) / 2 + 2 + count / 32);

    let mut modulus = Integer::from(split.field.prime);
    loop {
        let squared = (&modulus).square();
        for factor in &mut lifted {
            control.check()?;
            factor.lift(whole, &modulus, &squared);
        }
        modulus = squared;
        if modulus.significant_bits() < wanted_bits {
            continue;
        }
        let weights: Vec<u64> =
            whole.iter().map(|_| random.random_range(0..1 << WEIGHT_BITS)).collect();
        let keys = lifted.iter().map(|factor| key(whole, &factor.factor, &weights, &modulus));
        if let Some(classes) = classes(keys.collect(), &modulus, bound_bits, control)?
            && let Some(factors) = multiply_out(whole, &lifted, &classes, &modulus)
        {
            return Ok(factors);
        }
    }
}

/// A weighted sum of the coefficients of f g' / g. It adds up over the factors of a product, and
/// is small for a true factor.
fn key(whole: &[Integer], factor: &[Integer], weights: &[u64], modulus: &Integer) -> Integer {
    let cofactor = divide(whole.to_vec(), factor, modulus).0;
    let terms = product(&cofactor, &derivative(factor)).into_iter().zip(weights);
    terms.map(|(c, &weight)| c * Integer::from(weight)).sum::<Integer>().mod_op(modulus)
}

/// Groups the modular factors, if the lattice of their keys shows how. It is proved that there
/// are no more true factors than groups.
fn classes(
    keys: Vec<Integer>,
    modulus: &Integer,
    bound_bits: u64,
    control: &Control,
) -> Result<Option<Vec<Vec<usize>>>, Stopped> {
    let count = keys.len();
    let row = |(index, key)| [identity_row(count, index), vec![key]].concat();
    let rows: Vec<_> = keys.into_iter().chain([modulus.clone()]).enumerate().map(row).collect();
    let scales = |bits: u64| [vec![0; count], vec![-(bits as i64)]].concat();
    let mut engine = Engine::new(&rows, scales(modulus.significant_bits()), control);
    engine.reach(&scales(bound_bits), THOROUGH, control)?;

    // A true factor is a vector of zeros and ones and a scaled key of at most 1. It cannot involve
    // the last rows if their Gram-Schmidt norms are longer than that.
    let floors = engine.norm_floors(control)?;
    let rank = floors.iter().rposition(|floor| *floor <= count + 1).map_or(0, |last| last + 1);
    let mut classes: Vec<Vec<usize>> = Vec::new();
    let column = |index| (0..rank).map(|row| engine.basis().entry(row, index)).collect::<Vec<_>>();
    let columns: Vec<_> = (0..count).map(column).collect();
    for index in 0..count {
        match classes.iter_mut().find(|class| columns[class[0]] == columns[index]) {
            Some(class) => class.push(index),
            None => classes.push(vec![index]),
        }
    }
    Ok((classes.len() == rank).then_some(classes))
}

/// The product of each class as a polynomial over the integers, if they all divide `whole`.
fn multiply_out(
    whole: &[Integer],
    lifted: &[LiftedFactor],
    classes: &[Vec<usize>],
    modulus: &Integer,
) -> Option<Vec<Vec<Integer>>> {
    if classes.len() == 1 {
        return Some(vec![whole.to_vec()]);
    }
    let half = modulus >> 1u32;
    let balanced = |c: Integer| (c + &half).mod_op(modulus) - &half;
    let true_factor = |class: &Vec<usize>| {
        let multiple = class.iter().fold(whole[whole.len() - 1..].to_vec(), |so_far, &index| {
            product(&so_far, &lifted[index].factor).into_iter().map(balanced).collect()
        });
        let factor = primitive_part(&multiple);
        exact_quotient(whole, &factor).map(|_| factor)
    };
    classes.iter().map(true_factor).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polynomial(coefficients: &[i64]) -> Vec<Integer> {
        coefficients.iter().map(|&c| c.into()).collect()
    }

    fn sorted_factors(whole: &[Integer]) -> Vec<Vec<Integer>> {
        let mut factors = irreducible_factors(whole, &Control::new()).unwrap();
        factors.sort();
        factors
    }

    #[test]
    fn roots_of_unity_split_into_one_factor_for_each_divisor() {
        for n in [1, 2, 12, 30, 64, 105] {
            let mut whole = vec![Integer::default(); n + 1];
            (whole[0], whole[n]) = ((-1).into(), 1.into());
            let factors = sorted_factors(&whole);
            assert_eq!(factors.len(), (1..=n).filter(|d| n % d == 0).count());
            assert_eq!(factors.iter().fold(polynomial(&[1]), |all, f| product(&all, f)), whole);
        }
    }

    #[test]
    fn a_polynomial_that_splits_modulo_every_prime_is_irreducible() {
        let whole = polynomial(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
        assert_eq!(sorted_factors(&whole), [whole]);
    }

    #[test]
    fn products_of_eisenstein_polynomials_are_taken_apart_with_repeats_dropped() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..60 {
            let mut factors = Vec::new();
            for _ in 0..random.random_range(1..5) {
                let mut even: Vec<i64> = (0..random.random_range(1..9))
                    .map(|_| 2 * random.random_range(-999..999))
                    .collect();
                even[0] = 2 * even[0] + 2;
                even.push(2 * random.random_range(0..99) + 1);
                factors.push(primitive_part(&polynomial(&even)));
            }
            let start = if random.random() { factors[0].clone() } else { polynomial(&[-6]) };
            let whole = factors.iter().fold(start, |all, f| product(&all, f));
            factors.sort();
            assert_eq!(sorted_factors(&whole), factors);
        }
    }
}
