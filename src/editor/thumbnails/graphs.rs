//! The thumbnails of whole graphs, and the button that shows one.
//!
//! A button asks for its thumbnail only while it is in sight. So graphs are painted one at a time,
//! as the user scrolls to them.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use eframe::egui::{self, ColorImage, Rect, Response, TextureHandle, Ui, vec2};

use super::{load_texture, new_evaluator, paint};
use crate::base::Progress;
use crate::editor::background::BackgroundWorker;
use crate::editor::canvas::cards;
use crate::editor::theme;
use crate::eval::Extent;
use crate::graph::Document;
use crate::host::Host;

const CORNER_RADIUS: u8 = 6;
const CAPTION_HEIGHT: f32 = 24.0;
/// The average width of a letter of a caption, in points.
const LETTER_WIDTH: f32 = 6.8;

/// Square pictures of graphs, each under a key that the caller chooses.
pub struct GraphThumbnails<K> {
    /// The key travels with the job and comes back with its image.
    worker: BackgroundWorker<(K, Document), (K, Option<ColorImage>)>,
    /// A graph that has no picture is entered as `None`, so that it is not tried again.
    textures: HashMap<K, Option<TextureHandle>>,
}

impl<K: Clone + Eq + Hash + Send + 'static> GraphThumbnails<K> {
    /// `side` is the size at which they will be shown, in points.
    pub fn new(host: &'static dyn Host, context: &egui::Context, side: f32) -> Self {
        let mut evaluator = new_evaluator(host);
        let size = egui::Vec2::splat(side * context.pixels_per_point().max(1.5));

        let paint_graph = move |(key, document): (K, Document), progress: &Arc<Progress>| {
            let picture = evaluator
                .evaluate(&document, Extent::Picture, progress)
                .picture;
            let image =
                picture.and_then(|picture| paint(&picture, picture.size.rect(), size, progress));
            (key, image)
        };

        Self {
            worker: BackgroundWorker::new(host, context, paint_graph),
            textures: HashMap::new(),
        }
    }

    /// The thumbnail for a key, if it is ready. If not, and the worker is free, `document` is
    /// called for the graph to paint.
    pub fn get_or_request(
        &mut self,
        context: &egui::Context,
        key: &K,
        document: impl FnOnce() -> Option<Document>,
    ) -> Option<TextureHandle> {
        self.receive(context);

        if !self.textures.contains_key(key) && !self.worker.is_busy() {
            if let Some(document) = document() {
                self.worker.submit((key.clone(), document));
            } else {
                self.textures.insert(key.clone(), None);
            }
        }
        self.textures.get(key).cloned().flatten()
    }

    /// The thumbnail for a key, if it is ready. None is asked for.
    pub fn get(&mut self, context: &egui::Context, key: &K) -> Option<TextureHandle> {
        self.receive(context);
        self.textures.get(key).cloned().flatten()
    }

    /// Stops painting. The thumbnail is started again when it is next asked for.
    pub fn cancel(&mut self) {
        self.worker.cancel();
    }

    fn receive(&mut self, context: &egui::Context) {
        if let Some((key, image)) = self.worker.poll() {
            let texture = image.map(|image| load_texture(context, image));
            self.textures.insert(key, texture);

            // Its button may have been drawn already in this frame.
            context.request_repaint();
        }
    }
}

/// A clickable square picture with a caption under it. `texture` is called only if it is in sight.
pub fn thumbnail_button(
    ui: &mut Ui,
    side: f32,
    caption: &str,
    texture: impl FnOnce() -> Option<TextureHandle>,
) -> Response {
    let size = vec2(side, side + CAPTION_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, caption));

    if ui.is_rect_visible(rect) {
        let square = Rect::from_min_size(rect.min, egui::Vec2::splat(side));
        let is_highlighted = response.hovered() || response.has_focus();
        paint_square(ui, square, texture(), is_highlighted);

        let max_letters = (side / LETTER_WIDTH) as usize;
        ui.painter().text(
            square.left_bottom() + vec2(2.0, 5.0),
            egui::Align2::LEFT_TOP,
            cards::ellipsized(caption, max_letters),
            egui::FontId::proportional(13.5),
            theme::colours(ui).text,
        );
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// A clickable square picture whose title shows only in a tooltip.
pub fn picture_button(
    ui: &mut Ui,
    side: f32,
    title: &str,
    is_chosen: bool,
    texture: impl FnOnce() -> Option<TextureHandle>,
) -> Response {
    let (square, response) = ui.allocate_exact_size(egui::Vec2::splat(side), egui::Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, title));

    if ui.is_rect_visible(square) {
        let is_highlighted = is_chosen || response.hovered() || response.has_focus();
        paint_square(ui, square, texture(), is_highlighted);
        if is_chosen {
            let ring = (2.0, theme::colours(ui).accent);
            ui.painter()
                .rect_stroke(square, CORNER_RADIUS, ring, egui::StrokeKind::Outside);
        }
    }
    response
        .on_hover_cursor(egui::CursorIcon::PointingHand)
        .on_hover_text(title)
}

fn paint_square(ui: &Ui, square: Rect, texture: Option<TextureHandle>, is_highlighted: bool) {
    let colours = theme::colours(ui);
    ui.painter()
        .rect_filled(square, CORNER_RADIUS, colours.desk);

    if let Some(texture) = texture {
        egui::Image::new(&texture)
            .corner_radius(CORNER_RADIUS)
            .paint_at(ui, square);
    }

    let border = if is_highlighted {
        egui::Stroke::new(2.5, colours.accent)
    } else {
        egui::Stroke::new(1.0, colours.outline)
    };
    ui.painter()
        .rect_stroke(square, CORNER_RADIUS, border, egui::StrokeKind::Inside);
}
