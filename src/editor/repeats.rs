//! The choice of a repeat, and the swatch that shows how its tiles meet before they are exported.

use std::sync::Arc;

use eframe::egui::{self, ColorImage, RichText, TextureHandle, Ui};

use super::background::BackgroundWorker;
use super::theme;
use super::thumbnails::colour_image;
use crate::base::Progress;
use crate::eval::{Evaluator, Extent, Problem, Severity};
use crate::formats::tile::Repeat;
use crate::formats::{Picture, Scene, raster};
use crate::geometry::{Affine, Colour, PageSize};
use crate::graph::Document;
use crate::host::Host;
use crate::library;

/// The longer side of the swatch, in points.
const SWATCH_SIDE: f32 = 190.0;
/// The swatch is painted at twice its size, for sharp screens.
const PIXELS_PER_POINT: f32 = 2.0;
const MAX_PROBLEMS_SHOWN: usize = 3;

/// Shows a button for each kind of repeat, and returns whether the choice changed.
pub fn show_buttons(ui: &mut Ui, repeat: &mut Option<Repeat>) -> bool {
    let before = *repeat;
    let straight = Repeat {
        half_drop: false,
        ..before.unwrap_or_default()
    };
    let half_drop = Repeat {
        half_drop: true,
        ..straight
    };

    ui.selectable_value(repeat, None, "None")
        .on_hover_text("The whole page");
    ui.selectable_value(repeat, Some(straight), "Straight")
        .on_hover_text("One tile that joins itself, side by side");
    ui.selectable_value(repeat, Some(half_drop), "Half-drop")
        .on_hover_text("One tile, for columns that each stand half a tile lower");

    *repeat != before
}

/// A small picture of a tile with its copies around it, which is painted in the background.
pub struct Swatch {
    pub worker: BackgroundWorker<Document, SwatchUpdate>,
    last_request: Option<Document>,
    painted: Option<PaintedSwatch<TextureHandle>>,
    problems: Vec<Problem>,
}

/// What the worker makes of a document.
pub struct SwatchUpdate {
    painted: Option<PaintedSwatch<ColorImage>>,
    problems: Vec<Problem>,
}

/// The image is pixels on the worker's thread, and a texture on the UI thread.
struct PaintedSwatch<Image> {
    image: Image,
    tile_size: PageSize,
}

impl Swatch {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut evaluator = Evaluator::new(host, library::built_in());
        let worker = BackgroundWorker::new(
            host,
            context,
            move |document: Document, progress: &Arc<Progress>| {
                let evaluation = evaluator.evaluate(&document, Extent::Picture, progress);
                SwatchUpdate {
                    painted: evaluation
                        .picture
                        .and_then(|picture| paint_swatch(&picture, progress)),
                    problems: evaluation.problems,
                }
            },
        );

        Self {
            worker,
            last_request: None,
            painted: None,
            problems: Vec::new(),
        }
    }

    /// Shows the swatch of a document, or nothing if the document has no repeat.
    pub fn show(&mut self, ui: &mut Ui, document: Document) {
        self.receive(ui.ctx());
        if document.repeat().is_none() {
            return;
        }

        if self.last_request.as_ref() != Some(&document) {
            self.last_request = Some(document.clone());
            self.worker.submit(document);
        }

        ui.horizontal_top(|ui| {
            self.show_image(ui);
            ui.vertical(|ui| self.show_notes(ui));
        });
    }

    fn receive(&mut self, context: &egui::Context) {
        let Some(update) = self.worker.poll() else {
            return;
        };

        self.painted = update.painted.map(|painted| PaintedSwatch {
            image: context.load_texture("swatch", painted.image, egui::TextureOptions::LINEAR),
            tile_size: painted.tile_size,
        });
        self.problems = update.problems;
    }

    fn show_image(&self, ui: &mut Ui) {
        let square = egui::Vec2::splat(SWATCH_SIDE);
        let (frame, _) = ui.allocate_exact_size(square, egui::Sense::hover());

        if let Some(painted) = &self.painted {
            let size = painted.image.size_vec2() / PIXELS_PER_POINT;
            let rect = egui::Rect::from_center_size(frame.center(), size);
            egui::Image::new(&painted.image).paint_at(ui, rect);
        } else if self.worker.is_busy() {
            egui::Spinner::new().paint_at(ui, frame.shrink(0.42 * SWATCH_SIDE));
        }
    }

    /// The size of the tile, and the gravest problems.
    fn show_notes(&self, ui: &mut Ui) {
        if let Some(painted) = &self.painted {
            ui.label(format!("The tile is {}.", painted.tile_size.rounded()));
        }
        for problem in self.problems.iter().take(MAX_PROBLEMS_SHOWN) {
            show_problem(ui, problem);
        }
    }
}

fn show_problem(ui: &mut Ui, problem: &Problem) {
    let colour = if problem.severity == Severity::Note {
        theme::colours(ui).faint
    } else {
        theme::colours(ui).error
    };
    let message = match &problem.node {
        Some(node) => format!("{node}: {}", problem.error),
        None => problem.error.to_string(),
    };

    let text = RichText::new(theme::as_sentence(&message))
        .small()
        .color(colour);
    ui.add(egui::Label::new(text).wrap());
}

/// Paints a tile and its copies, on white.
fn paint_swatch(picture: &Picture, progress: &Progress) -> Option<PaintedSwatch<ColorImage>> {
    let mut scene = Scene::new(picture);
    scene.background = scene.background.over(Colour::WHITE);

    let bounds = scene.bounds_with_repeats();
    let scale = f64::from(PIXELS_PER_POINT * SWATCH_SIDE) / bounds.size().max_side();
    let to_pixels = Affine::scale(scale) * Affine::translate(-bounds.origin().to_vec2());
    let pixel_count = |length: f64| (length * scale).round().max(1.0) as u32;
    let size = [pixel_count(bounds.width()), pixel_count(bounds.height())];

    let pixmap = raster::paint_view_with_repeats(&scene, to_pixels, size, progress).ok()?;
    Some(PaintedSwatch {
        image: colour_image(size, pixmap.data()),
        tile_size: scene.size,
    })
}
