//! Files of numbers, in any encoding.
#![no_main]

use diophant_io::{Source, read_number, read_numbers};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::from_bytes("file", bytes) else { return };
    assert!(read_numbers(&source).ok().is_none_or(|list| !list.entries.is_empty()));
    assert!(read_number(&source).ok().is_none_or(|list| list.entries.len() == 1));
});
