//! Integers of a few hundred digits to and from text. Matrices hold many thousands of them, and the
//! general routines spend longer preparing than converting.

use malachite::{Integer, Natural};

const CHUNK_DIGITS: usize = 19;
const CHUNK: u64 = 10u64.pow(CHUNK_DIGITS as u32);
const MOST_WORDS: usize = 16;

/// `None` unless the text is an optional minus sign and a modest number of digits.
pub(super) fn parse(text: &str) -> Option<Integer> {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    if !(1..=CHUNK_DIGITS * MOST_WORDS).contains(&digits.len())
        || !digits.iter().all(u8::is_ascii_digit)
    {
        return None;
    }
    let (mut words, mut length) = ([0u64; MOST_WORDS], 0);
    for chunk in digits.rchunks(CHUNK_DIGITS).rev() {
        let mut carry = chunk.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
        for word in &mut words[..length] {
            let product = u128::from(*word) * u128::from(CHUNK) + u128::from(carry);
            (*word, carry) = (product as u64, (product >> 64) as u64);
        }
        words[length] = carry;
        length += usize::from(carry > 0);
    }
    Some(Integer::from_sign_and_abs(
        !text.starts_with('-'),
        Natural::from_limbs_asc(&words[..length]),
    ))
}

/// Shows `write` the digits of a number, after a minus sign if it `is_negative`.
pub(crate) fn with_digits<T>(
    size: &Natural,
    is_negative: bool,
    write: impl FnOnce(&str) -> T,
) -> T {
    let mut length = size.limb_count() as usize;
    if length > MOST_WORDS {
        return write(&format!("{}{size}", if is_negative { "-" } else { "" }));
    }
    let (mut words, mut text) = ([0u64; MOST_WORDS], [b'0'; CHUNK_DIGITS * (MOST_WORDS + 2)]);
    words[..length].copy_from_slice(size.as_limbs_asc());
    let (mut end, mut start) = (text.len(), text.len() - 1);
    while length > 0 {
        let mut rest = 0;
        for word in words[..length].iter_mut().rev() {
            let value = u128::from(rest) << 64 | u128::from(*word);
            *word = (value / u128::from(CHUNK)) as u64;
            rest = (value as u64).wrapping_sub(word.wrapping_mul(CHUNK));
        }
        length -= usize::from(words[length - 1] == 0);
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(rest).as_bytes();
        start = end - digits.len();
        text[start..end].copy_from_slice(digits);
        end -= CHUNK_DIGITS;
    }
    text[start - 1] = b'-';
    write(str::from_utf8(&text[start - usize::from(is_negative)..]).expect("digits are text"))
}

#[cfg(test)]
mod tests {
    use malachite::Integer;

    #[test]
    fn both_ways_agree_with_the_general_routines() {
        for bits in 0..1100u64 {
            let power = Integer::from(1) << bits;
            let round: Integer = format!("1{}", "0".repeat(bits as usize / 3)).parse().unwrap();
            for value in [&power - Integer::from(1), -power, &round - Integer::from(1), -round] {
                let text = value.to_string();
                assert_eq!(
                    super::with_digits(value.unsigned_abs_ref(), value < 0, str::to_string),
                    text
                );
                assert!(text.len() > 304 || super::parse(&text) == Some(value));
            }
        }
    }
}
