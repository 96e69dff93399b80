//! Turns one path of usvg's tree into painted items, or into an anchor if it only marks a point.

use usvg::{LineCap, LineJoin, PaintOrder, Path, Stroke};

use super::{InheritedState, PathMode, TreeWalker};
use crate::artwork::CentreLines;
use crate::base::{Jagged, Result};
use crate::formats::svg_import::clip::clip_lines;
use crate::formats::svg_import::item::PaintedItem;
use crate::formats::svg_import::paint::{FlatColour, flat_colour};
use crate::geometry::boolean::{self, Rings};
use crate::geometry::{Curves, Point, Rect, frame, polyline};

/// A path named like an anchor is one only if it spans at most this fraction of the page.
const LARGEST_MARKER: f64 = 0.15;

/// To part two regions, a stroke is widened to this fraction of the page if it is finer. Its two
/// sides could otherwise be rounded onto each other.
const FINEST_WALL: f64 = 2e-4;

/// A stroke that is opaque enough to count, and the one colour that stands for its paint.
#[derive(Clone, Copy)]
struct VisibleStroke<'a> {
    style: &'a Stroke,
    colour: FlatColour,
}

impl TreeWalker<'_> {
    pub(super) fn visit_path(&mut self, path: &Path, state: &InheritedState) -> Result<()> {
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
            PathMode::Regions | PathMode::RegionsWithCentreLines => {
                self.add_regions(path, fill, stroke, state)
            }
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
        fill: Option<FlatColour>,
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
        fill: Option<FlatColour>,
        stroke: Option<VisibleStroke>,
        state: &InheritedState,
    ) -> Result<()> {
        let is_stroke_first = path.paint_order() == PaintOrder::StrokeAndFill;
        if let Some(stroke) = stroke.filter(|_| is_stroke_first) {
            self.add_stroke_region(path, stroke, state)?;
        }
        if let Some(colour) = fill {
            self.add_region(state.flattener.fill_region(path), colour, state)?;
        }
        if let Some(stroke) = stroke.filter(|_| !is_stroke_first) {
            self.add_stroke_region(path, stroke, state)?;
        }
        Ok(())
    }

    fn add_stroke_region(
        &mut self,
        path: &Path,
        VisibleStroke { style, colour }: VisibleStroke,
        state: &InheritedState,
    ) -> Result<()> {
        let flattener = state.flattener;
        if self.path_mode != PathMode::RegionsWithCentreLines {
            return self.add_region(flattener.stroke_region(path, style, 0.0)?, colour, state);
        }

        let finest = FINEST_WALL * self.document.page.rect().size().max_side();
        let index = self.contents.items.len();
        self.add_region(flattener.stroke_region(path, style, finest)?, colour, state)?;

        let mut lines = flattener.lines(&*flattener.dashed(path.data(), style)?);
        if let Some(clip) = &state.clip {
            lines = clip_lines(&lines, clip, self.progress)?;
        }
        // No item was added if the stroke lies off the page.
        if let Some(item) = self.contents.items.get_mut(index) {
            item.centre_lines = Some(CentreLines {
                lines,
                width: flattener.stroke_width(style),
                is_round: style.linecap() == LineCap::Round && style.linejoin() == LineJoin::Round,
            });
        }
        Ok(())
    }

    /// Adds the part of a region that lies within the clip and on the page.
    fn add_region(
        &mut self,
        mut region: Rings,
        colour: FlatColour,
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
        colour: FlatColour,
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
        colour: FlatColour,
        stroke_width: Option<f32>,
        state: &InheritedState,
    ) -> Result<()> {
        self.point_count += paths.items().len();
        if !paths.is_empty() {
            self.contents.items.push(PaintedItem {
                paths,
                colour: colour.named,
                seen_colour: colour.seen,
                centre_lines: None,
                stroke_width,
                layer: state.layer.clone(),
                names: state.names.clone(),
            });
        }
        Curves::check_size(self.contents.items.len(), self.point_count)
    }

    fn fill_colour(&mut self, path: &Path, state: &InheritedState) -> Option<FlatColour> {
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
}

fn bounds_of(paths: &Jagged<Point>) -> Rect {
    polyline::bounds(paths.items().iter().copied())
}
