//! Widgets for numbers and points. A number can be dragged, typed with a unit, or set on a slider.

use std::ops::RangeInclusive;

use eframe::egui::{self, Ui, Vec2, vec2};

use crate::editor::inspector::FIELD_HEIGHT;
use crate::editor::typed_numbers;
use crate::geometry::Quantity;
use crate::graph::{Input, Kind, Literal};

pub const NUMBER_SIZE: Vec2 = vec2(66.0, FIELD_HEIGHT);
/// A slider that spans more than this factor is logarithmic, so that its low end can be reached.
const MAX_LINEAR_RATIO: f64 = 30.0;
/// Dragging a number this far across the screen takes it through its slider's whole range.
const DRAG_LENGTH: f64 = 300.0;
/// How much a number with no slider changes for each point that it is dragged.
const DEFAULT_DRAG_SPEED: f64 = 0.2;

/// Returns the number if it changed, within the input's limits.
pub fn number(ui: &mut Ui, input: &Input, before: f64, label_id: egui::Id) -> Option<f64> {
    // The field is placed first, so that a long number shortens the slider and does not widen the
    // panel.
    let layout = if input.slider.is_some() {
        egui::Layout::right_to_left(egui::Align::Center)
    } else {
        *ui.layout()
    };

    let mut value = before;
    ui.with_layout(layout, |ui| {
        number_field(ui, input, &mut value).labelled_by(label_id);

        if let Some((low, high)) = input.slider {
            slider(ui, &mut value, low..=high).labelled_by(label_id);
        }

        if input.kind == Kind::Seed {
            let roll = ui.button("🎲").on_hover_text("Try another seed");
            if roll.clicked() {
                value += 1.0;
            }
        }
    });

    // Bits are compared so that a NaN does not seem to change in every frame.
    if value.to_bits() == before.to_bits() {
        return None;
    }
    if input.kind != Kind::Number {
        value = value.round();
    }
    let (min, max) = input.limits;
    Some(value.clamp(min, max))
}

/// Returns the point if either coordinate changed.
pub fn point(
    ui: &mut Ui,
    input: &Input,
    [mut x, mut y]: [f64; 2],
    label_id: egui::Id,
) -> Option<Literal> {
    let x_field = number_field(ui, input, &mut x).labelled_by(label_id);
    let y_field = number_field(ui, input, &mut y).labelled_by(label_id);
    (x_field.changed() || y_field.changed()).then_some(Literal::Pair(x, y))
}

fn number_field(ui: &mut Ui, input: &Input, value: &mut f64) -> egui::Response {
    let (min, max) = input.limits;
    let suffix = match input.quantity {
        Quantity::OfPage => "",
        quantity => quantity.suffix(),
    };
    let speed = match input.slider {
        Some((low, high)) => (high - low) / DRAG_LENGTH,
        None => DEFAULT_DRAG_SPEED,
    };

    let field = egui::DragValue::new(value)
        .range(min..=max)
        .clamp_existing_to_range(false)
        .custom_parser(typed_numbers::input_parser(ui, input))
        .suffix(suffix)
        .update_while_editing(false)
        .speed(speed)
        .custom_formatter(|number, _| format_number(number));
    ui.add_sized(NUMBER_SIZE, field)
}

/// Larger numbers get fewer decimals, so that they fit in the field.
fn format_number(number: f64) -> String {
    let scale = if number.abs() >= 100.0 {
        10.0
    } else if number.abs() >= 1.0 {
        100.0
    } else {
        1000.0
    };
    ((number * scale).round() / scale).to_string()
}

/// Fills the rest of the row. A value outside the range is left alone until the slider is moved.
fn slider(ui: &mut Ui, value: &mut f64, range: RangeInclusive<f64>) -> egui::Response {
    let is_wide = *range.start() > 0.0 && range.end() / range.start() > MAX_LINEAR_RATIO;
    let slider = egui::Slider::new(value, range)
        .clamping(egui::SliderClamping::Edits)
        .show_value(false)
        .logarithmic(is_wide);

    ui.spacing_mut().slider_width = ui.available_width().max(10.0);
    ui.add(slider)
}
