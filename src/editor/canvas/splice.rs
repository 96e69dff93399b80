//! Finds the wire that a dragged node is being dropped on.
//!
//! Snarl does not tell where it drew its wires. So each wire that the node could go into is rebuilt
//! as a Bézier curve between its pins, and sampled. The one that passes nearest to the node's
//! centre wins.

use eframe::egui::epaint::CubicBezierShape;
use eframe::egui::{Color32, Pos2, Rect, Stroke, vec2};

use super::cards::{CardRow, Cards};
use super::drawn_rects::{DrawnRects, PinId};
use super::gesture::Gesture;
use crate::editor::session::Session;
use crate::graph::{Definition, Network, NodeId};

/// The furthest that a wire's control point lies from its pin.
pub const MAX_WIRE_HANDLE: f32 = 60.0;
const SEGMENTS_PER_WIRE: u8 = 32;

pub struct Splice {
    /// Puts the node into the wire.
    pub gesture: Gesture,
    /// Points along the wire, on the canvas.
    pub polyline: Vec<Pos2>,
    /// How near the wire comes to the node's centre.
    distance: f32,
}

/// The nearest wire that passes under a node and that the node fits into.
pub fn find(id: &NodeId, cards: &Cards, drawn: &DrawnRects, session: &Session) -> Option<Splice> {
    let network = session.network();
    let node = network.nodes.get(id)?;
    let definition = session.catalogue().definition(network, node).ok()?;

    // A node that already feeds another is only being moved.
    let mut wires = cards.values().flat_map(|card| card.wires());
    if wires.any(|(_, wire)| wire.node == *id) {
        return None;
    }

    let dragged = DraggedNode {
        id,
        definition: &definition,
        rect: drawn.node_rect(id)?,
        network,
        cards,
        drawn,
    };
    let mut candidates = Vec::new();
    for (target, card) in cards.iter().filter(|(target, _)| *target != id) {
        for (index, row) in card.rows.iter().enumerate() {
            candidates.extend(dragged.splice_before(target, index, row));
        }
    }
    candidates
        .into_iter()
        .min_by(|a, b| a.distance.total_cmp(&b.distance))
}

/// The node that is being dragged, and its surroundings.
struct DraggedNode<'a> {
    id: &'a NodeId,
    definition: &'a Definition,
    rect: Rect,
    network: &'a Network,
    cards: &'a Cards,
    drawn: &'a DrawnRects,
}

impl DraggedNode<'_> {
    /// The splice into the wire that ends at a row of `target`, if the node fits it and lies on it.
    fn splice_before(&self, target: &NodeId, row_index: usize, row: &CardRow) -> Option<Splice> {
        let wire = row.wire.as_ref()?;

        // The cards for a group's inputs and outputs are not nodes, and take no part in a splice.
        let nodes = &self.network.nodes;
        if !nodes.contains_key(target) || !nodes.contains_key(&wire.node) {
            return None;
        }

        let source = &self.cards[&wire.node];
        let output_index = source.output_index(wire)?;
        let node_input = self
            .definition
            .input_for(source.outputs[output_index].kind)?;
        let node_output = self.definition.output(None)?;
        if !row.input.kind.accepts(node_output.kind) || !self.has_free_pin(&node_input.name) {
            return None;
        }

        let from = PinId::Output(wire.node.clone(), output_index);
        let to = PinId::Input(target.clone(), row_index);
        let polyline = wire_polyline(self.drawn.pin_centre(&from)?, self.drawn.pin_centre(&to)?);
        let distance = polyline
            .iter()
            .filter(|&&point| self.rect.contains(point))
            .map(|point| point.distance(self.rect.center()))
            .reduce(f32::min)?;

        let gesture = Gesture::Splice {
            node: self.id.clone(),
            to: target.clone(),
            input: row.input.name.clone(),
        };
        Some(Splice {
            gesture,
            polyline,
            distance,
        })
    }

    fn has_free_pin(&self, input: &str) -> bool {
        let mut rows = self.cards[self.id].rows.iter();
        rows.any(|row| row.input.name == input && row.wire.is_none())
    }
}

/// Points along about the same curve that snarl draws from an output pin to an input pin.
fn wire_polyline(from: Pos2, to: Pos2) -> Vec<Pos2> {
    let handle = vec2((from.distance(to) / 6.0).min(MAX_WIRE_HANDLE), 0.0);
    let curve = CubicBezierShape::from_points_stroke(
        [from, from + handle, to - handle, to],
        false,
        Color32::TRANSPARENT,
        Stroke::NONE,
    );

    (0..=SEGMENTS_PER_WIRE)
        .map(|step| curve.sample(f32::from(step) / f32::from(SEGMENTS_PER_WIRE)))
        .collect()
}
