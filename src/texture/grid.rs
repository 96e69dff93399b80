//! Rows of cells cut by columns, which may lean and may shift from one row to the next.

use super::Anchor;
use super::ruler::Ruler;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::grid::{Step, UNITS_PER_PIXEL};
use crate::geometry::{
    Affine, Area, AreaId, Basis, Border, Curves, Key, Line, Point, Rect, Torus, Vec2, direction,
    frame, polyline,
};
use crate::planar::{Naming, Pattern};

const FINE_STEPS: f64 = (1 << 26) as f64;
const NUDGE: f64 = 0.0137 / UNITS_PER_PIXEL;

pub struct Grid {
    pub rows: Ruler,
    pub columns: Ruler,
    pub anchor: Anchor,
    /// The direction of the rows.
    pub angle: f64,
    /// The angle from the rows to the columns.
    pub corner: f64,
    /// How far each row is moved along from the one before, in px.
    pub shift: f64,
}

/// One row: where its column lines stand, and the cell after each.
type Row = Vec<(f64, Option<AreaId>)>;

impl Grid {
    pub fn draw(&self, site: &Site, border: Border) -> Result<Pattern> {
        super::partition(site, border, |window| self.lay_out(site, window))
    }

    fn lay_out(&self, site: &Site, window: Rect) -> Result<Curves> {
        let (along, down) = (
            direction(self.angle),
            direction(self.angle + self.corner) / direction(self.corner).y,
        );
        let cycle = Torus {
            u: Step {
                x: self.columns.period(),
                y: 0,
            },
            v: Step {
                x: 0,
                y: self.rows.period(),
            },
        };
        let (length, slip) = (self.columns.line(cycle.u.x), self.shift * cycle.v.y as f64);
        let periods = Basis {
            u: along * length,
            v: along * slip + down * self.rows.line(cycle.v.y),
        };
        let fitting = super::fitting(site, self.anchor, periods);
        // Lines are rounded, so that one meant to stand under another does so exactly. Where that would
        // not repeat they are rounded far more finely, and nudged off the halves of grid squares.
        let is_rough = site.scope.wrap.is_none()
            || (fitting.change == Affine::IDENTITY
                && [length, slip]
                    .iter()
                    .all(|px| (px * UNITS_PER_PIXEL).fract() == 0.0));
        let (steps, nudge) = if is_rough {
            (UNITS_PER_PIXEL, 0.0)
        } else {
            (FINE_STEPS, NUDGE)
        };
        let origin = self.anchor.point(site) + Vec2::splat(nudge);
        let to_page = (fitting.change * Basis { u: along, v: down }.matrix())
            .with_translation(origin.to_vec2());
        let mut named = Vec::new();
        let corners = frame::corners(window).map(|corner| to_page.inverse() * corner);
        let span = polyline::bounds(corners);
        let count = self.rows.count(span.y0, span.y1) * self.columns.count(span.x0, span.x1);
        let count = count.min(self.estimate(window, span));
        let cause = || {
            format!(
                "a width of {} px and a height of {} px",
                self.columns.mean_width(),
                self.rows.mean_width()
            )
        };
        limits::CELLS.check(count, cause, "Try larger cells.")?;

        let mut curves = Curves::default();
        let (rows, mut above) = (self.rows.bands(span.y0, span.y1), Row::new());
        for row in rows.start..=rows.end {
            site.progress().check_cancelled()?;
            let (top, bottom) = (self.rows.line(row), self.rows.line(row + 1));
            let shift = self.shift * row as f64;
            let mut below = Row::new();
            if let Some((from, to)) =
                stretch_between(corners, top, bottom).filter(|_| row < rows.end)
            {
                let columns = self.columns.bands(from - shift, to - shift);
                for column in columns.start..=columns.end {
                    let x = ((self.columns.line(column) + shift) * steps).round() / steps;
                    let numbers = fitting.numbers(cycle, column, row);
                    let key = site.key.at(numbers.0, numbers.1);
                    named.extend(super::is_patch(site).then_some((Step { x: column, y: row }, 0)));
                    let labels = self
                        .rows
                        .band_labels(row)
                        .joined(self.columns.band_labels(column));
                    let cell = (column < columns.end).then(|| {
                        curves.push_area(Area {
                            labels,
                            ..Area::keyed(key)
                        })
                    });
                    let line = Line {
                        labels: self.columns.line_labels(column),
                        ..Line::keyed(key.with(0))
                    };
                    let before = below.last().and_then(|&(_, cell)| cell);
                    curves.push(
                        [top, bottom].map(|y| to_page * Point::new(x, y)),
                        line.between(before, cell),
                    );
                    below.push((x, cell));
                }
            }
            self.rule(&mut curves, row, &above, &below, to_page);
            above = below;
        }
        if !named.is_empty() {
            let key = |seed: Key, numbers: Step, _| seed.at(numbers.x, numbers.y);
            site.scope.survey.findings().namings.push(Naming {
                key,
                seed: site.key,
                periods,
                cycle,
                faces: named,
            });
        }
        Ok(curves)
    }

    /// The number of cells that a window holds, which for a turned grid is fewer than its span does.
    fn estimate(&self, window: Rect, span: Rect) -> f64 {
        let border =
            2.0 * (self.rows.count(span.y0, span.y1) + self.columns.count(span.x0, span.x1));
        window.area() / (self.rows.mean_width() * self.columns.mean_width()) + border
    }

    /// Draws the line between two rows, as an edge between each two corners that touch it.
    fn rule(&self, curves: &mut Curves, row: i64, above: &Row, below: &Row, to_page: Affine) {
        let mut stops: Vec<f64> = above.iter().chain(below).map(|&(x, _)| x).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        let cell_at = |row: &Row, x: f64| {
            row[..row.partition_point(|stop| stop.0 <= x)]
                .last()
                .and_then(|stop| stop.1)
        };
        for [from, to] in polyline::segments(&stops) {
            let line = Line {
                labels: self.rows.line_labels(row),
                ..Line::default()
            };
            let mut line = line.between(cell_at(below, from), cell_at(above, from));
            line.key = line.areas().fold(line.key.with(1), |key, cell| {
                key.and(curves.areas()[cell.index()].key)
            });
            if line.areas().next().is_some() {
                curves.push(
                    [from, to].map(|x| to_page * Point::new(x, self.rows.line(row))),
                    line,
                );
            }
        }
    }
}

/// The stretch of x that a convex quadrilateral covers between two values of y.
fn stretch_between(corners: [Point; 4], top: f64, bottom: f64) -> Option<(f64, f64)> {
    let band = Rect::new(f64::MIN, top, f64::MAX, bottom);
    let sides = (0..4).map(|side| [corners[side], corners[(side + 1) % 4]]);
    let parts = sides.filter_map(|[a, b]| {
        frame::clip([a, b], band).map(|(enter, leave)| [enter, leave].map(|t| a.lerp(b, t).x))
    });
    parts
        .flatten()
        .map(|x| (x, x))
        .reduce(|(low, high), (x, _)| (low.min(x), high.max(x)))
}
