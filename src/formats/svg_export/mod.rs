//! Writes a scene as SVG: the page at its physical size, and compact paths in px.
//!
//! This file writes the document and its layers, or the `<pattern>` of a swatch. `marks` writes the
//! `<path>` elements within them, and `path_data` the coordinates of each.

mod marks;
mod path_data;

use std::collections::HashSet;
use std::io::{self, Write};

use super::tile::SWATCH_TILES;
use super::{Caption, Scene, remix};
use crate::geometry::Unit;
use marks::{colour_attributes, write_marks};

const NAMESPACES: &str = concat!(
    r#"xmlns="http://www.w3.org/2000/svg" "#,
    r#"xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#,
);

/// With a `curve_tolerance`, Bézier curves are fitted to the polylines within that many px.
pub fn write(
    scene: &Scene,
    caption: &Caption,
    curve_tolerance: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut svg = SvgWriter {
        scene,
        curve_tolerance,
        layer_ids: HashSet::new(),
        out: &mut *out,
    };

    svg.write_opening(&caption.title)?;
    if scene.background.is_visible() {
        let fill = colour_attributes("fill", scene.background);
        svg.write_page_rect("Background", &fill)?;
    }
    match scene.repeat {
        Some(repeat) if repeat.as_swatch => svg.write_swatch(repeat.half_drop)?,
        _ => svg.write_layers()?,
    }

    if let Some(graph) = &caption.graph {
        remix::write_svg_metadata(graph, out)?;
    }
    writeln!(out, "</svg>")
}

struct SvgWriter<'a> {
    scene: &'a Scene,
    curve_tolerance: Option<f64>,
    /// The ids of the layers written so far.
    layer_ids: HashSet<String>,
    out: &'a mut dyn Write,
}

/// The document and its layers.
impl SvgWriter<'_> {
    fn write_opening(&mut self, title: &str) -> io::Result<()> {
        let size = self.scene.size;
        let unit = match size.unit {
            Unit::Pixel => "",
            physical => physical.symbol(),
        };
        let [width, height] = self.document_size([size.width, size.height]);
        let dimensions = format!(r#"width="{width}{unit}" height="{height}{unit}""#);
        let [right, bottom] = self.view_box_size();

        writeln!(self.out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            self.out,
            r#"<svg {NAMESPACES} {dimensions} viewBox="0 0 {right} {bottom}">"#
        )?;
        if !title.is_empty() {
            writeln!(self.out, "<title>{}</title>", escape_xml(title))?;
        }
        Ok(())
    }

    /// The size of the document, given that of the page. They differ for a swatch.
    fn document_size(&self, page_size: [f64; 2]) -> [f64; 2] {
        let is_swatch = self.scene.is_swatch();
        let tiles = if is_swatch { SWATCH_TILES } else { 1.0 };
        page_size.map(|side| round_attribute(tiles * side))
    }

    fn view_box_size(&self) -> [f64; 2] {
        let page = self.scene.size.rect();
        self.document_size([page.x1, page.y1])
    }

    /// Writes a layer that holds one rectangle over the whole document.
    fn write_page_rect(&mut self, layer_name: &str, attributes: &str) -> io::Result<()> {
        let [width, height] = self.view_box_size();

        self.open_layer(layer_name)?;
        writeln!(
            self.out,
            r#"<rect width="{width}" height="{height}"{attributes}/>"#
        )?;
        writeln!(self.out, "</g>")
    }

    fn write_layers(&mut self) -> io::Result<()> {
        let scene = self.scene;
        for marks in scene.marks_by_layer() {
            self.open_layer(marks[0].layer_name())?;
            write_marks(marks, self.curve_tolerance, self.out)?;
            writeln!(self.out, "</g>")?;
        }
        Ok(())
    }

    /// Inkscape shows a layer's label, and Illustrator its id, so both are made from its name.
    fn open_layer(&mut self, name: &str) -> io::Result<()> {
        let id = unused_id(name, &self.layer_ids);
        let label = escape_xml(name);
        writeln!(
            self.out,
            r#"<g id="{id}" inkscape:groupmode="layer" inkscape:label="{label}">"#
        )?;
        self.layer_ids.insert(id);
        Ok(())
    }
}

/// A swatch: the tile as a `<pattern>`, and a rectangle that is filled with it.
impl SvgWriter<'_> {
    fn write_swatch(&mut self, is_half_drop: bool) -> io::Result<()> {
        let tile = self.scene.size.rect();
        let [width, height] = [tile.x1, tile.y1].map(round_attribute);

        if is_half_drop {
            self.define_half_drop_pattern(width, height)?;
        } else {
            self.define_straight_pattern(width, height)?;
        }
        self.write_page_rect("Pattern", r#" fill="url(#tile)""#)
    }

    fn define_straight_pattern(&mut self, width: f64, height: f64) -> io::Result<()> {
        writeln!(self.out, "<defs>")?;
        writeln!(self.out, "{}", pattern_tag(width, height))?;
        write_marks(&self.scene.marks, self.curve_tolerance, self.out)?;
        writeln!(self.out, "</pattern>\n</defs>")
    }

    /// An SVG pattern repeats only straight, so this one is two tiles wide. Its left column holds
    /// two half tiles, and its right column a whole one.
    fn define_half_drop_pattern(&mut self, width: f64, height: f64) -> io::Result<()> {
        let out = &mut *self.out;
        writeln!(out, r#"<defs xmlns:xlink="http://www.w3.org/1999/xlink">"#)?;
        writeln!(
            out,
            r#"<clipPath id="sides"><rect width="{width}" height="{height}"/></clipPath>"#
        )?;

        writeln!(out, r#"<g id="drop" clip-path="url(#sides)">"#)?;
        write_marks(&self.scene.marks, self.curve_tolerance, out)?;
        writeln!(out, "</g>")?;

        writeln!(out, "{}", pattern_tag(2.0 * width, height))?;
        for (x, y) in [(0.0, height / 2.0), (0.0, -height / 2.0), (width, 0.0)] {
            writeln!(out, r##"<use xlink:href="#drop" x="{x}" y="{y}"/>"##)?;
        }
        writeln!(out, "</pattern>\n</defs>")
    }
}

fn pattern_tag(width: f64, height: f64) -> String {
    format!(
        r#"<pattern id="tile" patternUnits="userSpaceOnUse" width="{width}" height="{height}">"#
    )
}

/// A valid XML id that resembles `name` and is not among those `taken`.
fn unused_id(name: &str, taken: &HashSet<String>) -> String {
    let mut id = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "-");
    if !id.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        id.insert_str(0, "layer-");
    }
    while taken.contains(&id) {
        id += &format!("-{}", taken.len());
    }
    id
}

/// Rounds a number to the four decimal places that attributes are written with.
fn round_attribute(number: f64) -> f64 {
    (number * 1e4).round() / 1e4
}

/// Makes text safe between tags and in attributes.
pub fn escape_xml(text: &str) -> String {
    let escape = |letter: char| match letter {
        '<' | '>' | '&' | '"' | '\n' | '\r' | '\t' => format!("&#{};", u32::from(letter)),
        // XML has no way to write these, not even as references.
        '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => letter.into(),
    };
    text.chars().map(escape).collect()
}
