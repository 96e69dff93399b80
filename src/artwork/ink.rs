//! Collects the ink that shows, to be laid back over whatever fills the regions.
//!
//! A stroke stays a line with a pen where that looks the same, so that a plotter draws it once. All
//! other ink is kept as the area that it covers. Either way, the parts that later paint hides are
//! left out, so the ink can lie on top of everything.

use std::collections::HashMap;

use super::overlay::Overlay;
use super::patches::Patches;
use crate::geometry::{
    Area, AreaId, Colour, Curves, Key, Labels, LineAttributes, Pen, for_each_area_rings, polyline,
};
use crate::planar::FaceId;

/// All ink has this label.
const INK_LABEL: &str = "ink";
/// How far an outline may stray when the points left by hidden crossings are dropped, as a fraction
/// of the drawing's size.
const TOLERANCE: f64 = 1e-5;

/// The filled ink as areas, and then the penned ink as lines. `size` is the drawing's longer side.
pub(super) fn collect(overlay: &Overlay, patches: &Patches, size: f64) -> Curves {
    let labels = Labels::from_names([INK_LABEL]);

    let mut ink = Curves::default();
    let pieces = filled_ink(overlay, patches, labels);
    for_each_area_rings(
        &pieces,
        |_| true,
        |area, rings| ink.push_rings(rings.iter(), pieces.areas()[area.index()]),
    );
    // The area is the line, so its own outline is not drawn.
    for line in ink.lines_mut() {
        line.pen = Pen {
            colour: Some(Colour::NONE),
            width: None,
        };
    }

    add_penned_lines(overlay, labels, &mut ink);
    ink.map_polylines(|points| polyline::simplified(points, TOLERANCE * size))
}

/// An area for each colour of the ink that no pen redraws.
fn filled_ink(overlay: &Overlay, patches: &Patches, labels: Labels) -> Curves {
    let map = &overlay.map;
    let mut curves = Curves::default();

    let mut area_of_colour: HashMap<[u8; 4], AreaId> = HashMap::new();
    let mut area_of_face = vec![None; overlay.looks.len()];
    for face in map.faces() {
        let patch = patches.get(patches.of_face(face));
        let is_filled_ink = overlay.look(face).owner.is_some_and(|owner| {
            patch.is_ink && overlay.paints[owner].is_wanted && !overlay.is_penned[owner]
        });
        if is_filled_ink {
            let colour = patch.look.colour;
            let area = area_of_colour.entry(colour.0).or_insert_with(|| {
                curves.push_area(Area {
                    labels,
                    fill: Some(colour),
                    ..Area::keyed(Key::default().with_text(&colour.hex()))
                })
            });
            area_of_face[face.index()] = Some(*area);
        }
    }

    for edge in map.edges() {
        let [right, left] = map.faces_beside(edge).map(|f| area_of_face[f.index()]);
        if right != left {
            let outline = LineAttributes::default().between(right, left);
            curves.push(map.points(edge.forwards()), outline);
        }
    }
    curves
}

/// Adds the pieces of centre lines beside which a line still shows.
fn add_penned_lines(overlay: &Overlay, labels: Labels, ink: &mut Curves) {
    let map = &overlay.map;
    // Under an opaque line of another colour a stroke is hidden, as it is under a fill.
    let shows = |face: FaceId, pen: Pen| {
        let look = overlay.look(face);
        let top = look.owner.map(|owner| overlay.paints[owner].colour);
        let is_hidden = top.is_some_and(|top| top.opacity() == 1.0 && Some(top) != pen.colour);
        look.is_line && !is_hidden
    };

    for edge in map.edges() {
        let mut line = map.edge_as_line(edge);
        // In the overlay's map, only centre lines have a pen.
        let is_centre_line = line.pen.width.is_some();
        if is_centre_line
            && map
                .faces_beside(edge)
                .iter()
                .any(|&face| shows(face, line.pen))
        {
            line.labels = line.labels.union(labels);
            ink.push(map.points(edge.forwards()), line);
        }
    }
}
