//! Lays all of a drawing's paint in one planar map, and works out what shows in each face.
//!
//! The map holds the page's outline, an area for each paint, and the centre lines of the strokes
//! that can be redrawn with a pen. Paint is composited from the bottom up, as on a screen.

use std::sync::Arc;

use super::paint::{DrawnPaint, is_dark};
use crate::base::{Progress, Result};
use crate::geometry::{Area, Colour, Curves, LineAttributes, Pen, Rect, Region};
use crate::planar::{FaceId, PlanarMap};

/// A stroke of any colour is a line up to this width, as a fraction of the drawing's size. A wider
/// one that is not dark is a band of colour, like the stripe of a flag.
const WIDEST_COLOURED_LINE: f64 = 0.012;
/// Up to this fraction of the drawing's size, nobody sees whether a line's ends are round or part
/// of its width is hidden.
const WIDEST_FINE_LINE: f64 = 0.005;
/// A line still shows through paint that is less opaque than this.
const HIDING_OPACITY: f64 = 0.6;

/// What shows in one face.
#[derive(Clone, Copy, Default)]
pub(super) struct FaceLook {
    /// All of its paint together. For a line, it is only that of the line and what lies over it.
    pub colour: Colour,
    /// The index of the paint that the face belongs to, unless it is bare.
    pub owner: Option<usize>,
    /// Whether that paint is a stroke that reads as a line.
    pub is_line: bool,
}

pub(super) struct Overlay<'a> {
    pub paints: &'a [DrawnPaint<'a>],
    pub map: PlanarMap,
    /// By face, the outside included.
    pub looks: Vec<FaceLook>,
    /// For each paint, whether its centre lines are in the map, to be drawn with a pen.
    pub is_penned: Vec<bool>,
}

impl<'a> Overlay<'a> {
    pub fn new(
        paints: &'a [DrawnPaint<'a>],
        page: Rect,
        size: f64,
        progress: &Progress,
    ) -> Result<Self> {
        let has_only_strokes = paints.iter().all(|paint| paint.stroke.is_some());
        let is_line: Vec<bool> = paints
            .iter()
            .map(|paint| reads_as_line(paint, size, has_only_strokes))
            .collect();
        let is_penned: Vec<bool> = (0..paints.len())
            .map(|index| is_line[index] && suits_a_pen(paints, index, size))
            .collect();

        let curves = stack_curves(paints, &is_penned, page);
        curves.check_limits()?;
        let map = PlanarMap::build(Arc::new(curves), progress)?;

        let looks = FaceId::all(map.face_count() + 1)
            .map(|face| look_of(&map, face, paints, &is_line))
            .collect();
        Ok(Self {
            paints,
            map,
            looks,
            is_penned,
        })
    }

    pub fn look(&self, face: FaceId) -> FaceLook {
        self.looks[face.index()]
    }
}

/// Whether a paint is a stroke that counts as ink, and not as a band of colour.
fn reads_as_line(paint: &DrawnPaint, size: f64, has_only_strokes: bool) -> bool {
    paint.stroke.is_some_and(|stroke| {
        has_only_strokes || is_dark(paint.colour) || stroke.width <= WIDEST_COLOURED_LINE * size
    })
}

/// Whether a round pen along the visible parts of a stroke's centre lines would look the same.
fn suits_a_pen(paints: &[DrawnPaint], index: usize, size: f64) -> bool {
    let paint = &paints[index];
    let Some(stroke) = paint.stroke.filter(|_| paint.is_wanted) else {
        return false;
    };
    if stroke.width <= WIDEST_FINE_LINE * size {
        return true;
    }

    // Later paint might hide part of a wide stroke's width, which a pen cannot show. Overlap is not
    // tested, so all that follows must be strokes of its colour, which cannot be seen to hide it.
    let is_like_it = |later: &DrawnPaint| later.stroke.is_some() && later.colour == paint.colour;
    stroke.is_round && paints[index + 1..].iter().all(is_like_it)
}

/// The curves to build the map from: the page's outline, an area for each paint at the paint's
/// index, and the penned centre lines. Only those have pens, which is how `ink` finds them again.
fn stack_curves(paints: &[DrawnPaint], is_penned: &[bool], page: Rect) -> Curves {
    let mut curves = Curves::default();
    for outline in Region::rectangle(page).rings().iter() {
        curves.push(outline.iter().copied(), LineAttributes::default());
    }
    for paint in paints {
        curves.push_rings(paint.region.iter(), Area::default());
    }

    for (paint, _) in paints.iter().zip(is_penned).filter(|(_, penned)| **penned) {
        let Some(stroke) = paint.stroke else {
            continue;
        };
        let line = LineAttributes {
            labels: paint.labels,
            pen: Pen {
                colour: Some(paint.colour),
                width: Some(stroke.width as f32),
            },
            ..LineAttributes::default()
        };
        for points in stroke.lines.iter() {
            curves.push(points.iter().copied(), line);
        }
    }
    curves
}

/// Composites the paints that cover a face, from the bottom up.
fn look_of(map: &PlanarMap, face: FaceId, paints: &[DrawnPaint], is_line: &[bool]) -> FaceLook {
    let mut look = FaceLook::default();
    for area in map.areas_over(face) {
        let index = area.index();
        let colour = paints[index].colour;

        if is_line[index] {
            // A line is laid back over other things, so it must not take on what was under it.
            let below = if look.is_line {
                look.colour
            } else {
                Colour::NONE
            };
            look = FaceLook {
                colour: colour.over(below),
                owner: Some(index),
                is_line: true,
            };
            continue;
        }

        // Faint paint only tints the face, which still belongs to what lies under it.
        look.colour = colour.over(look.colour);
        if look.owner.is_none() || colour.opacity() >= HIDING_OPACITY {
            look.owner = Some(index);
            look.is_line = false;
        }
    }
    look
}
