//! Filling a drawing's regions by clicking: the way in, and the panels around the picture.

use std::path::{Path, PathBuf};

use eframe::egui::{self, Frame, Margin, Ui};

use super::{App, AppView};
use crate::base::Result;
use crate::editor::canvas::layout;
use crate::editor::files::FilePurpose;
use crate::editor::inspector::Inspector;
use crate::editor::preview::fill_tool::{FillSwatch, palette};
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::editor::theme;
use crate::graph::edit::FillStack;
use crate::graph::{NodeId, Setting};

/// The width of the slider for gaps, with its name and its number, in points.
const GAP_ROW_WIDTH: f32 = 290.0;

impl App {
    /// Opens a new graph that shows a drawing, ready for its regions to be filled.
    pub(super) fn open_drawing(&mut self, path: &Path) -> Result<()> {
        let mut session = Session::blank(self.home.host);
        session.edit().start_filling(path)?;
        layout::tidy(&mut session);

        // Nothing would be lost by closing it, so it does not count as unsaved work.
        self.file_chooser.remember_folder_of(self.home.host, path);
        let session = Session::new(self.home.host, session.document, None);
        self.open(session, AppView::Picture);
        Ok(())
    }

    /// Takes a graph of the user's in hand, to fill with.
    pub(super) fn fill_with_graph(&mut self, path: PathBuf) -> Result<()> {
        self.session.shelf.open_graph(&path)?;
        let swatch = FillSwatch::of_file(&path);
        self.tools.fill.pick(swatch, &mut self.session);

        self.palette.chosen_files.retain(|known| *known != path);
        self.palette.chosen_files.insert(0, path);
        Ok(())
    }

    /// The palette and the strip under the picture, if the graph has regions to fill.
    pub(super) fn show_filling_panels(&mut self, ui: &mut Ui) {
        let Some(stack) = FillStack::of(&self.session.document) else {
            return;
        };
        let frame = Frame::NONE.fill(theme::colours(ui).panel);

        self.palette.pause_pictures(self.live.worker.is_busy());
        egui::Panel::left("palette")
            .frame(frame.inner_margin(10))
            .resizable(false)
            .exact_size(palette::WIDTH)
            .show(ui, |ui| {
                let recent = &self.home.preferences.recent;
                let tool = &mut self.tools.fill;
                let request = self.palette.show(ui, tool, &mut self.session, recent);
                if request.is_some() {
                    self.choose_file(FilePurpose::FillWithGraph);
                }
            });

        egui::Panel::bottom("regions")
            .frame(frame.inner_margin(Margin::symmetric(10, 6)))
            .show(ui, |ui| self.show_regions_strip(ui, &stack.drawing));
    }

    /// What the import found, with the settings that change that.
    fn show_regions_strip(&mut self, ui: &mut Ui, drawing: &NodeId) {
        let content = self.live.content.as_ref();
        let regions = content.and_then(|content| content.regions.clone());

        ui.horizontal(|ui| {
            let is_selected = self.session.selected.contains(drawing);
            let settings = egui::Button::new("Drawing settings").selected(is_selected);
            if ui.add(settings).clicked() {
                self.session.selected.clear();
                if !is_selected {
                    self.session.selected.insert(drawing.clone());
                }
            }
            if let Some(regions) = &regions {
                ui.label(counted(regions.index.all().count(), "region"));
            } else if self.live.worker.is_busy() {
                ui.label("Finding its regions…");
            }
            self.show_surround_box(ui, drawing);
        });

        ui.horizontal(|ui| {
            let mut inspector = Inspector {
                session: &mut self.session,
                live: &self.live,
                tools: &mut self.tools,
                file_request: None,
            };
            ui.vertical(|ui| {
                ui.set_max_width(GAP_ROW_WIDTH);
                inspector.show_inputs(ui, drawing, |input| input.name == "gap");
            });

            if let Some(regions) = &regions {
                let gaps = counted(regions.drawing.closed_gaps().len(), "closed gap");
                ui.checkbox(&mut self.tools.fill.shows_gaps, format!("Show {gaps}"));
            }
        });
    }

    fn show_surround_box(&mut self, ui: &mut Ui, drawing: &NodeId) {
        let definition = self.session.edit().definition(drawing);
        let Some(input) = definition.ok().and_then(|it| it.input("surround").cloned()) else {
            return;
        };

        let slot = SettingSlot::input(&self.session, drawing, &input.name);
        let mut is_on = slot.get(&self.session.document) == Some(&Setting::Value(true.into()));
        let tick_box = ui.checkbox(&mut is_on, "Fill the paper around it too");
        if tick_box.changed() {
            slot.set(&mut self.session.document, is_on.into());
        }
    }
}

/// "1 region" or "2 regions".
fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
