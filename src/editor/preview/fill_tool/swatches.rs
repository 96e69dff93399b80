//! What the palette offers to fill with.
//!
//! Every pattern is a whole graph: a preset, a file of the user's, a graph around a pack's node, or
//! one from the folder beside this file. Those last draw in the region itself, and leave its
//! colour.

use std::path::{Path, PathBuf};

use crate::base::Result;
use crate::geometry::Colour;
use crate::graph::edit::THIS_REGION;
use crate::graph::pack::Shelf;
use crate::graph::{Definition, Document, Kind, Node, NodeId, OUTPUT, Setting, file, presets};

/// Presets are drawn for a whole page, and regions are smaller.
const PRESET_SIZE: f64 = 0.45;

/// The graphs that are made for filling, each with the layout that suits it.
const LINE_GRAPHS: [(&str, &str); 6] = [
    (include_str!("swatches/hatching.ron"), "follow"),
    (include_str!("swatches/waves.ron"), "follow"),
    (include_str!("swatches/contours.ron"), "each"),
    (include_str!("swatches/stipple.ron"), "run-on"),
    (include_str!("swatches/scales.ron"), "follow"),
    (include_str!("swatches/pebbles.ron"), "each"),
];
const VINES_GRAPH: &str = include_str!("swatches/vines.ron");
/// The graph of every tangle below, with room for its title and its rules.
const TANGLE_GRAPH: &str = include_str!("swatches/tangle.ron");
/// Each begins with a comment that is its title. A blank line parts it from the next.
const TANGLE_RULES: &str = include_str!("swatches/tangles.txt");

const TANGLE_PRESETS: [&str; 3] = ["tangles/coral", "tangles/river", "tangles/cells"];
const GROWTH_PRESETS: [&str; 4] = [
    "growth/vines",
    "growth/currents",
    "growth/radial-rings",
    "art/flow-leaves",
];
const PICTURE_PRESETS: [&str; 4] = [
    "art/wave-scales",
    "art/pebble-beach",
    "art/dunes",
    "art/sunset-mosaic",
];

#[derive(Clone, Debug, PartialEq)]
pub enum FillSwatch {
    Colour(Colour),
    Pattern(PatternSwatch),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PatternSwatch {
    pub title: String,
    source: SwatchSource,
    /// The fill's layout and size to start with.
    pub layout: &'static str,
    pub size: f64,
}

#[derive(Clone, Debug, PartialEq)]
enum SwatchSource {
    /// The text of a graph.
    Text(String),
    /// The name of a preset, or the path of a file.
    Graph(PathBuf),
    /// A pack's node, with the inputs that take the region.
    PackNode { kind: String, inputs: Vec<String> },
}

pub struct SwatchSection {
    pub heading: &'static str,
    pub swatches: Vec<PatternSwatch>,
}

/// The first pattern of the palette, so that a click fills before anything has been picked.
impl Default for FillSwatch {
    fn default() -> Self {
        let [(text, layout), ..] = LINE_GRAPHS;
        Self::Pattern(PatternSwatch::from_text(text.into(), layout))
    }
}

impl FillSwatch {
    pub fn of_file(path: &Path) -> Self {
        Self::Pattern(PatternSwatch::of_file(path))
    }
}

impl PatternSwatch {
    pub fn of_file(path: &Path) -> Self {
        let name = path.file_stem().unwrap_or_default();
        Self {
            title: name.to_string_lossy().into_owned(),
            source: SwatchSource::Graph(path.into()),
            layout: "run-on",
            size: PRESET_SIZE,
        }
    }

    fn from_text(text: String, layout: &'static str) -> Self {
        let title = parse(&text).map(|graph| graph.main.title);
        Self {
            title: title.unwrap_or_default(),
            source: SwatchSource::Text(text),
            layout,
            size: 1.0,
        }
    }

    fn of_preset(name: &str, layout: &'static str) -> Option<Self> {
        Some(Self {
            title: presets::preset(name).ok()?.main.title,
            source: SwatchSource::Graph(name.into()),
            layout,
            size: PRESET_SIZE,
        })
    }

    /// A pack's node can fill if it gives a pattern, and needs nothing wired in but patterns.
    fn of_pack_node(definition: &Definition) -> Option<Self> {
        let inputs = definition.inputs.iter();
        let required: Vec<_> = inputs
            .filter(|input| input.default.is_none() && !input.optional)
            .collect();
        let can_fill = definition.output(None)?.kind == Kind::Pattern
            && required.iter().all(|input| input.kind == Kind::Pattern);

        can_fill.then(|| Self {
            title: definition.title.clone(),
            source: SwatchSource::PackNode {
                kind: definition.kind.clone(),
                inputs: required.iter().map(|input| input.name.clone()).collect(),
            },
            layout: if required.is_empty() {
                "run-on"
            } else {
                "each"
            },
            size: if required.is_empty() {
                PRESET_SIZE
            } else {
                1.0
            },
        })
    }

    pub fn graph(&self, shelf: &Shelf) -> Result<Document> {
        match &self.source {
            SwatchSource::Text(text) => parse(text),
            SwatchSource::Graph(path) => shelf.open_graph(path),
            SwatchSource::PackNode { kind, inputs } => {
                let mut graph = graph_around(kind, inputs);
                shelf.link(&mut graph);
                Ok(graph)
            }
        }
    }

    /// Tells its picture from every other's. A file's changes whenever that is saved.
    pub fn thumbnail_key(&self, shelf: &Shelf) -> String {
        match &self.source {
            SwatchSource::Text(_) => self.title.clone(),
            SwatchSource::PackNode { kind, .. } => kind.clone(),
            SwatchSource::Graph(path) if path.is_relative() => format!("{path:?}"),
            SwatchSource::Graph(path) => {
                let metadata = shelf.host.metadata(path).ok();
                format!("{path:?} {:?}", metadata.and_then(|it| it.modified))
            }
        }
    }
}

/// The patterns that come with Inkloom.
pub fn built_in() -> Vec<SwatchSection> {
    let of_presets = |names: &[&str], layout: &'static str| -> Vec<PatternSwatch> {
        let swatches = names.iter().map(|it| PatternSwatch::of_preset(it, layout));
        swatches.flatten().collect()
    };

    let lines = LINE_GRAPHS.map(|(text, layout)| PatternSwatch::from_text(text.into(), layout));

    let mut tangles: Vec<PatternSwatch> = TANGLE_RULES.split("\n\n").map(tangle).collect();
    tangles.extend(of_presets(&TANGLE_PRESETS, "each"));

    let mut growth = vec![PatternSwatch::from_text(VINES_GRAPH.into(), "each")];
    growth.extend(of_presets(&GROWTH_PRESETS, "run-on"));

    let mut textures = PICTURE_PRESETS.to_vec();
    textures.extend(presets::names().filter(|name| name.starts_with("textures/")));

    let section = |heading, swatches| SwatchSection { heading, swatches };
    vec![
        section("Lines and dots", lines.into()),
        section("Tangles", tangles),
        section("Vines and flows", growth),
        section("Textures", of_presets(&textures, "run-on")),
    ]
}

pub fn of_packs(shelf: &Shelf) -> Vec<PatternSwatch> {
    let definitions = shelf.definitions().iter();
    definitions
        .filter_map(|definition| PatternSwatch::of_pack_node(definition))
        .collect()
}

fn tangle(rules: &str) -> PatternSwatch {
    let (title, rules) = rules.split_once('\n').unwrap_or_default();
    let text = TANGLE_GRAPH
        .replace("TITLE", title.trim_start_matches("# "))
        .replace("RULES", rules.trim());
    PatternSwatch::from_text(text, "each")
}

fn parse(text: &str) -> Result<Document> {
    file::parse(text.as_bytes(), "the palette", file::LinkScope::NOWHERE)
}

/// A graph that draws one node, with the region wired into some of its inputs.
fn graph_around(kind: &str, inputs: &[String]) -> Document {
    let mut graph = Document::default();
    let mut add = |id: &str, kind: &str, wires: &[(&str, &str)]| {
        let wires = wires
            .iter()
            .map(|&(input, from)| (input.into(), Setting::from(NodeId::from(from))));
        let node = Node {
            kind: kind.into(),
            inputs: wires.collect(),
            ..Node::default()
        };
        graph.main.nodes.insert(id.into(), node);
    };

    let name = kind.rsplit(':').next().unwrap_or(kind);
    let wires: Vec<_> = inputs
        .iter()
        .map(|it| (it.as_str(), "this-region"))
        .collect();
    add("this-region", THIS_REGION, &[]);
    add(name, kind, &wires);
    add(OUTPUT, OUTPUT, &[("pattern", name)]);
    graph
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::edit::{FILL, NetworkEditor};
    use crate::library::tests::{evaluate, graph};

    #[test]
    fn every_swatch_draws_in_a_region_with_no_problem() {
        let library = crate::library::built_in();
        let shelf = Shelf::new(crate::host::memory(), None, library);
        let built_in = built_in().into_iter().flat_map(|section| section.swatches);

        for swatch in built_in.chain(of_packs(&shelf)) {
            let mut document = graph("d shape.circle radius=150\ng artwork.gather drawing=@d");
            let mut editor = NetworkEditor {
                document: &mut document,
                group: None,
                library,
            };
            let mut settings = editor
                .add_pattern_of(swatch.graph(&shelf).unwrap())
                .unwrap();
            settings.insert("select".into(), Setting::Value(true.into()));
            settings.insert("layout".into(), Setting::Value(swatch.layout.into()));
            settings.insert("size".into(), Setting::Value(2.into()));
            editor.add_fill(FILL, settings).unwrap();

            let evaluation = evaluate(&document);
            assert_eq!(evaluation.problems, [], "{}", swatch.title);
            let picture = evaluation.picture.unwrap();
            assert!(picture.pattern.curves().len() > 5, "{}", swatch.title);
        }
    }
}
