//! Which part of the page the preview shows, and how large.

use eframe::egui::{self, vec2};

use crate::geometry::{Affine, Point, Rect, Vec2, about_pivot};

const MIN_ZOOM: f64 = 1e-4;
const MAX_ZOOM: f64 = 200.0;
/// The space around a fitted page, in points of the screen.
const MARGIN: f32 = 12.0;

#[derive(Clone, Copy)]
pub struct PanZoom {
    /// The point of the page that lies in the middle of the panel.
    centre: Point,
    /// Points of the screen per px of the page.
    pub zoom: f64,
}

impl PanZoom {
    /// The closest view that shows the whole page.
    pub fn fitting(page: Rect, panel: egui::Rect) -> Self {
        let room = (panel.size() - 2.0 * vec2(MARGIN, MARGIN)).max(vec2(1.0, 1.0));
        let room = to_f64(room);
        Self {
            centre: page.center(),
            zoom: (room.x / page.width()).min(room.y / page.height()),
        }
    }

    /// Pans, and zooms so that the point of the page under the pointer stays under it.
    ///
    /// `pan` and `pointer` are in points of the screen, and `pointer` is measured from the middle
    /// of the panel.
    pub fn moved(self, pan: egui::Vec2, zoom_factor: f64, pointer: egui::Vec2) -> Self {
        let pointer = to_f64(pointer);
        let under_pointer = self.centre + (pointer - to_f64(pan)) / self.zoom;
        let zoom = (self.zoom * zoom_factor).clamp(MIN_ZOOM, MAX_ZOOM);
        Self {
            centre: under_pointer - pointer / zoom,
            zoom,
        }
    }

    pub fn page_to_screen(self, panel: egui::Rect) -> Affine {
        let middle = to_f64(panel.center().to_vec2()).to_point();
        about_pivot(Affine::scale(self.zoom), self.centre, middle)
    }

    /// The part of the page's plane that fills the panel.
    pub fn visible_area(self, panel: egui::Rect) -> Rect {
        let size = to_f64(panel.size());
        Rect::from_center_size(self.centre, (size.x / self.zoom, size.y / self.zoom))
    }
}

fn to_f64(vector: egui::Vec2) -> Vec2 {
    Vec2::new(vector.x.into(), vector.y.into())
}
