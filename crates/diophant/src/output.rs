//! What all results share: a status, and exact values that serialise as strings.

use malachite::{Integer, Rational};
use serde::{Serialize, Serializer};

/// Whether a question has an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// There is an answer, and it has been checked.
    Found,
    /// It is proved that there is none within the limits.
    None,
    /// The digits or the time ran out first.
    Undecided,
}

/// Exact values, or lists of them, written as strings so that no reader of JSON rounds them.
pub(crate) trait AsText {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

/// For `#[serde(serialize_with = "text")]`.
pub(crate) fn text<S: Serializer>(value: &impl AsText, serializer: S) -> Result<S::Ok, S::Error> {
    value.write(serializer)
}

pub(crate) struct Text<'a, T>(pub &'a T);

impl<T: AsText> Serialize for Text<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

impl AsText for Integer {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl AsText for Rational {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<T: AsText> AsText for Vec<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Text))
    }
}

impl<T: AsText> AsText for Option<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(Text).serialize(serializer)
    }
}
