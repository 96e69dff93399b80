//! What happens when no command is given: the editor opens, with the graph that was named.

use std::path::Path;

use clap::CommandFactory;

use super::{Arguments, Failure};
use crate::base::{Error, Result};
use crate::graph::Document;
use crate::graph::pack::Shelf;
use crate::host::Host;

/// A word this few typing mistakes away from a command is taken to mean that command.
const MAX_TYPOS: usize = 2;

pub fn in_editor(shelf: &Shelf, graph: Option<&Path>) -> Result<(), Failure> {
    // A misspelt command arrives here as the name of a graph.
    if let Some(graph) = graph
        && !shelf.host.exists(graph)
    {
        check_not_misspelt_command(&graph.to_string_lossy()).map_err(Failure::Usage)?;
    }

    let document = graph.map(|graph| shelf.open_graph(graph)).transpose()?;
    let file = graph.filter(|graph| shelf.host.is_file(graph));
    run_editor(shelf.host, document, file).map_err(|error| {
        let example = graph.unwrap_or(Path::new("textures/cracks"));
        Failure::NoEditor {
            error,
            graph: example.display().to_string(),
        }
    })
}

fn check_not_misspelt_command(word: &str) -> Result<()> {
    let program = Arguments::command();
    for command in program.get_subcommands().map(clap::Command::get_name) {
        if strsim::damerau_levenshtein(command, word) <= MAX_TYPOS {
            return Err(Error::invalid(format!("there is no command \"{word}\"."))
                .hint(format!("Did you mean \"{command}\"?")));
        }
    }
    Ok(())
}

#[cfg(feature = "editor")]
fn run_editor(
    host: &'static dyn Host,
    document: Option<Document>,
    file: Option<&Path>,
) -> Result<()> {
    crate::editor::run(host, document, file)
}

#[cfg(not(feature = "editor"))]
fn run_editor(_: &'static dyn Host, _: Option<Document>, _: Option<&Path>) -> Result<()> {
    Err(Error::invalid("this Inkloom was built without the editor."))
}
