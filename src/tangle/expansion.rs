//! Expands a grammar breadth first. No step depends on another of its depth, so each depth runs in parallel.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::history::{History, Step};
use super::operators::Application;
use super::outline::Outline;
use super::piece::Piece;
use super::{Edits, Grammar, Operator, Tag};
use crate::base::{Cause, Error, Result, limits};
use crate::field::Site;
use crate::geometry::{Area, Colour, Curves, GridPoint, Key, Line};
use crate::planar::{CellId, CellKind, PlanarMap};

const HINT: &str = "Try larger numbers in the rules, or a larger \"smallest\".";

pub struct Expansion<'a> {
    pub grammar: &'a Arc<Grammar>,
    pub edits: &'a Edits,
    pub ink: Colour,
    /// A shape with less area than a square of this side is cut no further.
    pub smallest: f64,
    /// It stops after so many steps.
    pub most_steps: usize,
    pub seed: Key,
}

pub struct Tangle {
    /// An area for each shape. Where neighbours meet along less than a whole ring, each has its own curve.
    pub shapes: Curves,
    pub marks: Curves,
    pub history: History,
}

#[derive(Clone)]
struct Group {
    key: Key,
    /// Unlike its key, this changes with anything that could change its pieces.
    lineage: Key,
    tag: Tag,
    pieces: Vec<Piece>,
    parent: Option<usize>,
}

/// A step, the groups that it made, and its marks.
pub struct Taken {
    step: Step,
    groups: Vec<Group>,
    marks: Curves,
}

/// What all the steps have made so far.
#[derive(Default)]
struct Spent {
    pieces: AtomicUsize,
    points: AtomicUsize,
}

impl Expansion<'_> {
    pub fn of(&self, site: &Site, map: &PlanarMap) -> Result<Tangle> {
        let first = self
            .grammar
            .rules
            .first()
            .ok_or_else(|| Error::invalid("its grammar has no rules."))?;
        self.grammar.check()?;
        let mut rules = HashMap::<&Tag, Vec<usize>>::new();
        self.grammar
            .rules
            .iter()
            .enumerate()
            .for_each(|(number, rule)| rules.entry(&rule.tag).or_default().push(number));
        let piece = |cell: CellId| {
            let CellId::Face(face) = cell else {
                return None;
            };
            let outline = Arc::new(Outline::new(map.rings(face).into_iter().collect()));
            Some(Piece {
                outline,
                area: map.area(face),
                orientation: None,
                is_odd: false,
                idle: 0,
            })
        };
        let pieces: Vec<_> = map
            .cells(CellKind::Face)
            .into_iter()
            .filter_map(piece)
            .collect();
        // In a face that is being filled, fields can ask about more than a lineage covers.
        let (last, mut memo) = (
            Some(self.grammar.memo.last())
                .filter(|_| !site.scope.is_nested && site.scope.round.is_none()),
            HashMap::new(),
        );
        let mut groups = vec![Group {
            key: self.seed,
            lineage: self.first_lineage(site, &pieces),
            tag: first.tag.clone(),
            pieces,
            parent: None,
        }];
        let (shapes, marks, spent) = (Curves::default(), Curves::default(), Spent::default());
        let mut tangle = Tangle {
            shapes,
            marks,
            history: History {
                grammar: self.grammar.clone(),
                steps: Vec::new(),
            },
        };
        // No path through the rules is longer without coming round to a tag again. The rest leaves room for chance.
        let patience = rules.len() + 8;
        let mut unpaired = HashMap::new();
        while !groups.is_empty() {
            let mut open = Vec::new();
            for mut group in groups {
                let goes_on = rules.contains_key(&group.tag)
                    && tangle.history.steps.len() + open.len() < self.most_steps;
                let labels = group.tag.labels();
                for piece in group
                    .pieces
                    .extract_if(.., |piece| !goes_on || piece.idle >= patience)
                {
                    let area = Area {
                        labels: piece.area.labels.joined(labels),
                        ..piece.area
                    };
                    tangle.add(&piece.outline, area, &mut unpaired);
                }
                open.extend(Some(group).filter(|group| !group.pieces.is_empty()));
            }
            let tally = &site.progress().cells;
            let step = |group: &Group| {
                let edit = self
                    .edits
                    .0
                    .get(&group.key)
                    .map(|edit| format!("{edit:?}"))
                    .unwrap_or_default();
                let lineage = group
                    .pieces
                    .iter()
                    .fold(group.lineage.with_text(&edit), |key, piece| {
                        key.and(piece.area.key)
                    });
                let taken = match last.as_ref().and_then(|last| last.get(&lineage)) {
                    Some(taken) => spent
                        .add(
                            taken.groups.iter().flat_map(|group| &group.pieces),
                            &taken.marks,
                        )
                        .map(|()| taken.clone()),
                    None => self
                        .step(site, group, &rules[&group.tag], &spent)
                        .map(Arc::new),
                };
                taken.map(|taken| (lineage, group.parent, taken))
            };
            tally.expect(open.len());
            let taken: Vec<_> = open
                .par_iter()
                .map(step)
                .inspect(|_| tally.advance(1))
                .collect();
            tally.retire(open.len(), open.len());
            groups = Vec::new();
            for taken in taken {
                let (lineage, parent, taken) = taken?;
                let child = |group: &Group| Group {
                    lineage: lineage.and(group.key),
                    parent: Some(tangle.history.steps.len()),
                    ..group.clone()
                };
                groups.extend(taken.groups.iter().map(child));
                tangle.marks.append(&taken.marks);
                tangle.history.steps.push(Step {
                    parent,
                    ..taken.step.clone()
                });
                memo.insert(lineage, taken);
            }
        }
        if last.is_some() {
            self.grammar.memo.keep(memo);
        }
        Ok(tangle)
    }

    fn first_lineage(&self, site: &Site, pieces: &[Piece]) -> Key {
        let settings = format!(
            "{:?}",
            (
                self.ink,
                self.smallest,
                site.scope.page,
                site.region().bounds()
            )
        );
        pieces
            .iter()
            .fold(self.seed.with_text(&settings), |key, piece| {
                let points = piece
                    .outline
                    .rings
                    .items()
                    .iter()
                    .map(|&point| GridPoint::nearest(point).bits());
                points.fold(key.with_text(&format!("{:?}", piece.area)), Key::with)
            })
    }

    /// One of the rules, by their weights at the middle of a group.
    fn choose(&self, site: &Site, group: &Group, rules: &[usize], key: Key) -> Result<usize> {
        let centres = group
            .pieces
            .iter()
            .map(|piece| piece.outline.centre.to_vec2());
        let middle = centres.fold(crate::geometry::Vec2::ZERO, |sum, centre| sum + centre)
            / group.pieces.len() as f64;
        let site = site.at_thing(
            middle.to_point(),
            key,
            group.pieces[0].area.labels.joined(group.tag.labels()),
        );
        let weights = rules
            .iter()
            .map(|&rule| self.grammar.rules[rule].weight.at(&site))
            .collect::<Result<Vec<_>>>()?;
        let mut left = key.with(0).unit() * weights.iter().sum::<f64>();
        let chosen = weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        Ok(rules[chosen.unwrap_or(0)])
    }

    fn step(&self, site: &Site, group: &Group, rules: &[usize], spent: &Spent) -> Result<Taken> {
        let edit = self.edits.0.get(&group.key);
        let key = group.key.with(edit.map_or(0, |edit| edit.roll));
        let picked = edit.and_then(|edit| rules.get(edit.rule?.checked_sub(1)?).copied());
        let number = picked.map_or_else(|| self.choose(site, group, rules, key), Ok)?;
        let rule = &self.grammar.rules[number];
        let operator = edit.map_or_else(
            || Ok(rule.operator.clone()),
            |edit| edit.applied_to(&rule.operator),
        )?;
        let application = Application {
            operator: &operator,
            key,
            ink: self.ink,
            least_area: self.smallest.powi(2),
        };
        let labels = group.tag.labels();
        let apply = |piece: &Piece| {
            site.progress().check_cancelled()?;
            let site = site.at_thing(
                piece.outline.centre,
                piece.area.key,
                piece.area.labels.joined(labels),
            );
            let made = application.to(piece, &site, rule.results[0] != rule.results[1])?;
            spent
                .add(made.pieces.iter().flatten(), &made.marks)
                .map(|()| made)
        };
        let in_rule = |error: Error| match error.cause() {
            Cause::Invalid(_) | Cause::TooMany { .. } if error.blamed_node().is_none() => {
                error.within(&rule.title)
            }
            _ => error,
        };
        let (mut sets, mut marks) = (vec![Vec::new(), Vec::new()], Curves::default());
        for made in group
            .pieces
            .par_iter()
            .map(apply)
            .collect::<Result<Vec<_>>>()
            .map_err(in_rule)?
        {
            sets.iter_mut()
                .zip(made.pieces)
                .for_each(|(set, pieces)| set.extend(pieces));
            marks.append(&made.marks);
        }
        let child = |part: Key, slot: usize, pieces| Group {
            key: key.and(part),
            lineage: Key::default(),
            tag: rule.results[slot].clone(),
            pieces,
            parent: None,
        };
        let groups = match operator {
            Operator::Ungroup => sets
                .swap_remove(0)
                .into_iter()
                .map(|piece| child(piece.area.key, 0, vec![piece]))
                .collect(),
            Operator::Regroup { groups } => {
                let every = |first: usize| {
                    sets[0]
                        .iter()
                        .skip(first)
                        .step_by(groups)
                        .cloned()
                        .collect()
                };
                (0..groups.min(sets[0].len()))
                    .map(|first| child(Key(first as u64), 0, every(first)))
                    .collect()
            }
            _ => sets
                .into_iter()
                .enumerate()
                .map(|(slot, pieces)| child(Key(slot as u64), slot, pieces))
                .collect(),
        };
        let outlines = group
            .pieces
            .iter()
            .map(|piece| piece.outline.clone())
            .collect();
        Ok(Taken {
            step: Step {
                key: group.key,
                parent: None,
                rule: number,
                operator,
                outlines,
            },
            groups,
            marks,
        })
    }
}

impl Tangle {
    /// A ring that is already there as another shape's hole, or the other way round, is not added again.
    /// That halves the work of the planar map. `unpaired` finds rings by a sum over their points.
    fn add(&mut self, outline: &Outline, area: Area, unpaired: &mut HashMap<u64, usize>) {
        let inside = Some(self.shapes.push_area(area));
        for (number, ring) in outline.rings.iter().enumerate() {
            let sum = ring[1..].iter().fold(0_u64, |sum, &point| {
                sum.wrapping_add(Key(0).with(GridPoint::nearest(point).bits()).0)
            });
            if let Some(twin) = unpaired.remove(&sum) {
                self.shapes.lines_mut()[twin].left = inside;
            } else {
                unpaired.insert(sum, self.shapes.len());
                self.shapes.push(
                    ring.iter().copied(),
                    Line::keyed(area.key.with(number as u64)).between(inside, None),
                );
            }
        }
    }
}

impl Spent {
    /// A piece that only passes through a step costs a tenth of one that is cut out.
    fn add<'p>(
        &self,
        pieces: impl Iterator<Item = &'p Piece> + Clone,
        marks: &Curves,
    ) -> Result<()> {
        let tenths = pieces
            .clone()
            .map(|piece| if piece.idle == 0 { 10 } else { 1 })
            .sum::<usize>()
            + 10 * marks.len();
        let new = pieces.filter(|piece| piece.idle == 0);
        let points = new
            .map(|piece| piece.outline.rings.items().len())
            .sum::<usize>()
            + marks.points().items().len();
        limits::TANGLE_SHAPES.check(
            (self.pieces.fetch_add(tenths, Relaxed) + tenths) as f64 / 10.0,
            || "this grammar".into(),
            HINT,
        )?;
        limits::POINTS.check(
            (self.points.fetch_add(points, Relaxed) + points) as f64,
            || "this grammar".into(),
            HINT,
        )
    }
}
