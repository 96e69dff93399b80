//! Mappers that change the colours, labels or layer of a pattern, and leave its geometry alone.
//!
//! To style cell by cell, the pattern is flattened, so that each face is one area and each edge one
//! curve. To style shape by shape, its curves are edited as they are, which needs no planar map.

use super::each_cell;
use super::flatten::{face_area, flattened};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Colour, Curves, Labels, Pen, Point, for_each_area_rings, polyline};
use crate::planar::{Cell, CellId, CellKind, Pattern};

/// What gets a colour of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaintPer {
    /// Each face or edge, as crossings have cut them.
    Cell,
    /// Each shape or line as it was drawn, however they overlap.
    Shape,
}

/// Sets the fill of the selected faces or shapes.
pub fn fill(
    site: &Site,
    pattern: &Pattern,
    per: PaintPer,
    colour: &Field<Colour>,
    select: &Field<bool>,
) -> Result<Pattern> {
    // One colour for all needs no planar map, unless loose lines may enclose faces of their own.
    let is_uniform = colour.constant().is_some()
        && select.constant().is_some()
        && !pattern.curves().has_loose_lines();
    if per == PaintPer::Cell && !is_uniform {
        return fill_faces(site, pattern, colour, select);
    }

    // A uniform colour does not depend on the place, so it needs no centres.
    let mut curves = pattern.curves().clone();
    let mut centres = vec![Point::ZERO; curves.areas().len()];
    for_each_area_rings(
        &curves,
        |_| !is_uniform,
        |area, rings| {
            centres[area.index()] = polyline::bounds(rings.items().iter().copied()).center();
        },
    );

    for (area, centre) in curves.areas_mut().iter_mut().zip(centres) {
        site.progress().check_cancelled()?;
        let shape_site = site.at_item(centre, area.key, area.labels);
        if select.at(&shape_site)? {
            area.fill = Some(colour.at(&shape_site)?);
        }
    }
    Ok(pattern.restyled(curves))
}

/// Sets the fill of the selected faces that have none yet.
pub fn fill_bare(
    site: &Site,
    pattern: &Pattern,
    colour: &Field<Colour>,
    select: &Field<bool>,
) -> Result<Pattern> {
    let curves = pattern.curves();
    let is_all_coloured = curves.areas().iter().all(|area| area.fill.is_some());
    if is_all_coloured && !curves.has_loose_lines() {
        return Ok(pattern.clone());
    }

    let select = select.clone();
    let is_bare_and_selected = Field::new(move |site| {
        let Cell { map, id } = site.cell()?;
        let is_bare = matches!(*id, CellId::Face(face) if map.face_as_area(face).fill.is_none());
        Ok(is_bare && select.at(site)?)
    });
    fill_faces(site, pattern, colour, &is_bare_and_selected)
}

fn fill_faces(
    site: &Site,
    pattern: &Pattern,
    colour: &Field<Colour>,
    select: &Field<bool>,
) -> Result<Pattern> {
    let colour_at = |face_site: &Site| colour.at(face_site);
    let set_fill = |curves: &mut Curves, target: StyleTarget, colour: Colour| {
        if let StyleTarget::Area(area) = target {
            curves.areas_mut()[area].fill = Some(colour);
        }
    };
    restyle_cells(site, pattern, CellKind::Face, select, colour_at, set_fill)
}

/// Sets the pen of the selected edges or lines.
pub fn stroke(
    site: &Site,
    pattern: &Pattern,
    per: PaintPer,
    colour: &Field<Colour>,
    width: &Field<f64>,
    select: &Field<bool>,
) -> Result<Pattern> {
    let pen_at = |line_site: &Site| -> Result<Pen> {
        Ok(Pen {
            colour: Some(colour.at(line_site)?),
            width: Some(width.at(line_site)? as f32),
        })
    };

    // One pen for all needs no planar map.
    let is_uniform =
        colour.constant().is_some() && width.constant().is_some() && select.constant().is_some();
    if per == PaintPer::Cell && !is_uniform {
        return restyle_cells(site, pattern, CellKind::Edge, select, pen_at, set_pen);
    }

    let mut curves = pattern.curves().clone();
    let polylines = pattern.curves().points().iter();
    for (line, points) in curves.lines_mut().iter_mut().zip(polylines) {
        site.progress().check_cancelled()?;
        let middle = polyline::at_fraction(points, 0.5);
        let line_site = site.at_item(middle, line.key, line.labels);
        if select.at(&line_site)? {
            line.pen = pen_at(&line_site)?;
        }
    }
    Ok(pattern.restyled(curves))
}

fn set_pen(curves: &mut Curves, target: StyleTarget, pen: Pen) {
    if let StyleTarget::Curve(curve) = target {
        curves.lines_mut()[curve].pen = pen;
    }
}

/// Gives labels to the selected cells of one kind, in place of those they have or beside them.
pub fn label(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    labels: Labels,
    replace: bool,
    select: &Field<bool>,
) -> Result<Pattern> {
    let relabel = |curves: &mut Curves, target: StyleTarget, (): ()| {
        let current = match target {
            StyleTarget::Area(area) => &mut curves.areas_mut()[area].labels,
            StyleTarget::Curve(curve) => &mut curves.lines_mut()[curve].labels,
            StyleTarget::End { curve, end } => &mut curves.lines_mut()[curve].end_labels[end],
        };
        *current = if replace {
            labels
        } else {
            current.union(labels)
        };
    };
    restyle_cells(site, pattern, kind, select, |_| Ok(()), relabel)
}

/// Moves the whole pattern to the export layer with this name.
pub fn put_in_layer(pattern: &Pattern, name: &str) -> Result<Pattern> {
    let layer = Labels::from_names([name]);
    let mut curves = pattern.curves().clone();
    for line in curves.lines_mut() {
        line.layer.name = layer;
    }
    for area in curves.areas_mut() {
        area.layer.name = layer;
    }
    Ok(pattern.restyled(curves))
}

/// Where a cell's style is stored in a flattened map, by index.
enum StyleTarget {
    Area(usize),
    Curve(usize),
    /// The start (0) or the end (1) of a curve. A vertex is stored at every end that meets it.
    End {
        curve: usize,
        end: usize,
    },
}

/// Flattens a pattern, and restyles its selected cells of one kind. `style_at` runs in parallel,
/// and `apply` then writes each of its results into the curves.
fn restyle_cells<T: Copy + Send>(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    select: &Field<bool>,
    style_at: impl Fn(&Site) -> Result<T> + Sync,
    apply: impl Fn(&mut Curves, StyleTarget, T),
) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let cells = map.cells(kind);
    let mut curves = flattened(&map);

    let styles = each_cell::evaluate(site, &map, &cells, |cell_site| {
        if select.at(cell_site)? {
            style_at(cell_site).map(Some)
        } else {
            Ok(None)
        }
    })?;

    for (cell, style) in cells.into_iter().zip(styles) {
        let Some(style) = style else { continue };
        match cell {
            CellId::Face(face) => {
                if let Some(area) = face_area(&map, face) {
                    apply(&mut curves, StyleTarget::Area(area.index()), style);
                }
            }
            CellId::Edge(edge) => apply(&mut curves, StyleTarget::Curve(edge.index()), style),
            CellId::Vertex(vertex) => {
                for half in map.outgoing(vertex) {
                    let curve = half.edge().index();
                    let end = usize::from(!half.is_forwards());
                    apply(&mut curves, StyleTarget::End { curve, end }, style);
                }
            }
        }
    }
    Pattern::from_edges(curves)
}
