//! The brush: paints strokes of a value by dragging in the preview.
//!
//! A stroke is stored as one row of numbers: its value, its radius, and x and y for each point.

use std::ops::RangeInclusive;

use eframe::egui::{self, RichText, Ui};

use super::stage::{Stage, round_to_tenth};
use super::tools::NodeTool;
use crate::editor::inspector::row_label;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::typed_numbers::quantity_parser;
use crate::geometry::{Point, Quantity, norm};

/// A stroke gets at most this many points for each radius of its length.
const POINTS_PER_RADIUS: f64 = 4.0;

pub struct BrushTool {
    value: f64,
    /// In px of the page.
    radius: f64,
    /// The last point of the stroke that is being painted, if one is.
    last_point: Option<Point>,
}

impl Default for BrushTool {
    fn default() -> Self {
        Self {
            value: 1.0,
            radius: 70.0,
            last_point: None,
        }
    }
}

impl BrushTool {
    pub fn show_settings(&mut self, ui: &mut Ui) {
        let Self { value, radius, .. } = self;
        ui.weak("Drag in the picture to paint. Press V to see the map itself.");
        slider_row(ui, "Brush value", value, 0.0..=1.0, Quantity::Plain);
        slider_row(ui, "Brush radius", radius, 4.0..=400.0, Quantity::Length);
    }

    pub fn show(&mut self, stage: &Stage, target: &NodeTool, session: &mut Session, ui: &Ui) {
        let response = &stage.response;
        let is_pressed =
            response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
        if !is_pressed {
            self.last_point = None;
        }
        let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) else {
            return;
        };

        let radius_on_screen = (self.radius * stage.zoom) as f32;
        let outline = (1.5, theme::colours(ui).accent);
        stage
            .painter
            .circle_stroke(pointer, radius_on_screen, outline);

        let point = stage.to_page(pointer);
        let has_moved_enough = self
            .last_point
            .is_none_or(|last| norm(point - last) >= self.radius / POINTS_PER_RADIUS);
        if is_pressed && has_moved_enough {
            let slot = target.slot(session);
            let mut strokes = slot.rows(&session.document);
            self.add_point(&mut strokes, point);
            slot.set_rows(&mut session.document, strokes);
        }
    }

    /// Continues the stroke that is being painted, or starts a new one.
    fn add_point(&mut self, strokes: &mut Vec<Vec<f64>>, point: Point) {
        let [x, y] = [point.x, point.y].map(round_to_tenth);
        match strokes.last_mut() {
            Some(stroke) if self.last_point.is_some() => stroke.extend([x, y]),
            _ => strokes.push(vec![self.value, self.radius, x, y]),
        }
        self.last_point = Some(point);
    }
}

fn slider_row(
    ui: &mut Ui,
    title: &str,
    value: &mut f64,
    range: RangeInclusive<f64>,
    quantity: Quantity,
) {
    ui.horizontal(|ui| {
        let title = row_label(ui, RichText::new(title));
        let slider = egui::Slider::new(value, range)
            .custom_parser(quantity_parser(ui, quantity))
            .max_decimals(2);
        ui.add(slider).labelled_by(title.id);
    });
}
