//! The lines of a drawing, which go along with the shape that holds its regions.

use std::sync::Arc;

use super::Shape;
use crate::geometry::{Affine, Curves, Point};

#[derive(Debug, Default)]
pub struct Linework {
    /// Lines with pens and thin filled areas, each in its own colour.
    pub ink: Curves,
    /// A segment across each break in the lines that was closed.
    pub closed_gaps: Vec<[Point; 2]>,
}

impl Linework {
    pub(super) fn transformed(&self, transform: Affine) -> Self {
        let gaps = self.closed_gaps.iter();
        Self {
            ink: with_scaled_pens(self.ink.transformed(transform), transform),
            closed_gaps: gaps.map(|ends| ends.map(|end| transform * end)).collect(),
        }
    }
}

impl Shape {
    pub fn with_linework(self, linework: Linework) -> Self {
        Self {
            linework: Some(Arc::new(linework)),
            ..self
        }
    }

    /// The ink of a drawing that was taken as regions. It lies where this shape does.
    pub fn ink(&self) -> Option<Self> {
        let linework = self.linework.as_ref()?;
        Some(self.with_curves(linework.ink.clone()))
    }

    /// Where breaks in the drawing's lines were closed.
    pub fn closed_gaps(&self) -> &[[Point; 2]] {
        self.linework
            .as_ref()
            .map_or(&[], |lines| &lines.closed_gaps)
    }
}

/// Scales the width of each pen as a transform scales lengths, on average over its axes.
pub fn with_scaled_pens(mut curves: Curves, transform: Affine) -> Curves {
    let scale = transform.determinant().abs().sqrt() as f32;
    for line in curves.lines_mut() {
        line.pen.width = line.pen.width.map(|width| width * scale);
    }
    curves
}
