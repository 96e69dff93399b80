//! Carries out commands, and puts chosen or dropped files to use.

use std::path::{Path, PathBuf};

use eframe::egui::ViewportCommand;

use super::dialogs::Dialog;
use super::{App, View};
use crate::base::Result;
use crate::editor::canvas::gesture::{self, Gesture};
use crate::editor::canvas::layout;
use crate::editor::export::{ExportSettings, Previews};
use crate::editor::files::{self, Purpose};
use crate::editor::menu::Command;
use crate::editor::session::Session;
use crate::editor::slot::Slot;
use crate::editor::theme;
use crate::editor::variations::Variations;
use crate::eval::batch::{Batch, Destination};
use crate::formats::file_types::has_suffix;
use crate::formats::file_types::{self, FileType, PACK_SUFFIXES, has_any_suffix};
use crate::formats::{Format, remix};
use crate::graph::{Literal, file, presets};

impl App {
    pub(super) fn tell(&mut self, outcome: Result<String>) {
        self.message = Some((outcome, self.session.document.clone()));
    }

    fn tell_refusal(&mut self, outcome: Result<()>) {
        outcome
            .err()
            .into_iter()
            .for_each(|why| self.tell(Err(why)));
    }

    pub(super) fn apply(&mut self, gesture: Gesture) {
        if let Gesture::Tidy = gesture {
            self.canvas.frame_all();
        }
        let applied = gesture.apply(&mut self.session);
        self.tell_refusal(applied);
    }

    /// Asks first if the command would lose work.
    pub(super) fn request(&mut self, command: Command) {
        if command.closes_document() && self.session.is_modified() {
            self.dialog = Some(Dialog::Unsaved(command))
        } else {
            self.perform(command)
        }
    }

    pub(super) fn perform(&mut self, command: Command) {
        let pointer = self.context.pointer_latest_pos();
        match command {
            Command::New => self.open(Ok(Session::blank(self.home.host)), View::Graph),
            Command::OpenFile(path) => self.open(
                file::load(self.home.host, &path)
                    .map(|document| Session::new(self.home.host, document, Some(path))),
                View::Graph,
            ),
            Command::OpenExample(document) => self.open(
                Ok(Session::new(self.home.host, *document, None)),
                View::Simple,
            ),
            Command::Share => self.choose_file(Purpose::Share),
            Command::TrustFiles => self.session.document.trust_files(),
            Command::Pack(command) => {
                let done = self.perform_on_pack(command);
                self.tell_refusal(done);
            }
            Command::Open => self.choose_file(Purpose::Open),
            Command::Save => self.save_then(None),
            Command::SaveAs => self.choose_file(Purpose::Save(None)),
            Command::Import => self.choose_file(Purpose::Import),
            Command::Export => match &self.live.sight {
                _ if self.exporter.is_busy() => {
                    self.tell(Err("An export is still running.".into()))
                }
                Some(sight) => {
                    let settings = ExportSettings::new(
                        &sight.picture,
                        &self.session.document,
                        &self.live.evaluation.files,
                    );
                    self.dialog = Some(Dialog::Export(
                        Box::new(settings),
                        Box::new(Previews::new(self.home.host, &self.context)),
                    ));
                }
                None => self.tell(Err("There is no picture to export yet.".into())),
            },
            Command::Quit => self.quitting = true,
            Command::Undo => self.session.undo(),
            Command::Redo => self.session.redo(),
            Command::Copy | Command::Cut => {
                let selected = self.session.selected.clone();
                match self.session.edit().copy(self.home.host, &selected) {
                    Ok(text) => self.context.copy_text(text),
                    Err(why) => return self.tell(Err(why)),
                }
                if let Command::Cut = command {
                    self.apply(Gesture::Delete);
                }
            }
            Command::Paste(None) => self
                .context
                .send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::Paste(Some(text)) => {
                self.apply(Gesture::Paste(text, self.canvas.place_under(pointer)))
            }
            Command::Canvas(gesture) => self.apply(gesture),
            Command::AddNode => self.canvas.open_search(pointer),
            Command::FrameAll => self.canvas.frame_all(),
            Command::FitPage => self.preview.fit(),
            Command::Show(view) => self.switch_to(view),
            Command::Variations => {
                self.dialog = Some(Dialog::Variations(Box::new(Variations::new(
                    self.home.host,
                    &self.context,
                    &self.session.document,
                ))))
            }
            Command::Theme(dark) => {
                self.home.preferences.dark = dark;
                self.home.store();
                theme::choose(&self.context, dark);
            }
            Command::Help => self.dialog = Some(Dialog::Help),
        }
    }

    pub(super) fn switch_to(&mut self, view: View) {
        if view == View::Packs {
            self.read_packs_again();
        }
        self.view = view;
        self.preview.fit();
        if matches!(view, View::Gallery | View::Simple) {
            self.session.leave(0);
            (
                self.session.selected,
                self.session.watched,
                self.live.viewing,
            ) = Default::default();
        }
    }

    pub(super) fn open(&mut self, session: Result<Session>, view: View) {
        let mut session = match session {
            Ok(session) => session,
            Err(why) => return self.tell(Err(why)),
        };
        session.use_shelf(self.session.shelf.again(session.path()));
        self.pack_watcher.watch(session.shelf.folders().collect());
        if layout::is_piled_up(&session) && !session.is_modified() {
            layout::tidy(&mut session);
            let shelf = session.shelf.clone();
            session = Session::new(
                self.home.host,
                session.document.clone(),
                session.path().map(Path::to_path_buf),
            );
            session.shelf = shelf;
        }
        session
            .path()
            .into_iter()
            .for_each(|path| self.home.remember(path));
        self.session = session;
        self.live.clear();
        self.gallery.thumbnails.worker.cancel();
        self.canvas.frame_all();
        self.switch_to(view);
    }

    pub(super) fn choose_file(&mut self, purpose: Purpose) {
        self.chooser
            .ask(purpose, &self.session.name(), self.session.path());
    }

    /// Saves, asking where if need be, and goes on to a command only if that succeeds.
    pub(super) fn save_then(&mut self, next: Option<Command>) {
        match self.session.path().map(Path::to_path_buf) {
            Some(path) => self.use_file(Purpose::Save(next), path),
            None => self.choose_file(Purpose::Save(next)),
        }
    }

    /// Does what a file was chosen for.
    pub fn use_file(&mut self, purpose: Purpose, path: PathBuf) {
        self.chooser.remember(self.home.host, &path);
        let used = match purpose {
            Purpose::Open => return self.request(Command::OpenFile(path)),
            Purpose::Import => return self.take_picture(path),
            Purpose::Install => self
                .session
                .shelf
                .install(&path)
                .map(|installed| self.announce(installed)),
            Purpose::WorkOn => self
                .session
                .shelf
                .work_on(&path)
                .map(|installed| self.announce(installed)),
            Purpose::ExportPack(name) => files::with_suffix(self.home.host, path, "inkpack")
                .and_then(|path| self.export_pack(&name, &path)),
            Purpose::Share => files::with_suffix(self.home.host, path, "ron").and_then(|path| {
                self.session.document.share(self.home.host, &path)?;
                self.tell(Ok(format!(
                    "Saved {}, with its pack nodes and drawings inside.",
                    path.display()
                )));
                Ok(())
            }),
            Purpose::Link(slot, _) => {
                return slot.set(&mut self.session.document, Literal::File(path));
            }
            Purpose::Save(next) => {
                return match self.save(path) {
                    Ok(()) => next.into_iter().for_each(|command| self.perform(command)),
                    Err(why) => self.dialog = Some(Dialog::NotSaved(why.to_string(), next)),
                };
            }
            Purpose::Export(settings) => {
                let path = if Format::of(&path).is_ok() {
                    Ok(path)
                } else {
                    files::with_suffix(self.home.host, path, settings.format.suffix())
                };
                path.and_then(|path| settings.batch(&self.session.document, path))
                    .map(|batch| self.export(batch))
            }
        };
        self.tell_refusal(used);
    }

    /// The file dialog has asked about the name that was typed, but not about the numbered ones.
    fn export(&mut self, batch: Batch) {
        let numbered = (0..batch.documents.len())
            .filter(|_| matches!(batch.destination, Destination::Numbered(_)));
        let taken: Vec<_> = numbered
            .filter_map(|place| batch.path(place))
            .filter(|path| self.home.host.exists(path))
            .collect();
        if taken.is_empty() {
            self.exporter.submit(batch)
        } else {
            self.dialog = Some(Dialog::Replace(Box::new(batch), taken))
        }
    }

    fn save(&mut self, path: PathBuf) -> Result<()> {
        let path = if self.session.path() == Some(&path) {
            path
        } else {
            files::with_suffix(self.home.host, path, "ron")?
        };
        self.session.save(&path)?;
        self.home.remember(&path);
        self.tell(Ok(format!("Saved {}", path.display())));
        Ok(())
    }

    /// Does what suits a file that was dropped.
    pub(super) fn take_file(&mut self, path: PathBuf) {
        let carries_graph = file::is_picture(&path)
            && self
                .home
                .host
                .read(&path)
                .is_ok_and(|bytes| matches!(remix::graph_in(&bytes), Some(Ok(_))));
        if self.home.host.is_folder(&path) {
            self.use_file(Purpose::WorkOn, path);
        } else if has_any_suffix(&path, PACK_SUFFIXES) {
            self.use_file(Purpose::Install, path);
        } else if has_suffix(&path, "ron") || (!self.view.shows_picture() && carries_graph) {
            self.request(Command::OpenFile(path));
        } else if carries_graph {
            self.dialog = Some(Dialog::ExportDropped(path));
        } else {
            self.take_picture(path);
        }
    }

    /// Gives a grammar or data to the open graph. One that has no place for it gets a node, or makes way for a preset.
    fn take_data(&mut self, path: &Path, kind: &str, preset: Option<&str>) {
        if let Some(preset) = preset.filter(|_| self.session.is_blank()) {
            self.open(
                presets::preset(preset)
                    .map(|document| Session::new(self.home.host, document, None)),
                View::Simple,
            );
        }
        if !self.session.edit().give_to_parameter(path) {
            self.switch_to(View::Graph);
            let added = self.add_file_node(kind, path, None);
            self.tell_refusal(added);
        }
    }

    /// Gives a drawing or a photo to the open graph.
    pub(super) fn take_picture(&mut self, path: PathBuf) {
        let Some(file_type) = FileType::of(&path) else {
            return self.tell(Err(format!(
                "{} is not a graph, a pack, an SVG drawing, a PNG or JPEG photo, or data that a node reads.",
                path.display()).into()));
        };
        if !file_type.is_artwork() {
            return self.take_data(&path, file_type.node, file_type.preset);
        }
        self.chooser.remember(self.home.host, &path);
        let is_empty = self.session.is_blank();
        if !self.view.shows_picture()
            && is_empty
            && let Some(preset) = file_type.preset
        {
            let preset = presets::preset(preset);
            self.open(
                preset.map(|document| Session::new(self.home.host, document, None)),
                View::Simple,
            );
        } else if !self.view.shows_picture() {
            self.switch_to(View::Simple);
        }
        let taken = self.place_file(&path, file_type);
        self.tell_refusal(taken);
    }

    fn place_file(&mut self, path: &Path, file_type: FileType) -> Result<()> {
        let is_drawing = file_type == file_types::DRAWING;
        let is_empty = self.session.is_blank();
        let pointer = self
            .context
            .pointer_latest_pos()
            .filter(|&at| self.view == View::Graph && self.canvas.holds(at));
        if pointer.is_none() && self.session.edit().give_to_parameter(path) {
            return Ok(());
        }
        if is_drawing && (self.view == View::Simple || is_empty) {
            let import = self.session.edit().cut_to_drawing(path)?;
            self.session
                .selected
                .extend((self.view == View::Graph).then_some(import));
            if !is_empty {
                layout::tidy(&mut self.session);
                self.canvas.frame_all();
            }
            return Ok(());
        }
        if self.view == View::Simple {
            return Err("This pattern does not use a photo. Stippled photo in the gallery does, or add an Image node in the graph.".into());
        }
        self.add_file_node(file_type.node, path, pointer)
    }

    fn add_file_node(
        &mut self,
        kind: &str,
        path: &Path,
        pointer: Option<eframe::egui::Pos2>,
    ) -> Result<()> {
        let id = gesture::add(
            &mut self.session,
            kind,
            self.canvas.place_under(pointer),
            None,
        )?;
        Slot::input(&self.session, &id, "file")
            .set(&mut self.session.document, Literal::File(path.into()));
        self.tell(Ok(
            "Added a node for that file. Wire it in to use it.".into()
        ));
        Ok(())
    }
}
