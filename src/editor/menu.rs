//! The menus and the keyboard shortcuts, from one table. Both only name commands, which the app
//! carries out.

use std::path::PathBuf;

use eframe::egui::{self, Event, Key, KeyboardShortcut, Modifiers, Ui};

use super::app::View;
use super::canvas::gesture::Gesture;
use crate::graph::Document;

#[derive(Clone, Debug)]
pub enum Command {
    New,
    Open,
    OpenFile(PathBuf),
    /// A preset, or a pack's example.
    OpenExample(Box<Document>),
    Save,
    SaveAs,
    Share,
    TrustFiles,
    Pack(PackCommand),
    Import,
    Export,
    Quit,
    Undo,
    Redo,
    Copy,
    Cut,
    /// With no text, the clipboard is asked for it.
    Paste(Option<String>),
    Canvas(Gesture),
    AddNode,
    FrameAll,
    FitPage,
    Show(View),
    Variations,
    /// Dark, light, or with none the system's.
    Theme(Option<bool>),
    Help,
}

/// Most hold the name of their pack.
#[derive(Clone, Debug)]
pub enum PackCommand {
    Install,
    WorkOn,
    SaveNode,
    /// Adds a node of this kind to the graph.
    Add(String),
    Export(String),
    Update(String),
    Remove(String),
    SaveExample(String),
}

impl Command {
    /// Whether it would throw unsaved work away.
    pub fn closes_document(&self) -> bool {
        matches!(
            self,
            Self::New | Self::OpenFile(_) | Self::OpenExample(_) | Self::Quit
        )
    }

    /// Whether it means anything in a view.
    fn suits(&self, view: View) -> bool {
        match self {
            Self::Copy
            | Self::Cut
            | Self::Paste(_)
            | Self::Canvas(_)
            | Self::AddNode
            | Self::FrameAll
            | Self::Pack(PackCommand::SaveNode) => view == View::Graph,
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

pub struct Entry {
    pub menu: &'static str,
    pub title: &'static str,
    pub keys: &'static [KeyboardShortcut],
    command: Command,
}

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn ctrl(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn ctrl_shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
}

const fn shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::SHIFT, key)
}

macro_rules! entries {
    ($($menu:literal $title:literal [$($keys:expr),*] $command:expr;)*) => {
        pub const ENTRIES: &[Entry] = &[$(Entry { menu: $menu, title: $title, keys: &[$($keys),*], command: $command }),*];
    };
}

entries! {
    "File" "New" [ctrl(Key::N)] Command::New;
    "File" "Open…" [ctrl(Key::O)] Command::Open;
    "File" "Save" [ctrl(Key::S)] Command::Save;
    "File" "Save as…" [ctrl_shift(Key::S)] Command::SaveAs;
    "File" "Save for sharing…" [] Command::Share;
    "File" "Install a pack…" [] Command::Pack(PackCommand::Install);
    "File" "Import a drawing or photo…" [ctrl(Key::I)] Command::Import;
    "File" "Export…" [ctrl(Key::E)] Command::Export;
    "File" "Quit" [ctrl(Key::Q)] Command::Quit;
    "Edit" "Undo" [ctrl(Key::Z)] Command::Undo;
    "Edit" "Redo" [ctrl_shift(Key::Z), ctrl(Key::Y)] Command::Redo;
    "Edit" "Cut" [ctrl(Key::X)] Command::Cut;
    "Edit" "Copy" [ctrl(Key::C)] Command::Copy;
    "Edit" "Paste" [ctrl(Key::V)] Command::Paste(None);
    "Edit" "Duplicate" [ctrl(Key::D), shift(Key::D)] Command::Canvas(Gesture::Duplicate);
    "Edit" "Delete" [plain(Key::Delete), plain(Key::Backspace), plain(Key::X)] Command::Canvas(Gesture::Delete);
    "Edit" "Select all" [ctrl(Key::A), plain(Key::A)] Command::Canvas(Gesture::SelectAll);
    "Node" "Add a node…" [plain(Key::Tab), shift(Key::A)] Command::AddNode;
    "Node" "Preview it, or the output again" [plain(Key::V)] Command::Canvas(Gesture::ToggleWatched);
    "Node" "Bypass" [plain(Key::M)] Command::Canvas(Gesture::Bypass);
    "Node" "Group" [ctrl(Key::G)] Command::Canvas(Gesture::Group);
    "Node" "Ungroup" [ctrl_shift(Key::G)] Command::Canvas(Gesture::Ungroup);
    "Node" "Make my own editable copy" [] Command::Canvas(Gesture::OwnCopy);
    "Node" "Save as a pack node…" [] Command::Pack(PackCommand::SaveNode);
    "Node" "Tidy the layout" [plain(Key::L)] Command::Canvas(Gesture::Tidy);
    "View" "Gallery of presets" [ctrl(Key::Num1)] Command::Show(View::Gallery);
    "View" "Picture and sliders" [ctrl(Key::Num2)] Command::Show(View::Simple);
    "View" "Graph of nodes" [ctrl(Key::Num3)] Command::Show(View::Graph);
    "View" "Node packs" [ctrl(Key::Num4)] Command::Show(View::Packs);
    "View" "Variations…" [ctrl(Key::R)] Command::Variations;
    "View" "Frame all nodes" [plain(Key::Home), plain(Key::F)] Command::FrameAll;
    "View" "Fit the page" [shift(Key::F)] Command::FitPage;
    "View" "Light theme" [] Command::Theme(Some(false));
    "View" "Dark theme" [] Command::Theme(Some(true));
    "View" "The system's theme" [] Command::Theme(None);
    "Help" "Mouse and keys" [plain(Key::F1)] Command::Help;
}

/// Takes the first shortcut that was pressed. Those that also edit text are left to a field that has the focus.
pub fn pressed(context: &egui::Context, view: View) -> Option<Command> {
    let typing = context.text_edit_focused() || egui::Popup::is_any_open(context);
    let command_of = |event: &Event| match event {
        Event::Copy => Some((Command::Copy, true)),
        Event::Cut => Some((Command::Cut, true)),
        Event::Paste(text) => Some((Command::Paste(Some(text.clone())), true)),
        Event::Key {
            key,
            modifiers,
            pressed: true,
            ..
        } => {
            let entry = ENTRIES.iter().find(|entry| {
                entry
                    .keys
                    .iter()
                    .any(|keys| keys.logical_key == *key && modifiers.matches_exact(keys.modifiers))
            })?;
            Some((
                entry.command.clone(),
                matches!(entry.menu, "Edit" | "Node") || !(modifiers.command || *key == Key::F1),
            ))
        }
        _ => None,
    };
    context.input_mut(|input| {
        let usable = |(place, event)| {
            command_of(event)
                .filter(|(command, edits_text)| command.suits(view) && !(typing && *edits_text))
                .map(|found| (place, found.0))
        };
        let (place, command) = input.events.iter().enumerate().find_map(usable)?;
        input.events.remove(place);
        // The letter of a shortcut must not be typed into a search field that it opens.
        input
            .events
            .retain(|event| typing || !matches!(event, Event::Text(_)));
        Some(command)
    })
}

/// Adds the menus to a menu bar.
pub fn show(ui: &mut Ui, view: View, is_possible: impl Fn(&Command) -> bool) -> Option<Command> {
    let mut chosen = None;
    for entries in ENTRIES
        .chunk_by(|a, b| a.menu == b.menu)
        .filter(|entries| entries.iter().any(|entry| entry.command.suits(view)))
    {
        ui.menu_button(entries[0].menu, |ui| {
            for entry in entries.iter().filter(|entry| entry.command.suits(view)) {
                let button = entry
                    .keys
                    .first()
                    .into_iter()
                    .fold(egui::Button::new(entry.title), |button, keys| {
                        button.shortcut_text(ui.ctx().format_shortcut(keys))
                    });
                if ui
                    .add_enabled(is_possible(&entry.command), button)
                    .clicked()
                {
                    chosen = Some(entry.command.clone());
                }
            }
        });
    }
    chosen
}
