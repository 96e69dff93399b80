//! Places copies of a shape inside an outline, shrunk until they touch nothing.

use super::outline::Outline;
use super::piece::{Part, apart};
use super::raster::Raster;
use super::relax;
use crate::base::{Error, Progress, Result, limits};
use crate::geometry::boolean::{self, FillRule, Rings};
use crate::geometry::nearest::{Segments, box_index};
use crate::geometry::polyline::FLATNESS;
use crate::geometry::{
    GridPoint, Key, Point, Rect, Shape, all_rings, direction, norm, pivoted, rotation,
};

/// The share of its room that a copy takes, which leaves a hair between neighbours.
const SNUG: f64 = 0.92;
/// A copy that would shrink to less than this share of its size is left out.
const LEAST_SHARE: f64 = 0.2;
const ROUNDS: usize = 4;

pub struct Placing<'a> {
    pub shape: Option<&'a Shape>,
    pub size: f64,
    pub distance: f64,
    pub seed: Key,
}

impl Placing<'_> {
    /// The copies, and what remains around them. With no room for any, it gives neither.
    pub fn of(&self, outline: &Outline, progress: &Progress) -> Result<[Vec<Part>; 2]> {
        let circles = self.circles(outline, progress)?;
        if circles.is_empty() {
            return Ok(Default::default());
        }
        let Some(shape) = self.shape else {
            let rings: Rings = circles
                .iter()
                .map(|&(centre, radius)| circle(centre, radius))
                .collect();
            let holes = rings
                .iter()
                .map(|ring| ring.iter().rev().copied().collect::<Vec<_>>());
            let remainder = outline
                .rings
                .iter()
                .map(<[Point]>::to_vec)
                .chain(holes)
                .collect();
            return Ok([
                apart(
                    rings
                        .iter()
                        .map(|ring| Outline::new([ring.to_vec()].into_iter().collect())),
                ),
                apart([Outline::new(remainder)]),
            ]);
        };
        let stamp = solid(shape)?;
        let reach = stamp.reach_from(stamp.bounds.center());
        limits::POINTS.check(
            (circles.len() * stamp.rings.items().len()) as f64,
            || "placing that shape".into(),
            "Try a simpler one.",
        )?;
        let mut copies = Rings::default();
        for (number, (centre, radius)) in circles.into_iter().enumerate() {
            let turned =
                rotation(360.0 * self.seed.at(number as i64, 1).unit()).then_scale(radius / reach);
            let moved = pivoted(turned, stamp.bounds.center(), centre);
            stamp
                .rings
                .iter()
                .for_each(|ring| copies.push(ring.iter().map(|&point| moved * point)));
        }
        Ok(boolean::parted(&outline.rings, &copies)
            .map(|parts| apart(parts.into_iter().map(Outline::new))))
    }

    /// The centre and the radius of the room that each copy has.
    fn circles(&self, outline: &Outline, progress: &Progress) -> Result<Vec<(Point, f64)>> {
        /// Bounds the work for a long, thin outline.
        const MOST_CELLS: f64 = 4e6;
        let cause = || format!("a distance of {:.2} px", self.distance);
        limits::TANGLE_SHAPES.check(
            outline.area / self.distance.powi(2),
            cause,
            "Try a longer one.",
        )?;
        if outline.thickness() < LEAST_SHARE * self.size / 4.0 {
            return Ok(Vec::new());
        }
        let step = (self.distance / 4.0)
            .min(outline.thickness() / 4.0)
            .max(self.distance.min(self.size) / 16.0);
        let raster = Raster::new(
            outline,
            step.max((outline.bounds.area() / MOST_CELLS).sqrt()),
        );
        let mut centres = relax::spread(
            &raster,
            &vec![1.0; raster.cells.len()],
            self.distance,
            ROUNDS,
            self.seed,
            progress,
        )?;
        let rim = Segments::new(outline.sides().collect());
        centres.retain(|&centre| raster.rows.contains(centre));
        let index = box_index(
            centres
                .iter()
                .map(|&centre| Rect::from_points(centre, centre)),
        );
        let circle = |(number, &centre): (usize, &Point)| {
            let reach = self.size / SNUG;
            let within = |reach: f64| {
                let Rect { x0, y0, x1, y1 } =
                    Rect::from_points(centre, centre).inflate(reach, reach);
                let others = index
                    .iter()
                    .flat_map(|index| index.query(x0, y0, x1, y1))
                    .filter(|&other| other != number);
                others
                    .map(|other| norm(centres[other] - centre))
                    .filter(|&apart| apart <= reach)
                    .reduce(f64::min)
            };
            // Copies that are far larger than their distance would each reach thousands of others.
            let halfway = within(reach.min(2.0 * self.distance))
                .or_else(|| within(reach))
                .map(|apart| apart / 2.0)
                .into_iter();
            let radius = (SNUG * halfway.fold(rim.clearance(centre, reach / 2.0), f64::min))
                .min(self.size / 2.0);
            (radius >= (LEAST_SHARE * self.size / 2.0).max(0.2)).then_some((centre, radius))
        };
        Ok(centres.iter().enumerate().filter_map(circle).collect())
    }
}

pub fn circle(centre: Point, radius: f64) -> impl Iterator<Item = Point> {
    let sides = (std::f64::consts::PI * (radius / (2.0 * FLATNESS)).sqrt())
        .ceil()
        .max(8.0) as u32;
    (0..=sides).map(move |side| {
        GridPoint::nearest(
            centre + direction(360.0 * f64::from(side % sides) / f64::from(sides)) * radius,
        )
        .point()
    })
}

/// All that a shape encloses.
fn solid(shape: &Shape) -> Result<Outline> {
    let solid = Outline::new(boolean::filled(
        all_rings(shape.curves()).iter(),
        FillRule::NonZero,
    ));
    if solid.area > 0.0 {
        Ok(solid)
    } else {
        Err(Error::invalid("only a closed shape can be placed."))
    }
}
