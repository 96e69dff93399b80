//! Inkloom makes vector patterns from graphs of nodes.
//!
//! ```
//! use inkloom::{Format, Graph, Renderer};
//!
//! let mut graph = Graph::open("textures/cracks")?;
//! graph.set("size", "80")?;
//! let svg = Renderer::default().render(&graph)?.encode(Format::Svg)?;
//! assert!(svg.starts_with(b"<?xml"));
//! # Ok::<(), inkloom::Error>(())
//! ```

#![warn(missing_docs)]
// The core offers edits and probes that only the editor calls. The build with the editor finds what
// is really unused, so the layers below it need not know whether it is there.
#![cfg_attr(not(feature = "editor"), allow(dead_code, unused_imports))]

mod api;
mod artwork;
mod base;
#[cfg(feature = "by-example")]
mod by_example;
mod cli;
#[cfg(feature = "editor")]
mod editor;
mod eval;
mod field;
mod formats;
#[cfg(any(fuzzing, test))]
mod fuzzing;
mod geometry;
mod graph;
mod growth;
mod host;
mod library;
mod planar;
mod surface;
mod tangle;
mod terrain;
mod texture;

pub use api::{Error, Graph, Renderer, Rendering};
pub use cli::run_command_line;
#[cfg(feature = "editor")]
#[doc(hidden)]
pub use editor::benchmark_editor;
pub use formats::Format;
#[cfg(fuzzing)]
pub use fuzzing::reader;
