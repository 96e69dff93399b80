//! Continues a regular pattern past the sides of its page, so that the preview can pan without end.
//!
//! The visible area is evaluated on its own, in the background. It is first moved towards the
//! origin by whole periods, which changes nothing that can be seen, so no distance is too great. A
//! regular pattern that a node then varies at random has no such period, and is evaluated where it
//! is.
//!
//! A *px* is the page's unit of length, and a *pixel* is one of the screen's.

use std::sync::Arc;

use eframe::egui;

use super::rendering::{PaintedArea, RenderedArea};
use crate::base::Progress;
use crate::editor::background::BackgroundWorker;
use crate::eval::{Evaluator, Extent};
use crate::formats::{Scene, raster};
use crate::geometry::{Affine, Colour, Period, Rect};
use crate::graph::Document;
use crate::host::Host;
use crate::library;

/// When the view is zoomed far out, only an area that holds about this many points is drawn.
const MAX_POINTS: f64 = 1.5e6;
/// The evaluated window reaches past each side of the view by this fraction of the view's size, so
/// that a short pan needs no new evaluation.
const WINDOW_SLACK: f64 = 0.2;
const CACHE_BYTES: usize = 64 << 20;

/// A picture that goes on past its page.
#[derive(Clone)]
pub struct EndlessPattern {
    pub document: Arc<Document>,
    pub period: Period,
    /// How many points its curves have per square px.
    pub density: f64,
}

/// Keeps a rendering of the pattern around the page up to date.
pub struct BeyondPage {
    worker: BackgroundWorker<AreaRequest, Option<RenderedArea>>,
    requested: Option<AreaRequest>,
    /// The latest rendering. It may still be that of an earlier view.
    pub painted: Option<PaintedArea>,
}

impl BeyondPage {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut renderer = AreaRenderer {
            evaluator: Evaluator::with_budget(host, library::built_in(), CACHE_BYTES),
            last_window: None,
        };
        let worker = BackgroundWorker::new(host, context, move |request, progress| {
            renderer.render(&request, progress)
        });
        Self {
            worker,
            requested: None,
            painted: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Collects a finished rendering, and asks for another if the pattern or the view has changed.
    /// With no pattern, it stops and forgets its rendering. Call it every frame.
    pub fn update(
        &mut self,
        context: &egui::Context,
        endless: Option<&EndlessPattern>,
        visible: Rect,
        pixels_per_px: f64,
    ) {
        if let Some(result) = self.worker.poll() {
            self.painted = result.map(|rendering| rendering.upload(context, "beyond"));
        }
        let Some(endless) = endless else {
            self.requested = None;
            self.painted = None;
            self.worker.cancel();
            return;
        };

        let request = AreaRequest {
            endless: endless.clone(),
            visible,
            pixels_per_px,
        };
        if self.requested.as_ref() != Some(&request) {
            self.requested = Some(request.clone());
            self.worker.submit(request);
        }
    }
}

/// An area of an endless pattern to render.
#[derive(Clone)]
struct AreaRequest {
    endless: EndlessPattern,
    visible: Rect,
    /// Pixels of the screen per px of the page.
    pixels_per_px: f64,
}

impl AreaRequest {
    /// The visible area, shrunk about its centre if it would hold too many points.
    fn affordable_area(&self) -> Rect {
        let area_fraction = MAX_POINTS / self.endless.density / self.visible.area();
        let scale = area_fraction.sqrt().min(1.0);
        Rect::from_center_size(self.visible.center(), self.visible.size() * scale)
    }
}

/// Documents are compared by identity. The period and the density follow from the document.
impl PartialEq for AreaRequest {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.endless.document, &other.endless.document)
            && self.visible == other.visible
            && self.pixels_per_px == other.pixels_per_px
    }
}

/// The state of the background thread.
struct AreaRenderer {
    evaluator: Evaluator,
    last_window: Option<EvaluatedWindow>,
}

/// What a document draws within some bounds.
struct EvaluatedWindow {
    document: Arc<Document>,
    bounds: Rect,
    scene: Scene,
}

impl AreaRenderer {
    fn render(&mut self, request: &AreaRequest, progress: &Arc<Progress>) -> Option<RenderedArea> {
        let EndlessPattern {
            document, period, ..
        } = &request.endless;

        // The pixels are made from the copy near the origin, and shown where the user is looking.
        let covered = request.affordable_area();
        let near_origin = covered + period.translation_towards_origin(covered.center());
        let scene = self.scene_covering(document, near_origin, progress)?;

        // Each axis has its own scale, so that the area fills a whole number of pixels.
        let to_whole_pixels = |px: f64| (px * request.pixels_per_px).round().max(1.0);
        let width = to_whole_pixels(near_origin.width());
        let height = to_whole_pixels(near_origin.height());
        let to_pixels =
            Affine::scale_non_uniform(width / near_origin.width(), height / near_origin.height())
                * Affine::translate(-near_origin.origin().to_vec2());

        let size = [width, height].map(|side| side as u32);
        let pixmap = raster::paint_view(scene, to_pixels, size, progress).ok()?;
        Some(RenderedArea::new(size, pixmap.data(), covered))
    }

    /// The scene of the last window if that covers an area, or else the scene of a new window.
    fn scene_covering(
        &mut self,
        document: &Arc<Document>,
        area: Rect,
        progress: &Arc<Progress>,
    ) -> Option<&Scene> {
        let reusable = self.last_window.take().filter(|window| {
            Arc::ptr_eq(&window.document, document) && window.bounds.contains_rect(area)
        });
        self.last_window = reusable.or_else(|| self.evaluate_around(document, area, progress));
        self.last_window.as_ref().map(|window| &window.scene)
    }

    fn evaluate_around(
        &mut self,
        document: &Arc<Document>,
        area: Rect,
        progress: &Arc<Progress>,
    ) -> Option<EvaluatedWindow> {
        let bounds = area.inflate(WINDOW_SLACK * area.width(), WINDOW_SLACK * area.height());
        let picture = self
            .evaluator
            .evaluate_in_window(document, Extent::Picture, Some(bounds), progress)
            .picture?;

        // The preview paints the paper itself, under the rendering.
        Some(EvaluatedWindow {
            document: document.clone(),
            bounds,
            scene: Scene {
                background: Colour::NONE,
                ..Scene::new(&picture)
            },
        })
    }
}
