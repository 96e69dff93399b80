//! The export dialog's choices for plotters and printing.

use eframe::egui::{self, DragValue, RichText, Ui};

use crate::base::Result;
use crate::editor::background::Background;
use crate::editor::inspector::label;
use crate::editor::theme;
use crate::editor::typed_numbers::{reader, reader_in};
use crate::eval::{Evaluator, Extent};
use crate::formats::Capability;
use crate::formats::plot::{Effort, Plotting};
use crate::formats::{Format, Options};
use crate::geometry::{PageSize, Quantity, Unit};
use crate::graph::Document;
use crate::host::Host;
use crate::library;

/// How far curves may stray when they are first turned on, in px.
const TOLERANCE: f64 = 0.2;

pub fn choose(ui: &mut Ui, format: Format, options: &mut Options) {
    if format.has(Capability::Raster) {
        row(ui, "Resolution", |ui, name| {
            _ = ui
                .add(
                    DragValue::new(&mut options.dpi)
                        .range(1..=9600)
                        .max_decimals(0)
                        .suffix(" dpi"),
                )
                .labelled_by(name)
        });
    }
    if format.has(Capability::FitsCurves) {
        row(ui, "Paths", |ui, name| {
            let mut is_on = options.curves.is_some();
            ui.checkbox(&mut is_on, "Fit curves, for light editing");
            options.curves = is_on.then(|| options.curves.unwrap_or(TOLERANCE));
            options.curves.iter_mut().for_each(|px| {
                _ = ui
                    .add(
                        DragValue::new(px)
                            .custom_parser(reader(ui, Quantity::Length))
                            .range(0.02..=20.0)
                            .speed(0.01)
                            .prefix("within ")
                            .suffix(" px"),
                    )
                    .labelled_by(name)
            });
        });
    }
    if format.has(Capability::Plots) {
        row(ui, "Plotter", |ui, _| {
            _ = ui.checkbox(&mut options.plotter, "Strokes only, with fills hatched")
        });
    }
    if options.plotting_for(format).is_none() {
        return;
    }
    let plotting = &mut options.plotting;
    row(ui, "On paper", |ui, _| {
        let papers = PageSize::PAPERS.iter().flat_map(|&(name, size)| {
            [
                (name.into(), size),
                (
                    format!("{name} landscape"),
                    PageSize::new(size.height, size.width, size.unit),
                ),
            ]
        });
        let papers: Vec<(String, _)> = [("The page itself".into(), None)]
            .into_iter()
            .chain(papers.map(|(name, size)| (name, Some(size))))
            .collect();
        let chosen = papers
            .iter()
            .find(|paper| paper.1 == plotting.paper)
            .map_or("", |paper| &paper.0);
        egui::ComboBox::from_id_salt("plot paper")
            .selected_text(chosen)
            .show_ui(ui, |ui| {
                papers.iter().for_each(|(name, size)| {
                    _ = ui.selectable_value(&mut plotting.paper, *size, name)
                });
            });
        millimetres(ui, "Margin", &mut plotting.margin, 0.0, 0.5);
    });
    if options.plotter {
        row(ui, "Pens", |ui, name| {
            ui.add(
                DragValue::new(&mut plotting.pens)
                    .range(1..=255)
                    .prefix("up to "),
            )
            .labelled_by(name);
            millimetres(ui, "Width", &mut plotting.pen_width, 0.02, 0.01);
        });
    }
}

fn row(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui, egui::Id)) {
    ui.horizontal(|ui| {
        let name = label(ui, RichText::new(name)).id;
        content(ui, name);
    });
}

fn millimetres(ui: &mut Ui, name: &str, px: &mut f64, least: f64, speed: f64) {
    let (name, mut length) = (ui.label(name).id, *px / Unit::Millimetre.pixels());
    if ui
        .add(
            DragValue::new(&mut length)
                .custom_parser(reader_in(ui, Unit::Millimetre))
                .range(least..=1000.0)
                .speed(speed)
                .max_decimals(2)
                .suffix(" mm"),
        )
        .labelled_by(name)
        .changed()
    {
        *px = length * Unit::Millimetre.pixels();
    }
}

/// The drawn length and the travel of a plot.
pub struct Estimate {
    pub worker: Background<(Document, Plotting), Result<Effort>>,
    asked: Option<(Document, Plotting)>,
    found: Option<Result<Effort>>,
}

impl Estimate {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut evaluator = Evaluator::new(host, library::built_in());
        let worker = Background::new(
            host,
            context,
            move |(document, plotting): (Document, Plotting), progress| {
                let picture = evaluator
                    .evaluate(&document, Extent::Picture, progress)
                    .picture
                    .ok_or("there is no picture at this size.")?;
                plotting.plot(&picture, progress).map(|plot| plot.1)
            },
        );
        Self {
            worker,
            asked: None,
            found: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, wanted: (Document, Plotting)) {
        self.found = self.worker.poll().or(self.found.take());
        if self.asked.as_ref() != Some(&wanted) {
            self.worker.submit(self.asked.insert(wanted).clone());
        }
        match self.found.as_ref().filter(|_| !self.worker.is_busy()) {
            Some(Ok(effort)) => ui.label(effort.to_string()),
            Some(Err(why)) => {
                ui.colored_label(theme::of(ui).error, theme::sentence(&why.to_string()))
            }
            None => ui.weak("Measuring the plot…"),
        };
    }
}
