//! The assets that every grammar can place, such as `"box"` and `"leaf"`.
//!
//! A leaf and a petal run from the origin along the x axis. The others are centred on the origin.
//! Their meshes have few sides, since a grammar may place many thousands of them.

use std::sync::OnceLock;

use super::{Asset, FLAT_SIZE, area_within};
use crate::geometry::{Key, LineAttributes, Point, Shape, boolean, primitives as flat, spline};
use crate::surface::{Mesh, primitives as solid};

/// The names of each asset. The first is its main one.
const NAMES: [&[&str]; 11] = [
    &["box", "cube", "square", "tile"],
    &["disc", "ellipse", "circle"],
    &["sphere", "ico", "ball", "dot"],
    &["cylinder"],
    &["cone"],
    &["torus", "ring"],
    &["star"],
    &["diamond"],
    &["leaf"],
    &["petal"],
    &["none"],
];

const RADIUS: f64 = FLAT_SIZE / 2.0;

/// Where a leaf or a petal starts and ends.
const FOOT: Point = Point::ZERO;
const TIP: Point = Point::new(FLAT_SIZE, 0.0);

/// The main name of each asset.
pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    NAMES.into_iter().map(|aliases| aliases[0])
}

/// The asset with a name, in any case. A file's name will do, as in the paper: `ico2.obj` is `ico`.
pub fn find(name: &str) -> Option<Asset> {
    let file_stem = name.split('.').next().unwrap_or_default();
    let bare_name = file_stem
        .trim_end_matches(|letter: char| letter.is_ascii_digit())
        .to_lowercase();
    let aliases = NAMES
        .into_iter()
        .find(|aliases| aliases.contains(&bare_name.as_str()))?;

    let main_name = aliases[0];
    Some(Asset {
        shape: flat_form(main_name).into(),
        mesh: solid_form(main_name).map_or_else(OnceLock::new, OnceLock::from),
        ..Asset::default()
    })
}

fn flat_form(main_name: &str) -> Shape {
    match main_name {
        "box" | "cylinder" => flat::rectangle(FLAT_SIZE, FLAT_SIZE, 0.0),
        "disc" | "sphere" => flat::circle(RADIUS),
        "cone" => polygon(&[(0.0, -0.5), (0.5, 0.5), (-0.5, 0.5)]),
        "torus" => annulus(RADIUS, 0.5 * RADIUS),
        "star" => flat::star(5, RADIUS, 0.55),
        "diamond" => polygon(&[(0.0, -0.5), (0.5, 0.0), (0.0, 0.5), (-0.5, 0.0)]),
        "leaf" => leaf(),
        "petal" => petal(),
        _ => Shape::default(),
    }
}

/// Gives `None` where the flat form is to be extruded.
fn solid_form(main_name: &str) -> Option<Mesh> {
    match main_name {
        "box" | "star" | "diamond" => None,
        "disc" => Some(solid::laid_flat(&solid::cylinder(1.0, 14), 1.0)),
        "sphere" => Some(solid::sphere(9)),
        "cylinder" => Some(solid::cylinder(1.0, 8)),
        "cone" => Some(solid::cylinder(0.0, 8)),
        "torus" => Some(solid::laid_flat(&solid::torus(0.25, 14), 1.0)),
        "leaf" => Some(solid::blade(&[0.8, 1.0, 0.74, 0.36])),
        "petal" => Some(solid::blade(&[0.4, 0.8, 1.0, 0.8])),
        _ => Some(Mesh::default()),
    }
}

/// A point of a flat form, from its coordinates at size 1.
fn scaled((x, y): (f64, f64)) -> Point {
    Point::new(x * FLAT_SIZE, y * FLAT_SIZE)
}

fn mirrored(point: Point) -> Point {
    Point::new(point.x, -point.y)
}

fn polygon(corners: &[(f64, f64)]) -> Shape {
    let mut ring: Vec<Point> = corners.iter().copied().map(scaled).collect();
    ring.push(ring[0]);
    Shape::new(area_within([ring.as_slice()]))
}

fn annulus(outer_radius: f64, inner_radius: f64) -> Shape {
    let outer = flat::circle(outer_radius);
    let inner = flat::circle(inner_radius);
    let rings = boolean::difference(outer.curves().points(), inner.curves().points());
    Shape::new(area_within(rings.iter()))
}

/// Each side is a spline of its own, so the tip is pointed. A rib runs most of the way to it.
fn leaf() -> Shape {
    let [a, b, c] = [(0.14, 0.33), (0.4, 0.5), (0.74, 0.27)].map(scaled);
    let outward = spline::flatten(&[FOOT, mirrored(a), mirrored(b), mirrored(c), TIP]);
    let back = spline::flatten(&[TIP, c, b, a, FOOT]);
    let outline = [&outward[..], &back[1..]].concat();

    let mut curves = area_within([outline.as_slice()]);
    curves.push([FOOT, FOOT.lerp(TIP, 0.72)], LineAttributes::keyed(Key(1)));
    Shape::new(curves)
}

/// One spline runs all the way round, so the tip is rounded.
fn petal() -> Shape {
    let [a, b, c] = [(0.25, 0.22), (0.62, 0.5), (0.92, 0.3)].map(scaled);
    // A spline that ended just where it began would be closed smoothly, and lose its pointed foot.
    let near_foot = FOOT + (0.01, 0.0);
    let outward = [FOOT, mirrored(a), mirrored(b), mirrored(c)];
    let back = [c, b, a, near_foot];

    let mut outline = spline::flatten(&[&outward[..], &[TIP], &back[..]].concat());
    outline.push(FOOT);
    Shape::new(area_within([outline.as_slice()]))
}
