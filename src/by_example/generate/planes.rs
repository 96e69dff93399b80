//! The faces of polyhedra by their planes, and the tests that keep solids out of each other.

use std::collections::BTreeMap;

use super::drawing::Edge;
use crate::by_example::alphabet::{Alphabet, FaceId, GROUND};
use crate::geometry::{Point, polyline};
use crate::surface::{Vec3, measured, reference};

/// A face's label, and how far its plane is from the origin in thousandths of a px.
pub type Plane = (FaceId, i64);

pub fn plane(alphabet: &Alphabet, face: FaceId, point: Vec3) -> Plane {
    // The shift keeps round numbers away from where the rounding tips over.
    (
        face,
        (alphabet[face].normal.dot(point) * 1e3 + 0.137).round() as i64,
    )
}

pub fn flat(point: Vec3, normal: Vec3) -> Point {
    measured(point, reference(normal), normal).to_point()
}

pub struct Planes<'a> {
    alphabet: &'a Alphabet,
    /// The sides of the faces in each, with the face after them.
    sides: BTreeMap<Plane, Vec<[Point; 2]>>,
}

impl<'a> Planes<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            sides: BTreeMap::new(),
        }
    }

    fn sides_of(&self, edge: &Edge) -> [(Plane, [Point; 2]); 2] {
        let (label, [start, end]) = (&self.alphabet[edge.half], edge.points);
        [(label.after, [start, end]), (label.before, [end, start])].map(|(face, ends)| {
            (
                plane(self.alphabet, face, start),
                ends.map(|point| flat(point, self.alphabet[face].normal)),
            )
        })
    }

    pub fn replace(&mut self, old: &[Edge], new: &[Edge]) {
        for (plane, side) in old
            .iter()
            .flat_map(|edge| self.sides_of(edge))
            .collect::<Vec<_>>()
        {
            let sides = self.sides.entry(plane).or_default();
            sides.retain(|own| *own != side);
            if sides.is_empty() {
                self.sides.remove(&plane);
            }
        }
        for (plane, side) in new
            .iter()
            .flat_map(|edge| self.sides_of(edge))
            .collect::<Vec<_>>()
        {
            self.sides.entry(plane).or_default().push(side);
        }
    }

    /// How many faces cover a point of a plane. The ground is there with no sides.
    fn depth(&self, plane: Plane, point: Point) -> i32 {
        let winding: i32 = self
            .sides
            .get(&plane)
            .into_iter()
            .flatten()
            .map(|&side| polyline::winding(side, point))
            .sum();
        winding + i32::from(plane == (GROUND, 0))
    }

    fn pierces(&self, edge: &Edge, plane: Plane) -> bool {
        let (normal, [start, end]) = (self.alphabet[plane.0].normal, edge.points);
        let [from, to] = edge
            .points
            .map(|point| normal.dot(point) - plane.1 as f64 / 1e3);
        from.min(to) < -0.01
            && from.max(to) > 0.01
            && self.depth(plane, flat(start.lerp(end, from / (from - to)), normal)) != 0
    }

    /// `near` are all the edges within the box of the change.
    pub fn are_sound<'e>(
        &self,
        old: &[Edge],
        new: &[Edge],
        mut near: impl Iterator<Item = &'e Edge>,
    ) -> bool {
        let mut touched: Vec<Plane> = old
            .iter()
            .chain(new)
            .flat_map(|edge| self.sides_of(edge))
            .map(|side| side.0)
            .collect();
        touched.sort_unstable();
        touched.dedup();
        let has_face = |(plane, [start, end]): (Plane, [Point; 2])| {
            !touched.contains(&plane)
                || self.depth(
                    plane,
                    start.lerp(end, 0.4713) + (end - start).turn_90() * 1e-4,
                ) == 1
        };
        let passes_through = |edge: &Edge| {
            (0..self.alphabet.faces.len()).map(FaceId).any(|face| {
                let [one, other] = edge.points.map(|point| plane(self.alphabet, face, point));
                self.sides
                    .range(one.min(other)..one.max(other))
                    .any(|(&plane, _)| self.pierces(edge, plane))
            })
        };
        !new.iter().any(passes_through)
            && near.all(|edge| {
                self.sides_of(edge).into_iter().all(has_face)
                    && !touched.iter().any(|&plane| self.pierces(edge, plane))
            })
    }
}
