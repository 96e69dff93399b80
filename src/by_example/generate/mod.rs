//! Algorithm 3: a random walk through the shapes of a grammar.

mod cost;
mod drawing;
mod placing;
mod plan;
mod planes;

use rustc_hash::FxHashMap;

use self::cost::Cost;
pub use self::drawing::Drawing;
use self::placing::Hint;
use self::plan::Plan;
use super::alphabet::{BEYOND, GROUND};
use super::dice::Dice;
use super::net::Slot;
use super::piece::Clue;
use super::rewrite::{Match, Patch};
use super::solve::Lengths;
use super::{Grammar, Part, Starter};
use crate::base::{Error, Jagged, Progress, Result};
use crate::geometry::{Key, Point, Rect, polyline};
use crate::surface::Vec3;

/// The shares of the steps that try a starter, and that only move vertices.
const STARTING: f64 = 0.08;
const MOVING: f64 = 0.22;
/// A starter is hard to place and easy to remove, so it gets several tries, and few of its removals are proposed.
const STARTS: usize = 4;
const REMOVING: f64 = 0.1;
/// How many rules are drawn in search of one that matches.
const DRAWS: usize = 12;

pub struct Brief<'a> {
    pub steps: usize,
    pub shortest: f64,
    pub longest: f64,
    pub multiple: f64,
    /// The least distance between edges that do not meet.
    pub gap: f64,
    /// Edges by these names keep the example's lengths, times `scale`.
    pub keep: &'a [String],
    pub scale: f64,
    /// How many starters stand on the ground.
    pub pieces: usize,
    /// The share of the ground to cover.
    pub cover: f64,
    pub density: &'a dyn Fn(Point) -> Result<f64>,
    pub more_of: &'a [String],
    pub less_of: &'a [String],
    /// Rings that it stays inside.
    pub outline: &'a Jagged<Point>,
    pub height: f64,
    pub seed: Key,
}

/// A rule in one direction.
#[derive(Clone, Copy)]
struct Move<'a> {
    from: &'a [Part],
    to: &'a [Part],
}

struct Walk<'a> {
    grammar: &'a Grammar,
    brief: &'a Brief<'a>,
    bounds: Rect,
    /// For each label.
    lengths: Vec<Lengths>,
    moves: FxHashMap<Clue, Vec<Move<'a>>>,
    drawing: Drawing<'a>,
    plan: Plan<'a>,
    cost: Cost<'a>,
    pieces: usize,
    dice: Dice,
}

impl Brief<'_> {
    pub fn generate<'a>(
        &'a self,
        grammar: &'a Grammar,
        progress: &Progress,
    ) -> Result<Drawing<'a>> {
        if self.outline.is_empty() {
            return Ok(Drawing::new(&grammar.alphabet));
        }
        let mut walk = Walk::new(grammar, self)?;
        progress.cells.expect(self.steps);
        let done = (0..self.steps)
            .take_while(|_| progress.check_cancelled().is_ok())
            .map(|_| walk.step())
            .inspect(|_| progress.cells.advance(1))
            .count();
        progress.cells.retire(done, self.steps);
        progress.check_cancelled()?;
        Ok(walk.drawing)
    }

    fn lengths(&self, grammar: &Grammar) -> Result<Vec<Lengths>> {
        let usual = Lengths {
            least: self.shortest,
            most: self.longest,
            multiple: self.multiple,
        };
        if self.longest < self.shortest {
            return Err(Error::invalid("\"longest\" is less than \"shortest\"."));
        }
        if self.multiple > 0.0
            && (self.longest / self.multiple).floor() * self.multiple < self.shortest
        {
            return Err(Error::invalid(
                "no length between \"shortest\" and \"longest\" is a multiple of \"multiple\".",
            ));
        }
        let of = |half: super::alphabet::Half| match &grammar.alphabet[half] {
            label if label.is_border() => Lengths {
                most: f64::MAX,
                multiple: 0.0,
                ..usual
            },
            // A drawing is inexact, and its loops only close with some slack.
            label
                if self
                    .keep
                    .iter()
                    .any(|name| grammar.alphabet.names(half).matches(name)) =>
            {
                Lengths {
                    least: 0.98 * self.scale * label.lengths.0,
                    most: 1.02 * self.scale * label.lengths.1,
                    multiple: 0.0,
                }
            }
            _ => usual,
        };
        Ok(grammar.alphabet.halves().map(of).collect())
    }
}

impl<'a> Walk<'a> {
    fn new(grammar: &'a Grammar, brief: &'a Brief) -> Result<Self> {
        let (alphabet, bounds, lengths) = (
            &grammar.alphabet,
            polyline::bounds(brief.outline.items().iter().copied()),
            brief.lengths(grammar)?,
        );
        let mut moves = FxHashMap::<_, Vec<_>>::default();
        let rules = grammar.rules.iter().flat_map(|rule| {
            [0, 1].map(|side| Move {
                from: &rule.sides[side],
                to: &rule.sides[1 - side],
            })
        });
        let inner = grammar
            .starters
            .iter()
            .filter(|starter| ![GROUND, BEYOND].contains(&starter.host));
        for own in rules.chain(inner.map(|starter| Move {
            from: std::slice::from_ref(&starter.part),
            to: &[],
        })) {
            moves.entry(own.from[0].piece.clue()).or_default().push(own);
        }
        let gap = lengths
            .iter()
            .map(|lengths| 0.95 * lengths.least)
            .fold(brief.gap, f64::min);
        let plan = Plan::new(alphabet, brief, bounds, gap);
        let cost = Cost::new(alphabet, brief, plan.grid)?;
        Ok(Self {
            grammar,
            brief,
            bounds,
            lengths,
            moves,
            drawing: Drawing::new(alphabet),
            plan,
            cost,
            pieces: 0,
            dice: Dice(brief.seed),
        })
    }

    fn step(&mut self) -> Option<()> {
        match self.dice.unit() {
            roll if roll < STARTING || self.pieces == 0 => (0..STARTS).find_map(|_| self.start()),
            roll if roll < STARTING + MOVING => self.shift(),
            _ => self.rewrite().or_else(|| self.shift()),
        }
    }

    fn any_slot(&mut self) -> Option<Slot> {
        let vertices = &self.drawing.net.vertices;
        let vertex = (0..50)
            .map(|_| self.dice.below(vertices.len()))
            .find(|&vertex| {
                vertices
                    .get(vertex)
                    .is_some_and(|own| !own.mates.is_empty())
            })?;
        Some(Slot {
            vertex,
            arm: self.dice.below(vertices[vertex].mates.len()),
        })
    }

    fn start(&mut self) -> Option<()> {
        let (grammar, has_border) = (self.grammar, self.grammar.alphabet.has_border());
        let is_wanted = |starter: &&Starter| match starter.host {
            host if self.pieces == 0 => host == if has_border { BEYOND } else { GROUND },
            host => {
                !grammar.is_connected
                    && host != BEYOND
                    && (host != GROUND || self.pieces < self.brief.pieces)
            }
        };
        let starter = *self.dice.pick_early(
            &grammar
                .starters
                .iter()
                .filter(is_wanted)
                .collect::<Vec<_>>(),
        )?;
        let is_outermost = [GROUND, BEYOND].contains(&starter.host);
        let focus = if is_outermost {
            self.on_ground()
        } else {
            self.inside(starter)
        }?;
        let patch = Patch::new(
            &self.drawing.net,
            &[],
            &[],
            std::slice::from_ref(&starter.part),
        )?;
        self.place(
            &patch,
            &Hint {
                focus,
                starter: Some(starter),
                freed: None,
            },
        )?;
        self.pieces += usize::from(is_outermost);
        Some(())
    }

    fn on_ground(&mut self) -> Option<Vec3> {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let point = Point::new(self.dice.between(x0, x1), self.dice.between(y0, y1));
        let sides = self.brief.outline.iter().flat_map(polyline::segments);
        (sides
            .map(|side| polyline::winding(side, point))
            .sum::<i32>()
            != 0)
            .then_some(Vec3::new(point.x, point.y, 0.0))
    }

    /// A point that is likely to lie in a face like a starter's host.
    fn inside(&mut self, starter: &Starter) -> Option<Vec3> {
        let alphabet = &self.grammar.alphabet;
        let edge = (0..DRAWS).find_map(|_| {
            let slot = self.any_slot()?;
            let label = alphabet[self.drawing.net.half(slot, alphabet)];
            self.drawing
                .edge(slot)
                .filter(|_| label.after == starter.host)
                .map(|edge| (edge.points, label.direction))
        });
        let ([start, end], direction) = edge?;
        let depth = self.dice.between(self.brief.gap, self.brief.longest) * self.dice.unit().sqrt();
        Some(
            start.lerp(end, self.dice.unit())
                + alphabet[starter.host].normal.cross(direction) * depth,
        )
    }

    fn shift(&mut self) -> Option<()> {
        let vertex = self.any_slot()?.vertex;
        self.place(
            &Patch::default(),
            &Hint {
                focus: self.drawing.points[vertex],
                starter: None,
                freed: Some(vertex),
            },
        )
    }

    /// Gives nothing if no rule was found to try.
    fn rewrite(&mut self) -> Option<()> {
        let (patch, focus) = (0..DRAWS).find_map(|_| self.propose())?;
        self.place(
            &patch,
            &Hint {
                focus,
                starter: None,
                freed: None,
            },
        );
        Some(())
    }

    /// 6.1. The further parts of a side are looked for near the first.
    fn propose(&mut self) -> Option<(Patch, Vec3)> {
        let slot = self.any_slot()?;
        let (net, alphabet, focus) = (
            &self.drawing.net,
            &self.grammar.alphabet,
            self.drawing.points[slot.vertex],
        );
        let clue = Clue::at(net, slot, alphabet).nth(self.dice.below(3))?;
        let Move { from, to } = *self.dice.pick_early(self.moves.get(&clue)?)?;
        (!to.is_empty() || self.dice.unit() < REMOVING).then_some(())?;
        let mut found = vec![Match::at(&from[0].piece, net, slot, alphabet)?];
        for part in &from[1..] {
            let candidates = self
                .plan
                .near(focus, 0.75 * self.brief.longest)
                .flat_map(|edge| edge.ends)
                .filter_map(|slot| {
                    let own = Match::at(&part.piece, net, slot, alphabet)
                        .filter(|own| found.iter().all(|other| own.is_apart_from(other, net)))?;
                    Some((
                        self.drawing.points[slot.vertex].distance(focus)
                            * self.dice.between(0.3, 1.0),
                        own,
                    ))
                });
            let nearest = candidates.min_by(|one, other| one.0.total_cmp(&other.0))?.1;
            found.push(nearest);
        }
        Some((Patch::new(net, from, &found, to)?, focus))
    }
}
