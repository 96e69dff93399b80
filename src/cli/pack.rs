//! The `pack` commands, which make, install, list and remove node packs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::messages::{print_lines, printable, say, warn};
use crate::base::{Error, Result};
use crate::eval::{Evaluator, Extent, Severity};
use crate::formats::file_types::has_suffix;
use crate::graph::pack::{Pack, PackOrigin, Shelf, workshop};
use crate::graph::{Document, file};
use crate::library;

#[derive(clap::Subcommand)]
pub enum PackSubcommand {
    /// Write a pack with two working nodes and an example, named after its folder
    New { folder: PathBuf },
    /// Check a pack's folder and zip it, to send to others
    Build {
        folder: PathBuf,
        /// The file to write. Without it, NAME-VERSION.inkpack
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Install an .inkpack or a pack's folder. Older versions stay, for the graphs that use them
    Install {
        file: PathBuf,
        /// Use the folder where it lies, so that changes to it show at once
        #[arg(long)]
        link: bool,
    },
    /// List the packs, with their credits and their nodes
    List,
    /// Remove every version of a pack, or with NAME@VERSION just one
    Remove { name: String },
    /// Move a graph to the newest installed version of a pack, which may change its picture.
    /// The file is saved as the editor would save it, without comments
    Update { name: String, graph: PathBuf },
}

impl PackSubcommand {
    pub fn run(self, shelf: &Shelf) -> Result<(), Failure> {
        let confirmation = match self {
            Self::New { folder } => create(shelf, &folder)?,
            Self::Build { folder, output } => build(shelf, &folder, output)?,
            Self::Install { file, link: true } => shelf.work_on(&file)?.message,
            Self::Install { file, link: false } => shelf.install(&file)?.message,
            Self::List => return list(shelf),
            Self::Remove { name } => shelf.remove(&name)?,
            Self::Update { name, graph } => update(shelf, &name, &graph)?,
        };
        say(&printable(&confirmation));
        Ok(())
    }
}

fn create(shelf: &Shelf, folder: &Path) -> Result<String> {
    let name = workshop::create(shelf.host, folder)?.name;
    Ok(format!("Wrote the pack {name} in {}.", folder.display()))
}

fn build(shelf: &Shelf, folder: &Path, output: Option<PathBuf>) -> Result<String, Failure> {
    let pack = Arc::new(Pack::open(shelf.host, folder, library::built_in())?);
    let manifest = &pack.manifest;
    let path =
        output.unwrap_or_else(|| format!("{}-{}.inkpack", manifest.name, manifest.version).into());
    if !has_suffix(&path, "inkpack") {
        let error = Error::invalid("the name must end in .inkpack.").in_file(path.display());
        return Err(Failure::Usage(error));
    }

    draw_nodes_and_examples(shelf, &pack)?;
    pack.export(shelf.host, &path)?;
    Ok(format!("Wrote {}.", path.display()))
}

/// Tries out all that a pack holds, and warns of its problems. Only an example must draw, since a
/// node may need an input that its demonstration cannot give it.
fn draw_nodes_and_examples(shelf: &Shelf, pack: &Arc<Pack>) -> Result<()> {
    let mut evaluator = Evaluator::new(shelf.host, library::built_in());

    for kind in pack.nodes.keys() {
        if let Some(demo) = shelf.demo(pack, kind) {
            draw_and_warn(&mut evaluator, kind, &demo);
        }
    }
    for (name, example) in pack.linked_examples(shelf) {
        let has_picture = draw_and_warn(&mut evaluator, &format!("presets/{name}.ron"), &example);
        if !has_picture {
            let message = format!("the example \"{name}\" cannot be drawn.");
            return Err(Error::invalid(message));
        }
    }
    Ok(())
}

/// Evaluates a document, prints its errors and warnings, and returns whether it gave a picture.
fn draw_and_warn(evaluator: &mut Evaluator, source: &str, document: &Document) -> bool {
    let evaluation = evaluator.evaluate(document, Extent::Picture, &Arc::default());
    for problem in &evaluation.problems {
        if problem.severity != Severity::Note {
            warn(&problem.located_error(source, document));
        }
    }
    evaluation.picture.is_some()
}

fn update(shelf: &Shelf, pack_name: &str, graph: &Path) -> Result<String> {
    let file_name = graph.display();
    if !shelf.host.is_file(graph) || file::is_export(graph) {
        let message = format!("{file_name} is not a graph's own file.");
        return Err(Error::invalid(message));
    }
    let mut document = shelf.open_graph(graph)?;
    if !document.packs_in_use().contains_key(pack_name) {
        let message = format!("{file_name} does not use a pack \"{pack_name}\".");
        return Err(Error::invalid(message));
    }

    shelf.update(&mut document, pack_name)?;
    file::save(shelf.host, &document, graph)?;

    let record = document.packs.get(pack_name);
    let version = record.and_then(|record| record.version.as_ref());
    let version = version.map(ToString::to_string).unwrap_or_default();
    Ok(format!("{file_name} now uses {pack_name} {version}."))
}

fn list(shelf: &Shelf) -> Result<(), Failure> {
    for error in shelf.broken_packs().values() {
        warn(error);
    }
    print_lines(shelf.packs().iter().flat_map(|pack| describe(pack)))
}

/// The lines about one pack in the list.
fn describe(pack: &Pack) -> [String; 4] {
    let manifest = &pack.manifest;
    let origin = match &pack.origin {
        PackOrigin::Folder(folder) => format!("in {}", folder.display()),
        PackOrigin::Archive => "installed".into(),
        PackOrigin::BuiltIn => "built in".into(),
    };

    // Each kind is `pack:node`.
    let prefix_length = manifest.name.len() + 1;
    let kinds = pack.nodes.keys();
    let node_names: Vec<&str> = kinds.map(|kind| &kind[prefix_length..]).collect();

    [
        format!("{} {} ({origin})", manifest.name, manifest.version),
        format!("    {}", manifest.description),
        format!("    {}", manifest.credit()),
        format!("    Nodes: {}", node_names.join(", ")),
    ]
}
