//! The `pack` commands.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::messages::{print, printable, say};
use crate::base::Result;
use crate::eval::{Evaluator, Extent, Severity};
use crate::formats::file_types::has_suffix;
use crate::graph::pack::{Origin, Pack, Shelf, workshop};
use crate::graph::{Document, file};
use crate::library;

#[derive(clap::Subcommand)]
pub enum Verb {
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

impl Verb {
    pub fn run(self, shelf: &Shelf) -> Result<(), Failure> {
        let done = match self {
            Self::New { folder } => {
                format!(
                    "Wrote the pack {} in {}.",
                    workshop::create(shelf.host, &folder)?.name,
                    folder.display()
                )
            }
            Self::Build { folder, output } => build(shelf, &folder, output)?,
            Self::Install { file, link: true } => shelf.work_on(&file)?.message,
            Self::Install { file, link: false } => shelf.install(&file)?.message,
            Self::List => return list(shelf),
            Self::Remove { name } => shelf.remove(&name)?,
            Self::Update { name, graph } => update(shelf, &name, &graph)?,
        };
        say(&printable(&done));
        Ok(())
    }
}

fn build(shelf: &Shelf, folder: &Path, output: Option<PathBuf>) -> Result<String, Failure> {
    let pack = Arc::new(Pack::open(shelf.host, folder, library::built_in())?);
    let path = output.unwrap_or_else(|| {
        format!("{}-{}.inkpack", pack.manifest.name, pack.manifest.version).into()
    });
    if !has_suffix(&path, "inkpack") {
        return Err(Failure::Usage(format!(
            "{}: the name must end in .inkpack.",
            path.display()
        )));
    }
    let mut evaluator = Evaluator::new(shelf.host, library::built_in());
    let mut draws = |name: &str, document: &Document| {
        let evaluation = evaluator.evaluate(document, Extent::Picture, &Arc::default());
        let problems = evaluation
            .problems
            .iter()
            .filter(|problem| problem.severity != Severity::Note);
        problems.for_each(|problem| {
            say(&format!(
                "warning: {}",
                printable(&problem.located(name, document).to_string())
            ))
        });
        evaluation.picture.is_some()
    };
    // A node may need something that its thumbnail cannot give it, so only an example is reason to refuse.
    pack.nodes
        .keys()
        .for_each(|kind| _ = shelf.demo(&pack, kind).map(|demo| draws(kind, &demo)));
    if let Some((name, _)) = pack
        .examples_on(shelf)
        .find(|(name, example)| !draws(&format!("presets/{name}.ron"), example))
    {
        return Err(format!("the example \"{name}\" cannot be drawn.").into());
    }
    pack.export(shelf.host, &path)?;
    Ok(format!("Wrote {}.", path.display()))
}

fn update(shelf: &Shelf, name: &str, graph: &Path) -> Result<String> {
    if !shelf.host.is_file(graph) || file::is_picture(graph) {
        return Err(format!("{} is not a graph's own file.", graph.display()).into());
    }
    let mut document = shelf.open(graph)?;
    document.packs_in_use().get(name).ok_or(format!(
        "{} does not use a pack \"{name}\".",
        graph.display()
    ))?;
    shelf.update(&mut document, name)?;
    let version = document
        .packs
        .get(name)
        .and_then(|record| record.version.as_ref())
        .map(ToString::to_string)
        .unwrap_or_default();
    file::save(shelf.host, &document, graph)
        .map(|()| format!("{} now uses {name} {version}.", graph.display()))
}

fn list(shelf: &Shelf) -> Result<(), Failure> {
    shelf
        .broken()
        .values()
        .for_each(|why| say(&format!("warning: {}", printable(&why.to_string()))));
    let mut lines = Vec::new();
    for pack in shelf.packs() {
        let origin = match &pack.origin {
            Origin::Folder(folder) => format!("in {}", folder.display()),
            Origin::Archive => "installed".into(),
            Origin::BuiltIn => "built in".into(),
        };
        let manifest = &pack.manifest;
        let nodes: Vec<_> = pack
            .nodes
            .keys()
            .map(|kind| &kind[manifest.name.len() + 1..])
            .collect();
        lines.push(format!("{} {} ({origin})", manifest.name, manifest.version));
        lines.extend(
            [
                manifest.description.clone(),
                manifest.credit(),
                format!("Nodes: {}", nodes.join(", ")),
            ]
            .map(|line| format!("    {line}")),
        );
    }
    print(
        &lines
            .iter()
            .map(|line| printable(line) + "\n")
            .collect::<String>(),
    )
}
