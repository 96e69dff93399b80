//! The start screen: presets with their pictures, and the files that were open lately.

use std::path::PathBuf;

use eframe::egui::{self, RichText, Ui};

use super::menu::Command;
use super::theme;
use super::thumbnails::{GraphThumbnails, tile};
use crate::graph::pack::Shelf;
use crate::graph::{Document, presets};
use crate::host::Host;

const SIDE: f32 = 164.0;
/// What stands before the name of a pack's example here.
const FROM_PACK: &str = "pack:";
const SECTIONS: [(&str, &str); 8] = [
    ("art/", "Pictures"),
    ("tangles/", "Tangles"),
    ("growth/", "Growth"),
    ("by-example/", "From an example"),
    ("maps/", "Maps"),
    (FROM_PACK, "From packs"),
    ("tools/", "For your own drawing"),
    ("textures/", "Textures"),
];

pub struct Gallery {
    presets: Vec<(String, Document)>,
    search: String,
    /// By a preset's name, or by a file's path with the time that it was changed.
    pub thumbnails: GraphThumbnails<String>,
}

impl Gallery {
    pub fn new(host: &'static dyn Host, context: &egui::Context, shelf: &Shelf) -> Self {
        let presets =
            presets::names().filter_map(|name| Some((name.into(), presets::preset(name).ok()?)));
        let presets = presets
            .chain(
                shelf
                    .examples()
                    .into_iter()
                    .map(|(name, own)| (format!("{FROM_PACK}{name}"), own)),
            )
            .collect();
        Self {
            presets,
            search: String::new(),
            thumbnails: GraphThumbnails::new(host, context, SIDE),
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        recent: &[PathBuf],
        shelf: &Shelf,
        takes_keys: bool,
    ) -> Option<Command> {
        let mut command = None;
        ui.horizontal(|ui| {
            ui.label(RichText::new("Pick a pattern to start from").size(22.0));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                for (text, own) in [
                    ("Open a graph…", Command::Open),
                    ("Empty graph", Command::New),
                ] {
                    command = command.take().or(ui.button(text).clicked().then_some(own));
                }
                let field = ui.add(
                    egui::TextEdit::singleline(&mut self.search)
                        .hint_text("Search")
                        .desired_width(220.0)
                        .margin(egui::vec2(8.0, 4.0)),
                );
                if takes_keys && ui.memory(|memory| memory.focused().is_none()) {
                    field.request_focus();
                }
            });
        });
        let (context, search) = (ui.ctx().clone(), self.search.to_lowercase());
        let matches = |text: &str| {
            search
                .split_whitespace()
                .all(|word| text.to_lowercase().contains(word))
        };
        let found: Vec<_> = self
            .presets
            .iter()
            .filter(|(name, own)| {
                matches(&format!(
                    "{name} {} {}",
                    own.main.title, own.main.description
                ))
            })
            .collect();
        if takes_keys
            && !search.trim().is_empty()
            && ui.input(|input| input.key_pressed(egui::Key::Enter))
        {
            command = found
                .iter()
                .min_by_key(|(_, own)| !matches(&own.main.title))
                .map(|(_, own)| Command::OpenExample(Box::new(own.clone())));
        }
        let recent: Vec<_> = recent
            .iter()
            .filter_map(|path| Some((path, path.file_stem()?.to_string_lossy())))
            .filter(|(_, name)| matches(name))
            .collect();
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                if found.is_empty() && recent.is_empty() {
                    ui.weak("Nothing matches that search.");
                }
                section(ui, "Recent", &recent, |ui, (path, name)| {
                    let key = || {
                        format!(
                            "{path:?} {:?}",
                            path.metadata().and_then(|found| found.modified()).ok()
                        )
                    };
                    let response = tile(ui, SIDE, name, || {
                        self.thumbnails
                            .get(&context, &key(), || shelf.open(path).ok())
                    });
                    command = command.take().or(response
                        .on_hover_text(path.display().to_string())
                        .clicked()
                        .then(|| Command::OpenFile((*path).clone())));
                });
                for (prefix, heading) in SECTIONS {
                    section(
                        ui,
                        heading,
                        &found
                            .iter()
                            .filter(|(name, _)| name.starts_with(prefix))
                            .collect::<Vec<_>>(),
                        |ui, (name, own)| {
                            let response = tile(ui, SIDE, &own.main.title, || {
                                self.thumbnails.get(&context, name, || Some(own.clone()))
                            });
                            command = command.take().or(response
                                .on_hover_text(&own.main.description)
                                .clicked()
                                .then(|| Command::OpenExample(Box::new(own.clone()))));
                        },
                    );
                }
            });
        command
    }
}

pub fn section<T>(ui: &mut Ui, heading: &str, items: &[T], mut show: impl FnMut(&mut Ui, &T)) {
    if !items.is_empty() {
        ui.add_space(12.0);
        ui.label(RichText::new(heading).size(15.0).color(theme::of(ui).faint));
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(14.0, 10.0);
            items.iter().for_each(|item| show(ui, item));
        });
    }
}
