//! Mappers that move points about and keep everything joined.

use rayon::prelude::*;

use super::each_cell;
use crate::base::{Jagged, Result, limits};
use crate::field::{Field, Site};
use crate::geometry::noise::noise;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Key, Point, Vec2, direction, norm};
use crate::planar::{CellId, Pattern};

/// In a repeat, lines are bent in parts of about this many px.
const PART: f64 = 50.0;

/// Moves each vertex to a random place within a distance. Its edges stretch to follow.
pub fn jitter(site: &Site, pattern: &Pattern, distance: &Field<f64>, seed: Key) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let moves = each_cell::ask(
        site,
        &map,
        &map.vertices().map(CellId::Vertex).collect::<Vec<_>>(),
        |vertex| {
            let key = seed.and(vertex.key);
            Ok(direction(360.0 * key.unit()) * distance.at(vertex)? * key.with(0).unit().sqrt())
        },
    )?;
    let mut curves = each_cell::face_areas(&map);
    for edge in map.edges() {
        let (mut points, [first, last]) = (
            map.edge_polyline(edge),
            map.ends(edge).map(|end| moves[end.index()]),
        );
        let (length, mut walked, mut previous) = (polyline::length(&points), 0.0, points[0]);
        for point in &mut points {
            walked += norm(*point - std::mem::replace(&mut previous, *point));
            *point += if walked >= length {
                last
            } else {
                first.lerp(last, walked / length)
            };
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
) -> impl Fn(Point) -> Result<Vec2> + Sync {
    move |point| {
        let [x, y] = [0, 1]
            .map(|axis| 2.0 * noise(seed.with(axis), point, size, detail, site.seamless()) - 1.0);
        Ok(Vec2::new(x, y) * distance.at_point(site, point)?)
    }
}

/// Bends every curve by a shift that depends only on the place, taken every `step` px along it.
pub fn warp(
    site: &Site,
    pattern: &Pattern,
    step: f64,
    shift: impl Fn(Point) -> Result<Vec2> + Sync,
) -> Result<Pattern> {
    let curves = pattern.curves();
    let count = curves.points().iter().map(polyline::length).sum::<f64>() / step;
    limits::POINTS.check(
        count,
        || format!("a step of {step:.2} px"),
        "Try larger bends or fewer lines.",
    )?;
    let bend_part = |points: &[Point]| {
        let along = polyline::segments(points).flat_map(|[a, b]| {
            // The allowance keeps two copies of a segment from being cut differently.
            let parts = (norm(b - a) / step - if site.seamless().is_some() { 1e-6 } else { 0.0 })
                .ceil()
                .max(1.0);
            (0..parts as u32).map(move |part| a.lerp(b, f64::from(part) / parts))
        });
        let bent = along
            .chain(points.last().copied())
            .map(|point| Ok(point + shift(point)?))
            .collect::<Result<Vec<_>>>()?;
        Ok(polyline::simplified(&bent, FLATNESS))
    };
    let bend = |curve: usize| {
        site.progress().check_cancelled()?;
        let Some(wrap) = site.seamless() else {
            return bend_part(&curves.points()[curve]);
        };
        let mut bent = Vec::new();
        for part in parted(&curves.points()[curve], wrap.squares(PART).0).iter() {
            bent.pop();
            bent.extend(bend_part(part)?);
        }
        Ok(bent)
    };
    let mut bent = (0..curves.len())
        .into_par_iter()
        .with_min_len(16)
        .map(bend)
        .collect::<Result<Vec<_>>>()?
        .into_iter();
    Pattern::new(curves.reshaped(|_| bent.next().unwrap_or_default()))
}

/// Cuts a polyline where it crosses a grid. An endless line then has the same parts in every tile,
/// wherever its ends are.
fn parted(points: &[Point], sides: Vec2) -> Jagged<Point> {
    /// Keeps the grid off the round numbers that lines tend to run along.
    const ASIDE: f64 = 0.2937;
    let mut parts = Jagged::default();
    parts.add(points[0]);
    for [a, b] in polyline::segments(points) {
        let shares = |from: f64, to: f64| {
            let lines = from.min(to).floor() as i64 + 1..=from.max(to).floor() as i64;
            lines.map(move |line| (line as f64 - from) / (to - from))
        };
        let [from, to] =
            [a, b].map(|end| Vec2::new(end.x / sides.x + ASIDE, end.y / sides.y + ASIDE / 2.0));
        let mut cuts: Vec<f64> = shares(from.x, to.x).chain(shares(from.y, to.y)).collect();
        cuts.sort_by(f64::total_cmp);
        for cut in cuts.into_iter().map(|share| a.lerp(b, share)) {
            parts.add(cut);
            parts.end_row();
            parts.add(cut);
        }
        parts.add(b);
    }
    parts.end_row();
    parts
}
