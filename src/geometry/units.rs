//! Units of length, and numbers as people type them: with a unit, or with a decimal comma.
//!
//! A unit is converted when the number is read, so the rest of the program sees only px and
//! degrees.

use crate::base::{self, Error, Result};

/// A unit of length, as CSS defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Pixel,
    Millimetre,
    Centimetre,
    Inch,
    Point,
    Pica,
}

impl Unit {
    pub const ALL: [Self; 6] = [
        Self::Pixel,
        Self::Millimetre,
        Self::Centimetre,
        Self::Inch,
        Self::Point,
        Self::Pica,
    ];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Pixel => "px",
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Inch => "in",
            Self::Point => "pt",
            Self::Pica => "pc",
        }
    }

    /// The length of one of this unit, in px.
    pub fn pixels(self) -> f64 {
        const PIXELS_PER_INCH: f64 = 96.0;
        match self {
            Self::Pixel => 1.0,
            Self::Millimetre => PIXELS_PER_INCH / 25.4,
            Self::Centimetre => PIXELS_PER_INCH / 2.54,
            Self::Inch => PIXELS_PER_INCH,
            Self::Point => PIXELS_PER_INCH / 72.0,
            Self::Pica => PIXELS_PER_INCH / 6.0,
        }
    }

    /// Splits a length such as `12.5mm` into the text of its number and its unit, if it has one.
    pub fn split_off(text: &str) -> (&str, Option<Self>) {
        let text = text.trim();
        for unit in Self::ALL {
            if let Some(digits) = text.strip_suffix(unit.symbol()) {
                return (digits.trim_end(), Some(unit));
            }
        }
        (text, None)
    }
}

/// What a number measures, which decides the units that it may be typed with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// A count or a ratio.
    Plain,
    /// In px.
    Length,
    /// In degrees.
    Angle,
    /// A fraction of the page's width or height.
    OfPage,
}

impl Quantity {
    /// What is shown after a value.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Length => " px",
            Self::Angle => "°",
            Self::OfPage => " of page",
        }
    }

    /// Reads a finite number such as `2,5mm`, `−30°` or `50%`, and converts it from its unit.
    pub fn parse(self, typed: &str) -> Result<f64> {
        let text = typed.trim().to_lowercase().replace('−', "-");
        let (digits, unit) = split_at_unit(&text);

        if may_have_thousands_separator(digits) {
            let message = format!("\"{typed}\" could be thousands or a fraction.");
            return Err(Error::invalid(message).hint("Write it with a point or with no comma."));
        }
        let number = match base::number(digits) {
            Ok(number) if number.is_finite() => number,
            _ => return Err(Error::invalid(format!("\"{typed}\" is not a number."))),
        };
        let Some(factor) = self.conversion_factor(unit) else {
            let message = format!("\"{typed}\" is not a number that fits here.");
            let hint = format!("It takes {}.", self.units_in_words());
            return Err(Error::invalid(message).hint(hint));
        };
        Ok(number * factor)
    }

    /// What a number in some unit is multiplied by, if that is a unit of this quantity.
    fn conversion_factor(self, symbol: &str) -> Option<f64> {
        match (self, symbol) {
            (_, "") | (Self::Angle, "°" | "deg" | "degrees") => Some(1.0),
            (Self::Plain | Self::OfPage, "%") => Some(0.01),
            (Self::Length, "\"") => Some(Unit::Inch.pixels()),
            (Self::Length, _) => Unit::ALL
                .into_iter()
                .find(|unit| unit.symbol() == symbol)
                .map(Unit::pixels),
            _ => None,
        }
    }

    fn units_in_words(self) -> &'static str {
        match self {
            Self::Plain | Self::OfPage => "no unit, or %",
            Self::Length => "px, mm, cm, in, pt or pc",
            Self::Angle => "degrees",
        }
    }
}

/// Splits a text into its number and whatever letters or signs follow that, known or not.
fn split_at_unit(text: &str) -> (&str, &str) {
    let digits = text.trim_end_matches(|last: char| last.is_alphabetic() || "°%\"".contains(last));
    (digits.trim_end(), &text[digits.len()..])
}

/// Whether a number with a comma may be in groups of thousands, as `1,500` or `1.000,5` may.
fn may_have_thousands_separator(digits: &str) -> bool {
    let Some((before, after)) = digits.split_once(',') else {
        return false;
    };
    let has_second_separator = before.contains('.') || after.contains([',', '.']);
    // Nobody writes 125 as 0,125.
    let looks_like_a_group = after.len() == 3 && before.trim_start_matches('-') != "0";
    has_second_separator || looks_like_a_group
}

#[cfg(test)]
mod tests {
    use super::Quantity::{Angle, Length, Plain};

    #[test]
    fn a_number_may_carry_a_unit_or_a_decimal_comma() {
        let cases = [
            (Length, "2,5", 2.5),
            (Length, "0,125", 0.125),
            (Length, " 3 PX", 3.0),
            (Length, "1,5in", 144.0),
            (Length, "2\"", 192.0),
            (Length, "1e1pc", 160.0),
            (Angle, "−22,5°", -22.5),
            (Plain, "50 %", 0.5),
        ];
        for (quantity, typed, value) in cases {
            assert_eq!(quantity.parse(typed), Ok(value), "{typed}");
        }
    }

    #[test]
    fn any_other_gets_its_cause() {
        let cases = [
            (Length, "1,500mm", "thousands"),
            (Length, "1.000,5", "thousands"),
            (Length, "3kg", "px, mm"),
            (Plain, "3mm", "no unit"),
            (Angle, "1rad", "degrees"),
            (Plain, "NaN", "not a number"),
            (Plain, "1e999", "not a number"),
        ];
        for (quantity, typed, cause) in cases {
            let message = quantity.parse(typed).unwrap_err().to_string();
            assert!(message.contains(cause), "{typed}");
        }
    }
}
