//! A line drawing of a surface, with hidden lines removed.
//!
//! The edges worth drawing are picked out, each is sampled against a depth buffer to find the parts
//! of it that show, and those parts are chained into polylines.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{DepthBuffer, FaceSide, Mat3, Mesh, Vec3};
use crate::base::{Progress, Result, parallel};
use crate::geometry::{Curves, GridPoint, Key, LineAttributes, Point, Rect, polyline};

/// Two faces have a crease between them if the cosine between their normals is under this: 65°.
const CREASE_COSINE: f64 = 0.42;
/// The pixels along the longer side of the depth buffer.
const DEPTH_PIXELS: f64 = 3000.0;
/// A line shows if it is no more than this many pixels behind the nearest face. Without that, the
/// faces that it lies on would hide it.
const DEPTH_BIAS: f64 = 2.5;
/// A polyline of no more than this many pixels is a speck that the sampling left, and is dropped.
const SPECK_PIXELS: f64 = 2.0;

/// Draws silhouettes, boundaries, creases and the borders between colours. The mesh must have been
/// projected to the page, with z towards the eye.
pub fn line_drawing(mesh: &Mesh, page: Rect, progress: &Progress) -> Result<Curves> {
    let (depth_buffer, sides) = rayon::join(
        || DepthBuffer::new(mesh, Mat3::IDENTITY, Some(page), DEPTH_PIXELS, progress),
        || mesh.sorted_sides(),
    );
    let depth_buffer = depth_buffer?;
    let edges: Vec<&[FaceSide]> = sides.chunk_by(FaceSide::is_on_same_edge).collect();

    let segments = parallel::par_chunks(edges.len(), |range| {
        let mut visible = Vec::new();
        for edge in edges[range].iter().filter(|edge| is_drawn(mesh, edge)) {
            let ends = edge[0].ends.map(|end| mesh.point(end));
            push_visible_parts(&mut visible, &depth_buffer, ends);
        }
        visible
    });
    progress.check_cancelled()?;

    let speck_length = SPECK_PIXELS * depth_buffer.pixel_size();
    Ok(chain_segments(&segments.concat(), speck_length))
}

/// Whether the edge that these sides of faces lie on gets a line.
fn is_drawn(mesh: &Mesh, edge: &[FaceSide]) -> bool {
    // An edge with other than two faces is a boundary.
    let &[one, other] = edge else {
        return true;
    };

    // These normals are taken along the edge and not by the faces' winding, which may be anything.
    // So they are opposite where the surface is flat.
    let [a, b] = one.ends.map(|end| mesh.point(end));
    let [first, second] = [one, other].map(|side| {
        let apex = mesh.point(side.opposite_corner(mesh));
        (b - a).cross(apex - a)
    });

    // On a silhouette, both faces lie to one side of the edge on the page.
    let is_silhouette = first.z * second.z > 0.0;
    is_silhouette
        || -first.dot(second) < CREASE_COSINE * first.length() * second.length()
        || mesh.colours[one.face()] != mesh.colours[other.face()]
}

/// Adds the parts of a segment that nothing hides. It is tested about once in each pixel.
fn push_visible_parts(
    out: &mut Vec<[Point; 2]>,
    depth_buffer: &DepthBuffer,
    [start, end]: [Vec3; 2],
) {
    let pixels = (end - start).truncate().length() / depth_buffer.pixel_size();
    let steps = pixels.ceil().clamp(1.0, 2.0 * DEPTH_PIXELS);

    // The last point is exact, so that it meets the next edge.
    let point_at = |step: f64| {
        if step == steps {
            end
        } else {
            start.lerp(end, step / steps)
        }
    };

    let mut visible_since = None;
    for step in (0..=steps as u32).map(f64::from) {
        let is_visible =
            step < steps && depth_buffer.visibility(point_at(step + 0.5), DEPTH_BIAS) > 0.0;
        if is_visible {
            visible_since.get_or_insert(step);
        } else if let Some(first_step) = visible_since.take() {
            let part = [point_at(first_step), point_at(step)];
            out.push(part.map(|point| Point::new(point.x, point.y)));
        }
    }
}

/// Joins segments at their ends into polylines, and drops those no longer than `speck_length`.
fn chain_segments(segments: &[[Point; 2]], speck_length: f64) -> Curves {
    let mut pool = SegmentPool::new(segments);
    let mut curves = Curves::default();

    for (first, segment) in segments.iter().enumerate() {
        if pool.is_used[first] {
            continue;
        }
        pool.is_used[first] = true;

        // Grow the polyline from its start, and then from its end.
        let mut points = segment.to_vec();
        for _ in 0..2 {
            points.reverse();
            while let Some(next) = pool.take_segment_from(points[points.len() - 1]) {
                points.push(next);
            }
        }

        if polyline::length(&points) > speck_length {
            let line = LineAttributes::keyed(Key::default().with(first as u64));
            curves.push(polyline::simplified(&points, polyline::FLATNESS), line);
        }
    }
    curves
}

/// Segments that can be looked up by their ends, and used once each.
struct SegmentPool<'a> {
    segments: &'a [[Point; 2]],
    /// The segments that end at each point, rounded to the integer grid.
    by_end: FxHashMap<GridPoint, SmallVec<[u32; 2]>>,
    is_used: Vec<bool>,
}

impl<'a> SegmentPool<'a> {
    fn new(segments: &'a [[Point; 2]]) -> Self {
        let mut pool = Self {
            segments,
            by_end: FxHashMap::default(),
            is_used: vec![false; segments.len()],
        };
        for (index, ends) in segments.iter().enumerate() {
            for end in ends.map(GridPoint::nearest) {
                pool.by_end.entry(end).or_default().push(index as u32);
            }
        }
        pool
    }

    /// Uses up a segment that ends at `tip`, and returns its other end. `tip` must be an end of
    /// some segment.
    fn take_segment_from(&mut self, tip: Point) -> Option<Point> {
        let tip = GridPoint::nearest(tip);
        let mut touching = self.by_end[&tip].iter().map(|&index| index as usize);
        let index = touching.find(|&index| !self.is_used[index])?;
        self.is_used[index] = true;

        let [a, b] = self.segments[index];
        Some(if GridPoint::nearest(a) == tip { b } else { a })
    }
}
