//! A mesh that can be walked on: welded, wound one way, and with its faces linked.
//!
//! Directions are tangent to the smooth surface that the vertex normals describe, so they do not jump
//! at edges. An edge with other than two faces is a boundary.

use super::{Affine3, Mesh, Vec3, carried};
use crate::base::{Error, Jagged, Result};
use crate::geometry::Key;

/// A walk that crosses so many edges in one step is caught on a vertex, and stops there.
const MOST_CROSSINGS: usize = 400;

/// A point on a face. On a plane the face means nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spot {
    pub face: u32,
    pub point: Vec3,
}

#[derive(Debug)]
pub struct Shell {
    pub mesh: Mesh,
    pub normals: Vec<Vec3>,
    /// The faces around each vertex.
    pub fans: Jagged<u32>,
    /// For each point of the mesh that it was made from, its vertex.
    pub vertex_of: Vec<u32>,
    /// From the coordinates of that mesh.
    pub upright: Affine3,
    pub mean_edge: f64,
    /// For each face, the one beyond the side that starts at each corner.
    beyond: Vec<[Option<u32>; 3]>,
    face_normals: Vec<Vec3>,
    /// The area of each face and all before it.
    areas: Vec<f64>,
}

impl Shell {
    pub fn new(source: &Mesh, upright: Affine3) -> Result<Self> {
        let (mut mesh, vertex_of) = source.welded();
        mesh.points
            .iter_mut()
            .for_each(|point| *point = upright.transform_point3(*point));
        wind_outwards(&mut mesh);
        let swept = |face: &[u32; 3]| {
            let [a, b, c] = mesh.corners(*face);
            (b - a).cross(c - a)
        };
        let mut total = 0.0;
        let areas: Vec<_> = mesh
            .faces
            .iter()
            .map(|face| (total += swept(face).length() / 2.0, total).1)
            .collect();
        if total <= 0.0 || !total.is_finite() {
            return Err(Error::invalid("the surface has no faces with any area."));
        }
        let beyond = links(&mesh)
            .into_iter()
            .map(|sides| sides.map(|link| link.filter(|link| link.1).map(|link| link.0)))
            .collect();
        let face_normals: Vec<_> = mesh
            .faces
            .iter()
            .map(|face| swept(face).normalize_or_zero())
            .collect();
        // These weights (Max, 1999) give the true normal wherever the vertices lie on a sphere.
        let mut normals = vec![Vec3::ZERO; mesh.points.len()];
        for &face in &mesh.faces {
            for corner in 0..3 {
                let [own, next, last] =
                    [0, 1, 2].map(|step| mesh.points[face[(corner + step) % 3] as usize]);
                let weight =
                    ((next - own).length_squared() * (last - own).length_squared()).max(1e-12);
                normals[face[corner] as usize] += (next - own).cross(last - own) / weight;
            }
        }
        let corners = mesh
            .faces
            .iter()
            .enumerate()
            .flat_map(|(face, corners)| corners.map(|corner| (corner as usize, face as u32)));
        Ok(Self {
            normals: normals
                .into_iter()
                .map(|normal| normal.normalize_or(Vec3::Z))
                .collect(),
            fans: Jagged::grouped(mesh.points.len(), corners),
            mean_edge: (2.3 * total / mesh.faces.len() as f64).sqrt(),
            mesh,
            vertex_of,
            upright,
            beyond,
            face_normals,
            areas,
        })
    }

    pub fn area(&self) -> f64 {
        self.areas[self.areas.len() - 1]
    }

    /// The vertices that share an edge with one.
    pub fn neighbours(&self, vertex: usize) -> Vec<u32> {
        let mut all: Vec<_> = self.fans[vertex]
            .iter()
            .flat_map(|&face| self.mesh.faces[face as usize])
            .collect();
        all.sort_unstable();
        all.dedup();
        all.retain(|&other| other as usize != vertex);
        all
    }

    /// The corners of a spot's face, each with its share.
    pub fn weights(&self, spot: Spot) -> [(usize, f64); 3] {
        let (face, normal) = (
            self.mesh.faces[spot.face as usize],
            self.face_normals[spot.face as usize],
        );
        let [a, b, c] = self.mesh.corners(face).map(|corner| corner - spot.point);
        let shares =
            [b.cross(c), c.cross(a), a.cross(b)].map(|swept| swept.dot(normal).max(0.0) + 1e-18);
        [0, 1, 2].map(|corner| {
            (
                face[corner] as usize,
                shares[corner] / (shares[0] + shares[1] + shares[2]),
            )
        })
    }

    pub fn normal(&self, spot: Spot) -> Vec3 {
        let blend: Vec3 = self
            .weights(spot)
            .into_iter()
            .map(|(vertex, share)| self.normals[vertex] * share)
            .sum();
        blend.normalize_or(Vec3::Z)
    }

    /// Goes straight on along the surface. Gives where that ends and its direction there, unless it leaves by a boundary.
    pub fn walk(&self, from: Spot, direction: Vec3, distance: f64) -> Option<(Spot, Vec3)> {
        let Spot {
            mut face,
            mut point,
        } = from;
        let flat = |face: u32| self.face_normals[face as usize];
        let (mut heading, mut left, mut came_from) = (
            carried(direction, self.normal(from), flat(face)),
            distance,
            None,
        );
        for _ in 0..MOST_CROSSINGS {
            let corners = self.mesh.corners(self.mesh.faces[face as usize]);
            let exit = |side: usize| {
                let outwards = (corners[(side + 1) % 3] - corners[side]).cross(flat(face));
                let is_open = came_from.is_none() || self.beyond[face as usize][side] != came_from;
                (heading.dot(outwards) > 0.0 && is_open).then(|| {
                    (
                        ((corners[side] - point).dot(outwards) / heading.dot(outwards)).max(0.0),
                        side,
                    )
                })
            };
            // A face of no area has no way out but its other sides.
            let other = || {
                (0..3)
                    .find(|&side| {
                        self.beyond[face as usize][side].is_some_and(|next| Some(next) != came_from)
                    })
                    .map(|side| (0.0, side))
            };
            let (reach, side) = (0..3)
                .filter_map(exit)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .or_else(other)?;
            point += heading * reach.min(left);
            if reach >= left {
                break;
            }
            let next = self.beyond[face as usize][side]?;
            let along = (corners[(side + 1) % 3] - corners[side]).normalize_or_zero();
            if flat(face) != Vec3::ZERO && flat(next) != Vec3::ZERO {
                heading = along * heading.dot(along)
                    + along.cross(flat(next)) * heading.dot(along.cross(flat(face)));
            }
            (came_from, face, left) = (Some(face), next, left - reach);
        }
        let (spot, normal) = (Spot { face, point }, self.normal(Spot { face, point }));
        Some((
            spot,
            carried(heading, flat(face), normal)
                .reject_from_normalized(normal)
                .try_normalize()?,
        ))
    }

    /// A spot so far through the area, from 0 to 1, and anywhere in its face.
    pub fn spot_at(&self, share: f64, key: Key) -> Spot {
        let face = self
            .areas
            .partition_point(|&area| area <= share * self.area())
            .min(self.areas.len() - 1);
        let ([a, b, c], far) = (
            self.mesh.corners(self.mesh.faces[face]),
            key.with(0).unit().sqrt(),
        );
        Spot {
            face: face as u32,
            point: a.lerp(b.lerp(c, key.with(1).unit()), far),
        }
    }

    pub fn nearest(&self, target: Vec3) -> Spot {
        let on_face = |face: usize| {
            let (corners, normal) = (
                self.mesh.corners(self.mesh.faces[face]),
                self.face_normals[face],
            );
            let sides =
                [0, 1, 2].map(|side| (corners[side], corners[(side + 1) % 3] - corners[side]));
            let on_side = |(from, span): (Vec3, Vec3)| {
                from + span * ((target - from).dot(span) / span.length_squared()).clamp(0.0, 1.0)
            };
            let point = if sides
                .iter()
                .all(|&(from, span)| span.cross(target - from).dot(normal) > 0.0)
            {
                target - normal * (target - corners[0]).dot(normal)
            } else {
                // A hair inside, so that a walk from here knows which face it is on.
                let nearest = sides.map(on_side).into_iter().min_by(|a, b| {
                    a.distance_squared(target)
                        .total_cmp(&b.distance_squared(target))
                });
                nearest
                    .unwrap_or(corners[0])
                    .lerp(corners.iter().sum::<Vec3>() / 3.0, 1e-6)
            };
            Spot {
                face: face as u32,
                point,
            }
        };
        let spots = (0..self.mesh.faces.len())
            .filter(|&face| self.face_normals[face] != Vec3::ZERO)
            .map(on_face);
        spots
            .min_by(|a, b| {
                a.point
                    .distance_squared(target)
                    .total_cmp(&b.point.distance_squared(target))
            })
            .unwrap_or_default()
    }
}

/// For each side of each face, the one face beyond it and whether the two are wound alike.
fn links(mesh: &Mesh) -> Vec<[Option<(u32, bool)>; 3]> {
    let mut links = vec![[None; 3]; mesh.faces.len()];
    for edge in mesh.sides().chunk_by(|a, b| a.0 == b.0) {
        if let &[(_, one), (_, other)] = edge {
            let start = |side: u32| mesh.faces[side as usize / 3][side as usize % 3];
            for (own, far) in [(one, other), (other, one)] {
                links[own as usize / 3][own as usize % 3] =
                    Some((far / 3, start(one) != start(other)));
            }
        }
    }
    links
}

/// Winds each part one way: so that it holds a positive volume, or as most of it was if it is flat.
fn wind_outwards(mesh: &mut Mesh) {
    let (links, mut flipped) = (links(mesh), vec![None; mesh.faces.len()]);
    for first in 0..mesh.faces.len() {
        if flipped[first].is_some() {
            continue;
        }
        flipped[first] = Some(false);
        let (mut part, mut visited) = (vec![first], 0);
        while let Some(&face) = part.get(visited) {
            for (next, is_alike) in links[face].into_iter().flatten() {
                if flipped[next as usize].is_none() {
                    flipped[next as usize] = Some(flipped[face] == Some(is_alike));
                    part.push(next as usize);
                }
            }
            visited += 1;
        }
        let centre = part
            .iter()
            .map(|&face| mesh.corners(mesh.faces[face])[0])
            .sum::<Vec3>()
            / part.len() as f64;
        let (mut volume, mut area, mut vote) = (0.0, 0.0, 0.0);
        for &face in &part {
            let ([a, b, c], sign) = (
                mesh.corners(mesh.faces[face]),
                if flipped[face] == Some(true) {
                    -1.0
                } else {
                    1.0
                },
            );
            let swept = (b - a).cross(c - a);
            (volume, area, vote) = (
                volume + sign * swept.dot(a - centre),
                area + swept.length(),
                vote + sign,
            );
        }
        let is_inside_out = if volume.abs() > 0.05 * area * area.sqrt() {
            volume < 0.0
        } else {
            vote < 0.0
        };
        part.into_iter()
            .filter(|&face| flipped[face] != Some(is_inside_out))
            .for_each(|face| mesh.faces[face].swap(1, 2));
    }
}
