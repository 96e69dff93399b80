//! How nodes look on the canvas, and the gestures that egui-snarl reports on them.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use eframe::egui::emath::TSTransform;
use eframe::egui::{self, Color32, CornerRadius, Frame, Margin, Pos2, Rect, RichText, Stroke, Ui, Vec2, vec2};
use egui_snarl::ui::{AnyPins, PinInfo, PinWireInfo, SnarlPin, SnarlStyle, SnarlViewer};
use egui_snarl::{InPin, OutPin, Snarl};

use super::live::Live;
use super::session::Session;
use super::{add_menu, theme};
use crate::eval::Severity;
use crate::graph::{Definition, Input, Kind, Literal, Node, NodeId, OUTPUT, Setting};
use crate::library;

pub const NODE_WIDTH: f32 = 150.0;
const ROW_HEIGHT: f32 = 16.0;
const TITLE_LETTERS: usize = 21;

type Own = egui_snarl::NodeId;

/// A node's definition, and the inputs that have a pin.
pub struct Card {
    definition: Option<Arc<Definition>>,
    pub rows: Vec<Arc<Input>>,
}

impl Card {
    pub fn new(node: &Node) -> Self {
        let definition = library::built_in().definition(node).ok();
        let is_wired = |name: &String| matches!(node.inputs.get(name), Some(Setting::Wire(_)));
        // Switches and page settings are seldom wired, and would double the height of a node.
        let is_handy = |input: &Input| {
            input.per_cell || (input.kind.takes_wires() && input.kind != Kind::Toggle && node.kind != OUTPUT)
        };
        let declared = definition.iter().flat_map(|definition| &definition.inputs);
        let mut rows: Vec<_> = declared
            .filter(|input| input.kind.needs_a_wire() || is_handy(input) || is_wired(&input.name))
            .cloned()
            .collect();
        let unknown = node
            .inputs
            .keys()
            .filter(|name| is_wired(name) && definition.as_ref().is_none_or(|known| known.input(name).is_none()));
        rows.extend(unknown.map(|name| Arc::new(Input::new(name, "", Kind::Text))));
        Self { definition, rows }
    }

    pub fn has_output(&self) -> bool {
        self.output() != Kind::Picture
    }

    fn output(&self) -> Kind {
        self.definition.as_ref().map_or(Kind::Text, |definition| definition.output)
    }

    /// About how large it is drawn.
    pub fn size(&self) -> Vec2 {
        vec2(NODE_WIDTH + 30.0, 42.0 + (ROW_HEIGHT + 3.0) * self.rows.len().max(1) as f32)
    }
}

/// The fixed end of a wire that was dropped on the bare canvas.
pub enum WireEnd {
    Output(NodeId, Kind),
    Input(NodeId, String, Kind),
}

pub enum Gesture {
    Connect(NodeId, NodeId, String),
    Disconnect(NodeId, String),
    Add(Arc<Definition>, Pos2, Option<WireEnd>),
    Delete(NodeId),
    Watch(Option<NodeId>),
}

pub struct NodeView<'a> {
    session: &'a Session,
    live: &'a Live,
    cards: &'a BTreeMap<NodeId, Card>,
    search: &'a mut String,
    reframe: Option<TSTransform>,
    pub gestures: Vec<Gesture>,
    /// From the bottom up.
    pub drawn: Vec<(NodeId, Rect)>,
    pub pins: Rc<RefCell<Vec<(String, Rect)>>>,
    pub to_screen: TSTransform,
}

/// A pin that is easier to hit than it looks, and that tells where it was drawn.
struct Pin {
    name: String,
    kind: Kind,
    drawn: Rc<RefCell<Vec<(String, Rect)>>>,
}

impl SnarlPin for Pin {
    fn pin_rect(&self, x: f32, top: f32, bottom: f32, _: f32) -> Rect {
        Rect::from_center_size(egui::pos2(x, top.midpoint(bottom)), vec2(24.0, ROW_HEIGHT + 2.0))
    }

    fn draw(self, snarl_style: &SnarlStyle, style: &egui::Style, rect: Rect, painter: &egui::Painter) -> PinWireInfo {
        self.drawn.borrow_mut().push((self.name, rect));
        let dot = Rect::from_center_size(rect.center(), Vec2::splat(0.56 * rect.height()));
        PinInfo::circle().with_fill(theme::of_kind(self.kind)).with_stroke(Stroke::new(1.0, theme::CANVAS)).draw(
            snarl_style,
            style,
            dot,
            painter,
        )
    }
}

impl<'a> NodeView<'a> {
    pub fn new(
        session: &'a Session,
        live: &'a Live,
        cards: &'a BTreeMap<NodeId, Card>,
        search: &'a mut String,
        reframe: Option<TSTransform>,
    ) -> Self {
        Self {
            session,
            live,
            cards,
            search,
            reframe,
            gestures: Vec::new(),
            drawn: Vec::new(),
            pins: Rc::default(),
            to_screen: TSTransform::IDENTITY,
        }
    }

    fn row(&self, pin: egui_snarl::InPinId, snarl: &Snarl<NodeId>) -> (NodeId, Arc<Input>) {
        (snarl[pin.node].clone(), self.cards[&snarl[pin.node]].rows[pin.input].clone())
    }

    /// The short text of an input's value, and its colour.
    fn value_text(&self, id: &NodeId, input: &Input) -> (String, Color32) {
        let literal = |literal: &Literal| match literal {
            Literal::Number(number) => {
                format!("{}{}", (number * 100.0).round() / 100.0, if input.unit == "°" { "°" } else { "" })
            }
            other => other.to_string().chars().take(10).collect(),
        };
        let network = &self.session.document.main;
        match network.nodes[id].inputs.get(&input.name) {
            Some(setting) => {
                let text =
                    if let Setting::Value(value) = network.resolved(setting) { literal(value) } else { String::new() };
                (text, if matches!(setting, Setting::Parameter(_)) { theme::ACCENT } else { theme::TEXT })
            }
            None => (input.default.as_ref().map(literal).unwrap_or_default(), theme::FAINT),
        }
    }

    fn add(&mut self, at: Pos2, ui: &mut Ui, dangling: Option<WireEnd>) {
        let fits = |node: &Definition| match &dangling {
            Some(WireEnd::Output(_, kind)) => node.inputs.iter().any(|input| input.kind.accepts(*kind)),
            Some(WireEnd::Input(.., kind)) => kind.accepts(node.output),
            None => true,
        };
        if let Some(definition) = add_menu::show(ui, self.search, fits) {
            self.gestures.push(Gesture::Add(definition, at, dangling));
        }
    }
}

impl SnarlViewer<NodeId> for NodeView<'_> {
    fn title(&mut self, id: &NodeId) -> String {
        let (network, node) = (&self.session.document.main, &self.session.document.main.nodes[id]);
        let file_name = |setting: &Setting| match network.resolved(setting) {
            Setting::Value(Literal::File(path)) => Some(path.file_name()?.to_string_lossy().into_owned()),
            Setting::Value(Literal::Builtin(name)) => Some(name.clone()),
            _ => None,
        };
        let declared = || self.cards[id].definition.as_ref().map_or(&node.kind, |definition| &definition.title).clone();
        let title = node.inputs.values().find_map(file_name).unwrap_or_else(declared);
        if title.chars().count() > TITLE_LETTERS {
            title.chars().take(TITLE_LETTERS - 1).chain(['…']).collect()
        } else {
            title
        }
    }

    fn node_frame(&mut self, _: Frame, node: Own, _: &[InPin], _: &[OutPin], snarl: &Snarl<NodeId>) -> Frame {
        let id = &snarl[node];
        let outline = match self.live.problems_of(id).next().map(|problem| problem.severity) {
            _ if self.session.selected.as_ref() == Some(id) => theme::ACCENT,
            Some(Severity::Error) => theme::of_severity(Severity::Error),
            _ => Color32::from_black_alpha(120),
        };
        Frame::NONE
            .fill(theme::NODE)
            .corner_radius(6)
            .stroke(Stroke::new(1.5, outline))
            .inner_margin(Margin::symmetric(8, 5))
    }

    fn header_frame(&mut self, _: Frame, node: Own, _: &[InPin], _: &[OutPin], snarl: &Snarl<NodeId>) -> Frame {
        let colour = self.cards[&snarl[node]]
            .definition
            .as_ref()
            .map_or(theme::DESK, |definition| theme::of_family(definition.family()));
        Frame::NONE
            .fill(colour)
            .corner_radius(CornerRadius { nw: 5, ne: 5, sw: 0, se: 0 })
            .inner_margin(Margin::symmetric(8, 4))
            .outer_margin(1)
    }

    fn has_node_style(&mut self, _: Own, _: &[InPin], _: &[OutPin], _: &Snarl<NodeId>) -> bool {
        true
    }

    fn apply_node_style(&mut self, style: &mut egui::Style, _: Own, _: &[InPin], _: &[OutPin], _: &Snarl<NodeId>) {
        (style.spacing.item_spacing, style.spacing.interact_size.y) = (vec2(2.0, 3.0), ROW_HEIGHT);
    }

    fn show_header(&mut self, node: Own, _: &[InPin], _: &[OutPin], ui: &mut Ui, snarl: &mut Snarl<NodeId>) {
        let id = &snarl[node];
        let eye = if self.session.watched.as_ref() == Some(id) { " 👁" } else { "" };
        ui.set_min_width(NODE_WIDTH);
        ui.add(egui::Label::new(RichText::new(self.title(id) + eye).color(Color32::WHITE)).extend());
    }

    fn inputs(&mut self, id: &NodeId) -> usize {
        self.cards[id].rows.len()
    }

    fn outputs(&mut self, id: &NodeId) -> usize {
        self.cards[id].has_output().into()
    }

    fn show_input(&mut self, pin: &InPin, ui: &mut Ui, snarl: &mut Snarl<NodeId>) -> impl SnarlPin + 'static {
        let (id, input) = self.row(pin.id, snarl);
        let (rect, _) = ui.allocate_exact_size(vec2(NODE_WIDTH - 14.0, ROW_HEIGHT), egui::Sense::hover());
        let ((value, colour), font) = (self.value_text(&id, &input), egui::FontId::proportional(12.5));
        ui.painter().text(rect.left_center(), egui::Align2::LEFT_CENTER, input.title(), font.clone(), theme::TEXT);
        ui.painter().text(rect.right_center(), egui::Align2::RIGHT_CENTER, value, font, colour);
        Pin { name: format!("Input {} of {id}", input.name), kind: input.kind, drawn: self.pins.clone() }
    }

    fn show_output(&mut self, pin: &OutPin, ui: &mut Ui, snarl: &mut Snarl<NodeId>) -> impl SnarlPin + 'static {
        let id = &snarl[pin.id.node];
        ui.allocate_exact_size(vec2(1.0, ROW_HEIGHT), egui::Sense::hover());
        Pin { name: format!("Output of {id}"), kind: self.cards[id].output(), drawn: self.pins.clone() }
    }

    fn final_node_rect(&mut self, node: Own, rect: Rect, ui: &mut Ui, snarl: &mut Snarl<NodeId>) {
        let id = &snarl[node];
        if let Some(problem) = self.live.problems_of(id).find(|problem| problem.severity != Severity::Note) {
            let colour = theme::of_severity(problem.severity);
            let text = ui.painter().layout(
                theme::sentence(&problem.message),
                egui::FontId::proportional(12.0),
                colour,
                rect.width(),
            );
            ui.painter().galley(rect.left_bottom() + vec2(2.0, 5.0), text, colour);
        }
        self.drawn.push((id.clone(), rect));
    }

    fn connect(&mut self, from: &OutPin, to: &InPin, snarl: &mut Snarl<NodeId>) {
        let (node, input) = self.row(to.id, snarl);
        self.gestures.push(Gesture::Connect(snarl[from.id.node].clone(), node, input.name.clone()));
    }

    fn disconnect(&mut self, _: &OutPin, to: &InPin, snarl: &mut Snarl<NodeId>) {
        let (node, input) = self.row(to.id, snarl);
        self.gestures.push(Gesture::Disconnect(node, input.name.clone()));
    }

    fn drop_inputs(&mut self, pin: &InPin, snarl: &mut Snarl<NodeId>) {
        pin.remotes.iter().for_each(|&from| self.disconnect(&snarl.out_pin(from), pin, snarl));
    }

    fn drop_outputs(&mut self, pin: &OutPin, snarl: &mut Snarl<NodeId>) {
        pin.remotes.iter().for_each(|&to| self.disconnect(pin, &snarl.in_pin(to), snarl));
    }

    fn has_graph_menu(&mut self, _: Pos2, _: &mut Snarl<NodeId>) -> bool {
        true
    }

    fn show_graph_menu(&mut self, at: Pos2, ui: &mut Ui, _: &mut Snarl<NodeId>) {
        self.add(at, ui, None);
    }

    fn has_dropped_wire_menu(&mut self, _: AnyPins, _: &mut Snarl<NodeId>) -> bool {
        true
    }

    fn show_dropped_wire_menu(&mut self, at: Pos2, ui: &mut Ui, pins: AnyPins, snarl: &mut Snarl<NodeId>) {
        let dangling = match pins {
            AnyPins::Out(pins) => pins
                .first()
                .and_then(|pin| snarl.get_node(pin.node))
                .map(|id| WireEnd::Output(id.clone(), self.cards[id].output())),
            AnyPins::In(pins) => pins.first().and_then(|pin| {
                let id = snarl.get_node(pin.node)?;
                self.cards[id]
                    .rows
                    .get(pin.input)
                    .map(|input| WireEnd::Input(id.clone(), input.name.clone(), input.kind))
            }),
        };
        self.add(at, ui, dangling);
    }

    fn has_node_menu(&mut self, id: &NodeId) -> bool {
        self.session.document.output() != Some(id)
    }

    fn show_node_menu(&mut self, node: Own, _: &[InPin], _: &[OutPin], ui: &mut Ui, snarl: &mut Snarl<NodeId>) {
        let id = &snarl[node];
        if self.session.watched.as_ref() == Some(id) {
            self.gestures.extend(ui.button("Preview the output").clicked().then_some(Gesture::Watch(None)));
        } else if Kind::Pattern.accepts(self.cards[id].output()) {
            self.gestures.extend(ui.button("Preview this node").clicked().then(|| Gesture::Watch(Some(id.clone()))));
        }
        self.gestures.extend(ui.button("Delete").clicked().then(|| Gesture::Delete(id.clone())));
    }

    fn current_transform(&mut self, to_screen: &mut TSTransform, _: &mut Snarl<NodeId>) {
        *to_screen = self.reframe.unwrap_or(*to_screen);
        self.to_screen = *to_screen;
    }
}
