//! The `check` command, which prints the problems of a graph without drawing it.

use std::path::Path;
use std::sync::Arc;

use super::{Failure, messages};
use crate::eval::{Evaluator, Extent, Severity};
use crate::graph::pack::Shelf;
use crate::library;

/// It fails on a warning as well as on an error, but not on a note.
pub fn run(shelf: &Shelf, graph: &Path) -> Result<(), Failure> {
    let document = shelf.open_graph(graph)?;
    let problems = Evaluator::new(shelf.host, library::built_in())
        .evaluate(&document, Extent::Check, &Arc::default())
        .problems;

    let source = graph.display().to_string();
    for problem in &problems {
        messages::problem(problem, &source, &document);
    }

    let has_only_notes = problems
        .iter()
        .all(|problem| problem.severity == Severity::Note);
    if !has_only_notes {
        return Err(Failure::Reported);
    }
    messages::say(&format!("{source}: no problems found."));
    Ok(())
}
