//! Algorithm 1: glues ever larger graphs together, and makes a rule of each one that simpler graphs
//! can replace (Merrell, sections 5.1 to 5.7).
//!
//! - A graph's *boundary string* lists its open half-edges, with the angles between them. Graphs
//!   with the same string can replace each other. A graph with none open is *complete*.
//! - A *child* of a graph has one more gluing: to a new vertex, or of two of its own half-edges.
//! - A *splice* joins the strings of several graphs into one, so that together they can replace a
//!   single graph.
//! - A rule *reduces* any graph that contains its left side, since its right side is simpler.
//!
//! Only a graph that no rule reduces joins the hierarchy and has children. So if the queue of
//! children runs out, every complete graph is reducible, and the rules can make them all.
//!
//! The paper takes graphs by generation, parents before children. Here they are ranked by their
//! vertices plus their *width*, the number of open half-edges. So loops close early, and that is
//! where rules are found.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::LearnOptions;
use super::completability::TurningBounds;
use super::splice::BoundaryIndex;
use crate::base::{Progress, Result};
use crate::by_example::alphabet::{Alphabet, PrimitiveArm};
use crate::by_example::angle_graph::AngleGraph;
use crate::by_example::assembly::{Assembly, Gluing, MatchKey};
use crate::by_example::boundary::{Centidegrees, FULL_TURN, can_loop_glue};
use crate::by_example::grammar::{RewriteRule, RuleGraph, StarterRule};
use crate::geometry::Key;

/// The rank of a child that is past the limits of section 5.7. It is only examined to tell whether
/// the grammar is complete.
const PAST_LIMITS: usize = usize::MAX;
/// A boundary with an angle outside this range is a spiral, and so past the limits.
const ALLOWED_ANGLES: RangeInclusive<Centidegrees> = -FULL_TURN * 3 / 2..=FULL_TURN * 5 / 2;
/// What each open half-edge beyond the usual adds to a rank, so that wide graphs wait until the
/// narrow ones are done.
const WIDTH_PENALTY: usize = 100;
/// The search gives up after examining this many children for each graph that the size limit
/// allows.
const CHILDREN_PER_GRAPH: usize = 12;

/// How many open half-edges a graph may have.
struct WidthLimits {
    /// Any more cost the [`WIDTH_PENALTY`].
    usual: usize,
    /// Any more are past the limits.
    max: usize,
}

const DRAWING_WIDTH: WidthLimits = WidthLimits { usual: 6, max: 6 };
const SOLID_WIDTH: WidthLimits = WidthLimits { usual: 5, max: 7 };

/// A child that has yet to be glued and examined. The least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PendingChild {
    rank: usize,
    /// An index into the hierarchy's graphs.
    parent: usize,
    gluing: Gluing,
}

/// The left side of a rule, which makes the graphs that contain it reducible (section 5.2.1).
struct Reducer {
    left: Arc<Assembly>,
    /// The graphs on the rule's right that themselves contain its left. The rule does not simplify
    /// them, or any graph that contains them (section 5.4).
    exceptions: Vec<Arc<Assembly>>,
}

/// What building a hierarchy found.
pub struct FoundRules {
    pub rules: Vec<RewriteRule>,
    pub starters: Vec<StarterRule>,
    /// Whether every complete graph is reducible.
    pub is_complete: bool,
    /// Whether the hierarchy holds a stub, which is a graph with one half-edge (section 5.5).
    pub has_stubs: bool,
}

/// The state of the search: the irreducible graphs so far, and the rules that reduce the others.
pub struct Hierarchy<'a> {
    alphabet: &'a Alphabet,
    options: LearnOptions,
    /// Whether the right side of a rule may hold several graphs.
    can_splice: bool,
    /// For each half-edge label, the arms that can be glued to it.
    partners: Vec<Vec<PrimitiveArm>>,

    /// The graphs in the order that they were added. One that later graphs reduced is `None`.
    graphs: Vec<Option<Arc<Assembly>>>,
    /// The same graphs, by their boundary strings.
    by_boundary: BoundaryIndex,
    /// The canonical hashes of the graphs that were examined, since a child has several parents.
    seen: FxHashSet<Key>,
    queue: BinaryHeap<Reverse<PendingChild>>,

    rules: Vec<RewriteRule>,
    starters: Vec<StarterRule>,
    reducers: FxHashMap<MatchKey, Vec<Reducer>>,

    /// How far the outline of a face can turn, which shows that some graphs can never be completed.
    /// It is `None` until it is first worked out, and for an alphabet that is too large.
    turning_bounds: Option<TurningBounds>,
    /// Whether a rule for two vertices or fewer was found since the bounds were worked out.
    are_bounds_stale: bool,
}

impl<'a> Hierarchy<'a> {
    pub fn new(alphabet: &'a Alphabet, options: LearnOptions, can_splice: bool) -> Self {
        Self {
            alphabet,
            options,
            can_splice,
            partners: alphabet.gluing_partners(),
            graphs: Vec::new(),
            by_boundary: BoundaryIndex::default(),
            seen: FxHashSet::default(),
            queue: BinaryHeap::new(),
            rules: Vec::new(),
            starters: Vec::new(),
            reducers: FxHashMap::default(),
            turning_bounds: None,
            are_bounds_stale: true,
        }
    }

    /// Searches until no child is left, or a limit is reached.
    pub fn build(mut self, progress: &Progress) -> Result<FoundRules> {
        self.add_edges_and_primitives();
        let is_complete = self.examine_children(progress)?;

        let mut graphs = self.graphs.iter().flatten();
        let has_stubs = graphs.any(|graph| graph.boundary.len() == 1);
        Ok(FoundRules {
            rules: self.rules,
            starters: self.starters,
            is_complete,
            has_stubs,
        })
    }

    /// Adds the graphs that the search starts from: bare edges and single vertices. These are the
    /// paper's generations 0 and 1 (section 4.3).
    fn add_edges_and_primitives(&mut self) {
        let alphabet = self.alphabet;
        for label in alphabet.label_ids().filter(|label| label.is_forwards()) {
            self.add_graph(Assembly::of_edge(label));
        }
        for primitive in alphabet.primitive_ids() {
            if let Some(irreducible) = self.examine(Assembly::of_primitive(primitive, alphabet)) {
                self.add_graph(irreducible);
            }
        }
    }

    /// Works through the queue. Returns whether it ran out before any limit was reached.
    fn examine_children(&mut self, progress: &Progress) -> Result<bool> {
        let size_limit = self.options.size_limit;
        let mut highest_rank = 0;
        let mut examined = 0;

        while let Some(Reverse(pending)) = self.queue.pop() {
            // At each new rank, apply what the lower ranks have found.
            if pending.rank > highest_rank {
                highest_rank = pending.rank;
                self.reduce_earlier_graphs();
                self.refresh_turning_bounds();
            }
            let Some(parent) = &self.graphs[pending.parent] else {
                continue;
            };
            let child = parent.child(pending.gluing, self.alphabet);
            progress.check_cancelled()?;

            let irreducible = self.examine(child);
            examined += 1;
            if examined > CHILDREN_PER_GRAPH * size_limit {
                return Ok(false);
            }
            if let Some(child) = irreducible {
                if pending.rank == PAST_LIMITS || self.graphs.len() >= size_limit {
                    return Ok(false);
                }
                self.add_graph(child);
            }
        }
        Ok(true)
    }

    /// Drops a graph that is a dead end, was seen before or is reducible, and makes a rule of it if
    /// it can. Otherwise it returns the graph, which belongs in the hierarchy.
    fn examine(&mut self, assembly: Assembly) -> Option<Assembly> {
        if let Some(bounds) = &self.turning_bounds
            && !bounds.can_complete(&assembly, self.alphabet)
        {
            return None;
        }
        let is_new = self.seen.insert(assembly.graph.canonical_hash());
        if !is_new || self.is_reducible(&assembly.graph) {
            return None;
        }

        if assembly.is_complete() {
            self.add_starter(assembly);
            return None;
        }

        // Look for simpler graphs with the same boundary string: one alone, or else several.
        let mut right = self.by_boundary.match_whole(&assembly.boundary);
        if right.is_none() && self.can_splice {
            right = self.by_boundary.match_spliced(&assembly.boundary);
        }
        match right {
            Some(right) => {
                self.add_rule(Arc::new(assembly), right);
                None
            }
            None => Some(assembly),
        }
    }

    /// Adds an irreducible graph, and queues its children. Those of a bare edge are the primitives,
    /// which are added separately.
    fn add_graph(&mut self, assembly: Assembly) {
        if !assembly.is_edge() {
            for gluing in assembly.gluings(&self.partners) {
                if matches!(gluing, Gluing::Loop { .. }) && !self.options.loops {
                    continue;
                }
                let pending = PendingChild {
                    rank: self.rank_of_child(&assembly, gluing),
                    parent: self.graphs.len(),
                    gluing,
                };
                self.queue.push(Reverse(pending));
            }
        }

        let assembly = Arc::new(assembly);
        self.by_boundary.insert(&assembly);
        self.graphs.push(Some(assembly));
    }

    /// A child's vertices plus its open half-edges. Two that can close a loop do not count.
    fn rank_of_child(&self, parent: &Assembly, gluing: Gluing) -> usize {
        let limits = if self.alphabet.is_solid {
            SOLID_WIDTH
        } else {
            DRAWING_WIDTH
        };
        let boundary = parent.boundary_after(gluing, self.alphabet);

        let can_close_loop = self.options.loops
            && (0..boundary.len()).any(|position| can_loop_glue(&boundary, position));
        let width = boundary.len() - 2 * usize::from(can_close_loop);
        let mut angles = boundary.iter().map(|entry| entry.angle);
        if width > limits.max || angles.any(|angle| !ALLOWED_ANGLES.contains(&angle)) {
            return PAST_LIMITS;
        }

        let adds_vertex = matches!(gluing, Gluing::Branch { .. });
        let vertices = parent.vertex_count() + usize::from(adds_vertex);
        vertices + width + WIDTH_PENALTY * width.saturating_sub(limits.usual)
    }

    /// Splices may reduce a graph that was irreducible when it was added, because graphs with few
    /// half-edges can come later than those with more.
    fn reduce_earlier_graphs(&mut self) {
        if !self.can_splice {
            return;
        }
        for index in 0..self.graphs.len() {
            if let Some(graph) = &self.graphs[index]
                && let Some(right) = self.by_boundary.match_spliced(&graph.boundary)
                && let Some(left) = self.graphs[index].take()
            {
                self.by_boundary.remove(&left);
                if !self.is_reducible(&left.graph) {
                    self.add_rule(left, right);
                }
            }
        }
    }

    fn refresh_turning_bounds(&mut self) {
        if self.are_bounds_stale {
            self.are_bounds_stale = false;
            self.turning_bounds = TurningBounds::new(self.alphabet, &self.partners, |pair| {
                self.is_always_reducible(&pair.graph)
            });
        }
    }
}

/// Rules, and the graphs that they reduce.
impl Hierarchy<'_> {
    /// Makes a starter rule of a complete graph, if it can lie in a face (section 5.3.1).
    fn add_starter(&mut self, assembly: Assembly) {
        if let Some(host) = assembly.graph.host_face(self.alphabet) {
            self.starters.push(StarterRule {
                graph: RuleGraph::whole_side(Arc::new(assembly)),
                host,
                example_points: None,
            });
        }
    }

    fn add_rule(&mut self, left: Arc<Assembly>, right: Vec<RuleGraph>) {
        let exceptions = right
            .iter()
            .filter(|part| left.occurs_in(&part.assembly.graph, self.alphabet))
            .map(|part| part.assembly.clone())
            .collect();
        let reducers = self.reducers.entry(left.match_key()).or_default();
        reducers.push(Reducer {
            left: left.clone(),
            exceptions,
        });

        // The turning bounds depend only on which pairs of primitives are reducible.
        self.are_bounds_stale |= left.vertex_count() <= 2;
        self.rules.push(RewriteRule {
            left: RuleGraph::whole_side(left),
            right,
        });
    }

    /// Whether some rule simplifies a graph.
    fn is_reducible(&self, graph: &AngleGraph) -> bool {
        self.contains_reducer(graph, |reducer| {
            let mut exceptions = reducer.exceptions.iter();
            !exceptions.any(|exception| exception.occurs_in(graph, self.alphabet))
        })
    }

    /// Whether some rule simplifies a graph, whatever else is glued to it.
    fn is_always_reducible(&self, graph: &AngleGraph) -> bool {
        self.contains_reducer(graph, |reducer| reducer.exceptions.is_empty())
    }

    /// Whether a graph contains the left side of a rule that `applies`.
    fn contains_reducer(&self, graph: &AngleGraph, applies: impl Fn(&Reducer) -> bool) -> bool {
        for arm in graph.arms() {
            let candidates = MatchKey::all_at(graph, arm, self.alphabet)
                .filter_map(|key| self.reducers.get(&key))
                .flatten();
            for reducer in candidates {
                if reducer.left.occurs_at(graph, arm, self.alphabet) && applies(reducer) {
                    return true;
                }
            }
        }
        false
    }
}
