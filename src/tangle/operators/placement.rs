//! The place operator, which cuts copies of a shape out of a polygon (section 4.2, "Shape
//! placement").
//!
//! Centres are spread evenly inside the polygon. Each gets a disc, which shrinks until it touches
//! neither the boundary nor another disc. A copy is fitted inside its disc, so no two can overlap.

use static_aabb2d_index::StaticAABB2DIndex;

use crate::base::{Error, Progress, Result, limits};
use crate::geometry::boolean::{self, FillRule, Rings};
use crate::geometry::nearest::{SegmentIndex, box_index};
use crate::geometry::{Key, Point, Rect, Shape, about_pivot, all_rings, norm, rotation};
use crate::tangle::piece::{Subdivision, disjoint_pieces};
use crate::tangle::polygon::{Polygon, circle_ring};
use crate::tangle::raster::PolygonRaster;
use crate::tangle::relaxation::spread_points;

/// The fraction of its room that a copy takes, which leaves a thin gap between neighbours.
const FILL_FRACTION: f64 = 0.92;
/// A copy that would shrink to less than this fraction of its size is left out.
const MIN_SCALE: f64 = 0.2;
/// A copy with a smaller radius, in px, is too small to see and is left out too.
const MIN_RADIUS: f64 = 0.2;
const RELAXATION_ROUNDS: usize = 4;
/// Bounds the work for a long, thin polygon.
const MAX_RASTER_CELLS: f64 = 4e6;

/// The parameters of the place operator, evaluated for one polygon.
pub struct ShapePlacement<'a> {
    /// The shape to copy. With none, the copies are circles.
    pub stamp: Option<&'a Shape>,
    /// The diameter of a copy that has room.
    pub size: f64,
    /// The least distance between centres, before they are relaxed.
    pub distance: f64,
    pub seed: Key,
}

/// The room that one copy has.
struct PlacedDisc {
    centre: Point,
    radius: f64,
}

impl ShapePlacement<'_> {
    /// Gives the copies as the result, and what lies around them as the remainder. With no room for
    /// any copy, it gives neither.
    pub fn cut(&self, polygon: &Polygon, progress: &Progress) -> Result<Subdivision> {
        limits::TANGLE_SHAPES.check(
            polygon.area / self.distance.powi(2),
            || format!("a distance of {:.2} px", self.distance),
            "Try a longer one.",
        )?;
        let is_too_thin = polygon.thickness() < MIN_SCALE * self.size / 4.0;
        if is_too_thin {
            return Ok(Subdivision::default());
        }

        let centres = self.spread_centres(polygon, progress)?;
        let discs = self.fit_discs(polygon, &centres);
        if discs.is_empty() {
            return Ok(Subdivision::default());
        }

        match self.stamp {
            None => Ok(cut_out_discs(polygon, &discs)),
            Some(stamp) => {
                let copies = self.fit_copies(stamp, &discs)?;
                Ok(Subdivision::by_mask(polygon, &copies))
            }
        }
    }

    fn spread_centres(&self, polygon: &Polygon, progress: &Progress) -> Result<Vec<Point>> {
        let raster = PolygonRaster::new(polygon, self.raster_cell_size(polygon));
        let uniform_density = vec![1.0; raster.inside_cells.len()];

        let mut centres = spread_points(
            &raster,
            &uniform_density,
            self.distance,
            RELAXATION_ROUNDS,
            self.seed,
            progress,
        )?;
        centres.retain(|&centre| raster.sides.contains(centre));
        Ok(centres)
    }

    /// Four cells should fit between two centres, and across the polygon. But cells that are far
    /// smaller than the copies, or too many, would only cost time.
    fn raster_cell_size(&self, polygon: &Polygon) -> f64 {
        let wanted = (self.distance / 4.0).min(polygon.thickness() / 4.0);
        let finest_useful = self.distance.min(self.size) / 16.0;
        let finest_affordable = (polygon.bounds.area() / MAX_RASTER_CELLS).sqrt();
        wanted.max(finest_useful).max(finest_affordable)
    }

    /// A disc about each centre that has room for one. It stays short of the boundary, and short of
    /// halfway to the nearest other centre.
    fn fit_discs(&self, polygon: &Polygon, centres: &[Point]) -> Vec<PlacedDisc> {
        let boundary = SegmentIndex::new(polygon.sides().collect());
        let neighbours = CentreIndex::new(centres);
        // A neighbour that is further away than this cannot make a copy shrink.
        let range = self.size / FILL_FRACTION;
        let near_range = range.min(2.0 * self.distance);
        let min_radius = (MIN_SCALE * self.size / 2.0).max(MIN_RADIUS);

        let mut discs = Vec::new();
        for (index, &centre) in centres.iter().enumerate() {
            // Look nearby first. Copies that are far larger than their distance would each have
            // thousands of others in range.
            let to_neighbour = neighbours
                .distance_to_nearest(index, near_range)
                .or_else(|| neighbours.distance_to_nearest(index, range));

            let mut room = boundary.clearance(centre, range / 2.0);
            if let Some(distance) = to_neighbour {
                room = room.min(distance / 2.0);
            }

            let radius = (FILL_FRACTION * room).min(self.size / 2.0);
            if radius >= min_radius {
                discs.push(PlacedDisc { centre, radius });
            }
        }
        discs
    }

    /// The rings of a copy of the stamp in each disc, turned at random and scaled to fit.
    fn fit_copies(&self, stamp: &Shape, discs: &[PlacedDisc]) -> Result<Rings> {
        let stamp = enclosed_polygon(stamp)?;
        let pivot = stamp.bounds.center();
        let stamp_radius = stamp.radius_about(pivot);
        limits::POINTS.check(
            (discs.len() * stamp.points().len()) as f64,
            || "placing that shape".into(),
            "Try a simpler one.",
        )?;

        let mut copies = Rings::default();
        for (index, disc) in discs.iter().enumerate() {
            let angle = 360.0 * self.seed.with_cell(index as i64, 1).random_fraction();
            let turn_and_scale = rotation(angle).then_scale(disc.radius / stamp_radius);
            let transform = about_pivot(turn_and_scale, pivot, disc.centre);
            for ring in stamp.rings.iter() {
                copies.push(ring.iter().map(|&point| transform * point));
            }
        }
        Ok(copies)
    }
}

/// The discs are disjoint and inside the polygon, so they become its holes with no boolean.
fn cut_out_discs(polygon: &Polygon, discs: &[PlacedDisc]) -> Subdivision {
    let circles: Rings = discs
        .iter()
        .map(|disc| circle_ring(disc.centre, disc.radius))
        .collect();

    let mut remainder = polygon.rings.clone();
    for circle in circles.iter() {
        remainder.push(circle.iter().rev().copied());
    }

    let copies = circles.iter().map(|ring| Polygon::from_ring(ring.to_vec()));
    Subdivision {
        result: disjoint_pieces(copies),
        remainder: disjoint_pieces([Polygon::new(remainder)]),
    }
}

/// All that a shape's curves enclose.
fn enclosed_polygon(shape: &Shape) -> Result<Polygon> {
    let rings = boolean::resolve_fill(all_rings(shape.curves()).iter(), FillRule::NonZero);
    let polygon = Polygon::new(rings);
    if polygon.area > 0.0 {
        Ok(polygon)
    } else {
        Err(Error::invalid("only a closed shape can be placed."))
    }
}

/// A spatial index of the centres, to find the nearest neighbour of each.
struct CentreIndex<'a> {
    centres: &'a [Point],
    tree: Option<StaticAABB2DIndex<f64>>,
}

impl<'a> CentreIndex<'a> {
    fn new(centres: &'a [Point]) -> Self {
        let boxes = centres.iter().map(|&point| Rect::from_points(point, point));
        Self {
            centres,
            tree: box_index(boxes),
        }
    }

    /// The distance from one centre to the nearest other, if there is one within `range`.
    fn distance_to_nearest(&self, index: usize, range: f64) -> Option<f64> {
        let centre = self.centres[index];
        let Rect { x0, y0, x1, y1 } = Rect::from_points(centre, centre).inflate(range, range);
        let candidates = self.tree.as_ref()?.query(x0, y0, x1, y1);

        candidates
            .into_iter()
            .filter(|&other| other != index)
            .map(|other| norm(self.centres[other] - centre))
            .filter(|&distance| distance <= range)
            .reduce(f64::min)
    }
}
