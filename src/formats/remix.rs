//! The graph inside an exported SVG or PNG. It is compressed and then written in base 64, which no
//! program that saves the picture again can damage by tidying its spaces.

use std::io::{self, Cursor, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::{disk, text};

/// The keyword of the PNG text chunk.
pub const KEYWORD: &str = "inkloom:graph";
/// libxml2, which Inkscape uses, refuses a text of over 10 MB in one element.
const LONGEST_PART: usize = 1 << 20;

pub fn encode(graph: &str) -> io::Result<String> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(graph.as_bytes())?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}

pub fn write_svg_metadata(graph: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<metadata xmlns:inkloom="urn:inkloom:1">"#)?;
    for part in encode(graph)?.as_bytes().chunks(LONGEST_PART) {
        writeln!(out, "<{KEYWORD}>{}</{KEYWORD}>", String::from_utf8_lossy(part))?;
    }
    writeln!(out, "</metadata>")
}

/// The encoded graph of an SVG or a PNG, which is empty if it has none. Gives nothing for other files.
fn encoded_in(bytes: &[u8]) -> Option<String> {
    if bytes.starts_with(b"\x89PNG") {
        let limits = png::Limits { bytes: 3 * bytes.len() + (1 << 26) };
        let reader = png::Decoder::new_with_limits(Cursor::new(bytes), limits).read_info().ok();
        let chunks = reader.iter().flat_map(|reader| &reader.info().uncompressed_latin1_text);
        return Some(chunks.filter(|chunk| chunk.keyword == KEYWORD).map(|chunk| &*chunk.text).collect());
    }
    let (source, tag) = (text::decode(bytes), format!("<{KEYWORD}"));
    let parts = source.split(&tag).skip(1).filter_map(|part| part.split_once('>')?.1.split('<').next());
    source.trim_start().starts_with('<').then(|| parts.flat_map(str::split_whitespace).collect())
}

/// The text of the graph that a picture carries. Gives nothing for a file that is no picture.
pub fn graph_in(bytes: &[u8]) -> Option<Result<Vec<u8>, String>> {
    let encoded = encoded_in(bytes)?;
    if encoded.is_empty() {
        return Some(Err(
            "it is not a graph, and carries none, unless it is damaged. To use a drawing, give it to a preset such as tools/hatch-fill."
                .into(),
        ));
    }
    let packed = BASE64_STANDARD.decode(encoded).map_err(io::Error::other);
    let graph = packed.and_then(|packed| disk::read_limited(flate2::read::ZlibDecoder::new(&packed[..])));
    Some(graph.map_err(|error| format!("the graph that it carries is damaged: {}", disk::explain(&error))))
}
