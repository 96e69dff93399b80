//! Chooses the copies of the motif's areas and curves that a window holds.
//!
//! An area is chosen if its box overlaps the window, and then so are all the curves around it, so
//! that its chains stay closed. A curve that bounds no area is chosen by its own box.

use rayon::prelude::*;

use super::order::DrawingOrder;
use super::{MotifCopy, TiledMap};
use crate::base::Result;
use crate::base::convert::floor_count;
use crate::geometry::grid::IntVec2;
use crate::geometry::{AreaId, Curves, Rect};

/// A parallel task lists at least this many periods of rows, to be worth its cost.
const PERIODS_PER_TASK: usize = 16;

/// The copies that a window holds, in the order in which they are drawn.
#[derive(Debug)]
pub struct TileLayout {
    /// The tiles that the copies lie in.
    pub(super) block: TileBlock,
    pub(super) areas: Vec<PackedCopy>,
    pub(super) lines: Vec<PackedCopy>,
    /// For each tile and each class of area in it, that copy's index in `areas` if it was chosen.
    area_ids: Vec<Option<AreaId>>,
    /// The number of areas in the motif.
    area_classes: usize,
}

/// A [`MotifCopy`] in a third of the space, with a tile's number in place of its shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct PackedCopy {
    class: u32,
    tile: u32,
}

/// The tiles with shifts from `low` to `high`, both included, numbered row by row.
#[derive(Clone, Copy, Debug)]
pub(super) struct TileBlock {
    low: IntVec2,
    high: IntVec2,
}

impl TiledMap {
    /// Chooses the copies for a window. Fails if they would be too many.
    pub(super) fn layout(&self, window: Rect) -> Result<TileLayout> {
        // Room is left for the far sides of the areas that reach into the window.
        let basis = self.basis();
        let motif = self.bounds();
        let padded = window.inflate(motif.width(), motif.height());

        let tile_count = padded.area() / basis.area();
        Curves::check_size(
            floor_count(tile_count * self.lines.len() as f64),
            floor_count(tile_count * self.points.items().len() as f64),
        )?;

        let [low, high] = basis.shifts_over(motif, padded);
        let block = TileBlock { low, high };
        let is_in_window =
            |bounds: Rect, shift| (bounds + basis.translation(shift)).overlaps(window);

        let areas = block.choose(&self.area_order, |copy| {
            is_in_window(self.areas[copy.class].bounds, copy.shift)
        });
        let mut layout = TileLayout::of_areas(block, areas, self.areas.len());

        layout.lines = block.choose(&self.line_order, |copy| {
            let original = &self.lines[copy.class];
            if original.sides == [None, None] {
                return is_in_window(original.bounds, copy.shift);
            }
            let mut areas = original.sides.into_iter().flatten();
            areas.any(|area| layout.area_id(area.shifted(copy.shift)).is_some())
        });
        Ok(layout)
    }
}

impl TileLayout {
    /// A layout with its areas, and no curves yet.
    fn of_areas(block: TileBlock, areas: Vec<PackedCopy>, area_classes: usize) -> Self {
        let mut area_ids = vec![None; block.tile_count() * area_classes];
        for (index, copy) in areas.iter().enumerate() {
            let slot = copy.tile as usize * area_classes + copy.class as usize;
            area_ids[slot] = Some(AreaId::new(index));
        }
        Self {
            block,
            areas,
            lines: Vec::new(),
            area_ids,
            area_classes,
        }
    }

    pub(super) fn unpack(&self, copy: PackedCopy) -> MotifCopy {
        MotifCopy {
            class: copy.class as usize,
            shift: self.block.shift_of(copy.tile),
        }
    }

    /// The chosen curves, in order.
    pub(super) fn line_copies(&self) -> impl Iterator<Item = MotifCopy> {
        self.lines.iter().map(|&copy| self.unpack(copy))
    }

    /// The id that a copy of an area has in the unfolded pattern, if it was chosen.
    pub(super) fn area_id(&self, area: MotifCopy) -> Option<AreaId> {
        let tile = self.block.number_of(area.shift)?;
        self.area_ids[tile * self.area_classes + area.class]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.areas[..])
            + size_of_val(&self.lines[..])
            + size_of_val(&self.area_ids[..])
    }
}

impl TileBlock {
    /// The number of tiles across and down.
    pub fn size(self) -> IntVec2 {
        self.high - self.low + IntVec2 { x: 1, y: 1 }
    }

    pub fn tile_count(self) -> usize {
        let size = self.size();
        (size.x * size.y) as usize
    }

    /// The block with some more tiles on every side.
    pub fn grown(self, tiles: i64) -> Self {
        let margin = IntVec2 { x: tiles, y: tiles };
        Self {
            low: self.low - margin,
            high: self.high + margin,
        }
    }

    /// The number of the tile at a shift, if it is in the block.
    pub fn number_of(self, shift: IntVec2) -> Option<usize> {
        let size = self.size();
        let IntVec2 { x, y } = shift - self.low;
        let is_inside = (0..size.x).contains(&x) && (0..size.y).contains(&y);
        is_inside.then_some((y * size.x + x) as usize)
    }

    pub fn shift_of(self, number: u32) -> IntVec2 {
        let width = self.size().x as u32;
        let offset = IntVec2 {
            x: (number % width).into(),
            y: (number / width).into(),
        };
        self.low + offset
    }

    /// The wanted copies within the block, in drawing order.
    fn choose(
        self,
        order: &DrawingOrder,
        is_wanted: impl Fn(MotifCopy) -> bool + Sync,
    ) -> Vec<PackedCopy> {
        let corners = [self.low, self.high];
        let mut periods = Vec::new();
        for stage in &order.stages {
            periods.extend(stage.periods_down(corners).map(|period| (stage, period)));
        }

        let pack_if_wanted = |copy: MotifCopy| {
            let tile = self.number_of(copy.shift)?;
            is_wanted(copy).then_some(PackedCopy {
                class: copy.class as u32,
                tile: tile as u32,
            })
        };
        let chosen: Vec<Vec<PackedCopy>> = periods
            .par_iter()
            .with_min_len(PERIODS_PER_TASK)
            .map(|&(stage, period)| {
                let copies = stage.copies(period, corners);
                copies.filter_map(pack_if_wanted).collect()
            })
            .collect();
        chosen.concat()
    }
}
