//! The graphs of the hierarchy: primitives that are glued together, with their boundary string
//! (sections 4.2 and 4.3).
//!
//! An assembly grows from one primitive by one gluing at a time. So it is connected, and each later
//! vertex is glued to an earlier one, which is what matching it in another graph relies on.

use super::alphabet::{Alphabet, HalfEdgeLabelId, PrimitiveArm, PrimitiveId};
use super::angle_graph::{AngleGraph, Arm, GluedVertex};
use super::boundary::{
    BoundaryEntry, BoundaryString, HALF_TURN, branch_glue, can_loop_glue, cyclic_without, loop_glue,
};

/// A connected graph with its boundary string. With no vertex it is a bare edge, and with no
/// boundary it is complete.
#[derive(Clone, Debug, Default)]
pub struct Assembly {
    pub graph: AngleGraph,
    pub boundary: BoundaryString,
    /// The arm that each entry of the boundary string stands for. A bare edge has none.
    pub open_arms: Vec<Arm>,
}

/// A step from an assembly to one of its children. Positions are in its boundary string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gluing {
    /// Joins the half-edge at a position to the next one.
    Loop { position: usize },
    /// Adds a primitive, and joins one of its arms to the half-edge at a position.
    Branch {
        position: usize,
        primitive: PrimitiveId,
        arm: usize,
    },
}

/// What an assembly starts with. Rules are filed under it, so that few are tried at each arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatchKey {
    Edge(HalfEdgeLabelId),
    Vertex(PrimitiveId),
    /// A primitive with one of its arms glued to another.
    Pair {
        primitive: PrimitiveId,
        arm: usize,
        neighbour: PrimitiveId,
    },
}

impl MatchKey {
    /// How many keys an arm of a complete graph has: one of each kind.
    pub const PER_ARM: usize = 3;

    /// The keys of the assemblies that could start at an arm.
    pub fn all_at(
        graph: &AngleGraph,
        arm: Arm,
        alphabet: &Alphabet,
    ) -> impl Iterator<Item = Self> + use<> {
        let edge = Self::Edge(graph.label(arm, alphabet));
        let vertex = Self::Vertex(graph.primitive(arm.vertex));
        [edge, vertex].into_iter().chain(Self::pair_at(graph, arm))
    }

    fn pair_at(graph: &AngleGraph, arm: Arm) -> Option<Self> {
        let mate = graph.mate(arm)?;
        Some(Self::Pair {
            primitive: graph.primitive(arm.vertex),
            arm: arm.index,
            neighbour: graph.primitive(mate.vertex),
        })
    }
}

impl Assembly {
    /// A bare edge: two open half-edges with no vertex between them.
    pub fn of_edge(label: HalfEdgeLabelId) -> Self {
        let entries = [label, label.twin()].map(|label| BoundaryEntry {
            label,
            angle: HALF_TURN,
        });
        Self {
            boundary: BoundaryString::from_slice(&entries),
            ..Self::default()
        }
    }

    /// A single vertex with every arm open.
    pub fn of_primitive(primitive: PrimitiveId, alphabet: &Alphabet) -> Self {
        let graph = AngleGraph {
            vertices: vec![GluedVertex::open(primitive, alphabet)],
            vacant: Vec::new(),
        };
        Self {
            open_arms: graph.arms_of(0).collect(),
            boundary: alphabet[primitive].boundary(),
            graph,
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.graph.vertices.len()
    }

    pub fn is_edge(&self) -> bool {
        self.graph.vertices.is_empty()
    }

    pub fn is_complete(&self) -> bool {
        self.boundary.is_empty()
    }

    /// The most specific key that describes its first vertex.
    pub fn match_key(&self) -> MatchKey {
        if self.is_edge() {
            return MatchKey::Edge(self.boundary[0].label);
        }
        self.graph
            .arms_of(0)
            .find_map(|arm| MatchKey::pair_at(&self.graph, arm))
            .unwrap_or(MatchKey::Vertex(self.graph.primitive(0)))
    }

    /// Whether `host` has a copy of it that starts at this arm. An edge may run either way.
    pub fn occurs_at(&self, host: &AngleGraph, arm: Arm, alphabet: &Alphabet) -> bool {
        if self.is_edge() {
            let label = host.label(arm, alphabet);
            self.boundary.iter().any(|entry| entry.label == label)
        } else {
            self.graph.match_in(host, arm.vertex).is_some()
        }
    }

    /// Whether `host` has a copy of it anywhere.
    pub fn occurs_in(&self, host: &AngleGraph, alphabet: &Alphabet) -> bool {
        host.arms().any(|arm| self.occurs_at(host, arm, alphabet))
    }

    /// Every way to make a child, the loops first. `partners` is [`Alphabet::gluing_partners`].
    pub fn gluings<'a>(
        &'a self,
        partners: &'a [Vec<PrimitiveArm>],
    ) -> impl Iterator<Item = Gluing> {
        let loops = (0..self.boundary.len())
            .filter(|&position| can_loop_glue(&self.boundary, position))
            .map(|position| Gluing::Loop { position });

        let branches = (0..self.boundary.len()).flat_map(move |position| {
            let label = self.boundary[position].label;
            partners[label.index()]
                .iter()
                .map(move |partner| Gluing::Branch {
                    position,
                    primitive: partner.primitive,
                    arm: partner.arm,
                })
        });
        loops.chain(branches)
    }

    /// The boundary string of a child, which is much cheaper to find than the child itself.
    pub fn boundary_after(&self, gluing: Gluing, alphabet: &Alphabet) -> BoundaryString {
        match gluing {
            Gluing::Loop { position } => loop_glue(&self.boundary, position),
            Gluing::Branch {
                position,
                primitive,
                arm,
            } => {
                let added = alphabet[primitive].boundary();
                branch_glue(&self.boundary, position, &added, arm)
            }
        }
    }

    /// The child that a gluing makes.
    pub fn child(&self, gluing: Gluing, alphabet: &Alphabet) -> Self {
        let mut graph = self.graph.clone();
        let open_arms = match gluing {
            Gluing::Loop { position } => {
                let next = (position + 1) % self.open_arms.len();
                graph.glue([self.open_arms[position], self.open_arms[next]]);
                cyclic_without(&self.open_arms, position, 2).collect()
            }
            Gluing::Branch {
                position,
                primitive,
                arm,
            } => {
                let added_vertex = graph.vertices.len();
                graph.vertices.push(GluedVertex::open(primitive, alphabet));
                let added_arms: Vec<Arm> = graph.arms_of(added_vertex).collect();
                graph.glue([self.open_arms[position], added_arms[arm]]);
                cyclic_without(&self.open_arms, position, 1)
                    .chain(cyclic_without(&added_arms, arm, 1))
                    .collect()
            }
        };
        Self {
            graph,
            boundary: self.boundary_after(gluing, alphabet),
            open_arms,
        }
    }
}
