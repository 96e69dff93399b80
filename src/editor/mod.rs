//! The editor. The document is the only truth: every panel draws it afresh and edits it directly,
//! and `session` notices what changed. Evaluation and painting run on other threads.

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
use crate::base::Result;
use crate::graph::Document;
use crate::host::Host;

pub use benchmark::benchmark_editor;

/// Opens the window and returns when it closes. `path` is the file that the document came from.
pub fn run(host: &'static dyn Host, document: Option<Document>, path: Option<&Path>) -> Result<()> {
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .iter()
            .any(is_set)
    {
        return Err("the editor needs a display, and there is none here.".into());
    }
    let (session, home) = (
        document.map(|document| Session::new(host, document, path.map(Path::to_path_buf))),
        Home::new(host, host.home()),
    );
    let viewport = egui::ViewportBuilder::default()
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([900.0, 560.0]);
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/inkloom.png"))
        .unwrap_or_default();
    let options = eframe::NativeOptions {
        viewport: viewport
            .with_app_id("inkloom")
            .with_icon(icon)
            .with_maximized(true),
        ..Default::default()
    };
    let open = || {
        eframe::run_native(
            "Inkloom",
            options,
            Box::new(|creation| Ok(Box::new(App::new(&creation.egui_ctx, session, home)))),
        )
    };
    // The window libraries panic when a system library that they load is missing.
    match catch_unwind(AssertUnwindSafe(open)) {
        Ok(closed) => closed
            .map_err(|error| format!("the editor could not open a window on the display: {error}."))
            .map_err(Into::into),
        Err(_) => Err("the editor stopped for the reason above.".into()),
    }
}
