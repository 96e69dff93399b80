//! Evaluates chosen nodes in place of the output, so that the editor can show them.
//!
//! Each is planned as if it were wired into an input of its own kind, and is then run on the
//! document's page. It shares the cache with ordinary evaluations.

use std::sync::Arc;

use blake3::Hash;

use super::context::RunContext;
use super::plan::{Plan, PlannedOutput};
use super::step::StepId;
use super::step_run::value_at;
use super::{Evaluator, schedule};
use crate::base::Progress;
use crate::field::Site;
use crate::formats::Picture;
use crate::geometry::Rect;
use crate::graph::{Document, Input, Kind, NodeId, Value};

/// The value of one node.
pub struct ProbedNode {
    pub path: NodeId,
    /// Equal keys mean equal values.
    pub key: Hash,
    pub kind: Kind,
    /// A pattern is drawn. Anything else that varies is given as a field.
    pub value: Value,
    /// The page, with no pattern on it.
    pub page: Arc<Picture>,
    /// The site on that page at which a field can be asked.
    pub site: Site,
}

/// A node to probe, and the step that gives its value.
struct ProbeTarget<'a> {
    path: &'a NodeId,
    step: StepId,
    kind: Kind,
}

impl Evaluator {
    /// The values of the nodes at `paths`. Those that have none are left out.
    ///
    /// `window` is given the page, and may pick a part of it to draw.
    pub fn probe(
        &mut self,
        document: &Document,
        paths: &[NodeId],
        window: impl Fn(Rect) -> Option<Rect>,
        progress: &Arc<Progress>,
    ) -> Vec<ProbedNode> {
        let every_node = true;
        let mut plan = Plan::new(document, self.library, &mut self.files, every_node);
        let mut targets = Vec::new();
        for path in paths {
            targets.extend(add_target(&mut plan, path));
        }

        let mut runs = vec![None; plan.steps.len()];
        let page = self.find_page(&plan, progress, &mut runs);
        let (Some(page), Some(blank_page)) = (page, plan.blank_page) else {
            return Vec::new();
        };

        let context = RunContext::new(self.host, Some(&page), window(page.size.rect()), progress);
        let wanted: Vec<StepId> = targets.iter().map(|target| target.step).collect();
        schedule::run(&plan.steps, &wanted, &context, &mut self.cache, &mut runs);
        self.cache.trim();

        // A field's own key leaves out the page that it is sampled on, so that is mixed in.
        let page_key = plan.steps[blank_page.index()].key;
        let probed = |target: ProbeTarget| {
            let step_key = plan.steps[target.step.index()].key;
            Some(ProbedNode {
                path: target.path.clone(),
                key: blake3::keyed_hash(step_key.as_bytes(), page_key.as_bytes()),
                kind: target.kind,
                value: value_at(&runs, target.step)?.clone(),
                page: page.clone(),
                site: context.site.clone(),
            })
        };
        targets.into_iter().filter_map(probed).collect()
    }
}

/// Adds the steps that give a node's first output in the form that [`ProbedNode::value`] promises.
fn add_target<'a>(plan: &mut Plan, path: &'a NodeId) -> Option<ProbeTarget<'a>> {
    let PlannedOutput { step, kind } = plan.nodes.get(path)?.first_output?;

    let input = Input {
        per_cell: !matches!(kind, Kind::Pattern | Kind::Picture),
        ..Input::new("", "", kind)
    };
    let step = plan.adapt(path, step, Some(kind), &input);
    Some(ProbeTarget { path, step, kind })
}
