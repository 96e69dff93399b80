//! Geodesic polar maps: the distance and the direction of every vertex from a centre, measured
//! along the surface. They are found by fast marching with a wavefront that spreads from one point,
//! as in section 4.2 of Li et al., "Geometry Synthesis on Surfaces Using Field-Guided Shape
//! Grammars" (2011).
//!
//! As in Dijkstra's algorithm, vertices are settled in order of distance. But a path may cross a
//! triangle as well as follow an edge, so distances do not depend on how the edges happen to run.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Shell, SurfacePoint, Vec3, reference_tangent, tangent_coordinates};
use crate::base::{Progress, Result};
use crate::geometry::complex::{multiply, normalize};
use crate::geometry::{Vec2, norm};

/// Where a vertex lies as seen from a centre.
#[derive(Clone, Copy, Debug)]
pub struct GeodesicPolar {
    /// The length of the geodesic from the centre, in px.
    pub distance: f64,
    /// The direction in which that geodesic leaves the centre, as a unit complex number. It is
    /// measured from the [`reference_tangent`] at the centre.
    pub bearing: Vec2,
    /// The unit vector in space along which it arrives at the vertex.
    pub outwards: Vec3,
}

/// The polar coordinates of each vertex. One that is not connected to the centre has none.
pub fn polar_map(
    shell: &Shell,
    centre: SurfacePoint,
    progress: &Progress,
) -> Result<Vec<Option<GeodesicPolar>>> {
    let mut march = FastMarch::new(shell);
    march.start_around(centre);

    while let Some(settled) = march.settle_nearest() {
        progress.check_cancelled()?;
        march.advance_from(settled);
    }
    Ok(march.polars)
}

/// A vertex whose coordinates are final.
#[derive(Clone, Copy)]
struct SettledVertex {
    index: usize,
    point: Vec3,
    polar: GeodesicPolar,
}

/// The state of the wavefront.
struct FastMarch<'a> {
    shell: &'a Shell,
    /// The best coordinates found so far for each vertex.
    polars: Vec<Option<GeodesicPolar>>,
    is_settled: Vec<bool>,
    /// Distances with their vertices, nearest first. A distance is stored as its bits, which sort
    /// as it does since it is not negative. A vertex is added again whenever its distance improves.
    front: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> FastMarch<'a> {
    fn new(shell: &'a Shell) -> Self {
        let vertex_count = shell.mesh.points.len();
        Self {
            shell,
            polars: vec![None; vertex_count],
            is_settled: vec![false; vertex_count],
            front: BinaryHeap::new(),
        }
    }

    /// Measures the corners of the centre's face, and their neighbours, in straight lines, since
    /// the surface there is as good as flat.
    fn start_around(&mut self, centre: SurfacePoint) {
        let shell = self.shell;
        let normal = shell.normal(centre);
        let axis = reference_tangent(normal);

        for corner in shell.mesh.faces[centre.face as usize] {
            for vertex in shell.neighbours(corner as usize) {
                let vertex = vertex as usize;
                let offset = shell.mesh.points[vertex] - centre.point;
                let polar = GeodesicPolar {
                    distance: offset.length(),
                    bearing: normalize(tangent_coordinates(offset, axis, normal)),
                    outwards: offset.normalize_or(axis),
                };
                self.record(vertex, polar);
            }
        }
    }

    /// Sets a vertex's best coordinates so far, and puts it on the front.
    fn record(&mut self, vertex: usize, polar: GeodesicPolar) {
        self.polars[vertex] = Some(polar);
        self.front.push(Reverse((polar.distance.to_bits(), vertex)));
    }

    /// Settles the nearest vertex of the front, if any is left.
    fn settle_nearest(&mut self) -> Option<SettledVertex> {
        loop {
            let Reverse((_, vertex)) = self.front.pop()?;
            if !self.is_settled[vertex] {
                self.is_settled[vertex] = true;
                return self.settled(vertex);
            }
        }
    }

    /// A vertex with its coordinates, if they are final.
    fn settled(&self, index: usize) -> Option<SettledVertex> {
        if !self.is_settled[index] {
            return None;
        }
        Some(SettledVertex {
            index,
            point: self.shell.mesh.points[index],
            polar: self.polars[index]?,
        })
    }

    /// Offers a shorter path to each unsettled corner of the faces around a vertex.
    fn advance_from(&mut self, source: SettledVertex) {
        let shell = self.shell;
        for &face in &shell.fans[source.index] {
            let corners = shell.mesh.faces[face as usize].map(|corner| corner as usize);
            for target in corners {
                if self.is_settled[target] {
                    continue;
                }

                // Taking two indices from the sum of all three leaves the face's third corner. A
                // path can cross the face only if that corner is settled too.
                let third = corners.iter().sum::<usize>() - source.index - target;
                let polar = self
                    .settled(third)
                    .and_then(|third| across_face(source, third, shell.mesh.points[target]))
                    .unwrap_or_else(|| along_edge(shell, source, target));

                if self.polars[target].is_none_or(|known| polar.distance < known.distance) {
                    self.record(target, polar);
                }
            }
        }
    }
}

/// The coordinates of `target` by the path that goes to `source` and then follows their edge.
fn along_edge(shell: &Shell, source: SettledVertex, target: usize) -> GeodesicPolar {
    let from = source.polar;
    let edge = shell.mesh.points[target] - source.point;

    // The direction is taken as if the centre lay straight behind the source, on a plane.
    let outwards = (from.outwards * from.distance + edge)
        .reject_from_normalized(shell.normals[target])
        .normalize_or(from.outwards);

    // On a plane, the bearing at the centre turns by as much as the direction of arrival does.
    let turn = tangent_coordinates(outwards, from.outwards, shell.normals[source.index]);

    GeodesicPolar {
        distance: from.distance + edge.length(),
        bearing: multiply(from.bearing, normalize(turn)),
        outwards,
    }
}

/// The coordinates of `target` by a straight path that enters its triangle between the corners `a`
/// and `b`, if there is such a path.
///
/// The centre is unfolded into the triangle's plane, at its known distances from those two corners.
fn across_face(a: SettledVertex, b: SettledVertex, target: Vec3) -> Option<GeodesicPolar> {
    // Coordinates in the plane: `a` is the origin, `b` is on the x axis, and `target` is above it.
    let base = b.point - a.point;
    let to_target = target - a.point;
    let length = base.length();
    let x_axis = base.try_normalize()?;
    let y_axis = to_target.reject_from_normalized(x_axis).try_normalize()?;

    // The centre lies below the axis, where the circles around the two corners meet.
    let a_squared = a.polar.distance.powi(2);
    let b_squared = b.polar.distance.powi(2);
    let centre_x = (a_squared - b_squared + length * length) / (2.0 * length);
    let depth_squared = a_squared - centre_x * centre_x;
    if depth_squared < 0.0 {
        return None;
    }
    let depth = depth_squared.sqrt();

    // The ray from the centre to the target must cross the axis between the corners. It does so the
    // fraction `t` of the way from `a` to `b`.
    let ray = Vec2::new(
        to_target.dot(x_axis) - centre_x,
        to_target.dot(y_axis) + depth,
    );
    let t = (centre_x + ray.x * depth / ray.y) / length;
    if !(0.0..=1.0).contains(&t) {
        return None;
    }

    // The target has the bearing of that crossing. It is interpolated on the flat polar map, where
    // each vertex lies at its distance along its bearing.
    let a_on_map = a.polar.bearing * a.polar.distance;
    let b_on_map = b.polar.bearing * b.polar.distance;
    Some(GeodesicPolar {
        distance: norm(ray),
        bearing: normalize(a_on_map.lerp(b_on_map, t)),
        outwards: (x_axis * ray.x + y_axis * ray.y) / norm(ray),
    })
}
