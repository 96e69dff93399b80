//! Walks usvg's tree, and lists what it paints in painting order.
//!
//! Each group hands its transform, clip, opacity and names down to its children, so an item in the
//! list needs no context. Soft effects become hard ones: a gradient is one colour, and a mask is a
//! clip. Each such approximation leaves a note.

mod paths;

use std::collections::BTreeSet;
use std::rc::Rc;

use usvg::tiny_skia_path::PathBuilder;
use usvg::{Group, Mask, MaskType, Node};

use super::clip::clip_region;
use super::document::SvgDocument;
use super::flatten::Flattener;
use super::item::PaintedItem;
use super::{ImportMode, SvgImport};
use crate::base::{Progress, Result};
use crate::geometry::boolean::{self, Rings};
use crate::geometry::{Affine, Point};

/// Curves are flattened to within this fraction of the page's longer side: 0.02 px of 800.
const TOLERANCE: f64 = 2.5e-5;
/// A mask lets through wherever its opacity and its brightness are above this.
const MASK_THRESHOLD: f64 = 0.5;

#[derive(Default)]
pub struct DrawingContents {
    pub items: Vec<PaintedItem>,
    /// Named points, each marked in the drawing by a small path with an id such as `start`.
    pub anchors: Vec<(String, Point)>,
}

/// Lists all that a document paints. What is skipped or approximated is added to `notes`.
pub fn collect_contents(
    document: &SvgDocument,
    import: &SvgImport,
    notes: &mut BTreeSet<String>,
    progress: &Progress,
) -> Result<DrawingContents> {
    let mut walker = TreeWalker {
        document,
        path_mode: match import.mode {
            ImportMode::Lines => PathMode::BareLines,
            ImportMode::AsDrawn => PathMode::FillsAndStrokedLines,
            ImportMode::Regions | ImportMode::Solid => PathMode::RegionsWithCentreLines,
            ImportMode::Painted if import.hairline > 0.0 => PathMode::RegionsWithCentreLines,
            ImportMode::Painted
            | ImportMode::Motif
            | ImportMode::ByColour
            | ImportMode::ByLayer
            | ImportMode::ById => PathMode::Regions,
        },
        least_opacity: import.least_opacity,
        contents: DrawingContents::default(),
        point_count: 0,
        notes,
        progress,
    };
    let root_state = InheritedState {
        flattener: Flattener {
            transform: Affine::scale(document.scale),
            tolerance: TOLERANCE * document.page.rect().size().max_side(),
        },
        clip: None,
        opacity: 1.0,
        layer: None,
        names: Vec::new(),
    };

    walker.visit_group(document.tree.root(), &root_state)?;
    Ok(walker.contents)
}

/// Which items a path becomes.
#[derive(Clone, Copy, PartialEq)]
enum PathMode {
    /// One item, with its lines.
    BareLines,
    /// A region for its fill, and a region for its stroke.
    Regions,
    /// The same, and the stroke also keeps the lines that it was drawn along.
    RegionsWithCentreLines,
    /// A region for its fill, and lines with a width for its stroke.
    FillsAndStrokedLines,
}

/// What a group hands down to its children.
#[derive(Clone)]
struct InheritedState {
    flattener: Flattener,
    /// The intersection of all the clips and masks so far.
    clip: Option<Rc<Rings>>,
    opacity: f64,
    layer: Option<Rc<str>>,
    /// The ids and labels so far, outermost first.
    names: Vec<Rc<str>>,
}

impl InheritedState {
    fn narrow_clip(&mut self, region: Rings) {
        let narrowed = match &self.clip {
            Some(clip) => boolean::intersection(clip, &region),
            None => region,
        };
        self.clip = Some(Rc::new(narrowed));
    }
}

struct TreeWalker<'a> {
    document: &'a SvgDocument,
    path_mode: PathMode,
    /// Paint fainter than this is left out.
    least_opacity: f64,
    contents: DrawingContents,
    /// The points made so far, those of masks included. It is checked against the limit.
    point_count: usize,
    notes: &'a mut BTreeSet<String>,
    progress: &'a Progress,
}

impl TreeWalker<'_> {
    fn visit_group(&mut self, group: &Group, outer: &InheritedState) -> Result<()> {
        let state = self.enter_group(group, outer)?;
        for child in group.children() {
            match child {
                Node::Group(group) => self.visit_group(group, &state)?,
                Node::Path(path) => self.visit_path(path, &self.with_names(path.id(), &state))?,
                Node::Text(text) => {
                    self.visit_group(text.flattened(), &self.with_names(text.id(), &state))?;
                }
                Node::Image(_) => {}
            }
        }
        Ok(())
    }

    /// The state that a group hands down.
    fn enter_group(&mut self, group: &Group, outer: &InheritedState) -> Result<InheritedState> {
        let mut state = self.with_names(group.id(), outer);
        state.flattener = outer.flattener.nested(group.transform());
        state.opacity *= f64::from(group.opacity().get());

        // Programs that do not mark their layers write each as an outermost group with a name.
        let layer_ids = &self.document.layer_ids;
        let may_be_unmarked_layer = layer_ids.is_empty() && outer.layer.is_none();
        if layer_ids.contains(group.id()) || may_be_unmarked_layer {
            state.layer = state.names.last().cloned();
        }

        if let Some(clip) = group.clip_path() {
            state.narrow_clip(clip_region(clip, state.flattener));
        }
        if let Some(mask) = group.mask() {
            let region = self.mask_region(mask, &state)?;
            state.narrow_clip(region);
        }
        if !group.filters().is_empty() {
            self.note("filters such as blurs and shadows were ignored.");
        }
        Ok(state)
    }

    /// A copy of `outer` with an element's id added to its names, and then the label that it was
    /// given in the drawing program. An item is known by its last name, so a label wins over an id.
    fn with_names(&self, id: &str, outer: &InheritedState) -> InheritedState {
        let label = self.document.labels.get(id).map(String::as_str);

        let mut state = outer.clone();
        for name in [Some(id), label].into_iter().flatten() {
            if !name.is_empty() {
                state.names.push(name.into());
            }
        }
        state
    }

    /// The region where a mask lets more than half through.
    fn mask_region(&mut self, mask: &Mask, masked: &InheritedState) -> Result<Rings> {
        self.note("a mask was taken as a hard edge.");

        // In a luminance mask, dark paint closes what light paint has opened.
        let is_luminance = mask.kind() == MaskType::Luminance;
        let mut region = Rings::default();
        for item in self.mask_items(mask, masked)? {
            region = if !is_luminance || item.colour.brightness() > MASK_THRESHOLD {
                boolean::union([&region, &item.paths])
            } else {
                boolean::difference(&region, &item.paths)
            };
        }

        if let Some(mask_of_mask) = mask.mask() {
            region = boolean::intersection(&region, &self.mask_region(mask_of_mask, masked)?);
        }

        let extent = PathBuilder::from_rect(mask.rect().to_rect());
        let extent = masked.flattener.rings(&extent);
        Ok(boolean::intersection(&region, &extent))
    }

    /// Walks a mask's content as a drawing of its own, whose notes and anchors are discarded.
    fn mask_items(&mut self, mask: &Mask, masked: &InheritedState) -> Result<Vec<PaintedItem>> {
        let mut discarded_notes = BTreeSet::new();
        let mut walker = TreeWalker {
            document: self.document,
            path_mode: PathMode::Regions,
            least_opacity: MASK_THRESHOLD,
            contents: DrawingContents::default(),
            point_count: self.point_count,
            notes: &mut discarded_notes,
            progress: self.progress,
        };
        let state = InheritedState {
            clip: None,
            opacity: 1.0,
            ..masked.clone()
        };

        walker.visit_group(mask.root(), &state)?;
        self.point_count = walker.point_count;
        Ok(walker.contents.items)
    }

    fn note(&mut self, note: &str) {
        self.notes.insert(note.into());
    }
}
