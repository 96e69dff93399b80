//! A field that is painted with soft brush strokes.
//!
//! The strokes stay polylines, and are composited in order at each point that is sampled. A stroke
//! has no effect at all beyond its radius, so painting one place never changes another.

use smallvec::SmallVec;
use static_aabb2d_index::StaticAABB2DIndex;

use crate::base::{Error, Result};
use crate::geometry::nearest::box_index;
use crate::geometry::{Point, Rect, lerp, norm, polyline, smoothstep};

/// The fraction of a brush's radius over which it fades out.
const SOFTNESS: f64 = 0.7;
/// In px. Distances are divided by the radius, so it must not be zero.
const MIN_RADIUS: f64 = 0.01;

/// Brush strokes, indexed by place.
pub struct PaintedField {
    /// One for each stroke, in the order of painting.
    brushes: Vec<StrokeBrush>,
    segments: Vec<StrokeSegment>,
    /// The box that each segment paints in. There is no index if there are no segments.
    index: Option<StaticAABB2DIndex<f64>>,
}

struct StrokeBrush {
    value: f64,
    radius: f64,
}

struct StrokeSegment {
    stroke: usize,
    ends: [Point; 2],
}

/// How far a stroke passes from the point that is being sampled.
struct StrokeDistance {
    stroke: usize,
    distance: f64,
}

impl PaintedField {
    /// Each stroke is its value, its radius, and then x and y for each of its points.
    pub fn new(strokes: &[Vec<f64>]) -> Result<Self> {
        let mut brushes = Vec::new();
        let mut segments = Vec::new();
        for (stroke, numbers) in strokes.iter().enumerate() {
            let (brush, points) = parse_stroke(numbers)?;
            brushes.push(brush);

            // A segment of no length lets a stroke of one point paint a dot.
            let dot = [points[0]; 2];
            for ends in polyline::segments(&points).chain([dot]) {
                segments.push(StrokeSegment { stroke, ends });
            }
        }

        let index = box_index(segments.iter().map(|segment| {
            let [start, end] = segment.ends;
            let radius = brushes[segment.stroke].radius;
            Rect::from_points(start, end).inflate(radius, radius)
        }));
        Ok(Self {
            brushes,
            segments,
            index,
        })
    }

    /// The value at a point, when the strokes are painted over a background of `unpainted`.
    pub fn at(&self, point: Point, unpainted: f64) -> f64 {
        let mut value = unpainted;
        for StrokeDistance { stroke, distance } in self.strokes_near(point) {
            let brush = &self.brushes[stroke];
            let opacity = smoothstep((1.0 - distance / brush.radius) / SOFTNESS);
            value = lerp(value, brush.value, opacity);
        }
        value
    }

    /// The strokes that may reach a point, in the order of painting.
    fn strokes_near(&self, point: Point) -> SmallVec<[StrokeDistance; 32]> {
        let mut near = SmallVec::<[StrokeDistance; 32]>::new();
        let Some(index) = &self.index else {
            return near;
        };
        index.visit_query(point.x, point.y, point.x, point.y, &mut |segment: usize| {
            let StrokeSegment { stroke, ends } = self.segments[segment];
            let distance = norm(polyline::nearest_on_segment(ends, point) - point);
            near.push(StrokeDistance { stroke, distance });
        });

        // Only a stroke's nearest segment counts, so that it does not build up over itself.
        near.sort_unstable_by(|a, b| {
            let by_stroke = a.stroke.cmp(&b.stroke);
            by_stroke.then(a.distance.total_cmp(&b.distance))
        });
        near.dedup_by_key(|entry| entry.stroke);
        near
    }
}

/// Reads a stroke's brush and its points, of which there is at least one.
fn parse_stroke(numbers: &[f64]) -> Result<(StrokeBrush, Vec<Point>)> {
    if numbers.len() < 4 || !numbers.len().is_multiple_of(2) {
        return Err(Error::invalid(
            "a stroke must be a value, a radius, and then x and y for each point.",
        ));
    }

    let brush = StrokeBrush {
        value: numbers[0],
        radius: numbers[1].max(MIN_RADIUS),
    };
    let points = numbers[2..].chunks(2).map(|xy| Point::new(xy[0], xy[1]));
    Ok((brush, points.collect()))
}
