//! Picks out the small part of a drawing that a proposal has to find positions for (section 6.2).
//!
//! The vertices that the proposal adds are *free*, and so are any that were freed to make room.
//! Every edge at a free vertex is drawn anew, and the vertex at its other end holds it in place.
//! The rest of the drawing stays as it is.

use super::drawing::DrawnEdge;
use super::walk::{Proposal, RandomWalk};
use crate::by_example::alphabet::{BEYOND_BORDER, HalfEdgeLabelId, PrimitiveId};
use crate::by_example::angle_graph::Arm;
use crate::by_example::boundary::HALF_TURN;
use crate::by_example::drawing_space::{AllowedLengths, DrawingSpace, EdgeConstraint};
use crate::surface::Vec3;

/// An edge is overlong if it passes its limit by more than this rounding error, in px.
const LENGTH_TOLERANCE: f64 = 1e-6;

/// The edges that a change takes away, and those that it needs positions for.
pub struct Subproblem {
    /// Vertices of the graph. The first `free_count` are free, and the rest are fixed.
    pub vertices: Vec<usize>,
    pub free_count: usize,
    /// The edges that are removed or drawn anew, as they are now.
    pub old_edges: Vec<DrawnEdge>,
    pub new_edges: Vec<UnplacedEdge>,
    /// One for each new edge. Their ends are positions in `vertices`.
    pub constraints: Vec<EdgeConstraint>,
}

/// An edge that has yet to be given positions.
pub struct UnplacedEdge {
    /// The forward half comes first.
    ends: [Arm; 2],
    label: HalfEdgeLabelId,
    /// The length that it had in the drawing or the example, if it had one.
    pub former_length: Option<f64>,
}

impl Subproblem {
    /// The new edges, given a position for each of `vertices`.
    pub fn edges_at(&self, points: &[Vec3]) -> Vec<DrawnEdge> {
        self.new_edges
            .iter()
            .zip(&self.constraints)
            .map(|(edge, constraint)| DrawnEdge {
                ends: edge.ends,
                label: edge.label,
                points: constraint.ends.map(|end| points[end]),
            })
            .collect()
    }
}

impl RandomWalk<'_> {
    /// What has to be solved for a proposal, if the `freed` vertices may move too.
    pub fn subproblem(&self, proposal: &Proposal, freed: &[usize]) -> Subproblem {
        let graph = &self.drawing.graph;
        let edit = &proposal.edit;

        // The edges that the edit removes come first, and then those that only move.
        let mut old_edges = Vec::new();
        for &vertex in &edit.removed_vertices {
            self.collect_edges(&mut old_edges, graph.arms_of(vertex));
        }
        self.collect_edges(&mut old_edges, edit.cut_edges.iter().copied());
        let removed_count = old_edges.len();
        for &vertex in freed {
            self.collect_edges(&mut old_edges, graph.arms_of(vertex));
        }

        let added_edges = edit.added_edges.iter();
        let added_edges = added_edges.map(|&ends| self.added_edge(proposal, ends));
        let moved_edges = old_edges[removed_count..].iter().map(|edge| UnplacedEdge {
            ends: edge.ends,
            label: edge.label,
            former_length: Some(edge.length()),
        });
        let new_edges: Vec<UnplacedEdge> = added_edges.chain(moved_edges).collect();

        let added_vertices = edit.added_vertices.iter().map(|added| added.vertex);
        let mut vertices: Vec<usize> = freed.iter().copied().chain(added_vertices).collect();
        let free_count = vertices.len();
        // The first vertex is the one that goes to the focus, so it must lie beside the host face.
        if let Some(starter) = proposal.starter {
            vertices.swap(0, starter.host.anchor);
        }

        let overlong = self.overlong_allowance(proposal, &old_edges);
        let mut constraints = Vec::with_capacity(new_edges.len());
        for edge in &new_edges {
            let start = position_or_push(&mut vertices, edge.ends[0].vertex);
            let end = position_or_push(&mut vertices, edge.ends[1].vertex);
            constraints.push(EdgeConstraint {
                ends: [start, end],
                direction: self.grammar.alphabet[edge.label].direction,
                lengths: self.allowed_lengths(edge.label, overlong),
            });
        }

        Subproblem {
            vertices,
            free_count,
            old_edges,
            new_edges,
            constraints,
        }
    }

    /// Adds the edge at each arm to a list, unless it is there already.
    fn collect_edges(&self, edges: &mut Vec<DrawnEdge>, arms: impl Iterator<Item = Arm>) {
        for edge in arms.filter_map(|arm| self.drawing.edge(arm)) {
            if !edge.is_among(edges) {
                edges.push(edge);
            }
        }
    }

    /// An edge that the proposal adds between two arms.
    fn added_edge(&self, proposal: &Proposal, [one, other]: [Arm; 2]) -> UnplacedEdge {
        let edit = &proposal.edit;
        let primitive = edit.primitive_after(&self.drawing.graph, one.vertex);
        let label = self.grammar.alphabet[primitive].arms[one.index];
        let ends = if label.is_forwards() {
            [one, other]
        } else {
            [other, one]
        };
        UnplacedEdge {
            ends,
            label: label.forwards(),
            former_length: self.length_in_example(proposal, [one, other]),
        }
    }

    /// The scaled length of an edge, if the proposal copies it from a part of the example.
    fn length_in_example(&self, proposal: &Proposal, [one, other]: [Arm; 2]) -> Option<f64> {
        let points = proposal.starter?.example_points.as_ref()?;
        let start = points[proposal.edit.position_of_added(one.vertex)?];
        let end = points[proposal.edit.position_of_added(other.vertex)?];
        Some(start.distance(end) * self.options.scale)
    }

    /// How long the new edges may be in spite of the user's limit, or 0 if that limit holds. A line
    /// from border to border is as long as it must be, until rules have divided it.
    fn overlong_allowance(&self, proposal: &Proposal, old_edges: &[DrawnEdge]) -> f64 {
        if let Some(starter) = proposal.starter
            && starter.host.face == BEYOND_BORDER
        {
            return f64::MAX;
        }
        old_edges
            .iter()
            .filter(|edge| edge.length() > self.lengths[edge.label.index()].max + LENGTH_TOLERANCE)
            .map(DrawnEdge::length)
            .fold(0.0, f64::max)
    }

    /// The lengths for a label. An `overlong` allowance only lifts the user's general limit, and
    /// not that of an edge that keeps its length from the example.
    fn allowed_lengths(&self, label: HalfEdgeLabelId, overlong: f64) -> AllowedLengths {
        let usual = self.lengths[label.index()];
        if usual.max == self.options.longest && overlong > 0.0 {
            AllowedLengths {
                min: usual.min,
                max: overlong,
                multiple: 0.0,
            }
        } else {
            usual
        }
    }

    /// Every way to draw a subproblem's edges, or `None` if it is overconstrained.
    pub fn drawing_space<'p>(
        &self,
        proposal: &Proposal,
        problem: &'p Subproblem,
    ) -> Option<DrawingSpace<'p>> {
        let edit = &proposal.edit;
        let (free, held) = problem.vertices.split_at(problem.free_count);
        let free_points = free.iter().map(|&vertex| {
            self.border_corner_position(edit.primitive_after(&self.drawing.graph, vertex))
        });
        let held_points = held.iter().map(|&vertex| Some(self.drawing.points[vertex]));
        let fixed: Vec<Option<Vec3>> = free_points.chain(held_points).collect();

        // A part that nothing holds goes to the focus if it is new, and otherwise stays.
        DrawingSpace::new(&fixed, &problem.constraints, |position| {
            let vertex = problem.vertices[position];
            match edit.position_of_added(vertex) {
                Some(_) => proposal.focus,
                None => self.drawing.points[vertex],
            }
        })
    }

    /// Where a primitive has to be, if it is one of the four corners of the border. Only those have
    /// more than a straight angle beyond the border.
    fn border_corner_position(&self, id: PrimitiveId) -> Option<Vec3> {
        let alphabet = &self.grammar.alphabet;
        let primitive = &alphabet[id];
        let degree = primitive.arms.len();
        let label = |arm: usize| &alphabet[primitive.arms[arm]];
        let arm = (0..degree).find(|&arm| {
            label(arm).face_after == BEYOND_BORDER && primitive.angles[arm] > HALF_TURN
        })?;

        let inwards = label(arm).direction + label((arm + 1) % degree).direction;
        let bounds = self.bounds;
        let x = if inwards.x > 0.0 {
            bounds.x0
        } else {
            bounds.x1
        };
        let y = if inwards.y > 0.0 {
            bounds.y0
        } else {
            bounds.y1
        };
        Some(Vec3::new(x, y, 0.0))
    }
}

/// The position of a vertex in a list, to which it is added if it is missing.
fn position_or_push(vertices: &mut Vec<usize>, vertex: usize) -> usize {
    if let Some(position) = vertices.iter().position(|&other| other == vertex) {
        return position;
    }
    vertices.push(vertex);
    vertices.len() - 1
}
