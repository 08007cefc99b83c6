//! Bad input, explained.

/// Why a question could not be asked. The message names the place, the cause and the cure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

/// The result of a call that checks its input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Error { message: message.into() }
    }

    /// The same error, with the place where it happened in front.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        Error::new(format!("{place}: {}", self.message))
    }
}

/// A user's text for a message, cut in the middle if it is long.
pub fn abridged(text: &str) -> String {
    let characters: Vec<char> =
        text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    let piece = |range: &[char]| range.iter().collect::<String>();
    match characters.len() {
        length @ 61.. => {
            format!("{}…{}", piece(&characters[..40]), piece(&characters[length - 12..]))
        }
        _ => piece(&characters),
    }
}

/// The same, in quotes.
pub fn quoted(text: &str) -> String {
    format!("`{}`", abridged(text))
}
