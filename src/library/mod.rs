//! The built-in nodes, with a file for each group of related ones.
//!
//! A file declares its nodes with the `nodes!` macro, which makes the function `definitions` that
//! lists them. The doc comments in a declaration are the help that users read. A node's body is
//! thin: it hands its inputs to the layers below, where the work is done.
//!
//! Saved graphs name each node by its kind and each input by its name, so neither may change.

mod artwork;
#[cfg(feature = "by-example")]
mod by_example;
mod cell_fields;
mod cells;
mod colours;
mod custom_fields;
mod fills;
mod flows;
mod growers;
mod growth;
mod image_fields;
mod loops;
mod mappers;
mod maps;
mod maths;
mod merges;
mod output;
mod partitions;
mod placement;
mod points;
mod position_fields;
pub mod reference;
mod relief;
mod reshapers;
mod scatters;
mod script;
mod shape_tools;
mod shapes;
mod shared;
mod styles;
mod surfaces;
mod tangle_stages;
mod tangles;
#[cfg(test)]
pub mod tests;

use std::sync::{Arc, LazyLock};

use crate::base::Error;
use crate::graph::{Body, Definition, Input, Kind, Library, NOTE};

/// Each family's prefix and heading, in the order of menus and the manual. The prefix is the part
/// of a node's kind before the dot.
pub const FAMILIES: [(&str, &str); 20] = [
    ("artwork", "Your artwork"),
    ("partition", "Partitions"),
    ("scatter", "Scattering"),
    ("map", "Mappers"),
    ("merge", "Merges"),
    ("tangle", "Tangles"),
    ("flow", "Flows"),
    ("growth", "Growth"),
    ("surface", "Surfaces"),
    ("example", "From an example"),
    ("terrain", "Maps"),
    ("style", "Paint and layers"),
    ("shape", "Shapes"),
    ("field", "Fields"),
    ("math", "Maths"),
    ("colour", "Colours"),
    ("cell", "Cells"),
    ("point", "Points"),
    ("output", "Output"),
    ("note", "Notes"),
];

/// The library of all built-in nodes. It is made on first use.
pub fn built_in() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library {
        definitions: all_definitions().map(Arc::new).collect(),
    });
    &LIBRARY
}

/// Within a family, menus and the manual list the nodes in this order.
fn all_definitions() -> impl Iterator<Item = Definition> {
    let stages = tangle_stages::definitions().into_iter();
    let groups = [
        artwork::definitions(),
        partitions::definitions(),
        scatters::definitions(),
        mappers::definitions(),
        reshapers::definitions(),
        loops::definitions(),
        script::definitions(),
        merges::definitions(),
        fills::definitions(),
        tangles::definitions(),
        stages.map(tangle_stages::with_chaining).collect(),
        flows::definitions(),
        growth::definitions(),
        growers::definitions(),
        surfaces::definitions(),
        #[cfg(feature = "by-example")]
        by_example::definitions(),
        maps::definitions(),
        relief::definitions(),
        styles::definitions(),
        shapes::definitions(),
        shape_tools::definitions(),
        placement::definitions(),
        position_fields::definitions(),
        image_fields::definitions(),
        custom_fields::definitions(),
        cell_fields::definitions(),
        maths::definitions(),
        colours::definitions(),
        cells::definitions(),
        points::definitions(),
        output::definitions(),
        vec![note()],
    ];
    groups.into_iter().flatten()
}

/// A note has no output, so `nodes!` cannot declare it.
fn note() -> Definition {
    let text = Input::new("text", "What it says.", Kind::Paragraphs).with_default("");
    Definition {
        kind: NOTE.into(),
        title: "Note".into(),
        help: "A few words on the canvas, for whoever opens the graph next.".into(),
        synonyms: "comment sticky remark",
        inputs: vec![Arc::new(text)],
        outputs: Vec::new(),
        symmetry: None,
        body: Body::Broken(Error::invalid("a note gives nothing.")),
    }
}
