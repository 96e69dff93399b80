//! Writes a picture's planar map as GeoJSON, in page px or a map's own coordinates. Grid points are written exactly, so a
//! reader finds the same topology.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::Picture;
use crate::geometry::georeference::System;
use crate::geometry::{Colour, Labels, Point};
use crate::planar::PlanarMap;

pub fn write(picture: &Picture, map: &PlanarMap, out: &mut dyn Write) -> io::Result<()> {
    let to_source = picture.georeference.as_ref().map(|map| map.to_source);
    let pairs = |points: &[Point]| {
        points
            .iter()
            .map(|&point| to_source.map_or(point, |change| change * point))
            .map(|point| [point.x, point.y])
            .collect::<Vec<_>>()
    };
    // GeoJSON's outlines have a positive area, as the page's do until north is up.
    let ring = |points: &Vec<Point>| {
        let mut ring = pairs(points);
        if to_source.is_some_and(|change| change.determinant() < 0.0) {
            ring.reverse();
        }
        ring
    };
    let names = |labels: Labels| labels.names().collect::<Vec<_>>();
    out.write_all(br#"{"type":"FeatureCollection","#)?;
    let system = picture
        .georeference
        .as_ref()
        .map(|map| &map.system)
        .filter(|own| own.epsg != Some(System::WGS84));
    let name = |own: &System| {
        own.epsg
            .map(|code| format!("urn:ogc:def:crs:EPSG::{code}"))
            .or(own.definition.clone())
    };
    if let Some(name) = system.and_then(name) {
        write!(
            out,
            r#""crs":{},"#,
            json!({ "type": "name", "properties": { "name": name } })
        )?;
    }
    out.write_all(br#""features":["#)?;
    let mut separator = "\n";
    for face in map.faces() {
        let area = map.area(face);
        let fill = picture
            .fill_of(&area)
            .filter(|_| map.is_solid(face))
            .map(Colour::hex);
        let rings: Vec<_> = map.rings(face).iter().map(ring).collect();
        feature(
            out,
            &mut separator,
            "Polygon",
            rings,
            json!({ "labels": names(area.labels), "fill": fill }),
        )?;
    }
    for edge in map.edges() {
        let line = map.line(edge);
        let properties = json!({ "labels": names(line.labels), "stroke": picture.stroke_of(&line).map(|pen| pen.0.hex()) });
        feature(
            out,
            &mut separator,
            "LineString",
            pairs(&map.edge_polyline(edge)),
            properties,
        )?;
    }
    out.write_all(b"\n]}\n")
}

fn feature(
    out: &mut dyn Write,
    separator: &mut &str,
    kind: &str,
    coordinates: impl Serialize,
    properties: serde_json::Value,
) -> io::Result<()> {
    write!(
        out,
        r#"{}{{"type":"Feature","properties":{properties},"geometry":{{"type":"{kind}","coordinates":"#,
        std::mem::replace(separator, ",\n")
    )?;
    serde_json::to_writer(&mut *out, &coordinates)?;
    out.write_all(b"}}")
}
