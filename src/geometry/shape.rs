//! Finite curves with named anchors: an element, an outline or a mask.
//!
//! A shape is flattened finely, once. Each copy uses a level of detail that suits its size, so a
//! circle is smooth when large and light when small.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::polyline::{self, FLATNESS};
use super::{Affine, Curves, PageSize, Point, Rect, norm, pivoted};

/// Each level allows half the error of the one before. The last is finer than any flattening.
const LEVELS: usize = 15;

/// Where a shape goes when it is used as a whole pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Placement {
    /// With its origin in the middle of the region.
    #[default]
    Centred,
    /// It has a page of its own, which is scaled to fit the graph's.
    Fitted(PageSize),
    /// It has a page of its own, and keeps its coordinates on any other.
    Pinned(PageSize),
}

#[derive(Debug, Default)]
pub struct Shape {
    curves: Curves,
    anchors: BTreeMap<String, Point>,
    placement: Placement,
    bounds: Rect,
    levels: [OnceLock<Box<Curves>>; LEVELS],
    radius: OnceLock<f64>,
}

impl Shape {
    pub fn new(curves: Curves) -> Self {
        Self { bounds: curves.bounds(), curves, ..Self::default() }
    }

    pub fn with_anchors(mut self, anchors: impl IntoIterator<Item = (String, Point)>) -> Self {
        self.anchors.extend(anchors);
        self
    }

    pub fn with_placement(self, placement: Placement) -> Self {
        Self { placement, ..self }
    }

    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The page that the shape was drawn on.
    pub fn page(&self) -> Option<PageSize> {
        match self.placement {
            Placement::Centred => None,
            Placement::Fitted(page) | Placement::Pinned(page) => Some(page),
        }
    }

    /// The anchor `centre`, or else the middle of the bounding box.
    pub fn centre(&self) -> Point {
        self.anchors.get("centre").copied().unwrap_or(self.bounds.center())
    }

    /// The radius of the circle around [`Self::centre`] that holds the shape.
    pub fn radius(&self) -> f64 {
        let centre = self.centre();
        *self.radius.get_or_init(|| self.curves.points().items().iter().map(|&p| norm(p - centre)).fold(0.0, f64::max))
    }

    /// The anchors `start` and `end`. Without them, the ends of the open curve that spans furthest,
    /// or else the middles of the left and right sides.
    pub fn ends(&self) -> [Point; 2] {
        let named = ["start", "end"].map(|name| self.anchors.get(name).copied());
        if let [Some(start), Some(end)] = named {
            return [start, end];
        }
        let open = self.curves.iter().filter(|(_, line)| line.areas().next().is_none());
        let spans = open.map(|(points, _)| [points[0], points[points.len() - 1]]).filter(|[a, b]| a != b);
        let widest = spans.max_by(|[a, b], [c, d]| (*b - *a).hypot2().total_cmp(&(*d - *c).hypot2()));
        let middle = self.bounds.center().y;
        let found = widest.unwrap_or([Point::new(self.bounds.x0, middle), Point::new(self.bounds.x1, middle)]);
        [named[0].unwrap_or(found[0]), named[1].unwrap_or(found[1])]
    }

    /// The curves with no more points than they need once transformed.
    pub fn detail_for(&self, transform: Affine) -> &Curves {
        let [a, b, c, d, ..] = transform.as_coeffs();
        let size = self.bounds.width().max(self.bounds.height());
        let steps = size * (a * a + b * b).max(c * c + d * d).sqrt() / FLATNESS;
        // The coarsest level allows an eighth of the size.
        let level = (steps.clamp(8.0, 1e9) as u64).next_power_of_two().max(8).ilog2() - 3;
        let Some(slot) = self.levels.get(level as usize) else { return &self.curves };
        let tolerance = size / f64::from(8 << level);
        slot.get_or_init(|| Box::new(self.curves.reshaped(|points| polyline::simplified(points, tolerance))))
    }

    /// The shape as a pattern, in the bounds of a region on a page.
    pub fn placed(&self, region: Rect, page: Rect) -> Curves {
        match self.placement {
            Placement::Centred => {
                self.detail_for(Affine::IDENTITY).transformed(Affine::translate(region.center().to_vec2()))
            }
            Placement::Fitted(own) if own.rect() != page => {
                let own = own.rect();
                let scale = (page.width() / own.width()).min(page.height() / own.height());
                self.curves.transformed(pivoted(Affine::scale(scale), own.center(), page.center()))
            }
            Placement::Fitted(_) | Placement::Pinned(_) => self.curves.clone(),
        }
    }

    /// A transformed copy, anchors and all.
    pub fn transformed(&self, transform: Affine) -> Self {
        Self::new(self.curves.transformed(transform))
            .with_anchors(self.anchors.iter().map(|(name, &point)| (name.clone(), transform * point)))
            .with_placement(self.placement)
    }
}
