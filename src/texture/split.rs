//! Cuts each face into smaller ones with straight lines.

use super::each_cell;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, Border, Curves, Labels, Line, Point, direction, norm, polyline};
use crate::planar::{FaceId, Pattern, PlanarMap, Side, restrict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// From the centre to each corner.
    ToCorners,
    /// From the centre to the middle of each edge.
    ToEdges,
    /// Between the two opposite corners that lie nearest to the angle.
    Diagonal,
    /// Through the centre, at the angle.
    Across,
}

pub fn split(
    site: &Site,
    pattern: &Pattern,
    cut: Cut,
    angle: &Field<f64>,
    select: &Field<bool>,
    labels: Labels,
) -> Result<Pattern> {
    // The cuts end on the map's own points, so they go over the map's edges and not the curves'.
    let map = pattern.map(site.progress())?;
    let cuts = each_cell::redraw_faces(site, pattern, false, |cell, map, face, out| {
        if select.at(cell)? {
            let mut lines = Curves::default();
            cuts(map, face, cut, angle.at(cell)?)
                .into_iter()
                .for_each(|ends| lines.push(ends, Line::default()));
            out.stamp(
                &restrict(
                    &lines,
                    &map.face_region(face),
                    Side::Inside,
                    Border::Crop,
                    site.progress(),
                )?,
                Affine::IDENTITY,
                cell.key,
                labels,
            );
        }
        Ok(())
    })?;
    let mut curves = each_cell::flattened(&map);
    curves.append(cuts.curves());
    Pattern::new(curves)
}

fn cuts(map: &PlanarMap, face: FaceId, cut: Cut, angle: f64) -> Vec<[Point; 2]> {
    let (centre, heading) = (map.inner_circle(face).0, direction(angle));
    let corners: Vec<_> = map
        .rim(face)
        .map(|half| map.location(map.origin(half)))
        .collect();
    match cut {
        Cut::ToCorners => corners.into_iter().map(|corner| [centre, corner]).collect(),
        Cut::ToEdges => map
            .rim(face)
            .map(|half| {
                [
                    centre,
                    polyline::at_share(&map.edge_polyline(half.edge()), 0.5).0,
                ]
            })
            .collect(),
        Cut::Diagonal => {
            let opposite = (0..corners.len()).map(|index| {
                [
                    corners[index],
                    corners[(index + corners.len() / 2) % corners.len()],
                ]
            });
            let agreement = |[a, b]: &[Point; 2]| (*b - *a).dot(heading).abs() / norm(*b - *a);
            Vec::from_iter(
                opposite
                    .filter(|_| corners.len() > 3)
                    .max_by(|a, b| agreement(a).total_cmp(&agreement(b))),
            )
        }
        Cut::Across => {
            let reach = heading * norm(map.face_bounds(face).size().to_vec2());
            vec![[centre - reach, centre + reach]]
        }
    }
}
