//! The lines that have grown, and where a new segment meets one (Li et al., figure 10).

use super::scope::{Scope, Tip};
use crate::geometry::{Colour, Key, Labels};
use crate::surface::{Buckets, Vec3, measured};

/// Two points nearer than this, in px, are one.
const SAME: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Knot {
    pub point: Vec3,
    pub normal: Vec3,
    pub width: f64,
}

pub struct Stem {
    pub knots: Vec<Knot>,
    /// Where other lines end on it: after which knot, how far to the next, and the point.
    pub junctions: Vec<(usize, f64, Vec3)>,
    pub colour: Option<Colour>,
    pub labels: Labels,
    pub key: Key,
}

pub struct Lines {
    pub stems: Vec<Stem>,
    /// A stem, and the knot that the segment starts at.
    segments: Vec<(u32, u32)>,
    near: Buckets,
    /// How many segments have been looked at.
    pub effort: usize,
}

impl Lines {
    pub fn new(unit: f64) -> Self {
        Self {
            stems: Vec::new(),
            segments: Vec::new(),
            near: Buckets::new(unit),
            effort: 0,
        }
    }

    pub fn knots(&self) -> usize {
        self.segments.len() + self.stems.len()
    }

    fn ends(&self, segment: usize) -> [Knot; 2] {
        let (stem, knot) = self.segments[segment];
        [0, 1].map(|end| self.stems[stem as usize].knots[knot as usize + end])
    }

    /// The line that a scope goes on with: its own if it still stands at the end of that, or else a new one.
    pub fn resume(&mut self, scope: &Scope, labels: Labels, key: Key) -> Tip {
        let goes_on = |tip: &Tip| {
            let stem = &self.stems[tip.line as usize];
            stem.knots.len() == tip.count as usize
                && stem.colour == scope.colour
                && stem.knots[stem.knots.len() - 1]
                    .point
                    .distance(scope.origin())
                    < SAME
        };
        scope.tip.filter(goes_on).unwrap_or_else(|| {
            let knots = vec![Knot {
                point: scope.origin(),
                normal: scope.normal,
                width: scope.width,
            }];
            self.stems.push(Stem {
                knots,
                junctions: Vec::new(),
                colour: scope.colour,
                labels,
                key,
            });
            Tip {
                line: self.stems.len() as u32 - 1,
                count: 1,
            }
        })
    }

    /// Adds a segment. If it is to stop at the first line that it meets, and does, this gives false.
    pub fn extend(&mut self, tip: &mut Tip, mut to: Knot, stops: bool) -> bool {
        let from = self.stems[tip.line as usize].knots[tip.count as usize - 1];
        let met = stops.then(|| self.first_met(from, to)).flatten();
        if let Some((_, segment, share)) = met {
            let ([a, b], (stem, knot)) = (self.ends(segment), self.segments[segment]);
            to.point = a.point.lerp(b.point, share);
            self.stems[stem as usize]
                .junctions
                .push((knot as usize, share, to.point));
        }
        self.near.insert(
            self.segments.len(),
            from.point.midpoint(to.point),
            from.point.distance(to.point) / 2.0,
        );
        self.segments.push((tip.line, tip.count - 1));
        self.stems[tip.line as usize].knots.push(to);
        tip.count += 1;
        met.is_none()
    }

    /// Segments are compared as seen along the normal, if they lie at about one height on one side of the surface.
    fn first_met(&mut self, from: Knot, to: Knot) -> Option<(f64, usize, f64)> {
        let (span, mut first, mut effort) = (to.point - from.point, None::<(f64, usize, f64)>, 0);
        let (axis, length) = (span.try_normalize()?, span.length());
        let normal = to.normal.reject_from_normalized(axis).try_normalize()?;
        self.near.any(
            from.point.midpoint(to.point),
            length / 2.0 + to.width,
            |segment| {
                let ends = self.ends(segment);
                let [a, b] = ends.map(|end| measured(end.point - from.point, axis, normal));
                effort += 1;
                if a.y * b.y <= 0.0 && a.y != b.y && ends[0].normal.dot(normal) > 0.0 {
                    let share = a.y / (a.y - b.y);
                    let (along, height) = (
                        a.x + (b.x - a.x) * share,
                        (ends[0].point.lerp(ends[1].point, share) - from.point).dot(normal),
                    );
                    if along > SAME
                        && along <= length
                        && height.abs() <= to.width + 0.3 * length.max((b - a).length())
                    {
                        first = first
                            .filter(|first| first.0 <= along)
                            .or(Some((along, segment, share)));
                    }
                }
                false
            },
        );
        self.effort += effort;
        first
    }

    pub fn is_clear(&mut self, point: Vec3, normal: Vec3, radius: f64) -> bool {
        let mut effort = 0;
        let is_taken = self.near.any(point, radius, |segment| {
            let [a, b] = self.ends(segment);
            let span = b.point - a.point;
            let nearest = a.point
                + span
                    * ((point - a.point).dot(span) / span.length_squared().max(SAME))
                        .clamp(0.0, 1.0);
            effort += 1;
            nearest.distance_squared(point) < radius * radius && a.normal.dot(normal) > -0.3
        });
        self.effort += effort;
        !is_taken
    }
}
