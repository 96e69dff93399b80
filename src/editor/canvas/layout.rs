//! Places nodes on the canvas: a tidy layout of a whole network, and room for new nodes.
//!
//! The tidy layout is layered. A node's column is its longest path to a node that nothing uses, so
//! every wire runs from left to right. Sizes come from the cards, so nothing need be drawn first.
//!
//! A node's *users* are the nodes that it feeds. On the canvas, y grows downwards.

use std::collections::BTreeMap;

use eframe::egui::{Rect, vec2};

use super::cards::{self, Card, Cards};
use crate::editor::session::Session;
use crate::graph::{Kind, NodeId};

const COLUMN_WIDTH: i32 = 220;
/// A block has a column of patterns, one of fills, and one for the node that gathers them.
const FILL_BLOCK_COLUMNS: usize = 3;
/// The least room between two nodes in a column.
const NODE_GAP: i32 = 30;

/// Nodes are moved clear of others in steps of this length.
const CLEARING_STEP: i32 = 20;
/// The search for a clear place gives up this many steps away.
const MAX_CLEARING_STEPS: i32 = 400;

type NodePositions = BTreeMap<NodeId, [i32; 2]>;

/// The input end of a wire.
struct WireTarget<'a> {
    node: &'a NodeId,
    row: usize,
}

/// How far down the canvas a wire's input end is. The least in this order is the highest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TargetLevel {
    node_top: i32,
    row: usize,
}

/// A node that is waiting for its place in a column.
struct ColumnMember<'a> {
    id: &'a NodeId,
    /// The highest input that it feeds, among the nodes that have been placed.
    highest_target: Option<TargetLevel>,
}

/// Sets the nodes in columns, each as far right as its users allow and level with the highest one.
pub fn tidy(session: &mut Session) {
    // The cards for a group's inputs and outputs place themselves around the others.
    let mut cards = cards::of_open_network(session);
    cards.retain(|id, _| session.network().nodes.contains_key(id));

    let positions = layered_positions(&cards);
    for (id, node) in &mut session.edit().network_mut().nodes {
        if let Some(&position) = positions.get(id) {
            node.position = position;
        }
    }
}

/// Fills the columns from right to left, so that a node's users are placed before it.
fn layered_positions(cards: &Cards) -> NodePositions {
    let targets = wire_targets(cards);
    let depths = depths(cards);
    let deepest = depths.values().copied().max().unwrap_or(0);

    let mut positions = NodePositions::new();
    for depth in 0..=deepest {
        let mut column = Vec::new();
        for (&id, &node_depth) in &depths {
            if node_depth != depth {
                continue;
            }
            let highest_target = targets
                .get(id)
                .and_then(|targets| highest_placed(targets, &positions));
            column.push(ColumnMember { id, highest_target });
        }

        let x = (deepest - depth) as i32 * COLUMN_WIDTH;
        place_column(column, x, cards, &mut positions);
    }
    positions
}

/// For each node, the inputs that it feeds.
fn wire_targets(cards: &Cards) -> BTreeMap<&NodeId, Vec<WireTarget<'_>>> {
    let mut targets: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (node, card) in cards {
        for (row, wire) in card.wires() {
            let target = WireTarget { node, row };
            targets.entry(&wire.node).or_default().push(target);
        }
    }
    targets
}

/// For each node, the number of wires on the longest path from it to a node that nothing uses.
fn depths(cards: &Cards) -> BTreeMap<&NodeId, usize> {
    let mut depths: BTreeMap<_, _> = cards.keys().map(|id| (id, 0)).collect();
    let mut pending: Vec<_> = cards.keys().collect();

    while let Some(id) = pending.pop() {
        for (_, wire) in cards[id].wires() {
            let span = columns_between(cards.get(&wire.node), &cards[id]);
            // A hand-written file can hold a loop. The cap keeps its depths from growing for ever.
            let source_depth = (FILL_BLOCK_COLUMNS * cards.len()).min(depths[id] + span);

            if let Some(depth) = depths.get_mut(&wire.node)
                && *depth < source_depth
            {
                *depth = source_depth;
                pending.push(&wire.node);
            }
        }
    }
    depths
}

/// How many columns a wire spans at least. One that joins two gatherings of fills leaves room for
/// the later one's fills, so that each gathering stands in a block of its own.
fn columns_between(source: Option<&Card>, user: &Card) -> usize {
    let gathers_fills = |card: &Card| card.rows.iter().any(|row| row.input.kind == Kind::Fills);
    if gathers_fills(user) && source.is_some_and(gathers_fills) {
        FILL_BLOCK_COLUMNS
    } else {
        1
    }
}

fn highest_placed(targets: &[WireTarget], positions: &NodePositions) -> Option<TargetLevel> {
    let level_of = |target: &WireTarget| {
        let &[_, node_top] = positions.get(target.node)?;
        Some(TargetLevel {
            node_top,
            row: target.row,
        })
    };
    targets.iter().filter_map(level_of).min()
}

/// Stacks a column in the order of the inputs that its nodes feed, so that few wires cross.
fn place_column(
    mut column: Vec<ColumnMember>,
    x: i32,
    cards: &Cards,
    positions: &mut NodePositions,
) {
    // Those that feed nothing come last: the graph's output, then notes, then unused nodes.
    column.sort_by_key(|member| {
        let card = &cards[member.id];
        let feeds_nothing = member.highest_target.is_none();
        let has_outputs = !card.outputs.is_empty();
        let is_note = card.family == "note";
        (feeds_nothing, member.highest_target, has_outputs, is_note)
    });

    // Each node stands level with its highest user, unless the node above is in the way.
    let mut first_free_y = 0;
    for member in column {
        let y = match member.highest_target {
            Some(target) => target.node_top.max(first_free_y),
            None => first_free_y,
        };
        positions.insert(member.id.clone(), [x, y]);

        let height = cards[member.id].size().y as i32;
        first_free_y = round_up_to_ten(y + height + NODE_GAP);
    }
}

fn round_up_to_ten(length: i32) -> i32 {
    (length + 9) / 10 * 10
}

/// Whether several nodes stand at the origin, as they do in a file that gives them no positions.
pub fn is_piled_up(session: &Session) -> bool {
    let nodes = session.network().nodes.values();
    nodes.filter(|node| node.position == [0, 0]).count() > 1
}

/// Moves the selected nodes together, as little as will keep them off the others.
pub fn move_selection_clear(session: &mut Session) {
    let selected = session.selected.clone();

    let mut moving = Vec::new();
    let mut obstacles = Vec::new();
    for (id, card) in cards::of_open_network(session) {
        let with_margin = card.rect().expand(8.0);
        if selected.contains(&id) {
            moving.push(with_margin);
        } else {
            obstacles.push(with_margin);
        }
    }

    let [dx, dy] = nearest_clear_offset(&moving, &obstacles).unwrap_or_default();
    for (id, node) in &mut session.edit().network_mut().nodes {
        if selected.contains(id) {
            let [x, y] = node.position;
            node.position = [x + dx, y + dy];
        }
    }
}

/// Searches ever larger squares for an offset at which no moving rectangle touches an obstacle.
fn nearest_clear_offset(moving: &[Rect], obstacles: &[Rect]) -> Option<[i32; 2]> {
    let is_clear = |&[dx, dy]: &[i32; 2]| {
        moving.iter().all(|rect| {
            let moved = rect.translate(vec2(dx as f32, dy as f32));
            !obstacles.iter().any(|obstacle| obstacle.intersects(moved))
        })
    };

    (0..MAX_CLEARING_STEPS).find_map(|radius| {
        square_ring(radius)
            .map(|[x, y]| [x * CLEARING_STEP, y * CLEARING_STEP])
            .filter(is_clear)
            .min_by_key(|[dx, dy]| dx * dx + dy * dy)
    })
}

/// The whole points on the sides of a square around the origin. Its corners come twice.
fn square_ring(radius: i32) -> impl Iterator<Item = [i32; 2]> {
    (-radius..=radius).flat_map(move |along| {
        [
            [along, radius],
            [along, -radius],
            [-radius, along],
            [radius, along],
        ]
    })
}

/// Pushes all that lies to the right of a node further right, if the node stands on any of it.
pub fn make_room(session: &mut Session, id: &NodeId) {
    let cards = cards::of_open_network(session);
    let needed = cards[id].rect().expand2(vec2(24.0, 0.0));
    let is_to_the_right = |other: &NodeId| other != id && cards[other].at.x >= cards[id].at.x;

    let widest_overlap = cards
        .iter()
        .filter(|(other, card)| is_to_the_right(other) && card.rect().intersects(needed))
        .map(|(_, card)| needed.right() - card.rect().left())
        .fold(0.0, f32::max);

    for (other, node) in &mut session.edit().network_mut().nodes {
        if is_to_the_right(other) {
            node.position[0] += widest_overlap as i32;
        }
    }

    // The node is the one that is selected, and may still overlap something to its left.
    move_selection_clear(session);
}
