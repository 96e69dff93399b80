//! Shows the cell under the pointer, with its labels.

use std::sync::Arc;

use eframe::egui::{self, Shape, Stroke, Ui};

use super::Stage;
use crate::editor::background::Background;
use crate::editor::theme;
use crate::formats::Picture;
use crate::geometry::{Labels, Point, norm, polyline};
use crate::host::Host;
use crate::planar::{FaceId, HalfEdgeId, PlanarMap};

/// How near, in points of the screen, an edge or a vertex must be.
const REACH: f64 = 4.0;
/// The outside of a large pattern has too many edges to search on every frame.
const MOST_EDGES: usize = 1500;

type Mapped = (Arc<Picture>, Option<Arc<PlanarMap>>);

pub struct Hover {
    pub worker: Background<Arc<Picture>, Mapped>,
    mapped: Option<Mapped>,
}

impl Hover {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let worker = Background::new(host, context, |picture: Arc<Picture>, progress| {
            // The first look-up builds an index, which the UI thread should not wait for.
            let map = picture
                .pattern
                .map(progress)
                .ok()
                .inspect(|map| _ = map.face_at(Point::ZERO));
            (picture, map)
        });
        Self {
            worker,
            mapped: None,
        }
    }

    pub fn show(&mut self, stage: &Stage, picture: &Arc<Picture>, ui: &Ui) {
        let pointer = stage
            .response
            .hover_pos()
            .filter(|_| !ui.input(|input| input.pointer.any_down()));
        let Some(point) = pointer
            .map(|at| stage.to_page(at))
            .filter(|&point| picture.size.rect().contains(point))
        else {
            return self.worker.cancel();
        };
        let Some((_, map)) = self
            .mapped
            .as_ref()
            .filter(|(known, _)| Arc::ptr_eq(known, picture))
        else {
            if !self.worker.is_busy() {
                self.worker.submit(picture.clone());
            }
            return;
        };
        let Some((map, (text, halves))) = map
            .as_ref()
            .and_then(|map| Some((map, describe(map, point, REACH / stage.zoom)?)))
        else {
            return;
        };
        for half in halves {
            stage.painter.add(Shape::line(
                map.points(half)
                    .map(|point| stage.to_screen(point))
                    .collect(),
                Stroke::new(2.0, theme::of(ui).accent),
            ));
        }
        egui::Tooltip::for_widget(&stage.response)
            .at_pointer()
            .gap(14.0)
            .show(|ui| ui.add(egui::Label::new(text).extend()));
    }

    pub fn receive(&mut self) {
        if let Some(mapped) = self.worker.poll() {
            let old = self.mapped.replace(mapped);
            rayon::spawn(move || drop(old));
        }
    }
}

/// What to say of the cell at a point, and the half-edges that outline it.
fn describe(map: &PlanarMap, point: Point, reach: f64) -> Option<(String, Vec<HalfEdgeId>)> {
    let face = map.face_at(point);
    let around: Vec<_> = map.boundary(face).take(MOST_EDGES).collect();
    let said = |cell: String, labels: Labels| match labels.names().collect::<Vec<_>>() {
        names if names.is_empty() => format!("{cell}\nNo labels"),
        names => format!("{cell}\nLabels: {}", names.join(", ")),
    };
    let drawn = || {
        around
            .iter()
            .copied()
            .filter(|half| !map.is_seam(half.edge()))
    };
    if let Some(vertex) = drawn()
        .map(|half| map.origin(half))
        .find(|&vertex| norm(map.location(vertex) - point) < reach)
    {
        return Some((
            said("Vertex".into(), map.vertex_labels(vertex)),
            map.leaving(vertex).collect(),
        ));
    }
    let is_near = |half: &HalfEdgeId| {
        map.points(*half)
            .zip(map.points(*half).skip(1))
            .any(|(a, b)| norm(polyline::nearest_on([a, b], point) - point) < reach / 2.0)
    };
    if let Some(half) = drawn().find(is_near) {
        let length = polyline::length(&map.edge_polyline(half.edge()));
        return Some((
            said(
                format!("Edge, {length:.0} px long"),
                map.edge_labels(half.edge()),
            ),
            vec![half],
        ));
    }
    let is_cell = face != FaceId::OUTSIDE && map.is_solid(face);
    is_cell.then(|| {
        (
            said(
                format!("Face, {:.0} px across", map.mass(face).0.sqrt()),
                map.area(face).labels,
            ),
            around.clone(),
        )
    })
}
