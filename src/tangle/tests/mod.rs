//! Tests that expand small grammars over simple polygons, and measure the shapes that come out.

mod expansion;
mod notation;
mod operators;

use std::sync::Arc;

use super::expansion::Tangle;
use super::notation::{WiredInputs, parse};
use super::polygon::Polygon;
use super::{Edits, Expansion};
use crate::field::{Field, Site};
use crate::geometry::{
    Area, Colour, Curves, Key, Point, Rect, Region, for_each_area_rings, primitives,
};
use crate::planar::Pattern;

/// The corners of each ring of a polygon.
type RingCorners<'a> = &'a [&'a [(f64, f64)]];

const INK: Colour = Colour([0, 0, 0, 255]);

const SQUARE: RingCorners = &[&[(0., 0.), (200., 0.), (200., 200.), (0., 200.)]];
const SQUARE_AREA: f64 = 40_000.0;

/// A square with a bay and a hole.
const HORSESHOE: RingCorners = &[
    &[
        (0., 0.),
        (120., 0.),
        (130., 150.),
        (170., 150.),
        (180., 0.),
        (300., 0.),
        (300., 300.),
        (0., 300.),
    ],
    &[(40., 200.), (40., 260.), (225., 260.), (225., 200.)],
];
const HORSESHOE_AREA: f64 = 71_400.0;

/// The settings that tests vary.
struct TestSettings<'a> {
    seed: u64,
    edits: &'a str,
    max_steps: usize,
}

const DEFAULTS: TestSettings = TestSettings {
    seed: 1,
    edits: "",
    max_steps: usize::MAX,
};

/// A terminal shape, read back from a tangle's curves.
struct FinishedShape {
    attributes: Area,
    polygon: Polygon,
}

/// The field `a` grows by 1 for every 100 px to the right, and `shape` is a star.
fn wired_inputs() -> WiredInputs {
    WiredInputs {
        fields: vec![Field::new(|site: &Site| Ok(site.point.x / 100.0))],
        shape: Some(Arc::new(primitives::star(5, 10.0, 0.5))),
    }
}

fn closed_ring(corners: &[(f64, f64)]) -> Vec<Point> {
    let closed = corners.iter().chain(&corners[..1]);
    closed.map(|&corner| corner.into()).collect()
}

fn expand(polygon: RingCorners, rules: &str) -> Tangle {
    expand_with(polygon, rules, DEFAULTS)
}

fn expand_with(polygon: RingCorners, rules: &str, settings: TestSettings) -> Tangle {
    let page = Rect::new(0.0, 0.0, 300.0, 300.0);
    let site = Site::page(page, Region::rectangle(page), Arc::default());

    let rings: Vec<_> = polygon.iter().map(|ring| closed_ring(ring)).collect();
    let mut curves = Curves::default();
    curves.push_rings(rings.iter().map(Vec::as_slice), Area::default());
    let pattern = Pattern::new(curves).unwrap();
    let map = pattern.map(site.progress()).unwrap();

    let expansion = Expansion {
        grammar: &Arc::new(parse(rules, &wired_inputs()).unwrap()),
        edits: &Edits::parse(settings.edits).unwrap(),
        ink: INK,
        starts_by_label: false,
        min_size: 4.0,
        max_steps: settings.max_steps,
        seed: Key(settings.seed),
    };
    expansion.expand(&site, &map).unwrap()
}

fn shapes(tangle: &Tangle) -> Vec<FinishedShape> {
    let mut shapes = Vec::new();
    for_each_area_rings(
        &tangle.shapes,
        |_| true,
        |area, rings| {
            shapes.push(FinishedShape {
                attributes: tangle.shapes.areas()[area.index()],
                polygon: Polygon::new(rings.clone()),
            });
        },
    );
    shapes
}

fn total_area(shapes: &[FinishedShape]) -> f64 {
    shapes.iter().map(|shape| shape.polygon.area).sum()
}

/// The polygons of the shapes that ended with a tag.
fn tagged(tangle: &Tangle, tag: &str) -> Vec<Polygon> {
    shapes(tangle)
        .into_iter()
        .filter(|shape| shape.attributes.labels.contains(tag))
        .map(|shape| shape.polygon)
        .collect()
}
