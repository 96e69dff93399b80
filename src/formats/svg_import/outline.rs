//! The geometry of one SVG path: its lines, and what its fill and its stroke cover.

use std::borrow::Cow;

use kurbo::PathEl;
use usvg::tiny_skia_path::{self as skia, PathSegment};

use crate::base::limits::{self, REACH};
use crate::base::{Jagged, Result};
use crate::geometry::boolean::{self, FillRule, Rings};
use crate::geometry::{Affine, Curves, Point, Rect, frame, polyline};

pub fn affine(transform: usvg::Transform) -> Affine {
    let usvg::Transform {
        sx,
        ky,
        kx,
        sy,
        tx,
        ty,
    } = transform;
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

/// Takes paths to the page, and flattens them there.
#[derive(Clone, Copy)]
pub struct Flattener {
    pub transform: Affine,
    pub tolerance: f64,
}

impl Flattener {
    pub fn then(self, inner: usvg::Transform) -> Self {
        Self {
            transform: self.transform * affine(inner),
            ..self
        }
    }

    /// With `close`, every subpath is closed, as a fill closes it.
    pub fn lines(self, path: &skia::Path, close: bool) -> Jagged<Point> {
        // Backgrounds are sometimes drawn absurdly large. Pulled within reach, they cover the page just the same.
        let place = |point: skia::Point, most: f64| {
            let Point { x, y } = self.transform * Point::new(point.x.into(), point.y.into());
            let [x, y] = [x, y].map(|px| {
                if px.is_nan() {
                    0.0
                } else {
                    px.clamp(-most, most)
                }
            });
            Point::new(x, y)
        };
        // A straight line is cut where it leaves, so that it keeps its direction.
        let (end, place) = (|point| place(point, 1e15), |point| place(point, REACH));
        let mut last = skia::Point::zero();
        let elements = path.segments().flat_map(|segment| {
            let (element, to) = match segment {
                PathSegment::MoveTo(to) => (PathEl::MoveTo(end(to)), to),
                PathSegment::LineTo(to) => (PathEl::LineTo(end(to)), to),
                PathSegment::QuadTo(control, to) => (PathEl::QuadTo(place(control), place(to)), to),
                PathSegment::CubicTo(first, second, to) => {
                    (PathEl::CurveTo(place(first), place(second), place(to)), to)
                }
                PathSegment::Close => (PathEl::ClosePath, last),
            };
            let (from, is_curve) = (
                std::mem::replace(&mut last, to),
                matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..)),
            );
            is_curve
                .then(|| PathEl::LineTo(place(from)))
                .into_iter()
                .chain([element])
        });
        let (mut lines, mut line) = (Jagged::default(), Vec::new());
        let mut finish = |line: &mut Vec<Point>, close: bool| {
            line.extend(line.first().copied().filter(|_| close));
            let mut kept = frame::pressed_within(line, Rect::new(-REACH, -REACH, REACH, REACH));
            kept.dedup();
            if kept.len() > 1 {
                lines.push(kept);
            }
            line.truncate(1);
        };
        kurbo::flatten(elements, self.tolerance, |element| match element {
            PathEl::MoveTo(start) => {
                finish(&mut line, close);
                line = vec![start];
            }
            PathEl::ClosePath => finish(&mut line, true),
            other => line.extend(other.end_point()),
        });
        finish(&mut line, close);
        lines
    }

    pub fn filled(self, path: &usvg::Path) -> Rings {
        let even_odd = path
            .fill()
            .is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd);
        boolean::filled(
            self.lines(path.data(), true).iter(),
            if even_odd {
                FillRule::EvenOdd
            } else {
                FillRule::NonZero
            },
        )
    }

    pub fn scale(self) -> f64 {
        self.transform.determinant().abs().sqrt()
    }

    /// The stroker works to a quarter of a pixel at the resolution that it is given.
    fn resolution(self) -> f32 {
        (0.25 * self.scale() / self.tolerance) as f32
    }

    /// A path cut into its stroke's dashes, unless those are so close that they make a solid line.
    pub fn dashed<'p>(
        self,
        path: &'p skia::Path,
        stroke: &usvg::Stroke,
    ) -> Result<Cow<'p, skia::Path>> {
        let pattern = stroke.dasharray().unwrap_or_default();
        let step = 2.0 * self.scale() * f64::from(pattern.iter().sum::<f32>())
            / pattern.len().max(1) as f64;
        let caps = if stroke.linecap() == usvg::LineCap::Butt {
            0.0
        } else {
            self.scale() * f64::from(stroke.width().get())
        };
        if step <= (4.0 * self.tolerance).max(caps / 8.0) {
            return Ok(Cow::Borrowed(path));
        }
        let length: f64 = self.lines(path, false).iter().map(polyline::length).sum();
        limits::DASHES.check(
            length / step,
            || "one of its strokes".into(),
            "Make it solid, or its dashes longer.",
        )?;
        let dashes = stroke
            .to_tiny_skia()
            .dash
            .and_then(|dash| path.dash(&dash, self.resolution()));
        Ok(dashes.map_or(Cow::Borrowed(path), Cow::Owned))
    }

    pub fn stroked(self, path: &usvg::Path, stroke: &usvg::Stroke) -> Result<Rings> {
        let outline = self
            .dashed(path.data(), stroke)?
            .stroke(&stroke.to_tiny_skia(), self.resolution());
        let lines = outline
            .map(|outline| self.lines(&outline, true))
            .unwrap_or_default();
        Curves::check_size(lines.len(), lines.items().len())?;
        Ok(boolean::filled(lines.iter(), FillRule::NonZero))
    }
}
