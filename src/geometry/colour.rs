//! sRGB colours with straight alpha.

use std::fmt;
use std::str::FromStr;

/// Red, green, blue and alpha. With no alpha it is no paint at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const NONE: Self = Self([0; 4]);
    pub const WHITE: Self = Self([255; 4]);

    pub fn is_visible(self) -> bool {
        self.0[3] > 0
    }

    pub fn opacity(self) -> f64 {
        f64::from(self.0[3]) / 255.0
    }

    /// `#rrggbb`, without the alpha.
    pub fn hex(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }

    /// A blend, in light as the eye sees it: the middle of red and green is not a muddy brown.
    pub fn lerp(self, other: Self, share: f64) -> Self {
        let weights = [self.opacity() * (1.0 - share), other.opacity() * share];
        let total = weights[0] + weights[1];
        if total <= 0.0 {
            return Self::NONE;
        }
        let channel = |i: usize| {
            let squares = weights[0] * f64::from(self.0[i]).powi(2)
                + weights[1] * f64::from(other.0[i]).powi(2);
            (squares / total).sqrt().round() as u8
        };
        Self([
            channel(0),
            channel(1),
            channel(2),
            (255.0 * total).round() as u8,
        ])
    }

    /// From 0 for black to 1 for white.
    pub fn brightness(self) -> f64 {
        (0.2126 * f64::from(self.0[0])
            + 0.7152 * f64::from(self.0[1])
            + 0.0722 * f64::from(self.0[2]))
            / 255.0
    }

    /// What shows when this colour is painted over another.
    pub fn over(self, below: Self) -> Self {
        let (top, rest) = (self.opacity(), below.opacity() * (1.0 - self.opacity()));
        if top + rest == 0.0 {
            return Self::NONE;
        }
        let mix = |i: usize| {
            ((f64::from(self.0[i]) * top + f64::from(below.0[i]) * rest) / (top + rest)).round()
                as u8
        };
        Self([mix(0), mix(1), mix(2), ((top + rest) * 255.0).round() as u8])
    }
}

impl FromStr for Colour {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::NONE);
        }
        match text.trim().parse::<svgtypes::Color>() {
            Ok(colour) => Ok(Self([colour.red, colour.green, colour.blue, colour.alpha])),
            Err(_) => Err(format!(
                "\"{text}\" is not a colour. Write one like #1d3557, navy or none."
            )),
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0[3] {
            0 => out.write_str("none"),
            255 => out.write_str(&self.hex()),
            alpha => write!(out, "{}{alpha:02x}", self.hex()),
        }
    }
}
