//! Finds, in a person's drawing, the regions that they would colour in and the ink between them.
//!
//! A *region* is a visible patch of one colour, or a space that lines enclose. *Ink* is the
//! drawing's lines, whether they are strokes or thin filled outlines. There are five stages.
//!
//! 1. `overlay` lays all the [`DrawnPaint`] in one planar map, and works out what shows in each face.
//! 2. `patches` joins faces that look alike, and tells ink from colour by its form.
//! 3. `mesh` triangulates the page, with the patches' borders as constraints.
//! 4. `spaces` cuts each patch where it narrows to a gap in a line, and drops the specks.
//! 5. `borders` shares out the ink and the specks among their neighbours, down the middle.
//!
//! So regions never overlap, and two that meet share one curve, even where a line runs between
//! them. `ink` keeps the lines apart, to be laid back on top, and `enclosed` tells parts from
//! holes in a drawing for a cutter.
//!
//! `size`, in all these files, is the longer side of what is drawn, in px. The stages' own lengths
//! are fractions of it, so a drawing has the same regions at any scale. Only the user's `gap` and
//! the lengths in `enclosed` are in px.

mod borders;
mod enclosed;
mod ink;
mod mesh;
mod overlay;
mod paint;
mod patches;
mod spaces;

pub use paint::{CentreLines, DrawnPaint, is_dark};

use self::mesh::PatchMesh;
use self::overlay::Overlay;
use self::patches::Patches;
use self::spaces::Spaces;
use crate::base::{Progress, Result};
use crate::geometry::{Curves, Linework, Rect, polyline};

/// How to find the regions of a drawing.
#[derive(Clone, Copy, Debug)]
pub struct RegionFinder {
    /// All the paint lies on it.
    pub page: Rect,
    /// Breaks in a line up to this wide are closed, in px. Hairline breaks always are.
    pub gap: f64,
    /// Whether the bare paper around things, and in their holes, makes regions too.
    pub keeps_surround: bool,
    /// Whether the first paint covers the page, and counts as bare paper where it reaches the side.
    pub has_backdrop: bool,
    /// Whether bare paper that lines enclose makes regions.
    pub keeps_bare_regions: bool,
}

/// A drawing, taken apart.
#[derive(Default)]
pub struct Artwork {
    /// An area for each region. Each border is one curve.
    pub regions: Curves,
    /// The ink, and the gaps in it that were closed.
    pub linework: Linework,
}

impl RegionFinder {
    /// `paints` are in painting order.
    pub fn find(&self, paints: &[DrawnPaint], progress: &Progress) -> Result<Artwork> {
        let size = self.drawing_size(paints);
        if size == 0.0 {
            return Ok(Artwork::default());
        }

        let overlay = Overlay::new(paints, self.page, size, progress)?;
        let patches = Patches::new(&overlay, size);
        let mesh = PatchMesh::new(&overlay.map, &patches, size, progress)?;
        let spaces = Spaces::new(self, &mesh, &patches, paints, size);
        progress.check_cancelled()?;

        Ok(Artwork {
            regions: borders::trace(&mesh, &spaces, size),
            linework: Linework {
                ink: ink::collect(&overlay, &patches, size),
                closed_gaps: spaces.closed_gaps,
            },
        })
    }

    /// The longer side of what is drawn, which may be a small part of the page.
    fn drawing_size(&self, paints: &[DrawnPaint]) -> f64 {
        let skips_backdrop = self.has_backdrop && paints.len() > 1;
        let subject = &paints[usize::from(skips_backdrop)..];
        let points = subject.iter().flat_map(|paint| paint.region.items());
        polyline::bounds(points.copied()).size().max_side()
    }
}
