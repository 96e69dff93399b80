//! The export dialog.

mod batch;
mod finish;

use std::collections::BTreeSet;
use std::path::PathBuf;

use eframe::egui::{self, RichText, Ui};

use self::batch::Files;
pub use self::batch::{first_of, write};
use self::finish::Estimate;
use super::inspector::label;
use super::repeats::{self, Swatch};
use super::theme;
use super::typed_numbers::reader_in;
use crate::base::Result;
use crate::eval::batch::{Batch, Destination};
use crate::formats::Capability;
use crate::formats::tile::Repeat;
use crate::formats::{Format, Options, Picture};
use crate::geometry::{PageSize, Unit};
use crate::graph::Document;
use crate::host::Host;

/// What the dialog works out while it is open.
pub struct Previews {
    swatch: Swatch,
    estimate: Estimate,
}

impl Previews {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        Self {
            swatch: Swatch::new(host, context),
            estimate: Estimate::new(host, context),
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.swatch.worker.is_busy() || self.estimate.worker.is_busy()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExportSettings {
    pub format: Format,
    size: PageSize,
    /// The graph's own page.
    own: PageSize,
    is_surface: bool,
    repeat: Option<Repeat>,
    embeds_graph: bool,
    options: Options,
    files: Files,
    /// The names of the files that go with the graph.
    carried: Vec<String>,
}

impl ExportSettings {
    /// `files` are those that the graph reads.
    pub fn new(picture: &Picture, document: &Document, files: &BTreeSet<PathBuf>) -> Self {
        let (own, is_surface) = (
            picture.tile.as_ref().map_or(picture.size, |tile| tile.page),
            picture.surface.is_some(),
        );
        let foreign = document.foreign_files();
        let carried = files
            .iter()
            .filter(|path| !foreign.contains(&***path))
            .filter_map(|path| Some(path.file_name()?.to_string_lossy().into()));
        Self {
            format: Format::Svg,
            size: own,
            own,
            is_surface,
            repeat: document.repeat(),
            embeds_graph: true,
            options: Options::default(),
            files: Files::One,
            carried: carried.collect(),
        }
    }

    /// The graph as `render` would see it with these settings as its flags.
    fn applied_to(&self, document: &Document) -> Document {
        let mut document = document.clone();
        if self.size != self.own {
            document.set_size(self.size);
        }
        let repeat = self.repeat.map(|repeat| Repeat {
            fills_page: repeat.fills_page || self.size != self.own,
            ..repeat
        });
        if repeat != document.repeat() {
            document.set_repeat(repeat);
        }
        document
    }

    pub fn batch(&self, document: &Document, path: PathBuf) -> Result<Batch> {
        Ok(Batch {
            documents: self.files.variants(&self.applied_to(document))?,
            format: Format::of(&path)?,
            destination: if self.files == Files::One {
                Destination::File(path)
            } else {
                Destination::Numbered(path)
            },
            options: self.options,
            embeds_graph: self.embeds_graph,
        })
    }

    /// Returns `Some(true)` to go on and choose a file, and `Some(false)` to give up.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        previews: &mut Previews,
    ) -> Option<bool> {
        ui.set_width(440.0);
        // Enter in a number ends the typing, and must not also end the dialog.
        let entered =
            !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        ui.heading("Export");
        ui.horizontal(|ui| {
            label(ui, RichText::new("Format"));
            let formats = Format::all().map(|format| (format, format.title()));
            for (format, name) in
                formats.filter(|(format, _)| self.is_surface || !format.has(Capability::Mesh))
            {
                ui.selectable_value(&mut self.format, format, name);
            }
        });
        ui.horizontal(|ui| self.dimensions(ui));
        ui.horizontal(|ui| {
            label(ui, RichText::new(""));
            ui.menu_button("Paper", |ui| {
                PageSize::PAPERS
                    .iter()
                    .filter(|paper| ui.button(paper.0).clicked())
                    .for_each(|paper| self.size = paper.1)
            });
            if ui
                .button("Turn")
                .on_hover_text("Swap the width and the height")
                .clicked()
            {
                self.size = PageSize::new(self.size.height, self.size.width, self.size.unit);
            }
            if ui
                .add_enabled(self.size != self.own, egui::Button::new("As in the graph"))
                .clicked()
            {
                self.size = self.own;
            }
        });
        let (checked, page) = (self.size.checked(), self.size.rect());
        match &checked {
            Ok(_) if self.format.has(Capability::Mesh) => {
                ui.weak("The mesh, in its own coordinates.")
            }
            Ok(_) if self.is_surface && self.format.has(Capability::Raster) => {
                ui.weak("Shaded, as in the preview.")
            }
            Ok(_) if self.is_surface => {
                ui.weak("A line drawing from this view, with hidden lines removed.")
            }
            Ok(_) if self.repeat.is_some() => {
                ui.weak("With another size, the tile has just that size.")
            }
            Ok(_) if self.format.has(Capability::Raster) => {
                let pixels = page.size() * (self.options.dpi / Unit::Inch.pixels());
                ui.weak(format!(
                    "{:.0} by {:.0} pixels. A larger page shows more of the pattern.",
                    pixels.width, pixels.height
                ))
            }
            Ok(_) => {
                ui.weak("A larger page shows more of the pattern. Drawings are scaled to fit it.")
            }
            Err(why) => ui.colored_label(theme::of(ui).error, theme::sentence(&why.to_string())),
        };
        if !self.is_surface {
            ui.horizontal(|ui| {
                label(ui, RichText::new("Repeat"));
                repeats::choose(ui, &mut self.repeat);
            });
        }
        if let Some(repeat) = &mut self.repeat {
            let mut fills_page = repeat.fills_page || self.size != self.own;
            if ui
                .add_enabled(
                    self.size == self.own,
                    egui::Checkbox::new(
                        &mut fills_page,
                        "Stretch the pattern to a tile of just this size",
                    ),
                )
                .changed()
            {
                repeat.fills_page = fills_page;
            }
            let swatch = if self.format == Format::Svg {
                "As a pattern fill over three by three tiles"
            } else {
                "Three by three tiles"
            };
            ui.add_enabled(
                self.format.has(Capability::CarriesGraph),
                egui::Checkbox::new(&mut repeat.as_swatch, swatch),
            );
        }
        if checked.is_ok() {
            previews.swatch.show(ui, self.applied_to(document));
        }
        finish::choose(ui, self.format, &mut self.options);
        if let Some(plotting) = self
            .options
            .plotting_for(self.format)
            .filter(|_| checked.is_ok())
        {
            previews
                .estimate
                .show(ui, (self.applied_to(document), plotting));
        }
        let checked = checked
            .map(drop)
            .and(self.files.choose(ui, document).map_err(Into::into));
        if self.format.has(Capability::CarriesGraph) {
            ui.checkbox(
                &mut self.embeds_graph,
                "Carry the graph, so that it can be opened and remixed",
            );
            if self.embeds_graph && !self.carried.is_empty() {
                ui.weak(format!(
                    "A copy of {} goes with it.",
                    self.carried.join(", ")
                ));
            }
        }
        ui.add_space(6.0);
        let buttons = |ui: &mut Ui| {
            let check_cancelled = ui
                .add_enabled(checked.is_ok(), theme::of(ui).main_button("Choose a file…"))
                .clicked()
                || (entered && checked.is_ok());
            ui.button("Cancel")
                .clicked()
                .then_some(false)
                .or(check_cancelled.then_some(true))
        };
        ui.horizontal(buttons).inner
    }

    fn dimensions(&mut self, ui: &mut Ui) {
        for (index, side) in [&mut self.size.width, &mut self.size.height]
            .into_iter()
            .enumerate()
        {
            let name = if index == 0 {
                label(ui, RichText::new("Size"))
            } else {
                ui.label("by")
            };
            ui.add_sized(
                [70.0, 20.0],
                egui::DragValue::new(side)
                    .custom_parser(reader_in(ui, self.size.unit))
                    .max_decimals(2)
                    .update_while_editing(false),
            )
            .labelled_by(name.id);
        }
        let mut unit = self.size.unit;
        let list = egui::ComboBox::from_id_salt("unit")
            .width(56.0)
            .selected_text(unit.symbol());
        list.show_ui(ui, |ui| {
            Unit::ALL
                .into_iter()
                .for_each(|own| _ = ui.selectable_value(&mut unit, own, own.symbol()))
        });
        if unit != self.size.unit {
            let convert = |side: f64| {
                (side * self.size.unit.pixels() / unit.pixels() * 100.0).round() / 100.0
            };
            self.size = PageSize::new(convert(self.size.width), convert(self.size.height), unit);
        }
    }
}
