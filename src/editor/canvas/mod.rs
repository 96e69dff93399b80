//! The node canvas, where a graph is laid out and wired.
//!
//! Each frame handles the `pointer`, describes every node as one of the `cards`, and has the
//! egui-snarl crate draw them through a `node_view`. What the user did comes back as a list of
//! [`Gesture`]s, for the caller to apply.
//!
//! Snarl only draws nodes and drags wires. The view, the selection and the positions of nodes are
//! kept here and in the session, and snarl's copy of the graph is updated before it draws.

mod add_menu;
pub mod cards;
mod drawn_rects;
pub mod gesture;
pub mod layout;
mod node_view;
mod pointer;
mod snarl_sync;
mod splice;

use eframe::egui::emath::TSTransform;
use eframe::egui::{self, Color32, Painter, PopupCloseBehavior, Pos2, Rect, Stroke, Ui, vec2};
use egui_snarl::Snarl;
use egui_snarl::ui::{PinPlacement, SelectionStyle, SnarlStyle, SnarlWidget};

use self::add_menu::AddMenu;
use self::cards::Cards;
use self::drawn_rects::DrawnRects;
use self::gesture::Gesture;
use self::node_view::NodeView;
use self::pointer::CanvasDrag;
use self::splice::Splice;
use super::live::LiveEvaluation;
use super::session::Session;
use super::theme;
use super::thumbnails::NodeThumbnails;
use crate::graph::NodeId;

const MIN_ZOOM: f32 = 0.1;
const MAX_ZOOM: f32 = 1.6;
/// Below this zoom, small text cannot be read and is not drawn.
const LEGIBLE_ZOOM: f32 = 0.3;

#[derive(Default)]
pub struct Canvas {
    snarl: Snarl<NodeId>,
    add_menu: AddMenu,
    search_popup: Option<SearchPopup>,
    /// The pan and zoom. If there is none, the next frame picks one that shows every node.
    to_screen: Option<TSTransform>,
    /// The path of the group that was open in the last frame.
    group_path: String,
    /// The part of the screen that the canvas filled in the last frame.
    panel: Option<Rect>,
    drawn: DrawnRects,
    drag: Option<CanvasDrag>,
    /// The wire that the dragged node would go into if it were dropped now.
    splice: Option<Splice>,
}

/// The menu of nodes to add, when a command has opened it. Snarl opens the others.
#[derive(Clone, Copy)]
struct SearchPopup {
    on_screen: Pos2,
    has_just_opened: bool,
}

impl Canvas {
    /// Brings every node into sight.
    pub fn frame_all(&mut self) {
        self.to_screen = None;
    }

    /// Whether a point of the screen lies on the canvas.
    pub fn contains(&self, on_screen: Pos2) -> bool {
        self.panel.is_some_and(|panel| panel.contains(on_screen))
    }

    /// Where a new node goes: under the pointer, or mid-view if the pointer is not on the canvas.
    pub fn insertion_point(&self, pointer: Option<Pos2>) -> Pos2 {
        let panel = self.panel.unwrap_or(Rect::ZERO);
        let half_a_node = vec2(80.0, 60.0);
        let on_screen = pointer
            .filter(|&pointer| panel.contains(pointer))
            .unwrap_or(panel.center() - half_a_node);

        self.to_screen.unwrap_or_default().inverse() * on_screen
    }

    /// Opens the menu of nodes to add, with an empty search field.
    pub fn open_search(&mut self, pointer: Option<Pos2>) {
        self.add_menu = AddMenu::default();
        self.search_popup = Some(SearchPopup {
            on_screen: self.to_screen.unwrap_or_default() * self.insertion_point(pointer),
            has_just_opened: true,
        });
    }

    /// Returns what the user did, for the caller to apply. Unless it `takes_input`, it only draws.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        live: &LiveEvaluation,
        thumbnails: &NodeThumbnails,
        takes_input: bool,
    ) -> Vec<Gesture> {
        let panel = ui.available_rect_before_wrap();
        self.panel = Some(panel);
        self.reset_if_group_changed(session);

        let mut gestures = Vec::new();
        if takes_input {
            gestures.extend(self.handle_pointer(ui, session, panel));
        }

        let mut cards = cards::of_open_network(session);
        let to_screen = *self
            .to_screen
            .get_or_insert_with(|| view_of_all(&cards, panel));
        self.fold_unreadable_cards(ui, &mut cards, to_screen, panel);
        snarl_sync::update(&mut self.snarl, &cards);

        let mut view = NodeView {
            session,
            live,
            thumbnails,
            cards: &cards,
            add_menu: &mut self.add_menu,
            to_screen,
            colours: theme::colours(ui),
            gestures: Vec::new(),
            drawn: Default::default(),
        };
        show_snarl(ui, &mut self.snarl, &mut view);
        gestures.append(&mut view.gestures);
        self.drawn = view.drawn.take();

        gestures.extend(self.show_search_popup(ui, session));
        self.splice = self.find_splice(ui, session, &cards);

        let overlay_layer = egui::LayerId::new(egui::Order::Middle, canvas_id());
        let overlay = ui.ctx().layer_painter(overlay_layer).with_clip_rect(panel);
        self.highlight_splice(ui, &overlay, to_screen);
        self.label_pins(ui, &cards, to_screen);
        self.paint_selection_box(ui, &overlay, to_screen);
        gestures
    }

    /// Forgets the view and the drag when a group has been opened or left.
    fn reset_if_group_changed(&mut self, session: &Session) {
        let group_path = session.path_prefix();
        if group_path != self.group_path {
            self.group_path = group_path;
            self.to_screen = None;
            self.drawn = DrawnRects::default();
            self.drag = None;
        }
    }

    /// Folds the cards that are too small to read or out of sight, which makes them quick to draw.
    fn fold_unreadable_cards(
        &self,
        ui: &Ui,
        cards: &mut Cards,
        to_screen: TSTransform,
        panel: Rect,
    ) {
        let visible = to_screen.inverse() * panel.expand(40.0);
        let is_legible = to_screen.scaling >= LEGIBLE_ZOOM;

        // A wire that is being dragged must keep its pin, even if that has scrolled out of sight.
        let is_wiring = self.drag.is_none() && ui.input(|input| input.pointer.any_down());

        for card in cards.values_mut() {
            let needs_all_rows = is_legible && (is_wiring || card.rect().intersects(visible));
            if !needs_all_rows {
                card.fold();
            }
        }
    }

    fn show_search_popup(&mut self, ui: &Ui, session: &Session) -> Option<Gesture> {
        let popup = self.search_popup.take()?;

        // The click that opened it must not count as a click outside it.
        let close_behavior = if popup.has_just_opened {
            PopupCloseBehavior::IgnoreClicks
        } else {
            PopupCloseBehavior::CloseOnClickOutside
        };

        let id = egui::Id::new("search");
        let mut is_open = true;
        let chosen_kind = egui::Popup::new(id, ui.ctx().clone(), popup.on_screen, ui.layer_id())
            .kind(egui::PopupKind::Menu)
            .close_behavior(close_behavior)
            .layout(egui::Layout::top_down_justified(egui::Align::Min))
            .style(egui::containers::menu::menu_style)
            .open_bool(&mut is_open)
            .show(|ui| self.add_menu.show(ui, session, |_| true))
            .and_then(|shown| shown.inner);

        if is_open && chosen_kind.is_none() {
            self.search_popup = Some(SearchPopup {
                has_just_opened: false,
                ..popup
            });
        }
        Some(Gesture::Add {
            kind: chosen_kind?,
            at: self.insertion_point(Some(popup.on_screen)),
            dangling: None,
        })
    }

    /// The wire under the node that is being dragged, if just one node is.
    fn find_splice(&self, ui: &Ui, session: &Session, cards: &Cards) -> Option<Splice> {
        let is_moving_nodes = matches!(self.drag, Some(CanvasDrag::MoveNodes { .. }))
            && ui.input(|input| input.pointer.is_decidedly_dragging());
        if !is_moving_nodes {
            return None;
        }
        splice::find(&session.active_node()?, cards, &self.drawn, session)
    }

    fn highlight_splice(&self, ui: &Ui, overlay: &Painter, to_screen: TSTransform) {
        if let Some(splice) = &self.splice {
            let on_screen = splice.polyline.iter().map(|&point| to_screen * point);
            let stroke = (4.0 * to_screen.scaling, theme::colours(ui).accent);
            overlay.line(on_screen.collect(), stroke);
        }
    }

    /// Snarl only paints its pins. This lays a labelled widget over each, for screen readers.
    fn label_pins(&self, ui: &Ui, cards: &Cards, to_screen: TSTransform) {
        for (pin, rect) in self.drawn.pins() {
            let id = canvas_id().with(pin);
            let response = ui.interact(to_screen * *rect, id, egui::Sense::hover());
            response.widget_info(|| {
                egui::WidgetInfo::labeled(egui::WidgetType::Other, true, pin.describe(cards))
            });
        }
    }

    fn paint_selection_box(&self, ui: &Ui, overlay: &Painter, to_screen: TSTransform) {
        if let Some(CanvasDrag::SelectBox { start, .. }) = &self.drag
            && let Some(pointer) = ui.ctx().pointer_latest_pos()
        {
            let accent = theme::colours(ui).accent;
            overlay.rect(
                Rect::from_two_pos(to_screen * *start, pointer),
                2,
                accent.gamma_multiply(0.08),
                (1.0, accent),
                egui::StrokeKind::Inside,
            );
        }
    }
}

fn canvas_id() -> egui::Id {
    egui::Id::new("canvas")
}

/// The pan and zoom that centre all the cards in the panel. It never enlarges them.
fn view_of_all(cards: &Cards, panel: Rect) -> TSTransform {
    let mut bounds = cards::bounds(cards).expand(24.0);
    if cards.len() == 1 {
        // A new graph holds only its output, and will grow to the left of it.
        bounds.min.x = bounds.max.x - panel.width();
    }

    let zoom_to_fit = (panel.size() / bounds.size()).min_elem();
    let zoom = zoom_to_fit.clamp(MIN_ZOOM, 1.0);
    let pan = panel.center().to_vec2() - zoom * bounds.center().to_vec2();
    TSTransform::new(pan, zoom)
}

fn show_snarl(ui: &mut Ui, snarl: &mut Snarl<NodeId>, view: &mut NodeView) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, cards::ROW_GAP);
        ui.spacing_mut().interact_size.y = cards::ROW_HEIGHT;
        SnarlWidget::new()
            .id(canvas_id())
            .style(snarl_style(ui))
            .show(snarl, view, ui);
    });
}

fn snarl_style(ui: &Ui) -> SnarlStyle {
    SnarlStyle {
        collapsible: Some(false),
        header_drag_space: Some(egui::Vec2::ZERO),
        pin_placement: Some(PinPlacement::Edge),
        pin_size: Some(10.0),
        wire_width: Some(2.2),
        wire_frame_size: Some(splice::MAX_WIRE_HANDLE),
        bg_frame: Some(egui::Frame::NONE.fill(theme::colours(ui).canvas)),
        min_scale: Some(MIN_ZOOM),
        max_scale: Some(MAX_ZOOM),
        centering: Some(false),
        // Snarl keeps a selection of its own, which must not show.
        select_stoke: Some(Stroke::NONE),
        select_fill: Some(Color32::TRANSPARENT),
        select_style: Some(SelectionStyle::default()),
        ..SnarlStyle::new()
    }
}
