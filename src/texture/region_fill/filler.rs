//! Draws one fill: a pattern that is scaled, turned and moved, and then cut to some regions.
//!
//! The pattern is drawn in coordinates of its own, on the drawing's page as it looks from there. So
//! any pattern can be posed, and a field that is tied to the page still lines up with the drawing.
//! Only the cut is made in the drawing's coordinates, where it meets the regions' borders exactly.

use rayon::prelude::*;

use super::form::RegionSpine;
use super::paint::{FillPaint, Recolouring, with_caps_inside};
use super::regions::{RegionFace, RegionIndex, union_of};
use super::{Fill, FillGround, FillPiece};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{
    Affine, BorderMode, Curves, Key, Labels, Point, Rect, Region, Shape, Vec2, about_pivot, frame,
    rotation,
};
use crate::planar::{Cell, CellId, KeptSide, Pattern, restrict};
use crate::texture::flatten::flattened;

/// Patterns are designed for a page of this many px, which is taken to be the drawing's longer
/// side.
const DESIGN_PAGE: f64 = 800.0;
/// How a pattern lies over several regions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FillLayout {
    /// One pattern runs on through them all.
    RunOn,
    /// Each has a pattern of its own, turned along its long axis.
    Each,
    /// Each has a pattern of its own, which also bends as the region does.
    Follow,
}

/// The size, angle and position of a pattern.
#[derive(Clone, Copy)]
pub struct PatternPose {
    pub size: f64,
    /// In degrees, clockwise.
    pub angle: f64,
    /// In px of the drawing.
    pub shift: Vec2,
}

/// Draws a pattern at a site. It is also given the transform from the pattern's coordinates to the
/// drawing's, or `None` if the pattern will be bent, which no affine transform can do.
pub type DrawPattern<'a> = dyn Fn(&Site, Option<Affine>) -> Result<Pattern> + Sync + 'a;

/// The settings of one fill. [`Self::fill`] draws it.
pub struct RegionFiller<'a> {
    pub drawing: &'a Shape,
    pub index: &'a RegionIndex,
    /// With none, the regions are only coloured.
    pub pattern: Option<&'a DrawPattern<'a>>,
    pub layout: FillLayout,
    pub pose: PatternPose,
    pub paint: FillPaint,
    /// What happens to the pattern's cells on a region's border.
    pub border: BorderMode,
    /// How far beyond a region the pattern's cells are laid out, in px of the pattern.
    pub bleed: f64,
    pub seed: Key,
}

/// The px of a drawing that one px of a pattern covers at a size of 1.
fn pattern_unit(drawing: &Shape) -> f64 {
    page_of(drawing).size().max_side().max(1.0) / DESIGN_PAGE
}

fn page_of(drawing: &Shape) -> Rect {
    drawing.page().map_or(drawing.bounds(), |page| page.rect())
}

impl RegionIndex {
    /// A field's value at the inner point of a region of `drawing`, unless it encloses nothing.
    pub fn sample<T: Clone>(
        &self,
        field: &Field<T>,
        region: usize,
        drawing: &Shape,
        site: &Site,
    ) -> Result<Option<T>> {
        if let Some(value) = field.constant() {
            return Ok(Some(value.clone()));
        }
        let Some(face) = self.face(region, site.progress())? else {
            return Ok(None);
        };

        let face_site = site.on_other_page(page_of(drawing)).at_cell(cell_of(&face));
        field.at_point(&face_site, face.inner_point()).map(Some)
    }
}

impl RegionFiller<'_> {
    /// Fills some regions, of which none may be listed twice.
    pub fn fill(&self, site: &Site, regions: &[usize]) -> Result<Fill> {
        let grounds: Vec<FillGround> = regions
            .par_iter()
            .map(|&region| self.ground(site, region))
            .collect::<Result<_>>()?;

        let Some(pattern) = self.pattern.filter(|_| !regions.is_empty()) else {
            let pieces = Vec::new();
            return Ok(Fill { grounds, pieces });
        };

        let page = Affine::scale(1.0 / self.scale()).transform_rect_bbox(page_of(self.drawing));
        let site = site.on_other_page(page);
        let pieces = if self.layout == FillLayout::RunOn {
            self.run_through(&site, pattern, &grounds)?
        } else {
            let pieces = grounds
                .par_iter()
                .filter_map(|ground| self.fill_one(&site, pattern, ground).transpose());
            pieces.collect::<Result<_>>()?
        };
        Ok(Fill { grounds, pieces })
    }

    /// The px of the drawing that one px of the pattern covers.
    fn scale(&self) -> f64 {
        self.pose.size * pattern_unit(self.drawing)
    }

    /// The transform from the pattern to the drawing: it scales, turns about `pivot`, which is a
    /// point of the drawing, and then shifts. `angle` is in degrees.
    fn to_drawing(&self, pivot: Point, angle: f64) -> Affine {
        about_pivot(rotation(angle), pivot, pivot + self.pose.shift) * Affine::scale(self.scale())
    }

    /// The colour under the pattern in one region.
    fn ground(&self, site: &Site, region: usize) -> Result<FillGround> {
        let paint = &self.paint;
        let own = self.index.area(region).fill;
        let chosen = self
            .index
            .sample(&paint.ground, region, self.drawing, site)?
            .filter(|colour| colour.is_visible());

        let colour = paint.ground_over(own, chosen);
        Ok(FillGround { region, colour })
    }

    /// Draws the pattern once for all the regions, and cuts a piece for each way of colouring it.
    fn run_through(
        &self,
        site: &Site,
        pattern: &DrawPattern,
        grounds: &[FillGround],
    ) -> Result<Vec<FillPiece>> {
        let regions: Vec<usize> = grounds.iter().map(|ground| ground.region).collect();
        let union = union_of(self.drawing.curves(), &regions);
        let to_drawing = self.to_drawing(page_of(self.drawing).center(), self.pose.angle);

        let region = transformed(&union, to_drawing.inverse());
        let nested = site
            .at_item(region.bounds().center(), self.seed, Labels::NONE)
            .with_nested_region(region.with_bleed(self.bleed));
        let drawn = self.with_faces(site, pattern(&nested, Some(to_drawing))?)?;
        let curves = drawn.curves().transformed(to_drawing);

        // Regions that recolour the pattern alike share one piece, so it is not cut between them.
        let mut alike: Vec<(Recolouring, Vec<usize>)> = Vec::new();
        for ground in grounds {
            let recolouring = self.recolouring(ground);
            match alike.iter_mut().find(|(known, _)| *known == recolouring) {
                Some((_, regions)) => regions.push(ground.region),
                None => alike.push((recolouring, vec![ground.region])),
            }
        }
        alike
            .into_par_iter()
            .map(|(recolouring, regions)| self.cut(site, &curves, regions, recolouring))
            .collect()
    }

    /// Draws the pattern for one region, along its long axis.
    fn fill_one(
        &self,
        site: &Site,
        pattern: &DrawPattern,
        ground: &FillGround,
    ) -> Result<Option<FillPiece>> {
        site.progress().check_cancelled()?;
        let Some(face) = self.index.face(ground.region, site.progress())? else {
            return Ok(None);
        };
        let pivot = face.inner_point();
        let to_drawing = self.to_drawing(pivot, face.map.long_axis(face.face) + self.pose.angle);
        let pattern_pivot = Affine::scale(1.0 / self.scale()) * pivot;

        // The pattern sees the region in its own coordinates, and with a straight spine.
        let outline = Region::new(self.index.rings(ground.region).clone());
        let mut region = transformed(&outline, to_drawing.inverse());
        let spine = (self.layout == FillLayout::Follow).then(|| {
            // The region's long axis lies at minus the pose's angle here, so this levels it.
            let to_axis = about_pivot(rotation(self.pose.angle), pattern_pivot, Point::ZERO);
            RegionSpine::fit(region.outline(), to_axis)
        });
        if let Some(spine) = &spine {
            region = Region::new(spine.straightened(region.outline()));
        }

        let mut nested = site
            .at_cell(cell_of(&face))
            .at_point(pattern_pivot)
            .with_nested_region(region.with_bleed(self.bleed));
        nested.key = self.seed.with_key(nested.key).with(ground.region as u64);
        let drawn = pattern(&nested, spine.is_none().then_some(to_drawing))?;
        let drawn = self.with_faces(site, drawn)?;

        let curves = match &spine {
            Some(spine) => spine.bent(drawn.curves())?.transformed(to_drawing),
            None => drawn.curves().transformed(to_drawing),
        };
        self.cut(site, &curves, vec![ground.region], self.recolouring(ground))
            .map(Some)
    }

    /// If faces are to be coloured, finds those that bare lines enclose, as the output would.
    fn with_faces(&self, site: &Site, pattern: Pattern) -> Result<Pattern> {
        if !self.paint.face_colour.is_visible() || !pattern.curves().has_loose_lines() {
            return Ok(pattern);
        }
        Pattern::from_edges(flattened(&*pattern.map(site.progress())?))
    }

    /// Cuts a pattern to some regions, and paints it.
    fn cut(
        &self,
        site: &Site,
        curves: &Curves,
        regions: Vec<usize>,
        recolouring: Recolouring,
    ) -> Result<FillPiece> {
        curves.check_limits()?;
        let union = union_of(self.drawing.curves(), &regions);

        // The exact cut builds a planar map, so whatever is far off goes first.
        let window = union.bounds().inflate(1.0, 1.0);
        let near = match self.border {
            BorderMode::Crop | BorderMode::Outline => frame::crop(curves, window),
            BorderMode::Whole | BorderMode::Overlap => {
                frame::restrict(curves.clone(), window, BorderMode::Overlap)
            }
        };
        let side = KeptSide::Inside;
        let cut = restrict(&near, &union, side, self.border, site.progress())?;

        // An area that was cut away whole has no curves left, and need not be kept.
        let area_bounds = cut.area_bounds();
        let mut curves = cut.filtered(|area| area_bounds[area.index()].is_some(), |_| true);
        self.paint.apply(&mut curves, recolouring, self.scale());
        let curves = with_caps_inside(curves, &union);
        Ok(FillPiece { regions, curves })
    }

    fn recolouring(&self, ground: &FillGround) -> Recolouring {
        let own = self.index.area(ground.region).fill;
        self.paint.recolouring_on(own, ground.colour)
    }
}

fn transformed(region: &Region, transform: Affine) -> Region {
    let lines = region.outline().iter();
    let moved = lines.map(|line| line.iter().map(|&point| transform * point));
    Region::new(moved.collect())
}

fn cell_of(face: &RegionFace) -> Cell {
    Cell {
        map: face.map.clone(),
        id: CellId::Face(face.face),
    }
}
