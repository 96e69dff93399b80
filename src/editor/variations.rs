//! A sheet of thumbnails of the same graph with other seeds, to pick from.

use eframe::egui::{self, Ui};

use super::thumbnails::{GraphThumbnails, thumbnail_button};
use crate::graph::{Catalogue, Document, Kind};
use crate::host::Host;
use crate::library;

const COLUMNS: u64 = 4;
const ROWS: u64 = 2;

pub struct Variations {
    /// The seed at the top left. The others count up from it.
    first_seed: u64,
    /// In points.
    thumbnail_side: f32,
    depends_on_seed: bool,
    /// The key is the seed.
    thumbnails: GraphThumbnails<u64>,
}

impl Variations {
    pub fn new(host: &'static dyn Host, context: &egui::Context, document: &Document) -> Self {
        let thumbnail_side = thumbnail_side(context.content_rect().size());
        Self {
            first_seed: document.seed,
            thumbnail_side,
            depends_on_seed: has_random_node(document),
            thumbnails: GraphThumbnails::new(host, context, thumbnail_side),
        }
    }

    /// Shows the sheet, and gives the document any seed that is picked. Returns whether to close.
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) -> bool {
        ui.heading("Pick a variation");
        if !self.depends_on_seed {
            ui.weak(
                "Nothing in this graph is random, so every seed draws the same. Try its sliders.",
            );
        }

        let mut should_close = false;
        for row in 0..ROWS {
            ui.horizontal(|ui| {
                for column in 0..COLUMNS {
                    let seed = self.first_seed.wrapping_add(row * COLUMNS + column);
                    if self.seed_button(ui, document, seed).clicked() {
                        document.seed = seed;
                        should_close = true;
                    }
                }
            });
        }

        ui.horizontal(|ui| {
            if ui.button("Show more").clicked() {
                self.first_seed = self.first_seed.wrapping_add(ROWS * COLUMNS);
            }
            if ui.button("Close").clicked() {
                should_close = true;
            }
        });
        should_close
    }

    fn seed_button(&mut self, ui: &mut Ui, document: &Document, seed: u64) -> egui::Response {
        let context = ui.ctx().clone();
        let variation = || {
            Some(Document {
                seed,
                ..document.clone()
            })
        };
        let texture = || self.thumbnails.get_or_request(&context, &seed, variation);
        thumbnail_button(ui, self.thumbnail_side, &format!("Seed {seed}"), texture)
    }
}

/// The side at which the whole sheet fits in a window, within limits.
fn thumbnail_side(window_size: egui::Vec2) -> f32 {
    const GAP: f32 = 8.0;
    const MARGINS: egui::Vec2 = egui::vec2(120.0, 200.0);

    let available = window_size - MARGINS;
    let column_width = available.x / COLUMNS as f32;
    let row_height = available.y / ROWS as f32;
    column_width.min(row_height).clamp(80.0, 280.0) - GAP
}

/// Whether any node, in the main network or in a group, takes a seed.
fn has_random_node(document: &Document) -> bool {
    let catalogue = Catalogue::new(library::built_in(), document);
    for network in document.networks() {
        for node in network.nodes.values() {
            if let Ok(definition) = catalogue.definition(network, node)
                && definition
                    .inputs
                    .iter()
                    .any(|input| input.kind == Kind::Seed)
            {
                return true;
            }
        }
    }
    false
}
