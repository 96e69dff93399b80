//! Expands a grammar breadth first, until every shape is terminal (gTangle, section 3).
//!
//! A *group* is some shapes with one *tag*. A *step* picks a rule that matches that tag, and
//! applies it to the group. A shape is *terminal* if no rule matches, or if a limit stops it.
//!
//! The faces of a planar map are the first group. Each round takes one [`step`] for every group
//! that a rule matches, and those steps give the groups of the next round. No step depends on
//! another of its round, so they run in parallel. They are recorded in the order of their groups,
//! so the result does not depend on the threads.

mod budget;
mod cache;
mod group;
mod output;
mod step;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use rayon::prelude::*;

use super::polygon::Polygon;
use super::shape::TangleShape;
use super::{Edits, GroupGrammar, Tag};
use crate::base::{Error, Result};
use crate::field::Site;
use crate::geometry::{Colour, Key, Labels};
use crate::planar::{CellId, CellKind, PlanarMap};
use budget::ShapeBudget;
use cache::CachedSteps;
use group::ShapeGroup;
use output::TangleBuilder;
use step::StepOutput;

pub use cache::StepCache;
pub use output::Tangle;

/// A shape may pass uncut through one step for each tag that has rules, and this many more.
///
/// By then it has come round to some tag again. The extra steps let chance find a way out of the
/// cycle.
const EXTRA_UNCUT_STEPS: usize = 8;

/// A grammar, and the settings with which to expand it.
pub struct Expansion<'a> {
    pub grammar: &'a Arc<GroupGrammar>,
    pub edits: &'a Edits,
    /// The colour of what is inverted, stippled, or filled with no colour named.
    pub ink: Colour,
    /// Whether a face that is labelled with a tag of the rules starts from that tag.
    pub starts_by_label: bool,
    /// A shape with less area than a square of this side is cut no further.
    pub min_size: f64,
    /// The expansion stops after so many steps.
    pub max_steps: usize,
    pub seed: Key,
}

impl Expansion<'_> {
    /// Cuts the faces of a map into a tangle. The rules' fields are evaluated at `site`, moved to
    /// each shape in turn.
    pub fn expand(&self, site: &Site, map: &PlanarMap) -> Result<Tangle> {
        if self.grammar.rules.is_empty() {
            return Err(Error::invalid("its grammar has no rules."));
        }
        self.grammar.check_termination()?;

        let mut groups = self.initial_groups(site, map);

        let uses_cache = cache::is_usable_at(site);
        let expander = Expander {
            settings: self,
            site,
            rules_by_tag: rules_by_tag(self.grammar),
            previous_steps: uses_cache.then(|| self.grammar.cache.load()),
            budget: ShapeBudget::default(),
        };
        let mut tangle = TangleBuilder::new(self.grammar.clone());
        let mut steps_to_cache = CachedSteps::new();

        while !groups.is_empty() {
            let matched = expander.retire_terminal_shapes(groups, &mut tangle);
            let steps = expander.take_steps(&matched)?;

            groups = Vec::new();
            for (group, step) in matched.iter().zip(steps) {
                let step_index = tangle.add_step(&step.output, group.parent_step);
                for child in &step.output.groups {
                    groups.push(child.attached_to(step_index, step.cache_key));
                }
                steps_to_cache.insert(step.cache_key, step.output);
            }
        }

        if uses_cache {
            self.grammar.cache.store(steps_to_cache);
        }
        Ok(tangle.finish())
    }

    /// A shape for each face of the map, in a group for each tag that faces start from.
    fn initial_groups(&self, site: &Site, map: &PlanarMap) -> Vec<ShapeGroup> {
        // By the index of the first rule that has the tag.
        let mut shapes_by_rule = BTreeMap::from([(0, Vec::new())]);
        for cell in map.cells(CellKind::Face) {
            if let CellId::Face(face) = cell {
                let polygon = Polygon::new(map.rings(face).into_iter().collect());
                let area = map.face_as_area(face);
                let shapes = shapes_by_rule
                    .entry(self.starting_rule(area.labels))
                    .or_default();
                shapes.push(TangleShape::initial(polygon, area));
            }
        }

        // The key of a group seeds all that is random in it. Its lineage is a hash of all that its
        // steps depend on, from which their cache keys derive.
        let as_group = |(rule, shapes): (usize, Vec<TangleShape>)| {
            let tag = self.grammar.rules[rule].tag.clone();
            let with_tag = |key: Key| {
                if rule == 0 {
                    key
                } else {
                    key.with_text(&tag.name)
                }
            };
            ShapeGroup {
                key: with_tag(self.seed),
                lineage: with_tag(cache::initial_lineage(self, site, &shapes)),
                tag,
                shapes,
                parent_step: None,
            }
        };
        shapes_by_rule.into_iter().map(as_group).collect()
    }

    /// The index of the rule whose tag a face with these labels starts from.
    fn starting_rule(&self, labels: Labels) -> usize {
        let mut rules = self.grammar.rules.iter();
        let labelled = rules.position(|rule| labels.contains(&rule.tag.name));
        labelled.filter(|_| self.starts_by_label).unwrap_or(0)
    }
}

/// For each tag that is not terminal, the indices of the rules that match it.
fn rules_by_tag(grammar: &GroupGrammar) -> HashMap<&Tag, Vec<usize>> {
    let mut by_tag: HashMap<_, Vec<_>> = HashMap::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        by_tag.entry(&rule.tag).or_default().push(index);
    }
    by_tag
}

/// An expansion that is under way: all that its steps need, on any thread.
struct Expander<'a> {
    settings: &'a Expansion<'a>,
    site: &'a Site,
    rules_by_tag: HashMap<&'a Tag, Vec<usize>>,
    /// The steps of the grammar's last expansion, if they can be used here.
    previous_steps: Option<Arc<CachedSteps>>,
    budget: ShapeBudget,
}

/// The output of a step, and the key under which it is cached.
struct KeyedStep {
    cache_key: Key,
    output: Arc<StepOutput>,
}

impl Expander<'_> {
    /// Moves the shapes that will go no further into the tangle, and gives the groups that remain.
    fn retire_terminal_shapes(
        &self,
        groups: Vec<ShapeGroup>,
        tangle: &mut TangleBuilder,
    ) -> Vec<ShapeGroup> {
        let max_uncut_steps = self.rules_by_tag.len() + EXTRA_UNCUT_STEPS;

        let mut matched = Vec::new();
        for mut group in groups {
            let is_out_of_steps = tangle.step_count() + matched.len() >= self.settings.max_steps;
            let group_ends = is_out_of_steps || !self.rules_by_tag.contains_key(&group.tag);
            let is_terminal =
                |shape: &mut TangleShape| group_ends || shape.steps_since_cut >= max_uncut_steps;

            let tag_labels = group.tag.labels();
            for shape in group.shapes.extract_if(.., is_terminal) {
                tangle.add_shape(&shape, tag_labels);
            }
            if !group.shapes.is_empty() {
                matched.push(group);
            }
        }
        matched
    }

    /// Takes a step for each group, in parallel.
    fn take_steps(&self, groups: &[ShapeGroup]) -> Result<Vec<KeyedStep>> {
        // The steps count in the progress bar while they run.
        let tally = &self.site.progress().cells;
        tally.expect(groups.len());
        let steps: Vec<Result<KeyedStep>> = groups
            .par_iter()
            .map(|group| self.reuse_or_take_step(group))
            .inspect(|_| tally.advance(1))
            .collect();
        let done = steps.len();
        tally.retire(done, groups.len());

        // The error to report is the first in order, not the first that some thread met.
        steps.into_iter().collect()
    }

    fn reuse_or_take_step(&self, group: &ShapeGroup) -> Result<KeyedStep> {
        let edit = self.settings.edits.get(group.key);
        let cache_key = cache::step_key(group, edit);
        let previous_steps = self.previous_steps.as_ref();

        let output = match previous_steps.and_then(|steps| steps.get(&cache_key)) {
            Some(output) => {
                // A cached step counts too, so that the limits do not depend on what is cached.
                let shapes = output.groups.iter().flat_map(|group| &group.shapes);
                self.budget.spend(shapes, &output.marks)?;
                output.clone()
            }
            None => Arc::new(self.take_step(group, edit)?),
        };
        Ok(KeyedStep { cache_key, output })
    }
}
