//! The geometry of faces: rings, outlines, area and centre.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::{FaceId, HalfEdgeId, PlanarMap};
use crate::base::Jagged;
use crate::geometry::grid::UNITS_PER_PIXEL;
use crate::geometry::{GridPoint, Point, Rect, Region, Vec2, angle_of, norm, polyline};

impl PlanarMap {
    /// The half-edges that part a face from others, leaving out those that dangle into it.
    pub fn rim(&self, face: FaceId) -> impl Iterator<Item = HalfEdgeId> + Clone {
        self.boundary(face)
            .filter(move |&half| self.face_of(half.twin()) != face)
    }

    pub fn rim_segments(&self, face: FaceId) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.rim(face).flat_map(|half| {
            self.points(half)
                .zip(self.points(half).skip(1))
                .map(<[Point; 2]>::from)
        })
    }

    /// [`Self::rim_segments`] on the grid, as plain loops. Every mapper runs this for every face.
    fn walk_rim(&self, face: FaceId, mut visit: impl FnMut(GridPoint, GridPoint)) {
        for &start in &self.faces.cycles[face.index()] {
            for half in self
                .skeleton
                .cycle(start)
                .filter(|half| self.face_of(half.twin()) != face)
            {
                let pairs = self.skeleton.edge_points[half.edge().index()].windows(2);
                if half.is_forwards() {
                    pairs.for_each(|pair| visit(pair[0], pair[1]));
                } else {
                    pairs.rev().for_each(|pair| visit(pair[1], pair[0]));
                }
            }
        }
    }

    /// A face as a valid polygon: simple closed rings, the outer one first.
    pub fn rings(&self, face: FaceId) -> Vec<Vec<Point>> {
        if let &[start] = &self.faces.cycles[face.index()] {
            let corners: SmallVec<[_; 12]> = self
                .skeleton
                .cycle(start)
                .map(|half| self.origin(half))
                .take(12)
                .collect();
            let is_simple = corners.len() < 12
                && (1..corners.len()).all(|index| !corners[..index].contains(&corners[index]));
            if is_simple && face != FaceId::OUTSIDE {
                return vec![self.joined(self.skeleton.cycle(start))];
            }
        }
        let mut rings = Vec::new();
        for &start in &self.faces.cycles[face.index()] {
            // A cycle that comes back to a vertex has gone round a hole, or out and back along an edge.
            let (mut walk, mut reached_at) = (Vec::<HalfEdgeId>::new(), HashMap::new());
            for half in self.skeleton.cycle(start) {
                reached_at.insert(self.origin(half), walk.len());
                walk.push(half);
                let Some(&since) = reached_at.get(&self.origin(half.twin())) else {
                    continue;
                };
                let mut ring = vec![self.location(self.origin(walk[since]))];
                for half in walk.drain(since..) {
                    reached_at.remove(&self.origin(half));
                    ring.extend(self.points(half).skip(1));
                }
                if self.face_of(half.twin()) != face {
                    rings.push(ring);
                }
            }
        }
        let areas = rings
            .iter()
            .map(|ring| polyline::signed_area(ring))
            .enumerate();
        if let Some((outer, _)) = areas.max_by(|a, b| a.1.total_cmp(&b.1)) {
            rings.swap(0, outer);
        }
        rings
    }

    pub fn face_region(&self, face: FaceId) -> Region {
        Region::new(self.rim(face).map(|half| self.points(half)).collect())
    }

    /// The polylines around the chosen faces together, which have those faces on their right.
    pub fn outline(&self, chosen: impl Fn(FaceId) -> bool) -> Jagged<Point> {
        let halves = self
            .edges()
            .flat_map(|edge| [edge.forwards(), edge.forwards().twin()]);
        let outer =
            halves.filter(|&half| chosen(self.face_of(half)) && !chosen(self.face_of(half.twin())));
        outer.map(|half| self.points(half)).collect()
    }

    pub fn face_bounds(&self, face: FaceId) -> Rect {
        polyline::bounds(self.rim(face).flat_map(|half| self.points(half)))
    }

    /// The area and the centre of mass.
    pub fn mass(&self, face: FaceId) -> (f64, Point) {
        let (mut origin, mut twice_area, mut moment) = (None, 0.0, Vec2::ZERO);
        self.walk_rim(face, |a, b| {
            let origin = *origin.get_or_insert(a.point());
            let (a, b) = (a.point() - origin, b.point() - origin);
            twice_area += a.cross(b);
            moment += (a + b) * a.cross(b);
        });
        let origin = origin.unwrap_or_default();
        (
            twice_area / 2.0,
            if twice_area > 0.0 {
                origin + moment / (3.0 * twice_area)
            } else {
                origin
            },
        )
    }

    /// The direction in which a face is longest, from -90 to 90, by its second moments of area.
    pub fn long_axis(&self, face: FaceId) -> f64 {
        let centre = self.mass(face).1;
        let mut doubled = Vec2::ZERO;
        for [a, b] in self
            .rim_segments(face)
            .map(|side| side.map(|end| end - centre))
        {
            let squares = |a: f64, b: f64| a * a + a * b + b * b;
            let products = 2.0 * (a.x * a.y + b.x * b.y) + a.x * b.y + b.x * a.y;
            doubled += Vec2::new(squares(a.x, b.x) - squares(a.y, b.y), products) * a.cross(b);
        }
        angle_of(doubled) / 2.0
    }

    pub fn perimeter(&self, face: FaceId) -> f64 {
        self.rim_segments(face).map(|[a, b]| norm(b - a)).sum()
    }

    /// Whether a face is so thin that only rounding can have opened it.
    pub fn is_sliver(&self, face: FaceId) -> bool {
        // The way round along the axes is longer than the perimeter, and clears most faces with no square root.
        let (mut twice_area, mut around) = (0_i64, 0);
        self.walk_rim(face, |a, b| {
            twice_area = twice_area.wrapping_add(GridPoint::default().to(a).cross(a.to(b)));
            around += a.to(b).taxicab();
        });
        twice_area <= 2 * around && self.mass(face).0 < self.perimeter(face) / UNITS_PER_PIXEL
    }

    /// The centre and radius of a circle in a face: around its centre of mass where that lies well
    /// inside, and else the widest that a search along lines through the face finds.
    pub fn inner_circle(&self, face: FaceId) -> (Point, f64) {
        const SCAN_LINES: u32 = 9;
        let rim: Vec<_> = self.rim_segments(face).collect();
        let clearance = |point: Point| {
            let nearest = rim
                .iter()
                .map(|&side| (polyline::nearest_on(side, point) - point).hypot2());
            let inside = rim
                .iter()
                .map(|&side| polyline::winding(side, point))
                .sum::<i32>()
                > 0;
            if inside {
                nearest.fold(f64::INFINITY, f64::min).sqrt()
            } else {
                0.0
            }
        };
        let (area, centre) = self.mass(face);
        let mut best = (centre, clearance(centre));
        // A convex face has at least two thirds of this much room around its centre of mass.
        if best.1 >= 0.6 * area / self.perimeter(face) {
            return best;
        }
        let bounds = self.face_bounds(face);
        for line in 0..SCAN_LINES {
            let y = bounds.y0 + bounds.height() * (f64::from(line) + 0.5) / f64::from(SCAN_LINES);
            let cuts = rim.iter().filter(|[a, b]| (a.y <= y) != (b.y <= y));
            let mut cuts: Vec<f64> = cuts
                .map(|[a, b]| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
                .collect();
            cuts.sort_by(f64::total_cmp);
            let widest = cuts
                .chunks_exact(2)
                .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
            let middle = widest.map(|span| Point::new(span[0].midpoint(span[1]), y));
            best = middle
                .map(|point| (point, clearance(point)))
                .filter(|found| found.1 > best.1)
                .unwrap_or(best);
        }
        best
    }
}
