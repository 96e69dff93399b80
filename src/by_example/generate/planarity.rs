//! Keeps a drawing planar, with each connected part in a face where it belongs (section 6.3).
//!
//! There are two tests. The cheap one is that new edges keep a gap from all others. But a change
//! can also jump over a whole part without touching it, so the second test looks at the faces. In a
//! drawing it casts rays to the west, and for solids it asks [`FacePlanes`].
//!
//! Every edge of the drawing is listed in each grid cell that its box touches.

use super::GenerateOptions;
use super::drawing::DrawnEdge;
use super::face_planes::FacePlanes;
use super::grid::GroundGrid;
use crate::by_example::alphabet::{Alphabet, FaceLabelId, GROUND, Primitive, PrimitiveId};
use crate::geometry::{Point, polyline};
use crate::surface::{Aabb3, Vec3};

/// From a vertex to a point just west of it. It is a little off level, so that a ray from there
/// misses any other vertices in the same row.
const JUST_WEST: Vec3 = Vec3::new(-1e-2, 1.3e-5, 0.0);
/// Allows for rounding errors in positions, in px.
const POSITION_TOLERANCE: f64 = 1e-6;
/// An arm that points west by less than this is only off by a rounding error.
const DIRECTION_TOLERANCE: f64 = 1e-9;
/// Two segments are parallel if the square of their cross product is no more than this.
const PARALLEL_TOLERANCE: f64 = 1e-9;
/// Keeps a segment of no length from dividing by zero.
const MIN_SQUARED_LENGTH: f64 = 1e-18;

/// The edges of a drawing by where they are, and what they must keep clear of.
pub struct PlanarityCheck<'a> {
    alphabet: &'a Alphabet,
    grid: GroundGrid,
    /// The least distance between edges that do not meet.
    gap: f64,
    max_height: f64,
    edges_by_cell: Vec<Vec<DrawnEdge>>,
    /// The segments of the outline that the drawing stays inside.
    outline_by_cell: Vec<Vec<[Vec3; 2]>>,
    /// A point on each ring of the outline. No shape may enclose one.
    outline_points: Vec<Vec3>,
    outermost_face: FaceLabelId,
    /// For each primitive that has no arm to the west, the face that lies there.
    west_faces: Vec<Option<FaceLabelId>>,
    /// Only solids have these.
    face_planes: Option<FacePlanes<'a>>,
}

impl<'a> PlanarityCheck<'a> {
    pub fn new(
        alphabet: &'a Alphabet,
        options: &GenerateOptions,
        grid: GroundGrid,
        gap: f64,
    ) -> Self {
        let mut check = Self {
            alphabet,
            grid,
            gap,
            max_height: options.height,
            edges_by_cell: vec![Vec::new(); grid.cell_count()],
            outline_by_cell: vec![Vec::new(); grid.cell_count()],
            outline_points: Vec::new(),
            outermost_face: alphabet.outermost_face(),
            west_faces: alphabet
                .primitives
                .iter()
                .map(|primitive| face_west_of(primitive, alphabet))
                .collect(),
            face_planes: alphabet.is_solid.then(|| FacePlanes::new(alphabet)),
        };

        // A border is part of the drawing, and takes the place of the outline.
        if !alphabet.has_border() {
            for ring in options.outline.iter() {
                check.add_outline_ring(ring);
            }
        }
        check
    }

    fn add_outline_ring(&mut self, ring: &[Point]) {
        let on_ground = |point: Point| Vec3::new(point.x, point.y, 0.0);
        for segment in polyline::segments(ring) {
            let segment = segment.map(on_ground);
            for cell in self.grid.cells_around(segment, 0.0) {
                self.outline_by_cell[cell].push(segment);
            }
        }
        if let Some(&first) = ring.first() {
            self.outline_points.push(on_ground(first));
        }
    }

    /// The edges in the cells within `radius` of a point. Some come more than once.
    pub fn edges_near(&self, point: Vec3, radius: f64) -> impl Iterator<Item = &DrawnEdge> {
        self.edges_around([point; 2], radius)
    }

    fn edges_around(&self, corners: [Vec3; 2], margin: f64) -> impl Iterator<Item = &DrawnEdge> {
        self.grid
            .cells_around(corners, margin)
            .flat_map(|cell| &self.edges_by_cell[cell])
    }

    /// Puts new edges in the place of old ones, unless that leaves a part in a face where it does
    /// not belong. Returns whether it did. `primitive_of` describes the vertices after the change.
    pub fn try_replace(
        &mut self,
        old: &[DrawnEdge],
        new: &[DrawnEdge],
        primitive_of: impl Fn(usize) -> PrimitiveId,
    ) -> bool {
        self.replace(old, new);

        // Nothing outside the box of the change can have come to lie in another face.
        let Aabb3 { min, max } = Aabb3::around(old.iter().chain(new).flat_map(|edge| edge.points));
        let is_valid = match &self.face_planes {
            Some(planes) => planes.are_valid(old, new, self.edges_around([min, max], 0.0)),
            None => self.are_in_right_faces([min, max], primitive_of),
        };

        if !is_valid {
            self.replace(new, old);
        }
        is_valid
    }

    fn replace(&mut self, old: &[DrawnEdge], new: &[DrawnEdge]) {
        for edge in old {
            for cell in self.grid.cells_around(edge.points, 0.0) {
                self.edges_by_cell[cell].retain(|other| other.ends != edge.ends);
            }
        }
        for edge in new {
            for cell in self.grid.cells_around(edge.points, 0.0) {
                self.edges_by_cell[cell].push(*edge);
            }
        }
        if let Some(planes) = &mut self.face_planes {
            planes.replace(old, new);
        }
    }
}

/// The first test: the gap between edges.
impl PlanarityCheck<'_> {
    /// Whether new edges are in bounds, and keep their distance from each other, from the edges
    /// that stay and from the outline.
    pub fn has_clearance(&self, old: &[DrawnEdge], new: &[DrawnEdge]) -> bool {
        if !self.are_in_bounds(new) {
            return false;
        }
        new.iter().enumerate().all(|(index, edge)| {
            let mut earlier = new[..index].iter();
            !earlier.any(|other| self.are_too_close(edge, other))
                && self.is_clear_of_surroundings(edge, old)
        })
    }

    fn are_in_bounds(&self, edges: &[DrawnEdge]) -> bool {
        let ground = self.grid.bounds;
        let ground = ground.inflate(POSITION_TOLERANCE, POSITION_TOLERANCE);
        let heights = -POSITION_TOLERANCE..=self.max_height + POSITION_TOLERANCE;
        edges.iter().flat_map(|edge| edge.points).all(|point| {
            ground.contains(Point::new(point.x, point.y)) && heights.contains(&point.z)
        })
    }

    /// Whether an edge keeps its distance from the outline, and from every edge but the `old` ones.
    fn is_clear_of_surroundings(&self, edge: &DrawnEdge, old: &[DrawnEdge]) -> bool {
        for cell in self.grid.cells_around(edge.points, self.gap) {
            for other in &self.edges_by_cell[cell] {
                if self.are_too_close(edge, other) && !other.is_among(old) {
                    return false;
                }
            }
            for &segment in &self.outline_by_cell[cell] {
                if segments_come_within(edge.points, segment, self.gap) {
                    return false;
                }
            }
        }
        true
    }

    fn are_too_close(&self, one: &DrawnEdge, other: &DrawnEdge) -> bool {
        !one.shares_vertex_with(other) && segments_come_within(one.points, other.points, self.gap)
    }
}

/// The second test, for drawings: the face that each part lies in.
impl PlanarityCheck<'_> {
    /// Whether, within a box, the outline still lies on bare ground and each part in its own face.
    ///
    /// A part that crosses no other is in the right face if its westmost vertex is. So it is enough
    /// to look at the vertices that have no arm to the west.
    fn are_in_right_faces(
        &self,
        [low, high]: [Vec3; 2],
        primitive_of: impl Fn(usize) -> PrimitiveId,
    ) -> bool {
        let is_in_box = |point: Vec3| {
            point.cmpge(low - POSITION_TOLERANCE).all()
                && point.cmple(high + POSITION_TOLERANCE).all()
        };

        for &point in &self.outline_points {
            if is_in_box(point) && self.face_at(point + JUST_WEST) != GROUND {
                return false;
            }
        }

        for edge in self.edges_around([low, high], 0.0) {
            for (vertex, point) in edge.first_arm_vertices() {
                if is_in_box(point)
                    && let Some(expected) = self.west_faces[primitive_of(vertex).index()]
                    && self.face_at(point + JUST_WEST) != expected
                {
                    return false;
                }
            }
        }
        true
    }

    /// The face that a point lies in, as told by the first edge to the west of it.
    fn face_at(&self, point: Vec3) -> FaceLabelId {
        for cell in self.grid.cells_westwards(point) {
            let nearest = self.edges_by_cell[cell]
                .iter()
                .filter_map(|edge| self.westward_hit(point, edge, cell))
                .max_by(|one, other| one.x.total_cmp(&other.x));
            if let Some(hit) = nearest {
                return hit.face_to_east;
            }
        }
        self.outermost_face
    }

    /// Where a ray from a point to the west hits an edge, if it does so by the end of `cell`.
    fn westward_hit(&self, point: Vec3, edge: &DrawnEdge, cell: usize) -> Option<WestwardHit> {
        let [from, to] = edge.points;
        if (from.y <= point.y) == (to.y <= point.y) {
            return None;
        }
        let crossing = from.lerp(to, (point.y - from.y) / (to.y - from.y));

        // A hit further west has to wait for its own cell, which may hold a nearer edge.
        let counts_here = crossing.x < point.x && {
            let crossing_cell = self.grid.cell_at(crossing + POSITION_TOLERANCE * Vec3::X);
            self.grid.column_of(crossing_cell) >= self.grid.column_of(cell)
        };
        if !counts_here {
            return None;
        }

        let label = &self.alphabet[edge.label];
        let face_to_east = if to.y > from.y {
            label.face_before
        } else {
            label.face_after
        };
        Some(WestwardHit {
            x: crossing.x,
            face_to_east,
        })
    }
}

/// Where a ray to the west meets an edge.
struct WestwardHit {
    x: f64,
    face_to_east: FaceLabelId,
}

/// The face to the west of a primitive, if none of its arms points that way. It is the face after
/// the arm with the greatest angle.
fn face_west_of(primitive: &Primitive, alphabet: &Alphabet) -> Option<FaceLabelId> {
    let labels = || primitive.arms.iter().map(|&label| &alphabet[label]);
    if !labels().all(|label| label.direction.x > -DIRECTION_TOLERANCE) {
        return None;
    }
    let last = labels().max_by(|one, other| one.direction.y.total_cmp(&other.direction.y))?;
    Some(last.face_after)
}

/// Whether the segments from `a` to `b` and from `c` to `d` come nearer than `distance`.
fn segments_come_within([a, b]: [Vec3; 2], [c, d]: [Vec3; 2], distance: f64) -> bool {
    // Most pairs are told apart by their boxes.
    let box_gaps = (a.min(b) - c.max(d)).max(c.min(d) - a.max(b));
    if box_gaps.max_element() >= distance {
        return false;
    }

    // Start where the first segment is nearest to the line through the second.
    let ab = b - a;
    let cd = d - c;
    let normal = ab.cross(cd);
    let t = if normal.length_squared() > PARALLEL_TOLERANCE {
        ((c - a).cross(cd).dot(normal) / normal.length_squared()).clamp(0.0, 1.0)
    } else {
        0.0
    };

    // Going to the second segment and back corrects for where they end.
    let on_cd = nearest_on_segment(c, cd, a + ab * t);
    let on_ab = nearest_on_segment(a, ab, on_cd);
    on_ab.distance_squared(on_cd) < distance * distance
}

fn nearest_on_segment(start: Vec3, span: Vec3, point: Vec3) -> Vec3 {
    let t = (point - start).dot(span) / span.length_squared().max(MIN_SQUARED_LENGTH);
    start + span * t.clamp(0.0, 1.0)
}
