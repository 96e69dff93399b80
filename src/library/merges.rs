//! Nodes that make one pattern of several, by drawing them together or cutting one with another.

use crate::base::{Progress, Result};
use crate::geometry::BorderMode;
use crate::graph::nodes;
use crate::planar::{KeptSide, Pattern, restrict};
use crate::texture::stack::stack;

nodes! {
    /// Draws patterns together. Where their lines cross, they cut each other's faces.
    "merge.union", "Union", "combine add join overlay together" => fn(
        _,
        /// A pattern.
        first: Pattern,
        /// Another pattern.
        second: Pattern,
        /// One more, if you like.
        third: Option<Pattern>,
        /// And one more.
        fourth: Option<Pattern>,
    ) -> Pattern {
        let mut curves = first.curves().clone();
        for pattern in [Some(second), third, fourth].iter().flatten() {
            curves.append_above(pattern.curves());
        }
        Pattern::new(curves)
    }

    /// Lays one pattern over another. What its faces cover is cut away, lines and all.
    "merge.stack", "Stack", "layers cover hide over occlude knockout" => fn(
        call,
        /// The pattern underneath.
        below: Pattern,
        /// The pattern on top.
        above: Pattern,
        /// Keeps the lower pattern this far clear of the upper one.
        gap: f64 = 0; px(); within(0, 10_000); slider(0, 30),
    ) -> Pattern {
        stack(&below, &above, gap, call.site.progress())
    }

    /// Keeps the part of a pattern that lies inside a shape, or inside the faces of another
    /// pattern.
    "merge.inside", "Inside", "mask clip crop intersect cut" => fn(
        call,
        /// The pattern to cut.
        pattern: Pattern,
        /// Where it shows.
        mask: Pattern,
        /// What happens to cells on the mask's border.
        border: BorderMode = "outline",
    ) -> Pattern {
        masked(&pattern, &mask, KeptSide::Inside, border, call.site.progress())
    }

    /// Keeps the part of a pattern that lies outside a shape, or outside the faces of another
    /// pattern.
    "merge.outside", "Outside", "mask subtract difference avoid exclude" => fn(
        call,
        /// The pattern to cut.
        pattern: Pattern,
        /// Where it does not show.
        mask: Pattern,
        /// What happens to cells on the mask's border.
        border: BorderMode = "outline",
    ) -> Pattern {
        masked(&pattern, &mask, KeptSide::Outside, border, call.site.progress())
    }
}

/// The part of a pattern that lies on one side of a mask's faces.
fn masked(
    pattern: &Pattern,
    mask: &Pattern,
    side: KeptSide,
    border: BorderMode,
    progress: &Progress,
) -> Result<Pattern> {
    let region = mask.region(progress)?;
    let curves = restrict(pattern.curves(), &region, side, border, progress)?;
    Pattern::new(curves)
}
