//! What can be done on the canvas, and what each gesture does to the session.
//!
//! The canvas, the menus and the keyboard all produce a [`Gesture`], so an edit behaves the same
//! wherever it came from. Nodes that a gesture creates are selected and moved clear of the others.

use eframe::egui::{Pos2, vec2};

use super::cards::NODE_WIDTH;
use super::layout;
use crate::base::{Error, Result};
use crate::editor::session::Session;
use crate::graph::{Definition, Kind, NOTE, NodeId, OUTPUT, Wire};

/// One end of a wire, with the kind of value that its pin gives or takes.
#[derive(Clone, Debug)]
pub enum WireEnd {
    Output {
        wire: Wire,
        kind: Kind,
    },
    Input {
        node: NodeId,
        input: String,
        kind: Kind,
    },
}

impl WireEnd {
    /// Whether a node could go on the other end of the wire.
    pub fn fits(&self, node: &Definition) -> bool {
        match self {
            Self::Output { kind, .. } => node.inputs.iter().any(|input| input.kind.accepts(*kind)),
            Self::Input { kind, .. } => {
                let output = node.outputs.first();
                output.is_some_and(|output| kind.accepts(output.kind))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub enum Gesture {
    Connect {
        from: Wire,
        to: NodeId,
        input: String,
    },
    Disconnect {
        node: NodeId,
        input: String,
    },
    /// Puts `node` into the wire that ends at an input of `to`.
    Splice {
        node: NodeId,
        to: NodeId,
        input: String,
    },
    Add {
        kind: String,
        at: Pos2,
        /// The fixed end of a wire that was dropped on the bare canvas, to join the node to.
        dangling: Option<WireEnd>,
    },
    /// Adds the nodes in a text from the clipboard, at a point of the canvas.
    Paste {
        text: String,
        at: Pos2,
    },
    Tidy,
    SelectAll,
    Select(NodeId),
    /// Opens a group, and previews any other node.
    Enter(NodeId),
    /// Closes groups until only this many are open.
    Leave(usize),

    // The rest apply to the selected nodes.
    /// Shows the selected node in the preview, or goes back to the output.
    TogglePreview,
    Duplicate,
    Bypass,
    Delete,
    Group,
    Ungroup,
    /// Replaces a pack's node, whether it is selected or open, with a copy that can be edited.
    MakeOwnCopy,
}

impl Gesture {
    pub fn apply(self, session: &mut Session) -> Result<()> {
        let selected = session.selected.clone();
        match self {
            Self::Connect { from, to, input } => session.edit().connect(&from, &to, &input)?,
            Self::Disconnect { node, input } => session.edit().set(&node, &input, None),
            Self::Splice { node, to, input } => {
                session.edit().splice(&node, &to, &input)?;
                layout::make_room(session, &node);
            }
            Self::Add { kind, at, dangling } => {
                add_node(session, &kind, at, dangling)?;
            }
            Self::Paste { text, at } => paste(session, &text, at)?,
            Self::Tidy => layout::tidy(session),
            Self::SelectAll => session.selected = session.network().nodes.keys().cloned().collect(),
            Self::Select(id) => session.selected = [id].into(),
            Self::Enter(id) if is_group(session, &id) => session.enter_group(id),
            Self::Enter(_) | Self::TogglePreview => toggle_preview(session),
            Self::Leave(depth) => session.leave_to_depth(depth),
            Self::Duplicate => {
                session.selected = session.edit().duplicate(&selected);
                layout::move_selection_clear(session);
            }
            Self::Bypass => {
                for id in &selected {
                    session.edit().toggle_bypassed(id)?;
                }
            }
            Self::Delete => {
                for id in &selected {
                    session.edit().remove(id);
                }
            }
            Self::Group => session.selected = [session.edit().make_group(&selected)?].into(),
            Self::Ungroup => ungroup(session)?,
            Self::MakeOwnCopy => session.make_own_copy()?,
        }
        Ok(())
    }
}

/// A point of the canvas, rounded to the whole numbers in which a document keeps positions.
pub fn node_position(at: Pos2) -> [i32; 2] {
    [at.x.round() as i32, at.y.round() as i32]
}

/// Adds a node at or near a point, selects it, and joins it to the dangling wire if there is one.
pub fn add_node(
    session: &mut Session,
    kind: &str,
    at: Pos2,
    dangling: Option<WireEnd>,
) -> Result<NodeId> {
    // A node that will feed an input goes to the left of the point, so that its output is there.
    let corner = match dangling {
        Some(WireEnd::Input { .. }) => at - vec2(NODE_WIDTH, 0.0),
        _ => at,
    };
    let id = session.add_node(kind, node_position(corner))?;
    session.selected = [id.clone()].into();
    layout::move_selection_clear(session);

    if let Some(fixed_end) = dangling {
        connect_dangling_wire(session, fixed_end, &id)?;
    }
    Ok(id)
}

fn connect_dangling_wire(session: &mut Session, fixed_end: WireEnd, id: &NodeId) -> Result<()> {
    match fixed_end {
        WireEnd::Input { node, input, .. } => {
            let first_output = Wire {
                node: id.clone(),
                output: None,
            };
            session.edit().connect(&first_output, &node, &input)
        }
        WireEnd::Output { wire, kind } => {
            let definition = session.edit().definition(id)?;
            match definition.input_for(kind) {
                Some(input) => session.edit().connect(&wire, id, &input.name),
                None => Ok(()),
            }
        }
    }
}

fn paste(session: &mut Session, text: &str, at: Pos2) -> Result<()> {
    let host = session.shelf.host;
    session.selected = session.edit().paste(host, text, node_position(at))?;

    // Some of the pasted nodes may come from packs that the document did not use before.
    session.shelf.link(&mut session.document);
    layout::move_selection_clear(session);
    Ok(())
}

fn is_group(session: &Session, id: &NodeId) -> bool {
    let node = session.network().nodes.get(id);
    node.is_some_and(|node| node.group().is_some())
}

fn toggle_preview(session: &mut Session) {
    let can_be_previewed = |id: &NodeId| {
        let kind = &session.network().nodes[id].kind;
        kind != OUTPUT && kind != NOTE
    };
    let active = session.active_node().filter(can_be_previewed);
    let path = active.map(|id| session.path_of(&id));

    session.previewed_node = if path == session.previewed_node {
        None
    } else {
        path
    };
}

fn ungroup(session: &mut Session) -> Result<()> {
    let Some(id) = session.selected.first().cloned() else {
        return Err(Error::invalid("Select a group to take apart."));
    };
    session.selected = session.edit().ungroup(&id)?;
    layout::move_selection_clear(session);
    Ok(())
}
