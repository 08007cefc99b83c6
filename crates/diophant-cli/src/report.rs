//! A command's result, ready to be printed either way or handed to a host.

use std::fmt::Display;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::Path;

use diophant::Status;
use serde::Serialize;

use crate::Failure;

pub type Output = BufWriter<std::io::StdoutLock<'static>>;

/// Writes the text form, or the JSON form if the flag is set.
type Printer = Box<dyn FnOnce(&mut Output, bool) -> std::io::Result<Status>>;

/// The result of any command, in each of its forms.
pub trait Answer: Send + Sync {
    /// Its status.
    fn status(&self) -> Status;
    /// As text.
    fn lines(&self) -> Vec<String>;
    /// As a JSON value.
    fn value(&self) -> serde_json::Result<serde_json::Value>;
    /// The same, without holding it.
    fn write_json(&self, output: &mut Output) -> serde_json::Result<()>;
    /// As SVG, if the command draws.
    fn picture(&self) -> Option<String>;
}

struct Typed<T, L, P> {
    status: Status,
    result: T,
    lines: L,
    picture: P,
}

/// What may be kept for a host, on any of its threads.
pub trait Portable: Send + Sync + 'static {}
impl<T: Send + Sync + 'static> Portable for T {}

impl<T, L, P> Answer for Typed<T, L, P>
where
    T: Serialize + Portable,
    L: Fn(&T) -> Vec<String> + Portable,
    P: Fn(&T) -> Option<String> + Portable,
{
    fn status(&self) -> Status {
        self.status
    }

    fn lines(&self) -> Vec<String> {
        (self.lines)(&self.result)
    }

    fn value(&self) -> serde_json::Result<serde_json::Value> {
        serde_json::to_value(&self.result)
    }

    fn write_json(&self, output: &mut Output) -> serde_json::Result<()> {
        serde_json::to_writer(output, &self.result)
    }

    fn picture(&self) -> Option<String> {
        (self.picture)(&self.result)
    }
}

pub enum Report {
    Whole(Box<dyn Answer>),
    /// It is computed as it is printed.
    Streamed(Printer),
}

impl Report {
    /// `lines` makes the text form of the result, if that is the one wanted.
    pub fn new<T: Serialize + Portable>(
        status: Status,
        result: T,
        lines: impl Fn(&T) -> Vec<String> + Portable,
    ) -> Report {
        Report::Whole(Box::new(Typed { status, result, lines, picture: |_: &T| None }))
    }

    /// The same with a picture, which is written now if it has a `path`.
    pub fn drawn<T: Serialize + Portable>(
        status: Status,
        result: T,
        lines: impl Fn(&T) -> Vec<String> + Portable,
        picture: impl Fn(&T) -> String + Portable,
        path: Option<&Path>,
    ) -> Result<Report, Failure> {
        path.map(|path| diophant_io::write_file(path, &picture(&result))).transpose()?;
        let picture = move |result: &T| Some(picture(result));
        Ok(Report::Whole(Box::new(Typed { status, result, lines, picture })))
    }

    pub fn print(self, as_json: bool) -> Result<Status, Failure> {
        let mut output = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
        let (status, printed) = match self {
            Report::Streamed(printer) => (Status::Found, printer(&mut output, as_json)),
            Report::Whole(answer) => {
                // The program ends next, and freeing a million numbers takes as long as printing them.
                let answer = Box::leak(answer);
                let printed = match as_json {
                    true => answer
                        .write_json(&mut output)
                        .map_err(Into::into)
                        .and_then(|()| writeln!(output)),
                    false => answer.lines().iter().try_for_each(|line| writeln!(output, "{line}")),
                };
                (answer.status(), printed.map(|()| answer.status()))
            }
        };
        match printed.and_then(|status| output.flush().map(|()| status)) {
            Ok(status) => Ok(status),
            // A reader such as `head` has seen all that it wants.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(status),
            Err(error) => Err(format!("the output could not be written: {error}").into()),
        }
    }
}

/// Writes a line to standard error, if anyone is there to read it.
pub fn tell(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}
