//! Finds where the tags of a TIFF's first image lie in the file, which the tiff crate does not tell.
//!
//! Every range that is given lies within the file.

use std::ops::Range;

pub struct TiffDirectory<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
    /// The length of an offset: 4 bytes, or 8 in a BigTIFF.
    offset_length: usize,
    /// Where the number of entries is stored. The entries follow it.
    pub count_field: Range<usize>,
    pub entries: Vec<TiffEntry>,
}

pub struct TiffEntry {
    pub tag: u16,
    /// The entry itself.
    pub place: Range<usize>,
    /// Its values, which lie within the entry if they fit there.
    pub values: Range<usize>,
    value_length: usize,
}

impl<'a> TiffDirectory<'a> {
    /// An entry whose values lie outside the file is left out.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let is_big_tiff = bytes.get(2..4)?.contains(&43);
        let offset_length = if is_big_tiff { 8 } else { 4 };
        let mut directory = Self {
            bytes,
            is_big_endian: bytes.starts_with(b"MM"),
            offset_length,
            count_field: 0..0,
            entries: Vec::new(),
        };

        let start = directory.integer(directory.span(offset_length, offset_length)?);
        directory.count_field = directory.span(start, if is_big_tiff { 8 } else { 2 })?;

        let entry_length = 4 + 2 * offset_length;
        let count = directory.integer(directory.count_field.clone());
        let table = directory.span(directory.count_field.end, count.checked_mul(entry_length)?)?;
        let starts = table.step_by(entry_length);
        directory.entries = starts
            .filter_map(|start| directory.entry_at(start..start + entry_length))
            .collect();
        Some(directory)
    }

    /// The length of the file's header, which ends with the offset of the directory.
    pub fn header_length(&self) -> usize {
        2 * self.offset_length
    }

    pub fn entry(&self, tag: u16) -> Option<&TiffEntry> {
        self.entries.iter().find(|entry| entry.tag == tag)
    }

    /// The values of a tag, as unsigned integers. It has none if it is missing.
    pub fn integers(&self, tag: u16) -> Vec<usize> {
        let Some(entry) = self.entry(tag) else {
            return Vec::new();
        };
        let starts = entry.values.clone().step_by(entry.value_length);
        starts
            .map(|start| self.integer(start..start + entry.value_length))
            .collect()
    }

    /// Some bytes, if they lie within the file.
    pub fn span(&self, start: usize, length: usize) -> Option<Range<usize>> {
        let end = start
            .checked_add(length)
            .filter(|&end| end <= self.bytes.len())?;
        Some(start..end)
    }

    /// Stores an integer in a field of a copy of the file.
    pub fn store(&self, integer: usize, field: &mut [u8]) {
        field.copy_from_slice(&(integer as u64).to_le_bytes()[..field.len()]);
        if self.is_big_endian {
            field.reverse();
        }
    }

    fn integer(&self, field: Range<usize>) -> usize {
        let digits = self.bytes[field].iter();
        let shift_in = |sum: u64, &byte: &u8| (sum << 8) | u64::from(byte);
        let integer = if self.is_big_endian {
            digits.fold(0, shift_in)
        } else {
            digits.rev().fold(0, shift_in)
        };
        integer.try_into().unwrap_or(usize::MAX)
    }

    /// An entry is a tag, a type, a count, and then the values or their offset.
    fn entry_at(&self, place: Range<usize>) -> Option<TiffEntry> {
        let last_field = place.end - self.offset_length..place.end;
        let value_length = match self.integer(place.start + 2..place.start + 4) {
            1 | 2 | 6 | 7 => 1,
            3 | 8 => 2,
            4 | 9 | 11 | 13 => 4,
            _ => 8,
        };
        let length = self
            .integer(place.start + 4..last_field.start)
            .checked_mul(value_length)?;
        let start = if length <= self.offset_length {
            last_field.start
        } else {
            self.integer(last_field)
        };

        Some(TiffEntry {
            tag: self.integer(place.start..place.start + 2) as u16,
            values: self.span(start, length)?,
            place,
            value_length,
        })
    }
}
