//! Handles: dots in the preview that can be dragged.
//!
//! Each input of the selected node that holds a point gets one. With no node selected, the graph's
//! parameters get them instead. The tools use the same dots for their own points.

use eframe::egui::{self, Color32, Rect, Sense, Ui};

use super::stage::{RIM_COLOUR, Stage};
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::editor::theme;
use crate::geometry::{Point, Quantity, Vec2};
use crate::graph::{Input, Kind, Literal, Setting};

/// How much wider than a dot is the square that catches the pointer, in points of the screen.
const GRAB_SLACK: f32 = 8.0;

/// Shows a dot at a point of the page. [`Stage::drag_target`] reads a drag from its response.
pub fn handle(stage: &Stage, ui: &Ui, name: &str, point: Point, radius: f32) -> egui::Response {
    let centre = stage.to_screen(point);
    let response = ui.interact(
        Rect::from_center_size(centre, egui::Vec2::splat(2.0 * radius + GRAB_SLACK)),
        stage.response.id.with(name),
        Sense::click_and_drag(),
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Other, true, format!("Handle {name}"))
    });

    let fill = if response.hovered() || response.dragged() {
        theme::colours(ui).accent
    } else {
        Color32::WHITE
    };
    stage
        .painter
        .circle(centre, radius, fill, (1.5, RIM_COLOUR));
    response.on_hover_cursor(egui::CursorIcon::Grab)
}

/// Shows the handles of the selected node or of the graph's parameters, and applies a drag.
pub fn show(stage: &Stage, session: &mut Session, ui: &Ui) {
    let points = point_inputs(stage, session);

    // A pair of points that are given as fractions of the page are the ends of a gradient.
    if let [from, to] = &points[..]
        && from.input.quantity == Quantity::OfPage
    {
        paint_gradient_guide(stage, from, to);
    }

    for point in points {
        let response = handle(stage, ui, &point.input.name, point.position, 6.0)
            .on_hover_text(&point.input.title);
        if let Some(position) = stage.drag_target(&response) {
            let value = point.value_at(stage, position);
            point.slot.set(&mut session.document, value);
        }
    }
}

/// An input that holds a fixed point.
struct PointInput {
    input: Input,
    slot: SettingSlot,
    /// In px of the page, whatever the input's own unit is.
    position: Point,
}

impl PointInput {
    /// Gives `None` for an input of another kind, and for one that is wired or has no value.
    fn read(stage: &Stage, session: &Session, input: Input, slot: SettingSlot) -> Option<Self> {
        if input.kind != Kind::Point {
            return None;
        }
        let value = match slot.get(&session.document) {
            Some(Setting::Value(value)) => value,
            Some(_) => return None,
            None => input.default.as_ref()?,
        };
        let &Literal::Pair(x, y) = value else {
            return None;
        };

        let unit = unit_of(stage, &input);
        Some(Self {
            input,
            slot,
            position: Point::new(x * unit.x, y * unit.y),
        })
    }

    /// The value that would put this point at a position, rounded to a few digits.
    fn value_at(&self, stage: &Stage, position: Point) -> Literal {
        let steps_per_unit = if self.input.quantity == Quantity::OfPage {
            1000.0
        } else {
            10.0
        };
        let round = |value: f64| (value * steps_per_unit).round() / steps_per_unit;

        let unit = unit_of(stage, &self.input);
        Literal::Pair(round(position.x / unit.x), round(position.y / unit.y))
    }
}

/// How many px a value of 1 stands for, across and down.
fn unit_of(stage: &Stage, input: &Input) -> Vec2 {
    if input.quantity == Quantity::OfPage {
        stage.page.size().to_vec2()
    } else {
        Vec2::new(1.0, 1.0)
    }
}

/// The points among the selected node's inputs, or else among the open network's parameters.
fn point_inputs(stage: &Stage, session: &Session) -> Vec<PointInput> {
    let network = session.network();
    let catalogue = session.catalogue();
    let mut points = Vec::new();

    if let Some(id) = session.active_node()
        && let Ok(definition) = catalogue.definition(network, &network.nodes[&id])
    {
        for input in &definition.inputs {
            let slot = SettingSlot::input(session, &id, &input.name);
            points.extend(PointInput::read(stage, session, Input::clone(input), slot));
        }
        return points;
    }

    for parameter in &network.parameters {
        if let Some(input) = catalogue.parameter_input(network, parameter) {
            let slot = SettingSlot::parameter(session, &input.name);
            points.extend(PointInput::read(stage, session, input, slot));
        }
    }
    points
}

/// Joins the ends of a gradient with a line. A radial gradient also gets the circle of its rim.
fn paint_gradient_guide(stage: &Stage, from: &PointInput, to: &PointInput) {
    let start = stage.to_screen(from.position);
    let end = stage.to_screen(to.position);
    let is_radial = to.input.name == "rim";

    let painter = &stage.painter;
    for stroke in [(3.0, Color32::from_black_alpha(120)), (1.2, Color32::WHITE)] {
        painter.line_segment([start, end], stroke);
        if is_radial {
            painter.circle_stroke(start, start.distance(end), stroke);
        }
    }
}
