//! Joins the painted items of a drawing into curves, in one of the ways that [`ImportMode`] offers.

use std::collections::HashMap;
use std::sync::Arc;

use super::ImportMode;
use super::item::PaintedItem;
use super::selection::ItemSelection;
use crate::base::{Progress, Result};
use crate::geometry::{
    Area, AreaId, Colour, Curves, Key, Labels, LineAttributes, Pen, boolean, for_each_area_rings,
};
use crate::planar::{FaceId, PlanarMap};

/// `items` are in painting order.
pub fn assemble(
    mode: ImportMode,
    items: &[PaintedItem],
    selection: &ItemSelection,
    progress: &Progress,
) -> Result<Curves> {
    let wanted = items.iter().filter(|item| selection.wants(item));

    match mode {
        ImportMode::Lines => Ok(as_lines(wanted)),
        ImportMode::AsDrawn => Ok(as_drawn(items, selection)),
        ImportMode::Motif => as_motif(items, selection, progress),
        ImportMode::Painted => painted(items.iter(), selection, progress),
        _ if selection.is_by_colour() => visible_parts(mode, items.iter(), selection, progress),
        _ => visible_parts(mode, wanted, selection, progress),
    }
}

/// All that the wanted items paint, as one area.
pub fn painted<'a>(
    items: impl Iterator<Item = &'a PaintedItem>,
    selection: &ItemSelection,
    progress: &Progress,
) -> Result<Curves> {
    if selection.is_by_colour() {
        visible_parts(ImportMode::Painted, items, selection, progress)
    } else {
        Ok(as_one_area(items.filter(|item| selection.wants(item))))
    }
}

fn numbered_key(number: usize) -> Key {
    Key(0).with(number as u64)
}

fn as_lines<'a>(items: impl Iterator<Item = &'a PaintedItem>) -> Curves {
    let mut curves = Curves::default();
    for item in items {
        let labels = Labels::from_names(item.layer_and_id());
        for points in item.paths.iter() {
            let line = LineAttributes {
                labels,
                ..LineAttributes::keyed(numbered_key(curves.len()))
            };
            curves.push(points.iter().copied(), line);
        }
    }
    curves
}

fn as_one_area<'a>(items: impl Iterator<Item = &'a PaintedItem>) -> Curves {
    let union = boolean::union(items.map(|item| &item.paths));

    let mut curves = Curves::default();
    curves.push_rings(union.iter(), Area::default());
    curves
}

fn as_motif(
    items: &[PaintedItem],
    selection: &ItemSelection,
    progress: &Progress,
) -> Result<Curves> {
    let wanted: Vec<&PaintedItem> = items.iter().filter(|item| selection.wants(item)).collect();
    if wanted.iter().all(|item| item.colour == wanted[0].colour) {
        return painted(items.iter(), selection, progress);
    }

    // Whole items, one over another, leave no seam between two colours. But where unwanted colours
    // hide them, only what shows can be taken.
    let mut curves = Curves::default();
    if selection.is_by_colour() {
        curves = assemble(ImportMode::ByColour, items, selection, progress)?;
    } else {
        for item in wanted {
            push_as_drawn(item, item.seen_colour, &mut curves);
        }
    }

    // The motif has its own outlines, if it has any, and the page must not draw the hidden ones.
    for line in curves.lines_mut() {
        line.pen.colour = Some(Colour::NONE);
    }
    Ok(curves)
}

fn as_drawn(items: &[PaintedItem], selection: &ItemSelection) -> Curves {
    let mut curves = Curves::default();
    for item in items {
        let is_fill = item.stroke_width.is_none();
        if selection.wants(item) {
            push_as_drawn(item, item.colour, &mut curves);
        } else if is_fill && selection.is_by_colour() {
            // It has no colour, but it still hides what lies under it.
            push_as_drawn(item, Colour::NONE, &mut curves);
        }
    }
    curves
}

/// Adds a stroke as lines with a pen, or a fill as an area, in the given colour.
fn push_as_drawn(item: &PaintedItem, colour: Colour, curves: &mut Curves) {
    let item_key = numbered_key(curves.len());
    let hex = item.colour.hex();
    let labels = Labels::from_names(item.layer_and_id().chain([hex.as_str()]));

    let line = match item.stroke_width {
        Some(width) => LineAttributes {
            labels,
            pen: Pen {
                colour: Some(colour),
                width: Some(width),
            },
            ..LineAttributes::default()
        },
        None => {
            let area = curves.push_area(Area {
                labels,
                fill: Some(colour),
                ..Area::keyed(item_key)
            });
            LineAttributes::default().between(Some(area), None)
        }
    };

    for (number, points) in (0_u64..).zip(item.paths.iter()) {
        let key = item_key.with(number);
        curves.push(points.iter().copied(), LineAttributes { key, ..line });
    }
}

/// An area for each part of the drawing, where its wanted items are not hidden by later ones.
///
/// The items are overlaid in a planar map, and each face goes to the part of its topmost item.
fn visible_parts<'a>(
    mode: ImportMode,
    items: impl Iterator<Item = &'a PaintedItem>,
    selection: &ItemSelection,
    progress: &Progress,
) -> Result<Curves> {
    // `stacked` gets an area for each item, and `parts` one for each name.
    let mut stacked = Curves::default();
    let mut parts = Curves::default();
    let mut part_by_name = HashMap::new();
    let mut part_of_item: Vec<Option<AreaId>> = Vec::new();

    for item in items {
        stacked.push_rings(item.paths.iter(), Area::default());

        let name = part_name(mode, item);
        let area = Area {
            labels: Labels::from_names(name.as_deref()),
            fill: (mode != ImportMode::Painted).then_some(item.colour),
            ..Area::keyed(numbered_key(part_by_name.len()))
        };
        if selection.wants(item) {
            let part = part_by_name
                .entry(name)
                .or_insert_with(|| parts.push_area(area));
            part_of_item.push(Some(*part));
        } else {
            part_of_item.push(None);
        }
    }

    let map = PlanarMap::build(Arc::new(stacked), progress)?;
    push_part_borders(&map, &part_of_item, &mut parts);
    Ok(as_whole_rings(&parts))
}

/// Items with the same name make one part.
fn part_name(mode: ImportMode, item: &PaintedItem) -> Option<String> {
    match mode {
        ImportMode::ByColour => Some(item.colour.hex()),
        ImportMode::ByLayer => item.layer.as_deref().map(String::from),
        ImportMode::ById => item.id().map(String::from),
        _ => None,
    }
}

/// Adds each edge of the map that has different parts on its two sides.
fn push_part_borders(map: &PlanarMap, part_of_item: &[Option<AreaId>], parts: &mut Curves) {
    let part_at = |face: FaceId| {
        let topmost_item = map.areas_over(face).next_back()?;
        part_of_item[topmost_item.index()]
    };

    for edge in map.edges() {
        let [right, left] = map.faces_beside(edge).map(part_at);
        if right != left {
            let border = LineAttributes::default().between(right, left);
            parts.push(map.points(edge.forwards()), border);
        }
    }
}

/// Joins the borders of each part into rings, which are not split where hidden outlines cross them.
fn as_whole_rings(parts: &Curves) -> Curves {
    let mut curves = Curves::default();
    for_each_area_rings(
        parts,
        |_| true,
        |part, rings| curves.push_rings(rings.iter(), parts.areas()[part.index()]),
    );
    curves
}
