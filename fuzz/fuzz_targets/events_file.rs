//! Lists, tables and `.tim` files of events. The bits of the first byte choose the options.
#![no_main]

use diophant_io::{Selection, read_events};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choices, bytes)) = bytes.split_first() else { return };
    let chosen = |bit: u8, column: &str| (choices >> bit & 1 == 1).then(|| column.to_string());
    let mut selection = Selection::default();
    selection.column = chosen(0, "1").or(chosen(1, "time"));
    selection.error_column = chosen(2, "2");
    selection.index_column = chosen(3, "3");
    selection.group = chosen(4, "name");
    selection.filters.extend(chosen(5, "name").map(|column| (column, "a".into())));
    let name = chosen(6, "events.tim").unwrap_or("events.csv".into());
    if let Ok(file) = read_events(&name, bytes.to_vec(), &selection) {
        assert!(!file.sources.is_empty());
    }
});
