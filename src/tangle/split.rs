//! Regular splits: copies of one curve, side by side across a shape.

use super::Curve;
use super::outline::Outline;
use super::piece::{Part, cut};
use super::place::circle;
use crate::base::{Error, Jagged, Result, limits};

use crate::geometry::{Point, Vec2, direction, matching, norm};

/// A wave's length and its height each way, in spacings.
const WAVELENGTH: f64 = 3.5;
const WAVE_HEIGHT: f64 = 0.4;
const HINT: &str = "Try a wider spacing.";

pub struct Split<'a> {
    pub curve: &'a Curve,
    pub spacing: f64,
    pub cycle: &'a [f64],
    pub angle: f64,
    pub dual: bool,
}

impl Split<'_> {
    pub fn of(&self, outline: &Outline) -> Result<Vec<Part>> {
        let (mut lines, across) = (Jagged::default(), direction(self.angle + 90.0));
        let count = norm(outline.bounds.size().to_vec2()) / self.mean();
        let cause = || format!("a spacing of {:.2} px", self.spacing);
        limits::TANGLE_SHAPES.check(
            if self.dual {
                outline.area / self.mean().powi(2) + count
            } else {
                count
            },
            cause,
            HINT,
        )?;
        if let Curve::Circle = self.curve {
            self.circles(outline, &mut lines);
            return Ok(cut(outline, &lines, |part| {
                [
                    (part.reach_from(outline.centre) / self.spacing - 0.01).floor(),
                    (part.centre - outline.centre).dot(across),
                ]
            }));
        }
        let period = self.period()?;
        for turn in [0.0, 90.0].into_iter().take(1 + usize::from(self.dual)) {
            self.copies(outline, self.angle + turn, period.as_deref(), &mut lines)?;
        }
        let low = outline.span(across)[0];
        let order = |part: &Outline| {
            let depth = (part.centre - outline.centre).dot(across) + part.span(across)[1] - low;
            [
                (depth / self.spacing * 4.0).round(),
                (part.centre - outline.centre).dot(direction(self.angle)),
            ]
        };
        Ok(cut(outline, &lines, order))
    }

    fn mean(&self) -> f64 {
        self.spacing
            * if self.cycle.is_empty() {
                1.0
            } else {
                self.cycle.iter().sum::<f64>() / self.cycle.len() as f64
            }
    }

    /// The distance of each cut from where the first strip starts.
    fn offsets(&self) -> impl Iterator<Item = f64> {
        let steps = (0..).map(|index: usize| {
            self.cycle
                .get(index % self.cycle.len().max(1))
                .map_or(1.0, |step| *step)
        });
        steps.scan(0.0, |sum, step| {
            *sum += step * self.spacing;
            Some(*sum)
        })
    }

    fn circles(&self, outline: &Outline, lines: &mut Jagged<Point>) {
        let reach = outline.reach_from(outline.centre);
        for radius in self
            .offsets()
            .take_while(|radius| *radius < reach - 0.3 * self.mean())
        {
            lines.push(circle(outline.centre, radius));
        }
        // At half the radius, the spokes are as far apart as the circles.
        let diameters = if self.dual {
            (std::f64::consts::FRAC_PI_2 * reach / self.mean())
                .round()
                .max(1.0) as u32
        } else {
            0
        };
        for spoke in 0..2 * diameters {
            lines.push([
                outline.centre,
                outline.centre
                    + direction(self.angle + 180.0 * f64::from(spoke) / f64::from(diameters))
                        * (reach + 1.0),
            ]);
        }
    }

    /// One repeat of the curve, from the origin along the x axis. A straight line has none.
    fn period(&self) -> Result<Option<Vec<Point>>> {
        let wave = |steps: u32| {
            let point = |share: f64| {
                Point::new(
                    WAVELENGTH * share * self.mean(),
                    WAVE_HEIGHT * direction(360.0 * share).y * self.mean(),
                )
            };
            (0..=steps)
                .map(|step| point(f64::from(step) / f64::from(steps)))
                .collect()
        };
        Ok(match self.curve {
            Curve::Line | Curve::Circle => None,
            Curve::Wave => Some(wave(
                4 * (1.2 * self.mean().sqrt()).ceil().clamp(3.0, 16.0) as u32,
            )),
            Curve::Zigzag => Some(wave(4)),
            Curve::Drawn(shape) => {
                let points = shape.curves().points().iter().next().unwrap_or_default();
                let ends = points
                    .first()
                    .zip(points.last())
                    .map(|(start, end)| [*start, *end])
                    .filter(|[a, b]| norm(*b - *a) >= 1.0);
                let laid = ends.and_then(|[a, b]| {
                    matching([a, b], [Point::ZERO, Point::new(norm(b - a), 0.0)], 1.0)
                });
                let laid = laid.ok_or_else(|| {
                    Error::invalid("a split needs an open curve, whose two ends lie apart.")
                })?;
                Some(points.iter().map(|&point| laid * point).collect())
            }
        })
    }

    fn copies(
        &self,
        outline: &Outline,
        angle: f64,
        period: Option<&[Point]>,
        lines: &mut Jagged<Point>,
    ) -> Result<()> {
        let (along, across) = (direction(angle), direction(angle + 90.0));
        let ([start, end], [low, high]) = (outline.span(along), outline.span(across));
        // The whole number of strips that comes nearest is centred, so neither side gets a sliver.
        let cuts: Vec<_> = self
            .offsets()
            .take_while(|offset| *offset < high - low - 0.5 * self.mean())
            .collect();
        let (Some(first), Some(last)) = (cuts.first(), cuts.last()) else {
            return Ok(());
        };
        let shift = low.midpoint(high) - first.midpoint(*last);
        let curve: Vec<Vec2> = match period {
            None => vec![along * (start - 1.0), along * (end + 1.0)],
            Some(period) => {
                let length = period[period.len() - 1].x;
                let repeats =
                    (start / length).floor() as i64 - 1..=(end / length).floor() as i64 + 1;
                let points = ((end - start) / length + 3.0) * (period.len() * cuts.len()) as f64;
                limits::POINTS.check(points, || "that curve".into(), HINT)?;
                let repeat = |number: i64| {
                    period[1..].iter().map(move |point| {
                        along * (point.x + number as f64 * length) + across * point.y
                    })
                };
                repeats.flat_map(repeat).collect()
            }
        };
        cuts.iter().for_each(|offset| {
            lines.push(
                curve
                    .iter()
                    .map(|&point| outline.centre + across * (offset + shift) + point),
            )
        });
        Ok(())
    }
}
