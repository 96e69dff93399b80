//! A field painted with soft brush strokes. Beyond a stroke's radius it has no effect at all.

use smallvec::SmallVec;
use static_aabb2d_index::StaticAABB2DIndex;

use crate::base::{Error, Result};
use crate::geometry::nearest::box_index;
use crate::geometry::{Point, Rect, lerp, norm, polyline, smoothstep};

/// The share of a brush's radius over which it fades out.
const SOFTNESS: f64 = 0.7;

pub struct Painted {
    /// The value and the radius of each stroke.
    brushes: Vec<(f64, f64)>,
    /// With the number of its stroke.
    segments: Vec<(usize, [Point; 2])>,
    index: Option<StaticAABB2DIndex<f64>>,
}

impl Painted {
    /// Each stroke is its value, its radius, and then x and y for each of its points.
    pub fn new(strokes: &[Vec<f64>]) -> Result<Self> {
        let (mut brushes, mut segments) = (Vec::new(), Vec::new());
        for stroke in strokes {
            let ([value, radius, _, _, ..], true) = (&stroke[..], stroke.len().is_multiple_of(2))
            else {
                return Err(Error::invalid(
                    "a stroke must be a value, a radius, and then x and y for each point.",
                ));
            };
            let points: Vec<_> = stroke[2..]
                .chunks(2)
                .map(|pair| Point::new(pair[0], pair[1]))
                .collect();
            segments.extend(
                polyline::segments(&points)
                    .chain([[points[0]; 2]])
                    .map(|segment| (brushes.len(), segment)),
            );
            brushes.push((*value, radius.max(0.01)));
        }
        let reach = |&(stroke, [a, b]): &(usize, [Point; 2])| {
            Rect::from_points(a, b).inflate(brushes[stroke].1, brushes[stroke].1)
        };
        Ok(Self {
            index: box_index(segments.iter().map(reach)),
            brushes,
            segments,
        })
    }

    pub fn at(&self, point: Point, unpainted: f64) -> f64 {
        let mut near = SmallVec::<[(usize, f64); 32]>::new();
        if let Some(index) = &self.index {
            index.visit_query(point.x, point.y, point.x, point.y, &mut |number: usize| {
                let (stroke, segment) = self.segments[number];
                near.push((stroke, norm(polyline::nearest_on(segment, point) - point)));
            });
        }
        near.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        near.dedup_by_key(|entry| entry.0);
        near.into_iter()
            .fold(unpainted, |below, (stroke, distance)| {
                let (value, radius) = self.brushes[stroke];
                lerp(
                    below,
                    value,
                    smoothstep((1.0 - distance / radius) / SOFTNESS),
                )
            })
    }
}
