//! The editor: a window with the graph of nodes, its settings and a preview of the picture.
//!
//! The document is the only source of truth. Every panel draws it afresh in each frame and edits it
//! directly. At the end of the frame, `session` turns what changed into an undo step and `live`
//! starts a new evaluation. `app` holds the panels and runs the frame, so start reading there.
//!
//! The UI thread never evaluates or paints a pattern. That is left to `background` workers.

mod app;
mod autosave;
mod background;
mod benchmark;
mod canvas;
mod export;
mod files;
mod gallery;
mod help;
mod home;
mod inspector;
mod live;
mod menu;
mod navigation;
mod packs;
mod preview;
mod repeats;
mod session;
mod slot;
#[cfg(test)]
mod tests;
mod theme;
mod thumbnails;
mod typed_numbers;
mod variations;
mod watcher;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use eframe::egui;

use self::app::App;
use self::home::Home;
use self::session::Session;
use crate::base::{Error, Result};
use crate::graph::Document;
use crate::host::Host;

pub use benchmark::benchmark_editor;

/// Opens the window and returns when it closes. `path` is the file that the document came from.
pub fn run(host: &'static dyn Host, document: Option<Document>, path: Option<&Path>) -> Result<()> {
    if !has_display() {
        return Err(Error::invalid(
            "the editor needs a display, and there is none here.",
        ));
    }

    let path = path.map(Path::to_path_buf);
    let session = document.map(|document| Session::new(host, document, path));
    let home = Home::new(host, host.home());
    let options = window_options();
    let run_window = || {
        eframe::run_native(
            "Inkloom",
            options,
            Box::new(|creation| Ok(Box::new(App::new(&creation.egui_ctx, session, home)))),
        )
    };

    // The window libraries panic when a system library that they load is missing.
    match catch_unwind(AssertUnwindSafe(run_window)) {
        Ok(Ok(())) => Ok(()),
        Ok(Err(reason)) => Err(Error::invalid(format!(
            "the editor could not open a window on the display: {reason}."
        ))),
        Err(_) => Err(Error::invalid("the editor stopped for the reason above.")),
    }
}

/// X11 and Wayland name their display in the environment. Windows and macOS always have one.
fn has_display() -> bool {
    let uses_x11_or_wayland = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());

    !uses_x11_or_wayland
        || is_set("DISPLAY")
        || is_set("WAYLAND_DISPLAY")
        || is_set("WAYLAND_SOCKET")
}

fn window_options() -> eframe::NativeOptions {
    let icon_png = include_bytes!("../../assets/inkloom.png");
    let icon = eframe::icon_data::from_png_bytes(icon_png).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([900.0, 560.0])
        .with_app_id("inkloom")
        .with_icon(icon)
        .with_maximized(true);

    eframe::NativeOptions {
        viewport,
        ..Default::default()
    }
}
