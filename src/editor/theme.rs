//! The editor's colours and spacing, in a light and a dark theme.
//!
//! [`install`] styles egui's own widgets once. Panels that paint for themselves look up the
//! [`ThemeColours`] of the current theme in each frame, so a change of theme shows at once.

use eframe::egui::{self, Color32, CornerRadius, FontId, Stroke, TextStyle, Theme, Ui, vec2};

use crate::eval::Severity;
use crate::graph::Kind;

/// The colours of one theme.
pub struct ThemeColours {
    pub accent: Color32,
    /// Text that stands on the accent.
    pub on_accent: Color32,
    pub panel: Color32,
    /// The background of the graph of nodes.
    pub canvas: Color32,
    /// The background around the page in the preview.
    pub desk: Color32,
    /// The body of a node.
    pub node: Color32,
    pub outline: Color32,
    pub text: Color32,
    /// Text of little importance, such as a hint.
    pub faint: Color32,
    pub error: Color32,
    button: Color32,
    slider_rail: Color32,
    selection: Color32,
    is_dark: bool,
}

/// A colour that is written as `0xrrggbb`.
const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const DARK: ThemeColours = ThemeColours {
    accent: rgb(0xf0a64a),
    on_accent: rgb(0x1a1b20),
    panel: rgb(0x24262c),
    canvas: rgb(0x1a1b20),
    desk: rgb(0x34363d),
    node: rgb(0x2e3139),
    outline: rgb(0x101114),
    text: rgb(0xe4e5e9),
    faint: rgb(0x9da1ad),
    error: rgb(0xff8a80),
    button: rgb(0x363941),
    slider_rail: rgb(0x444853),
    selection: rgb(0x94662e),
    is_dark: true,
};

const LIGHT: ThemeColours = ThemeColours {
    accent: rgb(0xb85c0a),
    on_accent: rgb(0xffffff),
    panel: rgb(0xf7f6f3),
    canvas: rgb(0xebe9e4),
    desk: rgb(0xd9d6cf),
    node: rgb(0xffffff),
    outline: rgb(0xc2beb5),
    text: rgb(0x1c1d21),
    faint: rgb(0x62656e),
    error: rgb(0xb3261e),
    button: rgb(0xe6e3dd),
    slider_rail: rgb(0xd3cfc7),
    selection: rgb(0xf0c08a),
    is_dark: false,
};

/// The colours of the theme that is in use.
pub fn colours(ui: &Ui) -> &'static ThemeColours {
    if ui.visuals().dark_mode {
        &DARK
    } else {
        &LIGHT
    }
}

/// Switches to the dark or the light theme. With `None`, it follows the system's.
pub fn switch_to(context: &egui::Context, dark: Option<bool>) {
    let preference = match dark {
        Some(dark) => Theme::from_dark_mode(dark).into(),
        None => egui::ThemePreference::System,
    };
    context.set_theme(preference);
}

/// Gives egui's widgets the editor's look, in both themes.
pub fn install(context: &egui::Context) {
    for (theme, colours) in [(Theme::Dark, &DARK), (Theme::Light, &LIGHT)] {
        context.style_mut_of(theme, |style| {
            style_text(style);
            style_spacing(&mut style.spacing);
            style_visuals(&mut style.visuals, colours);
        });
    }
}

fn style_text(style: &mut egui::Style) {
    style.text_styles.extend([
        (TextStyle::Body, FontId::proportional(13.5)),
        (TextStyle::Button, FontId::proportional(13.5)),
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Heading, FontId::proportional(17.0)),
        (TextStyle::Monospace, FontId::monospace(11.5)),
    ]);
    style.interaction.selectable_labels = false;
}

fn style_spacing(spacing: &mut egui::style::Spacing) {
    spacing.item_spacing = vec2(8.0, 6.0);
    spacing.button_padding = vec2(8.0, 3.0);
    spacing.window_margin = 12.into();
}

fn style_visuals(visuals: &mut egui::Visuals, colours: &ThemeColours) {
    let text_field_background = if colours.is_dark {
        colours.canvas
    } else {
        colours.node
    };
    visuals.extreme_bg_color = text_field_background;
    visuals.panel_fill = colours.panel;
    visuals.window_fill = colours.panel;

    visuals.slider_trailing_fill = true;
    visuals.weak_text_color = Some(colours.faint);
    visuals.selection.bg_fill = colours.selection;
    visuals.selection.stroke = Stroke::new(1.0, colours.text);

    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;

    let widgets = &mut visuals.widgets;
    widgets.inactive.bg_fill = colours.slider_rail;
    widgets.inactive.weak_bg_fill = colours.button;
    for state in [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ] {
        state.fg_stroke.color = colours.text;
        state.corner_radius = CornerRadius::same(4);
    }
}

impl ThemeColours {
    /// The colour of the pins and wires that carry a kind of value.
    pub fn of_kind(&self, kind: Kind) -> Color32 {
        let [dark, light] = match kind {
            Kind::Pattern | Kind::Picture => [0x62b8f0, 0x1f7cc0],
            Kind::Shape => [0x7cd08a, 0x2f9147],
            Kind::Toggle => [0xd894e0, 0xa348b0],
            Kind::Colour => [0xf0d262, 0xc29a0c],
            Kind::Point => [0x9c96f4, 0x5d55d0],
            Kind::Cells => [0xf08c78, 0xcc5238],
            Kind::Flow => [0xb5e061, 0x6b9a12],
            Kind::Surface => [0xf0b070, 0xc87018],
            Kind::Grammar | Kind::Rules => [0xf59ab5, 0xc93f6c],
            #[cfg(feature = "by-example")]
            Kind::Learnt => [0xf59ab5, 0xc93f6c],
            Kind::Fills => [0xf0a0d8, 0xb83c94],
            Kind::Terrain => [0xd2b48c, 0x8a6a3a],
            Kind::Image => [0x62dcd0, 0x14968a],
            _ => [0xb4b8c2, 0x7a7e88],
        };
        rgb(if self.is_dark { dark } else { light })
    }

    /// The colour of a node's header. Its title is white in both themes.
    pub fn of_family(&self, family: &str) -> Color32 {
        let colour = rgb(match family {
            "partition" | "scatter" => 0x2b577a,
            "map" => 0x286368,
            "tangle" => 0x803f58,
            "growth" => 0x4f6a2a,
            "flow" => 0x2f5f86,
            "surface" => 0x75553a,
            "example" => 0x6a4478,
            "artwork" => 0x7a3a6c,
            "terrain" => 0x5f5a34,
            "merge" => 0x484c86,
            "shape" => 0x396642,
            "field" | "math" => 0x684470,
            "colour" | "style" => 0x76602c,
            "cell" | "point" => 0x7a463c,
            "output" => 0x84502a,
            _ => 0x4c505b,
        });

        if self.is_dark {
            colour
        } else {
            colour.lerp_to_gamma(Color32::WHITE, 0.1)
        }
    }

    /// The colour of a problem's text.
    pub fn of_severity(&self, severity: Severity) -> Color32 {
        match severity {
            Severity::Error => self.error,
            Severity::Warning => self.accent,
            Severity::Note => self.faint,
        }
    }

    /// A button in the accent colour, for the main action of a view or a dialog.
    pub fn main_button(&self, text: &str) -> egui::Button<'static> {
        let label = egui::RichText::new(text).color(self.on_accent);
        egui::Button::new(label).fill(self.accent)
    }
}

/// Gives a capital to a message from the engine, which starts in lower case so that it can follow
/// a place. A message that starts with no plain word, but with a file's name, say, is left alone.
pub fn as_sentence(message: &str) -> String {
    let first_word = message.split(' ').next().unwrap_or_default();
    let is_plain_word = first_word.chars().all(char::is_alphabetic);

    let mut letters = message.chars();
    match letters.next() {
        Some(initial) if is_plain_word => initial.to_uppercase().chain(letters).collect(),
        _ => message.into(),
    }
}
