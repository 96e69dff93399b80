//! Turns one path of usvg's tree into painted items, or into an anchor if it only marks a point.

use usvg::{PaintOrder, Path, Stroke};

use super::{InheritedState, PathMode, TreeWalker};
use crate::base::{Jagged, Result};
use crate::formats::svg_import::clip::clip_lines;
use crate::formats::svg_import::item::PaintedItem;
use crate::formats::svg_import::paint::flat_colour;
use crate::geometry::boolean::{self, Rings};
use crate::geometry::{Colour, Curves, Point, Rect, frame, polyline};

/// A path named like an anchor is one only if it spans at most this fraction of the page.
const LARGEST_MARKER: f64 = 0.15;

/// A stroke that is opaque enough to count, and the one colour that stands for its paint.
#[derive(Clone, Copy)]
struct VisibleStroke<'a> {
    style: &'a Stroke,
    colour: Colour,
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
}

fn bounds_of(paths: &Jagged<Point>) -> Rect {
    polyline::bounds(paths.items().iter().copied())
}
