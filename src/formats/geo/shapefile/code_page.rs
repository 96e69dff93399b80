//! Works out how the text of a dBASE table is encoded.
//!
//! The .cpg file decides. Without one, records that are valid UTF-8 are taken for that, and others
//! go by the *language driver*, which is a byte of the table's header. An unknown code page never
//! refuses a file.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// A note quotes no more of a code page's name than this, since a .cpg file could hold anything.
const MAX_QUOTED_LETTERS: usize = 30;

/// `code_page_file` is the content of the .cpg file. Adds a note if letters may come out wrong.
pub fn choose_encoding(
    records: &[u8],
    code_page_file: Option<&[u8]>,
    language_driver: u8,
    notes: &mut Vec<String>,
) -> &'static Encoding {
    let is_utf8 = || str::from_utf8(records).is_ok();

    let stated = String::from_utf8_lossy(code_page_file.unwrap_or_default());
    let mut name = stated.trim().to_lowercase();
    if name.is_empty() {
        if is_utf8() {
            return UTF_8;
        }
        name = driver_code_page(language_driver).to_string();
    }

    if let Some(encoding) = encoding_for_name(&name) {
        return encoding;
    }
    if is_utf8() {
        return UTF_8;
    }

    let quoted: String = name.chars().take(MAX_QUOTED_LETTERS).collect();
    notes.push(format!(
        "its code page, {quoted}, is not read, so letters may be wrong. Save it as UTF-8."
    ));
    WINDOWS_1252
}

/// Understands names such as `utf-8`, `88595`, `cp936` and `ansi 1251`.
fn encoding_for_name(name: &str) -> Option<&'static Encoding> {
    let number = name.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let label = match number.strip_prefix("8859") {
        Some(part) => &format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
        None => name,
    };
    Encoding::for_label(label.as_bytes()).or_else(|| codepage::to_encoding(number.parse().ok()?))
}

/// The number of the DOS or Windows code page that a language driver stands for.
fn driver_code_page(language_driver: u8) -> u16 {
    match language_driver {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 => 437,
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 => 850,
        0x64 => 852,
        0x26 | 0x65 => 866,
        0x50 | 0x7c => 874,
        0x13 | 0x7b => 932,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0xc8 => 1250,
        0xc9 => 1251,
        0xcb => 1253,
        0xca => 1254,
        0x7d => 1255,
        0x7e => 1256,
        _ => 1252,
    }
}
