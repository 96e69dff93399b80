//! The inspector's section on the open network: its title, its parameters and the graph's seed.

use eframe::egui::{self, RichText, TextEdit, Ui};

use super::{Inspector, row_label, show_credits, widgets};
use crate::editor::slot::SettingSlot;
use crate::editor::theme;
use crate::graph::{Network, NodeId, Parameter, Setting, sentence_case};

impl Inspector<'_> {
    pub(super) fn show_network(&mut self, ui: &mut Ui) {
        self.show_title_and_description(ui);
        show_credits(ui, &self.session.network().credits);

        for parameter in self.session.network().parameters.clone() {
            self.show_parameter(ui, &parameter);
        }

        if self.session.current_group().is_none() {
            ui.horizontal(|ui| edit_seed(ui, &mut self.session.document.seed));
        }
    }

    fn show_title_and_description(&mut self, ui: &mut Ui) {
        let default_title = match self.session.current_group() {
            Some(name) => sentence_case(name),
            None => "Untitled".into(),
        };
        let mut editor = self.session.edit();
        let network = editor.network_mut();

        let title = frameless_field(&mut network.title)
            .font(egui::TextStyle::Heading)
            .hint_text(default_title);
        ui.add(title);

        let description = frameless_field(&mut network.description)
            .text_color(theme::colours(ui).faint)
            .hint_text("Add a description");
        ui.add(description);
    }

    /// A parameter takes its type from the inputs that use it, so an unused one is not shown.
    fn show_parameter(&mut self, ui: &mut Ui, parameter: &Parameter) {
        let network = self.session.network();
        let Some(input) = self.session.catalogue().parameter_input(network, parameter) else {
            return;
        };
        let users = users_of(network, &parameter.name);
        let slot = SettingSlot::parameter(self.session, &parameter.name);

        let row = ui.push_id(&parameter.name, |ui| {
            self.show_row(ui, RichText::new(&input.title), &input, slot, &users)
        });
        egui::Popup::context_menu(&row.inner)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| self.edit_parameter_title(ui, &parameter.name, &input.title));
    }

    fn edit_parameter_title(&mut self, ui: &mut Ui, name: &str, shown_title: &str) {
        ui.weak(format!("Title of \"{name}\""));

        let mut editor = self.session.edit();
        for parameter in &mut editor.network_mut().parameters {
            if parameter.name == name {
                ui.add(TextEdit::singleline(&mut parameter.title).hint_text(shown_title));
            }
        }
    }
}

/// A field that looks like plain text. It wraps, but takes no line breaks.
fn frameless_field(text: &mut String) -> TextEdit<'_> {
    TextEdit::multiline(text)
        .frame(egui::Frame::NONE)
        .desired_rows(1)
        .desired_width(f32::INFINITY)
        .return_key(None)
}

/// The nodes with an input that takes its value from a parameter.
fn users_of(network: &Network, parameter: &str) -> Vec<NodeId> {
    let wanted = Setting::Parameter(parameter.into());
    network
        .nodes
        .iter()
        .filter(|(_, node)| node.inputs.values().any(|setting| *setting == wanted))
        .map(|(id, _)| id.clone())
        .collect()
}

fn edit_seed(ui: &mut Ui, seed: &mut u64) {
    let name = row_label(ui, RichText::new("Graph seed"))
        .on_hover_text("All that is random in the graph comes from this number.");

    let field = egui::DragValue::new(seed).speed(0.1);
    ui.add_sized(widgets::NUMBER_SIZE, field)
        .labelled_by(name.id);

    let roll = ui.button("🎲 Roll").on_hover_text("Try another seed");
    if roll.clicked() {
        *seed = seed.wrapping_add(1);
    }
}
