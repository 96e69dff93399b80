//! Sets a flow's elements and a grammar's starts down in the preview, on the page or on a surface.

use eframe::egui::{self, Align2, Color32, FontId, Ui};

use super::Stage;
use super::flow_view::Board;
use super::handles::handle;
use crate::editor::live::{Live, Sight};
use crate::editor::session::Session;
use crate::editor::slot::Slot;
use crate::editor::theme;
use crate::field::flow::marks::{self, Mark};
use crate::field::flow::{ELEMENTS, Ground, in_space};
use crate::geometry::{Basis, Colour, Point, angle_of, norm};
use crate::graph::{Literal, NodeId, Setting};
use crate::surface::{Spot, Vec3, reference};

const FLOW: &str = "flow.design";
/// The arrow of a start is this share of the ground's side long. That of an element is half its reach.
const START_ARROW: f64 = 0.07;

/// The input in which a kind of node keeps its marks.
pub fn input_of(kind: &str) -> Option<&'static str> {
    match kind {
        FLOW => Some("elements"),
        "growth.grow" | "growth.on-surface" => Some("starts"),
        _ => None,
    }
}

#[derive(Default)]
pub struct Marker {
    /// What the next click sets down, for flows and for grammars.
    words: [Option<String>; 2],
    /// Finding the nearest spot of a large surface is too slow for every frame.
    known: Vec<(Mark, Ground, (Spot, Vec3))>,
}

impl Marker {
    /// `symbols` are those of the grammar.
    pub fn settings(&mut self, ui: &mut Ui, kind: &str, symbols: &[String]) {
        let words: Vec<&str> = if kind == FLOW {
            ELEMENTS.into()
        } else {
            symbols.iter().map(String::as_str).collect()
        };
        let chosen = &mut self.words[usize::from(kind != FLOW)];
        chosen.take_if(|chosen| !words.contains(&&**chosen));
        ui.horizontal_wrapped(|ui| {
            for (place, &word) in words.iter().enumerate() {
                if ui
                    .selectable_label(
                        chosen
                            .as_deref()
                            .map_or(place == 0, |chosen| chosen == word),
                        word,
                    )
                    .clicked()
                {
                    *chosen = Some(word.into());
                }
            }
        });
        ui.weak("Click in the picture to set one down. Drag it or the tip of its arrow, and right-click to remove it.");
    }

    pub fn show(
        &mut self,
        stage: &Stage,
        (id, kind): (&NodeId, &str),
        session: &mut Session,
        live: &Live,
        ui: &Ui,
    ) {
        let (
            Some(name),
            Some(Sight {
                board: Some(board), ..
            }),
        ) = (input_of(kind), &live.sight)
        else {
            return;
        };
        let (slot, is_flow) = (Slot::input(session, id, name), kind == FLOW);
        let default = session
            .edit()
            .definition(id)
            .ok()
            .and_then(|definition| definition.input(name)?.default.clone());
        let text = if let Some(Setting::Value(own)) = slot.get(&session.document) {
            Some(own.clone())
        } else {
            default
        };
        let Ok(before) = marks::parse(&text.map(|text| text.to_string()).unwrap_or_default())
        else {
            return;
        };
        let pointer =
            |response: &egui::Response| response.interact_pointer_pos().map(|at| stage.to_page(at));
        let (mut after, known) = (Vec::new(), std::mem::take(&mut self.known));
        for (number, mark) in before.iter().enumerate() {
            let found = known
                .iter()
                .find(|known| (&known.0, &known.1) == (mark, &board.ground))
                .map(|known| known.2);
            let (spot, heading) = found.unwrap_or_else(|| mark.on(&board.ground));
            self.known
                .push((mark.clone(), board.ground.clone(), (spot, heading)));
            let (mut mark, normal, foot) = (
                mark.clone(),
                board.ground.normal(spot),
                board.on_page(spot.point),
            );
            if board
                .lens
                .is_some_and(|lens| lens.0.transform_vector3(normal).z < 0.0)
            {
                stage
                    .painter
                    .circle_stroke(stage.to_screen(foot), 4.0, (1.0, theme::of(ui).faint));
                after.push(mark);
                continue;
            }
            let length = board.ground.side()
                * if is_flow {
                    mark.reach / 2.0
                } else {
                    START_ARROW
                };
            let tip = board.on_page(spot.point + heading * length);
            for stroke in [(4.0, Color32::from_gray(20)), (2.0, theme::of(ui).accent)] {
                stage
                    .painter
                    .line_segment([foot, tip].map(|end| stage.to_screen(end)), stroke);
            }
            let label = stage.painter.layout_no_wrap(
                mark.word.clone(),
                FontId::proportional(12.0),
                Color32::WHITE,
            );
            let place = Align2::CENTER_TOP
                .anchor_size(stage.to_screen(foot) + egui::vec2(0.0, 11.0), label.size());
            stage
                .painter
                .rect_filled(place.expand(2.0), 3, Color32::from_black_alpha(170));
            stage.painter.galley(place.min, label, Color32::WHITE);
            let (arrow, dot) = (
                handle(stage, ui, &format!("arrow {number}"), tip, 4.0),
                handle(stage, ui, &format!("mark {number}"), foot, 7.0),
            );
            let [u, v] = [reference(normal), reference(normal).cross(normal)]
                .map(|axis| board.on_page(spot.point + axis) - foot);
            if let Some(way) = pointer(&arrow)
                .filter(|_| arrow.dragged())
                .map(|to| Basis { u, v }.counts(to - foot))
                .filter(|way| way.is_finite())
            {
                mark.angle = angle_of(way);
                mark.reach = if is_flow {
                    (2.0 * norm(way) / board.ground.side()).clamp(0.02, 5.0)
                } else {
                    mark.reach
                };
            }
            mark.shares = pointer(&dot)
                .filter(|_| dot.dragged())
                .and_then(|to| shares_at(board, to))
                .unwrap_or(mark.shares);
            after.extend((!dot.secondary_clicked()).then_some(mark));
        }
        let word = self.words[usize::from(!is_flow)]
            .as_deref()
            .unwrap_or(if is_flow { ELEMENTS[0] } else { "start" });
        after.extend(
            pointer(&stage.response)
                .filter(|_| stage.response.clicked())
                .and_then(|at| shares_at(board, at))
                .map(|shares| Mark::new(word, shares)),
        );
        if after != before {
            slot.set(
                &mut session.document,
                Literal::Text(
                    after
                        .iter()
                        .map(Mark::to_string)
                        .collect::<Vec<_>>()
                        .join("\n"),
                ),
            );
        }
    }
}

fn shares_at(board: &Board, at: Point) -> Option<Vec3> {
    let point = match (&board.ground, board.lens) {
        (Ground::Shell(shell), Some(lens)) => lens.pick(&shell.mesh, at)?.point,
        _ => in_space(at),
    };
    Some(
        board
            .ground
            .shares(point)
            .clamp(Vec3::splat(-10.0), Vec3::splat(10.0)),
    )
}

/// Draws the selected node's flow over the picture.
pub fn show_flow(stage: &Stage, sight: &Sight) {
    let Some(flow) = &sight.flow else { return };
    for stroke in [
        (2.6, Color32::from_white_alpha(150)),
        (1.0, Color32::from_black_alpha(210)),
    ] {
        flow.lines.iter().for_each(|line| {
            _ = stage.painter.line(
                line.iter().map(|&point| stage.to_screen(point)).collect(),
                stroke,
            )
        });
    }
    for &(point, Colour([red, green, blue, _])) in flow.singularities.iter().take(500) {
        stage.painter.circle(
            stage.to_screen(point),
            5.0,
            Color32::from_rgb(red, green, blue),
            (1.0, Color32::BLACK),
        );
    }
}
