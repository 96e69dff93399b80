//! Keeps the hairlines of a painted drawing as lines.
//!
//! As an area, a hairline has two outlines, and a cutter would follow both. As a line of the same
//! width it looks the same, and is cut once. One that lies on other paint adds nothing to cut, so
//! it joins that paint's area.

use std::sync::Arc;

use super::assemble::painted;
use super::item::PaintedItem;
use super::selection::ItemSelection;
use crate::base::{Progress, Result};
use crate::geometry::nearest::SegmentIndex;
use crate::geometry::{Colour, Curves, LineAttributes, Pen, Point, polyline};
use crate::planar::PlanarMap;

/// A line for each *free* hairline, and one area for all else that the items paint. A hairline is a
/// stroke up to `widest` px wide, and is free if the middle of each of its paths is on bare paper.
///
/// The area's own outline is not drawn, so the page's stroke colour reaches only the lines.
pub fn painted_with_hairlines(
    items: &[PaintedItem],
    selection: &ItemSelection,
    widest: f64,
    progress: &Progress,
) -> Result<Curves> {
    let is_hairline = |item: &PaintedItem| {
        let stroke = item.centre_lines.as_ref();
        selection.wants(item) && stroke.is_some_and(|stroke| stroke.width <= widest)
    };

    // The other paint is united once without any hairlines, to test them against.
    let others = items.iter().filter(|item| !is_hairline(item));
    let other_paint = painted(others, selection, progress)?;
    let outline = SegmentIndex::from_drawn_curves(&other_paint);
    let map = PlanarMap::build(Arc::new(other_paint), progress)?;
    let lies_on_bare_paper = |path: &[Point]| {
        let middle = polyline::at_fraction(path, 0.5);
        let is_covered = map.areas_over(map.face_at(middle)).next().is_some();
        !is_covered && outline.clearance(middle, 2.0 * widest) > widest
    };
    let (free, rest): (Vec<&PaintedItem>, Vec<&PaintedItem>) = items.iter().partition(|item| {
        let mut paths = item.centre_lines.iter().flat_map(|s| s.lines.iter());
        is_hairline(item) && paths.all(lies_on_bare_paper)
    });

    // It is united again with the hairlines that lie on it.
    let mut curves = painted(rest.into_iter(), selection, progress)?;
    for line in curves.lines_mut() {
        line.pen.colour = Some(Colour::NONE);
    }
    for stroke in free.iter().filter_map(|item| item.centre_lines.as_ref()) {
        let line = LineAttributes {
            pen: Pen {
                colour: None,
                width: Some(stroke.width as f32),
            },
            ..LineAttributes::default()
        };
        for path in stroke.lines.iter() {
            curves.push(path.iter().copied(), line);
        }
    }
    Ok(curves)
}
