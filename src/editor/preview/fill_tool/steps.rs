//! Lets the tangle tool work on the tangles in the selected fill.
//!
//! Each region has a tangle of its own, in the pattern's coordinates. The tool is given the one
//! that was clicked, on a stage that shows those coordinates. Steps have different keys in every
//! region, so one list of edits serves them all.

use std::sync::Arc;

use eframe::egui::Ui;

use super::{ViewedRegions, selected_fill};
use crate::editor::live::LiveEvaluation;
use crate::editor::preview::Stage;
use crate::editor::preview::tangle_tool::TangleTool;
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::graph::{Input, NodeId, Tool};
use crate::tangle::PlacedHistory;

/// A fill's pattern that takes edits to a tangle.
pub struct FillTangle<'a> {
    /// A tangle node, or a group that exposes the edits of one.
    pub node: NodeId,
    edits_input: Arc<Input>,
    histories: &'a [PlacedHistory],
}

impl<'a> FillTangle<'a> {
    /// The tangle that has the tool's selected step, or else the first.
    pub fn current(&self, tool: &TangleTool) -> Option<&'a PlacedHistory> {
        let mut histories = self.histories.iter();
        let selected = histories.find(|placed| tool.selected_step(&placed.history).is_some());
        selected.or(self.histories.first())
    }
}

pub fn tangle_of_fill<'a>(
    fill: &NodeId,
    session: &Session,
    live: &'a LiveEvaluation,
) -> Option<FillTangle<'a>> {
    let network = session.network();
    let node = network.nodes.get(fill)?.source("pattern")?;
    let catalogue = session.catalogue();
    let definition = catalogue
        .definition(network, network.nodes.get(node)?)
        .ok()?;

    let mut inputs = definition.inputs.iter();
    let edits_input = inputs.find(|input| input.tool == Some(Tool::TangleEdits))?;
    Some(FillTangle {
        node: node.clone(),
        edits_input: edits_input.clone(),
        histories: &live.evaluation.nodes.get(fill)?.placed_histories,
    })
}

/// Runs the tangle tool on the selected fill. Returns whether it claims the left button.
pub(super) fn show(
    stage: &Stage,
    session: &mut Session,
    live: &LiveEvaluation,
    regions: &ViewedRegions,
    tool: &mut TangleTool,
    ui: &Ui,
) -> bool {
    let Some(tangle) = selected_fill(session).and_then(|it| tangle_of_fill(&it, session, live))
    else {
        return true;
    };

    let to_page = |placed: &PlacedHistory| regions.to_page * placed.to_drawing;
    let clicked = stage.clicked_point().and_then(|point| {
        tangle.histories.iter().find(|placed| {
            let point = to_page(placed).inverse() * point;
            placed.history.steps_at(point).next().is_some()
        })
    });

    if let Some(placed) = clicked.or(tangle.current(tool)) {
        let slot = SettingSlot::input(session, &tangle.node, &tangle.edits_input.name);
        let stage = stage.showing(to_page(placed));
        tool.show_history(&stage, &placed.history, &slot, session, ui);
    }
    true
}
