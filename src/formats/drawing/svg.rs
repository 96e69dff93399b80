//! Writes the SVG text that every other format is turned into.

use std::fmt::Write;

use kurbo::{BezPath, PathEl};

use crate::base::{Error, Result, limits};
use crate::geometry::{Affine, Colour, PageSize, Point};

/// The body of an SVG file, as it is being written.
#[derive(Default)]
pub struct DrawingSvg {
    body: String,
    id_count: usize,
}

impl DrawingSvg {
    /// Adds markup as it is.
    pub fn push(&mut self, markup: &str) {
        self.body += markup;
    }

    /// A number that no other element has in its id.
    pub fn next_id(&mut self) -> usize {
        self.id_count += 1;
        self.id_count
    }

    pub fn open_layer(&mut self, name: &str) {
        let id = self.next_id();
        let name = escaped(name);
        self.push(&format!(
            r#"<g id="layer-{id}" inkscape:groupmode="layer" inkscape:label="{name}">"#
        ));
    }

    pub fn open_transform(&mut self, transform: Affine) {
        self.push(&format!("<g {}>", transform_attribute(transform)));
    }

    pub fn close_group(&mut self) {
        self.push("</g>\n");
    }

    pub fn path(&mut self, path: &BezPath, attributes: &str) {
        self.push("<path d=\"");
        for &element in path.elements() {
            match element {
                PathEl::MoveTo(point) => self.command('M', &[point]),
                PathEl::LineTo(point) => self.command('L', &[point]),
                PathEl::QuadTo(handle, point) => self.command('Q', &[handle, point]),
                PathEl::CurveTo(first, second, point) => self.command('C', &[first, second, point]),
                PathEl::ClosePath => self.command('Z', &[]),
            }
        }
        self.push(&format!("\" {attributes}/>\n"));
    }

    /// Fills what the rings wind around.
    pub fn fill_rings(&mut self, rings: &[Vec<Point>], colour: Colour) {
        self.push("<path d=\"");
        for ring in rings {
            self.command('M', ring);
            self.command('Z', &[]);
        }
        self.push(&format!("\" fill=\"{}\"/>\n", colour.hex()));
    }

    /// A polyline that ends on its first point is closed.
    pub fn stroke_polyline(&mut self, points: &[Point], colour: Colour, width: f64) {
        self.push("<path d=\"");
        match points {
            [first, .., last] if first == last && points.len() > 3 => {
                self.command('M', &points[..points.len() - 1]);
                self.command('Z', &[]);
            }
            _ => self.command('M', points),
        }
        self.push(&format!("\" {}/>\n", pen_attributes(colour, width)));
    }

    /// Fails once the text is longer than a file may be.
    pub fn check_size(&self) -> Result<()> {
        if self.body.len() as u64 <= limits::FILE_BYTES {
            return Ok(());
        }
        let megabytes = limits::FILE_BYTES >> 20;
        Err(
            Error::invalid(format!("its paths take more than {megabytes} MB."))
                .hint("Simplify the drawing."),
        )
    }

    pub fn into_body(self) -> String {
        self.body
    }

    /// The whole file. The body's coordinates are in the page's unit.
    pub fn finish(self, page: PageSize) -> String {
        let PageSize {
            width,
            height,
            unit,
        } = page;
        let unit = unit.symbol();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" \
             width=\"{width}{unit}\" height=\"{height}{unit}\" viewBox=\"0 0 {width} {height}\">\n\
             {}</svg>\n",
            self.body
        )
    }

    /// Numbers are written in single precision, which is what usvg keeps of them.
    fn command(&mut self, letter: char, points: &[Point]) {
        self.body.push(letter);
        for point in points {
            // Writing to a string cannot fail.
            let _ = write!(self.body, "{} {} ", point.x as f32, point.y as f32);
        }
    }
}

pub fn transform_attribute(transform: Affine) -> String {
    let [a, b, c, d, e, f] = transform.as_coeffs();
    format!("transform=\"matrix({a} {b} {c} {d} {e} {f})\"")
}

/// The attributes of a line that is drawn with a round pen.
pub fn pen_attributes(colour: Colour, width: f64) -> String {
    format!(
        r#"fill="none" stroke="{}" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round""#,
        colour.hex(),
        width as f32
    )
}

/// Text for an attribute, without the characters that XML forbids.
fn escaped(text: &str) -> String {
    let is_allowed =
        |letter: &char| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}');
    let allowed: String = text.chars().filter(is_allowed).collect();
    allowed
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
