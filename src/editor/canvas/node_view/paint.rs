//! Draws the parts of a node, and the grid behind the nodes.
//!
//! Each part takes its room first and is then painted directly, without widgets. So text that is
//! out of sight or too small to read can be skipped, and the node still keeps its size.

use eframe::egui::{
    Align2, Color32, FontId, Painter, Pos2, Rangef, Rect, Sense, Stroke, Ui, Vec2, pos2, vec2,
};

use super::NodeView;
use crate::editor::canvas::LEGIBLE_ZOOM;
use crate::editor::canvas::cards::{
    CHARS_PER_ROW, CardRow, NODE_WIDTH, ROW_HEIGHT, RowValueOrigin, THUMBNAIL_SIZE, ellipsized,
    height_of_rows,
};
use crate::editor::theme;
use crate::eval::Severity;
use crate::graph::edit::GROUP_INPUTS;
use crate::graph::{NodeId, Output, sentence_case};

const TITLE_FONT: FontId = FontId::proportional(13.5);
const ROW_FONT: FontId = FontId::proportional(12.5);
const PROBLEM_FONT: FontId = FontId::proportional(12.0);
const STATISTICS_FONT: FontId = FontId::proportional(10.5);

/// A longer message is cut short. The inspector shows all of it.
const MAX_PROBLEM_CHARS: usize = 140;

impl NodeView<'_> {
    pub(super) fn outline_colour(&self, id: &NodeId) -> Color32 {
        let gravest = self.live.problems_of(self.session.path_of(id)).next();

        if self.session.selected.contains(id) {
            self.colours.accent
        } else if gravest.is_some_and(|problem| problem.severity == Severity::Error) {
            self.colours.error
        } else {
            self.colours.outline
        }
    }

    /// The title has an eye if the node is previewed, and is struck through if it is bypassed.
    pub(super) fn show_title(&self, ui: &mut Ui, id: &NodeId) {
        let rect = allocate(ui, vec2(NODE_WIDTH, ROW_HEIGHT));
        if !ui.is_rect_visible(rect) {
            return;
        }

        let card = &self.cards[id];
        let eye = if self.is_previewed(id) { "👁 " } else { "" };
        let painter = ui.painter();
        let title = painter.text(
            rect.left_center(),
            Align2::LEFT_CENTER,
            format!("{eye}{}", card.title),
            TITLE_FONT,
            Color32::WHITE,
        );
        if card.is_bypassed {
            painter.hline(title.x_range(), title.center().y, (1.0, Color32::WHITE));
        }
    }

    /// The input's title on the left, and its value on the right.
    pub(super) fn show_input_row(&self, ui: &mut Ui, row: &CardRow) {
        let rect = allocate(ui, vec2(NODE_WIDTH - 14.0, ROW_HEIGHT));
        if !self.is_readable(ui, rect) {
            return;
        }

        let room_for_title = CHARS_PER_ROW - row.value.chars().count();
        ui.painter().text(
            rect.left_center(),
            Align2::LEFT_CENTER,
            ellipsized(&row.input.title, room_for_title),
            ROW_FONT,
            self.colours.text,
        );

        let value_colour = match row.origin {
            RowValueOrigin::Default => self.colours.faint,
            RowValueOrigin::SetOnNode => self.colours.text,
            RowValueOrigin::Parameter => self.colours.accent,
        };
        ui.painter().text(
            rect.right_center(),
            Align2::RIGHT_CENTER,
            &row.value,
            ROW_FONT,
            value_colour,
        );
    }

    pub(super) fn show_output_row(&self, ui: &mut Ui, id: &NodeId, output: &Output) {
        let rect = allocate(ui, vec2(1.0, ROW_HEIGHT));
        if self.cards[id].has_named_outputs() {
            ui.painter().text(
                rect.right_center(),
                Align2::RIGHT_CENTER,
                ellipsized(&self.output_title(id, output), CHARS_PER_ROW),
                ROW_FONT,
                self.colours.text,
            );
        }
    }

    /// On the card of a group's inputs, an output has the title of its parameter.
    fn output_title(&self, id: &NodeId, output: &Output) -> String {
        if output.name.is_empty() {
            return "New input".into();
        }

        match self.session.network().parameter(&output.name) {
            Some(parameter) if *id == NodeId::from(GROUP_INPUTS) => parameter.shown_title(),
            _ => sentence_case(&output.name),
        }
    }

    pub(super) fn show_note(&self, ui: &mut Ui, note: &str) {
        let colour = self.colours.text;
        let galley = ui
            .painter()
            .layout(note.into(), ROW_FONT, colour, NODE_WIDTH);
        let rect = allocate(ui, vec2(NODE_WIDTH, galley.size().y));
        ui.painter().galley(rect.min, galley, colour);
    }

    /// The thumbnail also takes the room of any folded rows, and sits at the foot of that room.
    pub(super) fn show_thumbnail(&self, ui: &mut Ui, id: &NodeId) {
        let folded_height = height_of_rows(self.cards[id].folded_rows);
        let room = allocate(ui, THUMBNAIL_SIZE + vec2(0.0, folded_height));
        let rect = Rect::from_min_max(room.max - THUMBNAIL_SIZE, room.max);

        let painter = ui.painter();
        let whole_texture = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        match self.thumbnails.get(&self.session.path_of(id)) {
            Some(texture) => painter.image(texture.id(), rect, whole_texture, Color32::WHITE),
            None => painter.rect_filled(rect, 0, self.colours.canvas),
        };
    }

    /// Writes the node's gravest error or warning under it.
    pub(super) fn paint_problem_below(&self, ui: &Ui, id: &NodeId, node_rect: Rect) {
        let mut problems = self.live.problems_of(self.session.path_of(id));
        let Some(problem) = problems.find(|problem| problem.severity != Severity::Note) else {
            return;
        };

        let message = theme::as_sentence(&problem.error.to_string());
        let message = ellipsized(&message, MAX_PROBLEM_CHARS);
        let colour = self.colours.of_severity(problem.severity);
        let painter = ui.painter();
        let galley = painter.layout(message, PROBLEM_FONT, colour, node_rect.width());

        // The backdrop keeps the text readable where it lies over wires.
        let corner = node_rect.left_bottom() + vec2(2.0, 5.0);
        let backdrop = Rect::from_min_size(corner, galley.size()).expand(2.0);
        painter.rect_filled(backdrop, 3, self.colours.canvas);
        painter.galley(corner, galley, colour);
    }

    /// Writes the period of the node's pattern above it on the left, and its time on the right.
    pub(super) fn paint_statistics_above(&self, ui: &Ui, id: &NodeId, node_rect: Rect) {
        if !self.is_readable(ui, node_rect) {
            return;
        }
        let Some(run) = self.live.evaluation.nodes.get(&self.session.path_of(id)) else {
            return;
        };

        if let Some(period) = run.period {
            ui.painter().text(
                node_rect.left_top() + vec2(3.0, -1.0),
                Align2::LEFT_BOTTOM,
                format!("↻ {period}"),
                STATISTICS_FONT,
                self.colours.faint,
            );
        }

        let timing = if run.computed {
            time_in_words(run.duration.as_secs_f64() * 1000.0)
        } else if run.cached {
            "cached".into()
        } else {
            String::new()
        };
        ui.painter().text(
            node_rect.right_top() - vec2(3.0, 1.0),
            Align2::RIGHT_BOTTOM,
            timing,
            STATISTICS_FONT,
            self.colours.faint,
        );
    }

    /// Faint lines, which are one pixel wide at any zoom and further apart when zoomed far out.
    pub(super) fn paint_grid(&self, painter: &Painter, visible: Rect) {
        let zoom = self.to_screen.scaling;
        let spacing = if zoom < 0.4 { 200.0 } else { 40.0 };
        let stroke = Stroke::new(1.0 / zoom, self.colours.text.gamma_multiply(0.035));

        for x in grid_lines(visible.x_range(), spacing) {
            painter.vline(x, visible.y_range(), stroke);
        }
        for y in grid_lines(visible.y_range(), spacing) {
            painter.hline(visible.x_range(), y, stroke);
        }
    }

    /// Whether small text in a rectangle would be in sight and large enough to read.
    fn is_readable(&self, ui: &Ui, rect: Rect) -> bool {
        self.to_screen.scaling >= LEGIBLE_ZOOM && ui.is_rect_visible(rect)
    }
}

/// Takes room in the node for something that is only painted.
fn allocate(ui: &mut Ui, size: Vec2) -> Rect {
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    rect
}

fn time_in_words(milliseconds: f64) -> String {
    if milliseconds >= 0.1 {
        format!("{milliseconds:.1} ms")
    } else if milliseconds == 0.0 {
        // The time of a node that runs for another's cells counts towards that other node.
        "per cell".into()
    } else {
        "under 0.1 ms".into()
    }
}

/// The multiples of `spacing` that cover a range.
fn grid_lines(range: Rangef, spacing: f32) -> impl Iterator<Item = f32> {
    let first = (range.min / spacing) as i32;
    let last = (range.max / spacing) as i32;
    (first..=last).map(move |index| index as f32 * spacing)
}
