//! A map layer: features with attributes, in the coordinates of the file that they came from.
//!
//! GeoJSON and Shapefiles are both read into these types, so nothing later knows the format.

use std::collections::BTreeSet;

use crate::base::Jagged;
use crate::geometry::georeference::CoordinateSystem;
use crate::geometry::{Point, Rect, polyline};

/// The features of one file, and the coordinate system that they are in.
pub struct MapLayer {
    pub features: Vec<Feature>,
    pub system: CoordinateSystem,
}

/// One thing on a map, such as a country or a river. It may have parts of every kind.
#[derive(Default)]
pub struct Feature {
    /// Each is an outline and its holes, in any order and direction.
    pub polygons: Vec<Jagged<Point>>,
    pub lines: Jagged<Point>,
    pub points: Vec<Point>,
    pub attributes: Vec<FeatureAttribute>,
}

/// A fact about a feature. Its value is text, whatever type the file gave it.
pub struct FeatureAttribute {
    pub name: String,
    pub value: String,
}

impl MapLayer {
    /// The name of every attribute that any feature has, sorted, and each only once.
    pub fn attribute_names(&self) -> Vec<String> {
        let attributes = self.features.iter().flat_map(|feature| &feature.attributes);
        let names: BTreeSet<&String> = attributes.map(|attribute| &attribute.name).collect();
        names.into_iter().cloned().collect()
    }
}

impl Feature {
    /// The points of its polygons, then those of its lines, and then its single points.
    pub(super) fn all_points(&self) -> impl Iterator<Item = Point> {
        let polygon_points = self.polygons.iter().flat_map(Jagged::items);
        polygon_points
            .chain(self.lines.items())
            .chain(&self.points)
            .copied()
    }
}

/// The bounding box of all the features.
pub fn bounds(features: &[Feature]) -> Rect {
    polyline::bounds(features.iter().flat_map(Feature::all_points))
}
