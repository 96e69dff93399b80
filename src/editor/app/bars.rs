//! The strips of controls around the picture.

use eframe::egui::{self, Align, Color32, Frame, Layout, RichText, Ui, vec2};

use super::{App, View};
use crate::editor::canvas::cards;
use crate::editor::canvas::gesture::Gesture;
use crate::editor::menu::{self, Command, PackCommand};
use crate::editor::preview::flow_view::FlowView;
use crate::editor::preview::looks::Look;
use crate::editor::{repeats, theme};
use crate::eval::Severity;
use crate::geometry::Colour;

/// A legend with more entries would cover the picture.
const LONGEST_LEGEND: usize = 10;

impl App {
    pub(super) fn toolbar(&mut self, ui: &mut Ui) {
        let is_possible = |command: &Command| match command {
            Command::Undo => self.session.can_undo(),
            Command::Redo => self.session.can_redo(),
            Command::Canvas(Gesture::SelectAll | Gesture::Tidy | Gesture::ToggleWatched) => true,
            Command::Canvas(Gesture::OwnCopy) if self.session.is_in_pack() => true,
            Command::Copy
            | Command::Cut
            | Command::Canvas(_)
            | Command::Pack(PackCommand::SaveNode) => !self.session.selected.is_empty(),
            _ => true,
        };
        (
            ui.spacing_mut().button_padding,
            ui.spacing_mut().item_spacing.x,
        ) = (vec2(9.0, 3.0), 3.0);
        let mut command = menu::show(ui, self.view, is_possible);
        ui.separator();
        for (view, name) in [
            (View::Gallery, "Gallery"),
            (View::Simple, "Picture"),
            (View::Graph, "Graph"),
            (View::Packs, "Packs"),
        ] {
            command = command.or(ui
                .selectable_label(self.view == view, name)
                .clicked()
                .then_some(Command::Show(view)));
        }
        if self.view == View::Graph {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let buttons = [
                    (theme::of(ui).main_button("Export"), Command::Export),
                    (egui::Button::new("Import"), Command::Import),
                    (egui::Button::new("Add node"), Command::AddNode),
                ];
                buttons.into_iter().for_each(|(button, own)| {
                    command = command.take().or(ui.add(button).clicked().then_some(own))
                });
            });
        }
        command
            .into_iter()
            .for_each(|command| self.request(command));
    }

    /// What the simple view offers under its sliders.
    pub(super) fn finishing_buttons(&mut self, ui: &mut Ui) {
        let buttons = [
            (
                egui::Button::new("Use my drawing or photo…"),
                Command::Import,
            ),
            (egui::Button::new("Variations…"), Command::Variations),
            (theme::of(ui).main_button("Export"), Command::Export),
        ];
        ui.add_space(6.0);
        let mut repeat = self.session.document.repeat();
        // The export dialog has the same choice, and only one can be meant.
        let is_flat = self
            .live
            .sight
            .as_ref()
            .is_none_or(|sight| sight.picture.surface.is_none());
        if is_flat
            && self.dialog.is_none()
            && ui
                .horizontal(|ui| (ui.label("Repeat"), repeats::choose(ui, &mut repeat)).1)
                .inner
        {
            self.session.document.set_repeat(repeat);
            self.preview.fit();
        }
        for (button, command) in buttons {
            if ui.add_sized([ui.available_width(), 30.0], button).clicked() {
                self.request(command);
            }
        }
    }

    pub(super) fn breadcrumb(&mut self, ui: &mut Ui) {
        let catalogue = self.session.catalogue();
        let titles: Vec<_> = self
            .session
            .open_groups()
            .into_iter()
            .map(|name| {
                catalogue
                    .group(name)
                    .map_or(name.into(), |group| group.title.clone())
            })
            .collect();
        let row = |ui: &mut Ui| {
            ui.set_width(ui.available_width());
            let mut chosen = ui.button("Main graph").clicked().then_some(0);
            for (index, title) in titles.iter().enumerate() {
                ui.weak("›");
                chosen = chosen.or(ui
                    .selectable_label(index + 1 == titles.len(), title)
                    .clicked()
                    .then_some(index + 1));
            }
            chosen
        };
        if !titles.is_empty()
            && let Some(depth) = Frame::NONE
                .fill(theme::of(ui).panel)
                .inner_margin(6)
                .show(ui, |ui| ui.horizontal(row).inner)
                .inner
        {
            self.apply(Gesture::Leave(depth));
        }
    }

    /// The strip under the preview: what it shows, and what its colours mean.
    pub(super) fn viewing_controls(&mut self, ui: &mut Ui) {
        let legend = self
            .live
            .sight
            .as_ref()
            .map(|sight| sight.legend.clone())
            .unwrap_or_default();
        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut self.live.viewing.by_label, "Colour by label");
            if self.session.watched.is_some() {
                if !legend.is_empty() && !self.live.viewing.by_label && legend != FlowView::legend()
                {
                    [(Look::Heat, "Heat"), (Look::Arrows, "Arrows")]
                        .into_iter()
                        .for_each(|(look, name)| {
                            _ = ui.selectable_value(&mut self.live.viewing.look, look, name)
                        });
                }
                if ui
                    .add(theme::of(ui).main_button("Show the output"))
                    .clicked()
                {
                    self.session.watched = None;
                }
            }
            for (Colour([red, green, blue, _]), name) in legend.iter().take(LONGEST_LEGEND) {
                let swatch = RichText::new("⏹").color(Color32::from_rgb(*red, *green, *blue));
                ui.add(
                    egui::Button::new((swatch, RichText::new(cards::clipped(name, 24)).small()))
                        .frame(false)
                        .sense(egui::Sense::hover()),
                );
            }
            if legend.len() > LONGEST_LEGEND {
                ui.small(format!("and {} more", legend.len() - LONGEST_LEGEND));
            }
        });
    }

    pub(super) fn status(&mut self, ui: &mut Ui) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(sight) = self
                .live
                .sight
                .as_ref()
                .filter(|_| self.view.shows_picture())
            {
                let figures = format!(
                    "{}{}   ·   {:.0} ms   ·   {:.0}%",
                    if sight.scene.repeat.is_some() {
                        "Tile "
                    } else {
                        ""
                    },
                    sight.scene.size.rounded(),
                    self.live.evaluation.took.as_secs_f64() * 1000.0,
                    100.0 * self.preview.zoom()
                );
                if ui
                    .button("Fit")
                    .on_hover_text("Show the whole page")
                    .clicked()
                {
                    self.preview.fit();
                }
                ui.weak(figures);
            }
            if let Some(progress) = self.exporter.progress().or(self.live.worker.progress()) {
                if ui.button("Stop").clicked() {
                    self.exporter.cancel();
                    self.live.worker.cancel();
                    self.tell(Err(
                        "Stopped. The preview shows the last finished picture.".into()
                    ));
                }
                ui.add(
                    egui::ProgressBar::new(progress)
                        .desired_width(140.0)
                        .desired_height(8.0),
                );
            }
            let (text, colour) = self.status_text(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(RichText::new(text).color(colour)).truncate())
            });
        });
    }

    fn status_text(&self, ui: &Ui) -> (String, Color32) {
        let (colours, evaluation) = (theme::of(ui), &self.live.evaluation);
        let is_worth_saying = |severity: Severity| {
            if evaluation.picture.is_none() {
                severity == Severity::Error
            } else {
                self.view == View::Simple
            }
        };
        let is_blank = self.view == View::Graph && self.session.is_blank();
        let problem = evaluation.problems.first().filter(|problem| {
            self.view.shows_picture() && !is_blank && is_worth_saying(problem.severity)
        });
        let hint = match self.view {
            View::Gallery => {
                "Click a picture to open it. You can also drop a graph, a drawing or a photo on this window."
            }
            View::Simple
                if self
                    .live
                    .sight
                    .as_ref()
                    .is_some_and(|sight| sight.picture.surface.is_some()) =>
            {
                "Drag to turn it, or drop your own OBJ, PLY or STL mesh here."
            }
            View::Simple => {
                "Move the sliders, or drop your own SVG or photo here. Graph shows how the picture is made."
            }
            View::Packs => {
                "Drop a pack on this window to install it. Its nodes then show up when you search for one."
            }
            View::Graph => {
                "Tab or right-click adds a node. Drag between pins to wire them. F1 lists the rest."
            }
        };
        match (&self.message, &self.live.unseen, problem) {
            (Some((Ok(done), _)), ..) => (done.clone(), colours.text),
            (Some((Err(refusal), _)), ..) => (theme::sentence(&refusal.to_string()), colours.error),
            (_, Some(error), _) => (theme::sentence(&error.to_string()), colours.error),
            (_, _, Some(problem)) => {
                let node = problem
                    .node
                    .as_ref()
                    .filter(|_| self.view == View::Graph)
                    .map(|node| format!("{node}: "))
                    .unwrap_or_default();
                (
                    theme::sentence(&format!("{node}{}", problem.error)),
                    if problem.severity == Severity::Error {
                        colours.error
                    } else {
                        colours.accent
                    },
                )
            }
            _ => (hint.into(), colours.faint),
        }
    }
}
