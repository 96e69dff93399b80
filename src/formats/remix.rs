//! The graph inside an exported SVG or PNG. It is compressed and then written in base 64, which no
//! program that saves the picture again can damage by tidying its spaces.

use std::io::{self, Cursor, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::text;
use crate::base::Result;
use crate::base::limits::FILE_BYTES;
use crate::host::read_limited;

/// The keyword of the PNG text chunk.
pub const KEYWORD: &str = "inkloom:graph";
const NAMESPACE: &str = "urn:inkloom:1";
/// libxml2, which Inkscape uses, refuses a text of over 10 MB in one element.
const LONGEST_PART: usize = 1 << 20;

pub fn encode(graph: &str) -> io::Result<String> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(graph.as_bytes())?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}

pub fn write_svg_metadata(graph: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<metadata xmlns:inkloom="{NAMESPACE}">"#)?;
    for part in encode(graph)?.as_bytes().chunks(LONGEST_PART) {
        writeln!(
            out,
            "<{KEYWORD}>{}</{KEYWORD}>",
            String::from_utf8_lossy(part)
        )?;
    }
    writeln!(out, "</metadata>")
}

/// The encoded graph of an SVG or a PNG, which is empty if it has none. Gives nothing for other files.
fn encoded_in(bytes: &[u8]) -> Option<String> {
    if bytes.starts_with(b"\x89PNG") {
        let limits = png::Limits {
            bytes: 3 * bytes.len() + (1 << 26),
        };
        let reader = png::Decoder::new_with_limits(Cursor::new(bytes), limits)
            .read_info()
            .ok();
        return Some(
            reader
                .map(|reader| text_of(reader.info()))
                .unwrap_or_default(),
        );
    }
    let source = text::decode(bytes);
    // Some programs rename the prefix when they save.
    let prefix = source
        .split_once(&format!("=\"{NAMESPACE}\""))
        .and_then(|(before, _)| before.rsplit_once("xmlns:"));
    let tag = format!("<{}:graph", prefix.map_or("inkloom", |parts| parts.1));
    let parts = source
        .split(&tag)
        .skip(1)
        .filter_map(|part| part.split_once('>')?.1.split('<').next());
    source
        .trim_start()
        .starts_with('<')
        .then(|| parts.flat_map(str::split_whitespace).collect())
}

/// A program that saves a PNG again may move its text to another kind of chunk.
fn text_of(info: &png::Info) -> String {
    let plain = info
        .uncompressed_latin1_text
        .iter()
        .filter(|own| own.keyword == KEYWORD)
        .map(|own| own.text.clone());
    let packed = info
        .compressed_latin1_text
        .iter()
        .find(|own| own.keyword == KEYWORD)
        .cloned();
    let packed = packed.and_then(|mut own| {
        own.decompress_text_with_limit(FILE_BYTES as usize)
            .and_then(|()| own.get_text())
            .ok()
    });
    let wide = info
        .utf8_text
        .iter()
        .find(|own| own.keyword == KEYWORD)
        .cloned();
    let wide = wide.and_then(|mut own| {
        own.decompress_text_with_limit(FILE_BYTES as usize)
            .and_then(|()| own.get_text())
            .ok()
    });
    plain.chain(packed).chain(wide).collect()
}

/// The text of the graph that a picture carries. Gives nothing for a file that is no picture.
pub fn graph_in(bytes: &[u8]) -> Option<Result<Vec<u8>>> {
    let encoded = encoded_in(bytes)?;
    if encoded.is_empty() {
        return Some(Err(
            "it is not a graph, and carries none, unless it is damaged. To use a drawing, give it to a preset such as tools/hatch-fill."
                .into(),
        ));
    }
    let packed = BASE64_STANDARD.decode(encoded).map_err(io::Error::other);
    let graph = packed.and_then(|packed| read_limited(flate2::read::ZlibDecoder::new(&packed[..])));
    Some(
        graph
            .map_err(|error| {
                format!(
                    "the graph that it carries is damaged: {}",
                    crate::base::Error::from(error)
                )
            })
            .map_err(Into::into),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_survives_another_program_saving_its_picture() {
        let (mut svg, mut png) = (Vec::new(), Vec::new());
        write_svg_metadata("(version: 1)", &mut svg).unwrap();
        let renamed = String::from_utf8(svg)
            .unwrap()
            .replace(KEYWORD, "ns1:graph")
            .replace("xmlns:inkloom", "xmlns:ns1");
        let mut encoder = png::Encoder::new(&mut png, 1, 1);
        encoder
            .add_ztxt_chunk(KEYWORD.into(), encode("(version: 1)").unwrap())
            .unwrap();
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&[0])
            .unwrap();
        for bytes in [renamed.into_bytes(), png] {
            assert_eq!(graph_in(&bytes), Some(Ok(b"(version: 1)".into())));
        }
    }
}
