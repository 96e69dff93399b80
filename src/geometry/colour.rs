//! sRGB colours with straight (not premultiplied) alpha, written as in CSS.

use std::fmt;
use std::str::FromStr;

use crate::base::{Error, Result};

/// Red, green, blue and alpha. With an alpha of zero it is no paint at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const NONE: Self = Self([0; 4]);
    pub const WHITE: Self = Self([255; 4]);

    pub fn is_visible(self) -> bool {
        self.alpha() > 0
    }

    /// The alpha, from 0 to 1.
    pub fn opacity(self) -> f64 {
        f64::from(self.alpha()) / 255.0
    }

    /// `#rrggbb`, without the alpha.
    pub fn hex(self) -> String {
        let Self([red, green, blue, _]) = self;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    /// The luma by the weights of Rec. 709, from 0 for black to 1 for white.
    pub fn brightness(self) -> f64 {
        let [red, green, blue] = self.rgb();
        (0.2126 * red + 0.7152 * green + 0.0722 * blue) / 255.0
    }

    /// A blend that is `self` at `t = 0` and `other` at `t = 1`.
    ///
    /// It mixes the squares of the channels, which are near to amounts of light, so that the middle
    /// of red and green is not a muddy brown.
    pub fn lerp(self, other: Self, t: f64) -> Self {
        let self_weight = self.opacity() * (1.0 - t);
        let other_weight = other.opacity() * t;
        let opacity = self_weight + other_weight;
        if opacity <= 0.0 {
            return Self::NONE;
        }

        self.mix_channels(other, opacity, |a, b| {
            let light = self_weight * a.powi(2) + other_weight * b.powi(2);
            (light / opacity).sqrt()
        })
    }

    /// What shows when this colour is painted over another.
    pub fn over(self, below: Self) -> Self {
        let top_weight = self.opacity();
        let below_weight = below.opacity() * (1.0 - top_weight);
        let opacity = top_weight + below_weight;
        if opacity == 0.0 {
            return Self::NONE;
        }

        self.mix_channels(below, opacity, |top, below| {
            (top * top_weight + below * below_weight) / opacity
        })
    }

    /// A colour of some opacity, whose red, green and blue are each mixed from two colours'.
    fn mix_channels(self, other: Self, opacity: f64, mix: impl Fn(f64, f64) -> f64) -> Self {
        let [red, green, blue] = self.rgb();
        let [other_red, other_green, other_blue] = other.rgb();
        let channels = [
            mix(red, other_red),
            mix(green, other_green),
            mix(blue, other_blue),
            255.0 * opacity,
        ];
        Self(channels.map(|channel| channel.round() as u8))
    }

    /// Red, green and blue, each from 0 to 255.
    fn rgb(self) -> [f64; 3] {
        let Self([red, green, blue, _]) = self;
        [red, green, blue].map(f64::from)
    }

    fn alpha(self) -> u8 {
        let Self([.., alpha]) = self;
        alpha
    }
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::NONE);
        }
        match text.trim().parse::<svgtypes::Color>() {
            Ok(colour) => Ok(Self([colour.red, colour.green, colour.blue, colour.alpha])),
            Err(_) => Err(Error::invalid(format!("\"{text}\" is not a colour."))
                .hint("Write one like #1d3557, navy or none.")),
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.alpha() {
            0 => out.write_str("none"),
            255 => out.write_str(&self.hex()),
            alpha => write!(out, "{}{alpha:02x}", self.hex()),
        }
    }
}
