//! Units, and numbers as people type them: with a unit, or a decimal comma.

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
        ["px", "mm", "cm", "in", "pt", "pc"][self as usize]
    }

    pub fn pixels(self) -> f64 {
        [1.0, 96.0 / 25.4, 96.0 / 2.54, 96.0, 96.0 / 72.0, 16.0][self as usize]
    }

    /// Parts a length such as `12.5mm` into its number's text and its unit.
    pub fn split_off(text: &str) -> (&str, Option<Self>) {
        let text = text.trim();
        let found = Self::ALL
            .iter()
            .find_map(|&unit| Some((text.strip_suffix(unit.symbol())?.trim_end(), Some(unit))));
        found.unwrap_or((text, None))
    }
}

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Plain,
    /// In px.
    Length,
    /// In degrees.
    Angle,
    /// A share of the page's width or height.
    OfPage,
}

impl Quantity {
    /// What stands after a value.
    pub fn suffix(self) -> &'static str {
        ["", " px", "°", " of page"][self as usize]
    }

    pub fn read(self, typed: &str) -> Result<f64, String> {
        let lower = typed.trim().to_lowercase().replace('−', "-");
        let digits = lower
            .trim_end_matches(|letter: char| letter.is_alphabetic() || "°%\"".contains(letter));
        let (digits, unit) = (digits.trim_end(), &lower[digits.len()..]);
        let has_groups = digits.split_once(',').is_some_and(|(whole, rest)| {
            whole.contains('.')
                || rest.contains([',', '.'])
                || (rest.len() == 3 && whole.trim_start_matches('-') != "0")
        });
        if has_groups {
            return Err(format!(
                "\"{typed}\" could be thousands or a fraction. Write it with a point or with no comma."
            ));
        }
        let number = crate::base::number(digits)
            .ok()
            .filter(|number| number.is_finite());
        let number = number.ok_or_else(|| format!("\"{typed}\" is not a number."))?;
        let units = [
            "no unit, or %",
            "px, mm, cm, in, pt or pc",
            "degrees",
            "no unit, or %",
        ][self as usize];
        let unsuited = || format!("\"{typed}\" is not a number that fits here. It takes {units}.");
        Ok(number * self.worth(unit).ok_or_else(unsuited)?)
    }

    /// What one of a unit comes to, if it measures this.
    fn worth(self, unit: &str) -> Option<f64> {
        match (self, unit) {
            (_, "") | (Self::Angle, "°" | "deg" | "degrees") => Some(1.0),
            (Self::Plain | Self::OfPage, "%") => Some(0.01),
            (Self::Length, "\"") => Some(Unit::Inch.pixels()),
            (Self::Length, _) => Unit::ALL
                .into_iter()
                .find(|own| own.symbol() == unit)
                .map(Unit::pixels),
            _ => None,
        }
    }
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
            assert_eq!(quantity.read(typed), Ok(value), "{typed}");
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
            assert!(quantity.read(typed).unwrap_err().contains(cause), "{typed}");
        }
    }
}
