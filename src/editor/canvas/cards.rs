//! What the canvas shows of each node in the open network.

use std::collections::BTreeMap;
use std::sync::Arc;

use eframe::egui::{Pos2, Rect, Vec2, pos2, vec2};

use crate::editor::session::Session;
use crate::geometry::Quantity;
use crate::graph::edit::{GROUP_INPUTS, GROUP_OUTPUTS};
use crate::graph::{
    Catalogue, Definition, Group, Input, Kind, Literal, NOTE, Network, Node, NodeId, OUTPUT,
    Output, Setting, Wire,
};

pub const NODE_WIDTH: f32 = 150.0;
pub const ROW_HEIGHT: f32 = 16.0;
pub const THUMBNAIL: Vec2 = vec2(NODE_WIDTH, 44.0);
const TITLE_LETTERS: usize = 21;

pub type Cards = BTreeMap<NodeId, Card>;

#[derive(Default)]
pub struct Card {
    pub title: String,
    pub family: String,
    pub at: Pos2,
    pub rows: Vec<Row>,
    pub outputs: Vec<Output>,
    pub has_thumbnail: bool,
    /// How many rows at its foot have been left out, though their room is kept.
    pub folded: usize,
    pub bypassed: bool,
    /// The text of a note.
    pub text: Option<String>,
}

/// An input that has a pin.
pub struct Row {
    pub input: Arc<Input>,
    pub wire: Option<Wire>,
    pub value: String,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Default,
    Set,
    Exposed,
}

pub fn of(session: &Session) -> Cards {
    let (catalogue, network) = (session.catalogue(), session.network());
    let card = |node| {
        Card::new(
            node,
            catalogue.definition(network, node).ok().as_deref(),
            network,
            session.group().is_some(),
        )
    };
    let mut cards: Cards = network
        .nodes
        .iter()
        .map(|(id, node)| (id.clone(), card(node)))
        .collect();
    if let Some(group) = session
        .group()
        .and_then(|name| session.document.groups.get(name))
    {
        let all = cards
            .values()
            .map(Card::rect)
            .reduce(Rect::union)
            .unwrap_or(Rect::ZERO);
        cards.insert(
            GROUP_OUTPUTS.into(),
            group_outputs(group, &cards, pos2(all.right() + 60.0, all.top())),
        );
        cards.insert(
            GROUP_INPUTS.into(),
            group_inputs(
                network,
                &catalogue,
                pos2(all.left() - NODE_WIDTH - 90.0, all.top()),
            ),
        );
    }
    cards
}

impl Card {
    fn new(
        node: &Node,
        definition: Option<&Definition>,
        network: &Network,
        in_group: bool,
    ) -> Self {
        let wire_of = |name: &str| match node.inputs.get(name)? {
            Setting::Parameter(name) if in_group => Some(Wire {
                node: GROUP_INPUTS.into(),
                output: Some(name.clone()),
            }),
            setting => setting.wire().cloned(),
        };
        // Switches and page settings are seldom wired, and would double the height of a node.
        let is_handy = |input: &Input| {
            input.kind.takes_wires()
                && (input.kind != Kind::Toggle || node.kind.starts_with("math."))
                && node.kind != OUTPUT
        };
        let declared = definition.iter().flat_map(|definition| &definition.inputs);
        let shown = declared.filter(|input| {
            input.kind.needs_a_wire()
                || input.per_cell
                || is_handy(input)
                || wire_of(&input.name).is_some()
        });
        let unknown = node.inputs.keys().filter(|name| {
            wire_of(name).is_some() && definition.is_none_or(|known| known.input(name).is_none())
        });
        let row = |input: Arc<Input>| {
            let (wire, setting) = (wire_of(&input.name), node.inputs.get(&input.name));
            let (literal, origin) =
                match setting.map(|setting| (network.resolved(setting), setting)) {
                    Some((Setting::Value(literal), Setting::Parameter(_))) => {
                        (Some(literal), Origin::Exposed)
                    }
                    Some((Setting::Value(literal), _)) => (Some(literal), Origin::Set),
                    _ => (input.default.as_ref(), Origin::Default),
                };
            Row {
                value: literal
                    .filter(|_| wire.is_none())
                    .map(|literal| short(literal, &input))
                    .unwrap_or_default(),
                input,
                wire,
                origin,
            }
        };
        let file_name = |setting: &Setting| match network.resolved(setting) {
            Setting::Value(Literal::File(path) | Literal::Foreign(path)) => {
                Some(path.file_name()?.to_string_lossy().into_owned())
            }
            Setting::Value(
                file @ (Literal::Builtin(_) | Literal::Inside(_) | Literal::Absent(_)),
            ) => Some(file.to_string()),
            _ => None,
        };
        let title = node
            .inputs
            .values()
            .find_map(file_name)
            .unwrap_or_else(|| definition.map_or(&node.kind, |known| &known.title).clone());
        let outputs = definition.map_or_else(
            || Output::only(Kind::Text),
            |definition| definition.outputs.clone(),
        );
        Self {
            title: clipped(&title, TITLE_LETTERS),
            family: definition.map_or("", Definition::family).into(),
            at: pos2(node.at[0] as f32, node.at[1] as f32),
            rows: shown
                .cloned()
                .chain(unknown.map(|name| Arc::new(Input::new(name, "", Kind::Text))))
                .map(row)
                .collect(),
            has_thumbnail: outputs.first().is_some_and(|output| {
                !matches!(
                    output.kind,
                    Kind::Cells
                        | Kind::Grammar
                        | Kind::Rules
                        | Kind::Point
                        | Kind::Text
                        | Kind::Picture
                )
            }),
            folded: 0,
            bypassed: node.bypassed,
            text: (node.kind == NOTE).then(|| {
                if let Some(Setting::Value(text)) = node.inputs.get("text") {
                    text.to_string()
                } else {
                    String::new()
                }
            }),
            outputs: outputs
                .into_iter()
                .filter(|output| output.kind != Kind::Picture)
                .collect(),
        }
    }

    /// Whether its outputs need their names, and so rows of their own.
    pub fn names_outputs(&self) -> bool {
        self.outputs.len() > 1 || self.outputs.iter().any(|output| output.name.is_empty())
    }

    /// Leaves out the last rows that have no wire and need none. Nodes that are too small to read, or
    /// out of sight, are much quicker to draw without them.
    pub fn fold(&mut self) {
        let kept = self
            .rows
            .iter()
            .rposition(|row| row.wire.is_some() || row.input.kind.needs_a_wire())
            .map_or(1, |last| last + 1);
        if self.has_thumbnail && !self.names_outputs() && kept < self.rows.len() {
            self.folded = self.rows.drain(kept..).len();
        }
    }

    /// About where it is drawn.
    pub fn rect(&self) -> Rect {
        Rect::from_min_size(self.at - vec2(10.0, 6.0), self.size())
    }

    pub fn size(&self) -> Vec2 {
        let rows = if self.names_outputs() {
            self.rows.len() + self.outputs.len()
        } else {
            (self.rows.len() + self.folded).max(1)
        };
        let lines = self
            .text
            .iter()
            .flat_map(|text| text.lines())
            .map(|line| 1 + line.chars().count() / 24)
            .sum::<usize>();
        vec2(
            NODE_WIDTH + 22.0,
            36.0 + (ROW_HEIGHT + 3.0) * (rows + lines) as f32
                + if self.has_thumbnail {
                    THUMBNAIL.y + 4.0
                } else {
                    0.0
                },
        )
    }

    /// The wire from one of its outputs. A lone output goes without its name.
    pub fn wire(&self, id: &NodeId, output: usize) -> Option<(Wire, Kind)> {
        let own = self.outputs.get(output)?;
        Some((
            Wire {
                node: id.clone(),
                output: self.names_outputs().then(|| own.name.clone()),
            },
            own.kind,
        ))
    }

    pub fn output_of(&self, wire: &Wire) -> Option<usize> {
        self.outputs
            .iter()
            .position(|output| wire.output.as_ref().is_none_or(|name| output.name == *name))
    }
}

pub fn clipped(text: &str, letters: usize) -> String {
    if text.chars().count() > letters {
        text.chars().take(letters - 1).chain(['…']).collect()
    } else {
        text.into()
    }
}

fn short(literal: &Literal, input: &Input) -> String {
    match literal {
        Literal::Number(number) => clipped(
            &format!(
                "{}{}",
                (number * 100.0).round() / 100.0,
                if input.quantity == Quantity::Angle {
                    "°"
                } else {
                    ""
                }
            ),
            7,
        ),
        other => clipped(&other.to_string(), 10),
    }
}

fn group_inputs(network: &Network, catalogue: &Catalogue, at: Pos2) -> Card {
    let inputs = network
        .parameters
        .iter()
        .filter_map(|parameter| catalogue.parameter_input(network, parameter));
    let outputs = inputs
        .map(|input| Output {
            name: input.name,
            kind: input.kind,
        })
        .chain([Output {
            name: String::new(),
            kind: Kind::Text,
        }]);
    Card {
        title: "Group inputs".into(),
        at,
        outputs: outputs.collect(),
        ..Card::default()
    }
}

fn group_outputs(group: &Group, cards: &Cards, at: Pos2) -> Card {
    let row = |name: &str, wire: Option<&Wire>| {
        let kind = wire.and_then(|wire| {
            cards
                .get(&wire.node)
                .and_then(|card| Some(card.outputs[card.output_of(wire)?].kind))
        });
        let input = Input::new(name, "", kind.unwrap_or(Kind::Text));
        let input = if name.is_empty() {
            Input {
                title: "New output".into(),
                ..input
            }
        } else {
            input
        };
        Row {
            input: Arc::new(input),
            wire: wire.cloned(),
            value: String::new(),
            origin: Origin::Default,
        }
    };
    let new = (group.each.is_none() || group.outputs.is_empty()).then(|| row("", None));
    let rows = group
        .outputs
        .iter()
        .map(|output| row(&output.name, output.from.wire()))
        .chain(new)
        .collect();
    Card {
        title: if group.each.is_some() {
            "Drawn for each cell"
        } else {
            "Group outputs"
        }
        .into(),
        at,
        rows,
        ..Card::default()
    }
}
