//! Keeps snarl's copy of the graph the same as the cards.
//!
//! Only the differences are applied, so a node keeps its snarl id from frame to frame. Snarl uses
//! that id to remember the node's size and the wire that is being dragged from it.

use std::collections::{BTreeMap, HashSet};

use egui_snarl::{InPinId, NodeId as SnarlId, OutPinId, Snarl};

use super::cards::Cards;
use crate::graph::NodeId;

type SnarlIds = BTreeMap<NodeId, SnarlId>;

pub fn update(snarl: &mut Snarl<NodeId>, cards: &Cards) {
    let snarl_ids = update_nodes(snarl, cards);
    update_wires(snarl, wires_of(cards, &snarl_ids));
}

/// Removes, adds and moves snarl's nodes. Returns the snarl id of every card.
fn update_nodes(snarl: &mut Snarl<NodeId>, cards: &Cards) -> SnarlIds {
    let mut snarl_ids: SnarlIds = snarl
        .node_ids()
        .map(|(snarl_id, id)| (id.clone(), snarl_id))
        .collect();

    for (_, removed) in snarl_ids.extract_if(.., |id, _| !cards.contains_key(id)) {
        snarl.remove_node(removed);
    }

    for (id, card) in cards {
        let snarl_id = *snarl_ids
            .entry(id.clone())
            .or_insert_with(|| snarl.insert_node(card.at, id.clone()));
        if let Some(info) = snarl.get_node_info_mut(snarl_id) {
            info.pos = card.at;
        }
    }
    snarl_ids
}

/// The cards' wires, as pairs of snarl's pins. A wire from a missing node or output is left out.
fn wires_of(cards: &Cards, snarl_ids: &SnarlIds) -> HashSet<(OutPinId, InPinId)> {
    let mut wires = HashSet::new();
    for (id, card) in cards {
        for (input, wire) in card.wires() {
            let source = cards.get(&wire.node);
            let Some(output) = source.and_then(|source| source.output_index(wire)) else {
                continue;
            };

            let from = OutPinId {
                node: snarl_ids[&wire.node],
                output,
            };
            let to = InPinId {
                node: snarl_ids[id],
                input,
            };
            wires.insert((from, to));
        }
    }
    wires
}

fn update_wires(snarl: &mut Snarl<NodeId>, wanted: HashSet<(OutPinId, InPinId)>) {
    let mut missing = wanted;
    let mut stale = Vec::new();
    for wire in snarl.wires() {
        let is_wanted = missing.remove(&wire);
        if !is_wanted {
            stale.push(wire);
        }
    }

    for (from, to) in stale {
        snarl.disconnect(from, to);
    }
    for (from, to) in missing {
        snarl.connect(from, to);
    }
}
