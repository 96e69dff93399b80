//! Spreads points evenly inside an outline: dart throwing, then Lloyd's relaxation with distances
//! measured within the outline, so that no point is pulled across a hole or a bay.

use super::raster::Raster;
use crate::base::{Progress, Result};
use crate::geometry::{Key, Point, Vec2};

const NOBODY: u32 = u32::MAX;
/// The costs of a straight and of a diagonal step, whose ratio is near the root of 2.
const STEPS: [u32; 2] = [5, 7];

/// `density` is given for each of the raster's inside cells. Where it is 1, points are `distance` apart or more.
pub fn spread(
    raster: &Raster,
    density: &[f32],
    distance: f64,
    rounds: usize,
    seed: Key,
    progress: &Progress,
) -> Result<Vec<Point>> {
    let mut points = darts(raster, density, distance, seed);
    for _ in 0..rounds {
        progress.check_cancelled()?;
        points = centres(raster, density, &owners(raster, &points), &points);
    }
    Ok(points)
}

fn darts(raster: &Raster, density: &[f32], distance: f64, seed: Key) -> Vec<Point> {
    /// Below this, nothing is drawn.
    const FAINTEST: f32 = 0.02;
    let mut order: Vec<u32> = (0..raster.cells.len() as u32).collect();
    (1..order.len()).for_each(|place| {
        order.swap(
            place,
            (seed.with(place as u64).0 % (place as u64 + 1)) as usize,
        )
    });
    let (mut is_taken, mut points) = (vec![false; raster.is_inside.len()], Vec::new());
    let (width, height) = (
        raster.width as i64,
        (raster.is_inside.len() / raster.width) as i64,
    );
    for (cell, density) in order
        .into_iter()
        .map(|place| (raster.cells[place as usize], density[place as usize]))
    {
        if is_taken[cell as usize] || density < FAINTEST {
            continue;
        }
        points.push(raster.point(cell));
        let (radius, column, row) = (
            distance / f64::from(density).sqrt() / raster.step,
            i64::from(cell) % width,
            i64::from(cell) / width,
        );
        for other in (row - radius as i64).max(0)..=(row + radius as i64).min(height - 1) {
            let half = (radius * radius - ((other - row) as f64).powi(2)).sqrt() as i64;
            let [from, to] = [(column - half).max(0), (column + half).min(width - 1)]
                .map(|column| (other * width + column) as usize);
            is_taken[from..=to].fill(true);
        }
    }
    points
}

/// The nearest point to each cell, by Dijkstra's algorithm with a bucket for each distance.
fn owners(raster: &Raster, points: &[Point]) -> Vec<u32> {
    let mut owners = vec![NOBODY; raster.is_inside.len()];
    let mut distances: Vec<u32> = raster
        .is_inside
        .iter()
        .map(|&inside| if inside { u32::MAX } else { 0 })
        .collect();
    let mut buckets: [Vec<u32>; 8] = Default::default();
    for (number, cell) in points.iter().map(|&point| raster.cell(point)).enumerate() {
        (owners[cell as usize], distances[cell as usize]) = (number as u32, 0);
        buckets[0].push(cell);
    }
    let (width, [straight, diagonal]) = (raster.width as i32, STEPS);
    let moves = [
        (1, straight),
        (width, straight),
        (width - 1, diagonal),
        (width + 1, diagonal),
    ];
    let mut reached = 0;
    while buckets.iter().any(|bucket| !bucket.is_empty()) {
        for cell in std::mem::take(&mut buckets[reached as usize % 8]) {
            if distances[cell as usize] != reached {
                continue;
            }
            for (offset, cost) in moves {
                for next in [
                    cell.wrapping_add_signed(offset),
                    cell.wrapping_add_signed(-offset),
                ] {
                    if reached + cost < distances[next as usize] {
                        (distances[next as usize], owners[next as usize]) =
                            (reached + cost, owners[cell as usize]);
                        buckets[(reached + cost) as usize % 8].push(next);
                    }
                }
            }
        }
        reached += 1;
    }
    owners
}

/// Each point's centre of mass, or the nearest of its own cells if that lies outside them.
fn centres(raster: &Raster, density: &[f32], owners: &[u32], points: &[Point]) -> Vec<Point> {
    let owned = || {
        raster
            .cells
            .iter()
            .zip(density)
            .map(|(&cell, &density)| (owners[cell as usize], cell, f64::from(density)))
            .filter(|own| own.0 != NOBODY)
    };
    let mut sums = vec![(Vec2::ZERO, 0.0); points.len()];
    for (owner, cell, density) in owned() {
        // In the plane, the points of a centroidal diagram are as thick as the root of the weight.
        let (sum, weight) = (&mut sums[owner as usize], density * density);
        *sum = (
            sum.0 + raster.point(cell).to_vec2() * weight,
            sum.1 + weight,
        );
    }
    let wanted: Vec<_> = sums
        .iter()
        .zip(points)
        .map(|(sum, &old)| {
            if sum.1 > 0.0 {
                (sum.0 / sum.1).to_point()
            } else {
                old
            }
        })
        .collect();
    let is_astray: Vec<_> = wanted
        .iter()
        .enumerate()
        .map(|(number, &point)| owners[raster.cell(point) as usize] != number as u32)
        .collect();
    let mut moved: Vec<_> = (0..points.len())
        .map(|number| {
            if is_astray[number] {
                points[number]
            } else {
                wanted[number]
            }
        })
        .collect();
    for (owner, cell, _) in owned().filter(|own| is_astray[own.0 as usize]) {
        let (best, goal) = (&mut moved[owner as usize], wanted[owner as usize]);
        if (raster.point(cell) - goal).hypot2() < (*best - goal).hypot2() {
            *best = raster.point(cell);
        }
    }
    moved
}
