//! A constrained Delaunay triangulation of the page, in which each triangle lies in one patch.
//!
//! The borders between patches are the constraints, and are first cut into short steps. A side that
//! is no constraint then runs straight across its patch, so its length is the patch's width there.
//! That is how gaps in lines are found, and the middles of lines.

use spade::handles::{FixedFaceHandle, FixedVertexHandle, PossiblyOuterTag};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::patches::{PatchId, Patches};
use crate::base::convert::{ceil_count, fraction};
use crate::base::{Error, Progress, Result};
use crate::geometry::{Point, norm, polyline};
use crate::planar::{EdgeId, PlanarMap};

/// The length of a step, as a fraction of the drawing's size.
const STEP: f64 = 1.0 / 400.0;
/// Steps grow longer where the borders would otherwise have more than this many.
const MOST_STEPS: f64 = 250_000.0;

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// The triangulation, as plain tables. Points and triangles are known by their indices.
///
/// Triangle 0 stands for all that lies beyond the page, and has no corners of its own.
pub(super) struct PatchMesh {
    pub points: Vec<Point>,
    pub sides: Vec<MeshSide>,
    /// The patch that each triangle lies in.
    pub patch_of: Vec<PatchId>,
    /// The longest that a side along a border can be, in px.
    pub step: f64,
}

/// A side that two triangles share.
#[derive(Clone, Copy)]
pub(super) struct MeshSide {
    /// The points at its start and its end.
    pub ends: [usize; 2],
    /// The triangles on its right and its left.
    pub triangles: [usize; 2],
}

/// One step of a border.
struct BorderStep {
    ends: [usize; 2],
    /// The patches on its right and its left.
    patches: [PatchId; 2],
}

impl PatchMesh {
    pub fn new(map: &PlanarMap, patches: &Patches, size: f64, progress: &Progress) -> Result<Self> {
        let beside = |edge: EdgeId| map.faces_beside(edge).map(|face| patches.of_face(face));
        let borders: Vec<EdgeId> = map
            .edges()
            .filter(|&edge| beside(edge)[0] != beside(edge)[1])
            .collect();

        let lengths = borders
            .iter()
            .map(|&edge| polyline::length(&map.edge_polyline(edge)));
        let step = (STEP * size).max(lengths.sum::<f64>() / MOST_STEPS);

        let mut cutter = BorderCutter::new(map, step);
        for edge in borders {
            cutter.add_border(edge, beside(edge));
        }
        progress.check_cancelled()?;

        let triangulation = triangulate(&cutter.points, &cutter.steps)?;
        progress.check_cancelled()?;

        Ok(Self {
            sides: list_sides(&triangulation),
            patch_of: flood_patches(&triangulation, &cutter.steps),
            points: cutter.points,
            step,
        })
    }

    pub fn segment(&self, side: MeshSide) -> [Point; 2] {
        side.ends.map(|end| self.points[end])
    }

    pub fn length(&self, side: MeshSide) -> f64 {
        let [start, end] = self.segment(side);
        norm(end - start)
    }

    pub fn patches_beside(&self, side: MeshSide) -> [PatchId; 2] {
        side.triangles.map(|triangle| self.patch_of[triangle])
    }
}

/// Cuts borders into steps. Borders that meet at a vertex of the map share its point.
struct BorderCutter<'a> {
    map: &'a PlanarMap,
    step: f64,
    point_of_vertex: Vec<Option<usize>>,
    points: Vec<Point>,
    steps: Vec<BorderStep>,
}

impl<'a> BorderCutter<'a> {
    fn new(map: &'a PlanarMap, step: f64) -> Self {
        Self {
            map,
            step,
            point_of_vertex: vec![None; map.vertex_count()],
            points: Vec::new(),
            steps: Vec::new(),
        }
    }

    fn add_border(&mut self, edge: EdgeId, patches: [PatchId; 2]) {
        let [first, last] = self.map.endpoints(edge).map(|vertex| {
            *self.point_of_vertex[vertex.index()].get_or_insert_with(|| {
                self.points.push(self.map.position(vertex));
                self.points.len() - 1
            })
        });

        let mut between = Vec::new();
        for [start, end] in polyline::segments(&self.map.edge_polyline(edge)) {
            let parts = ceil_count(norm(end - start) / self.step);
            between.extend((1..parts).map(|part| start.lerp(end, fraction(part, parts))));
            between.push(end);
        }
        // The very last point is the vertex, which has its number already.
        between.pop();

        let mut previous = first;
        let numbers = self.points.len()..self.points.len() + between.len();
        for next in numbers.chain([last]) {
            let ends = [previous, next];
            self.steps.push(BorderStep { ends, patches });
            previous = next;
        }
        self.points.extend(between);
    }
}

/// Triangulates the points with the steps as constraints. spade would merge points that coincide,
/// and so renumber them. A planar map has none, and no edges that cross, so either is an error.
fn triangulate(points: &[Point], steps: &[BorderStep]) -> Result<Cdt> {
    let vertices = points.iter().map(|at| Point2::new(at.x, at.y)).collect();
    let constraints = steps.iter().map(|step| step.ends).collect();

    let mut has_conflict = false;
    match Cdt::try_bulk_load_cdt(vertices, constraints, |_| has_conflict = true) {
        Ok(triangulation) if !has_conflict && triangulation.num_vertices() == points.len() => {
            Ok(triangulation)
        }
        _ => Err(Error::invalid("its lines could not be told apart.")
            .hint("Simplify its paths, or take it \"by-colour\".")),
    }
}

/// spade has y running up, so the face that it finds on the left lies on the right on the page.
fn list_sides(triangulation: &Cdt) -> Vec<MeshSide> {
    let edges = triangulation.undirected_edges();
    edges
        .map(|edge| edge.as_directed())
        .map(|edge| MeshSide {
            ends: [edge.from().index(), edge.to().index()],
            triangles: [edge.face().index(), edge.rev().face().index()],
        })
        .collect()
}

/// Gives the triangles along each border their patches, and spreads those as far as the next one.
fn flood_patches(triangulation: &Cdt, steps: &[BorderStep]) -> Vec<PatchId> {
    let mut pending: Vec<(FixedFaceHandle<PossiblyOuterTag>, PatchId)> = Vec::new();
    for step in steps {
        let [from, to] = step.ends.map(FixedVertexHandle::from_index);
        if let Some(edge) = triangulation.get_edge_from_neighbors(from, to) {
            let faces = [edge.face().fix(), edge.rev().face().fix()];
            pending.extend(faces.into_iter().zip(step.patches));
        }
    }

    let mut patch_of = vec![None; triangulation.num_all_faces()];
    while let Some((face, patch)) = pending.pop() {
        let Some(triangle) = triangulation.face(face).as_inner() else {
            continue;
        };
        if patch_of[face.index()].is_some() {
            continue;
        }
        patch_of[face.index()] = Some(patch);

        for edge in triangle.adjacent_edges() {
            if !edge.is_constraint_edge() {
                pending.push((edge.rev().face().fix(), patch));
            }
        }
    }

    let or_off_page = |patch: Option<PatchId>| patch.unwrap_or(PatchId::OFF_PAGE);
    patch_of.into_iter().map(or_off_page).collect()
}
