//! Files of matrices, in any encoding.
#![no_main]

use diophant_io::{Source, read_matrix};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::from_bytes("file", bytes) else { return };
    let Ok(matrix) = read_matrix(&source) else { return };
    let width = matrix.rows[0].len();
    assert!(width > 0 && matrix.rows.iter().all(|row| row.len() == width));
    assert_eq!(matrix.transposed().rows.len(), width);
});
