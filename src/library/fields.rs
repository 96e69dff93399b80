//! Nodes that give each cell a value of its own.

use crate::field::Field;
use crate::graph::{Seed, nodes};
use crate::planar::Pattern;

/// Keeps Random and Chance apart when they have the same seed.
const CHANCE: u64 = 1;

nodes! {
    /// A random number for each cell. It stays the same until the seed changes.
    "field.random", "Random" => fn(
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
    "field.chance", "Chance" => fn(
        _,
        /// 0 is none of them, and 1 is all.
        share: Field<f64> = 0.5; within(0, 1),
        /// Another number picks other cells.
        seed: Seed,
    ) -> Field<bool> {
        Ok(Field::new(move |site| Ok(seed.0.with(CHANCE).and(site.key).unit() < share.at(site)?)))
    }

    /// Yes for the cells whose centre lies in a shape, or in a face of another pattern.
    "field.inside", "Is inside" => fn(
        call,
        /// The shape or pattern, as it lies on the page.
        mask: Pattern; on_page(),
    ) -> Field<bool> {
        let map = mask.map(call.site.work())?;
        Ok(Field::new(move |site| Ok(map.is_solid(map.face_at(site.point)))))
    }

    /// Yes for the cells that carry a label.
    "field.has-label", "Has label" => fn(
        _,
        /// The labels to look for. Any one of them will do. Join two with + to ask for both, as in odd+dark.
        labels: Vec<String>,
    ) -> Field<bool> {
        Ok(Field::new(move |site| {
            let own = site.labels();
            Ok(labels.iter().any(|wanted| own.has(wanted) || wanted.split('+').all(|label| own.has(label.trim()))))
        }))
    }
}
