//! Collects the terminal shapes, the marks and the steps of an expansion into a tangle.

use std::collections::HashMap;
use std::sync::Arc;

use super::step::StepOutput;
use crate::geometry::{Area, Curves, GridPoint, Key, Labels, LineAttributes, Point};
use crate::tangle::shape::TangleShape;
use crate::tangle::{ExpansionStep, GroupGrammar, History};

/// The result of an expansion.
pub struct Tangle {
    /// An area for each shape. Neighbours that meet along a whole ring have one curve between them.
    /// Where they meet along less, each has a curve of its own.
    pub shapes: Curves,
    /// Stipples, which are drawn over the shapes.
    pub marks: Curves,
    pub history: History,
}

/// A tangle that is being collected.
pub struct TangleBuilder {
    tangle: Tangle,
    /// The indices of the curves that have a shape on one side only, by [`ring_hash`].
    unpaired_rings: HashMap<u64, usize>,
}

impl TangleBuilder {
    pub fn new(grammar: Arc<GroupGrammar>) -> Self {
        Self {
            tangle: Tangle {
                shapes: Curves::default(),
                marks: Curves::default(),
                history: History {
                    grammar,
                    steps: Vec::new(),
                },
            },
            unpaired_rings: HashMap::new(),
        }
    }

    pub fn step_count(&self) -> usize {
        self.tangle.history.steps.len()
    }

    /// Records a step and its marks, and gives its index in the history.
    pub fn add_step(&mut self, output: &StepOutput, parent: Option<usize>) -> usize {
        let index = self.step_count();
        self.tangle.marks.append(&output.marks);
        self.tangle.history.steps.push(ExpansionStep {
            parent,
            ..output.record.clone()
        });
        index
    }

    /// Adds a terminal shape, labelled with its tag.
    ///
    /// One shape's boundary is often another's hole. Such a ring is added once, with a shape on
    /// each side, which halves the work of the planar map.
    pub fn add_shape(&mut self, shape: &TangleShape, tag_labels: Labels) {
        let curves = &mut self.tangle.shapes;
        let inside = Some(curves.push_area(Area {
            labels: shape.area.labels.union(tag_labels),
            ..shape.area
        }));

        for (ring_index, ring) in shape.polygon.rings.iter().enumerate() {
            let hash = ring_hash(ring);
            if let Some(twin) = self.unpaired_rings.remove(&hash) {
                curves.lines_mut()[twin].left = inside;
            } else {
                self.unpaired_rings.insert(hash, curves.len());
                let line = LineAttributes::keyed(shape.area.key.with(ring_index as u64));
                curves.push(ring.iter().copied(), line.between(inside, None));
            }
        }
    }

    pub fn finish(self) -> Tangle {
        self.tangle
    }
}

/// A sum of the hashes of a ring's points, so it is the same from any start and in each direction.
fn ring_hash(ring: &[Point]) -> u64 {
    let mut sum: u64 = 0;
    // The first point is repeated at the end, and must count only once.
    for &point in &ring[1..] {
        let Key(hash) = Key(0).with(GridPoint::nearest(point).to_bits());
        sum = sum.wrapping_add(hash);
    }
    sum
}
