//! Handles in the preview for the points of the selected node and of the graph's parameters.

use eframe::egui::{self, Color32, Rect, Sense, Ui, Vec2};

use super::Stage;
use crate::editor::session::Session;
use crate::editor::slot::Slot;
use crate::editor::theme;
use crate::geometry::{Point, Quantity};
use crate::graph::{Input, Kind, Literal, Setting};

/// A dot that can be dragged. Returns its response, whose pointer position is where it should go.
pub fn handle(stage: &Stage, ui: &Ui, name: &str, point: Point, radius: f32) -> egui::Response {
    let at = stage.to_screen(point);
    let response = ui.interact(
        Rect::from_center_size(at, Vec2::splat(2.0 * radius + 8.0)),
        stage.response.id.with(name),
        Sense::click_and_drag(),
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Other, true, format!("Handle {name}"))
    });
    let fill = if response.hovered() || response.dragged() {
        theme::of(ui).accent
    } else {
        Color32::WHITE
    };
    stage
        .painter
        .circle(at, radius, fill, (1.5, Color32::from_gray(20)));
    response.on_hover_cursor(egui::CursorIcon::Grab)
}

pub fn show(stage: &Stage, session: &mut Session, ui: &Ui) {
    let inputs: Vec<(Input, Slot)> = match session
        .active()
        .and_then(|id| Some((session.edit().definition(&id).ok()?, id)))
    {
        Some((definition, id)) => definition
            .inputs
            .iter()
            .map(|input| (Input::clone(input), Slot::input(session, &id, &input.name)))
            .collect(),
        None => {
            let inputs = session
                .network()
                .parameters
                .iter()
                .filter_map(|own| session.catalogue().parameter_input(session.network(), own));
            inputs
                .map(|input| (Slot::parameter(session, &input.name), input))
                .map(|(slot, input)| (input, slot))
                .collect()
        }
    };
    let scale_of = |input: &Input| {
        if input.quantity == Quantity::OfPage {
            stage.page.size().to_vec2()
        } else {
            (1.0, 1.0).into()
        }
    };
    let placed = |(input, slot): (Input, Slot)| {
        let value = slot
            .get(&session.document)
            .cloned()
            .or(input.default.clone().map(Setting::Value));
        let Some(Setting::Value(Literal::Pair(x, y))) = value.filter(|_| input.kind == Kind::Point)
        else {
            return None;
        };
        Some((
            Point::new(x * scale_of(&input).x, y * scale_of(&input).y),
            input,
            slot,
        ))
    };
    let points: Vec<_> = inputs.into_iter().filter_map(placed).collect();
    // Two points of the page are the ends of a gradient.
    if let [(from, first, _), (to, second, _)] = &points[..]
        && first.quantity == Quantity::OfPage
    {
        let ends = [*from, *to].map(|point| stage.to_screen(point));
        for stroke in [(3.0, Color32::from_black_alpha(120)), (1.2, Color32::WHITE)] {
            stage.painter.line_segment(ends, stroke);
            if second.name == "rim" {
                stage
                    .painter
                    .circle_stroke(ends[0], ends[0].distance(ends[1]), stroke);
            }
        }
    }
    for (point, input, slot) in points {
        let response = handle(stage, ui, &input.name, point, 6.0).on_hover_text(&input.title);
        if let Some(to) = response
            .interact_pointer_pos()
            .filter(|_| response.dragged())
            .map(|at| stage.to_page(at))
        {
            let (scale, steps) = (
                scale_of(&input),
                if input.quantity == Quantity::OfPage {
                    1000.0
                } else {
                    10.0
                },
            );
            slot.set(
                &mut session.document,
                Literal::Pair(
                    (to.x / scale.x * steps).round() / steps,
                    (to.y / scale.y * steps).round() / steps,
                ),
            );
        }
    }
}
