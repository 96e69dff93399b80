//! ESRI ASCII grids: a few named numbers, and then the rows from the north.

use std::collections::HashMap;

use super::{check_size, systems};
use crate::base::{self, Error, Result};
use crate::geometry::Rect;
use crate::geometry::georeference::{Georeference, System};
use crate::terrain::Raster;

pub fn read(source: &str, system: Option<System>) -> Result<Raster> {
    let mut words = source
        .lines()
        .enumerate()
        .flat_map(|(line, text)| text.split_whitespace().map(move |word| (line + 1, word)))
        .peekable();
    let number = |(line, word): (usize, &str)| {
        base::number(word).map_err(|why| Error::invalid(format!("line {line}: {why}")))
    };
    if !words.peek().is_some_and(|word| {
        ["ncols", "nrows"]
            .iter()
            .any(|name| word.1.eq_ignore_ascii_case(name))
    }) {
        return Err(Error::invalid(
            "it is not a GeoTIFF, a PNG, or an ASCII grid, which starts with \"ncols\".",
        ));
    }
    let mut header = HashMap::new();
    while let Some((line, name)) =
        words.next_if(|word| word.1.starts_with(char::is_alphabetic) && number(*word).is_err())
    {
        header.insert(
            name.to_lowercase(),
            number(words.next().unwrap_or((line, "")))?,
        );
    }
    let get = |names: &[&str]| {
        let found = names
            .iter()
            .find_map(|name| header.get(*name).copied())
            .filter(|value| value.is_finite());
        found.ok_or_else(|| {
            Error::invalid(format!("its header has no number for \"{}\".", names[0]))
        })
    };
    let (columns, rows, sides) = (
        get(&["ncols"])?,
        get(&["nrows"])?,
        [get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?],
    );
    if columns.min(rows) < 1.0 || sides[0].min(sides[1]) <= 0.0 {
        return Err(Error::invalid(
            "\"ncols\", \"nrows\" and \"cellsize\" must be above 0.",
        ));
    }
    check_size(columns, rows)?;
    let corner = |axis: &str, side: f64| {
        get(&[&format!("{axis}llcorner")]).or_else(|error| {
            get(&[&format!("{axis}llcenter")])
                .map(|middle| middle - side / 2.0)
                .or(Err(error))
        })
    };
    let bounds = Rect::from_origin_size(
        (corner("x", sides[0])?, corner("y", sides[1])?),
        (columns * sides[0], rows * sides[1]),
    );
    let missing = header.get("nodata_value").copied().unwrap_or(-9999.0);
    let heights: Vec<f32> = words
        .map(|word| {
            number(word).map(|height| {
                if height == missing {
                    f32::NAN
                } else {
                    height as f32
                }
            })
        })
        .collect::<Result<_>>()?;
    if heights.len() != columns as usize * rows as usize {
        return Err(Error::invalid(format!(
            "its header promises {columns} by {rows} heights, and it holds {}.",
            heights.len()
        )));
    }
    let system = system.unwrap_or_else(|| systems::of_cells(bounds, sides[0]));
    Ok(Raster {
        width: columns as usize,
        heights,
        frame: Some((system, Georeference::frame_of(bounds))),
    })
}
