//! Nodes that give each cell a value of its own.

use crate::field::Field;
use crate::geometry::{Colour, Labels};
use crate::graph::{Seed, Symmetry, choice, nodes};
use crate::planar::{Measure, Relation};

#[derive(Clone, Copy)]
enum Whose {
    Itself,
    Neighbours,
    Faces,
    Edges,
    Vertices,
}

impl Whose {
    fn relation(self) -> Option<Relation> {
        [
            None,
            Some(Relation::Neighbours),
            Some(Relation::Faces),
            Some(Relation::Edges),
            Some(Relation::Vertices),
        ][self as usize]
    }
}

choice!(Whose { "itself" => Itself, "neighbours" => Neighbours, "faces" => Faces, "edges" => Edges, "vertices" => Vertices });
choice!(Measure {
    "area" => Area, "size" => Size, "length" => Length, "width" => Width, "height" => Height, "angle" => Angle, "degree" => Degree,
});

/// Keeps Random and Chance apart when they have the same seed.
const CHANCE: u64 = 1;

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
            let (from, to, roll) = (from.at(site)?, to.at(site)?, seed.0.and(site.key).unit());
            if step == 0.0 {
                return Ok(from + (to - from) * roll);
            }
            // The allowance keeps 0.3 / 0.1 from falling just short of three steps.
            let choices = ((to - from).abs() / step + 1e-9).floor() + 1.0;
            Ok(from + ((choices * roll).floor() * step).copysign(to - from))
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
        Ok(Field::new(move |site| Ok(seed.0.with(CHANCE).and(site.key).unit() < share.at(site)?)))
    }

    /// Yes for the cells that carry a label, or that touch a cell that does.
    "field.has-label", "Has label", "tag select neighbour" => fn(
        _,
        /// The labels to look for. Any one of them will do. Join two with + to ask for both, as in odd+dark.
        labels: Vec<String>,
        /// Where to look: at the cell itself, or at any of the cells that are so related to it.
        on: Whose = "itself",
    ) -> Field<bool> {
        // Imported colours are labelled in hex, and may be asked for by name.
        let hex = labels.iter().filter_map(|label| label.parse().ok()).map(Colour::hex);
        let labels: Vec<_> = hex.chain(labels.clone()).collect();
        let found = move |own: Labels| labels.iter().any(|wanted| own.matches(wanted));
        Ok(Field::new(move |site| match on.relation() {
            None => Ok(found(site.labels())),
            Some(relation) => Ok(site.cell()?.related(relation).iter().any(|cell| found(cell.labels()))),
        }))
    }

    /// A measure of each cell: its area, size, length, width, height, angle or number of edges.
    "field.measure", "Measure cell", "area size length angle degree sides perimeter direction" => fn(
        _,
        /// "size" is the side of a square with a face's area. "angle" is an edge's direction or a face's long axis. "degree" counts edges.
        measure: Measure = "size",
    ) -> Field<f64> {
        Ok(Field::new(move |site| Ok(site.cell()?.measure(measure))))
    }

    /// Yes for the cells that touch the outside of their pattern, or a gap in it.
    "field.on-boundary", "On boundary", "border outer rim edge"; Symmetry::Unknown => fn(_,) -> Field<bool> {
        Ok(Field::new(|site| Ok(site.cell()?.is_on_boundary())))
    }
}
