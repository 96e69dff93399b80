//! The dBASE table of a Shapefile. A value that cannot be read is left out, and never costs the rest.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::base;

/// The code pages that a header's language driver may name.
const DRIVERS: [(&[u8], u16); 15] = [
    (&[0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11], 437),
    (&[0x02, 0x0a, 0x0e, 0x10, 0x12], 850),
    (&[0x64], 852),
    (&[0x26, 0x65], 866),
    (&[0x50, 0x7c], 874),
    (&[0x13, 0x7b], 932),
    (&[0x4d, 0x7a], 936),
    (&[0x4e, 0x79], 949),
    (&[0x4f, 0x78], 950),
    (&[0xc8], 1250),
    (&[0xc9], 1251),
    (&[0xcb], 1253),
    (&[0xca], 1254),
    (&[0x7d], 1255),
    (&[0x7e], 1256),
];

/// Names with their values. A record that is marked as deleted has none.
type Row = Option<Vec<(String, String)>>;

/// `code_page` is the content of the .cpg file.
pub fn read(table: &[u8], code_page: Option<&[u8]>, notes: &mut Vec<String>) -> Option<Vec<Row>> {
    let short = |at: usize| {
        Some(usize::from(u16::from_le_bytes(
            *table.get(at..)?.first_chunk()?,
        )))
    };
    let (count, width) = (
        short(4)? + (short(6)? << 16),
        short(10).filter(|&width| width > 0)?,
    );
    let (header, records) = table.split_at_checked(short(8)?)?;
    let records = records.get(..count.checked_mul(width)?)?;
    let encoding = encoding(records, code_page, *header.get(29)?).unwrap_or_else(|name| {
        notes.extend((!records.is_ascii()).then(|| {
            format!(
                "its code page, {name}, is not read, so letters may be wrong. Save it as UTF-8."
            )
        }));
        WINDOWS_1252
    });
    let text = |bytes: &[u8]| {
        let before_zero = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        encoding
            .decode_without_bom_handling(before_zero)
            .0
            .trim()
            .to_string()
    };
    let fields = header
        .get(32..)?
        .chunks_exact(32)
        .take_while(|field| field[0] != b'\r');
    let fields: Vec<_> = fields
        .map(|field| (text(&field[..11]), field[11], usize::from(field[16])))
        .filter(|field| field.2 > 0)
        .collect();
    let row = |mut record: &[u8]| {
        let mut attributes = Vec::new();
        if record.split_off_first()? == &b'*' {
            return Some(None);
        }
        for (name, kind, length) in &fields {
            let bytes = record.split_off(..*length)?;
            attributes.extend(value(*kind, bytes, text(bytes)).map(|value| (name.clone(), value)));
        }
        Some(Some(attributes))
    };
    records.chunks(width).map(row).collect()
}

/// The .cpg decides, then valid UTF-8, then the language driver. Gives the name of a code page that is not known.
fn encoding(
    records: &[u8],
    code_page: Option<&[u8]>,
    driver: u8,
) -> Result<&'static Encoding, String> {
    let name = match String::from_utf8_lossy(code_page.unwrap_or_default())
        .trim()
        .to_lowercase()
    {
        name if !name.is_empty() => name,
        _ if str::from_utf8(records).is_ok() => return Ok(UTF_8),
        _ => DRIVERS
            .iter()
            .find(|own| own.0.contains(&driver))
            .map_or(1252, |own| own.1)
            .to_string(),
    };
    let digits = name.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let iso = digits
        .strip_prefix("8859")
        .map(|part| format!("iso-8859-{}", part.trim_start_matches(['-', '_'])));
    let labelled = Encoding::for_label(iso.as_ref().unwrap_or(&name).as_bytes());
    let known = labelled.or_else(|| codepage::to_encoding(digits.parse().ok()?));
    known
        .or(str::from_utf8(records).is_ok().then_some(UTF_8))
        .ok_or(name.chars().take(30).collect())
}

fn value(kind: u8, bytes: &[u8], text: String) -> Option<String> {
    match kind {
        b'C' => Some(text).filter(|text| !text.is_empty()),
        // An id may have more digits than a float holds.
        b'N' | b'F' => text
            .parse::<i128>()
            .map(|whole| whole.to_string())
            .ok()
            .or(base::number(&text).ok().map(|own| own.to_string())),
        b'D' => Some(text).filter(|date| date.contains(|digit| digit != '0')),
        b'L' if text.starts_with(['T', 't', 'Y', 'y', '1']) => Some("true".into()),
        b'L' if text.starts_with(['F', 'f', 'N', 'n', '0']) => Some("false".into()),
        b'I' => Some(i32::from_le_bytes(bytes.try_into().ok()?).to_string()),
        b'Y' => Some((i64::from_le_bytes(bytes.try_into().ok()?) as f64 / 1e4).to_string()),
        b'B' => Some(f64::from_le_bytes(bytes.try_into().ok()?).to_string()),
        _ => None,
    }
}
