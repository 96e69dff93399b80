//! Joins the faces of the overlay into *patches* of one look, and tells which of them are ink.
//!
//! The borders of hidden paint cut a visible patch into many faces, so neighbouring faces that look
//! alike are united. Strokes are ink already. Line art is often saved as thin filled outlines, so
//! a filled patch is judged by its form: its mean width, and how long it is for that width.

use super::overlay::{FaceLook, Overlay};
use super::paint::is_dark;
use crate::base::{DisjointSets, index_type};
use crate::geometry::{Colour, polyline};
use crate::planar::FaceId;

/// Colours look alike if no channel differs by more than this, of 255.
const COLOUR_TOLERANCE: u8 = 4;

// These four lengths are fractions of the drawing's size.
/// The greatest mean width of a dark or black patch that is a line.
const WIDEST_DARK_LINE: f64 = 0.022;
/// The same, for a patch of any other colour.
const WIDEST_COLOURED_LINE: f64 = 0.003;
/// A narrower patch is a sliver, left where two shapes were meant to meet.
const NARROWEST_LINE: f64 = 0.0004;
/// A black patch no larger than a square of this side is a dot of ink.
const LARGEST_DOT: f64 = 0.008;

/// How many times as long as it is wide a patch must be, to be a line at all.
const SHORTEST_LINE: f64 = 10.0;
/// A broad patch must be longer, if it is black. Otherwise a shadow or a nose would be a line.
const SHORTEST_BLACK_BAND: f64 = 20.0;
/// And far longer if it is only dark, as the net of outlines in a drawing is.
const SHORTEST_DARK_BAND: f64 = 60.0;
/// A colour is black if no channel is above this, of 255.
const LIGHTEST_BLACK: u8 = 60;

/// Filled outlines this wide on average are bold enough to be shapes, as letters are.
const NARROWEST_LETTER: f64 = 0.006;
/// They are taken as shapes if they enclose and border less than this fraction of their own area.
const LEAST_ENCLOSED: f64 = 0.6;
/// Solid black is an accent in line art if it has less than this fraction of the enclosed area.
const LARGEST_ACCENTS: f64 = 0.3;

index_type! {
    /// A connected part of the page that has one look.
    PatchId
}

impl PatchId {
    /// All that lies beyond the page. Patches are numbered in the order of their first faces, and
    /// the outside face comes first.
    pub const OFF_PAGE: Self = Self::new(0);
}

#[derive(Clone, Copy, Default)]
pub(super) struct Patch {
    /// The look of its largest face.
    pub look: FaceLook,
    pub is_ink: bool,
    area: f64,
    perimeter: f64,
    /// Whether it touches the side of the page.
    reaches_side: bool,
}

impl Patch {
    /// The width of a long strip with this area and perimeter.
    fn mean_width(&self) -> f64 {
        2.0 * self.area / self.perimeter
    }

    /// Whether it is a filled patch that reads as a line or a dot. In a drawing that has only one
    /// colour, that colour counts as black.
    fn is_drawn_like_ink(&self, size: f64, is_only_colour: bool) -> bool {
        if !self.look.colour.is_visible() {
            return false;
        }
        let is_black = is_only_colour || is_black(self.look.colour);

        let width = self.mean_width() / size;
        let length_in_widths = self.perimeter / 2.0 / self.mean_width();
        if length_in_widths < SHORTEST_LINE {
            return is_black && self.area <= (LARGEST_DOT * size).powi(2);
        }

        // The darker and the longer a patch is, the wider it may be. A short black one is a dash,
        // and may be as wide as a dot.
        let widest = if is_black && length_in_widths < SHORTEST_BLACK_BAND {
            LARGEST_DOT
        } else if is_black || (is_dark(self.look.colour) && length_in_widths >= SHORTEST_DARK_BAND)
        {
            WIDEST_DARK_LINE
        } else {
            WIDEST_COLOURED_LINE
        };
        (NARROWEST_LINE..=widest).contains(&width)
    }
}

pub(super) struct Patches {
    patches: Vec<Patch>,
    /// By face.
    patch_of: Vec<PatchId>,
}

impl Patches {
    pub fn new(overlay: &Overlay, size: f64) -> Self {
        let mut patches = Self::unite_faces(overlay);
        patches.measure(overlay);

        let first_colour = overlay.paints[0].colour;
        let is_only_colour = overlay.paints.iter().all(|p| p.colour == first_colour);
        for patch in &mut patches.patches {
            patch.is_ink = patch.look.is_line || patch.is_drawn_like_ink(size, is_only_colour);
        }
        patches.take_lettering_as_shapes(size);
        patches.take_solid_accents_as_ink();
        patches
    }

    pub fn get(&self, patch: PatchId) -> &Patch {
        &self.patches[patch.index()]
    }

    pub fn of_face(&self, face: FaceId) -> PatchId {
        self.patch_of[face.index()]
    }

    fn unite_faces(overlay: &Overlay) -> Self {
        let map = &overlay.map;
        let mut sets = DisjointSets::new(overlay.looks.len());
        for edge in map.edges() {
            let faces = map.faces_beside(edge);
            let [right, left] = faces.map(|face| overlay.look(face));
            let is_wanted = |look: FaceLook| look.owner.map(|own| overlay.paints[own].is_wanted);

            let look_alike = right.is_line == left.is_line
                && is_wanted(right) == is_wanted(left)
                && are_alike(right.colour, left.colour);
            if look_alike && !faces.contains(&FaceId::OUTSIDE) {
                sets.unite(faces.map(FaceId::index));
            }
        }

        let numbered = sets.numbered();
        Self {
            patches: vec![Patch::default(); numbered.count],
            patch_of: numbered.set_of.into_iter().map(PatchId::new).collect(),
        }
    }

    /// Finds each patch's area, perimeter and look, and whether it reaches the side of the page.
    fn measure(&mut self, overlay: &Overlay) {
        let map = &overlay.map;

        let mut largest_face = vec![f64::MIN; self.patches.len()];
        for face in map.faces() {
            let index = self.of_face(face).index();
            let area = map.face_mass(face).area;
            self.patches[index].area += area;
            if area > largest_face[index] {
                largest_face[index] = area;
                self.patches[index].look = overlay.look(face);
            }
        }

        for edge in map.edges() {
            let sides = map.faces_beside(edge).map(|face| self.of_face(face));
            if sides[0] == sides[1] {
                continue;
            }
            let length = polyline::length(&map.edge_polyline(edge));
            for side in sides {
                let patch = &mut self.patches[side.index()];
                patch.perimeter += length;
                patch.reaches_side |= sides.contains(&PatchId::OFF_PAGE);
            }
        }
    }

    /// Bold letters and slender silhouettes have the form of lines, but there is nothing between
    /// them to colour in. They are then the subject, and so they are regions.
    fn take_lettering_as_shapes(&mut self, size: f64) {
        let is_bold = |patch: &Patch| {
            patch.is_ink && !patch.look.is_line && patch.mean_width() >= NARROWEST_LETTER * size
        };
        let is_subject = |patch: &Patch| {
            !patch.is_ink && (patch.look.colour.is_visible() || !patch.reaches_side)
        };

        // This is decided for the whole drawing at once: only strokes then stay ink.
        if self.area_of(is_subject) < LEAST_ENCLOSED * self.area_of(is_bold) {
            for patch in &mut self.patches {
                patch.is_ink = patch.look.is_line;
            }
        }
    }

    /// In black-and-white line art, a solid black pupil or shadow is drawn with the same pen as the
    /// lines, and nobody would colour it in.
    fn take_solid_accents_as_ink(&mut self) {
        let is_accent = |patch: &Patch| !patch.is_ink && is_black(patch.look.colour);
        let is_blank =
            |patch: &Patch| are_alike(patch.look.colour.over(Colour::WHITE), Colour::WHITE);

        let has_lines = self.area_of(|patch| patch.is_ink) > 0.0;
        let has_colours = self.area_of(|p| !p.is_ink && !is_accent(p) && !is_blank(p)) > 0.0;
        let enclosed_area = self.area_of(|patch| is_blank(patch) && !patch.reaches_side);
        if has_lines && !has_colours && self.area_of(is_accent) < LARGEST_ACCENTS * enclosed_area {
            for patch in &mut self.patches {
                patch.is_ink |= is_accent(patch);
            }
        }
    }

    fn area_of(&self, counts: impl Fn(&Patch) -> bool) -> f64 {
        let patches = self.patches.iter().filter(|patch| counts(patch));
        patches.map(|patch| patch.area).sum()
    }
}

fn is_black(colour: Colour) -> bool {
    let Colour([red, green, blue, _]) = colour.over(Colour::WHITE);
    red.max(green).max(blue) <= LIGHTEST_BLACK
}

/// Whether two colours are too close to tell apart, opacity included.
pub(super) fn are_alike(Colour(one): Colour, Colour(other): Colour) -> bool {
    let mut channels = one.into_iter().zip(other);
    channels.all(|(one, other)| one.abs_diff(other) <= COLOUR_TOLERANCE)
}
