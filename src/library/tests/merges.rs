//! Tests of the merges: inside, outside and union.

use super::*;

/// Squares of 50 px and a centred mask of 170 px, which covers 4 of them and cuts 12.
fn masked(merge: &str, border: &str) -> Arc<PlanarMap> {
    map(&format!(
        "g partition.grid
         s shape.rectangle width=170; height=170
         m merge.{merge} pattern=@g; mask=@s; border={border:?}"
    ))
}

#[test]
fn inside_and_outside_treat_the_border_as_asked() {
    let borders = ["crop", "outline", "whole", "overlap"];
    assert_eq!(
        borders.map(|border| total_area(&masked("inside", border))),
        [28_900.0, 28_900.0, 1e4, 4e4]
    );
    assert_eq!(
        borders.map(|border| total_area(&masked("outside", border))),
        [131_100.0, 131_100.0, 12e4, 15e4]
    );

    // Six lines of the grid cross the mask, and an outline adds the mask's four sides.
    assert_eq!(drawn_length(&masked("inside", "crop")), 6.0 * 170.0);
    assert_eq!(drawn_length(&masked("inside", "outline")), 10.0 * 170.0);
}

#[test]
fn a_union_cuts_the_faces_of_both_and_joins_their_labels() {
    let lines = r#"
        a partition.stripes spacing=100; face_labels=["a", "b"]
        b partition.stripes spacing=200; angle=-90; face_labels=["x", "y"]
        u merge.union first=@a; second=@b"#;
    let map = map(lines);

    assert_eq!(areas(&map), [2e4; 8]);
    assert_eq!(labels_at(&map, 250.0, 50.0), "a y");
}

#[test]
fn hatching_keeps_out_of_a_hole() {
    let lines = r#"
        big shape.rectangle width=300; height=300
        small shape.rectangle width=100; height=100
        ring merge.outside pattern=@big; mask=@small
        h partition.stripes spacing=2; angle=30
        m merge.inside pattern=@h; mask=@ring; border="crop""#;

    // The length of hatching is the area that it covers, divided by its spacing.
    let ring_area = 300.0 * 300.0 - 100.0 * 100.0;
    assert_near(drawn_length(&map(lines)), ring_area / 2.0, 1e-3);
}

#[test]
fn a_drawn_border_does_not_turn_gaps_and_holes_into_faces() {
    let squares_and_circle = "
        g partition.grid
        t map.transform-faces pattern=@g; scale=0.5
        s shape.circle radius=120";

    for merge in ["inside", "outside"] {
        let area_with = |border: &str| {
            total_area(&map(&format!(
                "{squares_and_circle}
                 m merge.{merge} pattern=@t; mask=@s; border={border:?}"
            )))
        };
        assert_near(area_with("outline"), area_with("crop"), 1e-5);
    }

    let halved_circle = map(&format!(
        "{squares_and_circle}
         l shape.line length=400
         m merge.inside pattern=@l; mask=@s"
    ));
    assert_eq!(solid(&halved_circle).len(), 2);
}
