//! A regular pattern past the sides of its page, so that the preview pans over it without end.
//!
//! The part in sight is evaluated on its own. A periodic pattern is first moved back to the origin,
//! so no distance is too great. One with a last random mapper is drawn where it is.

use std::sync::Arc;

use eframe::egui::{self, ColorImage, TextureHandle};

use crate::base::Progress;
use crate::editor::background::Background;
use crate::eval::{Evaluator, Extent};
use crate::formats::{Scene, raster};
use crate::geometry::{Affine, Colour, Period, Rect};
use crate::graph::Document;
use crate::host::Host;
use crate::library;

/// Zoomed far out, only as much is drawn as holds about this many points.
const MOST_POINTS: f64 = 1.5e6;
/// The window is this much wider than the view on each side, so that a short pan needs no new one.
const SLACK: f64 = 0.2;
const CACHE_BYTES: usize = 64 << 20;

/// A picture that goes on past its page.
#[derive(Clone)]
pub struct Endless {
    pub document: Arc<Document>,
    pub period: Period,
    /// Points to a square px.
    pub density: f64,
}

#[derive(Clone)]
struct Job {
    endless: Endless,
    seen: Rect,
    pixels_per_px: f64,
}

pub struct Beyond {
    worker: Background<Job, Option<(ColorImage, Rect)>>,
    asked: Option<Job>,
    /// With the part of the plane that it shows.
    pub painted: Option<(TextureHandle, Rect)>,
}

impl Beyond {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut painter = Painter {
            evaluator: Evaluator::with_budget(host, library::built_in(), CACHE_BYTES),
            last: None,
        };
        Self {
            worker: Background::new(host, context, move |job, progress| {
                painter.paint(&job, progress)
            }),
            asked: None,
            painted: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn follow(
        &mut self,
        context: &egui::Context,
        endless: Option<&Endless>,
        seen: Rect,
        pixels_per_px: f64,
    ) {
        if let Some(done) = self.worker.poll() {
            self.painted = done.map(|(image, part)| {
                (
                    context.load_texture("beyond", image, egui::TextureOptions::LINEAR),
                    part,
                )
            });
        }
        let Some(endless) = endless else {
            (self.asked, self.painted) = (None, None);
            return self.worker.cancel();
        };
        let is_same = |job: &Job| {
            Arc::ptr_eq(&job.endless.document, &endless.document)
                && (job.seen, job.pixels_per_px) == (seen, pixels_per_px)
        };
        if !self.asked.as_ref().is_some_and(is_same) {
            self.worker.submit(
                self.asked
                    .insert(Job {
                        endless: endless.clone(),
                        seen,
                        pixels_per_px,
                    })
                    .clone(),
            );
        }
    }
}

struct Painter {
    evaluator: Evaluator,
    last: Option<(Arc<Document>, Rect, Scene)>,
}

impl Painter {
    fn paint(
        &mut self,
        Job {
            endless,
            seen,
            pixels_per_px,
        }: &Job,
        progress: &Arc<Progress>,
    ) -> Option<(ColorImage, Rect)> {
        let share = (MOST_POINTS / endless.density / seen.area())
            .sqrt()
            .min(1.0);
        let part = Rect::from_center_size(seen.center(), seen.size() * share);
        let home = part + endless.period.homewards(part.center());
        let last = self.last.take().filter(|(document, window, _)| {
            Arc::ptr_eq(document, &endless.document) && window.contains_rect(home)
        });
        let (.., scene) = self.last.insert(last.or_else(|| {
            let window = home.inflate(SLACK * home.width(), SLACK * home.height());
            let picture = self
                .evaluator
                .evaluate_in(&endless.document, Extent::Picture, Some(window), progress)
                .picture?;
            Some((
                endless.document.clone(),
                window,
                Scene {
                    background: Colour::NONE,
                    ..Scene::new(&picture)
                },
            ))
        })?);
        let pixels =
            [home.width(), home.height()].map(|side| (side * pixels_per_px).round().max(1.0));
        let to_pixels =
            Affine::scale_non_uniform(pixels[0] / home.width(), pixels[1] / home.height())
                * Affine::translate(-home.origin().to_vec2());
        let pixmap =
            raster::view(scene, to_pixels, pixels.map(|side| side as u32), progress).ok()?;
        Some((
            ColorImage::from_rgba_premultiplied(pixels.map(|side| side as usize), pixmap.data()),
            part,
        ))
    }
}
