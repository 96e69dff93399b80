//! The production process (Li et al., 3 and 4.3).
//!
//! Each shape's random values come from its path through the derivation, so a change in one branch reaches
//! another only where they collide.

mod commands;
mod values;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use smallvec::SmallVec;

use super::harvest::Harvest;
use super::lines::Lines;
use super::program::{Condition, Order, Rule, Rules};
use super::scope::Scope;
use super::shapes::Shapes;
use crate::base::{Error, Result, did_you_mean};
use crate::field::Site;
use crate::field::flow::marks::Mark;
use crate::field::flow::streamlines::scattered;
use crate::field::flow::{Ground, Sampled, on_page};
use crate::geometry::{Key, Labels, Point, Rect, direction};
use crate::surface::{Vec3, reference, turned};

/// The symbol that is sown, if a grammar has it.
const SOWN: &str = "Sow";
/// For each shape or segment of the budget, so many commands and steps may run,
const STEPS_EACH: usize = 60;
/// and so many pairs be tried for collisions.
const EFFORT_EACH: usize = 3000;

/// Where a grammar grows.
pub struct Stage<'a> {
    pub ground: Ground,
    /// On a page, growth ends at this box,
    pub window: Rect,
    /// and wherever this gives false.
    pub is_open: Option<&'a dyn Fn(Point) -> bool>,
    /// What the starts are shares of. It is the ground, unless a face is being filled.
    pub frame: Ground,
}

pub struct Growth<'a> {
    pub rules: &'a Rules,
    /// The first guides `T`.
    pub flows: [Option<Arc<Sampled>>; 3],
    /// One unit of the grammar, in px.
    pub unit: f64,
    pub starts: Vec<Mark>,
    /// When all has grown, new starts are tried about this many px apart. With 0, none are.
    pub sow: f64,
    /// The most shapes and segments.
    pub budget: usize,
    pub seed: Key,
}

type Values = SmallVec<[f64; 4]>;

struct Pending {
    symbol: usize,
    scope: Scope,
    values: Values,
    key: Key,
}

/// One use of a rule.
struct Production<'a> {
    values: &'a [f64],
    labels: Labels,
    key: Key,
    rolls: u64,
    line: usize,
}

/// What came of some commands.
#[derive(Clone, Copy, Default)]
struct Fate {
    placed: bool,
    /// Something collided, or left the ground.
    hit: bool,
    /// And the rest was dropped.
    cut: bool,
}

struct Derivation<'a> {
    growth: &'a Growth<'a>,
    stage: &'a Stage<'a>,
    site: &'a Site,
    shapes: Shapes<'a>,
    lines: Lines,
    /// By falling priority.
    queues: BTreeMap<i32, VecDeque<Pending>>,
    /// Those that the current production has made.
    fresh: Vec<Pending>,
    locks: usize,
    steps: usize,
}

impl Growth<'_> {
    pub fn on(&self, stage: &Stage, site: &Site) -> Result<Harvest> {
        let (symbols, is_flat) = (
            &self.rules.program.symbols,
            matches!(stage.ground, Ground::Plane(_)),
        );
        if let Some(missing) = (0..self.rules.program.flows)
            .rev()
            .take(1)
            .find(|&flow| self.flows[flow].is_none())
        {
            return Err(Error::invalid(format!(
                "its rules ask about F{}, and no flow is wired there.",
                missing + 1
            )));
        }
        let (shapes, lines) = (
            Shapes::new(&self.rules.program.pieces, is_flat, self.unit),
            Lines::new(self.unit),
        );
        let mut derivation = Derivation {
            growth: self,
            stage,
            site,
            shapes,
            lines,
            queues: BTreeMap::new(),
            fresh: Vec::new(),
            locks: 0,
            steps: 0,
        };
        let named = |name: &str| symbols.iter().position(|symbol| symbol.name == name);
        let start = |symbol, (spot, heading), key| Pending {
            symbol,
            scope: Scope::new(&stage.ground, spot, heading, self.unit),
            values: Values::new(),
            key,
        };
        for (mark, number) in self.starts.iter().zip(0..) {
            let unknown = || {
                Error::invalid(format!(
                    "it starts with \"{}\", which has no rule.{}",
                    mark.word,
                    did_you_mean(&mark.word, symbols.iter().map(|own| &own.name))
                ))
            };
            let symbol = named(&mark.word)
                .or((mark.word == "start").then_some(0))
                .ok_or_else(unknown)?;
            derivation
                .fresh
                .push(start(symbol, mark.on(&stage.frame), self.seed.with(number)));
        }
        derivation.run()?;
        if self.sow > 0.0 {
            for (spot, key) in scattered(
                &stage.ground,
                stage.window,
                self.sow,
                self.seed.with(u64::MAX),
            )? {
                let normal = stage.ground.normal(spot);
                derivation.fresh.push(start(
                    named(SOWN).unwrap_or(0),
                    (
                        spot,
                        turned(
                            reference(normal),
                            normal,
                            direction(360.0 * key.with(3).unit()),
                        ),
                    ),
                    key,
                ));
                derivation.run()?;
            }
        }
        let is_spent = derivation.is_spent();
        let Derivation { shapes, lines, .. } = derivation;
        Ok(Harvest {
            instances: shapes.instances,
            stems: lines.stems,
            pieces: self.rules.program.pieces.clone(),
            smooth: self.rules.smooth,
            is_spent,
        })
    }
}

impl Derivation<'_> {
    fn is_spent(&self) -> bool {
        let budget = self.growth.budget;
        self.shapes.instances.len() + self.lines.knots() >= budget
            || self.steps >= STEPS_EACH * budget
            || self.shapes.effort + self.lines.effort >= EFFORT_EACH * budget
    }

    fn run(&mut self) -> Result<()> {
        let rules = self.growth.rules;
        let mut waiting = 0;
        while !self.is_spent() {
            self.site.progress().check_cancelled()?;
            if rules.order == Order::Depth {
                self.fresh.reverse();
            }
            waiting += self.fresh.len();
            self.fresh.drain(..).for_each(|new| {
                self.queues
                    .entry(-rules.program.symbols[new.symbol].priority)
                    .or_default()
                    .push_back(new)
            });
            let take = if rules.order == Order::Depth {
                VecDeque::pop_back
            } else {
                VecDeque::pop_front
            };
            let Some(next) = self.queues.values_mut().find_map(take) else {
                break;
            };
            waiting -= 1;
            // Symbols that only multiply would fill the memory long before they had run.
            self.steps += if waiting > 2 * self.growth.budget {
                STEPS_EACH * self.growth.budget
            } else {
                0
            };
            if self.is_open(next.scope.spot.point) {
                self.produce(next)?;
            }
        }
        self.fresh.clear();
        Ok(())
    }

    fn is_open(&self, point: Vec3) -> bool {
        let Stage {
            ground,
            window,
            is_open,
            ..
        } = self.stage;
        matches!(ground, Ground::Shell(_))
            || (window.contains(on_page(point))
                && is_open.is_none_or(|is_open| is_open(on_page(point))))
    }

    fn produce(
        &mut self,
        Pending {
            symbol,
            mut scope,
            values,
            key,
        }: Pending,
    ) -> Result<Fate> {
        let symbol = &self.growth.rules.program.symbols[symbol];
        let mut production = Production {
            values: &values,
            labels: symbol.labels,
            key,
            rolls: 0,
            line: 0,
        };
        scope.depth += 1;
        self.steps += 1;
        let Some(rule) = self.choose(&symbol.rules, &scope, &mut production)? else {
            return Ok(Fate::default());
        };
        production.line = rule.line;
        self.perform(&rule.commands, &mut scope, &mut production)
    }

    /// Probabilities that add up to less than 1 leave the rest to the rules that have none, or else to nothing.
    fn choose<'r>(
        &mut self,
        rules: &'r [Rule],
        scope: &Scope,
        production: &mut Production,
    ) -> Result<Option<&'r Rule>> {
        let mut open = SmallVec::<[(&Rule, Option<f64>); 8]>::new();
        for is_fallback in [false, true] {
            for rule in rules
                .iter()
                .filter(|rule| matches!(rule.condition, Condition::Otherwise) == is_fallback)
            {
                production.line = rule.line;
                if let Condition::When(condition) = &rule.condition
                    && self.value(condition, scope, production)? < 0.5
                {
                    continue;
                }
                open.push((
                    rule,
                    rule.chance
                        .as_ref()
                        .map(|chance| self.value(chance, scope, production))
                        .transpose()?
                        .map(|chance| chance.max(0.0)),
                ));
            }
            if !open.is_empty() {
                break;
            }
        }
        let highest = open
            .iter()
            .map(|(rule, _)| rule.priority.unwrap_or(0))
            .max();
        open.retain(|(rule, _)| Some(rule.priority.unwrap_or(0)) == highest);
        let given: f64 = open.iter().filter_map(|rule| rule.1).sum();
        let shared = (1.0 - given).max(0.0)
            / open.iter().filter(|rule| rule.1.is_none()).count().max(1) as f64;
        let mut roll = production.key.unit() * given.max(1.0);
        Ok(open
            .into_iter()
            .find(|(_, chance)| (roll -= chance.unwrap_or(shared), roll < 0.0).1)
            .map(|rule| rule.0))
    }
}

impl Production<'_> {
    fn roll(&mut self) -> Key {
        self.rolls += 1;
        self.key.with(self.rolls)
    }
}
