//! Nodes that give a shape.

use std::sync::Arc;

use crate::base::Fault;
use crate::field::Field;
use crate::formats::svg_import::{Findings, Import, Take};
use crate::geometry::primitives::{self, Waveform};
use crate::geometry::{Affine, Shape, Vec2, pivoted, rotation};
use crate::graph::{Drawing, Report, choice, nodes};

choice!(Waveform { "smooth" => Smooth, "zigzag" => Zigzag, "square" => Square });
choice!(Take { "painted" => Painted, "lines" => Lines, "by-colour" => ByColour, "by-layer" => ByLayer, "by-id" => ById });

nodes! {
    /// Your own drawing, from an SVG file.
    "shape.import", "Import SVG" => fn(
        call,
        /// An SVG or SVGZ file.
        file: Drawing,
        /// "painted" is all that it covers, as one shape. "lines" is its paths. The others give a labelled, coloured part for each colour, layer or id.
        take: Take = "painted",
        /// The colours, layers or ids to keep. With none, all are kept.
        only: Vec<String>,
        /// Lets the drawing be scaled to the page. Without it, the drawing keeps its coordinates.
        fit_page: bool = true,
        /// Paint fainter than this is left out.
        least_opacity: f64 = 0.1; within(0, 1),
    ) -> Shape {
        let (Drawing(file), mut findings) = (file, Findings::default());
        let shape = Import { take, only: &only, fit: fit_page, least_opacity }.read(&file.bytes, &mut findings, call.site.work());
        let notes = findings.notes.iter().map(|note| format!("{}: {note}", file.name)).collect();
        call.report = Report { notes, offers: findings.parts };
        shape.map_err(|fault| if fault == Fault::Cancelled { fault } else { Fault::invalid(format!("{}: {fault}", file.name)) })
    }

    /// A circle.
    "shape.circle", "Circle" => fn(
        _,
        /// Half its width.
        radius: f64 = 10; length(0.5, 400),
    ) -> Shape {
        Ok(primitives::circle(radius))
    }

    /// A rectangle, with sharp or round corners.
    "shape.rectangle", "Rectangle" => fn(
        _,
        /// From side to side.
        width: f64 = 20; length(1, 800),
        /// From top to bottom.
        height: f64 = 20; length(1, 800),
        /// The radius of the corners.
        rounding: f64 = 0; px(); slider(0, 100); at_least(0),
    ) -> Shape {
        Ok(primitives::rectangle(width, height, rounding))
    }

    /// A regular polygon with a corner at the top.
    "shape.polygon", "Polygon" => fn(
        _,
        /// How many sides it has.
        sides: usize = 6; within(3, 1000); slider(3, 12),
        /// From its centre to a corner.
        radius: f64 = 10; length(0.5, 400),
    ) -> Shape {
        Ok(primitives::polygon(sides, radius))
    }

    /// A star with a tip at the top.
    "shape.star", "Star" => fn(
        _,
        /// How many tips it has.
        tips: usize = 5; within(2, 1000); slider(2, 16),
        /// From its centre to a tip.
        radius: f64 = 10; length(0.5, 400),
        /// How deep the notches are. At 1 they reach the centre.
        depth: f64 = 0.5; within(0, 1),
    ) -> Shape {
        Ok(primitives::star(tips, radius, depth))
    }

    /// A level straight line.
    "shape.line", "Line" => fn(
        _,
        /// From end to end.
        length: f64 = 20; length(1, 800),
    ) -> Shape {
        Ok(primitives::line(length))
    }

    /// A wavy line.
    "shape.wave", "Wave" => fn(
        _,
        /// From end to end.
        length: f64 = 40; length(1, 800),
        /// From the middle line to a crest.
        height: f64 = 4; px(); slider(0, 50),
        /// How many waves it has. 0.5 is a single arch.
        waves: f64 = 1; within(0.01, 1000); slider(0.5, 10),
        /// The outline of each wave.
        form: Waveform = "smooth",
    ) -> Shape {
        Ok(primitives::wave(form, length, height, waves))
    }

    /// Scales, turns or moves a shape around its centre.
    "shape.transform", "Transform shape" => fn(
        _,
        /// The shape to change.
        shape: Arc<Shape>,
        /// 1 leaves its size as it is.
        scale: f64 = 1; slider(0, 3),
        /// Scales its height alone. A negative value mirrors it.
        stretch: f64 = 1; slider(-3, 3),
        /// Turns it.
        angle: f64 = 0; degrees(),
        /// Moves it to the right.
        move_x: f64 = 0; px(); slider(-400, 400),
        /// Moves it down.
        move_y: f64 = 0; px(); slider(-400, 400),
    ) -> Shape {
        let change = rotation(angle) * Affine::scale_non_uniform(scale, scale * stretch);
        Ok(shape.transformed(pivoted(change, shape.centre(), shape.centre() + Vec2::new(move_x, move_y))))
    }

    /// One of up to four shapes. With Random wired into "which", each cell gets its own.
    "shape.choose", "Choose shape" => fn(
        _,
        /// From 0 to 1, shared evenly among the shapes.
        which: Field<f64> = 0; within(0, 1),
        /// A shape.
        first: Field<Arc<Shape>>,
        /// Another shape.
        second: Field<Arc<Shape>>,
        /// One more, if you like.
        third: Option<Field<Arc<Shape>>>,
        /// And one more.
        fourth: Option<Field<Arc<Shape>>>,
    ) -> Field<Arc<Shape>> {
        let shapes: Vec<_> = [Some(first), Some(second), third, fourth].into_iter().flatten().collect();
        Ok(Field::new(move |site| shapes[((which.at(site)? * shapes.len() as f64) as usize).min(shapes.len() - 1)].at(site)))
    }
}
