//! The work of the background thread: it evaluates a document and prepares what the preview shows.

use std::sync::Arc;

use super::{PreviewContent, PreviewOptions};
use crate::base::{Error, Progress, Result};
use crate::editor::preview::beyond::EndlessPattern;
use crate::editor::preview::fill_tool::ViewedRegions;
use crate::editor::preview::flow_view::{FlowView, ViewedGround};
use crate::editor::preview::looks::{self, Visualisation};
use crate::eval::{Evaluation, Evaluator, Extent, ProbedNode};
use crate::formats::{Picture, Scene};
use crate::geometry::Rect;
use crate::graph::edit::FillStack;
use crate::graph::{Document, NodeId, Value};
use crate::host::Host;
use crate::library;

/// How many samples of a field go across the preview.
const FIELD_SAMPLES: f64 = 110.0;

/// All that the preview depends on, apart from files.
#[derive(Clone)]
pub struct PreviewRequest {
    pub document: Document,
    /// The path of the node to show in place of the output.
    pub previewed_node: Option<NodeId>,
    /// The path of the node whose flow is drawn over the picture.
    pub flow_node: Option<NodeId>,
    pub options: PreviewOptions,
}

impl PreviewRequest {
    /// Whether it asks for the graph's output, in its own colours.
    fn is_for_plain_output(&self) -> bool {
        self.previewed_node.is_none() && !self.options.colour_by_label
    }
}

/// The answer to a [`PreviewRequest`].
pub struct PreviewUpdate {
    pub evaluation: Evaluation,
    /// It is `Ok(None)` if the graph gave no picture. The evaluation's problems then say why.
    pub content: Result<Option<PreviewContent>>,
}

pub struct PreviewBuilder {
    evaluator: Evaluator,
    /// The content for the last request, without its flow, if that was for the plain output.
    last_plain_output: Option<PreviewContent>,
    /// They are kept for as long as the drawing and the page stay the same.
    last_regions: Option<Arc<ViewedRegions>>,
}

impl PreviewBuilder {
    pub fn new(host: &'static dyn Host) -> Self {
        Self {
            evaluator: Evaluator::new(host, library::built_in()),
            last_plain_output: None,
            last_regions: None,
        }
    }

    pub fn build(&mut self, request: &PreviewRequest, progress: &Arc<Progress>) -> PreviewUpdate {
        let evaluation = self
            .evaluator
            .evaluate(&request.document, Extent::Everything, progress);

        let mut content = match self.take_reusable_content(request, &evaluation) {
            Some(content) => Ok(Some(content)),
            None => self.new_content(request, &evaluation, progress),
        };

        if let Ok(Some(content)) = &mut content {
            if request.is_for_plain_output() {
                self.last_plain_output = Some(content.clone());
            }
            content.flow = self.flow_overlay(request, content, progress);
            content.regions = self.regions_to_fill(&request.document, progress);
        }

        PreviewUpdate {
            evaluation,
            content,
        }
    }

    /// The last content, if its picture is still the right one, as it is after a node has only been
    /// moved. Keeping the same scene spares the preview from painting it again.
    fn take_reusable_content(
        &mut self,
        request: &PreviewRequest,
        evaluation: &Evaluation,
    ) -> Option<PreviewContent> {
        let last = self.last_plain_output.take()?;
        let is_same_picture = Arc::ptr_eq(evaluation.picture.as_ref()?, &last.picture);
        (request.is_for_plain_output() && is_same_picture).then_some(last)
    }

    fn new_content(
        &mut self,
        request: &PreviewRequest,
        evaluation: &Evaluation,
        progress: &Arc<Progress>,
    ) -> Result<Option<PreviewContent>> {
        let mut visualisation = if let Some(path) = &request.previewed_node {
            let probed = self
                .probe(&request.document, path, progress)
                .ok_or_else(|| Error::invalid("that node has no result of its own to preview."))?;
            looks::visualise(&probed, request.options.field_look, FIELD_SAMPLES)?
        } else if let Some(output) = &evaluation.picture {
            Visualisation {
                picture: output.clone(),
                legend: Vec::new(),
            }
        } else {
            return Ok(None);
        };

        // The content keeps the picture in its own colours. Only its scene is coloured by label.
        let picture = visualisation.picture.clone();
        if request.options.colour_by_label && picture.surface.is_none() {
            visualisation = looks::colour_by_label(&picture, progress)?;
        }
        progress.check_cancelled()?;

        Ok(Some(PreviewContent {
            endless: endless_pattern(request, evaluation, &picture),
            viewed_ground: ViewedGround::of(&picture).ok(),
            flow: None,
            regions: None,
            picture,
            scene: Arc::new(Scene::new(&visualisation.picture)),
            legend: visualisation.legend,
        }))
    }

    /// The streamlines of the request's flow node. A flow that cannot be drawn is left out.
    fn flow_overlay(
        &mut self,
        request: &PreviewRequest,
        content: &PreviewContent,
        progress: &Arc<Progress>,
    ) -> Option<Arc<FlowView>> {
        let viewed_ground = content.viewed_ground.as_ref()?;
        let path = request.flow_node.as_ref()?;

        let probed = self.probe(&request.document, path, progress)?;
        let Value::Flow(flow) = &probed.value else {
            return None;
        };
        FlowView::new(flow, viewed_ground, &probed.site)
            .ok()
            .map(Arc::new)
    }

    /// The regions of the drawing whose fills the output shows.
    fn regions_to_fill(
        &mut self,
        document: &Document,
        progress: &Arc<Progress>,
    ) -> Option<Arc<ViewedRegions>> {
        let probed = self.probe(document, &FillStack::of(document)?.drawing, progress)?;
        let Value::Shape(drawing) = probed.value else {
            return None;
        };
        let page = probed.page.size.rect();

        self.last_regions
            .take_if(|last| !last.is_of(&drawing, page));
        let new_regions = || Arc::new(ViewedRegions::new(drawing, page));
        Some(self.last_regions.get_or_insert_with(new_regions).clone())
    }

    /// The value of one node, over the whole page.
    fn probe(
        &mut self,
        document: &Document,
        path: &NodeId,
        progress: &Arc<Progress>,
    ) -> Option<ProbedNode> {
        let paths = std::slice::from_ref(path);
        let no_window = |_page: Rect| None;
        self.evaluator
            .probe(document, paths, no_window, progress)
            .pop()
    }
}

/// What the preview needs to draw beyond the page. Only a plain output that is periodic has it.
fn endless_pattern(
    request: &PreviewRequest,
    evaluation: &Evaluation,
    picture: &Picture,
) -> Option<EndlessPattern> {
    let point_count = picture.painted_curves().points().items().len().max(1);
    let density = point_count as f64 / picture.size.rect().area();

    let period = evaluation.endless_period?;
    request.is_for_plain_output().then(|| EndlessPattern {
        document: Arc::new(request.document.clone()),
        period,
        density,
    })
}
