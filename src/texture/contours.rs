//! Mappers that give each face a new outline of its own: inset, rounded or smoothed.

use super::each_cell;
use super::transform::push_contour;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::boolean::{self, Corners, Rings};
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Affine, Curves, Labels, Line, Point, norm};
use crate::planar::{CellId, CellKind, FaceId, HalfEdgeId, Pattern, PlanarMap};

/// A turn is a corner, and so a vertex, when its cosine is under this. That is 42°, just past the
/// steps of the coarsest rounding.
const CORNER_COSINE: f64 = 0.743;

/// Moves each face's outline inwards by a distance. A face that is too thin for it vanishes.
pub fn inset(
    site: &Site,
    pattern: &Pattern,
    distance: &Field<f64>,
    corners: Corners,
    keep: bool,
) -> Result<Pattern> {
    reshape(site, pattern, distance, keep, |_, _, rings, distance| {
        boolean::offset(rings.iter(), -distance, corners)
    })
}

/// Rolls a circle around the inside of each face, and keeps what it reaches.
pub fn round_corners(site: &Site, pattern: &Pattern, radius: &Field<f64>) -> Result<Pattern> {
    reshape(site, pattern, radius, false, |map, face, rings, radius| {
        // A circle that did not fit would leave nothing of the face.
        let radius = radius.min(0.9 * map.inner_circle(face).1);
        boolean::offset(
            boolean::offset(rings.iter(), -radius, Corners::Round)?.iter(),
            radius,
            Corners::Round,
        )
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
        return reshape(site, pattern, amount, false, |_, _, rings, amount| {
            Ok(rings
                .iter()
                .map(|ring| smoothed(ring, amount, true))
                .collect())
        });
    }
    let map = pattern.map(site.progress())?;
    let edges: Vec<_> = map.edges().map(CellId::Edge).collect();
    Pattern::new(each_cell::draw(
        site,
        &map,
        &edges,
        each_cell::face_areas(&map),
        |cell, id, out| {
            if let CellId::Edge(edge) = id {
                let is_lone_ring = map.ends(edge)[0] == map.ends(edge)[1]
                    && map.leaving(map.ends(edge)[0]).count() == 2;
                out.push(
                    smoothed(&map.edge_polyline(edge), amount.at(cell)?, is_lone_ring),
                    each_cell::line_between_faces(&map, edge),
                );
            }
            Ok(())
        },
    )?)
}

/// Replaces each corner with a parabola. With an amount of 1, neighbouring ones meet.
fn smoothed(points: &[Point], amount: f64, is_ring: bool) -> Vec<Point> {
    let points = polyline::simplified(points, FLATNESS / 4.0);
    let wrap = is_ring.then(|| [points[points.len() - 2], points[0], points[1]]);
    let mut smooth = Vec::from_iter((!is_ring).then_some(points[0]));
    for [before, corner, after] in wrap.into_iter().chain(
        points
            .windows(3)
            .map(|three| [three[0], three[1], three[2]]),
    ) {
        let (from, to) = (
            corner.lerp(before, amount / 2.0),
            corner.lerp(after, amount / 2.0),
        );
        let steps = (norm((from - corner) + (to - corner)) / (4.0 * FLATNESS))
            .sqrt()
            .ceil()
            .max(1.0);
        let shares = (0..=steps as u32).map(|step| f64::from(step) / steps);
        smooth.extend(
            shares.map(|share| from.lerp(corner, share).lerp(corner.lerp(to, share), share)),
        );
    }
    smooth.push(if is_ring {
        smooth[0]
    } else {
        points[points.len() - 1]
    });
    smooth
}

/// A face whose amount is 0 stays as it is.
fn reshape(
    site: &Site,
    pattern: &Pattern,
    amount: &Field<f64>,
    keep: bool,
    change: impl Fn(&PlanarMap, FaceId, Rings, f64) -> Result<Rings> + Sync,
) -> Result<Pattern> {
    each_cell::redraw_faces(site, pattern, keep, |cell, map, face, out| {
        match amount.at(cell)? {
            0.0 => push_contour(out, map, face, Affine::IDENTITY),
            amount => push_rings(
                out,
                map,
                face,
                &change(map, face, map.rings(face).into_iter().collect(), amount)?,
            ),
        }
        Ok(())
    })
}

/// Adds rings in a face's place. Each part of them takes after the nearest old edge, and each of their
/// vertices after the nearer end of that edge.
fn push_rings(out: &mut Curves, map: &PlanarMap, face: FaceId, rings: &Rings) {
    let area = map.area(face);
    let (inside, first) = (Some(out.push_area(area)), out.len());
    let look = |half: HalfEdgeId| {
        let Line {
            labels,
            pen,
            layer,
            end_labels,
            ..
        } = map.line(half.edge());
        Line {
            labels,
            pen,
            layer,
            end_labels,
            ..Line::default()
        }
    };
    let old: Vec<_> = map
        .rim(face)
        .map(|half| (look(half), map.edge_polyline(half.edge())))
        .collect();
    let alike = old
        .iter()
        .all(|edge| edge.0 == old[0].0 && edge.0.end_labels == [Labels::NONE; 2]);
    let nearest = |point: Point| {
        let distance = |points: &[Point]| {
            polyline::segments(points)
                .map(|ends| (polyline::nearest_on(ends, point) - point).hypot2())
                .fold(f64::INFINITY, f64::min)
        };
        if alike {
            0
        } else {
            (0..old.len())
                .map(|edge| (distance(&old[edge].1), edge))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(0, |found| found.1)
        }
    };
    for side in rings
        .iter()
        .flat_map(between_corners)
        .filter(|_| !old.is_empty())
    {
        let parts: Vec<_> = polyline::segments(&side)
            .map(|[a, b]| (nearest(a.midpoint(b)), [a, b]))
            .collect();
        for run in parts.chunk_by(|a, b| a.0 == b.0) {
            let ((line, points), ends) = (&old[run[0].0], [run[0].1[0], run[run.len() - 1].1[1]]);
            let end_labels = ends.map(|end| {
                line.end_labels
                    [usize::from(norm(end - points[0]) > norm(end - points[points.len() - 1]))]
            });
            let key = area.key.with((out.len() - first) as u64);
            out.push(
                run.iter().map(|part| part.1[0]).chain([ends[1]]),
                Line {
                    key,
                    end_labels,
                    ..line.between(inside, None)
                },
            );
        }
    }
}

fn between_corners(ring: &[Point]) -> Vec<Vec<Point>> {
    let count = ring.len() - 1;
    let is_corner = |&index: &usize| {
        let (before, after) = (
            ring[index] - ring[(index + count - 1) % count],
            ring[index + 1] - ring[index],
        );
        before.dot(after) < CORNER_COSINE * norm(before) * norm(after)
    };
    let mut corners: Vec<usize> = (0..count).filter(is_corner).collect();
    let Some(&first) = corners.first() else {
        return vec![ring.to_vec()];
    };
    corners.push(first + count);
    polyline::segments(&corners)
        .map(|[from, to]| (from..=to).map(|index| ring[index % count]).collect())
        .collect()
}
