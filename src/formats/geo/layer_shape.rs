//! Draws a map layer as a shape on a page.
//!
//! The polygons and points of a feature become one area, and each of its lines a curve. All carry
//! the feature's attributes as labels. Their keys come from the feature's index in the layer, so
//! they do not depend on which other features lie on the page.

use i_overlay::core::fill_rule::FillRule;

use super::layer::{self, Feature, MapLayer};
use crate::base::{Error, Jagged, Progress, Result};
use crate::geometry::georeference::Georeference;
use crate::geometry::{
    Affine, Area, Curves, Key, Labels, LineAttributes, Placement, Point, Rect, Shape, boolean,
    frame, polyline,
};

/// A point is drawn as a small square with this side, in px.
const DOT_SIDE: f64 = 3.0;
/// Rings are cut this far outside the page, in px, so that the cut cannot be seen.
const CLIP_MARGIN: f64 = 10.0;
/// Hashed into the keys of a feature's lines, ahead of each line's index.
const LINE_KEY_SALT: u64 = 1;
/// No coordinate system reaches this far, in any unit.
const COORDINATE_LIMIT: f64 = 1e12;
/// The shortest that a side of a layer's extent may be, as a fraction of the longer side.
const MIN_ASPECT_RATIO: f64 = 1e-3;
/// The shortest that a side of a layer's extent may be, in the layer's units.
const MIN_EXTENT: f64 = 1e-6;

impl MapLayer {
    /// Draws the layer on a page of its own, or lined up with a base map and cropped to its page.
    ///
    /// Each attribute whose name `is_wanted` becomes a label `name=value`.
    pub fn to_shape(
        &self,
        base_map: Option<&Georeference>,
        is_wanted: impl Fn(&str) -> bool,
        progress: &Progress,
    ) -> Result<Shape> {
        self.check_coordinates()?;
        let georeference = match base_map {
            Some(base_map) => {
                self.check_same_system(base_map)?;
                base_map.clone()
            }
            None => self.fitted_georeference(),
        };
        let view = MapView {
            to_page: georeference.to_source.inverse(),
            page: georeference.page.rect(),
        };

        let mut curves = Curves::default();
        for (index, feature) in self.features.iter().enumerate() {
            progress.check_cancelled()?;
            if view.may_show(feature) {
                let labels = attribute_labels(feature, &is_wanted);
                let key = Key(0).with(index as u64);
                view.draw_area(feature, labels, key, &mut curves);
                view.draw_lines(feature, labels, key, &mut curves);
            }
        }

        if base_map.is_some() {
            curves = frame::crop(&curves, view.page);
        }
        curves.check_limits()?;
        Ok(Shape::new(curves)
            .with_placement(Placement::Fitted(georeference.page))
            .with_georeference(Some(georeference)))
    }

    fn check_coordinates(&self) -> Result<()> {
        let mut points = self.features.iter().flat_map(Feature::all_points);
        if points.all(|point| point.x.abs() < COORDINATE_LIMIT && point.y.abs() < COORDINATE_LIMIT)
        {
            return Ok(());
        }
        Err(Error::invalid("a point is not at a finite place."))
    }

    fn check_same_system(&self, base_map: &Georeference) -> Result<()> {
        if base_map.system.is_compatible_with(&self.system) {
            return Ok(());
        }
        let message = format!(
            "it is in {}, and what it should line up with is in {}.",
            self.system, base_map.system
        );
        Err(Error::invalid(message).hint("Reproject one of them."))
    }

    /// A page that just holds the layer.
    fn fitted_georeference(&self) -> Georeference {
        // The bounds of one point, or of a line along an axis, have no area and must be widened.
        let bounds = layer::bounds(&self.features);
        let min_side = (MIN_ASPECT_RATIO * bounds.size().max_side()).max(MIN_EXTENT);
        let size = (bounds.width().max(min_side), bounds.height().max(min_side));

        let extent = Rect::from_center_size(bounds.center(), size);
        Georeference::new(self.system.clone(), Georeference::frame_of(extent))
    }
}

fn attribute_labels(feature: &Feature, is_wanted: impl Fn(&str) -> bool) -> Labels {
    let names: Vec<String> = feature
        .attributes
        .iter()
        .filter(|attribute| is_wanted(&attribute.name))
        .map(|attribute| format!("{}={}", attribute.name, attribute.value))
        .collect();
    Labels::from_names(names.iter().map(String::as_str))
}

/// The page that a layer is drawn on.
struct MapView {
    /// From the layer's coordinates to px.
    to_page: Affine,
    page: Rect,
}

impl MapView {
    /// Whether the feature's bounding box reaches the page.
    fn may_show(&self, feature: &Feature) -> bool {
        let bounds = polyline::bounds(feature.all_points());
        self.to_page.transform_rect_bbox(bounds).overlaps(self.page)
    }

    /// Adds the union of the feature's polygons and dots.
    fn draw_area(&self, feature: &Feature, labels: Labels, key: Key, curves: &mut Curves) {
        let polygons = feature.polygons.iter().map(|rings| self.polygon(rings));
        let dots = feature.points.iter().map(|&point| self.dot(point));

        // The even-odd rule finds the holes, whichever way the rings run.
        let parts: Vec<Jagged<Point>> = polygons
            .chain(dots)
            .map(|rings| boolean::resolve_fill(rings.iter(), FillRule::EvenOdd))
            .collect();
        if parts.iter().all(Jagged::is_empty) {
            return;
        }

        let area = Area {
            labels,
            ..Area::keyed(key)
        };
        curves.push_rings(boolean::union(&parts).iter(), area);
    }

    fn draw_lines(&self, feature: &Feature, labels: Labels, key: Key, curves: &mut Curves) {
        for (index, points) in (0_u64..).zip(feature.lines.iter()) {
            if points.len() < 2 {
                continue;
            }
            let line = LineAttributes {
                labels,
                ..LineAttributes::keyed(key.with(LINE_KEY_SALT).with(index))
            };
            curves.push(points.iter().map(|&point| self.to_page * point), line);
        }
    }

    fn dot(&self, point: Point) -> Jagged<Point> {
        let square = Rect::from_center_size(self.to_page * point, (DOT_SIDE, DOT_SIDE));
        Jagged::from_iter([frame::corners(square)])
    }

    fn polygon(&self, rings: &Jagged<Point>) -> Jagged<Point> {
        rings.iter().map(|ring| self.clipped_ring(ring)).collect()
    }

    /// A ring in px, closed, and cut to a little more than the page. A country can be a million
    /// times the size of the page, which is beyond the range of the boolean operations.
    fn clipped_ring(&self, ring: &[Point]) -> Vec<Point> {
        let mut ring: Vec<Point> = ring.iter().map(|&point| self.to_page * point).collect();
        ring.extend(ring.first().copied());

        // Each cut keeps the part where the distance inside one side of the window is not negative.
        let window = self.page.inflate(CLIP_MARGIN, CLIP_MARGIN);
        ring = polyline::clip_to_half_plane(&ring, |point| point.x - window.x0);
        ring = polyline::clip_to_half_plane(&ring, |point| window.x1 - point.x);
        ring = polyline::clip_to_half_plane(&ring, |point| point.y - window.y0);
        polyline::clip_to_half_plane(&ring, |point| window.y1 - point.y)
    }
}
