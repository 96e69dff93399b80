//! The preview as its tools see it: where the page lies on the screen, and what the pointer does.

use eframe::egui::{self, Color32, Pos2, Response, Ui, pos2};

use crate::editor::theme;
use crate::geometry::{Affine, Point, Rect};

/// The dark rim that lets a line or a handle show on a picture of any colour.
pub(super) const RIM_COLOUR: Color32 = Color32::from_gray(20);

/// The preview during one frame.
pub struct Stage {
    /// The response of the whole panel.
    pub response: Response,
    /// Paints on top of the picture, clipped to the panel.
    pub painter: egui::Painter,
    /// Points of the screen per px of the page.
    pub zoom: f64,
    /// The page, in its own px.
    pub page: Rect,
    pub(super) panel: egui::Rect,
    pub(super) page_to_screen: Affine,
}

impl Stage {
    pub fn to_screen(&self, point: Point) -> Pos2 {
        to_pos2(self.page_to_screen * point)
    }

    pub fn to_page(&self, position: Pos2) -> Point {
        self.page_to_screen.inverse() * Point::new(position.x.into(), position.y.into())
    }

    /// The same stage for a tool that works in other coordinates, which `to_page` maps to the page.
    pub(super) fn showing(&self, to_page: Affine) -> Self {
        Self {
            response: self.response.clone(),
            painter: self.painter.clone(),
            zoom: self.zoom * to_page.determinant().abs().sqrt(),
            page: to_page.inverse().transform_rect_bbox(self.page),
            panel: self.panel,
            page_to_screen: self.page_to_screen * to_page,
        }
    }

    pub(super) fn rect_to_screen(&self, rect: Rect) -> egui::Rect {
        let Rect { x0, y0, x1, y1 } = self.page_to_screen.transform_rect_bbox(rect);
        egui::Rect::from_min_max(to_pos2(Point::new(x0, y0)), to_pos2(Point::new(x1, y1)))
    }

    pub(super) fn line_to_screen(&self, points: &[Point]) -> Vec<Pos2> {
        points.iter().map(|&point| self.to_screen(point)).collect()
    }

    /// The point of the page that was clicked in this frame, unless a handle took the click.
    pub(super) fn clicked_point(&self) -> Option<Point> {
        let pointer = self.response.interact_pointer_pos()?;
        self.response.clicked().then(|| self.to_page(pointer))
    }

    /// The point of the page to which a handle is being dragged.
    pub(super) fn drag_target(&self, handle: &Response) -> Option<Point> {
        let pointer = handle.interact_pointer_pos()?;
        handle.dragged().then(|| self.to_page(pointer))
    }

    /// Draws a polyline of the page in the accent colour, over a wider dark line.
    pub(super) fn highlight(&self, points: &[Point], rim_width: f32, ui: &Ui) {
        let line = self.line_to_screen(points);
        self.painter.line(line.clone(), (rim_width, RIM_COLOUR));
        self.painter.line(line, (2.0, theme::colours(ui).accent));
    }
}

/// Rounds what a tool stores to one decimal place, which keeps graph files short and readable.
pub(super) fn round_to_tenth(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

fn to_pos2(point: Point) -> Pos2 {
    pos2(point.x as f32, point.y as f32)
}
