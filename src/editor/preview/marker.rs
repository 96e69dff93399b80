//! Sets marks down in the preview, on the page or on a surface: a flow's elements, or the starts of
//! a grammar.
//!
//! A node keeps its marks as text, one to a line. Each frame parses that text, shows each mark as a
//! dot with an arrow, and writes the text anew only if the pointer has changed a mark. Text that
//! does not parse is left alone.

use std::mem;

use eframe::egui::{self, Align2, Color32, FontId, Ui};

use super::flow_view::ViewedGround;
use super::handles::handle;
use super::stage::{RIM_COLOUR, Stage};
use super::tools::NodeTool;
use crate::editor::live::LiveEvaluation;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::field::flow::marks::{self, GroundMark};
use crate::field::flow::{ELEMENT_NAMES, Ground};
use crate::geometry::{Basis, Point, Vec2, angle_of, norm};
use crate::graph::{Literal, Setting};
use crate::surface::{SurfacePoint, Vec3, reference_tangent};

/// The length of a start's arrow, as a fraction of the ground's longest side.
const START_ARROW_LENGTH: f64 = 0.07;

/// The limits within which a drag keeps an element's reach.
const MIN_REACH: f64 = 0.02;
const MAX_REACH: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
pub enum MarkKind {
    /// Its arrow sets its direction, and is half as long as its reach.
    FlowElement,
    /// Its arrow sets only its direction.
    GrowthStart,
}

impl MarkKind {
    /// What a click sets down until the user chooses something else.
    fn default_name(self) -> &'static str {
        match self {
            Self::FlowElement => ELEMENT_NAMES[0],
            Self::GrowthStart => "start",
        }
    }

    /// The length of a mark's arrow, as a fraction of the ground's longest side.
    fn arrow_length(self, mark: &GroundMark) -> f64 {
        match self {
            Self::FlowElement => mark.reach / 2.0,
            Self::GrowthStart => START_ARROW_LENGTH,
        }
    }
}

pub struct MarkerTool {
    kind: MarkKind,
    /// The element or symbol that the user has chosen for the next click.
    chosen_name: Option<String>,
    /// The marks of the last frame. Placing a mark on a large surface is too slow for every frame.
    placed: Vec<PlacedMark>,
}

/// A mark, and where it stands on a ground.
#[derive(Clone)]
struct PlacedMark {
    mark: GroundMark,
    ground: Ground,
    spot: SurfacePoint,
    /// The tangent along which it points.
    heading: Vec3,
}

impl MarkerTool {
    pub fn new(kind: MarkKind) -> Self {
        Self {
            kind,
            chosen_name: None,
            placed: Vec::new(),
        }
    }

    /// Offers the names that a mark can have. For a start, these are the grammar's `symbols`.
    pub fn show_settings(&mut self, ui: &mut Ui, symbols: &[String]) {
        let names: Vec<&str> = match self.kind {
            MarkKind::FlowElement => ELEMENT_NAMES.into(),
            MarkKind::GrowthStart => symbols.iter().map(String::as_str).collect(),
        };
        // The chosen symbol may have been edited out of the grammar.
        self.chosen_name
            .take_if(|chosen| !names.contains(&chosen.as_str()));

        ui.horizontal_wrapped(|ui| {
            for (index, &name) in names.iter().enumerate() {
                let is_chosen = match &self.chosen_name {
                    Some(chosen) => chosen == name,
                    None => index == 0,
                };
                if ui.selectable_label(is_chosen, name).clicked() {
                    self.chosen_name = Some(name.into());
                }
            }
        });
        ui.weak(
            "Click in the picture to set one down. Drag it or the tip of its arrow, and \
             right-click to remove it.",
        );
    }

    pub fn show(
        &mut self,
        stage: &Stage,
        target: &NodeTool,
        session: &mut Session,
        live: &LiveEvaluation,
        ui: &Ui,
    ) {
        let content = live.content.as_ref();
        let Some(viewed) = content.and_then(|content| content.viewed_ground.as_ref()) else {
            return;
        };
        let slot = target.slot(session);
        let value = match slot.get(&session.document) {
            Some(Setting::Value(value)) => Some(value),
            _ => target.input.default.as_ref(),
        };
        let text = value.map(Literal::to_string).unwrap_or_default();
        let Ok(before) = marks::parse(&text) else {
            return;
        };

        self.place(&before, &viewed.ground);
        let mut after = Vec::new();
        for (index, placed) in self.placed.iter().enumerate() {
            after.extend(self.show_mark(stage, viewed, index, placed, ui));
        }
        after.extend(self.clicked_mark(stage, viewed));

        if after != before {
            let lines: Vec<String> = after.iter().map(GroundMark::to_string).collect();
            slot.set(&mut session.document, Literal::Text(lines.join("\n")));
        }
    }

    /// Finds where each mark stands, reusing what the last frame found.
    fn place(&mut self, marks: &[GroundMark], ground: &Ground) {
        let last_frame = mem::take(&mut self.placed);
        for mark in marks {
            let known = last_frame
                .iter()
                .find(|placed| placed.mark == *mark && placed.ground == *ground);
            let (spot, heading) = match known {
                Some(placed) => (placed.spot, placed.heading),
                None => mark.placed_on(ground),
            };
            self.placed.push(PlacedMark {
                mark: mark.clone(),
                ground: ground.clone(),
                spot,
                heading,
            });
        }
    }

    /// Shows a mark with its handles. Returns it as they leave it, or `None` if it was removed.
    fn show_mark(
        &self,
        stage: &Stage,
        viewed: &ViewedGround,
        index: usize,
        placed: &PlacedMark,
        ui: &Ui,
    ) -> Option<GroundMark> {
        let mut mark = placed.mark.clone();
        let spot = placed.spot;
        let foot = viewed.on_page(spot.point);

        // A mark on the far side of a surface is only hinted at, and cannot be grabbed.
        if viewed.faces_away(spot) {
            let outline = (1.0, theme::colours(ui).faint);
            let centre = stage.to_screen(foot);
            stage.painter.circle_stroke(centre, 4.0, outline);
            return Some(mark);
        }

        let length = viewed.ground.longest_side() * self.kind.arrow_length(&mark);
        let tip = viewed.on_page(spot.point + placed.heading * length);
        paint_arrow(stage, foot, tip, ui);
        paint_name(stage, foot, &mark.name);

        let tip_handle = handle(stage, ui, &format!("arrow {index}"), tip, 4.0);
        let foot_handle = handle(stage, ui, &format!("mark {index}"), foot, 7.0);

        if let Some(new_tip) = stage.drag_target(&tip_handle)
            && let Some(arrow) = tangent_towards(viewed, spot, new_tip)
        {
            mark.angle = angle_of(arrow);
            if self.kind == MarkKind::FlowElement {
                let reach = 2.0 * norm(arrow) / viewed.ground.longest_side();
                mark.reach = reach.clamp(MIN_REACH, MAX_REACH);
            }
        }
        if let Some(new_foot) = stage.drag_target(&foot_handle)
            && let Some(fractions) = viewed.fractions_at(new_foot)
        {
            mark.fractions = fractions;
        }
        (!foot_handle.secondary_clicked()).then_some(mark)
    }

    /// The new mark that a click on the ground sets down.
    fn clicked_mark(&self, stage: &Stage, viewed: &ViewedGround) -> Option<GroundMark> {
        let fractions = viewed.fractions_at(stage.clicked_point()?)?;
        let name = self.chosen_name.as_deref();
        let name = name.unwrap_or(self.kind.default_name());
        Some(GroundMark::new(name, fractions))
    }
}

/// The tangent at a spot whose tip appears at a point of the page, in the axes that a mark's angle
/// is measured in. There is none where the ground is seen edge on.
fn tangent_towards(viewed: &ViewedGround, spot: SurfacePoint, tip: Point) -> Option<Vec2> {
    let normal = viewed.ground.normal(spot);
    let foot = viewed.on_page(spot.point);
    let project = |axis: Vec3| viewed.on_page(spot.point + axis) - foot;
    let axes_on_page = Basis {
        u: project(reference_tangent(normal)),
        v: project(reference_tangent(normal).cross(normal)),
    };

    let tangent = axes_on_page.coordinates_of(tip - foot);
    tangent.is_finite().then_some(tangent)
}

fn paint_arrow(stage: &Stage, foot: Point, tip: Point, ui: &Ui) {
    let ends = [foot, tip].map(|end| stage.to_screen(end));
    for stroke in [(4.0, RIM_COLOUR), (2.0, theme::colours(ui).accent)] {
        stage.painter.line_segment(ends, stroke);
    }
}

/// Writes a mark's name on a dark plate below it.
fn paint_name(stage: &Stage, foot: Point, name: &str) {
    let painter = &stage.painter;
    let text = painter.layout_no_wrap(name.into(), FontId::proportional(12.0), Color32::WHITE);
    let top_centre = stage.to_screen(foot) + egui::vec2(0.0, 11.0);
    let bounds = Align2::CENTER_TOP.anchor_size(top_centre, text.size());

    painter.rect_filled(bounds.expand(2.0), 3, Color32::from_black_alpha(170));
    painter.galley(bounds.min, text, Color32::WHITE);
}
