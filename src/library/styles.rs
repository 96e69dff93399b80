//! Nodes that colour a pattern, and sort it into layers.

use crate::field::Field;
use crate::geometry::Colour;
use crate::graph::{choice, nodes};
use crate::planar::Pattern;
use crate::texture::paint::{self, PaintPer};

choice!(PaintPer { "cell" => Cell, "shape" => Shape });

nodes! {
    /// Colours the faces.
    "style.fill", "Fill colour", "color paint solid" => fn(
        call,
        /// The pattern to colour.
        pattern: Pattern; by_face(),
        /// Wire a palette, a ramp or an image's colour here to vary it.
        colour: Field<Colour> = "#f2b45c",
        /// Which faces are coloured. The others stay as they are.
        select: Field<bool> = true,
        /// Where shapes overlap, "cell" colours each piece and "shape" each whole shape.
        per: PaintPer = "cell",
        /// Leaves alone whatever has a colour already, such as a motif of several colours.
        keep_own: bool = false,
    ) -> Pattern {
        if keep_own && pattern.curves().areas().iter().any(|area| area.fill.is_some()) {
            paint::fill_bare(call.site, &pattern, &colour, &select)
        } else {
            paint::fill(call.site, &pattern, per, &colour, &select)
        }
    }

    /// Sets the colour and the width of the lines.
    "style.stroke", "Stroke", "line color width pen ink thickness outline" => fn(
        call,
        /// The pattern to draw.
        pattern: Pattern,
        /// "none" leaves the lines out.
        colour: Field<Colour> = "#000000",
        /// The width of the pen.
        width: Field<f64> = 1; px(); within(0, 1000); slider(0, 10),
        /// Which lines change. The others stay as they are.
        select: Field<bool> = true,
        /// Where lines cross, "cell" asks about each edge and "shape" about each whole line.
        per: PaintPer = "cell",
    ) -> Pattern {
        paint::stroke(call.site, &pattern, per, &colour, &width, &select)
    }

    /// Puts a pattern in a named layer of the SVG. Layers are painted in the order in which they
    /// are merged.
    "style.layer", "Layer", "name pen inkscape" => fn(
        _,
        /// What goes in the layer.
        pattern: Pattern,
        /// The layer's name.
        name: String = "Layer",
    ) -> Pattern {
        paint::put_in_layer(&pattern, &name)
    }
}
