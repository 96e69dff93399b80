//! The geometry of one SVG path: its lines, and what its fill and its stroke cover.

use kurbo::PathEl;
use usvg::tiny_skia_path::{self as skia, PathSegment};

use crate::base::Runs;
use crate::base::limits::REACH;
use crate::geometry::boolean::{self, FillRule, Rings};
use crate::geometry::{Affine, Point};

pub fn affine(transform: usvg::Transform) -> Affine {
    let usvg::Transform { sx, ky, kx, sy, tx, ty } = transform;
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
        Self { transform: self.transform * affine(inner), ..self }
    }

    /// With `close`, every subpath is closed, as a fill closes it.
    pub fn lines(self, path: &skia::Path, close: bool) -> Runs<Point> {
        // Backgrounds are sometimes drawn absurdly large. Pulled within reach, they cover the page just the same.
        let within = |px: f64| if px.is_nan() { 0.0 } else { px.clamp(-REACH, REACH) };
        let place = |point: skia::Point| {
            let Point { x, y } = self.transform * Point::new(point.x.into(), point.y.into());
            Point::new(within(x), within(y))
        };
        let elements = path.segments().map(|segment| match segment {
            PathSegment::MoveTo(to) => PathEl::MoveTo(place(to)),
            PathSegment::LineTo(to) => PathEl::LineTo(place(to)),
            PathSegment::QuadTo(control, to) => PathEl::QuadTo(place(control), place(to)),
            PathSegment::CubicTo(first, second, to) => PathEl::CurveTo(place(first), place(second), place(to)),
            PathSegment::Close => PathEl::ClosePath,
        });
        let (mut lines, mut line) = (Runs::default(), Vec::new());
        let mut finish = |line: &mut Vec<Point>, close: bool| {
            line.extend(line.first().copied().filter(|_| close));
            line.dedup();
            if line.len() > 1 {
                lines.push(line.iter().copied());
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
        let even_odd = path.fill().is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd);
        boolean::filled(
            self.lines(path.data(), true).iter(),
            if even_odd { FillRule::EvenOdd } else { FillRule::NonZero },
        )
    }

    pub fn stroked(self, path: &usvg::Path, stroke: &usvg::Stroke) -> Rings {
        // The stroker works to a quarter of a pixel at the resolution that it is given.
        let resolution = (0.25 * self.transform.determinant().abs().sqrt() / self.tolerance) as f32;
        let stroke = stroke.to_tiny_skia();
        let dashed = stroke.dash.as_ref().and_then(|dash| path.data().dash(dash, resolution));
        let outline = dashed.as_ref().unwrap_or(path.data()).stroke(&stroke, resolution);
        outline.map_or_else(Rings::default, |outline| {
            boolean::filled(self.lines(&outline, true).iter(), FillRule::NonZero)
        })
    }
}
