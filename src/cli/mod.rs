//! The command line: reads the arguments, runs one command, and reports how it went.
//!
//! It exits with 0 when done, 1 for bad input and 2 for bad usage. Commands pass errors up as
//! values, and only the last step turns one into text.
//!
//! In this folder, the doc comments on the types that derive from clap are the text of `--help`.

mod check;
mod export_flags;
mod failure;
mod lists;
mod messages;
mod open;
mod pack;
mod progress_bar;
mod render;
mod share;
mod stats;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::base::limits::STACK_BYTES;
use crate::formats::fonts;
use crate::graph::pack::Shelf;
use crate::host;
use crate::library;
use failure::Failure;
use pack::PackSubcommand;
use render::RenderArguments;

/// A node editor and command line for vector patterns. With no command, it opens the editor.
#[derive(Parser)]
#[command(name = "inkloom", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A .ron file, an export or the name of a preset, to open in the editor
    graph: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<CliCommand>,
}

#[derive(Subcommand)]
enum CliCommand {
    /// Draw a graph to a file
    Render(Box<RenderArguments>),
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
    Pack(PackSubcommand),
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

/// Runs the `inkloom` program with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    prime_allocator();
    start_thread_pool(&arguments);

    let host = host::desktop();
    fonts::use_fonts_of(host);
    let shelf = Shelf::new(host, host.home().as_deref(), library::built_in());

    match run(arguments, &shelf) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.report();
            failure.exit_code()
        }
    }
}

fn run(arguments: Arguments, shelf: &Shelf) -> Result<(), Failure> {
    let Some(command) = arguments.command else {
        return open::in_editor(shelf, arguments.graph.as_deref());
    };
    match command {
        CliCommand::Render(render) => render.run(shelf),
        CliCommand::Check { graph } => check::run(shelf, &graph),
        CliCommand::Share {
            graph,
            output,
            trust_files,
        } => share::run(shelf, &graph, &output, trust_files),
        CliCommand::Pack(command) => command.run(shelf),
        CliCommand::Presets { json } => lists::presets(shelf, json),
        CliCommand::Nodes { json, markdown } => lists::nodes(shelf, json, markdown),
        CliCommand::Completions { shell } => print_completions(shell),
    }
}

/// Takes and frees one large block, for speed. Once glibc has freed a block of this size, it keeps
/// smaller ones for reuse, and no longer hands each back to the kernel.
fn prime_allocator() {
    const BLOCK_BYTES: usize = 30 << 20;
    drop(std::hint::black_box(Vec::<u8>::with_capacity(BLOCK_BYTES)));
}

fn start_thread_pool(arguments: &Arguments) {
    let threads = match &arguments.command {
        Some(CliCommand::Render(render)) => render.threads,
        _ => None,
    };
    // With 0, rayon chooses the number.
    let builder = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, usize::from))
        .stack_size(STACK_BYTES);

    // This fails only if the calling program has a pool already, and then that one is used.
    builder.build_global().ok();
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "inkloom", &mut script);
    messages::print(&String::from_utf8_lossy(&script))
}
