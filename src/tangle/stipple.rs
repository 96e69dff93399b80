//! Weighted Voronoi stippling of one outline, after Secord.

use super::outline::Outline;
use super::raster::Raster;
use super::{Mark, relax};
use crate::base::{Progress, Result, limits};
use crate::geometry::nearest::Segments;
use crate::geometry::{Area, Colour, Curves, Key, Line, Pen, Point, direction};

const ROUNDS: usize = 3;

pub struct Stippling<'a> {
    pub mark: Mark,
    pub spacing: f64,
    /// From 0 to 1. With none, it fades from the rim inwards.
    pub tone: Option<&'a dyn Fn(Point) -> Result<f64>>,
    /// Dashes and curves lie about this way.
    pub angle: f64,
    pub ink: Colour,
    pub seed: Key,
}

impl Stippling<'_> {
    pub fn of(&self, outline: &Outline, progress: &Progress) -> Result<Curves> {
        let cause = || format!("stippling {:.2} px apart", self.spacing);
        limits::TANGLE_SHAPES.check(
            outline.area.max(outline.bounds.area() / 10.0) / self.spacing.powi(2),
            cause,
            "Try a wider spacing.",
        )?;
        let (raster, rim) = (
            Raster::new(outline, self.spacing / 2.5),
            Segments::new(outline.sides().collect()),
        );
        let (depths, fade) = (
            raster.depths(),
            (0.8 * outline.thickness()).max(2.0 * self.spacing) as f32,
        );
        let tone = |&cell: &u32| match self.tone {
            Some(tone) => Ok(tone(raster.point(cell))?.clamp(0.0, 1.0) as f32),
            None => Ok((1.0 - depths[cell as usize] / fade)
                .max(0.0)
                .powi(2)
                .max(0.1)),
        };
        let density = raster.cells.iter().map(tone).collect::<Result<Vec<_>>>()?;
        let reach = self.spacing * if self.mark == Mark::Dots { 0.25 } else { 0.42 };
        let mut marks = Curves::default();
        for (number, centre) in relax::spread(
            &raster,
            &density,
            0.8 * self.spacing,
            ROUNDS,
            self.seed,
            progress,
        )?
        .into_iter()
        .enumerate()
        {
            let (key, reach) = (
                self.seed.with(number as u64),
                reach.min(0.9 * rim.clearance(centre, self.spacing)),
            );
            if reach < 0.1 * self.spacing || !raster.rows.contains(centre) {
                continue;
            }
            let (angle, line) = (self.angle + 30.0 * (key.unit() - 0.5), Line::keyed(key));
            match self.mark {
                Mark::Dots => {
                    let dot = Some(marks.push_area(Area {
                        fill: Some(self.ink),
                        ..Area::keyed(key)
                    }));
                    let pen = Pen {
                        colour: Some(Colour::NONE),
                        width: None,
                    };
                    marks.push(
                        super::place::circle(centre, reach),
                        Line {
                            pen,
                            ..line.between(dot, None)
                        },
                    );
                }
                Mark::Dashes => marks.push(
                    [-reach, reach].map(|end| centre + direction(angle) * end),
                    line,
                ),
                Mark::Curves => {
                    let arc = (-3..=3).map(|step| {
                        direction(angle + 90.0 + 25.0 * f64::from(step))
                            - direction(angle + 90.0) * 0.6
                    });
                    marks.push(arc.map(|point| centre + point * 0.95 * reach), line);
                }
            }
        }
        Ok(marks)
    }
}
