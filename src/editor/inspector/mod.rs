//! The side panel: the open network's exposed parameters, and every input of the selected node.

pub mod notices;
pub mod script_editor;
pub mod widgets;

use eframe::egui::{self, RichText, Ui};

use self::widgets::Change;
use super::live::Live;
use super::preview::tangle_tool;
use super::preview::tools::Tools;
use super::session::Session;
use super::slot::Slot;
use super::theme;
use crate::graph::{Input, Kind, Literal, NodeId, Setting};

const LABEL_WIDTH: f32 = 108.0;

pub struct Inspector<'a> {
    pub session: &'a mut Session,
    pub live: &'a Live,
    pub tools: &'a mut Tools,
    /// Set when the user asks to choose a file, with the suffixes that it may have.
    pub browse: Option<(Slot, &'static [&'static str])>,
}

impl Inspector<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        // The bar gets room of its own, or it would lie over the fields.
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                let active = self.session.active();
                let heading = if self.session.group().is_some() {
                    "This group"
                } else {
                    "This graph"
                };
                // A node's settings come first, since they are why it was clicked.
                if let Some(id) = &active {
                    ui.push_id(id, |ui| self.node(ui, id));
                    ui.add_space(6.0);
                    ui.separator();
                    ui.weak(heading);
                }
                ui.push_id(heading, |ui| self.parameters(ui));
            });
    }

    pub fn parameters(&mut self, ui: &mut Ui) {
        let hint = self
            .session
            .group()
            .map_or("Untitled".into(), crate::graph::sentence_case);
        let mut editing = self.session.edit();
        let network = editing.network_mut();
        let plain = |text| {
            egui::TextEdit::multiline(text)
                .frame(egui::Frame::NONE)
                .desired_rows(1)
                .desired_width(f32::INFINITY)
                .return_key(None)
        };
        ui.add(
            plain(&mut network.title)
                .font(egui::TextStyle::Heading)
                .hint_text(hint),
        );
        ui.add(
            plain(&mut network.description)
                .text_color(theme::of(ui).faint)
                .hint_text("Add a description"),
        );
        network
            .credits
            .iter()
            .for_each(|credit| _ = ui.small(format!("Credit: {credit}")));
        for parameter in network.parameters.clone() {
            let Some(input) = self
                .session
                .catalogue()
                .parameter_input(self.session.network(), &parameter)
            else {
                continue;
            };
            let (slot, users) = (
                Slot::parameter(self.session, &parameter.name),
                self.users_of(&parameter.name),
            );
            let name = ui
                .push_id(&parameter.name, |ui| {
                    self.row(ui, RichText::new(&input.title), &input, slot, &users)
                })
                .inner;
            egui::Popup::context_menu(&name)
                .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
                .show(|ui| {
                    ui.weak(format!("Title of \"{}\"", parameter.name));
                    let mut editing = self.session.edit();
                    for own in editing
                        .network_mut()
                        .parameters
                        .iter_mut()
                        .filter(|own| own.name == parameter.name)
                    {
                        ui.add(egui::TextEdit::singleline(&mut own.title).hint_text(&input.title));
                    }
                });
        }
        if self.session.group().is_none() {
            ui.horizontal(|ui| {
                let name = label(ui, RichText::new("Graph seed"))
                    .on_hover_text("All that is random in the graph comes from this number.");
                let seed = &mut self.session.document.seed;
                ui.add_sized(
                    [widgets::NUMBER_WIDTH, 20.0],
                    egui::DragValue::new(seed).speed(0.1),
                )
                .labelled_by(name.id);
                if ui
                    .button("🎲 Roll")
                    .on_hover_text("Try another seed")
                    .clicked()
                {
                    *seed = seed.wrapping_add(1);
                }
            });
        }
    }

    fn users_of(&self, parameter: &str) -> Vec<NodeId> {
        let wanted = Setting::Parameter(parameter.into());
        let users = self
            .session
            .network()
            .nodes
            .iter()
            .filter(|(_, node)| node.inputs.values().any(|setting| *setting == wanted));
        users.map(|(id, _)| id.clone()).collect()
    }

    fn node(&mut self, ui: &mut Ui, id: &NodeId) {
        let (kind, definition) = (
            self.session.network().nodes[id].kind.clone(),
            self.session.edit().definition(id).ok(),
        );
        ui.heading(
            definition
                .as_ref()
                .map_or(&kind, |definition| &definition.title),
        );
        ui.weak(
            definition
                .as_ref()
                .map_or("Its settings are kept as they are.", |definition| {
                    &definition.help
                }),
        );
        let group = self.session.network().nodes[id]
            .group()
            .and_then(|name| self.session.document.groups.get(name));
        group
            .iter()
            .flat_map(|group| &group.network.credits)
            .for_each(|credit| _ = ui.small(format!("Credit: {credit}")));
        for problem in self.live.problems_of(self.session.path_of(id)) {
            ui.colored_label(
                theme::of(ui).severity(problem.severity),
                theme::sentence(&problem.error.to_string()),
            );
        }
        if let Some(summary) = self
            .live
            .evaluation
            .nodes
            .get(&self.session.path_of(id))
            .and_then(|run| run.summary.as_ref())
        {
            ui.strong(theme::sentence(summary));
        }
        self.tools.settings(
            ui,
            &kind,
            self.live
                .evaluation
                .nodes
                .get(&self.session.path_of(id))
                .map_or(&[], |run| &run.offers),
        );
        let is_tangle = kind == tangle_tool::KIND;
        if is_tangle {
            self.tools.tangle.settings(
                ui,
                self.session,
                id,
                self.live.history_of(&self.session.path_of(id)),
            );
        }
        let is_listed = |input: &Input| {
            !(input.kind.needs_a_wire()
                || is_tangle && tangle_tool::OWN_INPUTS.contains(&&*input.name))
        };
        ui.add_space(2.0);
        for input in definition
            .iter()
            .flat_map(|definition| &definition.inputs)
            .filter(|input| is_listed(input))
        {
            let slot = Slot::input(self.session, id, &input.name);
            let is_exposed = slot.is_parameter();
            let title = RichText::new(&input.title).color(if is_exposed {
                theme::of(ui).accent
            } else {
                theme::of(ui).text
            });
            let name = ui
                .push_id(&input.name, |ui| {
                    self.row(ui, title, input, slot, std::slice::from_ref(id))
                })
                .inner;
            name.context_menu(|ui| {
                if ui
                    .button(if is_exposed {
                        "Stop exposing"
                    } else {
                        "Expose as a parameter"
                    })
                    .clicked()
                {
                    self.session.edit().toggle_exposed(id, input);
                }
                if ui.button("Reset to default").clicked() {
                    self.session.edit().set(id, &input.name, None);
                }
            });
        }
    }

    /// One input, which `nodes` use. Returns the response of its name.
    fn row(
        &mut self,
        ui: &mut Ui,
        title: RichText,
        input: &Input,
        slot: Slot,
        nodes: &[NodeId],
    ) -> egui::Response {
        let setting = slot.get(&self.session.document).cloned();
        let value = if let Some(Setting::Value(value)) = &setting {
            Some(value)
        } else {
            input.default.as_ref()
        };
        let paths: Vec<_> = nodes.iter().map(|id| self.session.path_of(id)).collect();
        let (name, mut change) = ui
            .horizontal(|ui| {
                let name = label(ui, title).on_hover_ui(|ui| help(ui, input));
                let change = match (setting.as_ref().and_then(Setting::wire), input.kind) {
                    (Some(wire), kind) => {
                        ui.add(
                            egui::Label::new(
                                RichText::new(format!("from {}", wire.node))
                                    .color(theme::of(ui).kind(kind)),
                            )
                            .truncate(),
                        );
                        None
                    }
                    (None, _)
                        if value.is_none() && input.optional && !input.kind.needs_a_wire() =>
                    {
                        ui.weak("not set");
                        None
                    }
                    (None, kind)
                        if kind.needs_a_wire()
                            || kind == Kind::Code
                            || (value.is_none() && kind.takes_wires()) =>
                    {
                        None
                    }
                    (None, _) => widgets::edit(ui, input, value, name.id),
                };
                (name, change)
            })
            .inner;
        match input.kind {
            Kind::Code => {
                let wrong = paths
                    .iter()
                    .flat_map(|path| self.live.problems_of(path.clone()))
                    .find_map(|problem| script_editor::line_in(&problem.error.to_string()));
                let edit = |ui: &mut Ui| {
                    script_editor::edit(
                        ui,
                        &value.map(Literal::to_string).unwrap_or_default(),
                        wrong,
                        name.id,
                    )
                };
                let text = if input.folded {
                    ui.collapsing("Show the grammar", edit)
                        .body_returned
                        .flatten()
                } else {
                    edit(ui)
                };
                change = text.map(|text| Change::Value(Literal::Text(text)));
            }
            Kind::List(Kind::Text) => {
                let offers = paths
                    .iter()
                    .filter_map(|path| self.live.evaluation.nodes.get(path))
                    .map(|run| &run.offers)
                    .find(|offers| offers.len() > 1);
                change = change.or(offers
                    .and_then(|offers| widgets::chips(ui, offers, value))
                    .map(Change::Value));
            }

            _ => {}
        }
        match (change, input.kind) {
            (Some(Change::Value(value)), _) => slot.set(&mut self.session.document, value),
            (Some(Change::Browse), Kind::File(suffixes)) => self.browse = Some((slot, suffixes)),
            _ => {}
        }
        name
    }
}

pub fn label(ui: &mut Ui, text: RichText) -> egui::Response {
    let column = |ui: &mut Ui| {
        ui.set_width(LABEL_WIDTH);
        ui.add(egui::Label::new(text).truncate().sense(egui::Sense::CLICK))
    };
    ui.allocate_ui_with_layout(
        egui::vec2(LABEL_WIDTH, 20.0),
        egui::Layout::left_to_right(egui::Align::Center),
        column,
    )
    .inner
}

fn help(ui: &mut Ui, input: &Input) {
    ui.set_max_width(280.0);
    ui.label(&input.help);
    let (low, high) = input.limits;
    if matches!(input.kind, Kind::Number | Kind::Whole) && low > -1e9 {
        ui.weak(if high < 1e6 {
            format!("From {low} to {high}.")
        } else {
            format!("At least {low}.")
        });
    }
    ui.weak("Right-click for more.");
}
