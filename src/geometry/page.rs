//! Page sizes.

use std::fmt;
use std::str::FromStr;

use super::{Affine, Quantity, Rect, Unit, pivoted};
use crate::base::limits::REACH;

/// A width and a height, in the page's own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageSize {
    pub width: f64,
    pub height: f64,
    pub unit: Unit,
}

impl PageSize {
    pub const PAPERS: [(&str, Self); 10] = [
        ("A0", Self::new(841.0, 1189.0, Unit::Millimetre)),
        ("A1", Self::new(594.0, 841.0, Unit::Millimetre)),
        ("A2", Self::new(420.0, 594.0, Unit::Millimetre)),
        ("A3", Self::new(297.0, 420.0, Unit::Millimetre)),
        ("A4", Self::new(210.0, 297.0, Unit::Millimetre)),
        ("A5", Self::new(148.0, 210.0, Unit::Millimetre)),
        ("A6", Self::new(105.0, 148.0, Unit::Millimetre)),
        ("Letter", Self::new(8.5, 11.0, Unit::Inch)),
        ("Legal", Self::new(8.5, 14.0, Unit::Inch)),
        ("Tabloid", Self::new(11.0, 17.0, Unit::Inch)),
    ];

    /// Half the reach, which leaves room for cells that hang over the edge.
    const LONGEST_SIDE: f64 = REACH / 2.0;

    pub const fn new(width: f64, height: f64, unit: Unit) -> Self {
        Self {
            width,
            height,
            unit,
        }
    }

    /// The page in px.
    pub fn rect(self) -> Rect {
        Rect::new(
            0.0,
            0.0,
            self.width * self.unit.pixels(),
            self.height * self.unit.pixels(),
        )
    }

    /// To a tenth of its unit, for showing.
    pub fn rounded(self) -> Self {
        Self::new(
            (self.width * 10.0).round() / 10.0,
            (self.height * 10.0).round() / 10.0,
            self.unit,
        )
    }

    /// Scales this page to fit another, and centres it there.
    pub fn fitted_to(self, other: Rect) -> Affine {
        let own = self.rect();
        pivoted(
            Affine::scale((other.width() / own.width()).min(other.height() / own.height())),
            own.center(),
            other.center(),
        )
    }

    pub fn checked(self) -> Result<Self, String> {
        let fits = |side: f64| (1.0..=Self::LONGEST_SIDE).contains(&side);
        if fits(self.rect().x1) && fits(self.rect().y1) {
            return Ok(self);
        }
        Err(format!(
            "a page size of {self} is out of range: each side must be from 1 to {} px.",
            Self::LONGEST_SIDE
        ))
    }
}

impl FromStr for PageSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        let paper = lower
            .strip_suffix("landscape")
            .map_or(&*lower, |name| name.trim_end_matches([' ', '-']));
        if let Some(&(_, size)) = Self::PAPERS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(paper))
        {
            return Ok(if paper == lower {
                size
            } else {
                Self::new(size.height, size.width, size.unit)
            });
        }
        let unreadable = || {
            format!(
                "\"{text}\" is not a page size. Write one like 800x600, 210x297mm, 8.5x11in or A4."
            )
        };
        // The x of "px" does not part the sides.
        let sides = lower.replace("px", "pX");
        let (width, height) = sides.split_once(['x', '×']).ok_or_else(unreadable)?;
        let [width, height] = [width, height].map(str::to_lowercase);
        let [(width, width_unit), (height, height_unit)] =
            [&width, &height].map(|side| Unit::split_off(side));
        let unit = height_unit.or(width_unit).unwrap_or(Unit::Pixel);
        let side = |digits: &str| {
            let is_bare = digits.ends_with(|letter: char| letter.is_ascii_digit() || letter == '.');
            if is_bare {
                Quantity::Plain.read(digits)
            } else {
                Err(unreadable())
            }
        };
        let width = side(width)? * width_unit.unwrap_or(unit).pixels() / unit.pixels();
        Self::new((width * 1e6).round() / 1e6, side(height)?, unit).checked()
    }
}

impl fmt::Display for PageSize {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let unit = if self.unit == Unit::Pixel {
            ""
        } else {
            self.unit.symbol()
        };
        write!(out, "{}x{}{unit}", self.width, self.height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_every_form_people_write() {
        let read = |text: &str| text.parse::<PageSize>().map(|size| size.to_string());
        assert_eq!(read("a4").unwrap(), "210x297mm");
        assert_eq!(read("A4 landscape").unwrap(), "297x210mm");
        assert_eq!(read("800px x 600px").unwrap(), "800x600");
        assert_eq!(read("2cm×30MM").unwrap(), "20x30mm");
        assert_eq!(read("21,0 x 29,7 cm").unwrap(), "21x29.7cm");
        assert!(read("1,200x800").unwrap_err().contains("thousands"));
        for wrong in ["", "800", "0x10", "-5x5", "NaNx4", "1e9x1e9", "4x4furlongs"] {
            assert!(read(wrong).is_err(), "{wrong}");
        }
    }
}
