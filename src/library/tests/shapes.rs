//! Tests of the basic shapes against closed forms.

use std::f64::consts::PI;

use super::*;

#[test]
fn shapes_have_the_areas_and_lengths_that_geometry_predicts() {
    let assert_area = |shape: &str, area: f64| {
        assert_near(total_area(&map(&format!("a shape.{shape}"))), area, 1e-3);
    };
    assert_area("circle radius=100", PI * 1e4);
    assert_area(
        "rectangle width=100; height=50; rounding=10",
        5000.0 - (4.0 - PI) * 100.0,
    );
    assert_area("polygon sides=6; radius=100", 1.5 * 3_f64.sqrt() * 1e4);
    assert_area(
        "star tips=4; radius=100; depth=0.5",
        4.0 * 100.0 * 50.0 * 0.5_f64.sqrt(),
    );

    let assert_length = |shape: &str, length: f64| {
        let map = map(&format!("a shape.{shape}"));
        assert_near(drawn_length(&map), length, 1e-4);
    };
    let wave = |form: &str| format!("wave form={form:?}; length=160; height=15; waves=2");
    assert_length("line length=70", 70.0);
    assert_length(&wave("zigzag"), 200.0);
    assert_length(&wave("square"), 280.0);
}
