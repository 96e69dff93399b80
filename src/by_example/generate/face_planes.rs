//! Keeps polyhedra out of each other, which is what planarity means for solids (section 7).
//!
//! Faces are not stored as polygons. Each plane has a list of the sides of all its faces, and a
//! winding number tells how many faces cover a point of it. The solids are valid if each side has
//! exactly one face beside it, and no edge passes through a face.

use std::collections::BTreeMap;

use super::drawing::DrawnEdge;
use crate::base::convert::round_int;
use crate::by_example::alphabet::{Alphabet, FaceLabelId, GROUND};
use crate::geometry::{Point, polyline};
use crate::surface::{Vec3, reference_tangent, tangent_coordinates};

/// The offsets of planes are rounded to thousandths of a px, so that they can be compared exactly.
const OFFSET_UNITS_PER_PX: f64 = 1e3;
/// Added before rounding, to keep round numbers away from where the rounding tips over.
const OFFSET_BIAS: f64 = 0.137;
/// An edge passes through a plane only if both ends are further from it than this, in px.
const PIERCING_DEPTH: f64 = 0.01;
/// The face beside a side is probed this far along it, which is unlikely to be level with a vertex,
/// and this far in from it. Both are fractions of its length.
const PROBE_ALONG: f64 = 0.4713;
const PROBE_INSET: f64 = 1e-4;

/// A plane that faces with one label lie in. The label gives its normal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FacePlane {
    pub face: FaceLabelId,
    /// Its distance from the origin, in [`OFFSET_UNITS_PER_PX`].
    offset: i64,
}

const GROUND_PLANE: FacePlane = FacePlane {
    face: GROUND,
    offset: 0,
};

impl FacePlane {
    pub fn through(point: Vec3, face: FaceLabelId, alphabet: &Alphabet) -> Self {
        let distance = alphabet[face].normal.dot(point);
        Self {
            face,
            offset: round_int(distance * OFFSET_UNITS_PER_PX + OFFSET_BIAS),
        }
    }
}

/// A point's two coordinates within a plane that has this normal.
pub fn project_to_plane(point: Vec3, normal: Vec3) -> Point {
    tangent_coordinates(point, reference_tangent(normal), normal).to_point()
}

/// An edge as a side of one of its two faces, running so that the face is after it.
struct PlaneSide {
    plane: FacePlane,
    segment: [Point; 2],
}

/// The faces of some polyhedra, by their planes.
pub struct FacePlanes<'a> {
    alphabet: &'a Alphabet,
    /// The sides of the faces in each plane. The planes of one label sort by their offset.
    segments: BTreeMap<FacePlane, Vec<[Point; 2]>>,
}

impl<'a> FacePlanes<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            segments: BTreeMap::new(),
        }
    }

    /// Puts new edges in the place of old ones.
    pub fn replace(&mut self, old: &[DrawnEdge], new: &[DrawnEdge]) {
        for edge in old {
            for side in self.sides_of(edge) {
                let segments = self.segments.entry(side.plane).or_default();
                segments.retain(|segment| *segment != side.segment);
                if segments.is_empty() {
                    self.segments.remove(&side.plane);
                }
            }
        }
        for edge in new {
            for side in self.sides_of(edge) {
                let segments = self.segments.entry(side.plane).or_default();
                segments.push(side.segment);
            }
        }
    }

    /// Whether the solids are still valid, once `new` has replaced `old`. `nearby` must hold every
    /// edge within the box of the change.
    pub fn are_valid<'e>(
        &self,
        old: &[DrawnEdge],
        new: &[DrawnEdge],
        nearby: impl Iterator<Item = &'e DrawnEdge>,
    ) -> bool {
        if new.iter().any(|edge| self.pierces_any_face(edge)) {
            return false;
        }

        // A face that has changed may now overlap another, or lie across an edge that stayed.
        let changed_planes = self.planes_of(old.iter().chain(new));
        for edge in nearby {
            for side in self.sides_of(edge) {
                if changed_planes.contains(&side.plane) && !self.has_one_face_beside(&side) {
                    return false;
                }
            }
            if changed_planes
                .iter()
                .any(|&plane| self.pierces(edge, plane))
            {
                return false;
            }
        }
        true
    }

    fn sides_of(&self, edge: &DrawnEdge) -> [PlaneSide; 2] {
        let label = &self.alphabet[edge.label];
        let [start, end] = edge.points;
        let side = |face: FaceLabelId, ends: [Vec3; 2]| PlaneSide {
            plane: FacePlane::through(start, face, self.alphabet),
            segment: ends.map(|point| project_to_plane(point, self.alphabet[face].normal)),
        };
        [
            side(label.face_after, [start, end]),
            side(label.face_before, [end, start]),
        ]
    }

    /// The planes of the faces beside some edges, each once.
    fn planes_of<'e>(&self, edges: impl Iterator<Item = &'e DrawnEdge>) -> Vec<FacePlane> {
        let mut planes: Vec<FacePlane> = edges
            .flat_map(|edge| self.sides_of(edge))
            .map(|side| side.plane)
            .collect();
        planes.sort_unstable();
        planes.dedup();
        planes
    }

    /// How many faces cover a point of a plane. The ground is there without having any sides.
    fn faces_covering(&self, plane: FacePlane, point: Point) -> i32 {
        let segments = self.segments.get(&plane).into_iter().flatten();
        let winding: i32 = segments
            .map(|&segment| polyline::winding(segment, point))
            .sum();
        winding + i32::from(plane == GROUND_PLANE)
    }

    fn has_one_face_beside(&self, side: &PlaneSide) -> bool {
        let [start, end] = side.segment;
        let probe = start.lerp(end, PROBE_ALONG) + (end - start).turn_90() * PROBE_INSET;
        self.faces_covering(side.plane, probe) == 1
    }

    /// Whether an edge passes through a face in any of the planes between its ends.
    fn pierces_any_face(&self, edge: &DrawnEdge) -> bool {
        self.alphabet.face_ids().any(|face| {
            let [one, other] = edge
                .points
                .map(|point| FacePlane::through(point, face, self.alphabet));
            let mut between = self.segments.range(one.min(other)..one.max(other));
            between.any(|(&plane, _)| self.pierces(edge, plane))
        })
    }

    /// Whether an edge passes through a face in this plane.
    fn pierces(&self, edge: &DrawnEdge, plane: FacePlane) -> bool {
        let normal = self.alphabet[plane.face].normal;
        let offset = plane.offset as f64 / OFFSET_UNITS_PER_PX;
        let [start, end] = edge.points;
        let start_height = normal.dot(start) - offset;
        let end_height = normal.dot(end) - offset;

        let crosses_plane = start_height.min(end_height) < -PIERCING_DEPTH
            && start_height.max(end_height) > PIERCING_DEPTH;
        if !crosses_plane {
            return false;
        }
        let crossing = start.lerp(end, start_height / (start_height - end_height));
        self.faces_covering(plane, project_to_plane(crossing, normal)) != 0
    }
}
