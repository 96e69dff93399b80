//! A value as it is written in a graph file. It has no meaning until an input reads it.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::FileData;

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Number(f64),
    Toggle(bool),
    Text(String),
    Pair(f64, f64),
    List(Vec<Literal>),
    /// A link to a file. The path is absolute here, and is saved relative to the graph.
    File(PathBuf),
    /// A drawing that ships inside Inkloom.
    Builtin(String),
    /// A link out of the graph's folder, which came with the graph and which the user has not
    /// trusted. The file is drawn, but never copied into an export or a shared graph.
    UntrustedFile(PathBuf),
    /// A file whose content is stored in the graph or in its pack.
    Embedded(Arc<EmbeddedFile>),
    /// The name of a file that was left out when the graph was shared.
    Absent(String),
}

/// A file in memory, with a hash that tells it from every other.
#[derive(Debug)]
pub struct EmbeddedFile {
    pub data: Arc<FileData>,
    pub hash: blake3::Hash,
}

impl EmbeddedFile {
    /// The name is part of the hash because a node's cached notes may mention it.
    pub fn new(name: &str, bytes: Cow<'static, [u8]>) -> Arc<Self> {
        let hash = blake3::Hasher::new()
            .update(name.as_bytes())
            .update(&[0])
            .update(&bytes)
            .finalize();

        let data = Arc::new(FileData {
            name: name.into(),
            bytes,
            as_drawing: Default::default(),
        });
        Arc::new(Self { data, hash })
    }
}

impl PartialEq for EmbeddedFile {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
    }
}

impl Literal {
    /// The path of the file that it links, whether trusted or not.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::UntrustedFile(path) => Some(path),
            _ => None,
        }
    }
}

/// As it would be typed after `--set NAME=`.
impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Toggle(on) => out.write_str(if *on { "yes" } else { "no" }),
            Self::Embedded(file) => out.write_str(&file.data.name),
            Self::Text(text) | Self::Builtin(text) | Self::Absent(text) => out.write_str(text),
            Self::Pair(x, y) => write!(out, "{x}, {y}"),
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Self::to_string).collect();
                out.write_str(&items.join(", "))
            }
            Self::File(path) | Self::UntrustedFile(path) => write!(out, "{}", path.display()),
        }
    }
}

impl From<f64> for Literal {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<i32> for Literal {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<bool> for Literal {
    fn from(on: bool) -> Self {
        Self::Toggle(on)
    }
}

impl From<&str> for Literal {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<(f64, f64)> for Literal {
    fn from((x, y): (f64, f64)) -> Self {
        Self::Pair(x, y)
    }
}
