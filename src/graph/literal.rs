//! A value as it is written in a graph file. It has no meaning until an input reads it.

use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Number(f64),
    Toggle(bool),
    Text(String),
    Pair(f64, f64),
    List(Vec<Literal>),
    /// Absolute in memory, and relative to the graph in its file.
    File(PathBuf),
    /// A drawing that ships inside Inkloom.
    Builtin(String),
}

/// As it would be typed after `--set NAME=`.
impl std::fmt::Display for Literal {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Toggle(on) => out.write_str(if *on { "yes" } else { "no" }),
            Self::Text(text) | Self::Builtin(text) => out.write_str(text),
            Self::Pair(x, y) => write!(out, "{x}, {y}"),
            Self::List(items) => out.write_str(&items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Self::File(path) => write!(out, "{}", path.display()),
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
