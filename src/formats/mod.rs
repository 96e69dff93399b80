//! Turns the bytes of files into geometry, and pictures into the bytes of files.
//!
//! The readers are [`drawing`], [`svg_import`], [`photo`], [`mesh`], [`geo`] and [`text`]. On the
//! way out, a graph's result is a [`Picture`], which becomes a [`Scene`] of paths to paint. An
//! [`Export`] hands either to the writer of a [`Format`].
//!
//! Readers take bytes and writers take a stream, so the caller decides where a file lives.

pub mod anonymous;
pub mod archive;
mod deflate;
pub mod drawing;
mod dxf;
mod export;
pub mod file_types;
pub mod fonts;
mod format;
pub mod geo;
mod geojson;
pub mod lettering;
pub mod mesh;
mod pdf;
pub mod photo;
mod picture;
pub mod plot;
mod png;
pub mod raster;
pub mod remix;
mod scene;
mod signature;
mod svg_export;
pub mod svg_import;
pub mod text;
mod tiff_directory;
pub mod tile;

pub use export::{Caption, Export, ExportOptions};
pub(crate) use format::Capability;
pub use format::Format;
pub use picture::Picture;
#[cfg(test)]
pub use scene::Paint;
pub use scene::Scene;
