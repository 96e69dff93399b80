//! Writes a scene as a one-page vector PDF.
//!
//! Each layer is an optional content group, which a viewer can show or hide. All the drawing is in
//! one compressed content stream. It starts with a transform, so that the rest is in page px.

use std::collections::BTreeSet;
use std::io::{self, Write};

use kurbo::{PathEl, Size};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::writers::Resources;
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, TextStr};
use rayon::prelude::*;

use super::Scene;
use super::deflate::Deflater;
use super::scene::{Paint, SceneMark};
use crate::geometry::{Colour, Point, Unit, fitting};

/// Viewers refuse a side longer than this many units, so a larger page gets larger units.
const LONGEST_SIDE: f64 = 14_400.0;
const COMPRESSION_LEVEL: u8 = 4;
/// The operators of this many marks are made by one parallel task.
const MARKS_PER_TASK: usize = 64;
/// The operators of no more marks than this are in memory before they are compressed.
const MARKS_AT_ONCE: usize = 4096;

// The numbers of the file's objects.
const CATALOGUE: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const PAGE: Ref = Ref::new(3);
const CONTENT_STREAM: Ref = Ref::new(4);
const DOCUMENT_INFO: Ref = Ref::new(5);
const FIRST_LAYER_NUMBER: i32 = 6;

struct PdfLayer<'a> {
    /// The object of its optional content group.
    id: Ref,
    /// There is at least one.
    marks: &'a [SceneMark],
}

impl PdfLayer<'_> {
    /// The name by which the content stream refers to it.
    fn resource_name(&self) -> String {
        format!("L{}", self.id.get())
    }
}

/// How the page's px relate to the PDF's units.
#[derive(Clone, Copy)]
struct PdfPageScale {
    size_in_px: Size,
    points_per_unit: f64,
    units_per_px: f64,
}

impl PdfPageScale {
    fn new(size_in_px: Size) -> Self {
        let points_per_unit = (size_in_px.max_side() / Unit::Point.pixels() / LONGEST_SIDE).ceil();
        Self {
            size_in_px,
            points_per_unit,
            units_per_px: 1.0 / Unit::Point.pixels() / points_per_unit,
        }
    }

    fn media_box(self) -> Rect {
        let width = self.size_in_px.width * self.units_per_px;
        let height = self.size_in_px.height * self.units_per_px;
        Rect::new(0.0, 0.0, width as f32, height as f32)
    }

    /// The matrix from px with y down to units with y up.
    fn px_to_units(self) -> [f32; 6] {
        let scale = self.units_per_px;
        let height = self.size_in_px.height * scale;
        [scale, 0.0, 0.0, -scale, 0.0, height].map(|entry| entry as f32)
    }
}

/// With a `curve_tolerance`, Bézier curves are fitted to the polylines within that many px.
pub fn write(
    scene: &Scene,
    title: &str,
    curve_tolerance: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let scale = PdfPageScale::new(scene.size.rect().size());
    let layers: Vec<PdfLayer> = scene
        .marks_by_layer()
        .zip((FIRST_LAYER_NUMBER..).map(Ref::new))
        .map(|(marks, id)| PdfLayer { id, marks })
        .collect();

    let mut pdf = Pdf::new();
    add_catalogue(&mut pdf, &layers);
    pdf.pages(PAGE_TREE).kids([PAGE]).count(1);
    pdf.document_info(DOCUMENT_INFO)
        .title(TextStr(title))
        .creator(TextStr("Inkloom"));
    add_content_groups(&mut pdf, &layers);
    add_page(&mut pdf, scene, &layers, scale);

    let content = compressed_content(scene, &layers, scale, curve_tolerance)?;
    pdf.stream(CONTENT_STREAM, &content)
        .filter(Filter::FlateDecode);

    out.write_all(&pdf.finish())
}

fn add_catalogue(pdf: &mut Pdf, layers: &[PdfLayer]) {
    let ids = || layers.iter().map(|layer| layer.id);

    let mut catalogue = pdf.catalog(CATALOGUE);
    catalogue.pages(PAGE_TREE);

    let mut optional_content = catalogue.insert(Name(b"OCProperties")).dict();
    optional_content.insert(Name(b"OCGs")).array().items(ids());

    // A viewer's panel of layers lists only those that are in this order.
    let mut default_view = optional_content.insert(Name(b"D")).dict();
    default_view.insert(Name(b"Order")).array().items(ids());
}

fn add_content_groups(pdf: &mut Pdf, layers: &[PdfLayer]) {
    for layer in layers {
        pdf.indirect(layer.id)
            .dict()
            .pair(Name(b"Type"), Name(b"OCG"))
            .pair(Name(b"Name"), TextStr(layer.marks[0].layer_name()));
    }
}

fn add_page(pdf: &mut Pdf, scene: &Scene, layers: &[PdfLayer], scale: PdfPageScale) {
    let mut page = pdf.page(PAGE);
    page.parent(PAGE_TREE)
        .media_box(scale.media_box())
        .contents(CONTENT_STREAM)
        .user_unit(scale.points_per_unit as f32);

    let mut resources = page.resources();
    add_opacity_states(&mut resources, scene);

    let mut properties = resources.insert(Name(b"Properties")).dict();
    for layer in layers {
        properties.pair(Name(layer.resource_name().as_bytes()), layer.id);
    }
}

/// A PDF's colours have no alpha. Each opacity that is used is a named graphics state instead.
fn add_opacity_states(resources: &mut Resources, scene: &Scene) {
    let colours = scene.marks.iter().map(|mark| mark.paint.colour());
    let alphas: BTreeSet<u8> = colours
        .chain([scene.background])
        .map(|Colour([.., alpha])| alpha)
        .collect();

    let mut states = resources.ext_g_states();
    for alpha in alphas {
        let opacity = f32::from(alpha) / 255.0;
        states
            .insert(Name(opacity_state_name(alpha).as_bytes()))
            .dict()
            .pair(Name(b"CA"), opacity)
            .pair(Name(b"ca"), opacity);
    }
}

fn opacity_state_name(alpha: u8) -> String {
    format!("A{alpha}")
}

fn compressed_content(
    scene: &Scene,
    layers: &[PdfLayer],
    scale: PdfPageScale,
    curve_tolerance: Option<f64>,
) -> io::Result<Vec<u8>> {
    let mut stream = Deflater::zlib(Vec::new(), COMPRESSION_LEVEL);
    stream.write_all(&opening_content(scene.background, scale).finish())?;

    for layer in layers {
        write!(stream, "\n/OC /{} BDC\n", layer.resource_name())?;
        for batch in layer.marks.chunks(MARKS_AT_ONCE) {
            let parts: Vec<Vec<u8>> = batch
                .par_chunks(MARKS_PER_TASK)
                .map(|marks| mark_operators(marks, curve_tolerance))
                .collect();
            for part in parts {
                stream.write_all(&part)?;
                stream.write_all(b"\n")?;
            }
        }
        stream.write_all(b"EMC\n")?;
    }
    stream.finish()
}

/// Sets up the coordinates and the line style, and paints the background.
fn opening_content(background: Colour, scale: PdfPageScale) -> Content {
    let mut content = Content::new();
    content.transform(scale.px_to_units());
    content.set_line_cap(LineCapStyle::RoundCap);
    content.set_line_join(LineJoinStyle::RoundJoin);

    if background.is_visible() {
        let Size { width, height } = scale.size_in_px;
        set_paint(&mut content, Paint::Fill(background));
        content.rect(0.0, 0.0, width as f32, height as f32);
        content.fill_nonzero();
    }
    content
}

/// The operators that paint some marks. They assume nothing about the current paint.
fn mark_operators(marks: &[SceneMark], curve_tolerance: Option<f64>) -> Vec<u8> {
    let mut content = Content::new();
    let mut current_paint = None;

    for mark in marks {
        if current_paint != Some(mark.paint) {
            set_paint(&mut content, mark.paint);
            current_paint = Some(mark.paint);
        }
        for path in mark.paths.iter().filter(|path| path.len() > 1) {
            add_path(&mut content, path, curve_tolerance);
        }
        match mark.paint {
            Paint::Fill(_) => content.fill_nonzero(),
            Paint::Stroke(..) => content.stroke(),
        };
    }
    content.finish().to_vec()
}

fn set_paint(content: &mut Content, paint: Paint) {
    let Colour([channels @ .., alpha]) = paint.colour();
    let [red, green, blue] = channels.map(|channel| f32::from(channel) / 255.0);

    content.set_parameters(Name(opacity_state_name(alpha).as_bytes()));
    match paint {
        Paint::Fill(_) => {
            content.set_fill_rgb(red, green, blue);
        }
        Paint::Stroke(_, width) => {
            content.set_stroke_rgb(red, green, blue);
            content.set_line_width(width);
        }
    }
}

fn add_path(content: &mut Content, path: &[Point], curve_tolerance: Option<f64>) {
    let [x, y] = round_to_hundredths(path[0]);
    content.move_to(x, y);

    let elements = match curve_tolerance {
        Some(tolerance) => fitting::fit_beziers(path, tolerance),
        None => path[1..].iter().copied().map(PathEl::LineTo).collect(),
    };
    for element in elements {
        if let PathEl::CurveTo(first, second, end) = element {
            let [[x1, y1], [x2, y2], [x, y]] = [first, second, end].map(round_to_hundredths);
            content.cubic_to(x1, y1, x2, y2, x, y);
        } else if let Some(end) = element.end_point() {
            let [x, y] = round_to_hundredths(end);
            content.line_to(x, y);
        }
    }

    if path.first() == path.last() {
        content.close_path();
    }
}

fn round_to_hundredths(point: Point) -> [f32; 2] {
    [point.x, point.y].map(|px| ((px * 100.0).round() / 100.0) as f32)
}
