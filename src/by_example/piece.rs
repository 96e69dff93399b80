//! A graph of the hierarchy: a connected net with its boundary string (4.3).

use super::alphabet::{Alphabet, Half, PrimitiveId};
use super::net::{Net, Slot, Vertex};
use super::word::{self, STRAIGHT, Word, without};

/// With no vertex it is an edge, and with no boundary it is complete.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    pub net: Net,
    pub word: Word,
    /// Where each half-edge of the word is.
    pub ports: Vec<Slot>,
}

/// A way from a piece to a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Glue {
    /// Joins the half-edge at a place to the next.
    Loop(usize),
    /// Adds a primitive at a place, by one of its arms.
    Branch(usize, PrimitiveId, usize),
}

/// What a piece starts with. Pieces are looked up by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clue {
    Edge(Half),
    Corner(PrimitiveId),
    /// A primitive, its arm, and the primitive that this is glued to.
    Pair(PrimitiveId, usize, PrimitiveId),
}

impl Clue {
    /// Those of the pieces that could start at a slot.
    pub fn at(net: &Net, slot: Slot, alphabet: &Alphabet) -> impl Iterator<Item = Self> + use<> {
        let primitive = net.vertices[slot.vertex].primitive;
        let pair = net
            .mate(slot)
            .map(|mate| Self::Pair(primitive, slot.arm, net.vertices[mate.vertex].primitive));
        [
            Self::Edge(net.half(slot, alphabet)),
            Self::Corner(primitive),
        ]
        .into_iter()
        .chain(pair)
    }
}

fn word_of(primitive: PrimitiveId, alphabet: &Alphabet) -> Word {
    alphabet[primitive]
        .halves
        .iter()
        .copied()
        .zip(alphabet[primitive].wedges.iter().copied())
        .collect()
}

impl Piece {
    pub fn edge(half: Half) -> Self {
        Self {
            word: Word::from_slice(&[(half, STRAIGHT), (half.twin(), STRAIGHT)]),
            ..Self::default()
        }
    }

    pub fn corner(primitive: PrimitiveId, alphabet: &Alphabet) -> Self {
        let net = Net {
            vertices: vec![Vertex::open(primitive, alphabet)],
            spare: Vec::new(),
        };
        Self {
            ports: net.arms(0).collect(),
            net,
            word: word_of(primitive, alphabet),
        }
    }

    pub fn is_edge(&self) -> bool {
        self.net.vertices.is_empty()
    }

    pub fn clue(&self) -> Clue {
        let Some(first) = self.net.vertices.first() else {
            return Clue::Edge(self.word[0].0);
        };
        match first
            .mates
            .iter()
            .enumerate()
            .find_map(|(arm, mate)| Some((arm, (*mate)?)))
        {
            Some((arm, mate)) => Clue::Pair(
                first.primitive,
                arm,
                self.net.vertices[mate.vertex].primitive,
            ),
            None => Clue::Corner(first.primitive),
        }
    }

    pub fn is_at(&self, host: &Net, slot: Slot, alphabet: &Alphabet) -> bool {
        if self.is_edge() {
            [self.word[0].0, self.word[1].0].contains(&host.half(slot, alphabet))
        } else {
            self.net.found_in(host, slot.vertex).is_some()
        }
    }

    pub fn is_in(&self, host: &Net, alphabet: &Alphabet) -> bool {
        host.slots().any(|slot| self.is_at(host, slot, alphabet))
    }

    /// `partners` are the alphabet's.
    pub fn glues<'a>(
        &'a self,
        partners: &'a [Vec<(PrimitiveId, usize)>],
    ) -> impl Iterator<Item = Glue> {
        let loops = (0..self.word.len())
            .filter(|&place| word::can_loop(&self.word, place))
            .map(Glue::Loop);
        loops.chain(self.word.iter().enumerate().flat_map(|(place, (half, _))| {
            partners[half.0]
                .iter()
                .map(move |&(primitive, arm)| Glue::Branch(place, primitive, arm))
        }))
    }

    pub fn word_after(&self, glue: Glue, alphabet: &Alphabet) -> Word {
        match glue {
            Glue::Loop(place) => word::looped(&self.word, place),
            Glue::Branch(place, primitive, arm) => {
                word::branched(&self.word, place, &word_of(primitive, alphabet), arm)
            }
        }
    }

    pub fn glued(&self, glue: Glue, alphabet: &Alphabet) -> Self {
        let mut net = self.net.clone();
        let ports = match glue {
            Glue::Loop(place) => {
                net.link([
                    self.ports[place],
                    self.ports[(place + 1) % self.ports.len()],
                ]);
                without(&self.ports, place, 2).collect()
            }
            Glue::Branch(place, primitive, arm) => {
                net.vertices.push(Vertex::open(primitive, alphabet));
                let arms: Vec<Slot> = net.arms(net.vertices.len() - 1).collect();
                net.link([self.ports[place], arms[arm]]);
                without(&self.ports, place, 1)
                    .chain(without(&arms, arm, 1))
                    .collect()
            }
        };
        Self {
            net,
            ports,
            word: self.word_after(glue, alphabet),
        }
    }
}
