//! The random walk, and how each of its steps proposes a change (Merrell, section 6.1).
//!
//! A step does one of three things: it adds a new shape by a starter rule, it moves a vertex, or it
//! applies a rule in either direction where one matches. Only [`RandomWalk::try_place`] changes the
//! drawing, and it keeps the planarity check and the cost function up to date with it.
//!
//! A *starter rule* makes a closed shape from nothing, inside some face. Any other rule has two
//! *sides*, of one or more small graphs each, and either side can replace the other. An *arm* is a
//! half-edge that leaves a vertex.

use rustc_hash::FxHashMap;

use super::GenerateOptions;
use super::cost::CostFunction;
use super::drawing::GraphDrawing;
use super::grid::GroundGrid;
use super::planarity::PlanarityCheck;
use crate::base::Result;
use crate::by_example::alphabet::{BEYOND_BORDER, FaceLabelId, GROUND};
use crate::by_example::angle_graph::Arm;
use crate::by_example::assembly::MatchKey;
use crate::by_example::drawing_space::AllowedLengths;
use crate::by_example::grammar::{GraphGrammar, RuleGraph, StarterRule};
use crate::by_example::random::RandomStream;
use crate::by_example::rewrite::{GraphEdit, RuleMatch};
use crate::geometry::{Point, Rect, polyline};
use crate::surface::Vec3;

/// The fractions of the steps that try a starter rule, and that only move vertices.
const STARTER_CHANCE: f64 = 0.08;
const MOVE_CHANCE: f64 = 0.22;
/// A starter's graph is hard to place and easy to remove, so it gets several attempts, and few of
/// its removals are proposed.
const STARTER_ATTEMPTS: usize = 4;
const REMOVAL_CHANCE: f64 = 0.1;
/// How many random arms are tried in search of a rule that matches, or of a face to start in.
const SEARCH_ATTEMPTS: usize = 12;
/// How many random vertices are tried in search of one that was not removed.
const VERTEX_ATTEMPTS: usize = 50;

/// If a rule's side has several graphs, the others are looked for this near to the first, as a
/// fraction of the longest edge.
const SEARCH_RADIUS: f64 = 0.75;
/// Their distances are scaled by a random factor from this to 1, so the nearest need not win.
const MIN_DISTANCE_FACTOR: f64 = 0.3;
/// The gap that edges must keep from each other is at most this fraction of the shortest edge.
/// Otherwise the two edges at the ends of a shortest one would always be too near each other.
const MAX_GAP_FRACTION: f64 = 0.95;

/// A rule in one direction.
#[derive(Clone, Copy)]
struct DirectedRule<'a> {
    from: &'a [RuleGraph],
    to: &'a [RuleGraph],
}

/// A change to the angle graph, which has yet to be given positions.
pub struct Proposal<'a> {
    pub edit: GraphEdit,
    /// Where a new part goes that nothing holds in place.
    pub focus: Vec3,
    /// The starter rule that the edit applies, if it applies one.
    pub starter: Option<&'a StarterRule>,
    /// A vertex that is to move, for a change that does nothing else.
    pub moved_vertex: Option<usize>,
}

/// A graph drawing, and all that it takes to change it by one step.
pub struct RandomWalk<'a> {
    pub grammar: &'a GraphGrammar,
    pub options: &'a GenerateOptions<'a>,
    /// The box around the outline.
    pub bounds: Rect,
    /// The lengths that an edge may have, for each half-edge label.
    pub lengths: Vec<AllowedLengths>,
    rules_by_key: FxHashMap<MatchKey, Vec<DirectedRule<'a>>>,

    pub drawing: GraphDrawing<'a>,
    pub planarity: PlanarityCheck<'a>,
    pub cost: CostFunction<'a>,
    pub random: RandomStream,
    /// How many *pieces* starter rules have added. Those are shapes that lie inside no other.
    pieces_started: usize,
    /// The face that the first shape starts in.
    outermost_face: FaceLabelId,
}

impl<'a> RandomWalk<'a> {
    pub fn new(grammar: &'a GraphGrammar, options: &'a GenerateOptions) -> Result<Self> {
        let alphabet = &grammar.alphabet;
        let lengths = options.lengths_by_label(alphabet)?;
        let gap = lengths
            .iter()
            .map(|allowed| MAX_GAP_FRACTION * allowed.min)
            .fold(options.gap, f64::min);

        let bounds = polyline::bounds(options.outline.items().iter().copied());
        let grid = GroundGrid::new(bounds, options.shortest);
        Ok(Self {
            grammar,
            options,
            bounds,
            lengths,
            rules_by_key: index_rules(grammar),
            drawing: GraphDrawing::new(alphabet),
            planarity: PlanarityCheck::new(alphabet, options, grid, gap),
            cost: CostFunction::new(alphabet, options, grid)?,
            random: RandomStream::new(options.seed),
            pieces_started: 0,
            outermost_face: alphabet.outermost_face(),
        })
    }

    /// Proposes a change, and makes it if it is accepted.
    pub fn step(&mut self) {
        let roll = self.random.fraction();
        if roll < STARTER_CHANCE || self.pieces_started == 0 {
            self.start_shape();
            return;
        }

        let proposal = if roll < STARTER_CHANCE + MOVE_CHANCE {
            self.propose_move()
        } else {
            self.search(Self::propose_rule)
                .or_else(|| self.propose_move())
        };
        if let Some(proposal) = proposal {
            self.try_place(&proposal);
        }
    }

    /// Repeats a random attempt a few times, until it finds something.
    fn search<T>(&mut self, attempt: impl Fn(&mut Self) -> Option<T>) -> Option<T> {
        (0..SEARCH_ATTEMPTS).find_map(|_| attempt(self))
    }

    /// A random arm of a random vertex.
    fn random_arm(&mut self) -> Option<Arm> {
        let vertices = &self.drawing.graph.vertices;
        for _ in 0..VERTEX_ATTEMPTS {
            let vertex = self.random.below(vertices.len());
            // A removed vertex keeps its slot, but has no arms.
            let degree = vertices.get(vertex).map_or(0, |found| found.mates.len());
            if degree > 0 {
                let index = self.random.below(degree);
                return Some(Arm { vertex, index });
            }
        }
        None
    }

    /// Proposes to move a random vertex, and to leave the angle graph as it is.
    fn propose_move(&mut self) -> Option<Proposal<'a>> {
        let vertex = self.random_arm()?.vertex;
        Some(Proposal {
            edit: GraphEdit::default(),
            focus: self.drawing.points[vertex],
            starter: None,
            moved_vertex: Some(vertex),
        })
    }
}

/// Starter rules.
impl<'a> RandomWalk<'a> {
    /// Makes a few attempts to add one new shape.
    fn start_shape(&mut self) {
        for _ in 0..STARTER_ATTEMPTS {
            let Some(starter) = self.pick_starter() else {
                continue;
            };
            let Some(proposal) = self.propose_starter(starter) else {
                continue;
            };
            if self.try_place(&proposal) {
                self.pieces_started += usize::from(starter.host.face.is_background());
                return;
            }
        }
    }

    /// A random one of the starter rules that may be used now. Rules are listed as they were found,
    /// so favouring the early ones favours the simple ones.
    fn pick_starter(&mut self) -> Option<&'a StarterRule> {
        let grammar = self.grammar;
        let usable: Vec<&StarterRule> = grammar
            .starters
            .iter()
            .filter(|starter| self.can_start_in(starter.host.face))
            .collect();
        self.random.pick_early(&usable).copied()
    }

    fn can_start_in(&self, face: FaceLabelId) -> bool {
        // If there is a border, it comes first, and only once.
        if self.pieces_started == 0 {
            return face == self.outermost_face;
        }
        if self.grammar.is_connected || face == BEYOND_BORDER {
            return false;
        }
        face != GROUND || self.pieces_started < self.options.pieces
    }

    fn propose_starter(&mut self, starter: &'a StarterRule) -> Option<Proposal<'a>> {
        let focus = if starter.host.face.is_background() {
            self.random_point_on_ground()?
        } else {
            self.random_point_in(starter.host.face)?
        };

        // A starter replaces nothing, so it has no old side and no matches.
        let edit = GraphEdit::new(&self.drawing.graph, &[], &[], starter.graph.as_side())?;
        Some(Proposal {
            edit,
            focus,
            starter: Some(starter),
            moved_vertex: None,
        })
    }

    /// A random point in the box around the outline, if it happens to be inside the outline.
    fn random_point_on_ground(&mut self) -> Option<Vec3> {
        let x = self.random.between(self.bounds.x0, self.bounds.x1);
        let y = self.random.between(self.bounds.y0, self.bounds.y1);

        let sides = self.options.outline.iter().flat_map(polyline::segments);
        let winding: i32 = sides
            .map(|side| polyline::winding(side, Point::new(x, y)))
            .sum();
        (winding != 0).then_some(Vec3::new(x, y, 0.0))
    }

    /// A point that is likely to lie in a face with this label, being some way in from its edge.
    fn random_point_in(&mut self, face: FaceLabelId) -> Option<Vec3> {
        let grammar = self.grammar;
        let alphabet = &grammar.alphabet;
        let (edge, inwards) = self.search(|walk| {
            let arm = walk.random_arm()?;
            let label = &alphabet[walk.drawing.graph.label(arm, alphabet)];
            if label.face_after != face {
                return None;
            }
            let inwards = alphabet[face].normal.cross(label.direction);
            Some((walk.drawing.edge(arm)?, inwards))
        })?;

        let max_depth = self.random.between(self.options.gap, self.options.longest);
        // The square root favours points that are further in, where a shape has more room.
        let depth = max_depth * self.random.fraction().sqrt();
        let [start, end] = edge.points;
        Some(start.lerp(end, self.random.fraction()) + inwards * depth)
    }
}

/// The other rules.
impl<'a> RandomWalk<'a> {
    /// Picks an arm and a rule that could start there, and proposes the rule if it matches.
    fn propose_rule(&mut self) -> Option<Proposal<'a>> {
        let grammar = self.grammar;
        let arm = self.random_arm()?;
        let focus = self.drawing.points[arm.vertex];
        let DirectedRule { from, to } = self.pick_rule_at(arm)?;

        let graph = &self.drawing.graph;
        let first_match = RuleMatch::at(&from[0].assembly, graph, arm, &grammar.alphabet)?;
        let mut matches = vec![first_match];
        for part in &from[1..] {
            let next_match = self.match_near(part, focus, &matches)?;
            matches.push(next_match);
        }

        Some(Proposal {
            edit: GraphEdit::new(&self.drawing.graph, from, &matches, to)?,
            focus,
            starter: None,
            moved_vertex: None,
        })
    }

    /// A random rule that is filed under one of an arm's keys. The simple ones are favoured.
    fn pick_rule_at(&mut self, arm: Arm) -> Option<DirectedRule<'a>> {
        let mut keys = MatchKey::all_at(&self.drawing.graph, arm, &self.grammar.alphabet);
        let key = keys.nth(self.random.below(MatchKey::PER_ARM))?;
        let rule = *self.random.pick_early(self.rules_by_key.get(&key)?)?;

        let removes_shape = rule.to.is_empty();
        if removes_shape && self.random.fraction() >= REMOVAL_CHANCE {
            return None;
        }
        Some(rule)
    }

    /// Matches a further graph of a rule's side near `focus`, clear of the `earlier` matches.
    fn match_near(
        &mut self,
        part: &RuleGraph,
        focus: Vec3,
        earlier: &[RuleMatch],
    ) -> Option<RuleMatch> {
        let graph = &self.drawing.graph;
        let alphabet = &self.grammar.alphabet;
        let radius = SEARCH_RADIUS * self.options.longest;
        let edges = self.planarity.edges_near(focus, radius);

        let mut nearest = None;
        let mut least_distance = f64::INFINITY;
        for arm in edges.flat_map(|edge| edge.ends) {
            let Some(found) = RuleMatch::at(&part.assembly, graph, arm, alphabet) else {
                continue;
            };
            if !earlier.iter().all(|other| found.is_disjoint(other, graph)) {
                continue;
            }

            let factor = self.random.between(MIN_DISTANCE_FACTOR, 1.0);
            let distance = self.drawing.points[arm.vertex].distance(focus) * factor;
            if nearest.is_none() || distance.total_cmp(&least_distance).is_lt() {
                nearest = Some(found);
                least_distance = distance;
            }
        }
        nearest
    }
}

/// Files each rule in both directions, by what the side that it replaces starts with. Starter rules
/// are filed in reverse, to remove shapes, but only for those that lie inside other shapes.
fn index_rules(grammar: &GraphGrammar) -> FxHashMap<MatchKey, Vec<DirectedRule<'_>>> {
    let mut directed = Vec::new();
    for rule in &grammar.rules {
        let left = rule.left.as_side();
        let right = rule.right.as_slice();
        directed.push(DirectedRule {
            from: left,
            to: right,
        });
        directed.push(DirectedRule {
            from: right,
            to: left,
        });
    }
    for starter in &grammar.starters {
        if !starter.host.face.is_background() {
            directed.push(DirectedRule {
                from: starter.graph.as_side(),
                to: &[],
            });
        }
    }

    let mut by_key: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for rule in directed {
        let key = rule.from[0].assembly.match_key();
        by_key.entry(key).or_default().push(rule);
    }
    by_key
}
