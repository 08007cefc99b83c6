//! A number that is asked for at ever higher precision.

use super::{Complex, Number};

/// A number with the most precise value that has been needed of it.
pub(crate) struct Enclosure {
    pub number: Number,
    bits: i64,
    value: Complex,
}

impl Enclosure {
    pub fn new(number: Number) -> Self {
        Enclosure { value: number.rough(), number, bits: i64::MIN }
    }

    /// At least a dozen digits.
    pub fn best(&self) -> &Complex {
        &self.value
    }

    /// The value with its centre good to 2^-`bits`.
    pub fn to(&mut self, bits: i64) -> &Complex {
        if bits > self.bits {
            // Some room to spare, so that many small rises cost about as much as the last.
            self.bits = bits + (bits + self.value.size().bits()).max(0) / 2;
            self.value = self.number.enclose(self.bits);
        }
        &self.value
    }
}
