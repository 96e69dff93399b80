//! The nodes that read or join a tangle's grammar, and the one that expands it.
//!
//! The expansion gives separate polygons with straight cuts. Here they are merged into one pattern,
//! and then perturbed to look drawn by hand (Santoni and Pellacini, section 4.3).

use std::sync::Arc;

use crate::base::Result;
use crate::field::{Field, Site};
use crate::formats::text;
use crate::geometry::{BorderMode, Colour, Curves, Key, Shape, Vec2, Wrap};
use crate::graph::{Call, GrammarFile, Kind, Seed, Tool, nodes};
use crate::planar::{CellKind, Pattern};
use crate::tangle::notation::{self, WiredInputs};
use crate::tangle::{Edits, Expansion, GroupGrammar};
use crate::texture::keep::keep;
use crate::texture::{displace, flatten};

/// The length of one bend of a wobbly line, in px.
const WOBBLE_WAVELENGTH: f64 = 42.0;
/// Lines are divided this finely before they are bent, in px, so that the bends look smooth.
const WOBBLE_SEGMENT: f64 = WOBBLE_WAVELENGTH / 10.0;
/// One octave of noise gives a line that strays but is not rough.
const WOBBLE_OCTAVES: usize = 1;

/// The rules that a new "Grammar text" node starts with.
const EXAMPLE: &str = "regularSplit(wave, 150, 1) : start -> [<patch>]
ungroup() : patch -> [<own>]
regularSplit(line, 12) : own -> [<ink>]
streamlineSplit(smooth, 9) : own -> [<done>]
place(26, 22) : own -> [<done>, <ink>]
invert() : ink -> [<done>, <done>]
";

nodes! {
    /// Cuts each face into a tangle, by the rules of a grammar. Select it and click the picture to
    /// change one step.
    "tangle.expand", "Tangle", "zentangle doodle grammar subdivide" => fn(
        call,
        /// The drawing, text or pattern whose faces are cut.
        pattern: Pattern,
        /// The rules, from a chain of stages or from a text.
        grammar: Arc<GroupGrammar>,
        /// The colour of what is inverted, filled or stippled.
        ink: Colour = "#000000",
        /// How far the hand strays. 0 draws with a ruler.
        wobble: Field<f64> = 1.2; px(); within(0, 100); slider(0, 6),
        /// A shape that is smaller across is cut no further.
        smallest: f64 = 4; length(1, 60),
        /// Stops after so many steps. With 0 it runs to the end.
        steps: usize = 0; at_least(0),
        /// The changes that were made to single steps in the preview.
        edits: String = ""; edited_as(Kind::Paragraphs); tool(Tool::TangleEdits),
        /// Another number gives another tangle, in which the edits no longer apply.
        seed: Seed,
        /// A face whose label is a tag of the rules starts from that tag. So in a drawing, the id or
        /// the layer of a region can pick its rules.
        start_by_label: bool = false,
    ) -> Pattern {
        let expansion = Expansion {
            grammar: &grammar,
            edits: &Edits::parse(&edits)?,
            ink,
            starts_by_label: start_by_label,
            min_size: smallest,
            max_steps: if steps == 0 { usize::MAX } else { steps },
            seed: seed.0.with_key(call.site.key),
        };
        let ruled = draw_tangle(call, &pattern, &expansion)?;
        perturb(call.site, ruled, &wobble, expansion.seed)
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
    ) -> GroupGrammar {
        notation::parse(&rules, &WiredInputs { fields: vec![a, b, c], shape })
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
    ) -> GroupGrammar {
        let GrammarFile(file) = file;
        let rules = text::decode(&file.bytes);
        let wired = WiredInputs { fields: vec![a, b, c], shape };
        notation::parse(&rules, &wired).map_err(|error| error.in_file(&file.name))
    }

    /// Joins chains of stages into one grammar. Where several take the same shapes, chance picks
    /// one for each group.
    "tangle.collect", "Collect rules", "tangle grammar join alternatives choose" => fn(
        _,
        /// The grammar starts where this one does.
        first: Arc<GroupGrammar>,
        /// More rules.
        second: Option<Arc<GroupGrammar>>,
        /// More rules.
        third: Option<Arc<GroupGrammar>>,
        /// More rules.
        fourth: Option<Arc<GroupGrammar>>,
    ) -> GroupGrammar {
        let grammars = [Some(first), second, third, fourth];
        Ok(GroupGrammar::union(grammars.iter().flatten().map(Arc::as_ref)))
    }
}

/// Expands a grammar in the faces of a pattern, and reports its history for the editor.
fn draw_tangle(call: &mut Call, pattern: &Pattern, expansion: &Expansion) -> Result<Pattern> {
    let site = call.site;

    // In a seamless repeat, each face is cut in one tile, and copied to the others.
    let wrap = site.seamless_wrap().filter(|_| !site.scope.is_nested);
    let faces = match wrap {
        Some(wrap) => faces_in_first_tile(site, pattern, wrap)?,
        None => pattern.clone(),
    };

    let map = faces.map(site.progress())?;
    let mut tangle = expansion.expand(site, &map)?;
    if tangle.shapes.is_empty() {
        let note = "its pattern has no faces to cut. Close its outlines, or fill them.";
        call.report.notes.push(note.into());
    }
    call.report.history = Some(Arc::new(tangle.history));

    if let Some(wrap) = wrap {
        let window = site.region().bounds_to_cover(BorderMode::Overlap);
        tangle.shapes = tangle.shapes.repeated_over(wrap.basis(), window)?;
        tangle.marks = tangle.marks.repeated_over(wrap.basis(), window)?;
    }

    let mut curves = merge_common_edges(site, tangle.shapes)?;
    curves.append(&tangle.marks);
    Pattern::new(curves)
}

fn faces_in_first_tile(site: &Site, pattern: &Pattern, wrap: &Wrap) -> Result<Pattern> {
    keep(site, pattern, CellKind::Face, |face| {
        Ok(wrap.tile_offset(face.point) == Vec2::ZERO)
    })
}

/// Passes separate shapes through a planar map, so that neighbours have one edge between them.
/// No gap can then open when that edge is bent.
fn merge_common_edges(site: &Site, mut shapes: Curves) -> Result<Curves> {
    for line in shapes.lines_mut() {
        line.is_along_cut = true;
    }
    let map = Pattern::new(shapes)?.map(site.progress())?;
    Ok(flatten::flattened(&map))
}

/// Moves every point by smooth noise, whose amplitude is `wobble`.
fn perturb(site: &Site, pattern: Pattern, wobble: &Field<f64>, seed: Key) -> Result<Pattern> {
    if wobble.constant() == Some(&0.0) {
        return Ok(pattern);
    }
    let shift = displace::wobble(site, wobble, WOBBLE_WAVELENGTH, WOBBLE_OCTAVES, seed);
    displace::warp(site, &pattern, WOBBLE_SEGMENT, shift)
}
