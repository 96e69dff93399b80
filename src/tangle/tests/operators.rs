//! What each operator makes of a shape.

use super::*;
use crate::base::convert::{fraction, round_int};
use crate::geometry::norm;
use crate::tangle::polygon::circle_ring;

#[test]
fn every_operator_tiles_a_concave_shape_with_a_hole() {
    let operators = [
        "regularSplit(line, 20)",
        "regularSplit(line, [20, 7], 1, 30)",
        "regularSplit(circ, 20, 1)",
        "regularSplit(wave, 20)",
        "regularSplit(zigzag, 20, 1)",
        "outline(12)",
        "streamlineSplit(smooth, 9)",
        "streamlineSplit(strip, 12)",
        "streamlineSplit(circular, 12)",
        "place(30, 25)",
        "place(40, 25, shape)",
    ];
    for operator in operators {
        for seed in 0..3 {
            assert_tiles_the_horseshoe(operator, seed);
        }
    }
}

fn assert_tiles_the_horseshoe(operator: &str, seed: u64) {
    let rules = format!(
        "{operator} : s -> [t, t]\n\
         {operator} : t -> [u, u]\n\
         regroup(3) : u -> v\n\
         ungroup() : v -> w\n\
         invert() : w -> [x, y]"
    );
    let tangle = expand_with(HORSESHOE, &rules, TestSettings { seed, ..DEFAULTS });
    let shapes = shapes(&tangle);

    let area = total_area(&shapes);
    assert!(shapes.len() > 3, "{operator}: {} shapes", shapes.len());
    assert!((area - HORSESHOE_AREA).abs() < 2.0, "{operator}: {area}");

    // The band between the bay and the hole is solid, so each point of it is in just one shape.
    for index in 0..150 {
        let x = 300.0 * Key(7).with_cell(index, 0).random_fraction();
        let y = 150.0 + 50.0 * Key(7).with_cell(index, 1).random_fraction();
        let probe = Point::new(x, y);
        let covering = shapes.iter().filter(|shape| shape.polygon.contains(probe));
        assert_eq!(covering.count(), 1, "{operator} at {probe}");
    }
}

#[test]
fn invert_inks_a_lone_remainder_alternate_strips_and_a_checkerboard() {
    let inked_after = |first_rule: &str| {
        let rules = format!("{first_rule}\ninvert() : t -> [<on>, <off>]");
        tagged(&expand(SQUARE, &rules), "on")
    };

    let remainders = inked_after("place(20, 30) : s -> [<blob>, <t>]");
    assert_eq!(remainders.len(), 1);

    let strips = inked_after("regularSplit(line, 40, 0, 0) : s -> t");
    let levels: Vec<_> = strips.iter().map(|strip| strip.centre.y.round()).collect();
    assert_eq!(levels, [20.0, 100.0, 180.0]);

    let squares = inked_after("regularSplit(line, 40, 1, 0) : s -> t");
    assert_eq!(squares.len(), 13);
    for square in squares {
        assert_eq!((square.centre.x + square.centre.y).round() % 80.0, 40.0);
    }
}

#[test]
fn outline_lists_the_inside_first_and_a_split_runs_across_the_last() {
    let outlined = expand(SQUARE, "outline(10) : s -> [<in>, <rim>]");
    assert_eq!(tagged(&outlined, "in")[0].area.round(), 32_400.0);
    assert_eq!(tagged(&outlined, "rim")[0].area.round(), 7_600.0);

    let two_splits = "regularSplit(line, 50, 0, 0) : s -> t\n\
                      regularSplit(line, 20) : t -> u";
    let cells = tagged(&expand(SQUARE, two_splits), "u");
    assert_eq!(cells.len(), 40);
    for cell in cells {
        assert_eq!(cell.bounds.size().round(), (20.0, 50.0).into());
    }
}

#[test]
fn smooth_streamlines_are_rings_a_spacing_apart_and_placed_copies_are_even() {
    let disc: Vec<_> = circle_ring(Point::new(150.0, 150.0), 105.0)
        .skip(1)
        .map(|point| (point.x, point.y))
        .collect();
    let split = expand(&[&disc], "streamlineSplit(smooth, 10) : s -> t");
    let rings = tagged(&split, "t");
    assert!(rings.len() >= 9, "{}", rings.len());
    for ring in &rings[..8] {
        assert!((ring.thickness() - 10.0).abs() < 0.5);
    }

    let placed = expand(HORSESHOE, "place(60, 25) : s -> [<blob>, <>]");
    let blobs = tagged(&placed, "blob");
    for blob in &blobs {
        let count_within = |gap: f64| {
            let is_near = |other: &&Polygon| gap_between_discs(other, blob) < gap;
            blobs.iter().filter(is_near).count()
        };
        // Each overlaps only itself, and has a neighbour close by.
        assert_eq!(count_within(0.0), 1);
        assert!(count_within(20.0) > 1);
    }
    let covered: f64 = blobs.iter().map(|blob| blob.area).sum();
    assert!(covered > 0.4 * HORSESHOE_AREA);
}

fn gap_between_discs(a: &Polygon, b: &Polygon) -> f64 {
    norm(a.centre - b.centre) - (a.bounds.width() + b.bounds.width()) / 2.0
}

#[test]
fn fields_drive_numbers_weights_and_the_thickness_of_stippling() {
    // At the centres of the two columns, `a` is 0.5 and 1.5.
    let columns = "regularSplit(line, 100, 0, 90) : s -> t";

    let outlined = format!("{columns}\noutline(10 * a) : t -> [<in>, <>]");
    let mut widths: Vec<_> = tagged(&expand(SQUARE, &outlined), "in")
        .iter()
        .map(|inside| round_int(inside.bounds.width()))
        .collect();
    widths.sort_unstable();
    assert_eq!(widths, [70, 90]);

    let weighted = format!(
        "{columns}\n\
         ungroup() : t -> u\n\
         fill() : u -> [<never>] weight 0 * a\n\
         fill() : u -> [<always>] weight a"
    );
    for seed in 0..8 {
        let tangle = expand_with(SQUARE, &weighted, TestSettings { seed, ..DEFAULTS });
        assert_eq!(tagged(&tangle, "always").len(), 2);
    }

    // A tone that rises evenly from 0 has three quarters of its weight in the right half.
    let marks = expand(SQUARE, "stippling(dashes, 4, 0.5 * a) : s -> t").marks;
    let on_the_right = marks.points().iter().filter(|dash| dash[0].x > 100.0);
    let right_fraction = fraction(on_the_right.count(), marks.len());
    assert!((right_fraction - 0.75).abs() < 0.06, "{right_fraction}");
}
