//! Mappers that give each face a new outline of its own: inset, rounded or smoothed.

use super::each_cell;
use super::transform::push_contour;
use crate::base::Outcome;
use crate::field::{Field, Site};
use crate::geometry::boolean::{self, Corners, Rings};
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Affine, Curves, Line, Point, norm};
use crate::planar::{CellId, CellKind, FaceId, Pattern, PlanarMap};

/// A turn is a corner, and so a vertex, when its cosine is under this. That is 42°, just past the
/// steps of the coarsest rounding.
const CORNER_COSINE: f64 = 0.743;

/// Moves each face's outline inwards by a distance. A face that is too thin for it vanishes.
pub fn inset(site: &Site, pattern: &Pattern, distance: &Field<f64>, corners: Corners, keep: bool) -> Outcome<Pattern> {
    reshape(site, pattern, distance, keep, |_, _, rings, distance| boolean::offset(rings.iter(), -distance, corners))
}

/// Rolls a circle around the inside of each face, and keeps what it reaches.
pub fn round_corners(site: &Site, pattern: &Pattern, radius: &Field<f64>) -> Outcome<Pattern> {
    reshape(site, pattern, radius, false, |map, face, rings, radius| {
        // A circle that did not fit would leave nothing of the face.
        let radius = radius.min(0.9 * map.inner_circle(face).1);
        boolean::offset(boolean::offset(rings.iter(), -radius, Corners::Round)?.iter(), radius, Corners::Round)
    })
}

/// Turns faces into pebbles, or takes the kinks out of edges and leaves their ends where they are.
pub fn smooth(site: &Site, pattern: &Pattern, kind: CellKind, amount: &Field<f64>) -> Outcome<Pattern> {
    if kind == CellKind::Face {
        return reshape(site, pattern, amount, false, |_, _, rings, amount| {
            Ok(rings.iter().map(|ring| smoothed(ring, amount, true)).collect())
        });
    }
    let map = pattern.map(site.work())?;
    let edges: Vec<_> = map.edges().map(CellId::Edge).collect();
    Pattern::new(each_cell::draw(site, &map, &edges, each_cell::face_areas(&map), |cell, id, out| {
        if let CellId::Edge(edge) = id {
            let is_lone_ring = map.ends(edge)[0] == map.ends(edge)[1] && map.leaving(map.ends(edge)[0]).count() == 2;
            out.push(
                smoothed(&map.edge_polyline(edge), amount.at(cell)?, is_lone_ring),
                each_cell::line_between_faces(&map, edge),
            );
        }
        Ok(())
    })?)
}

/// Replaces each corner with a parabola. With an amount of 1, neighbouring ones meet.
fn smoothed(points: &[Point], amount: f64, is_ring: bool) -> Vec<Point> {
    let points = polyline::simplified(points, FLATNESS / 4.0);
    let wrap = is_ring.then(|| [points[points.len() - 2], points[0], points[1]]);
    let mut smooth = Vec::from_iter((!is_ring).then_some(points[0]));
    for [before, corner, after] in wrap.into_iter().chain(points.windows(3).map(|three| [three[0], three[1], three[2]]))
    {
        let (from, to) = (corner.lerp(before, amount / 2.0), corner.lerp(after, amount / 2.0));
        let steps = (norm((from - corner) + (to - corner)) / (4.0 * FLATNESS)).sqrt().ceil().max(1.0);
        let shares = (0..=steps as u32).map(|step| f64::from(step) / steps);
        smooth.extend(shares.map(|share| from.lerp(corner, share).lerp(corner.lerp(to, share), share)));
    }
    smooth.push(if is_ring { smooth[0] } else { points[points.len() - 1] });
    smooth
}

/// A face whose amount is 0 stays as it is.
fn reshape(
    site: &Site,
    pattern: &Pattern,
    amount: &Field<f64>,
    keep: bool,
    change: impl Fn(&PlanarMap, FaceId, Rings, f64) -> Outcome<Rings> + Sync,
) -> Outcome<Pattern> {
    each_cell::redraw_faces(site, pattern, keep, |cell, map, face, out| {
        match amount.at(cell)? {
            0.0 => push_contour(out, map, face, Affine::IDENTITY),
            amount => push_rings(out, map, face, &change(map, face, map.rings(face).into_iter().collect(), amount)?),
        }
        Ok(())
    })
}

/// Adds rings in a face's place. Each stretch between corners takes after the nearest old edge.
fn push_rings(out: &mut Curves, map: &PlanarMap, face: FaceId, rings: &Rings) {
    let area = map.area(face);
    let inside = Some(out.push_area(area));
    let old: Vec<_> = map.rim(face).map(|half| (map.line(half.edge()), half)).collect();
    let alike = old.windows(2).all(|pair| {
        (pair[0].0.labels, pair[0].0.pen, pair[0].0.layer) == (pair[1].0.labels, pair[1].0.pen, pair[1].0.layer)
    });
    for (number, side) in rings.iter().flat_map(between_corners).enumerate() {
        let middle = polyline::at_share(&side, 0.5).0;
        let distance = |&half| {
            let ends = map.points(half).zip(map.points(half).skip(1));
            ends.map(|(a, b)| norm(polyline::nearest_on([a, b], middle) - middle)).fold(f64::INFINITY, f64::min)
        };
        let nearest =
            if alike { old.first() } else { old.iter().min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1))) };
        let Line { labels, pen, layer, .. } = nearest.map(|edge| edge.0).unwrap_or_default();
        out.push(side, Line { labels, pen, layer, ..Line::keyed(area.key.with(number as u64)).between(inside, None) });
    }
}

fn between_corners(ring: &[Point]) -> Vec<Vec<Point>> {
    let count = ring.len() - 1;
    let is_corner = |&index: &usize| {
        let (before, after) = (ring[index] - ring[(index + count - 1) % count], ring[index + 1] - ring[index]);
        before.dot(after) < CORNER_COSINE * norm(before) * norm(after)
    };
    let mut corners: Vec<usize> = (0..count).filter(is_corner).collect();
    let Some(&first) = corners.first() else { return vec![ring.to_vec()] };
    corners.push(first + count);
    polyline::segments(&corners).map(|[from, to]| (from..=to).map(|index| ring[index % count]).collect()).collect()
}
