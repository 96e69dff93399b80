//! What the user can ask of the editor, by a menu, a key or a button. The app carries it out.

use std::path::PathBuf;

use crate::editor::app::AppView;
use crate::editor::canvas::gesture::Gesture;
use crate::graph::Document;

#[derive(Clone, Debug)]
pub enum EditorCommand {
    New,
    /// Asks which file to open.
    Open,
    OpenFile(PathBuf),
    /// Opens a preset, or a pack's example.
    OpenExample(Box<Document>),
    /// Asks which drawing to fill.
    ChooseDrawing,
    /// Starts a new graph in which the regions of a drawing are filled by clicking.
    FillDrawing(PathBuf),
    Save,
    SaveAs,
    /// Saves a copy with its pack nodes and drawings inside.
    Share,
    /// Lets exports and shared copies carry the files that the graph reads outside its folder.
    TrustFiles,
    Pack(PackCommand),
    Import,
    Export,
    Quit,
    Undo,
    Redo,
    Copy,
    Cut,
    /// Asks the system for the clipboard's text, which arrives later as [`Self::Paste`].
    RequestPaste,
    Paste(String),
    Canvas(Gesture),
    /// Opens the search for a node to add.
    AddNode,
    /// Zooms the canvas to show all its nodes.
    FrameAll,
    /// Zooms the preview to show the whole page.
    FitPage,
    Show(AppView),
    Variations,
    /// Switches to the dark or the light theme, or with `None` to the system's.
    Theme {
        dark: Option<bool>,
    },
    Help,
}

#[derive(Clone, Debug)]
pub enum PackCommand {
    /// Asks for a pack's file, and installs it.
    Install,
    /// Asks for a pack's folder, and uses the pack from there.
    WorkOnFolder,
    /// Saves the selection as a node in a pack.
    SaveNode,
    /// Adds a node of this kind to the graph.
    AddNode(String),
    /// Writes the pack of this name to a file.
    Export(String),
    /// Makes the graph use the newest version of the pack of this name.
    Update(String),
    /// Removes a pack (`name`) or one version (`name@version`), or forgets the folder in which a
    /// pack is being written (`name.folder`).
    Remove(String),
    /// Adds the graph to the examples of the pack of this name.
    SaveExample(String),
}

impl EditorCommand {
    /// Whether it would throw unsaved work away.
    pub fn closes_document(&self) -> bool {
        matches!(
            self,
            Self::New
                | Self::OpenFile(_)
                | Self::OpenExample(_)
                | Self::FillDrawing(_)
                | Self::Quit
        )
    }

    /// Whether it means anything in a view. If not, it has no menu entry or shortcut there.
    pub(super) fn applies_in(&self, view: AppView) -> bool {
        match self {
            Self::Copy
            | Self::Cut
            | Self::RequestPaste
            | Self::Paste(_)
            | Self::Canvas(_)
            | Self::AddNode
            | Self::FrameAll
            | Self::Pack(PackCommand::SaveNode) => view == AppView::Graph,
            Self::Save
            | Self::SaveAs
            | Self::Import
            | Self::Export
            | Self::Undo
            | Self::Redo
            | Self::FitPage
            | Self::Share
            | Self::Variations => view.shows_picture(),
            _ => true,
        }
    }
}
