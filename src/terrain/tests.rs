use std::sync::Arc;

use super::contours::contours;
use super::hachures::Hachures;
use super::relief::{Reading, Relief};
use super::slopes::Slopes;
use super::*;
use crate::base::Progress;
use crate::geometry::{angle_of, norm, polyline};
use crate::planar::PlanarMap;
use crate::texture::each_cell::flattened;

const PAGE: Rect = Rect::new(0.0, 0.0, 800.0, 800.0);
const MIDDLE: Point = Point::new(400.0, 400.0);

/// 100 by 100 cells. `height` takes cells from the middle, to the east and the south.
fn raster(system: System, bounds: Rect, height: impl Fn(Vec2) -> f64) -> Raster {
    let heights = (0..10_000).map(|cell| {
        height(Vec2::new(
            f64::from(cell % 100) - 49.5,
            f64::from(cell / 100) - 49.5,
        )) as f32
    });
    Raster {
        width: 100,
        heights: heights.collect(),
        frame: Some((system, Georeference::frame_of(bounds))),
    }
}

/// With cells of 10 m.
fn relief(height: impl Fn(Vec2) -> f64) -> Relief {
    Relief::new(
        Arc::new(
            Terrain::new(
                &raster(System::default(), Rect::new(0.0, 0.0, 1e3, 1e3), height),
                1.0,
                500,
            )
            .unwrap(),
        ),
        1.0,
    )
}

fn read(relief: Relief, reading: Reading, point: Point) -> f64 {
    let sample = relief.terrain.to_page(PAGE).inverse() * point;
    relief.reader(reading, -135.0)(sample)
}

fn cone(place: Vec2) -> f64 {
    1000.0 - 10.0 * norm(place)
}

#[test]
fn a_cone_has_the_slope_aspect_and_shade_that_geometry_predicts() {
    let (lit, dark) = (Point::new(250.0, 250.0), Point::new(550.0, 550.0));
    assert!((read(relief(cone), Reading::Slope, lit) - 45.0).abs() < 0.5);
    assert!(
        (read(relief(cone), Reading::Aspect, lit) + 135.0).abs() < 0.5
            && (read(relief(cone), Reading::Aspect, dark) - 45.0).abs() < 0.5
    );
    assert!((read(relief(cone), Reading::Elevation, Point::new(400.0, 160.0)) - 700.0).abs() < 1.0);
    assert!(
        read(relief(cone), Reading::Shade, lit) < 0.02
            && read(relief(cone), Reading::Shade, dark) > 0.98
    );
    let bumpy = |place: Vec2| {
        place.x
            + if place.x > 0.0 {
                3.0 * libm::sin(2.0 * place.y)
            } else {
                0.0
            }
    };
    assert!(
        read(relief(bumpy), Reading::Roughness, dark) > 0.5
            && read(relief(bumpy), Reading::Roughness, lit) < 0.05
    );
}

#[test]
fn cells_in_degrees_give_true_slopes() {
    // At 60 degrees north, a thousandth of a degree is 55.8 m to the east and 111.4 m to the north.
    for (rise, run) in [(Vec2::new(1.0, 0.0), 55.8), (Vec2::new(0.0, 1.0), 111.4)] {
        let raster = raster(
            System::coded(4326),
            Rect::new(10.0, 59.95, 10.1, 60.05),
            |place| run * place.dot(rise),
        );
        let terrain = Arc::new(Terrain::new(&raster, 1.0, 500).unwrap());
        assert_eq!(terrain.frame().page().unwrap().to_string(), "401x800");
        assert!((read(Relief::new(terrain, 0.0), Reading::Slope, MIDDLE) - 45.0).abs() < 0.3);
    }
}

#[test]
fn contours_of_a_cone_are_circles_and_stop_where_there_is_no_data() {
    let lines = contours(&relief(cone), 100.0, &Progress::default()).unwrap();
    let (_, ring) = lines.iter().find(|line| line.0 == 7).unwrap();
    assert!(
        ring.first() == ring.last()
            && ring
                .iter()
                .all(|point| (norm(*point - Point::new(250.0, 250.0)) - 150.0).abs() < 0.5)
    );
    let half = contours(
        &relief(|place| if place.x > 0.0 { f64::NAN } else { cone(place) }),
        100.0,
        &Progress::default(),
    )
    .unwrap();
    assert!(
        half.len() > 4
            && half
                .iter()
                .flat_map(|line| &line.1)
                .all(|point| point.x < 251.0)
    );
    assert!(contours(&relief(cone), 1e-4, &Progress::default()).is_err());
    assert!(Terrain::new(&raster(System::default(), PAGE, |_| f64::NAN), 1.0, 500).is_err());
}

#[test]
fn hachures_run_downhill_and_leave_a_plain_bare() {
    let trace = |relief: Relief| {
        Hachures {
            to_page: relief.terrain.to_page(PAGE),
            relief: &relief,
            spacing: 6.0,
            length: 12.0,
            gap: 1.0,
        }
        .trace(&Progress::default())
        .unwrap()
    };
    let strokes = trace(relief(|place| cone(place).max(700.0)));
    let is_downhill = |stroke: &&Vec<Point>| {
        (stroke[stroke.len() - 1] - stroke[0])
            .normalize()
            .dot((stroke[0] - MIDDLE).normalize())
            > 0.99
    };
    assert!(
        strokes.len() > 1500
            && strokes.iter().filter(is_downhill).count() > strokes.len() * 98 / 100
    );
    assert!(
        strokes
            .iter()
            .flatten()
            .all(|point| norm(*point - MIDDLE) < 255.0)
            && trace(relief(|_| 5.0)).is_empty()
    );
}

#[test]
fn a_folded_ground_is_parted_at_its_ridges_and_valleys() {
    // It has a ridge at x = 200 and a valley at x = 600.
    let relief = relief(|place| 8.0 * ((place.x - 25.0).abs() - (place.x + 25.0).abs() + place.x));
    let (slopes, progress) = (
        Slopes {
            to_page: relief.terrain.to_page(PAGE),
            relief: &relief,
            size: 90.0,
            sharpness: 0.35,
            light: -135.0,
        },
        Progress::default(),
    );
    let map = PlanarMap::build(Arc::new(slopes.partition(&progress).unwrap()), &progress).unwrap();
    let curves = slopes.describe(&map, &flattened(&map));
    assert!(
        (50..100).contains(&map.face_count())
            && (map.faces().map(|face| map.mass(face).0).sum::<f64>() - PAGE.area()).abs() < 1.0
    );
    for (name, x) in [("ridge", 200.0), ("valley", 600.0)] {
        let lines: Vec<_> = curves
            .iter()
            .filter(|curve| curve.1.labels.has(name))
            .map(|curve| curve.0)
            .collect();
        assert!(
            lines
                .iter()
                .copied()
                .flatten()
                .all(|point| (point.x - x).abs() < 16.0),
            "{name}"
        );
        assert!(
            (750.0..850.0).contains(&lines.iter().map(|line| polyline::length(line)).sum::<f64>()),
            "{name}"
        );
    }
    let direction = |x: f64| {
        curves.areas()[map
            .faces()
            .position(|face| face == map.face_at(Point::new(x, 400.0)))
            .unwrap()]
        .labels
        .number("direction")
        .unwrap()
    };
    assert_eq!(
        [direction(100.0).abs(), direction(400.0)],
        [180.0, angle_of(Vec2::new(1.0, 0.0))]
    );
}
