//! Angle graphs: graphs whose edges have directions, but whose vertices have no positions yet
//! (section 3.2).
//!
//! Each vertex is a copy of a primitive, and records what each of its arms is glued to. Gluing is
//! always mutual, and joins twin labels. A graph is *complete* if no arm is open (section 4.4).

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::alphabet::{Alphabet, FaceLabelId, HalfEdgeLabelId, PrimitiveId};
use super::boundary::{Centidegrees, FULL_TURN, HALF_TURN};
use crate::geometry::Key;

/// Stands for the image of a vertex that a match has not reached yet.
const UNMATCHED: usize = usize::MAX;

/// One half-edge of a graph, as the vertex that it leaves and its index around that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arm {
    pub vertex: usize,
    pub index: usize,
}

impl Arm {
    /// The same arm in another graph, given the image there of each vertex of this one.
    pub fn mapped(self, images: &[usize]) -> Self {
        Self {
            vertex: images[self.vertex],
            index: self.index,
        }
    }
}

/// A copy of a primitive in a graph.
#[derive(Clone, Debug)]
pub struct GluedVertex {
    pub primitive: PrimitiveId,
    /// What each arm is glued to. A vertex that was removed has no arms.
    pub mates: SmallVec<[Option<Arm>; 4]>,
}

impl GluedVertex {
    /// A vertex with every arm open.
    pub fn open(primitive: PrimitiveId, alphabet: &Alphabet) -> Self {
        Self {
            primitive,
            mates: smallvec![None; alphabet[primitive].arms.len()],
        }
    }
}

/// The indices of some vertices. Most lists are as short as the side of a rule.
pub type VertexList = SmallVec<[usize; 12]>;

/// The face that a complete graph makes a hole in.
#[derive(Clone, Copy, Debug)]
pub struct HostFace {
    pub face: FaceLabelId,
    /// A vertex of the graph that lies beside that face.
    pub anchor: usize,
}

/// Primitives that are glued together by their arms.
#[derive(Clone, Debug, Default)]
pub struct AngleGraph {
    pub vertices: Vec<GluedVertex>,
    /// The vertices that were removed, whose indices can be used again.
    pub vacant: Vec<usize>,
}

/// Vertices, arms and edges.
impl AngleGraph {
    /// Whether it has no vertices but removed ones.
    pub fn is_empty(&self) -> bool {
        self.arms().next().is_none()
    }

    pub fn primitive(&self, vertex: usize) -> PrimitiveId {
        self.vertices[vertex].primitive
    }

    /// How many arms a vertex has.
    pub fn degree(&self, vertex: usize) -> usize {
        self.vertices[vertex].mates.len()
    }

    /// The arm that this one is glued to, unless it is open.
    pub fn mate(&self, arm: Arm) -> Option<Arm> {
        self.vertices[arm.vertex].mates[arm.index]
    }

    pub fn label(&self, arm: Arm, alphabet: &Alphabet) -> HalfEdgeLabelId {
        alphabet[self.primitive(arm.vertex)].arms[arm.index]
    }

    pub fn arms_of(&self, vertex: usize) -> impl Iterator<Item = Arm> + use<> {
        (0..self.degree(vertex)).map(move |index| Arm { vertex, index })
    }

    pub fn arms(&self) -> impl Iterator<Item = Arm> {
        (0..self.vertices.len()).flat_map(|vertex| self.arms_of(vertex))
    }

    /// Each whole edge once, with its forward half first.
    pub fn edges<'a>(&'a self, alphabet: &'a Alphabet) -> impl Iterator<Item = [Arm; 2]> {
        self.arms()
            .filter(|&arm| self.label(arm, alphabet).is_forwards())
            .filter_map(|arm| Some([arm, self.mate(arm)?]))
    }

    pub fn glue(&mut self, [one, other]: [Arm; 2]) {
        self.vertices[one.vertex].mates[one.index] = Some(other);
        self.vertices[other.vertex].mates[other.index] = Some(one);
    }
}

/// Subgraphs and isomorphism.
impl AngleGraph {
    /// Matches this graph to a subgraph of `host`, with its first vertex at `root`. Returns the
    /// image in `host` of each vertex.
    ///
    /// Each later vertex must be glued to an earlier one. Then there is nothing to search, since
    /// the arms of a vertex decide where its neighbours go.
    pub fn match_in(&self, host: &Self, root: usize) -> Option<VertexList> {
        let mut images: VertexList = smallvec![UNMATCHED; self.vertices.len()];
        *images.first_mut()? = root;

        for (index, vertex) in self.vertices.iter().enumerate() {
            let image = host.vertices.get(images[index])?;
            if image.primitive != vertex.primitive {
                return None;
            }

            for (&mate, &host_mate) in vertex.mates.iter().zip(&image.mates) {
                // An open arm matches whatever the host has there.
                let Some(mate) = mate else { continue };
                let host_mate = host_mate?;
                if host_mate.index != mate.index {
                    return None;
                }
                if images[mate.vertex] == host_mate.vertex {
                    continue;
                }

                // The match must be one to one.
                if images[mate.vertex] != UNMATCHED || images.contains(&host_mate.vertex) {
                    return None;
                }
                images[mate.vertex] = host_mate.vertex;
            }
        }
        Some(images)
    }

    /// The vertices that can be reached from `root`, the nearest first.
    pub fn breadth_first(&self, root: usize) -> VertexList {
        let mut order: VertexList = smallvec![root];
        let mut visited = 0;
        while let Some(&vertex) = order.get(visited) {
            visited += 1;
            for mate in self.vertices[vertex].mates.iter().flatten() {
                if !order.contains(&mate.vertex) {
                    order.push(mate.vertex);
                }
            }
        }
        order
    }

    /// Copies some vertices, in the given order. Arms that led to other vertices become open.
    pub fn subgraph(&self, order: &[usize]) -> Self {
        let vertices = order.iter().map(|&vertex| {
            let GluedVertex { primitive, mates } = &self.vertices[vertex];
            GluedVertex {
                primitive: *primitive,
                mates: mates.iter().map(|&mate| renumber(mate?, order)).collect(),
            }
        });
        Self {
            vertices: vertices.collect(),
            vacant: Vec::new(),
        }
    }

    /// A hash that is the same for connected graphs that differ only in how their vertices are
    /// numbered. It is the least hash from any copy of the lowest primitive.
    pub fn canonical_hash(&self) -> Key {
        let lowest = self.vertices.iter().map(|vertex| vertex.primitive).min();
        (0..self.vertices.len())
            .filter(|&root| Some(self.primitive(root)) == lowest)
            .map(|root| self.hash_from(root))
            .min()
            .unwrap_or_default()
    }

    /// A hash of the graph, with its vertices numbered breadth first from `root`.
    fn hash_from(&self, root: usize) -> Key {
        let order = self.breadth_first(root);
        let mut hash = Key(0);
        for &vertex in &order {
            hash = hash.with(self.primitive(vertex).index() as u64);
            for mate in &self.vertices[vertex].mates {
                // Neighbours count from 1, which leaves 0 for an open arm.
                let mate = mate.and_then(|mate| renumber(mate, &order));
                hash = hash.with(mate.map_or(0, |mate| mate.vertex as u64 + 1));
            }
        }
        hash
    }
}

/// The faces of a complete graph.
impl AngleGraph {
    /// The walks around its faces. Each arm of a walk leaves its vertex with the face after it.
    pub fn face_cycles(&self) -> Vec<Vec<Arm>> {
        let mut visited = FxHashSet::default();
        let mut cycles = Vec::new();
        for first in self.arms() {
            let mut cycle = Vec::new();
            let mut next = Some(first);
            while let Some(arm) = next {
                let is_new = visited.insert(arm);
                if !is_new {
                    break;
                }
                cycle.push(arm);
                next = self.next_around_face(arm);
            }
            if !cycle.is_empty() {
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// Follows an edge, and takes the arm before the one that it arrives by.
    fn next_around_face(&self, arm: Arm) -> Option<Arm> {
        let Arm { vertex, index } = self.mate(arm)?;
        let index = index.checked_sub(1).unwrap_or(self.degree(vertex) - 1);
        Some(Arm { vertex, index })
    }

    /// The one face that the graph makes a hole in. The walk around that hole must turn once, and
    /// those around all other faces once the opposite way.
    pub fn host_face(&self, alphabet: &Alphabet) -> Option<HostFace> {
        let mut host = None;
        for cycle in self.face_cycles() {
            let turning = self.total_turning(&cycle, alphabet);
            if turning == -FULL_TURN {
                continue;
            }
            if turning != FULL_TURN || host.is_some() {
                return None;
            }
            host = Some(HostFace {
                face: alphabet[self.label(cycle[0], alphabet)].face_after,
                anchor: cycle[0].vertex,
            });
        }
        host
    }

    /// The sum of what each corner of a face's walk has over a straight angle.
    fn total_turning(&self, cycle: &[Arm], alphabet: &Alphabet) -> Centidegrees {
        cycle
            .iter()
            .map(|arm| alphabet[self.primitive(arm.vertex)].angles[arm.index] - HALF_TURN)
            .sum()
    }
}

/// The same arm, with its vertex numbered by its position in `order`, if it is there.
fn renumber(arm: Arm, order: &[usize]) -> Option<Arm> {
    let vertex = order.iter().position(|&vertex| vertex == arm.vertex)?;
    Some(Arm { vertex, ..arm })
}
