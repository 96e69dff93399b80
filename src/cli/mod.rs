//! The command line. It exits with 0 when done, 1 for bad input and 2 for bad usage.

mod finish;
mod lists;
mod messages;
mod pack;
mod progress_bar;
mod render;
mod stats;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{CommandFactory, Parser, Subcommand};

use crate::base::limits::STACK_BYTES;
use crate::eval::{Evaluator, Extent, Severity};
use crate::formats::file_types::has_suffix;
use crate::formats::fonts;
use crate::graph::Document;
use crate::graph::pack::Shelf;
use crate::host;
use crate::library;

/// A node editor and command line for vector patterns. With no command, it opens the editor.
#[derive(Parser)]
#[command(name = "inkloom", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A .ron file, an export or the name of a preset, to open in the editor
    graph: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Draw a graph to a file
    Render(Box<render::Render>),
    /// Report every problem in a graph without drawing it
    Check {
        /// A .ron file, an export or the name of a preset
        graph: PathBuf,
    },
    /// Write a graph as one file, with its pack nodes and drawings inside
    Share {
        /// A .ron file, an export or the name of a preset
        graph: PathBuf,
        /// The .ron file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Also carry the files that it links outside its own folder
        #[arg(long)]
        trust_files: bool,
    },
    /// Make, install and remove node packs
    #[command(subcommand)]
    Pack(pack::Verb),
    /// List the built-in graphs and their parameters
    Presets {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// List the kinds of node
    Nodes {
        /// Print JSON, with every input
        #[arg(long)]
        json: bool,
        /// Print the reference page of the manual
        #[arg(long, conflicts_with = "json")]
        markdown: bool,
    },
    /// Print a script that completes commands and flags in a shell
    Completions { shell: clap_complete::Shell },
}

enum Failure {
    Input(String),
    Usage(String),
    /// Bad input, whose problems have been printed.
    Reported,
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Input(message)
    }
}

impl From<crate::base::Error> for Failure {
    fn from(error: crate::base::Error) -> Self {
        Self::Input(error.to_string())
    }
}

/// Runs the `inkloom` program with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    // Once glibc has freed a block this large, it keeps smaller ones for reuse and does not hand each back to the kernel.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    let threads = if let Some(Command::Render(render)) = &arguments.command {
        render.threads
    } else {
        None
    };
    // This fails only when the program that called us has a pool already, and then that one serves.
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, usize::from))
        .stack_size(STACK_BYTES)
        .build_global()
        .ok();
    let host = host::desktop();
    fonts::use_fonts_of(host);
    let shelf = &Shelf::new(host, host.home().as_deref(), library::built_in());
    let outcome = match arguments.command {
        Some(Command::Render(render)) => render.run(shelf),
        Some(Command::Share {
            graph,
            output,
            trust_files,
        }) => share(shelf, &graph, &output, trust_files),
        Some(Command::Pack(verb)) => verb.run(shelf),
        Some(Command::Check { graph }) => check(shelf, &graph),
        Some(Command::Presets { json }) => lists::presets(shelf, json),
        Some(Command::Nodes { json, markdown }) => lists::nodes(shelf, json, markdown),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "inkloom", &mut script);
            messages::print(&String::from_utf8_lossy(&script))
        }
        None => open_editor(shelf, arguments.graph.as_deref()),
    };
    let Err(failure) = outcome else {
        return ExitCode::SUCCESS;
    };
    if let Failure::Input(message) | Failure::Usage(message) = &failure {
        messages::say(&format!("error: {message}"));
    }
    ExitCode::from(if matches!(failure, Failure::Usage(_)) {
        2
    } else {
        1
    })
}

fn open_editor(shelf: &Shelf, graph: Option<&Path>) -> Result<(), Failure> {
    let word = graph
        .filter(|graph| !shelf.host.exists(graph))
        .map(Path::to_string_lossy)
        .unwrap_or_default();
    let program = Arguments::command();
    let mut commands = program.get_subcommands().map(clap::Command::get_name);
    if let Some(command) = commands.find(|name| strsim::damerau_levenshtein(name, &word) <= 2) {
        return Err(Failure::Usage(format!(
            "there is no command \"{word}\". Did you mean \"{command}\"?"
        )));
    }
    let document = graph.map(|graph| shelf.open(graph)).transpose()?;
    #[cfg(feature = "editor")]
    let opened = crate::editor::run(
        shelf.host,
        document,
        graph.filter(|graph| shelf.host.is_file(graph)),
    );
    #[cfg(not(feature = "editor"))]
    let opened = {
        drop(document);
        Err("this Inkloom was built without the editor.".to_string())
    };
    let example = graph.map_or("textures/cracks".into(), Path::to_string_lossy);
    opened.map_err(|why| {
        format!("{why}\nTo draw without a window, use: inkloom render {example} -o pattern.svg")
            .into()
    })
}

fn share(shelf: &Shelf, graph: &Path, output: &Path, trust_files: bool) -> Result<(), Failure> {
    if !has_suffix(output, "ron") {
        return Err(Failure::Usage(format!(
            "{}: the name must end in .ron.",
            output.display()
        )));
    }
    let mut document = shelf.open(graph)?;
    if trust_files {
        document.trust_files();
    }
    Ok(document
        .share(shelf.host, output)
        .map_err(|why| why.to_string() + advice_on_trust(&document))?)
}

fn advice_on_trust(document: &Document) -> &'static str {
    if document.foreign_files().is_empty() {
        ""
    } else {
        " If you know the file and mean to pass it on, add --trust-files."
    }
}

fn check(shelf: &Shelf, graph: &Path) -> Result<(), Failure> {
    let document = shelf.open(graph)?;
    let problems = Evaluator::new(shelf.host, library::built_in())
        .evaluate(&document, Extent::Check, &Arc::default())
        .problems;
    problems
        .iter()
        .for_each(|problem| messages::problem(problem, &graph.display().to_string(), &document));
    if problems
        .iter()
        .any(|problem| problem.severity != Severity::Note)
    {
        return Err(Failure::Reported);
    }
    messages::say(&format!("{}: no problems found.", graph.display()));
    Ok(())
}
