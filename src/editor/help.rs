//! The sheet of mouse actions and shortcuts.

use eframe::egui::{self, Ui};

use super::menu::ENTRIES;

const MOUSE: [(&str, &str); 13] = [
    ("Wheel, pinch", "Zoom"),
    ("Middle drag, two fingers", "Pan"),
    ("Space and drag", "Pan the canvas"),
    ("Drag the canvas", "Select with a box"),
    ("Shift and click", "Add to the selection"),
    ("Right-click the canvas", "Add a node"),
    ("Drag a pin to the canvas", "Add a node that fits"),
    ("Drag a node onto a wire", "Splice it in"),
    ("Right-click a pin or wire", "Unplug it"),
    ("Double-click a node", "Preview it, or open a group"),
    ("Right-click a setting", "Expose or reset it"),
    ("Double-click the preview", "Fit the page"),
    ("Drop a file", "Open or use it"),
];

/// Returns whether it was closed.
pub fn show(ui: &mut Ui) -> bool {
    ui.set_width((ui.ctx().content_rect().width() - 80.0).min(1040.0));
    ui.heading("Mouse and keys");
    let keys = |entry: &super::menu::Entry| {
        entry
            .keys
            .iter()
            .map(|keys| ui.ctx().format_shortcut(keys))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let shortcuts: Vec<_> = ENTRIES
        .iter()
        .filter(|entry| !entry.keys.is_empty())
        .map(|entry| (keys(entry), entry.title.trim_end_matches('…')))
        .collect();
    let mouse = MOUSE.map(|(action, effect)| (action.to_string(), effect));
    let (first, second) = shortcuts.split_at(shortcuts.len().div_ceil(2));
    egui::ScrollArea::both()
        .min_scrolled_height(360.0)
        .show(ui, |ui| {
            ui.horizontal_top(|ui| {
                for (number, column) in [&mouse[..], first, second].into_iter().enumerate() {
                    egui::Grid::new(number).spacing([14.0, 5.0]).show(ui, |ui| {
                        for (action, effect) in column {
                            ui.weak(action);
                            ui.label(*effect);
                            ui.end_row();
                        }
                    });
                    ui.add_space(18.0);
                }
            });
        });
    ui.button("Close").clicked()
}
