//! Feeds the reader that `READER` names. `src/fuzzing.rs` lists them.

#![no_main]

use std::sync::LazyLock;

static READ: LazyLock<fn(&[u8])> = LazyLock::new(|| {
    let name = std::env::var("READER").unwrap_or_default();
    inkloom::reader(&name).expect("READER must name a folder of tests/fixtures/readers")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| READ(bytes));
