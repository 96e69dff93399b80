//! The flags of `render` that say how a picture is written: plotting, resolution and curve fitting.

use crate::base::{Error, Result};
use crate::formats::plot::PlotSettings;
use crate::formats::{Capability, ExportOptions, Format};
use crate::geometry::{PageSize, Quantity};

#[derive(clap::Args)]
#[command(next_help_heading = "Plotting and printing")]
pub struct ExportFlags {
    /// Write strokes only, each once, joined and ordered, with a layer for each pen. Fills become hatching
    #[arg(long)]
    plotter: bool,
    /// The paper that a plot is centred on, at its own size if it fits: A3, 300x200mm
    #[arg(long, value_name = "WxH")]
    paper: Option<PageSize>,
    /// What a plot leaves free at each side of the paper: 15mm
    #[arg(long, value_name = "LENGTH", value_parser = |text: &str| parse_length(text, 0.0))]
    margin: Option<f64>,
    /// The width of the pens' line, and so the spacing of hatching [default: 0.4mm]
    #[arg(long, value_name = "LENGTH", value_parser = parse_pen_width)]
    pen_width: Option<PenWidth>,
    /// The most pens. Like colours share one [default: 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    pens: Option<u8>,
    /// A PNG's pixels to the inch [default: 96]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=9600))]
    dpi: Option<u16>,
    /// Fit Bézier curves to the paths of an SVG or a PDF, within this distance: 0.2, 0.05mm
    #[arg(long, value_name = "LENGTH", value_parser = |text: &str| parse_length(text, 0.02))]
    curves: Option<f64>,
}

impl ExportFlags {
    /// The options for writing a format. Whatever has no flag keeps its default.
    pub fn options(&self, format: Format) -> Result<ExportOptions> {
        self.check_flags_suit(format)?;

        let default = ExportOptions::default();
        let pen_width = self.pen_width.map(|width| width.px);
        let plotting = PlotSettings {
            paper: self.paper,
            margin: self.margin.unwrap_or(default.plot_settings.margin),
            pen_width: pen_width.unwrap_or(default.plot_settings.pen_width),
            pens: self.pens.map_or(default.plot_settings.pens, usize::from),
            ..default.plot_settings
        };
        Ok(ExportOptions {
            plotter: self.plotter,
            plot_settings: plotting,
            dpi: self.dpi.map_or(default.dpi, f64::from),
            curve_tolerance: self.curves,
        })
    }

    /// Refuses a flag that the format has no use for. If it were ignored, it would seem to work.
    fn check_flags_suit(&self, format: Format) -> Result<()> {
        let writes_strokes = self.plotter || format.has(Capability::Cuts);
        let has_plot_flags = self.paper.is_some()
            || self.margin.is_some()
            || self.pen_width.is_some()
            || self.pens.is_some();

        let refusal = if self.plotter && !format.has(Capability::Plots) {
            "--plotter writes .svg, .pdf, .dxf or .png."
        } else if has_plot_flags && !writes_strokes {
            "--paper, --margin, --pen-width and --pens need --plotter, or a .dxf file."
        } else if self.dpi.is_some() && !format.has(Capability::Raster) {
            "--dpi is for .png files."
        } else if self.curves.is_some() && !format.has(Capability::FitsCurves) {
            "--curves is for .svg and .pdf files."
        } else {
            return Ok(());
        };
        Err(Error::invalid(refusal))
    }

    /// A note for a pen width that was probably meant in millimetres, as pens are sold. The same
    /// number in px makes four times the hatching.
    pub fn pen_width_note(&self) -> Option<String> {
        let PenWidth { px, has_unit } = self.pen_width?;
        let looks_like_millimetres = !has_unit && px <= 1.0;
        looks_like_millimetres
            .then(|| format!("with no unit, --pen-width is in px. For millimetres, write {px}mm."))
    }
}

#[derive(Clone, Copy)]
struct PenWidth {
    px: f64,
    /// Whether it was typed with a unit.
    has_unit: bool,
}

fn parse_pen_width(text: &str) -> Result<PenWidth> {
    Ok(PenWidth {
        px: parse_length(text, 0.05)?,
        has_unit: Quantity::Plain.parse(text).is_err(),
    })
}

/// Reads a length with any unit, and gives it in px.
fn parse_length(text: &str, least_px: f64) -> Result<f64> {
    let px = Quantity::Length.parse(text)?;
    if !(least_px..=1e5).contains(&px) {
        let message = format!("it must be from {least_px} to 100,000 px");
        return Err(Error::invalid(message));
    }
    Ok(px)
}
