//! Applies a rule to a complete graph: cuts one side out, and glues the other in (section 5,
//! figure 7).
//!
//! The change is worked out as a [`GraphEdit`] that leaves the graph alone, since most changes are
//! rejected when no positions are found for them. A graph is still complete after an edit.

use super::alphabet::{Alphabet, PrimitiveId};
use super::angle_graph::{AngleGraph, Arm, GluedVertex, VertexList};
use super::assembly::Assembly;
use super::grammar::RuleGraph;

/// Where one graph of a rule lies in the graph that is rewritten.
#[derive(Clone, Debug)]
pub enum RuleMatch {
    /// For a bare edge, the arm that has the label of its first half.
    Edge(Arm),
    /// The image of each vertex.
    Vertices(VertexList),
}

impl RuleMatch {
    /// Matches an assembly so that it starts at an arm of `graph`.
    pub fn at(
        assembly: &Assembly,
        graph: &AngleGraph,
        arm: Arm,
        alphabet: &Alphabet,
    ) -> Option<Self> {
        if assembly.is_edge() {
            let has_label = graph.label(arm, alphabet) == assembly.boundary[0].label;
            has_label.then_some(Self::Edge(arm))
        } else {
            let images = assembly.graph.match_in(graph, arm.vertex)?;
            Some(Self::Vertices(images))
        }
    }

    /// Whether two matches keep clear of each other, as the graphs on one side of a rule must.
    pub fn is_disjoint(&self, other: &Self, graph: &AngleGraph) -> bool {
        match (self, other) {
            (Self::Edge(one), Self::Edge(other)) => {
                one != other && graph.mate(*one) != Some(*other)
            }
            (Self::Edge(arm), Self::Vertices(images))
            | (Self::Vertices(images), Self::Edge(arm)) => {
                let is_clear = |end: Arm| !images.contains(&end.vertex);
                is_clear(*arm) && graph.mate(*arm).is_none_or(is_clear)
            }
            (Self::Vertices(one), Self::Vertices(other)) => {
                one.iter().all(|vertex| !other.contains(vertex))
            }
        }
    }
}

/// A change to a graph that has yet to be made.
#[derive(Clone, Debug, Default)]
pub struct GraphEdit {
    pub removed_vertices: Vec<usize>,
    /// An arm of each edge that is cut between vertices that stay.
    pub cut_edges: Vec<Arm>,
    pub added_vertices: Vec<AddedVertex>,
    /// The pairs of arms to glue.
    pub added_edges: Vec<[Arm; 2]>,
}

/// A vertex that an edit adds, with the index that it will have.
#[derive(Clone, Copy, Debug)]
pub struct AddedVertex {
    pub vertex: usize,
    pub primitive: PrimitiveId,
}

/// What a half-edge of the rule's boundary leads to, when it is followed inwards or outwards.
#[derive(Clone, Copy)]
enum LeadsTo {
    /// It ends at a vertex.
    Arm(Arm),
    /// It meets no vertex, and crosses the boundary again at this position.
    Boundary(usize),
}

impl GraphEdit {
    /// The edit that replaces the side `from`, which lies at `matches`, with the side `to`.
    ///
    /// There is none if it would leave a ring with no vertex, or glue a vertex to itself.
    pub fn new(
        graph: &AngleGraph,
        from: &[RuleGraph],
        matches: &[RuleMatch],
        to: &[RuleGraph],
    ) -> Option<Self> {
        let boundary_len = from.iter().map(|part| part.positions.len()).sum();

        let mut edit = Self::default();
        let outwards = edit.cut_out(graph, from, matches, boundary_len)?;
        let inwards = edit.put_in(graph, to, boundary_len);
        let crossed = edit.glue_across_boundary([&outwards, &inwards]);

        let leaves_bare_ring = crossed.contains(&false);
        let has_self_loop = edit
            .added_edges
            .iter()
            .any(|[one, other]| one.vertex == other.vertex);
        (!leaves_bare_ring && !has_self_loop).then_some(edit)
    }

    /// Records what the old side takes away. Returns what each boundary position leads to outwards.
    fn cut_out(
        &mut self,
        graph: &AngleGraph,
        from: &[RuleGraph],
        matches: &[RuleMatch],
        boundary_len: usize,
    ) -> Option<Vec<LeadsTo>> {
        let mut outwards = vec![LeadsTo::Boundary(0); boundary_len];
        let mut removed_arms = Vec::new();
        for (part, found) in from.iter().zip(matches) {
            match found {
                &RuleMatch::Edge(arm) => {
                    self.cut_edges.push(arm);
                    outwards[part.positions[0]] = LeadsTo::Arm(graph.mate(arm)?);
                    outwards[part.positions[1]] = LeadsTo::Arm(arm);
                }
                RuleMatch::Vertices(images) => {
                    self.removed_vertices.extend(images);
                    for (arm, &position) in part.assembly.open_arms.iter().zip(&part.positions) {
                        removed_arms.push((arm.mapped(images), position));
                    }
                }
            }
        }

        // Two open arms of the old side may be glued to each other in the graph.
        for &(arm, position) in &removed_arms {
            let mate = graph.mate(arm)?;
            outwards[position] = match removed_arms.iter().find(|&&(other, _)| other == mate) {
                Some(&(_, mate_position)) => LeadsTo::Boundary(mate_position),
                None => LeadsTo::Arm(mate),
            };
        }
        Some(outwards)
    }

    /// Records what the new side adds. Returns what each boundary position leads to inwards.
    fn put_in(
        &mut self,
        graph: &AngleGraph,
        to: &[RuleGraph],
        boundary_len: usize,
    ) -> Vec<LeadsTo> {
        let mut inwards = vec![LeadsTo::Boundary(0); boundary_len];
        // This is the order in which `apply` uses up indices.
        let vacant = graph.vacant.iter().rev().copied();
        let mut unused = vacant.chain(graph.vertices.len()..);

        for part in to {
            let assembly = &part.assembly;
            if assembly.is_edge() {
                inwards[part.positions[0]] = LeadsTo::Boundary(part.positions[1]);
                inwards[part.positions[1]] = LeadsTo::Boundary(part.positions[0]);
            }

            let images: VertexList = unused.by_ref().take(assembly.vertex_count()).collect();
            self.add_copy(&assembly.graph, &images);
            for (arm, &position) in assembly.open_arms.iter().zip(&part.positions) {
                inwards[position] = LeadsTo::Arm(arm.mapped(&images));
            }
        }
        inwards
    }

    /// Adds the vertices and whole edges of `source`, with its vertices numbered as `images`.
    fn add_copy(&mut self, source: &AngleGraph, images: &[usize]) {
        for (&vertex, original) in images.iter().zip(&source.vertices) {
            self.added_vertices.push(AddedVertex {
                vertex,
                primitive: original.primitive,
            });
        }
        for arm in source.arms() {
            if let Some(mate) = source.mate(arm)
                && arm < mate
            {
                let edge = [arm.mapped(images), mate.mapped(images)];
                self.added_edges.push(edge);
            }
        }
    }

    /// Adds an edge for each line that starts at an arm and crosses the boundary, once or several
    /// times, to another arm. `sides` holds what each position leads to on either side of the
    /// boundary. Returns which positions were crossed.
    fn glue_across_boundary(&mut self, sides: [&[LeadsTo]; 2]) -> Vec<bool> {
        let mut crossed = vec![false; sides[0].len()];
        for start in 0..crossed.len() {
            for (start_side, leads) in sides.iter().enumerate() {
                if let LeadsTo::Arm(first) = leads[start]
                    && !crossed[start]
                {
                    let last = follow_line(sides, start, start_side, &mut crossed);
                    self.added_edges.push([first, last]);
                }
            }
        }
        crossed
    }

    /// The position of a vertex among those that the edit adds.
    pub fn position_of_added(&self, vertex: usize) -> Option<usize> {
        self.added_vertices
            .iter()
            .position(|added| added.vertex == vertex)
    }

    /// The primitive that a vertex will have after the edit.
    pub fn primitive_after(&self, graph: &AngleGraph, vertex: usize) -> PrimitiveId {
        match self.position_of_added(vertex) {
            Some(position) => self.added_vertices[position].primitive,
            None => graph.primitive(vertex),
        }
    }

    /// Makes the change. The graph must be as it was when the edit was worked out.
    pub fn apply(&self, graph: &mut AngleGraph, alphabet: &Alphabet) {
        for added in &self.added_vertices {
            let vertex = GluedVertex::open(added.primitive, alphabet);
            match graph.vacant.pop() {
                Some(_) => graph.vertices[added.vertex] = vertex,
                None => graph.vertices.push(vertex),
            }
        }
        for &edge in &self.added_edges {
            graph.glue(edge);
        }
        for &vertex in &self.removed_vertices {
            graph.vertices[vertex].mates.clear();
        }
        graph.vacant.extend(&self.removed_vertices);
    }
}

/// Crosses the boundary at `position`, coming from `side`, and goes on until it meets an arm.
fn follow_line(
    sides: [&[LeadsTo]; 2],
    mut position: usize,
    mut side: usize,
    crossed: &mut [bool],
) -> Arm {
    loop {
        crossed[position] = true;
        side = 1 - side;
        match sides[side][position] {
            LeadsTo::Arm(arm) => return arm,
            LeadsTo::Boundary(next) => position = next,
        }
    }
}
