//! The formats that a picture can be written as.
//!
//! A format is a variant of [`Format`] and one entry of the table below. The command line, the
//! export dialog and the exporter all learn from that entry what the format is called and what it
//! can do.

use std::io::Write;
use std::path::Path;

use super::file_types::has_suffix;
use super::{Caption, Export};
use crate::base::{Error, Result};

/// A kind of file that a picture can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Vector paths at the page's physical size.
    Svg,
    /// Pixels. At the default resolution there is one for each px of the page.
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

/// What only some formats can do, or need.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Capability {
    /// It can hold a plotter's strokes in place of the picture.
    Plots,
    /// It always holds a cutter's or a plotter's strokes.
    Cuts,
    /// It can hold the graph, so that the file can be opened and remixed.
    CarriesGraph,
    /// It can hold Bézier curves that are fitted to the polylines.
    FitsCurves,
    /// It holds pixels, so it has a resolution.
    Raster,
    /// It holds a surface, and no flat pattern.
    Mesh,
}

type Writer = fn(&Export, &Caption, &mut dyn Write) -> Result<()>;

struct FormatEntry {
    format: Format,
    /// As the editor shows it.
    title: &'static str,
    suffix: &'static str,
    capabilities: &'static [Capability],
    writer: Writer,
}

/// In the order in which formats are offered.
const FORMATS: &[FormatEntry] = {
    use super::export::{
        write_dxf, write_geojson, write_glb, write_obj, write_pdf, write_png, write_svg,
    };
    use Capability::{CarriesGraph, Cuts, FitsCurves, Mesh, Plots, Raster};
    &[
        FormatEntry {
            format: Format::Svg,
            title: "SVG",
            suffix: "svg",
            capabilities: &[Plots, CarriesGraph, FitsCurves],
            writer: write_svg,
        },
        FormatEntry {
            format: Format::Png,
            title: "PNG",
            suffix: "png",
            capabilities: &[Plots, CarriesGraph, Raster],
            writer: write_png,
        },
        FormatEntry {
            format: Format::Pdf,
            title: "PDF",
            suffix: "pdf",
            capabilities: &[Plots, FitsCurves],
            writer: write_pdf,
        },
        FormatEntry {
            format: Format::Dxf,
            title: "DXF",
            suffix: "dxf",
            capabilities: &[Plots, Cuts],
            writer: write_dxf,
        },
        FormatEntry {
            format: Format::GeoJson,
            title: "GeoJSON",
            suffix: "geojson",
            capabilities: &[],
            writer: write_geojson,
        },
        FormatEntry {
            format: Format::Obj,
            title: "OBJ",
            suffix: "obj",
            capabilities: &[Mesh],
            writer: write_obj,
        },
        FormatEntry {
            format: Format::Glb,
            title: "GLB",
            suffix: "glb",
            capabilities: &[Mesh],
            writer: write_glb,
        },
    ]
};

impl Format {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|entry| entry.format)
    }

    /// The format that a file's suffix asks for.
    pub(crate) fn from_path(path: &Path) -> Result<Self> {
        if let Some(format) = Self::all().find(|format| has_suffix(path, format.suffix())) {
            return Ok(format);
        }
        let suffixes: Vec<&str> = Self::all().map(Self::suffix).collect();
        let message = format!("the name must end in one of .{}.", suffixes.join(", ."));
        Err(Error::invalid(message).in_file(path.display()))
    }

    pub(crate) fn title(self) -> &'static str {
        self.entry().title
    }

    pub(crate) fn suffix(self) -> &'static str {
        self.entry().suffix
    }

    pub(crate) fn has(self, capability: Capability) -> bool {
        self.entry().capabilities.contains(&capability)
    }

    pub(super) fn writer(self) -> Writer {
        self.entry().writer
    }

    fn entry(self) -> &'static FormatEntry {
        FORMATS
            .iter()
            .find(|entry| entry.format == self)
            .expect("every format has an entry in the table")
    }
}
