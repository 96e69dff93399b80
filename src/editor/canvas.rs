//! The node canvas. egui-snarl is only a view: it is brought into line with the document before each
//! frame, and what the user does in it is applied to the document afterwards.

use std::collections::{BTreeMap, HashSet};

use eframe::egui::emath::TSTransform;
use eframe::egui::{self, Pos2, Rect, Stroke, Ui, pos2, vec2};
use egui_snarl::ui::{BackgroundPattern, NodeLayout, PinPlacement, SnarlStyle, SnarlWidget};
use egui_snarl::{InPinId, OutPinId, Snarl};

use super::live::Live;
use super::node_view::{Card, Gesture, NODE_WIDTH, NodeView, WireEnd};
use super::session::Session;
use super::theme;
use crate::graph::{Definition, NodeId, OUTPUT, Setting};
use crate::library;

const MIN_ZOOM: f32 = 0.15;

#[derive(Default)]
pub struct Canvas {
    snarl: Snarl<NodeId>,
    pub search: String,
    /// Where each node was last drawn, in the canvas's own coordinates.
    rects: BTreeMap<NodeId, Rect>,
    /// The part of the canvas that was last in sight.
    seen: Option<Rect>,
    framed: bool,
    boxed: Vec<NodeId>,
}

impl Canvas {
    /// Brings every node into sight on the next frame.
    pub fn frame_all(&mut self) {
        self.framed = false;
    }

    /// Returns the reason, if something that the user tried was refused.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, live: &Live) -> Result<(), String> {
        let nodes = &session.document.main.nodes;
        let cards: BTreeMap<_, _> = nodes.iter().map(|(id, node)| (id.clone(), Card::new(node))).collect();
        self.follow(session, &cards);
        let panel = ui.available_rect_before_wrap();
        let reframe = (!std::mem::replace(&mut self.framed, true)).then(|| framing(session, &cards, panel));
        let mut view = NodeView::new(session, live, &cards, &mut self.search, reframe);
        let id = egui::Id::new("canvas");
        let response = SnarlWidget::new().id(id).style(style()).show(&mut self.snarl, &mut view, ui);
        let NodeView { gestures, drawn, to_screen, pins, .. } = view;

        // snarl's pins are only painted. These stand in for them, for screen readers.
        for (name, rect) in pins.take() {
            let pin = ui.interact(to_screen * rect, id.with(&name), egui::Sense::hover());
            pin.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, &name));
        }
        let on_canvas = |&at: &Pos2| {
            panel.contains(at) && ui.ctx().layer_id_at(at).is_none_or(|layer| layer.order == ui.layer_id().order)
        };
        let press =
            ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.any_pressed())).filter(on_canvas);
        if let Some((pressed, _)) =
            press.and_then(|at| drawn.iter().rev().find(|(_, rect)| (to_screen * *rect).contains(at)))
        {
            session.selected = Some(pressed.clone());
        } else if response.clicked() {
            session.selected = None;
        }
        (self.rects, self.seen) = (drawn.into_iter().collect(), Some(to_screen.inverse() * panel));
        self.boxed = egui_snarl::ui::get_selected_nodes(id, ui.ctx())
            .into_iter()
            .filter_map(|node| self.snarl.get_node(node).cloned())
            .collect();
        for (at, id) in self.snarl.nodes_pos() {
            session.document.main.nodes.entry(id.clone()).and_modify(|node| node.at = place(at));
        }
        gestures.into_iter().try_for_each(|gesture| apply(gesture, session))
    }

    /// Makes snarl's nodes and wires those of the document.
    fn follow(&mut self, session: &Session, cards: &BTreeMap<NodeId, Card>) {
        let nodes = &session.document.main.nodes;
        let mut shown: BTreeMap<_, _> = self.snarl.node_ids().map(|(own, id)| (id.clone(), own)).collect();
        shown.extract_if(.., |id, _| !nodes.contains_key(id)).for_each(|(_, own)| drop(self.snarl.remove_node(own)));
        for (id, node) in nodes {
            let at = pos2(node.at[0] as f32, node.at[1] as f32);
            let own = *shown.entry(id.clone()).or_insert_with(|| self.snarl.insert_node(at, id.clone()));
            // snarl keeps the fractions of a slow drag, which the document rounds away.
            if let Some(info) = self.snarl.get_node_info_mut(own).filter(|info| place(info.pos) != node.at) {
                info.pos = at;
            }
        }
        let mut wires = HashSet::new();
        for (id, card) in cards {
            for (input, row) in card.rows.iter().enumerate() {
                if let Some(Setting::Wire(from)) = nodes[id].inputs.get(&row.name)
                    && cards.get(from).is_some_and(Card::has_output)
                {
                    wires.insert((OutPinId { node: shown[from], output: 0 }, InPinId { node: shown[id], input }));
                }
            }
        }
        let stale: Vec<_> = self.snarl.wires().filter(|wire| !wires.remove(wire)).collect();
        stale.into_iter().for_each(|(from, to)| _ = self.snarl.disconnect(from, to));
        wires.into_iter().for_each(|(from, to)| _ = self.snarl.connect(from, to));
    }

    /// Adds a node in sight, where it covers no other if there is room.
    pub fn add(&self, definition: &Definition, session: &mut Session) -> NodeId {
        let seen = self.seen.unwrap_or(Rect::from_min_size(Pos2::ZERO, vec2(900.0, 300.0))).shrink(24.0);
        let size = vec2(NODE_WIDTH + 50.0, 170.0);
        let spots = (0..400).map(|spot| seen.min + vec2((spot / 10) as f32 * 60.0, (spot % 10) as f32 * 40.0));
        let is_free = |&spot: &Pos2| {
            let room = Rect::from_min_size(spot, size);
            seen.contains_rect(room) && self.rects.values().all(|rect| !rect.expand(20.0).intersects(room))
        };
        add_at(definition, spots.into_iter().find(is_free).unwrap_or(seen.center() - size / 2.0), session)
    }

    /// Deletes the nodes in the selection box, or else the selected one.
    pub fn delete_selected(&self, session: &mut Session) {
        let doomed = if self.boxed.is_empty() { Vec::from_iter(session.selected.clone()) } else { self.boxed.clone() };
        doomed.iter().for_each(|id| delete(id, session));
    }
}

fn place(at: Pos2) -> [i32; 2] {
    [at.x.round() as i32, at.y.round() as i32]
}

fn add_at(definition: &Definition, at: Pos2, session: &mut Session) -> NodeId {
    let id = session.document.main.add(definition, place(at));
    session.selected = Some(id.clone());
    id
}

fn delete(id: &NodeId, session: &mut Session) {
    if session.document.output() != Some(id) {
        session.document.main.remove(id);
    }
}

fn apply(gesture: Gesture, session: &mut Session) -> Result<(), String> {
    let library = library::built_in();
    match gesture {
        Gesture::Connect(from, to, input) => session.document.connect(&from, &to, &input, library)?,
        Gesture::Disconnect(node, input) => session.document.main.set(&node, &input, None),
        Gesture::Delete(node) => delete(&node, session),
        Gesture::Watch(node) => session.watched = node,
        Gesture::Add(definition, at, dangling) => {
            let id = add_at(&definition, at, session);
            match dangling {
                Some(WireEnd::Input(node, input, _)) => session.document.connect(&id, &node, &input, library)?,
                Some(WireEnd::Output(node, kind)) => {
                    let exact = definition.inputs.iter().find(|input| input.kind == kind);
                    if let Some(input) =
                        exact.or_else(|| definition.inputs.iter().find(|input| input.kind.accepts(kind)))
                    {
                        session.document.connect(&node, &id, &input.name, library)?;
                    }
                }
                None => {}
            }
        }
    }
    Ok(())
}

fn framing(session: &Session, cards: &BTreeMap<NodeId, Card>, panel: Rect) -> TSTransform {
    let nodes = &session.document.main.nodes;
    let rect = |(id, card): (&NodeId, &Card)| {
        Rect::from_min_size(pos2(nodes[id].at[0] as f32, nodes[id].at[1] as f32), card.size())
    };
    let mut all = cards.iter().map(rect).reduce(Rect::union).unwrap_or(Rect::ZERO).expand(30.0);
    if nodes.values().all(|node| node.kind == OUTPUT) {
        // A new graph grows to the left of its output.
        all.min.x = all.max.x - panel.width();
    }
    let zoom = (panel.size() / all.size()).min_elem().clamp(MIN_ZOOM, 1.0);
    TSTransform::new(panel.center().to_vec2() - zoom * all.center().to_vec2(), zoom)
}

fn style() -> SnarlStyle {
    SnarlStyle {
        node_layout: Some(NodeLayout::coil()),
        collapsible: Some(false),
        header_drag_space: Some(egui::Vec2::ZERO),
        pin_placement: Some(PinPlacement::Edge),
        pin_size: Some(10.0),
        wire_width: Some(2.2),
        wire_frame_size: Some(60.0),
        bg_frame: Some(egui::Frame::NONE.fill(theme::CANVAS)),
        bg_pattern: Some(BackgroundPattern::grid(vec2(40.0, 40.0), 0.0)),
        bg_pattern_stroke: Some(Stroke::new(1.0, egui::Color32::from_white_alpha(5))),
        min_scale: Some(MIN_ZOOM),
        max_scale: Some(1.5),
        ..SnarlStyle::new()
    }
}
