//! Runs a grammar: the production process of Li et al., sections 3 and 4.3.
//!
//! Symbols wait in a `queue`. Each in turn gets one of its rules by `choice`, and that rule's
//! `commands` run, which may `travel`, `place` shapes and add more symbols. This goes on until none
//! is waiting or the budget has run out.
//!
//! A symbol's random values are hashes of its path through the derivation. So a change in one
//! branch reaches another only where they collide.

mod choice;
mod commands;
mod evaluate;
mod place;
mod queue;
mod starts;
mod travel;

use std::sync::Arc;

use smallvec::SmallVec;

use super::lines::GrownLines;
use super::output::GrownGeometry;
use super::program::{Rules, SymbolId};
use super::queries::FLOW_COUNT;
use super::scope::ShapeScope;
use super::shapes::PlacedShapes;
use crate::base::{Error, Result};
use crate::field::Site;
use crate::field::flow::marks::GroundMark;
use crate::field::flow::{Ground, SampledFlow, space_to_page};
use crate::geometry::{Key, Labels, Point, Rect};
use crate::surface::Vec3;
use commands::CommandOutcome;
use queue::SymbolQueue;

// A grammar can run for ever without drawing anything. So for each shape or knot that the budget
// allows, it also allows only so much other work.

/// Rules applied, commands run and steps walked.
const STEPS_PER_ITEM: usize = 60;
/// Pairs that are tested for collisions.
const EFFORT_PER_ITEM: usize = 3000;
/// Symbols that are waiting at one time.
const WAITING_PER_ITEM: usize = 2;

/// Where a grammar grows.
pub struct GrowthDomain<'a> {
    pub ground: Ground,
    /// On a page, growth ends at this box.
    pub window: Rect,
    /// On a page, growth also ends wherever this gives false.
    pub mask: Option<&'a dyn Fn(Point) -> bool>,
    /// What the starts, and the variables `x`, `y` and `z`, are fractions of. It is the ground,
    /// unless a face is being filled.
    pub frame: Ground,
}

impl GrowthDomain<'_> {
    /// Whether growth may reach a point of the ground.
    fn allows(&self, point: Vec3) -> bool {
        if matches!(self.ground, Ground::Shell(_)) {
            return true;
        }
        let point = space_to_page(point);
        self.window.contains(point) && self.mask.is_none_or(|mask| mask(point))
    }
}

/// What to grow, and from where.
pub struct Growth<'a> {
    pub rules: &'a Rules,
    /// `F1`, `F2` and `F3`. Every move follows the first.
    pub flows: [Option<Arc<SampledFlow>>; FLOW_COUNT],
    /// The grammar's unit, in px.
    pub unit: f64,
    pub starts: Vec<GroundMark>,
    /// When all has grown, new starts are tried about this many px apart. With 0, none are.
    pub sow_spacing: f64,
    /// The most shapes and knots of lines, together.
    pub budget: usize,
    pub seed: Key,
}

impl Growth<'_> {
    /// Derives the grammar. If the budget runs out, this gives what has grown so far.
    pub fn derive(&self, domain: &GrowthDomain, site: &Site) -> Result<GrownGeometry> {
        let program = &self.rules.program;
        if let Some(flow) = program.last_queried_flow
            && self.flows[flow].is_none()
        {
            let number = flow + 1;
            let message = format!("its rules ask about F{number}, and no flow is wired there.");
            return Err(Error::invalid(message));
        }

        let mut derivation = Derivation::new(self, domain, site);
        derivation.grow_from_starts()?;
        if self.sow_spacing > 0.0 {
            derivation.sow()?;
        }

        Ok(GrownGeometry {
            is_over_budget: derivation.is_over_budget(),
            instances: derivation.shapes.instances,
            lines: derivation.lines.lines,
            assets: program.assets.clone(),
            smooth: self.rules.smooth,
        })
    }
}

/// The values of a symbol's parameters.
type SymbolArguments = SmallVec<[f64; 4]>;

/// A symbol that has yet to be replaced.
struct PendingSymbol {
    symbol: SymbolId,
    scope: ShapeScope,
    arguments: SymbolArguments,
    /// A hash of its path through the derivation.
    key: Key,
}

/// One replacement of a symbol, while it is under way.
struct Production<'a> {
    arguments: &'a [f64],
    /// The labels of what it places or draws.
    labels: Labels,
    key: Key,
    /// How many keys have been derived from `key`.
    key_count: u64,
    /// The line of the rule that is being tried or applied, for errors.
    line: usize,
}

impl Production<'_> {
    /// A new key, for a random number, a shape, a line or a symbol.
    fn next_key(&mut self) -> Key {
        self.key_count += 1;
        self.key.with(self.key_count)
    }

    /// An error that is placed at the rule.
    fn error(&self, message: &str) -> Error {
        Error::invalid(message).at_line(self.line)
    }
}

/// The state of a growth that is under way.
struct Derivation<'a> {
    growth: &'a Growth<'a>,
    domain: &'a GrowthDomain<'a>,
    site: &'a Site,
    shapes: PlacedShapes<'a>,
    lines: GrownLines,
    queue: SymbolQueue<'a>,
    /// The symbols that the current production has added. They are queued only when it ends, since
    /// a locked set may take them back.
    successors: Vec<PendingSymbol>,
    /// How many locked sets are open.
    lock_depth: usize,
    /// How many rules have been applied, commands run and steps walked.
    steps: usize,
}

impl<'a> Derivation<'a> {
    fn new(growth: &'a Growth<'a>, domain: &'a GrowthDomain<'a>, site: &'a Site) -> Self {
        let is_flat = matches!(domain.ground, Ground::Plane(_));
        Self {
            growth,
            domain,
            site,
            shapes: PlacedShapes::new(&growth.rules.program.assets, is_flat, growth.unit),
            lines: GrownLines::new(growth.unit),
            queue: SymbolQueue::new(growth.rules),
            successors: Vec::new(),
            lock_depth: 0,
            steps: 0,
        }
    }

    fn is_over_budget(&self) -> bool {
        let budget = self.growth.budget;
        self.shapes.instances.len() + self.lines.knot_count() >= budget
            || self.steps >= STEPS_PER_ITEM * budget
            || self.shapes.effort + self.lines.effort >= EFFORT_PER_ITEM * budget
    }

    /// Derives `successors`, and all that they lead to.
    fn run(&mut self) -> Result<()> {
        let budget = self.growth.budget;
        while !self.is_over_budget() {
            self.site.progress().check_cancelled()?;
            self.queue.append(&mut self.successors);
            let Some(next) = self.queue.pop() else {
                break;
            };

            // Symbols that only multiply would fill the memory long before they used up the steps.
            if self.queue.len() > WAITING_PER_ITEM * budget {
                self.steps += STEPS_PER_ITEM * budget;
            }
            if self.domain.allows(next.scope.spot.point) {
                self.produce(next)?;
            }
        }
        self.successors.clear();
        Ok(())
    }

    /// Replaces a symbol by one of its rules, or by nothing if none is chosen.
    fn produce(&mut self, pending: PendingSymbol) -> Result<CommandOutcome> {
        let symbol = self.growth.rules.program.symbol(pending.symbol);
        let mut production = Production {
            arguments: &pending.arguments,
            labels: symbol.labels,
            key: pending.key,
            key_count: 0,
            line: 0,
        };
        let mut scope = pending.scope;
        scope.depth += 1;
        self.steps += 1;

        let Some(rule) = self.choose_rule(&symbol.rules, &scope, &mut production)? else {
            return Ok(CommandOutcome::NOTHING);
        };
        production.line = rule.line;
        self.run_commands(&rule.commands, &mut scope, &mut production)
    }
}
