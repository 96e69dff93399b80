//! Nodes that read a tangle's grammar, and the one that expands it.

use std::sync::Arc;

use crate::base::Result;
use crate::field::{Field, Site};
use crate::formats::text;
use crate::geometry::{Border, Colour, Curves, Key, Shape, Vec2, Wrap};
use crate::graph::{GrammarFile, Kind, Seed, nodes};
use crate::planar::{CellKind, Pattern};
use crate::tangle::notation::{self, Wired};
use crate::tangle::{Edits, Expansion, Grammar, Tangle};
use crate::texture::keep::keep;
use crate::texture::{displace, each_cell};

/// The length of one bend of the hand, in px.
const BEND: f64 = 42.0;

const EXAMPLE: &str = "regularSplit(wave, 150, 1) : start -> [<patch>]
ungroup() : patch -> [<own>]
regularSplit(line, 12) : own -> [<ink>]
streamlineSplit(smooth, 9) : own -> [<done>]
place(26, 22) : own -> [<done>, <ink>]
invert() : ink -> [<done>, <done>]
";

nodes! {
    /// Cuts each face into a tangle, by the rules of a grammar. Select it and click the picture to change one step.
    "tangle.expand", "Tangle", "zentangle doodle grammar subdivide" => fn(
        call,
        /// The drawing, text or pattern whose faces are cut.
        pattern: Pattern,
        /// The rules, from a chain of stages or from a text.
        grammar: Arc<Grammar>,
        /// The colour of what is inverted, filled or stippled.
        ink: Colour = "#000000",
        /// How far the hand strays. 0 draws with a ruler.
        wobble: Field<f64> = 1.2; px(); within(0, 100); slider(0, 6),
        /// A shape that is smaller across is cut no further.
        smallest: f64 = 4; length(1, 60),
        /// Stops after so many steps. With 0 it runs to the end.
        steps: usize = 0; at_least(0),
        /// The changes that were made to single steps in the preview.
        edits: String = ""; edited_as(Kind::Paragraphs),
        /// Another number gives another tangle, in which the edits no longer apply.
        seed: Seed,
    ) -> Pattern {
        let (site, edits, seed) = (call.site, &Edits::parse(&edits)?, seed.0.and(call.site.key));
        let most_steps = if steps == 0 { usize::MAX } else { steps };
        // In a repeat, each face is cut in one tile, and copied to the others.
        let in_tile = |wrap: &Wrap| keep(site, &pattern, CellKind::Face, |face| Ok(wrap.offset_of(face.point) == Vec2::ZERO));
        let pattern = site.seamless().filter(|_| !site.scope.is_nested).map_or_else(|| Ok(pattern.clone()), in_tile)?;
        let tangle = Expansion { grammar: &grammar, edits, ink, smallest, most_steps, seed }.of(site, &*pattern.map(site.progress())?)?;
        if tangle.shapes.is_empty() {
            call.report.notes.push("its pattern has no faces to cut. Close its outlines, or fill them.".into());
        }
        let Tangle { shapes, marks, history } = tangle;
        call.report.history = Some(Arc::new(history));
        drawn(site, shapes, marks, &wobble, seed)
    }

    /// A tangle's rules, written as text.
    "tangle.text", "Grammar text", "tangle rules write type" => fn(
        _,
        /// One rule to a line.
        rules: String = EXAMPLE; edited_as(Kind::Code),
        /// What the rules mean by "a".
        a: Field<f64> = 1; slider(0, 2),
        /// What they mean by "b".
        b: Field<f64> = 1; slider(0, 2),
        /// What they mean by "c".
        c: Field<f64> = 1; slider(0, 2),
        /// What they mean by "shape".
        shape: Option<Arc<Shape>>,
    ) -> Grammar {
        notation::parse(&rules, &Wired { fields: vec![a, b, c], shape })
    }

    /// A tangle's rules, from a .tangle file.
    "tangle.file", "Grammar file", "tangle rules import load" => fn(
        _,
        /// One rule to a line.
        file: GrammarFile,
        /// What the rules mean by "a".
        a: Field<f64> = 1; slider(0, 2),
        /// What they mean by "b".
        b: Field<f64> = 1; slider(0, 2),
        /// What they mean by "c".
        c: Field<f64> = 1; slider(0, 2),
        /// What they mean by "shape".
        shape: Option<Arc<Shape>>,
    ) -> Grammar {
        let read = notation::parse(&text::decode(&file.0.bytes), &Wired { fields: vec![a, b, c], shape });
        read.map_err(|error| error.in_file(&file.0.name))
    }

    /// Joins chains of stages into one grammar. Where several take the same shapes, chance picks one for each group.
    "tangle.collect", "Collect rules", "tangle grammar join alternatives choose" => fn(
        _,
        /// The grammar starts where this one does.
        first: Arc<Grammar>,
        /// More rules.
        second: Option<Arc<Grammar>>,
        /// More rules.
        third: Option<Arc<Grammar>>,
        /// More rules.
        fourth: Option<Arc<Grammar>>,
    ) -> Grammar {
        Ok(Grammar::collected([Some(first), second, third, fourth].iter().flatten().map(|part| &**part)))
    }
}

/// Neighbours come to share one edge before anything bends, so no gap can open between them.
fn drawn(
    site: &Site,
    mut shapes: Curves,
    mut marks: Curves,
    wobble: &Field<f64>,
    seed: Key,
) -> Result<Pattern> {
    if let Some(wrap) = site.seamless().filter(|_| !site.scope.is_nested) {
        let window = site.region().cover(Border::Overlap);
        (shapes, marks) = (
            shapes.repeated(wrap.basis(), window)?,
            marks.repeated(wrap.basis(), window)?,
        );
    }
    shapes
        .lines_mut()
        .iter_mut()
        .for_each(|line| line.along_cut = true);
    let mut curves = each_cell::flattened(&*Pattern::new(shapes)?.map(site.progress())?);
    curves.append(&marks);
    let pattern = Pattern::new(curves)?;
    if wobble.constant() == Some(&0.0) {
        return Ok(pattern);
    }
    displace::warp(
        site,
        &pattern,
        BEND / 10.0,
        displace::wobble(site, wobble, BEND, 1, seed),
    )
}
