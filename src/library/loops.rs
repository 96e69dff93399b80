//! Nodes that run other nodes again and again: once for each cell, or in rounds.
//!
//! The graph has no cycles. Repeat samples its "step" input at a site that holds the result of the
//! round before, and Previous round reads that result from the site.

use std::sync::Arc;

use crate::base::convert::fraction;
use crate::base::{Error, Result, limits};
use crate::field::{Field, RepeatRound, Site};
use crate::geometry::Shape;
use crate::graph::{Symmetry, nodes};
use crate::planar::{CellKind, Pattern};
use crate::texture::place::ShapePlacer;

/// A pattern with more curves than this, which has grown by at least [`RUNAWAY_GROWTH`] in two
/// rounds running, is expected to go on growing at that rate.
const RUNAWAY_CURVE_COUNT: usize = 20_000;
const RUNAWAY_GROWTH: f64 = 2.0;

nodes! {
    /// Draws a shape of your own making for each cell. Build it from the Cells nodes, such as Cell
    /// outline.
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
        let placer = ShapePlacer { shape: draw, select, keep: keep_pattern };
        placer.in_place(call.site, &pattern, cells)
    }

    /// Feeds a pattern through the same nodes several times. Start them with Previous round, and
    /// wire their end into "step".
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
        run_rounds(call.site, pattern, &step, times, keep_all)
    }

    /// Within a Repeat, what the round before gave.
    "map.previous", "Previous round", "feedback repeat"; Symmetry::Unknown => fn(call,) -> Pattern {
        let RepeatRound { previous, .. } = current_round(call.site)?;
        Ok(previous.clone())
    }

    /// Within a Repeat, the number of the round, from 1.
    "field.round", "Round number", "iteration index repeat" => fn(_,) -> Field<f64> {
        Ok(Field::new(|site| {
            let RepeatRound { number, .. } = current_round(site)?;
            Ok(*number as f64)
        }))
    }
}

fn run_rounds(
    site: &Site,
    start: Pattern,
    step: &Field<Pattern>,
    times: usize,
    keep_all: bool,
) -> Result<Pattern> {
    let mut all_rounds = start.curves().clone();
    let mut latest = start;
    let mut previous_growth = 1.0;

    for round in 1..=times {
        site.progress().check_cancelled()?;
        let count_before = latest.curves().len().max(1);
        latest = step.at(&site.in_round(round, latest))?;

        // Refuse a pattern that is bound to pass the limit now, before the slowest rounds.
        let count = latest.curves().len();
        let growth = fraction(count, count_before);
        let steady_growth = growth.min(previous_growth);
        if count > RUNAWAY_CURVE_COUNT && steady_growth >= RUNAWAY_GROWTH {
            let rounds_left = (times - round) as i32;
            let final_count = count as f64 * steady_growth.powi(rounds_left);
            let setting = || format!("repeating this {times} times");
            limits::CURVES.check(final_count, setting, "Try fewer rounds.")?;
        }
        previous_growth = growth;

        if keep_all {
            all_rounds.append(latest.curves());
            all_rounds.check_limits()?;
        }
    }

    if keep_all {
        Pattern::new(all_rounds)
    } else {
        Ok(latest)
    }
}

fn current_round(site: &Site) -> Result<&RepeatRound> {
    let round = site.scope.round.as_ref();
    round.ok_or_else(|| Error::invalid("it works only on the way into the \"step\" of a Repeat."))
}
