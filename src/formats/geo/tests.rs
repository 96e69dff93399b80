use std::io::Cursor;

use ::shapefile::dbase::{FieldValue, Record, TableWriterBuilder};
use ::shapefile::{Polygon, PolygonRing};
use tiff::encoder::{TiffEncoder, colortype, compression};
use tiff::tags::Tag;

use super::*;
use crate::base::Work;
use crate::geometry::georeference::{Georeference, System};
use crate::geometry::{Point, Rect, Shape, polyline};

const GRID: &str =
    "NCOLS 3\r\nnrows 2\r\nxllcenter 105\r\nyllcenter 205\r\ncellsize 10\r\nNODATA_value -1\r\n1 2,5 3\r\n4 -1 6\r\n";
const UTM: &str = r#"PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984",UNIT["Degree",0.01745]],UNIT["Meter",1.0]]"#;

fn extent(raster: &Raster) -> Rect {
    raster.frame.as_ref().unwrap().1.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0))
}

fn area(shape: &Shape) -> f64 {
    let scale = shape.georeference().unwrap().to_source.determinant().abs();
    scale * shape.curves().points().iter().map(polyline::signed_area).sum::<f64>()
}

#[test]
fn an_ascii_grid_gives_its_heights_gaps_and_extent() {
    let raster = read_raster(GRID.as_bytes()).unwrap();
    assert_eq!(
        (format!("{:?}", raster.heights), extent(&raster)),
        ("[1.0, 2.5, 3.0, 4.0, NaN, 6.0]".into(), Rect::new(100.0, 200.0, 130.0, 220.0))
    );
    let degrees = read_raster(b"ncols 1 nrows 1 xllcorner 7 yllcorner 46 cellsize 0.001 5").unwrap();
    assert!(degrees.frame.unwrap().0.is_degrees && !raster.frame.unwrap().0.is_degrees);
    for (wrong, why) in [
        (GRID.replace(" 6", ""), "holds 5"),
        (GRID.replace("4 ", "4x "), "line 8"),
        (GRID.replace("3\r\nnrows 2", "1e9\nnrows 1e9"), "limit"),
        ("hello".into(), "ncols"),
    ] {
        assert!(read_raster(wrong.as_bytes()).is_err_and(|fault| fault.to_string().contains(why)), "{why}");
    }
}

#[test]
fn a_compressed_geotiff_gives_its_system_and_gaps() {
    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = file.new_image_with_compression::<colortype::Gray32Float, _>(2, 2, compression::Lzw).unwrap();
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[30.0, 20.0, 0.0][..]).unwrap();
    image.encoder().write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 500.0, 900.0, 0.0][..]).unwrap();
    image
        .encoder()
        .write_tag(Tag::GeoKeyDirectoryTag, &[1_u16, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 2, 3072, 0, 1, 32633][..])
        .unwrap();
    image.encoder().write_tag(Tag::GdalNodata, "-9999").unwrap();
    image.write_data(&[1.5, -9999.0, 3.0, 4.0]).unwrap();
    let (raster, bytes) = (read_raster(bytes.get_ref()).unwrap(), bytes.get_ref());
    assert_eq!(
        (format!("{:?}", raster.heights), extent(&raster)),
        ("[1.5, NaN, 3.0, 4.0]".into(), Rect::new(485.0, 870.0, 545.0, 910.0))
    );
    assert_eq!(raster.frame.unwrap().0.epsg, Some(32633));
    assert!(
        (8..bytes.len() - 8)
            .step_by(7)
            .all(|length| read_raster(&bytes[..length]).map_or(true, |raster| raster.heights.len() == 4))
    );
}

#[test]
fn geojson_keeps_holes_parts_and_attributes_and_lines_up_only_in_one_system() {
    let text = r#"{"type": "Feature", "properties": {"use": "森 <&>", "depth": 2.5, "none": null}, "geometry": {"type": "MultiPolygon",
        "coordinates": [[[[0,0],[4,0],[4,4],[0,4],[0,0]], [[1,1],[2,1],[2,2],[1,2],[1,1]]], [[[6,0],[8,0],[8,2],[6,2],[6,0]]]]}}"#;
    let (layer, work) = (read_layer(text.as_bytes()).unwrap(), Work::default());
    let shape = layer.shape(None, |_| true, &work).unwrap();
    let labels = shape.curves().areas()[0].labels;
    assert!(
        (area(&shape) - 19.0).abs() < 0.01
            && labels.has("use=森 <&>")
            && labels.number("depth") == Some(2.5)
            && labels.names().count() == 2
    );
    let window = |system| Georeference::new(system, Georeference::frame_of(Rect::new(6.5, 0.5, 6.5001, 0.5001)));
    assert_eq!(layer.shape(Some(&window(System::coded(4326))), |_| true, &work).unwrap().bounds().width(), 800.0);
    let refusal = layer.shape(Some(&window(systems::of_wkt(UTM).unwrap())), |_| true, &work).unwrap_err().to_string();
    assert!(refusal.contains("EPSG:4326") && refusal.contains("WGS_1984_UTM_Zone_33N (EPSG:32633)"), "{refusal}");
    assert!(
        read_layer(text.replace("[4,4]", "[4]").as_bytes()).is_err_and(|fault| fault.to_string().contains("feature 1"))
    );
}

#[test]
fn a_shapefile_is_read_with_the_files_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lots.shp");
    let square = |low: f64, high: f64| {
        [(low, low), (low, high), (high, high), (high, low)].map(|(x, y)| ::shapefile::Point::new(x + 5e5, y)).to_vec()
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
            &Polygon::with_rings(vec![PolygonRing::Outer(square(0.0, 10.0)), PolygonRing::Inner(square(2.0, 4.0))]),
            &record,
        )
        .unwrap();
    drop(writer);
    std::fs::write(path.with_extension("PRJ"), UTM).unwrap();
    let layer = read_layer(&companions::read(&path).unwrap()).unwrap();
    let shape = layer.shape(None, |_| true, &Work::default()).unwrap();
    assert!(
        (area(&shape) - 96.0).abs() < 0.01
            && shape.curves().areas()[0].labels.has("name=Mälaren")
            && layer.system.epsg == Some(32633)
    );
    assert!((shape.georeference().unwrap().to_source * Point::ZERO).distance(Point::new(5e5, 10.0)) < 1e-6);
    let mut alone = std::fs::read(&path).unwrap();
    assert!(read_layer(&alone).is_ok() && read_layer(&alone[..alone.len() - 9]).is_err());
    alone[148..152].copy_from_slice(&i32::MAX.to_le_bytes());
    assert!(read_layer(&alone).is_err());
}
