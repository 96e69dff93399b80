//! Nodes that give each cell a value of its own.
//!
//! A random value is a hash of the seed and the cell's key, so it does not depend on the order in
//! which cells are visited.

use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Colour, Labels};
use crate::graph::{Seed, Symmetry, choice, nodes};
use crate::planar::{Measure, Relation};

/// Hashed into the seed of Chance, so that it is independent of a Random with the same seed.
const CHANCE_SALT: u64 = 1;
/// Allows for rounding when steps are counted: 0.3 / 0.1 falls just short of 3.
const STEP_COUNT_TOLERANCE: f64 = 1e-9;

/// The cells on which Has label looks for a label.
#[derive(Clone, Copy)]
enum LabelSource {
    Itself,
    Neighbours,
    Faces,
    Edges,
    Vertices,
}

impl LabelSource {
    /// How those cells are related to the current one, unless it is that cell itself.
    fn relation(self) -> Option<Relation> {
        match self {
            Self::Itself => None,
            Self::Neighbours => Some(Relation::Neighbours),
            Self::Faces => Some(Relation::Faces),
            Self::Edges => Some(Relation::Edges),
            Self::Vertices => Some(Relation::Vertices),
        }
    }
}

choice!(LabelSource {
    "itself" => Itself,
    "neighbours" => Neighbours,
    "faces" => Faces,
    "edges" => Edges,
    "vertices" => Vertices,
});
choice!(Measure {
    "area" => Area,
    "size" => Size,
    "length" => Length,
    "width" => Width,
    "height" => Height,
    "angle" => Angle,
    "degree" => Degree,
});

nodes! {
    /// A random number for each cell. It stays the same until the seed changes.
    "field.random", "Random", "vary dice" => fn(
        _,
        /// The lowest value.
        from: Field<f64> = 0; slider(-10, 10),
        /// The highest value.
        to: Field<f64> = 1; slider(-10, 360),
        /// Gives only the lowest value and whole steps up from it. 0 gives any value.
        step: f64 = 0; slider(0, 90); at_least(0),
        /// Another number gives other values.
        seed: Seed,
    ) -> Field<f64> {
        Ok(Field::new(move |site| {
            let roll = seed.0.with_key(site.key).random_fraction();
            Ok(random_in_range(from.at(site)?, to.at(site)?, step, roll))
        }))
    }

    /// Yes for a random share of the cells.
    "field.chance", "Chance", "probability random coin some" => fn(
        _,
        /// 0 is none of them, and 1 is all.
        share: Field<f64> = 0.5; within(0, 1),
        /// Another number picks other cells.
        seed: Seed,
    ) -> Field<bool> {
        Ok(Field::new(move |site| {
            let roll = seed.0.with(CHANCE_SALT).with_key(site.key).random_fraction();
            Ok(roll < share.at(site)?)
        }))
    }

    /// Yes for the cells that carry a label, or that touch a cell that does.
    "field.has-label", "Has label", "tag select neighbour" => fn(
        _,
        /// The labels to look for. Any one of them will do. Join two with + to ask for both, as in
        /// odd+dark.
        labels: Vec<String>,
        /// Where to look: at the cell itself, or at any of the cells that are so related to it.
        on: LabelSource = "itself",
    ) -> Field<bool> {
        let wanted = with_hex_colours(labels);
        Ok(Field::new(move |site| has_any_label(site, on, &wanted)))
    }

    /// A measure of each cell: its area, size, length, width, height, angle or number of edges.
    "field.measure", "Measure cell",
    "area size length angle degree sides perimeter direction" => fn(
        _,
        /// "size" is the side of a square with a face's area. "angle" is an edge's direction or a
        /// face's long axis. "degree" counts edges.
        measure: Measure = "size",
    ) -> Field<f64> {
        Ok(Field::new(move |site| Ok(site.cell()?.measure(measure))))
    }

    /// Yes for the cells that touch the outside of their pattern, or a gap in it.
    "field.on-boundary", "On boundary", "border outer rim edge";
    Symmetry::Unknown => fn(_,) -> Field<bool> {
        Ok(Field::new(|site| Ok(site.cell()?.is_on_boundary())))
    }
}

/// The value that a roll in `0..1` picks from a range. Unless `step` is 0, it lies a whole number
/// of steps from `from`, and each such value is equally likely.
fn random_in_range(from: f64, to: f64, step: f64, roll: f64) -> f64 {
    let span = to - from;
    if step == 0.0 {
        return from + span * roll;
    }

    let value_count = (span.abs() / step + STEP_COUNT_TOLERANCE).floor() + 1.0;
    let steps_taken = (value_count * roll).floor();
    from + (steps_taken * step).copysign(span)
}

/// Adds the hex form of each label that names a colour. The parts of an imported drawing are
/// labelled in hex, and this lets the user ask for "navy".
fn with_hex_colours(labels: Vec<String>) -> Vec<String> {
    let colours = labels.iter().filter_map(|label| label.parse().ok());
    let mut all: Vec<String> = colours.map(Colour::hex).collect();
    all.extend(labels);
    all
}

fn has_any_label(site: &Site, source: LabelSource, wanted: &[String]) -> Result<bool> {
    let is_match = |labels: Labels| wanted.iter().any(|label| labels.matches(label));
    let Some(relation) = source.relation() else {
        return Ok(is_match(site.labels()));
    };

    let related = site.cell()?.related(relation);
    Ok(related.iter().any(|cell| is_match(cell.labels())))
}
