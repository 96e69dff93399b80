//! The menu of nodes to add.
//!
//! While its search field is empty, it has a submenu for each family and each pack. Once something
//! is typed, it lists the best matches, and Enter adds the one that is highlighted.

use std::sync::Arc;

use eframe::egui::{self, Key, Ui};

use crate::editor::session::{NEW_FOR_EACH_PREFIX, Session};
use crate::graph::pack::pack_of;
use crate::graph::{Definition, FOR_EACH, OUTPUT};
use crate::library::{self, FAMILIES};

const MAX_MATCHES: usize = 10;

#[derive(Default)]
pub struct AddMenu {
    query: String,
    /// The index of the match that Enter adds.
    highlighted: usize,
    /// The egui pass in which the menu was last drawn.
    last_pass: u64,
}

/// Which of the keys that steer the list of matches were pressed in this frame.
struct ListKeys {
    up: bool,
    down: bool,
    enter: bool,
}

impl ListKeys {
    fn consume(ui: &Ui) -> Self {
        let consume = |key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key));
        Self {
            up: consume(Key::ArrowUp),
            down: consume(Key::ArrowDown),
            enter: consume(Key::Enter),
        }
    }
}

impl AddMenu {
    /// Offers the nodes for which `fits` is true, and returns the kind of the one that was chosen.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        fits: impl Fn(&Definition) -> bool,
    ) -> Option<String> {
        self.reset_if_reopened(ui);
        ui.set_width(220.0);

        // The keys are taken first, or the text field would act on them.
        let keys = ListKeys::consume(ui);
        let field = egui::TextEdit::singleline(&mut self.query)
            .hint_text("Search nodes")
            .lock_focus(true);
        let field = ui.add(field);
        field.request_focus();

        let mut nodes = addable_nodes(session);
        nodes.retain(|node| fits(node));

        let chosen = if self.query.trim().is_empty() {
            show_submenus(ui, session, &nodes)
        } else {
            self.show_matches(ui, &nodes, &keys, field.changed())
        };
        if chosen.is_some() {
            *self = Self::default();
            ui.close();
        }
        chosen
    }

    /// Snarl does not tell when its menu closes. A pass without the menu shows that it did.
    fn reset_if_reopened(&mut self, ui: &Ui) {
        let pass = ui.ctx().cumulative_pass_nr();
        if pass > self.last_pass + 1 {
            *self = Self::default();
        }
        self.last_pass = pass;
    }

    fn show_matches(
        &mut self,
        ui: &mut Ui,
        nodes: &[Arc<Definition>],
        keys: &ListKeys,
        has_query_changed: bool,
    ) -> Option<String> {
        let matches = best_matches(nodes, &self.query);

        self.highlighted = if has_query_changed {
            0
        } else {
            let last = matches.len().saturating_sub(1);
            let moved_down = self.highlighted + usize::from(keys.down);
            moved_down.saturating_sub(usize::from(keys.up)).min(last)
        };

        let mut chosen = None;
        for (index, node) in matches.iter().enumerate() {
            let is_highlighted = index == self.highlighted;
            let button = node_button(ui, node, is_highlighted);
            if button.clicked() || (is_highlighted && keys.enter) {
                chosen = Some(node.kind.clone());
            }
        }
        if matches.is_empty() {
            ui.weak("No node matches.");
        }
        chosen
    }
}

/// The library's nodes, new *for each* groups, the document's own groups, and the packs' nodes.
fn addable_nodes(session: &Session) -> Vec<Arc<Definition>> {
    let built_in = library::built_in().definitions.iter();
    let mut nodes: Vec<_> = built_in
        .filter(|node| node.kind != OUTPUT)
        .cloned()
        .collect();

    nodes.extend(
        ["face", "edge", "vertex"]
            .into_iter()
            .filter_map(new_for_each_group),
    );

    let catalogue = session.catalogue();
    for name in session.document.groups.keys() {
        if pack_of(name).is_none() {
            nodes.extend(catalogue.group(name).ok());
        }
    }

    nodes.extend(session.shelf.definitions().iter().cloned());
    nodes
}

/// Stands in the menu for a *for each* group, which does not exist until it is chosen.
fn new_for_each_group(cell: &str) -> Option<Arc<Definition>> {
    let mapper = library::built_in().find(FOR_EACH).ok()?;
    Some(Arc::new(Definition {
        kind: format!("{NEW_FOR_EACH_PREFIX}{cell}"),
        title: format!("For each {cell}"),
        help: format!("A group that is run for each {cell}, and draws whatever you build in it."),
        inputs: mapper.inputs[..1].to_vec(),
        ..Definition::clone(&mapper)
    }))
}

fn show_submenus(ui: &mut Ui, session: &Session, nodes: &[Arc<Definition>]) -> Option<String> {
    let mut chosen = None;

    let groups = ("group", "This graph's groups");
    for (family, heading) in FAMILIES.into_iter().chain([groups]) {
        let is_member =
            |node: &Definition| pack_of(&node.kind).is_none() && node.family() == family;
        chosen = show_submenu(ui, heading, nodes, is_member).or(chosen);
    }

    for pack in session.shelf.newest_packs() {
        let is_member = |node: &Definition| pack_of(&node.kind) == Some(&pack.manifest.name);
        chosen = show_submenu(ui, &pack.manifest.title(), nodes, is_member).or(chosen);
    }
    chosen
}

/// Shows nothing if the submenu would be empty.
fn show_submenu(
    ui: &mut Ui,
    heading: &str,
    nodes: &[Arc<Definition>],
    is_member: impl Fn(&Definition) -> bool,
) -> Option<String> {
    let members: Vec<_> = nodes.iter().filter(|node| is_member(node)).collect();
    if members.is_empty() {
        return None;
    }

    let mut chosen = None;
    ui.menu_button(heading, |ui| {
        for node in members {
            if node_button(ui, node, false).clicked() {
                chosen = Some(node.kind.clone());
            }
        }
    });
    chosen
}

fn node_button(ui: &mut Ui, node: &Definition, is_highlighted: bool) -> egui::Response {
    let button = egui::Button::new(&node.title).selected(is_highlighted);
    ui.add(button).on_hover_text(&node.help)
}

/// The best first. Nodes that match equally well keep their order.
fn best_matches<'a>(nodes: &'a [Arc<Definition>], query: &str) -> Vec<&'a Arc<Definition>> {
    let query = query.trim().to_lowercase();
    let mut ranked: Vec<_> = nodes
        .iter()
        .filter_map(|node| Some((match_rank(node, &query)?, node)))
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.truncate(MAX_MATCHES);

    ranked.into_iter().map(|(_, node)| node).collect()
}

/// How well a node matches a query, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MatchRank {
    WholeTitle,
    StartOfTitle,
    WordsOfTitle,
    Synonyms,
    KindOrHelp,
    Misspelt,
}

/// The query must be trimmed and in lower case.
fn match_rank(node: &Definition, query: &str) -> Option<MatchRank> {
    let title = node.title.to_lowercase();
    let names = format!("{title} {}", node.synonyms);
    let all_text = format!("{names} {} {}", node.kind, node.help.to_lowercase());

    let is_prefix = |typed: &str, word: &str| word.starts_with(typed);
    let is_one_typo_away =
        |typed: &str, word: &str| typed.len() > 3 && strsim::damerau_levenshtein(word, typed) <= 1;

    if title == query {
        Some(MatchRank::WholeTitle)
    } else if title.starts_with(query) {
        Some(MatchRank::StartOfTitle)
    } else if has_every_word(&title, query, is_prefix) {
        Some(MatchRank::WordsOfTitle)
    } else if has_every_word(&names, query, is_prefix) {
        Some(MatchRank::Synonyms)
    } else if has_every_word(&all_text, query, is_prefix) {
        Some(MatchRank::KindOrHelp)
    } else if has_every_word(&names, query, is_one_typo_away) {
        Some(MatchRank::Misspelt)
    } else {
        None
    }
}

/// Whether each word of the query `matches` some word of the text.
fn has_every_word(text: &str, query: &str, matches: fn(&str, &str) -> bool) -> bool {
    query.split_whitespace().all(|typed| {
        let mut words = text.split([' ', '.', ':']);
        words.any(|word| matches(typed, word))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_node_on_offer_has_a_menu_to_stand_in() {
        let session = Session::blank(crate::host::desktop());

        for node in addable_nodes(&session) {
            let has_menu = match pack_of(&node.kind) {
                Some(pack) => session.shelf.versions(pack).next().is_some(),
                None => FAMILIES.iter().any(|&(family, _)| family == node.family()),
            };
            assert!(has_menu, "{}", node.kind);
        }
    }
}
