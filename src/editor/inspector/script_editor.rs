//! A text editor for scripts and grammars, with line numbers and the line of an error marked.
//!
//! It is egui's own text field, with a layout that colours each line. The numbers are painted in
//! its left margin afterwards. Lines count from 1.

use eframe::egui::text::{LayoutJob, TextFormat};
use eframe::egui::{self, Align2, Color32, FontId, Galley, Pos2, TextStyle, Ui, vec2};

use crate::base::Error;
use crate::editor::theme::{self, ThemeColours};

/// The left margin has room for the line numbers.
const MARGIN: egui::Margin = egui::Margin {
    left: 26,
    right: 4,
    top: 4,
    bottom: 4,
};

/// The line of a node's code on which an error lies.
///
/// Only the outermost place counts. A line that lies within another place or in a file is a line
/// of some other text.
pub fn error_line(error: &Error) -> Option<usize> {
    let outermost = error.places().last()?;
    outermost.line.filter(|_| outermost.file.is_none())
}

/// Returns the text if it changed.
pub fn edit(
    ui: &mut Ui,
    source: &str,
    error_line: Option<usize>,
    label_id: egui::Id,
) -> Option<String> {
    let style = CodeStyle {
        colours: theme::colours(ui),
        font: TextStyle::Monospace.resolve(ui.style()),
        error_line,
    };
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let job = style.highlight(text.as_str(), width);
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };

    let mut text = source.to_string();
    let output = egui::TextEdit::multiline(&mut text)
        .code_editor()
        .desired_rows(8)
        .desired_width(f32::INFINITY)
        .margin(MARGIN)
        .layouter(&mut layouter)
        .show(ui);
    style.paint_line_numbers(ui, &output.galley, output.galley_pos);

    let response = output.response.response.labelled_by(label_id);
    response.changed().then_some(text)
}

struct CodeStyle {
    colours: &'static ThemeColours,
    font: FontId,
    error_line: Option<usize>,
}

impl CodeStyle {
    /// Colours the declarations of inputs, the comments, and the background of the error's line.
    fn highlight(&self, text: &str, wrap_width: f32) -> LayoutJob {
        let mut job = LayoutJob::default();
        job.wrap.max_width = wrap_width;

        for (number, line) in (1..).zip(text.split_inclusive('\n')) {
            let background = if self.error_line == Some(number) {
                self.colours.error.gamma_multiply(0.25)
            } else {
                Color32::TRANSPARENT
            };
            let format = |color| TextFormat {
                font_id: self.font.clone(),
                color,
                background,
                ..TextFormat::default()
            };

            let comment_start = line.find("//").unwrap_or(line.len());
            let (code, comment) = line.split_at(comment_start);
            let code_colour = if code.starts_with("input ") {
                self.colours.accent
            } else {
                self.colours.text
            };
            job.append(code, 0.0, format(code_colour));
            job.append(comment, 0.0, format(self.colours.faint));
        }
        job
    }

    /// A line that wraps takes several rows of the galley, and only its first gets a number.
    fn paint_line_numbers(&self, ui: &Ui, galley: &Galley, origin: Pos2) {
        let lines = galley.rows.split_inclusive(|row| row.ends_with_newline);

        for (number, rows) in (1..).zip(lines) {
            let colour = if self.error_line == Some(number) {
                self.colours.error
            } else {
                self.colours.faint
            };
            let position = origin + vec2(-6.0, rows[0].pos.y);
            let font = self.font.clone();
            ui.painter()
                .text(position, Align2::RIGHT_TOP, number, font, colour);
        }
    }
}
