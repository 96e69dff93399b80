//! The menus that open on the canvas and on a node. A choice in either becomes a gesture.

use eframe::egui::{Pos2, Ui};

use super::NodeView;
use crate::editor::canvas::gesture::{Gesture, WireEnd};
use crate::graph::NodeId;
use crate::graph::pack::pack_of;

impl NodeView<'_> {
    /// With a dangling wire, only the nodes that fit it are offered.
    pub(super) fn show_add_menu(&mut self, ui: &mut Ui, at: Pos2, dangling: Option<WireEnd>) {
        let chosen = self.add_menu.show(ui, self.session, |node| {
            dangling.as_ref().is_none_or(|end| end.fits(node))
        });

        if let Some(kind) = chosen {
            self.gestures.push(Gesture::Add { kind, at, dangling });
        }
    }

    /// The press that opened the menu has selected the node, so the gestures apply to it.
    pub(super) fn show_context_menu(&mut self, ui: &mut Ui, id: &NodeId) {
        let card = &self.cards[id];
        let node = self.session.network().nodes.get(id);
        let is_from_pack = node.is_some_and(|node| pack_of(&node.kind).is_some());
        let preview_text = if self.is_previewed(id) {
            "Preview the output"
        } else {
            "Preview this node"
        };

        let mut entry = |text: &str, gesture: Gesture| {
            if ui.button(text).clicked() {
                self.gestures.push(gesture);
            }
        };
        if !card.outputs.is_empty() {
            entry(preview_text, Gesture::TogglePreview);
        }
        if card.family == "group" {
            entry("Open the group", Gesture::Enter(id.clone()));
            entry("Ungroup", Gesture::Ungroup);
        }
        if is_from_pack {
            entry("Make my own editable copy", Gesture::MakeOwnCopy);
        }
        entry("Bypass", Gesture::Bypass);
        entry("Duplicate", Gesture::Duplicate);
        entry("Group", Gesture::Group);
        entry("Delete", Gesture::Delete);
    }
}
