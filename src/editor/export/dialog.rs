//! The rows of the export dialog, from top to bottom.
//!
//! A row appears only if it applies to the picture and the format. The user can go on to choose a
//! file only while the size and the batch are both valid.

use eframe::egui::{self, Button, Checkbox, DragValue, Ui};

use super::estimate::PlotRequest;
use super::{ExportDecision, ExportPreviews, ExportSettings, options, row, show_error};
use crate::editor::typed_numbers::length_parser;
use crate::editor::{repeats, theme};
use crate::formats::{Capability, Format};
use crate::geometry::{PageSize, Unit};
use crate::graph::Document;

const DIALOG_WIDTH: f32 = 440.0;

impl ExportSettings {
    /// Shows the dialog for one frame. Returns `None` for as long as it stays open.
    pub fn show_dialog(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        previews: &mut ExportPreviews,
    ) -> Option<ExportDecision> {
        ui.set_width(DIALOG_WIDTH);
        // Enter in a number ends the typing, and must not also end the dialog. So this is read
        // before the fields are shown, while the one being typed in still has the focus.
        let pressed_enter =
            !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(egui::Key::Enter));

        ui.heading("Export");
        row(ui, "Format", |ui, _| self.format_buttons(ui));
        row(ui, "Size", |ui, title_id| self.size_fields(ui, title_id));
        row(ui, "", |ui, _| self.size_buttons(ui));

        let checked_size = self.size.checked();
        match &checked_size {
            Ok(_) => _ = ui.weak(self.description()),
            Err(error) => show_error(ui, error),
        }
        let is_size_valid = checked_size.is_ok();

        self.repeat_rows(ui);
        if is_size_valid {
            previews.swatch.show(ui, self.applied_to(document));
        }

        options::show(ui, self.format, &mut self.options);
        if is_size_valid && let Some(plotting) = self.options.plot_settings_for(self.format) {
            let request = PlotRequest {
                document: self.applied_to(document),
                plot_settings: plotting,
            };
            previews.estimate.show(ui, request);
        }

        let is_batch_valid = self.batch_choice.show(ui, document);
        if self.format.has(Capability::CarriesGraph) {
            self.embedding_rows(ui);
        }

        ui.add_space(6.0);
        let can_export = is_size_valid && is_batch_valid;
        ui.horizontal(|ui| closing_buttons(ui, can_export, pressed_enter))
            .inner
    }

    fn format_buttons(&mut self, ui: &mut Ui) {
        for format in Format::all() {
            if self.is_surface || !format.has(Capability::Mesh) {
                ui.selectable_value(&mut self.format, format, format.title());
            }
        }
    }

    fn size_fields(&mut self, ui: &mut Ui, title_id: egui::Id) {
        let size = &mut self.size;
        side_field(ui, &mut size.width, size.unit).labelled_by(title_id);
        let by = ui.label("by");
        side_field(ui, &mut size.height, size.unit).labelled_by(by.id);

        let mut chosen = size.unit;
        egui::ComboBox::from_id_salt("unit")
            .width(56.0)
            .selected_text(chosen.symbol())
            .show_ui(ui, |ui| {
                for unit in Unit::ALL {
                    ui.selectable_value(&mut chosen, unit, unit.symbol());
                }
            });
        if chosen != size.unit {
            *size = in_unit(*size, chosen);
        }
    }

    fn size_buttons(&mut self, ui: &mut Ui) {
        ui.menu_button("Paper", |ui| {
            for (name, size) in PageSize::PAPERS {
                if ui.button(name).clicked() {
                    self.size = size;
                }
            }
        });

        let turn = ui
            .button("Turn")
            .on_hover_text("Swap the width and the height");
        if turn.clicked() {
            self.size = PageSize::new(self.size.height, self.size.width, self.size.unit);
        }

        let reset = ui.add_enabled(self.is_resized(), Button::new("As in the graph"));
        if reset.clicked() {
            self.size = self.graph_size;
        }
    }

    /// What the file will hold, or what its size will do to it.
    fn description(&self) -> String {
        let is_raster = self.format.has(Capability::Raster);
        if self.format.has(Capability::Mesh) {
            "The mesh, in its own coordinates.".into()
        } else if self.is_surface && is_raster {
            "Shaded, as in the preview.".into()
        } else if self.is_surface {
            "A line drawing from this view, with hidden lines removed.".into()
        } else if self.repeat.is_some() {
            "With another size, the tile has just that size.".into()
        } else if is_raster {
            let pixels = self.size.rect().size() * (self.options.dpi / Unit::Inch.pixels());
            format!(
                "{:.0} by {:.0} pixels. A larger page shows more of the pattern.",
                pixels.width, pixels.height
            )
        } else {
            "A larger page shows more of the pattern. Drawings are scaled to fit it.".into()
        }
    }

    fn repeat_rows(&mut self, ui: &mut Ui) {
        if !self.is_surface {
            row(ui, "Repeat", |ui, _| {
                repeats::show_buttons(ui, &mut self.repeat);
            });
        }
        let is_resized = self.is_resized();
        let Some(repeat) = &mut self.repeat else {
            return;
        };

        // A tile that is given another size is always stretched to it.
        let mut fills_page = repeat.fills_page || is_resized;
        let stretch = Checkbox::new(
            &mut fills_page,
            "Stretch the pattern to a tile of just this size",
        );
        if ui.add_enabled(!is_resized, stretch).changed() {
            repeat.fills_page = fills_page;
        }

        let swatch_title = if self.format == Format::Svg {
            "As a pattern fill over three by three tiles"
        } else {
            "Three by three tiles"
        };
        ui.add_enabled(
            self.format.has(Capability::CarriesGraph),
            Checkbox::new(&mut repeat.as_swatch, swatch_title),
        );
    }

    fn embedding_rows(&mut self, ui: &mut Ui) {
        ui.checkbox(
            &mut self.embeds_graph,
            "Carry the graph, so that it can be opened and remixed",
        );
        if self.embeds_graph && !self.embedded_files.is_empty() {
            let names = self.embedded_files.join(", ");
            ui.weak(format!("A copy of {names} goes with it."));
        }
    }
}

fn side_field(ui: &mut Ui, side: &mut f64, unit: Unit) -> egui::Response {
    let field = DragValue::new(side)
        .custom_parser(length_parser(ui, unit))
        .max_decimals(2)
        .update_while_editing(false);
    ui.add_sized([70.0, 20.0], field)
}

/// The same size in another unit, to two decimal places.
fn in_unit(size: PageSize, unit: Unit) -> PageSize {
    let convert = |side: f64| (side * size.unit.pixels() / unit.pixels() * 100.0).round() / 100.0;
    PageSize::new(convert(size.width), convert(size.height), unit)
}

fn closing_buttons(ui: &mut Ui, can_export: bool, pressed_enter: bool) -> Option<ExportDecision> {
    let choose_file = ui.add_enabled(can_export, theme::colours(ui).main_button("Choose a file…"));
    let cancel = ui.button("Cancel");

    if cancel.clicked() {
        Some(ExportDecision::Cancel)
    } else if choose_file.clicked() || (pressed_enter && can_export) {
        Some(ExportDecision::ChooseFile)
    } else {
        None
    }
}
