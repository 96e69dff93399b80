//! Reduces any SVG paint to one flat colour, or to nothing.

use std::collections::BTreeSet;

use usvg::{Color, Paint, Stop};

use crate::geometry::Colour;

const GRADIENT_NOTE: &str = "gradients were taken as flat colours.";
const PATTERN_NOTE: &str = "pattern fills were taken as solid black.";
const FAINT_NOTE: &str =
    "paint that is nearly transparent was left out. Lower \"least opacity\" to keep it.";

/// How many evenly spaced colours of a gradient are averaged.
const GRADIENT_SAMPLES: u8 = 16;

#[derive(Clone, Copy)]
pub struct FlatColour {
    /// Opaque, and one of the colours that the file names.
    pub named: Colour,
    /// As it looks on a screen: with its opacity, and the mean of a gradient.
    pub seen: Colour,
}

/// The colour that stands for a paint at some opacity, unless it is too faint to count.
pub fn flat_colour(
    paint: &Paint,
    mut opacity: f64,
    least_opacity: f64,
    notes: &mut BTreeSet<String>,
) -> Option<FlatColour> {
    let seen = seen_colour(paint, opacity);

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
    let named = Colour([red, green, blue, 255]);
    counts.then_some(FlatColour { named, seen })
}

fn seen_colour(paint: &Paint, opacity: f64) -> Colour {
    let [red, green, blue, alpha] = match paint {
        Paint::Color(colour) => premultiplied(*colour, 1.0),
        Paint::LinearGradient(gradient) => mean_of_gradient(gradient.stops()),
        Paint::RadialGradient(gradient) => mean_of_gradient(gradient.stops()),
        Paint::Pattern(_) => premultiplied(Color::black(), 1.0),
    };
    let channels = [
        red / alpha,
        green / alpha,
        blue / alpha,
        255.0 * alpha * opacity,
    ];
    Colour(channels.map(|channel| channel.round() as u8))
}

/// Red, green and blue times the opacity, and then the opacity. Such colours can be averaged.
fn premultiplied(Color { red, green, blue }: Color, opacity: f32) -> [f64; 4] {
    [red, green, blue, 1].map(|channel| f64::from(channel) * f64::from(opacity))
}

/// The mean from one end to the other, premultiplied. Each sample is that of the nearest stop.
fn mean_of_gradient(stops: &[Stop]) -> [f64; 4] {
    let samples = f32::from(GRADIENT_SAMPLES);

    let mut mean = [0.0; 4];
    for sample in 0..GRADIENT_SAMPLES {
        let offset = (f32::from(sample) + 0.5) / samples;
        let distance = |stop: &Stop| (stop.offset().get() - offset).abs();
        let nearest = stops
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if let Some(stop) = nearest {
            let share = premultiplied(stop.color(), stop.opacity().get() / samples);
            mean = std::array::from_fn(|channel| mean[channel] + share[channel]);
        }
    }
    mean
}

/// The first of the most opaque stops. They are reversed because `max_by` picks the last of a tie.
fn most_opaque(stops: &[Stop]) -> Option<&Stop> {
    stops
        .iter()
        .rev()
        .max_by(|a, b| a.opacity().get().total_cmp(&b.opacity().get()))
}
