//! Carries out the commands that concern packs.

use std::path::Path;

use super::dialogs::Dialog;
use super::{App, View};
use crate::base::Result;
use crate::editor::canvas::gesture;
use crate::editor::files::Purpose;
use crate::editor::gallery::Gallery;
use crate::editor::menu::PackCommand;
use crate::editor::packs::browser::PackBrowser;
use crate::editor::packs::form::PackForm;
use crate::graph::pack::Installed;

impl App {
    pub(super) fn perform_on_pack(&mut self, command: PackCommand) -> Result<()> {
        match command {
            PackCommand::Install => self.choose_file(Purpose::Install),
            PackCommand::WorkOn => self.choose_file(Purpose::WorkOn),
            PackCommand::Export(name) => self.choose_file(Purpose::ExportPack(name)),
            PackCommand::SaveNode => {
                self.dialog = Some(Dialog::PackNode(Box::new(PackForm::new(&self.session)?)))
            }
            PackCommand::Add(kind) => {
                self.switch_to(View::Graph);
                gesture::add(
                    &mut self.session,
                    &kind,
                    self.canvas.place_under(None),
                    None,
                )?;
            }
            PackCommand::Update(name) => {
                self.session
                    .shelf
                    .update(&mut self.session.document, &name)?;
                self.session.settle();
                self.tell(Ok(format!(
                    "This graph now uses the newest {name}. Undo takes it back."
                )));
            }
            PackCommand::Remove(name) => {
                let done = self.session.shelf.remove(&name)?;
                self.read_packs_again();
                self.tell(Ok(done));
            }
            PackCommand::SaveExample(pack) => {
                self.session.shelf.save_example(
                    &pack,
                    &self.session.name(),
                    &self.session.document,
                )?;
                self.show_pack(pack, "Added the graph to the pack's examples.".into());
            }
        }
        Ok(())
    }

    /// A graph that was waiting for the pack stays in sight, and otherwise the pack is shown.
    pub(super) fn announce(&mut self, installed: Installed) {
        let view = self.view;
        let was_missed = self
            .session
            .document
            .packs
            .get(&installed.name)
            .is_some_and(|record| record.trouble.is_some());
        self.show_pack(installed.name, installed.message);
        if was_missed {
            self.view = view;
        }
    }

    pub(super) fn show_pack(&mut self, name: String, message: String) {
        (self.browser.chosen, self.view) = (Some(name), View::Packs);
        self.read_packs_again();
        self.tell(Ok(message));
    }

    pub(super) fn export_pack(&mut self, name: &str, path: &Path) -> Result<()> {
        self.session
            .shelf
            .versions(name)
            .next()
            .ok_or(format!("the pack \"{name}\" is gone."))?
            .export(self.home.host, path)?;
        self.tell(Ok(format!("Exported {}", path.display())));
        Ok(())
    }

    pub(super) fn read_packs_again(&mut self) {
        self.session
            .use_shelf(self.session.shelf.again(self.session.path()));
        self.pack_watcher
            .watch(self.session.shelf.folders().collect());
        self.browser = PackBrowser::new(self.home.host, &self.context, self.browser.chosen.take());
        self.gallery = Gallery::new(self.home.host, &self.context, &self.session.shelf);
    }
}
