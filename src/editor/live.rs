//! Keeps an evaluation of the document up to date, off the UI thread.

use std::sync::Arc;

use eframe::egui;

use super::background::Background;
use super::preview::beyond::Endless;
use super::preview::flow_view::{Board, FlowView};
use super::preview::looks::{self, Look, Shown};
use super::session::Session;
use crate::base::{Error, Progress};
use crate::eval::{Evaluation, Evaluator, Extent, Problem};
use crate::formats::{Picture, Scene};
use crate::geometry::Colour;
use crate::graph::{Document, NodeId, Value};
use crate::host::Host;
use crate::library;

/// How many samples of a field go across the preview.
const FIELD_SAMPLES: f64 = 110.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Viewing {
    pub look: Look,
    pub by_label: bool,
}

#[derive(Clone, PartialEq)]
pub struct Job {
    document: Document,
    watched: Option<NodeId>,
    /// The selected node, if it gives a flow.
    flow: Option<NodeId>,
    viewing: Viewing,
}

/// What the preview shows.
#[derive(Clone)]
pub struct Sight {
    /// What is being looked at, before any colouring by label.
    pub picture: Arc<Picture>,
    pub scene: Arc<Scene>,
    pub legend: Vec<(Colour, String)>,
    pub endless: Option<Endless>,
    pub board: Option<Board>,
    /// That of the selected node.
    pub flow: Option<Arc<FlowView>>,
}

pub struct Live {
    pub worker: Background<Job, (Evaluation, Result<Sight, Option<Error>>)>,
    pub evaluation: Evaluation,
    /// The last good one. It stays while the graph has an error.
    pub sight: Option<Sight>,
    /// Why the watched node cannot be shown.
    pub unseen: Option<Error>,
    pub viewing: Viewing,
    /// Counts the evaluations that were asked for.
    pub revision: u64,
    asked: Option<Job>,
}

impl Live {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let (mut evaluator, mut last) = (Evaluator::new(host, library::built_in()), None::<Sight>);
        let worker = Background::new(host, context, move |job: Job, progress| {
            let evaluation = evaluator.evaluate(&job.document, Extent::Everything, progress);
            let is_plain = job.watched.is_none() && !job.viewing.by_label;
            let same = last.take().filter(|last| {
                is_plain
                    && evaluation
                        .picture
                        .as_ref()
                        .is_some_and(|new| Arc::ptr_eq(new, &last.picture))
            });
            let sight = same.map_or_else(|| look(&job, &evaluation, &mut evaluator, progress), Ok);
            last = sight.clone().ok().filter(|_| is_plain);
            let mut flow = |board: &Board| {
                let probed = evaluator
                    .probe(&job.document, job.flow.as_slice(), |_| None, progress)
                    .pop()?;
                let Value::Flow(flow) = &probed.value else {
                    return None;
                };
                FlowView::new(flow, board, &probed.site).ok().map(Arc::new)
            };
            (
                evaluation,
                sight.map(|sight| Sight {
                    flow: sight
                        .board
                        .as_ref()
                        .filter(|_| job.flow.is_some())
                        .and_then(&mut flow),
                    ..sight
                }),
            )
        });
        Self {
            worker,
            evaluation: Evaluation::default(),
            sight: None,
            unseen: None,
            viewing: Viewing::default(),
            revision: 0,
            asked: None,
        }
    }

    /// Forgets the picture of another document.
    pub fn clear(&mut self) {
        self.worker.cancel();
        (
            self.evaluation,
            self.sight,
            self.unseen,
            self.viewing,
            self.asked,
        ) = Default::default();
    }

    /// Evaluates again although the document is the same, since a file that it names is not.
    pub fn refresh(&mut self) {
        self.asked = None;
    }

    pub fn receive(&mut self) {
        let Some((evaluation, sight)) = self.worker.poll() else {
            return;
        };
        let old = (
            std::mem::replace(&mut self.evaluation, evaluation),
            self.sight.clone(),
        );
        self.unseen = sight.map(|sight| self.sight = Some(sight)).err().flatten();
        // Freeing a large picture takes long enough to drop a frame.
        rayon::spawn(move || drop(old));
    }

    pub fn follow(&mut self, session: &Session) {
        let gives_flow = |id: &NodeId| {
            session.network().nodes[id].kind.starts_with("flow.")
                && session.network().nodes[id].kind != "flow.streamlines"
        };
        let flow = session
            .active()
            .filter(gives_flow)
            .map(|id| session.path_of(&id))
            .filter(|path| session.watched.as_ref() != Some(path));
        let is_asked = |job: &Job| {
            (&job.document, &job.watched, &job.flow, job.viewing)
                == (&session.document, &session.watched, &flow, self.viewing)
        };
        if !self.asked.as_ref().is_some_and(is_asked) {
            let job = Job {
                document: session.document.clone(),
                watched: session.watched.clone(),
                flow,
                viewing: self.viewing,
            };
            self.worker.submit(self.asked.insert(job).clone());
            self.revision += 1;
        }
    }

    pub fn history_of(&self, path: &NodeId) -> Option<&Arc<crate::tangle::History>> {
        self.evaluation.nodes.get(path)?.history.as_ref()
    }

    /// The problems of the node at a path, and of the nodes within it.
    pub fn problems_of(&self, path: NodeId) -> impl Iterator<Item = &Problem> {
        let is_within = move |node: &NodeId| {
            node.0
                .strip_prefix(&*path.0)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.evaluation
            .problems
            .iter()
            .filter(move |problem| problem.node.as_ref().is_some_and(&is_within))
    }
}

/// With no fault, the evaluation's own problems say why there is nothing to see.
fn look(
    job: &Job,
    evaluation: &Evaluation,
    evaluator: &mut Evaluator,
    progress: &Arc<Progress>,
) -> Result<Sight, Option<Error>> {
    let mut shown = match &job.watched {
        None => Shown {
            picture: evaluation.picture.clone().ok_or(None)?,
            legend: Vec::new(),
        },
        Some(path) => {
            let probed = evaluator
                .probe(
                    &job.document,
                    std::slice::from_ref(path),
                    |_| None,
                    progress,
                )
                .pop();
            looks::of(
                &probed.ok_or_else(|| {
                    Error::invalid("that node has no result of its own to preview.")
                })?,
                job.viewing.look,
                FIELD_SAMPLES,
            )?
        }
    };
    let picture = shown.picture.clone();
    if job.viewing.by_label && picture.surface.is_none() {
        shown = looks::by_label(&picture, progress)?;
    }
    progress.check_cancelled()?;
    let density = picture.ink().points().items().len().max(1) as f64 / picture.size.rect().area();
    let period = evaluation
        .endless
        .filter(|_| job.watched.is_none() && !job.viewing.by_label);
    let endless = period.map(|period| Endless {
        document: Arc::new(job.document.clone()),
        period,
        density,
    });
    Ok(Sight {
        board: Board::of(&picture).ok(),
        flow: None,
        picture,
        scene: Arc::new(Scene::new(&shown.picture)),
        legend: shown.legend,
        endless,
    })
}
