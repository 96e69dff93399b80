//! One row of the inspector: an input's name, and the means to change its value.
//!
//! Most inputs are edited beside their name. Code and lists of names need the panel's whole width,
//! and have an editor below it.

use eframe::egui::{self, RichText, Ui};

use super::widgets::{self, WidgetEdit};
use super::{FileRequest, Inspector, row_label, script_editor};
use crate::editor::slot::SettingSlot;
use crate::editor::theme;
use crate::graph::{Input, Kind, Literal, NodeId, Setting, Wire};

/// What a row shows.
struct RowContent<'a> {
    input: &'a Input,
    /// The value that is set, or else the default.
    value: Option<&'a Literal>,
    wire: Option<&'a Wire>,
    /// The paths of the nodes that take the value. A parameter may have several.
    user_paths: Vec<NodeId>,
}

impl Inspector<'_> {
    /// Shows and edits the value in `slot`. Returns the response of its name, for a context menu.
    ///
    /// `users` are the nodes on the canvas that take the value.
    pub(super) fn show_row(
        &mut self,
        ui: &mut Ui,
        title: RichText,
        input: &Input,
        slot: SettingSlot,
        users: &[NodeId],
    ) -> egui::Response {
        let setting = slot.get(&self.session.document);
        let row = RowContent {
            input,
            value: match setting {
                Some(Setting::Value(value)) => Some(value),
                _ => input.default.as_ref(),
            },
            wire: setting.and_then(Setting::wire),
            user_paths: users.iter().map(|id| self.session.path_of(id)).collect(),
        };

        let first_line = ui.horizontal(|ui| {
            let name = row_label(ui, title).on_hover_ui(|ui| show_help(ui, input));
            let edit = self.edit_beside_name(ui, &row, name.id);
            (name, edit)
        });
        let (name, edit_beside) = first_line.inner;
        let edit_below = self.edit_below_name(ui, &row, name.id);

        match edit_beside.or(edit_below.map(WidgetEdit::Set)) {
            Some(WidgetEdit::Set(value)) => slot.set(&mut self.session.document, value),
            Some(WidgetEdit::Browse { suffixes }) => {
                self.file_request = Some(FileRequest { slot, suffixes });
            }
            None => {}
        }
        name
    }

    fn edit_beside_name(
        &self,
        ui: &mut Ui,
        row: &RowContent,
        label_id: egui::Id,
    ) -> Option<WidgetEdit> {
        let kind = row.input.kind;
        if let Some(wire) = row.wire {
            let colour = theme::colours(ui).of_kind(kind);
            let source = RichText::new(format!("from {}", wire.node)).color(colour);
            ui.add(egui::Label::new(source).truncate());
            return None;
        }
        // Such a value, a pattern for one, cannot be typed.
        if kind.needs_a_wire() {
            return None;
        }
        if row.value.is_none() && row.input.optional {
            ui.weak("not set");
            return None;
        }

        let is_waiting_for_wire = row.value.is_none() && kind.takes_wires();
        let is_edited_below = kind == Kind::Code;
        if is_waiting_for_wire || is_edited_below {
            return None;
        }
        widgets::edit(ui, self.session.shelf.host, row.input, row.value, label_id)
    }

    fn edit_below_name(
        &self,
        ui: &mut Ui,
        row: &RowContent,
        label_id: egui::Id,
    ) -> Option<Literal> {
        match row.input.kind {
            Kind::Code => self.edit_code(ui, row, label_id).map(Literal::Text),
            Kind::List(Kind::Text) => widgets::chips(ui, self.offered_names(row)?, row.value),
            _ => None,
        }
    }

    /// Returns the text if it changed.
    fn edit_code(&self, ui: &mut Ui, row: &RowContent, label_id: egui::Id) -> Option<String> {
        let error_line = row
            .user_paths
            .iter()
            .flat_map(|path| self.live.problems_of(path.clone()))
            .find_map(|problem| script_editor::error_line(&problem.error));

        let show_editor = |ui: &mut Ui| {
            let source = row.value.map(Literal::to_string).unwrap_or_default();
            script_editor::edit(ui, &source, error_line, label_id)
        };

        // Only the long built-in grammars of growth nodes are declared as folded.
        if row.input.folded {
            let section = ui.collapsing("Show the grammar", show_editor);
            section.body_returned.flatten()
        } else {
            show_editor(ui)
        }
    }

    /// The names that a node offers, such as the colours of its drawing, if there are several.
    fn offered_names(&self, row: &RowContent) -> Option<&[String]> {
        row.user_paths
            .iter()
            .filter_map(|path| self.live.evaluation.nodes.get(path))
            .map(|run| run.offers.as_slice())
            .find(|offers| offers.len() > 1)
    }
}

fn show_help(ui: &mut Ui, input: &Input) {
    ui.set_max_width(280.0);
    ui.label(&input.help);

    // Limits that are this far out are only safeguards, and are not worth telling.
    let (min, max) = input.limits;
    let has_min = min > -1e9;
    let has_max = max < 1e6;
    if matches!(input.kind, Kind::Number | Kind::Whole) && has_min {
        if has_max {
            ui.weak(format!("From {min} to {max}."));
        } else {
            ui.weak(format!("At least {min}."));
        }
    }
    ui.weak("Right-click for more.");
}
