//! The mapper that cuts each face into smaller ones with straight lines.
//!
//! The lines are cropped to their face and laid over the pattern. The next planar map then finds
//! the smaller faces, which inherit the labels and the fill of the old one.

use super::each_cell;
use super::flatten::flattened;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{
    Affine, BorderMode, Curves, Labels, LineAttributes, Point, Vec2, direction, norm, polyline,
};
use crate::planar::{FaceId, KeptSide, Pattern, PlanarMap, restrict};

/// Where a face is cut. Its centre is that of the largest circle inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaceCut {
    /// From the centre to each corner.
    ToCorners,
    /// From the centre to the middle of each edge.
    ToEdges,
    /// Between the two opposite corners that lie nearest to the angle.
    Diagonal,
    /// Through the centre, at the angle.
    Across,
}

/// Cuts the selected faces. The new edges get `labels`.
pub fn split(
    site: &Site,
    pattern: &Pattern,
    cut: FaceCut,
    angle: &Field<f64>,
    select: &Field<bool>,
    labels: Labels,
) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let cuts = each_cell::redraw_faces(site, pattern, false, |face_site, map, face, out| {
        if !select.at(face_site)? {
            return Ok(());
        }

        let mut lines = Curves::default();
        for segment in cut_segments(map, face, cut, angle.at(face_site)?) {
            lines.push(segment, LineAttributes::default());
        }

        let region = map.face_region(face);
        let cropped = restrict(
            &lines,
            &region,
            KeptSide::Inside,
            BorderMode::Crop,
            site.progress(),
        )?;
        out.stamp(&cropped, Affine::IDENTITY, face_site.key, labels);
        Ok(())
    })?;

    // The cuts end on the map's rounded points, so they go over its edges. They might just miss the
    // curves that it was built from.
    let mut curves = flattened(&map);
    curves.append(cuts.curves());
    Pattern::new(curves)
}

/// The segments that cut a face, before they are cropped to it.
fn cut_segments(map: &PlanarMap, face: FaceId, cut: FaceCut, angle: f64) -> Vec<[Point; 2]> {
    let centre = map.circle_inside(face).center;
    let heading = direction(angle);
    let corners: Vec<Point> = map
        .rim(face)
        .map(|half| map.position(map.origin(half)))
        .collect();

    match cut {
        FaceCut::ToCorners => corners.into_iter().map(|corner| [centre, corner]).collect(),
        FaceCut::ToEdges => {
            let mut segments = Vec::new();
            for half in map.rim(face) {
                let middle = polyline::at_fraction(&map.edge_polyline(half.edge()), 0.5);
                segments.push([centre, middle]);
            }
            segments
        }
        FaceCut::Diagonal => nearest_diagonal(&corners, heading).into_iter().collect(),
        FaceCut::Across => {
            // The diagonal of its box is long enough to leave the face from any point in it.
            let reach = heading * norm(map.face_bounds(face).size().to_vec2());
            vec![[centre - reach, centre + reach]]
        }
    }
}

/// Of the lines between opposite corners, the most nearly parallel to `heading`. A triangle has
/// none.
fn nearest_diagonal(corners: &[Point], heading: Vec2) -> Option<[Point; 2]> {
    let count = corners.len();
    if count <= 3 {
        return None;
    }

    let cosine = |[start, end]: [Point; 2]| (end - start).dot(heading).abs() / norm(end - start);
    (0..count)
        .map(|index| [corners[index], corners[(index + count / 2) % count]])
        .max_by(|&a, &b| cosine(a).total_cmp(&cosine(b)))
}
