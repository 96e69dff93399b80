//! Lays a tiled map out over a window (Loi, 4.2.5). Curves and nodes are numbered by their tile, so
//! nothing is searched for or cut, and the time is linear in the number of cells.

use std::sync::Arc;

use rayon::prelude::*;

use super::order::Order;
use super::{Shifted, Tiled};
use crate::base::{Jagged, Result, parallel};
use crate::geometry::grid::Step;
use crate::geometry::{Area, AreaId, Curves, Line, Rect};
use crate::planar::Pattern;
use crate::planar::noding::Noded;

/// Which copies of the motif's cells a window holds, in the order in which they are drawn.
#[derive(Debug)]
pub struct Layout {
    block: Block,
    /// A class and the number of a tile.
    areas: Vec<(u32, u32)>,
    lines: Vec<(u32, u32)>,
    /// For each tile, the id of each of its areas.
    area_ids: Vec<Option<AreaId>>,
}

/// The tiles between two shifts, numbered row by row.
#[derive(Clone, Copy, Debug)]
struct Block([Step; 2]);

impl Block {
    fn size(self) -> Step {
        self.0[1] - self.0[0] + Step { x: 1, y: 1 }
    }

    fn count(self) -> usize {
        (self.size().x * self.size().y) as usize
    }

    fn number(self, shift: Step) -> Option<usize> {
        let (Step { x, y }, size) = (shift - self.0[0], self.size());
        ((0..size.x).contains(&x) && (0..size.y).contains(&y)).then_some((y * size.x + x) as usize)
    }

    fn shift(self, number: u32) -> Step {
        let width = self.size().x as u32;
        self.0[0]
            + Step {
                x: (number % width).into(),
                y: (number / width).into(),
            }
    }

    /// Those cells of an order that are wanted.
    fn choose(self, order: &Order, wanted: impl Fn(Shifted) -> bool + Sync) -> Vec<(u32, u32)> {
        let cycles: Vec<_> = order
            .stages
            .iter()
            .flat_map(|stage| stage.cycles(self.0).map(move |cycle| (stage, cycle)))
            .collect();
        let place = |cell: Shifted| {
            Some((
                cell.class as u32,
                self.number(cell.shift).filter(|_| wanted(cell))? as u32,
            ))
        };
        let rows = cycles
            .par_iter()
            .with_min_len(16)
            .map(|(stage, cycle)| stage.cells(*cycle, self.0).filter_map(place).collect());
        rows.collect::<Vec<Vec<_>>>().concat()
    }
}

impl Layout {
    pub(super) fn lines(&self) -> impl Iterator<Item = Shifted> {
        self.lines.iter().map(|&(class, tile)| Shifted {
            class: class as usize,
            shift: self.block.shift(tile),
        })
    }

    fn area_id(&self, classes: usize, area: Shifted, shift: Step) -> Option<AreaId> {
        self.area_ids[self.block.number(area.shift + shift)? * classes + area.class]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.areas[..])
            + size_of_val(&self.lines[..])
            + size_of_val(&self.area_ids[..])
    }
}

impl Tiled {
    /// The whole cells over a window and a period beyond it, which know their planar map.
    pub fn unfold(self: &Arc<Self>, window: Rect) -> Result<Pattern> {
        let tile = self.basis().bounds();
        let layout = self.layout(window.inflate(tile.width(), tile.height()))?;
        // Curves that meet only at their ends are edges as they stand.
        let mut visits = vec![0; self.nodes.len()];
        self.paths
            .items()
            .iter()
            .for_each(|node| visits[node.class] += 1);
        let is_edge = |(path, points): (&[Shifted], &[_])| {
            path.len() == points.len()
                && path.len() > 1
                && path[1..path.len() - 1]
                    .iter()
                    .all(|node| visits[node.class] == 1)
        };
        let are_edges = self.paths.iter().zip(self.points.iter()).all(is_edge)
            && !self.lines.iter().any(|own| own.line.along_cut);
        let pattern = if are_edges {
            Pattern::of_edges
        } else {
            Pattern::new
        }(self.curves(&layout))?;
        Ok(pattern.tiled_from(self.clone(), layout))
    }

    pub(super) fn layout(&self, window: Rect) -> Result<Layout> {
        let (basis, own) = (self.basis(), self.bounds());
        let copies = window.inflate(own.width(), own.height()).area() / basis.area();
        Curves::check_size(
            (copies * self.lines.len() as f64) as usize,
            (copies * self.points.items().len() as f64) as usize,
        )?;
        // Room is left for the far sides of the areas that reach into the window.
        let block = Block(basis.shifts_over(own, window.inflate(own.width(), own.height())));
        let reaches = |bounds: Rect, shift: Step| (bounds + basis.vector(shift)).overlaps(window);
        let areas = block.choose(&self.area_order, |area| {
            reaches(self.areas[area.class].bounds, area.shift)
        });
        let mut area_ids = vec![None; block.count() * self.areas.len()];
        for (id, &(class, tile)) in areas.iter().enumerate() {
            area_ids[tile as usize * self.areas.len() + class as usize] = Some(AreaId::new(id));
        }
        let layout = Layout {
            block,
            areas,
            lines: Vec::new(),
            area_ids,
        };
        let lines = block.choose(&self.line_order, |Shifted { class, shift }| {
            match self.lines[class].sides {
                [None, None] => reaches(self.lines[class].bounds, shift),
                sides => sides
                    .into_iter()
                    .flatten()
                    .any(|area| layout.area_id(self.areas.len(), area, shift).is_some()),
            }
        });
        Ok(Layout { lines, ..layout })
    }

    pub(super) fn curves(&self, layout: &Layout) -> Curves {
        let area = |number: usize| {
            let (class, tile) = layout.areas[number];
            let (own, shift) = (&self.areas[class as usize], layout.block.shift(tile));
            Area {
                key: own
                    .name
                    .map_or_else(|| own.area.key.at(shift.x, shift.y), |name| name.key(shift)),
                ..own.area
            }
        };
        let basis = self.basis();
        Curves::with_areas(parallel::par_map(layout.areas.len(), area)).draw_each(
            layout.lines.len(),
            |number, out| {
                let (class, tile) = layout.lines[number];
                let (own, shift) = (&self.lines[class as usize], layout.block.shift(tile));
                let [right, left] = own
                    .sides
                    .map(|side| layout.area_id(self.areas.len(), side?, shift));
                let (line, by) = (
                    Line {
                        key: own.line.key.at(shift.x, shift.y),
                        ..own.line
                    },
                    basis.vector(shift),
                );
                out.push(
                    self.points[class as usize].iter().map(|&point| point + by),
                    line.between(right, left),
                );
            },
        )
    }

    pub(in crate::planar) fn noded(&self, layout: &Layout) -> Noded {
        let furthest = self
            .paths
            .items()
            .iter()
            .map(|node| node.shift.x.abs().max(node.shift.y.abs()))
            .max()
            .unwrap_or(0);
        let (room, classes) = (
            Step {
                x: furthest,
                y: furthest,
            },
            self.nodes.len(),
        );
        let block = Block([layout.block.0[0] - room, layout.block.0[1] + room]);
        let nodes = parallel::par_chunks(block.count(), |tiles| {
            let moves = tiles.map(|tile| self.torus.step(block.shift(tile as u32)));
            moves
                .flat_map(|by| self.nodes.iter().map(move |node| node.moved(by)))
                .collect::<Vec<_>>()
        });
        // A node's number is that of its class in its line's tile, and a fixed amount more.
        let further = self.paths.mapped(|node| {
            (node.shift.y * block.size().x + node.shift.x) * classes as i64 + node.class as i64
        });
        let paths = parallel::par_chunk_per_thread(layout.lines.len(), layout.lines.len(), |own| {
            let path = |&(class, tile): &(u32, u32)| {
                let first = (block.number(layout.block.shift(tile)).unwrap_or(0) * classes) as i64;
                further[class as usize]
                    .iter()
                    .map(move |further| (first + further) as u32)
            };
            layout.lines[own].iter().map(path).collect()
        });
        Noded {
            nodes: nodes.concat(),
            paths: Jagged::joined(paths),
        }
    }
}
