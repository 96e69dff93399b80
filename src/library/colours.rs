//! Nodes that give a colour.
//!
//! A node with a list of colours refuses an empty one before it makes its field, so the field can
//! index the list freely.

use super::shared::pick_by_fraction;
use crate::base::convert::floor_count;
use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::Colour;
use crate::graph::{Literal, Seed, Symmetry, UnwiredInputs, nodes};

/// Hashed into the seed of Palette, so that it is independent of a Random with the same seed.
const PALETTE_SALT: u64 = 2;

nodes! {
    /// Blends through a row of colours as a number goes from 0 to 1.
    "colour.ramp", "Colour ramp", "color gradient map" => fn(
        _,
        /// From 0 for the first colour to 1 for the last.
        position: Field<f64> = 0.5; within(0, 1),
        /// The colours, evenly spaced.
        colours: Vec<Colour> = sunset(),
        /// Gives only this many different colours, which suits print and keeps files small. 0 gives
        /// any.
        steps: usize = 0; within(0, 256); slider(0, 16),
    ) -> Field<Colour> {
        require_a_colour(&colours)?;
        Ok(Field::new(move |site| {
            let position = quantise(position.at(site)?, steps);
            Ok(ramp_colour(&colours, position))
        }))
    }

    /// One of a set of colours for each cell: at random, or as a number says.
    "colour.palette", "Palette", "color swatches random scheme";
    Symmetry::Depends(palette_symmetry) => fn(
        _,
        /// The colours. Repeat one to get more of it.
        colours: Vec<Colour> = sunset(),
        /// From 0 to 1, shared evenly among the colours. With no wire, it is random.
        which: Option<Field<f64>>; within(0, 1),
        /// Another number deals the colours out anew.
        seed: Seed,
    ) -> Field<Colour> {
        require_a_colour(&colours)?;
        Ok(Field::new(move |site| {
            let fraction = match &which {
                Some(which) => which.at(site)?,
                None => seed.0.with(PALETTE_SALT).with_key(site.key).random_fraction(),
            };
            Ok(*pick_by_fraction(&colours, fraction))
        }))
    }

    /// A colour for each label.
    "colour.by-label", "Colour by label", "color tag" => fn(
        _,
        /// The first of these that a cell carries decides. Join two with + to ask for both.
        labels: Vec<String>,
        /// The colour for each label, in the same order. If there are too few, they go round again.
        colours: Vec<Colour> = sunset(),
        /// The colour of cells with none of the labels.
        otherwise: Colour = "none",
    ) -> Field<Colour> {
        require_a_colour(&colours)?;
        Ok(Field::new(move |site| {
            let cell_labels = site.labels();
            match labels.iter().position(|label| cell_labels.matches(label)) {
                Some(index) => Ok(colours[index % colours.len()]),
                None => Ok(otherwise),
            }
        }))
    }

    /// Blends two colours. With a yes or no wired into "share", it picks one of them.
    "colour.mix", "Mix colours", "color blend tint shade" => fn(
        _,
        /// 0 or no gives the first, and 1 or yes the second.
        share: f64 = 0.5; within(0, 1),
        /// The first colour.
        from: Colour = "#1d3557",
        /// The second colour.
        to: Colour = "#ffffff",
    ) -> Colour {
        Ok(from.lerp(to, share))
    }
}

/// The default colours of these nodes.
fn sunset() -> Literal {
    list(&["#22304f", "#7a3e65", "#d9604c", "#f2b45c"])
}

/// A list of colours, as the default of an input.
pub fn list(colours: &[&str]) -> Literal {
    Literal::List(colours.iter().map(|&colour| colour.into()).collect())
}

fn require_a_colour(colours: &[Colour]) -> Result<()> {
    if colours.is_empty() {
        return Err(Error::invalid("\"colours\" needs at least one colour."));
    }
    Ok(())
}

/// Snaps a position in `0..=1` to one of `steps` evenly spaced values, which include 0 and 1.
/// With fewer than two steps it stays as it is.
fn quantise(position: f64, steps: usize) -> f64 {
    if steps < 2 {
        return position;
    }
    let steps = steps as f64;
    let last_step = steps - 1.0;
    (position * steps).floor().min(last_step) / last_step
}

/// Interpolates between evenly spaced colours, from the first at 0 to the last at 1.
fn ramp_colour(colours: &[Colour], position: f64) -> Colour {
    let last = colours.len() - 1;
    let scaled = last as f64 * position;

    let before = floor_count(scaled);
    let after = last.min(before + 1);
    colours[before].lerp(colours[after], scaled.fract())
}

/// A palette is random only while nothing is wired into "which".
fn palette_symmetry(unwired: &UnwiredInputs) -> Symmetry {
    if unwired("which").is_some() {
        Symmetry::Random
    } else {
        Symmetry::Regular
    }
}
