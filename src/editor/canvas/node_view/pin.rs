//! A pin that is easier to hit than it looks, and that records where it was drawn.

use std::cell::RefCell;
use std::rc::Rc;

use eframe::egui::{self, Color32, Rect, Stroke, Vec2, pos2, vec2};
use egui_snarl::ui::{PinInfo, PinWireInfo, SnarlPin, SnarlStyle};

use crate::editor::canvas::cards::ROW_HEIGHT;
use crate::editor::canvas::drawn_rects::{DrawnRects, PinId};

/// The size of the area that takes clicks.
const HIT_SIZE: Vec2 = vec2(24.0, ROW_HEIGHT + 2.0);
/// The size of the dot that is drawn, as a fraction of that area's height.
const DOT_FRACTION: f32 = 0.56;

pub struct NodePin {
    pub id: PinId,
    pub fill: Color32,
    pub rim: Color32,
    pub drawn: Rc<RefCell<DrawnRects>>,
}

impl SnarlPin for NodePin {
    fn pin_rect(&self, x: f32, top: f32, bottom: f32, _: f32) -> Rect {
        Rect::from_center_size(pos2(x, top.midpoint(bottom)), HIT_SIZE)
    }

    fn draw(
        self,
        snarl_style: &SnarlStyle,
        style: &egui::Style,
        rect: Rect,
        painter: &egui::Painter,
    ) -> PinWireInfo {
        self.drawn.borrow_mut().add_pin(self.id, rect);

        let dot = Rect::from_center_size(rect.center(), Vec2::splat(DOT_FRACTION * rect.height()));
        PinInfo::circle()
            .with_fill(self.fill)
            .with_stroke(Stroke::new(1.0, self.rim))
            .draw(snarl_style, style, dot, painter)
    }
}
