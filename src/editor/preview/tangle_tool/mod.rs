//! Edits single steps of a tangle.
//!
//! A click in the preview selects the step that made the shape under the pointer. The controls in
//! `settings` then change that step, or let the user draw a curve or a shape for it. Every change
//! is filed under the step's key in the node's edits, so the grammar itself is never touched.

mod settings;

use eframe::egui::Ui;

use super::stage::{Stage, round_to_tenth};
use super::tools::NodeTool;
use crate::editor::live::LiveEvaluation;
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::geometry::{Key, Point, polyline};
use crate::graph::{Literal, Setting};
use crate::tangle::{Edit, Edits, ExpansionStep, History, TangleOperator};

const STEPS_INPUT: &str = "steps";
const EDITS_INPUT: &str = "edits";
/// The inputs that this tool has controls for, which the inspector therefore leaves out.
pub const CONTROLLED_INPUTS: [&str; 2] = [STEPS_INPUT, EDITS_INPUT];

/// Highlighting outlines with more points than this would slow every frame.
const MAX_HIGHLIGHTED_POINTS: usize = 40_000;
const RIM_WIDTH: f32 = 4.0;
/// How far a stored stroke may stray from the drawn one, in points of the screen.
const STROKE_TOLERANCE: f64 = 0.6;

#[derive(Default)]
pub struct TangleTool {
    selected: Option<Key>,
    /// The stroke so far, from when the user asks to draw until the drag ends.
    stroke: Option<Vec<Point>>,
    /// How many steps the tangle had when it last ran to its end.
    total_steps: usize,
}

impl TangleTool {
    /// Selects, highlights and draws in the preview. Returns whether it claims the left button.
    pub(super) fn show(
        &mut self,
        stage: &Stage,
        target: &NodeTool,
        session: &mut Session,
        live: &LiveEvaluation,
        ui: &Ui,
    ) -> bool {
        let Some(history) = live.tangle_history(&session.path_of(&target.node)) else {
            return false;
        };
        self.show_history(stage, history, &target.slot(session), session, ui)
    }

    /// Does the same for a history in the stage's coordinates, whose edits are kept in `slot`.
    pub(super) fn show_history(
        &mut self,
        stage: &Stage,
        history: &History,
        slot: &SettingSlot,
        session: &mut Session,
        ui: &Ui,
    ) -> bool {
        if let Some(point) = stage.clicked_point() {
            self.select_at(history, point);
        }
        let Some(step) = self.selected_step(history) else {
            return false;
        };
        highlight_step(stage, step, ui);

        let Some(stroke) = &mut self.stroke else {
            return false;
        };
        if stage.response.is_pointer_button_down_on()
            && let Some(pointer) = stage.response.interact_pointer_pos()
        {
            stroke.push(stage.to_page(pointer));
        }
        stage.highlight(stroke, RIM_WIDTH, ui);

        if stage.response.drag_stopped() && stroke.len() > 1 {
            // A step that places needs a closed shape. One that splits takes an open curve.
            if matches!(step.operator, TangleOperator::Place { .. }) {
                stroke.push(stroke[0]);
            }
            let path = polyline::simplified(stroke, STROKE_TOLERANCE / stage.zoom);
            store_path(session, slot, step, &path);
            self.stroke = None;
        }
        true
    }

    /// Selects the last step that made the shape at a point. Each further click goes one step back.
    fn select_at(&mut self, history: &History, point: Point) {
        let mut latest_first = history.steps_at(point).map(|step| step.key);
        let before_selected = latest_first
            .clone()
            .skip_while(|&key| Some(key) != self.selected)
            .nth(1);
        self.selected = before_selected.or(latest_first.next());
        self.stroke = None;
    }

    pub(super) fn selected_step<'h>(&self, history: &'h History) -> Option<&'h ExpansionStep> {
        let selected = self.selected?;
        history.steps.iter().find(|step| step.key == selected)
    }
}

/// Outlines the shapes that a step was applied to.
fn highlight_step(stage: &Stage, step: &ExpansionStep, ui: &Ui) {
    let rings = step.polygons.iter().flat_map(|shape| shape.rings.iter());
    let mut point_count = 0;
    for ring in rings {
        point_count += ring.len();
        if point_count > MAX_HIGHLIGHTED_POINTS {
            break;
        }
        stage.highlight(ring, RIM_WIDTH, ui);
    }
}

/// Makes a drawn path the curve or the shape of a step.
fn store_path(session: &mut Session, slot: &SettingSlot, step: &ExpansionStep, path: &[Point]) {
    let coordinates = path.iter().flat_map(|point| [point.x, point.y]);

    let mut edits = read_edits(session, slot);
    edit_of(&mut edits, step).path = coordinates.map(round_to_tenth).collect();
    write_edits(session, slot, &edits);
}

/// A step's edit. If it has none, it gets one that changes nothing.
fn edit_of<'e>(Edits(by_step): &'e mut Edits, step: &ExpansionStep) -> &'e mut Edit {
    by_step.entry(step.key).or_default()
}

/// Text that does not parse counts as no edits.
fn read_edits(session: &Session, slot: &SettingSlot) -> Edits {
    match slot.get(&session.document) {
        Some(Setting::Value(Literal::Text(text))) => Edits::parse(text).unwrap_or_default(),
        _ => Edits::default(),
    }
}

fn write_edits(session: &mut Session, slot: &SettingSlot, edits: &Edits) {
    slot.set(&mut session.document, Literal::Text(edits.to_text()));
}
