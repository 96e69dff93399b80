//! The pen: draws the paths of a Pen node in the preview, and places its anchors.

use eframe::egui::{self, Key, Shape, Stroke, Ui};

use super::Stage;
use super::handles::handle;
use crate::editor::session::Session;
use crate::editor::slot::Slot;
use crate::editor::theme;
use crate::geometry::{Point, spline};
use crate::graph::{Literal, NodeId, Setting};

pub const KIND: &str = "shape.drawn";
const ANCHORS: [&str; 3] = ["start", "end", "centre"];

#[derive(Default)]
pub struct Pen {
    /// The node whose last path the next click adds to.
    drawing: Option<NodeId>,
    /// The anchor that the next click places.
    placing: Option<&'static str>,
}

impl Pen {
    pub fn settings(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.selectable_value(&mut self.placing, None, "Draw");
            ANCHORS.into_iter().for_each(|anchor| {
                _ = ui.selectable_value(&mut self.placing, Some(anchor), format!("Place {anchor}"))
            });
        });
        ui.weak("Click to add points. Click the first to close the path, or press Enter to leave it open. Drag a point to move it, and right-click to remove it.");
    }

    pub fn show(&mut self, stage: &Stage, id: &NodeId, session: &mut Session, ui: &Ui) {
        let slot = Slot::input(session, id, "paths");
        let before: Vec<_> = slot
            .rows(&session.document)
            .iter()
            .map(|path| spline::points_of(path))
            .collect();
        let smooth = Slot::input(session, id, "smooth").get(&session.document)
            != Some(&Setting::Value(false.into()));
        if ui.input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Escape))
            || before.last().is_none_or(|last| spline::is_closed(last))
        {
            self.drawing = None;
        }
        let at = |screen: egui::Pos2| (stage.to_page(screen).to_vec2() * 10.0).round().to_point();
        let at = |screen: egui::Pos2| Point::new(at(screen).x / 10.0, at(screen).y / 10.0);
        let mut paths = before.clone();
        for (number, points) in before.iter().enumerate() {
            let is_open = self.drawing.as_ref() == Some(id) && number + 1 == before.len();
            let ahead: Vec<_> = points
                .iter()
                .copied()
                .chain(stage.response.hover_pos().filter(|_| is_open).map(at))
                .collect();
            let line = if smooth {
                spline::through(&ahead)
            } else {
                ahead
            };
            let line: Vec<_> = line
                .into_iter()
                .map(|point| stage.to_screen(point))
                .collect();
            // The dark rim shows it on a picture of any colour.
            for stroke in [
                Stroke::new(4.5, egui::Color32::from_gray(20)),
                Stroke::new(2.0, theme::of(ui).accent),
            ] {
                stage.painter.add(Shape::line(line.clone(), stroke));
            }
            let (closed, mut own) = (spline::is_closed(points), points.clone());
            own.truncate(points.len() - usize::from(closed));
            let mut closes = closed;
            for index in (0..own.len()).rev() {
                let response = handle(stage, ui, &format!("{number}.{index}"), own[index], 4.0);
                own[index] = response
                    .interact_pointer_pos()
                    .filter(|_| response.dragged())
                    .map_or(own[index], at);
                closes |= is_open && index == 0 && response.clicked();
                if response.secondary_clicked() {
                    own.remove(index);
                }
            }
            own.extend(own.first().copied().filter(|_| closes && own.len() > 2));
            paths[number] = own;
        }
        match (
            stage
                .response
                .interact_pointer_pos()
                .filter(|_| stage.response.clicked())
                .map(at),
            self.placing,
        ) {
            (Some(point), Some(anchor)) => {
                Slot::input(session, id, anchor)
                    .set(&mut session.document, Literal::Pair(point.x, point.y));
                self.placing = None;
            }
            (Some(point), None) => {
                match paths
                    .last_mut()
                    .filter(|_| self.drawing.replace(id.clone()).as_ref() == Some(id))
                {
                    Some(path) => path.push(point),
                    None => {
                        paths.push(vec![point]);
                        self.drawing = Some(id.clone());
                    }
                }
            }
            (None, _) => {}
        }
        if paths != before {
            let rows = paths
                .iter()
                .filter(|path| !path.is_empty())
                .map(|path| path.iter().flat_map(|point| [point.x, point.y]).collect());
            slot.set_rows(&mut session.document, rows.collect());
        }
    }
}
