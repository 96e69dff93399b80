//! Takes RON apart one level at a time, so that every part knows its line and can be kept as it stood.

use std::marker::PhantomData;

use ron::value::RawValue;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

use crate::base::Result;
use crate::graph::document::Unknown;

/// A stretch of a file that holds one value.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    file: &'a str,
    /// The line that it starts on.
    pub line: usize,
    pub text: &'a str,
}

/// The fields of `(name: value)` or the entries of `{"name": value}` that are still to be read.
pub struct Record<'a> {
    part: Part<'a>,
    entries: Vec<(String, Part<'a>)>,
}

impl<'a> Part<'a> {
    pub fn whole(file: &'a str, text: &'a str) -> Self {
        Self {
            file,
            line: 1,
            text,
        }
    }

    pub fn error(self, why: impl std::fmt::Display) -> String {
        format!("{}, line {}: {why}", self.file, self.line)
    }

    pub fn parse<T: Deserialize<'a>>(self) -> Result<T> {
        ron::from_str(self.text)
            .map_err(|error| {
                let line = self.line + error.span.end.line.saturating_sub(1);
                match error.code {
                    ron::Error::ExceededRecursionLimit => {
                        format!("{}, line {line}: its brackets nest too deep.", self.file)
                    }
                    code => format!("{}, line {line}: {code}.", self.file),
                }
            })
            .map_err(Into::into)
    }

    /// Makes parts of the values within it, which must be given in their order.
    fn inner(self) -> impl FnMut(&'a RawValue) -> Self {
        let (mut line, mut counted) = (self.line, 0);
        move |raw| {
            let text = raw.trim().get_ron();
            let start = text
                .as_ptr()
                .addr()
                .saturating_sub(self.text.as_ptr().addr());
            let passed = self
                .text
                .as_bytes()
                .get(std::mem::replace(&mut counted, start)..start)
                .unwrap_or_default();
            line += passed.iter().filter(|&&byte| byte == b'\n').count();
            Self { line, text, ..self }
        }
    }

    pub fn items(self) -> Result<Vec<Self>> {
        Ok(self
            .parse::<Vec<&RawValue>>()?
            .into_iter()
            .map(self.inner())
            .collect())
    }

    pub fn fields(self) -> Result<Record<'a>> {
        self.record(self.parse::<Entries<true>>()?.0)
    }

    pub fn entries(self) -> Result<Record<'a>> {
        self.record(self.parse::<Entries<false>>()?.0)
    }

    fn record(self, raw: Vec<(String, &'a RawValue)>) -> Result<Record<'a>> {
        let mut inner = self.inner();
        let entries: Vec<_> = raw
            .into_iter()
            .map(|(name, raw)| (name, inner(raw)))
            .collect();
        let mut seen = std::collections::HashSet::new();
        match entries.iter().find(|(name, _)| !seen.insert(name)) {
            Some((name, part)) => Err(part.error(format!("\"{name}\" stands here twice.")).into()),
            None => Ok(Record {
                part: self,
                entries,
            }),
        }
    }
}

impl<'a> Record<'a> {
    pub fn take(&mut self, name: &str) -> Option<Part<'a>> {
        self.entries
            .iter()
            .position(|entry| entry.0 == name)
            .map(|index| self.entries.remove(index).1)
    }

    pub fn require(&mut self, name: &str) -> Result<Part<'a>> {
        self.take(name)
            .ok_or_else(|| self.part.error(format!("\"{name}\" is missing.")))
            .map_err(Into::into)
    }

    pub fn or_default<T: Deserialize<'a> + Default>(&mut self, name: &str) -> Result<T> {
        self.take(name)
            .map_or_else(|| Ok(T::default()), Part::parse)
    }

    /// The items of a list that may be absent.
    pub fn list(&mut self, name: &str) -> Result<Vec<Part<'a>>> {
        self.take(name).map_or(Ok(Vec::new()), Part::items)
    }

    /// Reads each entry of a map that may be absent.
    pub fn map_of<K: for<'k> From<&'k str>, V, C: FromIterator<(K, V)>>(
        &mut self,
        name: &str,
        read: impl Fn(Part<'a>) -> Result<V>,
    ) -> Result<C> {
        let entries = self
            .take(name)
            .map(Part::entries)
            .transpose()?
            .map(|record| record.entries)
            .unwrap_or_default();
        entries
            .into_iter()
            .map(|(key, part)| Ok((K::from(&key), read(part)?)))
            .collect()
    }

    pub fn rest(self) -> Unknown {
        self.entries
            .into_iter()
            .map(|(name, part)| (name, part.text.into()))
            .collect()
    }
}

struct Entries<'a, const IS_STRUCT: bool>(Vec<(String, &'a RawValue)>);

impl<'a, const IS_STRUCT: bool> Deserialize<'a> for Entries<'a, IS_STRUCT> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> Result<Self, D::Error> {
        struct Collect<'a>(PhantomData<&'a ()>);
        impl<'a> Visitor<'a> for Collect<'a> {
            type Value = Vec<(String, &'a RawValue)>;

            fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str("names with values")
            }

            fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect()
            }
        }
        let collect = Collect(PhantomData);
        if IS_STRUCT {
            source.deserialize_struct("", &[], collect)
        } else {
            source.deserialize_map(collect)
        }
        .map(Self)
    }
}
