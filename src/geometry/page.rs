//! Page sizes, and how they are written: `800x600`, `210x297mm` or `A4 landscape`.
//!
//! A size keeps the unit that it was given in, so that it is shown and exported in that unit.

use std::fmt;
use std::str::FromStr;

use super::{Affine, Quantity, Rect, Unit, about_pivot};
use crate::base::limits::REACH;
use crate::base::{Error, Result};

/// A width and a height, in the page's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageSize {
    pub width: f64,
    pub height: f64,
    pub unit: Unit,
}

impl PageSize {
    /// The standard papers by name, in portrait.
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

    /// Half the largest coordinate, in px, which leaves room for cells that hang over the edge.
    const LONGEST_SIDE: f64 = REACH / 2.0;

    pub const fn new(width: f64, height: f64, unit: Unit) -> Self {
        Self {
            width,
            height,
            unit,
        }
    }

    /// The page in px, with its top left corner at the origin.
    pub fn rect(self) -> Rect {
        let scale = self.unit.pixels();
        Rect::new(0.0, 0.0, self.width * scale, self.height * scale)
    }

    /// The size to a tenth of its unit, for display.
    pub fn rounded(self) -> Self {
        let to_tenths = |length: f64| (length * 10.0).round() / 10.0;
        Self::new(to_tenths(self.width), to_tenths(self.height), self.unit)
    }

    /// The transform that scales this page uniformly to fit in `target`, and centres it there.
    pub fn transform_to_fit(self, target: Rect) -> Affine {
        let page = self.rect();
        let scale = (target.width() / page.width()).min(target.height() / page.height());
        about_pivot(Affine::scale(scale), page.center(), target.center())
    }

    /// The same size, or an error if a side is too short or too long.
    pub fn checked(self) -> Result<Self> {
        let allowed = 1.0..=Self::LONGEST_SIDE;
        let page = self.rect();
        if allowed.contains(&page.x1) && allowed.contains(&page.y1) {
            return Ok(self);
        }
        Err(Error::invalid(format!(
            "a page size of {self} is out of range: each side must be from 1 to {} px.",
            Self::LONGEST_SIDE
        )))
    }
}

impl FromStr for PageSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match parse_paper_name(text) {
            Some(paper) => Ok(paper),
            None => parse_dimensions(text)?.checked(),
        }
    }
}

/// Reads a name such as `A4` or `letter-landscape`.
fn parse_paper_name(text: &str) -> Option<PageSize> {
    let lower = text.trim().to_lowercase();
    match lower.strip_suffix("landscape") {
        Some(name) => {
            let paper = find_paper(name.trim_end_matches([' ', '-']))?;
            Some(PageSize::new(paper.height, paper.width, paper.unit))
        }
        None => find_paper(&lower),
    }
}

fn find_paper(wanted: &str) -> Option<PageSize> {
    PageSize::PAPERS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(wanted))
        .map(|&(_, size)| size)
}

/// Reads a width and a height such as `210x297mm`. If each has a unit, the page takes the height's.
fn parse_dimensions(text: &str) -> Result<PageSize> {
    let unreadable = || {
        Error::invalid(format!("\"{text}\" is not a page size."))
            .hint("Write one like 800x600, 210x297mm, 8.5x11in or A4.")
    };
    let parse_number = |digits: &str| {
        // `Quantity` would also take a percentage, which means nothing here.
        if !digits.ends_with(|last: char| last.is_ascii_digit() || last == '.') {
            return Err(unreadable());
        }
        Quantity::Plain.parse(digits)
    };

    // The x of "px" goes into upper case for a moment, so that it is not taken for the separator.
    let sides = text.trim().to_lowercase().replace("px", "pX");
    let (width, height) = sides.split_once(['x', '×']).ok_or_else(unreadable)?;
    let [width, height] = [width, height].map(str::to_lowercase);

    let (width_digits, width_unit) = Unit::split_off(&width);
    let (height_digits, height_unit) = Unit::split_off(&height);
    let unit = height_unit.or(width_unit).unwrap_or(Unit::Pixel);

    // Converting by way of px leaves noise in the last digits, which is rounded off.
    let width = parse_number(width_digits)? * width_unit.unwrap_or(unit).pixels() / unit.pixels();
    let width = (width * 1e6).round() / 1e6;
    let height = parse_number(height_digits)?;
    Ok(PageSize::new(width, height, unit))
}

impl fmt::Display for PageSize {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let unit = match self.unit {
            Unit::Pixel => "",
            unit => unit.symbol(),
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

        let ambiguous = read("1,200x800").unwrap_err();
        assert!(ambiguous.to_string().contains("thousands"));
        for wrong in ["", "800", "0x10", "-5x5", "NaNx4", "1e9x1e9", "4x4furlongs"] {
            assert!(read(wrong).is_err(), "{wrong}");
        }
    }
}
