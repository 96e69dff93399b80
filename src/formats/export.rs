//! The formats that a picture can be written as, and the choice among their writers.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::io::Write;
use std::path::Path;

use super::plot::{Effort, Plotting};
use super::{Picture, Scene, disk, dxf, geojson, mesh, pdf, png, raster, svg_export};
use crate::base::{Error, Progress, Result};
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
        Self {
            plotter: false,
            plotting: Plotting::default(),
            dpi: Unit::Inch.pixels(),
            curves: None,
        }
    }
}

impl Options {
    /// With what a format is plotted or cut, if it is.
    pub fn plotting_for(&self, format: Format) -> Option<Plotting> {
        (format == Format::Dxf || (self.plotter && format.can_plot())).then_some(Plotting {
            cutting: !self.plotter,
            ..self.plotting
        })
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
    pub(crate) const ALL: [Self; 7] = [
        Self::Svg,
        Self::Png,
        Self::Pdf,
        Self::Dxf,
        Self::GeoJson,
        Self::Obj,
        Self::Glb,
    ];

    pub(crate) fn suffix(self) -> &'static str {
        ["svg", "png", "geojson", "obj", "glb", "pdf", "dxf"][self as usize]
    }

    pub(crate) fn of(path: &Path) -> Result<Self, String> {
        let suffix = path.extension().unwrap_or_default();
        Self::ALL
            .into_iter()
            .find(|format| suffix.eq_ignore_ascii_case(format.suffix()))
            .ok_or_else(|| {
                format!(
                    "{}: the name must end in one of .{}.",
                    path.display(),
                    Self::ALL.map(Self::suffix).join(", .")
                )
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
}

/// A picture on its way into a file. Its line drawing and its plot are each made once, when first wanted.
pub struct Export<'a> {
    pub picture: &'a Picture,
    format: Format,
    options: Options,
    progress: &'a Progress,
    flat: OnceCell<Result<Cow<'a, Picture>>>,
    plot: OnceCell<Result<(Scene, Effort)>>,
}

impl<'a> Export<'a> {
    pub fn new(
        picture: &'a Picture,
        format: Format,
        options: Options,
        progress: &'a Progress,
    ) -> Self {
        Self {
            picture,
            format,
            options,
            progress,
            flat: OnceCell::new(),
            plot: OnceCell::new(),
        }
    }

    /// With a surface turned into its line drawing.
    pub fn flat(&self) -> Result<&Picture> {
        self.flat
            .get_or_init(|| self.picture.flat(self.progress))
            .as_deref()
            .map_err(Error::clone)
    }

    /// Its strokes, if it is plotted or cut.
    pub fn plot(&self) -> Result<Option<&(Scene, Effort)>> {
        let plot = |plotting: Plotting| {
            self.plot
                .get_or_init(|| plotting.plot(self.flat()?, self.progress))
                .as_ref()
        };
        self.options
            .plotting_for(self.format)
            .map(plot)
            .transpose()
            .map_err(Error::clone)
    }

    pub fn write(&self, caption: &Caption, out: &mut dyn Write) -> Result<()> {
        let Self {
            picture,
            format,
            options,
            progress,
            ..
        } = *self;
        let surface = || {
            let suffix = format.suffix();
            let why = format!(
                "only a surface can be written as .{suffix}, and this graph draws a flat pattern."
            );
            picture.surface.as_ref().ok_or(Error::invalid(why))
        };
        let drawn = OnceCell::new();
        let scene = || -> Result<&Scene> {
            if let Some((strokes, _)) = self.plot()? {
                return Ok(strokes);
            }
            let shown = if format == Format::Png {
                picture
            } else {
                self.flat()?
            };
            Ok(drawn.get_or_init(|| Scene::new(shown)))
        };
        let written = match format {
            Format::Obj => mesh::write_obj(&surface()?.mesh, &caption.title, out),
            Format::Glb => mesh::write_glb(surface()?, &caption.title, out),
            Format::Svg => svg_export::write(scene()?, caption, options.curves, out),
            Format::Pdf => pdf::write(scene()?, &caption.title, options.curves, out),
            Format::Dxf => dxf::write(scene()?, out),
            Format::Png => png::write(
                &raster::Page::new(scene()?, options.dpi)?,
                caption.graph.as_deref(),
                out,
                progress,
            )?,
            Format::GeoJson => geojson::write(picture, &*self.flat()?.pattern.map(progress)?, out),
        };
        written
            .and_then(|()| out.flush())
            .map_err(|error| Error::invalid(disk::explain(&error)))
    }
}
