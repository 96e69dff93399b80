//! Mappers that give each face a new outline: inset, rounded or smoothed.
//!
//! Each face is reshaped by itself, so neighbours come apart and no longer have an edge in common.
//! Only smoothing the edges keeps the pattern joined.

use super::each_cell;
use super::face_outline::{push_new_outline, push_outline};
use super::flatten::{face_areas, line_between_faces};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::boolean::{self, OffsetJoin, Rings};
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Affine, Point, norm};
use crate::planar::{CellId, CellKind, FaceId, Pattern, PlanarMap};

/// The largest rounding, as a fraction of the radius of the largest circle in the face. A circle
/// that did not fit would leave nothing of the face.
const LARGEST_ROUNDING: f64 = 0.9;

/// Moves each face's outline inwards by a distance. A face that is too thin for it vanishes.
pub fn inset(
    site: &Site,
    pattern: &Pattern,
    distance: &Field<f64>,
    corners: OffsetJoin,
    keep_pattern: bool,
) -> Result<Pattern> {
    let inset_face = |map: &PlanarMap, face: FaceId, distance: f64| {
        boolean::offset(face_rings(map, face).iter(), -distance, corners)
    };
    reshape_faces(site, pattern, distance, keep_pattern, inset_face)
}

/// Rolls a circle around the inside of each face, and keeps what it reaches: a morphological
/// opening.
pub fn round_corners(site: &Site, pattern: &Pattern, radius: &Field<f64>) -> Result<Pattern> {
    reshape_faces(site, pattern, radius, false, |map, face, radius| {
        let inner_radius = map.circle_inside(face).radius;
        let radius = radius.min(LARGEST_ROUNDING * inner_radius);

        let shrunk = boolean::offset(face_rings(map, face).iter(), -radius, OffsetJoin::Round)?;
        boolean::offset(shrunk.iter(), radius, OffsetJoin::Round)
    })
}

/// Turns faces into pebbles, or takes the kinks out of edges and leaves their ends where they are.
pub fn smooth(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    amount: &Field<f64>,
) -> Result<Pattern> {
    if kind == CellKind::Face {
        smooth_faces(site, pattern, amount)
    } else {
        smooth_edges(site, pattern, amount)
    }
}

fn smooth_faces(site: &Site, pattern: &Pattern, amount: &Field<f64>) -> Result<Pattern> {
    reshape_faces(site, pattern, amount, false, |map, face, amount| {
        let rings = face_rings(map, face);
        let smooth_rings = rings.iter().map(|ring| smoothed(ring, amount, true));
        Ok(smooth_rings.collect())
    })
}

fn smooth_edges(site: &Site, pattern: &Pattern, amount: &Field<f64>) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let edges: Vec<_> = map.edges().map(CellId::Edge).collect();
    let areas = face_areas(&map);

    let curves = each_cell::draw(site, &map, &edges, areas, |edge_site, id, out| {
        let CellId::Edge(edge) = id else {
            return Ok(());
        };
        // Nothing else meets a lone ring at its vertex, so that corner may be smoothed too.
        let [source, target] = map.endpoints(edge);
        let is_lone_ring = source == target && map.outgoing(source).count() == 2;

        let amount = amount.at(edge_site)?;
        let points = smoothed(&map.edge_polyline(edge), amount, is_lone_ring);
        out.push(points, line_between_faces(&map, edge));
        Ok(())
    })?;
    Pattern::new(curves)
}

/// Replaces each corner of a polyline with a parabola. With an amount of 1, neighbouring parabolas
/// meet in the middle of their segment.
fn smoothed(points: &[Point], amount: f64, is_ring: bool) -> Vec<Point> {
    // A point in the middle of a straight stretch would cut the parabolas short.
    let points = polyline::simplified(points, FLATNESS / 4.0);
    let last = points.len() - 1;

    let mut smooth = Vec::new();
    if is_ring {
        let closing_corner = [points[last - 1], points[0], points[1]];
        push_parabola(&mut smooth, closing_corner, amount);
    } else {
        smooth.push(points[0]);
    }
    for corner in points.windows(3) {
        push_parabola(&mut smooth, [corner[0], corner[1], corner[2]], amount);
    }

    let end = if is_ring { smooth[0] } else { points[last] };
    smooth.push(end);
    smooth
}

/// Adds the points of the quadratic Bézier curve that cuts off a corner.
fn push_parabola(out: &mut Vec<Point>, [before, corner, after]: [Point; 3], amount: f64) {
    let start = corner.lerp(before, amount / 2.0);
    let end = corner.lerp(after, amount / 2.0);

    // In `n` equal steps, the chords stray from the curve by `bend / (4 n²)`.
    let bend = norm((start - corner) + (end - corner));
    let steps = (bend / (4.0 * FLATNESS)).sqrt().ceil().max(1.0);
    out.extend((0..=steps as u32).map(|step| {
        let t = f64::from(step) / steps;
        start.lerp(corner, t).lerp(corner.lerp(end, t), t)
    }));
}

/// Replaces each face's outline with the rings that `new_outline` makes of it and its amount. A
/// face whose amount is 0 stays as it is.
fn reshape_faces(
    site: &Site,
    pattern: &Pattern,
    amount: &Field<f64>,
    keep_pattern: bool,
    new_outline: impl Fn(&PlanarMap, FaceId, f64) -> Result<Rings> + Sync,
) -> Result<Pattern> {
    each_cell::redraw_faces(site, pattern, keep_pattern, |face_site, map, face, out| {
        let amount = amount.at(face_site)?;
        if amount == 0.0 {
            push_outline(out, map, face, Affine::IDENTITY);
        } else {
            push_new_outline(out, map, face, &new_outline(map, face, amount)?);
        }
        Ok(())
    })
}

fn face_rings(map: &PlanarMap, face: FaceId) -> Rings {
    map.rings(face).into_iter().collect()
}
