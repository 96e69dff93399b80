//! The node canvas. egui-snarl draws the nodes and drags the wires. The view, the selection and the
//! places of nodes are ours, and snarl is brought into line with them before each frame.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use eframe::egui::emath::TSTransform;
use eframe::egui::{self, Color32, Key, PointerButton, Pos2, Rect, Stroke, Ui, vec2};
use egui_snarl::ui::{PinPlacement, SelectionStyle, SnarlStyle, SnarlWidget};
use egui_snarl::{InPinId, OutPinId, Snarl};

use super::add_menu::Search;
use super::cards::{self, Card, Cards};
use super::gesture::{Gesture, place};
use super::live::Live;
use super::node_view::{Drawn, NodeView};
use super::session::Session;
use super::{navigation, theme};
use crate::graph::NodeId;

const ZOOM_RANGE: (f32, f32) = (0.1, 1.6);

enum Drag {
    /// With where each selected node stood at the start.
    Nodes(Pos2, BTreeMap<NodeId, [i32; 2]>),
    /// With the nodes that stay selected whatever the box holds.
    Box(Pos2, BTreeSet<NodeId>),
    Pan,
}

#[derive(Default)]
pub struct Canvas {
    snarl: Snarl<NodeId>,
    pub search: Search,
    /// From the canvas to the screen. With none, every node is brought into sight.
    view: Option<TSTransform>,
    /// The path of the group that the view belongs to.
    prefix: String,
    panel: Option<Rect>,
    drawn: Drawn,
    drag: Option<Drag>,
}

impl Canvas {
    pub fn frame_all(&mut self) {
        self.view = None;
    }

    /// The place on the canvas that is under a point of the screen, or else the middle of what is in sight.
    pub fn place_under(&self, pointer: Option<Pos2>) -> Pos2 {
        let panel = self.panel.unwrap_or(Rect::ZERO);
        self.view.unwrap_or_default().inverse()
            * pointer.filter(|&at| panel.contains(at)).unwrap_or(panel.center() - vec2(80.0, 60.0))
    }

    /// Returns what the user did, for the caller to apply. With `live` input off, it only draws.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, live: &Live, takes_input: bool) -> Vec<Gesture> {
        let panel = *self.panel.insert(ui.available_rect_before_wrap());
        if std::mem::replace(&mut self.prefix, session.prefix()) != self.prefix {
            (self.view, self.drawn, self.drag) = Default::default();
        }
        let mut gestures = Vec::from_iter(takes_input.then(|| self.handle_pointer(ui, session, panel)).flatten());
        let cards = cards::of(session);
        let to_screen = *self.view.get_or_insert_with(|| framing(&cards, panel));
        self.follow(&cards);
        let mut view = NodeView::new(session, live, &cards, &mut self.search, to_screen, theme::of(ui));
        let id = egui::Id::new("canvas");
        SnarlWidget::new().id(id).style(style(ui)).show(&mut self.snarl, &mut view, ui);
        gestures.append(&mut view.gestures);
        self.drawn = view.drawn.take();

        // snarl's pins are only painted. These stand in for them, for screen readers.
        for (pin, rect) in &self.drawn.pins {
            let describe = || egui::WidgetInfo::labeled(egui::WidgetType::Other, true, pin.describe(&cards));
            ui.interact(to_screen * *rect, id.with(pin), egui::Sense::hover()).widget_info(describe);
        }
        if let (Some(Drag::Box(start, _)), Some(pointer)) = (&self.drag, ui.ctx().pointer_latest_pos()) {
            let (painter, accent) = (
                ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Middle, id)).with_clip_rect(panel),
                theme::of(ui).accent,
            );
            painter.rect(
                Rect::from_two_pos(to_screen * *start, pointer),
                2,
                accent.gamma_multiply(0.08),
                (1.0, accent),
                egui::StrokeKind::Inside,
            );
        }
        gestures
    }

    fn handle_pointer(&mut self, ui: &Ui, session: &mut Session, panel: Rect) -> Option<Gesture> {
        let (pointer, modifiers, space) =
            ui.input(|input| (input.pointer.clone(), input.modifiers, input.key_down(Key::Space)));
        let (screen, view) = (pointer.latest_pos()?, self.view.as_mut()?);
        let is_over = panel.shrink(4.0).contains(screen)
            && ui.ctx().layer_id_at(screen).is_none_or(|layer| layer.order == ui.layer_id().order);
        if is_over {
            let (pan, factor) = ui.input(navigation::scrolled);
            let factor = (view.scaling * factor).clamp(ZOOM_RANGE.0, ZOOM_RANGE.1) / view.scaling;
            *view = TSTransform::new(screen.to_vec2() * (1.0 - factor) + pan, factor) * *view;
        }
        let at = view.inverse() * screen;
        let under = self.drawn.nodes.iter().rev().find(|(_, rect)| rect.contains(at)).map(|(id, _)| id.clone());
        if is_over && pointer.any_pressed() {
            let on_pin = self.drawn.pins.iter().any(|(_, rect)| rect.contains(at));
            self.drag = press(
                session,
                at,
                under.clone(),
                pointer.primary_pressed() && !space,
                modifiers.shift || modifiers.command,
            )
            .filter(|_| !on_pin);
        } else if let Some(Drag::Pan) = self.drag {
            view.translation += pointer.delta();
        }
        let has_moved = pointer.is_decidedly_dragging();
        match &self.drag {
            Some(Drag::Nodes(start, places)) if has_moved => {
                let ([x, y], mut editing) = (place((at - *start).to_pos2()), session.edit());
                places.iter().for_each(|(id, from)| {
                    _ = editing
                        .network_mut()
                        .nodes
                        .entry(id.clone())
                        .and_modify(|node| node.at = [from[0] + x, from[1] + y])
                });
            }
            Some(Drag::Box(start, kept)) => {
                let boxed = self.drawn.nodes.iter().filter(|(_, rect)| rect.intersects(Rect::from_two_pos(*start, at)));
                session.selected = boxed.map(|(id, _)| id.clone()).chain(kept.clone()).collect();
            }
            _ => {}
        }
        if pointer.any_down() {
            return None;
        }
        match (self.drag.take()?, under) {
            (Drag::Nodes(..), Some(id)) if pointer.button_double_clicked(PointerButton::Primary) => {
                Some(Gesture::Enter(id))
            }
            (Drag::Nodes(..), Some(id)) if pointer.primary_clicked() && modifiers.is_none() => {
                Some(Gesture::Select(id))
            }
            _ => None,
        }
    }

    /// Makes snarl's nodes and wires those of the cards.
    fn follow(&mut self, cards: &Cards) {
        let mut shown: BTreeMap<_, _> = self.snarl.node_ids().map(|(own, id)| (id.clone(), own)).collect();
        shown.extract_if(.., |id, _| !cards.contains_key(id)).for_each(|(_, own)| drop(self.snarl.remove_node(own)));
        for (id, card) in cards {
            let own = *shown.entry(id.clone()).or_insert_with(|| self.snarl.insert_node(card.at, id.clone()));
            self.snarl.get_node_info_mut(own).into_iter().for_each(|info| info.pos = card.at);
        }
        let mut wires = HashSet::new();
        for (id, card) in cards {
            for (input, wire) in
                card.rows.iter().enumerate().filter_map(|(input, row)| Some((input, row.wire.as_ref()?)))
            {
                if let Some(output) = cards.get(&wire.node).and_then(|source| source.output_of(wire)) {
                    wires.insert((OutPinId { node: shown[&wire.node], output }, InPinId { node: shown[id], input }));
                }
            }
        }
        let stale: Vec<_> = self.snarl.wires().filter(|wire| !wires.remove(wire)).collect();
        stale.into_iter().for_each(|(from, to)| _ = self.snarl.disconnect(from, to));
        wires.into_iter().for_each(|(from, to)| _ = self.snarl.connect(from, to));
    }
}

/// Selects what was pressed, and says what a drag from there would do.
fn press(session: &mut Session, at: Pos2, under: Option<NodeId>, is_primary: bool, adds: bool) -> Option<Drag> {
    match under {
        Some(id) if adds && is_primary => _ = session.selected.remove(&id) || session.selected.insert(id),
        Some(id) if !session.selected.contains(&id) => session.selected = [id].into(),
        Some(_) => {}
        None if is_primary => {
            return Some(Drag::Box(at, if adds { session.selected.clone() } else { BTreeSet::new() }));
        }
        None => {}
    }
    let places = session
        .network()
        .nodes
        .iter()
        .filter(|(id, _)| session.selected.contains(id))
        .map(|(id, node)| (id.clone(), node.at));
    Some(if is_primary { Drag::Nodes(at, places.collect()) } else { Drag::Pan })
}

fn framing(cards: &Cards, panel: Rect) -> TSTransform {
    let mut all = cards.values().map(Card::rect).reduce(Rect::union).unwrap_or(Rect::ZERO).expand(24.0);
    if cards.len() == 1 {
        // A new graph grows to the left of its output.
        all.min.x = all.max.x - panel.width();
    }
    let zoom = (panel.size() / all.size()).min_elem().clamp(ZOOM_RANGE.0, 1.0);
    TSTransform::new(panel.center().to_vec2() - zoom * all.center().to_vec2(), zoom)
}

fn style(ui: &Ui) -> SnarlStyle {
    SnarlStyle {
        collapsible: Some(false),
        header_drag_space: Some(egui::Vec2::ZERO),
        pin_placement: Some(PinPlacement::Edge),
        pin_size: Some(10.0),
        wire_width: Some(2.2),
        wire_frame_size: Some(60.0),
        bg_frame: Some(egui::Frame::NONE.fill(theme::of(ui).canvas)),
        min_scale: Some(ZOOM_RANGE.0),
        max_scale: Some(ZOOM_RANGE.1),
        centering: Some(false),
        // snarl keeps a selection of its own, which must not show.
        select_stoke: Some(Stroke::NONE),
        select_fill: Some(Color32::TRANSPARENT),
        select_style: Some(SelectionStyle::default()),
        ..SnarlStyle::new()
    }
}
