//! Writes a scene as SVG: the page at its physical size, and compact paths in px.

use std::collections::HashSet;
use std::io::{self, Write};

use kurbo::PathEl;
use rayon::prelude::*;

use super::scene::{Mark, Paint};
use super::tile::{Repeat, SWATCH};
use super::{Caption, Scene, remix};
use crate::geometry::{Colour, Point, Unit, fitting};

/// Coordinates are written in hundredths of a px, under 3 µm.
const STEPS_PER_PIXEL: i64 = 100;
const BATCH_POINTS: usize = 8000;
const WAVE: usize = 64;
const NAMESPACES: &str = r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;

pub fn write(
    scene: &Scene,
    caption: &Caption,
    curves: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (size, page) = (scene.size, scene.size.rect());
    let unit = if size.unit == Unit::Pixel {
        ""
    } else {
        size.unit.symbol()
    };
    let times = if scene.is_swatch() { SWATCH } else { 1.0 };
    let [width, height, right, bottom] =
        [size.width, size.height, page.x1, page.y1].map(|side| short(times * side));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg {NAMESPACES} width="{width}{unit}" height="{height}{unit}" viewBox="0 0 {right} {bottom}">"#
    )?;
    if !caption.title.is_empty() {
        writeln!(out, "<title>{}</title>", escaped(&caption.title))?;
    }
    let mut ids = HashSet::new();
    if scene.background.is_visible() {
        writeln!(out, "{}", layer_tag("Background", &mut ids))?;
        writeln!(
            out,
            "<rect width=\"{right}\" height=\"{bottom}\"{}/>\n</g>",
            coloured("fill", scene.background)
        )?;
    }
    if let Some(repeat) = scene.repeat.filter(|repeat| repeat.as_swatch) {
        write_pattern(scene, repeat, curves, out)?;
        writeln!(
            out,
            "{}\n<rect width=\"{right}\" height=\"{bottom}\" fill=\"url(#tile)\"/>\n</g>",
            layer_tag("Pattern", &mut ids)
        )?;
    } else {
        for layer in scene.marks.chunk_by(|a, b| a.layer == b.layer) {
            writeln!(
                out,
                "{}",
                layer_tag(layer[0].layer.names().next().unwrap_or("Pattern"), &mut ids)
            )?;
            write_marks(layer, curves, out)?;
            writeln!(out, "</g>")?;
        }
    }
    caption
        .graph
        .iter()
        .try_for_each(|graph| remix::write_svg_metadata(graph, out))?;
    writeln!(out, "</svg>")
}

/// An SVG pattern repeats only straight, so that of a half-drop is two tiles wide.
fn write_pattern(
    scene: &Scene,
    repeat: Repeat,
    curves: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (width, height) = (short(scene.size.rect().x1), short(scene.size.rect().y1));
    let opening = |width: f64| {
        format!(
            r#"<pattern id="tile" patternUnits="userSpaceOnUse" width="{width}" height="{height}">"#
        )
    };
    if !repeat.half_drop {
        writeln!(out, "<defs>\n{}", opening(width))?;
        write_marks(&scene.marks, curves, out)?;
        return writeln!(out, "</pattern>\n</defs>");
    }
    writeln!(out, r#"<defs xmlns:xlink="http://www.w3.org/1999/xlink">"#)?;
    writeln!(
        out,
        r#"<clipPath id="sides"><rect width="{width}" height="{height}"/></clipPath>"#
    )?;
    writeln!(out, r#"<g id="drop" clip-path="url(#sides)">"#)?;
    write_marks(&scene.marks, curves, out)?;
    writeln!(out, "</g>\n{}", opening(2.0 * width))?;
    for (x, y) in [(0.0, height / 2.0), (0.0, -height / 2.0), (width, 0.0)] {
        writeln!(out, r##"<use xlink:href="#drop" x="{x}" y="{y}"/>"##)?;
    }
    writeln!(out, "</pattern>\n</defs>")
}

/// Inkscape shows a layer's label, and Illustrator its id, so both are made from its name.
fn layer_tag(name: &str, ids: &mut HashSet<String>) -> String {
    let mut id: String = name
        .chars()
        .map(|letter| {
            if letter.is_ascii_alphanumeric() {
                letter
            } else {
                '-'
            }
        })
        .collect();
    if !id.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        id.insert_str(0, "layer-");
    }
    while !ids.insert(id.clone()) {
        id += &format!("-{}", ids.len());
    }
    format!(
        r#"<g id="{id}" inkscape:groupmode="layer" inkscape:label="{}">"#,
        escaped(name)
    )
}

fn write_marks(marks: &[Mark], curves: Option<f64>, out: &mut dyn Write) -> io::Result<()> {
    let is_fill = |mark: &Mark| matches!(mark.paint, Paint::Fill(_));
    for group in marks.chunk_by(|a, b| is_fill(a) == is_fill(b)) {
        let shared = group.iter().all(|mark| mark.paint == group[0].paint);
        let style = if is_fill(&group[0]) {
            ""
        } else {
            r#" fill="none" stroke-linecap="round" stroke-linejoin="round""#
        };
        writeln!(
            out,
            "<g{style}{}>",
            if shared {
                attributes(group[0].paint)
            } else {
                String::new()
            }
        )?;
        // The text of a large picture is made a part at a time, so that it is never all in memory.
        let mut points = 0;
        let is_full = |mark: &Mark| {
            points += mark.paths.items().len();
            points > BATCH_POINTS && std::mem::take(&mut points) > 0
        };
        for wave in group
            .split_inclusive(is_full)
            .collect::<Vec<_>>()
            .chunks(WAVE)
        {
            let texts: Vec<_> = wave
                .par_iter()
                .map(|marks| paths(marks, shared, curves))
                .collect();
            texts.iter().try_for_each(|text| out.write_all(text))?;
        }
        writeln!(out, "</g>")?;
    }
    Ok(())
}

/// A path for each mark. With `shared`, their group has their paint.
fn paths(marks: &[Mark], shared: bool, curves: Option<f64>) -> Vec<u8> {
    let (mut text, mut tags) = (Vec::new(), Vec::<(Paint, String)>::new());
    for mark in marks {
        let before = text.len();
        // Most pictures have a few paints, and formatting one takes longer than a small path.
        let known = tags
            .iter()
            .take(16)
            .position(|tag| tag.0 == mark.paint)
            .unwrap_or_else(|| {
                tags.push((
                    mark.paint,
                    format!(
                        r#"<path{} d=""#,
                        if shared {
                            String::new()
                        } else {
                            attributes(mark.paint)
                        }
                    ),
                ));
                tags.len() - 1
            });
        text.extend(tags[known].1.as_bytes());
        let opened = text.len();
        mark.paths.iter().for_each(|path| match curves {
            Some(tolerance) => fitted_data(path, tolerance, &mut text),
            None => path_data(path, &mut text),
        });
        if text.len() == opened {
            text.truncate(before)
        } else {
            text.extend(b"\"/>\n")
        }
    }
    text
}

fn attributes(paint: Paint) -> String {
    match paint {
        Paint::Fill(colour) => coloured("fill", colour),
        Paint::Stroke(colour, width) => {
            format!(
                r#"{} stroke-width="{}""#,
                coloured("stroke", colour),
                short(width.into())
            )
        }
    }
}

/// Opacity is an attribute of its own, because not every program reads `#rrggbbaa`.
fn coloured(property: &str, colour: Colour) -> String {
    let opacity = if colour.opacity() < 1.0 {
        format!(r#" {property}-opacity="{}""#, short(colour.opacity()))
    } else {
        String::new()
    };
    format!(r#" {property}="{}"{opacity}"#, colour.hex())
}

fn short(number: f64) -> f64 {
    (number * 1e4).round() / 1e4
}

fn round(point: &Point) -> [i64; 2] {
    [point.x, point.y].map(|px| (px * STEPS_PER_PIXEL as f64 + 0.5_f64.copysign(px)) as i64)
}

fn fitted_data(path: &[Point], tolerance: f64, data: &mut Vec<u8>) {
    let (parts, Some(mut here)) = (fitting::fitted(path, tolerance), path.first().map(round))
    else {
        return;
    };
    if parts.is_empty() {
        return;
    }
    data.push(b'M');
    here.into_iter().for_each(|steps| number(steps, data));
    for part in parts {
        let (letter, points) = match part {
            PathEl::CurveTo(one, other, end) => (b'c', vec![one, other, end]),
            _ => (b'l', Vec::from_iter(part.end_point())),
        };
        data.push(letter);
        let from = here;
        for point in &points {
            here = round(point);
            (0..2).for_each(|axis| number(here[axis] - from[axis], data));
        }
    }
    data.extend((path.first() == path.last()).then_some(b'z'));
}

/// Steps are differences of rounded points, so rounding errors do not add up along a path.
fn path_data(path: &[Point], data: &mut Vec<u8>) {
    let Some(start) = path.first().map(round) else {
        return;
    };
    let (mut here, mut drawn) = (start, 0);
    for (index, next) in path.iter().map(round).enumerate() {
        if next == here {
            continue;
        }
        if drawn == 0 {
            data.push(b'M');
            start.into_iter().for_each(|steps| number(steps, data));
            data.push(b'l');
        } else if drawn > 1 && index == path.len() - 1 && next == start {
            return data.push(b'z');
        }
        (0..2).for_each(|axis| number(next[axis] - here[axis], data));
        (here, drawn) = (next, drawn + 1);
    }
}

fn number(steps: i64, data: &mut Vec<u8>) {
    if steps < 0 {
        data.push(b'-');
    } else if data.last().is_some_and(u8::is_ascii_digit) {
        data.push(b' ');
    }
    let (whole, hundredths) = (
        steps.abs() / STEPS_PER_PIXEL,
        (steps.abs() % STEPS_PER_PIXEL) as u8,
    );
    if whole > 0 || hundredths == 0 {
        data.extend(itoa::Buffer::new().format(whole).bytes());
    }
    let digits = [b'.', b'0' + hundredths / 10, b'0' + hundredths % 10];
    data.extend(
        &digits[..if hundredths == 0 {
            0
        } else if hundredths.is_multiple_of(10) {
            2
        } else {
            3
        }],
    );
}

/// Text that is safe between tags and in attributes. XML has no way to write most control characters.
pub fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '<' | '>' | '&' | '"' | '\n' | '\r' | '\t' => format!("&#{};", u32::from(letter)),
        '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => "\u{fffd}".into(),
        _ => letter.into(),
    };
    text.chars().map(escape).collect()
}
