//! From a file's bytes to its lines.

use std::io::Read;
use std::path::Path;

use diophant::front_end::MOST_DIGITS;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const LARGEST_FILE: u64 = 256 << 20;
const MOST_LINES: usize = 10_000_000;
/// In a file of numbers or a matrix, and in one row of a table.
const MOST_WORDS: usize = 4_100_000;

/// Why a file could not be read. The message names the place, the cause and the cure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct Error {
    pub(crate) place: String,
    pub(crate) cause: String,
}

/// The text of a file, and its name for messages.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

/// A line with its comment removed and its continuations joined on.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// From 1.
    pub number: usize,
    /// Never blank. A line break stands where it was continued.
    pub text: String,
}

/// The name of a file for messages, and what it holds. The path `-` is standard input.
pub fn read_bytes(path: &Path) -> Result<(String, Vec<u8>), Error> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
    let size = std::fs::metadata(if is_stdin { Path::new("/dev/stdin") } else { path })
        .map_or(0, |it| it.len());
    let mut bytes = Vec::with_capacity(if size > LARGEST_FILE { 0 } else { size as usize + 1 });
    let mut read = |reader: &mut dyn Read| reader.take(LARGEST_FILE + 1).read_to_end(&mut bytes);
    let length = match is_stdin {
        _ if size > LARGEST_FILE => Ok(usize::MAX),
        true => read(&mut std::io::stdin()),
        false => std::fs::File::open(path).and_then(|mut file| read(&mut file)),
    };
    let cause = match length {
        Ok(length) if length as u64 <= LARGEST_FILE => return Ok((name, bytes)),
        Ok(_) => format!("it is larger than {} MB; give a smaller one", LARGEST_FILE >> 20),
        Err(error) => format!("it cannot be read: {error}; check the path"),
    };
    Err(Error { place: name, cause })
}

impl Source {
    /// Decodes UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Source, Error> {
        let zeros = |parity: usize| {
            bytes.iter().skip(parity).step_by(2).take(512).filter(|byte| **byte == 0).count()
        };
        let is_mostly = |count: usize| 4 * count > bytes.len().min(1024);
        let encoding = match Encoding::for_bom(bytes) {
            Some((encoding, _)) => encoding,
            None if is_mostly(zeros(1)) => UTF_16LE,
            None if is_mostly(zeros(0)) => UTF_16BE,
            None if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
            None => WINDOWS_1252,
        };
        let mut text = encoding.decode(bytes).0.into_owned();
        if ['\r', '\u{feff}', '\u{1a}'].into_iter().any(|mark| text.contains(mark)) {
            // A mark in the middle comes from joined files, and Ctrl-Z ends those of old programs.
            text = text
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', "\n")
                .replace(['\u{feff}', '\u{1a}'], "");
        }
        if !text.is_ascii() {
            text = text.chars().map(narrowed).collect();
        }
        let source = Source { name: name.into(), text };
        if source.text.contains('\0') {
            return Err(source.error("this is not a text file; save it as text or CSV"));
        }
        if source.text.len() > MOST_LINES
            && source.text.bytes().filter(|byte| *byte == b'\n').nth(MOST_LINES).is_some()
        {
            return Err(source.error(format!("it has over {MOST_LINES} lines; give a shorter one")));
        }
        Ok(source)
    }

    /// Refuses a text with more values than could be held in memory.
    pub(crate) fn check_words(&self, text: &str) -> Result<(), Error> {
        let (is_gap, bytes) =
            (|byte: u8| byte <= b' ' || byte == b',' || byte == b';', text.as_bytes());
        // Empty cells take room too, but runs of spaces only align.
        let ends_word = |pair: &&[u8]| {
            is_gap(pair[1]) && (pair[1] > b' ' || pair[1] == b'\t' || !is_gap(pair[0]))
        };
        match text.len() > MOST_WORDS
            && bytes.windows(2).filter(ends_word).nth(MOST_WORDS).is_some()
        {
            true => Err(self.error(format!("it has over {MOST_WORDS} values; give fewer"))),
            false => Ok(()),
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn lines(&self) -> Result<Vec<Line>, Error> {
        self.check_words(&self.text)?;
        // Reading a number refuses it too, but only after many passes over it.
        let mut runs = self.text.as_bytes().split(|byte| !byte.is_ascii_digit());
        if self.text.len() > MOST_DIGITS && runs.any(|run| run.len() > MOST_DIGITS) {
            return Err(self.error(format!("a number has over {MOST_DIGITS} digits; give fewer")));
        }
        let mut lines: Vec<Line> = Vec::new();
        let mut is_continued = false;
        for (index, whole) in self.text.lines().enumerate() {
            let text = without_comment(whole).trim_end();
            if is_layout(text) {
                continue;
            }
            let (text, continues) =
                text.strip_suffix('\\').map_or((text, false), |text| (text, true));
            match lines.last_mut().filter(|_| is_continued) {
                // Mathematica marks the continuation too.
                Some(line) => line.text.extend(["\n", text.trim_start_matches([' ', '>'])]),
                None => lines.push(Line { number: index + 1, text: text.into() }),
            }
            is_continued = continues;
        }
        Ok(lines)
    }

    pub(crate) fn error(&self, cause: impl ToString) -> Error {
        Error { place: self.name.clone(), cause: cause.to_string() }
    }

    pub(crate) fn error_at(&self, line: usize, cause: impl ToString) -> Error {
        Error { place: self.place(line), cause: cause.to_string() }
    }

    pub(crate) fn place(&self, line: usize) -> String {
        format!("{}, line {line}", self.name)
    }
}

/// What a spreadsheet puts in a cell that has no value. It must not pass for a comment.
const ERROR_CELLS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

fn without_comment(line: &str) -> &str {
    let marks = ["#", "//", "\\\\"]
        .into_iter()
        .filter(|mark| line.as_bytes().contains(&mark.as_bytes()[0]));
    let starts = marks.filter_map(|mark| line.find(mark));
    let is_comment =
        |start: &usize| !ERROR_CELLS.iter().any(|cell| line[*start..].starts_with(cell));
    &line[..starts.filter(is_comment).min().unwrap_or(line.len())]
}

/// Whether a line holds nothing: a row of empty cells, a Markdown fence, or Excel's `sep=` hint.
pub(crate) fn is_layout(line: &str) -> bool {
    let line = line.trim_start();
    line.trim_start_matches([',', ';', '\t', ' ', '"']).is_empty()
        || line.starts_with("% ")
        || line.starts_with("```")
        || line.starts_with("sep=") && line.len() <= 5 && !line.ends_with(char::is_alphanumeric)
}

/// The ASCII form of a full-width character, as East Asian keyboards type digits and signs.
fn narrowed(character: char) -> char {
    match character {
        '\u{ff01}'..='\u{ff5e}' => char::from((character as u32 - 0xfee0) as u8),
        _ => character,
    }
}
