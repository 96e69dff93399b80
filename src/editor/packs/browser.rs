//! The Packs view: a list of the packs on the left, and the nodes and examples of one on the right.
//!
//! It changes neither packs nor the graph itself. A click comes back as a command for the app.

use std::sync::Arc;

use eframe::egui::{self, RichText, Ui};

use crate::editor::gallery::section;
use crate::editor::menu::{EditorCommand, PackCommand};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::thumbnails::{GraphThumbnails, thumbnail_button};
use crate::graph::pack::{Pack, PackOrigin, Shelf};
use crate::graph::{Document, Network};
use crate::host::Host;

const THUMBNAIL_SIZE: f32 = 164.0;
const LIST_WIDTH: f32 = 216.0;
const HEADING_SIZE: f32 = 22.0;

const HOW_TO_MAKE_A_PACK: &str =
    "To make a pack, select nodes in a graph and choose Node > Save as a pack node.";

pub struct PackBrowser {
    /// The name of the pack that the user chose. If there is no such pack, the first is shown.
    pub chosen: Option<String>,
    /// By the kind of a node, or by `pack/example`.
    thumbnails: GraphThumbnails<String>,
}

impl PackBrowser {
    pub fn new(host: &'static dyn Host, context: &egui::Context, chosen: Option<String>) -> Self {
        Self {
            chosen,
            thumbnails: GraphThumbnails::new(host, context, THUMBNAIL_SIZE),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Option<EditorCommand> {
        let shelf = &session.shelf;
        let shown = shelf
            .newest_packs()
            .find(|pack| self.chosen.as_ref() == Some(&pack.manifest.name))
            .or_else(|| shelf.newest_packs().next());

        let margin = egui::Margin {
            right: 28,
            ..Default::default()
        };
        let list = egui::Panel::left("packs")
            .frame(egui::Frame::NONE.inner_margin(margin))
            .exact_size(LIST_WIDTH)
            .resizable(false)
            .show_separator_line(false)
            .show(ui, |ui| self.show_list(ui, shelf, shown));

        let details = egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| self.show_details(ui, session, shown?));

        details.inner.or(list.inner.map(EditorCommand::Pack))
    }

    fn show_list(
        &mut self,
        ui: &mut Ui,
        shelf: &Shelf,
        shown: Option<&Arc<Pack>>,
    ) -> Option<PackCommand> {
        ui.label(RichText::new("Node packs").size(HEADING_SIZE));
        ui.add_space(8.0);

        let mut command = None;
        egui::ScrollArea::vertical().show(ui, |ui| {
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
                self.show_pack_names(ui, shelf, shown);
                let removal = show_broken_packs(ui, shelf);
                ui.add_space(12.0);
                let addition = show_ways_to_add_a_pack(ui);
                command = removal.or(addition);
            })
        });
        command
    }

    fn show_pack_names(&mut self, ui: &mut Ui, shelf: &Shelf, shown: Option<&Arc<Pack>>) {
        for pack in shelf.newest_packs() {
            let is_shown = shown.is_some_and(|shown| Arc::ptr_eq(shown, pack));
            let button = egui::Button::selectable(is_shown, pack.manifest.title()).truncate();
            if ui.add(button).clicked() {
                self.chosen = Some(pack.manifest.name.clone());
            }
        }
    }

    fn show_details(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        pack: &Arc<Pack>,
    ) -> Option<EditorCommand> {
        show_summary(ui, pack);
        let action = ui.horizontal_wrapped(|ui| show_actions(ui, session, pack));
        let node = self.show_nodes(ui, &session.shelf, pack);
        let example = self.show_examples(ui, &session.shelf, pack);

        let pack_command = action.inner.or(node.map(PackCommand::AddNode));
        match pack_command {
            Some(command) => Some(EditorCommand::Pack(command)),
            None => example.map(|example| EditorCommand::OpenExample(Box::new(example))),
        }
    }

    /// Returns the kind of the node that was clicked.
    fn show_nodes(&mut self, ui: &mut Ui, shelf: &Shelf, pack: &Arc<Pack>) -> Option<String> {
        let context = ui.ctx().clone();
        let nodes: Vec<(&String, &Network)> = pack
            .nodes
            .keys()
            .filter_map(|kind| Some((kind, &pack.groups.get(kind)?.network)))
            .collect();

        let mut clicked = None;
        let heading = "Nodes. Click one to add it to your graph";
        section(ui, heading, &nodes, |ui, &(kind, network)| {
            let demo = || shelf.demo(pack, kind);
            let thumbnail = || self.thumbnails.get_or_request(&context, kind, demo);

            let response = thumbnail_button(ui, THUMBNAIL_SIZE, &network.title, thumbnail);
            if response.on_hover_text(tooltip(network)).clicked() {
                clicked = Some(kind.clone());
            }
        });
        clicked
    }

    /// Returns the example that was clicked.
    fn show_examples(&mut self, ui: &mut Ui, shelf: &Shelf, pack: &Arc<Pack>) -> Option<Document> {
        let context = ui.ctx().clone();
        let examples: Vec<(&String, &Document)> = pack.examples.iter().collect();

        let mut clicked = None;
        section(ui, "Examples", &examples, |ui, &(name, example)| {
            let title = &example.main.title;
            let caption = if title.is_empty() { name } else { title };

            let key = format!("{}/{name}", pack.manifest.name);
            let linked = || linked_example(shelf, pack, name);
            let thumbnail = || self.thumbnails.get_or_request(&context, &key, linked);

            if thumbnail_button(ui, THUMBNAIL_SIZE, caption, thumbnail).clicked() {
                clicked = linked();
            }
        });
        clicked
    }
}

fn show_broken_packs(ui: &mut Ui, shelf: &Shelf) -> Option<PackCommand> {
    let mut command = None;
    for (name, error) in shelf.broken_packs() {
        ui.colored_label(
            theme::colours(ui).error,
            theme::as_sentence(&error.to_string()),
        );
        if ui.button(format!("Remove {name}")).clicked() {
            command = Some(PackCommand::Remove(name.clone()));
        }
    }
    command
}

fn show_ways_to_add_a_pack(ui: &mut Ui) -> Option<PackCommand> {
    let mut command = None;
    if ui.button("Install a pack…").clicked() {
        command = Some(PackCommand::Install);
    }
    if ui.button("Work on a folder…").clicked() {
        command = Some(PackCommand::WorkOnFolder);
    }
    ui.vertical(|ui| ui.weak(HOW_TO_MAKE_A_PACK));
    command
}

fn show_summary(ui: &mut Ui, pack: &Pack) {
    let manifest = &pack.manifest;
    ui.label(RichText::new(manifest.title()).size(HEADING_SIZE));
    ui.label(&manifest.description);
    ui.weak(manifest.credit());

    if let Some(folder) = pack.working_folder() {
        let folder = folder.display();
        ui.weak(format!("Read from {folder} whenever it changes."));
    }
    for (name, version) in &manifest.needs {
        ui.weak(format!("It needs {name} {version}."));
    }
}

/// The buttons for a pack, and for each version of it that is here.
fn show_actions(ui: &mut Ui, session: &Session, pack: &Pack) -> Option<PackCommand> {
    let name = &pack.manifest.name;
    let newest = &pack.manifest.version;

    let mut clicked = None;
    let mut button = |label: &str, command: PackCommand| {
        if ui.button(label).clicked() {
            clicked = Some(command);
        }
    };

    button("Export the pack…", PackCommand::Export(name.clone()));

    let pack_use = session.document.packs_in_use().remove(name);
    let version_in_use = pack_use.and_then(|pack_use| pack_use.version);
    if version_in_use.is_some_and(|version| version != *newest) {
        let label = format!("Update this graph to {newest}");
        button(&label, PackCommand::Update(name.clone()));
    }

    for available in session.shelf.versions(name) {
        let version = &available.manifest.version;
        match available.origin {
            PackOrigin::Archive => {
                let remove = PackCommand::Remove(format!("{name}@{version}"));
                button(&format!("Remove {version}"), remove);
            }
            PackOrigin::Folder(_) => {
                let save_example = PackCommand::SaveExample(name.clone());
                button("Add this graph as an example", save_example);

                let forget = PackCommand::Remove(format!("{name}.folder"));
                button("Forget the folder", forget);
            }
            PackOrigin::BuiltIn => {}
        }
    }
    clicked
}

/// A node's description, and then its credits, one to a line.
fn tooltip(network: &Network) -> String {
    let mut lines = vec![network.description.as_str()];
    lines.extend(network.credits.iter().map(String::as_str));
    lines.join("\n")
}

/// A pack's example, with the pack nodes that it uses brought in, so that it can be evaluated.
fn linked_example(shelf: &Shelf, pack: &Arc<Pack>, wanted: &str) -> Option<Document> {
    let (_, example) = pack
        .linked_examples(shelf)
        .find(|(name, _)| *name == wanted)?;
    Some(example)
}
