//! Cuts one tile out of a pattern that repeats.
//!
//! Any window of the tile's size would repeat, so `corner` first picks one whose sides few lines
//! run along. After the cut, `seams` checks that the opposite sides really do match.

mod corner;
mod seams;

use super::{Picture, Scene};
use crate::base::{Progress, Result};
use crate::geometry::{Affine, Colour, PageSize, Point, Rect, Wrap, frame, norm};
use crate::planar::Pattern;

/// How far right and down the tile may be moved, in px, to keep its sides clear of lines.
pub const MAX_SHIFT: f64 = 24.0;
/// How many tiles wide and high a swatch is.
pub const SWATCH_TILES: f64 = 3.0;

/// How the output is asked to repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repeat {
    /// Each column of tiles stands half a tile lower than the last.
    pub half_drop: bool,
    /// The tile has exactly the page's size, and regular patterns are stretched to fit.
    pub fills_page: bool,
    /// Exports show several tiles.
    pub as_swatch: bool,
}

impl Repeat {
    /// The top left corner of each tile that shows in a swatch whose middle tile is at the origin.
    pub fn corners(self, tile: Rect) -> impl Iterator<Item = Point> {
        (-1..=1_i32).flat_map(move |column| {
            // A dropped column needs one more tile, to cover the gap at its top.
            let is_dropped = self.half_drop && column != 0;
            let first_row: i32 = if is_dropped { -2 } else { -1 };
            let drop = if is_dropped { 0.5 } else { 0.0 };

            let x = f64::from(column) * tile.x1;
            (first_row..=1).map(move |row| Point::new(x, (f64::from(row) + drop) * tile.y1))
        })
    }
}

/// What a picture keeps from being cut down to one repeat.
#[derive(Clone, Debug)]
pub struct CutTile {
    /// The pattern, cropped a little outside the tile. This is what is painted, since a wide line
    /// that ended exactly on a side would leave a notch there.
    pub overhanging: Pattern,
    /// Whether each side matches the one that it meets in the next tile.
    pub is_seamless: bool,
    /// The size of the page before the cut.
    pub page: PageSize,
}

/// Cuts a picture down to one tile. It must cover the wrap's tile, and [`MAX_SHIFT`] more.
pub fn cut(picture: Picture, wrap: &Wrap, progress: &Progress) -> Result<Picture> {
    let mut picture = crop_to_tile(picture, wrap.rect())?;

    let scene = Scene {
        background: Colour::NONE,
        ..Scene::new(&picture)
    };
    let is_seamless = seams::is_seamless(&scene, wrap.basis(), progress)?;

    if let Some(tile) = &mut picture.tile {
        tile.is_seamless = is_seamless;
    }
    Ok(picture)
}

fn crop_to_tile(picture: Picture, tile: Rect) -> Result<Picture> {
    let curves = picture.pattern.curves();
    let corner = corner::clearest_corner(curves, tile);
    let overhang = 1.0 + f64::from(widest_stroke(&picture)) / 2.0;

    let window = (tile + corner).inflate(overhang, overhang);
    let overhanging = frame::crop(curves, window).transformed(Affine::translate(-corner));
    let pattern = Pattern::new(frame::crop(&overhanging, tile))?;

    Ok(Picture {
        size: tile_page_size(picture.size, tile),
        pattern,
        tile: Some(CutTile {
            overhanging: Pattern::new(overhanging)?,
            is_seamless: true,
            page: picture.size,
        }),
        ..picture
    })
}

fn widest_stroke(picture: &Picture) -> f32 {
    let lines = picture.pattern.curves().lines();
    lines
        .iter()
        .filter_map(|line| picture.stroke_style(line))
        .map(|style| style.width)
        .fold(0.0, f32::max)
}

/// The tile's size in the page's unit. A tile that fills the page keeps the page's exact numbers.
fn tile_page_size(page: PageSize, tile: Rect) -> PageSize {
    let difference = page.rect().size().to_vec2() - tile.size().to_vec2();
    if norm(difference) < 0.01 {
        return page;
    }

    let px_per_unit = page.unit.pixels();
    PageSize::new(tile.x1 / px_per_unit, tile.y1 / px_per_unit, page.unit)
}
