//! The graphs and drawings that ship inside the binary.

use super::{Document, file};
use crate::base::Result;
use crate::base::did_you_mean;

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/presets.rs"));

pub fn names() -> impl Iterator<Item = &'static str> {
    FILES
        .iter()
        .filter_map(|(name, _)| name.strip_suffix(".ron"))
}

pub fn preset(name: &str) -> Result<Document> {
    match FILES
        .iter()
        .find(|(file, _)| file.strip_suffix(".ron") == Some(name))
    {
        Some((_, bytes)) => file::parse(bytes, name, file::Reach::NOWHERE),
        None => Err(format!(
            "there is no file or preset called \"{name}\".{}",
            did_you_mean(name, names())
        )
        .into()),
    }
}

pub fn drawing(name: &str) -> Result<&'static [u8]> {
    let drawings = FILES
        .iter()
        .filter_map(|&(file, bytes)| Some((file.strip_prefix("drawings/")?, bytes)));
    drawings
        .clone()
        .find(|drawing| drawing.0 == name)
        .map(|drawing| drawing.1)
        .ok_or_else(|| {
            format!(
                "there is no built-in drawing \"{name}\".{}",
                did_you_mean(name, drawings.map(|drawing| drawing.0))
            )
        })
        .map_err(Into::into)
}
