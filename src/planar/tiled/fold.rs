//! Folds a patch of a pattern into a tiled map, by finding its motif.
//!
//! A *patch* is a finite part of the pattern, drawn in the ordinary way. The *motif* is what its
//! tile at the origin holds. The eight tiles around that must hold the same, point for point on the
//! grid, or the patch is not taken to be periodic. Only keys may differ.
//!
//! The curves, areas and nodes of the motif are the *originals*. Any other is a copy, known by its
//! *class*, which is the index of its original, and its *shift*, counted in periods.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::census::{CensusMember, TileCensus};
use super::naming::{FaceNaming, recover_copy_keys};
use super::{MotifArea, MotifCopy, MotifLine, TiledMap};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::grid::IntVec2;
use crate::geometry::{
    Area, AreaId, Basis, Curves, GridPoint, Key, LineAttributes, Point, Torus, polyline,
};
use crate::planar::noding;

/// A copy that comes within this many px of the motif may touch it once both are rounded.
const ROUNDING_MARGIN: f64 = 0.01;

impl TiledMap {
    /// The tiled map with the periods `torus` that a patch is part of. Gives `None` if the patch
    /// does not repeat, or holds lines that run right across it, such as stripes.
    ///
    /// `namings` say how the patch's faces were keyed, so that their copies can be keyed alike.
    pub fn fold(
        patch: &Curves,
        torus: Torus,
        namings: &[FaceNaming],
        progress: &Progress,
    ) -> Result<Option<Self>> {
        let Some(mut tiled) = Self::find_motif(patch, torus, namings) else {
            return Ok(None);
        };
        tiled.node_motif(progress)?;
        Ok(Some(tiled))
    }

    /// The tiled map, as yet without its nodes and paths.
    fn find_motif(patch: &Curves, torus: Torus, namings: &[FaceNaming]) -> Option<Self> {
        let patch = SortedPatch::new(patch, torus)?;
        if !patch.is_periodic() {
            return None;
        }
        Some(Self {
            torus,
            areas: patch.motif_areas(namings),
            lines: patch.motif_lines(),
            points: patch.motif_points(),
            area_order: patch.areas.order()?,
            line_order: patch.lines.order()?,
            nodes: Vec::new(),
            paths: Jagged::default(),
            surroundings: OnceLock::new(),
        })
    }

    /// Nodes the motif once, among all the copies that touch it.
    fn node_motif(&mut self, progress: &Progress) -> Result<()> {
        let layout = self.layout(self.bounds().inflate(ROUNDING_MARGIN, ROUNDING_MARGIN))?;
        let noded = progress
            .timing_planar(|| noding::node(&self.unfold_curves(&layout), None, progress))?;

        // The motif's own curves, each with its index in `noded`, in the order of their classes.
        let mut originals: Vec<(usize, MotifCopy)> = layout
            .line_copies()
            .enumerate()
            .filter(|(_, copy)| copy.shift == IntVec2::default())
            .collect();
        originals.sort_by_key(|(_, copy)| copy.class);

        // Nodes that are whole periods apart are copies of one node in the tile at the origin.
        let origin = GridPoint::default();
        let mut class_at = HashMap::new();
        for (curve, _) in originals {
            for node in &noded.paths[curve] {
                let position = self
                    .torus
                    .locate(origin.vector_to(noded.nodes[node.index()]));
                let shift = position.tile;
                let point = origin.translated(position.within_tile);

                let class = *class_at.entry(point).or_insert(self.nodes.len());
                let is_new_class = class == self.nodes.len();
                if is_new_class {
                    self.nodes.push(point);
                }
                self.paths.add(MotifCopy { class, shift });
            }
            self.paths.end_row();
        }
        Ok(())
    }
}

/// A patch, with its areas and its curves sorted into tiles.
struct SortedPatch<'a> {
    curves: &'a Curves,
    torus: Torus,
    areas: TileCensus,
    lines: TileCensus,
}

/// Checking that the patch repeats.
impl<'a> SortedPatch<'a> {
    fn new(curves: &'a Curves, torus: Torus) -> Option<Self> {
        let curve_bounds: Vec<_> = curves
            .points()
            .iter()
            .map(|points| Some(polyline::bounds(points.iter().copied())))
            .collect();
        Some(Self {
            curves,
            torus,
            areas: TileCensus::new(&curves.area_bounds(), torus)?,
            lines: TileCensus::new(&curve_bounds, torus)?,
        })
    }

    fn is_periodic(&self) -> bool {
        !self.lines.originals.is_empty()
            && self.lines.members().all(|curve| self.curve_matches(curve))
            && self.areas.members().all(|area| self.area_matches(area))
    }

    /// Whether a curve is its original moved by whole periods, with the same attributes.
    fn curve_matches(&self, member: CensusMember) -> bool {
        let shift = member.copy.shift;
        let line = self.curves.lines()[member.index];
        let original = self.curves.lines()[member.original];
        let moved_points = self
            .grid_points(member.original)
            .map(|point| point.translated(self.torus.translation(shift)));

        without_key_or_areas(line) == without_key_or_areas(original)
            && self.side_matches(line.right, original.right, shift)
            && self.side_matches(line.left, original.left, shift)
            && self.grid_points(member.index).eq(moved_points)
    }

    /// Whether the area beside a curve is the one beside its original, moved by `shift`.
    fn side_matches(&self, area: Option<AreaId>, original: Option<AreaId>, shift: IntVec2) -> bool {
        let (Some(area), Some(original)) = (area, original) else {
            return area.is_none() && original.is_none();
        };
        let Some(original) = self.areas.copies[original.index()] else {
            return false;
        };
        // An area beyond the nine tiles has no class, so it cannot be compared.
        self.areas.copies[area.index()].is_none_or(|copy| copy == original.shifted(shift))
    }

    /// Whether an area has the labels and the paint of its original.
    fn area_matches(&self, member: CensusMember) -> bool {
        let without_key = |index: usize| Area {
            key: Key::default(),
            ..self.curves.areas()[index]
        };
        without_key(member.index) == without_key(member.original)
    }

    fn grid_points(&self, curve: usize) -> impl Iterator<Item = GridPoint> {
        let points = &self.curves.points()[curve];
        points.iter().copied().map(GridPoint::nearest)
    }
}

/// Copying the motif out of the patch.
impl SortedPatch<'_> {
    fn motif_areas(&self, namings: &[FaceNaming]) -> Vec<MotifArea> {
        let areas = self.curves.areas();
        let copy_keys =
            recover_copy_keys(areas, &self.areas, Basis::from_torus(self.torus), namings);
        let originals = self.areas.originals.iter();
        originals
            .zip(copy_keys)
            .map(|(original, copy_keys)| MotifArea {
                area: areas[original.index],
                bounds: original.bounds,
                copy_keys,
            })
            .collect()
    }

    fn motif_lines(&self) -> Vec<MotifLine> {
        let originals = self.lines.originals.iter();
        originals
            .map(|original| {
                let line = self.curves.lines()[original.index];
                MotifLine {
                    line,
                    bounds: original.bounds,
                    sides: [line.right, line.left].map(|area| self.areas.copies[area?.index()]),
                }
            })
            .collect()
    }

    fn motif_points(&self) -> Jagged<Point> {
        let originals = self.lines.originals.iter();
        originals
            .map(|original| &self.curves.points()[original.index])
            .map(|points| points.iter().copied().map(drop_lowest_bits))
            .collect()
    }
}

fn without_key_or_areas(line: LineAttributes) -> LineAttributes {
    LineAttributes {
        key: Key::default(),
        ..line.between(None, None)
    }
}

/// Rounds a point to 2⁻³² px. Moving it by periods is then exact, so ends that meet across tiles
/// are the same to the last bit.
fn drop_lowest_bits(point: Point) -> Point {
    const STEPS_PER_PIXEL: f64 = (1_u64 << 32) as f64;
    ((point.to_vec2() * STEPS_PER_PIXEL).round() / STEPS_PER_PIXEL).to_point()
}
