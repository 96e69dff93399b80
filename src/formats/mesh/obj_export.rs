//! Writes a mesh as Wavefront OBJ: a comment with its title, then its points, then its faces.
//!
//! A point's colour follows its coordinates, which is an extension that most programs read. Lines
//! are formatted in parallel and written in order, so the file does not depend on the threads.

use std::io::{self, Write};
use std::ops::Range;

use crate::base::parallel;
use crate::geometry::Colour;
use crate::surface::{CLAY, Mesh};

/// How many lines are formatted before they are written, so that a large file is never all in
/// memory.
const LINES_PER_BATCH: usize = 1 << 17;
/// From this far from the origin, as on a map, the seven digits of an `f32` would not tell
/// neighbouring points apart.
const FAR_COORDINATE: f64 = 1e4;

pub fn write(mesh: &Mesh, title: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# {}", title.replace(breaks_comment, " "))?;

    let lines = ObjLines::new(mesh);
    for batch in parallel::chunks(lines.count(), LINES_PER_BATCH) {
        let texts = parallel::par_chunks(batch.len(), |chunk| {
            lines.format(batch.start + chunk.start..batch.start + chunk.end)
        });
        for text in texts {
            out.write_all(&text?)?;
        }
    }
    Ok(())
}

/// A line break would end a comment early, and a backslash would join the next line to it.
fn breaks_comment(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\\' | '\u{2028}' | '\u{2029}')
}

/// The lines of the file by their index: one for each point, and then one for each face.
struct ObjLines<'a> {
    mesh: &'a Mesh,
    point_colours: Vec<Colour>,
    /// The text of each of the 256 values of a channel, so that it is formatted only once.
    channel_texts: Vec<String>,
}

impl<'a> ObjLines<'a> {
    fn new(mesh: &'a Mesh) -> Self {
        // A mesh colours its faces, and OBJ its points. A point takes the colour of the last face
        // that uses it.
        let mut point_colours = vec![CLAY; mesh.points.len()];
        for (face, &colour) in mesh.faces.iter().zip(&mesh.colours) {
            for &corner in face {
                point_colours[corner as usize] = colour;
            }
        }

        let channel_texts = (0..=u8::MAX)
            .map(|channel| format!("{:.3}", f64::from(channel) / 255.0))
            .collect();
        Self {
            mesh,
            point_colours,
            channel_texts,
        }
    }

    fn count(&self) -> usize {
        self.mesh.points.len() + self.mesh.faces.len()
    }

    fn format(&self, lines: Range<usize>) -> io::Result<Vec<u8>> {
        let point_count = self.mesh.points.len();
        let mut text = Vec::new();
        for line in lines {
            if line < point_count {
                self.write_point(line, &mut text)?;
            } else {
                self.write_face(line - point_count, &mut text)?;
            }
        }
        Ok(text)
    }

    fn write_point(&self, index: usize, text: &mut Vec<u8>) -> io::Result<()> {
        let [x, y, z] = self.mesh.points[index].to_array();
        let Colour(channels) = self.point_colours[index];
        let [red, green, blue, _] = channels.map(|value| &self.channel_texts[usize::from(value)]);

        if x.abs().max(y.abs()).max(z.abs()) < FAR_COORDINATE {
            let [x, y, z] = [x, y, z].map(|coordinate| coordinate as f32);
            writeln!(text, "v {x} {y} {z} {red} {green} {blue}")
        } else {
            writeln!(text, "v {x:.5} {y:.5} {z:.5} {red} {green} {blue}")
        }
    }

    fn write_face(&self, index: usize, text: &mut Vec<u8>) -> io::Result<()> {
        // OBJ counts points from 1.
        let [a, b, c] = self.mesh.faces[index].map(|corner| corner + 1);
        writeln!(text, "f {a} {b} {c}")
    }
}
