//! The export dialog, and exporting itself.

use std::path::Path;
use std::sync::Arc;

use eframe::egui::{self, RichText, Ui};

use super::inspector::label;
use super::theme;
use crate::base::Work;
use crate::eval::{Evaluator, Extent};
use crate::formats::Format;
use crate::formats::disk::Staged;
use crate::geometry::{PageSize, Unit};
use crate::graph::Document;
use crate::library;

#[derive(Clone, Debug, PartialEq)]
pub struct ExportSettings {
    pub format: Format,
    size: PageSize,
    /// The graph's own page.
    own: PageSize,
}

impl ExportSettings {
    pub fn new(format: Format, own: PageSize) -> Self {
        Self { format, size: own, own }
    }

    /// The graph as `render` would see it with these settings as its flags.
    pub fn applied_to(&self, document: &Document) -> Document {
        let mut document = document.clone();
        if self.size != self.own {
            document.set_size(self.size);
        }
        document
    }

    /// Returns `Some(true)` to go on and choose a file, and `Some(false)` to give up.
    pub fn show(&mut self, ui: &mut Ui) -> Option<bool> {
        ui.set_width(400.0);
        // Enter in a number ends the typing, and must not also end the dialog.
        let entered = !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        ui.heading("Export");
        ui.horizontal(|ui| {
            label(ui, RichText::new("Format"));
            Format::ALL
                .into_iter()
                .zip(["SVG", "PNG", "GeoJSON"])
                .for_each(|(format, name)| _ = ui.selectable_value(&mut self.format, format, name));
        });
        ui.horizontal(|ui| self.dimensions(ui));
        ui.horizontal(|ui| {
            label(ui, RichText::new(""));
            ui.menu_button("Paper", |ui| {
                PageSize::PAPERS
                    .iter()
                    .filter(|paper| ui.button(paper.0).clicked())
                    .for_each(|paper| self.size = paper.1)
            });
            if ui.button("Turn").on_hover_text("Swap the width and the height").clicked() {
                self.size = PageSize::new(self.size.height, self.size.width, self.size.unit);
            }
            if ui.add_enabled(self.size != self.own, egui::Button::new("As in the graph")).clicked() {
                self.size = self.own;
            }
        });
        let (checked, page) = (self.size.checked(), self.size.rect());
        match &checked {
            Ok(_) if self.format == Format::Png => {
                ui.weak(format!("{:.0} by {:.0} pixels. A larger page shows more of the pattern.", page.x1, page.y1))
            }
            Ok(_) => ui.weak("A larger page shows more of the pattern. Drawings are scaled to fit it."),
            Err(why) => ui.colored_label(theme::of(ui).error, theme::sentence(why)),
        };
        ui.add_space(6.0);
        let buttons = |ui: &mut Ui| {
            let go_on = ui.add_enabled(checked.is_ok(), theme::of(ui).main_button("Choose a file…")).clicked()
                || (entered && checked.is_ok());
            ui.button("Cancel").clicked().then_some(false).or(go_on.then_some(true))
        };
        ui.horizontal(buttons).inner
    }

    fn dimensions(&mut self, ui: &mut Ui) {
        for (index, side) in [&mut self.size.width, &mut self.size.height].into_iter().enumerate() {
            let name = if index == 0 { label(ui, RichText::new("Size")) } else { ui.label("by") };
            ui.add_sized([70.0, 20.0], egui::DragValue::new(side).max_decimals(2).update_while_editing(false))
                .labelled_by(name.id);
        }
        let mut unit = self.size.unit;
        let list = egui::ComboBox::from_id_salt("unit").width(56.0).selected_text(unit.symbol());
        list.show_ui(ui, |ui| {
            Unit::ALL.into_iter().for_each(|own| _ = ui.selectable_value(&mut unit, own, own.symbol()))
        });
        if unit != self.size.unit {
            let convert = |side: f64| (side * self.size.unit.pixels() / unit.pixels() * 100.0).round() / 100.0;
            self.size = PageSize::new(convert(self.size.width), convert(self.size.height), unit);
        }
    }
}

/// Evaluates afresh and writes just as `inkloom render` does, so the bytes are the same.
pub fn write(document: &Document, path: &Path, work: &Arc<Work>) -> Result<String, String> {
    let format = Format::of(path)?;
    let evaluation = Evaluator::new(library::built_in()).evaluate(document, Extent::Picture, work);
    let why = || {
        evaluation.problems.first().map(|problem| problem.located("Nothing was exported", document)).unwrap_or_default()
    };
    let picture = evaluation.picture.as_ref().ok_or_else(why)?;
    let written =
        Staged::write(path, |out| format.write(picture, &document.main.title, out, work)).and_then(Staged::commit);
    written.map(|()| format!("Exported {}", path.display())).map_err(|fault| fault.to_string())
}
