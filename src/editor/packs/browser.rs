//! The Packs view: every pack with its credit, its nodes and its examples.

use std::sync::Arc;

use eframe::egui::{self, RichText, Ui};

use crate::editor::gallery::section;
use crate::editor::menu::{Command, PackCommand};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::thumbnails::{GraphThumbnails, tile};
use crate::graph::pack::{Origin, Pack};
use crate::host::Host;

const SIDE: f32 = 164.0;

pub struct PackBrowser {
    /// The name of the pack that is shown.
    pub chosen: Option<String>,
    thumbnails: GraphThumbnails<String>,
}

impl PackBrowser {
    pub fn new(host: &'static dyn Host, context: &egui::Context, chosen: Option<String>) -> Self {
        Self {
            chosen,
            thumbnails: GraphThumbnails::new(host, context, SIDE),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Option<Command> {
        let shelf = &session.shelf;
        let is_chosen = |pack: &&Arc<Pack>| Some(&pack.manifest.name) == self.chosen.as_ref();
        let shown = shelf.newest().find(is_chosen).or(shelf.newest().next());
        let side = egui::Panel::left("packs")
            .frame(egui::Frame::NONE.inner_margin(egui::Margin {
                right: 28,
                ..Default::default()
            }))
            .exact_size(216.0)
            .resizable(false);
        let listed = side
            .show_separator_line(false)
            .show(ui, |ui| self.list(ui, session, shown))
            .inner;
        let details = |ui: &mut Ui| shown.and_then(|pack| self.details(ui, session, pack));
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, details)
            .inner
            .or(listed.map(Command::Pack))
    }

    fn list(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        shown: Option<&Arc<Pack>>,
    ) -> Option<PackCommand> {
        ui.label(RichText::new("Node packs").size(22.0));
        ui.add_space(8.0);
        let mut command = None;
        let column = |ui: &mut Ui| {
            for pack in session.shelf.newest() {
                let is_shown = shown.is_some_and(|shown| Arc::ptr_eq(shown, pack));
                if ui
                    .add(egui::Button::selectable(is_shown, pack.manifest.title()).truncate())
                    .clicked()
                {
                    self.chosen = Some(pack.manifest.name.clone());
                }
            }
            for (name, why) in session.shelf.broken() {
                ui.colored_label(theme::of(ui).error, theme::sentence(&why.to_string()));
                command = command.take().or(ui
                    .button(format!("Remove {name}"))
                    .clicked()
                    .then(|| PackCommand::Remove(name.clone())));
            }
            ui.add_space(12.0);
            for (text, own) in [
                ("Install a pack…", PackCommand::Install),
                ("Work on a folder…", PackCommand::WorkOn),
            ] {
                command = command.take().or(ui.button(text).clicked().then_some(own));
            }
            ui.vertical(|ui| ui.weak("To make a pack, select nodes in a graph and choose Node > Save as a pack node."));
        };
        egui::ScrollArea::vertical().show(ui, |ui| {
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), column)
        });
        command
    }

    fn details(&mut self, ui: &mut Ui, session: &Session, pack: &Arc<Pack>) -> Option<Command> {
        let (context, shelf, manifest) = (ui.ctx().clone(), &session.shelf, &pack.manifest);
        ui.label(RichText::new(manifest.title()).size(22.0));
        ui.label(&manifest.description);
        ui.weak(manifest.credit());
        if let Origin::Folder(folder) = &pack.origin {
            ui.weak(format!(
                "Read from {} whenever it changes.",
                folder.display()
            ));
        }
        manifest
            .needs
            .iter()
            .for_each(|(name, version)| _ = ui.weak(format!("It needs {name} {version}.")));
        let mut command = ui
            .horizontal_wrapped(|ui| buttons(ui, session, pack))
            .inner
            .map(Command::Pack);
        let nodes: Vec<_> = pack
            .nodes
            .keys()
            .filter_map(|kind| Some((kind, &pack.groups.get(kind)?.network)))
            .collect();
        section(
            ui,
            "Nodes. Click one to add it to your graph",
            &nodes,
            |ui, (kind, node)| {
                let response = tile(ui, SIDE, &node.title, || {
                    self.thumbnails
                        .get(&context, kind, || shelf.demo(pack, kind))
                });
                let response = response.on_hover_text(
                    [std::slice::from_ref(&node.description), &node.credits]
                        .concat()
                        .join("\n"),
                );
                command = command.take().or(response
                    .clicked()
                    .then(|| Command::Pack(PackCommand::Add(kind.to_string()))));
            },
        );
        section(
            ui,
            "Examples",
            &Vec::from_iter(&pack.examples),
            |ui, (name, example)| {
                let (key, title) = (format!("{}/{name}", manifest.name), &example.main.title);
                let linked = || {
                    pack.examples_on(shelf)
                        .find(|own| own.0 == *name)
                        .map(|own| own.1)
                };
                let response = tile(
                    ui,
                    SIDE,
                    if title.is_empty() { name } else { title },
                    || self.thumbnails.get(&context, &key, linked),
                );
                command = command.take().or(response
                    .clicked()
                    .then(linked)
                    .flatten()
                    .map(|own| Command::OpenExample(Box::new(own))));
            },
        );
        command
    }
}

fn buttons(ui: &mut Ui, session: &Session, pack: &Pack) -> Option<PackCommand> {
    let name = &pack.manifest.name;
    let mut offers = vec![(
        "Export the pack…".to_string(),
        PackCommand::Export(name.clone()),
    )];
    let used = session
        .document
        .packs_in_use()
        .remove(name)
        .and_then(|record| record.version);
    if used.is_some_and(|used| used != pack.manifest.version) {
        offers.push((
            format!("Update this graph to {}", pack.manifest.version),
            PackCommand::Update(name.clone()),
        ));
    }
    for own in session.shelf.versions(name) {
        let version = &own.manifest.version;
        match own.origin {
            Origin::Archive => offers.push((
                format!("Remove {version}"),
                PackCommand::Remove(format!("{name}@{version}")),
            )),
            Origin::Folder(_) => offers.extend([
                (
                    "Add this graph as an example".into(),
                    PackCommand::SaveExample(name.clone()),
                ),
                (
                    "Forget the folder".into(),
                    PackCommand::Remove(format!("{name}.folder")),
                ),
            ]),
            Origin::BuiltIn => {}
        }
    }
    offers
        .into_iter()
        .filter(|(text, _)| ui.button(text).clicked())
        .last()
        .map(|offer| offer.1)
}
