//! Finds the segment that is nearest to a point.

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Curves, Point, Rect, frame, norm, polyline};

pub struct Segments {
    segments: Vec<[Point; 2]>,
    index: Option<StaticAABB2DIndex<f64>>,
}

/// An index of boxes, which finds them by their place in the list.
pub fn box_index(boxes: impl ExactSizeIterator<Item = Rect>) -> Option<StaticAABB2DIndex<f64>> {
    let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
    boxes.for_each(|rect| _ = builder.add(rect.x0, rect.y0, rect.x1, rect.y1));
    builder.build().ok()
}

impl Segments {
    pub fn new(segments: Vec<[Point; 2]>) -> Self {
        Self {
            index: box_index(segments.iter().map(|&[a, b]| Rect::from_points(a, b))),
            segments,
        }
    }

    /// The segments of all the curves but seams.
    pub fn drawn(curves: &Curves) -> Self {
        let drawn = curves.iter().filter(|(_, line)| !line.seam);
        Self::new(
            drawn
                .flat_map(|(points, _)| polyline::segments(points))
                .filter(|[a, b]| a != b)
                .collect(),
        )
    }

    /// The distance to the nearest segment, or `reach` if that is less. It is quick when `reach` is short.
    pub fn clearance(&self, point: Point, reach: f64) -> f64 {
        let mut squared = reach * reach;
        if let Some(index) = &self.index {
            index.visit_query(
                point.x - reach,
                point.y - reach,
                point.x + reach,
                point.y + reach,
                &mut |number: usize| {
                    squared = squared
                        .min((polyline::nearest_on(self.segments[number], point) - point).hypot2());
                },
            );
        }
        squared.sqrt()
    }

    /// Whether any segment touches a box.
    pub fn pass_through(&self, bounds: Rect) -> bool {
        let mut touching = |number: usize| match frame::clip(self.segments[number], bounds) {
            Some(_) => Control::Break(()),
            None => Control::Continue,
        };
        let found = self.index.as_ref().map(|index| {
            index.visit_query(bounds.x0, bounds.y0, bounds.x1, bounds.y1, &mut touching)
        });
        matches!(found, Some(Control::Break(())))
    }

    /// The nearest segment and its distance, unless there are none.
    pub fn nearest(&self, point: Point) -> Option<([Point; 2], f64)> {
        let mut best: Option<([Point; 2], f64)> = None;
        self.index.as_ref()?.visit_neighbors(
            point.x,
            point.y,
            &mut |number: usize, squared_to_box: f64| {
                if best.is_some_and(|(_, distance)| distance * distance <= squared_to_box) {
                    return Control::Break(());
                }
                let distance = norm(polyline::nearest_on(self.segments[number], point) - point);
                best = best
                    .filter(|best| best.1 <= distance)
                    .or(Some((self.segments[number], distance)));
                Control::Continue
            },
        );
        best
    }
}
