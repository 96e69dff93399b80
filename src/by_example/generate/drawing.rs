//! A graph drawing, which is an angle graph with a position for each vertex (section 3.2), and the
//! curves or the mesh that it makes.
//!
//! The graph is always complete, and each edge runs in the direction of its label.

use std::collections::BTreeMap;

use super::face_planes::{FacePlane, project_to_plane};
use crate::base::Result;
use crate::by_example::alphabet::{
    Alphabet, BACKGROUND_FACES, FaceLabelId, GROUND, HalfEdgeLabelId,
};
use crate::by_example::angle_graph::{AngleGraph, Arm};
use crate::by_example::rewrite::GraphEdit;
use crate::geometry::{Area, AreaId, Curves, Key, Labels, LineAttributes, Point};
use crate::surface::{CLAY, Mesh, Vec3, triangulate};

/// The names for a vertex with one edge, with two, and with more.
const VERTEX_NAMES: [&str; 3] = ["tip", "corner", "junction"];

/// An edge with positions. Its forward half always comes first, so its `ends` identify it.
#[derive(Clone, Copy, Debug)]
pub struct DrawnEdge {
    pub ends: [Arm; 2],
    /// The label of its first end.
    pub label: HalfEdgeLabelId,
    pub points: [Vec3; 2],
}

impl DrawnEdge {
    pub fn length(&self) -> f64 {
        self.points[0].distance(self.points[1])
    }

    /// Whether one of `edges` joins the same arms, wherever it is drawn.
    pub fn is_among(&self, edges: &[Self]) -> bool {
        edges.iter().any(|other| other.ends == self.ends)
    }

    pub fn shares_vertex_with(&self, other: &Self) -> bool {
        let others = other.ends.map(|end| end.vertex);
        self.ends.iter().any(|end| others.contains(&end.vertex))
    }

    /// Each vertex whose first arm this edge is, with its position. Over all the edges of a
    /// drawing, that gives every vertex once.
    pub fn first_arm_vertices(&self) -> impl Iterator<Item = (usize, Vec3)> {
        (0..2)
            .filter(|&end| self.ends[end].index == 0)
            .map(|end| (self.ends[end].vertex, self.points[end]))
    }
}

/// A generated shape.
pub struct GraphDrawing<'a> {
    alphabet: &'a Alphabet,
    pub(in crate::by_example) graph: AngleGraph,
    /// The position of each vertex. For solids, z is up.
    pub(super) points: Vec<Vec3>,
}

impl<'a> GraphDrawing<'a> {
    pub(super) fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            graph: AngleGraph::default(),
            points: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.graph.is_empty()
    }

    /// The edge that an arm is one half of.
    pub(super) fn edge(&self, arm: Arm) -> Option<DrawnEdge> {
        let mate = self.graph.mate(arm)?;
        let label = self.graph.label(arm, self.alphabet);
        let ends = if label.is_forwards() {
            [arm, mate]
        } else {
            [mate, arm]
        };
        Some(DrawnEdge {
            ends,
            label: label.forwards(),
            points: ends.map(|end| self.points[end.vertex]),
        })
    }

    /// Makes an edit, and puts each vertex that it adds or moves at its new position.
    pub(super) fn apply(&mut self, edit: &GraphEdit, placed: impl Iterator<Item = (usize, Vec3)>) {
        edit.apply(&mut self.graph, self.alphabet);
        self.points.resize(self.graph.vertices.len(), Vec3::ZERO);
        for (vertex, point) in placed {
            self.points[vertex] = point;
        }
    }
}

/// The result for a drawing.
impl GraphDrawing<'_> {
    /// A curve for each edge, and an area for each face label but those of the background.
    pub fn to_curves(&self, seed: Key) -> Curves {
        let faces = self.alphabet.faces.iter().enumerate();
        let areas = faces.skip(BACKGROUND_FACES).map(|(index, face)| Area {
            fill: face.fill,
            labels: face.names,
            ..Area::keyed(seed.with(index as u64))
        });
        let mut curves = Curves::with_areas(areas.collect());

        let vertex_names = VERTEX_NAMES.map(|name| Labels::from_names([name]));
        for [start, end] in self.graph.edges(self.alphabet) {
            let label = &self.alphabet[self.graph.label(start, self.alphabet)];
            let vertices = [start.vertex, end.vertex];
            let degrees = vertices.map(|vertex| self.graph.degree(vertex));
            let line = LineAttributes {
                labels: label.names,
                end_labels: degrees.map(|degree| vertex_names[degree.min(VERTEX_NAMES.len()) - 1]),
                pen: label.pen,
                is_seam: label.is_border(),
                ..LineAttributes::keyed(seed.with_cell(start.vertex as i64, start.index as i64))
            };

            let points = vertices.map(|vertex| self.points[vertex]);
            curves.push(
                points.map(|point| Point::new(point.x, point.y)),
                line.between(area_of(label.face_after), area_of(label.face_before)),
            );
        }
        curves
    }
}

/// The area that [`GraphDrawing::to_curves`] makes for a face label.
fn area_of(face: FaceLabelId) -> Option<AreaId> {
    (!face.is_background()).then(|| AreaId::new(face.index() - BACKGROUND_FACES))
}

/// The result for solids.
impl GraphDrawing<'_> {
    /// Closed solids, with y up.
    pub fn to_mesh(&self) -> Result<Mesh> {
        let mut mesh = Mesh::default();
        for (plane, rings) in self.rings_by_plane() {
            self.push_faces(&mut mesh, plane.face, &rings);
        }
        Mesh::check_size(mesh.faces.len())?;
        Ok(mesh)
    }

    /// The closed ring of points around each face. Grouping by plane puts each hole with its face.
    fn rings_by_plane(&self) -> BTreeMap<FacePlane, Vec<Vec<Vec3>>> {
        let mut planes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for cycle in self.graph.face_cycles() {
            let face = self.alphabet[self.graph.label(cycle[0], self.alphabet)].face_after;
            let closed = cycle.iter().chain(&cycle[..1]);
            let ring: Vec<Vec3> = closed.map(|arm| self.points[arm.vertex]).collect();
            let plane = FacePlane::through(ring[0], face, self.alphabet);
            planes.entry(plane).or_default().push(ring);
        }
        planes
    }

    /// Triangulates the rings of one plane, and adds them to a mesh.
    fn push_faces(&self, mesh: &mut Mesh, face: FaceLabelId, rings: &[Vec<Vec3>]) {
        // The holes in the ground are the bottoms of the solids, so they face down.
        let normal = if face == GROUND {
            -Vec3::Z
        } else {
            self.alphabet[face].normal
        };
        let project = |&point: &Vec3| project_to_plane(point, normal);
        let outlines: Vec<Vec<Point>> = rings
            .iter()
            .map(|ring| ring.iter().map(project).collect())
            .collect();
        let outlines: Vec<&[Point]> = outlines.iter().map(Vec::as_slice).collect();

        let first_point = mesh.points.len();
        for point in rings.iter().flatten() {
            let with_y_up = Vec3::new(point.x, point.z, -point.y);
            mesh.points.push(with_y_up);
        }
        for triangle in triangulate::rings(&outlines) {
            let corners = triangle.map(|corner| (first_point + corner) as u32);
            mesh.faces.push(corners);
        }
        let colour = self.alphabet[face].fill.unwrap_or(CLAY);
        mesh.colours.resize(mesh.faces.len(), colour);
    }
}
