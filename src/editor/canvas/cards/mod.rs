//! What the canvas shows of each node in the open network.
//!
//! A [`Card`] is a node's title, its rows of inputs and its outputs, ready to draw. Cards are made
//! afresh from the document whenever they are needed, so they cannot go stale. An open group has
//! two more cards, which are not nodes: one for its inputs and one for its outputs.

mod group_ends;
mod of_node;

use std::collections::BTreeMap;
use std::sync::Arc;

use eframe::egui::{Pos2, Rect, Vec2, vec2};

use crate::editor::session::Session;
use crate::graph::{Input, NodeId, Output, Wire};

/// The width of a card's content, without its margins.
pub const NODE_WIDTH: f32 = 150.0;
pub const ROW_HEIGHT: f32 = 16.0;
pub const ROW_GAP: f32 = 3.0;
pub const THUMBNAIL_SIZE: Vec2 = vec2(NODE_WIDTH, 44.0);
/// How many characters fit in a title or a row.
pub const CHARS_PER_ROW: usize = 21;
/// About how many characters fit on a line of a note, before it wraps.
const CHARS_PER_NOTE_LINE: usize = 24;

pub type Cards = BTreeMap<NodeId, Card>;

#[derive(Default)]
pub struct Card {
    pub title: String,
    /// The node's family, which gives the header its colour. It is empty if there is none.
    pub family: String,
    /// The top left corner of its content, on the canvas.
    pub at: Pos2,
    pub rows: Vec<CardRow>,
    pub outputs: Vec<Output>,
    pub has_thumbnail: bool,
    /// How many rows [`Card::fold`] has left out. Their room is kept.
    pub folded_rows: usize,
    pub is_bypassed: bool,
    /// The text, if the node is a note.
    pub note: Option<String>,
}

/// An input that has a pin.
pub struct CardRow {
    pub input: Arc<Input>,
    pub wire: Option<Wire>,
    /// The value in a few characters. It is empty if the input has a wire.
    pub value: String,
    pub origin: RowValueOrigin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowValueOrigin {
    Default,
    SetOnNode,
    Parameter,
}

pub fn of_open_network(session: &Session) -> Cards {
    let catalogue = session.catalogue();
    let network = session.network();
    let group_name = session.current_group();

    let mut cards = Cards::new();
    for (id, node) in &network.nodes {
        let definition = catalogue.definition(network, node).ok();
        let source = of_node::CardSource {
            node,
            definition: definition.as_deref(),
            network,
            is_in_group: group_name.is_some(),
        };
        cards.insert(id.clone(), source.to_card());
    }

    if let Some(group) = group_name.and_then(|name| session.document.groups.get(name)) {
        group_ends::add_cards(&mut cards, group, &catalogue);
    }
    cards
}

/// The smallest rectangle around all the cards.
pub fn bounds(cards: &Cards) -> Rect {
    let rects = cards.values().map(Card::rect);
    rects.reduce(Rect::union).unwrap_or(Rect::ZERO)
}

/// The height of some rows, with their gaps.
pub fn height_of_rows(count: usize) -> f32 {
    (ROW_HEIGHT + ROW_GAP) * count as f32
}

/// A text cut down to at most `max_chars` characters. If it was cut, the last is an ellipsis.
pub fn ellipsized(text: &str, max_chars: usize) -> String {
    if text.chars().count() > max_chars {
        text.chars().take(max_chars - 1).chain(['…']).collect()
    } else {
        text.into()
    }
}

impl Card {
    /// Whether its outputs are labelled, and so need rows of their own.
    ///
    /// An output with an empty name is the pin that makes a new input of a group.
    pub fn has_named_outputs(&self) -> bool {
        self.outputs.len() > 1 || self.outputs.iter().any(|output| output.name.is_empty())
    }

    /// Leaves out the last rows that have no wire and need none, so that it draws faster.
    ///
    /// The thumbnail takes up their room, so the card keeps its size and its wires stay in place.
    pub fn fold(&mut self) {
        let is_needed = |row: &CardRow| row.wire.is_some() || row.input.kind.needs_a_wire();
        let last_needed = self.rows.iter().rposition(is_needed).unwrap_or(0);
        let kept = last_needed + 1;

        if self.has_thumbnail && !self.has_named_outputs() && kept < self.rows.len() {
            self.folded_rows = self.rows.len() - kept;
            self.rows.truncate(kept);
        }
    }

    /// An estimate of where it will be drawn, with its margins.
    pub fn rect(&self) -> Rect {
        let margin = vec2(10.0, 6.0);
        Rect::from_min_size(self.at - margin, self.size())
    }

    /// An estimate of its size, with its margins.
    pub fn size(&self) -> Vec2 {
        const SIDE_MARGINS: f32 = 22.0;
        const HEADER_AND_MARGINS: f32 = 36.0;

        // A lone output shares the first row with an input.
        let rows = if self.has_named_outputs() {
            self.rows.len() + self.outputs.len()
        } else {
            (self.rows.len() + self.folded_rows).max(1)
        };
        let note_lines = self.note.as_deref().map_or(0, wrapped_line_count);
        let thumbnail_height = if self.has_thumbnail {
            THUMBNAIL_SIZE.y + 4.0
        } else {
            0.0
        };

        let height = HEADER_AND_MARGINS + height_of_rows(rows + note_lines) + thumbnail_height;
        vec2(NODE_WIDTH + SIDE_MARGINS, height)
    }

    /// The wires into its inputs, each with the index of its row.
    pub fn wires(&self) -> impl Iterator<Item = (usize, &Wire)> {
        let rows = self.rows.iter().enumerate();
        rows.filter_map(|(index, row)| Some((index, row.wire.as_ref()?)))
    }

    /// Which of its outputs a wire comes from. A wire that names none comes from the first.
    pub fn output_index(&self, wire: &Wire) -> Option<usize> {
        self.outputs
            .iter()
            .position(|output| wire.output.as_ref().is_none_or(|name| output.name == *name))
    }
}

fn wrapped_line_count(note: &str) -> usize {
    note.lines()
        .map(|line| 1 + line.chars().count() / CHARS_PER_NOTE_LINE)
        .sum()
}
