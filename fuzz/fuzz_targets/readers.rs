//! Gives each input to every parser that is Inkloom's own.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| inkloom::read_in_every_way(bytes));
