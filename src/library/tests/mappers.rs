use std::f64::consts::PI;

use super::*;

/// Sixteen squares of 100 px that end at the page's sides, in rows labelled `a` and `b`.
const SQUARES: &str = r#"g partition.grid width=100; height=100; border="whole"; row_labels=["a", "b"]; row_edge_labels=["level"]"#;

pub fn on_squares(lines: &str) -> Arc<PlanarMap> {
    map(&format!(
        "{SQUARES}\n{lines}\noutput output pattern=@m; size=\"400x400\"; crop=false"
    ))
}

#[test]
fn scaling_faces_scales_their_areas_and_keeps_their_labels_and_corners() {
    let map = on_squares("m map.transform-faces pattern=@g; scale=0.5; angle=30");
    assert_near(total_area(&map), 4e4, 1e-4);
    assert_eq!(
        (map.vertex_count(), labels_at(&map, 50.0, 150.0)),
        (64, "b".into())
    );
}

#[test]
fn scaling_edges_scales_their_lengths() {
    assert_near(
        drawn_length(&on_squares("m map.transform-edges pattern=@g; scale=0.25")),
        1000.0,
        1e-6,
    );
}

#[test]
fn shapes_are_placed_on_every_vertex_and_fitted_in_every_face() {
    assert_eq!(
        on_squares("s shape.circle\nm map.place-on-vertices pattern=@g; shape=@s").face_count(),
        25
    );
    let fitted = |fit: &str| {
        total_area(&on_squares(&format!(
            "s shape.rectangle width=8; height=6\nm map.place-in-faces pattern=@g; shape=@s; scale=0.5; fit={fit:?}"
        )))
    };
    assert_eq!(
        ["own-size", "inside", "bounds", "stretch"].map(fitted),
        [12.0, 1200.0, 1875.0, 2500.0].map(|area| 16.0 * area)
    );
}

#[test]
fn a_shape_placed_in_a_ring_lies_in_the_ring_and_not_in_its_hole() {
    let map =
        map("big shape.circle radius=150\nsmall shape.circle radius=100\nring merge.outside pattern=@big; mask=@small
        m map.place-in-faces pattern=@ring; shape=@small");
    assert_eq!(map.face_count(), 1);
    assert_near(total_area(&map), PI * 25.0 * 25.0, 0.05);
}

#[test]
fn faces_and_their_labels_survive_a_wave_on_every_edge() {
    for settings in ["height=1", "repeat=25", "mirror=@c", "reverse=@c"] {
        let map = on_squares(&format!(
            "s shape.wave\nc field.chance\nm map.place-on-edges pattern=@g; shape=@s; {settings}"
        ));
        assert_eq!(
            (map.vertex_count(), map.edge_count(), map.face_count()),
            (25, 40, 16)
        );
        areas(&map)
            .into_iter()
            .for_each(|area| assert_near(area, 1e4, 1e-3));
        assert!(labels_at(&map, 50.0, 150.0) == "b" && drawn_length(&map) > 4200.0);
    }
}

#[test]
fn closed_shapes_on_edges_take_the_place_of_the_faces() {
    let map = on_squares(
        "s shape.polygon sides=4\nm map.place-on-edges pattern=@g; shape=@s; height=0.1",
    );
    assert_eq!(solid(&map).len(), 40);
    assert_near(total_area(&map), 40.0 * 50.0 * 10.0, 1e-4);
}

#[test]
fn dropping_faces_leaves_gaps_and_dropping_edges_merges_faces() {
    let kept = on_squares("l field.has-label labels=[\"b\"]\nm map.keep pattern=@g; select=@l");
    assert_eq!(
        (areas(&kept), labels_at(&kept, 50.0, 150.0)),
        (vec![1e4; 8], "b".into())
    );
    let merged = map("g partition.grid width=100; height=100; row_labels=[\"a\", \"b\"]; row_edge_labels=[\"\", \"x\"]
        l field.has-label labels=[\"x\"]\nm map.keep pattern=@g; cells=\"edges\"; select=@l; drop=true");
    assert_eq!(
        (areas(&merged), labels_at(&merged, 50.0, 50.0)),
        (vec![2e4; 8], "a b".into())
    );
}

#[test]
fn a_dropped_vertex_takes_its_edges_with_it() {
    let map = on_squares(
        "s shape.circle\ni field.inside mask=@s\nm map.keep pattern=@g; cells=\"vertices\"; select=@i; drop=true",
    );
    assert_eq!((map.edge_count(), map.face_count()), (36, 13));
}

#[test]
fn each_face_is_filled_at_its_own_angle() {
    let map = on_squares(
        "r field.random to=180\nh partition.stripes spacing=4; angle=@r\nm map.fill-faces pattern=@g; fill=@h; keep_pattern=false",
    );
    assert_near(drawn_length(&map), 16e4 / 4.0, 0.01);
    let slope = |edge| {
        let [from, to] = map.ends(edge).map(|end| map.location(end));
        ((to - from).atan2().to_degrees() * 2.0).round() as i32
    };
    let long = map
        .edges()
        .filter(|&edge| !map.is_seam(edge) && polyline::length(&map.edge_polyline(edge)) > 50.0);
    assert!(
        (14..=18).contains(
            &long
                .map(slope)
                .collect::<std::collections::BTreeSet<_>>()
                .len()
        )
    );
    assert_eq!(labels_at(&map, 50.0, 150.0), "b");
}

#[test]
fn fills_on_both_sides_of_a_slanted_edge_leave_no_slivers_between_them() {
    for settings in [
        "keep_pattern=true",
        "keep_pattern=false",
        "border=\"outline\"",
    ] {
        let map = map(&format!(
            "g partition.uniform size=120\nh partition.random size=15\nm map.fill-faces pattern=@g; fill=@h; {settings}"
        ));
        assert_near(total_area(&map), 16e4, 1e-5);
        let bare = map
            .faces()
            .filter(|&face| map.is_sliver(face) && map.perimeter(face) > 1.0);
        assert_eq!(bare.count(), 0, "{settings}");
    }
}

#[test]
fn random_values_hold_still_while_a_slider_moves_the_cells() {
    let kept_at = |scale: f64| {
        let map = on_squares(&format!(
            "t map.transform-faces pattern=@g; scale={scale}; move_x={scale}\nc field.chance\nm map.keep pattern=@t; select=@c"
        ));
        solid(&map)
            .into_iter()
            .map(|face| (map.mass(face).1.to_vec2() / 100.0).floor())
            .collect::<Vec<_>>()
    };
    assert_eq!(kept_at(0.9), kept_at(0.6));
    assert!((3..14).contains(&kept_at(0.9).len()));
}

#[test]
fn a_shape_with_a_random_input_differs_from_cell_to_cell() {
    let map = on_squares(
        "r field.random from=10; to=30; step=10\ns shape.rectangle width=@r; height=1\nm map.place-in-faces pattern=@g; shape=@s; fit=\"own-size\"",
    );
    assert_eq!(
        areas(&map)
            .into_iter()
            .map(|area| area as u32)
            .collect::<std::collections::BTreeSet<_>>(),
        [10, 20, 30].into()
    );
}

#[test]
fn faces_that_merge_across_the_side_of_the_page_stay_faces() {
    let map = map(
        "g partition.grid width=20; height=20\nc field.chance share=0.4\nm map.keep pattern=@g; cells=\"edges\"; select=@c",
    );
    assert_near(total_area(&map), 16e4, 1e-6);
}

#[test]
fn faces_that_merge_keep_only_the_numbers_that_they_agree_on() {
    let merged = map(r#"grid partition.grid width=100; height=100
        dice field.chance
        all map.set-labels pattern=@grid; labels=["soil=7", "old"]
        some map.set-labels pattern=@all; labels=["depth=1", "use=wood"]; select=@dice
        every map.set-labels pattern=@some; labels=["depth=2", "use=farm"]
        one map.keep pattern=@every; cells="edges"; select=false
        painted style.fill pattern=@one"#);
    assert_eq!(
        labels_at(&merged, 150.0, 150.0),
        "old soil=7 use=farm use=wood"
    );
}
