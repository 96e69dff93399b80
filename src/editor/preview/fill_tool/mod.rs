//! Fills the regions of a drawing by clicking them.
//!
//! The tool keeps only its mode and the swatch in hand. The first click with a swatch adds a fill
//! node and selects it, and later clicks add points to the selected fill. So everything that it
//! makes is in the document, and undo needs no help from it.
//!
//! - `regions` is the drawing as the pointer meets it, and `edits` changes the document.
//! - `palette` is the panel of pictures, which come from `swatches`.
//! - `pose` has the handles of the selected fill, and `steps` edits the tangles in it.

mod edits;
pub mod palette;
mod pose;
mod regions;
mod steps;
mod swatches;

use eframe::egui::{CursorIcon, Ui};

pub use self::regions::ViewedRegions;
pub use self::steps::tangle_of_fill;
pub use self::swatches::FillSwatch;
use super::Stage;
use super::tangle_tool::TangleTool;
use crate::base::convert::{ceil_count, fraction};
use crate::base::{Error, Result};
use crate::editor::live::LiveEvaluation;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::geometry::Point;
use crate::graph::NodeId;
use crate::graph::edit::{FILL, FillStack};

/// A drag looks for regions this often along its way, in points of the screen.
const DRAG_STEP: f64 = 2.0;

/// What a click in the picture does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillMode {
    #[default]
    Fill,
    Select,
    Erase,
    TangleSteps,
}

pub struct FillTool {
    pub mode: FillMode,
    /// What a click fills with while no fill is selected.
    swatch: FillSwatch,
    /// The fill that was last made from the swatch.
    fill_of_swatch: Option<NodeId>,
    /// Where the pointer was in the last frame of a drag, in the drawing.
    dragged_from: Option<Point>,
    pub shows_gaps: bool,
    /// Why the last click did nothing. The app takes it for the status bar.
    pub error: Option<Error>,
}

impl Default for FillTool {
    fn default() -> Self {
        Self {
            mode: FillMode::default(),
            swatch: FillSwatch::default(),
            fill_of_swatch: None,
            dragged_from: None,
            shows_gaps: true,
            error: None,
        }
    }
}

impl FillTool {
    /// Takes a swatch in hand. The next click makes a new fill of it.
    pub fn pick(&mut self, swatch: FillSwatch, session: &mut Session) {
        self.swatch = swatch;
        self.fill_of_swatch = None;
        self.mode = FillMode::Fill;
        session.selected.clear();
    }

    /// Removes a fill, with the nodes of its pattern.
    pub fn remove(&mut self, fill: &NodeId, session: &mut Session) {
        self.error = edits::remove(fill, session).err();
    }

    /// The swatch that the next click would show, unless that is some other fill's pattern.
    fn swatch_in_hand(&self, session: &Session) -> Option<&FillSwatch> {
        let selected = selected_fill(session);
        let is_in_hand = selected.is_none() || selected == self.fill_of_swatch;
        (is_in_hand && self.mode == FillMode::Fill).then_some(&self.swatch)
    }

    /// Runs the tool for one frame. Returns whether it claims the left button.
    pub(super) fn show(
        &mut self,
        stage: &Stage,
        session: &mut Session,
        live: &LiveEvaluation,
        tangle: &mut TangleTool,
        ui: &Ui,
    ) -> bool {
        let content = live.content.as_ref();
        let Some(regions) = content.and_then(|content| content.regions.as_deref()) else {
            return false;
        };
        if session.current_group().is_some() {
            return false;
        }

        let hovered = Self::regions_under_pointer(stage, regions, ui);
        if self.mode == FillMode::TangleSteps {
            if stage.response.clicked() {
                select_fill_of(&hovered, session, regions);
            }
            return steps::show(stage, session, live, regions, tangle, ui);
        }

        let touched = self.regions_touched(stage, regions, ui);
        if stage.response.secondary_clicked() {
            select_fill_of(&hovered, session, regions);
        } else if !touched.is_empty() {
            self.error = self.apply(&touched, session, regions).err();
        }

        let accent = theme::colours(ui).accent;
        if !ui.input(|input| input.pointer.any_down()) {
            for &region in &hovered {
                regions.light_up(stage, region, accent);
            }
        }
        if !hovered.is_empty() {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        }
        if self.shows_gaps {
            regions.mark_gaps(stage);
        }

        // A click on a handle, without a drag, is meant for the region under the handle.
        if let Some(fill) = selected_fill(session)
            && pose::show(stage, session, regions, &fill, ui)
            && let Some(pointer) = ui.ctx().pointer_interact_pos()
            && let Some(region) = regions.index.at(regions.to_drawing(stage, pointer))
        {
            let touched = with_same_colours(vec![region], regions, ui);
            self.error = self.apply(&touched, session, regions).err();
        }
        true
    }

    /// The region under the pointer, followed by the others of its colour while Shift is held.
    fn regions_under_pointer(stage: &Stage, regions: &ViewedRegions, ui: &Ui) -> Vec<usize> {
        let response = &stage.response;
        let pointer = response.hover_pos().or(response.interact_pointer_pos());
        let point = pointer.map(|pointer| regions.to_drawing(stage, pointer));
        let under = point.and_then(|point| regions.index.at(point));
        with_same_colours(Vec::from_iter(under), regions, ui)
    }

    /// The regions that the pointer has passed over since the last frame, with the button down.
    fn regions_touched(&mut self, stage: &Stage, regions: &ViewedRegions, ui: &Ui) -> Vec<usize> {
        let response = &stage.response;
        let is_held =
            response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
        let is_ending = response.clicked() || self.dragged_from.is_some();

        let from = self.dragged_from.take();
        let Some(pointer) = response.interact_pointer_pos() else {
            return Vec::new();
        };
        if !is_held && !is_ending {
            return Vec::new();
        }
        let to = regions.to_drawing(stage, pointer);
        self.dragged_from = is_held.then_some(to);

        let from = from.unwrap_or(to);
        let steps = ceil_count(from.distance(to) * regions.zoom(stage) / DRAG_STEP).max(1);
        let points = (1..=steps).map(|step| from.lerp(to, fraction(step, steps)));
        let touched = points.filter_map(|point| regions.index.at(point));
        with_same_colours(touched.collect(), regions, ui)
    }

    fn apply(
        &mut self,
        touched: &[usize],
        session: &mut Session,
        regions: &ViewedRegions,
    ) -> Result<()> {
        match self.mode {
            FillMode::Fill => {
                let fill = match selected_fill(session) {
                    Some(fill) => fill,
                    None => {
                        let fill = edits::fill_for(&self.swatch, session)?;
                        self.fill_of_swatch = Some(fill.clone());
                        session.selected = [fill.clone()].into();
                        fill
                    }
                };
                edits::give_regions(touched, Some(&fill), session, regions)
            }
            FillMode::Erase => edits::erase(touched, session, regions),
            FillMode::Select | FillMode::TangleSteps => {
                select_fill_of(touched, session, regions);
                Ok(())
            }
        }
    }
}

/// The selected node, if it is a Fill regions node among the picture's fills.
pub fn selected_fill(session: &Session) -> Option<NodeId> {
    let id = session.active_node()?;
    let is_in_stack = FillStack::of(&session.document)?.fills.contains(&id);
    (is_in_stack && session.network().nodes[&id].kind == FILL).then_some(id)
}

/// Selects the fill that shows in the first of some regions, or nothing if none does.
fn select_fill_of(touched: &[usize], session: &mut Session, regions: &ViewedRegions) {
    let first = touched.first();
    let fill = first.and_then(|&region| edits::fill_shown_in(region, session, regions));
    session.selected = fill.into_iter().collect();
}

/// Each of some regions once, and while Shift is held the others of their colours after them.
fn with_same_colours(touched: Vec<usize>, regions: &ViewedRegions, ui: &Ui) -> Vec<usize> {
    let index = &regions.index;
    let takes_colour = ui.input(|input| input.modifiers.shift);
    let colours: Vec<_> = touched.iter().map(|&it| index.area(it).fill).collect();
    let alike = index
        .all()
        .filter(|&region| takes_colour && colours.contains(&index.area(region).fill));

    let mut listed = std::collections::BTreeSet::new();
    let all = touched.into_iter().chain(alike);
    all.filter(|&region| listed.insert(region)).collect()
}
