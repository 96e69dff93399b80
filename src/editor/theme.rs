//! The editor's colours and spacing, in a light and a dark theme.

use eframe::egui::{self, Color32, CornerRadius, FontId, Stroke, TextStyle, Theme, Ui, vec2};

use crate::eval::Severity;
use crate::graph::Kind;

pub struct Colours {
    pub accent: Color32,
    /// Text that stands on the accent.
    pub on_accent: Color32,
    pub panel: Color32,
    pub canvas: Color32,
    /// What the page lies on.
    pub desk: Color32,
    pub node: Color32,
    pub outline: Color32,
    pub text: Color32,
    pub faint: Color32,
    pub error: Color32,
    button: Color32,
    rail: Color32,
    selection: Color32,
    is_dark: bool,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Colours = Colours {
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
    rail: rgb(0x444853),
    selection: rgb(0x94662e),
    is_dark: true,
};

const LIGHT: Colours = Colours {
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
    rail: rgb(0xd3cfc7),
    selection: rgb(0xf0c08a),
    is_dark: false,
};

pub fn of(ui: &Ui) -> &'static Colours {
    if ui.visuals().dark_mode {
        &DARK
    } else {
        &LIGHT
    }
}

/// Dark, light, or with none as the system is.
pub fn choose(context: &egui::Context, dark: Option<bool>) {
    context.set_theme(dark.map_or(egui::ThemePreference::System, |dark| {
        Theme::from_dark_mode(dark).into()
    }));
}

pub fn install(context: &egui::Context) {
    for (theme, colours) in [(Theme::Dark, &DARK), (Theme::Light, &LIGHT)] {
        context.style_mut_of(theme, |style| {
            for (text, size) in [
                (TextStyle::Body, 13.5),
                (TextStyle::Button, 13.5),
                (TextStyle::Small, 11.5),
                (TextStyle::Heading, 17.0),
            ] {
                style.text_styles.insert(text, FontId::proportional(size));
            }
            style
                .text_styles
                .insert(TextStyle::Monospace, FontId::monospace(11.5));
            (style.spacing.item_spacing, style.spacing.button_padding) =
                (vec2(8.0, 6.0), vec2(8.0, 3.0));
            (
                style.interaction.selectable_labels,
                style.spacing.window_margin,
            ) = (false, 12.into());
            let visuals = &mut style.visuals;
            (visuals.panel_fill, visuals.window_fill) = (colours.panel, colours.panel);
            visuals.extreme_bg_color = if colours.is_dark {
                colours.canvas
            } else {
                colours.node
            };
            (visuals.slider_trailing_fill, visuals.weak_text_color) = (true, Some(colours.faint));
            (visuals.selection.bg_fill, visuals.selection.stroke) =
                (colours.selection, Stroke::new(1.0, colours.text));
            // A blinking cursor would keep an idle window drawing.
            visuals.text_cursor.blink = false;
            let widgets = &mut visuals.widgets;
            (widgets.inactive.bg_fill, widgets.inactive.weak_bg_fill) =
                (colours.rail, colours.button);
            for state in [
                &mut widgets.noninteractive,
                &mut widgets.inactive,
                &mut widgets.hovered,
                &mut widgets.active,
                &mut widgets.open,
            ] {
                (state.fg_stroke.color, state.corner_radius) =
                    (colours.text, CornerRadius::same(4));
            }
        });
    }
}

impl Colours {
    /// The colour of pins and wires.
    pub fn kind(&self, kind: Kind) -> Color32 {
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
            Kind::Terrain => [0xd2b48c, 0x8a6a3a],
            Kind::Image => [0x62dcd0, 0x14968a],
            _ => [0xb4b8c2, 0x7a7e88],
        };
        rgb(if self.is_dark { dark } else { light })
    }

    /// The colour of a node's header. Its title is white in both themes.
    pub fn family(&self, family: &str) -> Color32 {
        let colour = rgb(match family {
            "partition" | "scatter" => 0x2b577a,
            "map" => 0x286368,
            "tangle" => 0x803f58,
            "growth" => 0x4f6a2a,
            "flow" => 0x2f5f86,
            "surface" => 0x75553a,
            "example" => 0x6a4478,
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

    pub fn severity(&self, severity: Severity) -> Color32 {
        match severity {
            Severity::Error => self.error,
            Severity::Warning => self.accent,
            Severity::Note => self.faint,
        }
    }

    /// The one button in a view that finishes the job.
    pub fn main_button(&self, text: &str) -> egui::Button<'static> {
        egui::Button::new(egui::RichText::new(text).color(self.on_accent)).fill(self.accent)
    }
}

/// A message from the engine, which starts in lower case to follow a file name, as a sentence.
pub fn sentence(message: &str) -> String {
    let is_word = message
        .split(' ')
        .next()
        .is_some_and(|first| first.chars().all(char::is_alphabetic));
    let mut letters = message.chars();
    if is_word {
        letters
            .next()
            .into_iter()
            .flat_map(char::to_uppercase)
            .chain(letters)
            .collect()
    } else {
        message.into()
    }
}
