//! Lays copies of a shape end to end along one edge.
//!
//! The edge is divided into equal lengths, and the shape's start and end are matched to the ends of
//! each. If the shape has a *spine*, a curve from its start to its end, the spines of all the
//! copies are joined into one curve. That curve ends exactly where the edge did, so it can take its
//! place.

use crate::base::Result;
use crate::base::convert::floor_count;
use crate::field::{Field, Site};
use crate::geometry::{
    Affine, Curves, LineAttributes, Point, Shape, norm, polyline, segment_to_segment,
};

/// A loop starts where it ends, so one copy would have no length and two would enclose nothing.
const MIN_COPIES_ON_LOOP: f64 = 3.0;
/// How near a spine must come to the shape's start and end, as a fraction of their distance.
const SPINE_TOLERANCE: f64 = 1e-3;

/// How a shape is laid along an edge.
pub struct EdgeLayout {
    /// Scales the shape across the edge.
    pub height: Field<f64>,
    /// Whether the shape is flipped to the other side of the edge.
    pub mirror: Field<bool>,
    /// Whether the shape runs against the direction of the edge.
    pub reverse: Field<bool>,
    /// The length of each copy along the edge, or 0 for one copy.
    pub repeat: Field<f64>,
}

impl EdgeLayout {
    /// Draws the copies along the polyline `edge`, and returns whether a spine has taken its place.
    pub(super) fn draw(
        &self,
        edge_site: &Site,
        shape: &Shape,
        edge: &[Point],
        edge_line: LineAttributes,
        out: &mut Curves,
    ) -> Result<bool> {
        let mut height = self.height.at(edge_site)?;
        if self.mirror.at(edge_site)? {
            height = -height;
        }
        let copies = CopyCount::along(edge_site, edge, self.repeat.at(edge_site)?);
        let reverse = self.reverse.at(edge_site)?;

        // Each copy adds at least one point.
        let curve_count = copies.total.saturating_mul(shape.curves().len());
        Curves::check_size(curve_count, copies.total)?;

        let anchors = shape.ends();
        let spine = Spine::find(shape, anchors, reverse);
        let mut joined_spines = vec![edge[0]];

        let stops = polyline::divide_evenly(edge, copies.total);
        for (copy, [from, to]) in polyline::segments(&stops).enumerate() {
            let targets = if reverse { [to, from] } else { [from, to] };
            let Some(transform) = segment_to_segment(anchors, targets, height) else {
                // The shape starts where it ends, so no copy of it can be matched to the edge.
                return Ok(false);
            };
            let curves = shape.detail_for(transform);

            // Copies that are a period apart get one key, so that they vary alike in every tile.
            let key = edge_site.key.with(copy as u64 % copies.per_period);

            let point_count = out.points().items().len() + joined_spines.len();
            Curves::check_size(out.len(), point_count)?;

            let Some(spine) = spine else {
                out.stamp(curves, transform, key, edge_line.labels);
                continue;
            };
            spine.push_inner_points(&mut joined_spines, curves, transform);
            joined_spines.push(to);
            if curves.len() > 1 {
                let others = spine.other_curves(curves);
                out.stamp(&others, transform, key, edge_line.labels);
            }
        }

        if let Some(spine) = spine {
            out.push(joined_spines, spine.line_replacing(edge_line, shape));
        }
        Ok(spine.is_some())
    }
}

/// How many copies of a shape go on an edge.
struct CopyCount {
    total: usize,
    /// In a seamless repeat, an endless line holds the same copies in each of its periods. Any
    /// other edge is one period long.
    per_period: u64,
}

impl CopyCount {
    /// `copy_length` is the length wanted of each copy, or 0 for as few as can be.
    fn along(edge_site: &Site, edge: &[Point], copy_length: f64) -> Self {
        let start = edge[0];
        let end = edge[edge.len() - 1];
        let fewest = if start == end {
            MIN_COPIES_ON_LOOP
        } else {
            1.0
        };

        // An edge that leads from a point to its copy in another tile may span several periods.
        let wrap = edge_site.seamless_wrap();
        let periods = wrap.and_then(|wrap| wrap.repeats_along(end - start));
        let periods = periods.unwrap_or(1) as f64;

        let per_period = if copy_length > 0.0 {
            let copies_that_fit = polyline::length(edge) / periods / copy_length;
            copies_that_fit.round().max(fewest)
        } else {
            fewest
        };
        Self {
            total: floor_count(per_period * periods),
            per_period: per_period as u64,
        }
    }
}

/// The curve of a shape that runs between its start and its end, and bounds no area.
#[derive(Clone, Copy)]
struct Spine {
    /// Its index among the shape's curves.
    curve: usize,
    /// Whether its points, once it is placed, run the same way as the edge.
    runs_with_edge: bool,
}

impl Spine {
    /// The first curve that can serve. `reverse` says that the shape is placed against the edge.
    fn find(shape: &Shape, [start, end]: [Point; 2], reverse: bool) -> Option<Self> {
        let tolerance = SPINE_TOLERANCE * norm(end - start);
        let touches = |point: Point, anchor: Point| norm(point - anchor) <= tolerance;

        for (curve, (points, line)) in shape.curves().iter().enumerate() {
            let first = points[0];
            let last = points[points.len() - 1];
            let forwards = touches(first, start) && touches(last, end);
            let backwards = touches(first, end) && touches(last, start);

            if line.areas().next().is_none() && (forwards || backwards) {
                return Some(Self {
                    curve,
                    runs_with_edge: forwards != reverse,
                });
            }
        }
        None
    }

    /// Adds the points of one copy in the direction of the edge. Its two ends are left out, since
    /// the edge's own points stand in for them.
    fn push_inner_points(self, path: &mut Vec<Point>, curves: &Curves, transform: Affine) {
        let points = &curves.points()[self.curve];
        let last = points.len() - 1;
        path.extend((1..last).map(|step| {
            let index = if self.runs_with_edge {
                step
            } else {
                last - step
            };
            transform * points[index]
        }));
    }

    /// All of a shape but its spine.
    fn other_curves(self, curves: &Curves) -> Curves {
        let is_not_spine = |curve: usize| curve != self.curve;
        let every_area = |_| true;
        curves.clone().filtered(every_area, is_not_spine)
    }

    /// The edge's line with the spine's labels added, and the spine's pen where that is set.
    fn line_replacing(self, edge_line: LineAttributes, shape: &Shape) -> LineAttributes {
        let spine_line = shape.curves().lines()[self.curve];
        LineAttributes {
            labels: edge_line.labels.union(spine_line.labels),
            pen: spine_line.pen.or(edge_line.pen),
            ..edge_line
        }
    }
}
