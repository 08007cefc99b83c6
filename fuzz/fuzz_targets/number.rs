//! Literals and formulas. Parsing also evaluates a formula, to see that it has a value.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<diophant::Number>() {
        Ok(number) => drop(number.with_digits(20)),
        Err(error) => assert!(error.to_string().len() < 1000, "a message is too long to read"),
    }
});
