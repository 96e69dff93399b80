//! The layers of a DXF file, and the colour and the weight that an entity is drawn with.

use super::records::DxfRecord;
use crate::geometry::Colour;

/// AutoCAD's default weight of a line, in mm.
const DEFAULT_WEIGHT: f64 = 0.25;
/// A weight of 0 means as thin as can be drawn.
const THINNEST_WEIGHT: f64 = 0.05;
const BLACK: Colour = Colour([0, 0, 0, 255]);

#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub colour: Colour,
    /// In mm.
    pub weight: f64,
}

impl Style {
    pub const DEFAULT: Self = Self {
        colour: BLACK,
        weight: DEFAULT_WEIGHT,
    };

    /// The style of an entity or a layer. It may defer to its layer's, or to that of the entity
    /// that inserts its block.
    pub fn of(record: &DxfRecord, of_layer: Self, of_block: Self) -> Self {
        const BY_LAYER: f64 = 256.0;

        // A layer that is turned off has its colour negated.
        let colour = match (
            record.numbers(420).next(),
            record.number_or(62, BY_LAYER).abs(),
        ) {
            (Some(packed), _) => {
                let [_, red, green, blue] = (packed as i64 as u32).to_be_bytes();
                Colour([red, green, blue, u8::MAX])
            }
            (None, 0.0) => of_block.colour,
            (None, BY_LAYER..) => of_layer.colour,
            (None, index) => indexed_colour(index as u8),
        };
        let weight = match record.number_or(370, -1.0) {
            -1.0 => of_layer.weight,
            -2.0 => of_block.weight,
            hundredths @ 0.0.. => (hundredths / 100.0).max(THINNEST_WEIGHT),
            _ => DEFAULT_WEIGHT,
        };
        Self { colour, weight }
    }
}

/// A colour of the AutoCAD Color Index. Number 7 is white on a dark screen, and black on paper.
fn indexed_colour(index: u8) -> Colour {
    const GREYS: [u8; 6] = [51, 91, 132, 173, 214, 255];
    let grey = |level: u8| Colour([level, level, level, u8::MAX]);

    match index {
        0 | 7 => BLACK,
        1..=6 => wheel_colour(4 * (index - 1), 0),
        8 => grey(128),
        9 => grey(192),
        10..=249 => wheel_colour(index / 10 - 1, index % 10),
        250.. => grey(GREYS[usize::from(index - 250)]),
    }
}

/// One of 24 hues in one of 10 shades: five ever darker ones, each followed by its paler form.
fn wheel_colour(hue: u8, shade: u8) -> Colour {
    const BRIGHTNESSES: [f64; 5] = [255.0, 204.0, 153.0, 127.0, 76.0];
    let brightness = BRIGHTNESSES[usize::from(shade / 2)];
    let saturation = if shade % 2 == 1 { 0.5 } else { 1.0 };

    let channel = |offset: f64| {
        let sector = (offset + f64::from(hue) / 4.0) % 6.0;
        let lack = sector.min(4.0 - sector).clamp(0.0, 1.0);
        (brightness * (1.0 - saturation * lack)) as u8
    };
    Colour([channel(5.0), channel(3.0), channel(1.0), u8::MAX])
}
