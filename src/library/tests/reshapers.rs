use std::f64::consts::PI;

use super::mappers::on_squares;
use super::*;

#[test]
fn insetting_rounding_and_smoothing_give_the_areas_that_geometry_predicts() {
    let cases = [
        ("inset distance=10", 6400.0, 4),
        ("round-corners radius=20", 1e4 - (4.0 - PI) * 400.0, 0),
        (
            "round-corners radius=900",
            1e4 - (4.0 - PI) * 45.0 * 45.0,
            0,
        ),
        ("smooth amount=1", 1e4 * 5.0 / 6.0, 0),
    ];
    for (mapper, area, corners) in cases {
        let map = on_squares(&format!(
            "t map.inset pattern=@g; distance=0\nm map.{mapper}; pattern=@t"
        ));
        assert!(
            solid(&map).len() == 16 && (corners == 0 || map.vertex_count() == 16 * corners),
            "{mapper}"
        );
        areas(&map)
            .into_iter()
            .for_each(|found| assert_near(found, area, 2e-3));
        assert_eq!(labels_at(&map, 50.0, 150.0), "b");
    }
    assert_eq!(
        evaluate(&graph(
            "g partition.grid\nm map.inset pattern=@g; distance=40"
        ))
        .problems[0]
            .severity,
        crate::eval::Severity::Note
    );
}

#[test]
fn new_outlines_keep_the_labels_of_edges_and_vertices_and_an_inset_widens_holes() {
    for mapper in ["inset", "round-corners", "smooth"] {
        let map = on_squares(&format!(
            "v map.set-labels pattern=@g; cells=\"vertices\"; labels=[\"pin\"]\nt map.transform-faces pattern=@v\nm map.{mapper} pattern=@t"
        ));
        let level = map
            .edges()
            .filter(|&edge| map.edge_labels(edge).has("level"));
        assert_near(
            level
                .map(|edge| polyline::length(&map.edge_polyline(edge)))
                .sum(),
            drawn_length(&map) / 2.0,
            0.08,
        );
        assert!(
            map.vertices()
                .all(|vertex| map.vertex_labels(vertex).has("pin")),
            "{mapper}"
        );
    }
    let ring = map(
        "a shape.circle radius=100\nb shape.circle radius=50\nr merge.outside pattern=@a; mask=@b\nm map.inset pattern=@r; distance=10",
    );
    assert_near(total_area(&ring), PI * (8100.0 - 3600.0), 5e-3);
}

#[test]
fn jitter_wobble_and_smoothed_edges_keep_the_faces_joined() {
    for mapper in [
        "jitter distance=20",
        "wobble distance=9",
        "smooth cells=\"edges\"",
    ] {
        let map = on_squares(&format!(
            "z shape.wave form=\"zigzag\"\ne map.place-on-edges pattern=@g; shape=@z\nm map.{mapper}; pattern=@e"
        ));
        assert_eq!(
            (
                map.vertex_count(),
                map.edge_count(),
                map.face_count(),
                labels_at(&map, 50.0, 150.0)
            ),
            (25, 40, 16, "b".into()),
            "{mapper}"
        );
        assert!(
            (drawn_length(&map) - 4000.0 * 1.16_f64.sqrt()).abs() > 1.0,
            "{mapper}"
        );
    }
}

#[test]
fn a_shearing_warp_keeps_every_area() {
    areas(&on_squares(
        "f field.formula formula=\"y / 2\"\nm map.warp pattern=@g; move_x=@f",
    ))
    .into_iter()
    .for_each(|area| assert_near(area, 1e4, 1e-6));
}

#[test]
fn the_dual_of_triangles_is_hexagons() {
    let hexagons = map("t partition.triangles side=40; angle=10\nm map.dual pattern=@t");
    assert_near(total_area(&hexagons), 16e4, 1e-4);
    assert_near(
        hexagons.mass(hexagons.face_at(Point::new(200.0, 200.0))).0,
        40.0 * 40.0 * 3_f64.sqrt() / 2.0,
        1e-3,
    );
}

#[test]
fn no_two_neighbouring_hexagons_or_triangles_share_a_label() {
    for partition in ["hexagons", "triangles"] {
        let map = map(&format!(
            "m partition.{partition} face_labels=[\"a\", \"b\", \"c\"]"
        ));
        assert!(
            map.edges()
                .map(|edge| map.sides(edge).map(|face| map.area(face).labels))
                .all(|[right, left]| right != left)
        );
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
        let map = on_squares(&format!(
            "m map.split-faces pattern=@g; cut={cut:?}; angle=30"
        ));
        assert_eq!(
            (map.face_count(), labels_at(&map, 40.0, 110.0)),
            (16 * parts, "b".into())
        );
        areas(&map)
            .into_iter()
            .for_each(|area| assert_near(area, 1e4 / parts as f64, 1e-4));
    }
}

#[test]
fn labels_that_are_set_survive_mapping_and_merging() {
    let map = on_squares(
        "b field.on-boundary\nl map.set-labels pattern=@g; labels=[\"rim\"]; select=@b; replace=true\ni map.inset pattern=@l
        h partition.stripes spacing=30; face_labels=[\"band\"]\nu merge.union first=@i; second=@h\nc shape.circle radius=180\nm merge.inside pattern=@u; mask=@c",
    );
    assert_eq!(
        [labels_at(&map, 50.0, 170.0), labels_at(&map, 170.0, 170.0)],
        ["band rim", "b band"]
    );
}

#[test]
fn a_repeat_feeds_each_round_into_the_next() {
    let repeated = |settings: &str| {
        on_squares(&format!(
            "p map.previous\nn field.round\ni map.inset pattern=@p; distance=@n\nm map.repeat pattern=@g; step=@i; times=4; {settings}"
        ))
    };
    assert_eq!(areas(&repeated("keep_all=false")), [6400.0; 16]);
    assert_eq!(repeated("keep_all=true").face_count(), 16 * 5);
    let endless = graph(
        "g partition.grid\np map.previous\ns map.split-faces pattern=@p\nm map.repeat pattern=@g; step=@s; times=12",
    );
    assert!(
        evaluate(&endless).problems[0]
            .error
            .to_string()
            .contains("fewer rounds")
    );
    assert!(
        evaluate(&graph("p map.previous")).problems[0]
            .error
            .to_string()
            .contains("Repeat")
    );
}
