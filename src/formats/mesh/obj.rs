//! Reads Wavefront OBJ: its points (`v`) and faces (`f`). All other statements are ignored.
//!
//! A face may come before its points, so faces are set aside until every point has been read. A
//! point's colour follows its coordinates, which is an extension that most programs read.

use std::str::SplitWhitespace;

use super::builder::MeshBuilder;
use super::opaque_colour;
use crate::base::{self, Error, Result};
use crate::geometry::Colour;
use crate::surface::{Mesh, Vec3};

/// An `f` statement that has not been parsed yet.
struct FaceStatement<'a> {
    line: usize,
    /// One word for each corner.
    words: SplitWhitespace<'a>,
    /// How many points come before the statement. A negative index counts back from there.
    points_before: usize,
}

pub fn read(source: &str) -> Result<Mesh> {
    // A backslash at the end of a line joins the next line to it.
    let source = source.replace("\\\n", " ");

    let mut builder = MeshBuilder::default();
    let mut faces = Vec::new();
    for (line, text) in (1..).zip(source.lines()) {
        let before_comment = text.split('#').next().unwrap_or_default();
        let mut words = before_comment.split_whitespace();
        match words.next() {
            Some("v") => read_point(words, &mut builder).map_err(|error| error.at_line(line))?,
            Some("f") => faces.push(FaceStatement {
                line,
                words,
                points_before: builder.point_count(),
            }),
            _ => {}
        }
    }

    for face in faces {
        let line = face.line;
        read_face(face, &mut builder).map_err(|error| error.at_line(line))?;
    }
    Ok(builder.finish())
}

/// Reads `x y z`, or `x y z red green blue`.
fn read_point(words: SplitWhitespace, builder: &mut MeshBuilder) -> Result<()> {
    let numbers: Vec<f64> = words.map(base::number).collect::<Result<_>>()?;
    let [x, y, z, ref rest @ ..] = numbers[..] else {
        return Err(Error::invalid("a point needs three numbers."));
    };

    let colour = rest.first_chunk().copied().map(point_colour);
    builder.add_point(Vec3::new(x, y, z), colour)
}

/// Some programs write channels from 0 to 1, and others from 0 to 255.
fn point_colour([red, green, blue]: [f64; 3]) -> Colour {
    let brightest = red.max(green).max(blue);
    let full_scale = if brightest > 1.0 { 255.0 } else { 1.0 };
    opaque_colour([red, green, blue], full_scale)
}

fn read_face(face: FaceStatement, builder: &mut MeshBuilder) -> Result<()> {
    let corners: Vec<usize> = face
        .words
        .map(|word| point_index(word, face.points_before))
        .collect::<Result<_>>()?;
    builder.add_polygon(&corners, None)
}

/// The index, from 0, of the point in a corner such as `7`, `7/2/5` or `-1`.
///
/// An index before the first point wraps around to a huge one, which the builder refuses.
fn point_index(word: &str, points_before: usize) -> Result<usize> {
    let number = word.split('/').next().unwrap_or_default();
    match number.parse::<isize>() {
        Ok(relative @ ..0) => Ok(points_before.wrapping_add_signed(relative)),
        Ok(absolute) => Ok(absolute.cast_unsigned().wrapping_sub(1)),
        Err(_) => Err(Error::invalid(format!(
            "\"{word}\" is not the number of a point."
        ))),
    }
}
