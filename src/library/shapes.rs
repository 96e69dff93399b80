//! Nodes that give a shape: an imported drawing, a primitive, a path drawn by hand, or text.

use std::sync::Arc;

use super::shared::{notes_on_file, pick_by_fraction};
use crate::base::{Error, Result};
use crate::field::Field;
use crate::formats::drawing::{DrawingReader, MOST_COLOURS, TraceMode, Tracing};
use crate::formats::lettering::{Align, Lettering};
use crate::formats::svg_import::{ImportMode, ImportReport, RegionColours, SvgImport};
use crate::geometry::primitives::{self, WaveProfile};
use crate::geometry::{Placement, Point, Shape, spline};
use crate::graph::{Call, DrawingFile, FileData, Kind, Report, Tool, choice, nodes};

choice!(WaveProfile { "smooth" => Smooth, "zigzag" => Zigzag, "square" => Square });
choice!(Align { "left" => Left, "centre" => Centre, "right" => Right });
choice!(ImportMode {
    "painted" => Painted,
    "lines" => Lines,
    "by-colour" => ByColour,
    "by-layer" => ByLayer,
    "by-id" => ById,
    "as-drawn" => AsDrawn,
    "regions" => Regions,
    "solid" => Solid,
    "motif" => Motif,
});
choice!(RegionColours { "own" => Own, "unless-silhouette" => UnlessSilhouette, "none" => None });
choice!(TraceMode {
    "auto" => Auto,
    "colours" => Colours,
    "outlines" => Outlines,
    "centre-lines" => CentreLines,
});

nodes! {
    /// Your own drawing, from a vector file, a scan or a snapshot.
    "shape.import", "Import drawing", "svg pdf dxf trace scan file open logo load" => fn(
        call,
        /// An SVG, PDF, AI or DXF file, or a bitmap, which is traced.
        file: DrawingFile,
        /// "painted" is all that it covers, as one shape. "lines" is its paths, and "as-drawn" each
        /// fill and stroke in its colour. "regions" is each part that you would colour in, with the
        /// ink kept aside. "solid" is the same, but an outline within an outline is a hole. "motif"
        /// is for placing copies, which keep their colours if it has several. The others give a
        /// labelled, coloured part for each colour, layer or id.
        take: ImportMode = "painted",
        /// The colours, layers or ids to keep. With none, all are kept.
        only: Vec<String>,
        /// Leaves out the colour of a background that covers the whole page, unless "only" says
        /// what to keep.
        drop_background: bool = false,
        /// Lets the drawing be scaled to the page. Without it, the drawing keeps its coordinates.
        fit_page: bool = true,
        /// Paint fainter than this is left out.
        least_opacity: f64 = 0.1; within(0, 1),
        /// For "regions" and "solid": breaks in a line up to this wide are closed.
        gap: f64 = 0; px(); within(0, 1000); slider(0, 30),
        /// For "regions": the paper around the drawing, and in its holes, makes regions too.
        surround: bool = false,
        /// Whether regions keep their colours. A silhouette is all white, or all one dark colour.
        region_colours: RegionColours = "own",
        /// For "painted": a stroke up to this wide stays a line, so that a cutter follows it once.
        hairline: f64 = 0; px(); within(0, 100); slider(0, 4),
        /// Which page of a PDF, or which artboard of an AI file, is taken.
        page: usize = 1; within(1, 100_000); slider(1, 10),
        /// How a bitmap is traced. "colours" gives flat patches. "outlines" gives its ink as black
        /// areas, and "centre-lines" as strokes for a pen. "auto" picks colours or outlines.
        trace: TraceMode = "auto",
        /// How many colours a bitmap is traced in, counting the paper. With 0, that is guessed.
        colours: usize = 0; within(0, MOST_COLOURS as f64); slider(0, 16),
    ) -> Shape {
        let DrawingFile(file) = file;
        let import = SvgImport {
            mode: take,
            only: &only,
            drop_background,
            fit: fit_page,
            least_opacity,
            gap,
            surround,
            region_colours,
            hairline,
        };
        let tracing = Tracing { mode: trace, colours: (colours > 0).then_some(colours) };
        import_and_report(DrawingReader { page, tracing }, &import, &file, call)
    }

    /// A circle.
    "shape.circle", "Circle", "dot disc round" => fn(
        _,
        /// Half its width.
        radius: f64 = 10; length(0.5, 400),
    ) -> Shape {
        Ok(primitives::circle(radius))
    }

    /// A rectangle, with sharp or round corners.
    "shape.rectangle", "Rectangle", "square box" => fn(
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
    "shape.polygon", "Polygon", "triangle hexagon" => fn(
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
    "shape.wave", "Wave", "zigzag squiggle arc" => fn(
        _,
        /// From end to end.
        length: f64 = 40; length(1, 800),
        /// From the middle line to a crest.
        height: f64 = 4; px(); slider(0, 50),
        /// How many waves it has. 0.5 is a single arch.
        waves: f64 = 1; within(0.01, 1000); slider(0.5, 10),
        /// The outline of each wave.
        form: WaveProfile = "smooth",
    ) -> Shape {
        Ok(primitives::wave(form, length, height, waves))
    }

    /// A shape that you draw. Select this node and click in the preview.
    "shape.drawn", "Pen", "draw path bezier sketch polygon custom" => fn(
        _,
        /// Each is x and y for each point, in px. One that ends on its first point is closed.
        paths: Vec<Vec<f64>>; tool(Tool::Pen),
        /// Curves through the points, in place of straight lines between them.
        smooth: bool = true,
        /// The anchor that goes to the source of an edge.
        start: Option<Point>; px(),
        /// The anchor that goes to the target of an edge.
        end: Option<Point>; px(),
        /// The anchor that goes to a vertex or the middle of a face.
        centre: Option<Point>; px(),
    ) -> Shape {
        let anchors = [("start", start), ("end", end), ("centre", centre)]
            .into_iter()
            .filter_map(|(name, point)| Some((name.into(), point?)));
        let shape = Shape::new(spline::curves_from_paths(&paths, smooth)?);
        Ok(shape.with_anchors(anchors).with_placement(Placement::InPlace))
    }

    /// Text, as the outlines of its letters.
    "shape.text", "Text", "lettering letters type words font" => fn(
        call,
        /// The words. They may run over several lines.
        text: String = "Inkloom"; edited_as(Kind::Paragraphs),
        /// The height of a line of type.
        size: f64 = 160; length(8, 600),
        /// The name of an installed font. With none, the built-in one is used. Letters that a font
        /// lacks come from other installed ones.
        font: String = "",
        /// Uses the font's bold face, if it has one.
        bold: bool = false,
        /// Fattens every stroke, as a share of the size.
        thicken: f64 = 0.02; within(-0.05, 0.3); slider(0, 0.1),
        /// Extra room between letters, as a share of the size.
        tracking: f64 = 0; within(-1, 5); slider(-0.2, 0.5),
        /// The distance between lines, as a share of the size.
        leading: f64 = 1.1; within(0, 10); slider(0.6, 2),
        /// How the lines stand under each other.
        align: Align = "centre",
    ) -> Shape {
        let lettering = Lettering {
            text: &text,
            font: &font,
            size,
            bold,
            thicken,
            tracking,
            leading,
            align,
        };
        lettering.outlines(call.site.progress())
    }

    /// One of up to four shapes. With Random wired into "which", each cell gets its own.
    "shape.choose", "Choose shape", "switch pick random" => fn(
        _,
        /// From 0 to 1, shared among the shapes.
        which: Field<f64> = 0; within(0, 1),
        /// A shape.
        first: Field<Arc<Shape>>,
        /// Another shape.
        second: Field<Arc<Shape>>,
        /// One more, if you like.
        third: Option<Field<Arc<Shape>>>,
        /// And one more.
        fourth: Option<Field<Arc<Shape>>>,
        /// How often each shape is picked, in order. 3, 1 gives three of the first for each of the
        /// second. A shape with no weight has 1.
        weights: Vec<f64>; within(0, 1e6),
    ) -> Field<Arc<Shape>> {
        let inputs = [Some(first), Some(second), third, fourth];
        let shapes: Vec<_> = inputs.into_iter().flatten().collect();
        let limits = weighted_limits(&weights, shapes.len())?;
        Ok(Field::new(move |site| {
            let fraction = which.at(site)?;
            if weights.is_empty() {
                return pick_by_fraction(&shapes, fraction).at(site);
            }
            let below_one = fraction.min(1.0 - f64::EPSILON);
            shapes[limits.partition_point(|&limit| limit <= below_one)].at(site)
        }))
    }
}

/// For each of `count` shapes, the fraction up to which it is picked. The last is exactly 1.
fn weighted_limits(weights: &[f64], count: usize) -> Result<Vec<f64>> {
    let mut total = 0.0;
    let mut running_totals = Vec::new();
    for index in 0..count {
        total += weights.get(index).unwrap_or(&1.0);
        running_totals.push(total);
    }

    if total == 0.0 {
        return Err(Error::invalid("all its weights are 0.").hint("Raise one of them."));
    }
    Ok(running_totals.iter().map(|sum| sum / total).collect())
}

/// Reads a drawing. Its notes and the names of its parts are reported even if that fails, since
/// they may tell the user what to change.
fn import_and_report(
    reader: DrawingReader,
    import: &SvgImport,
    file: &FileData,
    call: &mut Call,
) -> Result<Shape> {
    let mut import_report = ImportReport::default();
    let progress = call.site.progress();
    let conversion = file
        .as_drawing
        .get_or_convert(reader, &file.bytes, progress);
    let shape = conversion.and_then(|conversion| {
        import_report.notes.clone_from(&conversion.notes);
        import.read(&conversion.svg, &mut import_report, progress)
    });

    call.report = Report {
        notes: notes_on_file(file, import_report.notes),
        offers: import_report.parts,
        ..Report::default()
    };
    shape.map_err(|error| error.in_file(&file.name))
}
