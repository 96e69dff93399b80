//! Reads ESRI ASCII grids: a header of named numbers, and then the heights, row by row from the
//! north.
//!
//! ```text
//! ncols 3
//! nrows 2
//! xllcorner 100
//! yllcorner 200
//! cellsize 10
//! 1 2 3
//! 4 5 6
//! ```
//!
//! The file is read as a stream of words, so it does not matter where its lines break.

use std::collections::HashMap;
use std::iter::Peekable;

use super::companions::Bundle;
use super::{check_raster_size, systems};
use crate::base::convert::floor_count;
use crate::base::{self, Error, Result};
use crate::formats::text;
use crate::geometry::Rect;
use crate::geometry::georeference::Georeference;
use crate::terrain::{HeightRaster, RasterLocation};

/// The height that marks a cell with no data, unless the header names another.
const DEFAULT_NO_DATA: f64 = -9999.0;

/// Reads a grid. Its .prj file, if it has one, gives its coordinate system and unit of height.
pub fn read(bundle: &Bundle) -> Result<HeightRaster> {
    let source = text::decode(&bundle.main);
    let mut words = words_of(&source).peekable();
    let header = GridHeader::read(&mut words)?;

    let columns = header.required(&["ncols"])?;
    let rows = header.required(&["nrows"])?;
    let cell_width = header.required(&["cellsize", "dx"])?;
    let cell_height = header.required(&["cellsize", "dy"])?;
    if columns.min(rows) < 1.0 || cell_width.min(cell_height) <= 0.0 {
        return Err(Error::invalid(
            "\"ncols\", \"nrows\" and \"cellsize\" must be above 0.",
        ));
    }
    check_raster_size(columns, rows)?;

    let west = header.lower_edge("xllcorner", "xllcenter", cell_width)?;
    let south = header.lower_edge("yllcorner", "yllcenter", cell_height)?;
    let bounds = Rect::from_origin_size((west, south), (columns * cell_width, rows * cell_height));

    let heights = read_heights(words, header.no_data(), metres_per_height_unit(bundle))?;
    if heights.len() != floor_count(columns) * floor_count(rows) {
        return Err(Error::invalid(format!(
            "its header promises {columns} by {rows} heights, and it holds {}.",
            heights.len()
        )));
    }

    let system = bundle
        .system()
        .unwrap_or_else(|| systems::guess_for_raster(bounds, cell_width));
    Ok(HeightRaster {
        width: floor_count(columns),
        heights,
        location: Some(RasterLocation {
            system,
            frame: Georeference::frame_of(bounds),
        }),
    })
}

fn metres_per_height_unit(bundle: &Bundle) -> f32 {
    let unit = bundle
        .projection()
        .and_then(|wkt| systems::vertical_unit(&wkt));
    unit.unwrap_or(1.0) as f32
}

/// Reads all the remaining words as heights, in metres. A cell with no data becomes NaN.
fn read_heights<'a>(
    words: impl Iterator<Item = GridWord<'a>>,
    no_data: f64,
    metres_per_unit: f32,
) -> Result<Vec<f32>> {
    let mut heights = Vec::new();
    for word in words {
        let height = word.number()?;
        heights.push(if height == no_data {
            f32::NAN
        } else {
            height as f32 * metres_per_unit
        });
    }
    Ok(heights)
}

/// A word of the file, with the line that it is on.
#[derive(Clone, Copy)]
struct GridWord<'a> {
    text: &'a str,
    line: usize,
}

fn words_of(source: &str) -> impl Iterator<Item = GridWord<'_>> {
    (1..).zip(source.lines()).flat_map(|(line, content)| {
        content
            .split_whitespace()
            .map(move |text| GridWord { text, line })
    })
}

impl GridWord<'_> {
    fn number(&self) -> Result<f64> {
        base::number(self.text).map_err(|error| error.at_line(self.line))
    }

    fn can_start_header(&self) -> bool {
        self.text.eq_ignore_ascii_case("ncols") || self.text.eq_ignore_ascii_case("nrows")
    }

    /// The heights "nan" and "inf" start with a letter too, but are not names.
    fn is_name(&self) -> bool {
        self.text.starts_with(char::is_alphabetic) && self.number().is_err()
    }
}

struct GridHeader {
    /// By their names in lower case.
    values: HashMap<String, f64>,
}

impl GridHeader {
    /// Takes pairs of a name and a number, up to the first height.
    fn read<'a>(words: &mut Peekable<impl Iterator<Item = GridWord<'a>>>) -> Result<Self> {
        // Any file that is in no other raster format ends up here.
        if !words.peek().is_some_and(GridWord::can_start_header) {
            return Err(Error::invalid(
                "it is not a GeoTIFF, a PNG, or an ASCII grid, which starts with \"ncols\".",
            ));
        }

        let mut values = HashMap::new();
        while let Some(name) = words.next_if(GridWord::is_name) {
            let value = words.next().unwrap_or(GridWord { text: "", ..name });
            values.insert(name.text.to_lowercase(), value.number()?);
        }
        Ok(Self { values })
    }

    /// The value of the first of `names` that the header has. It must be finite.
    fn required(&self, names: &[&str]) -> Result<f64> {
        match names.iter().find_map(|&name| self.values.get(name)) {
            Some(&value) if value.is_finite() => Ok(value),
            _ => Err(Error::invalid(format!(
                "its header has no number for \"{}\".",
                names[0]
            ))),
        }
    }

    /// The grid's west or south edge. A header gives either the corner or the centre of the lower
    /// left cell.
    fn lower_edge(&self, corner_name: &str, centre_name: &str, cell_side: f64) -> Result<f64> {
        match (self.required(&[corner_name]), self.required(&[centre_name])) {
            (Err(_), Ok(centre)) => Ok(centre - cell_side / 2.0),
            (corner, _) => corner,
        }
    }

    fn no_data(&self) -> f64 {
        let stated = self.values.get("nodata_value");
        stated.copied().unwrap_or(DEFAULT_NO_DATA)
    }
}
