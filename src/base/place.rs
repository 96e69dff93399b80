//! Where an error happened, as data that the editor can act on and the command line can print.

use std::fmt;

/// A place in the user's work. Any of its parts may be unknown.
///
/// With a label, a file, a line, a column, a node and an input, it reads
/// `script bad.rhai, line 2, column 7, node "star", "tips"`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// Words that go before the other parts, such as "script" or "cannot read", or stand alone.
    pub label: Option<String>,
    pub file: Option<String>,
    /// Counted from 1.
    pub line: Option<usize>,
    /// Counted from 1.
    pub column: Option<usize>,
    pub node: Option<String>,
    pub input: Option<String>,
    /// An input that is exposed, under the name that it has there.
    pub parameter: Option<String>,
}

impl Place {
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn file(mut self, name: impl fmt::Display) -> Self {
        self.file = Some(name.to_string());
        self
    }

    pub fn line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    pub fn column(mut self, column: usize) -> Self {
        self.column = Some(column);
        self
    }

    pub fn node(mut self, id: impl fmt::Display) -> Self {
        self.node = Some(id.to_string());
        self
    }

    pub fn input(mut self, name: impl Into<String>) -> Self {
        self.input = Some(name.into());
        self
    }

    pub fn parameter(mut self, name: impl Into<String>) -> Self {
        self.parameter = Some(name.into());
        self
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts = [
            self.file.clone(),
            self.line.map(|line| format!("line {line}")),
            self.column.map(|column| format!("column {column}")),
            self.node.as_ref().map(|id| format!("node \"{id}\"")),
            self.input.as_ref().map(|name| format!("\"{name}\"")),
            self.parameter
                .as_ref()
                .map(|name| format!("parameter \"{name}\"")),
        ];
        let known_parts: Vec<String> = parts.into_iter().flatten().collect();

        match &self.label {
            Some(label) if known_parts.is_empty() => write!(out, "{label}"),
            Some(label) => write!(out, "{label} {}", known_parts.join(", ")),
            None => write!(out, "{}", known_parts.join(", ")),
        }
    }
}
