use super::*;
use crate::geometry::{GridPoint, Rect};

/// The value of the field `f` at the centre of a square of 100 px, read off the width of a shape placed there.
fn value_at(lines: &str, x: f64, y: f64) -> f64 {
    let map = map(&format!(
        "{lines}\ng partition.grid width=100; height=100\nw math.remap value=@f; low=-200; high=200; from=10; to=90
        s shape.rectangle width=@w; height=10\nm map.place-in-faces pattern=@g; shape=@s; fit=\"own-size\""
    ));
    ((map.mass(map.face_at(Point::new(x, y))).0 / 10.0 - 50.0) * 5.0 * 10.0).round() / 10.0
}

#[test]
fn fields_of_position_have_the_values_that_their_definitions_give() {
    let cases = [
        ("f field.gradient to=80", 30.0),
        (
            "f field.radial centre=(0.125, 0); rim=(0.125, 0.5); from=0; to=100",
            75.0,
        ),
        (
            "c shape.rectangle width=100; height=300\nf field.distance lines=@c; reach=200; to=200",
            100.0,
        ),
        (
            "c shape.rectangle width=100; height=300\nf field.along lines=@c",
            -90.0,
        ),
        ("f field.formula formula=\"x + 8 * v + a\"; a=2", 55.0),
        (
            "f field.painted unpainted=7; strokes=[[1, 90, 0, 150, 99, 150], [20, 50, 50, 160]]",
            20.0,
        ),
        (
            "f field.painted unpainted=7; strokes=[[1, 90, 250, 150]]",
            7.0,
        ),
        ("f field.measure measure=\"size\"", 100.0),
        ("f field.measure measure=\"degree\"", 4.0),
        (
            "a field.formula formula=\"x\"\nb math.calculate a=@a; operation=\"round-to\"; b=30\nf math.mix from=@b; to=0; share=0.25",
            45.0,
        ),
    ];
    for (lines, value) in cases {
        assert_eq!(value_at(lines, 50.0, 150.0), value, "{lines}");
    }
}

/// A PNG that is black above a line that falls at 45° and red below it.
fn photo() -> tempfile::NamedTempFile {
    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    image::RgbImage::from_fn(200, 200, |x, y| {
        image::Rgb(if x > y { [0; 3] } else { [255, 0, 0] })
    })
    .save(file.path())
    .unwrap();
    file
}

#[test]
fn an_image_gives_its_tone_its_colour_and_the_direction_of_its_edges() {
    let file = photo();
    let image = format!("i field.image file=File({:?})", file.path());
    let read = |what: &str, x| {
        value_at(
            &format!("{image}\nf field.image-value image=@i; read={what:?}; blur=20"),
            x,
            150.0,
        )
    };
    assert_eq!(
        [
            read("darkness", 350.0),
            read("brightness", 50.0),
            read("edge-direction", 150.0),
            read("edge-strength", 350.0)
        ],
        [1.0, 0.2, 45.0, 0.0]
    );
    let coloured = map(&format!(
        "{image}\nc field.image-colour image=@i\ng partition.grid\nm style.fill pattern=@g; colour=@c"
    ));
    assert_eq!(
        coloured
            .area(coloured.face_at(Point::new(20.0, 300.0)))
            .fill,
        "red".parse().ok()
    );
}

fn count_in(map: &PlanarMap, window: Rect) -> f64 {
    solid(map)
        .into_iter()
        .filter(|&face| window.contains(map.mass(face).1))
        .count() as f64
}

#[test]
fn cells_and_stipples_are_as_dense_as_the_field_says() {
    for node in [
        "partition.uniform size=4",
        "partition.random size=4",
        "scatter.points shape=@dot; spacing=4",
    ] {
        let map = map(&format!(
            "dot shape.circle radius=0.5\nd field.gradient from=0.1; to=0.9\nm {node}; density=@d"
        ));
        for (top, density) in [(0.0, 0.2), (150.0, 0.5), (300.0, 0.8)] {
            assert_near(
                count_in(&map, Rect::new(0.0, top, 400.0, top + 100.0)),
                density * 2500.0,
                0.1,
            );
        }
    }
}

#[test]
fn painting_the_density_in_one_place_leaves_distant_cells_unchanged() {
    for (partition, seed) in ["uniform", "random"]
        .into_iter()
        .flat_map(|partition| (0..4).map(move |seed| (partition, seed)))
    {
        let edges = |strokes: &str, near: bool| {
            let map = map(&format!(
                "d field.painted unpainted=0.4; strokes={strokes}\nm partition.{partition} size=6; density=@d; seed={seed}"
            ));
            let is_wanted = |points: &Vec<GridPoint>| {
                points
                    .iter()
                    .map(|at| at.point().distance(Point::new(100.0, 100.0)))
                    .all(|far| if near { far < 30.0 } else { far > 120.0 })
            };
            map.edges()
                .map(|edge| map.grid_points(edge.forwards()).collect())
                .filter(is_wanted)
                .collect::<std::collections::BTreeSet<_>>()
        };
        let dab = "[[1, 50, 100, 100]]";
        assert!(
            edges("[]", false).len() > 3000 && edges("[]", false) == edges(dab, false),
            "{partition} {seed}"
        );
        assert!(edges(dab, true).len() > edges("[]", true).len() * 3 / 2);
    }
}

#[test]
fn cells_still_tile_the_page_where_the_density_falls_to_nothing() {
    for partition in ["uniform", "random"] {
        assert_near(
            total_area(&map(&format!(
                "d field.radial rim=(0.6, 0.5)\nm partition.{partition} size=4; density=@d"
            ))),
            16e4,
            1e-6,
        );
        assert_near(
            total_area(&map(&format!(
                "d field.formula formula=\"abs(y - 200) > 120\"\nm partition.{partition} size=2.5; density=@d"
            ))),
            16e4,
            1e-6,
        );
    }
}

#[test]
fn packed_shapes_fill_their_container_densely_and_never_touch() {
    for (shape, least_share) in [("circle", 0.62), ("star", 0.38)] {
        let map = map(&format!(
            "s shape.{shape}\nw shape.circle radius=150\nr field.random to=360\nm scatter.pack shape=@s; within=@w; angle=@r; largest=60; smallest=8; gap=0.2"
        ));
        assert!(map.faces().all(|face| {
            map.areas_over(face).count() == 1
                && map
                    .rim(face)
                    .all(|half| !map.is_solid(map.face_of(half.twin())))
        }));
        assert!(
            map.vertices()
                .all(|vertex| map.leaving(vertex).count() == 2)
                && map
                    .curves()
                    .points()
                    .items()
                    .iter()
                    .all(|at| at.distance(Point::new(200.0, 200.0)) < 150.0)
        );
        assert!(
            total_area(&map) > least_share * std::f64::consts::PI * 150.0 * 150.0,
            "{shape}: {}",
            total_area(&map)
        );
    }
}
