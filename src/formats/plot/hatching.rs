//! Fills a region with diagonal lines that are a pen's width apart.
//!
//! The region is rotated so that the lines are horizontal, and filled by scanlines with the
//! even-odd rule. A line that starts near the end of one in the row before continues its stroke, so
//! the pen zigzags without lifting.

use std::ops::Range;

use crate::base::convert::ceil_int;
use crate::base::{Result, limits};
use crate::geometry::{Point, norm, rotation};

const ANGLE_DEGREES: f64 = -45.0;
/// A line continues a stroke that ends within this many pen widths of it.
const JOIN_DISTANCE: f64 = 2.5;
/// How many of the last row's stroke ends are tried for each end of a line.
const ENDS_TRIED: usize = 4;
/// A span must be longer than this many pen widths to get a line.
const MIN_SPAN: f64 = 1.1;

/// Where the region's boundary crosses a scanline.
struct HatchCrossing {
    row: i64,
    x: f64,
}

/// Hatches the region within some boundary segments, which may come in any order.
///
/// The lines stop half a pen's width short of the boundary, which is drawn separately.
pub fn hatch(boundary: &[[Point; 2]], pen_width: f64) -> Result<Vec<Vec<Point>>> {
    let crossings = sorted_crossings(boundary, pen_width)?;

    let mut zigzags = Zigzags {
        pen_width,
        strokes: Vec::new(),
        last_row_ends: Vec::new(),
    };
    for row in crossings.chunk_by(|a, b| a.row == b.row) {
        zigzags.add_row(row);
    }

    let rotate_back = rotation(ANGLE_DEGREES);
    let mut strokes = zigzags.strokes;
    for point in strokes.iter_mut().flatten() {
        *point = rotate_back * *point;
    }
    Ok(strokes)
}

/// The crossings of the rotated boundary, row by row and from left to right.
fn sorted_crossings(boundary: &[[Point; 2]], spacing: f64) -> Result<Vec<HatchCrossing>> {
    let rotate = rotation(-ANGLE_DEGREES);
    let segments = || {
        boundary
            .iter()
            .map(|segment| segment.map(|point| rotate * point))
    };

    let count: f64 = segments()
        .map(|segment| rows_crossed(segment, spacing))
        .map(|rows| (rows.end - rows.start) as f64)
        .sum();
    limits::POINTS.check(count, || "hatching the fills".into(), "Try a wider pen.")?;

    let mut crossings = Vec::new();
    for [from, to] in segments() {
        for row in rows_crossed([from, to], spacing) {
            let t = (row as f64 * spacing - from.y) / (to.y - from.y);
            let x = from.lerp(to, t).x;
            crossings.push(HatchCrossing { row, x });
        }
    }
    crossings.sort_unstable_by(|a, b| a.row.cmp(&b.row).then(a.x.total_cmp(&b.x)));
    Ok(crossings)
}

/// The range is half open, so that a vertex on a scanline does not upset the even-odd count.
fn rows_crossed([from, to]: [Point; 2], spacing: f64) -> Range<i64> {
    ceil_int(from.y.min(to.y) / spacing)..ceil_int(from.y.max(to.y) / spacing)
}

/// The strokes so far, as they grow from row to row.
struct Zigzags {
    pen_width: f64,
    strokes: Vec<Vec<Point>>,
    /// Where strokes end on the last row, from left to right.
    last_row_ends: Vec<ZigzagEnd>,
}

struct ZigzagEnd {
    point: Point,
    stroke: usize,
    is_continued: bool,
}

impl Zigzags {
    /// Adds a line for each span between two crossings of one scanline.
    fn add_row(&mut self, crossings: &[HatchCrossing]) {
        let y = crossings[0].row as f64 * self.pen_width;
        let inset = self.pen_width / 2.0;

        let mut ends = Vec::new();
        for span in crossings.chunks_exact(2) {
            let [left, right] = [span[0].x, span[1].x];
            if right - left > MIN_SPAN * self.pen_width {
                let left = Point::new(left + inset, y);
                let right = Point::new(right - inset, y);
                ends.push(self.add_line(left, right));
            }
        }
        self.last_row_ends = ends;
    }

    /// Continues a stroke with a line, from either of its ends, or else starts a new stroke.
    fn add_line(&mut self, left: Point, right: Point) -> ZigzagEnd {
        for [from, to] in [[left, right], [right, left]] {
            if let Some(stroke) = self.claim_stroke_near(from) {
                return self.extend_stroke(stroke, [from, to]);
            }
        }

        self.strokes.push(Vec::new());
        self.extend_stroke(self.strokes.len() - 1, [left, right])
    }

    /// Finds a stroke that ends near `point` on the last row, and marks it as continued.
    fn claim_stroke_near(&mut self, point: Point) -> Option<usize> {
        let reach = JOIN_DISTANCE * self.pen_width;
        let ends = &mut self.last_row_ends;
        let first = ends.partition_point(|end| end.point.x < point.x - reach);

        let end = ends[first..]
            .iter_mut()
            .take(ENDS_TRIED)
            .find(|end| !end.is_continued && norm(end.point - point) <= reach)?;
        end.is_continued = true;
        Some(end.stroke)
    }

    fn extend_stroke(&mut self, stroke: usize, [from, to]: [Point; 2]) -> ZigzagEnd {
        self.strokes[stroke].extend([from, to]);
        ZigzagEnd {
            point: to,
            stroke,
            is_continued: false,
        }
    }
}
