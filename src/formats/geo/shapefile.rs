//! ESRI Shapefiles, with their attributes from the .dbf in the encoding that the .cpg names.

use std::io::Cursor;

use shapefile::dbase::{self, FieldValue};
use shapefile::{Shape, ShapeReader};

use super::companions::Bundle;
use super::features::{Feature, Layer, bounds};
use super::systems;
use crate::base::{Fault, Outcome, Runs};
use crate::geometry::Point;

pub const MARK: [u8; 4] = 9994_u32.to_be_bytes();
const HEADER: usize = 100;

pub fn read(bundle: &Bundle) -> Outcome<Layer> {
    check_counts(&bundle.main)
        .ok_or(Fault::invalid("the Shapefile is cut short, or a record is longer than it says."))?;
    let shapes = ShapeReader::new(Cursor::new(&*bundle.main)).and_then(ShapeReader::read);
    let mut features: Vec<Feature> = shapes
        .map_err(|error| Fault::invalid(format!("it is not a whole Shapefile ({error}).")))?
        .iter()
        .map(feature)
        .collect();
    if let Some(table) = bundle.part("dbf") {
        let records = attributes(table, bundle.part("cpg"))
            .map_err(|error| Fault::invalid(format!("its .dbf cannot be read ({error}).")))?;
        if records.len() != features.len() {
            return Err(Fault::invalid(format!(
                "it has {} shapes, and its .dbf has {} records.",
                features.len(),
                records.len()
            )));
        }
        features.iter_mut().zip(records).for_each(|(feature, attributes)| feature.attributes = attributes);
    }
    Ok(Layer { system: bundle.system().unwrap_or_else(|| systems::guessed(bounds(&features), true)), features })
}

/// The reader takes memory by the counts in a record, before it knows whether so much is there.
fn check_counts(file: &[u8]) -> Option<()> {
    let word = |bytes: &[u8], at: usize| bytes.get(at..at + 4)?.try_into().ok();
    let mut rest = file.get(HEADER..2 * u32::from_be_bytes(word(file, 24)?) as usize)?;
    while !rest.is_empty() {
        let (record, after) = rest.get(8..)?.split_at_checked(2 * u32::from_be_bytes(word(rest, 4)?) as usize)?;
        let number = |at: usize| word(record, at).map(|bytes| u32::from_le_bytes(bytes) as usize);
        let counts: &[usize] = match number(0)? {
            3 | 5 | 13 | 15 | 23 | 25 | 31 => &[36, 40],
            8 | 18 | 28 => &[36],
            _ => &[],
        };
        counts.iter().try_for_each(|&at| (number(at)? <= record.len() / 4).then_some(()))?;
        if counts.len() == 2 {
            (0..number(36)?).try_fold(0, |before, part| {
                number(44 + 4 * part).filter(|&start| before <= start && Some(start) <= number(40))
            })?;
        }
        rest = after;
    }
    Some(())
}

fn feature(shape: &Shape) -> Feature {
    macro_rules! runs {
        ($parts:expr) => {
            $parts.map(|part| part.iter().map(|point| Point::new(point.x, point.y))).collect::<Runs<Point>>()
        };
    }
    let polygon = |rings| Feature { polygons: vec![rings], ..Feature::default() };
    let lines = |lines| Feature { lines, ..Feature::default() };
    let dots = |points: Runs<Point>| Feature { points: points.into_items(), ..Feature::default() };
    match shape {
        Shape::Polygon(own) => polygon(runs!(own.rings().iter().map(|ring| ring.points()))),
        Shape::PolygonM(own) => polygon(runs!(own.rings().iter().map(|ring| ring.points()))),
        Shape::PolygonZ(own) => polygon(runs!(own.rings().iter().map(|ring| ring.points()))),
        Shape::Polyline(own) => lines(runs!(own.parts().iter())),
        Shape::PolylineM(own) => lines(runs!(own.parts().iter())),
        Shape::PolylineZ(own) => lines(runs!(own.parts().iter())),
        Shape::Multipoint(own) => dots(runs!([own.points()].iter())),
        Shape::MultipointM(own) => dots(runs!([own.points()].iter())),
        Shape::MultipointZ(own) => dots(runs!([own.points()].iter())),
        Shape::Point(own) => dots(runs!([[own]].iter())),
        Shape::PointM(own) => dots(runs!([[own]].iter())),
        Shape::PointZ(own) => dots(runs!([[own]].iter())),
        Shape::NullShape | Shape::Multipatch(_) => Feature::default(),
    }
}

fn attributes(table: &[u8], code_page: Option<&[u8]>) -> Result<Vec<Vec<(String, String)>>, dbase::Error> {
    let label = String::from_utf8_lossy(code_page.unwrap_or_default()).trim().to_lowercase().replace("ansi ", "");
    let named = [label.clone(), format!("windows-{label}"), format!("iso-{label}")]
        .iter()
        .find_map(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
    let records =
        table.get(8..10).and_then(|length| table.get(usize::from(u16::from_le_bytes([length[0], length[1]]))..));
    let encoding = named.unwrap_or(if str::from_utf8(records.unwrap_or_default()).is_ok() {
        encoding_rs::UTF_8
    } else {
        encoding_rs::WINDOWS_1252
    });
    let mut reader = dbase::ReaderBuilder::new()
        .with_encoding(dbase::encoding::EncodingRs::from(encoding))
        .build(Cursor::new(table))?;
    let text = |value: FieldValue| match value {
        FieldValue::Character(text) => text,
        FieldValue::Numeric(number) => number.map(|number| number.to_string()),
        FieldValue::Float(number) => number.map(|number| number.to_string()),
        FieldValue::Logical(truth) => truth.map(|truth| truth.to_string()),
        FieldValue::Date(date) => date.map(|date| date.to_string()),
        FieldValue::Integer(number) => Some(number.to_string()),
        FieldValue::Currency(number) | FieldValue::Double(number) => Some(number.to_string()),
        FieldValue::DateTime(_) | FieldValue::Memo(_) => None,
    };
    reader
        .iter_records()
        .map(|record| Ok(record?.into_iter().filter_map(|(name, value)| Some((name, text(value)?))).collect()))
        .collect()
}
