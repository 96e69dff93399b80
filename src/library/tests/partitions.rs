//! Tests of the partitions: how they cover the page, treat its border, and label their cells.

use super::*;
use crate::base::convert::fraction;

/// Partitions into bands, which are longer than any page.
const BAND_PARTITIONS: [&str; 2] = ["stripes angle=20", "rings"];

/// Partitions into small cells.
const CELL_PARTITIONS: [&str; 6] = [
    "triangles angle=7; side=40",
    "hexagons angle=7; side=20",
    "grid angle=20; stagger=0.3; corner=70",
    "grid column_widths=[1, 0.3]",
    "uniform size=30",
    "random size=30",
];

fn has_seams(map: &PlanarMap) -> bool {
    map.edges().any(|edge| map.is_seam(edge))
}

#[test]
fn cells_tile_the_page() {
    for partition in BAND_PARTITIONS.into_iter().chain(CELL_PARTITIONS) {
        let map = map(&format!("a partition.{partition}"));

        assert_near(total_area(&map), PAGE_AREA, 1e-6);
        for face in map.faces() {
            assert_eq!(map.areas_over(face).count(), 1, "{partition}");
        }
    }
}

#[test]
fn border_modes_cut_drop_or_keep_the_cells_on_the_border() {
    for partition in CELL_PARTITIONS {
        let with_border = |border: &str| {
            map(&format!(
                r#"a partition.{partition}; border={border:?}
                output output pattern=@a; size="410x410"; crop=false"#
            ))
        };
        let crop = with_border("crop");
        let outline = with_border("outline");
        let whole = with_border("whole");
        let overlap = with_border("overlap");

        let cropped_area = total_area(&crop);
        assert_near(cropped_area, 410.0 * 410.0, 1e-6);
        assert!(total_area(&whole) < cropped_area - 1.0, "{partition}");
        assert!(total_area(&overlap) > cropped_area + 1.0, "{partition}");
        assert_eq!(overlap.face_count(), crop.face_count(), "{partition}");

        assert!(has_seams(&crop), "{partition}");
        assert!(!has_seams(&outline), "{partition}");
        assert!(!has_seams(&whole), "{partition}");
    }
}

#[test]
fn whole_stripes_all_have_their_full_width() {
    let map = map(r#"a partition.stripes spacing=30; offset=5; border="whole""#);

    assert_eq!(areas(&map), [12_000.0; 13]);
}

#[test]
fn widths_and_labels_go_round_in_cycles() {
    let labels = r#"face_labels=["a", "b", "c"]; edge_labels=["x", "y"]"#;
    let stripes = map(&format!(
        "a partition.stripes spacing=10; widths=[3, 1]; {labels}"
    ));
    assert_eq!(
        [15.0, 35.0, 55.0, 75.0].map(|y| labels_at(&stripes, 9.0, y)),
        ["a", "b", "c", "a"]
    );
    for edge in drawn_edges(&stripes) {
        let starts_a_cycle = stripes.edge_polyline(edge)[0].y % 40.0 == 0.0;
        assert_eq!(stripes.edge_labels(edge).contains("x"), starts_a_cycle);
    }

    let grid = map(r#"a partition.grid row_labels=["a", "b"]; column_labels=["x", "y"]"#);
    assert_eq!(labels_at(&grid, 9.0, 9.0), "a x");
    assert_eq!(labels_at(&grid, 59.0, 9.0), "a y");
    assert_eq!(labels_at(&grid, 59.0, 59.0), "b y");
}

#[test]
fn weighted_labels_come_in_their_proportions() {
    let labels = r#"face_labels=["a:3", "b"]; edge_labels=["c", "d:4"]; vertex_labels=["e", ":1"]"#;
    let map = map(&format!("a partition.uniform size=8; {labels}"));

    let faces = map
        .faces()
        .filter(|&face| map.face_as_area(face).labels.contains("a"));
    assert_near(fraction(faces.count(), map.face_count()), 0.75, 0.04);

    let edges = map
        .edges()
        .filter(|&edge| map.edge_labels(edge).contains("d"));
    assert_near(fraction(edges.count(), map.edge_count()), 0.78, 0.04);

    let vertices = map
        .vertices()
        .filter(|&vertex| map.vertex_labels(vertex).contains("e"));
    assert_near(fraction(vertices.count(), map.vertex_count()), 0.48, 0.06);
}

#[test]
fn a_larger_page_shows_more_of_the_same_random_pattern() {
    // Cells near the sides of the smaller page are cut, so only the middle can be compared.
    let middle = 60.0..340.0;
    let is_in_middle = |point: &Point| middle.contains(&point.x) && middle.contains(&point.y);

    for partition in CELL_PARTITIONS {
        let middle_edges = |size: &str| {
            let map = map(&format!(
                "a partition.{partition}
                 r field.random to=90
                 b map.transform-faces pattern=@a; scale=0.5; angle=@r
                 output output pattern=@b; size={size:?}"
            ));
            map.edges()
                .map(|edge| map.edge_polyline(edge))
                .filter(|points| points.iter().all(is_in_middle))
                .collect::<Vec<_>>()
        };

        let on_small_page = middle_edges("400x400");
        assert!(on_small_page.len() > 50);
        assert_eq!(on_small_page, middle_edges("930x610"), "{partition}");
    }
}

#[test]
fn far_too_many_cells_are_refused_by_naming_the_input() {
    for (partition, input) in [
        ("stripes spacing=0.01; widths=[1e-300]", "spacing"),
        ("grid width=0.01; height=0.01", "width"),
        ("uniform size=0.01", "size"),
    ] {
        let evaluation = evaluate(&graph(&format!("a partition.{partition}")));

        let message = first_message(&evaluation);
        assert!(message.contains(input), "{message}");
        assert!(message.contains("limit"), "{message}");
    }
}
