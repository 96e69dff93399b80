//! The geometry of one SVG path: its lines, and the regions that its fill and its stroke cover.
//!
//! Curves are flattened after they are transformed to the page, so the tolerance holds there at any
//! scale. Every point that comes out is within [`REACH`], as the exact predicates need.

use std::borrow::Cow;

use kurbo::PathEl;
use usvg::tiny_skia_path::{self as skia, PathSegment};

use crate::base::limits::{self, REACH};
use crate::base::{Jagged, Result};
use crate::geometry::boolean::{self, FillRule, Rings};
use crate::geometry::{Affine, Curves, Point, Rect, frame, polyline};

/// The ends of straight lines are clamped only to this, which keeps the arithmetic on them finite.
const FARTHEST_LINE_END: f64 = 1e15;

/// Dashes that repeat within this many times the flattening tolerance are too fine to see.
const SOLID_PERIOD_IN_TOLERANCES: f64 = 4.0;
/// Dashes merge into a solid line if the caps of one dash span this many periods.
const SOLID_PERIODS_PER_CAPS: f64 = 8.0;

/// Takes paths to the page, and flattens them there.
#[derive(Clone, Copy)]
pub struct Flattener {
    pub transform: Affine,
    /// In px on the page.
    pub tolerance: f64,
}

impl Flattener {
    /// The flattener for the content of an element that has a transform of its own.
    pub fn nested(self, inner: usvg::Transform) -> Self {
        let coefficients = [inner.sx, inner.ky, inner.kx, inner.sy, inner.tx, inner.ty];
        Self {
            transform: self.transform * Affine::new(coefficients.map(f64::from)),
            ..self
        }
    }

    /// A polyline for each subpath.
    pub fn lines(self, path: &skia::Path) -> Jagged<Point> {
        self.flatten(path, false)
    }

    /// A polyline for each subpath, closed as a fill would close it.
    pub fn rings(self, path: &skia::Path) -> Jagged<Point> {
        self.flatten(path, true)
    }

    pub fn fill_region(self, path: &usvg::Path) -> Rings {
        let rule = match path.fill().map(usvg::Fill::rule) {
            Some(usvg::FillRule::EvenOdd) => FillRule::EvenOdd,
            Some(usvg::FillRule::NonZero) | None => FillRule::NonZero,
        };
        boolean::resolve_fill(self.rings(path.data()).iter(), rule)
    }

    /// What a stroke covers, if it is at least `least_width` px wide.
    pub fn stroke_region(
        self,
        path: &usvg::Path,
        stroke: &usvg::Stroke,
        least_width: f64,
    ) -> Result<Rings> {
        let mut style = stroke.to_tiny_skia();
        style.width = style.width.max((least_width / self.scale()) as f32);

        let dashes = self.dashed(path.data(), stroke)?;
        let outline = dashes.stroke(&style, self.resolution());
        let rings = match outline {
            Some(outline) => self.rings(&outline),
            None => Jagged::default(),
        };

        Curves::check_size(rings.len(), rings.items().len())?;
        Ok(boolean::resolve_fill(rings.iter(), FillRule::NonZero))
    }

    /// The width of a stroke in px on the page.
    pub fn stroke_width(self, stroke: &usvg::Stroke) -> f64 {
        self.scale() * f64::from(stroke.width().get())
    }

    /// A path cut into its stroke's dashes, unless those are so close that they make a solid line.
    pub fn dashed<'p>(
        self,
        path: &'p skia::Path,
        stroke: &usvg::Stroke,
    ) -> Result<Cow<'p, skia::Path>> {
        // The pattern lists dashes and gaps in turn, so the mean period is twice the mean entry.
        // A stroke with no pattern gets a period of 0, and so counts as solid.
        let pattern = stroke.dasharray().unwrap_or_default();
        let pattern_length = f64::from(pattern.iter().sum::<f32>());
        let period = 2.0 * self.scale() * pattern_length / pattern.len().max(1) as f64;

        // A round or a square cap adds half the stroke's width to each end of a dash.
        let length_of_caps = match stroke.linecap() {
            usvg::LineCap::Butt => 0.0,
            usvg::LineCap::Round | usvg::LineCap::Square => self.stroke_width(stroke),
        };
        let finest_visible_period = SOLID_PERIOD_IN_TOLERANCES * self.tolerance;
        let period_hidden_by_caps = length_of_caps / SOLID_PERIODS_PER_CAPS;
        let looks_solid = period <= finest_visible_period.max(period_hidden_by_caps);
        if looks_solid {
            return Ok(Cow::Borrowed(path));
        }

        let length: f64 = self.lines(path).iter().map(polyline::length).sum();
        limits::DASHES.check(
            length / period,
            || "one of its strokes".into(),
            "Make it solid, or its dashes longer.",
        )?;

        let dash = stroke.to_tiny_skia().dash;
        let dashes = dash.and_then(|dash| path.dash(&dash, self.resolution()));
        Ok(dashes.map_or(Cow::Borrowed(path), Cow::Owned))
    }

    /// How much the transform scales lengths, as the geometric mean over its axes.
    fn scale(self) -> f64 {
        self.transform.determinant().abs().sqrt()
    }

    /// The resolution at which tiny-skia, which works to a quarter of a pixel, meets the tolerance.
    fn resolution(self) -> f32 {
        (0.25 * self.scale() / self.tolerance) as f32
    }

    fn flatten(self, path: &skia::Path, close_all: bool) -> Jagged<Point> {
        let mut subpaths = SubpathCollector::default();
        let add_element = |element: PathEl| match element {
            PathEl::MoveTo(start) => {
                subpaths.finish_current(close_all);
                subpaths.current = vec![start];
            }
            PathEl::ClosePath => subpaths.finish_current(true),
            line => subpaths.current.extend(line.end_point()),
        };
        kurbo::flatten(self.elements_on_page(path), self.tolerance, add_element);

        subpaths.finish_current(close_all);
        subpaths.finished
    }

    /// The elements of a path, transformed to the page.
    ///
    /// Backgrounds are sometimes drawn absurdly large. Clamped, they cover the page just the same.
    /// A curve is clamped to [`REACH`] here, so that it flattens into few lines. Clamping the end
    /// of a straight line would change its direction, so [`SubpathCollector`] cuts that instead.
    fn elements_on_page(self, path: &skia::Path) -> impl Iterator<Item = PathEl> {
        let line_point = move |point: skia::Point| self.point_on_page(point, FARTHEST_LINE_END);
        let curve_point = move |point: skia::Point| self.point_on_page(point, REACH);

        let mut pen = skia::Point::zero();
        path.segments().flat_map(move |segment| {
            let start = pen;
            let (element, end) = match segment {
                PathSegment::MoveTo(to) => (PathEl::MoveTo(line_point(to)), to),
                PathSegment::LineTo(to) => (PathEl::LineTo(line_point(to)), to),
                PathSegment::QuadTo(control, to) => {
                    (PathEl::QuadTo(curve_point(control), curve_point(to)), to)
                }
                PathSegment::CubicTo(first, second, to) => (
                    PathEl::CurveTo(curve_point(first), curve_point(second), curve_point(to)),
                    to,
                ),
                PathSegment::Close => (PathEl::ClosePath, start),
            };
            pen = end;

            // The line before a curve may have ended out of reach, so first come back from there.
            let is_curve = matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..));
            let lead_in = is_curve.then(|| PathEl::LineTo(curve_point(start)));
            lead_in.into_iter().chain([element])
        })
    }

    /// Transforms a point, and clamps each coordinate to `±limit`. NaN becomes 0.
    fn point_on_page(self, point: skia::Point, limit: f64) -> Point {
        let clamp = |px: f64| {
            if px.is_nan() {
                0.0
            } else {
                px.clamp(-limit, limit)
            }
        };
        let Point { x, y } = self.transform * Point::new(point.x.into(), point.y.into());
        Point::new(clamp(x), clamp(y))
    }
}

/// Gathers flattened subpaths, each cut to [`REACH`] and with no point twice in a row.
#[derive(Default)]
struct SubpathCollector {
    finished: Jagged<Point>,
    current: Vec<Point>,
}

impl SubpathCollector {
    fn finish_current(&mut self, close: bool) {
        if close && let Some(&start) = self.current.first() {
            self.current.push(start);
        }

        let within_reach = Rect::new(-REACH, -REACH, REACH, REACH);
        let mut points = frame::clamp_polyline(&self.current, within_reach);
        points.dedup();
        if points.len() > 1 {
            self.finished.push(points);
        }

        // In SVG, drawing goes on from the start of a subpath that has been closed.
        self.current.truncate(1);
    }
}
