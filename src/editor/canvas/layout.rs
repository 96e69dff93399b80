//! Places nodes on the canvas: a tidy layout, and room for new ones.

use std::collections::BTreeMap;

use eframe::egui::{Rect, vec2};

use super::cards::{self, Cards};
use crate::editor::session::Session;
use crate::graph::NodeId;

const COLUMN: i32 = 220;
const GAP: i32 = 30;

/// Sets the nodes in columns, each as far right as its users allow and level with the first of them.
pub fn tidy(session: &mut Session) {
    let mut cards = cards::of(session);
    cards.retain(|id, _| session.network().nodes.contains_key(id));
    let mut users = BTreeMap::<&NodeId, Vec<(&NodeId, usize)>>::new();
    for (id, card) in &cards {
        let wires = card
            .rows
            .iter()
            .enumerate()
            .filter_map(|(row, own)| Some((row, own.wire.as_ref()?)));
        wires.for_each(|(row, wire)| users.entry(&wire.node).or_default().push((id, row)));
    }
    let depths = depths(&cards);
    let (deepest, mut places) = (
        depths.values().copied().max().unwrap_or(0),
        BTreeMap::<NodeId, [i32; 2]>::new(),
    );
    for depth in 0..=deepest {
        let wanted = |id: &NodeId| {
            users
                .get(id)
                .into_iter()
                .flatten()
                .filter_map(|(user, row)| Some((places.get(user)?[1], *row)))
                .min()
        };
        let mut column: Vec<_> = depths
            .iter()
            .filter(|(_, own)| **own == depth)
            .map(|(id, _)| (wanted(id), !cards[id].outputs.is_empty(), *id))
            .collect();
        column.sort_by_key(|&(wanted, has_outputs, id)| {
            (
                wanted.is_none(),
                wanted,
                has_outputs,
                cards[id].family == "note",
            )
        });
        let mut next = 0;
        for (wanted, _, id) in column {
            let y = wanted.map_or(next, |wanted| wanted.0.max(next));
            places.insert(id.clone(), [(deepest - depth) as i32 * COLUMN, y]);
            next = (y + cards[id].size().y as i32 + GAP + 9) / 10 * 10;
        }
    }
    session
        .edit()
        .network_mut()
        .nodes
        .iter_mut()
        .for_each(|(id, node)| node.at = places.get(id).copied().unwrap_or(node.at));
}

/// For each node, the longest way from it to a node that nothing uses.
fn depths(cards: &Cards) -> BTreeMap<&NodeId, usize> {
    let mut depths: BTreeMap<_, _> = cards.keys().map(|id| (id, 0)).collect();
    let mut frontier: Vec<_> = cards.keys().collect();
    while let Some(id) = frontier.pop() {
        // A hand-written file can hold a loop, which would have no end.
        let depth = cards.len().min(depths[id] + 1);
        for source in cards[id]
            .rows
            .iter()
            .filter_map(|row| cards.get_key_value(&row.wire.as_ref()?.node))
            .map(|entry| entry.0)
        {
            if depths[source] < depth {
                depths.insert(source, depth);
                frontier.push(source);
            }
        }
    }
    depths
}

/// Whether a graph was written with no thought for where its nodes stand.
pub fn is_piled_up(session: &Session) -> bool {
    let places: Vec<_> = session
        .network()
        .nodes
        .values()
        .map(|node| node.at)
        .collect();
    places.len() > 1 && places.iter().filter(|&&at| at == [0, 0]).count() > 1
}

/// Moves the selected nodes together, as little as will keep them off the others.
pub fn move_clear(session: &mut Session) {
    const STEP: i32 = 20;
    let cards = cards::of(session);
    let rects = |chosen: bool| {
        cards
            .iter()
            .filter(|(id, _)| session.selected.contains(id) == chosen)
            .map(|(_, card)| card.rect().expand(8.0))
            .collect::<Vec<_>>()
    };
    let (own, others) = (rects(true), rects(false));
    let ring = |radius: i32| {
        (-radius..=radius).flat_map(move |step| {
            [
                [step, radius],
                [step, -radius],
                [-radius, step],
                [radius, step],
            ]
        })
    };
    let is_clear = |&[x, y]: &[i32; 2]| {
        let moved = |rect: &Rect| rect.translate(vec2((x * STEP) as f32, (y * STEP) as f32));
        own.iter()
            .map(moved)
            .all(|rect| !others.iter().any(|other| other.intersects(rect)))
    };
    let nearest = (0..400).find_map(|radius| {
        ring(radius)
            .filter(is_clear)
            .min_by_key(|[x, y]| x * x + y * y)
    });
    let ([x, y], selected) = (nearest.unwrap_or_default(), session.selected.clone());
    for (_, node) in session
        .edit()
        .network_mut()
        .nodes
        .iter_mut()
        .filter(|(id, _)| selected.contains(id))
    {
        node.at = [node.at[0] + x * STEP, node.at[1] + y * STEP];
    }
}

/// Pushes what lies to the right of a node further right, if the node stands on any of it.
pub fn make_room(session: &mut Session, id: &NodeId) {
    let cards = cards::of(session);
    let own = cards[id].rect().expand2(vec2(24.0, 0.0));
    let is_right = |other: &NodeId| other != id && cards[other].at.x >= cards[id].at.x;
    let overlaps = cards
        .iter()
        .filter(|(other, card)| is_right(other) && card.rect().intersects(own))
        .map(|(_, card)| own.right() - card.rect().left());
    let push = overlaps.fold(0.0, f32::max) as i32;
    session
        .edit()
        .network_mut()
        .nodes
        .iter_mut()
        .filter(|(other, _)| is_right(other))
        .for_each(|(_, node)| node.at[0] += push);
    move_clear(session);
}
