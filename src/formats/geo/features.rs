//! Features with attributes, and the shape that they make on a page.

use std::collections::BTreeSet;

use i_overlay::core::fill_rule::FillRule;

use crate::base::{Error, Jagged, Progress, Result};
use crate::geometry::georeference::{Georeference, System};
use crate::geometry::{
    Area, Curves, Key, Labels, Line, Placement, Point, Rect, Shape, boolean, frame, polyline,
};

/// A point is drawn as a small square, of this half-side in px.
const DOT: f64 = 1.5;

#[derive(Default)]
pub struct Feature {
    /// Each is an outline and its holes, in any order and direction.
    pub polygons: Vec<Jagged<Point>>,
    pub lines: Jagged<Point>,
    pub points: Vec<Point>,
    pub attributes: Vec<(String, String)>,
}

pub struct Layer {
    pub features: Vec<Feature>,
    pub system: System,
}

pub(super) fn bounds(features: &[Feature]) -> Rect {
    polyline::bounds(features.iter().flat_map(Feature::all_points))
}

impl Feature {
    pub(super) fn all_points(&self) -> impl Iterator<Item = Point> {
        self.polygons
            .iter()
            .chain([&self.lines])
            .flat_map(Jagged::items)
            .chain(&self.points)
            .copied()
    }
}

impl Layer {
    pub fn attribute_names(&self) -> Vec<String> {
        let names: BTreeSet<&String> = self
            .features
            .iter()
            .flat_map(|feature| feature.attributes.iter().map(|attribute| &attribute.0))
            .collect();
        names.into_iter().cloned().collect()
    }

    /// On a page of its own, or cut to that of another map. Each attribute that is `wanted` is a label `name=value`.
    pub fn shape(
        &self,
        other: Option<&Georeference>,
        wanted: impl Fn(&str) -> bool,
        progress: &Progress,
    ) -> Result<Shape> {
        if self
            .features
            .iter()
            .flat_map(Feature::all_points)
            .any(|point| !(point.x.abs() < 1e12 && point.y.abs() < 1e12))
        {
            return Err(Error::invalid("a point is not at a finite place."));
        }
        if let Some(other) = other.filter(|other| !other.system.may_be(&self.system)) {
            let (own, other) = (&self.system, &other.system);
            return Err(Error::invalid(format!(
                "it is in {own}, and what it should line up with is in {other}. Reproject one of them."
            )));
        }
        let own = bounds(&self.features);
        let least = (1e-3 * own.size().max_side()).max(1e-6);
        let own = Rect::from_center_size(
            own.center(),
            (own.width().max(least), own.height().max(least)),
        );
        let georeference = other
            .cloned()
            .unwrap_or_else(|| Georeference::new(self.system.clone(), Georeference::frame_of(own)));
        let (to_page, page, mut curves) = (
            georeference.to_source.inverse(),
            georeference.page.rect(),
            Curves::default(),
        );
        for (number, feature) in self.features.iter().enumerate() {
            progress.check_cancelled()?;
            if !to_page
                .transform_rect_bbox(polyline::bounds(feature.all_points()))
                .overlaps(page)
            {
                continue;
            }
            let names: Vec<String> = feature
                .attributes
                .iter()
                .filter(|own| wanted(&own.0))
                .map(|(name, value)| format!("{name}={value}"))
                .collect();
            let (labels, key) = (
                Labels::of(names.iter().map(String::as_str)),
                Key(0).with(number as u64),
            );
            let dots = feature.points.iter().map(|&point| {
                Jagged::from_iter([frame::corners(Rect::from_center_size(
                    to_page * point,
                    (2.0 * DOT, 2.0 * DOT),
                ))])
            });
            let polygons = feature.polygons.iter().map(|rings| {
                rings
                    .iter()
                    .map(|ring| near(ring.iter().map(|&point| to_page * point).collect(), page))
                    .collect()
            });
            let parts: Vec<_> = polygons
                .chain(dots)
                .map(|rings: Jagged<Point>| boolean::filled(rings.iter(), FillRule::EvenOdd))
                .collect();
            if parts.iter().any(|part| !part.is_empty()) {
                curves.push_rings(
                    boolean::union(&parts).iter(),
                    Area {
                        labels,
                        ..Area::keyed(key)
                    },
                );
            }
            for (place, line) in feature
                .lines
                .iter()
                .enumerate()
                .filter(|line| line.1.len() > 1)
            {
                curves.push(
                    line.iter().map(|&point| to_page * point),
                    Line {
                        labels,
                        ..Line::keyed(key.at(1, place as i64))
                    },
                );
            }
        }
        let curves = if other.is_some() {
            frame::crop(&curves, page)
        } else {
            curves
        };
        curves.check()?;
        Ok(Shape::new(curves)
            .with_placement(Placement::Fitted(georeference.page))
            .with_georeference(Some(georeference)))
    }
}

/// Cuts a ring to a little more than the page, since a country can be a million times a map's size.
fn near(mut ring: Vec<Point>, page: Rect) -> Vec<Point> {
    let room = page.inflate(10.0, 10.0);
    let sides: [&dyn Fn(Point) -> f64; 4] = [
        &|point| point.x - room.x0,
        &|point| room.x1 - point.x,
        &|point| point.y - room.y0,
        &|point| room.y1 - point.y,
    ];
    ring.extend(ring.first().copied());
    sides
        .iter()
        .fold(ring, |ring, depth| polyline::clipped(&ring, depth))
}
