//! The part of the plane that a pattern is asked to cover, and what happens at its border.

use super::rings::{DirectedCurve, join_into_rings};
use super::{Point, Rect, polyline};
use crate::base::Jagged;

/// What happens to the cells that a region's border passes through (Loi, figure 3.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BorderMode {
    /// They are cut, and closed with a seam, which is not drawn.
    Crop,
    /// They are cut, and the border is drawn.
    Outline,
    /// They are dropped, so that only whole cells remain.
    Whole,
    /// They are kept uncut.
    Overlap,
}

/// A part of the plane, such as the page or the inside of a face.
#[derive(Clone, Debug)]
pub struct Region {
    /// Polylines that form closed chains, with the inside on their right.
    outline: Jagged<Point>,
    bounds: Rect,
    is_rectangle: bool,
    /// Set if the pattern will be trimmed afterwards: see [`Self::with_bleed`].
    bleed: Option<f64>,
}

impl Region {
    /// The polylines must form closed chains with the inside on their right.
    pub fn new(outline: Jagged<Point>) -> Self {
        Self {
            bounds: polyline::bounds(outline.items().iter().copied()),
            outline,
            is_rectangle: false,
            bleed: None,
        }
    }

    pub fn rectangle(rect: Rect) -> Self {
        Self {
            is_rectangle: true,
            ..Self::new(rect_sides(rect).into_iter().collect())
        }
    }

    /// Promises that the pattern will be trimmed to the region afterwards, and asks for cells up to
    /// `bleed` px beyond it, since what is drawn in those may reach back in.
    pub fn with_bleed(self, bleed: f64) -> Self {
        Self {
            bleed: Some(bleed),
            ..self
        }
    }

    pub fn outline(&self) -> &Jagged<Point> {
        &self.outline
    }

    /// The outline, joined into closed rings.
    pub fn rings(&self) -> Jagged<Point> {
        let border: Vec<_> = (0..self.outline.len())
            .map(|curve| DirectedCurve {
                curve,
                forwards: true,
            })
            .collect();

        let mut rings = Jagged::default();
        join_into_rings(&self.outline, &border, &mut rings);
        rings
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The rectangle, if the region was made by [`Self::rectangle`].
    pub fn as_rectangle(&self) -> Option<Rect> {
        self.is_rectangle.then_some(self.bounds)
    }

    pub fn will_be_trimmed(&self) -> bool {
        self.bleed.is_some()
    }

    /// The box that a partition with this border mode has to cover.
    pub fn bounds_to_cover(&self, border: BorderMode) -> Rect {
        let margin = match self.bleed {
            Some(bleed) if border == BorderMode::Overlap => bleed,
            _ => 0.0,
        };
        self.bounds.inflate(margin, margin)
    }
}

/// The corners of a rectangle, clockwise from the top left.
pub fn corners(rect: Rect) -> [Point; 4] {
    [
        Point::new(rect.x0, rect.y0),
        Point::new(rect.x1, rect.y0),
        Point::new(rect.x1, rect.y1),
        Point::new(rect.x0, rect.y1),
    ]
}

/// The sides of a rectangle, clockwise from the top.
pub(super) fn rect_sides(rect: Rect) -> [[Point; 2]; 4] {
    let [a, b, c, d] = corners(rect);
    [[a, b], [b, c], [c, d], [d, a]]
}
