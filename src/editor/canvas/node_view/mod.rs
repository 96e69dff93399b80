//! Answers egui-snarl's questions about each node, and records what the user did to it.
//!
//! Snarl calls a [`NodeView`] while it draws. The answers come from the [`Cards`], which hold each
//! node's title, rows and outputs, and the drawing is in `paint`. Nothing here changes the document
//! or snarl's graph: each edit becomes a [`Gesture`].
//!
//! Snarl knows a node by a [`SnarlId`], under which it stores only the document's [`NodeId`].

mod menus;
mod paint;
mod pin;

use std::cell::RefCell;
use std::rc::Rc;

use eframe::egui::emath::TSTransform;
use eframe::egui::{self, CornerRadius, Frame, Margin, Pos2, Rect, Stroke, Ui};
use egui_snarl::ui::{AnyPins, BackgroundPattern, NodeLayout, SnarlPin, SnarlStyle, SnarlViewer};
use egui_snarl::{InPin, InPinId, NodeId as SnarlId, OutPin, OutPinId, Snarl};

use self::pin::NodePin;
use super::add_menu::AddMenu;
use super::cards::Cards;
use super::drawn_rects::{DrawnRects, PinId};
use super::gesture::{Gesture, WireEnd};
use crate::editor::live::LiveEvaluation;
use crate::editor::session::Session;
use crate::editor::theme::ThemeColours;
use crate::editor::thumbnails::NodeThumbnails;
use crate::graph::{Kind, NodeId, Wire};

/// It lives for one frame. Its last two fields are what that frame produces.
pub struct NodeView<'a> {
    pub session: &'a Session,
    pub live: &'a LiveEvaluation,
    pub thumbnails: &'a NodeThumbnails,
    pub cards: &'a Cards,
    pub add_menu: &'a mut AddMenu,
    pub to_screen: TSTransform,
    pub colours: &'static ThemeColours,
    pub gestures: Vec<Gesture>,
    /// It is shared with the pins, which snarl does not allow to borrow anything.
    pub drawn: Rc<RefCell<DrawnRects>>,
}

impl NodeView<'_> {
    /// Whether the preview shows this node in place of the output.
    fn is_previewed(&self, id: &NodeId) -> bool {
        self.session.previewed_node == Some(self.session.path_of(id))
    }

    /// Gives none if the pin has gone since the frame in which snarl remembered it.
    fn input_end(&self, pin: InPinId, snarl: &Snarl<NodeId>) -> Option<WireEnd> {
        let id = snarl.get_node(pin.node)?;
        let input = &self.cards[id].rows.get(pin.input)?.input;

        Some(WireEnd::Input {
            node: id.clone(),
            input: input.name.clone(),
            kind: input.kind,
        })
    }

    /// Gives none if the pin has gone since the frame in which snarl remembered it.
    fn output_end(&self, pin: OutPinId, snarl: &Snarl<NodeId>) -> Option<WireEnd> {
        let id = snarl.get_node(pin.node)?;
        let card = &self.cards[id];
        let output = card.outputs.get(pin.output)?;

        // A wire from a lone output does not name it.
        let wire = Wire {
            node: id.clone(),
            output: card.has_named_outputs().then(|| output.name.clone()),
        };
        Some(WireEnd::Output {
            wire,
            kind: output.kind,
        })
    }

    fn unplug(&mut self, pin: InPinId, snarl: &Snarl<NodeId>) {
        if let Some(WireEnd::Input { node, input, .. }) = self.input_end(pin, snarl) {
            self.gestures.push(Gesture::Disconnect { node, input });
        }
    }

    fn pin(&self, id: PinId, kind: Kind) -> NodePin {
        NodePin {
            id,
            fill: self.colours.of_kind(kind),
            rim: self.colours.canvas,
            drawn: self.drawn.clone(),
        }
    }
}

impl SnarlViewer<NodeId> for NodeView<'_> {
    // The canvas as a whole.

    fn current_transform(&mut self, to_screen: &mut TSTransform, _: &mut Snarl<NodeId>) {
        *to_screen = self.to_screen;
    }

    fn draw_background(
        &mut self,
        _: Option<&BackgroundPattern>,
        visible: &Rect,
        _: &SnarlStyle,
        _: &egui::Style,
        painter: &egui::Painter,
        _: &Snarl<NodeId>,
    ) {
        self.paint_grid(painter, *visible);
    }

    // The parts of a node.

    fn title(&mut self, id: &NodeId) -> String {
        self.cards[id].title.clone()
    }

    fn node_layout(
        &mut self,
        _: NodeLayout,
        node: SnarlId,
        _: &[InPin],
        _: &[OutPin],
        snarl: &Snarl<NodeId>,
    ) -> NodeLayout {
        // Named outputs go above the inputs. A lone output goes beside them.
        if self.cards[&snarl[node]].has_named_outputs() {
            NodeLayout::flipped_sandwich()
        } else {
            NodeLayout::coil()
        }
    }

    fn node_frame(
        &mut self,
        _: Frame,
        node: SnarlId,
        _: &[InPin],
        _: &[OutPin],
        snarl: &Snarl<NodeId>,
    ) -> Frame {
        Frame::NONE
            .fill(self.colours.node)
            .corner_radius(6)
            .stroke(Stroke::new(1.5, self.outline_colour(&snarl[node])))
            .inner_margin(Margin::symmetric(8, 5))
    }

    fn header_frame(
        &mut self,
        _: Frame,
        node: SnarlId,
        _: &[InPin],
        _: &[OutPin],
        snarl: &Snarl<NodeId>,
    ) -> Frame {
        // A bypassed node loses its family's colour.
        let card = &self.cards[&snarl[node]];
        let family = if card.is_bypassed { "" } else { &card.family };
        let top_corners = CornerRadius {
            nw: 5,
            ne: 5,
            sw: 0,
            se: 0,
        };

        Frame::NONE
            .fill(self.colours.of_family(family))
            .corner_radius(top_corners)
            .inner_margin(Margin::symmetric(8, 4))
            .outer_margin(1)
    }

    fn show_header(
        &mut self,
        node: SnarlId,
        _: &[InPin],
        _: &[OutPin],
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) {
        self.show_title(ui, &snarl[node]);
    }

    fn inputs(&mut self, id: &NodeId) -> usize {
        self.cards[id].rows.len()
    }

    fn show_input(
        &mut self,
        pin: &InPin,
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) -> impl SnarlPin + 'static {
        let id = &snarl[pin.id.node];
        let row = &self.cards[id].rows[pin.id.input];

        self.show_input_row(ui, row);
        self.pin(PinId::Input(id.clone(), pin.id.input), row.input.kind)
    }

    fn outputs(&mut self, id: &NodeId) -> usize {
        self.cards[id].outputs.len()
    }

    fn show_output(
        &mut self,
        pin: &OutPin,
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) -> impl SnarlPin + 'static {
        let id = &snarl[pin.id.node];
        let output = &self.cards[id].outputs[pin.id.output];

        self.show_output_row(ui, id, output);
        self.pin(PinId::Output(id.clone(), pin.id.output), output.kind)
    }

    fn has_footer(&mut self, id: &NodeId) -> bool {
        self.cards[id].has_thumbnail || self.cards[id].note.is_some()
    }

    fn show_footer(
        &mut self,
        node: SnarlId,
        _: &[InPin],
        _: &[OutPin],
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) {
        let id = &snarl[node];
        match &self.cards[id].note {
            Some(note) => self.show_note(ui, note),
            None => self.show_thumbnail(ui, id),
        }
    }

    fn final_node_rect(
        &mut self,
        node: SnarlId,
        rect: Rect,
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) {
        let id = &snarl[node];
        self.paint_problem_below(ui, id, rect);
        self.paint_statistics_above(ui, id, rect);
        self.drawn.borrow_mut().add_node(id.clone(), rect);
    }

    // Wires.

    fn connect(&mut self, from: &OutPin, to: &InPin, snarl: &mut Snarl<NodeId>) {
        if let Some(WireEnd::Output { wire, .. }) = self.output_end(from.id, snarl)
            && let Some(WireEnd::Input { node, input, .. }) = self.input_end(to.id, snarl)
        {
            self.gestures.push(Gesture::Connect {
                from: wire,
                to: node,
                input,
            });
        }
    }

    fn disconnect(&mut self, _: &OutPin, to: &InPin, snarl: &mut Snarl<NodeId>) {
        self.unplug(to.id, snarl);
    }

    fn drop_inputs(&mut self, pin: &InPin, snarl: &mut Snarl<NodeId>) {
        // An input has at most one wire.
        if !pin.remotes.is_empty() {
            self.unplug(pin.id, snarl);
        }
    }

    fn drop_outputs(&mut self, pin: &OutPin, snarl: &mut Snarl<NodeId>) {
        for &to in &pin.remotes {
            self.unplug(to, snarl);
        }
    }

    // Menus.

    fn has_graph_menu(&mut self, _: Pos2, _: &mut Snarl<NodeId>) -> bool {
        true
    }

    fn show_graph_menu(&mut self, at: Pos2, ui: &mut Ui, _: &mut Snarl<NodeId>) {
        self.show_add_menu(ui, at, None);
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
            AnyPins::Out(pins) => pins.first().and_then(|&pin| self.output_end(pin, snarl)),
            AnyPins::In(pins) => pins.first().and_then(|&pin| self.input_end(pin, snarl)),
        };
        self.show_add_menu(ui, at, dangling);
    }

    /// The cards for a group's inputs and outputs are not nodes, and have no menu.
    fn has_node_menu(&mut self, id: &NodeId) -> bool {
        self.session.network().nodes.contains_key(id)
    }

    fn show_node_menu(
        &mut self,
        node: SnarlId,
        _: &[InPin],
        _: &[OutPin],
        ui: &mut Ui,
        snarl: &mut Snarl<NodeId>,
    ) {
        self.show_context_menu(ui, &snarl[node]);
    }
}
