//! The menus and the keyboard shortcuts.
//!
//! Both come from the one table [`MENUS`], as the help sheet does, so they cannot disagree. They
//! only name an [`EditorCommand`], which the app carries out.

mod command;

use eframe::egui::{self, Event, Key, KeyboardShortcut, Modifiers, Ui};

use super::app::AppView;
use super::canvas::gesture::Gesture;

pub use command::{EditorCommand, PackCommand};

pub struct Menu {
    title: &'static str,
    pub entries: &'static [MenuEntry],
}

pub struct MenuEntry {
    pub title: &'static str,
    /// The menu shows only the first.
    pub shortcuts: &'static [KeyboardShortcut],
    command: EditorCommand,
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

/// Declares [`MENUS`]. An entry is written as `"Title" [shortcuts] => command;`.
macro_rules! menus {
    ($($menu:literal { $($title:literal [$($shortcut:expr),*] => $command:expr;)* })*) => {
        pub const MENUS: &[Menu] = &[$(Menu {
            title: $menu,
            entries: &[$(MenuEntry {
                title: $title,
                shortcuts: &[$($shortcut),*],
                command: $command,
            }),*],
        }),*];
    };
}

menus! {
    "File" {
        "New" [ctrl(Key::N)] => EditorCommand::New;
        "Open…" [ctrl(Key::O)] => EditorCommand::Open;
        "Save" [ctrl(Key::S)] => EditorCommand::Save;
        "Save as…" [ctrl_shift(Key::S)] => EditorCommand::SaveAs;
        "Save for sharing…" [] => EditorCommand::Share;
        "Install a pack…" [] => EditorCommand::Pack(PackCommand::Install);
        "Import a drawing or photo…" [ctrl(Key::I)] => EditorCommand::Import;
        "Export…" [ctrl(Key::E)] => EditorCommand::Export;
        "Quit" [ctrl(Key::Q)] => EditorCommand::Quit;
    }
    "Edit" {
        "Undo" [ctrl(Key::Z)] => EditorCommand::Undo;
        "Redo" [ctrl_shift(Key::Z), ctrl(Key::Y)] => EditorCommand::Redo;
        "Cut" [ctrl(Key::X)] => EditorCommand::Cut;
        "Copy" [ctrl(Key::C)] => EditorCommand::Copy;
        "Paste" [ctrl(Key::V)] => EditorCommand::RequestPaste;
        "Duplicate" [ctrl(Key::D), shift(Key::D)] => EditorCommand::Canvas(Gesture::Duplicate);
        "Delete" [plain(Key::Delete), plain(Key::Backspace), plain(Key::X)]
            => EditorCommand::Canvas(Gesture::Delete);
        "Select all" [ctrl(Key::A), plain(Key::A)] => EditorCommand::Canvas(Gesture::SelectAll);
    }
    "Node" {
        "Add a node…" [plain(Key::Tab), shift(Key::A)] => EditorCommand::AddNode;
        "Preview it, or the output again" [plain(Key::V)]
            => EditorCommand::Canvas(Gesture::TogglePreview);
        "Bypass" [plain(Key::M)] => EditorCommand::Canvas(Gesture::Bypass);
        "Group" [ctrl(Key::G)] => EditorCommand::Canvas(Gesture::Group);
        "Ungroup" [ctrl_shift(Key::G)] => EditorCommand::Canvas(Gesture::Ungroup);
        "Make my own editable copy" [] => EditorCommand::Canvas(Gesture::MakeOwnCopy);
        "Save as a pack node…" [] => EditorCommand::Pack(PackCommand::SaveNode);
        "Tidy the layout" [plain(Key::L)] => EditorCommand::Canvas(Gesture::Tidy);
    }
    "View" {
        "Gallery of presets" [ctrl(Key::Num1)] => EditorCommand::Show(AppView::Gallery);
        "Picture and sliders" [ctrl(Key::Num2)] => EditorCommand::Show(AppView::Picture);
        "Graph of nodes" [ctrl(Key::Num3)] => EditorCommand::Show(AppView::Graph);
        "Node packs" [ctrl(Key::Num4)] => EditorCommand::Show(AppView::Packs);
        "Variations…" [ctrl(Key::R)] => EditorCommand::Variations;
        "Frame all nodes" [plain(Key::Home), plain(Key::F)] => EditorCommand::FrameAll;
        "Fit the page" [shift(Key::F)] => EditorCommand::FitPage;
        "Light theme" [] => EditorCommand::Theme { dark: Some(false) };
        "Dark theme" [] => EditorCommand::Theme { dark: Some(true) };
        "The system's theme" [] => EditorCommand::Theme { dark: None };
    }
    "Help" {
        "Mouse and keys" [plain(Key::F1)] => EditorCommand::Help;
    }
}

/// Adds the menus to a menu bar, and returns the command that was chosen.
pub fn show(
    ui: &mut Ui,
    view: AppView,
    is_enabled: impl Fn(&EditorCommand) -> bool,
) -> Option<EditorCommand> {
    let mut chosen = None;
    for menu in MENUS {
        if menu.entries_in(view).next().is_none() {
            continue;
        }

        ui.menu_button(menu.title, |ui| {
            for entry in menu.entries_in(view) {
                let button = entry.button(ui.ctx());
                if ui.add_enabled(is_enabled(&entry.command), button).clicked() {
                    chosen = Some(entry.command.clone());
                }
            }
        });
    }
    chosen
}

impl Menu {
    fn entries_in(&self, view: AppView) -> impl Iterator<Item = &MenuEntry> {
        self.entries
            .iter()
            .filter(move |entry| entry.command.applies_in(view))
    }
}

impl MenuEntry {
    fn button(&self, context: &egui::Context) -> egui::Button<'static> {
        let button = egui::Button::new(self.title);
        match self.shortcuts.first() {
            Some(shortcut) => button.shortcut_text(context.format_shortcut(shortcut)),
            None => button,
        }
    }

    fn has_shortcut(&self, key: Key, modifiers: Modifiers) -> bool {
        self.shortcuts.iter().any(|shortcut| {
            shortcut.logical_key == key && modifiers.matches_exact(shortcut.modifiers)
        })
    }
}

/// Removes the first shortcut from this frame's input, and returns its command.
pub fn take_shortcut(context: &egui::Context, view: AppView) -> Option<EditorCommand> {
    // An open popup counts too: it has its own use for the keys.
    let is_typing = context.text_edit_focused() || egui::Popup::is_any_open(context);

    context.input_mut(|input| {
        let (index, command) = input.events.iter().enumerate().find_map(|(index, event)| {
            let command = command_for(event, is_typing)?;
            command.applies_in(view).then_some((index, command))
        })?;
        input.events.remove(index);

        // The letter of a shortcut must not be typed into a search field that it opens.
        if !is_typing {
            input
                .events
                .retain(|event| !matches!(event, Event::Text(_)));
        }
        Some(command)
    })
}

/// The command that an event stands for. While the user types, the keys that also edit text are
/// left to the field that has the focus.
fn command_for(event: &Event, is_typing: bool) -> Option<EditorCommand> {
    match event {
        // egui turns the clipboard's shortcuts into events of their own.
        Event::Copy if !is_typing => Some(EditorCommand::Copy),
        Event::Cut if !is_typing => Some(EditorCommand::Cut),
        Event::Paste(text) if !is_typing => Some(EditorCommand::Paste(text.clone())),
        Event::Key {
            key,
            modifiers,
            pressed: true,
            ..
        } => command_for_key(*key, *modifiers, is_typing),
        _ => None,
    }
}

fn command_for_key(key: Key, modifiers: Modifiers, is_typing: bool) -> Option<EditorCommand> {
    let (menu, entry) = MENUS.iter().find_map(|menu| {
        let entry = menu
            .entries
            .iter()
            .find(|entry| entry.has_shortcut(key, modifiers))?;
        Some((menu, entry))
    })?;

    // A field has its own undo and selection, and takes every plain key but F1.
    let edits_graph = matches!(menu.title, "Edit" | "Node");
    let works_while_typing = !edits_graph && (modifiers.command || key == Key::F1);
    (!is_typing || works_while_typing).then(|| entry.command.clone())
}
