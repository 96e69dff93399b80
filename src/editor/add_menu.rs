//! The menu of nodes to add, with a search field.

use std::sync::Arc;

use eframe::egui::{self, Ui};

use crate::graph::{Definition, OUTPUT};
use crate::library::{self, FAMILIES};

/// Shows the nodes that `fit`, and returns the one that was chosen.
pub fn show(ui: &mut Ui, search: &mut String, fits: impl Fn(&Definition) -> bool) -> Option<Arc<Definition>> {
    ui.set_width(210.0);
    let field = ui.add(egui::TextEdit::singleline(search).hint_text("Search nodes"));
    let entered = ui.input(|input| input.key_pressed(egui::Key::Enter));
    field.request_focus();
    let offered = library::built_in().definitions.iter().filter(|node| node.kind != OUTPUT && fits(node));
    let mut chosen = None;
    let mut entry = |ui: &mut Ui, node: &Arc<Definition>, is_first: bool| {
        if ui.add(egui::Button::new(&node.title).selected(is_first)).on_hover_text(&node.help).clicked()
            || (is_first && entered)
        {
            chosen = Some(node.clone());
        }
    };
    if search.trim().is_empty() {
        for (family, heading) in FAMILIES {
            let members: Vec<_> = offered.clone().filter(|node| node.family() == family).collect();
            if !members.is_empty() {
                ui.menu_button(heading, |ui| members.iter().for_each(|node| entry(ui, node, false)));
            }
        }
    } else {
        let mut found: Vec<_> = offered.filter_map(|node| Some((rank(node, search)?, node))).collect();
        found.sort_by_key(|(rank, _)| *rank);
        found.iter().take(10).enumerate().for_each(|(place, (_, node))| entry(ui, node, place == 0));
        if found.is_empty() {
            ui.weak("No node matches.");
        }
    }
    if chosen.is_some() {
        search.clear();
        ui.close();
    }
    chosen
}

/// Lower is better: the start of the title, then any of the title, then the help.
fn rank(node: &Definition, search: &str) -> Option<u8> {
    let (search, title) = (search.trim().to_lowercase(), node.title.to_lowercase());
    let holds_all = |text: &str| search.split_whitespace().all(|word| text.contains(word));
    let everything = format!("{title} {} {}", node.kind, node.help.to_lowercase());
    [title == search, title.starts_with(&search), holds_all(&title), holds_all(&everything)]
        .iter()
        .position(|&found| found)
        .map(|rank| rank as u8)
}
