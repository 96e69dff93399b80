//! The pieces of RON text that graph files and pack manifests are built from.
//!
//! A block has one item to a line. Its `depth` is the indentation of the line that it opens on.

use crate::graph::document::UnknownFields;

const INDENT: &str = "    ";

/// From this size on, a number with no point or exponent may be too long for RON's integers.
const MIN_FLOAT_NOTATION: f64 = 1e15;

/// Fields between `(` and `)`.
pub fn struct_block(fields: &[String], depth: usize) -> String {
    block('(', fields, ')', depth)
}

/// Items between `[` and `]`.
pub fn list_block(items: &[String], depth: usize) -> String {
    block('[', items, ']', depth)
}

/// Entries, as [`map_entry`] makes them, between `{` and `}`.
pub fn map_block(entries: &[String], depth: usize) -> String {
    block('{', entries, '}', depth)
}

fn block(open: char, items: &[String], close: char, depth: usize) -> String {
    if items.is_empty() {
        return format!("{open}{close}");
    }

    let indent = INDENT.repeat(depth);
    let lines: String = items
        .iter()
        .map(|item| format!("{indent}{INDENT}{item},\n"))
        .collect();
    format!("{open}\n{lines}{indent}{close}")
}

/// `"key": value`, where the value is RON already.
pub fn map_entry(key: &str, value: &str) -> String {
    format!("{}: {value}", quoted(key))
}

/// `name: "text"`.
pub fn text_field(name: &str, text: &str) -> String {
    format!("{name}: {}", quoted(text))
}

/// The fields that a later Inkloom wrote, with their values as they were read.
pub fn unknown_fields(unknown: &UnknownFields) -> impl Iterator<Item = String> {
    unknown.iter().map(|(name, value)| {
        if is_identifier(name) {
            format!("{name}: {value}")
        } else {
            format!("r#{name}: {value}")
        }
    })
}

fn is_identifier(name: &str) -> bool {
    name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !name.starts_with(|c: char| c.is_ascii_digit())
}

pub fn number_text(number: f64) -> String {
    if number.abs() < MIN_FLOAT_NOTATION {
        number.to_string()
    } else {
        format!("{number:?}")
    }
}

/// A string literal. Text with several lines is written raw, to be read and compared line by line.
pub fn quoted(text: &str) -> String {
    let needs_escapes = text.contains(|c: char| c.is_control() && c != '\n' && c != '\t');
    if text.contains('\n') && !needs_escapes {
        raw_string(text)
    } else {
        escaped_string(text)
    }
}

fn raw_string(text: &str) -> String {
    // The closing delimiter must not occur in the text.
    let mut hashes = String::from("#");
    while text.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{text}\"{hashes}")
}

fn escaped_string(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if c.is_control() || c == '"' || c == '\\' {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    format!("\"{escaped}\"")
}
