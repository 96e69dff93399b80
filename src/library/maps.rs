//! Nodes that bring in map data: elevation, and layers of features with their attributes.
//!
//! The nodes that draw from elevation are in `relief`.

use std::sync::Arc;

use super::shared::notes_on_file;
use crate::base::{Error, Result, did_you_mean};
use crate::field::channel::pixel_centre;
use crate::field::{Field, Site};
use crate::formats::geo;
use crate::geometry::georeference::Georeference;
use crate::geometry::{Point, Shape};
use crate::graph::{Call, FileData, LayerFile, RasterFile, Report, nodes};
use crate::surface::FRONT_PAGE;
use crate::terrain::{HeightRaster, Terrain};

/// The side of a cell in metres, for heights that have no map coordinates.
const DEFAULT_CELL_SIZE: f64 = 30.0;
/// The range of such heights, as a fraction of the terrain's longer side.
const DEFAULT_RELIEF: f64 = 0.12;
/// A field is sampled this many times along each side of the page to make a terrain.
const FIELD_SAMPLES: usize = 400;

nodes! {
    /// Elevation from a GeoTIFF, an ESRI ASCII grid or a PNG. Wire it into the output's "page from"
    /// to keep its coordinates.
    "terrain.import", "Import elevation", "dem geotiff height map raster file open" => fn(
        call,
        /// A .tif, .asc or .png file.
        file: RasterFile,
        /// The metres from its lowest to its highest point. 0 keeps a georeferenced file's own, and
        /// gives an image mountains.
        relief: f64 = 0; within(0, 1e6); slider(0, 9000),
        /// The side of a cell in metres, for an image with no coordinates.
        cell: f64 = DEFAULT_CELL_SIZE; within(0.001, 1e6); slider(1, 100),
        /// The most samples that are kept along its longer side.
        detail: usize = 1200; within(50, 6000); slider(200, 3000),
    ) -> Terrain {
        let RasterFile(file) = file;
        import_elevation(&file, relief, cell, detail, &mut call.report)
            .map_err(|error| error.in_file(&file.name))
    }

    /// Elevation from any field, such as noise or a painted map, on a square page.
    "terrain.from-field", "Make elevation", "generate height noise mountains" => fn(
        call,
        /// The height at each place.
        height: Field<f64> = 0; slider(0, 1),
        /// The metres from its lowest to its highest point. It is 12 km wide.
        relief: f64 = 1500; within(0.001, 1e6); slider(10, 6000),
    ) -> Terrain {
        let mut raster = sample_heights(&height, call.site)?;
        raster.rescale_heights(relief);
        Terrain::new(&raster, DEFAULT_CELL_SIZE, usize::MAX)
    }

    /// Polygons, lines and points from GeoJSON or a Shapefile. Each attribute becomes a label, such
    /// as use=forest.
    "terrain.layer", "Import map layer", "gis geojson shapefile shp polygons file open" => fn(
        call,
        /// A .geojson or .shp file, or a zipped Shapefile.
        file: LayerFile,
        /// Elevation or another layer, to lie on top of and be cut to.
        line_up_with: Option<Arc<Shape>>,
        /// The attributes to keep. With none, all are kept.
        attributes: Vec<String>,
    ) -> Shape {
        let LayerFile(file) = file;
        let base_map = line_up_with.as_deref().map(require_georeference).transpose()?;
        import_layer(&file, base_map, &attributes, call).map_err(|error| error.in_file(&file.name))
    }

    /// The number in a cell's label of the form name=number, such as a map layer's attribute.
    "terrain.attribute", "Attribute", "gis property column value label number" => fn(
        _,
        /// What stands before the equals sign.
        name: String = "direction",
        /// For a cell that has no such number.
        otherwise: Field<f64> = 0; slider(0, 1),
    ) -> Field<f64> {
        Ok(Field::new(move |site| match site.labels().attribute(&name) {
            Some(number) => Ok(number),
            None => otherwise.at(site),
        }))
    }
}

/// Reads a terrain, and reports its heights and coordinate system. A `relief` of 0 means that the
/// user has set none.
fn import_elevation(
    file: &FileData,
    relief: f64,
    cell_size: f64,
    max_samples: usize,
    report: &mut Report,
) -> Result<Terrain> {
    let mut notes = Vec::new();
    let mut raster = geo::read_raster(&file.bytes, &mut notes)?;

    if relief > 0.0 {
        raster.rescale_heights(relief);
    } else if raster.location.is_none() {
        // The values of a plain image are shades of grey, and not metres.
        let rows = raster.heights.len() / raster.width.max(1);
        let longer_side = raster.width.max(rows) as f64;
        raster.rescale_heights(DEFAULT_RELIEF * longer_side * cell_size);
    }
    let terrain = Terrain::new(&raster, cell_size, max_samples)?;

    let system = match &raster.location {
        Some(location) => location.system.to_string(),
        None => "no coordinates".into(),
    };
    let heights = format!("{:.0} to {:.0} m", terrain.lowest, terrain.highest);
    report.summary = Some(format!("{heights}, {system}"));
    report.notes.extend(notes_on_file(file, notes));
    Ok(terrain)
}

/// Samples a field on a square page of its own, so that the graph's page does not affect it.
fn sample_heights(height: &Field<f64>, site: &Site) -> Result<HeightRaster> {
    let site = site.on_other_page(FRONT_PAGE);
    let height_at = |index: usize| -> Result<f32> {
        let sample = pixel_centre(index, FIELD_SAMPLES).to_vec2();
        let point = Point::ZERO + sample * FRONT_PAGE.x1 / FIELD_SAMPLES as f64;
        Ok(height.at_point(&site, point)? as f32)
    };

    let indices = 0..FIELD_SAMPLES * FIELD_SAMPLES;
    Ok(HeightRaster {
        width: FIELD_SAMPLES,
        heights: indices.map(height_at).collect::<Result<_>>()?,
        location: None,
    })
}

fn require_georeference(base_map: &Shape) -> Result<&Georeference> {
    base_map.georeference().ok_or_else(|| {
        Error::invalid("what is wired into \"line up with\" has no map coordinates.")
    })
}

/// Reads a layer as a shape, and reports what it holds. With no `attributes`, all are kept.
fn import_layer(
    file: &FileData,
    base_map: Option<&Georeference>,
    attributes: &[String],
    call: &mut Call,
) -> Result<Shape> {
    let mut notes = Vec::new();
    let layer = geo::read_layer(&file.bytes, &mut notes)?;

    let report = &mut call.report;
    report.notes.extend(notes_on_file(file, notes));
    let feature_count = layer.features.len();
    report.summary = Some(format!("{feature_count} features, {}", layer.system));

    let known_names = layer.attribute_names();
    for name in attributes.iter().filter(|name| !known_names.contains(name)) {
        let suggestion = did_you_mean(name, &known_names);
        let note = format!("{} has no attribute \"{name}\".{suggestion}", file.name);
        report.notes.push(note);
    }
    report.offers = known_names;

    let is_wanted =
        |name: &str| attributes.is_empty() || attributes.iter().any(|kept| kept == name);
    let shape = layer.to_shape(base_map, is_wanted, call.site.progress())?;
    if shape.curves().is_empty() {
        let note = format!("nothing of {} lies on the map.", file.name);
        report.notes.push(note);
    }
    Ok(shape)
}
