//! The handles of the selected fill: a dot that moves its pattern, and two arms from that dot.
//!
//! The end of one arm turns the pattern, and the length of the other is its size. They keep their
//! length on the screen whatever the zoom.

use eframe::egui::{self, Color32, Ui};

use super::ViewedRegions;
use crate::editor::preview::Stage;
use crate::editor::preview::handles::handle;
use crate::editor::preview::stage::{RIM_COLOUR, round_to_tenth};
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::geometry::{Point, Vec2, angle_of, direction};
use crate::graph::{Literal, NodeId, Setting};

/// The length of the arm for the angle, and of that for a size of 1, in points of the screen.
const ARM_LENGTH: f64 = 52.0;
/// The sizes that dragging can reach.
const SMALLEST: f64 = 0.1;
const LARGEST: f64 = 10.0;
/// While Shift is held, the angle is a multiple of this.
const ANGLE_STEP: f64 = 15.0;

/// One number of a fill.
struct PoseInput {
    slot: SettingSlot,
    value: f64,
    is_wired: bool,
}

impl PoseInput {
    fn read(session: &Session, fill: &NodeId, name: &str, default: f64) -> Self {
        let slot = SettingSlot::input(session, fill, name);
        Self {
            value: slot.number(&session.document).unwrap_or(default),
            is_wired: matches!(slot.get(&session.document), Some(Setting::Wire(_))),
            slot,
        }
    }

    fn set(&self, session: &mut Session, value: f64) {
        if !self.is_wired {
            self.slot.set(&mut session.document, Literal::Number(value));
        }
    }
}

/// Shows the handles of a fill that has a pattern, and applies a drag.
///
/// Returns whether one was clicked and not dragged, which is meant for the region under it.
pub fn show(
    stage: &Stage,
    session: &mut Session,
    regions: &ViewedRegions,
    fill: &NodeId,
    ui: &Ui,
) -> bool {
    let network = session.network();
    if network.nodes[fill].source("pattern").is_none() {
        return false;
    }
    let first_point = network.points_of_fill(fill).first().copied();
    let anchor = first_point.unwrap_or(regions.drawing.bounds().center());

    let size = PoseInput::read(session, fill, "size", 1.0);
    let angle = PoseInput::read(session, fill, "angle", 0.0);
    let move_x = PoseInput::read(session, fill, "move_x", 0.0);
    let move_y = PoseInput::read(session, fill, "move_y", 0.0);

    // The arm grows as the root of the size, so that neither end of the range is out of reach.
    let centre = regions.to_page * (anchor + Vec2::new(move_x.value, move_y.value));
    let arm = ARM_LENGTH / stage.zoom;
    let angle_end = centre + direction(angle.value) * arm;
    let size_end = centre + direction(angle.value - 90.0) * arm * size.value.sqrt();

    let arms = stage.line_to_screen(&[angle_end, centre, size_end]);
    stage.painter.line(arms.clone(), (3.5, RIM_COLOUR));
    stage.painter.line(arms, (1.5, Color32::WHITE));

    let moving = marked_handle(stage, ui, "position", centre, "✚");
    let turning = marked_handle(stage, ui, "angle", angle_end, "⟳");
    let sizing = marked_handle(stage, ui, "size", size_end, "↕");

    if let Some(target) = stage.drag_target(&moving) {
        let shift = regions.to_page.inverse() * target - anchor;
        move_x.set(session, round_to_tenth(shift.x));
        move_y.set(session, round_to_tenth(shift.y));
    }
    if let Some(target) = stage.drag_target(&turning) {
        let is_stepped = ui.input(|input| input.modifiers.shift);
        let step = if is_stepped { ANGLE_STEP } else { 1.0 };
        angle.set(session, (angle_of(target - centre) / step).round() * step);
    }
    if let Some(target) = stage.drag_target(&sizing) {
        let dragged = (target.distance(centre) / arm).powi(2);
        let hundredths = (100.0 * dragged.clamp(SMALLEST, LARGEST)).round();
        size.set(session, hundredths / 100.0);
    }
    moving.clicked() || turning.clicked() || sizing.clicked()
}

/// Shows a handle with a sign on it.
fn marked_handle(stage: &Stage, ui: &Ui, name: &str, point: Point, sign: &str) -> egui::Response {
    let response = handle(stage, ui, name, point, 7.5);
    let font = egui::FontId::proportional(10.0);
    let middle = egui::Align2::CENTER_CENTER;
    stage
        .painter
        .text(stage.to_screen(point), middle, sign, font, RIM_COLOUR);

    response.on_hover_text(format!("Drag to change the {name}"))
}
