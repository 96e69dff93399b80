//! Keeps or drops whole cells at a region's border. Here a *cell* is an area with the curves around
//! it, or a curve that bounds no area.
//!
//! Only the cells near the border go into the *overlay*, the planar map of the curves and the
//! border together. Any other lies wholly on one side, so a single point of it tells which.

use super::{BorderOverlay, KeptSide};
use crate::base::{Progress, Result, parallel};
use crate::geometry::nearest::SegmentIndex;
use crate::geometry::{AreaId, BorderMode, Curves, Rect, Region, polyline};

/// With fewer curves than this, it is quicker to overlay them all than to pick out the near ones.
const FEW_CURVES: usize = 200;
/// A distance in px that is safely more than rounding to the grid can move a point.
const ROUNDING_MARGIN: f64 = 0.01;

/// With [`BorderMode::Overlap`], the cells that reach the kept side. Otherwise, those that never
/// leave it.
pub fn select(
    curves: &Curves,
    region: &Region,
    side: KeptSide,
    border: BorderMode,
    progress: &Progress,
) -> Result<Curves> {
    let near = NearBorder::find(curves, region);
    let overlay = BorderOverlay::new(near.extract(curves), region, side, progress)?;

    // The overlay has all the curves' areas, and then the region itself as its mask.
    let area_count = overlay.mask.index() + 1;
    let mut survey = SideSurvey {
        areas: vec![SidesReached::default(); area_count],
        curves: vec![SidesReached::default(); curves.len()],
    };
    survey.mark_far(curves, &near, &overlay);
    survey.mark_near(&near, &overlay);

    let may_cross = border == BorderMode::Overlap;
    let is_selected = |sides: SidesReached| sides.kept && (may_cross || !sides.dropped);
    Ok(curves.clone().filtered(
        |area| is_selected(survey.areas[area.index()]),
        |curve| is_selected(survey.curves[curve]),
    ))
}

/// The areas and the curves whose boxes the border may pass through.
struct NearBorder {
    /// For each area, whether it is near.
    areas: Vec<bool>,
    /// The indices, in order, of the curves around those areas and of the near curves with no area.
    curves: Vec<usize>,
}

impl NearBorder {
    fn find(curves: &Curves, region: &Region) -> Self {
        if curves.len() < FEW_CURVES {
            return Self {
                areas: vec![true; curves.areas().len()],
                curves: (0..curves.len()).collect(),
            };
        }

        let outline = region.outline();
        let segments = SegmentIndex::new(outline.iter().flat_map(polyline::segments).collect());
        let is_near =
            |bounds: Rect| segments.any_touches(bounds.inflate(ROUNDING_MARGIN, ROUNDING_MARGIN));

        let area_bounds = curves.area_bounds();
        let areas = parallel::par_map(area_bounds.len(), |area| {
            area_bounds[area].is_none_or(is_near)
        });
        let is_curve_near = parallel::par_map(curves.len(), |curve| {
            let line = &curves.lines()[curve];
            if line.is_loose() {
                is_near(polyline::bounds(curves.points()[curve].iter().copied()))
            } else {
                line.areas().any(|area| areas[area.index()])
            }
        });

        let curves = (0..curves.len())
            .filter(|&curve| is_curve_near[curve])
            .collect();
        Self { areas, curves }
    }

    fn has_area(&self, area: AreaId) -> bool {
        self.areas[area.index()]
    }

    fn has_curve(&self, curve: usize) -> bool {
        self.curves.binary_search(&curve).is_ok()
    }

    /// The near curves. They stop naming far areas, whose chains of curves would not be closed.
    fn extract(&self, all: &Curves) -> Curves {
        Curves::with_areas(all.areas().to_vec()).draw_each(self.curves.len(), |index, near| {
            let curve = self.curves[index];
            let line = all.lines()[curve];
            let right = line.right.filter(|&area| self.has_area(area));
            let left = line.left.filter(|&area| self.has_area(area));
            let points = all.points()[curve].iter().copied();
            near.push(points, line.between(right, left));
        })
    }
}

/// Which sides of the border some part of a cell lies on.
#[derive(Clone, Copy, Default)]
struct SidesReached {
    kept: bool,
    dropped: bool,
}

impl SidesReached {
    fn mark(&mut self, is_kept: bool) {
        if is_kept {
            self.kept = true;
        } else {
            self.dropped = true;
        }
    }
}

/// The sides that each area and each curve reaches.
struct SideSurvey {
    areas: Vec<SidesReached>,
    curves: Vec<SidesReached>,
}

impl SideSurvey {
    /// Marks what is far from the border, by locating the first point of each of its curves.
    fn mark_far(&mut self, curves: &Curves, near: &NearBorder, overlay: &BorderOverlay) {
        let far_areas = |curve: usize| {
            let areas = curves.lines()[curve].areas();
            areas.filter(|&area| !near.has_area(area))
        };
        let starts_on_kept_side = parallel::par_map(curves.len(), |curve| {
            let is_far = !near.has_curve(curve) || far_areas(curve).next().is_some();
            is_far.then(|| overlay.keeps(overlay.map.face_at(curves.points()[curve][0])))
        });

        for (curve, is_kept) in starts_on_kept_side.into_iter().enumerate() {
            let Some(is_kept) = is_kept else {
                continue;
            };
            self.curves[curve].mark(is_kept);
            for area in far_areas(curve) {
                self.areas[area.index()].mark(is_kept);
            }
        }
    }

    /// Marks what is in the overlay: areas by the faces under them, and curves by their pieces.
    fn mark_near(&mut self, near: &NearBorder, overlay: &BorderOverlay) {
        let map = &overlay.map;

        // Rounding can push a sliver of an area over a border that the area only touches.
        for face in map.faces().filter(|&face| !map.is_sliver(face)) {
            for area in map.areas_over(face) {
                self.areas[area.index()].mark(overlay.keeps(face));
            }
        }

        for piece in &map.skeleton.pieces {
            // The border's own pieces come after those of the near curves, and find no entry.
            if let Some(&curve) = near.curves.get(piece.curve()) {
                // A piece along the border has one kept face beside it, and counts as kept.
                self.curves[curve].mark(overlay.kept_sides(piece.half) > 0);
            }
        }
    }
}
