//! From JSON to Python's values: the strings that hold exact numbers become `int` or `Fraction`.

use diophant::{Integer, Number, Rational};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyInt, PyList, PyType};
use serde_json::Value;

/// Under these keys a string is text even if it looks like a number.
const TEXT_KEYS: [&str; 4] = ["expression", "latex", "polynomial", "group"];

/// The members of an object, as a `dict`.
pub fn fields<'py>(object: &Value, record: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let fields = PyDict::new(record.py());
    for (key, value) in object.as_object().into_iter().flatten() {
        fields.set_item(key, converted(value, TEXT_KEYS.contains(&key.as_str()), record)?)?;
    }
    Ok(fields.into_any())
}

fn converted<'py>(
    value: &Value,
    is_text: bool,
    record: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = record.py();
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(value) => value.into_bound_py_any(py),
        Value::Number(number) if number.is_f64() => number.as_f64().into_bound_py_any(py),
        Value::Number(number) => number.as_i128().into_bound_py_any(py),
        Value::String(text) if is_text => text.into_bound_py_any(py),
        Value::String(text) => exact(py, text),
        Value::Array(items) => {
            let items: PyResult<Vec<_>> =
                items.iter().map(|item| converted(item, is_text, record)).collect();
            Ok(PyList::new(py, items?)?.into_any())
        }
        Value::Object(_) => record.call((), Some(fields(value, record)?.cast()?)),
    }
}

/// The number that a string holds, or else the string.
fn exact<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(small) = text.parse::<i64>() {
        return small.into_bound_py_any(py);
    }
    let is_digits = text.starts_with(|c: char| c == '-' || c.is_ascii_digit());
    let number = is_digits.then(|| text.parse::<Number>().ok()).flatten();
    match number.and_then(|number| number.exact().into_rational().ok()) {
        Some(value) => fraction(py, value),
        None => text.into_bound_py_any(py),
    }
}

/// An `int` if it is whole.
pub fn fraction(py: Python<'_>, value: Rational) -> PyResult<Bound<'_, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let is_negative = value < 0;
    let (above, below) = value.into_numerator_and_denominator();
    let above = whole(py, &Integer::from_sign_and_abs(!is_negative, above))?;
    match below == 1 {
        true => Ok(above),
        false => {
            FRACTION.import(py, "fractions", "Fraction")?.call1((above, whole(py, &below.into())?))
        }
    }
}

/// Python reads hexadecimal digits in linear time, and without a limit on their number.
fn whole<'py>(py: Python<'py>, value: &Integer) -> PyResult<Bound<'py, PyAny>> {
    match i64::try_from(value) {
        Ok(small) => small.into_bound_py_any(py),
        Err(_) => py.get_type::<PyInt>().call1((format!("{value:x}"), 16)),
    }
}
