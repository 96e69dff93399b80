//! A text editor for scripts, with line numbers and the line of an error marked.

use eframe::egui::text::{LayoutJob, TextFormat};
use eframe::egui::{self, Align2, Color32, TextStyle, Ui};

use crate::editor::theme;

const GUTTER: i8 = 26;

/// The line that a message from a script or a grammar names.
pub fn line_in(message: &str) -> Option<usize> {
    message
        .trim_start_matches("script ")
        .strip_prefix("line ")?
        .split([':', ','])
        .next()?
        .parse()
        .ok()
}

/// Returns the text if it changed.
pub fn edit(
    ui: &mut Ui,
    source: &str,
    wrong_line: Option<usize>,
    label: egui::Id,
) -> Option<String> {
    let (colours, font) = (theme::of(ui), TextStyle::Monospace.resolve(ui.style()));
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = LayoutJob::default();
        job.wrap.max_width = width;
        for (index, line) in text.as_str().split_inclusive('\n').enumerate() {
            let background = if wrong_line == Some(index + 1) {
                colours.error.gamma_multiply(0.25)
            } else {
                Color32::TRANSPARENT
            };
            let (code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
            for (part, color) in [
                (
                    code,
                    if code.starts_with("input ") {
                        colours.accent
                    } else {
                        colours.text
                    },
                ),
                (comment, colours.faint),
            ] {
                job.append(
                    part,
                    0.0,
                    TextFormat {
                        font_id: font.clone(),
                        color,
                        background,
                        ..TextFormat::default()
                    },
                );
            }
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let mut text = source.to_string();
    let editor = egui::TextEdit::multiline(&mut text)
        .code_editor()
        .desired_rows(8)
        .desired_width(f32::INFINITY);
    let shown = editor
        .margin(egui::Margin {
            left: GUTTER,
            right: 4,
            top: 4,
            bottom: 4,
        })
        .layouter(&mut layouter)
        .show(ui);
    let starts = [true]
        .into_iter()
        .chain(shown.galley.rows.iter().map(|row| row.ends_with_newline));
    for (index, row) in shown
        .galley
        .rows
        .iter()
        .zip(starts)
        .filter_map(|(row, starts)| starts.then_some(row))
        .enumerate()
    {
        let colour = if wrong_line == Some(index + 1) {
            colours.error
        } else {
            colours.faint
        };
        ui.painter().text(
            shown.galley_pos + egui::vec2(-6.0, row.pos.y),
            Align2::RIGHT_TOP,
            index + 1,
            font.clone(),
            colour,
        );
    }
    shown
        .response
        .response
        .labelled_by(label)
        .changed()
        .then_some(text)
}
