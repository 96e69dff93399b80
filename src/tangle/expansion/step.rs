//! One step of an expansion (section 3): choose a rule that matches a group, apply its operator to
//! each shape, and divide what comes out into new groups.
//!
//! A step's output says nothing of its position in the history, so that a later expansion can take
//! it from the cache.

use rayon::prelude::*;

use super::Expander;
use super::group::{ShapeGroup, form_groups};
use crate::base::{Cause, Error, Result};
use crate::geometry::{Curves, Key, Labels};
use crate::tangle::grammar::{REMAINDER, RESULT};
use crate::tangle::operators::{Application, OperatorOutput};
use crate::tangle::shape::TangleShape;
use crate::tangle::{Edit, ExpansionStep, TangleRule};

/// All that one step makes.
pub struct StepOutput {
    /// Its entry for the history, with no parent yet.
    pub record: ExpansionStep,
    pub groups: Vec<ShapeGroup>,
    pub marks: Curves,
}

impl Expander<'_> {
    /// Expands a group, which must have some shapes and a rule that matches it.
    pub(super) fn take_step(&self, group: &ShapeGroup, edit: Option<&Edit>) -> Result<StepOutput> {
        let seed = group.key.with(edit.map_or(0, |edit| edit.roll));

        let candidates = &self.rules_by_tag[&group.tag];
        let rule_index = match edit.and_then(|edit| rule_picked_by(edit, candidates)) {
            Some(index) => index,
            None => self.choose_rule(group, candidates, seed)?,
        };
        let rule = &self.settings.grammar.rules[rule_index];

        let mut operator = rule.operator.clone();
        if let Some(edit) = edit {
            edit.apply_to(&mut operator)?;
        }

        let application = Application {
            operator: &operator,
            seed,
            ink: self.settings.ink,
            min_area: self.settings.min_size.powi(2),
            separates_odd_pieces: rule.output_tags[RESULT] != rule.output_tags[REMAINDER],
        };
        let output = self
            .apply_to_group(&application, group)
            .map_err(|error| blame_rule(error, rule))?;

        let polygons = group.shapes.iter().map(|shape| shape.polygon.clone());
        Ok(StepOutput {
            groups: form_groups(&operator, output.shapes, &rule.output_tags, seed),
            marks: output.marks,
            record: ExpansionStep {
                key: group.key,
                parent: None,
                rule: rule_index,
                operator,
                polygons: polygons.collect(),
            },
        })
    }

    /// Picks one of the candidate rules at random, by their weights at the centre of the group.
    fn choose_rule(&self, group: &ShapeGroup, candidates: &[usize], seed: Key) -> Result<usize> {
        let labels = group.shapes[0].area.labels.union(group.tag.labels());
        let site = self.site.at_item(group.centre(), seed, labels);
        let rules = &self.settings.grammar.rules;
        let weights: Vec<f64> = candidates
            .iter()
            .map(|&index| rules[index].weight.at(&site))
            .collect::<Result<_>>()?;

        let mut remaining = seed.with(0).random_fraction() * weights.iter().sum::<f64>();
        for (&index, weight) in candidates.iter().zip(weights) {
            remaining -= weight;
            if remaining < 0.0 {
                return Ok(index);
            }
        }
        // If every weight is zero, the first rule applies.
        Ok(candidates[0])
    }

    /// Applies an operator to the shapes in parallel, and joins their outputs in order.
    fn apply_to_group(
        &self,
        application: &Application,
        group: &ShapeGroup,
    ) -> Result<OperatorOutput> {
        let tag_labels = group.tag.labels();
        let outputs: Vec<OperatorOutput> = group
            .shapes
            .par_iter()
            .map(|shape| self.apply_to_shape(application, shape, tag_labels))
            .collect::<Result<_>>()?;

        let mut joined = OperatorOutput::default();
        for output in outputs {
            let [result, remainder] = output.shapes;
            joined.shapes[RESULT].extend(result);
            joined.shapes[REMAINDER].extend(remainder);
            joined.marks.append(&output.marks);
        }
        Ok(joined)
    }

    fn apply_to_shape(
        &self,
        application: &Application,
        shape: &TangleShape,
        tag_labels: Labels,
    ) -> Result<OperatorOutput> {
        self.site.progress().check_cancelled()?;

        let centre = shape.polygon.centre;
        let labels = shape.area.labels.union(tag_labels);
        let site = self.site.at_item(centre, shape.area.key, labels);
        let output = application.apply(shape, &site)?;

        let shapes = output.shapes.iter().flatten();
        self.budget.spend(shapes, &output.marks)?;
        Ok(output)
    }
}

/// The candidate that an edit asks for, if it asks for one that exists.
fn rule_picked_by(edit: &Edit, candidates: &[usize]) -> Option<usize> {
    let position = edit.rule?.checked_sub(1)?;
    candidates.get(position).copied()
}

/// Names the rule in an error about its parameters, unless a node wired into it is to blame.
fn blame_rule(error: Error, rule: &TangleRule) -> Error {
    let is_about_parameters = matches!(error.cause(), Cause::Invalid(_) | Cause::TooMany { .. });
    if is_about_parameters && error.blamed_node().is_none() {
        rule.locate(error.within(&rule.title))
    } else {
        error
    }
}
