//! Whether two shapes share any point: their outlines cross, or one lies inside the other.

use smallvec::SmallVec;

use crate::geometry::{Affine, Curves, Point, Rect, polyline};
use crate::surface::{Vec3, bounds};

/// A flat shape in its place.
pub struct Outline {
    /// Each with what crossing it adds to the winding.
    sides: Box<[([Point; 2], i32)]>,
    /// A point of each of its curves.
    corners: SmallVec<[Point; 4]>,
    bounds: Rect,
}

impl Outline {
    pub fn new((curves, transform): (&Curves, Affine)) -> Self {
        let mut sides = Vec::with_capacity(curves.points().items().len());
        for (points, line) in curves.iter() {
            let weight = i32::from(line.right.is_some()) - i32::from(line.left.is_some());
            sides.extend(
                points
                    .windows(2)
                    .map(|ends| ([transform * ends[0], transform * ends[1]], weight)),
            );
        }
        let bounds = polyline::bounds(
            curves
                .points()
                .items()
                .iter()
                .map(|&point| transform * point),
        );
        Self {
            sides: sides.into(),
            corners: curves
                .points()
                .iter()
                .map(|points| transform * points[0])
                .collect(),
            bounds,
        }
    }

    fn holds(&self, point: Point) -> bool {
        self.bounds.contains(point)
            && self
                .sides
                .iter()
                .map(|&(side, weight)| weight * polyline::winding(side, point))
                .sum::<i32>()
                != 0
    }
}

/// `effort` counts the pairs that were tried.
pub fn flat(one: &Outline, other: &Outline, effort: &mut usize) -> bool {
    let apart =
        |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) > 0.0;
    let touches = |[a, b]: [Point; 2], bounds: Rect| Rect::from_points(a, b).overlaps(bounds);
    let mut is_cut = |own: [Point; 2]| {
        *effort += other.sides.len();
        other.sides.iter().any(|&(far, _)| {
            !apart(own, far) && !apart(far, own) && touches(own, Rect::from_points(far[0], far[1]))
        })
    };
    one.bounds.overlaps(other.bounds)
        && (one.corners.iter().any(|&corner| other.holds(corner))
            || one
                .sides
                .iter()
                .any(|&(own, _)| touches(own, other.bounds) && is_cut(own))
            || other.corners.iter().any(|&corner| one.holds(corner)))
}

/// A mesh in its place.
#[derive(Clone, Copy)]
pub struct Solid<'a> {
    pub points: &'a [Vec3],
    pub faces: &'a [[u32; 3]],
    pub bounds: (Vec3, Vec3),
}

fn meet(one: (Vec3, Vec3), other: (Vec3, Vec3)) -> bool {
    (one.0.cmple(other.1) & other.0.cmple(one.1)).all()
}

impl Solid<'_> {
    fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        self.faces
            .iter()
            .map(|face| face.map(|corner| self.points[corner as usize]))
    }

    /// Whether a ray from a point leaves it an odd number of times.
    fn holds(&self, point: Vec3) -> bool {
        let far =
            point + Vec3::new(0.531, 0.713, 0.458) * 2.0 * self.bounds.0.distance(self.bounds.1);
        meet(self.bounds, (point, point))
            && self
                .triangles()
                .filter(|&triangle| pierces(point, far, triangle))
                .count()
                % 2
                == 1
    }
}

pub fn solid(one: Solid, other: Solid, effort: &mut usize) -> bool {
    if !meet(one.bounds, other.bounds) || one.faces.is_empty() || other.faces.is_empty() {
        return false;
    }
    let near = |own: &Solid, far: &Solid| -> SmallVec<[_; 32]> {
        own.triangles()
            .map(|triangle| (triangle, bounds(triangle)))
            .filter(|boxed| meet(boxed.1, far.bounds))
            .collect()
    };
    let (ones, others) = (near(&one, &other), near(&other, &one));
    *effort += one.faces.len() + other.faces.len() + ones.len() * others.len();
    let cuts = |own: [Vec3; 3], far: [Vec3; 3]| {
        (0..3).any(|side| pierces(own[side], own[(side + 1) % 3], far))
    };
    ones.iter().any(|own| {
        others
            .iter()
            .any(|far| meet(own.1, far.1) && (cuts(own.0, far.0) || cuts(far.0, own.0)))
    }) || one.holds(other.points[0])
        || other.holds(one.points[0])
}

/// Its rim counts as part of the triangle, so tiles of one height that overlap on a flat ground are found by their walls.
fn pierces(from: Vec3, to: Vec3, [a, b, c]: [Vec3; 3]) -> bool {
    const SLACK: f64 = 1e-9;
    let (span, first, second) = (to - from, b - a, c - a);
    let across = span.cross(second);
    let (volume, away) = (first.dot(across), from - a);
    if volume * volume <= SLACK * SLACK * first.length_squared() * across.length_squared() {
        return false;
    }
    let (u, up) = (away.dot(across) / volume, away.cross(first));
    let (v, share) = (span.dot(up) / volume, second.dot(up) / volume);
    u >= -SLACK && v >= -SLACK && u + v <= 1.0 + SLACK && (-SLACK..=1.0 + SLACK).contains(&share)
}
