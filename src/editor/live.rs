//! Keeps an evaluation of the document up to date, off the UI thread.

use std::sync::Arc;

use eframe::egui;

use super::background::Background;
use super::session::Session;
use crate::eval::{Evaluation, Evaluator, Extent, Problem};
use crate::formats::{Picture, Scene};
use crate::graph::{Document, NodeId};
use crate::library;

pub struct Live {
    pub worker: Background<Document, (Evaluation, Option<Arc<Scene>>)>,
    pub evaluation: Evaluation,
    /// The last good picture. It stays while the graph has an error.
    pub scene: Option<Arc<Scene>>,
    asked: Option<(Document, Option<NodeId>)>,
}

impl Live {
    pub fn new(context: &egui::Context) -> Self {
        let mut evaluator = Evaluator::new(library::built_in());
        let mut last: Option<(Arc<Picture>, Arc<Scene>)> = None;
        let worker = Background::new(context, move |document: Document, work| {
            let evaluation = evaluator.evaluate(&document, Extent::Everything, work);
            let scene = evaluation.picture.as_ref().map(|picture| {
                last.take_if(|(known, _)| !Arc::ptr_eq(known, picture));
                last.get_or_insert_with(|| (picture.clone(), Arc::new(Scene::new(picture)))).1.clone()
            });
            (evaluation, scene)
        });
        Self { worker, evaluation: Evaluation::default(), scene: None, asked: None }
    }

    /// Forgets the picture of another document.
    pub fn clear(&mut self) {
        self.worker.cancel();
        (self.evaluation, self.scene, self.asked) = Default::default();
    }

    /// Evaluates again although the document is the same, since a file that it names may not be.
    pub fn refresh(&mut self) {
        self.asked = None;
    }

    pub fn receive(&mut self) {
        if let Some((evaluation, scene)) = self.worker.poll() {
            self.evaluation = evaluation;
            self.scene = scene.or(self.scene.take());
        }
    }

    pub fn follow(&mut self, session: &Session) {
        if self
            .asked
            .as_ref()
            .is_some_and(|(document, watched)| *document == session.document && *watched == session.watched)
        {
            return;
        }
        self.asked = Some((session.document.clone(), session.watched.clone()));
        let mut document = session.document.clone();
        if let (Some(watched), Some(output)) = (&session.watched, session.document.output()) {
            document
                .main
                .nodes
                .entry(output.clone())
                .and_modify(|node| _ = node.inputs.insert("pattern".into(), watched.clone().into()));
        }
        self.worker.submit(document);
    }

    /// The problems of the node at a path, and of the nodes within it.
    pub fn problems_of(&self, path: NodeId) -> impl Iterator<Item = &Problem> {
        let is_within = move |node: &NodeId| {
            node.0.strip_prefix(&*path.0).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.evaluation.problems.iter().filter(move |problem| problem.node.as_ref().is_some_and(&is_within))
    }
}
