//! Turns the bytes of any text file into a string, however it was saved.
//!
//! The encoding is decided by the first of these that applies: a byte-order mark, the zero bytes of
//! UTF-16, valid UTF-8, an XML declaration. Anything else is read as Windows-1252.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// An XML declaration is looked for in this many bytes at the start of a file.
const DECLARATION_BYTES: usize = 200;

/// The text of a file, with `\n` for every line end.
pub fn decode(bytes: &[u8]) -> String {
    let encoding = match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared_encoding(bytes).unwrap_or(WINDOWS_1252),
    };

    // The decoder lets a byte-order mark override the encoding that it is given.
    let (text, ..) = encoding.decode(bytes);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    }
}

/// The legacy encoding that a file names in `<?xml … encoding="…"?>`.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let after_opening = head.trim_start().strip_prefix("<?xml")?;
    let declaration = after_opening.split("?>").next()?;

    let (_, after_name) = declaration.split_once("encoding")?;
    let label = after_name.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;

    // The bytes have already proved not to be Unicode, so a declaration that says so is wrong.
    let is_unicode = encoding.output_encoding() == UTF_8;
    (!is_unicode).then_some(encoding)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "(Café\n€)";
        let with_mark = format!("\u{feff}{text}");
        let files = [
            with_mark.clone().into_bytes(),
            utf16(&with_mark, u16::to_le_bytes),
            utf16(&with_mark, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            b"(Caf\xe9\r\n\x80)".to_vec(),
            text.replace('\n', "\r").into_bytes(),
        ];

        for bytes in files {
            assert_eq!(decode(&bytes), text);
        }
    }

    #[test]
    fn an_xml_declaration_can_name_a_legacy_encoding() {
        assert!(decode(b"<?xml version='1.0' encoding='koi8-r'?>\xc4\xc1").ends_with("да"));
    }
}
