//! Tests of the fields, and of the partitions and scatterings whose density follows one.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use super::*;
use crate::geometry::{GridPoint, Rect};

/// The value of the field `f` at the centre of a square of a 100 px grid, to one decimal place.
///
/// A field cannot be seen in a map, so it sets the width of a bar that is placed in the square.
fn value_at(lines: &str, x: f64, y: f64) -> f64 {
    let map = map(&format!(
        r#"{lines}
        g partition.grid width=100; height=100
        w math.remap value=@f; low=-200; high=200; from=10; to=90
        s shape.rectangle width=@w; height=10
        m map.place-in-faces pattern=@g; shape=@s; fit="own-size""#
    ));
    let bar = map.face_at(Point::new(x, y));
    let width = map.face_mass(bar).area / 10.0;

    // This undoes the remapping.
    let value = (width - 50.0) * 5.0;
    (value * 10.0).round() / 10.0
}

#[test]
fn fields_of_position_have_the_values_that_their_definitions_give() {
    let assert_value = |expected: f64, lines: &str| {
        assert_eq!(value_at(lines, 50.0, 150.0), expected, "{lines}");
    };

    assert_value(30.0, "f field.gradient to=80");
    assert_value(
        75.0,
        "f field.radial centre=(0.125, 0); rim=(0.125, 0.5); from=0; to=100",
    );
    assert_value(
        100.0,
        "c shape.rectangle width=100; height=300
         f field.distance lines=@c; reach=200; to=200",
    );
    assert_value(
        -90.0,
        "c shape.rectangle width=100; height=300
         f field.along lines=@c",
    );
    assert_value(55.0, r#"f field.formula formula="x + 8 * v + a"; a=2"#);
    assert_value(
        20.0,
        "f field.painted unpainted=7; strokes=[[1, 90, 0, 150, 99, 150], [20, 50, 50, 160]]",
    );
    assert_value(
        7.0,
        "f field.painted unpainted=7; strokes=[[1, 90, 250, 150]]",
    );
    assert_value(100.0, r#"f field.measure measure="size""#);
    assert_value(4.0, r#"f field.measure measure="degree""#);
    assert_value(
        45.0,
        r#"a field.formula formula="x"
        b math.calculate a=@a; operation="round-to"; b=30
        f math.mix from=@b; to=0; share=0.25"#,
    );
}

/// A PNG that is black above a line that falls at 45°, and red below it.
fn black_and_red_png() -> tempfile::NamedTempFile {
    let black = image::Rgb([0, 0, 0]);
    let red = image::Rgb([255, 0, 0]);
    let pixels = image::RgbImage::from_fn(200, 200, |x, y| if x > y { black } else { red });

    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    pixels.save(file.path()).unwrap();
    file
}

#[test]
fn an_image_gives_its_tone_its_colour_and_the_direction_of_its_edges() {
    let file = black_and_red_png();
    let image = format!("i field.image file=File({:?})", file.path());

    let read = |reading: &str, x: f64| {
        let lines = format!("{image}\nf field.image-value image=@i; read={reading:?}; blur=20");
        value_at(&lines, x, 150.0)
    };
    assert_eq!(read("darkness", 350.0), 1.0);
    assert_eq!(read("brightness", 50.0), 0.2);
    assert_eq!(read("edge-direction", 150.0), 45.0);
    assert_eq!(read("edge-strength", 350.0), 0.0);

    let coloured = map(&format!(
        "{image}
         c field.image-colour image=@i
         g partition.grid
         m style.fill pattern=@g; colour=@c"
    ));
    let below_the_line = coloured.face_at(Point::new(20.0, 300.0));
    assert_eq!(
        coloured.face_as_area(below_the_line).fill,
        "red".parse().ok()
    );
}

/// How many solid faces have their centroid in a window.
fn count_in(map: &PlanarMap, window: Rect) -> usize {
    solid(map)
        .into_iter()
        .filter(|&face| window.contains(map.face_mass(face).centroid))
        .count()
}

#[test]
fn cells_and_stipples_are_as_dense_as_the_field_says() {
    // This many cells of 4 px would fill a band of 400 by 100 px.
    const FULL_BAND: f64 = 2500.0;

    for node in [
        "partition.uniform size=4",
        "partition.random size=4",
        "scatter.points shape=@dot; spacing=4",
    ] {
        let map = map(&format!(
            "dot shape.circle radius=0.5
             d field.gradient from=0.1; to=0.9
             m {node}; density=@d"
        ));

        for (top, density) in [(0.0, 0.2), (150.0, 0.5), (300.0, 0.8)] {
            let band = Rect::new(0.0, top, 400.0, top + 100.0);
            assert_near(count_in(&map, band) as f64, density * FULL_BAND, 0.1);
        }
    }
}

/// The edges of which every point is at an accepted distance from a centre.
fn edges_by_distance(
    map: &PlanarMap,
    centre: Point,
    accepts: impl Fn(f64) -> bool,
) -> BTreeSet<Vec<GridPoint>> {
    let is_accepted = |point: &GridPoint| accepts(point.to_point().distance(centre));
    map.edges()
        .map(|edge| map.grid_points(edge.forwards()).collect::<Vec<_>>())
        .filter(|points| points.iter().all(is_accepted))
        .collect()
}

#[test]
fn painting_the_density_in_one_place_leaves_distant_cells_unchanged() {
    let dab_centre = Point::new(100.0, 100.0);
    let near_edges = |map: &PlanarMap| edges_by_distance(map, dab_centre, |px| px < 30.0);
    let far_edges = |map: &PlanarMap| edges_by_distance(map, dab_centre, |px| px > 120.0);

    for partition in ["uniform", "random"] {
        for seed in 0..4 {
            let painted_with = |strokes: &str| {
                map(&format!(
                    "d field.painted unpainted=0.4; strokes={strokes}
                     m partition.{partition} size=6; density=@d; seed={seed}"
                ))
            };
            let plain = painted_with("[]");
            let dabbed = painted_with("[[1, 50, 100, 100]]");

            let far = far_edges(&plain);
            assert!(far.len() > 3000, "{partition} {seed}");
            assert!(far == far_edges(&dabbed), "{partition} {seed}");
            assert!(near_edges(&dabbed).len() > near_edges(&plain).len() * 3 / 2);
        }
    }
}

#[test]
fn cells_still_tile_the_page_where_the_density_falls_to_nothing() {
    for partition in ["uniform", "random"] {
        let fading = map(&format!(
            "d field.radial rim=(0.6, 0.5)
             m partition.{partition} size=4; density=@d"
        ));
        assert_near(total_area(&fading), PAGE_AREA, 1e-6);

        let with_empty_band = map(&format!(
            r#"d field.formula formula="abs(y - 200) > 120"
            m partition.{partition} size=2.5; density=@d"#
        ));
        assert_near(total_area(&with_empty_band), PAGE_AREA, 1e-6);
    }
}

#[test]
fn packed_shapes_fill_their_container_densely_and_never_touch() {
    for (shape, min_coverage) in [("circle", 0.62), ("star", 0.38)] {
        let map = map(&format!(
            "s shape.{shape}
             w shape.circle radius=150
             r field.random to=360
             m scatter.pack shape=@s; within=@w; angle=@r; largest=60; smallest=8; gap=0.2"
        ));

        // No two shapes overlap, share an edge or share a vertex.
        for face in map.faces() {
            assert_eq!(map.areas_over(face).count(), 1);
            for half in map.rim(face) {
                assert!(!map.is_solid(map.face_of(half.twin())));
            }
        }
        for vertex in map.vertices() {
            assert_eq!(map.outgoing(vertex).count(), 2);
        }

        for point in map.curves().points().items() {
            assert!(point.distance(Point::new(200.0, 200.0)) < 150.0);
        }
        let area = total_area(&map);
        assert!(area > min_coverage * PI * 150.0 * 150.0, "{shape}: {area}");
    }
}
