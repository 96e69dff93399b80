//! Embeds a graph in an exported SVG or PNG, and gets it out again.
//!
//! The graph's text is compressed with zlib and written in base 64, so another program that saves
//! the picture cannot damage it by tidying white space. An SVG holds it in `<metadata>`, and a PNG
//! in a text chunk.

use std::io::{self, Cursor, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::read::ZlibDecoder;

use super::deflate::{DEFAULT_LEVEL, Deflater};
use super::text;
use crate::base::limits::FILE_BYTES;
use crate::base::{Error, Result};
use crate::host::read_limited;

/// The keyword of the PNG text chunk, and the name of the SVG element.
pub const KEYWORD: &str = "inkloom:graph";

const NAMESPACE: &str = "urn:inkloom:1";

/// libxml2, which Inkscape uses, refuses a text of over 10 MB in one element.
const MAX_ELEMENT_BYTES: usize = 1 << 20;

/// The memory that the PNG decoder may use beyond a few times the size of the file.
const PNG_SPARE_BYTES: usize = 64 << 20;

/// The most that a compressed text chunk may expand to.
const MAX_CHUNK_BYTES: usize = FILE_BYTES as usize;

pub fn encode(graph: &str) -> io::Result<String> {
    let mut encoder = Deflater::zlib(Vec::new(), DEFAULT_LEVEL);
    encoder.write_all(graph.as_bytes())?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}

fn decode(encoded: &str) -> io::Result<Vec<u8>> {
    let compressed = BASE64_STANDARD.decode(encoded).map_err(io::Error::other)?;
    read_limited(ZlibDecoder::new(compressed.as_slice()))
}

pub fn write_svg_metadata(graph: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<metadata xmlns:inkloom="{NAMESPACE}">"#)?;
    for chunk in encode(graph)?.as_bytes().chunks(MAX_ELEMENT_BYTES) {
        let text = String::from_utf8_lossy(chunk);
        writeln!(out, "<{KEYWORD}>{text}</{KEYWORD}>")?;
    }
    writeln!(out, "</metadata>")
}

/// The text of the graph in a picture.
///
/// Gives `None` for a file that is no picture, and an error for a picture with no readable graph.
pub fn embedded_graph(bytes: &[u8]) -> Option<Result<Vec<u8>>> {
    let encoded = if bytes.starts_with(b"\x89PNG") {
        encoded_in_png(bytes)
    } else {
        let source = text::decode(bytes);
        let is_xml = source.trim_start().starts_with('<');
        if !is_xml {
            return None;
        }
        encoded_in_svg(&source)
    };

    if encoded.is_empty() {
        let error = Error::invalid("it is not a graph, and carries none, unless it is damaged.")
            .hint("To use a drawing, give it to a preset such as tools/hatch-fill.");
        return Some(Err(error));
    }

    let damaged = |error| Error::from(error).within("the graph that it carries is damaged");
    Some(decode(&encoded).map_err(damaged))
}

/// The text of all the graph elements, without white space. It is empty if there are none.
fn encoded_in_svg(source: &str) -> String {
    let prefix = namespace_prefix(source).unwrap_or("inkloom");
    let start_tag = format!("<{prefix}:graph");

    let mut encoded = String::new();
    for after_name in source.split(&start_tag).skip(1) {
        if let Some((_attributes, content)) = after_name.split_once('>') {
            let text = content.split('<').next().unwrap_or_default();
            encoded.extend(text.split_whitespace());
        }
    }
    encoded
}

/// The prefix that an SVG declares for our namespace. Some programs rename it when they save.
fn namespace_prefix(source: &str) -> Option<&str> {
    let (before_value, _) = source.split_once(&format!("=\"{NAMESPACE}\""))?;
    let (_, prefix) = before_value.rsplit_once("xmlns:")?;
    Some(prefix)
}

/// The text of the graph's chunks. It is empty if there are none, or the PNG cannot be read.
fn encoded_in_png(bytes: &[u8]) -> String {
    let limits = png::Limits {
        bytes: 3 * bytes.len() + PNG_SPARE_BYTES,
    };
    let Ok(reader) = png::Decoder::new_with_limits(Cursor::new(bytes), limits).read_info() else {
        return String::new();
    };
    let info = reader.info();

    // Inkloom writes a tEXt chunk, but a program that saves the PNG again may choose another kind.
    let mut encoded = String::new();
    for chunk in &info.uncompressed_latin1_text {
        if chunk.keyword == KEYWORD {
            encoded += &chunk.text;
        }
    }
    encoded.extend(ztxt_text(info));
    encoded.extend(itxt_text(info));
    encoded
}

fn ztxt_text(info: &png::Info) -> Option<String> {
    let mut chunks = info.compressed_latin1_text.iter();
    let mut chunk = chunks.find(|chunk| chunk.keyword == KEYWORD)?.clone();
    chunk.decompress_text_with_limit(MAX_CHUNK_BYTES).ok()?;
    chunk.get_text().ok()
}

fn itxt_text(info: &png::Info) -> Option<String> {
    let mut chunks = info.utf8_text.iter();
    let mut chunk = chunks.find(|chunk| chunk.keyword == KEYWORD)?.clone();
    chunk.decompress_text_with_limit(MAX_CHUNK_BYTES).ok()?;
    chunk.get_text().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRAPH: &str = "(version: 1)";

    fn svg_with_renamed_prefix() -> Vec<u8> {
        let mut svg = Vec::new();
        write_svg_metadata(GRAPH, &mut svg).unwrap();
        String::from_utf8(svg)
            .unwrap()
            .replace(KEYWORD, "ns1:graph")
            .replace("xmlns:inkloom", "xmlns:ns1")
            .into_bytes()
    }

    fn png_with_compressed_chunk() -> Vec<u8> {
        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, 1, 1);
        let encoded = encode(GRAPH).unwrap();
        encoder.add_ztxt_chunk(KEYWORD.into(), encoded).unwrap();

        let mut writer = encoder.write_header().unwrap();
        writer.write_image_data(&[0]).unwrap();
        writer.finish().unwrap();
        png
    }

    #[test]
    fn a_graph_survives_another_program_saving_its_picture() {
        for bytes in [svg_with_renamed_prefix(), png_with_compressed_chunk()] {
            assert_eq!(embedded_graph(&bytes), Some(Ok(GRAPH.into())));
        }
    }
}
