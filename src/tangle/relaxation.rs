//! Spreads points evenly inside a polygon (gTangle, section 4.2, "Shape placement").
//!
//! Dart throwing gives a first set of points, and Lloyd's relaxation moves each to the centroid of
//! its Voronoi region. Both work on a raster. The regions use geodesic distance, which is measured
//! within the polygon, so that no point is pulled across a hole or a bay.

use super::raster::{PolygonRaster, RasterCell};
use crate::base::{Progress, Result, index_type};
use crate::geometry::{Key, Point, Vec2};

/// No dart lands where the density is lower than this.
const MIN_DENSITY: f32 = 0.02;

/// The costs of a move to a neighbouring cell: small integers whose ratio is near the root of 2.
const STRAIGHT_COST: u32 = 5;
const DIAGONAL_COST: u32 = 7;
/// No queued cell is more than one move ahead of the current distance, so buckets can be reused.
const BUCKETS: usize = DIAGONAL_COST as usize + 1;

index_type! {
    /// One of the points, as the generator of a Voronoi region.
    GeneratorId
}

/// Stands for the generator of a cell that none can reach.
const UNREACHED: GeneratorId = GeneratorId::new(u32::MAX as usize);

/// Throws darts at the raster, and relaxes them `rounds` times.
///
/// `density` has a value for each of the raster's inside cells. Where it is 1, the darts land at
/// least `distance` apart. That gap grows as one over the density's square root, so the number of
/// darts in an area is in proportion to the density.
pub fn spread_points(
    raster: &PolygonRaster,
    density: &[f32],
    distance: f64,
    rounds: usize,
    seed: Key,
    progress: &Progress,
) -> Result<Vec<Point>> {
    let mut points = throw_darts(raster, density, distance, seed);
    for _ in 0..rounds {
        progress.check_cancelled()?;
        let voronoi = GeodesicVoronoi::new(raster, &points);
        points = voronoi.relaxed_points(density);
    }
    Ok(points)
}

/// Poisson disc sampling: tries each inside cell once, in a random order.
fn throw_darts(raster: &PolygonRaster, density: &[f32], distance: f64, seed: Key) -> Vec<Point> {
    let mut is_blocked = vec![false; raster.is_inside.len()];
    let mut points = Vec::new();

    for index in shuffled_indices(raster.inside_cells.len(), seed) {
        let cell = raster.inside_cells[index as usize];
        let density_here = density[index as usize];
        if is_blocked[cell.index()] || density_here < MIN_DENSITY {
            continue;
        }

        points.push(raster.centre_of(cell));
        let radius = distance / f64::from(density_here).sqrt() / raster.cell_size;
        block_disc(&mut is_blocked, raster, cell, radius);
    }
    points
}

/// The numbers below `count`, in the order of a Fisher-Yates shuffle.
fn shuffled_indices(count: usize, seed: Key) -> Vec<u32> {
    let mut indices: Vec<u32> = (0..count as u32).collect();
    for position in 1..count as u64 {
        let Key(random) = seed.with(position);
        let other = random % (position + 1);
        indices.swap(position as usize, other as usize);
    }
    indices
}

/// Marks the cells that are within a radius of `centre`. The radius is measured in cells.
fn block_disc(is_blocked: &mut [bool], raster: &PolygonRaster, centre: RasterCell, radius: f64) {
    let columns = raster.columns as i64;
    let rows = raster.rows() as i64;
    let centre_column = centre.index() as i64 % columns;
    let centre_row = centre.index() as i64 / columns;

    let half_height = radius as i64;
    let top = (centre_row - half_height).max(0);
    let bottom = (centre_row + half_height).min(rows - 1);
    for row in top..=bottom {
        let rise = (row - centre_row) as f64;
        let half_width = (radius * radius - rise.powi(2)).sqrt() as i64;
        let first = row * columns + (centre_column - half_width).max(0);
        let last = row * columns + (centre_column + half_width).min(columns - 1);
        is_blocked[first as usize..=last as usize].fill(true);
    }
}

/// The cells of a raster, divided among points by which is nearest along a path inside the polygon.
struct GeodesicVoronoi<'a> {
    raster: &'a PolygonRaster,
    generators: &'a [Point],
    /// For each cell, its nearest generator or [`UNREACHED`].
    nearest: Vec<GeneratorId>,
}

/// The sums that give the centroid of a region.
#[derive(Clone, Default)]
struct RegionMass {
    moment: Vec2,
    weight: f64,
}

impl<'a> GeodesicVoronoi<'a> {
    /// Dijkstra's algorithm from all the generators at once, with a bucket for each distance.
    fn new(raster: &'a PolygonRaster, generators: &'a [Point]) -> Self {
        let mut nearest = vec![UNREACHED; raster.is_inside.len()];
        // Outside cells start at a distance that cannot be bettered, so no path enters them.
        let mut distances: Vec<u32> = raster
            .is_inside
            .iter()
            .map(|&inside| if inside { u32::MAX } else { 0 })
            .collect();

        let mut buckets: [Vec<RasterCell>; BUCKETS] = Default::default();
        for (index, &point) in generators.iter().enumerate() {
            let cell = raster.cell_at(point);
            nearest[cell.index()] = GeneratorId::new(index);
            distances[cell.index()] = 0;
            buckets[0].push(cell);
        }

        // These moves and their opposites reach all eight neighbours. None leads off the raster,
        // since the cells on its margin are all outside.
        let moves = raster.forward_moves(STRAIGHT_COST, DIAGONAL_COST);
        let mut distance: u32 = 0;
        while buckets.iter().any(|bucket| !bucket.is_empty()) {
            for cell in std::mem::take(&mut buckets[distance as usize % BUCKETS]) {
                // A shorter path may have reached the cell since it was queued.
                if distances[cell.index()] != distance {
                    continue;
                }
                for (offset, cost) in moves {
                    let next_distance = distance + cost;
                    for next in [cell.offset(offset), cell.offset(-offset)] {
                        if next_distance < distances[next.index()] {
                            distances[next.index()] = next_distance;
                            nearest[next.index()] = nearest[cell.index()];
                            buckets[next_distance as usize % BUCKETS].push(next);
                        }
                    }
                }
            }
            distance += 1;
        }

        Self {
            raster,
            generators,
            nearest,
        }
    }

    /// One round of Lloyd's relaxation: each generator moves to the centroid of its region.
    ///
    /// The centroid of a concave region can lie outside it. That generator moves to the cell of its
    /// region that is closest to the centroid, or stays if it is closer already.
    fn relaxed_points(&self, density: &[f32]) -> Vec<Point> {
        let centroids = self.centroids(density);

        // Take each centroid that lies in its own region.
        let mut points = self.generators.to_vec();
        let mut needs_snapping = vec![false; points.len()];
        for (index, &centroid) in centroids.iter().enumerate() {
            let cell = self.raster.cell_at(centroid);
            if self.nearest[cell.index()] == GeneratorId::new(index) {
                points[index] = centroid;
            } else {
                needs_snapping[index] = true;
            }
        }

        // Snap the others, in one pass over all the cells.
        for &cell in &self.raster.inside_cells {
            let generator = self.nearest[cell.index()];
            if generator == UNREACHED || !needs_snapping[generator.index()] {
                continue;
            }
            let centroid = centroids[generator.index()];
            let closest = &mut points[generator.index()];
            let candidate = self.raster.centre_of(cell);
            if (candidate - centroid).hypot2() < (*closest - centroid).hypot2() {
                *closest = candidate;
            }
        }
        points
    }

    /// The weighted centroid of each region, or its generator if the region has no weight.
    fn centroids(&self, density: &[f32]) -> Vec<Point> {
        let mut masses = vec![RegionMass::default(); self.generators.len()];
        for (&cell, &density_here) in self.raster.inside_cells.iter().zip(density) {
            let generator = self.nearest[cell.index()];
            if generator == UNREACHED {
                continue;
            }
            // In the plane, relaxed points settle at a density that is the square root of the
            // weight. So the weight is the square of the density that is wanted.
            let weight = f64::from(density_here) * f64::from(density_here);
            let mass = &mut masses[generator.index()];
            mass.moment += self.raster.centre_of(cell).to_vec2() * weight;
            mass.weight += weight;
        }

        let regions = masses.iter().zip(self.generators);
        regions
            .map(|(mass, &generator)| {
                if mass.weight > 0.0 {
                    (mass.moment / mass.weight).to_point()
                } else {
                    generator
                }
            })
            .collect()
    }
}
