//! Where nodes and pins were drawn, for hit tests. Only snarl knows that, so it is recorded as
//! snarl draws. All rectangles are in the canvas's own coordinates.

use eframe::egui::{Pos2, Rect};

use super::cards::Cards;
use crate::graph::NodeId;

/// A pin, by its node and its index among the rows or the outputs of that node's card.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PinId {
    Input(NodeId, usize),
    Output(NodeId, usize),
}

impl PinId {
    /// What a screen reader calls it.
    pub fn describe(&self, cards: &Cards) -> String {
        match self {
            Self::Input(id, row) => format!("Input {} of {id}", cards[id].rows[*row].input.name),
            Self::Output(id, index) if cards[id].has_named_outputs() => {
                format!("Output {} of {id}", cards[id].outputs[*index].name)
            }
            Self::Output(id, _) => format!("Output of {id}"),
        }
    }
}

#[derive(Default)]
pub struct DrawnRects {
    /// In the order of drawing, so the last is on top.
    nodes: Vec<(NodeId, Rect)>,
    pins: Vec<(PinId, Rect)>,
}

impl DrawnRects {
    pub fn add_node(&mut self, id: NodeId, rect: Rect) {
        self.nodes.push((id, rect));
    }

    pub fn add_pin(&mut self, id: PinId, rect: Rect) {
        self.pins.push((id, rect));
    }

    pub fn node_rect(&self, wanted: &NodeId) -> Option<Rect> {
        let (_, rect) = self.nodes.iter().find(|(id, _)| id == wanted)?;
        Some(*rect)
    }

    pub fn top_node_at(&self, point: Pos2) -> Option<&NodeId> {
        let (id, _) = self.nodes.iter().rfind(|(_, rect)| rect.contains(point))?;
        Some(id)
    }

    pub fn nodes_touching(&self, area: Rect) -> impl Iterator<Item = &NodeId> {
        self.nodes
            .iter()
            .filter(move |(_, rect)| rect.intersects(area))
            .map(|(id, _)| id)
    }

    pub fn pins(&self) -> &[(PinId, Rect)] {
        &self.pins
    }

    pub fn pin_centre(&self, wanted: &PinId) -> Option<Pos2> {
        let (_, rect) = self.pins.iter().find(|(id, _)| id == wanted)?;
        Some(rect.center())
    }

    pub fn has_pin_at(&self, point: Pos2) -> bool {
        self.pins.iter().any(|(_, rect)| rect.contains(point))
    }
}
