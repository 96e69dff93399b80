//! Turns a surface by dragging in the preview. The view is kept in the graph, so exports show what the preview does.

use eframe::egui::PointerButton;

use super::Stage;
use crate::editor::session::Session;
use crate::editor::slot::Slot;
use crate::graph::{Literal, NodeId, Setting};
use crate::surface::Camera;

const VIEW: &str = "surface.view";
const DEGREES_PER_POINT: f64 = 0.45;

/// Returns whether it has the left button.
pub fn show(stage: &Stage, session: &mut Session) -> bool {
    if session.group().is_some() || session.watched.is_some() {
        return false;
    }
    let drag = stage.response.drag_delta();
    if stage.response.dragged_by(PointerButton::Primary)
        && drag.length() > 0.0
        && let Some(view) = view_of(session)
    {
        for (name, default, change) in [
            ("turn", Camera::default().turn, drag.x),
            ("tilt", Camera::default().tilt, drag.y),
        ] {
            let slot = Slot::input(session, &view, name);
            let moved = DEGREES_PER_POINT * f64::from(change)
                + match slot.get(&session.document) {
                    Some(&Setting::Value(Literal::Number(own))) => own,
                    None => default,
                    Some(_) => continue,
                };
            let moved = if name == "turn" {
                (moved + 180.0).rem_euclid(360.0) - 180.0
            } else {
                moved.clamp(-90.0, 90.0)
            };
            slot.set(
                &mut session.document,
                Literal::Number((moved * 10.0).round() / 10.0),
            );
        }
    }
    true
}

/// The View node before the output, which is added if there is none.
fn view_of(session: &mut Session) -> Option<NodeId> {
    let output = session.document.output()?.clone();
    let (wire, [x, y]) = (
        session.network().nodes[&output]
            .inputs
            .get("pattern")?
            .wire()?
            .clone(),
        session.network().nodes[&output].at,
    );
    if session.network().nodes.get(&wire.node)?.kind == VIEW {
        return Some(wire.node);
    }
    let mut editing = session.edit();
    let view = editing.add(VIEW, [x, y + 110]).ok()?;
    editing
        .splice(&view, &output, "pattern")
        .ok()
        .map(|()| view)
}
