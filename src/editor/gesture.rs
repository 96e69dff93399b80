//! What can be done on the canvas, and what each does to the session.

use std::sync::Arc;

use eframe::egui::{Pos2, Rect, vec2};

use super::cards;
use super::session::Session;
use crate::graph::{Definition, Kind, NodeId, Wire};

/// The fixed end of a wire that was dropped on the bare canvas.
#[derive(Clone)]
pub enum WireEnd {
    Output(Wire, Kind),
    Input(NodeId, String, Kind),
}

impl WireEnd {
    pub fn fits(&self, node: &Definition) -> bool {
        match self {
            Self::Output(_, kind) => node.inputs.iter().any(|input| input.kind.accepts(*kind)),
            Self::Input(.., kind) => node.outputs.first().is_some_and(|output| kind.accepts(output.kind)),
        }
    }
}

#[derive(Clone)]
pub enum Gesture {
    Connect(Wire, NodeId, String),
    Disconnect(NodeId, String),
    Add(Arc<Definition>, Pos2, Option<WireEnd>),
    Select(NodeId),
    Enter(NodeId),
    /// Goes out until so many groups are open.
    Leave(usize),
    Watch(Option<NodeId>),
    // The rest apply to the selected nodes.
    Delete,
    Group,
    Ungroup,
}

pub fn place(at: Pos2) -> [i32; 2] {
    [at.x.round() as i32, at.y.round() as i32]
}

impl Gesture {
    pub fn apply(self, session: &mut Session) -> Result<(), String> {
        let selected = session.selected.clone();
        match self {
            Self::Connect(from, to, input) => session.edit().connect(&from, &to, &input)?,
            Self::Disconnect(node, input) => session.edit().set(&node, &input, None),
            Self::Add(definition, at, dangling) => add(session, &definition, at, dangling).map(drop)?,
            Self::Select(id) => session.selected = [id].into(),
            Self::Enter(id) => session.enter(id),
            Self::Leave(depth) => session.leave(depth),
            Self::Watch(id) => session.watched = id.map(|id| session.path_of(&id)),
            Self::Delete => selected.iter().for_each(|id| session.edit().remove(id)),
            Self::Group => session.selected = [session.edit().make_group(&selected)?].into(),
            Self::Ungroup => {
                session.selected = session.edit().ungroup(selected.first().ok_or("Select a group to take apart.")?)?;
                move_clear(session);
            }
        }
        Ok(())
    }
}

pub fn add(
    session: &mut Session,
    definition: &Definition,
    at: Pos2,
    dangling: Option<WireEnd>,
) -> Result<NodeId, String> {
    let at = if let Some(WireEnd::Input(..)) = dangling { at - vec2(cards::NODE_WIDTH, 0.0) } else { at };
    let id = session.add(&definition.kind, place(at))?;
    session.selected = [id.clone()].into();
    move_clear(session);
    match dangling {
        Some(WireEnd::Input(node, input, _)) => {
            session.edit().connect(&Wire { node: id.clone(), output: None }, &node, &input)?
        }
        Some(WireEnd::Output(wire, kind)) => {
            let exact = definition.inputs.iter().find(|input| input.kind == kind);
            if let Some(input) = exact.or_else(|| definition.inputs.iter().find(|input| input.kind.accepts(kind))) {
                session.edit().connect(&wire, &id, &input.name)?;
            }
        }
        None => {}
    }
    Ok(id)
}

/// Moves the selected nodes together, as little as will keep them off the others.
fn move_clear(session: &mut Session) {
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
        (-radius..=radius).flat_map(move |step| [[step, radius], [step, -radius], [-radius, step], [radius, step]])
    };
    let is_clear = |&[x, y]: &[i32; 2]| {
        let moved = |rect: &Rect| rect.translate(vec2((x * STEP) as f32, (y * STEP) as f32));
        own.iter().map(moved).all(|rect| !others.iter().any(|other| other.intersects(rect)))
    };
    let nearest = (0..400).find_map(|radius| ring(radius).filter(is_clear).min_by_key(|[x, y]| x * x + y * y));
    let ([x, y], selected) = (nearest.unwrap_or_default(), session.selected.clone());
    for (_, node) in session.edit().network_mut().nodes.iter_mut().filter(|(id, _)| selected.contains(id)) {
        node.at = [node.at[0] + x * STEP, node.at[1] + y * STEP];
    }
}
