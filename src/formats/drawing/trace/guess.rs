//! Tells line art from colour art.
//!
//! Line art has nothing broad in it but paper and black. A snapshot counts as line art whatever
//! the colour of its pen, but a computer's coloured lines keep their colours.

use super::grid::{AROUND, Grid};
use super::light::{Origin, cell_means};
use super::pixel::{Pixel, Shade, chroma, is_clear, luma, shade};

/// A patch is broad if it fills three by three cells, with this many cells along the picture.
const CELLS_ALONG: i32 = 200;
/// How far the cells of one patch may differ.
const EVEN_WITHIN: f32 = 24.0;
/// Broad patches over this share of the picture make it colour art.
const LEAST_PATCH_SHARE: f32 = 0.004;
/// A colour with more chroma than this is no grey, and with less luma it is black.
const GREY_CHROMA: f32 = 36.0;
const BLACK_LUMA: f32 = 80.0;
/// The luma above which a grey is paper. Pencil shading on a sheet is darker than a flat tint.
const PAPER_LUMA: f32 = 240.0;

pub fn is_line_art(picture: &Grid<Pixel>, origin: Origin) -> bool {
    if origin == Origin::Scene {
        return false;
    }

    let is_computer = origin == Origin::Computer;
    let has_clear_ground = picture.share(|pixel| is_clear(shade(pixel))) > 0.01;
    let is_paper =
        |shade: Shade| is_clear(shade) || (!has_clear_ground && luma(shade) > PAPER_LUMA);
    let is_paint = |shade: Shade| {
        let is_grey_tint = is_computer && luma(shade) > BLACK_LUMA && !is_paper(shade);
        chroma(shade) > GREY_CHROMA || is_grey_tint
    };

    let cells = cell_means(picture, (picture.longer_side() / CELLS_ALONG).max(1));
    let is_patch = cells.map(|spot, cell| {
        let is_like = |step| cells.nearest(spot.next(step)).distance(cell) < EVEN_WITHIN;
        is_paint(cell) && AROUND.into_iter().all(is_like)
    });
    if is_patch.share(|is_patch| is_patch) > LEAST_PATCH_SHARE {
        return false;
    }
    if !is_computer {
        return true;
    }

    // Light lines, on black or on nothing, would be lost as ink.
    let marked = picture.share(|pixel| !is_paper(shade(pixel)));
    let coloured = picture.share(|pixel| chroma(shade(pixel)) > GREY_CHROMA);
    let dark = picture.share(|pixel| luma(shade(pixel)) < PAPER_LUMA);
    coloured <= 0.1 * marked && dark >= 0.8 * marked
}
