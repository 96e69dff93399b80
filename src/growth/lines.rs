//! The lines that have grown, and where a new segment meets one (Li et al., section 4.4).
//!
//! A line is a list of knots that only grows at its end. Every segment is also held in a spatial
//! index. A line that stops on another leaves a junction there, so that both can be drawn through
//! the same point.
//!
//! Lines lie on or above a *ground*, which is the page or a surface. Each is drawn by a *scope*,
//! which is a moving frame that carries a pen.

use super::scope::ShapeScope;
use crate::base::index_type;
use crate::geometry::{Colour, Key, Labels, lerp};
use crate::surface::{BallGrid, Vec3, tangent_coordinates};

/// Two points that are nearer than this, in px, count as one.
const SAME_POINT: f64 = 1e-6;

/// A straight segment cuts through a curved surface, so two that cross may miss each other in
/// height. They may do so by this fraction of the longer one's length.
const HEIGHT_TOLERANCE: f64 = 0.3;

/// If the cosine between two normals is no more than this, they are on opposite sides of a surface.
const OPPOSITE_SIDE_COSINE: f64 = -0.3;

index_type!(
    /// An index into [`GrownLines::lines`].
    GrownLineId
);
index_type!(
    /// An index into [`GrownLine::knots`].
    KnotId
);

/// A point of a line.
#[derive(Clone, Copy)]
pub struct Knot {
    pub point: Vec3,
    /// The ground's normal under the point.
    pub normal: Vec3,
    /// The line's width there, in px.
    pub width: f64,
}

/// The end of a line, as a scope last saw it. If the line has more knots by now, another branch has
/// gone on with it.
#[derive(Clone, Copy)]
pub struct LineTip {
    line: GrownLineId,
    knot: KnotId,
}

/// The part of a line from one knot to the next.
#[derive(Clone, Copy)]
struct GrownSegment {
    line: GrownLineId,
    start: KnotId,
}

/// Where another line ends on a line.
#[derive(Clone, Copy)]
struct LineJunction {
    /// The first knot of the segment that it lies on.
    segment_start: KnotId,
    /// The fraction of the way from that knot to the next.
    t: f64,
    point: Vec3,
}

/// Where a new segment crosses an old one.
#[derive(Clone, Copy)]
struct SegmentCrossing {
    old_segment: GrownSegment,
    /// The fraction of the way along the old segment.
    t: f64,
    /// How far along the new segment, in px.
    distance: f64,
}

pub struct GrownLine {
    pub knots: Vec<Knot>,
    junctions: Vec<LineJunction>,
    pub colour: Option<Colour>,
    pub labels: Labels,
    pub key: Key,
}

impl GrownLine {
    /// Its knots, with one more wherever another line ends on it. Smoothing keeps the knots in
    /// place, so the two lines still meet afterwards.
    pub fn knots_with_junctions(&self) -> Vec<Knot> {
        let mut junctions = self.junctions.clone();
        junctions.sort_by(|a, b| {
            let by_segment = a.segment_start.cmp(&b.segment_start);
            by_segment.then(a.t.total_cmp(&b.t))
        });
        let mut junctions = junctions.into_iter().peekable();

        let mut knots = Vec::new();
        for (index, &knot) in self.knots.iter().enumerate() {
            knots.push(knot);
            while let Some(junction) = junctions.next_if(|next| next.segment_start.index() == index)
            {
                knots.push(Knot {
                    point: junction.point,
                    normal: knot.normal,
                    width: lerp(knot.width, self.knots[index + 1].width, junction.t),
                });
            }
        }

        knots.dedup_by(|later, earlier| later.point.distance(earlier.point) < SAME_POINT);
        knots
    }
}

/// All the lines of one derivation.
pub struct GrownLines {
    pub lines: Vec<GrownLine>,
    segments: Vec<GrownSegment>,
    /// Finds the indices of the `segments` near a point.
    spatial_index: BallGrid,
    /// How many segments have been tested. This counts against the budget.
    pub effort: usize,
}

impl GrownLines {
    /// `unit` is the grammar's unit, in px.
    pub fn new(unit: f64) -> Self {
        Self {
            lines: Vec::new(),
            segments: Vec::new(),
            spatial_index: BallGrid::new(unit),
            effort: 0,
        }
    }

    pub fn knot_count(&self) -> usize {
        // Each line has one more knot than it has segments.
        self.segments.len() + self.lines.len()
    }

    /// The tip that a scope draws on from: its own if it can, or else that of a new line.
    pub fn continue_or_start(&mut self, scope: &ShapeScope, labels: Labels, key: Key) -> LineTip {
        if let Some(tip) = scope.tip
            && self.can_continue(tip, scope)
        {
            return tip;
        }

        let first_knot = Knot {
            point: scope.origin(),
            normal: scope.normal,
            width: scope.line_width,
        };
        self.lines.push(GrownLine {
            knots: vec![first_knot],
            junctions: Vec::new(),
            colour: scope.colour,
            labels,
            key,
        });
        LineTip {
            line: GrownLineId::new(self.lines.len() - 1),
            knot: KnotId::new(0),
        }
    }

    /// Whether a tip is still its line's end, and the scope still stands there in the same colour.
    fn can_continue(&self, tip: LineTip, scope: &ShapeScope) -> bool {
        let line = &self.lines[tip.line.index()];
        let last = line.knots.len() - 1;
        last == tip.knot.index()
            && line.colour == scope.colour
            && line.knots[last].point.distance(scope.origin()) < SAME_POINT
    }

    /// Adds a segment from a tip to a knot, and moves the tip there. With `stops_at_lines`, the
    /// segment ends on the first line that it meets. Returns false if it was cut short.
    pub fn extend(&mut self, tip: &mut LineTip, mut to: Knot, stops_at_lines: bool) -> bool {
        let from = self.lines[tip.line.index()].knots[tip.knot.index()];
        let crossing = if stops_at_lines {
            self.first_crossing(from, to)
        } else {
            None
        };
        if let Some(crossing) = crossing {
            to.point = self.add_junction(crossing);
        }

        let middle = from.point.midpoint(to.point);
        let radius = from.point.distance(to.point) / 2.0;
        self.spatial_index
            .insert(self.segments.len(), middle, radius);
        self.segments.push(GrownSegment {
            line: tip.line,
            start: tip.knot,
        });

        self.lines[tip.line.index()].knots.push(to);
        tip.knot = KnotId::new(tip.knot.index() + 1);
        crossing.is_none()
    }

    /// Whether no line passes within a radius of a point, on the side that `normal` faces.
    pub fn is_clear(&mut self, point: Vec3, normal: Vec3, radius: f64) -> bool {
        let mut effort = 0;
        let is_taken = self.spatial_index.any(point, radius, |index| {
            effort += 1;
            let [start, end] = self.ends(self.segments[index]);
            let nearest = nearest_on_segment(point, start.point, end.point);
            nearest.distance_squared(point) < radius * radius
                && start.normal.dot(normal) > OPPOSITE_SIDE_COSINE
        });
        self.effort += effort;
        !is_taken
    }

    fn ends(&self, segment: GrownSegment) -> [Knot; 2] {
        let knots = &self.lines[segment.line.index()].knots;
        let start = segment.start.index();
        [knots[start], knots[start + 1]]
    }

    /// Records a junction on the line that was crossed, and gives its point.
    fn add_junction(&mut self, crossing: SegmentCrossing) -> Vec3 {
        let segment = crossing.old_segment;
        let [start, end] = self.ends(segment);
        let point = start.point.lerp(end.point, crossing.t);

        let line = &mut self.lines[segment.line.index()];
        line.junctions.push(LineJunction {
            segment_start: segment.start,
            t: crossing.t,
            point,
        });
        point
    }

    /// The crossing that a new segment would come to first.
    fn first_crossing(&mut self, from: Knot, to: Knot) -> Option<SegmentCrossing> {
        let new_segment = SegmentFrame::new(from, to)?;
        let middle = from.point.midpoint(to.point);
        let radius = new_segment.length / 2.0 + to.width;

        let mut first: Option<SegmentCrossing> = None;
        let mut effort = 0;
        self.spatial_index.any(middle, radius, |index| {
            effort += 1;
            let old_segment = self.segments[index];
            if let Some(crossing) = new_segment.crossing(old_segment, self.ends(old_segment))
                && first.is_none_or(|first| crossing.distance < first.distance)
            {
                first = Some(crossing);
            }
            // The search must go on, since a later segment may be crossed sooner.
            false
        });
        self.effort += effort;
        first
    }
}

/// A new segment, as a frame in which it runs from the origin along the x axis.
struct SegmentFrame {
    origin: Vec3,
    x_axis: Vec3,
    /// The ground's normal, made square to the segment.
    normal: Vec3,
    length: f64,
    width: f64,
}

impl SegmentFrame {
    /// Gives `None` for a segment that has no length, or that runs along the normal.
    fn new(from: Knot, to: Knot) -> Option<Self> {
        let span = to.point - from.point;
        let x_axis = span.try_normalize()?;
        Some(Self {
            origin: from.point,
            x_axis,
            normal: to.normal.reject_from_normalized(x_axis).try_normalize()?,
            length: span.length(),
            width: to.width,
        })
    }

    /// Where an old segment crosses this one, as seen along the normal. The two must lie on the
    /// same side of the surface, at about the same height.
    fn crossing(&self, old_segment: GrownSegment, ends: [Knot; 2]) -> Option<SegmentCrossing> {
        let [start, end] = ends;
        let [a, b] = ends
            .map(|knot| tangent_coordinates(knot.point - self.origin, self.x_axis, self.normal));
        let crosses_x_axis = a.y * b.y <= 0.0 && a.y != b.y;
        let is_on_same_side = start.normal.dot(self.normal) > 0.0;
        if !(crosses_x_axis && is_on_same_side) {
            return None;
        }

        // Where it crosses the axis: how far along each segment, and how far above this one.
        let t = a.y / (a.y - b.y);
        let distance = a.x + (b.x - a.x) * t;
        let height = (start.point.lerp(end.point, t) - self.origin).dot(self.normal);

        // A segment does not meet the line that it starts from.
        let is_within_length = distance > SAME_POINT && distance <= self.length;
        let longer_length = self.length.max((b - a).length());
        let max_height = self.width + HEIGHT_TOLERANCE * longer_length;
        let is_met = is_within_length && height.abs() <= max_height;
        is_met.then_some(SegmentCrossing {
            old_segment,
            t,
            distance,
        })
    }
}

fn nearest_on_segment(point: Vec3, start: Vec3, end: Vec3) -> Vec3 {
    let span = end - start;
    // The lower bound keeps a segment of no length from dividing by zero.
    let t = (point - start).dot(span) / span.length_squared().max(SAME_POINT);
    start + span * t.clamp(0.0, 1.0)
}
