//! A command's result, ready to be printed either way.

use std::fmt::Display;
use std::io::{BufWriter, ErrorKind, Write};

use diophant::Status;
use serde::Serialize;

use crate::Failure;

pub type Output = BufWriter<std::io::StdoutLock<'static>>;

/// Writes the text form, or the JSON form if the flag is set.
type Printer = Box<dyn FnOnce(&mut Output, bool) -> std::io::Result<Status>>;

pub struct Report {
    /// The status if the printing is cut short.
    status: Status,
    printer: Printer,
}

impl Report {
    /// `lines` makes the text form of the result, if that is the one wanted.
    pub fn new<T: Serialize + 'static>(
        status: Status,
        result: T,
        lines: impl FnOnce(&T) -> Vec<String> + 'static,
    ) -> Report {
        // The program ends next, and freeing a million numbers takes as long as printing them.
        let result = std::mem::ManuallyDrop::new(result);
        let printer = move |output: &mut Output, as_json: bool| {
            if as_json {
                serde_json::to_writer(&mut *output, &*result)?;
                writeln!(output)?;
            } else {
                lines(&result).iter().try_for_each(|line| writeln!(output, "{line}"))?;
            }
            Ok(status)
        };
        Report { status, printer: Box::new(printer) }
    }

    /// A result that is computed as it is printed.
    pub fn streamed(
        printer: impl FnOnce(&mut Output, bool) -> std::io::Result<Status> + 'static,
    ) -> Report {
        Report { status: Status::Found, printer: Box::new(printer) }
    }

    pub fn print(self, as_json: bool) -> Result<Status, Failure> {
        let mut output = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
        match (self.printer)(&mut output, as_json)
            .and_then(|status| output.flush().map(|()| status))
        {
            Ok(status) => Ok(status),
            // A reader such as `head` has seen all that it wants.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(self.status),
            Err(error) => Err(format!("the output could not be written: {error}").into()),
        }
    }
}

/// Writes a line to standard error, if anyone is there to read it.
pub fn tell(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| tell(format_args!("note: {note}")));
}
