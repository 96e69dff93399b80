//! Renders documents to files, for the command line and the editor alike, so that both give the same bytes.
//!
//! The files are only staged here. None replaces another until the caller commits them all.

use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use super::{Evaluation, Evaluator, Extent};
use crate::base::{Error, Progress};
use crate::formats::file_types::numbered;
use crate::formats::{Export, Format, Options};
use crate::graph::{Document, Library};
use crate::host::Host;
use crate::host::StagedFile;

#[derive(PartialEq)]
pub enum Destination {
    File(PathBuf),
    Numbered(PathBuf),
    StandardOutput,
    Nowhere,
}

pub struct Batch {
    pub documents: Vec<Document>,
    pub destination: Destination,
    pub format: Format,
    pub options: Options,
    pub embeds_graph: bool,
}

/// One document that has been evaluated, and is about to be written.
pub struct Proof<'a> {
    pub document: &'a Document,
    pub evaluation: &'a Evaluation,
    /// With none, the evaluation's problems say why.
    pub export: Option<&'a Export<'a>>,
    /// About files that the export cannot carry.
    pub warnings: &'a [String],
}

impl Batch {
    /// The file of one document, counted from 0.
    pub fn path(&self, place: usize) -> Option<PathBuf> {
        match &self.destination {
            Destination::File(path) => Some(path.clone()),
            Destination::Numbered(path) => Some(numbered(path, place + 1, self.documents.len())),
            Destination::StandardOutput | Destination::Nowhere => None,
        }
    }

    /// `review` sees each document's proof, and may stop the batch.
    pub fn stage<E: From<Error> + From<String>>(
        &self,
        host: &'static dyn Host,
        library: &'static Library,
        progress: &Arc<Progress>,
        mut review: impl FnMut(Proof) -> Result<(), E>,
    ) -> Result<Vec<StagedFile>, E> {
        let mut evaluator = if self.documents.len() == 1 {
            Evaluator::once
        } else {
            Evaluator::new
        }(host, library);
        let (embeds_graph, mut staged) = (
            self.embeds_graph && self.destination != Destination::Nowhere,
            Vec::new(),
        );
        progress.files.expect(self.documents.len());
        for (place, document) in self.documents.iter().enumerate() {
            let evaluation = &evaluator.evaluate(document, Extent::Picture, progress);
            let export = evaluation
                .picture
                .as_ref()
                .map(|picture| Export::new(picture, self.format, self.options, progress));
            let carried = (embeds_graph && export.is_some()).then_some(&evaluation.files);
            let (caption, warnings) = document.caption(host, self.format, carried)?;
            review(Proof {
                document,
                evaluation,
                export: export.as_ref(),
                warnings: &warnings,
            })?;
            let export = export.as_ref().ok_or_else(Error::cancelled)?;
            let write = |out: &mut dyn Write| export.write(&caption, out);
            if let Some(path) = self.path(place) {
                let target = host.resolve(&path);
                if evaluation
                    .files
                    .iter()
                    .any(|read| host.resolve(read) == target)
                {
                    return Err(format!(
                        "cannot write {}: the graph reads that file. Choose another name.",
                        path.display()
                    )
                    .into());
                }
                staged.push(host.stage(&path, write)?);
            } else if self.destination == Destination::StandardOutput {
                write(&mut BufWriter::new(std::io::stdout().lock()))?;
            }
            progress.next_file();
        }
        Ok(staged)
    }
}
