//! The sheet of mouse actions and shortcuts. The shortcuts are read from the menus' own table.

use eframe::egui::{self, Ui};

use super::menu::MENUS;

/// Each action of the mouse, with its effect.
const MOUSE_ACTIONS: [(&str, &str); 15] = [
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
    ("Shift and click a region", "Fill all of that colour"),
    ("Right-click a region", "Select its fill"),
    ("Drop a file", "Open or use it"),
];

struct HelpRow {
    action: String,
    effect: &'static str,
}

/// Shows the sheet, and returns whether it was closed.
pub fn show(ui: &mut Ui) -> bool {
    let window_width = ui.ctx().content_rect().width();
    ui.set_width((window_width - 80.0).min(1040.0));
    ui.heading("Mouse and keys");

    let mouse_rows = MOUSE_ACTIONS.map(|(action, effect)| HelpRow {
        action: action.into(),
        effect,
    });
    let key_rows = shortcut_rows(ui.ctx());
    let (first_keys, last_keys) = key_rows.split_at(key_rows.len().div_ceil(2));
    let columns = [&mouse_rows[..], first_keys, last_keys];

    egui::ScrollArea::both()
        .min_scrolled_height(360.0)
        .show(ui, |ui| {
            ui.horizontal_top(|ui| {
                for (index, rows) in columns.into_iter().enumerate() {
                    show_column(ui, index, rows);
                }
            });
        });

    ui.button("Close").clicked()
}

/// A row for each menu entry that has a shortcut.
fn shortcut_rows(context: &egui::Context) -> Vec<HelpRow> {
    let mut rows = Vec::new();
    for entry in MENUS.iter().flat_map(|menu| menu.entries) {
        let shortcuts: Vec<String> = entry
            .shortcuts
            .iter()
            .map(|shortcut| context.format_shortcut(shortcut))
            .collect();

        if !shortcuts.is_empty() {
            rows.push(HelpRow {
                action: shortcuts.join(", "),
                effect: entry.title.trim_end_matches('…'),
            });
        }
    }
    rows
}

fn show_column(ui: &mut Ui, index: usize, rows: &[HelpRow]) {
    egui::Grid::new(index).spacing([14.0, 5.0]).show(ui, |ui| {
        for row in rows {
            ui.weak(&row.action);
            ui.label(row.effect);
            ui.end_row();
        }
    });
    ui.add_space(18.0);
}
