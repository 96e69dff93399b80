//! Chips: small buttons that each put one name into a list, or take it out again.

use eframe::egui::{self, Color32, Ui, vec2};

use crate::editor::theme;
use crate::geometry::Colour;
use crate::graph::Literal;

const MAX_CHIPS: usize = 48;

/// Shows a chip for each name on offer, and returns the new list if one was clicked.
pub fn chips(ui: &mut Ui, offers: &[String], value: Option<&Literal>) -> Option<Literal> {
    let mut chosen = match value {
        Some(Literal::List(items)) => items.clone(),
        _ => Vec::new(),
    };

    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(5.0, 5.0);
        for name in offers.iter().take(MAX_CHIPS) {
            let item = Literal::from(name.as_str());
            if chip(ui, name, chosen.contains(&item)).clicked() {
                clicked = Some(item);
            }
        }
    });

    let clicked = clicked?;
    if let Some(index) = chosen.iter().position(|item| *item == clicked) {
        chosen.remove(index);
    } else {
        chosen.push(clicked);
    }
    Some(Literal::List(chosen))
}

/// A name that is a colour in hexadecimal is shown as a swatch.
fn chip(ui: &mut Ui, name: &str, is_chosen: bool) -> egui::Response {
    let button = match name.parse() {
        Ok(Colour([red, green, blue, _])) if name.starts_with('#') => egui::Button::new("")
            .fill(Color32::from_rgb(red, green, blue))
            .min_size(vec2(24.0, 22.0)),
        _ => egui::Button::new(name),
    };
    let outline = if is_chosen {
        (2.5, theme::colours(ui).accent)
    } else {
        (1.0, theme::colours(ui).faint)
    };

    let response = ui.add(button.stroke(outline)).on_hover_text(name);

    // A swatch has no text, so screen readers must be told its name.
    response.widget_info(|| {
        egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_chosen, name)
    });
    response
}
