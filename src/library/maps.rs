//! Nodes that read map data, and draw from elevation.

use std::sync::Arc;

use crate::base::{Error, Result, did_you_mean};
use crate::field::Field;
use crate::formats::geo;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Curves, Key, Labels, Line, Pen, Point, Shape};
use crate::graph::{LayerFile, RasterFile, Symmetry, choice, nodes};
use crate::planar::Pattern;
use crate::surface::FRONT;
use crate::terrain::contours::{contours, round_interval};
use crate::terrain::hachures::Hachures;
use crate::terrain::relief::{Reading, Relief};
use crate::terrain::slopes::Slopes;
use crate::terrain::{Raster, Terrain};
use crate::texture::each_cell::flattened;

choice!(Reading {
    "elevation" => Elevation, "height" => Height, "slope" => Slope, "steepness" => Steepness, "aspect" => Aspect,
    "roughness" => Roughness, "shade" => Shade, "shadow" => Shadow, "known" => Known,
});

/// A plain image is taken to be so many metres to a cell, and this share of its longer side high.
const PLAIN_CELL: f64 = 30.0;
const PLAIN_RELIEF: f64 = 0.12;

nodes! {
    /// Elevation from a GeoTIFF, an ESRI ASCII grid or a PNG. Wire it into the output's "page from" to keep its coordinates.
    "terrain.import", "Import elevation", "dem geotiff height map raster file open" => fn(
        call,
        /// A .tif, .asc or .png file.
        file: RasterFile,
        /// The metres from its lowest to its highest point. 0 keeps a georeferenced file's own, and gives an image mountains.
        relief: f64 = 0; within(0, 1e6); slider(0, 9000),
        /// The side of a cell in metres, for an image with no coordinates.
        cell: f64 = PLAIN_CELL; within(0.001, 1e6); slider(1, 100),
        /// The most samples that are kept along its longer side.
        detail: usize = 1200; within(50, 6000); slider(200, 3000),
    ) -> Terrain {
        let mut notes = Vec::new();
        let mut read = || {
            let mut raster = geo::read_raster(&file.0.bytes, &mut notes)?;
            let longer = raster.width.max(raster.heights.len() / raster.width.max(1)) as f64;
            if relief > 0.0 || raster.frame.is_none() {
                raster.stretch(if relief > 0.0 { relief } else { PLAIN_RELIEF * longer * cell });
            }
            let system = raster.frame.as_ref().map_or("no coordinates".into(), |frame| frame.0.to_string());
            Ok((Terrain::new(&raster, cell, detail)?, system))
        };
        let (terrain, system) = read().map_err(|error: Error| error.in_file(&file.0.name))?;
        call.report.notes.extend(notes.iter().map(|note| format!("{}: {note}", file.0.name)));
        call.report.summary = Some(format!("{:.0} to {:.0} m, {system}", terrain.range.0, terrain.range.1));
        Ok(terrain)
    }

    /// Elevation from any field, such as noise or a painted map, on a square page.
    "terrain.from-field", "Make elevation", "generate height noise mountains" => fn(
        call,
        /// The height at each place.
        height: Field<f64> = 0; slider(0, 1),
        /// The metres from its lowest to its highest point. It is 12 km wide.
        relief: f64 = 1500; within(0.001, 1e6); slider(10, 6000),
    ) -> Terrain {
        const SAMPLES: usize = 400;
        let site = call.site.on_other_page(FRONT);
        let point = |cell: usize| Point::ZERO + crate::geometry::Vec2::new((cell % SAMPLES) as f64 + 0.5, (cell / SAMPLES) as f64 + 0.5) * FRONT.x1 / SAMPLES as f64;
        let heights = (0..SAMPLES * SAMPLES).map(|cell| Ok(height.at_point(&site, point(cell))? as f32)).collect::<Result<_>>()?;
        let mut raster = Raster { width: SAMPLES, heights, frame: None };
        raster.stretch(relief);
        Terrain::new(&raster, PLAIN_CELL, usize::MAX)
    }

    /// Polygons, lines and points from GeoJSON or a Shapefile. Each attribute becomes a label, such as use=forest.
    "terrain.layer", "Import map layer", "gis geojson shapefile shp polygons file open" => fn(
        call,
        /// A .geojson or .shp file, or a zipped Shapefile.
        file: LayerFile,
        /// Elevation or another layer, to lie on top of and be cut to.
        line_up_with: Option<Arc<Shape>>,
        /// The attributes to keep. With none, all are kept.
        attributes: Vec<String>,
    ) -> Shape {
        let uncharted = || Error::invalid("what is wired into \"line up with\" has no map coordinates.");
        let other = line_up_with.as_ref().map(|other| other.georeference().ok_or_else(uncharted)).transpose()?;
        let mut notes = Vec::new();
        let layer = geo::read_layer(&file.0.bytes, &mut notes).map_err(|error| error.in_file(&file.0.name))?;
        call.report.notes.extend(notes.iter().map(|note| format!("{}: {note}", file.0.name)));
        let names = layer.attribute_names();
        let absent = attributes.iter().filter(|name| !names.contains(name));
        call.report.notes.extend(absent.map(|name| format!("{} has no attribute \"{name}\".{}", file.0.name, did_you_mean(name, &names))));
        (call.report.offers, call.report.summary) = (names, Some(format!("{} features, {}", layer.features.len(), layer.system)));
        let shape = layer.shape(other, |name| attributes.is_empty() || attributes.iter().any(|own| own == name), call.site.progress());
        let shape = shape.map_err(|error| error.in_file(&file.0.name))?;
        call.report.notes.extend(shape.curves().is_empty().then(|| format!("nothing of {} lies on the map.", file.0.name)));
        Ok(shape)
    }

    /// The number in a cell's label of the form name=number, such as a map layer's attribute.
    "terrain.attribute", "Attribute", "gis property column value label number" => fn(
        _,
        /// What stands before the equals sign.
        name: String = "direction",
        /// For a cell that has no such number.
        otherwise: Field<f64> = 0; slider(0, 1),
    ) -> Field<f64> {
        Ok(Field::new(move |site| site.labels().number(&name).map_or_else(|| otherwise.at(site), Ok)))
    }

    /// The height, slope, direction, roughness or shading of the ground.
    "terrain.value", "Terrain value", "elevation slope aspect roughness hillshade"; Symmetry::Placed => fn(
        _,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// "elevation" is in metres, "slope" in degrees, and "aspect" is the way downhill. The others run from 0 to 1.
        read: Reading = "shade",
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 2; px(); within(0, 200); slider(0, 20),
        /// Where the light comes from. -135 is the north-west.
        light: f64 = -135; degrees(),
    ) -> Field<f64> {
        let reader = Relief::new(terrain.clone(), smoothing).reader(read, light);
        Ok(Field::new(move |site| Ok(reader(terrain.to_page(site.scope.page).inverse() * site.point))))
    }

    /// Lines of one height. Each has a label such as elevation=1200, and every fifth is labelled "index".
    "terrain.contours", "Contours", "isolines topographic levels" => fn(
        call,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// The metres between lines. 0 picks a round number that gives about 40.
        interval: f64 = 0; within(0, 1e6); slider(0, 500),
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 2; px(); within(0, 200); slider(0, 20),
    ) -> Pattern {
        call.site.cannot_repeat();
        let interval = if interval > 0.0 { interval } else { round_interval((terrain.range.1 - terrain.range.0) / 40.0) };
        let (to_page, lines) = (terrain.to_page(call.site.scope.page), contours(&Relief::new(terrain, smoothing), interval, call.site.progress())?);
        call.report.summary = Some(format!("a line every {interval} m"));
        Pattern::new(Curves::default().draw_each(lines.len(), |number, out| {
            let (level, samples) = &lines[number];
            let (name, points) = (format!("elevation={}", (*level as f64 * interval) as f32), samples.iter().map(|&sample| to_page * sample).collect::<Vec<_>>());
            let labels = Labels::of([&*name, if level % 5 == 0 { "index" } else { "" }]);
            out.push(polyline::simplified(&points, FLATNESS), Line { labels, ..Line::keyed(Key(0).with(number as u64)) });
        }))
    }

    /// Cuts the ground into faces that each slope one way. They get the attributes direction, steepness and shade, and their edges the labels "ridge", "valley" or "break".
    "terrain.slopes", "Slope faces", "ridges valleys partition rock facets" => fn(
        call,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// Your own partition, in place of the one from the elevation. Attributes and labels that it has already are kept.
        own: Option<Pattern>,
        /// About the width of a face.
        size: f64 = 26; length(8, 120); at_least(1),
        /// How sharp an edge must be to count as a ridge or a valley.
        sharpness: f64 = 0.35; within(0, 2); slider(0, 1),
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 2; px(); within(0, 200); slider(0, 20),
        /// Where the light comes from. -135 is the north-west.
        light: f64 = -135; degrees(),
    ) -> Pattern {
        let (site, to_page) = (call.site, terrain.to_page(call.site.scope.page));
        site.cannot_repeat();
        let slopes = Slopes { relief: &Relief::new(terrain, smoothing), to_page, size, sharpness, light };
        let map = own.map_or_else(|| Pattern::new(slopes.partition(site.progress())?), Ok)?.map(site.progress())?;
        Pattern::of_edges(slopes.describe(&map, &flattened(&map)))
    }

    /// Rows of short strokes that run straight downhill, shorter where it is steep.
    "terrain.hachures", "Hachures", "slope strokes lehmann relief" => fn(
        call,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// The distance between strokes.
        spacing: f64 = 3; length(1, 20); at_least(0.1),
        /// The length of a stroke on steep ground.
        length: f64 = 6; length(2, 40); at_least(0.5),
        /// The gap between rows.
        gap: f64 = 0.8; px(); within(0, 100); slider(0, 5),
        /// The width of each stroke. One of 0 is left out.
        width: Field<f64> = 0.8; px(); within(0, 100); slider(0, 4),
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 4; px(); within(0, 200); slider(0, 20),
    ) -> Pattern {
        let (site, to_page, mut curves) = (call.site, terrain.to_page(call.site.scope.page), Curves::default());
        site.cannot_repeat();
        let strokes = Hachures { relief: &Relief::new(terrain, smoothing), to_page, spacing, length, gap }.trace(site.progress())?;
        for (number, points) in strokes.iter().enumerate() {
            let key = Key(0).with(number as u64);
            // Strokes of one width share a path in a file.
            let width = (width.at(&site.at_thing(points[points.len() / 2], key, Labels::NONE))? * 20.0).round() / 20.0;
            if width > 0.0 {
                curves.push(polyline::simplified(points, FLATNESS), Line { pen: Pen { colour: None, width: Some(width as f32) }, ..Line::keyed(key) });
            }
        }
        Pattern::new(curves)
    }
}
