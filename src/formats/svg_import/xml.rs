//! Takes the bytes of an SVG or SVGZ file as far as an XML tree.
//!
//! The XML parser recurses, so a file that is nested deeply enough would overflow the stack. Its
//! depth is therefore measured first, by a scan that does not recurse.

use flate2::read::GzDecoder;
use usvg::roxmltree;

use crate::base::{Error, Result};
use crate::formats::text;
use crate::host::read_limited;

/// How deeply elements may be nested.
pub const MAX_DEPTH: usize = 200;
const GZIP_SIGNATURE: [u8; 2] = [0x1f, 0x8b];

/// How comments, character data and processing instructions start, after their `<`, and end. What
/// looks like a tag inside them is none.
const RAW_SECTIONS: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];

/// The text of an SVG or SVGZ file.
pub fn source_text(bytes: &[u8]) -> Result<String> {
    if !bytes.starts_with(&GZIP_SIGNATURE) {
        return Ok(text::decode(bytes));
    }

    let unpacked = read_limited(GzDecoder::new(bytes))
        .map_err(|error| Error::from(error).within("it cannot be unpacked"))?;
    Ok(text::decode(&unpacked))
}

/// Parses XML whose root must be an `<svg>` element.
pub fn parse_xml(source: &str) -> Result<roxmltree::Document<'_>> {
    if nesting_depth(source) > MAX_DEPTH {
        let message = format!("its elements are nested more than {MAX_DEPTH} deep.");
        return Err(Error::invalid(message).hint("Ungroup some of them."));
    }

    // Nothing may stand before an XML declaration, but editors and mail leave blank lines there.
    let trimmed = source.trim_start();
    let has_declaration = trimmed.starts_with("<?xml");
    let source = if has_declaration { trimmed } else { source };

    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    let xml = roxmltree::Document::parse_with_options(source, options)
        .map_err(|error| Error::invalid(format!("it is not a whole SVG file: {error}.")))?;

    match xml.root_element().tag_name().name() {
        "svg" => Ok(xml),
        other => Err(Error::invalid(format!(
            "it is not an SVG file: it starts with <{other}>."
        ))),
    }
}

/// The greatest depth of elements, counted without parsing.
fn nesting_depth(source: &str) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    // What ends the raw section that the scan is in, if it is in one.
    let mut awaited_end: Option<&str> = None;

    // Each piece runs from just after one `<` to just before the next.
    for piece in source.split('<').skip(1) {
        let raw_section = match awaited_end {
            Some(end) => Some((piece, end)),
            None => raw_section_opened_by(piece),
        };

        if let Some((content, end)) = raw_section {
            awaited_end = (!content.contains(end)).then_some(end);
        } else if piece.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if is_start_tag(piece) {
            depth += 1;
            deepest = deepest.max(depth);
        }
    }
    deepest
}

/// If a piece opens a raw section, the rest of the piece and the text that will end the section.
fn raw_section_opened_by(piece: &str) -> Option<(&str, &'static str)> {
    RAW_SECTIONS
        .into_iter()
        .find_map(|(start, end)| Some((piece.strip_prefix(start)?, end)))
}

/// Whether a piece starts with a tag that leaves an element open, unlike `<g/>` or `<!DOCTYPE>`.
fn is_start_tag(piece: &str) -> bool {
    if piece.starts_with('!') {
        return false;
    }

    // The tag ends at the first `>` that is not in an attribute's value.
    let mut open_quote = None;
    for (index, byte) in piece.bytes().enumerate() {
        match (open_quote, byte) {
            (None, b'>') => return !piece[..index].ends_with('/'),
            (None, b'"' | b'\'') => open_quote = Some(byte),
            (Some(quote), _) if quote == byte => open_quote = None,
            _ => {}
        }
    }
    false
}
