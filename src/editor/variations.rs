//! A sheet of the same graph with other seeds, to pick from.

use eframe::egui::{self, Ui};

use super::thumbnails::{GraphThumbnails, tile};
use crate::graph::{Catalogue, Document, Kind};
use crate::host::Host;
use crate::library;

const COLUMNS: u64 = 4;
const ROWS: u64 = 2;

pub struct Variations {
    first: u64,
    side: f32,
    is_random: bool,
    pub thumbnails: GraphThumbnails<u64>,
}

impl Variations {
    pub fn new(host: &'static dyn Host, context: &egui::Context, document: &Document) -> Self {
        let room = context.content_rect().size() - egui::vec2(120.0, 200.0);
        let side = (room.x / COLUMNS as f32)
            .min(room.y / ROWS as f32)
            .clamp(80.0, 280.0)
            - 8.0;
        let catalogue = Catalogue::new(library::built_in(), document);
        let nodes = document
            .networks()
            .flat_map(|network| network.nodes.values().map(move |node| (network, node)));
        let mut definitions =
            nodes.filter_map(|(network, node)| catalogue.definition(network, node).ok());
        let is_random =
            definitions.any(|own| own.inputs.iter().any(|input| input.kind == Kind::Seed));
        Self {
            first: document.seed,
            side,
            is_random,
            thumbnails: GraphThumbnails::new(host, context, side),
        }
    }

    /// Returns whether the sheet is done with.
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) -> bool {
        let (context, mut done) = (ui.ctx().clone(), false);
        ui.heading("Pick a variation");
        if !self.is_random {
            ui.weak(
                "Nothing in this graph is random, so every seed draws the same. Try its sliders.",
            );
        }
        for row in 0..ROWS {
            ui.horizontal(|ui| {
                for seed in
                    (0..COLUMNS).map(|column| self.first.wrapping_add(row * COLUMNS + column))
                {
                    let texture = || {
                        self.thumbnails.get(&context, &seed, || {
                            Some(Document {
                                seed,
                                ..document.clone()
                            })
                        })
                    };
                    if tile(ui, self.side, &format!("Seed {seed}"), texture).clicked() {
                        (document.seed, done) = (seed, true);
                    }
                }
            });
        }
        ui.horizontal(|ui| {
            if ui.button("Show more").clicked() {
                self.first = self.first.wrapping_add(ROWS * COLUMNS);
            }
            done |= ui.button("Close").clicked();
        });
        done
    }
}
