//! The built-in nodes, a file for each family. They are thin: the work is done in the layers below.

#[cfg(feature = "by-example")]
mod by_example;
mod cell_fields;
mod cells;
mod colours;
mod flows;
mod growers;
mod growth;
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
mod reshapers;
mod scatters;
mod script;
mod shape_tools;
mod shapes;
mod styles;
mod surfaces;
mod tangle_stages;
mod tangles;
#[cfg(test)]
pub mod tests;

use std::sync::{Arc, LazyLock};

use crate::graph::{Body, Definition, Input, Kind, Library, NOTE};

/// Each family's prefix and heading, in the order of menus and the manual.
pub const FAMILIES: [(&str, &str); 19] = [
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

pub fn built_in() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        let families = [
            partitions::definitions(),
            scatters::definitions(),
            mappers::definitions(),
            reshapers::definitions(),
            loops::definitions(),
            script::definitions(),
            merges::definitions(),
            tangles::definitions(),
            tangle_stages::definitions()
                .into_iter()
                .map(tangle_stages::staged)
                .collect(),
            flows::definitions(),
            growth::definitions(),
            growers::definitions(),
            surfaces::definitions(),
            #[cfg(feature = "by-example")]
            by_example::definitions(),
            maps::definitions(),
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
            vec![note()],
        ];
        Library {
            definitions: families.into_iter().flatten().map(Arc::new).collect(),
        }
    });
    &LIBRARY
}

fn note() -> Definition {
    Definition {
        kind: NOTE.into(),
        title: "Note".into(),
        help: "A few words on the canvas, for whoever opens the graph next.".into(),
        synonyms: "comment sticky remark",
        inputs: vec![Arc::new(
            Input::new("text", "What it says.", Kind::Paragraphs).with_default(""),
        )],
        outputs: Vec::new(),
        symmetry: None,
        body: Body::Broken("a note gives nothing.".into()),
    }
}
