//! Editing in the preview. The selected node decides which tool is in hand.

use eframe::egui::{self, RichText, Ui};

use super::inspector::label;
use super::preview::Stage;
use super::session::Session;
use super::slot::Slot;
use super::theme;
use crate::geometry::{Point, norm};
use crate::graph::{Kind, Literal};

pub struct Tools {
    brush_value: f64,
    /// In px of the page.
    brush_radius: f64,
    /// The last point of the stroke that is being painted.
    painting: Option<Point>,
}

impl Default for Tools {
    fn default() -> Self {
        Self { brush_value: 1.0, brush_radius: 70.0, painting: None }
    }
}

fn rounded(point: Point) -> [Literal; 2] {
    [point.x, point.y].map(|px| Literal::Number((px * 10.0).round() / 10.0))
}

impl Tools {
    pub fn brush_settings(&mut self, ui: &mut Ui) {
        for (title, value, range) in
            [("Brush value", &mut self.brush_value, 0.0..=1.0), ("Brush radius", &mut self.brush_radius, 4.0..=400.0)]
        {
            ui.horizontal(|ui| {
                let name = label(ui, RichText::new(title));
                ui.add(egui::Slider::new(value, range).max_decimals(2)).labelled_by(name.id);
            });
        }
    }

    /// Returns whether a tool has the left button, so that the preview must not pan with it.
    pub fn show(&mut self, stage: &Stage, session: &mut Session, ui: &Ui) -> bool {
        let Some((id, definition)) =
            session.active().and_then(|id| Some((session.edit().definition(&id).ok()?, id))).map(|(own, id)| (id, own))
        else {
            return false;
        };
        let Some(strokes) = definition.inputs.iter().find(|input| matches!(input.kind, Kind::List(Kind::List(_))))
        else {
            return false;
        };
        self.paint(stage, &Slot::input(session, &id, &strokes.name), session, ui);
        true
    }

    fn paint(&mut self, stage: &Stage, slot: &Slot, session: &mut Session, ui: &Ui) {
        let Some(pointer) = stage.response.hover_pos().or(stage.response.interact_pointer_pos()) else { return };
        stage.painter.circle_stroke(pointer, (self.brush_radius * stage.zoom) as f32, (1.5, theme::of(ui).accent));
        if !(stage.response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down())) {
            self.painting = None;
            return;
        }
        let (point, mut strokes) = (stage.to_page(pointer), slot.items(&session.document));
        match (self.painting, strokes.last_mut()) {
            (Some(last), _) if norm(point - last) < self.brush_radius / 4.0 => return,
            (Some(_), Some(Literal::List(stroke))) => stroke.extend(rounded(point)),
            _ => strokes.push(Literal::List(
                [self.brush_value, self.brush_radius].map(Literal::Number).into_iter().chain(rounded(point)).collect(),
            )),
        }
        self.painting = Some(point);
        slot.set(&mut session.document, Literal::List(strokes));
    }
}
