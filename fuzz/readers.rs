//! The fuzz target for all the file readers. The environment variable `READER` names the one to
//! feed, and `src/fuzzing.rs` lists them.

#![no_main]

use std::sync::LazyLock;

/// It is looked up once, since the target runs for every input.
static READER: LazyLock<fn(&[u8])> = LazyLock::new(|| {
    let name = std::env::var("READER").unwrap_or_default();
    inkloom::reader(&name).expect("READER must name a folder of tests/fixtures/readers")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| READER(bytes));
