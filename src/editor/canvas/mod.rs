//! The node canvas. egui-snarl draws the nodes and drags the wires. The view, the selection and the
//! places of nodes are ours, and snarl is brought into line with them before each frame.

pub mod add_menu;
pub mod cards;
pub mod gesture;
pub mod layout;
pub mod node_view;
pub mod splice;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use eframe::egui::emath::TSTransform;
use eframe::egui::{self, Color32, Key, PointerButton, Pos2, Rect, Stroke, Ui, vec2};
use egui_snarl::ui::{PinPlacement, SelectionStyle, SnarlStyle, SnarlWidget};
use egui_snarl::{InPinId, OutPinId, Snarl};

use self::add_menu::Search;
use self::cards::{Card, Cards};
use self::gesture::{Gesture, place};
use self::node_view::{Drawn, LEGIBLE_ZOOM, NodeView};
use self::splice::Splice;
use super::live::Live;
use super::session::Session;
use super::thumbnails::NodeThumbnails;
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
    search: Search,
    /// From the canvas to the screen. With none, every node is brought into sight.
    view: Option<TSTransform>,
    /// The path of the group that the view belongs to.
    prefix: String,
    panel: Option<Rect>,
    drawn: Drawn,
    drag: Option<Drag>,
    /// The wire that the dragged node would go into.
    splice: Option<Splice>,
    /// Where on the screen the search for a node to add is open, and whether it has only just opened.
    searching: Option<(Pos2, bool)>,
}

impl Canvas {
    pub fn frame_all(&mut self) {
        self.view = None;
    }

    pub fn holds(&self, screen: Pos2) -> bool {
        self.panel.is_some_and(|panel| panel.contains(screen))
    }

    pub fn open_search(&mut self, pointer: Option<Pos2>) {
        self.search = Search::default();
        self.searching = Some((
            self.view.unwrap_or_default() * self.place_under(pointer),
            true,
        ));
    }

    fn search_popup(&mut self, ui: &Ui, session: &Session) -> Option<Gesture> {
        let ((at, is_new), mut open) = (self.searching.take()?, true);
        // The click that opened it must not count as a click outside it.
        let closing = if is_new {
            egui::PopupCloseBehavior::IgnoreClicks
        } else {
            egui::PopupCloseBehavior::CloseOnClickOutside
        };
        let popup = egui::Popup::new(egui::Id::new("search"), ui.ctx().clone(), at, ui.layer_id())
            .kind(egui::PopupKind::Menu)
            .close_behavior(closing);
        let popup = popup
            .layout(egui::Layout::top_down_justified(egui::Align::Min))
            .style(egui::containers::menu::menu_style);
        let kind = popup
            .open_bool(&mut open)
            .show(|ui| self.search.show(ui, session, |_| true))
            .and_then(|shown| shown.inner);
        self.searching = (open && kind.is_none()).then_some((at, false));
        Some(Gesture::Add(kind?, self.place_under(Some(at)), None))
    }

    /// The place on the canvas that is under a point of the screen, or else the middle of what is in sight.
    pub fn place_under(&self, pointer: Option<Pos2>) -> Pos2 {
        let panel = self.panel.unwrap_or(Rect::ZERO);
        self.view.unwrap_or_default().inverse()
            * pointer
                .filter(|&at| panel.contains(at))
                .unwrap_or(panel.center() - vec2(80.0, 60.0))
    }

    /// Returns what the user did, for the caller to apply. Unless it `takes_input`, it only draws.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        live: &Live,
        thumbnails: &NodeThumbnails,
        takes_input: bool,
    ) -> Vec<Gesture> {
        let panel = *self.panel.insert(ui.available_rect_before_wrap());
        if std::mem::replace(&mut self.prefix, session.prefix()) != self.prefix {
            (self.view, self.drawn, self.drag) = Default::default();
        }
        let mut gestures = Vec::from_iter(
            takes_input
                .then(|| self.handle_pointer(ui, session, panel))
                .flatten(),
        );
        let mut cards = cards::of(session);
        let to_screen = *self.view.get_or_insert_with(|| framing(&cards, panel));
        let (seen, is_legible) = (
            to_screen.inverse() * panel.expand(40.0),
            to_screen.scaling >= LEGIBLE_ZOOM,
        );
        // A wire that is being dragged must keep its pin.
        let is_wiring = self.drag.is_none() && ui.input(|input| input.pointer.any_down());
        cards
            .values_mut()
            .filter(|card| !is_legible || !(is_wiring || card.rect().intersects(seen)))
            .for_each(Card::fold);
        self.follow(&cards);
        let (search, colours) = (&mut self.search, theme::of(ui));
        let mut view = NodeView {
            session,
            live,
            thumbnails,
            cards: &cards,
            search,
            to_screen,
            colours,
            gestures: Vec::new(),
            drawn: Default::default(),
        };
        let id = egui::Id::new("canvas");
        ui.scope(|ui| {
            (
                ui.spacing_mut().item_spacing,
                ui.spacing_mut().interact_size.y,
            ) = (vec2(2.0, 3.0), cards::ROW_HEIGHT);
            SnarlWidget::new()
                .id(id)
                .style(style(ui))
                .show(&mut self.snarl, &mut view, ui);
        });
        gestures.append(&mut view.gestures);
        self.drawn = view.drawn.take();
        gestures.extend(self.search_popup(ui, session));
        let is_moving = matches!(self.drag, Some(Drag::Nodes(..)))
            && ui.input(|input| input.pointer.is_decidedly_dragging());
        self.splice = session
            .active()
            .filter(|_| is_moving)
            .and_then(|id| splice::under(&id, &cards, &self.drawn, session));
        let overlay = ui
            .ctx()
            .layer_painter(egui::LayerId::new(egui::Order::Middle, id))
            .with_clip_rect(panel);
        if let Some(splice) = &self.splice {
            overlay.line(
                splice.wire.iter().map(|&point| to_screen * point).collect(),
                (4.0 * to_screen.scaling, colours.accent),
            );
        }

        // snarl's pins are only painted. These stand in for them, for screen readers.
        for (pin, rect) in &self.drawn.pins {
            let describe =
                || egui::WidgetInfo::labeled(egui::WidgetType::Other, true, pin.describe(&cards));
            ui.interact(to_screen * *rect, id.with(pin), egui::Sense::hover())
                .widget_info(describe);
        }
        if let (Some(Drag::Box(start, _)), Some(pointer)) =
            (&self.drag, ui.ctx().pointer_latest_pos())
        {
            let (painter, accent) = (overlay, colours.accent);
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
        let (pointer, modifiers, space) = ui.input(|input| {
            (
                input.pointer.clone(),
                input.modifiers,
                input.key_down(Key::Space),
            )
        });
        let (screen, view) = (pointer.latest_pos()?, self.view.as_mut()?);
        let is_over = panel.shrink(4.0).contains(screen)
            && ui
                .ctx()
                .layer_id_at(screen)
                .is_none_or(|layer| layer.order == ui.layer_id().order);
        if is_over {
            let (pan, factor) = ui.input(navigation::scrolled);
            let factor = (view.scaling * factor).clamp(ZOOM_RANGE.0, ZOOM_RANGE.1) / view.scaling;
            *view = TSTransform::new(screen.to_vec2() * (1.0 - factor) + pan, factor) * *view;
        }
        let at = view.inverse() * screen;
        let under = self
            .drawn
            .nodes
            .iter()
            .rev()
            .find(|(_, rect)| rect.contains(at))
            .map(|(id, _)| id.clone());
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
                let boxed = self
                    .drawn
                    .nodes
                    .iter()
                    .filter(|(_, rect)| rect.intersects(Rect::from_two_pos(*start, at)));
                session.selected = boxed
                    .map(|(id, _)| id.clone())
                    .chain(kept.clone())
                    .collect();
            }
            _ => {}
        }
        if pointer.any_down() {
            return None;
        }
        match (self.drag.take()?, under) {
            (Drag::Nodes(..), Some(id))
                if pointer.button_double_clicked(PointerButton::Primary) =>
            {
                Some(Gesture::Enter(id))
            }
            (Drag::Nodes(..), Some(id)) if pointer.primary_clicked() && modifiers.is_none() => {
                Some(Gesture::Select(id))
            }
            (Drag::Nodes(..), _) => self.splice.take().map(|splice| splice.gesture),
            _ => None,
        }
    }

    /// Makes snarl's nodes and wires those of the cards.
    fn follow(&mut self, cards: &Cards) {
        let mut shown: BTreeMap<_, _> = self
            .snarl
            .node_ids()
            .map(|(own, id)| (id.clone(), own))
            .collect();
        shown
            .extract_if(.., |id, _| !cards.contains_key(id))
            .for_each(|(_, own)| drop(self.snarl.remove_node(own)));
        for (id, card) in cards {
            let own = *shown
                .entry(id.clone())
                .or_insert_with(|| self.snarl.insert_node(card.at, id.clone()));
            self.snarl
                .get_node_info_mut(own)
                .into_iter()
                .for_each(|info| info.pos = card.at);
        }
        let mut wires = HashSet::new();
        for (id, card) in cards {
            for (input, wire) in card
                .rows
                .iter()
                .enumerate()
                .filter_map(|(input, row)| Some((input, row.wire.as_ref()?)))
            {
                if let Some(output) = cards
                    .get(&wire.node)
                    .and_then(|source| source.output_of(wire))
                {
                    wires.insert((
                        OutPinId {
                            node: shown[&wire.node],
                            output,
                        },
                        InPinId {
                            node: shown[id],
                            input,
                        },
                    ));
                }
            }
        }
        let stale: Vec<_> = self
            .snarl
            .wires()
            .filter(|wire| !wires.remove(wire))
            .collect();
        stale
            .into_iter()
            .for_each(|(from, to)| _ = self.snarl.disconnect(from, to));
        wires
            .into_iter()
            .for_each(|(from, to)| _ = self.snarl.connect(from, to));
    }
}

/// Selects what was pressed, and says what a drag from there would do.
fn press(
    session: &mut Session,
    at: Pos2,
    under: Option<NodeId>,
    is_primary: bool,
    adds: bool,
) -> Option<Drag> {
    match under {
        Some(id) if adds && is_primary => {
            _ = session.selected.remove(&id) || session.selected.insert(id)
        }
        Some(id) if !session.selected.contains(&id) => session.selected = [id].into(),
        Some(_) => {}
        None if is_primary => {
            return Some(Drag::Box(
                at,
                if adds {
                    session.selected.clone()
                } else {
                    BTreeSet::new()
                },
            ));
        }
        None => {}
    }
    let places = session
        .network()
        .nodes
        .iter()
        .filter(|(id, _)| session.selected.contains(id))
        .map(|(id, node)| (id.clone(), node.at));
    Some(if is_primary {
        Drag::Nodes(at, places.collect())
    } else {
        Drag::Pan
    })
}

fn framing(cards: &Cards, panel: Rect) -> TSTransform {
    let mut all = cards
        .values()
        .map(Card::rect)
        .reduce(Rect::union)
        .unwrap_or(Rect::ZERO)
        .expand(24.0);
    if cards.len() == 1 {
        // A new graph grows to the left of its output.
        all.min.x = all.max.x - panel.width();
    }
    let zoom = (panel.size() / all.size())
        .min_elem()
        .clamp(ZOOM_RANGE.0, 1.0);
    TSTransform::new(
        panel.center().to_vec2() - zoom * all.center().to_vec2(),
        zoom,
    )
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
