//! Carries out the commands of a rule: moving the scope, setting shapes down and drawing lines.

use super::{Derivation, Fate, Pending, Production};
use crate::base::limits::REACH;
use crate::base::{Error, Result};
use crate::field::flow::Walker;
use crate::geometry::{Point, lerp};
use crate::growth::lines::Knot;
use crate::growth::program::{Command, Paint, Placing};
use crate::growth::scope::Scope;
use crate::growth::shapes::Instance;
use crate::surface::{Vec3, turned};

/// A line that moves by less than this many px gets no new point.
const SHORTEST: f64 = 1e-4;

impl Derivation<'_> {
    pub(super) fn perform(
        &mut self,
        commands: &[Command],
        scope: &mut Scope,
        production: &mut Production,
    ) -> Result<Fate> {
        let (mut fate, unit, rules) = (Fate::default(), self.growth.unit, self.growth.rules);
        for command in commands {
            self.steps += 1;
            let (mut own, mut is_stopped) = (Fate::default(), self.is_spent());
            match command {
                _ if is_stopped => {}
                Command::Symbol(symbol, values) => {
                    let values = values
                        .iter()
                        .map(|value| self.value(value, scope, production))
                        .collect::<Result<_>>()?;
                    let new = Pending {
                        symbol: *symbol,
                        scope: *scope,
                        values,
                        key: production.roll(),
                    };
                    if rules.program.symbols[*symbol].is_simple {
                        own = self.produce(new)?;
                        own.cut |= rules.cull && own.hit && !own.placed;
                    } else {
                        self.fresh.push(new);
                    }
                }
                Command::Branch(inner) => {
                    own = Fate {
                        cut: false,
                        ..self.perform(inner, &mut scope.clone(), production)?
                    }
                }
                Command::Lock(parts) => own = self.lock(parts, scope, production)?,
                Command::Translate(step) => {
                    let step = self.vector(step, scope, production)? * unit;
                    is_stopped = !self.travel(scope, step, None);
                }
                Command::Size(size) => scope.size = self.vector(size, scope, production)?,
                Command::Rotate(axis, angle) => {
                    scope.rotate(*axis, self.value(angle, scope, production)?)
                }
                Command::Instance(piece, placing) => {
                    own = self.place(*piece, placing, scope, production)?
                }
                Command::Line([width, stops]) => {
                    (scope.width, scope.tip) =
                        (self.value(width, scope, production)?.abs() * unit, None);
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
                    scope.tip = Some(self.lines.resume(
                        scope,
                        production.labels,
                        production.roll(),
                    ));
                    is_stopped = !self.travel(scope, step, Some(width.unwrap_or(scope.width)));
                    own.placed = true;
                }
                Command::Colour(Paint::Own(colour)) => scope.colour = Some(*colour),
                Command::Colour(Paint::Wired) => {
                    scope.colour = Some(self.ask(&rules.paint, scope, production)?)
                }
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
    fn lock(
        &mut self,
        parts: &[Vec<Command>],
        scope: &Scope,
        production: &mut Production,
    ) -> Result<Fate> {
        let (before, mut fate) = (
            (self.shapes.instances.len(), self.fresh.len()),
            Fate::default(),
        );
        self.locks += 1;
        for part in parts {
            let own = self.perform(part, &mut scope.clone(), production)?;
            fate.placed |= own.placed;
            if own.hit {
                self.shapes.take_back(before.0);
                self.fresh.truncate(before.1);
                fate = Fate {
                    placed: false,
                    hit: true,
                    cut: self.growth.rules.cull,
                };
                break;
            }
        }
        self.locks -= 1;
        if self.locks == 0 {
            self.shapes.file();
        }
        Ok(fate)
    }

    fn place(
        &mut self,
        piece: usize,
        placing: &Placing,
        scope: &Scope,
        production: &mut Production,
    ) -> Result<Fate> {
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
            return Err(Error::invalid(format!(
                "line {}: a shape has grown to over 100,000 px.",
                production.line
            )));
        }
        let is_tested = rules.collide || self.locks > 0 || matches!(placing, Placing::Tested(_));
        let is_merged = match placing {
            Placing::Plain => false,
            Placing::Tested(shrink) => {
                (
                    new.shrink = self.value(shrink, scope, production)?.clamp(0.0, 1.0),
                    false,
                )
                    .1
            }
            Placing::Merged([distance, angle]) => {
                let (distance, angle) = (
                    self.value(distance, scope, production)? * unit,
                    self.value(angle, scope, production)?,
                );
                self.shapes.merge(&new, distance, angle, is_tested)
            }
        };
        let strays = |is_open: &dyn Fn(Point) -> bool| {
            let (curves, transform) = rules.program.pieces[piece].flat(new.frame);
            !curves
                .points()
                .items()
                .iter()
                .all(|&point| is_open(transform * point))
        };
        if is_merged
            || (is_tested
                && (self.shapes.collides(&new, None) || self.stage.is_open.is_some_and(strays)))
        {
            return Ok(Fate {
                placed: false,
                hit: true,
                cut: rules.cull || is_merged,
            });
        }
        self.shapes.add(new);
        if self.locks == 0 {
            self.shapes.file();
        }
        Ok(Fate {
            placed: true,
            ..Fate::default()
        })
    }

    /// Moves a scope along its axes, by the first flow. With a width it draws its line, which ends at that width.
    /// Gives false if it left the ground or met a line.
    fn travel(&mut self, scope: &mut Scope, step: Vec3, drawing: Option<f64>) -> bool {
        let ((way, distance, rise), ground, start) =
            (scope.resolve(step), &self.stage.ground, *scope);
        let mut walker = Walker::new(
            ground,
            self.growth.flows[0].as_deref(),
            scope.spot,
            turned(scope.heading, scope.normal, way),
        );
        let (mut gone, mut last) = (0.0, scope.spot.point);
        let mut arrive = |walker: &Walker, share: Option<f64>| {
            gone += std::mem::replace(&mut last, walker.spot.point).distance(walker.spot.point);
            let share = share.unwrap_or((gone / distance).min(1.0));
            scope.follow(ground, walker, way);
            scope.lift = start.lift + rise * share;
            self.steps += 1;
            let is_open = self.is_open(walker.spot.point) && !self.is_spent();
            let (Some(width), point) = (drawing.filter(|_| is_open), scope.origin()) else {
                return is_open;
            };
            scope.width = lerp(start.width, width, share);
            let knot = Knot {
                point,
                normal: scope.normal,
                width: scope.width,
            };
            scope
                .tip
                .as_mut()
                .is_some_and(|tip| self.lines.extend(tip, knot, start.stops_at_lines))
        };
        match distance > SHORTEST {
            true => walker.go(distance, |walker| arrive(walker, None)),
            false => rise.abs() <= SHORTEST || arrive(&walker, Some(1.0)),
        }
    }
}
