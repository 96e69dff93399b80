//! Nodes that run other nodes again and again.

use std::sync::Arc;

use crate::base::{Error, Result, limits};
use crate::field::{Field, Site};
use crate::geometry::Shape;
use crate::graph::{Symmetry, nodes};
use crate::planar::{CellKind, Pattern};
use crate::texture::place::Placing;

nodes! {
    /// Draws a shape of your own making for each cell. Build it from the Cells nodes, such as Cell outline.
    "map.for-each", "Draw for each", "custom mapper loop" => fn(
        call,
        /// The pattern whose cells are visited.
        pattern: Pattern,
        /// Which kind of cell.
        cells: CellKind = "faces",
        /// What to draw for the current cell, just where it lies.
        draw: Field<Arc<Shape>>,
        /// Which cells are visited.
        select: Field<bool> = true,
        /// Keeps the pattern under what is drawn.
        keep_pattern: bool = false,
    ) -> Pattern {
        Placing { shape: draw, select, keep: keep_pattern }.in_place(call.site, &pattern, cells)
    }

    /// Feeds a pattern through the same nodes several times. Start them with Previous round, and wire their end into "step".
    "map.repeat", "Repeat", "feedback iterate loop recursion again"; Symmetry::Unknown => fn(
        call,
        /// The pattern to start from.
        pattern: Pattern,
        /// What one round makes of Previous round.
        step: Field<Pattern>,
        /// How many rounds there are.
        times: usize = 3; within(0, 200); slider(1, 12),
        /// Draws every round, and the start, and not only the last.
        keep_all: bool = false,
    ) -> Pattern {
        let (mut all, mut latest) = (pattern.curves().clone(), pattern);
        let mut growth = 1.0_f64;
        for number in 1..=times {
            call.site.progress().check_cancelled()?;
            let before = latest.curves().len().max(1) as f64;
            latest = step.at(&call.site.in_round(number, latest))?;
            // A large pattern that multiplies in two rounds running will go on doing so.
            let (count, earlier) = (latest.curves().len() as f64, growth);
            growth = count / before;
            if count > 2e4 && growth.min(earlier) >= 2.0 {
                let foreseen = count * growth.min(earlier).powi((times - number) as i32);
                limits::CURVES.check(foreseen, || format!("repeating this {times} times"), "Try fewer rounds.")?;
            }
            if keep_all {
                all.append(latest.curves());
                all.check()?;
            }
        }
        if keep_all { Pattern::new(all) } else { Ok(latest) }
    }

    /// Within a Repeat, what the round before gave.
    "map.previous", "Previous round", "feedback repeat"; Symmetry::Unknown => fn(call,) -> Pattern {
        Ok(round(call.site)?.1.clone())
    }

    /// Within a Repeat, the number of the round, from 1.
    "field.round", "Round number", "iteration index repeat" => fn(_,) -> Field<f64> {
        Ok(Field::new(|site| Ok(round(site)?.0 as f64)))
    }
}

fn round(site: &Site) -> Result<&(usize, Pattern)> {
    site.scope
        .round
        .as_ref()
        .ok_or_else(|| Error::invalid("it works only on the way into the \"step\" of a Repeat."))
}
