//! Reads GeoJSON (RFC 7946), and the `crs` member that came before it and that GDAL still writes.

use serde_json::Value;

use super::features::{Feature, Layer, bounds};
use super::systems;
use crate::base::{Error, Jagged, Result};
use crate::geometry::Point;
use crate::geometry::georeference::System;

pub fn read(source: &str) -> Result<Layer> {
    let root: Value = serde_json::from_str(source).map_err(|error| {
        Error::invalid(format!("it is neither a Shapefile nor GeoJSON ({error})."))
    })?;
    let all = if root["type"] == "FeatureCollection" {
        list(&root["features"]).map_err(Error::invalid)?
    } else {
        std::slice::from_ref(&root)
    };
    let feature = |(number, value): (usize, &Value)| {
        let properties = value["properties"]
            .as_object()
            .into_iter()
            .flatten()
            .filter(|property| !property.1.is_null());
        let attributes = properties
            .map(|(name, value)| {
                (
                    name.clone(),
                    value
                        .as_str()
                        .map_or_else(|| value.to_string(), String::from),
                )
            })
            .collect();
        let mut feature = Feature {
            attributes,
            ..Feature::default()
        };
        let read = geometry(
            if value["type"] == "Feature" {
                &value["geometry"]
            } else {
                value
            },
            &mut feature,
        );
        read.map(|()| feature)
            .map_err(|why| Error::invalid(format!("feature {}: {why}", number + 1)))
    };
    let features: Vec<Feature> = all.iter().enumerate().map(feature).collect::<Result<_>>()?;
    let system = match root["crs"]["properties"]["name"].as_str() {
        Some(name) => systems::named(name, bounds(&features)),
        None if systems::guessed(bounds(&features), true).is_degrees => {
            System::coded(System::WGS84)
        }
        None => System::default(),
    };
    Ok(Layer { features, system })
}

fn list(value: &Value) -> Result<&[Value], String> {
    value
        .as_array()
        .map(Vec::as_slice)
        .ok_or("a list is missing.".into())
}

fn point(value: &Value) -> Result<Point, String> {
    value[0]
        .as_f64()
        .zip(value[1].as_f64())
        .map(Point::from)
        .ok_or("a position needs two numbers.".into())
}

fn points(value: &Value) -> Result<Vec<Point>, String> {
    list(value)?.iter().map(point).collect()
}

fn rings(value: &Value) -> Result<Jagged<Point>, String> {
    list(value)?.iter().map(points).collect()
}

fn geometry(value: &Value, feature: &mut Feature) -> Result<(), String> {
    let coordinates = &value["coordinates"];
    match value["type"].as_str() {
        _ if value.is_null() || coordinates.as_array().is_some_and(Vec::is_empty) => {}
        Some("Point") => feature.points.push(point(coordinates)?),
        Some("MultiPoint") => feature.points.extend(points(coordinates)?),
        Some("LineString") => feature.lines.push(points(coordinates)?),
        Some("MultiLineString") => feature.lines.append_all(&[&rings(coordinates)?]),
        Some("Polygon") => feature.polygons.push(rings(coordinates)?),
        Some("MultiPolygon") => feature.polygons.extend(
            list(coordinates)?
                .iter()
                .map(rings)
                .collect::<Result<Vec<_>, _>>()?,
        ),
        Some("GeometryCollection") => list(&value["geometries"])?
            .iter()
            .try_for_each(|part| geometry(part, feature))?,
        Some(other) => return Err(format!("\"{other}\" is not a type of GeoJSON.")),
        None => return Err("it has no \"type\", so it is not GeoJSON.".into()),
    }
    Ok(())
}
