//! Primitives that are joined by their arms: an angle graph, with no positions.

use smallvec::{SmallVec, smallvec};

use super::alphabet::{Alphabet, FaceId, Half, PrimitiveId};
use super::word::{FULL, STRAIGHT};
use crate::geometry::Key;

/// One arm of one vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot {
    pub vertex: usize,
    pub arm: usize,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub primitive: PrimitiveId,
    /// What each arm is glued to. A vertex that was removed has no arms.
    pub mates: SmallVec<[Option<Slot>; 4]>,
}

impl Vertex {
    pub fn open(primitive: PrimitiveId, alphabet: &Alphabet) -> Self {
        Self {
            primitive,
            mates: smallvec![None; alphabet[primitive].halves.len()],
        }
    }
}

/// For each vertex of one net, a vertex of another.
pub type Images = SmallVec<[usize; 12]>;

#[derive(Clone, Debug, Default)]
pub struct Net {
    pub vertices: Vec<Vertex>,
    /// The vertices that were removed.
    pub spare: Vec<usize>,
}

impl Net {
    pub fn mate(&self, slot: Slot) -> Option<Slot> {
        self.vertices[slot.vertex].mates[slot.arm]
    }

    pub fn half(&self, slot: Slot, alphabet: &Alphabet) -> Half {
        alphabet[self.vertices[slot.vertex].primitive].halves[slot.arm]
    }

    pub fn arms(&self, vertex: usize) -> impl Iterator<Item = Slot> + use<> {
        (0..self.vertices[vertex].mates.len()).map(move |arm| Slot { vertex, arm })
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        (0..self.vertices.len()).flat_map(|vertex| self.arms(vertex))
    }

    /// Each edge once, from its forward half.
    pub fn edges<'a>(&'a self, alphabet: &'a Alphabet) -> impl Iterator<Item = [Slot; 2]> {
        self.slots()
            .filter(|&slot| self.half(slot, alphabet).is_forwards())
            .filter_map(|slot| Some([slot, self.mate(slot)?]))
    }

    pub fn link(&mut self, [one, other]: [Slot; 2]) {
        self.vertices[one.vertex].mates[one.arm] = Some(other);
        self.vertices[other.vertex].mates[other.arm] = Some(one);
    }

    /// Finds this net in another, with its first vertex at `root`. Each later vertex must be glued to an earlier one.
    pub fn found_in(&self, host: &Self, root: usize) -> Option<Images> {
        let mut images: Images = smallvec![usize::MAX; self.vertices.len()];
        *images.first_mut()? = root;
        for (number, vertex) in self.vertices.iter().enumerate() {
            let image = host
                .vertices
                .get(images[number])
                .filter(|image| image.primitive == vertex.primitive)?;
            for (own, there) in vertex
                .mates
                .iter()
                .zip(&image.mates)
                .filter_map(|(own, there)| Some(((*own)?, there)))
            {
                let there = there.filter(|there| there.arm == own.arm)?.vertex;
                if images[own.vertex] != there
                    && (images[own.vertex] != usize::MAX || images.contains(&there))
                {
                    return None;
                }
                images[own.vertex] = there;
            }
        }
        Some(images)
    }

    /// The vertices that can be reached from one, the nearest first.
    pub fn reach(&self, root: usize) -> Images {
        let (mut order, mut next): (Images, _) = (smallvec![root], 0);
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for mate in self.vertices[vertex].mates.iter().flatten() {
                if !order.contains(&mate.vertex) {
                    order.push(mate.vertex);
                }
            }
        }
        order
    }

    /// Some of its vertices as a net of their own.
    pub fn part(&self, order: &[usize]) -> Self {
        let moved = |mate: &Option<Slot>| {
            mate.and_then(|mate| {
                Some(Slot {
                    vertex: order.iter().position(|&own| own == mate.vertex)?,
                    ..mate
                })
            })
        };
        let vertices = order.iter().map(|&vertex| &self.vertices[vertex]);
        let copy = |vertex: &Vertex| Vertex {
            primitive: vertex.primitive,
            mates: vertex.mates.iter().map(moved).collect(),
        };
        Self {
            vertices: vertices.map(copy).collect(),
            spare: Vec::new(),
        }
    }

    /// The same for connected nets that differ only in how their vertices are numbered.
    pub fn digest(&self) -> Key {
        let least = self.vertices.iter().map(|vertex| vertex.primitive).min();
        let from = |root: usize| {
            let order = self.reach(root);
            order
                .iter()
                .map(|&vertex| &self.vertices[vertex])
                .fold(Key(0), |key, vertex| {
                    let place = |mate: &Option<Slot>| {
                        mate.and_then(|mate| order.iter().position(|&own| own == mate.vertex))
                    };
                    let places = vertex
                        .mates
                        .iter()
                        .map(|mate| place(mate).map_or(0, |place| place as u64 + 1));
                    places.fold(key.with(vertex.primitive.0 as u64), Key::with)
                })
        };
        (0..self.vertices.len())
            .filter(|&root| Some(self.vertices[root].primitive) == least)
            .map(from)
            .min()
            .unwrap_or_default()
    }

    /// The walks around the faces of a complete net. Each slot leaves its vertex with the face after it.
    pub fn cycles(&self) -> Vec<Vec<Slot>> {
        let (mut seen, mut cycles) = (rustc_hash::FxHashSet::default(), Vec::new());
        let next = |slot: &Slot| {
            let Slot { vertex, arm } = self.mate(*slot)?;
            Some(Slot {
                vertex,
                arm: arm
                    .checked_sub(1)
                    .unwrap_or(self.vertices[vertex].mates.len() - 1),
            })
        };
        for first in self.slots() {
            let cycle: Vec<Slot> = std::iter::successors(Some(first), next)
                .take_while(|&slot| seen.insert(slot))
                .collect();
            cycles.extend((!cycle.is_empty()).then_some(cycle));
        }
        cycles
    }

    /// The one face that a complete net makes a hole in, and a vertex beside it.
    pub fn host(&self, alphabet: &Alphabet) -> Option<(FaceId, usize)> {
        let turn = |slot: &Slot| {
            alphabet[self.vertices[slot.vertex].primitive].wedges[slot.arm] - STRAIGHT
        };
        let mut others = self
            .cycles()
            .into_iter()
            .map(|cycle| (cycle.iter().map(turn).sum(), cycle[0]))
            .filter(|cycle| cycle.0 != -FULL);
        match (others.next(), others.next()) {
            (Some((FULL, slot)), None) => {
                Some((alphabet[self.half(slot, alphabet)].after, slot.vertex))
            }
            _ => None,
        }
    }
}
