//! How nodes look on the canvas, and the gestures that egui-snarl reports on them.

use std::cell::RefCell;
use std::rc::Rc;

use eframe::egui::emath::TSTransform;
use eframe::egui::{
    self, Align2, Color32, CornerRadius, FontId, Frame, Margin, Pos2, Rect, Sense, Stroke, Ui,
    Vec2, vec2,
};
use egui_snarl::ui::{
    AnyPins, NodeLayout, PinInfo, PinWireInfo, SnarlPin, SnarlStyle, SnarlViewer,
};
use egui_snarl::{InPin, InPinId, OutPin, OutPinId, Snarl};

use super::add_menu::Search;
use super::cards::{Cards, NODE_WIDTH, Origin, ROW_HEIGHT, THUMBNAIL, clipped};
use super::gesture::{Gesture, WireEnd};
use crate::editor::live::Live;
use crate::editor::session::Session;
use crate::editor::theme::{self, Colours};
use crate::editor::thumbnails::NodeThumbnails;
use crate::eval::Severity;
use crate::graph::{Kind, NodeId, Wire, sentence_case};

pub const LEGIBLE_ZOOM: f32 = 0.3;

type Own = egui_snarl::NodeId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PinId {
    Input(NodeId, usize),
    Output(NodeId, usize),
}

impl PinId {
    pub fn describe(&self, cards: &Cards) -> String {
        match self {
            Self::Input(id, row) => format!("Input {} of {id}", cards[id].rows[*row].input.name),
            Self::Output(id, place) if cards[id].names_outputs() => {
                format!("Output {} of {id}", cards[id].outputs[*place].name)
            }
            Self::Output(id, _) => format!("Output of {id}"),
        }
    }
}

/// Where things were drawn, in the canvas's own coordinates. Nodes are listed from the bottom up.
#[derive(Default)]
pub struct Drawn {
    pub nodes: Vec<(NodeId, Rect)>,
    pub pins: Vec<(PinId, Rect)>,
}

pub struct NodeView<'a> {
    pub session: &'a Session,
    pub live: &'a Live,
    pub thumbnails: &'a NodeThumbnails,
    pub cards: &'a Cards,
    pub search: &'a mut Search,
    pub to_screen: TSTransform,
    pub colours: &'static Colours,
    pub gestures: Vec<Gesture>,
    pub drawn: Rc<RefCell<Drawn>>,
}

/// A pin that is easier to hit than it looks, and that tells where it was drawn.
struct Pin {
    id: PinId,
    fill: Color32,
    rim: Color32,
    drawn: Rc<RefCell<Drawn>>,
}

impl SnarlPin for Pin {
    fn pin_rect(&self, x: f32, top: f32, bottom: f32, _: f32) -> Rect {
        Rect::from_center_size(
            egui::pos2(x, top.midpoint(bottom)),
            vec2(24.0, ROW_HEIGHT + 2.0),
        )
    }

    fn draw(
        self,
        snarl_style: &SnarlStyle,
        style: &egui::Style,
        rect: Rect,
        painter: &egui::Painter,
    ) -> PinWireInfo {
        self.drawn.borrow_mut().pins.push((self.id, rect));
        let dot = Rect::from_center_size(rect.center(), Vec2::splat(0.56 * rect.height()));
        PinInfo::circle()
            .with_fill(self.fill)
            .with_stroke(Stroke::new(1.0, self.rim))
            .draw(snarl_style, style, dot, painter)
    }
}

impl NodeView<'_> {
    /// Whether the canvas is zoomed in far enough for small text to be read.
    fn is_legible(&self) -> bool {
        self.to_screen.scaling >= LEGIBLE_ZOOM
    }

    // A pin that snarl remembers from an earlier frame may have gone since.

    fn input(&self, pin: InPinId, snarl: &Snarl<NodeId>) -> Option<(NodeId, String, Kind)> {
        let id = snarl.get_node(pin.node)?;
        self.cards[id]
            .rows
            .get(pin.input)
            .map(|row| (id.clone(), row.input.name.clone(), row.input.kind))
    }

    fn output(&self, pin: OutPinId, snarl: &Snarl<NodeId>) -> Option<(Wire, Kind)> {
        snarl
            .get_node(pin.node)
            .and_then(|id| self.cards[id].wire(id, pin.output))
    }

    fn pin(&self, id: PinId, kind: Kind) -> Pin {
        Pin {
            id,
            fill: self.colours.kind(kind),
            rim: self.colours.canvas,
            drawn: self.drawn.clone(),
        }
    }

    fn add(&mut self, at: Pos2, ui: &mut Ui, dangling: Option<WireEnd>) {
        let chosen = self.search.show(ui, self.session, |node| {
            dangling.as_ref().is_none_or(|end| end.fits(node))
        });
        self.gestures
            .extend(chosen.map(|kind| Gesture::Add(kind, at, dangling)));
    }
}

impl SnarlViewer<NodeId> for NodeView<'_> {
    fn title(&mut self, id: &NodeId) -> String {
        self.cards[id].title.clone()
    }

    fn node_layout(
        &mut self,
        _: NodeLayout,
        node: Own,
        _: &[InPin],
        _: &[OutPin],
        snarl: &Snarl<NodeId>,
    ) -> NodeLayout {
        if self.cards[&snarl[node]].names_outputs() {
            NodeLayout::flipped_sandwich()
        } else {
            NodeLayout::coil()
        }
    }

    fn node_frame(
        &mut self,
        _: Frame,
        node: Own,
        _: &[InPin],
        _: &[OutPin],
        snarl: &Snarl<NodeId>,
    ) -> Frame {
        let id = &snarl[node];
        let outline = match self
            .live
            .problems_of(self.session.path_of(id))
            .next()
            .map(|problem| problem.severity)
        {
            _ if self.session.selected.contains(id) => self.colours.accent,
            Some(Severity::Error) => self.colours.error,
            _ => self.colours.outline,
        };
        Frame::NONE
            .fill(self.colours.node)
            .corner_radius(6)
            .stroke(Stroke::new(1.5, outline))
            .inner_margin(Margin::symmetric(8, 5))
    }

    fn header_frame(
        &mut self,
        _: Frame,
        node: Own,
        _: &[InPin],
        _: &[OutPin],
        snarl: &Snarl<NodeId>,
    ) -> Frame {
        let card = &self.cards[&snarl[node]];
        let (colour, corners) = (
            self.colours
                .family(if card.bypassed { "" } else { &card.family }),
            CornerRadius {
                nw: 5,
                ne: 5,
                sw: 0,
                se: 0,
            },
        );
        Frame::NONE
            .fill(colour)
            .corner_radius(corners)
            .inner_margin(Margin::symmetric(8, 4))
            .outer_margin(1)
    }

    fn show_header(
        &mut self,
        node: Own,
        _: &[InPin],
        _: &[OutPin],
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) {
        let id = &snarl[node];
        let eye = if self.session.watched == Some(self.session.path_of(id)) {
            "👁 "
        } else {
            ""
        };
        let (rect, _) = ui.allocate_exact_size(vec2(NODE_WIDTH, ROW_HEIGHT), Sense::hover());
        if ui.is_rect_visible(rect) {
            let title = ui.painter().text(
                rect.left_center(),
                Align2::LEFT_CENTER,
                format!("{eye}{}", self.cards[id].title),
                FontId::proportional(13.5),
                Color32::WHITE,
            );
            self.cards[id].bypassed.then(|| {
                ui.painter()
                    .hline(title.x_range(), title.center().y, (1.0, Color32::WHITE))
            });
        }
    }

    fn has_footer(&mut self, id: &NodeId) -> bool {
        self.cards[id].has_thumbnail || self.cards[id].text.is_some()
    }

    fn show_footer(
        &mut self,
        node: Own,
        _: &[InPin],
        _: &[OutPin],
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) {
        let id = &snarl[node];
        if let Some(text) = &self.cards[id].text {
            let text = ui.painter().layout(
                text.clone(),
                FontId::proportional(12.5),
                self.colours.text,
                NODE_WIDTH,
            );
            let (rect, _) = ui.allocate_exact_size(vec2(NODE_WIDTH, text.size().y), Sense::hover());
            return ui.painter().galley(rect.min, text, self.colours.text);
        }
        let (room, _) = ui.allocate_exact_size(
            THUMBNAIL + vec2(0.0, (ROW_HEIGHT + 3.0) * self.cards[id].folded as f32),
            Sense::hover(),
        );
        let rect = Rect::from_min_max(room.max - THUMBNAIL, room.max);
        match self.thumbnails.get(&self.session.path_of(id)) {
            Some(texture) => ui.painter().image(
                texture.id(),
                rect,
                Rect::from_min_max(Pos2::ZERO, egui::pos2(1.0, 1.0)),
                Color32::WHITE,
            ),
            None => ui.painter().rect_filled(rect, 0, self.colours.canvas),
        };
    }

    fn inputs(&mut self, id: &NodeId) -> usize {
        self.cards[id].rows.len()
    }

    fn outputs(&mut self, id: &NodeId) -> usize {
        self.cards[id].outputs.len()
    }

    fn show_input(
        &mut self,
        pin: &InPin,
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) -> impl SnarlPin + 'static {
        let id = &snarl[pin.id.node];
        let (row, font) = (
            &self.cards[id].rows[pin.id.input],
            FontId::proportional(12.5),
        );
        let (rect, _) = ui.allocate_exact_size(vec2(NODE_WIDTH - 14.0, ROW_HEIGHT), Sense::hover());
        if self.is_legible() && ui.is_rect_visible(rect) {
            let colour = match row.origin {
                Origin::Default => self.colours.faint,
                Origin::Set => self.colours.text,
                Origin::Exposed => self.colours.accent,
            };
            let name = clipped(&row.input.title, 21 - row.value.chars().count());
            ui.painter().text(
                rect.left_center(),
                Align2::LEFT_CENTER,
                name,
                font.clone(),
                self.colours.text,
            );
            ui.painter().text(
                rect.right_center(),
                Align2::RIGHT_CENTER,
                &row.value,
                font,
                colour,
            );
        }
        self.pin(PinId::Input(id.clone(), pin.id.input), row.input.kind)
    }

    fn show_output(
        &mut self,
        pin: &OutPin,
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) -> impl SnarlPin + 'static {
        let id = &snarl[pin.id.node];
        let (card, (rect, _)) = (
            &self.cards[id],
            ui.allocate_exact_size(vec2(1.0, ROW_HEIGHT), Sense::hover()),
        );
        let is_inputs = &*snarl[pin.id.node].0 == crate::graph::edit::GROUP_INPUTS;
        let output = &card.outputs[pin.id.output];
        let parameter = self
            .session
            .network()
            .parameter(&output.name)
            .filter(|_| is_inputs);
        let title = || {
            parameter.map_or_else(
                || sentence_case(&output.name),
                crate::graph::Parameter::shown_title,
            )
        };
        if card.names_outputs() {
            let name = if output.name.is_empty() {
                "New input".into()
            } else {
                clipped(&title(), 21)
            };
            ui.painter().text(
                rect.right_center(),
                Align2::RIGHT_CENTER,
                name,
                FontId::proportional(12.5),
                self.colours.text,
            );
        }
        self.pin(PinId::Output(id.clone(), pin.id.output), output.kind)
    }

    fn final_node_rect(&mut self, node: Own, rect: Rect, ui: &mut Ui, snarl: &mut Snarl<NodeId>) {
        let id = &snarl[node];
        if let Some(problem) = self
            .live
            .problems_of(self.session.path_of(id))
            .find(|problem| problem.severity != Severity::Note)
        {
            let colour = self.colours.severity(problem.severity);
            let text = ui.painter().layout(
                clipped(&theme::sentence(&problem.error.to_string()), 140),
                FontId::proportional(12.0),
                colour,
                rect.width(),
            );
            let corner = rect.left_bottom() + vec2(2.0, 5.0);
            ui.painter().rect_filled(
                Rect::from_min_size(corner, text.size()).expand(2.0),
                3,
                self.colours.canvas,
            );
            ui.painter().galley(corner, text, colour);
        }
        if let Some(run) = self
            .live
            .evaluation
            .nodes
            .get(&self.session.path_of(id))
            .filter(|_| self.is_legible() && ui.is_rect_visible(rect))
        {
            let text = match (run.computed, run.took.as_secs_f64() * 1000.0) {
                (true, ms) if ms >= 0.1 => format!("{ms:.1} ms"),
                (true, 0.0) => "per cell".into(),
                (true, _) => "under 0.1 ms".into(),
                (false, _) => if run.cached { "cached" } else { "" }.into(),
            };
            if let Some(period) = run.period {
                let (place, font) = (
                    rect.left_top() + vec2(3.0, -1.0),
                    FontId::proportional(10.5),
                );
                ui.painter().text(
                    place,
                    Align2::LEFT_BOTTOM,
                    format!("↻ {period}"),
                    font,
                    self.colours.faint,
                );
            }
            ui.painter().text(
                rect.right_top() - vec2(3.0, 1.0),
                Align2::RIGHT_BOTTOM,
                text,
                FontId::proportional(10.5),
                self.colours.faint,
            );
        }
        self.drawn.borrow_mut().nodes.push((id.clone(), rect));
    }

    fn connect(&mut self, from: &OutPin, to: &InPin, snarl: &mut Snarl<NodeId>) {
        let ends = self.output(from.id, snarl).zip(self.input(to.id, snarl));
        self.gestures
            .extend(ends.map(|((wire, _), (node, input, _))| Gesture::Connect(wire, node, input)));
    }

    fn disconnect(&mut self, _: &OutPin, to: &InPin, snarl: &mut Snarl<NodeId>) {
        self.gestures.extend(
            self.input(to.id, snarl)
                .map(|(node, input, _)| Gesture::Disconnect(node, input)),
        );
    }

    fn drop_inputs(&mut self, pin: &InPin, snarl: &mut Snarl<NodeId>) {
        pin.remotes
            .iter()
            .for_each(|&from| self.disconnect(&snarl.out_pin(from), pin, snarl));
    }

    fn drop_outputs(&mut self, pin: &OutPin, snarl: &mut Snarl<NodeId>) {
        pin.remotes
            .iter()
            .for_each(|&to| self.disconnect(pin, &snarl.in_pin(to), snarl));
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

    fn show_dropped_wire_menu(
        &mut self,
        at: Pos2,
        ui: &mut Ui,
        pins: AnyPins,
        snarl: &mut Snarl<NodeId>,
    ) {
        let dangling = match pins {
            AnyPins::Out(pins) => pins
                .first()
                .and_then(|&pin| self.output(pin, snarl))
                .map(|(wire, kind)| WireEnd::Output(wire, kind)),
            AnyPins::In(pins) => pins
                .first()
                .and_then(|&pin| self.input(pin, snarl))
                .map(|(node, input, kind)| WireEnd::Input(node, input, kind)),
        };
        self.add(at, ui, dangling);
    }

    fn has_node_menu(&mut self, id: &NodeId) -> bool {
        self.session.network().nodes.contains_key(id)
    }

    fn show_node_menu(
        &mut self,
        node: Own,
        _: &[InPin],
        _: &[OutPin],
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) {
        let id = &snarl[node];
        let (is_group, is_watched) = (
            self.cards[id].family == "group",
            self.session.watched == Some(self.session.path_of(id)),
        );
        let is_from_pack = self
            .session
            .network()
            .nodes
            .get(id)
            .is_some_and(|node| crate::graph::pack::pack_of(&node.kind).is_some());
        let entries = [
            (
                if is_watched {
                    "Preview the output"
                } else {
                    "Preview this node"
                },
                !self.cards[id].outputs.is_empty(),
                Gesture::ToggleWatched,
            ),
            ("Open the group", is_group, Gesture::Enter(id.clone())),
            ("Ungroup", is_group, Gesture::Ungroup),
            ("Make my own editable copy", is_from_pack, Gesture::OwnCopy),
            ("Bypass", true, Gesture::Bypass),
            ("Duplicate", true, Gesture::Duplicate),
            ("Group", true, Gesture::Group),
            ("Delete", true, Gesture::Delete),
        ];
        self.gestures.extend(
            entries
                .into_iter()
                .filter(|&(text, offered, _)| offered && ui.button(text).clicked())
                .map(|entry| entry.2),
        );
    }

    fn draw_background(
        &mut self,
        _: Option<&egui_snarl::ui::BackgroundPattern>,
        seen: &Rect,
        _: &SnarlStyle,
        _: &egui::Style,
        painter: &egui::Painter,
        _: &Snarl<NodeId>,
    ) {
        let step = if self.to_screen.scaling < 0.4 {
            200.0
        } else {
            40.0
        };
        let stroke = Stroke::new(
            1.0 / self.to_screen.scaling,
            self.colours.text.gamma_multiply(0.035),
        );
        let lines = |range: egui::Rangef| {
            ((range.min / step) as i32..=(range.max / step) as i32).map(|line| line as f32 * step)
        };
        lines(seen.x_range()).for_each(|x| _ = painter.vline(x, seen.y_range(), stroke));
        lines(seen.y_range()).for_each(|y| _ = painter.hline(seen.x_range(), y, stroke));
    }

    fn current_transform(&mut self, to_screen: &mut TSTransform, _: &mut Snarl<NodeId>) {
        *to_screen = self.to_screen;
    }
}
