//! Things that are set down in the preview and kept as lines of text: a flow's elements and a grammar's starts.
//!
//! A line is a word, shares of the way across and down, and then any of `z`, `angle` and `reach` with a number.

use std::fmt;

use super::Ground;
use crate::base::{Error, Result, did_you_mean};
use crate::geometry::direction;
use crate::surface::{Spot, Vec3, reference, turned};

const SETTINGS: [&str; 3] = ["z", "angle", "reach"];
const MOST: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub word: String,
    /// See [`Ground::spot`].
    pub shares: Vec3,
    /// Clockwise from the right.
    pub angle: f64,
    /// As a share of the ground's side.
    pub reach: f64,
}

impl Mark {
    pub fn new(word: &str, shares: Vec3) -> Self {
        Self {
            word: word.into(),
            shares,
            angle: 0.0,
            reach: 0.3,
        }
    }

    /// Where it stands, and which way it points.
    pub fn on(&self, ground: &Ground) -> (Spot, Vec3) {
        let spot = ground.spot(self.shares);
        (
            spot,
            turned(
                reference(ground.normal(spot)),
                ground.normal(spot),
                direction(-self.angle),
            ),
        )
    }
}

/// Lines may also be parted by semicolons, so that a list fits on a command line.
pub fn parse(text: &str) -> Result<Vec<Mark>> {
    let lines = text
        .lines()
        .enumerate()
        .flat_map(|(number, line)| line.split(';').map(move |part| (number + 1, part)));
    let mark = |(number, line): (usize, &str)| {
        one(line).map_err(|why| Error::invalid(format!("line {number}: {why}")))
    };
    let marks: Vec<_> = lines
        .filter(|(_, line)| !line.trim().is_empty())
        .map(mark)
        .collect::<Result<_>>()?;
    if marks.len() > MOST {
        Err(Error::invalid(format!(
            "it has {} marks, and the most is {MOST}.",
            marks.len()
        )))
    } else {
        Ok(marks)
    }
}

fn one(line: &str) -> Result<Mark, String> {
    let number = |word: &str| {
        let read = crate::base::number(word)
            .ok()
            .filter(|number| number.abs() <= 1e4);
        read.ok_or(format!(
            "\"{word}\" is not a number between -10000 and 10000."
        ))
    };
    let words: Vec<_> = line.split_whitespace().collect();
    let [word, x, y, settings @ ..] = &words[..] else {
        return Err("it needs a name and two numbers, such as 0.5 0.5 for the middle.".into());
    };
    let mut mark = Mark::new(word, Vec3::new(number(x)?, number(y)?, 1.0));
    for setting in settings.chunks(2) {
        match setting {
            ["z", value] => mark.shares.z = number(value)?,
            ["angle", value] => mark.angle = number(value)?,
            ["reach", value] => {
                mark.reach = Some(number(value)?)
                    .filter(|&reach| reach > 0.0)
                    .ok_or("a reach must be above 0.")?
            }
            [name] if SETTINGS.contains(name) => {
                return Err(format!("\"{name}\" needs a number after it."));
            }
            _ => {
                return Err(format!(
                    "\"{}\" is not a setting.{}",
                    setting[0],
                    did_you_mean(setting[0], SETTINGS)
                ));
            }
        }
    }
    Ok(mark)
}

impl fmt::Display for Mark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (short, plain) = (
            |number: f64| (number * 1000.0).round() / 1000.0,
            Self::new("", Vec3::ONE),
        );
        write!(
            out,
            "{} {} {}",
            self.word,
            short(self.shares.x),
            short(self.shares.y)
        )?;
        let values = [
            (self.shares.z, plain.shares.z),
            (self.angle.round(), plain.angle),
            (self.reach, plain.reach),
        ];
        SETTINGS
            .into_iter()
            .zip(values)
            .filter(|(_, (own, plain))| own != plain)
            .try_for_each(|(name, (own, _))| write!(out, " {name} {}", short(own)))
    }
}
