//! The attributes of a Shapefile, which its .dbf file holds as a dBASE table.
//!
//! The header describes the columns, and is followed by records of one fixed length. Every value is
//! turned into text. One that is blank or cannot be read is left out, and costs no other value.

use encoding_rs::Encoding;

use super::code_page::choose_encoding;
use crate::base;
use crate::formats::geo::layer::FeatureAttribute;

// Offsets in the header.
const RECORD_COUNT_AT: usize = 4;
const HEADER_LENGTH_AT: usize = 8;
const RECORD_LENGTH_AT: usize = 10;
const LANGUAGE_DRIVER_AT: usize = 29;
const COLUMNS_AT: usize = 32;

// The description of a column starts with its name, which is followed by its type.
const COLUMN_BYTES: usize = 32;
const COLUMN_TYPE_AT: usize = 11;
const COLUMN_WIDTH_AT: usize = 16;
const END_OF_COLUMNS: u8 = b'\r';

/// The first byte of a deleted record.
const DELETED_FLAG: u8 = b'*';

// The types of columns that are stored as text.
const CHARACTER: u8 = b'C';
const NUMERIC: u8 = b'N';
const FLOAT: u8 = b'F';
const DATE: u8 = b'D';
const LOGICAL: u8 = b'L';
// The types of columns that are stored as binary numbers.
const INTEGER: u8 = b'I';
const CURRENCY: u8 = b'Y';
const DOUBLE: u8 = b'B';

/// Currency is stored as a whole number of ten-thousandths.
const CURRENCY_SCALE: f64 = 1e4;

pub enum DbfRecord {
    /// It stays in the file, and so does its shape, but neither counts.
    Deleted,
    Present(Vec<FeatureAttribute>),
}

struct DbfColumn {
    name: String,
    type_code: u8,
    /// In bytes.
    width: usize,
}

/// Reads a table, or returns `None` if it is shorter than its header says.
///
/// `code_page` is the content of the .cpg file.
pub fn read(
    table: &[u8],
    code_page: Option<&[u8]>,
    notes: &mut Vec<String>,
) -> Option<Vec<DbfRecord>> {
    let record_count = u32::from_le_bytes(bytes_at(table, RECORD_COUNT_AT)?) as usize;
    let header_length = usize::from(u16::from_le_bytes(bytes_at(table, HEADER_LENGTH_AT)?));
    let record_length = usize::from(u16::from_le_bytes(bytes_at(table, RECORD_LENGTH_AT)?));
    if record_length == 0 {
        return None;
    }

    let (header, rest) = table.split_at_checked(header_length)?;
    let records = rest.get(..record_count.checked_mul(record_length)?)?;

    let language_driver = *header.get(LANGUAGE_DRIVER_AT)?;
    let encoding = choose_encoding(records, code_page, language_driver, notes);
    let columns = read_columns(header.get(COLUMNS_AT..)?, encoding);
    records
        .chunks(record_length)
        .map(|record| read_record(record, &columns, encoding))
        .collect()
}

fn bytes_at<const N: usize>(table: &[u8], offset: usize) -> Option<[u8; N]> {
    table.get(offset..)?.first_chunk().copied()
}

fn read_columns(descriptions: &[u8], encoding: &'static Encoding) -> Vec<DbfColumn> {
    descriptions
        .chunks_exact(COLUMN_BYTES)
        .take_while(|description| description[0] != END_OF_COLUMNS)
        .map(|description| DbfColumn {
            name: decode_text(&description[..COLUMN_TYPE_AT], encoding),
            type_code: description[COLUMN_TYPE_AT],
            width: usize::from(description[COLUMN_WIDTH_AT]),
        })
        .filter(|column| column.width > 0)
        .collect()
}

/// Returns `None` if the columns are wider than the record.
fn read_record(
    record: &[u8],
    columns: &[DbfColumn],
    encoding: &'static Encoding,
) -> Option<DbfRecord> {
    let (&flag, mut rest) = record.split_first()?;
    if flag == DELETED_FLAG {
        return Some(DbfRecord::Deleted);
    }

    let mut attributes = Vec::new();
    for column in columns {
        let bytes = rest.split_off(..column.width)?;
        if let Some(value) = read_value(column.type_code, bytes, encoding) {
            let name = column.name.clone();
            attributes.push(FeatureAttribute { name, value });
        }
    }
    Some(DbfRecord::Present(attributes))
}

/// A value as text, or `None` if it is blank, malformed, or of a type that is not read.
fn read_value(type_code: u8, bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    let text = decode_text(bytes, encoding);
    match type_code {
        CHARACTER => (!text.is_empty()).then_some(text),
        NUMERIC | FLOAT => normalise_number(&text),
        // A missing date is blank, or all zeros.
        DATE => text.contains(|digit| digit != '0').then_some(text),
        LOGICAL if text.starts_with(['T', 't', 'Y', 'y', '1']) => Some("true".into()),
        LOGICAL if text.starts_with(['F', 'f', 'N', 'n', '0']) => Some("false".into()),
        INTEGER => Some(i32::from_le_bytes(bytes.try_into().ok()?).to_string()),
        CURRENCY => {
            let scaled = i64::from_le_bytes(bytes.try_into().ok()?);
            Some((scaled as f64 / CURRENCY_SCALE).to_string())
        }
        DOUBLE => Some(f64::from_le_bytes(bytes.try_into().ok()?).to_string()),
        _ => None,
    }
}

/// Writes a number in its shortest form, so that `1,50` becomes `1.5`.
fn normalise_number(text: &str) -> Option<String> {
    // An id may have more digits than a float holds.
    if let Ok(integer) = text.parse::<i128>() {
        return Some(integer.to_string());
    }
    base::number(text).ok().map(|number| number.to_string())
}

/// Text is padded with spaces, or ends at a zero byte.
fn decode_text(bytes: &[u8], encoding: &'static Encoding) -> String {
    let before_zero = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    let (text, _had_errors) = encoding.decode_without_bom_handling(before_zero);
    text.trim().to_string()
}
