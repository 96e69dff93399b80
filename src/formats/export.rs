//! A picture on its way into a file.
//!
//! Each format's writer wants the picture in another form: as a mesh, as painted paths, as a
//! plotter's strokes or as a planar map. An [`Export`] makes each form when it is first asked for
//! and keeps it, so that statistics and the writer can share the work.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::io::Write;

use super::plot::{PlotSettings, PlotStatistics};
use super::{Capability, Format, Picture, Scene, dxf, geojson, mesh, pdf, png, raster, svg_export};
use crate::base::{Error, Progress, Result};
use crate::geometry::Unit;
use crate::surface::Surface;

/// The metadata that is written into an exported file.
#[derive(Default)]
pub struct Caption {
    pub title: String,
    /// The text of a self-contained graph.
    pub graph: Option<String>,
}

/// The settings of an export, other than its format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportOptions {
    /// Writes strokes for a plotter in place of the picture.
    pub plotter: bool,
    /// How the strokes for a plotter or a cutter are made.
    pub plot_settings: PlotSettings,
    /// The resolution of a PNG, in pixels per inch.
    pub dpi: f64,
    /// In an SVG or a PDF, how many px fitted curves may stray from the polylines.
    pub curve_tolerance: Option<f64>,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            plotter: false,
            plot_settings: PlotSettings::default(),
            dpi: Unit::Inch.pixels(),
            curve_tolerance: None,
        }
    }
}

impl ExportOptions {
    /// The plot settings, if these options make `format` hold a plotter's or a cutter's strokes.
    pub fn plot_settings_for(&self, format: Format) -> Option<PlotSettings> {
        let is_plotted = self.plotter && format.has(Capability::Plots);
        let holds_strokes = is_plotted || format.has(Capability::Cuts);
        holds_strokes.then_some(PlotSettings {
            cutting: !self.plotter,
            ..self.plot_settings
        })
    }
}

/// One picture, to be written in one format.
pub struct Export<'a> {
    pub picture: &'a Picture,
    format: Format,
    options: ExportOptions,
    progress: &'a Progress,
    flat: OnceCell<Result<Cow<'a, Picture>>>,
    plot: OnceCell<Result<(Scene, PlotStatistics)>>,
    scene: OnceCell<Scene>,
}

impl<'a> Export<'a> {
    pub fn new(
        picture: &'a Picture,
        format: Format,
        options: ExportOptions,
        progress: &'a Progress,
    ) -> Self {
        Self {
            picture,
            format,
            options,
            progress,
            flat: OnceCell::new(),
            plot: OnceCell::new(),
            scene: OnceCell::new(),
        }
    }

    pub fn write(&self, caption: &Caption, out: &mut dyn Write) -> Result<()> {
        let writer = self.format.writer();
        writer(self, caption, out)?;
        Ok(out.flush()?)
    }

    /// The picture, with a surface turned into its line drawing.
    pub fn flat(&self) -> Result<&Picture> {
        let flat = self.flat.get_or_init(|| self.picture.flat(self.progress));
        flat.as_deref().map_err(Error::clone)
    }

    /// The strokes and their statistics, if the export is for a plotter or a cutter.
    pub fn plot(&self) -> Result<Option<&(Scene, PlotStatistics)>> {
        let Some(settings) = self.options.plot_settings_for(self.format) else {
            return Ok(None);
        };
        let plot = self
            .plot
            .get_or_init(|| settings.plot(self.flat()?, self.progress));
        plot.as_ref().map(Some).map_err(Error::clone)
    }

    /// The paths to paint or to plot.
    fn scene(&self) -> Result<&Scene> {
        if let Some((strokes, _statistics)) = self.plot()? {
            return Ok(strokes);
        }

        // Only pixels can show a shaded surface. The vector formats get its line drawing.
        let picture = if self.format.has(Capability::Raster) {
            self.picture
        } else {
            self.flat()?
        };
        Ok(self.scene.get_or_init(|| Scene::new(picture)))
    }

    fn surface(&self) -> Result<&Surface> {
        self.picture.surface.as_deref().ok_or_else(|| {
            let suffix = self.format.suffix();
            Error::invalid(format!(
                "only a surface can be written as .{suffix}, and this graph draws a flat pattern."
            ))
        })
    }
}

pub(super) fn write_svg(export: &Export, caption: &Caption, out: &mut dyn Write) -> Result<()> {
    let scene = export.scene()?;
    svg_export::write(scene, caption, export.options.curve_tolerance, out)?;
    Ok(())
}

pub(super) fn write_png(export: &Export, caption: &Caption, out: &mut dyn Write) -> Result<()> {
    let page = raster::RasterPage::new(export.scene()?, export.options.dpi)?;
    png::write(&page, caption.graph.as_deref(), out, export.progress)
}

pub(super) fn write_pdf(export: &Export, caption: &Caption, out: &mut dyn Write) -> Result<()> {
    let scene = export.scene()?;
    pdf::write(scene, &caption.title, export.options.curve_tolerance, out)?;
    Ok(())
}

pub(super) fn write_dxf(export: &Export, _: &Caption, out: &mut dyn Write) -> Result<()> {
    Ok(dxf::write(export.scene()?, out)?)
}

pub(super) fn write_geojson(export: &Export, _: &Caption, out: &mut dyn Write) -> Result<()> {
    let map = export.flat()?.pattern.map(export.progress)?;
    Ok(geojson::write(export.picture, &map, out)?)
}

pub(super) fn write_obj(export: &Export, caption: &Caption, out: &mut dyn Write) -> Result<()> {
    let surface = export.surface()?;
    Ok(mesh::write_obj(&surface.mesh, &caption.title, out)?)
}

pub(super) fn write_glb(export: &Export, caption: &Caption, out: &mut dyn Write) -> Result<()> {
    Ok(mesh::write_glb(export.surface()?, &caption.title, out)?)
}
