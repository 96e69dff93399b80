//! Pan and zoom by mouse and trackpad, alike on the canvas and in the preview.

use eframe::egui::{Event, InputState, MouseWheelUnit, Vec2};

const ZOOM_PER_NOTCH: f32 = 1.18;
const POINTS_PER_LINE: f32 = 40.0;

/// How far the content should move, and by what factor it should grow. A wheel's notches zoom, two
/// fingers pan, and a pinch or Ctrl with either zooms.
pub fn scrolled(input: &InputState) -> (Vec2, f32) {
    let (mut pan, mut zoom) = (Vec2::ZERO, input.zoom_delta());
    for event in &input.events {
        let Event::MouseWheel {
            unit,
            delta,
            modifiers,
            ..
        } = event
        else {
            continue;
        };
        match unit {
            _ if modifiers.command || modifiers.ctrl => {}
            MouseWheelUnit::Point => pan += *delta,
            // Some systems report a trackpad in lines too, but never in whole ones straight up and down.
            _ if delta.x == 0.0 && delta.y.fract() == 0.0 => zoom *= ZOOM_PER_NOTCH.powf(delta.y),
            _ => pan += *delta * POINTS_PER_LINE,
        }
    }
    (pan, zoom)
}
