//! Finds the wire that a dragged node is being dropped on.

use eframe::egui::epaint::CubicBezierShape;
use eframe::egui::{Color32, Pos2, Stroke, vec2};

use super::cards::Cards;
use super::gesture::Gesture;
use super::node_view::{Drawn, PinId};
use crate::editor::session::Session;
use crate::graph::NodeId;

pub struct Splice {
    pub gesture: Gesture,
    /// Points along the wire, on the canvas.
    pub wire: Vec<Pos2>,
}

/// The nearest wire that passes under a node and that it fits into. A node that is wired already is just being moved.
pub fn under(id: &NodeId, cards: &Cards, drawn: &Drawn, session: &Session) -> Option<Splice> {
    let rows = || {
        cards.iter().flat_map(|(user, card)| {
            card.rows
                .iter()
                .enumerate()
                .map(move |(place, row)| (user, place, row))
        })
    };
    let definition = session
        .catalogue()
        .definition(session.network(), session.network().nodes.get(id)?)
        .ok()?;
    let (gives, own) = (
        definition.output(None)?.kind,
        drawn.nodes.iter().find(|node| node.0 == *id)?.1,
    );
    if rows().any(|(_, _, row)| row.wire.as_ref().is_some_and(|wire| wire.node == *id)) {
        return None;
    }
    let pin = |wanted: PinId| {
        drawn
            .pins
            .iter()
            .find(|pin| pin.0 == wanted)
            .map(|pin| pin.1.center())
    };
    let candidates = rows()
        .filter(|(user, _, row)| *user != id && row.input.kind.accepts(gives))
        .filter_map(|(user, place, row)| {
            let wire = row.wire.as_ref().filter(|wire| {
                [user, &wire.node]
                    .iter()
                    .all(|end| session.network().nodes.contains_key(end))
            })?;
            let output = cards[&wire.node].output_of(wire)?;
            let takes = definition.input_for(cards[&wire.node].outputs[output].kind)?;
            let is_free = cards[id]
                .rows
                .iter()
                .any(|row| row.input.name == takes.name && row.wire.is_none());
            let (from, to) = (
                pin(PinId::Output(wire.node.clone(), output))?,
                pin(PinId::Input(user.clone(), place))?,
            );
            let handle = vec2((from.distance(to) / 6.0).min(60.0), 0.0);
            let curve = CubicBezierShape::from_points_stroke(
                [from, from + handle, to - handle, to],
                false,
                Color32::TRANSPARENT,
                Stroke::NONE,
            );
            let wire: Vec<_> = (0..=32_u8)
                .map(|step| curve.sample(f32::from(step) / 32.0))
                .collect();
            let nearest = wire
                .iter()
                .filter(|&&point| is_free && own.contains(point))
                .map(|point| point.distance(own.center()))
                .reduce(f32::min)?;
            Some((
                nearest,
                Splice {
                    gesture: Gesture::Splice(id.clone(), user.clone(), row.input.name.clone()),
                    wire,
                },
            ))
        });
    candidates
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, splice)| splice)
}
