//! The production process (Li et al., 3 and 4.3).
//!
//! Each shape's random values come from its path through the derivation, so a change in one branch reaches
//! another only where they collide.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use smallvec::SmallVec;

use super::expression::{Expression, Variable};
use super::harvest::Harvest;
use super::lines::{Knot, Lines};
use super::program::{Command, Condition, Order, Paint, Placing, Rule, Rules};
use super::scope::Scope;
use super::shapes::{Instance, Shapes};
use crate::base::limits::REACH;
use crate::base::{Fault, Outcome, did_you_mean};
use crate::field::flow::marks::Mark;
use crate::field::flow::streamlines::scattered;
use crate::field::flow::{Ground, Sampled, Walker, on_page};
use crate::field::{Field, Site};
use crate::geometry::{Key, Labels, Point, Rect, direction, mixed};
use crate::surface::{Vec3, reference, turned};

/// The symbol that is sown, if a grammar has it.
const SOWN: &str = "Sow";
/// For each shape or segment of the budget, so many commands and steps may run,
const STEPS_EACH: usize = 60;
/// and so many pairs be tried for collisions.
const EFFORT_EACH: usize = 3000;
/// A line that moves by less than this many px gets no new point.
const SHORTEST: f64 = 1e-4;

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
    pub fn on(&self, stage: &Stage, site: &Site) -> Outcome<Harvest> {
        let (symbols, is_flat) = (&self.rules.program.symbols, matches!(stage.ground, Ground::Plane(_)));
        if let Some(missing) = (0..self.rules.program.flows).rev().take(1).find(|&flow| self.flows[flow].is_none()) {
            return Err(Fault::invalid(format!("its rules ask about F{}, and no flow is wired there.", missing + 1)));
        }
        let (shapes, lines) = (Shapes::new(&self.rules.program.pieces, is_flat, self.unit), Lines::new(self.unit));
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
                Fault::invalid(format!(
                    "it starts with \"{}\", which has no rule.{}",
                    mark.word,
                    did_you_mean(&mark.word, symbols.iter().map(|own| &own.name))
                ))
            };
            let symbol = named(&mark.word).or((mark.word == "start").then_some(0)).ok_or_else(unknown)?;
            derivation.fresh.push(start(symbol, mark.on(&stage.frame), self.seed.with(number)));
        }
        derivation.run()?;
        if self.sow > 0.0 {
            for (spot, key) in scattered(&stage.ground, stage.window, self.sow, self.seed.with(u64::MAX))? {
                let normal = stage.ground.normal(spot);
                derivation.fresh.push(start(
                    named(SOWN).unwrap_or(0),
                    (spot, turned(reference(normal), normal, direction(360.0 * key.with(3).unit()))),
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

    fn run(&mut self) -> Outcome<()> {
        let rules = self.growth.rules;
        let mut waiting = 0;
        while !self.is_spent() {
            self.site.work().go_on()?;
            if rules.order == Order::Depth {
                self.fresh.reverse();
            }
            waiting += self.fresh.len();
            self.fresh.drain(..).for_each(|new| {
                self.queues.entry(-rules.program.symbols[new.symbol].priority).or_default().push_back(new)
            });
            let take = if rules.order == Order::Depth { VecDeque::pop_back } else { VecDeque::pop_front };
            let Some(next) = self.queues.values_mut().find_map(take) else { break };
            waiting -= 1;
            // Symbols that only multiply would fill the memory long before they had run.
            self.steps += if waiting > 2 * self.growth.budget { STEPS_EACH * self.growth.budget } else { 0 };
            if self.is_open(next.scope.spot.point) {
                self.produce(next)?;
            }
        }
        self.fresh.clear();
        Ok(())
    }

    fn is_open(&self, point: Vec3) -> bool {
        let Stage { ground, window, is_open, .. } = self.stage;
        matches!(ground, Ground::Shell(_))
            || (window.contains(on_page(point)) && is_open.is_none_or(|is_open| is_open(on_page(point))))
    }

    fn produce(&mut self, Pending { symbol, mut scope, values, key }: Pending) -> Outcome<Fate> {
        let symbol = &self.growth.rules.program.symbols[symbol];
        let mut production = Production { values: &values, labels: symbol.labels, key, rolls: 0, line: 0 };
        scope.depth += 1;
        self.steps += 1;
        let Some(rule) = self.choose(&symbol.rules, &scope, &mut production)? else { return Ok(Fate::default()) };
        production.line = rule.line;
        self.perform(&rule.commands, &mut scope, &mut production)
    }

    /// Probabilities that add up to less than 1 leave the rest to the rules that have none, or else to nothing.
    fn choose<'r>(
        &mut self,
        rules: &'r [Rule],
        scope: &Scope,
        production: &mut Production,
    ) -> Outcome<Option<&'r Rule>> {
        let mut open = SmallVec::<[(&Rule, Option<f64>); 8]>::new();
        for is_fallback in [false, true] {
            for rule in rules.iter().filter(|rule| matches!(rule.condition, Condition::Otherwise) == is_fallback) {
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
        let highest = open.iter().map(|(rule, _)| rule.priority.unwrap_or(0)).max();
        open.retain(|(rule, _)| Some(rule.priority.unwrap_or(0)) == highest);
        let given: f64 = open.iter().filter_map(|rule| rule.1).sum();
        let shared = (1.0 - given).max(0.0) / open.iter().filter(|rule| rule.1.is_none()).count().max(1) as f64;
        let mut roll = production.key.unit() * given.max(1.0);
        Ok(open.into_iter().find(|(_, chance)| (roll -= chance.unwrap_or(shared), roll < 0.0).1).map(|rule| rule.0))
    }

    fn perform(&mut self, commands: &[Command], scope: &mut Scope, production: &mut Production) -> Outcome<Fate> {
        let (mut fate, unit, rules) = (Fate::default(), self.growth.unit, self.growth.rules);
        for command in commands {
            self.steps += 1;
            let (mut own, mut is_stopped) = (Fate::default(), self.is_spent());
            match command {
                _ if is_stopped => {}
                Command::Symbol(symbol, values) => {
                    let values =
                        values.iter().map(|value| self.value(value, scope, production)).collect::<Outcome<_>>()?;
                    let new = Pending { symbol: *symbol, scope: *scope, values, key: production.roll() };
                    if rules.program.symbols[*symbol].is_simple {
                        own = self.produce(new)?;
                        own.cut |= rules.cull && own.hit && !own.placed;
                    } else {
                        self.fresh.push(new);
                    }
                }
                Command::Branch(inner) => {
                    own = Fate { cut: false, ..self.perform(inner, &mut scope.clone(), production)? }
                }
                Command::Lock(parts) => own = self.lock(parts, scope, production)?,
                Command::Translate(step) => {
                    let step = self.vector(step, scope, production)? * unit;
                    is_stopped = !self.travel(scope, step, None);
                }
                Command::Size(size) => scope.size = self.vector(size, scope, production)?,
                Command::Rotate(axis, angle) => scope.rotate(*axis, self.value(angle, scope, production)?),
                Command::Instance(piece, placing) => own = self.place(*piece, placing, scope, production)?,
                Command::Line([width, stops]) => {
                    (scope.width, scope.tip) = (self.value(width, scope, production)?.abs() * unit, None);
                    scope.stops_at_lines = self.value(stops, scope, production)? >= 0.5;
                }
                Command::Segment(length, width) => {
                    let step = Vec3::X * self.value(length, scope, production)? * unit;
                    let width = width
                        .as_ref()
                        .map(|width| self.value(width, scope, production))
                        .transpose()?
                        .map(|width| width.abs() * unit);
                    if scope.tip.is_none() {
                        scope.width = width.unwrap_or(scope.width);
                    }
                    scope.tip = Some(self.lines.resume(scope, production.labels, production.roll()));
                    is_stopped = !self.travel(scope, step, Some(width.unwrap_or(scope.width)));
                    own.placed = true;
                }
                Command::Colour(Paint::Own(colour)) => scope.colour = Some(*colour),
                Command::Colour(Paint::Wired) => scope.colour = Some(self.ask(&rules.paint, scope, production)?),
                Command::Colour(Paint::Numbered(number)) => {
                    let place = (self.value(number, scope, production)?.floor() as i64 - 1)
                        .checked_rem_euclid(rules.colours.len() as i64);
                    scope.colour = place.map(|place| rules.colours[place as usize]);
                }
            }
            fate = Fate {
                placed: fate.placed || own.placed,
                hit: fate.hit || own.hit || is_stopped,
                cut: own.cut || is_stopped,
            };
            if fate.cut {
                break;
            }
        }
        Ok(fate)
    }

    /// Its shapes are tested against those before it, and all go if one collides.
    fn lock(&mut self, parts: &[Vec<Command>], scope: &Scope, production: &mut Production) -> Outcome<Fate> {
        let (before, mut fate) = ((self.shapes.instances.len(), self.fresh.len()), Fate::default());
        self.locks += 1;
        for part in parts {
            let own = self.perform(part, &mut scope.clone(), production)?;
            fate.placed |= own.placed;
            if own.hit {
                self.shapes.take_back(before.0);
                self.fresh.truncate(before.1);
                fate = Fate { placed: false, hit: true, cut: self.growth.rules.cull };
                break;
            }
        }
        self.locks -= 1;
        if self.locks == 0 {
            self.shapes.file();
        }
        Ok(fate)
    }

    fn place(&mut self, piece: usize, placing: &Placing, scope: &Scope, production: &mut Production) -> Outcome<Fate> {
        let (rules, unit) = (self.growth.rules, self.growth.unit);
        let mut new = Instance {
            piece,
            frame: scope.frame(unit),
            shrink: 1.0,
            colour: scope.colour,
            labels: production.labels,
            key: production.roll(),
        };
        if (scope.size * unit).abs().max_element() > REACH / 10.0 {
            return Err(Fault::invalid(format!("line {}: a shape has grown to over 100,000 px.", production.line)));
        }
        let is_tested = rules.collide || self.locks > 0 || matches!(placing, Placing::Tested(_));
        let is_merged = match placing {
            Placing::Plain => false,
            Placing::Tested(shrink) => (new.shrink = self.value(shrink, scope, production)?.clamp(0.0, 1.0), false).1,
            Placing::Merged([distance, angle]) => {
                let (distance, angle) =
                    (self.value(distance, scope, production)? * unit, self.value(angle, scope, production)?);
                self.shapes.merge(&new, distance, angle, is_tested)
            }
        };
        let strays = |is_open: &dyn Fn(Point) -> bool| {
            let (curves, transform) = rules.program.pieces[piece].flat(new.frame);
            !curves.points().items().iter().all(|&point| is_open(transform * point))
        };
        if is_merged || (is_tested && (self.shapes.collides(&new, None) || self.stage.is_open.is_some_and(strays))) {
            return Ok(Fate { placed: false, hit: true, cut: rules.cull || is_merged });
        }
        self.shapes.add(new);
        if self.locks == 0 {
            self.shapes.file();
        }
        Ok(Fate { placed: true, ..Fate::default() })
    }

    /// Moves a scope along its axes, by the first flow. With a width it draws its line, which ends at that width.
    /// Gives false if it left the ground or met a line.
    fn travel(&mut self, scope: &mut Scope, step: Vec3, drawing: Option<f64>) -> bool {
        let ((way, distance, rise), ground, start) = (scope.resolve(step), &self.stage.ground, *scope);
        let mut walker =
            Walker::new(ground, self.growth.flows[0].as_deref(), scope.spot, turned(scope.heading, scope.normal, way));
        let (mut gone, mut last) = (0.0, scope.spot.point);
        let mut arrive = |walker: &Walker, share: Option<f64>| {
            gone += std::mem::replace(&mut last, walker.spot.point).distance(walker.spot.point);
            let share = share.unwrap_or((gone / distance).min(1.0));
            scope.follow(ground, walker, way);
            scope.lift = start.lift + rise * share;
            self.steps += 1;
            let is_open = self.is_open(walker.spot.point) && !self.is_spent();
            let (Some(width), point) = (drawing.filter(|_| is_open), scope.origin()) else { return is_open };
            scope.width = mixed(start.width, width, share);
            let knot = Knot { point, normal: scope.normal, width: scope.width };
            scope.tip.as_mut().is_some_and(|tip| self.lines.extend(tip, knot, start.stops_at_lines))
        };
        match distance > SHORTEST {
            true => walker.go(distance, |walker| arrive(walker, None)),
            false => rise.abs() <= SHORTEST || arrive(&walker, Some(1.0)),
        }
    }

    fn vector(&mut self, [x, y, z]: &[Expression; 3], scope: &Scope, production: &mut Production) -> Outcome<Vec3> {
        Ok(Vec3::new(
            self.value(x, scope, production)?,
            self.value(y, scope, production)?,
            self.value(z, scope, production)?,
        ))
    }

    fn ask<T: Clone>(&self, field: &Field<T>, scope: &Scope, production: &Production) -> Outcome<T> {
        let point = self.stage.ground.asked_at(scope.spot.point, self.site.scope.page);
        field.constant().map_or_else(
            || field.at(&self.site.at_thing(point, production.key, production.labels)),
            |value| Ok(value.clone()),
        )
    }

    fn value(&mut self, expression: &Expression, scope: &Scope, production: &mut Production) -> Outcome<f64> {
        let (unit, ground) = (self.growth.unit, &self.stage.ground);
        let mut of = |inner: &Expression| self.value(inner, scope, production);
        let value = match expression {
            Expression::Number(number) => *number,
            Expression::Operation(apply, both) => apply(of(&both[0])?, of(&both[1])?),
            Expression::Logic(goes_on, both) => {
                (if (of(&both[0])? >= 0.5) == *goes_on { of(&both[1])? >= 0.5 } else { !goes_on }).into()
            }
            Expression::Function(apply, inner) => {
                let mut values = [0.0; 3];
                inner.iter().zip(&mut values).try_for_each(|(inner, value)| of(inner).map(|own| *value = own))?;
                apply(values)
            }
            Expression::Rand(both) => mixed(of(&both[0])?, of(&both[1])?, production.roll().unit()),
            Expression::Clear(both) => {
                let (ahead, radius) = (of(&both[0])? * unit, of(&both[1])? * unit);
                let there = ground.walk(scope.spot, scope.heading * ahead.signum(), ahead.abs()).map(|(spot, _)| spot);
                let there = there.filter(|spot| self.stage.is_open.is_none() || self.is_open(spot.point));
                there
                    .is_some_and(|spot| {
                        self.lines.is_clear(spot.point + ground.normal(spot) * scope.lift, ground.normal(spot), radius)
                    })
                    .into()
            }
            Expression::Query(query) => {
                self.growth.flows[query.flow].as_ref().map_or(0.0, |flow| query.answer(flow, scope, unit))
            }
            Expression::Variable(Variable::Parameter(place)) => production.values.get(*place).copied().unwrap_or(0.0),
            Expression::Variable(Variable::Input(place)) => {
                self.ask(&self.growth.rules.inputs[*place], scope, production)?
            }
            Expression::Variable(Variable::Place(axis)) => self.stage.frame.shares(scope.spot.point)[*axis],
            Expression::Variable(Variable::Size(axis)) => scope.size[*axis],
            Expression::Variable(Variable::Normal(axis)) => scope.normal[*axis],
            Expression::Variable(Variable::Lift) => scope.lift / unit,
            Expression::Variable(Variable::Depth) => scope.depth.into(),
        };
        if value.abs() < 1e12 {
            Ok(value)
        } else {
            Err(Fault::invalid(format!("line {}: a value has grown past a trillion.", production.line)))
        }
    }
}

impl Production<'_> {
    fn roll(&mut self) -> Key {
        self.rolls += 1;
        self.key.with(self.rolls)
    }
}
