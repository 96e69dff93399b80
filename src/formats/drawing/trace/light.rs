//! Evens out the light on a photographed sheet, so that its paper is white all over.
//!
//! The paper's colour is estimated on a coarse grid, by a morphological closing: that wipes out
//! lines and keeps the edges of shadows. Where broad ink or paint hides the paper, its colour is
//! carried in from around. The picture is then divided by the estimate.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::components::Components;
use super::grid::{AROUND, Grid, SIDES, Spot, quantile};
use super::pixel::{FULL, Pixel, Shade, luma, pixel, shade};

/// The coarse grid has about this many cells along its longer side.
const CELLS_ALONG: i32 = 250;
/// Marks up to twice this many cells wide are wiped out by the closing.
const CLOSING_RADIUS: i32 = 5;
/// A picture was made on a computer if a few exact colours fill over half of it.
const FEW_COLOURS: usize = 8;
/// No shadow leaves less than this share of the light. What is darker is ink, or the table.
const DEEPEST_SHADOW: f32 = 0.33;
/// A shadow has a soft edge, across which a cell has this share of its neighbour's light or more.
/// Grey paint has a hard one.
const SOFT_STEP: f32 = 0.85;
/// How far the hue of paper may vary over a sheet, in shares of its brightness.
const PAPER_TINT: f32 = 0.16;
/// How far from grey a sheet may be under a lamp, in the same measure.
const LAMP_TINT: f32 = 0.55;
/// Bare paper is within this share of the closing.
const BARE: f32 = 0.94;
/// A picture with less bare paper than this is no sheet.
const LEAST_BARE_SHARE: f32 = 0.3;

/// How a picture came about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// Its colours are flat, and need no mending.
    Computer,
    /// It is a snapshot or a scan of paper.
    Sheet,
    /// It is a photo of anything else, or a painting.
    Scene,
}

/// Finds out how a picture came about. If it shows a sheet, its paper is made white.
///
/// `is_line_art` says that it is a sheet, however little paper shows.
pub fn even_out(picture: &mut Grid<Pixel>, is_line_art: bool) -> Origin {
    let cell_size = (picture.longer_side() / CELLS_ALONG).max(2);
    let cells = cell_means(picture, cell_size);
    if has_flat_colours(&cells) || picture.share(|pixel| pixel[3] < u8::MAX) > 0.01 {
        return Origin::Computer;
    }

    let closed = closing(&cells);
    let white = brightest_paper(&closed);
    let may_be_paper = closed.map(|_, cell| {
        luma(cell) > DEEPEST_SHADOW * luma(white) && tint_between(cell, white) < PAPER_TINT
    });
    let is_paper = reached_smoothly(&closed, &may_be_paper, white);

    let is_bare = cells.map(|spot, cell| is_paper[spot] && luma(cell) > BARE * luma(closed[spot]));
    let is_sheet = is_bare.share(|is_bare| is_bare) > LEAST_BARE_SHARE
        && tint_between(white, Shade::splat(FULL)) < LAMP_TINT;
    if !is_sheet && !is_line_art {
        return Origin::Scene;
    }

    let table = table_around(&may_be_paper);
    let paper = carried_in(closed, &is_paper);
    *picture = picture.map(|spot, own| {
        if table.nearest(Spot::new(spot.x / cell_size, spot.y / cell_size)) {
            return [u8::MAX; 4];
        }
        pixel(shade(own) * FULL / interpolate(&paper, spot, cell_size).max(Shade::ONE))
    });
    Origin::Sheet
}

/// The mean colour of each square of `size` pixels.
pub fn cell_means(picture: &Grid<Pixel>, size: i32) -> Grid<Shade> {
    let count_along = |side: i32| (side + size - 1) / size;
    Grid::from_fn(
        count_along(picture.width),
        count_along(picture.height),
        |cell| {
            let mut sum = Shade::ZERO;
            for y in cell.y * size..(cell.y + 1) * size {
                for x in cell.x * size..(cell.x + 1) * size {
                    sum += shade(picture.nearest(Spot::new(x, y)));
                }
            }
            sum / (size * size) as f32
        },
    )
}

fn has_flat_colours(cells: &Grid<Shade>) -> bool {
    // Grain leaves a mean that is hardly ever a whole number.
    let mut tally = FxHashMap::<Pixel, usize>::default();
    for &cell in &cells.values {
        if shade(pixel(cell)).abs_diff_eq(cell, 0.01) {
            *tally.entry(pixel(cell)).or_default() += 1;
        }
    }

    let mut counts: Vec<usize> = tally.into_values().collect();
    counts.sort_unstable();
    2 * counts.iter().rev().take(FEW_COLOURS).sum::<usize>() > cells.values.len()
}

/// The cells, with narrow dark marks wiped out.
fn closing(cells: &Grid<Shade>) -> Grid<Shade> {
    let brighter = |a: Shade, b: Shade| if luma(b) > luma(a) { b } else { a };
    let darker = |a: Shade, b: Shade| if luma(b) < luma(a) { b } else { a };

    // Without a margin, a shadow that meets the side at a slant would end in a narrow mark.
    let margin = Spot::new(CLOSING_RADIUS, CLOSING_RADIUS);
    let width = cells.width + 2 * margin.x;
    let height = cells.height + 2 * margin.y;
    let padded = Grid::from_fn(width, height, |spot| cells.nearest(spot.after(margin, -1)));

    let closed = padded
        .spread(CLOSING_RADIUS, brighter)
        .spread(CLOSING_RADIUS, darker);
    cells.map(|spot, _| closed[spot.next(margin)])
}

/// The cells that can be reached without crossing a hard edge, from the brightest paper or from
/// the picture's side.
fn reached_smoothly(cells: &Grid<Shade>, may_be_paper: &Grid<bool>, white: Shade) -> Grid<bool> {
    /// A hard edge may be spread over this many cells, after which less than this share is left.
    const EDGE_WIDTH: i32 = 3;
    const HARD_EDGE: f32 = 0.72;

    let brightest_near = cells.map(|_, cell| luma(cell)).spread(EDGE_WIDTH, f32::max);
    let is_passable =
        cells.map(|spot, cell| may_be_paper[spot] && luma(cell) > HARD_EDGE * brightest_near[spot]);
    let mut is_reached = cells.map(|spot, cell| {
        may_be_paper[spot] && (cells.is_at_side(spot) || luma(cell) > SOFT_STEP * luma(white))
    });

    let mut stack: Vec<Spot> = cells.spots().filter(|&spot| is_reached[spot]).collect();
    while let Some(spot) = stack.pop() {
        for next in SIDES.map(|step| spot.next(step)) {
            let is_open = is_passable.get(next) == Some(true) && !is_reached[next];
            if is_open && luma(cells[next]) > SOFT_STEP * luma(cells[spot]) {
                is_reached[next] = true;
                stack.push(next);
            }
        }
    }

    // What has paper close by on both sides is the edge of a deep shadow.
    let is_between = is_reached
        .spread(EDGE_WIDTH + 1, |a, b| a || b)
        .spread(EDGE_WIDTH + 1, |a, b| a && b);
    is_between.map(|spot, is_between| is_between && may_be_paper[spot])
}

/// The median colour of the brightest fifth of the cells.
fn brightest_paper(cells: &Grid<Shade>) -> Shade {
    let least = quantile(cells.values.iter().copied().map(luma).collect(), 0.8);
    let bright = cells.values.iter().filter(|&&cell| luma(cell) >= least);
    let median = |channel| quantile(bright.clone().map(|cell| cell[channel]).collect(), 0.5);
    Shade::from_array([0, 1, 2, 3].map(median))
}

/// How two colours differ, apart from their brightness.
fn tint_between(a: Shade, b: Shade) -> f32 {
    let hue = |shade: Shade| shade.truncate() / luma(shade).max(1.0);
    let difference = hue(a) - hue(b);
    difference.max_element() - difference.min_element()
}

/// The cells that show what the sheet lies on: no paper, and along much of the picture's side.
fn table_around(is_paper: &Grid<bool>) -> Grid<bool> {
    const LEAST_SHARE_OF_SIDES: f32 = 0.15;

    let parts = Components::of(is_paper);
    let side_cells = 2.0 * (is_paper.width + is_paper.height) as f32;
    let table = is_paper.map(|spot, is_paper| {
        let at_side = parts.at(spot).side_pixels as f32;
        !is_paper && at_side > LEAST_SHARE_OF_SIDES * side_cells
    });

    // The sheet's own edge goes with it.
    table.spread(2, |a, b| a || b)
}

/// Gives each cell that is no paper the colour of the nearest that is, and blurs the seams.
fn carried_in(mut paper: Grid<Shade>, is_paper: &Grid<bool>) -> Grid<Shade> {
    const BLURS: usize = 12;

    // The cells on the rim of a mark are partly covered by it.
    let is_clean = is_paper.spread(1, |a, b| a && b);
    let mut is_known = is_clean.clone();
    let mut queue: VecDeque<Spot> = paper.spots().filter(|&spot| is_known[spot]).collect();

    while let Some(spot) = queue.pop_front() {
        for next in AROUND.map(|step| spot.next(step)) {
            if is_known.get(next) == Some(false) {
                is_known[next] = true;
                paper[next] = paper[spot];
                queue.push_back(next);
            }
        }
    }

    for _ in 0..BLURS {
        paper = paper.map(|spot, own| {
            let around = AROUND.iter().map(|&step| paper.nearest(spot.next(step)));
            if is_clean[spot] {
                own
            } else {
                around.sum::<Shade>() / AROUND.len() as f32
            }
        });
    }
    paper
}

/// The value at a pixel, bilinearly between the middles of the cells.
fn interpolate(cells: &Grid<Shade>, spot: Spot, cell_size: i32) -> Shade {
    // One cell is added and taken off again, so that the casts round down.
    let x = (spot.x as f32 + 0.5) / cell_size as f32 + 0.5;
    let y = (spot.y as f32 + 0.5) / cell_size as f32 + 0.5;
    let after = Spot::new(x as i32, y as i32);

    let row = |row: i32| {
        let left = cells.nearest(Spot::new(after.x - 1, row));
        left.lerp(cells.nearest(Spot::new(after.x, row)), x - after.x as f32)
    };
    row(after.y - 1).lerp(row(after.y), y - after.y as f32)
}
