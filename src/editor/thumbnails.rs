//! Small pictures, made on other threads: of each node on the canvas, and of whole graphs.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use eframe::egui::{self, ColorImage, TextureHandle};

use super::background::Background;
use super::canvas::cards::THUMBNAIL;
use super::live::Live;
use super::preview::looks::{self, Look};
use super::session::Session;
use crate::base::Progress;
use crate::eval::{Evaluator, Extent, Probed};
use crate::formats::{Picture, Scene, raster};
use crate::geometry::{Affine, Colour, Rect, pivoted};
use crate::graph::{Document, NodeId, Value};
use crate::host::Host;
use crate::library;

/// Thumbnails are painted at twice their size, for sharp screens and for zooming in.
const SHARPNESS: f32 = 2.0;
/// A node's thumbnail shows this much of the width of the page, so that fine patterns can be made out.
const WINDOW: f64 = 0.5;
const CACHE_BYTES: usize = 64 << 20;

/// Paints a part of a page so that all of it fits, on white.
fn painted(
    picture: &Picture,
    part: Rect,
    size: egui::Vec2,
    progress: &Progress,
) -> Option<ColorImage> {
    let frame = Rect::new(0.0, 0.0, size.x.round().into(), size.y.round().into());
    let scale = (frame.width() / part.width()).min(frame.height() / part.height());
    let mut scene = Scene::new(picture);
    scene.background = scene.background.over(Colour::WHITE);
    let pixels = [frame.x1 as u32, frame.y1 as u32];
    let pixmap = raster::view(
        &scene,
        pivoted(Affine::scale(scale), part.center(), frame.center()),
        pixels,
        progress,
    )
    .ok()?;
    Some(ColorImage::from_rgba_premultiplied(
        pixels.map(|side| side as usize),
        pixmap.data(),
    ))
}

fn node_image(probed: &Probed, progress: &Progress) -> Option<ColorImage> {
    let mut picture = Picture::clone(&looks::of(probed, Look::Heat, 48.0).ok()?.picture);
    let mut part = probed.site.region().bounds();
    if picture.surface.is_some() {
        part = picture.size.rect();
    } else if let Value::Shape(_) = probed.value {
        let bounds = picture.pattern.curves().bounds();
        let margin = 0.08 * bounds.size().max_side().max(1.0);
        part = bounds.inflate(margin, margin);
        let px =
            (part.width() / f64::from(THUMBNAIL.x)).max(part.height() / f64::from(THUMBNAIL.y));
        (picture.stroke, picture.stroke_width, picture.background) =
            (Colour([0, 0, 0, 255]), px, Colour::NONE);
    }
    painted(&picture, part, THUMBNAIL * SHARPNESS, progress)
}

type Painted = (NodeId, blake3::Hash, Option<ColorImage>);

pub struct NodeThumbnails {
    pub worker: Background<(Document, Vec<NodeId>, Vec<blake3::Hash>), Vec<Painted>>,
    keys: HashMap<NodeId, blake3::Hash>,
    textures: HashMap<blake3::Hash, TextureHandle>,
    /// The revision and the group that were last asked for.
    asked: (u64, String),
}

impl NodeThumbnails {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut evaluator = Evaluator::with_budget(host, library::built_in(), CACHE_BYTES);
        let worker = Background::new(
            host,
            context,
            move |(document, paths, known): (Document, Vec<NodeId>, Vec<_>), progress| {
                let window = |page: Rect| {
                    Some(Rect::from_center_size(
                        page.center(),
                        (
                            WINDOW * page.width(),
                            WINDOW * page.width() * f64::from(THUMBNAIL.y / THUMBNAIL.x),
                        ),
                    ))
                };
                let paint = |probed: Probed| {
                    let image = (!known.contains(&probed.key))
                        .then(|| node_image(&probed, progress))
                        .flatten();
                    (probed.path, probed.key, image)
                };
                evaluator
                    .probe(&document, &paths, window, progress)
                    .into_iter()
                    .map(paint)
                    .collect()
            },
        );
        Self {
            worker,
            keys: HashMap::new(),
            textures: HashMap::new(),
            asked: Default::default(),
        }
    }

    pub fn get(&self, path: &NodeId) -> Option<&TextureHandle> {
        self.textures.get(self.keys.get(path)?)
    }

    /// The preview comes first, so thumbnails are made only while it is idle, and give way otherwise.
    pub fn follow(
        &mut self,
        context: &egui::Context,
        session: &Session,
        live: &Live,
        is_idle: bool,
    ) {
        if let Some(done) = self.worker.poll() {
            self.keys = done
                .iter()
                .map(|(path, key, _)| (path.clone(), *key))
                .collect();
            self.textures
                .retain(|key, _| done.iter().any(|painted| painted.1 == *key));
            for (key, image) in done
                .into_iter()
                .filter_map(|(_, key, image)| Some((key, image?)))
            {
                self.textures.insert(
                    key,
                    context.load_texture("thumbnail", image, egui::TextureOptions::LINEAR),
                );
            }
        }
        let wanted = (live.revision, session.prefix());
        if self.asked != wanted {
            self.worker.cancel();
            if is_idle {
                let paths = session
                    .network()
                    .nodes
                    .keys()
                    .map(|id| session.path_of(id))
                    .collect();
                self.worker.submit((
                    session.document.clone(),
                    paths,
                    self.textures.keys().copied().collect(),
                ));
                self.asked = wanted;
            }
        }
    }
}

/// Pictures of whole graphs, made one at a time as they come into sight.
pub struct GraphThumbnails<K> {
    pub worker: Background<(K, Document), (K, Option<ColorImage>)>,
    textures: HashMap<K, Option<TextureHandle>>,
}

impl<K: Clone + Eq + Hash + Send + 'static> GraphThumbnails<K> {
    pub fn new(host: &'static dyn Host, context: &egui::Context, side: f32) -> Self {
        let mut evaluator = Evaluator::with_budget(host, library::built_in(), CACHE_BYTES);
        let size = egui::Vec2::splat(side * context.pixels_per_point().max(1.5));
        let worker = Background::new(
            host,
            context,
            move |(key, document): (K, Document), progress: &Arc<Progress>| {
                let picture = evaluator
                    .evaluate(&document, Extent::Picture, progress)
                    .picture;
                (
                    key,
                    picture
                        .and_then(|picture| painted(&picture, picture.size.rect(), size, progress)),
                )
            },
        );
        Self {
            worker,
            textures: HashMap::new(),
        }
    }

    pub fn get(
        &mut self,
        context: &egui::Context,
        key: &K,
        document: impl FnOnce() -> Option<Document>,
    ) -> Option<TextureHandle> {
        if let Some((done, image)) = self.worker.poll() {
            self.textures.insert(
                done,
                image.map(|image| {
                    context.load_texture("thumbnail", image, egui::TextureOptions::LINEAR)
                }),
            );
            context.request_repaint();
        }
        if !self.textures.contains_key(key) && !self.worker.is_busy() {
            match document() {
                Some(document) => self.worker.submit((key.clone(), document)),
                None => _ = self.textures.insert(key.clone(), None),
            }
        }
        self.textures.get(key).cloned().flatten()
    }
}

/// A clickable picture with a caption.
pub fn tile(
    ui: &mut egui::Ui,
    side: f32,
    caption: &str,
    texture: impl FnOnce() -> Option<TextureHandle>,
) -> egui::Response {
    let (rect, response) =
        ui.allocate_exact_size(egui::vec2(side, side + 24.0), egui::Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, caption));
    if ui.is_rect_visible(rect) {
        let (colours, picture) = (
            super::theme::of(ui),
            egui::Rect::from_min_size(rect.min, egui::Vec2::splat(side)),
        );
        ui.painter().rect_filled(picture, 6, colours.desk);
        texture().into_iter().for_each(|texture| {
            egui::Image::new(&texture)
                .corner_radius(6)
                .paint_at(ui, picture)
        });
        let rim = if response.hovered() || response.has_focus() {
            (2.5, colours.accent)
        } else {
            (1.0, colours.outline)
        };
        ui.painter()
            .rect_stroke(picture, 6, rim, egui::StrokeKind::Inside);
        let (caption, font) = (
            super::canvas::cards::clipped(caption, (side / 6.8) as usize),
            egui::FontId::proportional(13.5),
        );
        ui.painter().text(
            picture.left_bottom() + egui::vec2(2.0, 5.0),
            egui::Align2::LEFT_TOP,
            caption,
            font,
            colours.text,
        );
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}
