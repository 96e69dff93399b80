//! The editor's colours and spacing.

use eframe::egui::{self, Color32, CornerRadius, FontId, Stroke, TextStyle, vec2};

use crate::eval::Severity;
use crate::graph::Kind;

pub const ACCENT: Color32 = Color32::from_rgb(0xf0, 0xa6, 0x4a);
pub const PANEL: Color32 = Color32::from_rgb(0x24, 0x26, 0x2c);
pub const CANVAS: Color32 = Color32::from_rgb(0x1a, 0x1b, 0x20);
pub const DESK: Color32 = Color32::from_rgb(0x34, 0x36, 0x3d);
pub const NODE: Color32 = Color32::from_rgb(0x2e, 0x31, 0x39);
pub const TEXT: Color32 = Color32::from_rgb(0xe4, 0xe5, 0xe9);
pub const FAINT: Color32 = Color32::from_rgb(0x9d, 0xa1, 0xad);

pub fn apply(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.style_mut_of(egui::Theme::Dark, |style| {
        for (text, size) in
            [(TextStyle::Body, 13.5), (TextStyle::Button, 13.5), (TextStyle::Small, 11.5), (TextStyle::Heading, 17.0)]
        {
            style.text_styles.insert(text, FontId::proportional(size));
        }
        (style.spacing.item_spacing, style.spacing.button_padding) = (vec2(8.0, 6.0), vec2(8.0, 3.0));
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, CANVAS);
        (visuals.slider_trailing_fill, visuals.weak_text_color) = (true, Some(FAINT));
        visuals.selection.bg_fill = Color32::from_rgb(0x94, 0x66, 0x2e);
        visuals.selection.stroke = Stroke::new(1.0, TEXT);
        let widgets = &mut visuals.widgets;
        (widgets.inactive.bg_fill, widgets.inactive.weak_bg_fill) = (Color32::from_rgb(0x44, 0x48, 0x53), DESK);
        for state in [&mut widgets.noninteractive, &mut widgets.inactive] {
            (state.fg_stroke.color, state.corner_radius) = (TEXT, CornerRadius::same(4));
        }
    });
}

/// The colour of pins and wires.
pub fn of_kind(kind: Kind) -> Color32 {
    match kind {
        Kind::Pattern | Kind::Picture => Color32::from_rgb(0x62, 0xb8, 0xf0),
        Kind::Shape => Color32::from_rgb(0x7c, 0xd0, 0x8a),
        Kind::Toggle => Color32::from_rgb(0xd8, 0x94, 0xe0),
        Kind::Colour => Color32::from_rgb(0xf0, 0xd2, 0x62),
        Kind::Point => Color32::from_rgb(0x9c, 0x96, 0xf4),
        _ => Color32::from_rgb(0xb4, 0xb8, 0xc2),
    }
}

/// The colour of a node's header.
pub fn of_family(family: &str) -> Color32 {
    match family {
        "partition" => Color32::from_rgb(0x2b, 0x57, 0x7a),
        "map" => Color32::from_rgb(0x28, 0x63, 0x68),
        "merge" => Color32::from_rgb(0x48, 0x4c, 0x86),
        "shape" => Color32::from_rgb(0x39, 0x66, 0x42),
        "field" => Color32::from_rgb(0x68, 0x44, 0x70),
        _ => Color32::from_rgb(0x76, 0x54, 0x2c),
    }
}

pub fn of_severity(severity: Severity) -> Color32 {
    match severity {
        Severity::Error => Color32::from_rgb(0xff, 0x8a, 0x80),
        Severity::Warning => ACCENT,
        Severity::Note => FAINT,
    }
}

/// A message from the engine, which starts in lower case to follow a file name, as a sentence.
pub fn sentence(message: &str) -> String {
    let is_word = message.split(' ').next().is_some_and(|first| first.chars().all(char::is_alphabetic));
    let mut letters = message.chars();
    if is_word {
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    } else {
        message.into()
    }
}
