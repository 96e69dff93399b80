//! Reads a drawing as an example.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Sketch, Snapping, UNMEASURED, aligned};
use crate::base::{Progress, Result, limits};
use crate::by_example::alphabet::{BEYOND, Face, GROUND, Label};
use crate::geometry::{
    Curves, Labels, Line, Pen, Point, Rect, Vec2, angle_of, direction, frame, norm, polyline,
};
use crate::planar::{FaceId, PlanarMap};
use crate::surface::Vec3;

/// Angles near to a multiple of this many degrees were meant to be one.
const ROUND_ANGLE: f64 = 15.0;

impl Sketch {
    /// With a `border`, that is part of the example, so that lines can end on it (appendix A).
    pub fn of_drawing(
        curves: &Curves,
        border: Option<Rect>,
        snapping: Snapping,
        progress: &Progress,
    ) -> Result<Self> {
        let hint = "Use a small drawing of straight lines.";
        limits::EXAMPLE_POINTS.check(
            curves.points().items().len() as f64,
            || "the example".into(),
            hint,
        )?;
        let mut whole = Curves::default();
        if let Some(border) = border {
            let corners = frame::corners(border);
            whole.push(corners.into_iter().chain([corners[0]]), Line::default());
            whole.append(&frame::crop(curves, border));
        }
        let map = PlanarMap::build(
            Arc::new(snapped(
                if border.is_some() { &whole } else { curves },
                snapping.distance,
            )),
            progress,
        )?;
        limits::EXAMPLE_POINTS.check(map.edge_count() as f64, || "the example".into(), hint)?;
        let (mut sketch, mut numbers) = (Self::new(false), FxHashMap::default());
        let bounded: rustc_hash::FxHashSet<FaceId> = map.faces().collect();
        for edge in map.edges() {
            let (line, sides) = (map.line(edge), map.sides(edge));
            let [after, before] = sides.map(|face| match map.area(face) {
                _ if border.is_some() && !bounded.contains(&face) => BEYOND,
                area if map.areas_over(face).next().is_none()
                    || area.fill.is_some_and(|fill| !fill.is_visible()) =>
                {
                    GROUND
                }
                area => {
                    let top = map
                        .areas_over(face)
                        .next_back()
                        .map_or(Labels::NONE, |top| map.curves().areas()[top.index()].labels);
                    sketch.face(Face {
                        fill: area.fill,
                        labels: top,
                        ..Face::BARE
                    })
                }
            });
            let is_border = after == BEYOND || before == BEYOND;
            let is_stroked =
                !is_border && line.pen.colour.is_some_and(|colour| colour.is_visible());
            let [right, left] = sides.map(|face| map.areas_over(face).next_back());
            // An outline that lies under a later fill is not seen.
            if !is_border
                && !is_stroked
                && right.or(left).is_some()
                && (right == left || (after, before) == (GROUND, GROUND))
            {
                continue;
            }
            let (pen, labels) = if is_stroked {
                (line.pen, line.labels)
            } else {
                (Pen::default(), Labels::NONE)
            };
            for ends in polyline::segments(&map.points(edge.forwards()).collect::<Vec<_>>()) {
                let ends = ends.map(|point| {
                    *numbers
                        .entry([point.x, point.y].map(f64::to_bits))
                        .or_insert_with(|| {
                            sketch.points.push(Vec3::new(point.x, point.y, 0.0));
                            sketch.points.len() - 1
                        })
                });
                let direction = sketch.points[ends[1]] - sketch.points[ends[0]];
                sketch.strokes.push((
                    ends,
                    Label {
                        direction,
                        after,
                        before,
                        pen,
                        labels,
                        lengths: UNMEASURED,
                    },
                ));
            }
        }
        let spans: Vec<Vec3> = sketch
            .strokes
            .iter()
            .map(|stroke| stroke.1.direction)
            .collect();
        let directions = aligned(&spans, snapping.degrees, |unit| {
            rounded(unit, snapping.degrees / 2.0)
        });
        sketch
            .strokes
            .iter_mut()
            .zip(directions)
            .for_each(|(stroke, direction)| stroke.1.direction = direction);
        Ok(sketch)
    }
}

fn rounded(unit: Vec3, degrees: f64) -> Vec3 {
    let angle = angle_of(Vec2::new(unit.x, unit.y));
    let round = (angle / ROUND_ANGLE).round() * ROUND_ANGLE;
    let Vec2 { x, y } = direction(if (angle - round).abs() <= degrees.max(0.01) {
        round
    } else {
        angle
    });
    Vec3::new(x, y, 0.0)
}

/// Makes one point of those that nearly meet, and leads each line through the points that nearly touch it.
fn snapped(curves: &Curves, distance: f64) -> Curves {
    let mut kept: Vec<Point> = Vec::new();
    let mut merged = |point: &Point| {
        kept.iter()
            .copied()
            .find(|own| norm(*own - *point) <= distance)
            .unwrap_or_else(|| {
                kept.push(*point);
                *point
            })
    };
    let paths: Vec<Vec<Point>> = curves
        .points()
        .iter()
        .map(|points| points.iter().map(&mut merged).collect())
        .collect();
    let mut out = Curves::with_areas(curves.areas().to_vec());
    for (path, line) in paths.iter().zip(curves.lines()) {
        let mut points = Vec::from_iter(path.first().copied());
        for [start, end] in polyline::segments(path).filter(|[start, end]| start != end) {
            let along = |point: &Point| (*point - start).dot(end - start) / (end - start).hypot2();
            let touches = |point: &&Point| {
                0.0 < along(point)
                    && along(point) < 1.0
                    && norm(polyline::nearest_on([start, end], **point) - **point) <= distance
            };
            let mut between: Vec<Point> = kept.iter().filter(touches).copied().collect();
            between.sort_by(|one, other| along(one).total_cmp(&along(other)));
            points.extend(between.into_iter().chain([end]));
        }
        if points.len() > 1 {
            out.push(points, *line);
        }
    }
    out
}
