//! What the user should know of a graph that came from someone else, above its settings.

use eframe::egui::{Color32, Ui};

use crate::editor::canvas::gesture::Gesture;
use crate::editor::menu::{Command, PackCommand};
use crate::editor::session::Session;
use crate::editor::theme;

pub fn show(ui: &mut Ui, session: &Session) -> Option<Command> {
    let (colours, mut command) = (theme::of(ui), None);
    let mut notice = |colour: Color32, text: &str, offers: Vec<(String, Command)>| {
        ui.colored_label(colour, theme::sentence(text));
        ui.horizontal_wrapped(|ui| {
            command = command.take().or(offers
                .into_iter()
                .filter(|offer| ui.button(&offer.0).clicked())
                .last()
                .map(|offer| offer.1))
        });
        ui.separator();
    };
    if session.is_in_pack() {
        let offer = (
            "Make my own editable copy".into(),
            Command::Canvas(Gesture::OwnCopy),
        );
        notice(
            colours.accent,
            "This node belongs to a pack, so it cannot be changed here.",
            vec![offer],
        );
    }
    for (name, record) in session.document.packs_in_use() {
        let Some(trouble) = &record.trouble else {
            record
                .warning
                .iter()
                .for_each(|warning| notice(colours.accent, warning, Vec::new()));
            continue;
        };
        let other = session
            .shelf
            .versions(&name)
            .next()
            .map(|pack| &pack.manifest.version)
            .filter(|&own| Some(own) != record.version.as_ref());
        let update = other.map(|version| {
            (
                format!("Update this graph to {version}"),
                Command::Pack(PackCommand::Update(name.clone())),
            )
        });
        notice(
            colours.error,
            &trouble.to_string(),
            [(
                "Install a pack…".into(),
                Command::Pack(PackCommand::Install),
            )]
            .into_iter()
            .chain(update)
            .collect(),
        );
    }
    let foreign: Vec<_> = session
        .document
        .foreign_files()
        .iter()
        .map(|path| path.display().to_string())
        .collect();
    if !foreign.is_empty() {
        let text = format!(
            "This graph reads files outside its folder: {}. Exports will not carry them unless you trust them.",
            foreign.join(", ")
        );
        notice(
            colours.accent,
            &text,
            vec![("Trust these files".into(), Command::TrustFiles)],
        );
    }
    command
}
