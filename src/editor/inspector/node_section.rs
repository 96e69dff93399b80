//! The inspector's section on the selected node: what it is, how it ran, its tool and its inputs.

use eframe::egui::{RichText, Ui};

use super::{Inspector, show_credits};
use crate::editor::preview::tangle_tool;
use crate::editor::slot::SettingSlot;
use crate::editor::theme;
use crate::graph::{Definition, Input, NodeId, Tool};

impl Inspector<'_> {
    pub(super) fn show_node(&mut self, ui: &mut Ui, id: &NodeId) {
        let definition = self.session.edit().definition(id).ok();
        let definition = definition.as_deref();
        let tool = definition.and_then(Definition::tool).map(|(tool, _)| tool);

        self.show_introduction(ui, id, definition);
        self.show_last_run(ui, id);
        self.show_tool_settings(ui, id, tool);
        ui.add_space(2.0);

        for input in definition.iter().flat_map(|definition| &definition.inputs) {
            if has_row(input, tool) {
                self.show_input(ui, id, input);
            }
        }
    }

    /// The node's title, help and credits. It has no definition if its kind is unknown.
    fn show_introduction(&self, ui: &mut Ui, id: &NodeId, definition: Option<&Definition>) {
        let node = &self.session.network().nodes[id];
        if let Some(definition) = definition {
            ui.heading(&definition.title);
            ui.weak(&definition.help);
        } else {
            ui.heading(&node.kind);
            ui.weak("Its settings are kept as they are.");
        }

        let groups = &self.session.document.groups;
        if let Some(group) = node.group().and_then(|name| groups.get(name)) {
            show_credits(ui, &group.network.credits);
        }
    }

    /// The node's problems and its summary, from the last evaluation.
    pub(super) fn show_last_run(&self, ui: &mut Ui, id: &NodeId) {
        let path = self.session.path_of(id);

        for problem in self.live.problems_of(path.clone()) {
            let colour = theme::colours(ui).of_severity(problem.severity);
            ui.colored_label(colour, theme::as_sentence(&problem.error.to_string()));
        }

        if let Some(run) = self.live.evaluation.nodes.get(&path)
            && let Some(summary) = &run.summary
        {
            ui.strong(theme::as_sentence(summary));
        }
    }

    fn show_tool_settings(&mut self, ui: &mut Ui, id: &NodeId, tool: Option<Tool>) {
        let path = self.session.path_of(id);

        if tool == Some(Tool::TangleEdits) {
            let history = self.live.tangle_history(&path);
            self.tools
                .tangle
                .show_settings(ui, self.session, id, history);
        } else if let Some(tool) = tool {
            let run = self.live.evaluation.nodes.get(&path);
            self.tools
                .show_settings(ui, tool, run.map_or(&[], |run| &run.offers));
        }
    }

    pub(super) fn show_input(&mut self, ui: &mut Ui, id: &NodeId, input: &Input) {
        let slot = SettingSlot::input(self.session, id, &input.name);
        let is_exposed = slot.is_parameter();

        let colours = theme::colours(ui);
        let (title_colour, expose_text) = if is_exposed {
            (colours.accent, "Stop exposing")
        } else {
            (colours.text, "Expose as a parameter")
        };
        let title = RichText::new(&input.title).color(title_colour);

        let row = ui.push_id(&input.name, |ui| {
            self.show_row(ui, title, input, slot, std::slice::from_ref(id))
        });
        row.inner.context_menu(|ui| {
            if ui.button(expose_text).clicked() {
                self.session.edit().toggle_exposed(id, input);
            }
            if ui.button("Reset to default").clicked() {
                self.session.edit().set(id, &input.name, None);
            }
        });
    }
}

/// An input has no row if it takes only wires, or if the node's tool has its own control for it.
fn has_row(input: &Input, tool: Option<Tool>) -> bool {
    let is_set_by_tool = tool == Some(Tool::TangleEdits)
        && tangle_tool::CONTROLLED_INPUTS.contains(&input.name.as_str());
    !input.kind.needs_a_wire() && !is_set_by_tool
}
