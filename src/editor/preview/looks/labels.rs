//! Recolours a picture to show its labels. Cells that carry the same set of labels get one colour.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{INK, Visualisation};
use crate::base::{Progress, Result};
use crate::formats::Picture;
use crate::formats::tile::CutTile;
use crate::geometry::{Colour, Curves, Labels, LineAttributes, Pen};
use crate::planar::{Pattern, PlanarMap};
use crate::texture::flatten::{face_area, flattened};

/// As `0xRRGGBB`. They are handed out in turn, and used again if they run out.
const LABEL_COLOURS: [u32; 10] = [
    0x4e9bd8, 0xf29a3e, 0x62b86a, 0xe2605c, 0xa583d0, 0x4cc2bc, 0xe88fc4, 0xb8b840, 0xa87c62,
    0x8c9bb0,
];
const UNLABELLED_FILL: Colour = Colour([0xec, 0xec, 0xec, 255]);

/// Faces are mixed with this much white, so that an edge with the same labels still shows on them.
const FACE_TINT: f64 = 0.3;
const EDGE_WIDTH: f32 = 2.5;
const VERTEX_WIDTH: f32 = 7.0;

/// The same picture, with a colour for each set of labels that its faces, edges and vertices carry.
pub fn colour_by_label(picture: &Picture, progress: &Progress) -> Result<Visualisation> {
    let map = picture.pattern.map(progress)?;
    let mut curves = flattened(&map);
    let mut palette = LabelPalette::default();
    palette.fill_faces(&map, &mut curves);
    palette.stroke_edges(&mut curves);
    palette.dot_vertices(&map, &mut curves);

    let pattern = Pattern::new(curves)?;
    let tile = picture.tile.clone().map(|tile| CutTile {
        overhanging: pattern.clone(),
        ..tile
    });
    let recoloured = Picture {
        pattern,
        stroke: INK,
        stroke_width: 0.6,
        fill: Colour::NONE,
        background: Colour::NONE,
        tile,
        ..picture.clone()
    };
    Ok(Visualisation {
        picture: Arc::new(recoloured),
        legend: palette.into_legend(),
    })
}

/// The colours that have been handed out, by the names that the legend shows.
#[derive(Default)]
struct LabelPalette {
    colours: BTreeMap<String, Colour>,
}

impl LabelPalette {
    fn fill_faces(&mut self, map: &PlanarMap, curves: &mut Curves) {
        for id in map.faces().filter_map(|face| face_area(map, face)) {
            let area = &mut curves.areas_mut()[id.index()];
            area.fill = Some(match self.assign(area.labels) {
                Some(colour) => colour.lerp(Colour::WHITE, FACE_TINT),
                None => UNLABELLED_FILL,
            });
        }
    }

    fn stroke_edges(&mut self, curves: &mut Curves) {
        for line in curves.lines_mut() {
            line.pen = match self.assign(line.labels) {
                Some(colour) => pen(colour, EDGE_WIDTH),
                None => Pen::default(),
            };
        }
    }

    fn dot_vertices(&mut self, map: &PlanarMap, curves: &mut Curves) {
        for vertex in map.vertices() {
            let Some(colour) = self.assign(map.vertex_labels(vertex)) else {
                continue;
            };
            // A very short line with a wide pen is a dot.
            let centre = map.position(vertex);
            let style = LineAttributes {
                pen: pen(colour, VERTEX_WIDTH),
                ..LineAttributes::default()
            };
            curves.push([centre, centre + (0.05, 0.0)], style);
        }
    }

    /// The colour of a set of labels. A new set gets the next colour, and the empty set gets none.
    fn assign(&mut self, labels: Labels) -> Option<Colour> {
        if labels == Labels::NONE {
            return None;
        }
        let next = LABEL_COLOURS[self.colours.len() % LABEL_COLOURS.len()];
        let [_, red, green, blue] = next.to_be_bytes();

        let names: Vec<_> = labels.names().collect();
        let entry = self.colours.entry(names.join(" + "));
        Some(*entry.or_insert(Colour([red, green, blue, 255])))
    }

    fn into_legend(self) -> Vec<(Colour, String)> {
        if self.colours.is_empty() {
            return vec![(UNLABELLED_FILL, "No cell has a label".into())];
        }
        let entries = self.colours.into_iter();
        entries.map(|(name, colour)| (colour, name)).collect()
    }
}

fn pen(colour: Colour, width: f32) -> Pen {
    Pen {
        colour: Some(colour),
        width: Some(width),
    }
}
