//! What the pointer does on the canvas: it pans, zooms, selects, and moves nodes.
//!
//! A press decides which [`CanvasDrag`] begins, each frame carries it on, and the release may end
//! in a [`Gesture`]. Hits are tested against where things were drawn in the last frame. A press on
//! a pin begins no drag here, because snarl drags the wires.

use std::collections::{BTreeMap, BTreeSet};

use eframe::egui::emath::TSTransform;
use eframe::egui::{Key, Modifiers, PointerButton, PointerState, Pos2, Rect, Ui};

use super::gesture::{Gesture, node_position};
use super::{Canvas, MAX_ZOOM, MIN_ZOOM};
use crate::editor::navigation;
use crate::editor::session::Session;
use crate::graph::NodeId;

/// A drag that is under way. Its `start` is a point of the canvas.
pub enum CanvasDrag {
    MoveNodes {
        start: Pos2,
        /// Where each selected node stood when the drag began.
        origins: BTreeMap<NodeId, [i32; 2]>,
    },
    SelectBox {
        start: Pos2,
        /// The nodes that stay selected whatever the box holds.
        kept: BTreeSet<NodeId>,
    },
    Pan,
}

/// A button going down on the canvas.
struct CanvasPress {
    at: Pos2,
    node: Option<NodeId>,
    /// It is not the primary button, or Space is held.
    pans: bool,
    /// Shift or Ctrl is held.
    extends_selection: bool,
}

impl Canvas {
    /// Changes the view, the selection and the positions of nodes. Any other edit is returned.
    pub(super) fn handle_pointer(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        panel: Rect,
    ) -> Option<Gesture> {
        let pointer = ui.input(|input| input.pointer.clone());
        let modifiers = ui.input(|input| input.modifiers);
        let on_screen = pointer.latest_pos()?;
        let to_screen = self.to_screen.as_mut()?;

        let is_hovered = is_over_panel(ui, panel, on_screen);
        if is_hovered {
            *to_screen = scrolled_view(ui, *to_screen, on_screen);
        }
        let at = to_screen.inverse() * on_screen;
        let hovered_node = self.drawn.top_node_at(at).cloned();

        if is_hovered && pointer.any_pressed() {
            let press = CanvasPress {
                at,
                node: hovered_node.clone(),
                pans: !pointer.primary_pressed() || ui.input(|input| input.key_down(Key::Space)),
                extends_selection: modifiers.shift || modifiers.command,
            };
            press.select_node(session);
            self.drag = (!self.drawn.has_pin_at(at)).then(|| press.begin_drag(session));
        } else if let Some(CanvasDrag::Pan) = self.drag {
            to_screen.translation += pointer.delta();
        }

        self.continue_drag(session, &pointer, at);
        if pointer.any_down() {
            return None;
        }
        self.end_drag(&pointer, modifiers, hovered_node)
    }

    fn continue_drag(&self, session: &mut Session, pointer: &PointerState, at: Pos2) {
        match &self.drag {
            Some(CanvasDrag::MoveNodes { start, origins }) if pointer.is_decidedly_dragging() => {
                let [dx, dy] = node_position((at - *start).to_pos2());
                let mut editor = session.edit();
                for (id, [x, y]) in origins {
                    if let Some(node) = editor.network_mut().nodes.get_mut(id) {
                        node.position = [x + dx, y + dy];
                    }
                }
            }
            Some(CanvasDrag::SelectBox { start, kept }) => {
                let boxed = self.drawn.nodes_touching(Rect::from_two_pos(*start, at));
                session.selected = boxed.chain(kept).cloned().collect();
            }
            _ => {}
        }
    }

    /// A press on a node ends as a double click, as a click, or as a drop onto a wire.
    fn end_drag(
        &mut self,
        pointer: &PointerState,
        modifiers: Modifiers,
        hovered_node: Option<NodeId>,
    ) -> Option<Gesture> {
        let CanvasDrag::MoveNodes { .. } = self.drag.take()? else {
            return None;
        };

        match hovered_node {
            Some(id) if pointer.button_double_clicked(PointerButton::Primary) => {
                Some(Gesture::Enter(id))
            }
            Some(id) if pointer.primary_clicked() && modifiers.is_none() => {
                Some(Gesture::Select(id))
            }
            _ => self.splice.take().map(|splice| splice.gesture),
        }
    }
}

impl CanvasPress {
    /// Selects the node that was pressed, if any.
    fn select_node(&self, session: &mut Session) {
        let Some(id) = &self.node else {
            return;
        };
        let toggles = self.extends_selection && !self.pans;

        match (toggles, session.selected.contains(id)) {
            (true, true) => _ = session.selected.remove(id),
            (true, false) => _ = session.selected.insert(id.clone()),
            (false, false) => session.selected = [id.clone()].into(),
            // The rest of the selection is kept, so that it can be dragged along.
            (false, true) => {}
        }
    }

    fn begin_drag(&self, session: &Session) -> CanvasDrag {
        let start = self.at;
        if self.pans {
            return CanvasDrag::Pan;
        }

        if self.node.is_none() {
            let kept = if self.extends_selection {
                session.selected.clone()
            } else {
                BTreeSet::new()
            };
            return CanvasDrag::SelectBox { start, kept };
        }

        let nodes = session.network().nodes.iter();
        let origins = nodes
            .filter(|(id, _)| session.selected.contains(id))
            .map(|(id, node)| (id.clone(), node.position))
            .collect();
        CanvasDrag::MoveNodes { start, origins }
    }
}

/// Whether a point of the screen is inside the panel, with no menu or dialog in front of it.
fn is_over_panel(ui: &Ui, panel: Rect, on_screen: Pos2) -> bool {
    let top_layer = ui.ctx().layer_id_at(on_screen);
    let is_uncovered = top_layer.is_none_or(|layer| layer.order == ui.layer_id().order);
    is_uncovered && panel.shrink(4.0).contains(on_screen)
}

/// The view after this frame's scrolling. Zooming keeps the point under the pointer still.
fn scrolled_view(ui: &Ui, to_screen: TSTransform, pointer: Pos2) -> TSTransform {
    let wanted = ui.input(navigation::pan_and_zoom);
    let zoom = (to_screen.scaling * wanted.zoom).clamp(MIN_ZOOM, MAX_ZOOM);
    let factor = zoom / to_screen.scaling;

    TSTransform::new(pointer.to_vec2() * (1.0 - factor) + wanted.pan, factor) * to_screen
}
