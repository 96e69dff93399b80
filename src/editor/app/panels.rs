//! The layout of the window: which panels each view has, and where they go.
//!
//! egui gives space to panels in the order in which they are shown. So the bars come first, then
//! the columns from right to left, and the central panel takes what is left.

use eframe::egui::{self, Frame, Margin, Ui};

use super::{App, AppView};
use crate::editor::files::FilePurpose;
use crate::editor::inspector::{FileRequest, Inspector, notices};
use crate::editor::slot::SettingSlot;
use crate::editor::theme;
use crate::graph::Setting;

/// In a narrower window, the picture stands over the settings so that the graph has room.
const MIN_WIDTH_FOR_THREE_COLUMNS: f32 = 1700.0;

impl App {
    pub(super) fn show_panels(&mut self, ui: &mut Ui) {
        let bar = Frame::NONE
            .fill(theme::colours(ui).panel)
            .inner_margin(Margin::symmetric(10, 6));
        egui::Panel::top("menu").frame(bar).show(ui, |ui| {
            egui::MenuBar::new().ui(ui, |ui| self.show_toolbar(ui));
        });
        egui::Panel::bottom("status").frame(bar).show(ui, |ui| {
            ui.horizontal(|ui| self.show_status_bar(ui));
        });

        // The toolbar may just have changed the view.
        if self.view.shows_picture() {
            self.show_workspace(ui);
        } else {
            self.show_gallery_or_packs(ui);
        }
    }

    fn show_gallery_or_packs(&mut self, ui: &mut Ui) {
        let takes_keys = self.accepts_input();
        let frame = Frame::NONE.fill(theme::colours(ui).canvas).inner_margin(20);

        let panel = egui::CentralPanel::default().frame(frame).show(ui, |ui| {
            if self.view == AppView::Packs {
                self.pack_browser.show(ui, &self.session)
            } else {
                let recent = &self.home.preferences.recent;
                self.gallery
                    .show(ui, recent, &self.session.shelf, takes_keys)
            }
        });

        if let Some(command) = panel.inner {
            self.request(command);
        }
    }

    /// The picture, the settings and, in the graph view, the canvas.
    fn show_workspace(&mut self, ui: &mut Ui) {
        let width = ui.available_width();
        let frame = Frame::NONE.fill(theme::colours(ui).panel);
        let column = |id: &'static str, default_width: f32| {
            egui::Panel::right(id)
                .frame(frame)
                .default_size(default_width)
                .size_range(320.0..=0.7 * width)
        };

        if self.view == AppView::Graph && width < MIN_WIDTH_FOR_THREE_COLUMNS {
            column("picture over settings", (0.33 * width).max(340.0))
                .show(ui, |ui| self.show_picture_over_settings(ui));
        } else {
            column("settings", 340.0).show(ui, |ui| self.show_settings(ui));
            if self.view == AppView::Graph {
                column("picture beside settings", 0.34 * width)
                    .show(ui, |ui| self.show_picture(ui));
            }
        }

        if self.view == AppView::Picture {
            self.show_filling_panels(ui);
        }

        egui::CentralPanel::default()
            .frame(Frame::NONE)
            .show(ui, |ui| {
                if self.view == AppView::Graph {
                    self.show_graph(ui);
                } else {
                    self.show_picture(ui);
                }
            });
    }

    fn show_picture_over_settings(&mut self, ui: &mut Ui) {
        let height = ui.available_height();
        egui::Panel::top("picture")
            .frame(Frame::NONE)
            .resizable(true)
            .default_size(0.54 * height)
            .size_range(140.0..=(height - 100.0).max(140.0))
            .show(ui, |ui| self.show_picture(ui));

        self.show_settings(ui);
    }

    fn show_settings(&mut self, ui: &mut Ui) {
        let frame = Frame::NONE.inner_margin(12);
        egui::CentralPanel::default().frame(frame).show(ui, |ui| {
            if self.view == AppView::Picture {
                egui::Panel::bottom("finish")
                    .frame(Frame::NONE)
                    .show_separator_line(false)
                    .show(ui, |ui| self.show_picture_actions(ui));
            }

            if let Some(command) = notices::show(ui, &self.session) {
                self.request(command);
            }
            self.show_inspector(ui);
        });
    }

    fn show_inspector(&mut self, ui: &mut Ui) {
        let mut inspector = Inspector {
            session: &mut self.session,
            live: &self.live,
            tools: &mut self.tools,
            file_request: None,
        };
        inspector.show(ui);

        if let Some(FileRequest { slot, suffixes }) = inspector.file_request {
            self.choose_file_for_slot(slot, suffixes);
        }
    }

    /// Opens the file dialog, in the folder of the file that the slot names now.
    fn choose_file_for_slot(&mut self, slot: SettingSlot, suffixes: &'static [&'static str]) {
        if let Some(Setting::Value(value)) = slot.get(&self.session.document)
            && let Some(current_file) = value.path()
        {
            self.file_chooser
                .remember_folder_of(self.home.host, current_file);
        }
        self.choose_file(FilePurpose::Link { slot, suffixes });
    }

    fn show_graph(&mut self, ui: &mut Ui) {
        self.show_breadcrumbs(ui);

        let takes_input = self.accepts_input();
        let gestures = self.canvas.show(
            ui,
            &mut self.session,
            &self.live,
            &self.thumbnails,
            takes_input,
        );
        for gesture in gestures {
            self.apply_gesture(gesture);
        }
    }

    /// The preview, which in the graph view has a strip of options under it.
    fn show_picture(&mut self, ui: &mut Ui) {
        let frame = Frame::NONE.fill(theme::colours(ui).desk);

        if self.view == AppView::Graph {
            let margin = Margin {
                left: 12,
                right: 12,
                top: 0,
                bottom: 6,
            };
            egui::Panel::bottom("viewing")
                .frame(frame.inner_margin(margin))
                .show_separator_line(false)
                .show(ui, |ui| self.show_preview_options(ui));
        }

        egui::CentralPanel::default()
            .frame(frame)
            .show(ui, |ui| self.show_preview(ui));
    }

    fn show_preview(&mut self, ui: &mut Ui) {
        // With a tangle selected, the pointer picks its steps, and does not describe cells.
        let describes_cells = self.view == AppView::Graph && !self.is_tangle_selected();
        let content = self.live.content.clone();
        let is_evaluating = self.live.worker.is_busy();

        self.preview
            .show(ui, content.as_ref(), is_evaluating, |stage, ui| {
                let session = &mut self.session;
                let has_tool = if self.view == AppView::Picture {
                    self.tools
                        .show_without_canvas(stage, session, &self.live, ui)
                } else {
                    self.tools.show(stage, session, &self.live, ui)
                };
                if describes_cells
                    && !has_tool
                    && let Some(content) = &content
                {
                    self.hover.show(stage, &content.picture, ui);
                }
                has_tool
            });
    }

    fn is_tangle_selected(&self) -> bool {
        let Some(id) = self.session.active_node() else {
            return false;
        };
        self.live
            .tangle_history(&self.session.path_of(&id))
            .is_some()
    }
}
