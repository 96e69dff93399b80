//! The tangle tool's part of the inspector: the controls of the selected step, and the slider that
//! winds the tangle back.
//!
//! A tangle is drawn in *steps*, each of which applies a rule of its grammar to a group of shapes.
//! An [`Edit`] overrides one step: its *roll* (which reseeds it), its rule, its operator's numbers
//! or its *form* (the curve, flow or mark that it uses). The node keeps all its edits as text in
//! one input, which is parsed in each frame and written back only if they changed.

use std::sync::Arc;

use eframe::egui::{self, RichText, Slider, SliderClamping, Ui};

use super::{EDITS_INPUT, STEPS_INPUT, TangleTool, edit_of, read_edits, write_edits};
use crate::base::convert::floor_count;
use crate::editor::inspector::row_label;
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::editor::theme;
use crate::editor::typed_numbers::quantity_parser;
use crate::geometry::Quantity;
use crate::graph::{Literal, NodeId, Setting, sentence_case};
use crate::tangle::{Edit, Edits, ExpansionStep, History, TangleOperator, TangleRule};

/// The value of the steps input that lets a tangle run to its end.
const NO_STEP_LIMIT: usize = 0;

impl TangleTool {
    /// Shows the controls for a tangle node. It has no `history` until it has been evaluated.
    pub fn show_settings(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        id: &NodeId,
        history: Option<&Arc<History>>,
    ) {
        let slot = SettingSlot::input(session, id, EDITS_INPUT);
        let before = read_edits(session, &slot);
        let mut edits = before.clone();

        if let Some(history) = history
            && let Some(step) = self.selected_step(history)
        {
            self.step_controls(ui, history, step, edit_of(&mut edits, step));
        } else {
            ui.label(
                "Click a shape in the picture to select the step that made it, and again for the \
                 step before.",
            );
        }
        drop_empty_edits(&mut edits);

        ui.separator();
        let steps_taken = history.map_or(0, |history| history.steps.len());
        self.history_slider(ui, session, id, steps_taken);

        // This asks about the text, so that edits which do not parse can be cleared too.
        let has_text = slot
            .get(&session.document)
            .is_some_and(|setting| *setting != Setting::Value("".into()));
        if has_text && ui.button("Clear all edits").clicked() {
            write_edits(session, &slot, &Edits::default());
        } else if edits != before {
            write_edits(session, &slot, &edits);
        }
    }

    /// A slider for the node's limit on steps. At its right end there is no limit.
    fn history_slider(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        id: &NodeId,
        steps_taken: usize,
    ) {
        let slot = SettingSlot::input(session, id, STEPS_INPUT);
        let mut limit = match slot.get(&session.document) {
            Some(&Setting::Value(Literal::Number(limit))) => floor_count(limit),
            _ => NO_STEP_LIMIT,
        };
        if limit == NO_STEP_LIMIT {
            self.total_steps = steps_taken.max(1);
            limit = self.total_steps;
        } else {
            // The tangle stopped early, so its length is unknown. Leave room to slide further.
            self.total_steps = self.total_steps.max(limit + 1);
        }

        ui.horizontal(|ui| {
            let title = row_label(ui, RichText::new("History")).on_hover_text(
                "Shows the tangle as it was after so many steps. The export does too.",
            );
            let slider = Slider::new(&mut limit, 1..=self.total_steps).logarithmic(true);
            if ui.add(slider).labelled_by(title.id).changed() {
                if limit == self.total_steps {
                    limit = NO_STEP_LIMIT;
                }
                slot.set(&mut session.document, Literal::Number(limit as f64));
            }
        });
    }

    fn step_controls(
        &mut self,
        ui: &mut Ui,
        history: &History,
        step: &ExpansionStep,
        edit: &mut Edit,
    ) {
        ui.horizontal_wrapped(|ui| roll_and_reset_buttons(ui, edit));
        ui.horizontal(|ui| rule_list(ui, history, step, edit));
        for (name, constant) in step.operator.numbers() {
            ui.horizontal(|ui| number_row(ui, name, constant, edit));
        }
        ui.horizontal_wrapped(|ui| self.form_buttons(ui, step, edit));
    }

    /// Offers the operator's built-in curves, flows or marks, and drawing one by hand.
    fn form_buttons(&mut self, ui: &mut Ui, step: &ExpansionStep, edit: &mut Edit) {
        for (form, is_current) in step.operator.forms() {
            let button = ui.selectable_label(is_current, sentence_case(form));
            if button.clicked() {
                edit.form = Some(form.into());
                edit.path.clear();
            }
        }

        if let TangleOperator::RegularSplit { .. } | TangleOperator::Place { .. } = step.operator {
            let is_drawing = self.stroke.is_some();
            let button = ui
                .selectable_label(is_drawing, "Draw one")
                .on_hover_text("Then drag in the picture");
            if button.clicked() {
                self.stroke = if is_drawing { None } else { Some(Vec::new()) };
            }
        }
    }
}

/// Merely showing a step's controls gives it an empty edit, which must not reach the document.
fn drop_empty_edits(Edits(by_step): &mut Edits) {
    by_step.retain(|_, edit| *edit != Edit::default());
}

fn roll_and_reset_buttons(ui: &mut Ui, edit: &mut Edit) {
    let roll = theme::colours(ui).main_button("Roll this step again");
    if ui.add(roll).clicked() {
        // A new roll may pick another rule, which the step's other changes would not fit.
        *edit = Edit {
            roll: edit.roll.wrapping_add(1),
            ..Edit::default()
        };
    }

    let is_edited = *edit != Edit::default();
    let reset = egui::Button::new("Reset it");
    if ui.add_enabled(is_edited, reset).clicked() {
        *edit = Edit::default();
    }
}

/// Offers the rules that match the same tag as the step's own rule.
fn rule_list(ui: &mut Ui, history: &History, step: &ExpansionStep, edit: &mut Edit) {
    let rules = &history.grammar.rules;
    let current = &rules[step.rule];
    let candidates = rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| rule.tag == current.tag);

    let title = row_label(ui, RichText::new("Rule"));
    let list = egui::ComboBox::from_id_salt("rule")
        .width(ui.available_width())
        .truncate()
        .selected_text(rule_text(current));
    let shown = list.show_ui(ui, |ui| {
        // An edit names its rule by its rank among the candidates, counted from 1.
        for (rank, (index, rule)) in (1..).zip(candidates) {
            let item = ui.selectable_label(index == step.rule, rule_text(rule));
            if item.clicked() {
                *edit = Edit {
                    roll: edit.roll,
                    rule: Some(rank),
                    ..Edit::default()
                };
            }
        }
    });
    shown.response.labelled_by(title.id);
}

/// Edits one of an operator's numbers. `constant` is its value, unless it comes from a field.
fn number_row(ui: &mut Ui, name: &str, constant: Option<f64>, edit: &mut Edit) {
    // A number that varies has no one value to show, so its slider starts from a typical one.
    let fallback = if name == "angle" { 0.0 } else { 20.0 };
    let edited = edit.numbers.get(name).copied();
    let mut number = edited.or(constant).unwrap_or(fallback);

    let title = row_label(ui, RichText::new(sentence_case(name)));
    let response = number_widget(ui, name, &mut number).labelled_by(title.id);
    if response.changed() {
        edit.numbers.insert(name.into(), number);
    }
}

/// The widget that suits a number, by its name. Any that is not named here is a length.
fn number_widget(ui: &mut Ui, name: &str, number: &mut f64) -> egui::Response {
    match name {
        "dual" => {
            let mut is_on = *number > 0.0;
            let response = ui.checkbox(&mut is_on, "");
            *number = is_on.into();
            response
        }
        "groups" => ui.add(Slider::new(number, 1.0..=8.0).integer()),
        "angle" => ui.add(
            Slider::new(number, -90.0..=90.0)
                .custom_parser(quantity_parser(ui, Quantity::Angle))
                .clamping(SliderClamping::Never)
                .max_decimals(0)
                .suffix("°"),
        ),
        _ => ui.add(
            Slider::new(number, 2.0..=300.0)
                .custom_parser(quantity_parser(ui, Quantity::Length))
                .clamping(SliderClamping::Never)
                .logarithmic(true)
                .max_decimals(1)
                .suffix(" px"),
        ),
    }
}

/// Reads as `line 3: ungroup()`, or as the title of the node that made the rule.
fn rule_text(rule: &TangleRule) -> String {
    match rule.line {
        Some(line) => format!("line {line}: {}", rule.title),
        None => rule.title.clone(),
    }
}
