//! The side panel: the graph's exposed parameters, and every input of the selected node.

use eframe::egui::{self, RichText, Ui};

use super::live::Live;
use super::session::Session;
use super::theme;
use super::widgets::{self, Change};
use crate::graph::{Document, Input, Kind, Literal, NodeId, Setting};
use crate::library;

const LABEL_WIDTH: f32 = 108.0;

/// Where a value is kept.
#[derive(Clone, Debug)]
pub enum Slot {
    Parameter(String),
    Input(NodeId, String),
}

impl Slot {
    /// An input that uses a parameter is that parameter.
    fn resolved(self, document: &Document) -> Self {
        let Self::Input(node, input) = &self else { return self };
        match document.main.nodes.get(node).and_then(|node| node.inputs.get(input)) {
            Some(Setting::Parameter(name)) if document.main.parameter(name).is_some() => Self::Parameter(name.clone()),
            _ => self,
        }
    }

    fn get<'a>(&self, document: &'a Document) -> Option<&'a Setting> {
        match self {
            Self::Parameter(name) => document.main.parameter(name).map(|parameter| &parameter.value),
            Self::Input(node, input) => document.main.nodes.get(node)?.inputs.get(input),
        }
    }

    pub fn set(&self, document: &mut Document, value: Literal) {
        match self {
            Self::Parameter(name) => {
                let parameter = document.main.parameters.iter_mut().find(|parameter| parameter.name == *name);
                parameter.into_iter().for_each(|parameter| parameter.value = Setting::Value(value.clone()));
            }
            Self::Input(node, input) => document.main.set(node, input, Some(Setting::Value(value))),
        }
    }
}

pub struct Inspector<'a> {
    pub session: &'a mut Session,
    pub live: &'a Live,
    /// Set when the user asks to choose a file, with the suffixes that it may have.
    pub browse: Option<(Slot, &'static [&'static str])>,
}

impl Inspector<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.parameters(ui);
            ui.add_space(6.0);
            ui.separator();
            match self.session.selected.clone() {
                Some(id) => drop(ui.push_id(&id, |ui| self.node(ui, &id))),
                None => drop(ui.weak("Click a node to see its settings.")),
            }
        });
    }

    fn parameters(&mut self, ui: &mut Ui) {
        let network = &mut self.session.document.main;
        let title = egui::TextEdit::singleline(&mut network.title).font(egui::TextStyle::Heading).hint_text("Untitled");
        ui.add(title.frame(egui::Frame::NONE).desired_width(f32::INFINITY));
        if !network.description.is_empty() {
            ui.weak(&network.description);
        }
        for parameter in network.parameters.clone() {
            let Some(declared) = self.session.document.parameter_input(&parameter.name, library::built_in()) else {
                continue;
            };
            let help = if parameter.help.is_empty() { declared.help.clone() } else { parameter.help };
            let input = Input { help, slider: parameter.slider.or(declared.slider), ..Input::clone(&declared) };
            let title = if parameter.title.is_empty() { parameter.name.clone() } else { parameter.title };
            ui.push_id(&parameter.name, |ui| {
                self.row(ui, RichText::new(title), &input, Slot::Parameter(parameter.name.clone()))
            });
        }
        ui.horizontal(|ui| {
            let name = label(ui, RichText::new("Graph seed"))
                .on_hover_text("All that is random in the graph comes from this number.");
            let seed = &mut self.session.document.seed;
            ui.add_sized([62.0, 20.0], egui::DragValue::new(seed).speed(0.1)).labelled_by(name.id);
            if ui.button("Shuffle all").clicked() {
                *seed = seed.wrapping_add(1);
            }
        });
    }

    fn node(&mut self, ui: &mut Ui, id: &NodeId) {
        let Some(node) = self.session.document.main.nodes.get(id) else { return };
        let definition = library::built_in().definition(node).ok();
        ui.heading(definition.as_ref().map_or(&node.kind, |definition| &definition.title));
        ui.weak(definition.as_ref().map_or("Its settings are kept as they are.", |definition| &definition.help));
        for problem in self.live.problems_of(id) {
            ui.colored_label(theme::of_severity(problem.severity), theme::sentence(&problem.message));
        }
        ui.add_space(2.0);
        for input in
            definition.iter().flat_map(|definition| &definition.inputs).filter(|input| !input.kind.needs_a_wire())
        {
            let slot = Slot::Input(id.clone(), input.name.clone()).resolved(&self.session.document);
            let is_exposed = matches!(slot, Slot::Parameter(_));
            let title = RichText::new(input.title()).color(if is_exposed { theme::ACCENT } else { theme::TEXT });
            let name = ui.push_id(&input.name, |ui| self.row(ui, title, input, slot.clone())).inner;
            name.context_menu(|ui| {
                let network = &mut self.session.document.main;
                if ui.button(if is_exposed { "Stop exposing" } else { "Expose as a parameter" }).clicked() {
                    network.toggle_exposed(id, input);
                }
                if ui.button("Reset to default").clicked() {
                    network.set(id, &input.name, None);
                }
            });
            let offers = self.live.evaluation.nodes.get(id).map_or(&[][..], |run| &run.offers);
            if input.kind == Kind::List(&Kind::Text) && !offers.is_empty() {
                let value =
                    if let Some(Setting::Value(value)) = slot.get(&self.session.document) { Some(value) } else { None };
                widgets::chips(ui, offers, value)
                    .into_iter()
                    .for_each(|chosen| slot.set(&mut self.session.document, chosen));
            }
        }
    }

    /// Returns the response of the row's name.
    fn row(&mut self, ui: &mut Ui, title: RichText, input: &Input, slot: Slot) -> egui::Response {
        ui.horizontal(|ui| {
            let name = label(ui, title).on_hover_text(&input.help);
            let value = match slot.get(&self.session.document) {
                Some(Setting::Wire(from)) => {
                    ui.add(
                        egui::Label::new(RichText::new(format!("from {from}")).color(theme::of_kind(input.kind)))
                            .truncate(),
                    );
                    return name;
                }
                Some(Setting::Value(value)) => Some(value),
                _ => input.default.as_ref(),
            };
            match (widgets::edit(ui, input, value, name.id), input.kind) {
                (Some(Change::Value(value)), _) => slot.set(&mut self.session.document, value),
                (Some(Change::Browse), Kind::File(suffixes)) => self.browse = Some((slot, suffixes)),
                _ => {}
            }
            name
        })
        .inner
    }
}

fn label(ui: &mut Ui, text: RichText) -> egui::Response {
    let column = |ui: &mut Ui| {
        ui.set_width(LABEL_WIDTH);
        ui.add(egui::Label::new(text).truncate().sense(egui::Sense::CLICK))
    };
    ui.allocate_ui_with_layout(egui::vec2(LABEL_WIDTH, 20.0), egui::Layout::left_to_right(egui::Align::Center), column)
        .inner
}
