//! Tests of the mappers that change the outlines of cells, split them, relabel them or repeat.

use std::f64::consts::PI;

use super::*;
use crate::eval::Severity;

#[test]
fn insetting_rounding_and_smoothing_give_the_areas_that_geometry_predicts() {
    let reshaped_to_area = |mapper: &str, area: f64| {
        let map = map_on_squares(&format!(
            "t map.inset pattern=@g; distance=0
             m map.{mapper}; pattern=@t"
        ));
        assert_eq!(solid(&map).len(), 16, "{mapper}");
        assert_every_area_near(&map, area, 2e-3);
        assert_eq!(labels_at(&map, 50.0, 150.0), "b");
        map
    };
    let rounded_square = |radius: f64| 1e4 - (4.0 - PI) * radius * radius;

    let inset = reshaped_to_area("inset distance=10", 6400.0);
    assert_eq!(inset.vertex_count(), 16 * 4);

    reshaped_to_area("round-corners radius=20", rounded_square(20.0));
    // A radius that is too large for a side is cut down to fit.
    reshaped_to_area("round-corners radius=900", rounded_square(45.0));
    reshaped_to_area("smooth amount=1", 1e4 * 5.0 / 6.0);

    let inset_to_nothing = evaluate(&graph(
        "g partition.grid
         m map.inset pattern=@g; distance=40",
    ));
    assert_eq!(inset_to_nothing.problems[0].severity, Severity::Note);
}

#[test]
fn new_outlines_keep_the_labels_of_edges_and_vertices_and_an_inset_widens_holes() {
    for mapper in ["inset", "round-corners", "smooth"] {
        let map = map_on_squares(&format!(
            r#"v map.set-labels pattern=@g; cells="vertices"; labels=["pin"]
            t map.transform-faces pattern=@v
            m map.{mapper} pattern=@t"#
        ));

        let level_length: f64 = map
            .edges()
            .filter(|&edge| map.edge_labels(edge).contains("level"))
            .map(|edge| edge_length(&map, edge))
            .sum();
        assert_near(level_length, drawn_length(&map) / 2.0, 0.08);
        for vertex in map.vertices() {
            assert!(map.vertex_labels(vertex).contains("pin"), "{mapper}");
        }
    }

    let inset_ring = "
        a shape.circle radius=100
        b shape.circle radius=50
        r merge.outside pattern=@a; mask=@b
        m map.inset pattern=@r; distance=10";
    let area = PI * (90.0 * 90.0 - 60.0 * 60.0);
    assert_near(total_area(&map(inset_ring)), area, 5e-3);
}

#[test]
fn jitter_wobble_and_smoothed_edges_keep_the_faces_joined() {
    let zigzag_length = 4000.0 * 1.16_f64.sqrt();

    for mapper in [
        "jitter distance=20",
        "wobble distance=9",
        r#"smooth cells="edges""#,
    ] {
        let map = map_on_squares(&format!(
            r#"z shape.wave form="zigzag"
            e map.place-on-edges pattern=@g; shape=@z
            m map.{mapper}; pattern=@e"#
        ));

        assert_eq!(map.vertex_count(), 25, "{mapper}");
        assert_eq!(map.edge_count(), 40, "{mapper}");
        assert_eq!(map.face_count(), 16, "{mapper}");
        assert_eq!(labels_at(&map, 50.0, 150.0), "b", "{mapper}");

        let has_changed = (drawn_length(&map) - zigzag_length).abs() > 1.0;
        assert!(has_changed, "{mapper}");
    }
}

#[test]
fn a_shearing_warp_keeps_every_area() {
    let map = map_on_squares(
        r#"f field.formula formula="y / 2"
        m map.warp pattern=@g; move_x=@f"#,
    );

    assert_every_area_near(&map, 1e4, 1e-6);
}

#[test]
fn the_dual_of_triangles_is_hexagons() {
    let lines = "
        t partition.triangles side=40; angle=10
        m map.dual pattern=@t";
    let hexagons = map(lines);
    assert_near(total_area(&hexagons), PAGE_AREA, 1e-4);

    // There are two triangles for each vertex, and so for each hexagon.
    let two_triangles = 40.0 * 40.0 * 3_f64.sqrt() / 2.0;
    let middle = hexagons.face_at(Point::new(200.0, 200.0));
    assert_near(hexagons.face_mass(middle).area, two_triangles, 1e-3);
}

#[test]
fn no_two_neighbouring_hexagons_or_triangles_share_a_label() {
    for partition in ["hexagons", "triangles"] {
        let map = map(&format!(
            r#"m partition.{partition} face_labels=["a", "b", "c"]"#
        ));

        for edge in map.edges() {
            let [right, left] = map
                .faces_beside(edge)
                .map(|face| map.face_as_area(face).labels);
            assert_ne!(right, left, "{partition}");
        }
    }
}

#[test]
fn splitting_faces_conserves_area_and_labels() {
    for (cut, parts) in [
        ("to-corners", 4),
        ("to-edges", 4),
        ("diagonal", 2),
        ("across", 2),
    ] {
        let map = map_on_squares(&format!(
            "m map.split-faces pattern=@g; cut={cut:?}; angle=30"
        ));

        assert_eq!(map.face_count(), 16 * parts);
        assert_eq!(labels_at(&map, 40.0, 110.0), "b");
        assert_every_area_near(&map, 1e4 / parts as f64, 1e-4);
    }
}

#[test]
fn labels_that_are_set_survive_mapping_and_merging() {
    let map = map_on_squares(
        r#"b field.on-boundary
        l map.set-labels pattern=@g; labels=["rim"]; select=@b; replace=true
        i map.inset pattern=@l
        h partition.stripes spacing=30; face_labels=["band"]
        u merge.union first=@i; second=@h
        c shape.circle radius=180
        m merge.inside pattern=@u; mask=@c"#,
    );

    assert_eq!(labels_at(&map, 50.0, 170.0), "band rim");
    assert_eq!(labels_at(&map, 170.0, 170.0), "b band");
}

#[test]
fn a_repeat_feeds_each_round_into_the_next() {
    // The rounds inset by 1, 2, 3 and 4 px, which leaves squares of 80 px.
    let repeated = |settings: &str| {
        map_on_squares(&format!(
            "p map.previous
             n field.round
             i map.inset pattern=@p; distance=@n
             m map.repeat pattern=@g; step=@i; times=4; {settings}"
        ))
    };
    assert_eq!(areas(&repeated("keep_all=false")), [6400.0; 16]);
    assert_eq!(repeated("keep_all=true").face_count(), 16 * 5);

    let too_many_faces = evaluate(&graph(
        "g partition.grid
         p map.previous
         s map.split-faces pattern=@p
         m map.repeat pattern=@g; step=@s; times=12",
    ));
    assert!(first_message(&too_many_faces).contains("fewer rounds"));

    let outside_a_repeat = evaluate(&graph("p map.previous"));
    assert!(first_message(&outside_a_repeat).contains("Repeat"));
}
