//! Nodes that give a colour.

use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::Colour;
use crate::graph::{Literal, Seed, Symmetry, nodes};

/// Keeps a palette apart from Random when they have the same seed.
const PALETTE: u64 = 2;

nodes! {
    /// Blends through a row of colours as a number goes from 0 to 1.
    "colour.ramp", "Colour ramp", "color gradient map" => fn(
        _,
        /// From 0 for the first colour to 1 for the last.
        position: Field<f64> = 0.5; within(0, 1),
        /// The colours, evenly spaced.
        colours: Vec<Colour> = sunset(),
        /// Gives only this many different colours, which suits print and keeps files small. 0 gives any.
        steps: usize = 0; within(0, 256); slider(0, 16),
    ) -> Field<Colour> {
        let last = count(&colours)? - 1;
        Ok(Field::new(move |site| {
            let (position, steps) = (position.at(site)?, steps as f64);
            let place = last as f64 * if steps < 2.0 { position } else { (position * steps).floor().min(steps - 1.0) / (steps - 1.0) };
            Ok(colours[place as usize].lerp(colours[last.min(place as usize + 1)], place.fract()))
        }))
    }

    /// One of a set of colours for each cell: at random, or as a number says.
    "colour.palette", "Palette", "color swatches random scheme"; Symmetry::Depends(|given| if given("which").is_some() { Symmetry::Random } else { Symmetry::Regular }) => fn(
        _,
        /// The colours. Repeat one to get more of it.
        colours: Vec<Colour> = sunset(),
        /// From 0 to 1, shared evenly among the colours. With no wire, it is random.
        which: Option<Field<f64>>; within(0, 1),
        /// Another number deals the colours out anew.
        seed: Seed,
    ) -> Field<Colour> {
        let count = count(&colours)?;
        Ok(Field::new(move |site| {
            let which = which.as_ref().map_or(Ok(seed.0.with(PALETTE).and(site.key).unit()), |which| which.at(site))?;
            Ok(colours[((which * count as f64) as usize).min(count - 1)])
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
        let count = count(&colours)?;
        Ok(Field::new(move |site| {
            let own = site.labels();
            Ok(labels.iter().position(|wanted| own.matches(wanted)).map_or(otherwise, |place| colours[place % count]))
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

fn sunset() -> Literal {
    list(&["#22304f", "#7a3e65", "#d9604c", "#f2b45c"])
}

pub fn list(colours: &[&str]) -> Literal {
    Literal::List(colours.iter().map(|&colour| colour.into()).collect())
}

fn count(colours: &[Colour]) -> Result<usize> {
    if colours.is_empty() {
        Err(Error::invalid("\"colours\" needs at least one colour."))
    } else {
        Ok(colours.len())
    }
}
