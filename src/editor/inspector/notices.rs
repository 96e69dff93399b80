//! Notices above the inspector, about a graph that came from someone else.
//!
//! They tell of packs that are read-only, missing or changed, and of files that are not yet
//! trusted. Each has buttons for the commands that would resolve it.

use eframe::egui::{Color32, Ui};

use crate::editor::canvas::gesture::Gesture;
use crate::editor::menu::{EditorCommand, PackCommand};
use crate::editor::session::Session;
use crate::editor::theme::{self, ThemeColours};

struct PanelNotice {
    colour: Color32,
    text: String,
    buttons: Vec<NoticeButton>,
}

struct NoticeButton {
    text: String,
    command: EditorCommand,
}

/// Returns the command of the button that was clicked.
pub fn show(ui: &mut Ui, session: &Session) -> Option<EditorCommand> {
    let colours = theme::colours(ui);
    let mut notices = Vec::new();
    notices.extend(read_only_notice(session, colours));
    notices.extend(pack_notices(session, colours));
    notices.extend(untrusted_files_notice(session, colours));

    let mut clicked = None;
    for notice in notices {
        ui.colored_label(notice.colour, theme::as_sentence(&notice.text));
        ui.horizontal_wrapped(|ui| {
            for button in notice.buttons {
                if ui.button(button.text).clicked() {
                    clicked = Some(button.command);
                }
            }
        });
        ui.separator();
    }
    clicked
}

impl PanelNotice {
    fn new(colour: Color32, text: impl Into<String>) -> Self {
        Self {
            colour,
            text: text.into(),
            buttons: Vec::new(),
        }
    }

    fn with_button(mut self, text: impl Into<String>, command: EditorCommand) -> Self {
        let text = text.into();
        self.buttons.push(NoticeButton { text, command });
        self
    }
}

fn read_only_notice(session: &Session, colours: &ThemeColours) -> Option<PanelNotice> {
    if !session.is_in_pack() {
        return None;
    }

    let text = "This node belongs to a pack, so it cannot be changed here.";
    let make_copy = EditorCommand::Canvas(Gesture::MakeOwnCopy);
    Some(PanelNotice::new(colours.accent, text).with_button("Make my own editable copy", make_copy))
}

/// One for each pack that lacks a node of the graph, or that may now draw something else.
fn pack_notices(session: &Session, colours: &ThemeColours) -> Vec<PanelNotice> {
    let mut notices = Vec::new();
    for (name, usage) in session.document.packs_in_use() {
        if let Some(error) = &usage.link_error {
            let mut notice = PanelNotice::new(colours.error, error.to_string())
                .with_button("Install a pack…", EditorCommand::Pack(PackCommand::Install));

            if let Some(newest) = session.shelf.versions(&name).next()
                && usage.version.as_ref() != Some(&newest.manifest.version)
            {
                let text = format!("Update this graph to {}", newest.manifest.version);
                notice = notice
                    .with_button(text, EditorCommand::Pack(PackCommand::Update(name.clone())));
            }
            notices.push(notice);
        } else if let Some(warning) = &usage.warning {
            notices.push(PanelNotice::new(colours.accent, warning));
        }
    }
    notices
}

fn untrusted_files_notice(session: &Session, colours: &ThemeColours) -> Option<PanelNotice> {
    let files = session.document.untrusted_files();
    if files.is_empty() {
        return None;
    }

    let paths: Vec<_> = files
        .iter()
        .map(|path| path.display().to_string())
        .collect();
    let text = format!(
        "This graph reads files outside its folder: {}. \
         Exports will not carry them unless you trust them.",
        paths.join(", ")
    );
    let notice = PanelNotice::new(colours.accent, text);
    Some(notice.with_button("Trust these files", EditorCommand::TrustFiles))
}
