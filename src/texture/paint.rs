//! Mappers that change how cells look or what they are called, and leave their geometry alone.

use super::each_cell::{self, face_area, flattened};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Colour, Curves, Labels, Pen, Point, area_rings, polyline};
use crate::planar::{CellId, CellKind, Pattern};

/// What gets a colour of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Per {
    /// Each face or edge, as crossings have cut them.
    Cell,
    /// Each shape or line as it was drawn, however they overlap.
    Shape,
}

/// Asks a question of the selected cells, and applies each answer to the flattened map.
fn restyled<T: Send>(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    select: &Field<bool>,
    question: impl Fn(&Site) -> Result<T> + Sync,
    apply: impl Fn(&mut Curves, Target, &T),
) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let (cells, mut curves) = (map.cells(kind), flattened(&map));
    let answers = each_cell::ask(site, &map, &cells, |cell| {
        select.at(cell)?.then(|| question(cell)).transpose()
    })?;
    for (cell, answer) in cells.into_iter().zip(answers) {
        let Some(answer) = answer else { continue };
        match cell {
            CellId::Face(face) => face_area(&map, face)
                .into_iter()
                .for_each(|area| apply(&mut curves, Target::Area(area.index()), &answer)),
            CellId::Edge(edge) => apply(&mut curves, Target::Line(edge.index()), &answer),
            CellId::Vertex(vertex) => map.leaving(vertex).for_each(|half| {
                apply(
                    &mut curves,
                    Target::End(half.edge().index(), usize::from(!half.is_forwards())),
                    &answer,
                );
            }),
        }
    }
    Pattern::of_edges(curves)
}

/// A place in a [`Curves`].
enum Target {
    Area(usize),
    Line(usize),
    End(usize, usize),
}

pub fn fill(
    site: &Site,
    pattern: &Pattern,
    per: Per,
    colour: &Field<Colour>,
    select: &Field<bool>,
) -> Result<Pattern> {
    let all_alike = colour.constant().is_some()
        && select.constant().is_some()
        && !pattern.curves().has_loose_lines();
    if per == Per::Cell && !all_alike {
        return restyled(
            site,
            pattern,
            CellKind::Face,
            select,
            |cell| colour.at(cell),
            |curves, target, &colour| {
                if let Target::Area(area) = target {
                    curves.areas_mut()[area].fill = Some(colour);
                }
            },
        );
    }
    let (mut curves, mut centres) = (
        pattern.curves().clone(),
        vec![Point::ZERO; pattern.curves().areas().len()],
    );
    area_rings(
        &curves,
        |_| !all_alike,
        |area, rings| {
            centres[area.index()] = polyline::bounds(rings.items().iter().copied()).center()
        },
    );
    for (area, centre) in curves.areas_mut().iter_mut().zip(centres) {
        site.progress().check_cancelled()?;
        let shape = site.at_thing(centre, area.key, area.labels);
        area.fill = select
            .at(&shape)?
            .then(|| colour.at(&shape))
            .transpose()?
            .or(area.fill);
    }
    Ok(pattern.restyled(curves))
}

pub fn stroke(
    site: &Site,
    pattern: &Pattern,
    per: Per,
    colour: &Field<Colour>,
    width: &Field<f64>,
    select: &Field<bool>,
) -> Result<Pattern> {
    let pen = |at: &Site| {
        Ok(Pen {
            colour: Some(colour.at(at)?),
            width: Some(width.at(at)? as f32),
        })
    };
    let all_alike =
        colour.constant().is_some() && width.constant().is_some() && select.constant().is_some();
    if per == Per::Cell && !all_alike {
        return restyled(
            site,
            pattern,
            CellKind::Edge,
            select,
            pen,
            |curves, target, &pen| {
                if let Target::Line(line) = target {
                    curves.lines_mut()[line].pen = pen;
                }
            },
        );
    }
    let mut curves = pattern.curves().clone();
    for (line, points) in curves
        .lines_mut()
        .iter_mut()
        .zip(pattern.curves().points().iter())
    {
        site.progress().check_cancelled()?;
        let whole = site.at_thing(polyline::at_share(points, 0.5).0, line.key, line.labels);
        line.pen = select
            .at(&whole)?
            .then(|| pen(&whole))
            .transpose()?
            .unwrap_or(line.pen);
    }
    Ok(pattern.restyled(curves))
}

pub fn label(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    labels: Labels,
    replace: bool,
    select: &Field<bool>,
) -> Result<Pattern> {
    restyled(
        site,
        pattern,
        kind,
        select,
        |_| Ok(()),
        |curves, target, ()| {
            let own = match target {
                Target::Area(area) => &mut curves.areas_mut()[area].labels,
                Target::Line(line) => &mut curves.lines_mut()[line].labels,
                Target::End(line, end) => &mut curves.lines_mut()[line].end_labels[end],
            };
            *own = if replace { labels } else { own.joined(labels) };
        },
    )
}

pub fn put_in_layer(pattern: &Pattern, name: &str) -> Result<Pattern> {
    let (mut curves, layer) = (pattern.curves().clone(), Labels::of([name]));
    curves
        .lines_mut()
        .iter_mut()
        .for_each(|line| line.layer.name = layer);
    curves
        .areas_mut()
        .iter_mut()
        .for_each(|area| area.layer.name = layer);
    Ok(pattern.restyled(curves))
}
