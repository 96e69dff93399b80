//! Chooses the tool with which the user edits in the preview.
//!
//! A node declares its [`Tool`] on the input that the tool fills, and selecting the node takes that
//! tool in hand. Nothing here knows one kind of node from another. A tool keeps only the state of
//! its gesture: what it makes goes straight into the document, so undo needs no help from it.

use std::sync::Arc;

use eframe::egui::Ui;

use super::brush::BrushTool;
use super::fill_tool::FillTool;
use super::marker::{MarkKind, MarkerTool};
use super::pen::PenTool;
use super::tangle_tool::TangleTool;
use super::{Stage, handles, orbit};
use crate::editor::live::LiveEvaluation;
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::graph::{Input, NodeId, Tool};

/// The state of every tool. Each keeps its settings while another is in hand.
pub struct Tools {
    pen: PenTool,
    brush: BrushTool,
    flow_elements: MarkerTool,
    growth_starts: MarkerTool,
    pub tangle: TangleTool,
    pub fill: FillTool,
}

impl Default for Tools {
    fn default() -> Self {
        Self {
            pen: PenTool::default(),
            brush: BrushTool::default(),
            flow_elements: MarkerTool::new(MarkKind::FlowElement),
            growth_starts: MarkerTool::new(MarkKind::GrowthStart),
            tangle: TangleTool::default(),
            fill: FillTool::default(),
        }
    }
}

/// A node's tool, and the input that it edits.
pub struct NodeTool {
    pub tool: Tool,
    pub node: NodeId,
    pub input: Arc<Input>,
}

impl NodeTool {
    /// The tool of a node in the open network, if it has one.
    pub fn of(session: &Session, id: &NodeId) -> Option<Self> {
        let network = session.network();
        let node = network.nodes.get(id)?;
        let definition = session.catalogue().definition(network, node).ok()?;
        let (tool, input) = definition.tool()?;
        Some(Self {
            tool,
            node: id.clone(),
            input: input.clone(),
        })
    }

    /// Where the value of the edited input is kept.
    pub fn slot(&self, session: &Session) -> SettingSlot {
        SettingSlot::input(session, &self.node, &self.input.name)
    }
}

impl Tools {
    /// Runs the selected node's tool for one frame, with the handles and overlays that go with it.
    ///
    /// Returns whether a tool claims the left button, so that the preview must not pan with it.
    pub fn show(
        &mut self,
        stage: &Stage,
        session: &mut Session,
        live: &LiveEvaluation,
        ui: &Ui,
    ) -> bool {
        let selected = session
            .active_node()
            .and_then(|id| NodeTool::of(session, &id));

        let mut is_orbiting = false;
        if let Some(content) = &live.content {
            if let Some(flow) = &content.flow {
                flow.paint(stage);
            }
            if content.picture.surface.is_some() {
                is_orbiting = orbit::show(stage, session);
            }
        }

        let mut claims_button = is_orbiting;
        if let Some(target) = &selected {
            match target.tool {
                Tool::Pen => self.pen.show(stage, target, session, ui),
                Tool::Brush => self.brush.show(stage, target, session, ui),
                Tool::FlowElements => self.flow_elements.show(stage, target, session, live, ui),
                Tool::GrowthStarts => self.growth_starts.show(stage, target, session, live, ui),
                // It shows no handles, and leaves the button free for panning until it draws.
                Tool::TangleEdits => return self.tangle.show(stage, target, session, live, ui),
                // It has handles of its own.
                Tool::Fill => return self.fill.show(stage, session, live, &mut self.tangle, ui),
                // It has run already, since a surface can be turned whichever node is selected.
                Tool::Orbit => {}
            }
            claims_button |= target.tool != Tool::Orbit;
        }

        handles::show(stage, session, ui);
        claims_button
    }

    /// Runs the tools of the Picture view, where no node can be selected on a canvas.
    ///
    /// A drawing's regions can always be filled there. Otherwise a click selects the tangle under it.
    pub fn show_without_canvas(
        &mut self,
        stage: &Stage,
        session: &mut Session,
        live: &LiveEvaluation,
        ui: &Ui,
    ) -> bool {
        if self.fill.show(stage, session, live, &mut self.tangle, ui) {
            return true;
        }

        if let Some(point) = stage.clicked_point() {
            let is_under = |id: &&NodeId| {
                let history = live.tangle_history(id);
                history.is_some_and(|history| history.steps_at(point).next().is_some())
            };
            let tangle = session.network().nodes.keys().find(is_under).cloned();
            session.selected = tangle.into_iter().collect();
        }
        self.show(stage, session, live, ui)
    }

    /// Shows a tool's settings in the inspector. `offers` are the names that its node reported.
    pub fn show_settings(&mut self, ui: &mut Ui, tool: Tool, offers: &[String]) {
        match tool {
            Tool::Pen => self.pen.show_settings(ui),
            Tool::Brush => self.brush.show_settings(ui),
            Tool::FlowElements => self.flow_elements.show_settings(ui, offers),
            Tool::GrowthStarts => self.growth_starts.show_settings(ui, offers),
            // Its settings edit the document, so the inspector calls `TangleTool::show_settings`.
            Tool::TangleEdits => {}
            // Its settings are in the palette.
            Tool::Fill => {}
            Tool::Orbit => {}
        }
    }
}
