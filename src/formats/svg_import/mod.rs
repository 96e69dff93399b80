//! Imports an SVG drawing as a shape.
//!
//! It goes in four stages:
//!
//! 1. `xml` and `document` parse the file, with usvg resolving styles, `<use>` and text.
//! 2. `walk` turns usvg's tree into a flat list of painted `item`s, in px on the page.
//! 3. `selection` decides which of the items are wanted.
//! 4. `assemble` joins those into the curves that were asked for, or `artwork` finds their regions.
//!
//! Whatever cannot be carried over is reported in a note, and no other file is ever opened.

mod artwork;
mod assemble;
mod clip;
mod document;
mod flatten;
mod hairlines;
mod item;
mod paint;
mod selection;
#[cfg(test)]
mod tests;
mod walk;
mod warnings;
mod xml;

use std::collections::BTreeSet;

pub(super) use xml::{parse_xml, source_text};

use crate::base::{Jagged, Progress, Result};
use crate::geometry::{PageSize, Placement, Point, Shape, polyline};
use hairlines::painted_with_hairlines;
use item::PaintedItem;
use selection::ItemSelection;
use walk::DrawingContents;

/// What to make of a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportMode {
    /// All that its fills and strokes paint, as one area.
    Painted,
    /// Its paths, as lines with no width.
    Lines,
    /// What shows of each colour, as an area that is labelled with it.
    ByColour,
    /// What shows of each layer, as an area that is labelled with its name.
    ByLayer,
    /// What shows of each element, as an area that is labelled with its id.
    ById,
    /// Each fill as an area and each stroke as a line, in its own colour.
    AsDrawn,
    /// Each region that a person would colour in, as an area. The shape carries the ink.
    Regions,
    /// The same, but bare regions are material and holes by turns, as they are to a cutter.
    Solid,
    /// Each fill and stroke as an area in its own colour, so that all of it can be scaled. A drawing
    /// of one colour is [`Self::Painted`], for the graph to colour.
    Motif,
}

/// Whether regions are filled with the colours that they have in the drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegionColours {
    Own,
    /// Not if the whole figure is white or one dark colour, which was never meant as its colour.
    UnlessSilhouette,
    None,
}

/// The settings for reading a drawing.
pub struct SvgImport<'a> {
    pub mode: ImportMode,
    /// The colours, layers and ids to keep. If it is empty, everything is kept.
    pub only: &'a [String],
    /// Whether to leave out the colour of a first item that covers the page, when `only` is empty.
    pub drop_background: bool,
    /// Whether the drawing may be scaled: up if it is an icon, and to fit another page.
    pub fit: bool,
    /// Paint fainter than this is left out.
    pub least_opacity: f64,
    /// For regions and solids: the widest break in a line that is closed, in px.
    pub gap: f64,
    /// For regions: whether the bare paper around things makes regions too.
    pub surround: bool,
    pub region_colours: RegionColours,
    /// For what is painted: a stroke up to this wide stays a line, in px.
    pub hairline: f64,
}

/// What an import has to tell the user, whether or not it succeeds.
#[derive(Debug, Default)]
pub struct ImportReport {
    /// A sentence for each thing that was skipped or approximated.
    pub notes: BTreeSet<String>,
    /// The names that [`SvgImport::only`] could hold.
    pub parts: Vec<String>,
}

impl SvgImport<'_> {
    /// Reads an SVG or SVGZ file.
    pub fn read(
        &self,
        bytes: &[u8],
        report: &mut ImportReport,
        progress: &Progress,
    ) -> Result<Shape> {
        let document = document::parse(bytes, self.fit, &mut report.notes)?;
        let page = document.page;

        let DrawingContents { items, anchors } =
            walk::collect_contents(&document, self, &mut report.notes, progress)?;
        report.parts = self.part_names(&items);

        let selection = ItemSelection::new(self, &items, page, &report.parts)?;
        let shape = match self.mode {
            ImportMode::Regions | ImportMode::Solid => {
                artwork::regions(self, &items, &selection, page, report, progress)?
            }
            ImportMode::Painted if self.hairline > 0.0 => Shape::new(painted_with_hairlines(
                &items,
                &selection,
                self.hairline,
                progress,
            )?),
            mode => Shape::new(assemble::assemble(mode, &items, &selection, progress)?),
        };
        self.note_useless_result(&shape, page, report);
        shape.curves().check_limits()?;

        let placement = if self.fit {
            Placement::Fitted(page)
        } else {
            Placement::Pinned(page)
        };
        Ok(shape.with_anchors(anchors).with_placement(placement))
    }

    /// The drawing's colours, and then its layers or its ids, each once.
    fn part_names(&self, items: &[PaintedItem]) -> Vec<String> {
        let colours = items.iter().map(|item| item.colour.hex());
        let names = items.iter().filter_map(|item| match self.mode {
            ImportMode::ById => item.id(),
            _ => item.layer.as_deref(),
        });

        let mut seen = BTreeSet::new();
        let mut parts = Vec::new();
        for name in colours.chain(names.map(String::from)) {
            let is_new = seen.insert(name.clone());
            if is_new {
                parts.push(name);
            }
        }
        parts
    }

    /// Explains a result that is empty, or that is just the page's rectangle.
    fn note_useless_result(&self, shape: &Shape, page: PageSize, report: &mut ImportReport) {
        let curves = shape.curves();
        if curves.is_empty() && shape.ink().is_none_or(|ink| ink.curves().is_empty()) {
            let note = "nothing is painted on its page.";
            report.notes.insert(note.into());
        }

        let has_parts_to_pick = report.parts.len() > 1;
        if self.mode == ImportMode::Painted
            && has_parts_to_pick
            && covers_page(curves.points(), page)
        {
            let note =
                "it paints its whole page. To leave its background out, pick colours for \"only\".";
            report.notes.insert(note.into());
        }
    }
}

/// Whether rings that have been cropped to the page enclose nearly all of it.
fn covers_page(rings: &Jagged<Point>, page: PageSize) -> bool {
    let area: f64 = rings.iter().map(polyline::signed_area).sum();
    area > 0.999 * page.rect().area()
}
