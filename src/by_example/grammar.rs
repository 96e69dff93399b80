//! A graph grammar: the rules that were learnt from an example (section 5).
//!
//! Both sides of a rule have the same boundary string, so applying it in either direction leaves a
//! complete graph complete, and every face still turns once around.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::alphabet::Alphabet;
use super::angle_graph::HostFace;
use super::assembly::Assembly;
use crate::surface::Vec3;

/// Rough sizes in bytes, for the cache's budget.
const BYTES_PER_RULE: usize = 400;
const BYTES_PER_VERTEX: usize = 200;

/// The primitives of an example, and the rules that build new graphs from them.
#[derive(Debug)]
pub struct GraphGrammar {
    pub(super) alphabet: Alphabet,
    pub(super) rules: Vec<RewriteRule>,
    pub(super) starters: Vec<StarterRule>,
    /// Whether it can make every shape that has only the example's corners.
    pub(super) is_complete: bool,
    /// Whether it makes one connected shape, and so uses a starter rule only once (appendix A).
    pub(super) is_connected: bool,
}

/// Two sides with one boundary string. Either can replace the other (section 5.2).
#[derive(Debug)]
pub struct RewriteRule {
    pub left: RuleGraph,
    /// Simpler graphs, whose boundary strings splice together into that of the left side.
    pub right: Vec<RuleGraph>,
}

/// One connected graph on a side of a rule.
#[derive(Debug)]
pub struct RuleGraph {
    pub assembly: Arc<Assembly>,
    /// For each of its open half-edges, the position of that in the rule's boundary string.
    pub positions: Vec<usize>,
}

/// A complete graph, which can appear from nothing inside a face (section 5.3.1).
#[derive(Debug)]
pub struct StarterRule {
    pub graph: RuleGraph,
    pub host: HostFace,
    /// Where its vertices were, if it is a part of the example.
    pub example_points: Option<Vec<Vec3>>,
}

impl RuleGraph {
    /// A graph that is a whole side by itself, so that its boundary string is the rule's.
    pub fn whole_side(assembly: Arc<Assembly>) -> Self {
        Self {
            positions: (0..assembly.boundary.len()).collect(),
            assembly,
        }
    }

    /// This graph as a side that holds no other.
    pub fn as_side(&self) -> &[Self] {
        std::slice::from_ref(self)
    }
}

impl GraphGrammar {
    /// Whether it was learnt from polyhedra, and not from a drawing.
    pub fn is_solid(&self) -> bool {
        self.alphabet.is_solid
    }

    /// A line for the user, such as "6 primitives, 12 rules, complete".
    pub fn summary(&self) -> String {
        let primitives = self.alphabet.primitives.len();
        let rules = self.rules.len() + self.starters.len();
        let state = if self.is_complete {
            "complete"
        } else {
            "cut short at its size limit"
        };
        format!("{primitives} primitives, {rules} rules, {state}")
    }

    /// Advice for the user, if the grammar has nothing but starter rules.
    pub fn warning(&self) -> Option<&'static str> {
        self.rules.is_empty().then_some(
            "the example repeats too little to vary, so it can only be stretched and copied. \
             Draw more edges with the same angle and the same colours beside them, or raise \
             \"angle tolerance\".",
        )
    }

    /// The names by which the user can refer to its edges and faces, sorted and each once.
    pub fn names(&self) -> Vec<String> {
        let names: BTreeSet<String> = self
            .alphabet
            .label_ids()
            .flat_map(|label| self.alphabet.names(label).names())
            .map(String::from)
            .collect();
        names.into_iter().collect()
    }

    /// An estimate of the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.rules
            .iter()
            .map(|rule| BYTES_PER_RULE + BYTES_PER_VERTEX * rule.left.assembly.vertex_count())
            .sum()
    }
}
