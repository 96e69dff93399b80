//! The two cards that stand for the inputs and the outputs of an open group.
//!
//! They are not nodes and have no stored position, so they are set on either side of the others.
//! A spare pin, whose name is empty, gives the group a new input or output when it is wired.

use std::sync::Arc;

use eframe::egui::{Pos2, pos2};

use super::{Card, CardRow, Cards, NODE_WIDTH, RowValueOrigin, bounds};
use crate::graph::edit::{GROUP_INPUTS, GROUP_OUTPUTS};
use crate::graph::{Catalogue, Group, Input, Kind, Network, Output, Wire};

/// Adds both to the cards of the group's nodes.
pub fn add_cards(cards: &mut Cards, group: &Group, catalogue: &Catalogue) {
    let nodes = bounds(cards);
    let left = pos2(nodes.left() - NODE_WIDTH - 90.0, nodes.top());
    let right = pos2(nodes.right() + 60.0, nodes.top());

    let outputs = outputs_card(group, cards, right);
    let inputs = inputs_card(&group.network, catalogue, left);
    cards.insert(GROUP_OUTPUTS.into(), outputs);
    cards.insert(GROUP_INPUTS.into(), inputs);
}

/// Seen from inside, each input of the group is an output of this card.
fn inputs_card(network: &Network, catalogue: &Catalogue, at: Pos2) -> Card {
    let mut outputs = Vec::new();
    for parameter in &network.parameters {
        if let Some(Input { name, kind, .. }) = catalogue.parameter_input(network, parameter) {
            outputs.push(Output { name, kind });
        }
    }

    let spare_pin = Output {
        name: String::new(),
        kind: Kind::Text,
    };
    outputs.push(spare_pin);

    Card {
        title: "Group inputs".into(),
        at,
        outputs,
        ..Card::default()
    }
}

/// Seen from inside, each output of the group is an input of this card.
fn outputs_card(group: &Group, cards: &Cards, at: Pos2) -> Card {
    let mut rows = Vec::new();
    for output in &group.outputs {
        rows.push(output_row(&output.name, output.from.wire(), cards));
    }

    // A *for each* group has just one output.
    let is_for_each = group.for_each.is_some();
    if !is_for_each || group.outputs.is_empty() {
        rows.push(output_row("", None, cards));
    }

    let title = if is_for_each {
        "Drawn for each cell"
    } else {
        "Group outputs"
    };
    Card {
        title: title.into(),
        at,
        rows,
        ..Card::default()
    }
}

/// The row's pin takes the kind of whatever is wired into it.
fn output_row(name: &str, wire: Option<&Wire>, cards: &Cards) -> CardRow {
    let kind = wire.and_then(|wire| kind_carried_by(wire, cards));
    let mut input = Input::new(name, "", kind.unwrap_or(Kind::Text));
    if name.is_empty() {
        input.title = "New output".into();
    }

    CardRow {
        input: Arc::new(input),
        wire: wire.cloned(),
        value: String::new(),
        origin: RowValueOrigin::Default,
    }
}

fn kind_carried_by(wire: &Wire, cards: &Cards) -> Option<Kind> {
    let source = cards.get(&wire.node)?;
    Some(source.outputs[source.output_index(wire)?].kind)
}
