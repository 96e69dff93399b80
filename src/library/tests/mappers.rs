//! Tests of the mappers that transform, place, keep and fill. Most work on sixteen squares.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use super::*;
use crate::base::convert::{floor_count, round_int};

#[test]
fn scaling_faces_scales_their_areas_and_keeps_their_labels_and_corners() {
    let map = map_on_squares("m map.transform-faces pattern=@g; scale=0.5; angle=30");

    assert_near(total_area(&map), 4e4, 1e-4);
    assert_eq!(map.vertex_count(), 64);
    assert_eq!(labels_at(&map, 50.0, 150.0), "b");
}

#[test]
fn scaling_edges_scales_their_lengths() {
    let map = map_on_squares("m map.transform-edges pattern=@g; scale=0.25");

    assert_near(drawn_length(&map), 1000.0, 1e-6);
}

#[test]
fn shapes_are_placed_on_every_vertex_and_fitted_in_every_face() {
    let on_vertices = map_on_squares(
        "s shape.circle
         m map.place-on-vertices pattern=@g; shape=@s",
    );
    assert_eq!(on_vertices.face_count(), 25);

    for (fit, area) in [
        ("own-size", 12.0),
        ("inside", 1200.0),
        ("bounds", 1875.0),
        ("stretch", 2500.0),
    ] {
        let in_faces = map_on_squares(&format!(
            "s shape.rectangle width=8; height=6
             m map.place-in-faces pattern=@g; shape=@s; scale=0.5; fit={fit:?}"
        ));
        assert_eq!(total_area(&in_faces), 16.0 * area, "{fit}");
    }
}

#[test]
fn a_shape_placed_in_a_ring_lies_in_the_ring_and_not_in_its_hole() {
    let lines = "
        big shape.circle radius=150
        small shape.circle radius=100
        ring merge.outside pattern=@big; mask=@small
        m map.place-in-faces pattern=@ring; shape=@small";
    let map = map(lines);

    // The ring is 50 px wide, so the circle that fits in it has a radius of 25 px.
    assert_eq!(map.face_count(), 1);
    assert_near(total_area(&map), PI * 25.0 * 25.0, 0.05);
}

#[test]
fn faces_and_their_labels_survive_a_wave_on_every_edge() {
    for settings in ["height=1", "repeat=25", "mirror=@c", "reverse=@c"] {
        let map = map_on_squares(&format!(
            "s shape.wave
             c field.chance
             m map.place-on-edges pattern=@g; shape=@s; {settings}"
        ));

        assert_eq!(map.vertex_count(), 25);
        assert_eq!(map.edge_count(), 40);
        assert_eq!(map.face_count(), 16);
        assert_every_area_near(&map, 1e4, 1e-3);
        assert_eq!(labels_at(&map, 50.0, 150.0), "b");
        // The straight edges were 4000 px long.
        assert!(drawn_length(&map) > 4200.0);
    }
}

#[test]
fn closed_shapes_on_edges_take_the_place_of_the_faces() {
    let map = map_on_squares(
        "s shape.polygon sides=4
         m map.place-on-edges pattern=@g; shape=@s; height=0.1",
    );

    assert_eq!(solid(&map).len(), 40);
    assert_near(total_area(&map), 40.0 * 50.0 * 10.0, 1e-4);
}

#[test]
fn dropping_faces_leaves_gaps_and_dropping_edges_merges_faces() {
    let kept = map_on_squares(
        r#"l field.has-label labels=["b"]
        m map.keep pattern=@g; select=@l"#,
    );
    assert_eq!(areas(&kept), [1e4; 8]);
    assert_eq!(labels_at(&kept, 50.0, 150.0), "b");

    let lines = r#"
        g partition.grid width=100; height=100; row_labels=["a", "b"]; row_edge_labels=["", "x"]
        l field.has-label labels=["x"]
        m map.keep pattern=@g; cells="edges"; select=@l; drop=true"#;
    let merged = map(lines);
    assert_eq!(areas(&merged), [2e4; 8]);
    assert_eq!(labels_at(&merged, 50.0, 50.0), "a b");
}

#[test]
fn a_dropped_vertex_takes_its_edges_with_it() {
    let map = map_on_squares(
        r#"s shape.circle
        i field.inside mask=@s
        m map.keep pattern=@g; cells="vertices"; select=@i; drop=true"#,
    );

    // The middle vertex goes with its four edges, and its four faces become one.
    assert_eq!(map.edge_count(), 36);
    assert_eq!(map.face_count(), 13);
}

#[test]
fn each_face_is_filled_at_its_own_angle() {
    let map = map_on_squares(
        "r field.random to=180
         h partition.stripes spacing=4; angle=@r
         m map.fill-faces pattern=@g; fill=@h; keep_pattern=false",
    );
    assert_near(drawn_length(&map), PAGE_AREA / 4.0, 0.01);

    let angle_in_half_degrees = |edge: EdgeId| {
        let [from, to] = map.endpoints(edge).map(|end| map.position(end));
        round_int((to - from).atan2().to_degrees() * 2.0)
    };
    let angles: BTreeSet<i64> = drawn_edges(&map)
        .filter(|&edge| edge_length(&map, edge) > 50.0)
        .map(angle_in_half_degrees)
        .collect();
    assert!((14..=18).contains(&angles.len()));
    assert_eq!(labels_at(&map, 50.0, 150.0), "b");
}

#[test]
fn fills_on_both_sides_of_a_slanted_edge_leave_no_slivers_between_them() {
    for settings in [
        "keep_pattern=true",
        "keep_pattern=false",
        r#"border="outline""#,
    ] {
        let map = map(&format!(
            "g partition.uniform size=120
             h partition.random size=15
             m map.fill-faces pattern=@g; fill=@h; {settings}"
        ));
        assert_near(total_area(&map), PAGE_AREA, 1e-5);

        let slivers = map
            .faces()
            .filter(|&face| map.is_sliver(face) && map.perimeter(face) > 1.0);
        assert_eq!(slivers.count(), 0, "{settings}");
    }
}

#[test]
fn random_values_hold_still_while_a_slider_moves_the_cells() {
    // The column and the row of each square that is kept.
    let kept_at = |scale: f64| {
        let map = map_on_squares(&format!(
            "t map.transform-faces pattern=@g; scale={scale}; move_x={scale}
             c field.chance
             m map.keep pattern=@t; select=@c"
        ));
        solid(&map)
            .into_iter()
            .map(|face| (map.face_mass(face).centroid.to_vec2() / 100.0).floor())
            .collect::<Vec<_>>()
    };

    let kept = kept_at(0.9);
    assert_eq!(kept, kept_at(0.6));
    assert!((3..14).contains(&kept.len()));
}

#[test]
fn a_shape_with_a_random_input_differs_from_cell_to_cell() {
    let map = map_on_squares(
        r#"r field.random from=10; to=30; step=10
        s shape.rectangle width=@r; height=1
        m map.place-in-faces pattern=@g; shape=@s; fit="own-size""#,
    );

    let distinct_areas: BTreeSet<usize> = areas(&map).into_iter().map(floor_count).collect();
    assert_eq!(distinct_areas, BTreeSet::from([10, 20, 30]));
}

#[test]
fn faces_that_merge_across_the_side_of_the_page_stay_faces() {
    let lines = r#"
        g partition.grid width=20; height=20
        c field.chance share=0.4
        m map.keep pattern=@g; cells="edges"; select=@c"#;

    assert_near(total_area(&map(lines)), PAGE_AREA, 1e-6);
}

#[test]
fn faces_that_merge_keep_only_the_numbers_that_they_agree_on() {
    let lines = r#"
        grid partition.grid width=100; height=100
        dice field.chance
        all map.set-labels pattern=@grid; labels=["soil=7", "old"]
        some map.set-labels pattern=@all; labels=["depth=1", "use=wood"]; select=@dice
        every map.set-labels pattern=@some; labels=["depth=2", "use=farm"]
        one map.keep pattern=@every; cells="edges"; select=false
        painted style.fill pattern=@one"#;

    assert_eq!(
        labels_at(&map(lines), 150.0, 150.0),
        "old soil=7 use=farm use=wood"
    );
}
