//! Writes a scene as a one-page vector PDF, with an optional content group for each layer.

use std::collections::BTreeSet;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use kurbo::PathEl;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, TextStr};
use rayon::prelude::*;

use super::Scene;
use super::scene::{Mark, Paint};
use crate::geometry::{Colour, Point, Unit, fitting};

/// Readers refuse a longer side than this many units, so a larger page has larger units.
const LONGEST_SIDE: f64 = 14_400.0;

pub fn write(
    scene: &Scene,
    title: &str,
    curves: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [catalogue, tree, page_id, stream, info] = [1, 2, 3, 4, 5].map(Ref::new);
    let layers: Vec<(&[Mark], Ref)> = scene
        .marks
        .chunk_by(|one, other| one.layer == other.layer)
        .zip((6..).map(Ref::new))
        .collect();
    let (mut pdf, size, groups) = (
        Pdf::new(),
        scene.size.rect().size(),
        layers.iter().map(|layer| layer.1),
    );
    let unit = (size.max_side() / Unit::Point.pixels() / LONGEST_SIDE).ceil();
    let scale = 1.0 / Unit::Point.pixels() / unit;
    {
        let mut root = pdf.catalog(catalogue);
        let mut optional = root.pages(tree).insert(Name(b"OCProperties")).dict();
        optional.insert(Name(b"OCGs")).array().items(groups.clone());
        optional
            .insert(Name(b"D"))
            .dict()
            .insert(Name(b"Order"))
            .array()
            .items(groups);
    }
    pdf.pages(tree).kids([page_id]).count(1);
    pdf.document_info(info)
        .title(TextStr(title))
        .creator(TextStr("Inkloom"));
    for (marks, id) in &layers {
        pdf.indirect(*id)
            .dict()
            .pair(Name(b"Type"), Name(b"OCG"))
            .pair(
                Name(b"Name"),
                TextStr(marks[0].layer.names().next().unwrap_or("Pattern")),
            );
    }
    {
        let mut page = pdf.page(page_id);
        page.parent(tree)
            .media_box(Rect::new(
                0.0,
                0.0,
                (size.width * scale) as f32,
                (size.height * scale) as f32,
            ))
            .contents(stream)
            .user_unit(unit as f32);
        let mut resources = page.resources();
        let mut states = resources.ext_g_states();
        for alpha in scene
            .marks
            .iter()
            .map(|mark| mark.paint.colour())
            .chain([scene.background])
            .map(|colour| colour.0[3])
            .collect::<BTreeSet<_>>()
        {
            let share = f32::from(alpha) / 255.0;
            states
                .insert(Name(format!("A{alpha}").as_bytes()))
                .dict()
                .pair(Name(b"CA"), share)
                .pair(Name(b"ca"), share);
        }
        drop(states);
        let mut properties = resources.insert(Name(b"Properties")).dict();
        layers.iter().for_each(|(_, id)| {
            _ = properties.pair(Name(format!("L{}", id.get()).as_bytes()), *id)
        });
    }
    let (mut packed, mut start) = (
        ZlibEncoder::new(Vec::new(), Compression::new(4)),
        Content::new(),
    );
    start.transform([scale, 0.0, 0.0, -scale, 0.0, size.height * scale].map(|part| part as f32));
    start
        .set_line_cap(LineCapStyle::RoundCap)
        .set_line_join(LineJoinStyle::RoundJoin);
    if scene.background.is_visible() {
        set_paint(&mut start, Paint::Fill(scene.background));
        start
            .rect(0.0, 0.0, size.width as f32, size.height as f32)
            .fill_nonzero();
    }
    packed.write_all(&start.finish())?;
    for (marks, id) in &layers {
        write!(packed, "\n/OC /L{} BDC\n", id.get())?;
        for wave in marks.chunks(4096) {
            let parts: Vec<Vec<u8>> = wave
                .par_chunks(64)
                .map(|marks| painted(marks, curves))
                .collect();
            parts.iter().try_for_each(|part| {
                packed
                    .write_all(part)
                    .and_then(|()| packed.write_all(b"\n"))
            })?;
        }
        packed.write_all(b"EMC\n")?;
    }
    pdf.stream(stream, &packed.finish()?)
        .filter(Filter::FlateDecode);
    out.write_all(&pdf.finish())
}

fn set_paint(content: &mut Content, paint: Paint) {
    let Colour([channels @ .., alpha]) = paint.colour();
    let [red, green, blue] = channels.map(|channel| f32::from(channel) / 255.0);
    content.set_parameters(Name(format!("A{alpha}").as_bytes()));
    match paint {
        Paint::Fill(_) => content.set_fill_rgb(red, green, blue),
        Paint::Stroke(_, width) => content
            .set_stroke_rgb(red, green, blue)
            .set_line_width(width),
    };
}

fn painted(marks: &[Mark], curves: Option<f64>) -> Vec<u8> {
    let (mut content, short) = (Content::new(), |point: Point| {
        [point.x, point.y].map(|px| ((px * 100.0).round() / 100.0) as f32)
    });
    for (place, mark) in marks.iter().enumerate() {
        if place == 0 || marks[place - 1].paint != mark.paint {
            set_paint(&mut content, mark.paint);
        }
        for path in mark.paths.iter().filter(|path| path.len() > 1) {
            let rest = curves.map_or_else(
                || path[1..].iter().copied().map(PathEl::LineTo).collect(),
                |tolerance| fitting::fitted(path, tolerance),
            );
            content.move_to(short(path[0])[0], short(path[0])[1]);
            for part in rest {
                if let PathEl::CurveTo(one, other, end) = part {
                    let [[x1, y1], [x2, y2], [x, y]] = [one, other, end].map(short);
                    content.cubic_to(x1, y1, x2, y2, x, y);
                } else if let Some([x, y]) = part.end_point().map(short) {
                    content.line_to(x, y);
                }
            }
            if path.first() == path.last() {
                content.close_path();
            }
        }
        if let Paint::Fill(_) = mark.paint {
            content.fill_nonzero()
        } else {
            content.stroke()
        };
    }
    content.finish().to_vec()
}
