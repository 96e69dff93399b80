//! Turns a surface by dragging in the preview.
//!
//! The angles are kept in a View node just before the output, which the first drag adds if there is
//! none. So an export shows the surface from the same side as the preview does.

use eframe::egui::PointerButton;

use super::stage::{Stage, round_to_tenth};
use super::tools::NodeTool;
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::graph::{Literal, NodeId, Setting, Tool};
use crate::surface::Camera;

/// The kind of node that is added to hold the angles.
const NEW_VIEW_KIND: &str = "surface.view";
/// How far below the output it is put on the canvas.
const NEW_VIEW_OFFSET: i32 = 110;
const DEGREES_PER_POINT: f64 = 0.45;

/// Applies this frame's drag. Returns whether orbiting claims the left button.
pub fn show(stage: &Stage, session: &mut Session) -> bool {
    // The View node belongs to the main graph, and has no effect on a previewed node's picture.
    if session.current_group().is_some() || session.previewed_node.is_some() {
        return false;
    }

    let drag = stage.response.drag_delta();
    if stage.response.dragged_by(PointerButton::Primary)
        && drag.length() > 0.0
        && let Some(view) = find_or_add_view(session)
    {
        let default = Camera::default();
        update_angle(session, &view, "turn", default.turn, |turn| {
            let turn = DEGREES_PER_POINT * f64::from(drag.x) + turn;
            (turn + 180.0).rem_euclid(360.0) - 180.0
        });
        update_angle(session, &view, "tilt", default.tilt, |tilt| {
            let tilt = DEGREES_PER_POINT * f64::from(drag.y) + tilt;
            tilt.clamp(-90.0, 90.0)
        });
    }
    true
}

/// Changes an angle of the View node, unless it comes from a wire.
fn update_angle(
    session: &mut Session,
    view: &NodeId,
    input: &str,
    default: f64,
    update: impl FnOnce(f64) -> f64,
) {
    let slot = SettingSlot::input(session, view, input);
    let angle = match slot.get(&session.document) {
        Some(&Setting::Value(Literal::Number(angle))) => angle,
        Some(_) => return,
        None => default,
    };
    let angle = round_to_tenth(update(angle));
    slot.set(&mut session.document, Literal::Number(angle));
}

/// The View node just before the output. There can be none if nothing is wired into the output.
fn find_or_add_view(session: &mut Session) -> Option<NodeId> {
    let output = session.document.output()?.clone();
    let nodes = &session.network().nodes;
    let [x, y] = nodes[&output].position;
    let source = nodes[&output].inputs.get("pattern")?.wire()?.node.clone();
    if !nodes.contains_key(&source) {
        return None;
    }
    if NodeTool::of(session, &source).is_some_and(|found| found.tool == Tool::Orbit) {
        return Some(source);
    }

    let mut editor = session.edit();
    let view = editor.add(NEW_VIEW_KIND, [x, y + NEW_VIEW_OFFSET]).ok()?;
    editor.splice(&view, &output, "pattern").ok()?;
    Some(view)
}
