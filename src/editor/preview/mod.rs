//! The preview: the picture on its page, with pan and zoom, and the tools that work on top of it.
//!
//! The visible part of the page is rendered in the background, at the screen's resolution, by the
//! same rasteriser that exports use. Until that is done, the last rendering is stretched into
//! place. So the preview never makes a frame wait, and it shows what an export would.
//!
//! Lengths on the page are in px, and lengths on the screen are in egui's points.

pub mod beyond;
mod brush;
pub mod fill_tool;
pub mod flow_view;
pub mod handles;
pub mod hover;
pub mod looks;
pub mod marker;
pub mod orbit;
mod pan_zoom;
pub mod pen;
mod rendering;
mod stage;
pub mod tangle_tool;
pub mod tools;

use std::sync::Arc;

use eframe::egui::{self, Color32, Rect, Sense, Ui, Vec2, vec2};

use self::beyond::BeyondPage;
use self::pan_zoom::PanZoom;
use self::rendering::{PaintedArea, RenderRequest, RenderedArea};
pub use self::stage::Stage;
use super::background::BackgroundWorker;
use super::live::PreviewContent;
use super::navigation::{self, PanAndZoom};
use super::theme;
use crate::formats::Scene;
use crate::geometry::{self, Colour};
use crate::host::Host;

/// The opacity of the desk's colour over the part of a pattern that lies beyond its page.
const VEIL_OPACITY: f32 = 0.3;

const PAPER_SHADOW: egui::Shadow = egui::Shadow {
    offset: [0, 3],
    blur: 14,
    spread: 0,
    color: Color32::from_black_alpha(90),
};
/// The paper is cut off this far outside the panel, where the cut's shadow cannot be seen.
const PAPER_OVERHANG: f32 = 40.0;

pub struct Preview {
    renderer: BackgroundWorker<RenderRequest, Option<RenderedArea>>,
    requested: Option<RenderRequest>,
    /// The latest rendering of the page.
    painted: Option<PaintedArea>,
    /// Where the user has panned and zoomed to. Until they do, the page is fitted to the panel.
    view: Option<PanZoom>,
    /// The zoom of the last frame, whether it was fitted or not.
    zoom: f64,
    /// Whether a tool claimed the left button in the last frame.
    tool_has_button: bool,
    pub beyond: BeyondPage,
}

impl Preview {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let renderer = BackgroundWorker::new(host, context, |request: RenderRequest, progress| {
            request.render(progress).ok()
        });
        Self {
            renderer,
            requested: None,
            painted: None,
            view: None,
            zoom: 1.0,
            tool_has_button: false,
            beyond: BeyondPage::new(host, context),
        }
    }

    /// Fits the page to the panel again.
    pub fn fit(&mut self) {
        self.view = None;
    }

    /// Points of the screen per px of the page.
    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    pub fn is_busy(&self) -> bool {
        self.renderer.is_busy() || self.beyond.is_busy()
    }

    /// Shows the picture, and then runs `tool` on top of it.
    ///
    /// The tool returns whether it claims the left button, which then does not pan.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        content: Option<&PreviewContent>,
        is_working: bool,
        tool: impl FnOnce(&Stage, &Ui) -> bool,
    ) {
        let (panel, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Preview"));

        if let Some(rendering) = self.renderer.poll().flatten() {
            self.painted = Some(rendering.upload(ui.ctx(), "preview"));
        }
        let Some(content) = content else {
            self.forget_picture(ui.ctx());
            paint_empty_panel(ui, panel, is_working);
            return;
        };
        let scene = &content.scene;

        let fitted = PanZoom::fitting(scene.bounds_with_repeats(), panel);
        self.navigate(ui, &response, fitted);
        let view = self.view.unwrap_or(fitted);
        self.zoom = view.zoom;

        let stage = Stage {
            response,
            painter: ui.painter_at(panel),
            zoom: view.zoom,
            page: scene.size.rect(),
            panel,
            page_to_screen: view.page_to_screen(panel),
        };
        self.show_beyond_page(&stage, content, view.visible_area(panel), ui);
        self.show_page(&stage, scene, ui);
        if scene.repeat.is_some() {
            mark_tile_corners(&stage, theme::colours(ui).accent);
        }
        self.tool_has_button = tool(&stage, ui);
    }

    fn forget_picture(&mut self, context: &egui::Context) {
        self.beyond.update(context, None, geometry::Rect::ZERO, 1.0);
        self.painted = None;
        self.requested = None;
    }

    /// Pans and zooms by this frame's input.
    fn navigate(&mut self, ui: &Ui, response: &egui::Response, fitted: PanZoom) {
        if response.double_clicked() && !self.tool_has_button {
            self.fit();
            return;
        }

        let PanAndZoom {
            mut pan,
            zoom: zoom_factor,
        } = if response.contains_pointer() {
            ui.input(navigation::pan_and_zoom)
        } else {
            PanAndZoom {
                pan: Vec2::ZERO,
                zoom: 1.0,
            }
        };
        let is_tool_dragging =
            self.tool_has_button && response.dragged_by(egui::PointerButton::Primary);
        if !is_tool_dragging {
            pan += response.drag_delta();
        }
        if zoom_factor == 1.0 && pan == Vec2::ZERO {
            return;
        }

        let pointer = response
            .hover_pos()
            .map_or(Vec2::ZERO, |pointer| pointer - response.rect.center());
        let view = self.view.unwrap_or(fitted);
        self.view = Some(view.moved(pan, zoom_factor.into(), pointer));
    }

    /// Continues a regular pattern around its page, under a veil.
    fn show_beyond_page(
        &mut self,
        stage: &Stage,
        content: &PreviewContent,
        visible: geometry::Rect,
        ui: &Ui,
    ) {
        // A fitted page stands alone. The pattern goes on only once the user has moved it.
        let is_wanted =
            self.view.is_some() && !content.scene.bounds_with_repeats().contains_rect(visible);
        let endless = content.endless.as_ref().filter(|_| is_wanted);
        let pixels_per_px = stage.zoom * f64::from(ui.pixels_per_point());
        self.beyond
            .update(ui.ctx(), endless, visible, pixels_per_px);

        let Some(PaintedArea { texture, covered }) = &self.beyond.painted else {
            return;
        };
        let painter = &stage.painter;
        let veil = theme::colours(ui).desk.gamma_multiply(VEIL_OPACITY);
        painter.rect_filled(stage.panel, 0, paper_colour(&content.scene));
        rendering::paint(painter, texture, stage.rect_to_screen(*covered));
        painter.rect_filled(stage.panel, 0, veil);
    }

    /// Paints the paper with the latest rendering on it, and asks for a new one if need be.
    fn show_page(&mut self, stage: &Stage, scene: &Arc<Scene>, ui: &Ui) {
        let paper = stage
            .rect_to_screen(scene.bounds_with_repeats())
            .intersect(stage.panel.expand(PAPER_OVERHANG));
        stage.painter.add(PAPER_SHADOW.as_shape(paper, 0));
        stage.painter.rect_filled(paper, 0, paper_colour(scene));

        let visible = paper.intersect(stage.panel);
        if let Some(PaintedArea { texture, covered }) = &self.painted {
            let place = stage.rect_to_screen(*covered);
            rendering::paint(&ui.painter_at(visible), texture, place);
        }
        if !visible.is_positive() {
            return;
        }

        let request =
            RenderRequest::new(scene, stage.page_to_screen, visible, ui.pixels_per_point());
        if self.requested.as_ref() != Some(&request) {
            self.requested = Some(request.clone());
            self.renderer.submit(request);
        }
    }
}

fn paint_empty_panel(ui: &Ui, panel: Rect, is_working: bool) {
    let hint = if is_working {
        ""
    } else {
        "Wire a pattern into Output to see it here."
    };
    ui.painter().text(
        panel.center(),
        egui::Align2::CENTER_CENTER,
        hint,
        egui::FontId::proportional(15.0),
        theme::colours(ui).faint,
    );
}

/// The scene's background if it is opaque, and white if it is not.
fn paper_colour(scene: &Scene) -> Color32 {
    match scene.background {
        Colour([red, green, blue, 255]) => Color32::from_rgb(red, green, blue),
        _ => Color32::WHITE,
    }
}

/// Shows where a tile ends. Only its corners are marked, so that its seams can still be judged.
fn mark_tile_corners(stage: &Stage, colour: Color32) {
    const ARM_LENGTH: f32 = 9.0;

    let tile = stage.rect_to_screen(stage.page);
    for corner in [
        tile.left_top(),
        tile.right_top(),
        tile.right_bottom(),
        tile.left_bottom(),
    ] {
        let inwards = tile.center() - corner;
        let bracket = vec![
            corner + vec2(inwards.x.signum() * ARM_LENGTH, 0.0),
            corner,
            corner + vec2(0.0, inwards.y.signum() * ARM_LENGTH),
        ];
        stage.painter.line(bracket.clone(), (4.0, Color32::BLACK));
        stage.painter.line(bracket, (2.0, colour));
    }
}
