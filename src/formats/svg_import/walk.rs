//! Walks usvg's tree, and lists what it paints in painting order.
//!
//! Each group hands its transform, clip, opacity and names down to its children, so an item in the
//! list needs no context. Soft effects become hard ones: a gradient is one colour, and a mask is a
//! clip. Each such approximation leaves a note.

use std::collections::BTreeSet;
use std::rc::Rc;

use usvg::tiny_skia_path::PathBuilder;
use usvg::{Group, Mask, MaskType, Node, PaintOrder, Path, Stroke};

use super::clip::{clip_lines, clip_region};
use super::document::SvgDocument;
use super::flatten::Flattener;
use super::item::PaintedItem;
use super::paint::flat_colour;
use super::{Import, Take};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::boolean::{self, Rings};
use crate::geometry::{Affine, Colour, Curves, Point, Rect, frame, polyline};

/// Curves are flattened to within this fraction of the page's longer side: 0.02 px of 800.
const TOLERANCE: f64 = 2.5e-5;
/// A path named like an anchor is one only if it spans at most this fraction of the page.
const LARGEST_MARKER: f64 = 0.15;
/// A mask lets through wherever its opacity and its brightness are above this.
const MASK_THRESHOLD: f64 = 0.5;

#[derive(Default)]
pub struct DrawingContents {
    pub items: Vec<PaintedItem>,
    /// The points that marker paths stand for, with their names.
    pub anchors: Vec<(String, Point)>,
}

pub fn collect_contents(
    document: &SvgDocument,
    import: &Import,
    notes: &mut BTreeSet<String>,
    progress: &Progress,
) -> Result<DrawingContents> {
    let mut walker = TreeWalker {
        document,
        path_mode: match import.take {
            Take::Lines => PathMode::BareLines,
            Take::AsDrawn => PathMode::FillsAndStrokedLines,
            Take::Painted | Take::ByColour | Take::ByLayer | Take::ById => PathMode::Regions,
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

/// A stroke that is opaque enough to count, and the one colour that stands for its paint.
#[derive(Clone, Copy)]
struct VisibleStroke<'a> {
    style: &'a Stroke,
    colour: Colour,
}

struct TreeWalker<'a> {
    document: &'a SvgDocument,
    path_mode: PathMode,
    least_opacity: f64,
    contents: DrawingContents,
    /// The points made so far, those of masks included. It is checked against the limit.
    point_count: usize,
    notes: &'a mut BTreeSet<String>,
    progress: &'a Progress,
}

/// Groups and masks.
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
        if layer_ids.contains(group.id()) || (layer_ids.is_empty() && outer.layer.is_none()) {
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

    /// Adds an element's id and then its label, so that the label is the name that it goes by.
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
}

/// Paths.
impl TreeWalker<'_> {
    fn visit_path(&mut self, path: &Path, state: &InheritedState) -> Result<()> {
        self.progress.check_cancelled()?;
        if let Some(anchor) = self.anchor_marked_by(path, state) {
            self.contents.anchors.push(anchor);
            return Ok(());
        }
        if !path.is_visible() {
            return Ok(());
        }

        let fill = self.fill_colour(path, state);
        let stroke = self.visible_stroke(path, state);
        match self.path_mode {
            PathMode::BareLines => self.add_bare_lines(path, fill, stroke, state),
            PathMode::Regions => self.add_regions(path, fill, stroke, state),
            PathMode::FillsAndStrokedLines => {
                self.add_regions(path, fill, None, state)?;
                match stroke {
                    Some(stroke) => self.add_stroked_lines(path, stroke, state),
                    None => Ok(()),
                }
            }
        }
    }

    /// A small path named `start`, `end`, `centre` or `anchor-NAME` is not drawn. It marks a point.
    fn anchor_marked_by(&self, path: &Path, state: &InheritedState) -> Option<(String, Point)> {
        // The name must be the path's own, not a group's.
        if path.id().is_empty() {
            return None;
        }
        let path_name: &str = state.names.last()?;
        let anchor_name = match path_name {
            "start" | "end" | "centre" => path_name,
            "center" => "centre",
            _ => path_name.strip_prefix("anchor-")?,
        };

        let marker = bounds_of(&state.flattener.lines(path.data()));
        let page_side = self.document.page.rect().size().max_side();
        let is_small = marker.size().max_side() <= LARGEST_MARKER * page_side;
        is_small.then(|| (anchor_name.into(), marker.center()))
    }

    fn add_bare_lines(
        &mut self,
        path: &Path,
        fill: Option<Colour>,
        stroke: Option<VisibleStroke>,
        state: &InheritedState,
    ) -> Result<()> {
        let (lines, colour) = match (stroke, fill) {
            (Some(stroke), _) => (state.flattener.lines(path.data()), stroke.colour),
            (None, Some(colour)) => (state.flattener.rings(path.data()), colour),
            (None, None) => return Ok(()),
        };
        self.add_lines(lines, colour, None, state)
    }

    fn add_stroked_lines(
        &mut self,
        path: &Path,
        stroke: VisibleStroke,
        state: &InheritedState,
    ) -> Result<()> {
        let width = state.flattener.stroke_width(stroke.style);
        let dashes = state.flattener.dashed(path.data(), stroke.style)?;
        let lines = state.flattener.lines(&dashes);
        self.add_lines(lines, stroke.colour, Some(width as f32), state)
    }

    /// Adds what a path's fill and its stroke cover, in the order in which they are painted.
    fn add_regions(
        &mut self,
        path: &Path,
        fill: Option<Colour>,
        stroke: Option<VisibleStroke>,
        state: &InheritedState,
    ) -> Result<()> {
        let filled = fill.map(|colour| (state.flattener.fill_region(path), colour));
        let stroked = match stroke {
            Some(VisibleStroke { style, colour }) => {
                Some((state.flattener.stroke_region(path, style)?, colour))
            }
            None => None,
        };

        let in_order = match path.paint_order() {
            PaintOrder::FillAndStroke => [filled, stroked],
            PaintOrder::StrokeAndFill => [stroked, filled],
        };
        for (region, colour) in in_order.into_iter().flatten() {
            self.add_region(region, colour, state)?;
        }
        Ok(())
    }

    /// Adds the part of a region that lies within the clip and on the page.
    fn add_region(
        &mut self,
        mut region: Rings,
        colour: Colour,
        state: &InheritedState,
    ) -> Result<()> {
        if let Some(clip) = &state.clip {
            region = boolean::intersection(&region, clip);
        }

        let page = self.document.page.rect();
        if !page.contains_rect(bounds_of(&region)) {
            region = boolean::intersection(&region, &Jagged::from_iter([frame::corners(page)]));
        }
        self.add_item(region, colour, None, state)
    }

    /// Adds the pieces of lines that lie within the clip. They may leave the page.
    fn add_lines(
        &mut self,
        mut lines: Jagged<Point>,
        colour: Colour,
        stroke_width: Option<f32>,
        state: &InheritedState,
    ) -> Result<()> {
        if let Some(clip) = &state.clip {
            lines = clip_lines(&lines, clip, self.progress)?;
        }
        self.add_item(lines, colour, stroke_width, state)
    }

    fn add_item(
        &mut self,
        paths: Jagged<Point>,
        colour: Colour,
        stroke_width: Option<f32>,
        state: &InheritedState,
    ) -> Result<()> {
        self.point_count += paths.items().len();
        if !paths.is_empty() {
            self.contents.items.push(PaintedItem {
                paths,
                colour,
                stroke_width,
                layer: state.layer.clone(),
                names: state.names.clone(),
            });
        }
        Curves::check_size(self.contents.items.len(), self.point_count)
    }

    fn fill_colour(&mut self, path: &Path, state: &InheritedState) -> Option<Colour> {
        let fill = path.fill()?;
        let opacity = state.opacity * f64::from(fill.opacity().get());
        flat_colour(fill.paint(), opacity, self.least_opacity, self.notes)
    }

    fn visible_stroke<'p>(
        &mut self,
        path: &'p Path,
        state: &InheritedState,
    ) -> Option<VisibleStroke<'p>> {
        let style = path.stroke()?;
        let opacity = state.opacity * f64::from(style.opacity().get());
        let colour = flat_colour(style.paint(), opacity, self.least_opacity, self.notes)?;
        Some(VisibleStroke { style, colour })
    }

    fn note(&mut self, note: &str) {
        self.notes.insert(note.into());
    }
}

fn bounds_of(paths: &Jagged<Point>) -> Rect {
    polyline::bounds(paths.items().iter().copied())
}
