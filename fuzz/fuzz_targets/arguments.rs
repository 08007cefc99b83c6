//! The small languages of the flags: lists, trains, times and units.
#![no_main]

use diophant_io::{Times, split_list, unit_in_seconds};

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert!(split_list(text).into_iter().all(|entry| text.contains(entry)));
    assert!(unit_in_seconds(text).ok().is_none_or(|seconds| seconds > 0));
    let mut times = Times::default();
    for word in text.lines() {
        drop((times.train(word), times.read(word)));
    }
});
