//! The choice of a repeat, and the swatch that shows how its tiles meet before they are exported.

use std::sync::Arc;

use eframe::egui::{self, ColorImage, TextureHandle, Ui};

use super::background::Background;
use super::theme;
use crate::base::Progress;
use crate::eval::{Evaluator, Extent, Problem, Severity};
use crate::formats::tile::Repeat;
use crate::formats::{Scene, raster};
use crate::geometry::{Affine, Colour, PageSize};
use crate::graph::Document;
use crate::host::Host;
use crate::library;

/// The longer side of the swatch, in points.
const SIDE: f32 = 190.0;

/// Three buttons. Returns whether the choice changed.
pub fn choose(ui: &mut Ui, repeat: &mut Option<Repeat>) -> bool {
    let (before, own) = (*repeat, repeat.unwrap_or_default());
    let choices = [
        (None, "None", "The whole page"),
        (
            Some(Repeat {
                half_drop: false,
                ..own
            }),
            "Straight",
            "One tile that joins itself, side by side",
        ),
        (
            Some(Repeat {
                half_drop: true,
                ..own
            }),
            "Half-drop",
            "One tile, for columns that each stand half a tile lower",
        ),
    ];
    choices.into_iter().for_each(|(choice, name, help)| {
        _ = ui
            .selectable_value(repeat, choice, name)
            .on_hover_text(help)
    });
    *repeat != before
}

type Drawn<Image> = (Option<(Image, PageSize)>, Vec<Problem>);

pub struct Swatch {
    pub worker: Background<Document, Drawn<ColorImage>>,
    asked: Option<Document>,
    drawn: Drawn<TextureHandle>,
}

impl Swatch {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut evaluator = Evaluator::new(host, library::built_in());
        let worker = Background::new(host, context, move |document: Document, progress| {
            let evaluation = evaluator.evaluate(&document, Extent::Picture, progress);
            (
                evaluation
                    .picture
                    .and_then(|picture| painted(Scene::new(&picture), progress)),
                evaluation.problems,
            )
        });
        Self {
            worker,
            asked: None,
            drawn: Default::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, document: Document) {
        if let Some((image, problems)) = self.worker.poll() {
            let texture = |(image, size)| {
                (
                    ui.ctx()
                        .load_texture("swatch", image, egui::TextureOptions::LINEAR),
                    size,
                )
            };
            self.drawn = (image.map(texture), problems);
        }
        if document.repeat().is_none() {
            return;
        }
        if self.asked.as_ref() != Some(&document) {
            self.worker.submit(self.asked.insert(document).clone());
        }
        ui.horizontal_top(|ui| {
            let (room, _) = ui.allocate_exact_size(egui::Vec2::splat(SIDE), egui::Sense::hover());
            match &self.drawn.0 {
                Some((texture, _)) => egui::Image::new(texture).paint_at(
                    ui,
                    egui::Rect::from_center_size(room.center(), texture.size_vec2() / 2.0),
                ),
                None if self.worker.is_busy() => {
                    egui::Spinner::new().paint_at(ui, room.shrink(0.42 * SIDE))
                }
                None => {}
            }
            ui.vertical(|ui| {
                self.drawn
                    .0
                    .iter()
                    .for_each(|(_, size)| _ = ui.label(format!("The tile is {}.", size.rounded())));
                for Problem {
                    node,
                    error: message,
                    severity,
                } in self.drawn.1.iter().take(3)
                {
                    let colour = if *severity == Severity::Note {
                        theme::of(ui).faint
                    } else {
                        theme::of(ui).error
                    };
                    let text = node
                        .as_ref()
                        .map_or(message.clone(), |node| format!("{node}: {message}").into());
                    ui.add(
                        egui::Label::new(
                            egui::RichText::new(theme::sentence(&text.to_string()))
                                .small()
                                .color(colour),
                        )
                        .wrap(),
                    );
                }
            });
        });
    }
}

fn painted(scene: Scene, progress: &Arc<Progress>) -> Option<(ColorImage, PageSize)> {
    let (spread, scene) = (
        scene.spread(),
        Scene {
            background: scene.background.over(Colour::WHITE),
            ..scene
        },
    );
    let scale = 2.0 * f64::from(SIDE) / spread.size().max_side();
    let pixels =
        [spread.width(), spread.height()].map(|side| (side * scale).round().max(1.0) as u32);
    let pixmap = raster::spread(
        &scene,
        Affine::scale(scale) * Affine::translate(-spread.origin().to_vec2()),
        pixels,
        progress,
    )
    .ok()?;
    Some((
        ColorImage::from_rgba_premultiplied(pixels.map(|side| side as usize), pixmap.data()),
        scene.size,
    ))
}
