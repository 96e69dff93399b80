//! The graphs and drawings that ship inside the binary.

use super::{Document, file};
use crate::base::{Error, Result};

/// The path and content of each file in the folder of presets. The build script writes this list.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/presets.rs"));

/// The names of the graphs, such as `textures/cracks`.
pub fn names() -> impl Iterator<Item = &'static str> {
    FILES
        .iter()
        .filter_map(|(path, _)| path.strip_suffix(".ron"))
}

/// Opens the graph of that name.
pub fn preset(name: &str) -> Result<Document> {
    let Some(bytes) = content_of(&format!("{name}.ron")) else {
        let message = format!("there is no file or preset called \"{name}\".");
        return Err(Error::invalid(message).did_you_mean(name, names()));
    };
    file::parse(bytes, name, file::LinkScope::NOWHERE)
}

/// The content of the built-in drawing of that name.
pub fn drawing(name: &str) -> Result<&'static [u8]> {
    content_of(&format!("drawings/{name}")).ok_or_else(|| {
        Error::invalid(format!("there is no built-in drawing \"{name}\"."))
            .did_you_mean(name, drawing_names())
    })
}

fn drawing_names() -> impl Iterator<Item = &'static str> {
    FILES
        .iter()
        .filter_map(|(path, _)| path.strip_prefix("drawings/"))
}

fn content_of(wanted_path: &str) -> Option<&'static [u8]> {
    let &(_, bytes) = FILES.iter().find(|&&(path, _)| path == wanted_path)?;
    Some(bytes)
}
