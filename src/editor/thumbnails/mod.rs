//! Small pictures of each node on the canvas (`nodes`), and of whole graphs (`graphs`).
//!
//! Each set of thumbnails has a background worker with its own evaluator, so it never disturbs the
//! preview's cache. The worker paints pixels, and the UI thread turns them into textures.

mod graphs;
mod nodes;

use eframe::egui::{self, ColorImage, TextureHandle};

use crate::base::Progress;
use crate::eval::Evaluator;
use crate::formats::{Picture, Scene, raster};
use crate::geometry::{Affine, Colour, Rect, about_pivot};
use crate::host::Host;
use crate::library;

pub use graphs::{GraphThumbnails, picture_button, thumbnail_button};
pub use nodes::NodeThumbnails;

/// The size of each worker's cache of results.
const CACHE_BYTES: usize = 64 << 20;

fn new_evaluator(host: &'static dyn Host) -> Evaluator {
    Evaluator::with_budget(host, library::built_in(), CACHE_BYTES)
}

/// Paints a part of a picture on white, centred and as large as fits in an image of `size` pixels.
fn paint(
    picture: &Picture,
    part: Rect,
    size: egui::Vec2,
    progress: &Progress,
) -> Option<ColorImage> {
    let mut scene = Scene::new(picture);
    scene.background = scene.background.over(Colour::WHITE);

    let frame = Rect::new(0.0, 0.0, size.x.round().into(), size.y.round().into());
    let scale = (frame.width() / part.width()).min(frame.height() / part.height());
    let to_pixels = about_pivot(Affine::scale(scale), part.center(), frame.center());

    let whole_pixels = [frame.width() as u32, frame.height() as u32];
    let pixmap = raster::paint_view(&scene, to_pixels, whole_pixels, progress).ok()?;
    Some(colour_image(whole_pixels, pixmap.data()))
}

/// The rasteriser's pixels as an image for egui.
pub fn colour_image(size: [u32; 2], premultiplied_rgba: &[u8]) -> ColorImage {
    ColorImage::from_rgba_premultiplied(size.map(|side| side as usize), premultiplied_rgba)
}

fn load_texture(context: &egui::Context, image: ColorImage) -> TextureHandle {
    context.load_texture("thumbnail", image, egui::TextureOptions::LINEAR)
}
