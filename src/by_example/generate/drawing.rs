//! A net with positions, and the pattern or the mesh that it makes.

use std::collections::BTreeMap;

use super::planes::{flat, plane};
use crate::base::Result;
use crate::by_example::alphabet::{Alphabet, BEYOND, FaceId, GROUND, Half};
use crate::by_example::net::{Net, Slot};
use crate::by_example::rewrite::Patch;
use crate::geometry::{Area, AreaId, Curves, Key, Labels, Line, Point};
use crate::surface::{CLAY, Mesh, Vec3, triangulate};

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub ends: [Slot; 2],
    /// At its first end. It is a forward one.
    pub half: Half,
    pub points: [Vec3; 2],
}

impl Edge {
    pub fn length(&self) -> f64 {
        self.points[0].distance(self.points[1])
    }
}

pub struct Drawing<'a> {
    alphabet: &'a Alphabet,
    pub(in crate::by_example) net: Net,
    pub(in crate::by_example) points: Vec<Vec3>,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            net: Net::default(),
            points: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.net.slots().next().is_none()
    }

    pub(super) fn edge(&self, slot: Slot) -> Option<Edge> {
        let (mate, half) = (self.net.mate(slot)?, self.net.half(slot, self.alphabet));
        let (ends, half) = if half.is_forwards() {
            ([slot, mate], half)
        } else {
            ([mate, slot], half.twin())
        };
        Some(Edge {
            ends,
            half,
            points: ends.map(|end| self.points[end.vertex]),
        })
    }

    pub(super) fn apply(&mut self, patch: &Patch, moved: impl Iterator<Item = (usize, Vec3)>) {
        patch.apply(&mut self.net, self.alphabet);
        self.points.resize(self.net.vertices.len(), Vec3::ZERO);
        moved.for_each(|(vertex, point)| self.points[vertex] = point);
    }

    /// Each edge is a curve, and each label of a face an area.
    pub fn curves(&self, seed: Key) -> Curves {
        let area = |(place, face): (usize, &crate::by_example::alphabet::Face)| Area {
            fill: face.fill,
            labels: face.labels,
            ..Area::keyed(seed.with(place as u64))
        };
        let mut curves = Curves::with_areas(
            self.alphabet
                .faces
                .iter()
                .enumerate()
                .skip(2)
                .map(area)
                .collect(),
        );
        let inside =
            |face: FaceId| (face != GROUND && face != BEYOND).then(|| AreaId::new(face.0 - 2));
        let kinds = ["tip", "corner", "junction"].map(|name| Labels::of([name]));
        for ends in self.net.edges(self.alphabet) {
            let label = &self.alphabet[self.net.half(ends[0], self.alphabet)];
            let line = Line {
                labels: label.labels,
                end_labels: ends
                    .map(|end| kinds[self.net.vertices[end.vertex].mates.len().min(3) - 1]),
                pen: label.pen,
                seam: label.is_border(),
                ..Line::keyed(seed.at(ends[0].vertex as i64, ends[0].arm as i64))
            };
            curves.push(
                ends.map(|end| self.points[end.vertex])
                    .map(|point| Point::new(point.x, point.y)),
                line.between(inside(label.after), inside(label.before)),
            );
        }
        curves
    }

    /// Closed solids, with y up.
    pub fn mesh(&self) -> Result<Mesh> {
        let mut planes = BTreeMap::<_, Vec<Vec<usize>>>::new();
        for cycle in self.net.cycles() {
            let face = self.alphabet[self.net.half(cycle[0], self.alphabet)].after;
            let ring = cycle
                .iter()
                .chain(&cycle[..1])
                .map(|slot| slot.vertex)
                .collect();
            planes
                .entry(plane(self.alphabet, face, self.points[cycle[0].vertex]))
                .or_default()
                .push(ring);
        }
        let mut mesh = Mesh::default();
        for ((face, _), rings) in planes {
            // The holes in the ground are the solids' bottoms.
            let normal = if face == GROUND {
                -Vec3::Z
            } else {
                self.alphabet[face].normal
            };
            let outlines: Vec<Vec<Point>> = rings
                .iter()
                .map(|ring| {
                    ring.iter()
                        .map(|&vertex| flat(self.points[vertex], normal))
                        .collect()
                })
                .collect();
            let first = mesh.points.len();
            mesh.points.extend(
                rings
                    .iter()
                    .flatten()
                    .map(|&vertex| self.points[vertex])
                    .map(|point| Vec3::new(point.x, point.z, -point.y)),
            );
            let triangles =
                triangulate::rings(&outlines.iter().map(Vec::as_slice).collect::<Vec<_>>());
            mesh.faces.extend(
                triangles
                    .into_iter()
                    .map(|corners| corners.map(|corner| (first + corner) as u32)),
            );
            mesh.colours
                .resize(mesh.faces.len(), self.alphabet[face].fill.unwrap_or(CLAY));
        }
        Mesh::check_size(mesh.faces.len()).map(|()| mesh)
    }
}
