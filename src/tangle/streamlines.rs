//! Streamline splits. Lines are seeded a spacing apart, after Jobard and Lefer. Each must cut, so one
//! that does not reach the rim closes on itself or runs into its neighbour.

use std::collections::VecDeque;

use super::Flow;
use super::flow::FlowField;
use super::outline::Outline;
use super::piece::{Part, cut};
use super::raster::Rows;
use crate::base::{Jagged, Progress, Result, limits};
use crate::geometry::nearest::Segments;
use crate::geometry::{Key, Point, Vec2, direction, norm, polyline};

/// A line this near to another, in spacings, runs into it.
const MERGING: f64 = 0.45;
/// A seed needs this much room, in spacings.
const ROOM: f64 = 0.93;

struct Tracer<'a> {
    outline: &'a Outline,
    field: FlowField,
    rows: Rows,
    spacing: f64,
    step: f64,
    /// The points of the lines so far, in squares as wide as the spacing.
    squares: Vec<Vec<Point>>,
    width: usize,
}

/// How half a line ended.
#[derive(PartialEq)]
enum End {
    Closed,
    Open,
}

pub fn split(
    outline: &Outline,
    flow: Flow,
    spacing: f64,
    seed: Key,
    progress: &Progress,
) -> Result<Vec<Part>> {
    let cause = || format!("streamlines {spacing:.2} px apart");
    limits::CELLS.check(
        outline.bounds.area() / (spacing * spacing),
        cause,
        "Try a wider spacing.",
    )?;
    let step = (spacing / 3.0).min(4.0);
    limits::STREAMLINE_POINTS.check(
        outline.area / (spacing * step),
        cause,
        "Try a wider spacing.",
    )?;
    let pivot =
        outline.centre + direction(360.0 * seed.unit()) * seed.with(0).unit() * outline.thickness();
    let [width, height] =
        [outline.bounds.width(), outline.bounds.height()].map(|side| (side / spacing) as usize + 3);
    let (field, rows) = (
        FlowField::new(outline, flow, pivot, spacing),
        Rows::new(outline),
    );

    let mut tracer = Tracer {
        outline,
        field,
        rows,
        spacing,
        step,
        squares: vec![Vec::new(); width * height],
        width,
    };
    let rim = Segments::new(outline.sides().collect());
    // Only a smooth flow runs along the rim, and so must keep its distance.
    let clearance = if flow == Flow::Smooth {
        0.7 * spacing
    } else {
        0.0
    };
    let inwards = if flow == Flow::Smooth {
        spacing
    } else {
        0.3 * spacing.min(outline.thickness())
    };
    let mut starts = outline.rings.iter().flat_map(|ring| {
        let points = polyline::divided(
            ring,
            ((8.0 * polyline::length(ring) / spacing) as usize).max(4),
        );
        polyline::segments(&points)
            .map(|[a, b]| a + (b - a).turn_90() * (inwards / norm(b - a).max(1e-9)))
            .collect::<Vec<_>>()
    });
    let (mut lines, mut seeds) = (Jagged::default(), VecDeque::new());
    while let Some(start) = seeds.pop_front().or_else(|| starts.next()) {
        if !tracer.rows.contains(start)
            || tracer.near(start, ROOM).next().is_some()
            || (clearance > 0.0 && rim.clearance(start, spacing) < clearance)
        {
            continue;
        }
        progress.check_cancelled()?;
        let line = tracer.line(start);
        for [a, b] in polyline::segments(&line).filter(|[a, b]| a != b) {
            seeds.extend(
                [-spacing, spacing].map(|side| a + (b - a).turn_90() * (side / norm(b - a))),
            );
        }
        for &point in &line {
            let square = tracer.square(point);
            tracer.squares[square].push(point);
        }
        lines.push(line);
    }
    Ok(cut(outline, &lines, |part| {
        if flow == Flow::Strip {
            [part.centre.y, part.centre.x]
        } else {
            [-part.bounds.area(), part.centre.x]
        }
    }))
}

impl Tracer<'_> {
    fn square(&self, point: Point) -> usize {
        let place = (point - self.outline.bounds.origin()) / self.spacing;
        ((place.y as usize).min(self.squares.len() / self.width - 3) + 1) * self.width
            + (place.x as usize).min(self.width - 3)
            + 1
    }

    /// The points of other lines within so many spacings, up to one.
    fn near(&self, point: Point, spacings: f64) -> impl Iterator<Item = Point> {
        let middle = self.square(point);
        let around = [middle, middle - self.width, middle + self.width]
            .into_iter()
            .flat_map(|row| &self.squares[row - 1..=row + 1]);
        around
            .flatten()
            .copied()
            .filter(move |&other| (other - point).hypot2() < (spacings * self.spacing).powi(2))
    }

    fn line(&self, start: Point) -> Vec<Point> {
        let (heading, mut line) = (self.field.at(start, Vec2::new(1.0, 0.0)), vec![start]);
        if self.extend(&mut line, heading) == End::Open {
            line.reverse();
            self.extend(&mut line, -heading);
        }
        line
    }

    fn extend(&self, line: &mut Vec<Point>, mut heading: Vec2) -> End {
        let (first, start) = (line.len() - 1, line[line.len() - 1]);
        // No line that keeps its distance from itself can be longer.
        let longest = (self.outline.area / (MERGING * self.spacing * self.step)) as usize + 16;
        let recent = (2.0 * self.spacing / self.step) as usize;
        let (mut point, outward, mut next_look) = (start, heading, 0);
        for _ in 0..longest {
            heading = self.field.at(
                point + self.field.at(point, heading) * (self.step / 2.0),
                heading,
            );
            let previous = point;
            point += heading * self.step;
            line.push(point);
            if !self.rows.contains(point) {
                break;
            }
            if self.near(point, MERGING).next().is_some() {
                // Aiming well ahead on the other line makes a smooth junction.
                let ahead = |other: &Point| {
                    (*other - point).dot(heading) - (*other - point).cross(heading).abs()
                };
                line.extend(
                    self.near(point, 1.0)
                        .max_by(|a, b| ahead(a).total_cmp(&ahead(b))),
                );
                break;
            }
            let passes_start =
                (previous - start).dot(outward) < 0.0 && (point - start).dot(outward) >= 0.0;
            if first == 0 && passes_start && norm(point - start) < 1.5 * self.spacing {
                // What it misses its start by is spread over the whole loop.
                let abreast = previous.lerp(
                    point,
                    (start - previous).dot(outward) / (point - previous).dot(outward),
                );
                let (miss, count) = (start - abreast, (line.len() - 1) as f64);
                line.iter_mut()
                    .enumerate()
                    .for_each(|(index, point)| *point += miss * (index as f64 / count));
                line.pop();
                line.push(start);
                return End::Closed;
            }
            if line.len() > next_look && line.len() > recent {
                let older =
                    line[..line.len() - recent]
                        .iter()
                        .skip(if first == 0 { recent } else { 0 });
                let nearest = older
                    .map(|&own| ((own - point).hypot2(), own))
                    .min_by(|a, b| a.0.total_cmp(&b.0));
                if let Some((squared, own)) = nearest {
                    if squared.sqrt() < MERGING * self.spacing {
                        line.push(own);
                        break;
                    }
                    next_look = line.len()
                        + ((squared.sqrt() - MERGING * self.spacing) / self.step) as usize;
                }
            }
        }
        End::Open
    }
}
