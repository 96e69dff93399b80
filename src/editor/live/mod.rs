//! Keeps an evaluation of the document up to date, off the UI thread.
//!
//! At the end of each frame, the session is compared with the last request. If they differ, a new
//! request goes to a background worker, where `builder` evaluates it and prepares the preview.
//!
//! The preview's content is only ever replaced by a finished one, so the last good picture stays
//! on the screen while the graph is being evaluated or has an error.

mod builder;

use std::sync::Arc;

use eframe::egui;

use self::builder::{PreviewBuilder, PreviewRequest, PreviewUpdate};
use super::background::BackgroundWorker;
use super::preview::beyond::EndlessPattern;
use super::preview::fill_tool::ViewedRegions;
use super::preview::flow_view::{FlowView, ViewedGround};
use super::preview::looks::FieldLook;
use super::session::Session;
use crate::base::Error;
use crate::eval::{Evaluation, Problem};
use crate::formats::{Picture, Scene};
use crate::geometry::Colour;
use crate::graph::{Kind, Node, NodeId};
use crate::host::Host;
use crate::library;
use crate::tangle::History;

/// The choices in the strip under the preview.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct PreviewOptions {
    /// How a field of numbers is shown.
    pub field_look: FieldLook,
    pub colour_by_label: bool,
}

/// What the preview shows.
#[derive(Clone)]
pub struct PreviewContent {
    /// The output or the previewed node's result, before any colouring by label.
    pub picture: Arc<Picture>,
    /// What is painted on the screen.
    pub scene: Arc<Scene>,
    /// What the scene's colours mean, if they stand for values or labels.
    pub legend: Vec<(Colour, String)>,
    /// How to draw the pattern beyond the page, if it goes on there.
    pub endless: Option<EndlessPattern>,
    /// The page or surface on which tools set down their marks.
    pub viewed_ground: Option<ViewedGround>,
    /// The flow of the selected node, which is drawn over the picture.
    pub flow: Option<Arc<FlowView>>,
    /// The regions that can be filled by clicking.
    pub regions: Option<Arc<ViewedRegions>>,
}

/// The newest evaluation of the open document, and the worker that makes the next.
pub struct LiveEvaluation {
    pub worker: BackgroundWorker<PreviewRequest, PreviewUpdate>,
    pub evaluation: Evaluation,
    /// The last content that could be made. It stays while the graph has an error.
    pub content: Option<PreviewContent>,
    /// Why the preview cannot show what it was asked to, apart from the evaluation's own problems.
    pub preview_error: Option<Error>,
    pub options: PreviewOptions,
    /// The number of evaluations that have been requested.
    pub revision: u64,
    last_request: Option<PreviewRequest>,
}

impl LiveEvaluation {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut builder = PreviewBuilder::new(host);
        let worker =
            BackgroundWorker::new(host, context, move |request: PreviewRequest, progress| {
                builder.build(&request, progress)
            });

        Self {
            worker,
            evaluation: Evaluation::default(),
            content: None,
            preview_error: None,
            options: PreviewOptions::default(),
            revision: 0,
            last_request: None,
        }
    }

    /// Forgets all about the document, when another is opened.
    pub fn clear(&mut self) {
        self.worker.cancel();
        self.evaluation = Evaluation::default();
        self.content = None;
        self.preview_error = None;
        self.options = PreviewOptions::default();
        self.last_request = None;
    }

    /// Has the same document evaluated again, because a file that it names has changed.
    pub fn invalidate(&mut self) {
        self.last_request = None;
    }

    /// Takes in the worker's result, if one is ready.
    pub fn receive(&mut self) {
        let Some(update) = self.worker.poll() else {
            return;
        };

        let old_evaluation = std::mem::replace(&mut self.evaluation, update.evaluation);
        let old_content = self.content.clone();

        self.preview_error = None;
        match update.content {
            Ok(Some(content)) => self.content = Some(content),
            Ok(None) => {}
            Err(error) => self.preview_error = Some(error),
        }

        // Freeing a large picture takes long enough to drop a frame.
        rayon::spawn(move || drop((old_evaluation, old_content)));
    }

    /// Requests an evaluation, unless the last request was for the same.
    pub fn request_if_changed(&mut self, session: &Session) {
        let flow_node = flow_to_overlay(session);

        // This runs in every frame, so the document is compared before it is cloned.
        let is_unchanged = self.last_request.as_ref().is_some_and(|last| {
            last.document == session.document
                && last.previewed_node == session.previewed_node
                && last.flow_node == flow_node
                && last.options == self.options
        });
        if is_unchanged {
            return;
        }

        let request = PreviewRequest {
            document: session.document.clone(),
            previewed_node: session.previewed_node.clone(),
            flow_node,
            options: self.options,
        };
        self.last_request = Some(request.clone());
        self.worker.submit(request);
        self.revision += 1;
    }

    /// Whether the preview shows a surface in space, and not a flat page.
    pub fn shows_surface(&self) -> bool {
        self.content
            .as_ref()
            .is_some_and(|content| content.picture.surface.is_some())
    }

    /// The steps that the node at a path took, if it draws a tangle.
    pub fn tangle_history(&self, path: &NodeId) -> Option<&Arc<History>> {
        self.evaluation.nodes.get(path)?.history.as_ref()
    }

    /// The problems of the node at a path, and of the nodes within it.
    pub fn problems_of(&self, path: NodeId) -> impl Iterator<Item = &Problem> {
        self.evaluation.problems.iter().filter(move |problem| {
            let node = problem.node.as_ref();
            node.is_some_and(|node| is_at_or_within(node, &path))
        })
    }
}

/// The path of the selected node, if it gives a flow that the preview does not show already.
fn flow_to_overlay(session: &Session) -> Option<NodeId> {
    let id = session.active_node()?;
    if !gives_flow(&session.network().nodes[&id]) {
        return None;
    }

    let path = session.path_of(&id);
    let is_previewed = session.previewed_node.as_ref() == Some(&path);
    (!is_previewed).then_some(path)
}

/// Whether a node is a built-in one whose declared output is a flow.
fn gives_flow(node: &Node) -> bool {
    if node.group().is_some() {
        return false;
    }
    let Ok(definition) = library::built_in().find(&node.kind) else {
        return false;
    };
    definition
        .outputs
        .iter()
        .any(|output| output.kind == Kind::Flow)
}

/// Whether a path, such as `outer/inner`, is that of `outer` or of a node inside it.
fn is_at_or_within(NodeId(path): &NodeId, NodeId(outer): &NodeId) -> bool {
    path.strip_prefix(&**outer)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
