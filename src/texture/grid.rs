//! The grid partition (Loi, 3.3): rows of cells cut by columns, which may lean, and may shift from
//! one row to the next as bricks do.
//!
//! The grid is laid out in its own coordinates, with x along the rows and y counting down across
//! them, and an affine map takes it to the page. It is drawn a row at a time. The line between two
//! rows is cut at the column lines of both, so that every curve has one cell on each side.

use super::partition::{self, Anchor};
use super::ruler::Ruler;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::grid::{IntVec2, UNITS_PER_PIXEL};
use crate::geometry::{
    Affine, Area, AreaId, Basis, BorderMode, Curves, Key, LatticeFit, LineAttributes, Point, Rect,
    Torus, Vec2, direction, frame, polyline,
};
use crate::planar::{FaceNaming, LatticeFace, Pattern};

/// Steps to a px that are fine enough for every tile to come out alike, and still coarse enough to
/// absorb floating-point error.
const FINE_STEPS_PER_PX: f64 = (1 << 26) as f64;
/// Moves finely rounded lines off the halfway points of the planar map's integer grid, where two
/// copies of a line could round opposite ways. In px.
const NUDGE: f64 = 0.0137 / UNITS_PER_PIXEL;

/// The settings of a grid.
pub struct GridPartition {
    pub rows: Ruler,
    pub columns: Ruler,
    pub anchor: Anchor,
    /// The direction of the rows, in degrees.
    pub angle: f64,
    /// The angle from the rows to the columns, in degrees.
    pub corner: f64,
    /// How far each row is moved along from the one before, in px.
    pub shift: f64,
}

impl GridPartition {
    /// Covers the site's region with the grid.
    pub fn draw(&self, site: &Site, border: BorderMode) -> Result<Pattern> {
        partition::cover_region(site, border, |window| self.lay_out(site, window))
    }

    fn lay_out(&self, site: &Site, window: Rect) -> Result<Curves> {
        let mut builder = GridBuilder::new(self, site);
        let from_page = builder.to_page.inverse();
        let corners = frame::corners(window).map(|corner| from_page * corner);
        let span = polyline::bounds(corners);
        self.check_cell_count(window, span)?;

        // The loop goes one past the last row, to draw the line under it.
        let rows = self.rows.bands(span.y0, span.y1);
        let mut above = Vec::new();
        for row in rows.start..=rows.end {
            site.progress().check_cancelled()?;
            let top = self.rows.line(row);
            let bottom = self.rows.line(row + 1);

            let below = match x_range_between(corners, top, bottom) {
                Some(x_range) if row < rows.end => builder.add_row(row, x_range),
                _ => Vec::new(),
            };
            builder.add_line_above(row, &above, &below);
            above = below;
        }
        Ok(builder.finish())
    }

    /// Refuses a grid of too many cells. `span` is the box around the window in grid coordinates.
    fn check_cell_count(&self, window: Rect, span: Rect) -> Result<()> {
        let rows = self.rows.count(span.y0, span.y1);
        let columns = self.columns.count(span.x0, span.x1);
        let width = self.columns.mean_width();
        let height = self.rows.mean_width();

        // The window of a turned grid holds fewer cells than its span does.
        let on_border = 2.0 * (rows + columns);
        let in_window = window.area() / (height * width) + on_border;
        limits::CELLS.check(
            (rows * columns).min(in_window),
            || format!("a width of {width} px and a height of {height} px"),
            "Try larger cells.",
        )
    }
}

/// Where a column line crosses one row.
struct ColumnLine {
    x: f64,
    /// The last line of a row has no cell after it.
    cell_after: Option<AreaId>,
}

/// A grid while it is being drawn.
struct GridBuilder<'a> {
    grid: &'a GridPartition,
    site: &'a Site,
    /// The columns (`u`) and the rows (`v`) after which widths and labels repeat.
    cycle: Torus,
    /// The same two repeats, as vectors on the page.
    periods: Basis,
    fit: LatticeFit,
    /// Column lines are rounded to this many steps in a px.
    steps_per_px: f64,
    to_page: Affine,
    curves: Curves,
    /// For a tiled map, the column and the row from which each key was derived.
    patch_faces: Vec<LatticeFace>,
}

impl<'a> GridBuilder<'a> {
    /// Works out where the grid lies on the page, and reports its periods.
    fn new(grid: &'a GridPartition, site: &'a Site) -> Self {
        // `down` follows the columns, and is as long as it takes to go 1 px across the rows.
        let along = direction(grid.angle);
        let down = direction(grid.angle + grid.corner) / direction(grid.corner).y;

        let columns = grid.columns.period();
        let rows = grid.rows.period();
        let cycle = Torus {
            u: IntVec2 { x: columns, y: 0 },
            v: IntVec2 { x: 0, y: rows },
        };
        let cycle_width = grid.columns.line(columns);
        let cycle_shift = grid.shift * rows as f64;
        let periods = Basis {
            u: along * cycle_width,
            v: along * cycle_shift + down * grid.rows.line(rows),
        };
        let fit = partition::fit_periods(site, grid.anchor, periods);

        // Column lines are rounded, so that one meant to stand under another does so exactly. They
        // go to the planar map's units, unless that would differ from one tile to the next.
        let is_whole_units = |px: f64| (px * UNITS_PER_PIXEL).fract() == 0.0;
        let rounding_repeats = fit.transform == Affine::IDENTITY
            && is_whole_units(cycle_width)
            && is_whole_units(cycle_shift);
        let (steps_per_px, nudge) = if site.scope.wrap.is_none() || rounding_repeats {
            (UNITS_PER_PIXEL, 0.0)
        } else {
            (FINE_STEPS_PER_PX, NUDGE)
        };

        let origin = grid.anchor.point(site) + Vec2::splat(nudge);
        let axes = Basis { u: along, v: down };
        let to_page = (fit.transform * axes.matrix()).with_translation(origin.to_vec2());
        Self {
            grid,
            site,
            cycle,
            periods,
            fit,
            steps_per_px,
            to_page,
            curves: Curves::default(),
            patch_faces: Vec::new(),
        }
    }

    /// Adds the cells of a row that touch a range of x, and their column lines, which it returns.
    fn add_row(&mut self, row: i64, [from, to]: [f64; 2]) -> Vec<ColumnLine> {
        let grid = self.grid;
        let top = grid.rows.line(row);
        let bottom = grid.rows.line(row + 1);
        let shift = grid.shift * row as f64;
        let columns = grid.columns.bands(from - shift, to - shift);

        let mut lines = Vec::new();
        let mut cell_before = None;
        for column in columns.start..=columns.end {
            let key = self.cell_key(column, row);
            if partition::is_patch(self.site) {
                self.patch_faces.push(LatticeFace {
                    coordinates: IntVec2::new(column, row),
                    part: 0,
                });
            }
            let cell_after = if column < columns.end {
                Some(self.add_cell(column, row, key))
            } else {
                None
            };

            let exact_x = grid.columns.line(column) + shift;
            let x = (exact_x * self.steps_per_px).round() / self.steps_per_px;
            let ends = [top, bottom].map(|y| self.to_page * Point::new(x, y));
            let line = LineAttributes {
                labels: grid.columns.line_labels(column),
                ..LineAttributes::keyed(key.with(0))
            };
            self.curves
                .push(ends, line.between(cell_before, cell_after));

            lines.push(ColumnLine { x, cell_after });
            cell_before = cell_after;
        }
        lines
    }

    /// In a seamless repeat, all copies of a cell have the same key.
    fn cell_key(&self, column: i64, row: i64) -> Key {
        let cell = self.fit.wrap_cell(self.cycle, IntVec2::new(column, row));
        self.site.key.with_cell(cell.x, cell.y)
    }

    fn add_cell(&mut self, column: i64, row: i64, key: Key) -> AreaId {
        let row_labels = self.grid.rows.band_labels(row);
        let column_labels = self.grid.columns.band_labels(column);
        self.curves.push_area(Area {
            labels: row_labels.union(column_labels),
            ..Area::keyed(key)
        })
    }

    /// Adds the line along the top of a row, as one curve between each two corners that touch it.
    fn add_line_above(&mut self, row: i64, above: &[ColumnLine], below: &[ColumnLine]) {
        let y = self.grid.rows.line(row);
        let unkeyed = LineAttributes {
            labels: self.grid.rows.line_labels(row),
            ..LineAttributes::default()
        };

        let mut corners: Vec<f64> = above.iter().chain(below).map(|line| line.x).collect();
        corners.sort_by(f64::total_cmp);
        corners.dedup();

        for [from, to] in polyline::segments(&corners) {
            let mut line = unkeyed.between(cell_at(below, from), cell_at(above, from));
            if line.areas().next().is_none() {
                continue;
            }

            // The edge is keyed by the cells on its two sides.
            line.key = line.areas().fold(line.key.with(1), |key, cell| {
                key.with_key(self.curves.areas()[cell.index()].key)
            });
            let ends = [from, to].map(|x| self.to_page * Point::new(x, y));
            self.curves.push(ends, line);
        }
    }

    /// Returns the curves, and reports how the faces were keyed if a tiled map needs that.
    fn finish(self) -> Curves {
        if !self.patch_faces.is_empty() {
            let naming = FaceNaming {
                hash: |seed, cell, _| seed.with_cell(cell.x, cell.y),
                seed: self.site.key,
                periods: self.periods,
                cells_per_period: self.cycle,
                faces: self.patch_faces,
            };
            self.site.scope.survey.findings().namings.push(naming);
        }
        self.curves
    }
}

/// The cell of a row that lies just after `x`.
fn cell_at(row: &[ColumnLine], x: f64) -> Option<AreaId> {
    let lines_before = &row[..row.partition_point(|line| line.x <= x)];
    lines_before.last()?.cell_after
}

/// The least and the greatest x that a convex quadrilateral covers between two values of y.
fn x_range_between(corners: [Point; 4], top: f64, bottom: f64) -> Option<[f64; 2]> {
    let band = Rect::new(f64::MIN, top, f64::MAX, bottom);

    let mut range: Option<[f64; 2]> = None;
    for side in 0..4 {
        let start = corners[side];
        let end = corners[(side + 1) % 4];
        let Some(inside) = frame::clip_segment([start, end], band) else {
            continue;
        };
        for t in [inside.enter, inside.leave] {
            let x = start.lerp(end, t).x;
            range = Some(range.map_or([x, x], |[low, high]| [low.min(x), high.max(x)]));
        }
    }
    range
}
