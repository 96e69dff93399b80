//! Edits single steps of a tangle in the preview.

use std::sync::Arc;

use eframe::egui::{self, Color32, RichText, Shape, Stroke, Ui};

use super::Stage;
use crate::editor::inspector::label;
use crate::editor::session::Session;
use crate::editor::slot::Slot;
use crate::editor::theme;
use crate::editor::typed_numbers::reader;
use crate::geometry::Quantity;
use crate::geometry::{Key, Point, polyline};
use crate::graph::{Literal, NodeId, Setting, sentence_case};
use crate::tangle::{Edit, Edits, History, Operator, Step};

pub const KIND: &str = "tangle.expand";
/// The inputs that this tool has controls of its own for.
pub const OWN_INPUTS: [&str; 2] = ["steps", "edits"];
/// More outlines than this would slow every frame.
const MOST_POINTS: usize = 40_000;

#[derive(Default)]
pub struct TangleTool {
    chosen: Option<Key>,
    /// The stroke so far, while a curve or a shape is being drawn.
    drawing: Option<Vec<Point>>,
    /// How many steps the whole tangle had when it was last seen whole.
    length: usize,
}

fn edits_of(session: &Session, id: &NodeId) -> Edits {
    match Slot::input(session, id, "edits").get(&session.document) {
        Some(Setting::Value(Literal::Text(text))) => Edits::parse(text).unwrap_or_default(),
        _ => Edits::default(),
    }
}

fn store(session: &mut Session, id: &NodeId, edits: &Edits) {
    Slot::input(session, id, "edits").set(&mut session.document, Literal::Text(edits.to_text()));
}

impl TangleTool {
    fn step<'h>(&self, history: &'h History) -> Option<&'h Step> {
        history
            .steps
            .iter()
            .find(|step| Some(step.key) == self.chosen)
    }

    pub fn settings(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        id: &NodeId,
        history: Option<&Arc<History>>,
    ) {
        let mut edits = edits_of(session, id);
        let before = edits.clone();
        match history.and_then(|history| Some((history, self.step(history)?))) {
            Some((history, step)) => self.step_settings(ui, history, step, edits.0.entry(step.key).or_default()),
            None => {
                _ = ui.label(
                    "Click a shape in the picture to select the step that made it, and again for the step before.",
                )
            }
        }
        edits.0.retain(|_, edit| *edit != Edit::default());
        ui.separator();
        self.history_slider(
            ui,
            session,
            id,
            history.map_or(0, |history| history.steps.len()),
        );
        let has_text = Slot::input(session, id, "edits")
            .get(&session.document)
            .is_some_and(|own| *own != Setting::Value("".into()));
        if has_text && ui.button("Clear all edits").clicked() {
            store(session, id, &Edits::default());
        } else if edits != before {
            store(session, id, &edits);
        }
    }

    fn history_slider(&mut self, ui: &mut Ui, session: &mut Session, id: &NodeId, taken: usize) {
        let slot = Slot::input(session, id, "steps");
        let limit =
            if let Some(Setting::Value(Literal::Number(limit))) = slot.get(&session.document) {
                *limit as usize
            } else {
                0
            };
        // While it is stopped early, there is at least one more step to reach.
        self.length = if limit == 0 {
            taken.max(1)
        } else {
            self.length.max(limit + 1)
        };
        let mut shown = if limit == 0 { self.length } else { limit };
        ui.horizontal(|ui| {
            let name = label(ui, RichText::new("History")).on_hover_text(
                "Shows the tangle as it was after so many steps. The export does too.",
            );
            if ui
                .add(egui::Slider::new(&mut shown, 1..=self.length).logarithmic(true))
                .labelled_by(name.id)
                .changed()
            {
                slot.set(
                    &mut session.document,
                    Literal::Number(if shown == self.length {
                        0.0
                    } else {
                        shown as f64
                    }),
                );
            }
        });
    }

    fn step_settings(&mut self, ui: &mut Ui, history: &History, step: &Step, edit: &mut Edit) {
        let rules = &history.grammar.rules;
        ui.horizontal_wrapped(|ui| {
            if ui
                .add(theme::of(ui).main_button("Roll this step again"))
                .clicked()
            {
                *edit = Edit {
                    roll: edit.roll.wrapping_add(1),
                    ..Edit::default()
                };
            }
            if ui
                .add_enabled(*edit != Edit::default(), egui::Button::new("Reset it"))
                .clicked()
            {
                *edit = Edit::default();
            }
        });
        ui.horizontal(|ui| {
            let name = label(ui, RichText::new("Rule"));
            let list = egui::ComboBox::from_id_salt("rule")
                .width(ui.available_width())
                .truncate()
                .selected_text(&rules[step.rule].title);
            let choices = rules
                .iter()
                .enumerate()
                .filter(|(_, rule)| rule.tag == rules[step.rule].tag);
            let choose = |ui: &mut Ui| {
                for (place, (number, rule)) in choices.enumerate() {
                    if ui
                        .selectable_label(number == step.rule, &rule.title)
                        .clicked()
                    {
                        *edit = Edit {
                            roll: edit.roll,
                            rule: Some(place + 1),
                            ..Edit::default()
                        };
                    }
                }
            };
            list.show_ui(ui, choose).response.labelled_by(name.id);
        });
        for (name, value) in step.operator.numbers() {
            let mut number = edit
                .numbers
                .get(name)
                .copied()
                .or(value)
                .unwrap_or(if name == "angle" { 0.0 } else { 20.0 });
            if ui
                .horizontal(|ui| number_widget(ui, name, &mut number))
                .inner
            {
                edit.numbers.insert(name.into(), number);
            }
        }
        ui.horizontal_wrapped(|ui| {
            for (form, is_own) in step.operator.forms() {
                if ui.selectable_label(is_own, sentence_case(form)).clicked() {
                    (edit.form, edit.path) = (Some(form.into()), Vec::new());
                }
            }
            let takes_drawing = matches!(
                step.operator,
                Operator::Split { .. } | Operator::Place { .. }
            );
            if takes_drawing
                && ui
                    .selectable_label(self.drawing.is_some(), "Draw one")
                    .on_hover_text("Then drag in the picture")
                    .clicked()
            {
                self.drawing = self.drawing.is_none().then(Vec::new);
            }
        });
    }

    /// Returns whether it has the left button.
    pub fn show(
        &mut self,
        stage: &Stage,
        session: &mut Session,
        id: &NodeId,
        history: &History,
        ui: &Ui,
    ) -> bool {
        let pointer = stage
            .response
            .interact_pointer_pos()
            .map(|at| stage.to_page(at));
        if let Some(point) = pointer.filter(|_| stage.response.clicked()) {
            let mut steps = history.steps_at(point).map(|step| step.key);
            let earlier = steps
                .clone()
                .skip_while(|key| Some(*key) != self.chosen)
                .nth(1);
            (self.chosen, self.drawing) = (earlier.or(steps.next()), None);
        }
        let Some(step) = self.step(history) else {
            return false;
        };
        let trace = |points: &[Point]| {
            let line: Vec<_> = points.iter().map(|&point| stage.to_screen(point)).collect();
            let strokes = [
                Stroke::new(4.0, Color32::from_gray(20)),
                Stroke::new(2.0, theme::of(ui).accent),
            ];
            stage
                .painter
                .extend(strokes.map(|stroke| Shape::line(line.clone(), stroke)));
        };
        let mut points = 0;
        for ring in step
            .outlines
            .iter()
            .flat_map(|outline| outline.rings.iter())
        {
            points += ring.len();
            if points <= MOST_POINTS {
                trace(ring);
            }
        }
        let Some(stroke) = &mut self.drawing else {
            return false;
        };
        stroke.extend(pointer.filter(|_| stage.response.is_pointer_button_down_on()));
        trace(stroke);
        if stage.response.drag_stopped() && stroke.len() > 1 {
            stroke.extend(matches!(step.operator, Operator::Place { .. }).then_some(stroke[0]));
            let (points, mut edits) = (
                polyline::simplified(stroke, 0.6 / stage.zoom),
                edits_of(session, id),
            );
            edits.0.entry(step.key).or_default().path = points
                .iter()
                .flat_map(|point| [point.x, point.y])
                .map(|px| (px * 10.0).round() / 10.0)
                .collect();
            store(session, id, &edits);
            self.drawing = None;
        }
        true
    }
}

/// Returns whether it changed.
fn number_widget(ui: &mut Ui, name: &str, number: &mut f64) -> bool {
    let title = label(ui, RichText::new(sentence_case(name)));
    let response = match name {
        "dual" => {
            let mut is_on = *number > 0.0;
            let response = ui.checkbox(&mut is_on, "");
            *number = is_on.into();
            response
        }
        "groups" => ui.add(egui::Slider::new(number, 1.0..=8.0).integer()),
        "angle" => ui.add(
            egui::Slider::new(number, -90.0..=90.0)
                .custom_parser(reader(ui, Quantity::Angle))
                .clamping(egui::SliderClamping::Never)
                .max_decimals(0)
                .suffix("°"),
        ),
        _ => ui.add(
            egui::Slider::new(number, 2.0..=300.0)
                .custom_parser(reader(ui, Quantity::Length))
                .clamping(egui::SliderClamping::Never)
                .logarithmic(true)
                .max_decimals(1)
                .suffix(" px"),
        ),
    };
    response.labelled_by(title.id).changed()
}
