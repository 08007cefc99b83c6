//! Runs the commands of the command line for Python, and turns their JSON into Python's values.

mod values;

use std::ffi::OsString;
use std::sync::{Arc, Mutex};

use diophant::{Control, Number};
use diophant_cli::Host;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A result, from which each form is made when it is wanted.
#[pyclass(frozen, module = "diophant._native")]
struct Answer {
    answer: Box<dyn diophant_cli::Answer>,
    #[pyo3(get)]
    notes: Vec<String>,
}

fn refusal(message: impl ToString) -> PyErr {
    PyValueError::new_err(message.to_string())
}

#[pymethods]
impl Answer {
    /// The keys of the JSON with their values. An object inside it becomes a `record`.
    fn fields<'py>(&self, record: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        values::fields(&self.answer.value().map_err(refusal)?, record)
    }

    fn json(&self) -> PyResult<String> {
        Ok(self.answer.value().map_err(refusal)?.to_string())
    }

    fn text(&self) -> String {
        self.answer.lines().join("\n")
    }

    fn picture(&self, py: Python) -> Option<String> {
        py.detach(|| self.answer.picture())
    }
}

/// Runs a command without the GIL. The path `-` holds `input`.
#[pyfunction]
fn run(py: Python, words: Vec<String>, input: Option<&[u8]>) -> PyResult<Answer> {
    let raised = Arc::new(Mutex::new(None));
    let slot = raised.clone();
    let control = Control::new().with_interrupt(move || {
        let error = Python::try_attach(|py| py.check_signals().err()).flatten();
        error.map(|error| slot.lock().map(|mut slot| *slot = Some(error))).is_some()
    });
    let outcome = py.detach(|| {
        let host = Host { input: input.map(Vec::from).into(), control, ..Host::default() };
        diophant_cli::call(words, &host).map(|answer| Answer { answer, notes: host.notes.take() })
    });
    raised
        .lock()
        .ok()
        .and_then(|mut slot| slot.take())
        .map_or_else(|| outcome.map_err(refusal), Err)
}

/// The fields of a result that was stored as JSON.
#[pyfunction]
fn parse<'py>(json: &str, record: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    values::fields(&serde_json::from_str(json).map_err(refusal)?, record)
}

/// The real and the imaginary part as typed, or of a formula to so many digits.
#[pyfunction]
fn parts<'py>(
    py: Python<'py>,
    text: &str,
    digits: u64,
) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
    let [re, im] = text.parse::<Number>().map_err(refusal)?.to_parts(digits);
    Ok((values::fraction(py, re)?, values::fraction(py, im)?))
}

#[pyfunction]
fn is_number(text: &str) -> bool {
    text.parse::<Number>().is_ok()
}

/// The command line itself. Returns its exit status.
#[pyfunction]
fn main(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| diophant_cli::main(words))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Answer, is_number, main, parse, parts, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
