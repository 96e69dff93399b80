//! Outlines the vertex, edge or face under the pointer, and shows its labels in a tooltip.
//!
//! This needs the picture's planar map, which can be slow to build. So the map is built in the
//! background, and only while the pointer rests on the page.

use std::sync::Arc;

use eframe::egui::{self, Ui};

use super::Stage;
use crate::base::Progress;
use crate::editor::background::BackgroundWorker;
use crate::editor::theme;
use crate::formats::Picture;
use crate::geometry::{Labels, Point, norm, polyline};
use crate::host::Host;
use crate::planar::{FaceId, HalfEdgeId, PlanarMap};

/// How near a vertex must be, in points of the screen. An edge must be within half of this.
const PICK_RADIUS: f64 = 4.0;
/// The outside of a large pattern has too many edges to search in every frame.
const MAX_EDGES: usize = 1500;

pub struct Hover {
    pub worker: BackgroundWorker<Arc<Picture>, MappedPicture>,
    mapped: Option<MappedPicture>,
    host: &'static dyn Host,
}

/// A picture with its planar map, unless that could not be built.
pub struct MappedPicture {
    picture: Arc<Picture>,
    map: Option<Arc<PlanarMap>>,
}

impl MappedPicture {
    fn new(picture: Arc<Picture>, progress: &Progress) -> Self {
        let map = picture.pattern.map(progress).ok();
        if let Some(map) = &map {
            // The first look-up builds an index, which the UI thread should not wait for.
            _ = map.face_at(Point::ZERO);
        }
        Self { picture, map }
    }
}

impl Hover {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let worker = BackgroundWorker::new(host, context, |picture, progress| {
            MappedPicture::new(picture, progress)
        });
        Self {
            worker,
            mapped: None,
            host,
        }
    }

    /// Collects a finished map. Call it every frame.
    pub fn receive(&mut self) {
        if let Some(mapped) = self.worker.poll()
            && let Some(old) = self.mapped.replace(mapped)
        {
            // Freeing a large map takes long enough to drop a frame.
            self.host.spawn(Box::new(move || drop(old)));
        }
    }

    pub fn show(&mut self, stage: &Stage, picture: &Arc<Picture>, ui: &Ui) {
        let Some(point) = hovered_point(stage, picture, ui) else {
            self.worker.cancel();
            return;
        };
        match &self.mapped {
            Some(mapped) if Arc::ptr_eq(&mapped.picture, picture) => {
                if let Some(map) = &mapped.map
                    && let Some(cell) = HoveredCell::find(map, point, PICK_RADIUS / stage.zoom)
                {
                    cell.show(stage, map, ui);
                }
            }
            _ if self.worker.is_busy() => {}
            _ => self.worker.submit(picture.clone()),
        }
    }
}

/// The point under the pointer, if that is on the page and no button is down.
fn hovered_point(stage: &Stage, picture: &Picture, ui: &Ui) -> Option<Point> {
    let point = stage.to_page(stage.response.hover_pos()?);
    let is_pressed = ui.input(|input| input.pointer.any_down());
    (!is_pressed && picture.size.rect().contains(point)).then_some(point)
}

/// A vertex, an edge or a face, as it is shown.
struct HoveredCell {
    title: String,
    labels: Labels,
    highlighted: Vec<HalfEdgeId>,
}

impl HoveredCell {
    /// A vertex near the point, or else an edge near it, or else the solid face that holds it.
    fn find(map: &PlanarMap, point: Point, radius: f64) -> Option<Self> {
        let face = map.face_at(point);
        let boundary: Vec<HalfEdgeId> = map.boundary(face).take(MAX_EDGES).collect();
        let drawn_boundary = || {
            let halves = boundary.iter().copied();
            halves.filter(|half| !map.is_seam(half.edge()))
        };

        let near_vertex = drawn_boundary()
            .map(|half| map.origin(half))
            .find(|&vertex| norm(map.position(vertex) - point) < radius);
        if let Some(vertex) = near_vertex {
            return Some(Self {
                title: "Vertex".into(),
                labels: map.vertex_labels(vertex),
                highlighted: map.outgoing(vertex).collect(),
            });
        }

        let near_edge = drawn_boundary().find(|&half| passes_near(map, half, point, radius / 2.0));
        if let Some(half) = near_edge {
            let length = polyline::length(&map.edge_polyline(half.edge()));
            return Some(Self {
                title: format!("Edge, {length:.0} px long"),
                labels: map.edge_labels(half.edge()),
                highlighted: vec![half],
            });
        }

        if face == FaceId::OUTSIDE || !map.is_solid(face) {
            return None;
        }
        let size = map.face_mass(face).area.sqrt();
        Some(Self {
            title: format!("Face, {size:.0} px across"),
            labels: map.face_as_area(face).labels,
            highlighted: boundary,
        })
    }

    fn show(&self, stage: &Stage, map: &PlanarMap, ui: &Ui) {
        for &half in &self.highlighted {
            let line = map.points(half).map(|point| stage.to_screen(point));
            let stroke = (2.0, theme::colours(ui).accent);
            stage.painter.line(line.collect(), stroke);
        }
        egui::Tooltip::for_widget(&stage.response)
            .at_pointer()
            .gap(14.0)
            .show(|ui| ui.add(egui::Label::new(self.tooltip()).extend()));
    }

    fn tooltip(&self) -> String {
        let names: Vec<_> = self.labels.names().collect();
        if names.is_empty() {
            format!("{}\nNo labels", self.title)
        } else {
            format!("{}\nLabels: {}", self.title, names.join(", "))
        }
    }
}

fn passes_near(map: &PlanarMap, half: HalfEdgeId, point: Point, distance: f64) -> bool {
    let mut segments = map.points(half).zip(map.points(half).skip(1));
    segments.any(|(start, end)| {
        norm(polyline::nearest_on_segment([start, end], point) - point) < distance
    })
}
