//! Renders documents to files. The command line and the editor both use this, so that they give
//! the same bytes.
//!
//! The files are only staged here. None replaces an existing file until the caller commits them.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Evaluation, Evaluator, Extent};
use crate::base::{Error, Progress, Result};
use crate::formats::file_types::numbered_path;
use crate::formats::{Export, ExportOptions, Format};
use crate::graph::{Document, Library};
use crate::host::{Host, StagedFile, cannot};

/// Where the exports of a batch go.
#[derive(PartialEq)]
pub enum Destination {
    File(PathBuf),
    /// A file for each document, with its number added to this name.
    Numbered(PathBuf),
    StandardOutput,
    /// The documents are evaluated, but not written.
    Nowhere,
}

/// Documents to export in one format.
pub struct Batch {
    pub documents: Vec<Document>,
    pub destination: Destination,
    pub format: Format,
    pub options: ExportOptions,
    /// Whether each export carries the graph that drew it.
    pub embeds_graph: bool,
}

/// One document that has been evaluated, and is about to be written.
pub struct PendingExport<'a> {
    pub document: &'a Document,
    pub evaluation: &'a Evaluation,
    /// If there is none, the evaluation's problems say why.
    pub export: Option<&'a Export<'a>>,
    /// Warnings about files that the export cannot carry.
    pub warnings: &'a [String],
}

impl Batch {
    /// The file that a document goes to, by its index.
    pub fn path(&self, index: usize) -> Option<PathBuf> {
        match &self.destination {
            Destination::File(path) => Some(path.clone()),
            Destination::Numbered(path) => {
                Some(numbered_path(path, index + 1, self.documents.len()))
            }
            Destination::StandardOutput | Destination::Nowhere => None,
        }
    }

    /// Evaluates each document and stages its file.
    ///
    /// `review` sees each document before it is written, and may stop the batch with an error.
    pub fn stage<E: From<Error>>(
        &self,
        host: &'static dyn Host,
        library: &'static Library,
        progress: &Arc<Progress>,
        mut review: impl FnMut(PendingExport) -> Result<(), E>,
    ) -> Result<Vec<StagedFile>, E> {
        let mut evaluator = if self.documents.len() == 1 {
            Evaluator::single_use(host, library)
        } else {
            Evaluator::new(host, library)
        };
        let embeds_graph = self.embeds_graph && self.destination != Destination::Nowhere;

        let mut staged = Vec::new();
        progress.files.expect(self.documents.len());
        for (index, document) in self.documents.iter().enumerate() {
            let evaluation = evaluator.evaluate(document, Extent::Picture, progress);
            let picture = evaluation.picture.as_ref();
            let export =
                picture.map(|picture| Export::new(picture, self.format, self.options, progress));
            let files_to_carry = (embeds_graph && export.is_some()).then_some(&evaluation.files);
            let (caption, warnings) = document.caption(host, self.format, files_to_carry)?;

            review(PendingExport {
                document,
                evaluation: &evaluation,
                export: export.as_ref(),
                warnings: &warnings,
            })?;

            // The review stops at a failure, so a missing picture here means a cancellation.
            let export = export.as_ref().ok_or_else(Error::cancelled)?;
            let write = |out: &mut dyn Write| export.write(&caption, out);
            if let Some(path) = self.path(index) {
                refuse_to_replace_input(host, &path, &evaluation)?;
                staged.push(host.stage(&path, write)?);
            } else if self.destination == Destination::StandardOutput {
                write(&mut BufWriter::new(host.standard_output()))?;
            }
            progress.next_file();
        }
        Ok(staged)
    }
}

/// Fails if `path` leads to one of the files that the evaluation read.
fn refuse_to_replace_input(host: &dyn Host, path: &Path, evaluation: &Evaluation) -> Result<()> {
    let target = host.resolve(path);
    let is_target = |input: &PathBuf| host.resolve(input) == target;

    if evaluation.files.iter().any(is_target) {
        let error = Error::invalid("the graph reads that file.").hint("Choose another name.");
        return Err(cannot("write", path)(error));
    }
    Ok(())
}
