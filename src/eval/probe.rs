//! Evaluates nodes for their own sake, so that they can be looked at.

use std::sync::Arc;

use blake3::Hash;

use super::Evaluator;
use super::plan::Plan;
use super::schedule::{self, Context};
use super::step::Argument;
use crate::base::Progress;
use crate::field::Site;
use crate::formats::Picture;
use crate::geometry::Rect;
use crate::graph::{Document, Input, Kind, NodeId, Value};

pub struct Probed {
    pub path: NodeId,
    /// Equal keys mean equal values.
    pub key: Hash,
    pub kind: Kind,
    /// A pattern is drawn. Anything else that varies is given as a field.
    pub value: Value,
    /// The blank page, and the site on it where a field can be asked.
    pub page: Arc<Picture>,
    pub site: Site,
}

impl Evaluator {
    /// The values of those of the nodes that have one. `window` picks the part of the page to draw.
    pub fn probe(
        &mut self,
        document: &Document,
        paths: &[NodeId],
        window: impl Fn(Rect) -> Option<Rect>,
        progress: &Arc<Progress>,
    ) -> Vec<Probed> {
        let mut plan = Plan::new(document, self.library, &mut self.files, true);
        let mut target = |path: &NodeId| {
            let (step, kind) = plan.nodes.get(path)?.result?;
            let input = Input {
                per_cell: !matches!(kind, Kind::Pattern | Kind::Picture),
                ..Input::new("", "", kind)
            };
            let Argument::Step(step) = plan.adapt(path, step, Some(kind), &input).argument else {
                return None;
            };
            Some((path.clone(), step, kind))
        };
        let targets: Vec<_> = paths.iter().filter_map(&mut target).collect();
        let mut finished = vec![None; plan.steps.len()];
        let Some(page) = self.find_page(&plan, progress, &mut finished) else {
            return Vec::new();
        };
        let context = Context::new(self.host, Some(&page), window(page.size.rect()), progress);
        schedule::run(
            &plan.steps,
            &targets.iter().map(|target| target.1).collect::<Vec<_>>(),
            &context,
            &mut self.cache,
            &mut finished,
        );
        self.cache.trim();
        // A field's own key leaves out the page, which it is sampled on.
        let page_key = plan.blank_page.map(|step| plan.steps[step.index()].key);
        let probed = |(path, step, kind): (NodeId, super::step::StepId, Kind)| {
            let key = blake3::keyed_hash(
                plan.steps[step.index()].key.as_bytes(),
                page_key?.as_bytes(),
            );
            let value = finished[step.index()].as_ref()?.result.clone().ok()?;
            Some(Probed {
                path,
                key,
                kind,
                value,
                page: page.clone(),
                site: context.site.clone(),
            })
        };
        targets.into_iter().filter_map(probed).collect()
    }
}
