//! The regions of the drawing as the pointer meets them, and the marks that are painted over them.

use std::sync::Arc;

use eframe::egui::{self, Color32, Pos2, pos2};

use crate::editor::preview::Stage;
use crate::editor::preview::stage::{RIM_COLOUR, round_to_tenth};
use crate::geometry::{Affine, Point, Rect, Shape, polyline};
use crate::texture::region_fill::{RegionIndex, placement_on};

/// The opacity of the colour that is washed over the region under the pointer.
const WASH_OPACITY: f32 = 0.33;
/// No drawing is likely to use this colour, so the marks on closed gaps stand out.
const GAP_COLOUR: Color32 = Color32::from_rgb(235, 30, 140);
/// The least radius of the ring around a closed gap, in points of the screen.
const GAP_RING: f32 = 5.0;

/// A drawing's regions, and where they lie on the page.
pub struct ViewedRegions {
    pub drawing: Arc<Shape>,
    pub index: RegionIndex,
    pub to_page: Affine,
    page: Rect,
}

impl ViewedRegions {
    pub fn new(drawing: Arc<Shape>, page: Rect) -> Self {
        Self {
            index: RegionIndex::new(drawing.curves()),
            to_page: placement_on(&drawing, page),
            drawing,
            page,
        }
    }

    pub fn is_of(&self, drawing: &Arc<Shape>, page: Rect) -> bool {
        Arc::ptr_eq(&self.drawing, drawing) && self.page == page
    }

    pub(super) fn to_drawing(&self, stage: &Stage, position: Pos2) -> Point {
        self.to_page.inverse() * stage.to_page(position)
    }

    /// Points of the screen per px of the drawing.
    pub(super) fn zoom(&self, stage: &Stage) -> f64 {
        stage.zoom * self.to_page.determinant().abs().sqrt()
    }

    /// The point by which a fill names a region. It is rounded, if it then stays in the region.
    pub(super) fn point_to_store(&self, region: usize) -> Option<Point> {
        let exact = self.index.inner_point(region)?;
        let rounded = Point::new(round_to_tenth(exact.x), round_to_tenth(exact.y));
        [rounded, exact]
            .into_iter()
            .find(|&point| self.index.at(point) == Some(region))
    }

    /// Washes a region with a colour, and outlines it.
    pub(super) fn light_up(&self, stage: &Stage, region: usize, colour: Color32) {
        let on_screen = |ring: &[Point]| {
            let mut line: Vec<Pos2> = ring.iter().map(|&it| self.to_screen(stage, it)).collect();
            line.dedup_by(|next, kept| next.distance(*kept) < 1.0);
            line.extend(line.first().copied());
            line
        };
        let rings: Vec<Vec<Pos2>> = self.index.rings(region).iter().map(on_screen).collect();

        let wash = wash(&rings, stage.panel, colour.gamma_multiply(WASH_OPACITY));
        stage.painter.add(wash);
        for ring in &rings {
            // Separate segments have no mitres to shoot out from sharp corners.
            for segment in polyline::segments(ring) {
                stage.painter.line_segment(segment, (2.0, colour));
            }
        }
    }

    /// Shows each break in the drawing's lines that the import closed.
    pub(super) fn mark_gaps(&self, stage: &Stage) {
        for gap in self.drawing.closed_gaps() {
            let [start, end] = gap.map(|end| self.to_screen(stage, end));
            let radius = GAP_RING + start.distance(end) / 2.0;
            let middle = start.lerp(end, 0.5);

            let painter = &stage.painter;
            painter.line_segment([start, end], (2.0, GAP_COLOUR));
            painter.circle_stroke(middle, radius, (2.5, RIM_COLOUR.gamma_multiply(0.3)));
            painter.circle_stroke(middle, radius, (1.3, GAP_COLOUR));
        }
    }

    fn to_screen(&self, stage: &Stage, point: Point) -> Pos2 {
        stage.to_screen(self.to_page * point)
    }
}

/// The inside of some rings, as a strip for each row of the panel. egui itself can fill only convex
/// polygons.
fn wash(rings: &[Vec<Pos2>], panel: egui::Rect, colour: Color32) -> egui::Mesh {
    let top = panel.top().floor();
    let mut crossings: Vec<Vec<f32>> = vec![Vec::new(); panel.height() as usize + 2];
    let first_row_below = |y: f32| (y - top - 0.5).ceil().max(0.0) as usize;

    for [start, end] in rings.iter().flat_map(|ring| polyline::segments(ring)) {
        let rows = crossings.iter_mut().enumerate();
        let crossed = rows
            .take(first_row_below(start.y.max(end.y)))
            .skip(first_row_below(start.y.min(end.y)));
        for (row, xs) in crossed {
            let y = top + row as f32 + 0.5;
            xs.push(start.x + (end.x - start.x) * (y - start.y) / (end.y - start.y));
        }
    }

    let mut mesh = egui::Mesh::default();
    for (row, xs) in crossings.iter_mut().enumerate() {
        xs.sort_by(f32::total_cmp);
        let y = top + row as f32;
        for span in xs.chunks_exact(2) {
            let strip = egui::Rect::from_min_max(pos2(span[0], y), pos2(span[1], y + 1.0));
            mesh.add_colored_rect(strip, colour);
        }
    }
    mesh
}
