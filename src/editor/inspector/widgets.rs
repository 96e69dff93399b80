//! The widget for each kind of input. A widget only ever gives a value that its input accepts.

use eframe::egui::{self, Color32, Ui, vec2};

use crate::editor::{theme, typed_numbers};
use crate::geometry::{Colour, PageSize, Quantity};
use crate::graph::{Input, Kind, Literal};

pub const NUMBER_WIDTH: f32 = 66.0;
/// A slider that spans more than this factor is logarithmic, so that its low end can be reached.
const WIDE_RANGE: f64 = 30.0;

pub enum Change {
    Value(Literal),
    /// The user asked for the file dialog.
    Browse,
}

/// Fills the available width. `label` is the text that names the widget.
pub fn edit(
    ui: &mut Ui,
    input: &Input,
    value: Option<&Literal>,
    label: egui::Id,
) -> Option<Change> {
    let changed = match (input.kind, value) {
        (Kind::File(_), value) => {
            let name = match value {
                Some(file)
                    if matches!(file, Literal::Absent(_))
                        || file.path().is_some_and(|path| !path.is_file()) =>
                {
                    let text = egui::RichText::new("Missing. Relink…").color(theme::of(ui).error);
                    let button = ui
                        .add_sized([ui.available_width(), 20.0], egui::Button::new(text))
                        .on_hover_text(file.to_string());
                    return button.clicked().then_some(Change::Browse);
                }
                Some(Literal::File(path) | Literal::Foreign(path)) => path
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into(),
                other => other.map_or("Choose a file…".into(), Literal::to_string),
            };
            return ui
                .add_sized(
                    [ui.available_width(), 20.0],
                    egui::Button::new(name).truncate(),
                )
                .clicked()
                .then_some(Change::Browse);
        }
        (Kind::Number | Kind::Whole | Kind::Seed, Some(&Literal::Number(value))) => {
            number(ui, input, value, label).map(Literal::Number)
        }
        (Kind::Toggle, Some(&Literal::Toggle(mut on))) => ui
            .checkbox(&mut on, "")
            .labelled_by(label)
            .changed()
            .then_some(on.into()),
        (Kind::Point, Some(&Literal::Pair(mut x, mut y))) => {
            let moved = [&mut x, &mut y].map(|part| {
                ui.add_sized([NUMBER_WIDTH, 20.0], field(ui, input, part))
                    .labelled_by(label)
                    .changed()
            });
            moved.contains(&true).then_some(Literal::Pair(x, y))
        }
        (Kind::Choice(names), Some(current)) => choice(ui, names, &current.to_string(), label),
        (Kind::Colour, Some(current)) => swatch(ui, current).or(typed(ui, input, value, label)),
        (Kind::List(Kind::Colour), Some(Literal::List(colours))) => swatches(ui, colours),
        (Kind::List(Kind::List(_)), Some(Literal::List(drawn))) => {
            ui.weak(format!("{} drawn", drawn.len()));
            ui.add_enabled(!drawn.is_empty(), egui::Button::new("Clear"))
                .clicked()
                .then(|| Literal::List(Vec::new()))
        }
        (Kind::Size, _) => papers(ui).or(typed(ui, input, value, label)),
        _ => typed(ui, input, value, label),
    };
    changed
        .filter(|literal| input.value_of(literal).is_ok() && Some(literal) != value)
        .map(Change::Value)
}

fn field<'a>(ui: &Ui, input: &'a Input, value: &'a mut f64) -> egui::DragValue<'a> {
    let field = egui::DragValue::new(value)
        .range(input.limits.0..=input.limits.1)
        .clamp_existing_to_range(false);
    let suffix = if input.quantity == Quantity::OfPage {
        ""
    } else {
        input.quantity.suffix()
    };
    let field = field
        .custom_parser(typed_numbers::reader_for(ui, input))
        .suffix(suffix)
        .update_while_editing(false);
    field
        .speed(input.slider.map_or(0.2, |(low, high)| (high - low) / 300.0))
        .custom_formatter(|number, _| {
            let scale = if number.abs() >= 100.0 {
                10.0
            } else if number.abs() >= 1.0 {
                100.0
            } else {
                1000.0
            };
            ((number * scale).round() / scale).to_string()
        })
}

fn number(ui: &mut Ui, input: &Input, mut value: f64, label: egui::Id) -> Option<f64> {
    let before = value;
    // The number is placed first, so that a long one shortens the slider and does not widen the panel.
    ui.with_layout(
        if input.slider.is_some() {
            egui::Layout::right_to_left(egui::Align::Center)
        } else {
            *ui.layout()
        },
        |ui| {
            ui.add_sized([NUMBER_WIDTH, 20.0], field(ui, input, &mut value))
                .labelled_by(label);
            if let Some((low, high)) = input.slider {
                ui.spacing_mut().slider_width = ui.available_width().max(10.0);
                let slider = egui::Slider::new(&mut value, low..=high)
                    .clamping(egui::SliderClamping::Edits)
                    .show_value(false);
                ui.add(slider.logarithmic(low > 0.0 && high / low > WIDE_RANGE))
                    .labelled_by(label);
            }
            if input.kind == Kind::Seed
                && ui.button("🎲").on_hover_text("Try another seed").clicked()
            {
                value += 1.0;
            }
        },
    );
    let rounded = if input.kind == Kind::Number {
        value
    } else {
        value.round()
    };
    (value.to_bits() != before.to_bits()).then(|| rounded.clamp(input.limits.0, input.limits.1))
}

/// A swatch for each colour, and buttons for one more and one fewer.
fn swatches(ui: &mut Ui, colours: &[Literal]) -> Option<Literal> {
    let mut colours = colours.to_vec();
    let row = |ui: &mut Ui| {
        (
            ui.spacing_mut().interact_size.x,
            ui.spacing_mut().item_spacing,
        ) = (20.0, vec2(3.0, 3.0));
        colours
            .iter_mut()
            .for_each(|colour| *colour = swatch(ui, colour).unwrap_or_else(|| colour.clone()));
        if ui.small_button("+").on_hover_text("Add a colour").clicked() {
            colours.push(colours.last().cloned().unwrap_or("#000000".into()));
        }
        if colours.len() > 1
            && ui
                .small_button("−")
                .on_hover_text("Remove the last colour")
                .clicked()
        {
            colours.pop();
        }
    };
    ui.vertical(|ui| ui.horizontal_wrapped(row));
    Some(Literal::List(colours))
}

fn choice(ui: &mut Ui, names: &[&str], current: &str, label: egui::Id) -> Option<Literal> {
    let menu = egui::ComboBox::from_id_salt(label)
        .width(ui.available_width())
        .selected_text(current);
    let list = menu.show_ui(ui, |ui| {
        names
            .iter()
            .filter(|&&name| ui.selectable_label(name == current, name).clicked())
            .last()
            .copied()
    });
    list.response.labelled_by(label);
    list.inner.flatten().map(Literal::from)
}

fn swatch(ui: &mut Ui, current: &Literal) -> Option<Literal> {
    let before = current.to_string().parse().unwrap_or(Colour::NONE);
    let mut colour = before.0;
    let changed = ui
        .color_edit_button_srgba_unmultiplied(&mut colour)
        .changed();
    // Someone who picks a hue for "none" means to see it.
    if !before.is_visible() && colour[3] == 0 {
        colour[3] = 255;
    }
    changed.then(|| Literal::Text(Colour(colour).to_string()))
}

fn papers(ui: &mut Ui) -> Option<Literal> {
    let list = ui.menu_button("Paper", |ui| {
        PageSize::PAPERS
            .iter()
            .filter(|paper| ui.button(paper.0).clicked())
            .last()
    });
    list.inner.flatten().map(|paper| paper.0.into())
}

/// A text field that keeps what is being typed, right or wrong, until it loses the focus.
fn typed(ui: &mut Ui, input: &Input, value: Option<&Literal>, label: egui::Id) -> Option<Literal> {
    let id = ui.id().with("typed");
    let draft = ui
        .data(|data| data.get_temp::<String>(id))
        .filter(|_| ui.memory(|memory| memory.has_focus(id)));
    let mut text = draft.unwrap_or_else(|| value.map(Literal::to_string).unwrap_or_default());
    let wrong = input.parse(&text).err();
    let editor = if input.kind == Kind::Paragraphs {
        egui::TextEdit::multiline(&mut text).desired_rows(2)
    } else {
        egui::TextEdit::singleline(&mut text)
    };
    let editor = editor.id(id).desired_width(f32::INFINITY);
    let response = ui
        .add(editor.text_color_opt(wrong.as_ref().map(|_| theme::of(ui).error)))
        .labelled_by(label);
    if let Some(why) = wrong.filter(|_| response.has_focus()) {
        response.show_tooltip_text(theme::sentence(&why.to_string()));
    }
    let parsed = response
        .changed()
        .then(|| input.parse(&text).ok())
        .flatten();
    ui.data_mut(|data| data.insert_temp(id, text));
    parsed
}

/// Buttons that put names into a list and take them out. A colour is shown as a swatch.
pub fn chips(ui: &mut Ui, offers: &[String], value: Option<&Literal>) -> Option<Literal> {
    const MOST: usize = 48;
    let mut chosen = if let Some(Literal::List(items)) = value {
        items.clone()
    } else {
        Vec::new()
    };
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(5.0, 5.0);
        for name in offers.iter().take(MOST) {
            let is_on = chosen.contains(&name.as_str().into());
            let chip = match name.parse().ok().filter(|_| name.starts_with('#')) {
                Some(Colour([red, green, blue, _])) => egui::Button::new("")
                    .fill(Color32::from_rgb(red, green, blue))
                    .min_size(vec2(24.0, 22.0)),
                None => egui::Button::new(name),
            };
            let response = ui
                .add(chip.stroke(if is_on {
                    (2.5, theme::of(ui).accent)
                } else {
                    (1.0, theme::of(ui).faint)
                }))
                .on_hover_text(name);
            response.widget_info(|| {
                egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_on, name)
            });
            clicked = clicked
                .take()
                .or(response.clicked().then(|| Literal::from(name.as_str())));
        }
    });
    let clicked = clicked?;
    match chosen.iter().position(|item| *item == clicked) {
        Some(place) => drop(chosen.remove(place)),
        None => chosen.push(clicked),
    }
    Some(Literal::List(chosen))
}
