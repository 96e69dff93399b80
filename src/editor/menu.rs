//! The menu bar and the keyboard shortcuts. Both only name commands, which the app carries out.

use std::path::PathBuf;

use eframe::egui::{self, Key, KeyboardShortcut, Modifiers, Ui};

use super::session::Session;
use crate::formats::Format;
use crate::graph::{presets, sentence_case};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    New,
    Open,
    OpenFile(PathBuf),
    OpenPreset(&'static str),
    Save,
    SaveAs,
    Import,
    Export(Format),
    Quit,
    Undo,
    Redo,
    Delete,
    Group,
    Ungroup,
    FrameAll,
}

impl Command {
    /// Whether it would throw unsaved work away.
    pub fn closes_document(&self) -> bool {
        matches!(self, Self::New | Self::OpenFile(_) | Self::OpenPreset(_) | Self::Quit)
    }
}

const SHIFTED: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Those with Shift come first, because a shortcut also matches with Shift held.
const SHORTCUTS: [(Command, Modifiers, Key); 15] = [
    (Command::Ungroup, SHIFTED, Key::G),
    (Command::Group, Modifiers::COMMAND, Key::G),
    (Command::SaveAs, SHIFTED, Key::S),
    (Command::Redo, SHIFTED, Key::Z),
    (Command::Redo, Modifiers::COMMAND, Key::Y),
    (Command::New, Modifiers::COMMAND, Key::N),
    (Command::Open, Modifiers::COMMAND, Key::O),
    (Command::Save, Modifiers::COMMAND, Key::S),
    (Command::Import, Modifiers::COMMAND, Key::I),
    (Command::Export(Format::Svg), Modifiers::COMMAND, Key::E),
    (Command::Quit, Modifiers::COMMAND, Key::Q),
    (Command::Undo, Modifiers::COMMAND, Key::Z),
    (Command::Delete, Modifiers::NONE, Key::Delete),
    (Command::Delete, Modifiers::NONE, Key::Backspace),
    (Command::FrameAll, Modifiers::NONE, Key::Home),
];

pub fn pressed(context: &egui::Context) -> Option<Command> {
    let typing = context.text_edit_focused();
    let is_for_text =
        |command: &Command| matches!(command, Command::Undo | Command::Redo | Command::Delete | Command::FrameAll);
    let mut free = SHORTCUTS.into_iter().filter(|(command, ..)| !(typing && is_for_text(command)));
    free.find(|&(_, modifiers, key)| context.input_mut(|input| input.consume_key(modifiers, key)))
        .map(|(command, ..)| command)
}

/// Adds the menus to a menu bar.
pub fn show(ui: &mut Ui, session: &Session) -> Option<Command> {
    let mut chosen = None;
    let mut item = |ui: &mut Ui, text: &str, enabled: bool, command: Command| {
        let shortcut =
            SHORTCUTS.iter().find(|entry| entry.0 == command).map(|entry| KeyboardShortcut::new(entry.1, entry.2));
        let button = egui::Button::new(text)
            .shortcut_text(shortcut.map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default());
        if ui.add_enabled(enabled, button).clicked() {
            chosen = Some(command);
        }
    };
    ui.menu_button("File", |ui| {
        item(ui, "New", true, Command::New);
        item(ui, "Open…", true, Command::Open);
        item(ui, "Save", true, Command::Save);
        item(ui, "Save as…", true, Command::SaveAs);
        ui.separator();
        item(ui, "Import a drawing…", true, Command::Import);
        for (format, name) in Format::ALL.into_iter().zip(["SVG", "PNG", "GeoJSON"]) {
            item(ui, &format!("Export {name}…"), true, Command::Export(format));
        }
        ui.separator();
        item(ui, "Quit", true, Command::Quit);
    });
    ui.menu_button("Edit", |ui| {
        item(ui, "Undo", session.can_undo(), Command::Undo);
        item(ui, "Redo", session.can_redo(), Command::Redo);
        for (text, command) in [("Delete", Command::Delete), ("Group", Command::Group), ("Ungroup", Command::Ungroup)] {
            item(ui, text, !session.selected.is_empty(), command);
        }
        item(ui, "Frame all", true, Command::FrameAll);
    });
    ui.menu_button("Presets", |ui| {
        let names: Vec<_> = presets::names().filter_map(|name| Some((name.split_once('/')?, name))).collect();
        for folder in names.chunk_by(|a, b| a.0.0 == b.0.0) {
            ui.menu_button(sentence_case(folder[0].0.0), |ui| {
                egui::ScrollArea::vertical().max_height(480.0).show(ui, |ui| {
                    folder
                        .iter()
                        .for_each(|&((_, stem), name)| item(ui, &sentence_case(stem), true, Command::OpenPreset(name)));
                });
            });
        }
    });
    chosen
}
