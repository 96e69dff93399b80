//! Takes RON apart one level at a time.
//!
//! A [`Fragment`] is the unparsed text of one value. It can be parsed as a Rust type, or split into
//! the fragments within it. Every fragment knows its file and line, so every error has a place,
//! and a value that nobody understands can be kept exactly as it was written.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use ron::value::RawValue;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

use crate::base::{Error, Place, Result};
use crate::graph::document::UnknownFields;

/// The part of a file that holds one value.
#[derive(Clone, Copy)]
pub struct Fragment<'a> {
    file: &'a str,
    /// The line that it starts on, counted from 1.
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Fragment<'a> {
    pub fn whole_file(file: &'a str, text: &'a str) -> Self {
        Self {
            file,
            line: 1,
            text,
        }
    }

    pub fn place(self) -> Place {
        Place::default().file(self.file).line(self.line)
    }

    /// An error at the line that the fragment starts on.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::invalid(message).at(self.place())
    }

    pub fn parse<T: Deserialize<'a>>(self) -> Result<T> {
        ron::from_str(self.text).map_err(|error| {
            // The parser counts lines from the start of the fragment.
            let line = self.line + error.span.end.line.saturating_sub(1);
            let message = match error.code {
                ron::Error::ExceededRecursionLimit => "its brackets nest too deep.".to_string(),
                code => format!("{code}."),
            };
            Error::invalid(message).at(self.place().line(line))
        })
    }

    /// Like [`Self::parse`], for a value that may well be of another type.
    pub fn try_parse<T: Deserialize<'a>>(self) -> Option<T> {
        ron::from_str(self.text).ok()
    }

    /// Splits `[a, b]`.
    pub fn items(self) -> Result<Vec<Self>> {
        let values: Vec<&RawValue> = self.parse()?;
        Ok(self.locate(values))
    }

    /// Splits `(name: value)`.
    pub fn fields(self) -> Result<Record<'a>> {
        let RawStruct(entries) = self.parse()?;
        Record::new(self, entries)
    }

    /// Splits `{"name": value}`.
    fn entries(self) -> Result<Record<'a>> {
        let RawMap(entries) = self.parse()?;
        Record::new(self, entries)
    }

    /// Finds the line of each value. The values must be slices of this fragment, in their order.
    fn locate(self, values: Vec<&'a RawValue>) -> Vec<Self> {
        let mut fragments = Vec::with_capacity(values.len());
        let mut line = self.line;
        let mut previous_start = 0;

        for value in values {
            let text = value.trim().get_ron();
            let address = text.as_ptr().addr();
            let start = address.saturating_sub(self.text.as_ptr().addr());

            let passed = self.text.as_bytes().get(previous_start..start);
            line += count_line_ends(passed.unwrap_or_default());
            previous_start = start;

            fragments.push(Self { line, text, ..self });
        }
        fragments
    }
}

fn count_line_ends(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}

/// The fields of a struct, or the entries of a map, that have not been taken yet.
pub struct Record<'a> {
    whole: Fragment<'a>,
    entries: Vec<(String, Fragment<'a>)>,
}

impl<'a> Record<'a> {
    /// Fails if a name occurs twice.
    fn new(whole: Fragment<'a>, raw_entries: RawEntries<'a>) -> Result<Self> {
        let (names, values): (Vec<_>, Vec<_>) = raw_entries.into_iter().unzip();
        let entries: Vec<_> = names.into_iter().zip(whole.locate(values)).collect();

        let mut seen = HashSet::new();
        for (name, value) in &entries {
            let is_new = seen.insert(name);
            if !is_new {
                return Err(value.error(format!("\"{name}\" stands here twice.")));
            }
        }
        Ok(Self { whole, entries })
    }

    pub fn take(&mut self, name: &str) -> Option<Fragment<'a>> {
        let index = self.entries.iter().position(|(key, _)| key == name)?;
        let (_, value) = self.entries.remove(index);
        Some(value)
    }

    pub fn require(&mut self, name: &str) -> Result<Fragment<'a>> {
        self.take(name)
            .ok_or_else(|| self.whole.error(format!("\"{name}\" is missing.")))
    }

    pub fn take_or_default<T: Deserialize<'a> + Default>(&mut self, name: &str) -> Result<T> {
        match self.take(name) {
            Some(value) => value.parse(),
            None => Ok(T::default()),
        }
    }

    /// The items of a list. An absent list counts as empty.
    pub fn take_list(&mut self, name: &str) -> Result<Vec<Fragment<'a>>> {
        self.take(name).map_or(Ok(Vec::new()), Fragment::items)
    }

    /// Reads each value of a map, in the order of the file. An absent map counts as empty.
    pub fn take_map<K: for<'k> From<&'k str> + Ord, V>(
        &mut self,
        name: &str,
        read_value: impl Fn(Fragment<'a>) -> Result<V>,
    ) -> Result<BTreeMap<K, V>> {
        let mut map = BTreeMap::new();
        if let Some(fragment) = self.take(name) {
            for (key, value) in fragment.entries()?.entries {
                map.insert(K::from(&key), read_value(value)?);
            }
        }
        Ok(map)
    }

    /// The fields that nobody took, each with its value as it was written.
    pub fn into_unknown(self) -> UnknownFields {
        self.entries
            .into_iter()
            .map(|(name, value)| (name, value.text.into()))
            .collect()
    }
}

/// Names with their unparsed values, in the order of the file and with any duplicates.
type RawEntries<'a> = Vec<(String, &'a RawValue)>;

/// A struct with any fields.
struct RawStruct<'a>(RawEntries<'a>);

/// A map with strings for keys.
struct RawMap<'a>(RawEntries<'a>);

impl<'a> Deserialize<'a> for RawStruct<'a> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_struct("", &[], EntryVisitor).map(Self)
    }
}

impl<'a> Deserialize<'a> for RawMap<'a> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(EntryVisitor).map(Self)
    }
}

struct EntryVisitor;

impl<'a> Visitor<'a> for EntryVisitor {
    type Value = RawEntries<'a>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("names with values")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
        }
        Ok(entries)
    }
}
