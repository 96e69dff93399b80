//! The part of the plane that a pattern is asked to cover.

use super::{Point, Rect, polyline};
use crate::base::Jagged;

/// What happens to the cells that a border passes through (Loi, figure 3.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Border {
    /// They are cut, and closed with a seam.
    Crop,
    /// They are cut, and the border is drawn.
    Outline,
    /// They are dropped.
    Whole,
    /// They are kept uncut.
    Overlap,
}

#[derive(Clone, Debug)]
pub struct Region {
    outline: Jagged<Point>,
    bounds: Rect,
    is_rectangle: bool,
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
        let corners = corners(rect);
        Self {
            is_rectangle: true,
            ..Self::new(
                (0..4)
                    .map(|side| [corners[side], corners[(side + 1) % 4]])
                    .collect(),
            )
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
        let (border, mut rings) = (
            (0..self.outline.len())
                .map(|curve| (curve, true))
                .collect::<Vec<_>>(),
            Jagged::default(),
        );
        super::rings::join(&self.outline, &border, &mut rings);
        rings
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn as_rectangle(&self) -> Option<Rect> {
        self.is_rectangle.then_some(self.bounds)
    }

    pub fn will_be_trimmed(&self) -> bool {
        self.bleed.is_some()
    }

    /// The box that a partition with this border mode has to cover.
    pub fn cover(&self, border: Border) -> Rect {
        let bleed = self
            .bleed
            .filter(|_| border == Border::Overlap)
            .unwrap_or(0.0);
        self.bounds.inflate(bleed, bleed)
    }
}

/// Clockwise from the top left.
pub fn corners(rect: Rect) -> [Point; 4] {
    [
        (rect.x0, rect.y0),
        (rect.x1, rect.y0),
        (rect.x1, rect.y1),
        (rect.x0, rect.y1),
    ]
    .map(Point::from)
}
