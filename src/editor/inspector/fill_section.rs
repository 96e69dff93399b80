//! The inspector's section on a selected fill: its pose, its pattern's sliders and its colours.
//!
//! A fill and its pattern are two nodes, but they are one thing to the user, so both are shown here.

use eframe::egui::{self, Ui};

use super::Inspector;
use crate::editor::preview::fill_tool::{FillMode, tangle_of_fill};
use crate::editor::preview::tangle_tool;
use crate::editor::slot::SettingSlot;
use crate::graph::edit::{FILL, FillStack};
use crate::graph::{Input, Literal, NodeId, Setting};

/// The inputs of a fill that are always in sight, if it has a pattern and if it has none.
const PATTERN_FILL_INPUTS: [&str; 5] = ["size", "angle", "colour", "line_colour", "line_width"];
const PLAIN_FILL_INPUTS: [&str; 1] = ["colour"];
/// The inputs that the pointer and the buttons for the layout set.
const CONTROLLED_INPUTS: [&str; 2] = ["regions", "layout"];

/// Each layout's name in a file, its title and its help.
const LAYOUTS: [[&str; 3]; 3] = [
    [
        "run-on",
        "Run on",
        "One pattern runs on through neighbours.",
    ],
    [
        "each",
        "Each region",
        "Each region has its own, turned along it.",
    ],
    [
        "follow",
        "Follow form",
        "Each has its own, bent as the region is.",
    ],
];

impl Inspector<'_> {
    /// Whether a node is one of the fills that the picture shows.
    pub(super) fn is_fill(&self, id: &NodeId) -> bool {
        let stack = FillStack::of(&self.session.document);
        self.session.current_group().is_none() && stack.is_some_and(|it| it.fills.contains(id))
    }

    pub(super) fn show_fill(&mut self, ui: &mut Ui, id: &NodeId) {
        let node = &self.session.network().nodes[id];
        let is_clickable = node.kind == FILL;
        let pattern = node.source("pattern").cloned();

        let titled = pattern.as_ref().unwrap_or(id);
        let title = match self.session.edit().definition(titled) {
            Ok(_) if is_clickable && pattern.is_none() => "Plain colour".into(),
            Ok(definition) => definition.title.clone(),
            Err(_) => titled.to_string(),
        };
        if show_heading(ui, &title) {
            self.tools.fill.remove(id, self.session);
            return;
        }
        self.show_last_run(ui, id);

        if !is_clickable {
            self.show_inputs(ui, id, |_| true);
            return;
        }
        let main_inputs: &[&str] = match &pattern {
            Some(_) => &PATTERN_FILL_INPUTS,
            None => &PLAIN_FILL_INPUTS,
        };
        let is_main = |input: &Input| main_inputs.contains(&input.name.as_str());

        if let Some(pattern) = &pattern {
            self.show_tangle_step(ui, id);
            self.show_layouts(ui, id);
            self.show_inputs(ui, id, is_main);
            ui.separator();
            ui.weak("The pattern itself");
            self.show_last_run(ui, pattern);
            self.show_inputs(ui, pattern, |input| {
                !tangle_tool::CONTROLLED_INPUTS.contains(&input.name.as_str())
            });
        } else {
            self.show_inputs(ui, id, is_main);
        }

        ui.collapsing("More", |ui| {
            self.show_inputs(ui, id, |input| {
                !is_main(input) && !CONTROLLED_INPUTS.contains(&input.name.as_str())
            });
        });
    }

    /// Shows a row for each input of a node that can be typed, and that `is_wanted` accepts.
    pub fn show_inputs(&mut self, ui: &mut Ui, id: &NodeId, is_wanted: impl Fn(&Input) -> bool) {
        let Ok(definition) = self.session.edit().definition(id) else {
            return;
        };
        ui.push_id(id, |ui| {
            for input in &definition.inputs {
                if !input.kind.needs_a_wire() && is_wanted(input) {
                    self.show_input(ui, id, input);
                }
            }
        });
    }

    fn show_layouts(&mut self, ui: &mut Ui, id: &NodeId) {
        let slot = SettingSlot::input(self.session, id, "layout");
        let [[default, ..], ..] = LAYOUTS;
        let current = slot
            .get(&self.session.document)
            .and_then(Setting::as_literal);
        let current = current.map_or(default.into(), Literal::to_string);

        ui.horizontal(|ui| {
            for [name, title, help] in LAYOUTS {
                let button = ui.selectable_label(current == name, title);
                if button.on_hover_text(help).clicked() {
                    slot.set(&mut self.session.document, name.into());
                }
            }
        });
    }

    /// The controls of the selected step, while the pointer picks the steps of tangles.
    fn show_tangle_step(&mut self, ui: &mut Ui, id: &NodeId) {
        if self.tools.fill.mode != FillMode::TangleSteps {
            return;
        }

        let tool = &mut self.tools.tangle;
        let tangle = tangle_of_fill(id, self.session, self.live);
        match tangle.and_then(|tangle| Some((tangle.current(tool)?, tangle.node))) {
            Some((placed, node)) => {
                tool.show_settings(ui, self.session, &node, Some(&placed.history))
            }
            None => {
                ui.weak("Only a tangle has steps, and only while it is not bent to follow a form.");
            }
        }
        ui.separator();
    }
}

/// Shows a fill's title, and returns whether the user asked to remove it.
fn show_heading(ui: &mut Ui, title: &str) -> bool {
    let button = |ui: &mut Ui| ui.button("Remove").on_hover_text("Removes this fill");
    let sides = egui::Sides::new().shrink_left().truncate();
    let (_, remove) = sides.show(ui, |ui| ui.heading(title), button);
    remove.clicked()
}
