//! Cuts one repeat out of a pattern that wraps, and checks that it joins itself.

use super::{Picture, Scene, raster};
use crate::base::{Progress, Result};
use crate::geometry::{
    Affine, Basis, Colour, Curves, PageSize, Point, Rect, Vec2, Wrap, frame, norm, polyline,
};
use crate::planar::Pattern;

/// How far right and down the tile may be moved, in px, to keep its sides clear of lines.
pub const MOST_SHIFT: f64 = 24.0;
const SHIFTS: u32 = 24;
/// A line within this many px of a side runs along it, and is counted for that length.
const GRAZING: f64 = 0.02;
/// A swatch is so many tiles each way.
pub const SWATCH: f64 = 3.0;

/// How the output is asked to repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repeat {
    /// Each column of tiles stands half a tile lower than the last.
    pub half_drop: bool,
    /// The tile has just the page's size, and regular patterns are stretched to fit.
    pub fills_page: bool,
    /// Exports show several tiles.
    pub as_swatch: bool,
}

#[derive(Clone, Debug)]
pub struct Tile {
    /// The pattern as far as its ink reaches into the tile. A line cut off at the side would leave a notch.
    pub overhanging: Pattern,
    pub joins: bool,
    /// The graph's own page.
    pub page: PageSize,
}

impl Repeat {
    /// The top left corner of each tile that shows in a swatch whose middle tile is at the origin.
    pub fn corners(self, tile: Rect) -> impl Iterator<Item = Point> {
        (-1..=1_i32).flat_map(move |column| {
            let is_dropped = self.half_drop && column != 0;
            let rows = (-1 - i32::from(is_dropped)..=1)
                .map(move |row| f64::from(row) + if is_dropped { 0.5 } else { 0.0 });
            rows.map(move |row| Point::new(f64::from(column) * tile.x1, row * tile.y1))
        })
    }
}

/// The picture must cover the wrap's tile, and [`MOST_SHIFT`] more.
pub fn cut(picture: Picture, wrap: &Wrap, progress: &Progress) -> Result<Picture> {
    let (tile, curves, unit) = (wrap.rect(), picture.pattern.curves(), picture.size.unit);
    let pens = curves
        .lines()
        .iter()
        .filter_map(|line| picture.stroke_of(line));
    let reach = 1.0 + f64::from(pens.map(|pen| pen.1).fold(0.0, f32::max)) / 2.0;
    let corner = clearest_corner(curves, tile);
    let overhanging = frame::crop(curves, (tile + corner).inflate(reach, reach))
        .transformed(Affine::translate(-corner));
    let pattern = Pattern::new(frame::crop(&overhanging, tile))?;
    let is_page = norm(picture.size.rect().size().to_vec2() - tile.size().to_vec2()) < 0.01;
    let size = if is_page {
        picture.size
    } else {
        PageSize::new(tile.x1 / unit.pixels(), tile.y1 / unit.pixels(), unit)
    };
    let mut picture = Picture {
        size,
        pattern,
        tile: Some(Tile {
            overhanging: Pattern::new(overhanging)?,
            joins: true,
            page: picture.size,
        }),
        ..picture
    };
    let joins = joins(
        &Scene {
            background: Colour::NONE,
            ..Scene::new(&picture)
        },
        wrap.basis(),
        progress,
    )?;
    picture.tile.iter_mut().for_each(|tile| tile.joins = joins);
    Ok(picture)
}

/// Lines that run along a side would be split down their length, and drawn twice by a plotter.
fn clearest_corner(curves: &Curves, tile: Rect) -> Vec2 {
    let clearest = |side: f64, flip: fn(Point) -> Point| {
        let stride = (MOST_SHIFT.min(side / 2.0) / f64::from(SHIFTS) * 64.0)
            .floor()
            .max(1.0)
            / 64.0;
        let mut grazed = [0.0; SHIFTS as usize];
        let drawn = curves
            .iter()
            .filter(|(_, line)| !line.seam)
            .flat_map(|(points, _)| polyline::segments(points));
        for [a, b] in drawn
            .map(|ends| ends.map(flip))
            .filter(|[a, b]| a.x.min(b.x) <= MOST_SHIFT && a.x.max(b.x) >= -GRAZING)
        {
            // Only lines within a few degrees of the side matter, and those that end on it.
            let is_shallow = (b.x - a.x).abs() < 0.1 * (b.y - a.y).abs();
            for (number, grazed) in grazed.iter_mut().enumerate() {
                let x = stride * number as f64;
                let within = frame::clip(
                    [a, b],
                    Rect::new(x - GRAZING, f64::MIN, x + GRAZING, f64::MAX),
                );
                let Some((enter, leave)) = within else {
                    continue;
                };
                *grazed += if is_shallow {
                    (leave - enter) * norm(b - a)
                } else if enter == 0.0 || leave == 1.0 {
                    0.05
                } else {
                    0.0
                };
            }
        }
        stride
            * (0..grazed.len())
                .min_by(|&a, &b| grazed[a].total_cmp(&grazed[b]))
                .unwrap_or(0) as f64
    };
    Vec2::new(
        clearest(tile.x1, |point| point),
        clearest(tile.y1, |point| Point::new(point.y, point.x)),
    )
}

/// Paints a strip over each side and over the side that it meets, and compares them.
fn joins(scene: &Scene, Basis { u, v }: Basis, progress: &Progress) -> Result<bool> {
    /// Smoothing alone makes pixels differ by less.
    const TOLERANCE: u8 = 130;
    /// Lines under a pixel wide are painted too roughly to compare.
    const ZOOM: f64 = 3.0;
    const LONGEST_STRIP: f64 = 24_000.0;
    let strips = [
        (Rect::new(0.0, -0.9, u.x, 0.9), v),
        (Rect::new(-0.9, 0.0, 0.9, v.y - u.y), u),
        (Rect::new(-0.9, v.y - u.y, 0.9, v.y), u - v),
    ];
    for (strip, across) in strips.into_iter().filter(|(strip, _)| strip.area() > 0.0) {
        let size =
            [strip.width(), strip.height()].map(|side| (ZOOM * side).ceil().min(LONGEST_STRIP));
        let to_pixels =
            Affine::scale_non_uniform(size[0] / strip.width(), size[1] / strip.height())
                * Affine::translate(-strip.origin().to_vec2());
        let [near, far] = [Vec2::ZERO, across].map(|by| {
            raster::view(
                scene,
                to_pixels * Affine::translate(-by),
                size.map(|side| side as u32),
                progress,
            )
        });
        if near?
            .data()
            .iter()
            .zip(far?.data())
            .any(|(near, far)| near.abs_diff(*far) > TOLERANCE)
        {
            return Ok(false);
        }
    }
    Ok(true)
}
