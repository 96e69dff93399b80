//! Draws a tiled map over a window (Loi, section 4.2.5).
//!
//! Curves and nodes are numbered by arithmetic on their tiles. So nothing is searched for or cut,
//! and the time is linear in the number of cells. The nodes are unfolded only if the pattern's
//! planar map is asked for.

use std::sync::Arc;

use super::layout::{PackedCopy, TileBlock, TileLayout};
use super::{MotifCopy, TiledMap};
use crate::base::{Jagged, Result, parallel};
use crate::geometry::{Area, Curves, GridPoint, LineAttributes, Rect};
use crate::planar::Pattern;
use crate::planar::noding::{GridNodeId, NodedCurves};

impl TiledMap {
    /// The whole cells over a window and a period beyond it, as a pattern that needs no noding.
    pub fn unfold(self: &Arc<Self>, window: Rect) -> Result<Pattern> {
        let tile = self.basis().tile_bounds();
        let layout = self.layout(window.inflate(tile.width(), tile.height()))?;

        let curves = self.unfold_curves(&layout);
        let pattern = if self.curves_are_edges() {
            Pattern::from_edges(curves)?
        } else {
            Pattern::new(curves)?
        };
        Ok(pattern.with_tiled_source(self.clone(), layout))
    }

    /// Whether the curves meet only at their ends and need no welding, so that each is an edge of
    /// the planar map as it stands.
    fn curves_are_edges(&self) -> bool {
        let mut visits = vec![0; self.nodes.len()];
        for node in self.paths.items() {
            visits[node.class] += 1;
        }

        let is_edge = |class: usize| {
            let path = &self.paths[class];
            let gained_no_nodes = path.len() == self.points[class].len();
            gained_no_nodes
                && path.len() > 1
                && path[1..path.len() - 1]
                    .iter()
                    .all(|node| visits[node.class] == 1)
        };
        let needs_welding = self.lines.iter().any(|original| original.line.is_along_cut);
        !needs_welding && (0..self.paths.len()).all(is_edge)
    }

    /// The areas and the curves of a layout.
    pub(super) fn unfold_curves(&self, layout: &TileLayout) -> Curves {
        let areas = parallel::par_map(layout.areas.len(), |index| {
            self.copy_area(layout.unpack(layout.areas[index]))
        });

        let basis = self.basis();
        Curves::with_areas(areas).draw_each(layout.lines.len(), |index, curves| {
            let copy = layout.unpack(layout.lines[index]);
            let offset = basis.translation(copy.shift);
            let points = self.points[copy.class].iter().map(|&point| point + offset);
            curves.push(points, self.copy_line(copy, layout));
        })
    }

    /// A copy of an area. It has its partition's key if that is known, and otherwise a new one.
    fn copy_area(&self, MotifCopy { class, shift }: MotifCopy) -> Area {
        let original = &self.areas[class];
        let key = match &original.copy_keys {
            Some(keys) => keys.at(shift),
            None => original.area.key.with_cell(shift.x, shift.y),
        };
        Area {
            key,
            ..original.area
        }
    }

    /// The attributes of a copy of a curve: a new key, and the copies of the areas beside it.
    fn copy_line(
        &self,
        MotifCopy { class, shift }: MotifCopy,
        layout: &TileLayout,
    ) -> LineAttributes {
        let original = &self.lines[class];
        let [right, left] = original
            .sides
            .map(|area| layout.area_id(area?.shifted(shift)));
        LineAttributes {
            key: original.line.key.with_cell(shift.x, shift.y),
            ..original.line.between(right, left)
        }
    }

    /// The curves of a layout as paths through nodes, copied from those of the motif.
    pub(in crate::planar) fn unfold_nodes(&self, layout: &TileLayout) -> NodedCurves {
        // A curve may pass through nodes in other tiles than its own.
        let furthest_shift = self
            .paths
            .items()
            .iter()
            .map(|node| node.shift.x.abs().max(node.shift.y.abs()))
            .max()
            .unwrap_or(0);
        let block = layout.block.grown(furthest_shift);

        NodedCurves {
            nodes: self.nodes_in(block),
            paths: self.paths_through(block, layout),
        }
    }

    /// The nodes of each tile of a block in turn, each time in the order of their classes.
    fn nodes_in(&self, block: TileBlock) -> Vec<GridPoint> {
        let chunks: Vec<Vec<GridPoint>> = parallel::par_chunks(block.tile_count(), |tiles| {
            let mut nodes = Vec::with_capacity(tiles.len() * self.nodes.len());
            for tile in tiles {
                let offset = self.torus.translation(block.shift_of(tile as u32));
                nodes.extend(self.nodes.iter().map(|node| node.translated(offset)));
            }
            nodes
        });
        chunks.concat()
    }

    /// The path of each curve of a layout, through the nodes as [`Self::nodes_in`] numbers them.
    fn paths_through(&self, block: TileBlock, layout: &TileLayout) -> Jagged<GridNodeId> {
        // Counted from the first node of a curve's tile, its nodes are the same in every copy.
        let nodes_per_tile = self.nodes.len() as i64;
        let relative_paths = self.paths.mapped(|node| {
            let tiles_on = node.shift.y * block.size().x + node.shift.x;
            tiles_on * nodes_per_tile + node.class as i64
        });

        let path_of = |&packed: &PackedCopy| {
            let copy = layout.unpack(packed);
            let tile = block.number_of(copy.shift).unwrap_or(0);
            let first_node = tile as i64 * nodes_per_tile;
            relative_paths[copy.class]
                .iter()
                .map(move |relative| GridNodeId::new((first_node + relative) as usize))
        };
        let count = layout.lines.len();
        let chunks = parallel::par_chunk_per_thread(count, count, |curves| {
            layout.lines[curves].iter().map(path_of).collect()
        });
        Jagged::joined(chunks)
    }
}
