//! Renders the visible part of a scene to pixels, and gets those pixels on to the screen.

use std::sync::Arc;

use eframe::egui::{self, Color32, ColorImage, TextureHandle, pos2};

use crate::base::{Progress, Result};
use crate::formats::{Scene, raster};
use crate::geometry::{Affine, Rect};

/// A part of a scene, and the pixels to render it to.
#[derive(Clone)]
pub struct RenderRequest {
    scene: Arc<Scene>,
    page_to_pixels: Affine,
    /// The width and the height, in pixels.
    size: [u32; 2],
}

impl RenderRequest {
    /// Asks for the whole pixels that cover the part of the screen that is `visible`.
    pub fn new(
        scene: &Arc<Scene>,
        page_to_screen: Affine,
        visible: egui::Rect,
        pixels_per_point: f32,
    ) -> Self {
        let min = (visible.min * pixels_per_point).floor();
        let max = (visible.max * pixels_per_point).ceil();
        let page_to_pixels = Affine::translate((-f64::from(min.x), -f64::from(min.y)))
            * Affine::scale(pixels_per_point.into())
            * page_to_screen;
        Self {
            scene: scene.clone(),
            page_to_pixels,
            size: [max.x - min.x, max.y - min.y].map(|side| side as u32),
        }
    }

    pub fn render(&self, progress: &Progress) -> Result<RenderedArea> {
        let pixmap =
            raster::paint_view_with_repeats(&self.scene, self.page_to_pixels, self.size, progress)?;

        let [width, height] = self.size.map(f64::from);
        let all_pixels = Rect::new(0.0, 0.0, width, height);
        let pixels_to_page = self.page_to_pixels.inverse();
        let covered = pixels_to_page.transform_rect_bbox(all_pixels);
        Ok(RenderedArea::new(self.size, pixmap.data(), covered))
    }
}

/// Scenes are compared by identity, since comparing their contents would cost too much per frame.
impl PartialEq for RenderRequest {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene)
            && self.page_to_pixels == other.page_to_pixels
            && self.size == other.size
    }
}

/// Finished pixels, on their way from a background thread to the screen.
pub struct RenderedArea {
    image: ColorImage,
    /// The part of the page's plane that the image shows.
    covered: Rect,
}

impl RenderedArea {
    pub fn new(size: [u32; 2], premultiplied_rgba: &[u8], covered: Rect) -> Self {
        let size = size.map(|side| side as usize);
        Self {
            image: ColorImage::from_rgba_premultiplied(size, premultiplied_rgba),
            covered,
        }
    }

    /// Hands the image to egui, as a texture of this name.
    pub fn upload(self, context: &egui::Context, name: &str) -> PaintedArea {
        PaintedArea {
            texture: context.load_texture(name, self.image, egui::TextureOptions::LINEAR),
            covered: self.covered,
        }
    }
}

/// A [`RenderedArea`] that has been uploaded, and is ready for the screen.
pub struct PaintedArea {
    pub texture: TextureHandle,
    /// The part of the page's plane that the texture shows.
    pub covered: Rect,
}

/// Stretches a whole texture over a rectangle of the screen.
pub fn paint(painter: &egui::Painter, texture: &TextureHandle, place: egui::Rect) {
    let whole_texture = egui::Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
    painter.image(texture.id(), place, whole_texture, Color32::WHITE);
}
