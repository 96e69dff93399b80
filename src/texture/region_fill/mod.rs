//! Fills the regions of a drawing with patterns, each fill apart from the others.
//!
//! A [`RegionFiller`] draws one [`Fill`]: a colour and a pattern for some regions. [`Fills`] stacks
//! them without touching their curves, so a change to one fill leaves the others as they are.
//!
//! All is in the drawing's own coordinates, and does not depend on the page that shows it. In the
//! finished picture, each region shows only the last fill that names it, unless a neighbour's
//! border mode lets whole cells overlap it.

mod filler;
mod form;
mod paint;
mod regions;
pub mod shading;

use std::sync::Arc;

pub use filler::{FillLayout, PatternPose, RegionFiller};
pub use paint::FillPaint;
pub use regions::RegionIndex;

use crate::base::{Error, Progress, Result};
use crate::geometry::{
    Affine, BorderMode, Colour, Curves, Placement, Rect, Shape, with_scaled_pens,
};
use crate::planar::{KeptSide, restrict};

/// What one node puts in some regions of a drawing. A region is known by the index of its area.
pub struct Fill {
    grounds: Vec<FillGround>,
    pieces: Vec<FillPiece>,
}

/// The colour under the pattern in one region.
struct FillGround {
    region: usize,
    colour: Option<Colour>,
}

/// A stretch of pattern, cut to the regions that it runs through.
struct FillPiece {
    regions: Vec<usize>,
    curves: Curves,
}

/// A drawing with fills, from the earliest to the latest. This is what a *fills* wire carries.
pub struct Fills {
    drawing: Arc<Shape>,
    fills: Vec<Arc<Fill>>,
}

impl Fills {
    pub fn new(drawing: Arc<Shape>, fill: Fill) -> Self {
        Self {
            drawing,
            fills: vec![Arc::new(fill)],
        }
    }

    /// The fills of all the parts, in their order. They must be fills of this drawing.
    pub fn gathered<'a>(
        drawing: Arc<Shape>,
        parts: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self> {
        let mut fills = Vec::new();
        for part in parts {
            let is_same_drawing =
                Arc::ptr_eq(&part.drawing, &drawing) || part.drawing.curves() == drawing.curves();
            if !is_same_drawing {
                return Err(Error::invalid("one of its fills is for another drawing.")
                    .hint("Wire the same drawing into every fill."));
            }
            fills.extend_from_slice(&part.fills);
        }
        Ok(Self { drawing, fills })
    }

    /// The regions in their colours and with their patterns, as a shape that stands where the
    /// drawing does. The borders between regions are not drawn, since that is for the ink to do.
    /// Its pens are for the size at which it is placed on `page`.
    pub fn drawn(&self, page: Rect, progress: &Progress) -> Result<Shape> {
        let regions = self.drawing.curves();
        let mut curves = regions.clone();
        for line in curves.lines_mut() {
            line.is_seam = true;
        }

        // Each region goes to the last fill that names it.
        let mut owners = vec![None; regions.areas().len()];
        for (number, fill) in self.fills.iter().enumerate() {
            for ground in &fill.grounds {
                owners[ground.region] = Some(number);
                curves.areas_mut()[ground.region].fill = ground.colour;
            }
        }

        for (number, fill) in self.fills.iter().enumerate() {
            for piece in &fill.pieces {
                progress.check_cancelled()?;
                let mut kept = piece.regions.clone();
                kept.retain(|&region| owners[region] == Some(number));

                // A piece is cut again only if later fills have taken some of its regions.
                if kept.len() == piece.regions.len() {
                    curves.append(&piece.curves);
                } else if !kept.is_empty() {
                    let rest = regions::union_of(regions, &kept);
                    let cut = restrict(
                        &piece.curves,
                        &rest,
                        KeptSide::Inside,
                        BorderMode::Crop,
                        progress,
                    )?;
                    curves.append(&cut);
                }
                Curves::check_size(curves.len(), curves.points().items().len())?;
            }
        }
        let curves = with_scaled_pens(curves, placement_on(&self.drawing, page));
        Ok(self.drawing.with_curves(curves))
    }

    /// The memory that the patterns hold.
    pub fn bytes(&self) -> usize {
        let pieces = self.fills.iter().flat_map(|fill| &fill.pieces);
        pieces.map(|piece| piece.curves.bytes()).sum()
    }
}

/// The map from a drawing's own coordinates to those of a page that shows it.
pub fn placement_on(drawing: &Shape, page: Rect) -> Affine {
    match drawing.placement() {
        Placement::Centred => Affine::translate(page.center().to_vec2()),
        Placement::Fitted(own_page) => own_page.transform_to_fit(page),
        Placement::InPlace | Placement::Pinned(_) => Affine::IDENTITY,
    }
}
