//! Mappers that put a copy of a shape on each vertex, edge or face.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::each_cell;
use super::transform::Adjustment;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, AreaId, Curves, Line, Point, Shape, matching, norm, polyline};
use crate::planar::{Cell, CellId, CellKind, EdgeId, FaceId, Pattern, PlanarMap};

/// How a shape is sized to a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    OwnSize,
    /// The shape stays inside the face however it is turned.
    Inside,
    /// Its bounding box fits the face's.
    Bounds,
    /// Its bounding box is stretched to the face's.
    Stretch,
}

/// What every placing mapper takes.
pub struct Placing {
    pub shape: Field<Arc<Shape>>,
    pub select: Field<bool>,
    /// Whether the pattern stays, under the shapes.
    pub keep: bool,
}

impl Placing {
    /// Places the shape on each vertex or face. `fit` has no meaning for vertices.
    pub fn on_points(
        &self,
        site: &Site,
        pattern: &Pattern,
        kind: CellKind,
        fit: Fit,
        adjustment: &Adjustment,
    ) -> Result<Pattern> {
        each_cell::redraw(
            site,
            pattern,
            kind,
            self.keep,
            |cell, Cell { map, id }, out| {
                if self.select.at(cell)? {
                    let shape = self.shape.at(cell)?;
                    let (sizing, pivot, target) = match *id {
                        CellId::Face(face) => fitted(&shape, map, face, fit),
                        CellId::Vertex(_) | CellId::Edge(_) => {
                            (Affine::IDENTITY, shape.centre(), cell.point)
                        }
                    };
                    let transform = adjustment.at(cell, sizing, pivot, target)?;
                    if transform.determinant() != 0.0 {
                        out.stamp(
                            shape.detail_for(transform),
                            transform,
                            cell.key,
                            cell.labels(),
                        );
                    }
                }
                Ok(())
            },
        )
    }

    /// Draws the shape of each cell just where it lies. This is the mapper behind groups and scripts.
    pub fn in_place(&self, site: &Site, pattern: &Pattern, kind: CellKind) -> Result<Pattern> {
        each_cell::redraw(site, pattern, kind, self.keep, |cell, _, out| {
            if self.select.at(cell)? {
                out.stamp(
                    self.shape.at(cell)?.detail_for(Affine::IDENTITY),
                    Affine::IDENTITY,
                    cell.key,
                    cell.labels(),
                );
            }
            Ok(())
        })
    }

    /// Replaces each edge with the shape, matched at its anchors.
    ///
    /// The faces live on if every shape has a spine, a curve from its start to its end, to take the
    /// edge's place between them.
    pub fn on_edges(&self, site: &Site, pattern: &Pattern, matching: &Matching) -> Result<Pattern> {
        let map = pattern.map(site.progress())?;
        let mut under = if self.keep {
            pattern.curves().clone()
        } else {
            each_cell::face_areas(&map)
        };
        let line_of = |edge| {
            if self.keep {
                map.line(edge)
            } else {
                each_cell::line_between_faces(&map, edge)
            }
        };
        let copy = |edge: EdgeId, out: &mut Curves| {
            if !self.keep {
                out.push(map.points(edge.forwards()), line_of(edge));
            }
        };
        map.edges()
            .filter(|&edge| map.is_seam(edge))
            .for_each(|edge| copy(edge, &mut under));
        let broken = AtomicBool::new(false);
        let placed = each_cell::draw(
            site,
            &map,
            &map.cells(CellKind::Edge),
            under,
            |cell, id, out| {
                let CellId::Edge(edge) = id else {
                    return Ok(());
                };
                if !self.select.at(cell)? {
                    copy(edge, out);
                } else if !matching.place(
                    cell,
                    &*self.shape.at(cell)?,
                    &map.edge_polyline(edge),
                    line_of(edge),
                    out,
                )? {
                    broken.store(true, Relaxed);
                }
                Ok(())
            },
        )?;
        if self.keep || !broken.into_inner() {
            return Pattern::new(placed);
        }
        let own = |side: Option<AreaId>| side.filter(|area| area.index() >= map.face_count());
        Pattern::new(placed.filter_map(|line| {
            let line = Line {
                wall: false,
                ..line.between(own(line.right), own(line.left))
            };
            (!line.seam || line.areas().next().is_some()).then_some(line)
        }))
    }
}

/// The scaling, the point of the shape and the point of the face that it goes to.
pub fn fitted(shape: &Shape, map: &PlanarMap, face: FaceId, fit: Fit) -> (Affine, Point, Point) {
    let finite = |scale: f64| if scale.is_finite() { scale } else { 1.0 };
    if let Fit::OwnSize | Fit::Inside = fit {
        let (centre, radius) = map.inner_circle(face);
        let scale = if fit == Fit::Inside {
            finite(radius / shape.radius())
        } else {
            1.0
        };
        return (Affine::scale(scale), shape.centre(), centre);
    }
    let (own, room) = (shape.bounds(), map.face_bounds(face));
    let (x, y) = (room.width() / own.width(), room.height() / own.height());
    let (x, y) = if fit == Fit::Stretch {
        (x, y)
    } else {
        (x.min(y), x.min(y))
    };
    (
        Affine::scale_non_uniform(finite(x), finite(y)),
        own.center(),
        room.center(),
    )
}

/// How a shape is laid along an edge.
pub struct Matching {
    /// Scales the shape across the edge.
    pub height: Field<f64>,
    pub mirror: Field<bool>,
    pub reverse: Field<bool>,
    /// The length of each copy along the edge, or 0 for one copy.
    pub repeat: Field<f64>,
}

impl Matching {
    /// Returns whether the shape had a spine.
    fn place(
        &self,
        cell: &Site,
        shape: &Shape,
        edge: &[Point],
        line: Line,
        out: &mut Curves,
    ) -> Result<bool> {
        let [start, end] = shape.ends();
        let span = end - start;
        let height = self.height.at(cell)? * if self.mirror.at(cell)? { -1.0 } else { 1.0 };
        let (repeat, reverse) = (self.repeat.at(cell)?, self.reverse.at(cell)?);
        // A loop starts where it ends, so a single copy would have no length.
        let fewest = if edge[0] == edge[edge.len() - 1] {
            3.0
        } else {
            1.0
        };
        // In a repeat, an endless line holds the same number of copies in each of its periods.
        let periods = cell
            .seamless()
            .and_then(|wrap| wrap.repeats_in(edge[edge.len() - 1] - edge[0]))
            .unwrap_or(1) as f64;
        let each = if repeat > 0.0 {
            (polyline::length(edge) / periods / repeat)
                .round()
                .max(fewest)
        } else {
            fewest
        };
        let copies = (each * periods) as usize;
        Curves::check_size(copies.saturating_mul(shape.curves().len()), copies)?;

        let touches = |point: Point, anchor: Point| norm(point - anchor) <= 1e-3 * norm(span);
        let spine = shape
            .curves()
            .iter()
            .enumerate()
            .find_map(|(index, (points, own))| {
                let (first, last) = (points[0], points[points.len() - 1]);
                let (forwards, backwards) = (
                    touches(first, start) && touches(last, end),
                    touches(first, end) && touches(last, start),
                );
                (own.areas().next().is_none() && (forwards || backwards))
                    .then_some((index, forwards != reverse))
            });
        let mut path = vec![edge[0]];
        for (copy, [from, to]) in polyline::segments(&polyline::divided(edge, copies)).enumerate() {
            let Some(transform) = matching(
                [start, end],
                if reverse { [to, from] } else { [from, to] },
                height,
            ) else {
                return Ok(false);
            };
            let (curves, key) = (
                shape.detail_for(transform),
                cell.key.with(copy as u64 % each as u64),
            );
            Curves::check_size(out.len(), out.points().items().len() + path.len())?;
            let Some((spine, forwards)) = spine else {
                out.stamp(curves, transform, key, line.labels);
                continue;
            };
            let points = &curves.points()[spine];
            let inner = (1..points.len() - 1)
                .map(|i| points[if forwards { i } else { points.len() - 1 - i }]);
            path.extend(inner.map(|point| transform * point).chain([to]));
            if curves.len() > 1 {
                out.stamp(
                    &curves.clone().selected(|_| true, |curve| curve != spine),
                    transform,
                    key,
                    line.labels,
                );
            }
        }
        if let Some((spine, _)) = spine {
            let own = shape.curves().lines()[spine];
            out.push(
                path,
                Line {
                    labels: line.labels.joined(own.labels),
                    pen: own.pen.or(line.pen),
                    ..line
                },
            );
        }
        Ok(spine.is_some())
    }
}
