use super::*;

/// Squares of 50 px and a centred mask of 170 px, which covers 4 of them and cuts 12.
fn masked(merge: &str, border: &str) -> Arc<PlanarMap> {
    map(&format!(
        "g partition.grid\ns shape.rectangle width=170; height=170\nm merge.{merge} pattern=@g; mask=@s; border={border:?}"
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
    assert_eq!(
        ["crop", "outline"].map(|border| drawn_length(&masked("inside", border))),
        [6.0 * 170.0, 10.0 * 170.0]
    );
}

#[test]
fn a_union_cuts_the_faces_of_both_and_joins_their_labels() {
    let map = map(r#"a partition.stripes spacing=100; face_labels=["a", "b"]
        b partition.stripes spacing=200; angle=-90; face_labels=["x", "y"]
        u merge.union first=@a; second=@b"#);
    assert_eq!(
        (areas(&map), labels_at(&map, 250.0, 50.0)),
        (vec![2e4; 8], "a y".into())
    );
}

#[test]
fn hatching_keeps_out_of_a_hole() {
    let map = map(r#"big shape.rectangle width=300; height=300
        small shape.rectangle width=100; height=100
        ring merge.outside pattern=@big; mask=@small
        h partition.stripes spacing=2; angle=30
        m merge.inside pattern=@h; mask=@ring; border="crop""#);
    assert_near(drawn_length(&map), 8e4 / 2.0, 1e-3);
}

#[test]
fn a_drawn_border_does_not_turn_gaps_and_holes_into_faces() {
    let start =
        "g partition.grid\nt map.transform-faces pattern=@g; scale=0.5\ns shape.circle radius=120";
    for merge in ["inside", "outside"] {
        let area = |border: &str| {
            total_area(&map(&format!(
                "{start}\nm merge.{merge} pattern=@t; mask=@s; border={border:?}"
            )))
        };
        assert_near(area("outline"), area("crop"), 1e-5);
    }
    let lines = map(&format!(
        "{start}\nl shape.line length=400\nm merge.inside pattern=@l; mask=@s"
    ));
    assert_eq!(solid(&lines).len(), 2);
}
