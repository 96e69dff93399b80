//! Pan and zoom by mouse and trackpad, alike on the canvas and in the preview.
//!
//! A wheel's notches zoom and two fingers pan. A pinch zooms, and so does either with Ctrl.

use eframe::egui::{Event, InputState, MouseWheelUnit, Vec2};

const ZOOM_PER_NOTCH: f32 = 1.18;
const POINTS_PER_LINE: f32 = 40.0;

pub struct PanAndZoom {
    /// How far the content should move, in points.
    pub pan: Vec2,
    /// The factor by which it should grow.
    pub zoom: f32,
}

/// What the scrolling and pinching of this frame add up to.
pub fn pan_and_zoom(input: &InputState) -> PanAndZoom {
    let mut pan = Vec2::ZERO;
    let mut zoom = input.zoom_delta();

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

        // egui has counted scrolling with Ctrl in `zoom_delta` already.
        if modifiers.command || modifiers.ctrl {
            continue;
        }

        // Some systems report a trackpad in lines, as they do a wheel. But only a wheel moves by
        // whole lines, straight up or down.
        let is_whole_notches = delta.x == 0.0 && delta.y.fract() == 0.0;
        match unit {
            MouseWheelUnit::Point => pan += *delta,
            _ if is_whole_notches => zoom *= ZOOM_PER_NOTCH.powf(delta.y),
            _ => pan += *delta * POINTS_PER_LINE,
        }
    }
    PanAndZoom { pan, zoom }
}
