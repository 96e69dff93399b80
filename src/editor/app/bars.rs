//! The strips of controls around the panels: the toolbar, the buttons under the sliders, the
//! breadcrumbs over the canvas and the options under the preview.

use eframe::egui::{self, Align, Button, Color32, Frame, Layout, RichText, Ui, vec2};

use super::{App, AppView};
use crate::editor::canvas::cards;
use crate::editor::canvas::gesture::Gesture;
use crate::editor::menu::{self, EditorCommand, PackCommand};
use crate::editor::preview::flow_view::FlowView;
use crate::editor::preview::looks::FieldLook;
use crate::editor::{repeats, theme};
use crate::geometry::Colour;

/// A legend with more entries would cover the picture.
const MAX_LEGEND_ENTRIES: usize = 10;
const MAX_LEGEND_LETTERS: usize = 24;

const TABS: [(AppView, &str); 4] = [
    (AppView::Gallery, "Gallery"),
    (AppView::Picture, "Picture"),
    (AppView::Graph, "Graph"),
    (AppView::Packs, "Packs"),
];

impl App {
    /// The menus, the tabs of the views and, in the graph view, its main buttons.
    pub(super) fn show_toolbar(&mut self, ui: &mut Ui) {
        ui.spacing_mut().button_padding = vec2(9.0, 3.0);
        ui.spacing_mut().item_spacing.x = 3.0;

        let mut chosen = menu::show(ui, self.view, |command| self.is_enabled(command));
        ui.separator();

        for (view, name) in TABS {
            if ui.selectable_label(self.view == view, name).clicked() {
                chosen.get_or_insert(EditorCommand::Show(view));
            }
        }

        if self.view == AppView::Graph {
            let right_to_left = Layout::right_to_left(Align::Center);
            let clicked = ui.with_layout(right_to_left, show_graph_buttons).inner;
            chosen = chosen.or(clicked);
        }

        if let Some(command) = chosen {
            self.request(command);
        }
    }

    /// Whether a command has anything to act on. If not, its menu entry is greyed out.
    fn is_enabled(&self, command: &EditorCommand) -> bool {
        match command {
            EditorCommand::Undo => self.session.can_undo(),
            EditorCommand::Redo => self.session.can_redo(),
            EditorCommand::Canvas(Gesture::SelectAll | Gesture::Tidy | Gesture::TogglePreview) => {
                true
            }
            EditorCommand::Canvas(Gesture::MakeOwnCopy) if self.session.is_in_pack() => true,
            EditorCommand::Copy
            | EditorCommand::Cut
            | EditorCommand::Canvas(_)
            | EditorCommand::Pack(PackCommand::SaveNode) => !self.session.selected.is_empty(),
            _ => true,
        }
    }

    /// What the picture view offers under its sliders.
    pub(super) fn show_picture_actions(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);

        // The export dialog has the same choice, which must not be on the screen twice.
        if !self.live.shows_surface() && self.dialog.is_none() {
            ui.horizontal(|ui| self.show_repeat_choice(ui));
        }

        let buttons = [
            (
                Button::new("Use my drawing or photo…"),
                EditorCommand::Import,
            ),
            (Button::new("Variations…"), EditorCommand::Variations),
            (
                theme::colours(ui).main_button("Export"),
                EditorCommand::Export,
            ),
        ];
        for (button, command) in buttons {
            if ui.add_sized([ui.available_width(), 30.0], button).clicked() {
                self.request(command);
            }
        }
    }

    fn show_repeat_choice(&mut self, ui: &mut Ui) {
        ui.label("Repeat");

        let mut repeat = self.session.document.repeat();
        let has_changed = repeats::show_buttons(ui, &mut repeat);
        if has_changed {
            self.session.document.set_repeat(repeat);
            self.preview.fit();
        }
    }

    /// The trail of open groups, which leads back to the main graph.
    pub(super) fn show_breadcrumbs(&mut self, ui: &mut Ui) {
        let titles = self.open_group_titles();
        if titles.is_empty() {
            return;
        }

        let frame = Frame::NONE.fill(theme::colours(ui).panel).inner_margin(6);
        let strip = frame.show(ui, |ui| ui.horizontal(|ui| show_trail(ui, &titles)).inner);
        if let Some(depth) = strip.inner {
            self.apply_gesture(Gesture::Leave(depth));
        }
    }

    fn open_group_titles(&self) -> Vec<String> {
        let catalogue = self.session.catalogue();
        let title_of = |name: &str| match catalogue.group(name) {
            Ok(group) => group.title.clone(),
            Err(_) => name.to_owned(),
        };
        self.session
            .open_groups()
            .into_iter()
            .map(title_of)
            .collect()
    }

    /// The strip under the preview: what it shows, and what its colours mean.
    pub(super) fn show_preview_options(&mut self, ui: &mut Ui) {
        let legend = match &self.live.content {
            Some(content) => content.legend.clone(),
            None => Vec::new(),
        };

        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut self.live.options.colour_by_label, "Colour by label");
            if self.session.previewed_node.is_some() {
                self.show_previewed_node_options(ui, &legend);
            }
            show_legend(ui, &legend);
        });
    }

    fn show_previewed_node_options(&mut self, ui: &mut Ui, legend: &[(Colour, String)]) {
        let options = &mut self.live.options;

        // A legend that is neither of labels nor of a flow is that of a field.
        let shows_field =
            !legend.is_empty() && !options.colour_by_label && legend != FlowView::legend();
        if shows_field {
            ui.selectable_value(&mut options.field_look, FieldLook::Heat, "Heat");
            ui.selectable_value(&mut options.field_look, FieldLook::Arrows, "Arrows");
        }

        let button = theme::colours(ui).main_button("Show the output");
        if ui.add(button).clicked() {
            self.session.previewed_node = None;
        }
    }
}

/// The buttons at the right end of the toolbar. Returns the command of the one that was clicked.
fn show_graph_buttons(ui: &mut Ui) -> Option<EditorCommand> {
    let buttons = [
        (
            theme::colours(ui).main_button("Export"),
            EditorCommand::Export,
        ),
        (Button::new("Import"), EditorCommand::Import),
        (Button::new("Add node"), EditorCommand::AddNode),
    ];

    let mut clicked = None;
    for (button, command) in buttons {
        if ui.add(button).clicked() {
            clicked.get_or_insert(command);
        }
    }
    clicked
}

/// Shows the titles of the open groups. Returns the depth that was clicked, 0 for the main graph.
fn show_trail(ui: &mut Ui, titles: &[String]) -> Option<usize> {
    ui.set_width(ui.available_width());

    let mut clicked = ui.button("Main graph").clicked().then_some(0);
    for (index, title) in titles.iter().enumerate() {
        let depth = index + 1;
        ui.weak("›");
        if ui.selectable_label(depth == titles.len(), title).clicked() {
            clicked.get_or_insert(depth);
        }
    }
    clicked
}

fn show_legend(ui: &mut Ui, legend: &[(Colour, String)]) {
    for (Colour([red, green, blue, _]), name) in legend.iter().take(MAX_LEGEND_ENTRIES) {
        let swatch = RichText::new("⏹").color(Color32::from_rgb(*red, *green, *blue));
        let name = RichText::new(cards::ellipsized(name, MAX_LEGEND_LETTERS)).small();

        // As one widget, the swatch and its name stay together when the row wraps.
        let entry = Button::new((swatch, name))
            .frame(false)
            .sense(egui::Sense::hover());
        ui.add(entry);
    }

    if legend.len() > MAX_LEGEND_ENTRIES {
        ui.small(format!("and {} more", legend.len() - MAX_LEGEND_ENTRIES));
    }
}
