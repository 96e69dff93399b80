//! Reading and writing files.

pub mod anonymous;
pub mod archive;
pub mod disk;
mod dxf;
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

use std::io::Write;
use std::path::Path;

pub use picture::Picture;
#[cfg(all(test, feature = "editor"))]
pub use scene::Paint;
pub use scene::Scene;

use self::plot::Plotting;
use crate::base::{Fault, Outcome, Work};
use crate::geometry::Unit;

/// What an export says of where it came from.
#[derive(Default)]
pub struct Caption {
    pub title: String,
    /// The text of a self-contained graph.
    pub graph: Option<String>,
}

/// How a picture is written, beside its format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// Writes strokes for a plotter in place of the picture.
    pub plotter: bool,
    /// For those, and for a DXF.
    pub plotting: Plotting,
    /// A PNG's pixels to the inch.
    pub dpi: f64,
    /// In an SVG or a PDF, how many px fitted curves may stray from the polylines.
    pub curves: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { plotter: false, plotting: Plotting::default(), dpi: Unit::Inch.pixels(), curves: None }
    }
}

impl Options {
    /// With what a format is plotted or cut, if it is.
    pub fn plotting_for(&self, format: Format) -> Option<Plotting> {
        (format == Format::Dxf || (self.plotter && format.can_plot()))
            .then_some(Plotting { cutting: !self.plotter, ..self.plotting })
    }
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
    /// One vector page at its physical size.
    Pdf,
    /// Outlines for a cutter, each once, in millimetres.
    Dxf,
}

impl Format {
    pub(crate) const ALL: [Self; 7] = [Self::Svg, Self::Png, Self::Pdf, Self::Dxf, Self::GeoJson, Self::Obj, Self::Glb];

    pub(crate) fn suffix(self) -> &'static str {
        ["svg", "png", "geojson", "obj", "glb", "pdf", "dxf"][self as usize]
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

    pub(crate) fn can_plot(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Pdf | Self::Dxf)
    }

    pub(crate) fn carries_graph(self) -> bool {
        matches!(self, Self::Svg | Self::Png)
    }

    pub(crate) fn write(
        self,
        picture: &Picture,
        caption: &Caption,
        options: &Options,
        out: &mut dyn Write,
        work: &Work,
    ) -> Outcome<()> {
        let surface = || {
            picture.surface.as_ref().ok_or(Fault::invalid(format!(
                "only a surface can be written as .{}, and this graph draws a flat pattern.",
                self.suffix()
            )))
        };
        let scene = || match options.plotting_for(self) {
            Some(plotting) => plotting.plot(picture, work).map(|plot| plot.0),
            None if self == Self::Png => Ok(Scene::new(picture)),
            None => picture.flat(work).map(|flat| Scene::new(&flat)),
        };
        let written = match self {
            Self::Obj => mesh::write_obj(&surface()?.mesh, &caption.title, out),
            Self::Glb => mesh::write_glb(surface()?, &caption.title, out),
            Self::Svg => svg_export::write(&scene()?, caption, options.curves, out),
            Self::Pdf => pdf::write(&scene()?, &caption.title, options.curves, out),
            Self::Dxf => dxf::write(&scene()?, out),
            Self::Png => png::write(&raster::Page::new(&scene()?, options.dpi)?, caption.graph.as_deref(), out, work)?,
            Self::GeoJson => geojson::write(picture, &*picture.flat(work)?.pattern.map(work)?, out),
        };
        written.and_then(|()| out.flush()).map_err(|error| Fault::invalid(disk::explain(&error)))
    }
}
