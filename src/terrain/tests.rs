//! Terrains whose slopes, contours and ridges are known in closed form.

use std::sync::Arc;

use super::contours::trace_contours;
use super::hachures::Hachures;
use super::relief::{Relief, TerrainReading};
use super::slopes::SlopeFaces;
use super::{HeightRaster, RasterLocation, Terrain};
use crate::base::Progress;
use crate::geometry::georeference::{CoordinateSystem, Georeference};
use crate::geometry::{Point, Rect, Vec2, angle_of, norm, polyline};
use crate::planar::PlanarMap;
use crate::texture::flatten::flattened;

const PAGE: Rect = Rect::new(0.0, 0.0, 800.0, 800.0);
const MIDDLE: Point = Point::new(400.0, 400.0);
const NORTH_WEST: f64 = -135.0;

/// 100 by 100 cells. `height_at` takes an offset from the middle, in cells to the east and south.
fn raster(system: CoordinateSystem, bounds: Rect, height_at: impl Fn(Vec2) -> f64) -> HeightRaster {
    let heights = (0..10_000).map(|cell| {
        let offset = Vec2::new(f64::from(cell % 100) - 49.5, f64::from(cell / 100) - 49.5);
        height_at(offset) as f32
    });
    HeightRaster {
        width: 100,
        heights: heights.collect(),
        location: Some(RasterLocation {
            system,
            frame: Georeference::frame_of(bounds),
        }),
    }
}

/// With cells of 10 m, resampled to 500 by 500.
fn relief(height_at: impl Fn(Vec2) -> f64) -> Relief {
    let raster = raster(
        CoordinateSystem::default(),
        Rect::new(0.0, 0.0, 1e3, 1e3),
        height_at,
    );
    let terrain = Terrain::new(&raster, 1.0, 500).unwrap();
    Relief::new(Arc::new(terrain), 1.0)
}

fn read(relief: Relief, reading: TerrainReading, point: Point) -> f64 {
    let sample = relief.terrain.samples_to_page(PAGE).inverse() * point;
    relief.into_sampler(reading, NORTH_WEST)(sample)
}

/// 1000 m high, with sides at 45 degrees.
fn cone(offset: Vec2) -> f64 {
    1000.0 - 10.0 * norm(offset)
}

fn western_half_of_cone(offset: Vec2) -> f64 {
    if offset.x > 0.0 {
        f64::NAN
    } else {
        cone(offset)
    }
}

fn ramp_with_bumps_in_the_east(offset: Vec2) -> f64 {
    if offset.x > 0.0 {
        offset.x + 3.0 * libm::sin(2.0 * offset.y)
    } else {
        offset.x
    }
}

/// On the page it has a ridge at x = 200 and a valley at x = 600.
fn folded_ground(offset: Vec2) -> f64 {
    8.0 * ((offset.x - 25.0).abs() - (offset.x + 25.0).abs() + offset.x)
}

fn hachures(relief: &Relief) -> Vec<Vec<Point>> {
    let hachures = Hachures {
        relief,
        to_page: relief.terrain.samples_to_page(PAGE),
        spacing: 6.0,
        length: 12.0,
        gap: 1.0,
    };
    hachures.trace(&Progress::default()).unwrap()
}

fn runs_away_from_middle(stroke: &[Point]) -> bool {
    let along = (stroke[stroke.len() - 1] - stroke[0]).normalize();
    let outwards = (stroke[0] - MIDDLE).normalize();
    along.dot(outwards) > 0.99
}

#[test]
fn a_cone_has_the_slope_aspect_and_shade_that_geometry_predicts() {
    let lit = Point::new(250.0, 250.0);
    let dark = Point::new(550.0, 550.0);

    let on_cone = |reading, point| read(relief(cone), reading, point);
    assert!((on_cone(TerrainReading::Slope, lit) - 45.0).abs() < 0.5);
    assert!((on_cone(TerrainReading::Aspect, lit) + 135.0).abs() < 0.5);
    assert!((on_cone(TerrainReading::Aspect, dark) - 45.0).abs() < 0.5);
    assert!((on_cone(TerrainReading::Elevation, Point::new(400.0, 160.0)) - 700.0).abs() < 1.0);
    assert!(on_cone(TerrainReading::Shade, lit) < 0.02);
    assert!(on_cone(TerrainReading::Shade, dark) > 0.98);

    let ramp = || relief(ramp_with_bumps_in_the_east);
    assert!(read(ramp(), TerrainReading::Roughness, dark) > 0.5);
    assert!(read(ramp(), TerrainReading::Roughness, lit) < 0.05);
}

#[test]
fn cells_in_degrees_give_true_slopes() {
    // At 60 degrees north, a thousandth of a degree is 55.8 m to the east and 111.4 m to the north.
    let bounds = Rect::new(10.0, 59.95, 10.1, 60.05);
    for (uphill, cell_size) in [(Vec2::new(1.0, 0.0), 55.8), (Vec2::new(0.0, 1.0), 111.4)] {
        let ramp = |offset: Vec2| cell_size * offset.dot(uphill);
        let raster = raster(CoordinateSystem::from_epsg(4326), bounds, ramp);
        let terrain = Arc::new(Terrain::new(&raster, 1.0, 500).unwrap());
        assert_eq!(terrain.frame().page().unwrap().to_string(), "401x800");

        let slope = read(Relief::new(terrain, 0.0), TerrainReading::Slope, MIDDLE);
        assert!((slope - 45.0).abs() < 0.3);
    }
}

#[test]
fn contours_of_a_cone_are_circles_and_stop_where_there_is_no_data() {
    let progress = Progress::default();
    let summit = Point::new(250.0, 250.0);

    let lines = trace_contours(&relief(cone), 100.0, &progress).unwrap();
    let ring = &lines.iter().find(|line| line.level == 7).unwrap().points;
    assert_eq!(ring.first(), ring.last());
    for &point in ring {
        assert!((norm(point - summit) - 150.0).abs() < 0.5);
    }

    let arcs = trace_contours(&relief(western_half_of_cone), 100.0, &progress).unwrap();
    assert!(arcs.len() > 4);
    for arc in &arcs {
        assert!(arc.points.iter().all(|point| point.x < 251.0));
    }

    assert!(trace_contours(&relief(cone), 1e-4, &progress).is_err());
    let no_data = raster(CoordinateSystem::default(), PAGE, |_| f64::NAN);
    assert!(Terrain::new(&no_data, 1.0, 500).is_err());
}

#[test]
fn hachures_run_downhill_and_leave_a_plain_bare() {
    let cone_on_a_plain = relief(|offset| cone(offset).max(700.0));
    let strokes = hachures(&cone_on_a_plain);
    assert!(strokes.len() > 1500);

    let downhill = strokes.iter().filter(|line| runs_away_from_middle(line));
    assert!(downhill.count() > strokes.len() * 98 / 100);

    for &point in strokes.iter().flatten() {
        assert!(norm(point - MIDDLE) < 255.0);
    }
    assert!(hachures(&relief(|_| 5.0)).is_empty());
}

#[test]
fn a_folded_ground_is_parted_at_its_ridges_and_valleys() {
    let progress = Progress::default();
    let relief = relief(folded_ground);
    let slope_faces = SlopeFaces {
        relief: &relief,
        to_page: relief.terrain.samples_to_page(PAGE),
        size: 90.0,
        sharpness: 0.35,
        light: NORTH_WEST,
    };
    let borders = slope_faces.partition(&progress).unwrap();
    let map = PlanarMap::build(Arc::new(borders), &progress).unwrap();
    let curves = slope_faces.add_labels(&map, &flattened(&map));

    let masses = map.faces().map(|face| map.face_mass(face));
    let total_area: f64 = masses.map(|mass| mass.area).sum();
    assert!((50..100).contains(&map.face_count()));
    assert!((total_area - PAGE.area()).abs() < 1.0);

    for (name, x) in [("ridge", 200.0), ("valley", 600.0)] {
        let mut length = 0.0;
        for (points, _) in curves.iter().filter(|(_, line)| line.labels.contains(name)) {
            let is_in_place = points.iter().all(|point| (point.x - x).abs() < 16.0);
            assert!(is_in_place, "{name}");
            length += polyline::length(points);
        }
        assert!((750.0..850.0).contains(&length), "{name}");
    }

    let direction_at = |x: f64| {
        let face = map.face_at(Point::new(x, 400.0));
        let index = map.faces().position(|other| other == face).unwrap();
        curves.areas()[index].labels.attribute("direction").unwrap()
    };
    assert_eq!(direction_at(100.0).abs(), 180.0);
    assert_eq!(direction_at(400.0), angle_of(Vec2::new(1.0, 0.0)));
}
