//! The public Rust API: open a graph, set its parameters, render it and encode the result.
//!
//! Each type is a thin wrapper around a private one, so that the inside can change without breaking
//! a program. All of them work on the desktop's disk.

use std::path::Path;
use std::sync::Arc;

use crate::base::{self, Progress};
use crate::eval::{Evaluation, Evaluator, Extent, Severity};
use crate::formats::{Caption, Export, ExportOptions, Format, Picture, fonts};
use crate::geometry::PageSize;
use crate::graph::pack::Shelf;
use crate::graph::{Document, file};
use crate::{host, library};

/// What went wrong, in words that name the file, node or parameter at fault.
#[derive(Debug)]
pub struct Error {
    /// Several nodes of a graph can fail at once. Each is written on a line of its own.
    errors: Vec<base::Error>,
}

impl Error {
    /// This is not an impl of `From`, since that would make the inner type part of the API.
    fn wrap(error: base::Error) -> Self {
        Self {
            errors: vec![error],
        }
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let lines: Vec<String> = self.errors.iter().map(ToString::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

/// A graph of nodes, with its parameters and its seed.
#[derive(Clone, Debug)]
pub struct Graph {
    document: Document,
    /// The name of its file or preset, for messages.
    source: String,
}

impl Graph {
    /// Opens a `.ron` file, an SVG or PNG that Inkloom exported, or the preset of that name.
    pub fn open(source: impl AsRef<Path>) -> Result<Self, Error> {
        let source = source.as_ref();
        let host = host::desktop();
        let shelf = Shelf::new(host, host.home().as_deref(), library::built_in());

        Ok(Self {
            document: shelf.open_graph(source).map_err(Error::wrap)?,
            source: source.display().to_string(),
        })
    }

    /// Sets an exposed parameter, written as it would be after `--set NAME=`.
    pub fn set(&mut self, parameter: &str, value: &str) -> Result<(), Error> {
        self.document
            .set_parameter(parameter, value, library::built_in())
            .map_err(Error::wrap)
    }

    /// Sets the seed that all of the graph's randomness comes from.
    pub fn set_seed(&mut self, seed: u64) {
        self.document.seed = seed;
    }

    /// Sets the page's size, such as `800x600`, `210x297mm` or `A4`.
    pub fn set_size(&mut self, size: &str) -> Result<(), Error> {
        let size = size.parse::<PageSize>().map_err(Error::wrap)?;
        self.document.set_size(size);
        Ok(())
    }

    /// Saves the graph. A file that is there is replaced whole, or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        file::save(host::desktop(), &self.document, path.as_ref()).map_err(Error::wrap)
    }

    /// Why an evaluation of this graph has no picture.
    fn failure(&self, evaluation: &Evaluation) -> Error {
        let errors = evaluation
            .problems
            .iter()
            .filter(|problem| problem.severity == Severity::Error)
            .map(|problem| problem.located_error(&self.source, &self.document));
        Error {
            errors: errors.collect(),
        }
    }
}

/// Renders graphs. It keeps their nodes' results, so after a change it computes only what differs.
pub struct Renderer {
    evaluator: Evaluator,
}

impl Default for Renderer {
    fn default() -> Self {
        let host = host::desktop();
        fonts::use_fonts_of(host);
        Self {
            evaluator: Evaluator::new(host, library::built_in()),
        }
    }
}

impl Renderer {
    /// Evaluates a graph on rayon's current thread pool.
    pub fn render(&mut self, graph: &Graph) -> Result<Rendering, Error> {
        let evaluation = self
            .evaluator
            .evaluate(&graph.document, Extent::Picture, &Arc::default());
        let Some(picture) = evaluation.picture.clone() else {
            return Err(graph.failure(&evaluation));
        };

        let (caption, _warnings) = graph
            .document
            .caption(host::desktop(), Format::Svg, Some(&evaluation.files))
            .map_err(Error::wrap)?;
        Ok(Rendering { picture, caption })
    }
}

/// A finished pattern on its page.
pub struct Rendering {
    picture: Arc<Picture>,
    caption: Caption,
}

impl Rendering {
    /// Leaves the graph out of the files that it encodes, as `--no-embed` does.
    pub fn without_graph(mut self) -> Self {
        self.caption.graph = None;
        self
    }

    /// The bytes of the file that `inkloom render` would write.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>, Error> {
        let progress = Progress::default();
        let export = Export::new(&self.picture, format, ExportOptions::default(), &progress);

        let mut bytes = Vec::new();
        export
            .write(&self.caption, &mut bytes)
            .map_err(Error::wrap)?;
        Ok(bytes)
    }

    /// The number of bounded faces in the pattern's planar map.
    pub fn face_count(&self) -> Result<usize, Error> {
        let map = self.picture.pattern.map(&Progress::default());
        Ok(map.map_err(Error::wrap)?.face_count())
    }
}
