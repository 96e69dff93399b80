//! The rows of the export dialog that depend on the format: resolution, curves and plotting.

use eframe::egui::{self, DragValue, Ui};

use super::row;
use crate::editor::typed_numbers::{length_parser, quantity_parser};
use crate::formats::{Capability, ExportOptions, Format};
use crate::geometry::{PageSize, Quantity, Unit};

/// How far fitted curves may stray when they are first turned on, in px.
const DEFAULT_CURVE_TOLERANCE: f64 = 0.2;

/// Shows the options that a format has.
pub fn show(ui: &mut Ui, format: Format, options: &mut ExportOptions) {
    if format.has(Capability::Raster) {
        resolution_row(ui, &mut options.dpi);
    }
    if format.has(Capability::FitsCurves) {
        curves_row(ui, &mut options.curve_tolerance);
    }
    if format.has(Capability::Plots) {
        row(ui, "Plotter", |ui, _| {
            ui.checkbox(&mut options.plotter, "Strokes only, with fills hatched");
        });
    }
    if options.plot_settings_for(format).is_some() {
        plotting_rows(ui, options);
    }
}

fn resolution_row(ui: &mut Ui, dpi: &mut f64) {
    row(ui, "Resolution", |ui, title_id| {
        let field = DragValue::new(dpi)
            .range(1..=9600)
            .max_decimals(0)
            .suffix(" dpi");
        ui.add(field).labelled_by(title_id);
    });
}

/// With no `tolerance`, paths are written as polylines.
fn curves_row(ui: &mut Ui, tolerance: &mut Option<f64>) {
    row(ui, "Paths", |ui, title_id| {
        let mut fits_curves = tolerance.is_some();
        ui.checkbox(&mut fits_curves, "Fit curves, for light editing");
        if !fits_curves {
            *tolerance = None;
            return;
        }

        let field = DragValue::new(tolerance.get_or_insert(DEFAULT_CURVE_TOLERANCE))
            .custom_parser(quantity_parser(ui, Quantity::Length))
            .range(0.02..=20.0)
            .speed(0.01)
            .prefix("within ")
            .suffix(" px");
        ui.add(field).labelled_by(title_id);
    });
}

fn plotting_rows(ui: &mut Ui, options: &mut ExportOptions) {
    let plotting = &mut options.plot_settings;
    row(ui, "On paper", |ui, _| {
        paper_list(ui, &mut plotting.paper);
        millimetre_field(ui, "Margin", &mut plotting.margin, 0.0, 0.5);
    });

    if options.plotter {
        row(ui, "Pens", |ui, title_id| {
            let count = DragValue::new(&mut plotting.pens)
                .range(1..=255)
                .prefix("up to ");
            ui.add(count).labelled_by(title_id);
            millimetre_field(ui, "Width", &mut plotting.pen_width, 0.02, 0.01);
        });
    }
}

/// Offers each standard paper both ways round. With none chosen, the page itself is the paper.
fn paper_list(ui: &mut Ui, chosen: &mut Option<PageSize>) {
    let mut papers = vec![("The page itself".to_string(), None)];
    for (name, portrait) in PageSize::PAPERS {
        let landscape = PageSize::new(portrait.height, portrait.width, portrait.unit);
        papers.push((name.to_string(), Some(portrait)));
        papers.push((format!("{name} landscape"), Some(landscape)));
    }

    let chosen_name = papers
        .iter()
        .find(|(_, size)| *size == *chosen)
        .map_or("", |(name, _)| name.as_str());
    egui::ComboBox::from_id_salt("plot paper")
        .selected_text(chosen_name)
        .show_ui(ui, |ui| {
            for (name, size) in &papers {
                ui.selectable_value(chosen, *size, name);
            }
        });
}

/// Edits in millimetres a length that is kept in px. `speed` is in mm per point that is dragged.
fn millimetre_field(ui: &mut Ui, title: &str, px: &mut f64, min_mm: f64, speed: f64) {
    let title = ui.label(title);
    let mut millimetres = *px / Unit::Millimetre.pixels();
    let field = DragValue::new(&mut millimetres)
        .custom_parser(length_parser(ui, Unit::Millimetre))
        .range(min_mm..=1000.0)
        .speed(speed)
        .max_decimals(2)
        .suffix(" mm");
    if ui.add(field).labelled_by(title.id).changed() {
        *px = millimetres * Unit::Millimetre.pixels();
    }
}
