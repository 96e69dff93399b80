//! The widget for each kind of input.
//!
//! A widget is given the present value, and returns a new one in the frame in which the user
//! changes it. [`edit`] only ever passes on a value that its input accepts.

mod chips;
mod colours;
mod numbers;

use eframe::egui::{self, RichText, Ui};

pub use self::chips::chips;
pub use self::numbers::NUMBER_SIZE;
use super::FIELD_HEIGHT;
use crate::editor::theme;
use crate::geometry::PageSize;
use crate::graph::{Input, Kind, Literal};
use crate::host::Host;

/// What the user did with a widget.
pub enum WidgetEdit {
    Set(Literal),
    /// The user asked for the file dialog, to choose a file with one of these suffixes.
    Browse {
        suffixes: &'static [&'static str],
    },
}

/// Shows an input's widget in the available width. `label_id` is that of the text that names it.
pub fn edit(
    ui: &mut Ui,
    host: &dyn Host,
    input: &Input,
    value: Option<&Literal>,
    label_id: egui::Id,
) -> Option<WidgetEdit> {
    if let Kind::File(suffixes) = input.kind {
        let button = file_button(ui, host, value);
        return button.clicked().then_some(WidgetEdit::Browse { suffixes });
    }

    // Some widgets, such as the palette, return a value whether it changed or not.
    let edited = edit_value(ui, input, value, label_id)?;
    let is_accepted = input.value_of(&edited).is_ok();
    let has_changed = Some(&edited) != value;
    (is_accepted && has_changed).then_some(WidgetEdit::Set(edited))
}

/// A value that is not of its input's kind, as a hand-written file may hold, is edited as text.
fn edit_value(
    ui: &mut Ui,
    input: &Input,
    value: Option<&Literal>,
    label_id: egui::Id,
) -> Option<Literal> {
    match (input.kind, value) {
        (Kind::Number | Kind::Whole | Kind::Seed, Some(&Literal::Number(number))) => {
            numbers::number(ui, input, number, label_id).map(Literal::Number)
        }
        (Kind::Point, Some(&Literal::Pair(x, y))) => numbers::point(ui, input, [x, y], label_id),
        (Kind::Toggle, Some(&Literal::Toggle(is_on))) => checkbox(ui, is_on, label_id),
        (Kind::Choice(names), Some(current)) => dropdown(ui, names, &current.to_string(), label_id),
        (Kind::Colour, Some(current)) => {
            let picked = colours::swatch(ui, current);
            let typed = text_field(ui, input, value, label_id);
            picked.or(typed)
        }
        (Kind::Size, _) => {
            let picked = paper_menu(ui);
            let typed = text_field(ui, input, value, label_id);
            picked.or(typed)
        }
        (Kind::List(Kind::Colour), Some(Literal::List(list))) => Some(colours::palette(ui, list)),
        // Brush strokes and pen paths are kept as lists of lists of numbers.
        (Kind::List(Kind::List(_)), Some(Literal::List(strokes))) => drawn_strokes(ui, strokes),
        _ => text_field(ui, input, value, label_id),
    }
}

/// A button that names the chosen file, or says that it is missing.
fn file_button(ui: &mut Ui, host: &dyn Host, file: Option<&Literal>) -> egui::Response {
    let size = [ui.available_width(), FIELD_HEIGHT];

    let name = match file {
        Some(file) if is_missing(host, file) => {
            let text = RichText::new("Missing. Relink…").color(theme::colours(ui).error);
            let button = ui.add_sized(size, egui::Button::new(text));
            return button.on_hover_text(file.to_string());
        }
        Some(Literal::File(path) | Literal::UntrustedFile(path)) => {
            let name = path.file_name().unwrap_or_default();
            name.to_string_lossy().into_owned()
        }
        Some(other) => other.to_string(),
        None => "Choose a file…".into(),
    };
    ui.add_sized(size, egui::Button::new(name).truncate())
}

fn is_missing(host: &dyn Host, file: &Literal) -> bool {
    matches!(file, Literal::Absent(_)) || file.path().is_some_and(|path| !host.is_file(path))
}

fn checkbox(ui: &mut Ui, mut is_on: bool, label_id: egui::Id) -> Option<Literal> {
    let response = ui.checkbox(&mut is_on, "").labelled_by(label_id);
    response.changed().then_some(is_on.into())
}

fn dropdown(ui: &mut Ui, names: &[&str], current: &str, label_id: egui::Id) -> Option<Literal> {
    let mut chosen = None;
    let menu = egui::ComboBox::from_id_salt(label_id)
        .width(ui.available_width())
        .selected_text(current)
        .show_ui(ui, |ui| {
            for &name in names {
                if ui.selectable_label(name == current, name).clicked() {
                    chosen = Some(Literal::from(name));
                }
            }
        });
    menu.response.labelled_by(label_id);
    chosen
}

fn paper_menu(ui: &mut Ui) -> Option<Literal> {
    let mut chosen = None;
    ui.menu_button("Paper", |ui| {
        for (name, _) in PageSize::PAPERS {
            if ui.button(name).clicked() {
                chosen = Some(Literal::from(name));
            }
        }
    });
    chosen
}

/// Strokes and paths are drawn in the preview. Here they can only be counted and cleared.
fn drawn_strokes(ui: &mut Ui, strokes: &[Literal]) -> Option<Literal> {
    ui.weak(format!("{} drawn", strokes.len()));
    let clear = ui.add_enabled(!strokes.is_empty(), egui::Button::new("Clear"));
    clear.clicked().then(|| Literal::List(Vec::new()))
}

/// A text field that keeps what is being typed, right or wrong, until it loses the focus.
fn text_field(
    ui: &mut Ui,
    input: &Input,
    value: Option<&Literal>,
    label_id: egui::Id,
) -> Option<Literal> {
    // The draft lives in egui's memory, since the document takes only text that parses.
    let id = ui.id().with("typed");
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let mut text = match ui.data(|data| data.get_temp::<String>(id)) {
        Some(draft) if has_focus => draft,
        _ => value.map(Literal::to_string).unwrap_or_default(),
    };
    let error = input.parse(&text).err();

    let field = if input.kind == Kind::Paragraphs {
        egui::TextEdit::multiline(&mut text).desired_rows(2)
    } else {
        egui::TextEdit::singleline(&mut text)
    };
    let field = field
        .id(id)
        .desired_width(f32::INFINITY)
        .text_color_opt(error.is_some().then_some(theme::colours(ui).error));
    let response = ui.add(field).labelled_by(label_id);

    if let Some(error) = error
        && response.has_focus()
    {
        response.show_tooltip_text(theme::as_sentence(&error.to_string()));
    }

    let edited = if response.changed() {
        input.parse(&text).ok()
    } else {
        None
    };
    ui.data_mut(|data| data.insert_temp(id, text));
    edited
}
