//! The start screen: examples with their pictures, and the files that were open lately.
//!
//! The examples are the built-in presets and those that packs bring. A search field filters all.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use eframe::egui::{self, Response, RichText, Ui};

use super::menu::EditorCommand;
use super::theme;
use super::thumbnails::{GraphThumbnails, thumbnail_button};
use crate::graph::pack::Shelf;
use crate::graph::{Document, presets};
use crate::host::Host;

/// In points.
const THUMBNAIL_SIDE: f32 = 164.0;

/// Goes before the name of a pack's example, as a folder goes before that of a preset.
const PACK_PREFIX: &str = "pack:";

/// The prefix of the examples' names, and the heading, for each section in order.
const SECTIONS: [(&str, &str); 9] = [
    ("art/", "Pictures"),
    ("artwork/", "From your artwork"),
    ("tangles/", "Tangles"),
    ("growth/", "Growth"),
    ("by-example/", "From an example"),
    ("maps/", "Maps"),
    (PACK_PREFIX, "From packs"),
    ("tools/", "For your own drawing"),
    ("textures/", "Textures"),
];

pub struct Gallery {
    examples: Vec<GalleryExample>,
    search: String,
    /// The key is an example's name, or a file's path with the time when it was changed.
    thumbnails: GraphThumbnails<String>,
}

impl Gallery {
    pub fn new(host: &'static dyn Host, context: &egui::Context, shelf: &Shelf) -> Self {
        let mut examples = Vec::new();
        for name in presets::names() {
            if let Ok(document) = presets::preset(name) {
                let name = name.into();
                examples.push(GalleryExample { name, document });
            }
        }
        for (name, document) in shelf.examples() {
            let name = format!("{PACK_PREFIX}{name}");
            examples.push(GalleryExample { name, document });
        }

        Self {
            examples,
            search: String::new(),
            thumbnails: GraphThumbnails::new(host, context, THUMBNAIL_SIDE),
        }
    }

    /// Stops painting the thumbnail that is under way.
    pub fn cancel_thumbnail(&mut self) {
        self.thumbnails.cancel();
    }

    /// Shows the gallery, and returns what the user asked for. `takes_keys` is false while a dialog
    /// is in front of it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        recent: &[PathBuf],
        shelf: &Shelf,
        takes_keys: bool,
    ) -> Option<EditorCommand> {
        let mut command = self.show_header(ui, takes_keys);

        let query = self.search.to_lowercase();
        let examples: Vec<&GalleryExample> = self
            .examples
            .iter()
            .filter(|example| has_every_word(&example.searchable_text(), &query))
            .collect();
        let files: Vec<RecentFile> = recent
            .iter()
            .filter_map(|path| RecentFile::new(path))
            .filter(|file| has_every_word(&file.name, &query))
            .collect();

        let is_searching = takes_keys && !query.trim().is_empty();
        if is_searching && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            command = best_match(&examples, &query).map(GalleryExample::open_command);
        }

        let clicked = egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                show_sections(ui, &files, &examples, shelf, &mut self.thumbnails)
            })
            .inner;
        command.or(clicked)
    }

    /// The title, the search field and the buttons beside it.
    fn show_header(&mut self, ui: &mut Ui, takes_keys: bool) -> Option<EditorCommand> {
        let mut command = None;
        ui.horizontal(|ui| {
            ui.label(RichText::new("Pick a pattern to start from").size(22.0));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let fill = theme::colours(ui).main_button("Fill my drawing…");
                if ui
                    .add(fill)
                    .on_hover_text("Or drop it on this window")
                    .clicked()
                {
                    command = Some(EditorCommand::ChooseDrawing);
                }
                if ui.button("Open a graph…").clicked() {
                    command = Some(EditorCommand::Open);
                }
                if ui.button("Empty graph").clicked() {
                    command.get_or_insert(EditorCommand::New);
                }
                self.show_search_field(ui, takes_keys);
            });
        });
        command
    }

    fn show_search_field(&mut self, ui: &mut Ui, takes_keys: bool) {
        let field = egui::TextEdit::singleline(&mut self.search)
            .hint_text("Search")
            .desired_width(220.0)
            .margin(egui::vec2(8.0, 4.0));
        let response = ui.add(field);

        // Typing starts a search, with no need to click the field first.
        if takes_keys && ui.memory(|memory| memory.focused().is_none()) {
            response.request_focus();
        }
    }
}

/// Whether a text holds all the words of a query, which must be in lower case.
fn has_every_word(text: &str, query: &str) -> bool {
    query
        .split_whitespace()
        .all(|word| text.to_lowercase().contains(word))
}

/// The first example whose title alone matches the query, or else the first of all.
fn best_match<'a>(examples: &[&'a GalleryExample], query: &str) -> Option<&'a GalleryExample> {
    let by_title = examples
        .iter()
        .find(|example| has_every_word(&example.document.main.title, query));
    by_title.or(examples.first()).copied()
}

/// Shows the thumbnails under their headings. Returns the command that opens the one clicked.
fn show_sections(
    ui: &mut Ui,
    files: &[RecentFile],
    examples: &[&GalleryExample],
    shelf: &Shelf,
    thumbnails: &mut GraphThumbnails<String>,
) -> Option<EditorCommand> {
    if examples.is_empty() && files.is_empty() {
        ui.weak("Nothing matches that search.");
    }

    let mut command = None;
    section(ui, "Recent", files, |ui, file| {
        if file.show(ui, shelf, thumbnails).clicked() {
            command.get_or_insert(EditorCommand::OpenFile(file.path.into()));
        }
    });

    for (prefix, heading) in SECTIONS {
        let members: Vec<_> = examples
            .iter()
            .filter(|example| example.name.starts_with(prefix))
            .collect();
        section(ui, heading, &members, |ui, example| {
            if example.show(ui, thumbnails).clicked() {
                command.get_or_insert(example.open_command());
            }
        });
    }
    command
}

/// Shows items in wrapped rows under a heading. With no items, it shows no heading either.
pub fn section<T>(ui: &mut Ui, heading: &str, items: &[T], mut show: impl FnMut(&mut Ui, &T)) {
    if items.is_empty() {
        return;
    }

    ui.add_space(12.0);
    ui.label(
        RichText::new(heading)
            .size(15.0)
            .color(theme::colours(ui).faint),
    );
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(14.0, 10.0);
        for item in items {
            show(ui, item);
        }
    });
}

struct GalleryExample {
    /// It starts with the prefix of one of the [`SECTIONS`].
    name: String,
    document: Document,
}

impl GalleryExample {
    fn searchable_text(&self) -> String {
        let main = &self.document.main;
        format!("{} {} {}", self.name, main.title, main.description)
    }

    fn open_command(&self) -> EditorCommand {
        EditorCommand::OpenExample(Box::new(self.document.clone()))
    }

    fn show(&self, ui: &mut Ui, thumbnails: &mut GraphThumbnails<String>) -> Response {
        let context = ui.ctx().clone();
        let texture =
            || thumbnails.get_or_request(&context, &self.name, || Some(self.document.clone()));

        let main = &self.document.main;
        thumbnail_button(ui, THUMBNAIL_SIDE, &main.title, texture).on_hover_text(&main.description)
    }
}

struct RecentFile<'a> {
    path: &'a Path,
    /// The file's name, without its suffix.
    name: Cow<'a, str>,
}

impl<'a> RecentFile<'a> {
    fn new(path: &'a Path) -> Option<Self> {
        let name = path.file_stem()?.to_string_lossy();
        Some(Self { path, name })
    }

    fn show(
        &self,
        ui: &mut Ui,
        shelf: &Shelf,
        thumbnails: &mut GraphThumbnails<String>,
    ) -> Response {
        let context = ui.ctx().clone();
        let texture = || {
            let key = self.thumbnail_key(shelf.host);
            thumbnails.get_or_request(&context, &key, || shelf.open_graph(self.path).ok())
        };

        let whole_path = self.path.display().to_string();
        thumbnail_button(ui, THUMBNAIL_SIDE, &self.name, texture).on_hover_text(whole_path)
    }

    /// The key changes whenever the file is saved, so that its thumbnail is painted again.
    fn thumbnail_key(&self, host: &dyn Host) -> String {
        let metadata = host.metadata(self.path).ok();
        let modified = metadata.and_then(|metadata| metadata.modified);
        format!("{:?} {modified:?}", self.path)
    }
}
