//! One fill or one stroke of a drawing, as the search for regions needs it.

use crate::base::Jagged;
use crate::geometry::{Colour, Labels, Point};

/// A colour is dark if its brightness on white paper is below this, from 0 to 1.
const DARKEST_COLOUR: f64 = 0.33;

#[derive(Clone, Copy)]
pub struct DrawnPaint<'a> {
    /// The rings of what it covers, with the inside on their right.
    pub region: &'a Jagged<Point>,
    /// With its opacity.
    pub colour: Colour,
    /// Its layer and its id.
    pub labels: Labels,
    /// Set for a stroke.
    pub stroke: Option<&'a CentreLines>,
    /// Paint that is not wanted makes no region and no ink, but still hides what lies under it.
    pub is_wanted: bool,
}

/// The lines along which a stroke was drawn.
pub struct CentreLines {
    pub lines: Jagged<Point>,
    /// In px.
    pub width: f64,
    /// Whether its ends and corners are round, as those of a pen are.
    pub is_round: bool,
}

/// Whether a colour is dark on white paper.
pub fn is_dark(colour: Colour) -> bool {
    colour.over(Colour::WHITE).brightness() < DARKEST_COLOUR
}
