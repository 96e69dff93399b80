//! The pen: draws paths in the preview point by point, and places the anchors of their shape.
//!
//! Each frame reads the paths from the document, applies the pointer to a copy, and writes the copy
//! back if it differs. A closed path is one that ends on its first point.

use eframe::egui::{Key, Pos2, Ui};

use super::handles::handle;
use super::stage::{Stage, round_to_tenth};
use super::tools::NodeTool;
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::geometry::{Point, spline};
use crate::graph::{Literal, NodeId, Setting};

/// The inputs of the pen's node that hold its anchors.
const ANCHOR_INPUTS: [&str; 3] = ["start", "end", "centre"];
/// The input of the pen's node that says whether its paths are curved.
const SMOOTH_INPUT: &str = "smooth";

#[derive(Default)]
pub struct PenTool {
    /// The node whose last path is unfinished, so that the next click adds to it.
    drawing_in: Option<NodeId>,
    /// The anchor that the next click places, in place of adding a point.
    anchor_to_place: Option<&'static str>,
}

impl PenTool {
    pub fn show_settings(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.selectable_value(&mut self.anchor_to_place, None, "Draw");
            for anchor in ANCHOR_INPUTS {
                let title = format!("Place {anchor}");
                ui.selectable_value(&mut self.anchor_to_place, Some(anchor), title);
            }
        });
        ui.weak(
            "Click to add points. Click the first to close the path, or press Enter to leave it \
             open. Drag a point to move it, and right-click to remove it.",
        );
    }

    pub fn show(&mut self, stage: &Stage, target: &NodeTool, session: &mut Session, ui: &Ui) {
        let node = &target.node;
        let slot = target.slot(session);
        let rows = slot.rows(&session.document);
        let before: Vec<Vec<Point>> = rows
            .iter()
            .map(|row| spline::points_from_coordinates(row))
            .collect();
        let is_smooth = SettingSlot::input(session, node, SMOOTH_INPUT).get(&session.document)
            != Some(&Setting::Value(false.into()));

        let wants_to_finish =
            ui.input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Escape));
        if wants_to_finish || before.last().is_none_or(|path| spline::is_closed(path)) {
            self.drawing_in = None;
        }
        let is_drawing = self.drawing_in.as_ref() == Some(node);

        let mut paths = Vec::new();
        for (index, points) in before.iter().enumerate() {
            let path = PenPath {
                index,
                points,
                is_unfinished: is_drawing && index + 1 == before.len(),
            };
            path.paint(stage, is_smooth, ui);
            paths.push(path.edit_with_handles(stage, ui));
        }

        if let Some(point) = stage.clicked_point().map(snap) {
            if let Some(anchor) = self.anchor_to_place.take() {
                let position = Literal::Pair(point.x, point.y);
                SettingSlot::input(session, node, anchor).set(&mut session.document, position);
            } else {
                match paths.last_mut() {
                    Some(path) if is_drawing => path.push(point),
                    _ => paths.push(vec![point]),
                }
                self.drawing_in = Some(node.clone());
            }
        }

        if paths != before {
            slot.set_rows(&mut session.document, to_rows(&paths));
        }
    }
}

/// One of a node's paths, as the document has it.
struct PenPath<'a> {
    index: usize,
    points: &'a [Point],
    /// Whether the next click adds to it.
    is_unfinished: bool,
}

impl PenPath<'_> {
    /// Draws the path. An unfinished one runs on to the pointer, to show what a click would do.
    fn paint(&self, stage: &Stage, is_smooth: bool, ui: &Ui) {
        let mut line = self.points.to_vec();
        if self.is_unfinished {
            let to_point = |pointer: Pos2| snap(stage.to_page(pointer));
            line.extend(stage.response.hover_pos().map(to_point));
        }
        if is_smooth {
            line = spline::flatten(&line);
        }
        stage.highlight(&line, 4.5, ui);
    }

    /// Shows a handle on each point, and returns the path as the handles leave it.
    fn edit_with_handles(&self, stage: &Stage, ui: &Ui) -> Vec<Point> {
        // The two ends of a closed path share one handle.
        let mut points = self.points.to_vec();
        let mut is_closed = spline::is_closed(self.points);
        if is_closed {
            points.pop();
        }

        // Going backwards, a removal does not shift the points that are still to come.
        for index in (0..points.len()).rev() {
            let name = format!("{}.{index}", self.index);
            let response = handle(stage, ui, &name, points[index], 4.0);
            if let Some(point) = stage.drag_target(&response) {
                points[index] = snap(point);
            }
            if self.is_unfinished && index == 0 && response.clicked() {
                is_closed = true;
            }
            if response.secondary_clicked() {
                points.remove(index);
            }
        }

        if is_closed && points.len() > 2 {
            points.push(points[0]);
        }
        points
    }
}

fn snap(point: Point) -> Point {
    Point::new(round_to_tenth(point.x), round_to_tenth(point.y))
}

/// One row of x, y, x, y and so on for each path that has any points left.
fn to_rows(paths: &[Vec<Point>]) -> Vec<Vec<f64>> {
    paths
        .iter()
        .filter(|path| !path.is_empty())
        .map(|path| path.iter().flat_map(|point| [point.x, point.y]).collect())
        .collect()
}
