//! Reading and writing files.

pub mod anonymous;
pub mod archive;
pub mod disk;
mod dxf;
mod export;
mod fonts;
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
mod svg_export;
pub mod svg_import;
pub mod text;
pub mod tile;

pub use export::{Caption, Export, Format, Options};

pub use picture::Picture;
#[cfg(test)]
pub use scene::Paint;
pub use scene::Scene;
