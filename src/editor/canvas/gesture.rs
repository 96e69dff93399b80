//! What can be done on the canvas, and what each does to the session.

use eframe::egui::{Pos2, vec2};

use super::cards;
use super::layout::{self, move_clear};
use crate::base::Result;
use crate::editor::session::Session;
use crate::graph::{Definition, Kind, NOTE, NodeId, OUTPUT, Wire};

/// The fixed end of a wire that was dropped on the bare canvas.
#[derive(Clone, Debug)]
pub enum WireEnd {
    Output(Wire, Kind),
    Input(NodeId, String, Kind),
}

impl WireEnd {
    pub fn fits(&self, node: &Definition) -> bool {
        match self {
            Self::Output(_, kind) => node.inputs.iter().any(|input| input.kind.accepts(*kind)),
            Self::Input(.., kind) => node
                .outputs
                .first()
                .is_some_and(|output| kind.accepts(output.kind)),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Gesture {
    Connect(Wire, NodeId, String),
    Disconnect(NodeId, String),
    /// Puts a node into the wire that ends at an input.
    Splice(NodeId, NodeId, String),
    Paste(String, Pos2),
    Tidy,
    SelectAll,
    Add(String, Pos2, Option<WireEnd>),
    Select(NodeId),
    /// Opens a group, and previews any other node.
    Enter(NodeId),
    /// Goes out until so many groups are open.
    Leave(usize),

    // The rest apply to the selected nodes.
    ToggleWatched,
    Duplicate,
    Bypass,
    Delete,
    Group,
    Ungroup,
    /// Also applies to the pack's node that is open.
    OwnCopy,
}

pub fn place(at: Pos2) -> [i32; 2] {
    [at.x.round() as i32, at.y.round() as i32]
}

impl Gesture {
    pub fn apply(self, session: &mut Session) -> Result<()> {
        let selected = session.selected.clone();
        match self {
            Self::Connect(from, to, input) => session.edit().connect(&from, &to, &input)?,
            Self::Disconnect(node, input) => session.edit().set(&node, &input, None),
            Self::Add(kind, at, dangling) => add(session, &kind, at, dangling).map(drop)?,
            Self::Splice(id, to, input) => {
                session.edit().splice(&id, &to, &input)?;
                layout::make_room(session, &id);
            }
            Self::Paste(text, at) => {
                let host = session.shelf.host;
                session.selected = session.edit().paste(host, &text, place(at))?;
                session.shelf.link(&mut session.document);
                move_clear(session);
            }
            Self::Duplicate => {
                session.selected = session.edit().duplicate(&selected);
                move_clear(session);
            }
            Self::Bypass => selected
                .iter()
                .try_for_each(|id| session.edit().toggle_bypassed(id))?,
            Self::Tidy => layout::tidy(session),
            Self::SelectAll => session.selected = session.network().nodes.keys().cloned().collect(),
            Self::Select(id) => session.selected = [id].into(),
            Self::Enter(id)
                if session
                    .network()
                    .nodes
                    .get(&id)
                    .is_some_and(|node| node.group().is_some()) =>
            {
                session.enter(id)
            }
            Self::Enter(_) => Self::ToggleWatched.apply(session)?,
            Self::Leave(depth) => session.leave(depth),
            Self::ToggleWatched => {
                let active = session
                    .active()
                    .filter(|id| ![OUTPUT, NOTE].contains(&&*session.network().nodes[id].kind))
                    .map(|id| session.path_of(&id));
                session.watched = active.filter(|path| session.watched.as_ref() != Some(path));
            }
            Self::Delete => selected.iter().for_each(|id| session.edit().remove(id)),
            Self::Group => session.selected = [session.edit().make_group(&selected)?].into(),
            Self::OwnCopy => session.make_own_copy()?,
            Self::Ungroup => {
                session.selected = session
                    .edit()
                    .ungroup(selected.first().ok_or("Select a group to take apart.")?)?;
                move_clear(session);
            }
        }
        Ok(())
    }
}

pub fn add(
    session: &mut Session,
    kind: &str,
    at: Pos2,
    dangling: Option<WireEnd>,
) -> Result<NodeId> {
    let at = if let Some(WireEnd::Input(..)) = dangling {
        at - vec2(cards::NODE_WIDTH, 0.0)
    } else {
        at
    };
    let id = session.add(kind, place(at))?;
    session.selected = [id.clone()].into();
    move_clear(session);
    match dangling {
        Some(WireEnd::Input(node, input, _)) => session.edit().connect(
            &Wire {
                node: id.clone(),
                output: None,
            },
            &node,
            &input,
        )?,
        Some(WireEnd::Output(wire, kind)) => {
            if let Some(input) = session.edit().definition(&id)?.input_for(kind) {
                session.edit().connect(&wire, &id, &input.name)?;
            }
        }
        None => {}
    }
    Ok(id)
}
