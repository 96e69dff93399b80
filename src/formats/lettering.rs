//! Sets text in a font, and gives the outlines of its letters.
//!
//! The text is wrapped in a small SVG document, and the SVG importer does the shaping.

use super::fonts;
use super::svg_export::escape_xml;
use super::svg_import::{ImportMode, ImportReport, RegionColours, SvgImport};
use crate::base::{Error, Progress, Result};
use crate::geometry::boolean::{self, FillRule, OffsetJoin};
use crate::geometry::{Affine, Area, Curves, Shape};

const MAX_LETTERS: usize = 5000;
/// Text is set at this size and then scaled, so that its curves are equally fine at any size.
const WORKING_SIZE: f64 = 400.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// Text, and how to set it.
pub struct Lettering<'a> {
    pub text: &'a str,
    /// The name of an installed family. If it is empty, the built-in face is used.
    pub font: &'a str,
    pub size: f64,
    pub bold: bool,
    /// How far each letter's outline is offset, as a fraction of the size.
    pub thicken: f64,
    /// The extra room between letters, as a fraction of the size.
    pub tracking: f64,
    /// The distance between baselines, as a fraction of the size.
    pub leading: f64,
    pub align: Align,
}

impl Lettering<'_> {
    /// The letters as one area, centred on the origin.
    pub fn outlines(&self, progress: &Progress) -> Result<Shape> {
        if self.text.chars().count() > MAX_LETTERS {
            return Err(Error::invalid(format!(
                "the text has more than {MAX_LETTERS} letters."
            )));
        }

        let glyphs = self.glyph_contours(progress)?;
        let mut rings = boolean::resolve_fill(glyphs.curves().points().iter(), FillRule::NonZero);
        if self.thicken != 0.0 {
            rings = boolean::offset(rings.iter(), self.thicken * WORKING_SIZE, OffsetJoin::Round)?;
        }

        let mut curves = Curves::default();
        curves.push_rings(rings.iter(), Area::default());

        let to_origin = Affine::translate(-curves.bounds().center().to_vec2());
        let to_size = Affine::scale(self.size / WORKING_SIZE);
        Ok(Shape::new(curves.transformed(to_size * to_origin)))
    }

    /// The contours of the glyphs at the working size. They may overlap.
    fn glyph_contours(&self, progress: &Progress) -> Result<Shape> {
        // Lines, unlike painted regions, are not cropped to the document's page.
        let import = SvgImport {
            mode: ImportMode::Lines,
            only: &[],
            drop_background: false,
            fit: false,
            least_opacity: 0.0,
            gap: 0.0,
            surround: false,
            region_colours: RegionColours::Own,
            hairline: 0.0,
        };
        let svg = self.to_svg()?;
        import.read(svg.as_bytes(), &mut ImportReport::default(), progress)
    }

    fn to_svg(&self) -> Result<String> {
        let family = self.font_family()?;
        let weight = if self.bold { "bold" } else { "normal" };
        let anchor = match self.align {
            Align::Left => "start",
            Align::Centre => "middle",
            Align::Right => "end",
        };
        // Thickened letters are moved apart by as much as they grow.
        let spacing = (self.tracking + 2.0 * self.thicken) * WORKING_SIZE;

        let mut lines = String::new();
        for (number, line) in self.text.lines().enumerate() {
            let baseline = number as f64 * self.leading * WORKING_SIZE;
            lines += &format!(r#"<text y="{baseline}">{}</text>"#, escape_xml(line));
        }

        Ok(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="2000" height="2000"
                xml:space="preserve" font-size="{WORKING_SIZE}" font-family="{family}"
                font-weight="{weight}" letter-spacing="{spacing}"
                text-anchor="{anchor}">{lines}</svg>"#
        ))
    }

    /// The value of the `font-family` attribute.
    fn font_family(&self) -> Result<String> {
        let wanted = self.font.trim();
        if wanted.is_empty() {
            // Generic families stand for the built-in face.
            return Ok("serif".into());
        }

        let families = fonts::families();
        let installed = families
            .iter()
            .find(|name| name.eq_ignore_ascii_case(wanted));
        let Some(family) = installed else {
            let message = format!("the font \"{wanted}\" is not installed.");
            return Err(Error::invalid(message).did_you_mean(wanted, &families));
        };
        Ok(format!("'{}'", escape_xml(family)))
    }
}
