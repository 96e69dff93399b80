//! Mappers that put a copy of a shape on each vertex, edge or face (Loi, 3.4.2 and 3.4.3).
//!
//! A copy takes the labels of its cell and keys derived from the cell's key, so that later mappers
//! can select it and vary it.

mod alignment;
mod along_edge;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(super) use alignment::Alignment;
pub use alignment::FaceFit;
pub use along_edge::EdgeLayout;

use super::transform::Adjustment;
use super::{each_cell, flatten};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, AreaId, Curves, LineAttributes, Shape};
use crate::planar::{Cell, CellId, CellKind, EdgeId, Pattern, PlanarMap};

/// A mapper that places a shape on cells.
pub struct ShapePlacer {
    pub shape: Field<Arc<Shape>>,
    /// Which cells get a shape.
    pub select: Field<bool>,
    /// Whether the pattern stays, under the shapes.
    pub keep: bool,
}

impl ShapePlacer {
    /// Places the shape on each vertex or face. `fit` has no meaning for vertices.
    pub fn on_points(
        &self,
        site: &Site,
        pattern: &Pattern,
        kind: CellKind,
        fit: FaceFit,
        adjustment: &Adjustment,
    ) -> Result<Pattern> {
        let place_on_cell = |cell_site: &Site, cell: &Cell, out: &mut Curves| -> Result<()> {
            if !self.select.at(cell_site)? {
                return Ok(());
            }

            let shape = self.shape.at(cell_site)?;
            let alignment = match cell.id {
                CellId::Face(face) => Alignment::in_face(&shape, &cell.map, face, fit),
                CellId::Vertex(_) | CellId::Edge(_) => {
                    Alignment::unscaled(shape.centre(), cell_site.point)
                }
            };
            let transform = adjustment.transform(cell_site, alignment)?;

            // A shape that is scaled to nothing is left out.
            if transform.determinant() != 0.0 {
                stamp_for_cell(out, &shape, transform, cell_site);
            }
            Ok(())
        };
        each_cell::redraw(site, pattern, kind, self.keep, place_on_cell)
    }

    /// Draws each cell's shape just where it lies. This is the mapper behind groups and scripts,
    /// whose shapes are in the coordinates of the page already.
    pub fn in_place(&self, site: &Site, pattern: &Pattern, kind: CellKind) -> Result<Pattern> {
        each_cell::redraw(site, pattern, kind, self.keep, |cell_site, _, out| {
            if self.select.at(cell_site)? {
                let shape = self.shape.at(cell_site)?;
                stamp_for_cell(out, &shape, Affine::IDENTITY, cell_site);
            }
            Ok(())
        })
    }

    /// Replaces each edge with the shape, whose start and end are matched to the edge's.
    ///
    /// The faces survive if every shape has a *spine*: a curve from its start to its end, which
    /// takes the edge's place between them.
    pub fn on_edges(&self, site: &Site, pattern: &Pattern, layout: &EdgeLayout) -> Result<Pattern> {
        let map = pattern.map(site.progress())?;
        let background = self.edge_background(pattern, &map);
        let edges = map.cells(CellKind::Edge);

        let spine_is_missing = AtomicBool::new(false);
        let placed = each_cell::draw(site, &map, &edges, background, |edge_site, id, out| {
            let CellId::Edge(edge) = id else {
                return Ok(());
            };
            if !self.select.at(edge_site)? {
                if !self.keep {
                    flatten::push_edge(out, &map, edge);
                }
                return Ok(());
            }

            let shape = self.shape.at(edge_site)?;
            let points = map.edge_polyline(edge);
            let line = self.edge_line(&map, edge);
            let has_spine = layout.draw(edge_site, &shape, &points, line, out)?;
            if !has_spine {
                spine_is_missing.store(true, Relaxed);
            }
            Ok(())
        })?;

        if self.keep || !spine_is_missing.into_inner() {
            Pattern::new(placed)
        } else {
            Pattern::new(without_old_faces(&placed, map.face_count()))
        }
    }

    /// What shapes on edges are added to: the pattern if it stays, or else its faces and seams.
    fn edge_background(&self, pattern: &Pattern, map: &PlanarMap) -> Curves {
        if self.keep {
            return pattern.curves().clone();
        }

        // Seams get no shape, and the faces need them to stay closed.
        let mut curves = flatten::face_areas(map);
        for seam in map.edges().filter(|&edge| map.is_seam(edge)) {
            flatten::push_edge(&mut curves, map, seam);
        }
        curves
    }

    /// The line for a spine on an edge. It bounds the faces, unless the pattern stays to do that.
    fn edge_line(&self, map: &PlanarMap, edge: EdgeId) -> LineAttributes {
        if self.keep {
            map.edge_as_line(edge)
        } else {
            flatten::line_between_faces(map, edge)
        }
    }
}

fn stamp_for_cell(out: &mut Curves, shape: &Shape, transform: Affine, cell_site: &Site) {
    let detail = shape.detail_for(transform);
    out.stamp(detail, transform, cell_site.key, cell_site.labels());
}

/// Detaches the curves from the first `face_count` areas, whose outlines are no longer closed, and
/// drops the seams that served only those. The areas of the placed shapes stay.
fn without_old_faces(curves: &Curves, face_count: usize) -> Curves {
    let if_placed = |side: Option<AreaId>| side.filter(|area| area.index() >= face_count);
    curves.filter_map(|line| {
        let detached = LineAttributes {
            is_wall: false,
            ..line.between(if_placed(line.right), if_placed(line.left))
        };
        let is_idle_seam = detached.is_seam && detached.areas().next().is_none();
        (!is_idle_seam).then_some(detached)
    })
}
