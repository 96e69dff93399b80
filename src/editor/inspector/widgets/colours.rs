//! Widgets for a colour and for a list of colours. A document keeps each colour as text.

use eframe::egui::{Ui, vec2};

use crate::geometry::Colour;
use crate::graph::Literal;

/// A button that opens a colour picker. Returns the colour if it changed.
pub fn swatch(ui: &mut Ui, current: &Literal) -> Option<Literal> {
    let before = current.to_string().parse().unwrap_or(Colour::NONE);
    let Colour(mut rgba) = before;
    let response = ui.color_edit_button_srgba_unmultiplied(&mut rgba);

    // Someone who picks a hue for "none" means to see it.
    let [.., alpha] = &mut rgba;
    if !before.is_visible() && *alpha == 0 {
        *alpha = u8::MAX;
    }
    response
        .changed()
        .then(|| Literal::Text(Colour(rgba).to_string()))
}

/// Shows a list of colours, and returns the list whether it changed or not.
pub fn palette(ui: &mut Ui, current: &[Literal]) -> Literal {
    let mut colours = current.to_vec();

    // The vertical layout makes wrapped lines start under the first swatch, not under the label.
    ui.vertical(|ui| ui.horizontal_wrapped(|ui| edit_palette(ui, &mut colours)));
    Literal::List(colours)
}

/// A swatch for each colour, and buttons for one more and one fewer.
fn edit_palette(ui: &mut Ui, colours: &mut Vec<Literal>) {
    ui.spacing_mut().interact_size.x = 20.0;
    ui.spacing_mut().item_spacing = vec2(3.0, 3.0);

    for colour in colours.iter_mut() {
        if let Some(picked) = swatch(ui, colour) {
            *colour = picked;
        }
    }

    let add = ui.small_button("+").on_hover_text("Add a colour");
    if add.clicked() {
        colours.push(colours.last().cloned().unwrap_or("#000000".into()));
    }

    if colours.len() > 1 {
        let remove = ui.small_button("−").on_hover_text("Remove the last colour");
        if remove.clicked() {
            colours.pop();
        }
    }
}
