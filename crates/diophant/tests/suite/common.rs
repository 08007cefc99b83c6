//! Plain exact arithmetic, as an oracle that shares no code with the library.

use diophant::{Integer, Rational};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub type Rows = Vec<Vec<Rational>>;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn fraction(above: i64, below: i64) -> Rational {
    Rational::from_signeds(above, below)
}

/// Uniform below 2^`bits` in magnitude.
pub fn random_integer(random: &mut impl Rng, bits: u64) -> Rational {
    let words = (0..bits.div_ceil(32)).map(|_| Integer::from(random.random::<u32>()));
    let value = words.fold(Integer::default(), |high, low| (high << 32u32) + low)
        >> (bits.div_ceil(32) * 32 - bits);
    (if random.random() { value } else { -value }).into()
}

pub fn matrix(
    rows: usize,
    columns: usize,
    mut entry: impl FnMut(usize, usize) -> Rational,
) -> Rows {
    (0..rows).map(|i| (0..columns).map(|j| entry(i, j)).collect()).collect()
}

pub fn rational(rows: &[Vec<Integer>]) -> Rows {
    rows.iter().map(|row| row.iter().map(Rational::from).collect()).collect()
}

pub fn dot(left: &[Rational], right: &[Rational]) -> Rational {
    left.iter().zip(right).map(|(x, y)| x * y).sum()
}

pub fn times(left: &Rows, right: &Rows) -> Rows {
    let columns = right.first().map_or(0, Vec::len);
    matrix(left.len(), columns, |i, j| left[i].iter().zip(right).map(|(x, row)| x * &row[j]).sum())
}

pub fn gram(rows: &Rows) -> Rows {
    matrix(rows.len(), rows.len(), |i, j| dot(&rows[i], &rows[j]))
}

/// μ and the squared norms, from the inner products of independent vectors.
pub fn gram_schmidt(gram: &Rows) -> (Rows, Vec<Rational>) {
    let (mut mu, mut norms): (Rows, Vec<Rational>) = Default::default();
    for (i, products) in gram.iter().enumerate() {
        let (mut along, mut row) = (Vec::new(), Vec::new());
        for j in 0..i {
            along.push(&products[j] - dot(&along, &mu[j]));
            row.push(&along[j] / &norms[j]);
        }
        norms.push(&products[i] - dot(&along, &row));
        mu.push(row);
    }
    (mu, norms)
}

/// Every vector of `size` integers from −`reach` to `reach`.
pub fn cube(size: usize, reach: i64) -> impl Iterator<Item = Vec<i64>> {
    let side = 2 * reach + 1;
    (0..side.pow(size as u32))
        .map(move |index| (0..size as u32).map(|k| index / side.pow(k) % side - reach).collect())
}

pub fn number(text: &str) -> diophant::Number {
    text.parse().unwrap()
}

pub fn integers(values: &[i64]) -> Vec<Integer> {
    values.iter().map(|&value| value.into()).collect()
}

/// With its first non-zero entry positive.
pub fn signed(vector: &[Integer]) -> Vec<Integer> {
    let is_negative = vector.iter().find(|x| **x != 0).is_some_and(|x| *x < 0);
    vector.iter().map(|x| if is_negative { -x } else { x.clone() }).collect()
}
