//! Geodesic polar maps, by fast marching with a spherical wavefront (Li et al., 4.2).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Shell, Spot, Vec3, measured, reference};
use crate::base::{Progress, Result};
use crate::geometry::complex::{times, unit};
use crate::geometry::{Vec2, norm};

/// Where a vertex lies as seen from a centre.
#[derive(Clone, Copy, Debug)]
pub struct Polar {
    pub distance: f64,
    /// The direction in which its geodesic leaves the centre, as a unit complex number.
    pub bearing: Vec2,
    /// The direction in which that geodesic arrives.
    pub outwards: Vec3,
}

/// A vertex on another part of the mesh has none.
pub fn polar_map(shell: &Shell, centre: Spot, progress: &Progress) -> Result<Vec<Option<Polar>>> {
    let (points, normal) = (&shell.mesh.points, shell.normal(centre));
    let (mut map, mut done, mut front) = (
        vec![None::<Polar>; points.len()],
        vec![false; points.len()],
        BinaryHeap::new(),
    );
    // The faces around the centre's are as good as flat.
    let seeds = shell
        .weights(centre)
        .into_iter()
        .flat_map(|(vertex, _)| shell.neighbours(vertex));
    for vertex in seeds.map(|vertex| vertex as usize) {
        let away = points[vertex] - centre.point;
        let polar = Polar {
            distance: away.length(),
            bearing: unit(measured(away, reference(normal), normal)),
            outwards: away.normalize_or(reference(normal)),
        };
        map[vertex] = Some(polar);
        front.push(Reverse((polar.distance.to_bits(), vertex)));
    }
    while let Some(Reverse((_, vertex))) = front.pop() {
        let Some(own) = map[vertex].filter(|_| !std::mem::replace(&mut done[vertex], true)) else {
            continue;
        };
        progress.check_cancelled()?;
        for face in shell.fans[vertex]
            .iter()
            .map(|&face| shell.mesh.faces[face as usize].map(|corner| corner as usize))
        {
            for target in face.into_iter().filter(|&corner| !done[corner]) {
                let other = face[0] + face[1] + face[2] - vertex - target;
                let span = points[target] - points[vertex];
                let outwards = (own.outwards * own.distance + span)
                    .reject_from_normalized(shell.normals[target])
                    .normalize_or(own.outwards);
                let bearing = times(
                    own.bearing,
                    unit(measured(outwards, own.outwards, shell.normals[vertex])),
                );
                let along_edge = Polar {
                    distance: own.distance + span.length(),
                    bearing,
                    outwards,
                };
                let through = map[other].filter(|_| done[other]).and_then(|far| {
                    across(
                        [(points[vertex], own), (points[other], far)],
                        points[target],
                    )
                });
                let polar = through.unwrap_or(along_edge);
                if map[target].is_none_or(|known| polar.distance < known.distance) {
                    map[target] = Some(polar);
                    front.push(Reverse((polar.distance.to_bits(), target)));
                }
            }
        }
    }
    Ok(map)
}

/// Lays the centre out in a triangle's plane by its distance from two corners, and looks from there to the third.
fn across([(a, first), (b, second)]: [(Vec3, Polar); 2], target: Vec3) -> Option<Polar> {
    let (length, axis) = ((b - a).length(), (b - a).try_normalize()?);
    let up = (target - a).reject_from_normalized(axis).try_normalize()?;
    let x = (first.distance.powi(2) - second.distance.powi(2) + length * length) / (2.0 * length);
    let depth = Some(first.distance.powi(2) - x * x)
        .filter(|&squared| squared >= 0.0)?
        .sqrt();
    let ray = Vec2::new((target - a).dot(axis) - x, (target - a).dot(up) + depth);
    let share = (x + ray.x * depth / ray.y) / length;
    (0.0..=1.0).contains(&share).then(|| Polar {
        distance: norm(ray),
        bearing: unit(
            (first.bearing * first.distance).lerp(second.bearing * second.distance, share),
        ),
        outwards: (axis * ray.x + up * ray.y) / norm(ray),
    })
}
