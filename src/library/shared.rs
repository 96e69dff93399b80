//! Small helpers that the nodes of several families use.

use crate::base::convert::floor_count;
use crate::geometry::Labels;
use crate::graph::FileData;

/// The item that a fraction in `0..=1` falls on, when each has an equal part of that range.
/// There must be at least one item.
pub fn pick_by_fraction<T>(items: &[T], fraction: f64) -> &T {
    let index = floor_count(fraction * items.len() as f64);
    &items[index.min(items.len() - 1)]
}

/// The labels that the user typed into a list input, as one set.
pub fn label_set(names: &[String]) -> Labels {
    Labels::from_names(names.iter().map(String::as_str))
}

/// The notes of a file's reader, each with the name of the file before it.
pub fn notes_on_file(file: &FileData, notes: impl IntoIterator<Item = String>) -> Vec<String> {
    notes
        .into_iter()
        .map(|note| format!("{}: {note}", file.name))
        .collect()
}
