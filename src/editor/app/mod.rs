//! The window. This file lays it out, `bars` has the strips along its sides, `commands` carries out
//! what the user asks for, with `packs`, and `dialogs` has all that stands in front of it.

mod bars;
mod commands;
mod dialogs;
mod packs;

use eframe::egui::{self, Frame, Ui, ViewportCommand};

use self::dialogs::Dialog;
use super::autosave::Autosave;
use super::background::Background;
use super::canvas::Canvas;
use super::files::{Chooser, Purpose};
use super::gallery::Gallery;
use super::home::Home;
use super::inspector::Inspector;
use super::inspector::notices;
use super::live::Live;
use super::menu::{self, Command};
use super::packs::browser::PackBrowser;
use super::preview::Preview;
use super::preview::hover::Hover;
use super::preview::tools::Tools;
use super::session::Session;
use super::thumbnails::NodeThumbnails;
use super::watcher::Watcher;
use super::{export, theme, typed_numbers};
use crate::base::Result;
use crate::eval::batch::Batch;
use crate::graph::pack::Shelf;
use crate::graph::{Document, Literal, Setting};
use crate::library;

/// In a narrower window, the picture stands over the settings so that the graph has room.
const THREE_COLUMNS_FROM: f32 = 1700.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Gallery,
    /// The picture and the exposed parameters.
    Simple,
    Graph,
    Packs,
}

impl View {
    pub fn shows_picture(self) -> bool {
        matches!(self, Self::Simple | Self::Graph)
    }
}

pub struct App {
    pub session: Session,
    pub view: View,
    pub live: Live,
    pub preview: Preview,
    pub thumbnails: NodeThumbnails,
    context: egui::Context,
    gallery: Gallery,
    browser: PackBrowser,
    canvas: Canvas,
    tools: Tools,
    hover: Hover,
    home: Home,
    autosave: Autosave,
    watcher: Watcher,
    pack_watcher: Watcher,
    chooser: Chooser,
    dialog: Option<Dialog>,
    exporter: Background<Batch, Result<String>>,
    /// What the last command came to. The next edit clears it.
    message: Option<(Result<String>, Document)>,
    quitting: bool,
    title: String,
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

impl App {
    /// With no session, it starts in the gallery.
    pub fn new(context: &egui::Context, session: Option<Session>, home: Home) -> Self {
        theme::install(context);
        theme::choose(context, home.preferences.dark);
        let host = home.host;
        let mut blank = Session::blank(host);
        blank.use_shelf(Shelf::new(host, home.folder(), library::built_in()));
        let mut app = Self {
            gallery: Gallery::new(host, context, &blank.shelf),
            browser: PackBrowser::new(host, context, None),
            session: blank,
            view: View::Gallery,
            live: Live::new(host, context),
            preview: Preview::new(host, context),
            thumbnails: NodeThumbnails::new(host, context),
            context: context.clone(),

            canvas: Canvas::default(),
            tools: Tools::default(),
            hover: Hover::new(host, context),
            autosave: Autosave::new(host, context, home.folder()),
            home,
            watcher: Watcher::new(host, context),
            pack_watcher: Watcher::new(host, context),
            chooser: Chooser::default(),
            dialog: None,
            exporter: Background::new(host, context, move |batch, progress| {
                export::write(host, &batch, progress)
            }),
            message: None,
            quitting: false,
            title: String::new(),
        };
        app.pack_watcher
            .watch(app.session.shelf.folders().collect());
        session
            .into_iter()
            .for_each(|session| app.open(Ok(session), View::Graph));
        app.dialog = app.autosave.abandoned().and_then(Dialog::recovery);
        app
    }

    /// Whether the picture on the screen is still to be replaced.
    pub fn is_drawing(&self) -> bool {
        self.live.worker.is_busy() || self.preview.is_busy()
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.is_drawing()
            || matches!(&self.dialog, Some(Dialog::Export(_, previews)) if previews.is_busy())
            || self.exporter.is_busy()
            || self.thumbnails.worker.is_busy()
            || self.hover.worker.is_busy()
            || self.autosave.worker.is_busy()
    }

    fn is_free(&self) -> bool {
        !self.chooser.is_open() && self.dialog.is_none()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.live.receive();
        self.hover.receive();
        self.exporter
            .poll()
            .into_iter()
            .for_each(|outcome| self.tell(outcome));
        self.handle_input();
        let bar = Frame::NONE
            .fill(theme::of(ui).panel)
            .inner_margin(egui::Margin::symmetric(10, 6));
        egui::Panel::top("menu")
            .frame(bar)
            .show(ui, |ui| egui::MenuBar::new().ui(ui, |ui| self.toolbar(ui)));
        egui::Panel::bottom("status")
            .frame(bar)
            .show(ui, |ui| ui.horizontal(|ui| self.status(ui)));
        if !self.view.shows_picture() {
            let (page, is_free) = (
                Frame::NONE.fill(theme::of(ui).canvas).inner_margin(20),
                self.is_free(),
            );
            let command = egui::CentralPanel::default()
                .frame(page)
                .show(ui, |ui| match self.view {
                    View::Packs => self.browser.show(ui, &self.session),
                    _ => self.gallery.show(
                        ui,
                        &self.home.preferences.recent,
                        &self.session.shelf,
                        is_free,
                    ),
                })
                .inner;
            command
                .into_iter()
                .for_each(|command| self.request(command));
        } else {
            self.workspace(ui);
        }
        self.dialogs();
        self.finish_frame();
    }

    fn workspace(&mut self, ui: &mut Ui) {
        let (width, colours) = (ui.available_width(), theme::of(ui));
        let column = |id: &'static str, size: f32| {
            egui::Panel::right(id)
                .frame(Frame::NONE.fill(colours.panel))
                .default_size(size)
                .size_range(320.0..=0.7 * width)
        };
        let is_stacked = self.view == View::Graph && width < THREE_COLUMNS_FROM;
        if is_stacked {
            column("picture over settings", (0.33 * width).max(340.0)).show(ui, |ui| {
                let height = ui.available_height();
                let top = egui::Panel::top("picture")
                    .frame(Frame::NONE)
                    .resizable(true)
                    .default_size(0.54 * height);
                top.size_range(140.0..=(height - 100.0).max(140.0))
                    .show(ui, |ui| self.picture(ui));
                self.settings(ui);
            });
        } else {
            column("settings", 340.0).show(ui, |ui| self.settings(ui));
        }
        if self.view == View::Graph && !is_stacked {
            column("picture beside settings", 0.34 * width).show(ui, |ui| self.picture(ui));
        }
        egui::CentralPanel::default()
            .frame(Frame::NONE)
            .show(ui, |ui| {
                if self.view == View::Graph {
                    self.graph(ui)
                } else {
                    self.picture(ui)
                }
            });
    }

    fn settings(&mut self, ui: &mut Ui) {
        egui::CentralPanel::default()
            .frame(Frame::NONE.inner_margin(12))
            .show(ui, |ui| {
                if self.view == View::Simple {
                    egui::Panel::bottom("finish")
                        .frame(Frame::NONE)
                        .show_separator_line(false)
                        .show(ui, |ui| self.finishing_buttons(ui));
                }
                notices::show(ui, &self.session)
                    .into_iter()
                    .for_each(|command| self.request(command));
                let mut inspector = Inspector {
                    session: &mut self.session,
                    live: &self.live,
                    tools: &mut self.tools,
                    browse: None,
                };
                inspector.show(ui);
                if let Some((slot, suffixes)) = inspector.browse {
                    if let Some(Setting::Value(value)) = slot.get(&self.session.document)
                        && let Some(linked) = value.path()
                    {
                        self.chooser.remember(self.home.host, linked);
                    }
                    self.choose_file(Purpose::Link(slot, suffixes));
                }
            });
    }

    fn graph(&mut self, ui: &mut Ui) {
        self.breadcrumb(ui);
        let is_free = self.is_free();
        self.canvas
            .show(ui, &mut self.session, &self.live, &self.thumbnails, is_free)
            .into_iter()
            .for_each(|gesture| self.apply(gesture));
    }

    fn picture(&mut self, ui: &mut Ui) {
        if self.view == View::Graph {
            let strip = Frame::NONE
                .fill(theme::of(ui).desk)
                .inner_margin(egui::Margin {
                    left: 12,
                    right: 12,
                    top: 0,
                    bottom: 6,
                });
            egui::Panel::bottom("viewing")
                .frame(strip)
                .show_separator_line(false)
                .show(ui, |ui| self.viewing_controls(ui));
        }
        egui::CentralPanel::default()
            .frame(Frame::NONE.fill(theme::of(ui).desk))
            .show(ui, |ui| {
                let picks_steps = self
                    .session
                    .active()
                    .is_some_and(|id| self.live.history_of(&self.session.path_of(&id)).is_some());
                let (sight, is_working) = (self.live.sight.clone(), self.live.worker.is_busy());
                self.preview
                    .show(ui, sight.as_ref(), is_working, |stage, ui| {
                        let has_tool = self.tools.show(stage, &mut self.session, &self.live, ui);
                        sight
                            .iter()
                            .filter(|_| self.view == View::Graph && !has_tool && !picks_steps)
                            .for_each(|sight| self.hover.show(stage, &sight.picture, ui));
                        has_tool
                    });
            });
    }

    fn handle_input(&mut self) {
        let context = self.context.clone();
        if context.input(|input| input.viewport().close_requested()) && !self.quitting {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.chooser.close();
            self.request(Command::Quit);
        }
        if self.is_free() {
            menu::pressed(&context, self.view)
                .into_iter()
                .for_each(|command| self.request(command));
            let dropped = context.input(|input| {
                input
                    .raw
                    .dropped_files
                    .iter()
                    .map(|file| file.path().to_path_buf())
                    .collect::<Vec<_>>()
            });
            dropped.into_iter().for_each(|path| self.take_file(path));
        }
    }

    fn finish_frame(&mut self) {
        let context = self.context.clone();
        if let Some(why) = typed_numbers::take_refusal(&context) {
            self.tell(Err(why.into()));
            context.request_repaint();
        }
        self.session.protect_pack();
        self.session.forget_removed();
        let is_dragging = context.input(|input| input.pointer.any_down());
        if !is_dragging && !context.text_edit_focused() {
            self.session.settle();
        }
        self.watcher.watch(
            self.session
                .document
                .literals()
                .filter_map(Literal::path)
                .map(Into::into)
                .collect(),
        );
        if self.pack_watcher.has_changed() {
            self.read_packs_again();
        }
        if self.watcher.has_changed() {
            self.live.refresh();
        }
        self.live.follow(&self.session);
        self.thumbnails.follow(
            &context,
            &self.session,
            &self.live,
            self.view == View::Graph && !is_dragging && !self.is_drawing(),
        );
        if !is_dragging
            && let Some(why) = self
                .autosave
                .follow(Some(&self.session).filter(|_| !self.quitting))
        {
            self.tell(Err(why.into()));
        }
        self.message
            .take_if(|(_, about)| *about != self.session.document);
        let title = format!(
            "{}{} - Inkloom",
            self.session.name(),
            if self.session.is_modified() {
                " (unsaved)"
            } else {
                ""
            }
        );
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        // An export that is under way is let finish, and the safety copy is removed.
        if self.quitting
            && !is_dragging
            && !self.exporter.is_busy()
            && !self.autosave.worker.is_busy()
        {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}
