//! The public face of the library: open a graph, set its parameters, render it.

use std::path::Path;
use std::sync::Arc;

use crate::base::Progress;
use crate::eval::{Evaluator, Extent, Severity};
use crate::formats::{Caption, Export, Format, Options, Picture, disk};
use crate::graph::pack::Shelf;
use crate::graph::{Document, file};
use crate::library;

/// What went wrong, in words that name the file, node or parameter at fault.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// A graph of nodes, with its parameters and its seed.
#[derive(Clone, Debug)]
pub struct Graph {
    document: Document,
    source: String,
}

impl Graph {
    /// Opens a `.ron` file, an SVG or PNG that Inkloom exported, or the preset of that name.
    pub fn open(source: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self {
            document: Shelf::new(disk::home().as_deref(), library::built_in())
                .open(source.as_ref())
                .map_err(Error)?,
            source: source.as_ref().display().to_string(),
        })
    }

    /// Sets an exposed parameter, written as it would be after `--set NAME=`.
    pub fn set(&mut self, parameter: &str, value: &str) -> Result<(), Error> {
        self.document
            .set_parameter(parameter, value, library::built_in())
            .map_err(Error)
    }

    /// Sets the seed that all of the graph's randomness comes from.
    pub fn set_seed(&mut self, seed: u64) {
        self.document.seed = seed;
    }

    /// Sets the page's size, such as `800x600`, `210x297mm` or `A4`.
    pub fn set_size(&mut self, size: &str) -> Result<(), Error> {
        self.document.set_size(size.parse().map_err(Error)?);
        Ok(())
    }

    /// Saves the graph. A file that is there is replaced whole, or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        file::save(&self.document, path.as_ref()).map_err(Error)
    }
}

/// Renders graphs. It keeps their nodes' results, so after a change it computes only what differs.
pub struct Renderer(Evaluator);

impl Default for Renderer {
    fn default() -> Self {
        Self(Evaluator::new(library::built_in()))
    }
}

impl Renderer {
    /// Evaluates a graph on rayon's current thread pool.
    pub fn render(&mut self, graph: &Graph) -> Result<Rendering, Error> {
        let evaluation = self
            .0
            .evaluate(&graph.document, Extent::Picture, &Arc::default());
        let errors = evaluation
            .problems
            .iter()
            .filter(|problem| problem.severity == Severity::Error);
        let errors = errors.map(|problem| problem.located(&graph.source, &graph.document));
        let picture = evaluation
            .picture
            .clone()
            .ok_or_else(|| Error(errors.collect::<Vec<_>>().join("\n")))?;
        let (caption, _) = graph
            .document
            .caption(Format::Svg, Some(&evaluation.files))
            .map_err(Error)?;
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
        let mut bytes = Vec::new();
        Export::new(
            &self.picture,
            format,
            Options::default(),
            &Progress::default(),
        )
        .write(&self.caption, &mut bytes)
        .map_err(|fault| Error(fault.to_string()))?;
        Ok(bytes)
    }

    /// The number of bounded faces in the pattern's planar map.
    pub fn face_count(&self) -> Result<usize, Error> {
        self.picture
            .pattern
            .map(&Progress::default())
            .map(|map| map.face_count())
            .map_err(|fault| Error(fault.to_string()))
    }
}
