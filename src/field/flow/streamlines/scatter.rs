//! Random spots spread evenly over a ground, by stratified sampling.
//!
//! Streamlines and grammars start from them.

use crate::base::convert::floor_int;
use crate::base::{Result, limits};
use crate::field::flow::Ground;
use crate::field::flow::ground::spot_on_page;
use crate::geometry::{Key, Point, Rect};
use crate::surface::{Shell, SurfacePoint};

/// Spots about `spacing` apart, each with its key, in random order. On a page they fill `window`.
pub fn scatter_spots(
    ground: &Ground,
    window: Rect,
    spacing: f64,
    seed: Key,
) -> Result<Vec<(SurfacePoint, Key)>> {
    let count = ground.area_to_fill(window) / (spacing * spacing);
    let setting = || format!("a spacing of {spacing} px");
    limits::STREAMLINE_SEEDS.check(count, setting, "Try a wider one.")?;

    let mut spots = match ground {
        Ground::Plane(_) => jittered_grid(window, spacing, seed),
        Ground::Shell(shell) => over_shell(shell, count.ceil(), seed),
    };
    // Keys are hashes, so sorting by them shuffles the spots.
    spots.sort_by_key(|&(_, key)| key);
    Ok(spots)
}

/// A spot in each square of a grid. The grid is fixed to the origin, so the spots do not depend on
/// the window.
fn jittered_grid(window: Rect, spacing: f64, seed: Key) -> Vec<(SurfacePoint, Key)> {
    let squares = window.scale_from_origin(1.0 / spacing).expand();

    let mut spots = Vec::new();
    for row in floor_int(squares.y0)..floor_int(squares.y1) {
        for column in floor_int(squares.x0)..floor_int(squares.x1) {
            let key = seed.with_cell(column, row);
            let point = Point::new(
                (column as f64 + key.with(0).random_fraction()) * spacing,
                (row as f64 + key.with(1).random_fraction()) * spacing,
            );
            if window.contains(point) {
                spots.push((spot_on_page(point), key));
            }
        }
    }
    spots
}

/// A spot in each of `count` equal parts of a surface's area.
fn over_shell(shell: &Shell, count: f64, seed: Key) -> Vec<(SurfacePoint, Key)> {
    (0..count as u64)
        .map(|part| {
            let key = seed.with(part);
            let area_fraction = (part as f64 + key.with(2).random_fraction()) / count;
            (shell.sample_point(area_fraction, key), key)
        })
        .collect()
}
