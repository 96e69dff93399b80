//! Reads GeoJSON (RFC 7946), and the `crs` member that came before it and that GDAL still writes.
//!
//! The file is parsed as plain JSON, and only the members that are used are checked. It may be a
//! collection of features, one feature, or a bare geometry. The first feature whose geometry is
//! malformed refuses the file, and the error gives that feature's number.

use serde_json::Value;

use super::layer::{self, Feature, FeatureAttribute, MapLayer};
use super::systems;
use crate::base::{Error, Jagged, Result};
use crate::geometry::Point;
use crate::geometry::georeference::CoordinateSystem;

pub fn read(source: &str) -> Result<MapLayer> {
    // Any file that is not a Shapefile ends up here.
    let root: Value = serde_json::from_str(source).map_err(|reason| {
        Error::invalid(format!("it is neither a Shapefile nor GeoJSON ({reason})."))
    })?;
    let objects = if root["type"] == "FeatureCollection" {
        as_list(&root["features"])?
    } else {
        std::slice::from_ref(&root)
    };

    let mut features = Vec::new();
    for (index, object) in objects.iter().enumerate() {
        let in_feature = |error: Error| error.within(format!("feature {}", index + 1));
        features.push(read_feature(object).map_err(in_feature)?);
    }

    let system = coordinate_system(&root, &features);
    Ok(MapLayer { features, system })
}

/// The standard says that all coordinates are WGS 84 degrees, but many files are in metres
/// without saying so.
fn coordinate_system(root: &Value, features: &[Feature]) -> CoordinateSystem {
    let bounds = layer::bounds(features);
    match root["crs"]["properties"]["name"].as_str() {
        Some(name) => systems::from_crs_name(name, bounds),
        None if systems::fits_on_globe(bounds) => {
            CoordinateSystem::from_epsg(CoordinateSystem::WGS84)
        }
        None => CoordinateSystem::default(),
    }
}

/// Reads a feature, or a bare geometry as a feature.
fn read_feature(object: &Value) -> Result<Feature> {
    let geometry = if object["type"] == "Feature" {
        &object["geometry"]
    } else {
        object
    };

    let mut feature = Feature {
        attributes: read_attributes(&object["properties"]),
        ..Feature::default()
    };
    add_geometry(geometry, &mut feature)?;
    Ok(feature)
}

/// A null is left out, and any other value that is not a string is kept as its JSON text.
fn read_attributes(properties: &Value) -> Vec<FeatureAttribute> {
    let mut attributes = Vec::new();
    for (name, value) in properties.as_object().into_iter().flatten() {
        let value = match value {
            Value::Null => continue,
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        attributes.push(FeatureAttribute {
            name: name.clone(),
            value,
        });
    }
    attributes
}

fn add_geometry(geometry: &Value, feature: &mut Feature) -> Result<()> {
    let coordinates = &geometry["coordinates"];
    let is_empty = geometry.is_null() || coordinates.as_array().is_some_and(Vec::is_empty);
    if is_empty {
        return Ok(());
    }

    let Some(kind) = geometry["type"].as_str() else {
        return Err(Error::invalid("it has no \"type\", so it is not GeoJSON."));
    };
    match kind {
        "Point" => feature.points.push(read_point(coordinates)?),
        "MultiPoint" => feature.points.extend(read_points(coordinates)?),
        "LineString" => feature.lines.push(read_points(coordinates)?),
        "MultiLineString" => feature.lines.append_all(&[&read_paths(coordinates)?]),
        "Polygon" => feature.polygons.push(read_paths(coordinates)?),
        "MultiPolygon" => {
            for polygon in as_list(coordinates)? {
                feature.polygons.push(read_paths(polygon)?);
            }
        }
        "GeometryCollection" => {
            for part in as_list(&geometry["geometries"])? {
                add_geometry(part, feature)?;
            }
        }
        _ => {
            let message = format!("\"{kind}\" is not a type of GeoJSON.");
            return Err(Error::invalid(message));
        }
    }
    Ok(())
}

/// Reads several lines, or the rings of one polygon.
fn read_paths(value: &Value) -> Result<Jagged<Point>> {
    as_list(value)?.iter().map(read_points).collect()
}

fn read_points(value: &Value) -> Result<Vec<Point>> {
    as_list(value)?.iter().map(read_point).collect()
}

/// A third number, the altitude, is ignored.
fn read_point(position: &Value) -> Result<Point> {
    match (position[0].as_f64(), position[1].as_f64()) {
        (Some(x), Some(y)) => Ok(Point::new(x, y)),
        _ => Err(Error::invalid("a position needs two numbers.")),
    }
}

fn as_list(value: &Value) -> Result<&[Value]> {
    match value {
        Value::Array(items) => Ok(items),
        _ => Err(Error::invalid("a list is missing.")),
    }
}
