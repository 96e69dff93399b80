//! The panel beside the picture: the tool's modes, and the colours and patterns to fill with.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, Color32, RichText, Ui, vec2};

use super::swatches::{self, PatternSwatch, SwatchSection};
use super::{FillMode, FillSwatch, FillTool, edits};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::thumbnails::{GraphThumbnails, picture_button};
use crate::geometry::{Colour, PageSize, Unit};
use crate::graph::Document;
use crate::graph::pack::Shelf;
use crate::host::Host;

/// The side of a pattern's picture, and the room between two, in points.
const PICTURE_SIDE: f32 = 62.0;
const PICTURE_GAP: f32 = 5.0;
const COLOUR_SIDE: f32 = 21.0;
/// The panel has room for four pictures in a row, and a scroll bar.
pub const WIDTH: f32 = 4.0 * (PICTURE_SIDE + PICTURE_GAP) + 28.0;

/// A pattern's picture shows a square of this many px of a drawing that is 800 px across.
const PICTURED_SQUARE: f64 = 110.0;

const MODES: [(FillMode, &str, &str); 4] = [
    (
        FillMode::Fill,
        "Fill",
        "Click a region, or drag across several. Shift fills all of that colour, and a right-click \
         selects a fill.",
    ),
    (
        FillMode::Select,
        "Select",
        "Click a region to change the fill that it has.",
    ),
    (
        FillMode::Erase,
        "Erase",
        "Click or drag to give regions their own colour back. Shift erases all of that colour.",
    ),
    (
        FillMode::TangleSteps,
        "Tangle steps",
        "Click a shape in a tangle to change the step that made it.",
    ),
];

const COLOURS: [u32; 20] = [
    0xffffff, 0xf6ecd6, 0xf9d976, 0xf4a63b, 0xe8683c, 0xc8323c, 0xf2a7b5, 0xb0578d, 0x6a4c93,
    0x27408b, 0x3c8dc5, 0xa5d8e6, 0x1f7a74, 0x3f8f4f, 0xa7c957, 0xc9a275, 0x7a4e32, 0xb8bcc4,
    0x5c616b, 0x1b1b1f,
];

/// The user asked for the file dialog, to choose a graph to fill with.
pub struct GraphFileRequest;

pub struct Palette {
    /// They are read when the palette is first shown.
    sections: Vec<SwatchSection>,
    /// The pack nodes, and the shelf that they were listed from.
    pack_nodes: Option<(Arc<Shelf>, Vec<PatternSwatch>)>,
    /// The graphs that were chosen in the file dialog, the newest first.
    pub chosen_files: Vec<PathBuf>,
    search: String,
    mixed_colour: [u8; 3],
    pictures: SwatchPictures,
}

struct SwatchPictures {
    thumbnails: GraphThumbnails<String>,
    /// While the drawing itself is being worked out, no more pictures are started.
    is_paused: bool,
}

impl Palette {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        Self {
            sections: Vec::new(),
            pack_nodes: None,
            chosen_files: Vec::new(),
            search: String::new(),
            mixed_colour: [0xe9, 0x8a, 0x5a],
            pictures: SwatchPictures {
                thumbnails: GraphThumbnails::new(host, context, PICTURE_SIDE),
                is_paused: false,
            },
        }
    }

    pub fn pause_pictures(&mut self, is_paused: bool) {
        self.pictures.is_paused = is_paused;
    }

    /// `recent` are the graphs that were open lately.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        tool: &mut FillTool,
        session: &mut Session,
        recent: &[PathBuf],
    ) -> Option<GraphFileRequest> {
        show_modes(ui, &mut tool.mode);
        show_tone_button(ui, tool, session);
        ui.add_space(4.0);

        let in_hand = tool.swatch_in_hand(session).cloned();
        let mut picked = self.show_colours(ui, in_hand.as_ref());
        ui.add_space(4.0);

        ui.horizontal(|ui| {
            let label = ui.weak("Find");
            let search = egui::TextEdit::singleline(&mut self.search).hint_text("a pattern");
            ui.add(search.desired_width(f32::INFINITY))
                .labelled_by(label.id);
        });

        let mut request = None;
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                let pattern = self.show_patterns(ui, in_hand.as_ref(), session, recent);
                picked = picked.take().or(pattern.map(FillSwatch::Pattern));
                ui.add_space(4.0);
                let button = ui.button("Fill with a graph of mine…");
                request = button.clicked().then_some(GraphFileRequest);
            });

        if let Some(swatch) = picked {
            tool.pick(swatch, session);
        }
        request
    }

    fn show_colours(&mut self, ui: &mut Ui, in_hand: Option<&FillSwatch>) -> Option<FillSwatch> {
        let mut picked = None;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
            for hex in COLOURS {
                let [_, red, green, blue] = hex.to_be_bytes();
                let colour = Colour([red, green, blue, u8::MAX]);
                let is_in_hand = in_hand == Some(&FillSwatch::Colour(colour));
                if colour_button(ui, colour, is_in_hand).clicked() {
                    picked = Some(colour);
                }
            }

            let mixer = ui.color_edit_button_srgb(&mut self.mixed_colour);
            if mixer.clicked() || mixer.changed() {
                let [red, green, blue] = self.mixed_colour;
                picked = Some(Colour([red, green, blue, u8::MAX]));
            }
            mixer.on_hover_text("Mix another colour");
        });
        picked.map(FillSwatch::Colour)
    }

    /// Shows the pictures under their headings, and returns the one that was clicked.
    fn show_patterns(
        &mut self,
        ui: &mut Ui,
        in_hand: Option<&FillSwatch>,
        session: &Session,
        recent: &[PathBuf],
    ) -> Option<PatternSwatch> {
        let shelf = &session.shelf;
        if self.sections.is_empty() {
            self.sections = swatches::built_in();
        }
        self.pack_nodes
            .take_if(|(listed, _)| !Arc::ptr_eq(listed, shelf));
        let (_, pack_nodes) = self
            .pack_nodes
            .get_or_insert_with(|| (shelf.clone(), swatches::of_packs(shelf)));

        let is_other = |path: &&PathBuf| {
            Some(path.as_path()) != session.path() && !self.chosen_files.contains(path)
        };
        let files = self
            .chosen_files
            .iter()
            .chain(recent.iter().filter(is_other));
        let own_graphs: Vec<_> = files.map(|path| PatternSwatch::of_file(path)).collect();

        let built_in = self.sections.iter().map(|it| (it.heading, &it.swatches));
        let others = [("From packs", &*pack_nodes), ("My graphs", &own_graphs)];
        let query = self.search.trim().to_lowercase();

        let mut picked = None;
        for (heading, swatches) in built_in.chain(others) {
            let is_found = |swatch: &&PatternSwatch| {
                let text = format!("{heading} {}", swatch.title);
                text.to_lowercase().contains(&query)
            };
            let found: Vec<&PatternSwatch> = swatches.iter().filter(is_found).collect();
            if found.is_empty() {
                continue;
            }

            ui.add_space(4.0);
            ui.weak(heading);
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = egui::Vec2::splat(PICTURE_GAP);
                for swatch in found {
                    let is_in_hand =
                        matches!(in_hand, Some(FillSwatch::Pattern(it)) if it == swatch);
                    if show_swatch(ui, swatch, is_in_hand, shelf, &mut self.pictures) {
                        picked = Some(swatch.clone());
                    }
                }
            });
        }
        picked
    }
}

fn show_modes(ui: &mut Ui, current: &mut FillMode) {
    ui.horizontal(|ui| {
        for (mode, title, _) in MODES {
            ui.selectable_value(current, mode, title);
        }
    });

    // The room for the hint is fixed, so that the pictures do not jump when the mode changes.
    ui.allocate_ui(vec2(ui.available_width(), 32.0), |ui| {
        ui.set_min_height(32.0);
        for (_, _, hint) in MODES.iter().filter(|(mode, ..)| mode == current) {
            ui.label(RichText::new(*hint).size(11.5).weak());
        }
    });
}

fn show_tone_button(ui: &mut Ui, tool: &mut FillTool, session: &mut Session) {
    let title = match edits::fill_by_tone(session) {
        Some(_) => "🎲 Roll the tones again",
        None => "🎲 Fill everything by tone",
    };
    let button = ui
        .add_sized([ui.available_width(), 28.0], egui::Button::new(title))
        .on_hover_text("Gives each region that you have not filled a pattern as dark as it is.");
    if button.clicked() {
        tool.error = edits::roll_fill_by_tone(session).err();
    }
}

fn colour_button(ui: &mut Ui, colour: Colour, is_in_hand: bool) -> egui::Response {
    let size = egui::Vec2::splat(COLOUR_SIDE);
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("Plain {colour}"))
    });

    let colours = theme::colours(ui);
    let border = if is_in_hand || response.hovered() {
        egui::Stroke::new(2.5, colours.accent)
    } else {
        egui::Stroke::new(1.0, colours.outline)
    };
    let Colour([red, green, blue, _]) = colour;
    let fill = Color32::from_rgb(red, green, blue);
    ui.painter()
        .rect(rect, 4, fill, border, egui::StrokeKind::Middle);
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// Shows a pattern's picture, and returns whether it was clicked.
fn show_swatch(
    ui: &mut Ui,
    swatch: &PatternSwatch,
    is_in_hand: bool,
    shelf: &Shelf,
    pictures: &mut SwatchPictures,
) -> bool {
    let context = ui.ctx().clone();
    let texture = || {
        let key = swatch.thumbnail_key(shelf);
        if pictures.is_paused {
            return pictures.thumbnails.get(&context, &key);
        }
        pictures
            .thumbnails
            .get_or_request(&context, &key, || pictured_graph(swatch, shelf))
    };
    picture_button(ui, PICTURE_SIDE, &swatch.title, is_in_hand, texture).clicked()
}

/// A swatch's graph on a page so small that its picture shows it about as large as a fill will.
fn pictured_graph(swatch: &PatternSwatch, shelf: &Shelf) -> Option<Document> {
    let mut graph = swatch.graph(shelf).ok()?;
    let side = (PICTURED_SQUARE / swatch.size).round();
    graph.set_size(PageSize::new(side, side, Unit::Pixel));
    Some(graph)
}
