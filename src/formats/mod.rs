//! Reading and writing files.

pub mod anonymous;
pub mod archive;
pub mod disk;
mod fonts;
mod geojson;
pub mod lettering;
pub mod mesh;
pub mod photo;
mod picture;
mod png;
pub mod raster;
pub mod remix;
mod scene;
mod svg_export;
pub mod svg_import;
pub mod text;
pub mod tile;

use std::io::Write;
use std::path::Path;

pub use picture::Picture;
#[cfg(all(test, feature = "editor"))]
pub use scene::Paint;
pub use scene::Scene;

use crate::base::{Fault, Outcome, Work};

/// What an export says of where it came from.
#[derive(Default)]
pub struct Caption {
    pub title: String,
    /// The text of a self-contained graph.
    pub graph: Option<String>,
}

/// A kind of file that a picture can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Vector paths at the page's physical size.
    Svg,
    /// One pixel for each px of the page.
    Png,
    /// The planar map: a polygon for each face and a line for each edge.
    GeoJson,
    /// A surface, as a Wavefront mesh with a colour on each point.
    Obj,
    /// A surface, as binary glTF.
    Glb,
}

impl Format {
    pub(crate) const ALL: [Self; 5] = [Self::Svg, Self::Png, Self::GeoJson, Self::Obj, Self::Glb];

    pub(crate) fn suffix(self) -> &'static str {
        ["svg", "png", "geojson", "obj", "glb"][self as usize]
    }

    pub(crate) fn of(path: &Path) -> Result<Self, String> {
        let suffix = path.extension().unwrap_or_default();
        Self::ALL.into_iter().find(|format| suffix.eq_ignore_ascii_case(format.suffix())).ok_or_else(|| {
            format!("{}: the name must end in one of .{}.", path.display(), Self::ALL.map(Self::suffix).join(", ."))
        })
    }

    pub(crate) fn needs_surface(self) -> bool {
        matches!(self, Self::Obj | Self::Glb)
    }

    pub(crate) fn carries_graph(self) -> bool {
        matches!(self, Self::Svg | Self::Png)
    }

    pub(crate) fn write(self, picture: &Picture, caption: &Caption, out: &mut dyn Write, work: &Work) -> Outcome<()> {
        let surface = || {
            picture.surface.as_ref().ok_or(Fault::invalid(format!(
                "only a surface can be written as .{}, and this graph draws a flat pattern.",
                self.suffix()
            )))
        };
        let written = match self {
            Self::Obj => mesh::write_obj(&surface()?.mesh, &caption.title, out),
            Self::Glb => mesh::write_glb(surface()?, &caption.title, out),
            Self::Svg => svg_export::write(&Scene::new(&*picture.flat(work)?), caption, out),
            Self::Png => png::write(&raster::page(&Scene::new(picture), work)?, caption.graph.as_deref(), out),
            Self::GeoJson => geojson::write(picture, &*picture.flat(work)?.pattern.map(work)?, out),
        };
        written.and_then(|()| out.flush()).map_err(|error| Fault::invalid(disk::explain(&error)))
    }
}
