use std::io::Cursor;

use ::shapefile::dbase::{FieldValue, Record, TableWriterBuilder};
use ::shapefile::{Polygon, PolygonRing};
use tiff::encoder::{Compression, TiffEncoder, colortype};
use tiff::tags::Tag;

use super::*;
use crate::base::Progress;
use crate::geometry::georeference::{Georeference, System};
use crate::geometry::{Point, Rect, Shape, polyline};

const GRID: &str = "NCOLS 3\r\nnrows 2\r\nxllcenter 105\r\nyllcenter 205\r\ncellsize 10\r\nNODATA_value -1\r\n1 2,5 3\r\n4 -1 6\r\n";
const UTM: &str = r#"PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984",UNIT["Degree",0.01745]],UNIT["Meter",1.0]]"#;

fn read_raster(bytes: &[u8]) -> Result<Raster> {
    super::read_raster(bytes, &mut Vec::new())
}

fn read_layer(bytes: &[u8]) -> Result<Layer> {
    super::read_layer(bytes, &mut Vec::new())
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    crate::formats::archive::zip(
        &files
            .iter()
            .map(|&(name, bytes)| (name.into(), bytes.into()))
            .collect(),
    )
    .unwrap()
}

fn extent(raster: &Raster) -> Rect {
    raster
        .frame
        .as_ref()
        .unwrap()
        .1
        .transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0))
}

fn area(shape: &Shape) -> f64 {
    let scale = shape.georeference().unwrap().to_source.determinant().abs();
    scale
        * shape
            .curves()
            .points()
            .iter()
            .map(polyline::signed_area)
            .sum::<f64>()
}

#[test]
fn an_ascii_grid_gives_its_heights_gaps_and_extent() {
    let raster = read_raster(GRID.as_bytes()).unwrap();
    assert_eq!(
        (format!("{:?}", raster.heights), extent(&raster)),
        (
            "[1.0, 2.5, 3.0, 4.0, NaN, 6.0]".into(),
            Rect::new(100.0, 200.0, 130.0, 220.0)
        )
    );
    let degrees =
        read_raster(b"ncols 1 nrows 1 xllcorner 7 yllcorner 46 cellsize 0.001 5").unwrap();
    assert!(degrees.frame.unwrap().0.is_degrees && !raster.frame.unwrap().0.is_degrees);
    for (wrong, why) in [
        (GRID.replace(" 6", ""), "holds 5"),
        (GRID.replace("4 ", "4x "), "line 8"),
        (GRID.replace("3\r\nnrows 2", "1e9\nnrows 1e9"), "limit"),
        ("hello".into(), "ncols"),
    ] {
        assert!(
            read_raster(wrong.as_bytes()).is_err_and(|error| error.to_string().contains(why)),
            "{why}"
        );
    }
}

#[test]
fn a_compressed_geotiff_gives_its_system_and_gaps() {
    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes)
        .unwrap()
        .with_compression(Compression::Lzw);
    let mut image = file.new_image::<colortype::Gray32Float>(2, 2).unwrap();
    image
        .encoder()
        .write_tag(Tag::ModelPixelScaleTag, &[30.0, 20.0, 0.0][..])
        .unwrap();
    image
        .encoder()
        .write_tag(
            Tag::ModelTiepointTag,
            &[0.0, 0.0, 0.0, 500.0, 900.0, 0.0][..],
        )
        .unwrap();
    image
        .encoder()
        .write_tag(
            Tag::GeoKeyDirectoryTag,
            &[
                1_u16, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 2, 3072, 0, 1, 32633,
            ][..],
        )
        .unwrap();
    image.encoder().write_tag(Tag::GdalNodata, "-9999").unwrap();
    image.write_data(&[1.5, -9999.0, 3.0, 4.0]).unwrap();
    let (raster, bytes) = (read_raster(bytes.get_ref()).unwrap(), bytes.get_ref());
    assert_eq!(
        (format!("{:?}", raster.heights), extent(&raster)),
        (
            "[1.5, NaN, 3.0, 4.0]".into(),
            Rect::new(485.0, 870.0, 545.0, 910.0)
        )
    );
    assert_eq!(raster.frame.unwrap().0.epsg, Some(32633));
    assert!((8..bytes.len() - 8).step_by(7).all(|length| {
        read_raster(&bytes[..length]).map_or(true, |raster| raster.heights.len() == 4)
    }));
}

/// GDAL wrote these files from one ramp, each in another way.
#[test]
fn every_coding_of_a_tiff_gives_the_same_heights() {
    let folder =
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/readers/raster");
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap());
    let ramps: Vec<_> = files
        .filter(|file| file.file_name().to_string_lossy().starts_with("ramp-"))
        .collect();
    assert_eq!(ramps.len(), 8);
    for path in ramps.iter().map(std::fs::DirEntry::path) {
        let (name, heights) = (
            path.to_string_lossy(),
            read_raster(&std::fs::read(&path).unwrap()).unwrap().heights,
        );
        let (lowest, slack) = (
            if name.contains("-u8") { 5 } else { -60 },
            if name.contains("-jpeg") { 2.0 } else { 0.0 },
        );
        let ramp = (0..70 * 50).map(|cell| (lowest + cell % 70 + cell / 70) as f32);
        assert!(
            heights.len() == 3500
                && ramp
                    .zip(heights)
                    .all(|(own, read)| (own - read).abs() <= slack),
            "{name}"
        );
    }
}

#[test]
fn geojson_keeps_holes_parts_and_attributes_and_lines_up_only_in_one_system() {
    let text = r#"{"type": "Feature", "properties": {"use": "森 <&>", "depth": 2.5, "none": null}, "geometry": {"type": "MultiPolygon",
        "coordinates": [[[[0,0],[4,0],[4,4],[0,4],[0,0]], [[1,1],[2,1],[2,2],[1,2],[1,1]]], [[[6,0],[8,0],[8,2],[6,2],[6,0]]]]}}"#;
    let (layer, progress) = (read_layer(text.as_bytes()).unwrap(), Progress::default());
    let shape = layer.shape(None, |_| true, &progress).unwrap();
    let labels = shape.curves().areas()[0].labels;
    assert!(
        (area(&shape) - 19.0).abs() < 0.01
            && labels.has("use=森 <&>")
            && labels.number("depth") == Some(2.5)
            && labels.names().count() == 2
    );
    let window = |system| {
        Georeference::new(
            system,
            Georeference::frame_of(Rect::new(6.5, 0.5, 6.5001, 0.5001)),
        )
    };
    assert_eq!(
        layer
            .shape(Some(&window(System::coded(4326))), |_| true, &progress)
            .unwrap()
            .bounds()
            .width(),
        800.0
    );
    let refusal = layer
        .shape(
            Some(&window(systems::of_wkt(UTM).unwrap())),
            |_| true,
            &progress,
        )
        .unwrap_err()
        .to_string();
    assert!(
        refusal.contains("EPSG:4326") && refusal.contains("WGS_1984_UTM_Zone_33N (EPSG:32633)"),
        "{refusal}"
    );
    assert!(
        read_layer(text.replace("[4,4]", "[4]").as_bytes())
            .is_err_and(|error| error.to_string().contains("feature 1"))
    );
}

#[test]
fn a_shapefile_is_read_with_the_files_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lots.shp");
    let square = |low: f64, high: f64| {
        [(low, low), (low, high), (high, high), (high, low)]
            .map(|(x, y)| ::shapefile::Point::new(x + 5e5, y))
            .to_vec()
    };
    let mut writer = ::shapefile::Writer::from_path(
        &path,
        TableWriterBuilder::new().add_character_field("name".try_into().unwrap(), 20),
    )
    .unwrap();
    let mut record = Record::default();
    record.insert("name".into(), FieldValue::Character(Some("Mälaren".into())));
    writer
        .write_shape_and_record(
            &Polygon::with_rings(vec![
                PolygonRing::Outer(square(0.0, 10.0)),
                PolygonRing::Inner(square(2.0, 4.0)),
            ]),
            &record,
        )
        .unwrap();
    drop(writer);
    std::fs::write(path.with_extension("PRJ"), UTM).unwrap();
    let layer = read_layer(&companions::read(crate::host::desktop(), &path).unwrap()).unwrap();
    let shape = layer.shape(None, |_| true, &Progress::default()).unwrap();
    assert!(
        (area(&shape) - 96.0).abs() < 0.01
            && shape.curves().areas()[0].labels.has("name=Mälaren")
            && layer.system.epsg == Some(32633)
    );
    assert!(
        (shape.georeference().unwrap().to_source * Point::ZERO).distance(Point::new(5e5, 10.0))
            < 1e-6
    );
    let mut alone = std::fs::read(&path).unwrap();
    assert!(read_layer(&alone).is_ok() && read_layer(&alone[..alone.len() - 9]).is_err());
    alone[148..152].copy_from_slice(&i32::MAX.to_le_bytes());
    assert!(read_layer(&alone).is_err());
}

/// Two strips of two cells each, 10, 20, 30 and 40, with GeoTIFF keys and what takes cells to places.
fn geotiff(keys: &[[u16; 2]], [across, down, x, y]: [f64; 4], metadata: &str) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = file.new_image::<colortype::Gray16>(2, 2).unwrap();
    image.rows_per_strip(1).unwrap();
    let keys: Vec<u16> = [1, 1, 1, keys.len() as u16]
        .into_iter()
        .chain(keys.iter().flat_map(|key| [key[0], 0, 1, key[1]]))
        .collect();
    let matrix = [
        [across, 0.0, 0.0, x],
        [0.0, down, 0.0, y],
        [0.0; 4],
        [0.0, 0.0, 0.0, 1.0],
    ];
    image
        .encoder()
        .write_tag(Tag::GeoKeyDirectoryTag, &keys[..])
        .unwrap();
    image
        .encoder()
        .write_tag(Tag::ModelTransformationTag, matrix.as_flattened())
        .unwrap();
    image
        .encoder()
        .write_tag(Tag::Unknown(42112), metadata)
        .unwrap();
    image.write_data(&[10, 20, 30, 40]).unwrap();
    bytes.into_inner()
}

#[test]
fn heights_and_cells_come_out_in_metres_however_a_file_gives_its_units() {
    let read = |keys: &[[u16; 2]], metadata: &str| {
        let raster = read_raster(&geotiff(keys, [30.0, -30.0, 5e5, 4e6], metadata)).unwrap();
        (raster.heights[0], raster.frame.unwrap().0.metres)
    };
    assert_eq!(
        read(&[[1024, 1], [3072, 26910], [4096, 6360]], ""),
        (3.048, None)
    );
    assert_eq!(
        read(&[[1024, 1], [3072, 2263], [4096, 5703]], ""),
        (10.0, Some(0.3048))
    );
    assert_eq!(
        read(
            &[[1024, 1], [3076, 9036]],
            r#"<Item sample="0" role="unittype">ft</Item>"#
        ),
        (3.048, Some(1000.0))
    );
    let scaled = r#"<Item sample="1" role="scale">7</Item><Item sample="0" role="scale">0.5</Item><Item sample="0" role="offset">100</Item>"#;
    assert_eq!(read(&[], scaled), (105.0, None));
    let compound = format!(r#"{UTM},VERTCS["NAVD88",UNIT["Foot",0.3048]]"#);
    let grid = read_raster(&zip(&[
        ("a.asc", GRID.as_bytes()),
        ("a.prj", compound.as_bytes()),
    ]))
    .unwrap();
    assert_eq!(
        (grid.heights[0], grid.frame.unwrap().0.metres),
        (0.3048, None)
    );
}

#[test]
fn a_geotiff_that_starts_in_the_south_is_turned_north_up() {
    let raster = read_raster(&geotiff(&[], [0.001, 0.001, 7.0, 46.0], "")).unwrap();
    let (system, frame) = raster.frame.unwrap();
    assert_eq!(
        (raster.heights, system.is_degrees),
        (vec![30.0, 40.0, 10.0, 20.0], true)
    );
    assert!((frame * Point::ZERO).distance(Point::new(7.0, 46.002)) < 1e-9);
}

#[test]
fn a_strip_that_a_sparse_geotiff_leaves_out_has_no_data() {
    let mut bytes = geotiff(&[], [30.0, -30.0, 5e5, 4e6], "");
    let lengths = [4_u32; 2].map(u32::to_ne_bytes).concat();
    let place = bytes.windows(8).position(|own| own == lengths).unwrap();
    bytes[place] = 0;
    assert_eq!(
        format!("{:?}", read_raster(&bytes).unwrap().heights),
        "[NaN, NaN, 30.0, 40.0]"
    );
}

#[test]
fn the_places_of_a_geojson_file_tell_whether_its_code_means_degrees() {
    let [globe, zone] = [
        Rect::new(139.0, 35.0, 140.0, 36.0),
        Rect::new(5e5, 4e6, 6e5, 5e6),
    ];
    let cases = [
        ("urn:ogc:def:crs:EPSG::6668", globe, 6668, true),
        ("EPSG:4647", zone, 4647, false),
        ("EPSG:3857", globe, 3857, false),
        (
            "urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783",
            zone,
            25832,
            false,
        ),
        (UTM, zone, 32633, false),
    ];
    for (name, bounds, code, is_degrees) in cases {
        let system = systems::named(name, bounds);
        assert_eq!(
            (system.epsg, system.is_degrees),
            (Some(code), is_degrees),
            "{name}"
        );
    }
}

/// A table with a text of 4 bytes, a date and a number.
fn table(driver: u8, records: &[&[u8; 31]]) -> Vec<u8> {
    let mut bytes = vec![0; 128];
    (bytes[4], bytes[8], bytes[10], bytes[29]) = (records.len() as u8, 129, 31, driver);
    for (field, (name, kind, length)) in
        bytes[32..]
            .chunks_mut(32)
            .zip([(b'a', b'C', 4), (b'b', b'D', 8), (b'c', b'N', 18)])
    {
        (field[0], field[11], field[16]) = (name, kind, length);
    }
    bytes
        .into_iter()
        .chain([b'\r'])
        .chain(records.iter().copied().flatten().copied())
        .collect()
}

#[test]
fn a_table_is_read_in_its_code_page_with_its_gaps_and_long_numbers() {
    let records = [
        b" \xc4\xe0  00000000123456789012345678",
        b"*gone20240229                 1",
        b"     20240229              1,50",
    ];
    let read = |driver: u8, code_page: Option<&[u8]>| {
        let mut notes = Vec::new();
        let rows = dbf::read(&table(driver, &records), code_page, &mut notes).unwrap();
        let text = |row: Vec<(String, String)>| {
            row.iter()
                .map(|(name, value)| format!("{name}={value} "))
                .collect::<String>()
        };
        (
            rows.into_iter()
                .map(|row| row.map_or("deleted ".into(), text))
                .collect::<String>(),
            notes.len(),
        )
    };
    assert_eq!(
        read(0xc9, None),
        (
            "a=Да c=123456789012345678 deleted b=20240229 c=1.5 ".into(),
            0
        )
    );
    for (code_page, text, notes) in [
        ("ANSI 1251", "a=Да", 0),
        ("CP936", "a=泥", 0),
        ("88595", "a=Фр", 0),
        ("850", "a=Äà", 1),
    ] {
        let found = read(0, Some(code_page.as_bytes()));
        assert!(found.0.starts_with(text) && found.1 == notes, "{found:?}");
    }
}

#[test]
fn the_index_finds_records_in_any_order_and_a_deleted_one_is_dropped() {
    let point = |x: f64| {
        [
            &[0, 0, 0, 0, 0, 0, 0, 10, 1, 0, 0, 0][..],
            &x.to_le_bytes(),
            &[0; 8],
            &[0xff; 4],
        ]
        .concat()
    };
    let shapes = [
        &shapefile::MARK[..],
        &[0; 96],
        &point(1.0),
        &point(2.0),
        &point(3.0),
    ]
    .concat();
    let index = [
        vec![0; 100],
        [82_u32, 10, 66, 10, 50, 10].map(u32::to_be_bytes).concat(),
    ]
    .concat();
    let rows = table(0, &[&[b' '; 31], &[b'*'; 31], &[b' '; 31]]);
    let layer = read_layer(&zip(&[
        ("a.shp", &shapes),
        ("a.shx", &index),
        ("a.dbf", &rows),
    ]))
    .unwrap();
    assert_eq!(
        layer
            .features
            .iter()
            .map(|feature| feature.points[0].x)
            .collect::<Vec<_>>(),
        [3.0, 1.0]
    );
}
