//! Finds the segments near a point or a box, with a packed R-tree of their bounding boxes.

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Curves, Point, Rect, Vec2, frame, norm, polyline};

/// An R-tree of boxes, whose queries give places in the list. It is `None` if it cannot be built.
pub fn box_index(boxes: impl ExactSizeIterator<Item = Rect>) -> Option<StaticAABB2DIndex<f64>> {
    let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
    for rect in boxes {
        builder.add(rect.x0, rect.y0, rect.x1, rect.y1);
    }
    builder.build().ok()
}

/// A fixed set of segments that can be searched by position.
pub struct SegmentIndex {
    segments: Vec<[Point; 2]>,
    tree: Option<StaticAABB2DIndex<f64>>,
}

/// The segment that is nearest to a point, and how far from the point it is.
#[derive(Clone, Copy, Debug)]
pub struct ClosestSegment {
    pub ends: [Point; 2],
    pub distance: f64,
}

impl SegmentIndex {
    pub fn new(segments: Vec<[Point; 2]>) -> Self {
        let boxes = segments.iter().map(|&[a, b]| Rect::from_points(a, b));
        let tree = box_index(boxes);
        Self { segments, tree }
    }

    /// The segments of all the curves that are drawn, which are all but the seams.
    pub fn from_drawn_curves(curves: &Curves) -> Self {
        let segments = curves
            .iter()
            .filter(|(_, line)| !line.is_seam)
            .flat_map(|(points, _)| polyline::segments(points))
            .filter(|[a, b]| a != b);
        Self::new(segments.collect())
    }

    /// The distance to the nearest segment, or `limit` if that is less. A short limit is quicker.
    pub fn clearance(&self, point: Point, limit: f64) -> f64 {
        let mut least_squared = limit * limit;
        if let Some(tree) = &self.tree {
            let mut visit = |index: usize| {
                least_squared = least_squared.min(self.vector_to_segment(point, index).hypot2());
            };
            let Point { x, y } = point;
            tree.visit_query(x - limit, y - limit, x + limit, y + limit, &mut visit);
        }
        least_squared.sqrt()
    }

    /// Whether any segment touches a box.
    pub fn any_touches(&self, rect: Rect) -> bool {
        let Some(tree) = &self.tree else {
            return false;
        };
        let mut visit = |index: usize| match frame::clip_segment(self.segments[index], rect) {
            Some(_) => Control::Break(()),
            None => Control::Continue,
        };
        let control = tree.visit_query(rect.x0, rect.y0, rect.x1, rect.y1, &mut visit);
        matches!(control, Control::Break(()))
    }

    /// The segment that is nearest to a point, unless there are none.
    pub fn closest(&self, point: Point) -> Option<ClosestSegment> {
        let tree = self.tree.as_ref()?;

        let mut closest: Option<ClosestSegment> = None;
        let mut visit = |index: usize, box_distance_squared: f64| {
            // Boxes come nearest first, and no segment is nearer than its box.
            if closest.is_some_and(|best| best.distance * best.distance <= box_distance_squared) {
                return Control::Break(());
            }

            let distance = norm(self.vector_to_segment(point, index));
            let is_beaten = closest.is_some_and(|best| best.distance <= distance);
            if !is_beaten {
                let ends = self.segments[index];
                closest = Some(ClosestSegment { ends, distance });
            }
            Control::Continue
        };
        tree.visit_neighbors(point.x, point.y, &mut visit);
        closest
    }

    fn vector_to_segment(&self, point: Point, index: usize) -> Vec2 {
        polyline::nearest_on_segment(self.segments[index], point) - point
    }
}
