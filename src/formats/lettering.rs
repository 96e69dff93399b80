//! Sets text, and gives its outlines.

use super::fonts;
use super::svg_export::escaped;
use super::svg_import::{Findings, Import, Take};
use crate::base::{Error, Progress, Result, did_you_mean};
use crate::geometry::boolean::{self, Corners};
use crate::geometry::{Affine, Area, Curves, Shape};

const MOST_LETTERS: usize = 5000;
/// Text is set at this size and then scaled, so that its curves are equally fine at any size.
const SET_AT: f64 = 400.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

pub struct Lettering<'a> {
    pub text: &'a str,
    /// The name of an installed family. With none, the built-in face is used.
    pub font: &'a str,
    pub size: f64,
    pub bold: bool,
    /// Added all round each letter, as a share of the size.
    pub thicken: f64,
    /// Extra room between letters, and the distance between lines, as shares of the size.
    pub tracking: f64,
    pub leading: f64,
    pub align: Align,
}

impl Lettering<'_> {
    /// The letters as one area, centred on the origin.
    pub fn outlines(&self, progress: &Progress) -> Result<Shape> {
        if self.text.chars().count() > MOST_LETTERS {
            return Err(Error::invalid(format!(
                "the text has more than {MOST_LETTERS} letters."
            )));
        }
        let import = Import {
            take: Take::Lines,
            only: &[],
            drop_background: false,
            fit: false,
            least_opacity: 0.0,
        };
        let glyphs = import.read(
            self.as_svg()?.as_bytes(),
            &mut Findings::default(),
            progress,
        )?;
        let mut rings =
            boolean::filled(glyphs.curves().points().iter(), boolean::FillRule::NonZero);
        if self.thicken != 0.0 {
            rings = boolean::offset(rings.iter(), self.thicken * SET_AT, Corners::Round)?;
        }
        let mut curves = Curves::default();
        curves.push_rings(rings.iter(), Area::default());
        Ok(Shape::new(curves.transformed(
            Affine::scale(self.size / SET_AT)
                * Affine::translate(-curves.bounds().center().to_vec2()),
        )))
    }

    fn as_svg(&self) -> Result<String> {
        let family = match self.font.trim() {
            "" => "serif".into(),
            wanted => {
                let families = fonts::families();
                let missing = || {
                    Error::invalid(format!(
                        "the font \"{wanted}\" is not installed.{}",
                        did_you_mean(wanted, &families)
                    ))
                };
                format!(
                    "'{}'",
                    escaped(
                        families
                            .iter()
                            .find(|name| name.eq_ignore_ascii_case(wanted))
                            .ok_or_else(missing)?
                    )
                )
            }
        };
        let line = |(number, line): (usize, &str)| {
            format!(
                r#"<text y="{}">{}</text>"#,
                number as f64 * self.leading * SET_AT,
                escaped(line)
            )
        };
        Ok(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="2000" height="2000" xml:space="preserve" font-size="{SET_AT}"
                font-family="{family}" font-weight="{}" letter-spacing="{}" text-anchor="{}">{}</svg>"#,
            if self.bold { "bold" } else { "normal" },
            (self.tracking + 2.0 * self.thicken) * SET_AT,
            ["start", "middle", "end"][self.align as usize],
            self.text.lines().enumerate().map(line).collect::<String>(),
        ))
    }
}
