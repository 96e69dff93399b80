//! How an inexact drawing is read as an example.

use super::*;

#[test]
fn an_inexact_drawing_snaps_to_the_exact_one() {
    let rough_rooms = "0 1 101 0 99 91 1 89 z; 100 -1 300 2 301 90 101 89 z; \
                       0 91 180 90 182 200 -1 199 z; 181 91 299 91 300 201 180 200 z";
    let rough_tee = "0 0 1 100; 2.5 50 60 51";
    for (rough, exact) in [(rough_rooms, ROOMS), (rough_tee, TEE)] {
        assert_eq!(corner_kinds(&example(rough)), corner_kinds(&example(exact)));
    }

    let sliver = example("400 0 0 0 400 20").disassemble();
    assert!(sliver.is_err_and(|error| error.to_string().contains("angle tolerance")));
}
