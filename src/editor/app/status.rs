//! The status bar, and the messages that commands leave in it.
//!
//! Its right end has the picture's figures and the progress of slow work. The rest is one line of
//! text, the first of these that there is: the result of the last command, the preview's error, a
//! problem of the graph, or a hint for the view.

use eframe::egui::{self, Align, Layout, RichText, Ui};

use super::{App, AppView};
use crate::base::{Error, Result};
use crate::editor::theme::{self, ThemeColours};
use crate::eval::{Problem, Severity};
use crate::graph::Document;
use crate::graph::edit::FillStack;

/// The result of the last command. It stays in the status bar until the next edit.
pub(super) struct StatusMessage {
    result: Result<String>,
    /// The document at the time of the message, by which the next edit is noticed.
    document: Document,
}

/// Leaving a message.
impl App {
    pub(super) fn report(&mut self, result: Result<String>) {
        self.message = Some(StatusMessage {
            result,
            document: self.session.document.clone(),
        });
    }

    pub(super) fn report_success(&mut self, message: impl Into<String>) {
        self.report(Ok(message.into()));
    }

    pub(super) fn report_error(&mut self, error: Error) {
        self.report(Err(error));
    }

    pub(super) fn report_if_failed(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.report_error(error);
        }
    }

    pub(super) fn clear_stale_message(&mut self) {
        self.message
            .take_if(|message| message.document != self.session.document);
    }
}

/// Showing the bar.
impl App {
    pub(super) fn show_status_bar(&mut self, ui: &mut Ui) {
        // It is filled from the right, so that the text gets the width that is left.
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if self.view.shows_picture() {
                self.show_figures(ui);
            }
            self.show_progress(ui);

            let text = self.status_text(theme::colours(ui));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(text).truncate());
            });
        });
    }

    /// The picture's size, the time that it took and the zoom, with a button to reset the zoom.
    fn show_figures(&mut self, ui: &mut Ui) {
        let Some(content) = &self.live.content else {
            return;
        };

        let scene = &content.scene;
        let prefix = if scene.repeat.is_some() { "Tile " } else { "" };
        let size = scene.size.rounded();
        let milliseconds = self.live.evaluation.duration.as_secs_f64() * 1000.0;
        let zoom = 100.0 * self.preview.zoom();
        let figures = format!("{prefix}{size}   ·   {milliseconds:.0} ms   ·   {zoom:.0}%");

        let fit_button = ui.button("Fit").on_hover_text("Show the whole page");
        if fit_button.clicked() {
            self.preview.fit();
        }
        ui.weak(figures);
    }

    /// The progress of a slow export or evaluation, with a button to stop both.
    fn show_progress(&mut self, ui: &mut Ui) {
        let Some(fraction_done) = self.exporter.progress().or(self.live.worker.progress()) else {
            return;
        };

        if ui.button("Stop").clicked() {
            self.exporter.cancel();
            self.live.worker.cancel();
            self.report_error(Error::invalid(
                "Stopped. The preview shows the last finished picture.",
            ));
        }

        let bar = egui::ProgressBar::new(fraction_done)
            .desired_width(140.0)
            .desired_height(8.0);
        ui.add(bar);
    }

    fn status_text(&self, colours: &ThemeColours) -> RichText {
        let error_text = |error: &Error| {
            RichText::new(theme::as_sentence(&error.to_string())).color(colours.error)
        };

        if let Some(message) = &self.message {
            match &message.result {
                Ok(success) => RichText::new(success).color(colours.text),
                Err(error) => error_text(error),
            }
        } else if let Some(error) = &self.live.preview_error {
            error_text(error)
        } else if let Some(problem) = self.problem_to_show() {
            self.problem_text(problem, colours)
        } else {
            RichText::new(self.hint()).color(colours.faint)
        }
    }

    /// The gravest problem of the graph, if the status bar is the place for it.
    fn problem_to_show(&self) -> Option<&Problem> {
        // A new graph draws nothing yet, which is no mistake.
        let is_new_graph = self.view == AppView::Graph && self.session.is_blank();
        if !self.view.shows_picture() || is_new_graph {
            return None;
        }

        let evaluation = &self.live.evaluation;
        let problem = evaluation.problems.first()?;
        let should_show = if evaluation.picture.is_none() {
            problem.severity == Severity::Error
        } else {
            // The graph view shows such lesser problems on the nodes themselves.
            self.view == AppView::Picture
        };
        should_show.then_some(problem)
    }

    fn problem_text(&self, problem: &Problem, colours: &ThemeColours) -> RichText {
        let message = match &problem.node {
            Some(node) if self.view == AppView::Graph => format!("{node}: {}", problem.error),
            _ => problem.error.to_string(),
        };
        let colour = if problem.severity == Severity::Error {
            colours.error
        } else {
            colours.accent
        };
        RichText::new(theme::as_sentence(&message)).color(colour)
    }

    /// What the user can do in the current view.
    fn hint(&self) -> &'static str {
        match self.view {
            AppView::Gallery => {
                "Click a picture to open it. \
                 You can also drop a graph, a drawing or a photo on this window."
            }
            AppView::Picture if self.live.shows_surface() => {
                "Drag to turn it, or drop your own OBJ, PLY or STL mesh here."
            }
            AppView::Picture if FillStack::of(&self.session.document).is_some() => {
                "Pick a pattern on the left, and click a part of the drawing to fill it."
            }
            AppView::Picture => {
                "Move the sliders, or drop your own SVG or photo here. \
                 Graph shows how the picture is made."
            }
            AppView::Packs => {
                "Drop a pack on this window to install it. \
                 Its nodes then show up when you search for one."
            }
            AppView::Graph => {
                "Tab or right-click adds a node. Drag between pins to wire them. F1 lists the rest."
            }
        }
    }
}
