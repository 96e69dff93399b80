//! Nodes that give ready-made growth rules, with sliders.
//!
//! Each grammar is a `.grow` file in this folder, and reads the node's sliders by their names.
//! It is the default of the node's `rules` input, where the user can read it and change it.

use std::sync::Arc;

use super::colours::list;
use crate::base::Result;
use crate::field::Field;
use crate::geometry::{Colour, Shape};
use crate::graph::{Kind, nodes};
use crate::growth::{Asset, Rules, WiredAsset, notation};

nodes! {
    /// Rules for stems that wind along the flow, with leaves, flowers and tendrils. Sow them to fill the page.
    "growth.vines", "Vines", "ivy creeper plant leaves flowers" => fn(
        _,
        /// The room between stems, in units.
        spacing: Field<f64> = 2.2; within(0.8, 20); slider(1, 6),
        /// The length of a leaf.
        leaf: Field<f64> = 1.15; within(0.05, 20); slider(0.3, 3),
        /// The thickness of a young stem.
        thickness: Field<f64> = 0.2; within(0.01, 2); slider(0.04, 0.6),
        /// How far the stems sway, in degrees a step.
        sway: Field<f64> = 13; within(0, 40),
        /// The share of buds that may branch.
        branching: Field<f64> = 0.6; within(0, 1),
        /// The share of stalks that bear a flower.
        flowers: Field<f64> = 0.06; within(0, 1); slider(0, 0.5),
        /// The stem, two for leaves, the petals and their heart.
        colours: Vec<Colour> = list(&["#5a4630", "#4f8a4b", "#86b25f", "#f2a0a8", "#f3c548"]),
        /// A leaf of your own.
        shape: Option<Arc<Shape>>,
        /// The grammar.
        rules: String = include_str!("vines.grow"); edited_as(Kind::Code); folded(),
    ) -> Rules {
        let sliders = [
            ("spacing", spacing),
            ("leaf", leaf),
            ("thickness", thickness),
            ("sway", sway),
            ("branching", branching),
            ("flowers", flowers),
        ];
        let parsed = parse_rules(&rules, sliders, replacement("leaf", shape))?;
        Ok(Rules { colours, ..parsed })
    }

    /// Rules for a tree that forks ever more finely, and bends with the flow.
    "growth.tree", "Branching tree", "plant branches coral river" => fn(
        _,
        /// About how often a limb forks on its way to a twig.
        forks: Field<f64> = 9; within(0, 16); slider(2, 12),
        /// The angle of a fork.
        spread: Field<f64> = 46; degrees(); within(5, 120),
        /// The length of the limbs.
        length: Field<f64> = 3; within(0.1, 30); slider(0.5, 6),
        /// The thickness of the trunk.
        thickness: Field<f64> = 1.7; within(0.02, 20); slider(0.2, 4),
        /// The length of a leaf.
        leaf: Field<f64> = 0.8; within(0.05, 20); slider(0.2, 2),
        /// From 0 for winter to 1 for summer.
        foliage: Field<f64> = 0.7; within(0, 1),
        /// The bark, and three for leaves.
        colours: Vec<Colour> = list(&["#43301f", "#d9702e", "#e9a93a", "#b8442c"]),
        /// A leaf of your own.
        shape: Option<Arc<Shape>>,
        /// The grammar.
        rules: String = include_str!("tree.grow"); edited_as(Kind::Code); folded(),
    ) -> Rules {
        let sliders = [
            ("forks", forks),
            ("spread", spread),
            ("length", length),
            ("thickness", thickness),
            ("leaf", leaf),
            ("foliage", foliage),
        ];
        let parsed = parse_rules(&rules, sliders, replacement("leaf", shape))?;
        Ok(Rules { colours, ..parsed })
    }

    /// Rules for cracks along and across the flow, each ending on an older one.
    "growth.cracks", "Cracks", "craquelure glaze mud streets" => fn(
        _,
        /// The size of the pieces, in units.
        spacing: Field<f64> = 1.6; within(0.5, 50); slider(0.6, 6),
        /// How far a crack may turn at each step, in degrees.
        jag: Field<f64> = 14; within(0, 45),
        /// The width of the first cracks.
        width: Field<f64> = 0.2; within(0.01, 2); slider(0.02, 0.6),
        /// The first is theirs.
        colours: Vec<Colour> = list(&["#2b3a42"]),
        /// The grammar.
        rules: String = include_str!("cracks.grow"); edited_as(Kind::Code); folded(),
    ) -> Rules {
        let sliders = [("spacing", spacing), ("jag", jag), ("width", width)];
        let parsed = parse_rules(&rules, sliders, None)?;
        Ok(Rules { colours, smooth: false, ..parsed })
    }

    /// Rules for rings of petals, diamonds and hoops that grow larger outwards.
    "growth.rings", "Radial rings", "mandala rosette concentric ornament" => fn(
        _,
        /// How many rings there are.
        rings: Field<f64> = 12; within(0, 200); slider(1, 30),
        /// The size of the first ring's shapes, in units.
        first: Field<f64> = 1; within(0.1, 20); slider(0.3, 3),
        /// How much larger each ring's are than the last's.
        growth: Field<f64> = 1.06; within(0.7, 1.5); slider(0.9, 1.25),
        /// The room between shapes, as a share of their size.
        gap: Field<f64> = 0.12; within(0, 2); slider(0, 1),
        /// The rings take them in turn.
        colours: Vec<Colour> = list(&["#e9b44c", "#1f6f78", "#c8553d", "#2f3e63"]),
        /// A shape of your own, in place of the petal.
        shape: Option<Arc<Shape>>,
        /// The grammar.
        rules: String = include_str!("rings.grow"); edited_as(Kind::Code); folded(),
    ) -> Rules {
        let sliders = [
            ("rings", rings),
            ("first", first),
            ("growth", growth),
            ("gap", gap),
        ];
        let parsed = parse_rules(&rules, sliders, replacement("petal", shape))?;
        Ok(Rules { colours, ..parsed })
    }

    /// Rules that show a tensor flow as ellipses, struck through along each axis whose value is negative.
    "growth.glyphs", "Tensor glyphs", "visualise curvature ellipses" => fn(
        _,
        /// The size of the largest, as a share of their spacing.
        size: Field<f64> = 0.95; within(0.1, 2),
        /// The share of that which a value of 0 gets.
        least: Field<f64> = 0.3; within(0.02, 1),
        /// For no, one and two negative values, and for the strokes.
        colours: Vec<Colour> = list(&["#e07a3f", "#e9c46a", "#3d85a8", "#23262e"]),
        /// The grammar.
        rules: String = include_str!("glyphs.grow"); edited_as(Kind::Code); folded(),
    ) -> Rules {
        let sliders = [("size", size), ("least", least)];
        let parsed = parse_rules(&rules, sliders, None)?;
        Ok(Rules { colours, ..parsed })
    }

    /// Rules for rows of tiles that follow the flow. Sow them closely to fill the gaps.
    "growth.mosaic", "Flowing mosaic", "tesserae curvilinear tiles photo" => fn(
        _,
        /// The colour of each tile. Wire an image's colour here.
        paint: Field<Colour> = "#c8553d",
        /// The length of a tile. Its width is one unit.
        long: Field<f64> = 1.9; within(0.5, 12); slider(1, 4),
        /// Shrinks each tile by this share, for wider grout.
        grout: Field<f64> = 0; within(0, 0.5),
        /// A tile of your own.
        shape: Option<Arc<Shape>>,
        /// The grammar.
        rules: String = include_str!("mosaic.grow"); edited_as(Kind::Code); folded(),
    ) -> Rules {
        let sliders = [("long", long), ("grout", grout)];
        let parsed = parse_rules(&rules, sliders, replacement("tile", shape))?;
        Ok(Rules { paint, ..parsed })
    }
}

/// Parses a grammar that can read each slider by its name.
fn parse_rules<const COUNT: usize>(
    source: &str,
    sliders: [(&str, Field<f64>); COUNT],
    replacement: Option<WiredAsset>,
) -> Result<Rules> {
    let (names, fields): (Vec<_>, Vec<_>) = sliders.into_iter().unzip();
    let program = notation::parse(source, &names, replacement.as_slice())?;
    Ok(Rules::new(program, fields))
}

/// The user's shape, if one is wired, to take the place of the built-in one with this name.
fn replacement(name: &str, shape: Option<Arc<Shape>>) -> Option<WiredAsset<'_>> {
    let shape = shape?;
    Some(WiredAsset {
        name,
        asset: Some(Arc::new(Asset::of_shape(&shape))),
    })
}
