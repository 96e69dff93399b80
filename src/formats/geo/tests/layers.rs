//! Features from GeoJSON and Shapefiles, and the shapes that they make.

use std::fs;
use std::path::Path;

use shapefile::dbase::{FieldValue, Record, TableWriterBuilder};
use shapefile::{Polygon, PolygonRing};

use super::{UTM, zip};
use crate::base::{Progress, Result};
use crate::formats::geo::shapefile::SIGNATURE;
use crate::formats::geo::shapefile::dbf::{self, DbfRecord};
use crate::formats::geo::{self, MapLayer, companions, systems};
use crate::geometry::georeference::{CoordinateSystem, Georeference};
use crate::geometry::{Point, Rect, Shape, polyline};

/// A square of 4 by 4 with a hole of 1 by 1, and a square of 2 by 2.
const FOREST: &str = r#"{
    "type": "Feature",
    "properties": {"use": "森 <&>", "depth": 2.5, "none": null},
    "geometry": {
        "type": "MultiPolygon",
        "coordinates": [
            [[[0,0],[4,0],[4,4],[0,4],[0,0]], [[1,1],[2,1],[2,2],[1,2],[1,1]]],
            [[[6,0],[8,0],[8,2],[6,2],[6,0]]]
        ]
    }
}"#;

fn read_layer(bytes: &[u8]) -> Result<MapLayer> {
    geo::read_layer(bytes, &mut Vec::new())
}

/// Draws a layer with all its attributes.
fn draw(layer: &MapLayer, base_map: Option<&Georeference>) -> Result<Shape> {
    layer.to_shape(base_map, |_| true, &Progress::default())
}

/// The area of a shape in its map's units.
fn map_area(shape: &Shape) -> f64 {
    let scale = shape.georeference().unwrap().to_source.determinant().abs();
    let rings = shape.curves().points().iter();
    scale * rings.map(polyline::signed_area).sum::<f64>()
}

/// Writes a Shapefile with another library. It holds a square of 10 by 10 with a hole of 2 by 2.
fn write_lot(path: &Path) {
    let square = |low: f64, high: f64| {
        [(low, low), (low, high), (high, high), (high, low)]
            .map(|(x, y)| shapefile::Point::new(x + 5e5, y))
            .to_vec()
    };
    let polygon = Polygon::with_rings(vec![
        PolygonRing::Outer(square(0.0, 10.0)),
        PolygonRing::Inner(square(2.0, 4.0)),
    ]);

    let mut record = Record::default();
    record.insert("name".into(), FieldValue::Character(Some("Mälaren".into())));

    let table = TableWriterBuilder::new().add_character_field("name".try_into().unwrap(), 20);
    let mut writer = shapefile::Writer::from_path(path, table).unwrap();
    writer.write_shape_and_record(&polygon, &record).unwrap();
}

/// A dBASE table with three columns: the text `a`, the date `b` and the number `c`.
fn table(language_driver: u8, records: &[&[u8; 31]]) -> Vec<u8> {
    let header_length = 129;
    let record_length = 31;
    let mut bytes = vec![0; 32];
    bytes[4] = records.len() as u8;
    bytes[8] = header_length;
    bytes[10] = record_length;
    bytes[29] = language_driver;

    for (name, type_code, width) in [(b'a', b'C', 4), (b'b', b'D', 8), (b'c', b'N', 18)] {
        let mut column = [0; 32];
        column[0] = name;
        column[11] = type_code;
        column[16] = width;
        bytes.extend(column);
    }
    bytes.push(b'\r');

    for &record in records {
        bytes.extend(record);
    }
    bytes
}

/// All of a table's values in one line.
fn table_text(records: Vec<DbfRecord>) -> String {
    let mut text = String::new();
    for record in records {
        match record {
            DbfRecord::Deleted => text += "deleted ",
            DbfRecord::Present(attributes) => {
                for attribute in attributes {
                    text += &format!("{}={} ", attribute.name, attribute.value);
                }
            }
        }
    }
    text
}

/// A .shp record that holds a point, and then a gap. Together they are 16 words of two bytes.
fn point_record(x: f64) -> Vec<u8> {
    let header = [0_u32, 10].map(u32::to_be_bytes).concat();
    let shape_type = 1_u32.to_le_bytes().to_vec();
    let coordinates = [x, 0.0].map(f64::to_le_bytes).concat();
    let gap = vec![0xff; 4];
    [header, shape_type, coordinates, gap].concat()
}

#[test]
fn geojson_keeps_holes_parts_and_attributes_and_lines_up_only_in_one_system() {
    let layer = read_layer(FOREST.as_bytes()).unwrap();
    let shape = draw(&layer, None).unwrap();
    assert!((map_area(&shape) - 19.0).abs() < 0.01);

    let labels = shape.curves().areas()[0].labels;
    assert!(labels.contains("use=森 <&>"));
    assert_eq!(labels.attribute("depth"), Some(2.5));
    assert_eq!(labels.names().count(), 2);

    // A tiny map inside the smaller square is covered from side to side.
    let window = Georeference::frame_of(Rect::new(6.5, 0.5, 6.5001, 0.5001));
    let in_degrees = Georeference::new(CoordinateSystem::from_epsg(4326), window);
    let lined_up = draw(&layer, Some(&in_degrees)).unwrap();
    assert_eq!(lined_up.bounds().width(), 800.0);

    let in_metres = Georeference::new(systems::from_wkt(UTM).unwrap(), window);
    let refusal = draw(&layer, Some(&in_metres)).unwrap_err().to_string();
    for system in ["EPSG:4326", "WGS_1984_UTM_Zone_33N (EPSG:32633)"] {
        assert!(refusal.contains(system), "{refusal}");
    }

    let short_position = FOREST.replace("[4,4]", "[4]");
    let error = read_layer(short_position.as_bytes()).err().unwrap();
    assert!(error.to_string().contains("feature 1"));
}

#[test]
fn the_places_of_a_geojson_file_tell_whether_its_code_means_degrees() {
    let on_globe = Rect::new(139.0, 35.0, 140.0, 36.0);
    let in_zone = Rect::new(5e5, 4e6, 6e5, 5e6);
    let compound = "urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783";
    let cases = [
        ("urn:ogc:def:crs:EPSG::6668", on_globe, 6668, true),
        ("EPSG:4647", in_zone, 4647, false),
        ("EPSG:3857", on_globe, 3857, false),
        (compound, in_zone, 25832, false),
        (UTM, in_zone, 32633, false),
    ];

    for (name, bounds, code, is_degrees) in cases {
        let system = systems::from_crs_name(name, bounds);
        assert_eq!(system.epsg, Some(code), "{name}");
        assert_eq!(system.is_degrees, is_degrees, "{name}");
    }
}

#[test]
fn a_shapefile_is_read_with_the_files_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lots.shp");
    write_lot(&path);
    fs::write(path.with_extension("PRJ"), UTM).unwrap();

    let layer = read_layer(&companions::read(crate::host::desktop(), &path).unwrap()).unwrap();
    assert_eq!(layer.system.epsg, Some(32633));

    let shape = draw(&layer, None).unwrap();
    let north_west = shape.georeference().unwrap().to_source * Point::ZERO;
    assert!((map_area(&shape) - 96.0).abs() < 0.01);
    assert!(shape.curves().areas()[0].labels.contains("name=Mälaren"));
    assert!(north_west.distance(Point::new(5e5, 10.0)) < 1e-6);

    // The .shp can be read alone, but not if it is cut short or claims too many points.
    let mut alone = fs::read(&path).unwrap();
    assert!(read_layer(&alone).is_ok());
    assert!(read_layer(&alone[..alone.len() - 9]).is_err());

    let point_count = &mut alone[148..152];
    point_count.copy_from_slice(&i32::MAX.to_le_bytes());
    assert!(read_layer(&alone).is_err());
}

#[test]
fn a_table_is_read_in_its_code_page_with_its_gaps_and_long_numbers() {
    let records = [
        b" \xc4\xe0  00000000123456789012345678",
        b"*gone20240229                 1",
        b"     20240229              1,50",
    ];

    let cyrillic_driver = 0xc9;
    let mut notes = Vec::new();
    let rows = dbf::read(&table(cyrillic_driver, &records), None, &mut notes).unwrap();
    assert_eq!(
        table_text(rows),
        "a=Да c=123456789012345678 deleted b=20240229 c=1.5 "
    );
    assert!(notes.is_empty());

    let cases = [
        ("ANSI 1251", "a=Да", 0),
        ("CP936", "a=泥", 0),
        ("88595", "a=Фр", 0),
        ("850", "a=Äà", 1),
    ];
    for (code_page, start, note_count) in cases {
        let mut notes = Vec::new();
        let rows = dbf::read(&table(0, &records), Some(code_page.as_bytes()), &mut notes);
        let text = table_text(rows.unwrap());
        assert!(text.starts_with(start), "{text}");
        assert_eq!(notes.len(), note_count, "{code_page}");
    }
}

#[test]
fn the_index_finds_records_in_any_order_and_a_deleted_one_is_dropped() {
    let mut shapes = SIGNATURE.to_vec();
    shapes.resize(100, 0);
    shapes.extend([1.0, 2.0, 3.0].map(point_record).concat());

    // The index lists the records backwards, each by its offset and length in words.
    let mut index = vec![0; 100];
    for offset in [82_u32, 66, 50] {
        index.extend([offset, 10].map(u32::to_be_bytes).concat());
    }

    let blank = [b' '; 31];
    let deleted = [b'*'; 31];
    let rows = table(0, &[&blank, &deleted, &blank]);

    let file = zip(&[("a.shp", &shapes), ("a.shx", &index), ("a.dbf", &rows)]);
    let features = read_layer(&file).unwrap().features;
    let xs: Vec<f64> = features.iter().map(|feature| feature.points[0].x).collect();
    assert_eq!(xs, [3.0, 1.0]);
}
