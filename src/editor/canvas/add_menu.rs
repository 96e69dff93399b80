//! The menu of nodes to add, with a search field.

use std::sync::Arc;

use eframe::egui::{self, Key, Ui};

use crate::editor::session::{NEW_FOR_EACH, Session};
use crate::graph::pack::pack_of;
use crate::graph::{Definition, FOR_EACH, OUTPUT};
use crate::library::{self, FAMILIES};

const MOST_FOUND: usize = 10;

#[derive(Default)]
pub struct Search {
    text: String,
    /// The result that Enter adds.
    place: usize,
    /// The pass in which it was last drawn.
    seen: u64,
}

/// Everything that can be added: the library, new *for each* groups, the document's own groups, and packs' nodes.
fn offered(session: &Session) -> Vec<Arc<Definition>> {
    let library = library::built_in();
    let for_each = |cell: &str| {
        let mapper = library.find(FOR_EACH).ok()?;
        let help =
            format!("A group that is run for each {cell}, and draws whatever you build in it.");
        let (kind, title, inputs) = (
            format!("{NEW_FOR_EACH}{cell}"),
            format!("For each {cell}"),
            mapper.inputs[..1].to_vec(),
        );
        Some(Arc::new(Definition {
            kind,
            title,
            help,
            inputs,
            ..Definition::clone(&mapper)
        }))
    };
    let catalogue = session.catalogue();
    let groups = session
        .document
        .groups
        .keys()
        .filter(|name| pack_of(name).is_none())
        .filter_map(|name| catalogue.group(name).ok());
    let built_in = library
        .definitions
        .iter()
        .filter(|node| node.kind != OUTPUT)
        .cloned();
    built_in
        .chain(["face", "edge", "vertex"].into_iter().filter_map(for_each))
        .chain(groups)
        .chain(session.shelf.definitions().iter().cloned())
        .collect()
}

impl Search {
    /// Shows the nodes that `fit`, and returns the kind that was chosen.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        fits: impl Fn(&Definition) -> bool,
    ) -> Option<String> {
        // The canvas does not tell when its menu closes, so a gap shows that this is another search.
        let pass = ui.ctx().cumulative_pass_nr();
        if pass > std::mem::replace(&mut self.seen, pass) + 1 {
            *self = Self {
                seen: pass,
                ..Self::default()
            };
        }
        ui.set_width(220.0);
        let [up, down, entered] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key)));
        let field = ui.add(
            egui::TextEdit::singleline(&mut self.text)
                .hint_text("Search nodes")
                .lock_focus(true),
        );
        field.request_focus();
        let offered: Vec<_> = offered(session)
            .into_iter()
            .filter(|node| fits(node))
            .collect();
        let mut chosen = None;
        let mut entry = |ui: &mut Ui, node: &Arc<Definition>, is_next: bool| {
            if ui
                .add(egui::Button::new(&node.title).selected(is_next))
                .on_hover_text(&node.help)
                .clicked()
                || (is_next && entered)
            {
                chosen = Some(node.kind.clone());
            }
        };
        if self.text.trim().is_empty() {
            let own = FAMILIES
                .into_iter()
                .chain([("group", "This graph's groups")])
                .map(|(family, heading)| (family.to_string(), heading.to_string()));
            let packs = session
                .shelf
                .newest()
                .map(|pack| (format!("{}:", pack.manifest.name), pack.manifest.title()));
            for (family, heading) in own.chain(packs) {
                let members: Vec<_> = offered
                    .iter()
                    .filter(|node| {
                        if pack_of(&node.kind).is_some() {
                            family.ends_with(':') && node.kind.starts_with(&family)
                        } else {
                            node.family() == family
                        }
                    })
                    .collect();
                if !members.is_empty() {
                    ui.menu_button(heading, |ui| {
                        members.iter().for_each(|node| entry(ui, node, false))
                    });
                }
            }
        } else {
            let mut found: Vec<_> = offered
                .iter()
                .filter_map(|node| Some((rank(node, &self.text)?, node)))
                .collect();
            found.sort_by_key(|(rank, _)| *rank);
            found.truncate(MOST_FOUND);
            let moved = (self.place + usize::from(down))
                .saturating_sub(up.into())
                .min(found.len().saturating_sub(1));
            self.place = if field.changed() { 0 } else { moved };
            found
                .iter()
                .enumerate()
                .for_each(|(place, (_, node))| entry(ui, node, place == self.place));
            if found.is_empty() {
                ui.weak("No node matches.");
            }
        }
        if chosen.is_some() {
            *self = Self::default();
            ui.close();
        }
        chosen
    }
}

/// Lower is better: the title, then the words that it also goes by, then the help, then a near miss.
fn rank(node: &Definition, search: &str) -> Option<usize> {
    let (search, title) = (search.trim().to_lowercase(), node.title.to_lowercase());
    let names = format!("{title} {}", node.synonyms);
    let holds_all = |text: &str, alike: fn(&str, &str) -> bool| {
        search
            .split_whitespace()
            .all(|word| text.split([' ', '.', ':']).any(|own| alike(own, word)))
    };
    let starts = |own: &str, word: &str| own.starts_with(word);
    let slip =
        |own: &str, word: &str| word.len() > 3 && strsim::damerau_levenshtein(own, word) <= 1;
    let everything = format!("{names} {} {}", node.kind, node.help.to_lowercase());
    let tests = [
        title == search,
        title.starts_with(&search),
        holds_all(&title, starts),
        holds_all(&names, starts),
        holds_all(&everything, starts),
        holds_all(&names, slip),
    ];
    tests.iter().position(|&found| found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_node_on_offer_has_a_menu_to_stand_in() {
        let session = Session::blank(crate::host::desktop());
        for node in offered(&session) {
            let has_menu = match pack_of(&node.kind) {
                Some(pack) => session.shelf.versions(pack).next().is_some(),
                None => FAMILIES.iter().any(|family| family.0 == node.family()),
            };
            assert!(has_menu, "{}", node.kind);
        }
    }
}
