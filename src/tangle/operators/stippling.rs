//! The stippling operator, which shades a polygon with small marks (section 4).
//!
//! It is Secord's weighted Voronoi stippling: points are spread with a density that follows the
//! tone, and a mark is drawn at each. Marks shrink near the boundary, so that none crosses it.

use super::StippleMark;
use crate::base::{Result, limits};
use crate::field::{Field, Site};
use crate::geometry::nearest::SegmentIndex;
use crate::geometry::{Area, Colour, Curves, Key, LineAttributes, Pen, Point, direction};
use crate::tangle::polygon::{Polygon, circle_ring};
use crate::tangle::raster::PolygonRaster;
use crate::tangle::relaxation::spread_points;

const RELAXATION_ROUNDS: usize = 3;
/// The resolution of the raster on which the points are spread.
const CELLS_PER_SPACING: f64 = 2.5;
/// The least distance between darts, in spacings. Most land further apart than the least.
const DART_DISTANCE: f64 = 0.8;
/// The default tone fades no further than this, so that the middle of a shape is not bare.
const MIN_DEFAULT_TONE: f32 = 0.1;

/// The radius of a dot, in spacings.
const DOT_RADIUS: f64 = 0.25;
/// Half the length of a dash or an arc, in spacings.
const STROKE_RADIUS: f64 = 0.42;
/// A mark that would shrink to a smaller radius, in spacings, is left out.
const MIN_RADIUS: f64 = 0.1;
/// The fraction of its distance from the boundary that a mark may take up.
const FILL_FRACTION: f64 = 0.9;
/// The range of the angles of dashes and arcs, in degrees, which makes them look drawn by hand.
const ANGLE_JITTER: f64 = 30.0;

/// The parameters of the stippling operator, evaluated for one polygon.
pub struct Stippling<'a> {
    pub mark: StippleMark,
    /// The distance between marks where the tone is 1.
    pub spacing: f64,
    /// From 0 to 1. With none, the tone fades from the boundary inwards.
    pub tone: Option<&'a Field<f64>>,
    /// Dashes and arcs lie at about this angle, in degrees.
    pub angle: f64,
    pub ink: Colour,
    pub seed: Key,
}

impl Stippling<'_> {
    /// The marks for a polygon. The tone is evaluated at `site`, moved to each point in turn.
    pub fn draw(&self, polygon: &Polygon, site: &Site) -> Result<Curves> {
        // The raster covers the bounds, so a thin polygon costs more than its area suggests.
        let costed_area = polygon.area.max(polygon.bounds.area() / 10.0);
        limits::TANGLE_SHAPES.check(
            costed_area / self.spacing.powi(2),
            || format!("stippling {:.2} px apart", self.spacing),
            "Try a wider spacing.",
        )?;

        let raster = PolygonRaster::new(polygon, self.spacing / CELLS_PER_SPACING);
        let density = match self.tone {
            Some(tone) => sample_tone(tone, &raster, site)?,
            None => self.default_tone(polygon, &raster),
        };
        let centres = spread_points(
            &raster,
            &density,
            DART_DISTANCE * self.spacing,
            RELAXATION_ROUNDS,
            self.seed,
            site.progress(),
        )?;

        let boundary = SegmentIndex::new(polygon.sides().collect());
        let mut marks = Curves::default();
        for (index, centre) in centres.into_iter().enumerate() {
            let room = FILL_FRACTION * boundary.clearance(centre, self.spacing);
            let radius = self.full_radius().min(room);
            if radius < MIN_RADIUS * self.spacing || !raster.sides.contains(centre) {
                continue;
            }
            self.add_mark(&mut marks, centre, radius, self.seed.with(index as u64));
        }
        Ok(marks)
    }

    /// For each inside cell, a tone that is 1 at the boundary and falls off with depth.
    fn default_tone(&self, polygon: &Polygon, raster: &PolygonRaster) -> Vec<f32> {
        let fade_depth = (0.8 * polygon.thickness()).max(2.0 * self.spacing) as f32;
        let depths = raster.depths();

        let cells = raster.inside_cells.iter();
        cells
            .map(|cell| {
                let nearness = (1.0 - depths[cell.index()] / fade_depth).max(0.0);
                nearness.powi(2).max(MIN_DEFAULT_TONE)
            })
            .collect()
    }

    /// The radius of a mark that has room.
    fn full_radius(&self) -> f64 {
        match self.mark {
            StippleMark::Dots => self.spacing * DOT_RADIUS,
            StippleMark::Dashes | StippleMark::Curves => self.spacing * STROKE_RADIUS,
        }
    }

    fn add_mark(&self, marks: &mut Curves, centre: Point, radius: f64, key: Key) {
        let angle = self.angle + ANGLE_JITTER * (key.random_fraction() - 0.5);
        match self.mark {
            StippleMark::Dots => self.add_dot(marks, centre, radius, key),
            StippleMark::Dashes => {
                let ends = [-radius, radius].map(|offset| centre + direction(angle) * offset);
                marks.push(ends, LineAttributes::keyed(key));
            }
            StippleMark::Curves => {
                marks.push(arc(centre, radius, angle), LineAttributes::keyed(key))
            }
        }
    }

    /// Adds a disc of ink with no stroke.
    fn add_dot(&self, marks: &mut Curves, centre: Point, radius: f64, key: Key) {
        let disc = marks.push_area(Area {
            fill: Some(self.ink),
            ..Area::keyed(key)
        });
        let line = LineAttributes {
            pen: Pen {
                colour: Some(Colour::NONE),
                width: None,
            },
            ..LineAttributes::keyed(key).between(Some(disc), None)
        };
        marks.push(circle_ring(centre, radius), line);
    }
}

/// The tone at each inside cell.
fn sample_tone(tone: &Field<f64>, raster: &PolygonRaster, site: &Site) -> Result<Vec<f32>> {
    let cells = raster.inside_cells.iter();
    cells
        .map(|&cell| {
            let value = tone.at_point(site, raster.centre_of(cell))?;
            Ok(value.clamp(0.0, 1.0) as f32)
        })
        .collect()
}

/// An arc of 150 degrees in six segments, whose chord lies at `angle`.
fn arc(centre: Point, radius: f64, angle: f64) -> impl Iterator<Item = Point> {
    let bulge_angle = angle + 90.0;
    // The arc's circle is set back, so that the arc itself lies about the centre.
    let setback = direction(bulge_angle) * 0.6;

    (-3..=3).map(move |step| {
        let on_unit_arc = direction(bulge_angle + 25.0 * f64::from(step)) - setback;
        centre + on_unit_arc * 0.95 * radius
    })
}
