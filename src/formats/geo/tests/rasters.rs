//! Elevation from ASCII grids and GeoTIFFs.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use tiff::encoder::{Compression, TiffEncoder, colortype};
use tiff::tags::Tag;

use super::{UTM, zip};
use crate::base::Result;
use crate::formats::geo;
use crate::geometry::georeference::CoordinateSystem;
use crate::geometry::{Point, Rect};
use crate::terrain::{HeightRaster, RasterLocation};

const GRID: &str = "NCOLS 3\r\n\
                    nrows 2\r\n\
                    xllcenter 105\r\n\
                    yllcenter 205\r\n\
                    cellsize 10\r\n\
                    NODATA_value -1\r\n\
                    1 2,5 3\r\n\
                    4 -1 6\r\n";

// GeoKeys, each with a value.
const PROJECTED: [u16; 2] = [1024, 1];
const PIXEL_IS_POINT: [u16; 2] = [1025, 2];
const UTM_33_NORTH: [u16; 2] = [3072, 32633];
const SYSTEM_IN_METRES: [u16; 2] = [3072, 26910];
const SYSTEM_IN_FEET: [u16; 2] = [3072, 2263];
const UNIT_IS_KILOMETRE: [u16; 2] = [3076, 9036];
const HEIGHTS_IN_FEET: [u16; 2] = [4096, 6360];
const HEIGHTS_IN_METRES: [u16; 2] = [4096, 5703];

/// Cells of 30 m whose rows start in the north, in the form that [`geotiff`] takes.
const NORTH_UP: [f64; 4] = [30.0, -30.0, 5e5, 4e6];

fn read_raster(bytes: &[u8]) -> Result<HeightRaster> {
    geo::read_raster(bytes, &mut Vec::new())
}

/// The heights as text, because NaN is not equal to itself.
fn heights_text(raster: &HeightRaster) -> String {
    format!("{:?}", raster.heights)
}

fn system(raster: &HeightRaster) -> &CoordinateSystem {
    &raster.location.as_ref().unwrap().system
}

fn extent(raster: &HeightRaster) -> Rect {
    let frame = raster.location.as_ref().unwrap().frame;
    frame.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0))
}

fn key_directory(minor_version: u16, keys: &[[u16; 2]]) -> Vec<u16> {
    let mut directory = vec![1, 1, minor_version, keys.len() as u16];
    for &[key, value] in keys {
        directory.extend([key, 0, 1, value]);
    }
    directory
}

/// Two strips of two cells each, which hold 10, 20, 30 and 40. The first cell's corner is at
/// (`x`, `y`), and `metadata` is GDAL's.
fn geotiff(keys: &[[u16; 2]], [x_step, y_step, x, y]: [f64; 4], metadata: &str) -> Vec<u8> {
    let matrix = [
        [x_step, 0.0, 0.0, x],
        [0.0, y_step, 0.0, y],
        [0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ];
    let directory = key_directory(1, keys);

    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = file.new_image::<colortype::Gray16>(2, 2).unwrap();
    image.rows_per_strip(1).unwrap();

    let tags = image.encoder();
    tags.write_tag(Tag::GeoKeyDirectoryTag, &directory[..])
        .unwrap();
    tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())
        .unwrap();
    tags.write_tag(Tag::Unknown(42112), metadata).unwrap();

    image.write_data(&[10, 20, 30, 40]).unwrap();
    bytes.into_inner()
}

/// Four floats, one of them a gap, placed by a tie point at the centre of the first cell.
fn lzw_geotiff() -> Vec<u8> {
    let cell_size = [30.0, 20.0, 0.0];
    let tie_point = [0.0, 0.0, 0.0, 500.0, 900.0, 0.0];
    let directory = key_directory(0, &[PROJECTED, PIXEL_IS_POINT, UTM_33_NORTH]);

    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes)
        .unwrap()
        .with_compression(Compression::Lzw);
    let mut image = file.new_image::<colortype::Gray32Float>(2, 2).unwrap();

    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &cell_size[..])
        .unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &tie_point[..])
        .unwrap();
    tags.write_tag(Tag::GeoKeyDirectoryTag, &directory[..])
        .unwrap();
    tags.write_tag(Tag::GdalNodata, "-9999").unwrap();

    image.write_data(&[1.5, -9999.0, 3.0, 4.0]).unwrap();
    bytes.into_inner()
}

#[test]
fn an_ascii_grid_gives_its_heights_gaps_and_extent() {
    let raster = read_raster(GRID.as_bytes()).unwrap();
    assert_eq!(heights_text(&raster), "[1.0, 2.5, 3.0, 4.0, NaN, 6.0]");
    assert_eq!(extent(&raster), Rect::new(100.0, 200.0, 130.0, 220.0));
    assert!(!system(&raster).is_degrees);

    let tiny_cells = b"ncols 1 nrows 1 xllcorner 7 yllcorner 46 cellsize 0.001 5";
    assert!(system(&read_raster(tiny_cells).unwrap()).is_degrees);

    let broken_grids = [
        (GRID.replace(" 6", ""), "holds 5"),
        (GRID.replace("4 ", "4x "), "line 8"),
        (GRID.replace("3\r\nnrows 2", "1e9\nnrows 1e9"), "limit"),
        ("hello".into(), "ncols"),
    ];
    for (grid, cause) in broken_grids {
        let error = read_raster(grid.as_bytes()).err().expect(cause);
        assert!(error.to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_compressed_geotiff_gives_its_system_and_gaps() {
    let bytes = lzw_geotiff();
    let raster = read_raster(&bytes).unwrap();
    assert_eq!(heights_text(&raster), "[1.5, NaN, 3.0, 4.0]");
    assert_eq!(extent(&raster), Rect::new(485.0, 870.0, 545.0, 910.0));
    assert_eq!(system(&raster).epsg, Some(32633));

    // A file that is cut short is either refused or still has all its cells.
    for length in (8..bytes.len() - 8).step_by(7) {
        if let Ok(raster) = read_raster(&bytes[..length]) {
            assert_eq!(raster.heights.len(), 4);
        }
    }
}

/// GDAL wrote these files from one ramp of 70 by 50 cells, each in another way.
#[test]
fn every_coding_of_a_tiff_gives_the_same_heights() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/readers/raster");
    let names: Vec<String> = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
        .filter(|name| name.starts_with("ramp-"))
        .collect();
    assert_eq!(names.len(), 8);

    for name in names {
        let raster = read_raster(&fs::read(folder.join(&name)).unwrap()).unwrap();
        assert_eq!(raster.heights.len(), 70 * 50, "{name}");

        let lowest = if name.contains("-u8") { 5 } else { -60 };
        let tolerance = if name.contains("-jpeg") { 2.0 } else { 0.0 };
        for (cell, height) in (0..).zip(raster.heights) {
            let expected = (lowest + cell % 70 + cell / 70) as f32;
            assert!((expected - height).abs() <= tolerance, "{name}");
        }
    }
}

#[test]
fn heights_and_cells_come_out_in_metres_however_a_file_gives_its_units() {
    let first_height_and_unit = |bytes: Vec<u8>| {
        let raster = read_raster(&bytes).unwrap();
        (raster.heights[0], system(&raster).metres_per_unit)
    };

    let file = geotiff(
        &[PROJECTED, SYSTEM_IN_METRES, HEIGHTS_IN_FEET],
        NORTH_UP,
        "",
    );
    assert_eq!(first_height_and_unit(file), (3.048, None));

    let file = geotiff(
        &[PROJECTED, SYSTEM_IN_FEET, HEIGHTS_IN_METRES],
        NORTH_UP,
        "",
    );
    assert_eq!(first_height_and_unit(file), (10.0, Some(0.3048)));

    let in_feet = r#"<Item sample="0" role="unittype">ft</Item>"#;
    let file = geotiff(&[PROJECTED, UNIT_IS_KILOMETRE], NORTH_UP, in_feet);
    assert_eq!(first_height_and_unit(file), (3.048, Some(1000.0)));

    let scaled = concat!(
        r#"<Item sample="1" role="scale">7</Item>"#,
        r#"<Item sample="0" role="scale">0.5</Item>"#,
        r#"<Item sample="0" role="offset">100</Item>"#,
    );
    let file = geotiff(&[], NORTH_UP, scaled);
    assert_eq!(first_height_and_unit(file), (105.0, None));

    let compound = format!(r#"{UTM},VERTCS["NAVD88",UNIT["Foot",0.3048]]"#);
    let file = zip(&[("a.asc", GRID.as_bytes()), ("a.prj", compound.as_bytes())]);
    assert_eq!(first_height_and_unit(file), (0.3048, None));
}

#[test]
fn a_geotiff_that_starts_in_the_south_is_turned_north_up() {
    let raster = read_raster(&geotiff(&[], [0.001, 0.001, 7.0, 46.0], "")).unwrap();
    assert_eq!(raster.heights, [30.0, 40.0, 10.0, 20.0]);

    let RasterLocation { system, frame } = raster.location.unwrap();
    assert!(system.is_degrees);
    assert!((frame * Point::ZERO).distance(Point::new(7.0, 46.002)) < 1e-9);
}

#[test]
fn a_strip_that_a_sparse_geotiff_leaves_out_has_no_data() {
    let mut bytes = geotiff(&[], NORTH_UP, "");

    // Find the lengths of the two strips, and set the first to zero.
    let lengths = [4_u32; 2].map(u32::to_ne_bytes).concat();
    let offset = bytes.windows(8).position(|window| window == lengths);
    bytes[offset.unwrap()] = 0;

    let raster = read_raster(&bytes).unwrap();
    assert_eq!(heights_text(&raster), "[NaN, NaN, 30.0, 40.0]");
}
