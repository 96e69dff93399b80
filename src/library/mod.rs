//! The built-in nodes, a file for each family. They are thin: the work is done in the layers below.

mod fields;
mod mappers;
mod merges;
mod output;
mod partitions;
pub mod reference;
mod shapes;
#[cfg(test)]
pub mod tests;

use std::sync::{Arc, LazyLock};

use crate::graph::Library;

/// Each family's prefix and heading, in the order of menus and the manual.
pub const FAMILIES: [(&str, &str); 6] = [
    ("partition", "Partitions"),
    ("map", "Mappers"),
    ("merge", "Merges"),
    ("shape", "Shapes"),
    ("field", "Fields"),
    ("output", "Output"),
];

pub fn built_in() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        let families = [
            partitions::definitions(),
            mappers::definitions(),
            merges::definitions(),
            shapes::definitions(),
            fields::definitions(),
            output::definitions(),
        ];
        Library { definitions: families.into_iter().flatten().map(Arc::new).collect() }
    });
    &LIBRARY
}
