//! Puts a dropped or imported file to use.
//!
//! A graph is opened and a pack is installed. A drawing that comes to an empty graph is opened for
//! its regions to be filled. Other artwork and data go into the open graph: into an exposed parameter
//! that takes such a file if there is one, and otherwise into a new node.

use std::path::{Path, PathBuf};

use eframe::egui::Pos2;

use super::dialogs::Dialog;
use super::{App, AppView};
use crate::base::{Error, Result};
use crate::editor::canvas::{gesture, layout};
use crate::editor::files::FilePurpose;
use crate::editor::menu::EditorCommand;
use crate::editor::slot::SettingSlot;
use crate::formats::file_types::{self, FileType, PACK_SUFFIXES, has_any_suffix, has_suffix};
use crate::formats::remix;
use crate::graph::edit::FillStack;
use crate::graph::{Literal, NodeId, file, presets};
use crate::host::Host;

impl App {
    pub(super) fn use_dropped_file(&mut self, path: PathBuf) {
        if self.home.host.is_folder(&path) {
            self.use_file(FilePurpose::WorkOnPack, path);
        } else if has_any_suffix(&path, PACK_SUFFIXES) {
            self.use_file(FilePurpose::InstallPack, path);
        } else if has_suffix(&path, "ron") {
            self.request(EditorCommand::OpenFile(path));
        } else if !is_export_with_graph(self.home.host, &path) {
            self.import_dropped(&path);
        } else if self.view.shows_picture() {
            // It could be meant as a graph to open, or as artwork for the graph that is open.
            self.dialog = Some(Dialog::ExportDropped(path));
        } else {
            self.request(EditorCommand::OpenFile(path));
        }
    }

    /// A drawing that is dropped on an empty graph is there to be filled, even on the canvas.
    fn import_dropped(&mut self, path: &Path) {
        if self.session.is_blank() && self.is_drawing_file(path) {
            self.offer_to_fill(path);
        } else {
            self.import(path);
        }
    }

    /// Opens a drawing to fill its regions. A bitmap may be meant as a photo, so that is asked.
    fn offer_to_fill(&mut self, path: &Path) {
        if is_bitmap(path) {
            self.dialog = Some(Dialog::BitmapGiven(path.into()));
        } else {
            self.request(EditorCommand::FillDrawing(path.into()));
        }
    }

    /// Gives a drawing, a photo or a file of data to the open graph.
    pub(super) fn import(&mut self, path: &Path) {
        if self.is_drawing_file(path) && self.view != AppView::Graph {
            if self.session.is_blank() {
                return self.offer_to_fill(path);
            }
            if self.has_clicked_fills() {
                self.dialog = Some(Dialog::OtherDrawingGiven(path.into()));
                return;
            }
        }

        match self.type_of(path) {
            Ok(file_type) => self.import_as(path, file_type),
            Err(error) => self.report_error(error),
        }
    }

    fn type_of(&self, path: &Path) -> Result<FileType> {
        FileType::of_file(self.home.host, path)
    }

    /// Whether a file can be read as a drawing, and is not more likely to be data.
    fn is_drawing_file(&self, path: &Path) -> bool {
        has_any_suffix(path, file_types::DRAWING.suffixes)
            && self.type_of(path).is_ok_and(FileType::is_artwork)
    }

    pub(super) fn import_as(&mut self, path: &Path, file_type: FileType) {
        let result = if file_type.is_artwork() {
            self.import_artwork(path, file_type)
        } else {
            self.import_data(path, file_type)
        };
        self.report_if_failed(result);
    }

    /// Imports a grammar, a mesh or other data. A blank graph first makes way for a preset that
    /// uses such a file.
    fn import_data(&mut self, path: &Path, file_type: FileType) -> Result<()> {
        if self.session.is_blank()
            && let Some(preset) = file_type.preset
        {
            self.open_preset(preset);
        }

        let found_parameter = self.session.edit().give_to_parameter(path);
        if found_parameter {
            return Ok(());
        }

        self.switch_to(AppView::Graph);
        self.add_file_node(file_type, path, None)
    }

    fn import_artwork(&mut self, path: &Path, file_type: FileType) -> Result<()> {
        self.file_chooser.remember_folder_of(self.home.host, path);
        if self.view != AppView::Graph {
            match file_type.preset {
                Some(preset) if self.session.is_blank() => self.open_preset(preset),
                _ => self.switch_to(AppView::Picture),
            }
        }

        // A file that is dropped on the canvas is not meant for a parameter.
        let pointer = self.pointer_on_canvas();
        if pointer.is_none() {
            let found_parameter = self.session.edit().give_to_parameter(path);
            if found_parameter {
                return Ok(());
            }
        }

        // A pattern that takes no photo can still be cut to a bitmap, which is then traced.
        let is_vector = file_type == file_types::DRAWING && !is_bitmap(path);
        let is_picture_view = self.view == AppView::Picture;
        if (is_picture_view && self.is_drawing_file(path)) || (is_vector && self.session.is_blank())
        {
            self.cut_to_drawing(path)
        } else if is_picture_view {
            Err(Error::invalid("This pattern does not use a photo.")
                .hint("Stippled photo in the gallery does, or add an Image node in the graph."))
        } else {
            self.add_file_node(file_type, path, pointer)
        }
    }

    fn has_clicked_fills(&self) -> bool {
        let document = &self.session.document;
        let has_points = |fill: &NodeId| !document.main.points_of_fill(fill).is_empty();
        FillStack::of(document).is_some_and(|stack| stack.fills.iter().any(has_points))
    }

    fn open_preset(&mut self, name: &str) {
        match presets::preset(name) {
            Ok(document) => self.open_example(document),
            Err(error) => self.report_error(error),
        }
    }

    fn pointer_on_canvas(&self) -> Option<Pos2> {
        let pointer = self.context.pointer_latest_pos()?;
        (self.view == AppView::Graph && self.canvas.contains(pointer)).then_some(pointer)
    }

    /// Adds the nodes that confine the graph's pattern to a drawing.
    fn cut_to_drawing(&mut self, path: &Path) -> Result<()> {
        let was_blank = self.session.is_blank();
        let import_node = self.session.edit().cut_to_drawing(path)?;

        if self.view == AppView::Graph {
            self.session.selected.insert(import_node);
        }
        if !was_blank {
            layout::tidy(&mut self.session);
            self.canvas.frame_all();
        }
        Ok(())
    }

    /// Adds a node that reads the file, under the pointer if one is given.
    fn add_file_node(
        &mut self,
        file_type: FileType,
        path: &Path,
        pointer: Option<Pos2>,
    ) -> Result<()> {
        let position = self.canvas.insertion_point(pointer);
        let id = gesture::add_node(&mut self.session, file_type.node, position, None)?;

        let slot = SettingSlot::input(&self.session, &id, "file");
        slot.set(&mut self.session.document, Literal::File(path.into()));

        self.report_success("Added a node for that file. Wire it in to use it.");
        Ok(())
    }
}

fn is_bitmap(path: &Path) -> bool {
    has_any_suffix(path, file_types::PHOTO.suffixes)
}

/// Whether a file is an exported picture that carries the graph that drew it.
fn is_export_with_graph(host: &dyn Host, path: &Path) -> bool {
    file::is_export(path)
        && host
            .read(path)
            .is_ok_and(|bytes| matches!(remix::embedded_graph(&bytes), Some(Ok(_))))
}
