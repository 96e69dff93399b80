//! Writes a picture's planar map as GeoJSON: a polygon for each face and a line for each edge.
//!
//! Coordinates are page px, or those of the source data if the picture is georeferenced. Grid
//! points are written exactly, so a reader finds the same topology.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::Picture;
use crate::geometry::georeference::CoordinateSystem;
use crate::geometry::{Affine, Colour, Labels, Point};
use crate::planar::PlanarMap;

pub fn write(picture: &Picture, map: &PlanarMap, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(br#"{"type":"FeatureCollection","#)?;
    if let Some(name) = coordinate_system_name(picture) {
        let crs = json!({ "type": "name", "properties": { "name": name } });
        write!(out, r#""crs":{crs},"#)?;
    }
    out.write_all(br#""features":["#)?;

    let georeference = picture.georeference.as_ref();
    let mut features = FeatureWriter {
        out: &mut *out,
        to_source: georeference.map(|georeference| georeference.to_source),
        is_first: true,
    };
    features.write_faces(picture, map)?;
    features.write_edges(picture, map)?;

    out.write_all(b"\n]}\n")
}

/// The name for the `crs` member. WGS 84 needs none, as it is GeoJSON's default.
fn coordinate_system_name(picture: &Picture) -> Option<String> {
    let system = &picture.georeference.as_ref()?.system;
    match system.epsg {
        Some(CoordinateSystem::WGS84) => None,
        Some(code) => Some(format!("urn:ogc:def:crs:EPSG::{code}")),
        None => system.definition.clone(),
    }
}

/// Writes the elements of the `features` array, one on each line.
struct FeatureWriter<'a> {
    out: &'a mut dyn Write,
    /// From the page to the coordinates of the source data, if there is any.
    to_source: Option<Affine>,
    is_first: bool,
}

impl FeatureWriter<'_> {
    fn write_faces(&mut self, picture: &Picture, map: &PlanarMap) -> io::Result<()> {
        for face in map.faces() {
            let area = map.face_as_area(face);
            let fill = picture.fill_of(&area).filter(|_| map.is_solid(face));
            let properties = json!({
                "labels": label_names(area.labels),
                "fill": fill.map(Colour::hex),
            });

            let rings = map.rings(face);
            let coordinates: Vec<_> = rings.iter().map(|ring| self.ring_positions(ring)).collect();
            self.write_feature("Polygon", coordinates, properties)?;
        }
        Ok(())
    }

    fn write_edges(&mut self, picture: &Picture, map: &PlanarMap) -> io::Result<()> {
        for edge in map.edges() {
            let line = map.edge_as_line(edge);
            let stroke = picture.stroke_style(&line);
            let properties = json!({
                "labels": label_names(line.labels),
                "stroke": stroke.map(|style| style.colour.hex()),
            });

            let coordinates = self.positions(&map.edge_polyline(edge));
            self.write_feature("LineString", coordinates, properties)?;
        }
        Ok(())
    }

    fn write_feature(
        &mut self,
        kind: &str,
        coordinates: impl Serialize,
        properties: serde_json::Value,
    ) -> io::Result<()> {
        let separator = if self.is_first { "\n" } else { ",\n" };
        self.is_first = false;

        let out = &mut *self.out;
        out.write_all(separator.as_bytes())?;
        write!(out, r#"{{"type":"Feature","properties":{properties},"#)?;
        write!(out, r#""geometry":{{"type":"{kind}","coordinates":"#)?;
        serde_json::to_writer(&mut *out, &coordinates)?;
        out.write_all(b"}}")
    }

    fn positions(&self, points: &[Point]) -> Vec<[f64; 2]> {
        points
            .iter()
            .map(|&point| self.to_source.map_or(point, |transform| transform * point))
            .map(|point| [point.x, point.y])
            .collect()
    }

    /// GeoJSON wants outer rings to have a positive area. Those of the page do, but a transform
    /// that puts north up mirrors them.
    fn ring_positions(&self, ring: &[Point]) -> Vec<[f64; 2]> {
        let is_mirrored = self
            .to_source
            .is_some_and(|transform| transform.determinant() < 0.0);

        let mut positions = self.positions(ring);
        if is_mirrored {
            positions.reverse();
        }
        positions
    }
}

fn label_names(labels: Labels) -> Vec<&'static str> {
    labels.names().collect()
}
