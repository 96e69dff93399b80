//! Reduces any SVG paint to one opaque colour, or to nothing.

use std::collections::BTreeSet;

use usvg::{Color, Paint, Stop};

use crate::geometry::Colour;

const GRADIENT_NOTE: &str = "gradients were taken as flat colours.";
const PATTERN_NOTE: &str = "pattern fills were taken as solid black.";
const FAINT_NOTE: &str =
    "paint that is nearly transparent was left out. Lower \"least opacity\" to keep it.";

/// The colour that stands for a paint at some opacity, unless it is too faint to count.
pub fn flat_colour(
    paint: &Paint,
    mut opacity: f64,
    least_opacity: f64,
    notes: &mut BTreeSet<String>,
) -> Option<Colour> {
    let mut gradient_colour = |stops: &[Stop]| {
        notes.insert(GRADIENT_NOTE.into());
        let stop = most_opaque(stops)?;
        opacity *= f64::from(stop.opacity().get());
        Some(stop.color())
    };
    let Color { red, green, blue } = match paint {
        Paint::Color(colour) => *colour,
        Paint::LinearGradient(gradient) => gradient_colour(gradient.stops())?,
        Paint::RadialGradient(gradient) => gradient_colour(gradient.stops())?,
        Paint::Pattern(_) => {
            notes.insert(PATTERN_NOTE.into());
            Color::black()
        }
    };

    if opacity > 0.0 && opacity < least_opacity {
        notes.insert(FAINT_NOTE.into());
    }
    let counts = opacity > 0.0 && opacity >= least_opacity;
    counts.then_some(Colour([red, green, blue, 255]))
}

/// The first of the most opaque stops. They are reversed because `max_by` picks the last of a tie.
fn most_opaque(stops: &[Stop]) -> Option<&Stop> {
    stops
        .iter()
        .rev()
        .max_by(|a, b| a.opacity().get().total_cmp(&b.opacity().get()))
}
