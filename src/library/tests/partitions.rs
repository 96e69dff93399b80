use super::*;

const PARTITIONS: [&str; 8] = [
    "stripes angle=20",
    "rings",
    "triangles angle=7; side=40",
    "hexagons angle=7; side=20",
    "grid angle=20; stagger=0.3; corner=70",
    "grid column_widths=[1, 0.3]",
    "uniform size=30",
    "random size=30",
];

#[test]
fn cells_tile_the_page() {
    for partition in PARTITIONS {
        let map = map(&format!("a partition.{partition}"));
        assert_near(total_area(&map), 16e4, 1e-6);
        assert!(
            map.faces().all(|face| map.areas_over(face).count() == 1),
            "{partition}"
        );
    }
}

#[test]
fn border_modes_cut_drop_or_keep_the_cells_on_the_border() {
    for partition in &PARTITIONS[2..] {
        let with = |border: &str| {
            map(&format!(
                "a partition.{partition}; border={border:?}\noutput output pattern=@a; size=\"410x410\"; crop=false"
            ))
        };
        let [crop, outline, whole, overlap] = ["crop", "outline", "whole", "overlap"].map(with);
        assert_near(total_area(&crop), 410.0 * 410.0, 1e-6);
        assert!(
            outline.edges().all(|edge| !outline.is_seam(edge))
                && crop.edges().any(|edge| crop.is_seam(edge))
        );
        assert!(
            total_area(&whole) < total_area(&crop) - 1.0
                && total_area(&crop) + 1.0 < total_area(&overlap),
            "{partition}"
        );
        assert!(
            whole.edges().all(|edge| !whole.is_seam(edge))
                && overlap.face_count() == crop.face_count(),
            "{partition}"
        );
    }
}

#[test]
fn whole_stripes_all_have_their_full_width() {
    assert_eq!(
        areas(&map(
            r#"a partition.stripes spacing=30; offset=5; border="whole""#
        )),
        [12_000.0; 13]
    );
}

#[test]
fn widths_and_labels_go_round_in_cycles() {
    let stripes = map(
        r#"a partition.stripes spacing=10; widths=[3, 1]; face_labels=["a", "b", "c"]; edge_labels=["x", "y"]"#,
    );
    assert_eq!(
        [15.0, 35.0, 55.0, 75.0].map(|y| labels_at(&stripes, 9.0, y)),
        ["a", "b", "c", "a"]
    );
    for edge in stripes.edges().filter(|&edge| !stripes.is_seam(edge)) {
        assert_eq!(
            stripes.edge_labels(edge).has("x"),
            stripes.edge_polyline(edge)[0].y % 40.0 == 0.0
        );
    }
    let grid = map(r#"a partition.grid row_labels=["a", "b"]; column_labels=["x", "y"]"#);
    assert_eq!(
        [(9.0, 9.0), (59.0, 9.0), (59.0, 59.0)].map(|(x, y)| labels_at(&grid, x, y)),
        ["a x", "a y", "b y"]
    );
}

#[test]
fn weighted_labels_come_in_their_proportions() {
    let map = map(
        r#"a partition.uniform size=8; face_labels=["a:3", "b"]; edge_labels=["c", "d:4"]; vertex_labels=["e", ":1"]"#,
    );
    let share = |count: usize, of: usize| count as f64 / of as f64;
    assert_near(
        share(
            map.faces()
                .filter(|&face| map.area(face).labels.has("a"))
                .count(),
            map.face_count(),
        ),
        0.75,
        0.04,
    );
    assert_near(
        share(
            map.edges()
                .filter(|&edge| map.edge_labels(edge).has("d"))
                .count(),
            map.edge_count(),
        ),
        0.78,
        0.04,
    );
    assert_near(
        share(
            map.vertices()
                .filter(|&vertex| map.vertex_labels(vertex).has("e"))
                .count(),
            map.vertex_count(),
        ),
        0.48,
        0.06,
    );
}

#[test]
fn a_larger_page_shows_more_of_the_same_random_pattern() {
    for partition in &PARTITIONS[2..] {
        let edges_on = |size: &str| {
            let map = map(&format!(
                "a partition.{partition}\nr field.random to=90\nb map.transform-faces pattern=@a; scale=0.5; angle=@r\noutput output pattern=@b; size={size:?}"
            ));
            let inside = |points: &Vec<_>| {
                points
                    .iter()
                    .all(|p: &Point| (60.0..340.0).contains(&p.x) && (60.0..340.0).contains(&p.y))
            };
            map.edges()
                .map(|edge| map.edge_polyline(edge))
                .filter(inside)
                .collect::<Vec<_>>()
        };
        assert!(edges_on("400x400").len() > 50);
        assert_eq!(edges_on("400x400"), edges_on("930x610"), "{partition}");
    }
}

#[test]
fn far_too_many_cells_are_refused_by_naming_the_input() {
    for (partition, input) in [
        ("stripes spacing=0.01; widths=[1e-300]", "spacing"),
        ("grid width=0.01; height=0.01", "width"),
        ("uniform size=0.01", "size"),
    ] {
        let problems = evaluate(&graph(&format!("a partition.{partition}"))).problems;
        assert!(
            problems[0].error.to_string().contains(input)
                && problems[0].error.to_string().contains("limit"),
            "{problems:?}"
        );
    }
}
