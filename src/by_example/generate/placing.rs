//! Finds positions for a change, and frees more vertices until some fit (6.2 and 6.3).

use super::Walk;
use super::drawing::Edge;
use crate::by_example::Starter;
use crate::by_example::alphabet::{BEYOND, Half};
use crate::by_example::net::Slot;
use crate::by_example::rewrite::Patch;
use crate::by_example::solve::{Bar, Lengths, Solutions};
use crate::surface::Vec3;

/// How many times vertices are freed, and how many drawings are sampled each time.
const ROUNDS: usize = 7;
const SAMPLES: usize = 3;

pub struct Hint<'a> {
    /// Where a part goes that nothing holds in place.
    pub focus: Vec3,
    pub starter: Option<&'a Starter>,
    /// A vertex that is to move, for a change that does nothing else.
    pub freed: Option<usize>,
}

/// The edges that a change takes away, and those that it needs positions for.
struct Problem {
    /// The first ones are free, and the rest hold them.
    vertices: Vec<usize>,
    free: usize,
    old: Vec<Edge>,
    new: Vec<([Slot; 2], Half)>,
    bars: Vec<Bar>,
    /// The length that each had, if it had one.
    former: Vec<Option<f64>>,
}

impl Walk<'_> {
    /// Makes the change if a drawing of it is accepted.
    pub(super) fn place(&mut self, patch: &Patch, hint: &Hint) -> Option<()> {
        let mut freed = Vec::from_iter(hint.freed);
        for round in 0..ROUNDS {
            let problem = self.problem(patch, &freed, hint);
            if self.sample(patch, &problem, hint)? {
                return Some(());
            }
            // A face of a polyhedron only moves with all its corners.
            let more = if self.grammar.is_solid() {
                2 + round
            } else {
                1 + round / 3
            };
            let mut held = problem.vertices[problem.free..].to_vec();
            if held.is_empty() && round > 1 {
                break;
            }
            (0..more.min(held.len()))
                .for_each(|_| freed.push(held.swap_remove(self.dice.below(held.len()))));
        }
        None
    }

    fn problem(&self, patch: &Patch, freed: &[usize], hint: &Hint) -> Problem {
        let (net, alphabet) = (&self.drawing.net, &self.grammar.alphabet);
        let mut old: Vec<Edge> = Vec::new();
        let gone = patch
            .removed
            .iter()
            .flat_map(|&vertex| net.arms(vertex))
            .chain(patch.cut.iter().copied());
        let mut take = |slots: &mut dyn Iterator<Item = Slot>| {
            for edge in slots.filter_map(|slot| self.drawing.edge(slot)) {
                old.extend(old.iter().all(|own| own.ends != edge.ends).then_some(edge));
            }
            old.len()
        };
        let moved = take(&mut { gone });
        take(&mut freed.iter().flat_map(|&vertex| net.arms(vertex)));
        let mut vertices: Vec<usize> = freed
            .iter()
            .copied()
            .chain(patch.added.iter().map(|added| added.0))
            .collect();
        hint.starter
            .inspect(|starter| vertices.swap(0, starter.anchor));
        let forwards = |&[one, other]: &[Slot; 2]| match alphabet[patch.primitive(net, one.vertex)]
            .halves[one.arm]
        {
            half if half.is_forwards() => ([one, other], half),
            half => ([other, one], half.twin()),
        };
        let new: Vec<_> = patch
            .links
            .iter()
            .map(forwards)
            .chain(old[moved..].iter().map(|edge| (edge.ends, edge.half)))
            .collect();
        let drawn = |ends: &[Slot; 2]| {
            let points = hint.starter?.drawn.as_ref()?;
            let [start, end] =
                ends.map(|end| patch.added.iter().position(|added| added.0 == end.vertex));
            Some(points[start?].distance(points[end?]) * self.brief.scale)
        };
        let former = patch
            .links
            .iter()
            .map(drawn)
            .chain(old[moved..].iter().map(|edge| Some(edge.length())))
            .collect();
        // A line from border to border is as long as it must be, until rules have divided it.
        let overlong = match hint.starter {
            Some(starter) if starter.host == BEYOND => f64::MAX,
            _ => old
                .iter()
                .filter(|edge| edge.length() > self.lengths[edge.half.0].most + 1e-6)
                .map(Edge::length)
                .fold(0.0, f64::max),
        };
        let free = vertices.len();
        let mut number = |slot: Slot| {
            vertices
                .iter()
                .position(|&own| own == slot.vertex)
                .unwrap_or_else(|| {
                    vertices.push(slot.vertex);
                    vertices.len() - 1
                })
        };
        let bar = |&(ends, half): &([Slot; 2], Half)| {
            let own = self.lengths[half.0];
            let lengths = if own.most == self.brief.longest && overlong > 0.0 {
                Lengths {
                    most: overlong,
                    multiple: 0.0,
                    ..own
                }
            } else {
                own
            };
            Bar {
                ends: ends.map(&mut number),
                direction: alphabet[half].direction,
                lengths,
            }
        };
        Problem {
            bars: new.iter().map(bar).collect(),
            vertices,
            free,
            old,
            new,
            former,
        }
    }

    /// Gives whether a drawing was accepted, or nothing if its cost was too high and the change is to be given up.
    fn sample(&mut self, patch: &Patch, problem: &Problem, hint: &Hint) -> Option<bool> {
        let Problem {
            vertices,
            free,
            old,
            new,
            bars,
            former,
        } = problem;
        let known = vertices.iter().enumerate().map(|(place, &vertex)| {
            if place < *free {
                self.plan.pin(patch.primitive(&self.drawing.net, vertex))
            } else {
                Some(self.drawing.points[vertex])
            }
        });
        let is_new = |place: usize| patch.added.iter().any(|added| added.0 == vertices[place]);
        let anchor = |place: usize| {
            if is_new(place) {
                hint.focus
            } else {
                self.drawing.points[vertices[place]]
            }
        };
        let solutions = Solutions::new(&known.collect::<Vec<_>>(), bars, anchor);
        let Some(mut solutions) =
            solutions.filter(|solutions| hint.freed.is_none() || solutions.freedom() > 0)
        else {
            return Some(false);
        };
        for _ in 0..SAMPLES.min(1 + solutions.freedom()) {
            let (reach, shake) = (
                self.dice.between(0.3, 1.0),
                if hint.freed.is_some() {
                    2.5 * self.brief.shortest
                } else {
                    0.0
                },
            );
            let wish = |(bar, former): (&Bar, &Option<f64>)| {
                let (Lengths { least, most, .. }, roll) = (bar.lengths, self.dice.unit());
                // Upright edges have all the room that they want.
                let reach = reach.max(bar.direction.z.abs());
                former.map_or_else(
                    || least + (most.min(self.brief.longest) - least) * reach * reach * roll,
                    |length| length + shake * (2.0 * roll - 1.0),
                )
            };
            let Some(points) =
                solutions.sample(bars.iter().zip(former).map(wish).collect(), &mut self.dice)
            else {
                continue;
            };
            let edge = |(&(ends, half), bar): (&([Slot; 2], Half), &Bar)| Edge {
                ends,
                half,
                points: bar.ends.map(|end| points[end]),
            };
            let edges: Vec<Edge> = new.iter().zip(bars).map(edge).collect();
            if !self.plan.is_clear(old, &edges) {
                continue;
            }
            // Metropolis.
            (self.dice.unit() < libm::exp(-self.cost.of_change(old, &edges))).then_some(())?;
            if self.plan.exchange(old, &edges, |vertex| {
                patch.primitive(&self.drawing.net, vertex)
            }) {
                self.cost.exchange(old, &edges);
                self.drawing
                    .apply(patch, vertices.iter().copied().zip(points).take(*free));
                return Some(true);
            }
        }
        Some(false)
    }
}
