//! Applies a rule to a complete net: cuts one side out, and glues the other in (section 5, figure 7).

use super::Part;
use super::alphabet::{Alphabet, PrimitiveId};
use super::net::{Images, Net, Slot, Vertex};
use super::piece::Piece;

/// Where a piece lies in a net.
#[derive(Clone, Debug)]
pub enum Match {
    /// The slot that has the edge's first half.
    Edge(Slot),
    Vertices(Images),
}

impl Match {
    pub fn at(piece: &Piece, net: &Net, slot: Slot, alphabet: &Alphabet) -> Option<Self> {
        if piece.is_edge() {
            (net.half(slot, alphabet) == piece.word[0].0).then_some(Self::Edge(slot))
        } else {
            piece.net.found_in(net, slot.vertex).map(Self::Vertices)
        }
    }

    /// Whether two parts of one side can lie here and there.
    pub fn is_apart_from(&self, other: &Self, net: &Net) -> bool {
        match (self, other) {
            (Self::Edge(one), Self::Edge(other)) => one != other && net.mate(*one) != Some(*other),
            (Self::Edge(slot), Self::Vertices(images))
            | (Self::Vertices(images), Self::Edge(slot)) => [Some(*slot), net.mate(*slot)]
                .iter()
                .flatten()
                .all(|end| !images.contains(&end.vertex)),
            (Self::Vertices(one), Self::Vertices(other)) => {
                one.iter().all(|vertex| !other.contains(vertex))
            }
        }
    }
}

/// A change that has yet to be made.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    pub removed: Vec<usize>,
    /// Edges that are cut between vertices that stay.
    pub cut: Vec<Slot>,
    pub added: Vec<(usize, PrimitiveId)>,
    pub links: Vec<[Slot; 2]>,
}

/// What a half-edge of the rule's boundary leads to, inwards or outwards.
#[derive(Clone, Copy)]
enum End {
    Slot(Slot),
    Place(usize),
}

impl Patch {
    /// There is none if it would leave a ring with no vertex.
    pub fn new(net: &Net, from: &[Part], found: &[Match], to: &[Part]) -> Option<Self> {
        let (mut patch, count) = (
            Self::default(),
            from.iter().map(|part| part.places.len()).sum(),
        );
        let ends = [
            patch.cut_out(net, from, found, count)?,
            patch.put_in(net, to, count),
        ];
        let mut passed = vec![false; count];
        for (start, start_side) in (0..count).flat_map(|place| [(place, 0), (place, 1)]) {
            let (End::Slot(first), false) = (ends[start_side][start], passed[start]) else {
                continue;
            };
            let (mut place, mut side) = (start, start_side);
            let last = loop {
                (passed[place], side) = (true, 1 - side);
                match ends[side][place] {
                    End::Slot(last) => break last,
                    End::Place(next) => place = next,
                }
            };
            patch.links.push([first, last]);
        }
        (passed.iter().all(|&passed| passed)
            && patch
                .links
                .iter()
                .all(|[one, other]| one.vertex != other.vertex))
        .then_some(patch)
    }

    fn cut_out(
        &mut self,
        net: &Net,
        from: &[Part],
        found: &[Match],
        count: usize,
    ) -> Option<Vec<End>> {
        let (mut outer, mut ports) = (vec![End::Place(0); count], Vec::new());
        for (part, found) in from.iter().zip(found) {
            match found {
                &Match::Edge(slot) => {
                    self.cut.push(slot);
                    (outer[part.places[0]], outer[part.places[1]]) =
                        (End::Slot(net.mate(slot)?), End::Slot(slot));
                }
                Match::Vertices(images) => {
                    self.removed.extend(images);
                    let slots = part.piece.ports.iter().map(|port| Slot {
                        vertex: images[port.vertex],
                        ..*port
                    });
                    ports.extend(slots.zip(part.places.iter().copied()));
                }
            }
        }
        for &(slot, place) in &ports {
            let mate = net.mate(slot)?;
            outer[place] = ports
                .iter()
                .find(|port| port.0 == mate)
                .map_or(End::Slot(mate), |port| End::Place(port.1));
        }
        Some(outer)
    }

    fn put_in(&mut self, net: &Net, to: &[Part], count: usize) -> Vec<End> {
        let (mut inner, mut fresh) = (
            vec![End::Place(0); count],
            net.spare.iter().rev().copied().chain(net.vertices.len()..),
        );
        for Part { piece, places } in to {
            if piece.is_edge() {
                (inner[places[0]], inner[places[1]]) =
                    (End::Place(places[1]), End::Place(places[0]));
            }
            let images: Images = fresh.by_ref().take(piece.net.vertices.len()).collect();
            let image = |slot: Slot| Slot {
                vertex: images[slot.vertex],
                ..slot
            };
            self.added.extend(
                images
                    .iter()
                    .zip(&piece.net.vertices)
                    .map(|(&image, vertex)| (image, vertex.primitive)),
            );
            let links = piece
                .net
                .slots()
                .filter_map(|slot| Some([slot, piece.net.mate(slot).filter(|&mate| slot < mate)?]));
            self.links.extend(links.map(|link| link.map(image)));
            piece
                .ports
                .iter()
                .zip(places)
                .for_each(|(&port, &place)| inner[place] = End::Slot(image(port)));
        }
        inner
    }

    pub fn primitive(&self, net: &Net, vertex: usize) -> PrimitiveId {
        self.added
            .iter()
            .find(|added| added.0 == vertex)
            .map_or_else(|| net.vertices[vertex].primitive, |added| added.1)
    }

    pub fn apply(&self, net: &mut Net, alphabet: &Alphabet) {
        for &(vertex, primitive) in &self.added {
            match net.spare.pop() {
                Some(_) => net.vertices[vertex] = Vertex::open(primitive, alphabet),
                None => net.vertices.push(Vertex::open(primitive, alphabet)),
            }
        }
        self.links.iter().for_each(|&link| net.link(link));
        self.removed
            .iter()
            .for_each(|&vertex| net.vertices[vertex].mates.clear());
        net.spare.extend(&self.removed);
    }
}
