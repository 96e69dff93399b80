//! Editing in the preview. The selected node decides which tool is in hand.

use eframe::egui::{self, RichText, Ui};

use super::Stage;
use super::marker::{self, Marker};
use super::pen::{self, Pen};
use super::tangle_tool::{self, TangleTool};
use super::{handles, orbit};
use crate::editor::inspector::label;
use crate::editor::live::Live;
use crate::editor::session::Session;
use crate::editor::slot::Slot;
use crate::editor::theme;
use crate::editor::typed_numbers::reader;
use crate::geometry::Quantity;
use crate::geometry::{Point, norm};

const PAINTED: &str = "field.painted";

pub struct Tools {
    pen: Pen,
    marker: Marker,
    pub tangle: TangleTool,
    brush_value: f64,
    /// In px of the page.
    brush_radius: f64,
    /// The last point of the stroke that is being painted.
    painting: Option<Point>,
}

impl Default for Tools {
    fn default() -> Self {
        Self {
            pen: Pen::default(),
            marker: Marker::default(),
            tangle: TangleTool::default(),
            brush_value: 1.0,
            brush_radius: 70.0,
            painting: None,
        }
    }
}

impl Tools {
    /// The settings of the tool for a kind of node, if it has one.
    pub fn settings(&mut self, ui: &mut Ui, kind: &str, offers: &[String]) {
        if marker::input_of(kind).is_some() {
            self.marker.settings(ui, kind, offers);
        } else if kind == pen::KIND {
            self.pen.settings(ui);
        } else if kind == PAINTED {
            ui.weak("Drag in the picture to paint. Press V to see the map itself.");
            for (title, value, range, quantity) in [
                (
                    "Brush value",
                    &mut self.brush_value,
                    0.0..=1.0,
                    Quantity::Plain,
                ),
                (
                    "Brush radius",
                    &mut self.brush_radius,
                    4.0..=400.0,
                    Quantity::Length,
                ),
            ] {
                ui.horizontal(|ui| {
                    let name = label(ui, RichText::new(title));
                    ui.add(
                        egui::Slider::new(value, range)
                            .custom_parser(reader(ui, quantity))
                            .max_decimals(2),
                    )
                    .labelled_by(name.id);
                });
            }
        }
    }

    /// Returns whether a tool has the left button, so that the preview must not pan with it.
    pub fn show(&mut self, stage: &Stage, session: &mut Session, live: &Live, ui: &Ui) -> bool {
        let active = session
            .active()
            .map(|id| (session.network().nodes[&id].kind.clone(), id));
        live.sight
            .iter()
            .for_each(|sight| marker::show_flow(stage, sight));
        let is_orbiting = live
            .sight
            .as_ref()
            .is_some_and(|sight| sight.picture.surface.is_some())
            && orbit::show(stage, session);
        match &active {
            Some((kind, id)) if marker::input_of(kind).is_some() => {
                self.marker.show(stage, (id, kind), session, live, ui)
            }
            Some((kind, id)) if kind == pen::KIND => self.pen.show(stage, id, session, ui),
            Some((kind, id)) if kind == PAINTED => {
                self.paint(stage, &Slot::input(session, id, "strokes"), session, ui)
            }
            Some((kind, id)) if kind == tangle_tool::KIND => {
                let history = live.history_of(&session.path_of(id));
                return history
                    .is_some_and(|history| self.tangle.show(stage, session, id, history, ui));
            }
            _ => {}
        }
        handles::show(stage, session, ui);
        is_orbiting
            || active.is_some_and(|(kind, _)| {
                kind == pen::KIND || kind == PAINTED || marker::input_of(&kind).is_some()
            })
    }

    fn paint(&mut self, stage: &Stage, slot: &Slot, session: &mut Session, ui: &Ui) {
        let is_down = stage.response.is_pointer_button_down_on()
            && ui.input(|input| input.pointer.primary_down());
        self.painting.take_if(|_| !is_down);
        let Some(pointer) = stage
            .response
            .hover_pos()
            .or(stage.response.interact_pointer_pos())
        else {
            return;
        };
        stage.painter.circle_stroke(
            pointer,
            (self.brush_radius * stage.zoom) as f32,
            (1.5, theme::of(ui).accent),
        );
        let point = stage.to_page(pointer);
        if is_down
            && self
                .painting
                .is_none_or(|last| norm(point - last) >= self.brush_radius / 4.0)
        {
            let (mut strokes, place) = (
                slot.rows(&session.document),
                [point.x, point.y].map(|px| (px * 10.0).round() / 10.0),
            );
            match strokes.last_mut().filter(|_| self.painting.is_some()) {
                Some(stroke) => stroke.extend(place),
                None => strokes.push([[self.brush_value, self.brush_radius], place].concat()),
            }
            self.painting = Some(point);
            slot.set_rows(&mut session.document, strokes);
        }
    }
}
