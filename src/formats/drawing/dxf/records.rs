//! Splits a DXF file, of text or binary, into records.
//!
//! A file is a list of pairs: a numeric code, which also tells the type, and a value. Code 0 starts
//! a record and names its kind. Every number that is given out is finite.

use crate::base::{Error, Result};
use crate::formats::signature::BINARY_DXF;
use crate::formats::text;
use crate::geometry::Point;

#[derive(Clone, Debug)]
pub enum Value {
    Number(f64),
    Text(Box<str>),
}

#[derive(Clone, Debug)]
pub struct Pair {
    pub code: u16,
    pub value: Value,
}

impl Pair {
    pub fn number(&self) -> f64 {
        match self.value {
            Value::Number(number) => number,
            Value::Text(_) => 0.0,
        }
    }

    pub fn text(&self) -> &str {
        match &self.value {
            Value::Text(text) => text,
            Value::Number(_) => "",
        }
    }
}

#[derive(Debug)]
pub struct DxfRecord {
    /// In upper case.
    pub kind: String,
    pub pairs: Vec<Pair>,
}

impl DxfRecord {
    pub fn numbers(&self, code: u16) -> impl Iterator<Item = f64> {
        self.pairs
            .iter()
            .filter(move |pair| pair.code == code)
            .map(Pair::number)
    }

    pub fn number_or(&self, code: u16, default: f64) -> f64 {
        self.numbers(code).next().unwrap_or(default)
    }

    pub fn number(&self, code: u16) -> f64 {
        self.number_or(code, 0.0)
    }

    pub fn text(&self, code: u16) -> Option<&str> {
        self.pairs
            .iter()
            .find(|pair| pair.code == code)
            .map(Pair::text)
    }

    /// The code of a point's y is 10 above that of its x.
    pub fn point(&self, code: u16) -> Point {
        Point::new(self.number(code), self.number(code + 10))
    }

    pub fn points(&self, code: u16) -> Vec<Point> {
        self.numbers(code)
            .zip(self.numbers(code + 10))
            .map(Point::from)
            .collect()
    }

    /// Whether any of some bits is set in the record's flags.
    pub fn has_flag(&self, bits: u32) -> bool {
        self.number(70) as u32 & bits != 0
    }
}

/// How the value of a code is stored.
#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Text,
    Real,
    /// A signed integer of so many bytes.
    Integer(usize),
    /// A length, and then bytes that are of no use here.
    Chunk,
}

/// From the table of group codes in Autodesk's DXF reference.
fn storage(code: u16) -> Storage {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Storage::Real,
        290..=299 => Storage::Integer(1),
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            Storage::Integer(2)
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => Storage::Integer(4),
        160..=169 => Storage::Integer(8),
        310..=319 | 1004 => Storage::Chunk,
        _ => Storage::Text,
    }
}

pub fn read(bytes: &[u8]) -> Result<Vec<DxfRecord>> {
    let mut records = RecordList::default();
    match bytes.strip_prefix(BINARY_DXF) {
        Some(body) => read_binary(body, &mut records).ok_or_else(cut_short)?,
        None => read_text(&text::decode(bytes), &mut records)?,
    }

    // Some programs leave the last marker out, but a section must have been ended.
    match records.0.last().map(|record| record.kind.as_str()) {
        Some("EOF" | "ENDSEC") => Ok(records.0),
        _ => Err(cut_short()),
    }
}

fn cut_short() -> Error {
    Error::invalid("it is not a whole DXF file: it is damaged, or its end is missing.")
}

#[derive(Default)]
struct RecordList(Vec<DxfRecord>);

impl RecordList {
    fn add(&mut self, pair: Pair) {
        if pair.code == 0 {
            let kind = pair.text().to_uppercase();
            self.0.push(DxfRecord {
                kind,
                pairs: Vec::new(),
            });
        } else if let Some(record) = self.0.last_mut() {
            record.pairs.push(pair);
        }
    }

    fn has_ended(&self) -> bool {
        self.0.last().is_some_and(|record| record.kind == "EOF")
    }
}

fn read_text(source: &str, records: &mut RecordList) -> Result<()> {
    let mut lines = source.lines().map(str::trim).zip(1..);

    // A value may be blank, but a code cannot be.
    while let Some((code, line)) = lines.find(|(code, _)| !code.is_empty()) {
        let wrong = |what: &str, text: &str| {
            let start: String = text.chars().take(40).collect();
            Error::invalid(format!(
                "a DXF file needs {what} here, and not \"{start}\"."
            ))
        };
        let code = code
            .parse()
            .map_err(|_| wrong("a group code", code).at_line(line))?;
        let (text, line) = lines.next().ok_or_else(cut_short)?;

        let value = match storage(code) {
            Storage::Text | Storage::Chunk => Value::Text(text.into()),
            Storage::Real | Storage::Integer(_) => Value::Number(
                parse_number(text).ok_or_else(|| wrong("a number", text).at_line(line))?,
            ),
        };
        records.add(Pair { code, value });
        if records.has_ended() {
            break;
        }
    }
    Ok(())
}

/// Some programs write the decimal comma of their locale. None groups its thousands.
fn parse_number(text: &str) -> Option<f64> {
    let number = text.parse().or_else(|_| text.replacen(',', ".", 1).parse());
    number.ok().filter(|number: &f64| number.is_finite())
}

fn read_binary(mut rest: &[u8], records: &mut RecordList) -> Option<()> {
    // Up to release 12, a code has one byte, and 255 announces a longer one.
    let has_short_codes = *rest.get(1)? != 0;

    while !rest.is_empty() && !records.has_ended() {
        let first = *rest.split_off_first()?;
        let code = match (has_short_codes, first) {
            (true, u8::MAX) => u16::from_le_bytes(rest.split_off(..2)?.try_into().ok()?),
            (true, _) => first.into(),
            (false, _) => u16::from_le_bytes([first, *rest.split_off_first()?]),
        };

        let value = match storage(code) {
            Storage::Text => {
                let length = rest.iter().position(|&byte| byte == 0)?;
                let bytes = rest.split_off(..=length)?;
                Value::Text(text::decode(&bytes[..length]).into())
            }
            Storage::Real => {
                let number = f64::from_le_bytes(rest.split_off(..8)?.try_into().ok()?);
                Value::Number(number.is_finite().then_some(number)?)
            }
            Storage::Integer(length) => {
                let (&highest, lower) = rest.split_off(..length)?.split_last()?;
                let shift_in = |sum: i64, &byte: &u8| (sum << 8) | i64::from(byte);
                Value::Number(
                    lower
                        .iter()
                        .rev()
                        .fold(highest.cast_signed().into(), shift_in) as f64,
                )
            }
            Storage::Chunk => {
                let length = usize::from(*rest.split_off_first()?);
                rest.split_off(..length)?;
                continue;
            }
        };
        records.add(Pair { code, value });
    }
    Some(())
}
