//! Reads ESRI Shapefiles.
//!
//! A Shapefile is several files of one name. The .shp holds the geometry, with a record for each
//! feature. The others are optional here: the .shx is an index of those records, the .dbf a table
//! of their attributes, the .cpg that table's code page, and the .prj the coordinate system.
//!
//! Every count and offset is checked against the bytes that are really there before memory is
//! allocated for it. One damaged record refuses the file.

mod code_page;
pub(super) mod dbf;
mod shp;

use self::dbf::DbfRecord;
use super::companions::Bundle;
use super::layer::{self, Feature, MapLayer};
use super::systems;
use crate::base::{Error, Result, limits};

/// The first bytes of a .shp file.
pub const SIGNATURE: [u8; 4] = 9994_u32.to_be_bytes();

pub fn read(bundle: &Bundle, notes: &mut Vec<String>) -> Result<MapLayer> {
    let mut features = read_geometry(bundle, notes)?;

    if let Some(table) = bundle.part("dbf") {
        let records = dbf::read(table, bundle.part("cpg"), notes)
            .ok_or_else(|| Error::invalid("its .dbf is cut short or damaged."))?;
        features = join_attributes(features, records)?;
    }

    let system = bundle
        .system()
        .unwrap_or_else(|| systems::guess_for_features(layer::bounds(&features)));
    Ok(MapLayer { features, system })
}

/// One feature, with no attributes, for each record of the .shp file.
fn read_geometry(bundle: &Bundle, notes: &mut Vec<String>) -> Result<Vec<Feature>> {
    let damaged =
        || Error::invalid("the Shapefile is cut short, or a record is longer than it says.");
    let records = shp::records(&bundle.main, bundle.part("shx")).ok_or_else(damaged)?;

    // An index may list one record many times, so the size of the file is no bound on this.
    let point_count = records.iter().map(|record| record.max_points() as f64);
    limits::POINTS.check(
        point_count.sum(),
        || "reading it".into(),
        "Crop it, or simplify it first.",
    )?;

    let features = records
        .iter()
        .map(|record| record.to_feature().ok_or_else(damaged))
        .collect::<Result<_>>()?;
    if records.iter().any(|record| record.is_multipatch()) {
        notes.push("its multipatches were skipped. Convert them to polygons to use them.".into());
    }
    Ok(features)
}

/// Gives each feature the attributes in the same row of the table, and drops the deleted ones.
fn join_attributes(features: Vec<Feature>, records: Vec<DbfRecord>) -> Result<Vec<Feature>> {
    if records.len() != features.len() {
        return Err(Error::invalid(format!(
            "it has {} shapes, and its .dbf has {} records.",
            features.len(),
            records.len()
        )));
    }

    let rows = features.into_iter().zip(records);
    let joined = rows.filter_map(|(feature, record)| match record {
        DbfRecord::Deleted => None,
        DbfRecord::Present(attributes) => Some(Feature {
            attributes,
            ..feature
        }),
    });
    Ok(joined.collect())
}
