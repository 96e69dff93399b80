//! Groups of shapes, and how the output of a step is divided into them (sections 3 and 4.1).
//!
//! The paper numbers its groups in the order of their making. Here a group's id is a hash of its
//! path through the tree of steps, so that an edit elsewhere in the tree cannot change it.

use crate::geometry::{Key, Point, Vec2};
use crate::tangle::grammar::{REMAINDER, RESULT};
use crate::tangle::shape::TangleShape;
use crate::tangle::{Tag, TangleOperator};

/// Shapes that have one tag, and to which one rule is applied together.
#[derive(Clone)]
pub struct ShapeGroup {
    /// The group's id, which is also the key of the step that expands it.
    pub key: Key,
    /// A hash for the cache. Unlike the key, it changes with anything that could change the shapes.
    pub lineage: Key,
    pub tag: Tag,
    pub shapes: Vec<TangleShape>,
    /// The index in the history of the step that made the group.
    pub parent_step: Option<usize>,
}

impl ShapeGroup {
    /// A group that is in no history yet, and so has neither a lineage nor a parent.
    fn detached(key: Key, tag: &Tag, shapes: Vec<TangleShape>) -> Self {
        Self {
            key,
            lineage: Key::default(),
            tag: tag.clone(),
            shapes,
            parent_step: None,
        }
    }

    /// A copy of a detached group, as the child of the step with this index and this cache key.
    pub fn attached_to(&self, step_index: usize, step_cache_key: Key) -> Self {
        Self {
            lineage: step_cache_key.with_key(self.key),
            parent_step: Some(step_index),
            ..self.clone()
        }
    }

    /// The mean of the centres of its shapes.
    pub fn centre(&self) -> Point {
        let mut sum = Vec2::ZERO;
        for shape in &self.shapes {
            sum += shape.polygon.centre.to_vec2();
        }
        (sum / self.shapes.len() as f64).to_point()
    }
}

/// Divides the shapes that a step gave into detached groups, whose keys derive from its `seed`.
pub fn form_groups(
    operator: &TangleOperator,
    [result, remainder]: [Vec<TangleShape>; 2],
    tags: &[Tag; 2],
    seed: Key,
) -> Vec<ShapeGroup> {
    match operator {
        TangleOperator::Ungroup => ungroup(result, &tags[RESULT], seed),
        TangleOperator::Regroup { groups } => regroup(&result, *groups, &tags[RESULT], seed),
        _ => vec![
            ShapeGroup::detached(seed.with(RESULT as u64), &tags[RESULT], result),
            ShapeGroup::detached(seed.with(REMAINDER as u64), &tags[REMAINDER], remainder),
        ],
    }
}

/// Puts each shape in a group by itself.
fn ungroup(shapes: Vec<TangleShape>, tag: &Tag, seed: Key) -> Vec<ShapeGroup> {
    shapes
        .into_iter()
        .map(|shape| ShapeGroup::detached(seed.with_key(shape.area.key), tag, vec![shape]))
        .collect()
}

/// Puts shape `i` in group `i % count`.
fn regroup(shapes: &[TangleShape], count: usize, tag: &Tag, seed: Key) -> Vec<ShapeGroup> {
    (0..count.min(shapes.len()))
        .map(|index| {
            let members = shapes[index..].iter().step_by(count).cloned().collect();
            ShapeGroup::detached(seed.with(index as u64), tag, members)
        })
        .collect()
}
