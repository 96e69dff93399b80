//! The side panel: every input of the selected node, and the open network's exposed parameters.
//!
//! Both lists are made of the same `row`, which shows one of the `widgets` for a [`SettingSlot`]
//! of the document. The panel keeps no values of its own: it reads the document and writes straight
//! back.

mod fill_section;
mod network_section;
mod node_section;
pub mod notices;
mod row;
pub mod script_editor;
mod widgets;

use eframe::egui::{self, RichText, Ui};

use super::live::LiveEvaluation;
use super::preview::tools::Tools;
use super::session::Session;
use super::slot::SettingSlot;

const LABEL_WIDTH: f32 = 108.0;
const FIELD_HEIGHT: f32 = 20.0;

pub struct Inspector<'a> {
    pub session: &'a mut Session,
    pub live: &'a LiveEvaluation,
    pub tools: &'a mut Tools,
    /// Set when the user asks to choose a file. The caller then opens the file dialog.
    pub file_request: Option<FileRequest>,
}

/// A request to choose the file for an input or a parameter.
pub struct FileRequest {
    pub slot: SettingSlot,
    /// The file must have one of these.
    pub suffixes: &'static [&'static str],
}

impl Inspector<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        // The scroll bar gets room of its own, or it would lie over the fields.
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| self.show_sections(ui));
    }

    fn show_sections(&mut self, ui: &mut Ui) {
        let network_heading = if self.session.current_group().is_some() {
            "This group"
        } else {
            "This graph"
        };

        // A node's settings come first, since they are why it was clicked.
        if let Some(id) = &self.session.active_node() {
            ui.push_id(id, |ui| {
                if self.is_fill(id) {
                    self.show_fill(ui, id);
                } else {
                    self.show_node(ui, id);
                }
            });
            ui.add_space(6.0);
            ui.separator();
            ui.weak(network_heading);
        }
        ui.push_id(network_heading, |ui| self.show_network(ui));
    }
}

/// The name at the start of a row of settings. Its width is fixed, so that the fields line up.
pub fn row_label(ui: &mut Ui, text: RichText) -> egui::Response {
    let size = egui::vec2(LABEL_WIDTH, FIELD_HEIGHT);
    let layout = egui::Layout::left_to_right(egui::Align::Center);

    let column = ui.allocate_ui_with_layout(size, layout, |ui| {
        ui.set_width(LABEL_WIDTH);
        ui.add(egui::Label::new(text).truncate().sense(egui::Sense::CLICK))
    });
    column.inner
}

fn show_credits(ui: &mut Ui, credits: &[String]) {
    for credit in credits {
        ui.small(format!("Credit: {credit}"));
    }
}
