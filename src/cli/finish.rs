//! The flags of `render` that say how a picture is written.

use crate::base::Result;
use crate::formats::Capability;
use crate::formats::plot::Plotting;
use crate::formats::{Format, Options};
use crate::geometry::{PageSize, Quantity};

#[derive(clap::Args)]
#[command(next_help_heading = "Plotting and printing")]
pub struct Finish {
    /// Write strokes only, each once, joined and ordered, with a layer for each pen. Fills become hatching
    #[arg(long)]
    plotter: bool,
    /// The paper that a plot is centred on, at its own size if it fits: A3, 300x200mm
    #[arg(long, value_name = "WxH")]
    paper: Option<PageSize>,
    /// What a plot leaves free at each side of the paper: 15mm
    #[arg(long, value_name = "LENGTH", value_parser = |text: &str| length(text, 0.0))]
    margin: Option<f64>,
    /// The width of the pens' line, and so the spacing of hatching [default: 0.4mm]
    #[arg(long, value_name = "LENGTH", value_parser = pen_width)]
    pen_width: Option<PenWidth>,
    /// The most pens. Like colours share one [default: 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    pens: Option<u8>,
    /// A PNG's pixels to the inch [default: 96]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=9600))]
    dpi: Option<u16>,
    /// Fit Bézier curves to the paths of an SVG or a PDF, within this distance: 0.2, 0.05mm
    #[arg(long, value_name = "LENGTH", value_parser = |text: &str| length(text, 0.02))]
    curves: Option<f64>,
}

#[derive(Clone, Copy)]
struct PenWidth {
    px: f64,
    has_unit: bool,
}

fn pen_width(text: &str) -> Result<PenWidth> {
    Ok(PenWidth {
        px: length(text, 0.05)?,
        has_unit: Quantity::Plain.read(text).is_err(),
    })
}

/// In px.
fn length(text: &str, least: f64) -> Result<f64> {
    let px = Quantity::Length.read(text)?;
    if (least..=1e5).contains(&px) {
        Ok(px)
    } else {
        Err(format!("it must be from {least} to 100,000 px").into())
    }
}

impl Finish {
    /// Pens are sold by the millimetre, and the same number in px makes four times the hatching.
    pub fn note(&self) -> Option<String> {
        let PenWidth { px, .. } = self
            .pen_width
            .filter(|width| !width.has_unit && width.px <= 1.0)?;
        Some(format!(
            "with no unit, --pen-width is in px. For millimetres, write {px}mm."
        ))
    }

    /// A flag that the format has no use for is refused, since it would seem to work.
    pub fn options(&self, format: Format) -> Result<Options> {
        let (usual, plots) = (
            Options::default(),
            self.plotter || format.has(Capability::Cuts),
        );
        let sets_plot = self.paper.is_some()
            || self.margin.is_some()
            || self.pen_width.is_some()
            || self.pens.is_some();
        let refusals = [
            (
                self.plotter && !format.has(Capability::Plots),
                "--plotter writes .svg, .pdf, .dxf or .png.",
            ),
            (
                sets_plot && !plots,
                "--paper, --margin, --pen-width and --pens need --plotter, or a .dxf file.",
            ),
            (
                self.dpi.is_some() && !format.has(Capability::Raster),
                "--dpi is for .png files.",
            ),
            (
                self.curves.is_some() && !format.has(Capability::FitsCurves),
                "--curves is for .svg and .pdf files.",
            ),
        ];
        if let Some((_, why)) = refusals.iter().find(|refusal| refusal.0) {
            return Err(why.to_string().into());
        }
        let plotting = Plotting {
            paper: self.paper,
            margin: self.margin.unwrap_or(usual.plotting.margin),
            pen_width: self
                .pen_width
                .map_or(usual.plotting.pen_width, |width| width.px),
            pens: self.pens.map_or(usual.plotting.pens, usize::from),
            ..usual.plotting
        };
        Ok(Options {
            plotter: self.plotter,
            plotting,
            dpi: self.dpi.map_or(usual.dpi, f64::from),
            curves: self.curves,
        })
    }
}
