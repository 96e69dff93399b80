//! Algorithm 1: glues ever larger graphs together, and makes a rule of each that simpler ones can replace.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Learning;
use super::prospects::Prospects;
use super::splice::Boundaries;
use crate::base::{Progress, Result};
use crate::by_example::alphabet::{Alphabet, PrimitiveId};
use crate::by_example::net::Net;
use crate::by_example::piece::{Clue, Glue, Piece};
use crate::by_example::word::{self, FULL};
use crate::by_example::{Part, Rule, Starter};
use crate::geometry::Key;

/// The rank of a child that is past the limits of 5.7. It is only looked at to tell whether the grammar is complete.
const PAST_LIMITS: usize = usize::MAX;
/// What each half-edge beyond the usual adds to a rank, so that wide graphs wait until the narrow ones are done.
const WIDE: usize = 100;
/// For each graph of the size limit, so many children are looked at.
const LOOKS: usize = 12;

/// The left side of a rule, with those on its right that descend from it. Their own descendants are kept (5.4).
struct Reducer {
    left: Arc<Piece>,
    spared: Vec<Arc<Piece>>,
}

pub struct Hierarchy<'a> {
    alphabet: &'a Alphabet,
    learning: Learning,
    splices: bool,
    partners: Vec<Vec<(PrimitiveId, usize)>>,
    /// One that a later graph reduced is taken out.
    graphs: Vec<Option<Arc<Piece>>>,
    boundaries: Boundaries,
    seen: FxHashSet<Key>,
    /// Children by their rank and their parent. Those that close loops rank first, as rules are found among them.
    waiting: BinaryHeap<Reverse<(usize, usize, Glue)>>,
    reducers: FxHashMap<Clue, Vec<Reducer>>,
    prospects: Option<Prospects>,
    /// Whether a rule for two vertices or fewer was found since the prospects were.
    are_prospects_stale: bool,
    rules: Vec<Rule>,
    starters: Vec<Starter>,
}

impl<'a> Hierarchy<'a> {
    pub fn new(alphabet: &'a Alphabet, learning: Learning, splices: bool) -> Self {
        Self {
            alphabet,
            learning,
            splices,
            partners: alphabet.partners(),
            graphs: Vec::new(),
            boundaries: Boundaries::default(),
            seen: FxHashSet::default(),
            waiting: BinaryHeap::new(),
            reducers: FxHashMap::default(),
            prospects: None,
            are_prospects_stale: true,
            rules: Vec::new(),
            starters: Vec::new(),
        }
    }

    /// Gives whether every complete graph is now reducible.
    pub fn build(&mut self, progress: &Progress) -> Result<bool> {
        let alphabet = self.alphabet;
        alphabet
            .halves()
            .filter(|half| half.is_forwards())
            .for_each(|half| self.keep(Piece::edge(half)));
        for primitive in alphabet.primitive_ids() {
            if let Some(piece) = self.unexplained(Piece::corner(primitive, alphabet)) {
                self.keep(piece);
            }
        }
        let (mut reached, mut looks) = (0, 0);
        while let Some(Reverse((rank, parent, glue))) = self.waiting.pop() {
            if rank > reached {
                reached = rank;
                self.look_back();
            }
            let Some(child) = self.graphs[parent]
                .as_ref()
                .map(|parent| parent.glued(glue, alphabet))
            else {
                continue;
            };
            progress.check_cancelled()?;
            looks += 1;
            match self.unexplained(child) {
                _ if looks > LOOKS * self.learning.size_limit => return Ok(false),
                Some(_) if rank == PAST_LIMITS || self.graphs.len() >= self.learning.size_limit => {
                    return Ok(false);
                }
                Some(child) => self.keep(child),
                None => {}
            }
        }
        Ok(true)
    }

    pub fn has_stubs(&self) -> bool {
        self.graphs
            .iter()
            .flatten()
            .any(|piece| piece.word.len() == 1)
    }

    pub fn finish(self) -> (Vec<Rule>, Vec<Starter>) {
        (self.rules, self.starters)
    }

    /// Gives a graph back unless it is known, reducible or hopeless, or can be made a rule.
    fn unexplained(&mut self, piece: Piece) -> Option<Piece> {
        let can_complete = self
            .prospects
            .as_ref()
            .is_none_or(|prospects| prospects.can_complete(&piece, self.alphabet));
        if !can_complete
            || !self.seen.insert(piece.net.digest())
            || self.is_reducible(&piece.net, true)
        {
            return None;
        }
        if piece.word.is_empty() {
            let (host, anchor) = piece.net.host(self.alphabet)?;
            self.starters.push(Starter {
                part: Part::whole(Arc::new(piece)),
                host,
                anchor,
                drawn: None,
            });
            return None;
        }
        let spliced = || {
            self.splices
                .then(|| self.boundaries.spliced(&piece.word, 0))
                .flatten()
        };
        let Some(right) = self.boundaries.whole(&piece.word, 0).or_else(spliced) else {
            return Some(piece);
        };
        self.add_rule(Arc::new(piece), right);
        None
    }

    fn is_reducible(&self, net: &Net, by_descendants: bool) -> bool {
        net.slots().any(|slot| {
            let mut reducers = Clue::at(net, slot, self.alphabet)
                .filter_map(|clue| self.reducers.get(&clue))
                .flatten();
            reducers.any(|Reducer { left, spared }| {
                left.is_at(net, slot, self.alphabet)
                    && spared
                        .iter()
                        .all(|piece| by_descendants && !piece.is_in(net, self.alphabet))
            })
        })
    }

    fn add_rule(&mut self, left: Arc<Piece>, right: Vec<Part>) {
        let spared = right
            .iter()
            .filter(|part| left.is_in(&part.piece.net, self.alphabet))
            .map(|part| part.piece.clone())
            .collect();
        self.are_prospects_stale |= left.net.vertices.len() <= 2;
        self.reducers.entry(left.clue()).or_default().push(Reducer {
            left: left.clone(),
            spared,
        });
        self.rules.push(Rule {
            sides: [vec![Part::whole(left)], right],
        });
    }

    fn keep(&mut self, piece: Piece) {
        let (usual_open, most_open) = if self.alphabet.is_solid {
            (5, 7)
        } else {
            (6, 6)
        };
        let is_allowed = |glue: &Glue| {
            !piece.is_edge() && (self.learning.loops || !matches!(glue, Glue::Loop(_)))
        };
        for glue in piece.glues(&self.partners).filter(is_allowed) {
            let word = piece.word_after(glue, self.alphabet);
            let closes =
                self.learning.loops && (0..word.len()).any(|place| word::can_loop(&word, place));
            let open = word.len() - 2 * usize::from(closes);
            let is_within = open <= most_open
                && word
                    .iter()
                    .all(|item| (-FULL * 3 / 2..=FULL * 5 / 2).contains(&item.1));
            let rank = piece.net.vertices.len()
                + usize::from(matches!(glue, Glue::Branch(..)))
                + open
                + WIDE * open.saturating_sub(usual_open);
            self.waiting.push(Reverse((
                if is_within { rank } else { PAST_LIMITS },
                self.graphs.len(),
                glue,
            )));
        }
        let piece = Arc::new(piece);
        self.boundaries.insert(&piece);
        self.graphs.push(Some(piece));
    }

    /// A graph with few half-edges may come late, and simplify earlier ones with more.
    fn look_back(&mut self) {
        for place in (0..self.graphs.len())
            .filter(|_| self.splices)
            .collect::<Vec<_>>()
        {
            let right = self.graphs[place]
                .as_ref()
                .and_then(|piece| self.boundaries.spliced(&piece.word, 0));
            let Some(left) = self.graphs[place].take_if(|_| right.is_some()) else {
                continue;
            };
            self.boundaries.remove(&left);
            if !self.is_reducible(&left.net, true) {
                self.add_rule(left, right.unwrap_or_default());
            }
        }
        if std::mem::take(&mut self.are_prospects_stale) {
            self.prospects = Prospects::new(self.alphabet, &self.partners, |pair| {
                self.is_reducible(&pair.net, false)
            });
        }
    }
}
