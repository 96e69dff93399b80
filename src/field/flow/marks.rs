//! Marks that the user places in the preview: a flow's elements and a grammar's starts.
//!
//! They are saved as text, one to a line. A line is a name, fractions of the way across and down,
//! and then any of `z`, `angle` and `reach`, each with a number:
//!
//! ```text
//! regular 0.75 0.7 angle -30
//! ```

use std::fmt;

use super::Ground;
use crate::base::{self, Error, Result};
use crate::geometry::direction;
use crate::surface::{SurfacePoint, Vec3, reference_tangent, rotate_tangent};

const SETTINGS: [&str; 3] = ["z", "angle", "reach"];
/// The front of the cube around a surface.
const DEFAULT_Z: f64 = 1.0;
const DEFAULT_ANGLE: f64 = 0.0;
const DEFAULT_REACH: f64 = 0.3;

const MAX_MARKS: usize = 200;
const MAX_MAGNITUDE: f64 = 1e4;

/// A named place and direction, which fits a ground of any size.
#[derive(Clone, Debug, PartialEq)]
pub struct GroundMark {
    /// The kind of element, or the symbol to start from.
    pub name: String,
    /// How far across, down and to the front it is, from 0 to 1.
    pub fractions: Vec3,
    /// In degrees, clockwise from the right.
    pub angle: f64,
    /// How far its influence reaches, as a fraction of the ground's longest side.
    pub reach: f64,
}

impl GroundMark {
    pub fn new(name: &str, fractions: Vec3) -> Self {
        Self {
            name: name.into(),
            fractions,
            angle: DEFAULT_ANGLE,
            reach: DEFAULT_REACH,
        }
    }

    /// Where it stands on a ground, and the tangent along which it points.
    pub fn placed_on(&self, ground: &Ground) -> (SurfacePoint, Vec3) {
        let spot = ground.spot_at_fractions(self.fractions);
        let normal = ground.normal(spot);
        let heading = rotate_tangent(reference_tangent(normal), normal, direction(-self.angle));
        (spot, heading)
    }

    /// Applies a setting, which should be a name and a number.
    fn apply(&mut self, setting: &[&str]) -> Result<()> {
        match setting {
            ["z", value] => self.fractions.z = parse_number(value)?,
            ["angle", value] => self.angle = parse_number(value)?,
            ["reach", value] => {
                self.reach = parse_number(value)?;
                if self.reach <= 0.0 {
                    return Err(Error::invalid("a reach must be above 0."));
                }
            }
            [name] if SETTINGS.contains(name) => {
                let message = format!("\"{name}\" needs a number after it.");
                return Err(Error::invalid(message));
            }
            _ => {
                let name = setting[0];
                let error = Error::invalid(format!("\"{name}\" is not a setting."));
                return Err(error.did_you_mean(name, SETTINGS));
            }
        }
        Ok(())
    }
}

/// Reads a list of marks. Semicolons also separate them, so that a list fits on a command line.
pub fn parse(text: &str) -> Result<Vec<GroundMark>> {
    let mut marks = Vec::new();
    for (line_number, line) in (1..).zip(text.lines()) {
        for entry in line.split(';').filter(|entry| !entry.trim().is_empty()) {
            marks.push(parse_mark(entry).map_err(|error| error.at_line(line_number))?);
        }
    }

    let count = marks.len();
    if count > MAX_MARKS {
        let message = format!("it has {count} marks, and the most is {MAX_MARKS}.");
        return Err(Error::invalid(message));
    }
    Ok(marks)
}

fn parse_mark(entry: &str) -> Result<GroundMark> {
    let words: Vec<&str> = entry.split_whitespace().collect();
    let [name, x, y, settings @ ..] = &words[..] else {
        return Err(Error::invalid(
            "it needs a name and two numbers, such as 0.5 0.5 for the middle.",
        ));
    };

    let fractions = Vec3::new(parse_number(x)?, parse_number(y)?, DEFAULT_Z);
    let mut mark = GroundMark::new(name, fractions);
    for setting in settings.chunks(2) {
        mark.apply(setting)?;
    }
    Ok(mark)
}

fn parse_number(word: &str) -> Result<f64> {
    match base::number(word) {
        Ok(number) if number.abs() <= MAX_MAGNITUDE => Ok(number),
        _ => Err(Error::invalid(format!(
            "\"{word}\" is not a number between -{MAX_MAGNITUDE} and {MAX_MAGNITUDE}."
        ))),
    }
}

/// Writes the line that [`parse`] reads. A setting at its default is left out.
impl fmt::Display for GroundMark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let x = round_to_thousandths(self.fractions.x);
        let y = round_to_thousandths(self.fractions.y);
        write!(out, "{} {x} {y}", self.name)?;

        let settings = [
            ("z", self.fractions.z, DEFAULT_Z),
            ("angle", self.angle.round(), DEFAULT_ANGLE),
            ("reach", self.reach, DEFAULT_REACH),
        ];
        for (name, value, default) in settings {
            if value != default {
                write!(out, " {name} {}", round_to_thousandths(value))?;
            }
        }
        Ok(())
    }
}

fn round_to_thousandths(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0
}
