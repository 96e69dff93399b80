//! Mappers that move points about and keep everything joined.

use rayon::prelude::*;

use super::each_cell;
use crate::base::{Outcome, limits};
use crate::field::{Field, Site};
use crate::geometry::noise::noise;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Key, Point, Vec2, direction, norm};
use crate::planar::{CellId, Pattern};

/// Moves each vertex to a random place within a distance. Its edges stretch to follow.
pub fn jitter(site: &Site, pattern: &Pattern, distance: &Field<f64>, seed: Key) -> Outcome<Pattern> {
    let map = pattern.map(site.work())?;
    let moves = each_cell::ask(site, &map, &map.vertices().map(CellId::Vertex).collect::<Vec<_>>(), |vertex| {
        let key = seed.and(vertex.key);
        Ok(direction(360.0 * key.unit()) * distance.at(vertex)? * key.with(0).unit().sqrt())
    })?;
    let mut curves = each_cell::face_areas(&map);
    for edge in map.edges() {
        let (mut points, [first, last]) = (map.edge_polyline(edge), map.ends(edge).map(|end| moves[end.index()]));
        let (length, mut walked, mut previous) = (polyline::length(&points), 0.0, points[0]);
        for point in &mut points {
            walked += norm(*point - std::mem::replace(&mut previous, *point));
            *point += if walked >= length { last } else { first.lerp(last, walked / length) };
        }
        curves.push(points, each_cell::line_between_faces(&map, edge));
    }
    Pattern::new(curves)
}

/// A smooth shift of up to `distance` each way, in bends of a size with so many layers of detail.
pub fn wobble(
    site: &Site,
    distance: &Field<f64>,
    size: f64,
    detail: usize,
    seed: Key,
) -> impl Fn(Point) -> Outcome<Vec2> + Sync {
    move |point| {
        let at = Point::new(point.x / size, point.y / size);
        let [x, y] = [0, 1].map(|axis| 2.0 * noise(seed.with(axis), at, detail) - 1.0);
        Ok(Vec2::new(x, y) * distance.at_point(site, point)?)
    }
}

/// Bends every curve by a shift that depends only on the place, taken every `step` px along it.
pub fn warp(
    site: &Site,
    pattern: &Pattern,
    step: f64,
    shift: impl Fn(Point) -> Outcome<Vec2> + Sync,
) -> Outcome<Pattern> {
    let curves = pattern.curves();
    let count = curves.points().iter().map(polyline::length).sum::<f64>() / step;
    limits::POINTS.check(count, || format!("a step of {step:.2} px"), "Try larger bends or fewer lines.")?;
    let bend = |curve: usize| {
        site.work().go_on()?;
        let points = &curves.points()[curve];
        let along = polyline::segments(points).flat_map(|[a, b]| {
            let parts = (norm(b - a) / step).ceil().max(1.0);
            (0..parts as u32).map(move |part| a.lerp(b, f64::from(part) / parts))
        });
        let bent =
            along.chain(points.last().copied()).map(|point| Ok(point + shift(point)?)).collect::<Outcome<Vec<_>>>()?;
        Ok(polyline::simplified(&bent, FLATNESS))
    };
    let mut bent =
        (0..curves.len()).into_par_iter().with_min_len(16).map(bend).collect::<Outcome<Vec<_>>>()?.into_iter();
    Pattern::new(curves.reshaped(|_| bent.next().unwrap_or_default()))
}
