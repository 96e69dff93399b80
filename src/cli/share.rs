//! The `share` command, which writes a graph as one self-contained file.

use std::path::Path;

use super::Failure;
use crate::base::Error;
use crate::formats::file_types::has_suffix;
use crate::graph::Document;
use crate::graph::pack::Shelf;

pub fn run(shelf: &Shelf, graph: &Path, output: &Path, trust_files: bool) -> Result<(), Failure> {
    if !has_suffix(output, "ron") {
        let error = Error::invalid("the name must end in .ron.").in_file(output.display());
        return Err(Failure::Usage(error));
    }

    let mut document = shelf.open_graph(graph)?;
    if trust_files {
        document.trust_files();
    }
    document.share(shelf.host, output).map_err(|error| {
        let hint = trust_hint(&document).unwrap_or_default();
        Failure::Input(error.hint(hint))
    })
}

/// What to tell the user if a graph links files that are not trusted, and so cannot be carried.
pub fn trust_hint(document: &Document) -> Option<&'static str> {
    let has_untrusted_files = !document.untrusted_files().is_empty();
    has_untrusted_files.then_some("If you know the file and mean to pass it on, add --trust-files.")
}
