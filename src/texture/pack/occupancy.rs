//! A bitmap of the space that packed shapes occupy, which tells whether one more would fit.
//!
//! It errs on the side of occupied: every outline is painted a little wider than it is. So a shape
//! that finds all of its pixels free is certain to be clear of the true outlines of the others.

use tiny_skia::{FillRule, LineCap, LineJoin, Mask, Path, PathBuilder, Stroke, Transform};

use crate::base::convert::floor_count;
use crate::base::{Error, Jagged, Result, limits};
use crate::geometry::{Affine, Curves, Point, Rect, Region, Vec2, all_rings, norm, polyline};

/// The bitmap has this many pixels across the smallest shape.
const PIXELS_ACROSS: f64 = 20.0;
/// How much wider outlines are painted, in pixels on each side. It allows for two errors: a new
/// outline is tested only at points a pixel apart, and each test reads the whole pixel under it.
const SAFETY_PIXELS: f64 = 1.3;
/// About how many points of a shape are tested before the whole of its outline is.
const QUICK_TEST_POINTS: usize = 8;
/// The inside of a shape is tested on every second row, since whatever is painted is over two
/// pixels tall, with its safety margin.
const SCANLINE_STEP: usize = 2;
/// Tells tiny-skia to follow round joins and caps four times as closely as it would for a screen.
const STROKE_RESOLUTION: f32 = 4.0;

/// Which parts of a rectangle are occupied. All that lies outside it counts as occupied too.
pub struct Occupancy {
    /// 0 where the space is free.
    mask: Mask,
    /// From the page to the mask.
    to_pixels: Affine,
    /// The side of one of the mask's pixels on the page.
    pixel_size: f64,
}

impl Occupancy {
    /// An empty bitmap over `bounds`, with a corner of a pixel on `origin`, fine enough for shapes
    /// whose diameter is `smallest`.
    pub fn new(bounds: Rect, origin: Vec2, smallest: f64) -> Result<Self> {
        let pixel_size = smallest / PIXELS_ACROSS;
        let in_pixels = (bounds - origin).scale_from_origin(1.0 / pixel_size);
        let frame = in_pixels.expand().inflate(1.0, 1.0);
        limits::PACKING_PLACES.check(
            frame.area() / PIXELS_ACROSS.powi(2),
            || format!("a smallest size of {smallest} px"),
            "Try a larger one, or a smaller largest size.",
        )?;

        let mask = Mask::new(frame.width() as u32, frame.height() as u32)
            .ok_or_else(Error::out_of_reach)?;
        let to_pixels = Affine::translate(-frame.origin().to_vec2())
            * Affine::scale(1.0 / pixel_size)
            * Affine::translate(-origin);
        Ok(Self {
            mask,
            to_pixels,
            pixel_size,
        })
    }

    /// Leaves free only what lies in a region, `gap` px from its outline. It inverts the bitmap, so
    /// it must be called before anything is occupied.
    pub fn confine_to(&mut self, region: &Region, gap: f64) {
        self.fill_rings(&region.rings());
        self.mask.invert();
        self.stroke_polylines(region.outline(), gap);
    }

    /// Marks the inside of a shape as occupied, and all that lies within `gap` px of its curves.
    pub fn occupy(&mut self, shape: &Curves, gap: f64) {
        self.fill_rings(&all_rings(shape));
        self.stroke_polylines(shape.points(), gap);
    }

    /// Whether a point of the page is free.
    pub fn is_free(&self, point: Point) -> bool {
        self.is_pixel_free(self.to_pixels * point)
    }

    /// Whether the space is free where `transform` puts a point of a shape.
    pub fn is_free_under(&self, point: Point, transform: Affine) -> bool {
        self.is_pixel_free(self.to_pixels * transform * point)
    }

    /// Whether a shape would lie wholly on free space where `transform` puts it.
    pub fn has_room(&self, shape: &Curves, transform: Affine) -> bool {
        let shape_to_pixels = self.to_pixels * transform;

        // Most shapes do not fit, and a few points spread around the outline show it soonest.
        let points = shape.points().items();
        let stride = 1 + points.len() / QUICK_TEST_POINTS;
        for &point in points.iter().step_by(stride) {
            if !self.is_pixel_free(shape_to_pixels * point) {
                return false;
            }
        }

        for segment in shape.points().iter().flat_map(polyline::segments) {
            if !self.is_segment_free(segment.map(|end| shape_to_pixels * end)) {
                return false;
            }
        }

        // A clear outline could still go all the way around something small.
        self.is_interior_free(&all_rings(&shape.transformed(transform)))
    }

    /// The point is in pixels.
    fn is_pixel_free(&self, point: Point) -> bool {
        let width = self.mask.width() as usize;
        let height = self.mask.height() as usize;
        let column = floor_count(point.x);
        let row = floor_count(point.y);

        let is_within = point.x >= 0.0 && point.y >= 0.0 && column < width && row < height;
        is_within && self.mask.data()[row * width + column] == 0
    }

    /// Tests a segment, given in pixels, at least once in each pixel of its length.
    fn is_segment_free(&self, [start, end]: [Point; 2]) -> bool {
        let steps = norm(end - start).ceil().max(1.0);
        (0..=steps as u32).all(|step| self.is_pixel_free(start.lerp(end, f64::from(step) / steps)))
    }

    /// Tests the inside of rings, given on the page, along horizontal scanlines.
    fn is_interior_free(&self, rings: &Jagged<Point>) -> bool {
        let sides: Vec<[Point; 2]> = rings
            .iter()
            .flat_map(polyline::segments)
            .map(|side| side.map(|end| self.to_pixels * end))
            .collect();
        let bounds = polyline::bounds(sides.iter().map(|&[start, _]| start));

        (bounds.y0 as u32..=bounds.y1 as u32)
            .step_by(SCANLINE_STEP)
            .all(|row| self.is_scanline_free(&sides, f64::from(row) + 0.5))
    }

    /// Tests the parts of one scanline that lie inside `sides`, by the non-zero winding rule.
    fn is_scanline_free(&self, sides: &[[Point; 2]], y: f64) -> bool {
        let mut crossings: Vec<_> = sides
            .iter()
            .filter_map(|&side| ScanlineCrossing::of(side, y))
            .collect();
        crossings.sort_by(|a, b| a.x.total_cmp(&b.x));

        let mut winding = 0;
        for [left, right] in polyline::segments(&crossings) {
            winding += left.winding;
            let span = [Point::new(left.x, y), Point::new(right.x, y)];
            if winding != 0 && !self.is_segment_free(span) {
                return false;
            }
        }
        true
    }

    fn fill_rings(&mut self, rings: &Jagged<Point>) {
        if let Some(path) = self.path_in_pixels(rings) {
            self.fill_path(&path);
        }
    }

    /// Marks all that lies within `gap` px of the polylines, and the safety margin beyond that.
    fn stroke_polylines(&mut self, polylines: &Jagged<Point>, gap: f64) {
        let half_width = gap / self.pixel_size + SAFETY_PIXELS;
        let stroke = Stroke {
            width: 2.0 * half_width as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };

        if let Some(path) = self.path_in_pixels(polylines)
            && let Some(outline) = path.stroke(&stroke, STROKE_RESOLUTION)
        {
            self.fill_path(&outline);
        }
    }

    fn fill_path(&mut self, path: &Path) {
        let anti_alias = false;
        self.mask
            .fill_path(path, FillRule::Winding, anti_alias, Transform::identity());
    }

    fn path_in_pixels(&self, polylines: &Jagged<Point>) -> Option<Path> {
        let mut builder = PathBuilder::new();
        for points in polylines.iter() {
            for (index, &point) in points.iter().enumerate() {
                let Point { x, y } = self.to_pixels * point;
                if index == 0 {
                    builder.move_to(x as f32, y as f32);
                } else {
                    builder.line_to(x as f32, y as f32);
                }
            }
        }
        builder.finish()
    }
}

/// Where a side of a ring crosses a scanline.
#[derive(Clone, Copy)]
struct ScanlineCrossing {
    x: f64,
    /// What passing it from left to right adds to the winding number.
    winding: i32,
}

impl ScanlineCrossing {
    fn of([a, b]: [Point; 2], y: f64) -> Option<Self> {
        let crosses = (a.y <= y) != (b.y <= y);
        crosses.then(|| Self {
            x: a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y),
            winding: if a.y < b.y { -1 } else { 1 },
        })
    }
}
