//! The built-in nodes, a file for each family. They are thin: the work is done in the layers below.

mod cell_fields;
mod cells;
mod colours;
mod flow;
mod mappers;
mod maths;
mod merges;
mod output;
mod partitions;
mod placement;
mod points;
mod position_fields;
pub mod reference;
mod reshapers;
mod scatters;
mod script;
mod shape_tools;
mod shapes;
mod styles;
#[cfg(test)]
pub mod tests;

use std::sync::{Arc, LazyLock};

use crate::graph::Library;

/// Each family's prefix and heading, in the order of menus and the manual.
pub const FAMILIES: [(&str, &str); 12] = [
    ("partition", "Partitions"),
    ("scatter", "Scattering"),
    ("map", "Mappers"),
    ("merge", "Merges"),
    ("style", "Paint and layers"),
    ("shape", "Shapes"),
    ("field", "Fields"),
    ("math", "Maths"),
    ("colour", "Colours"),
    ("cell", "Cells"),
    ("point", "Points"),
    ("output", "Output"),
];

pub fn built_in() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        let families = [
            partitions::definitions(),
            scatters::definitions(),
            mappers::definitions(),
            reshapers::definitions(),
            flow::definitions(),
            script::definitions(),
            merges::definitions(),
            styles::definitions(),
            shapes::definitions(),
            shape_tools::definitions(),
            placement::definitions(),
            position_fields::definitions(),
            cell_fields::definitions(),
            maths::definitions(),
            colours::definitions(),
            cells::definitions(),
            points::definitions(),
            output::definitions(),
        ];
        Library { definitions: families.into_iter().flatten().map(Arc::new).collect() }
    });
    &LIBRARY
}
