//! Mappers that move points about and keep everything joined.
//!
//! [`jitter`] moves vertices and lets their edges follow. [`warp`] moves every point by a function
//! of its place. In both, curves that ended at one point still do, so the areas stay closed.

use rayon::prelude::*;

use super::each_cell;
use super::flatten::{face_areas, line_between_faces};
use crate::base::convert::floor_int;
use crate::base::{Jagged, Result, limits};
use crate::field::{Field, Site};
use crate::geometry::noise::noise;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Key, Point, Vec2, direction, norm};
use crate::planar::{CellId, Pattern};

/// In a seamless repeat, lines are cut by a grid of about this many px before they are bent.
const CUTTING_GRID: f64 = 50.0;
/// Keeps that grid off the round numbers that lines tend to run along, as a fraction of a square.
const GRID_OFFSET: f64 = 0.2937;
/// In a seamless repeat, a segment may be this many steps too long before it takes another. That
/// keeps rounding errors from dividing two copies of it differently.
const STEP_ALLOWANCE: f64 = 1e-6;
/// Fewer curves than this are not worth handing to another thread.
const CURVES_PER_TASK: usize = 16;

/// Moves each vertex to a random place within a distance. Its edges stretch to follow.
pub fn jitter(site: &Site, pattern: &Pattern, distance: &Field<f64>, seed: Key) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let vertices: Vec<_> = map.vertices().map(CellId::Vertex).collect();
    let shifts = each_cell::evaluate(site, &map, &vertices, |vertex_site| {
        let key = seed.with_key(vertex_site.key);
        let heading = direction(360.0 * key.random_fraction());
        // The square root spreads the results evenly over the disc.
        let fraction = key.with(0).random_fraction().sqrt();
        Ok(heading * distance.at(vertex_site)? * fraction)
    })?;

    let mut curves = face_areas(&map);
    for edge in map.edges() {
        let mut points = map.edge_polyline(edge);
        let end_shifts = map.endpoints(edge).map(|vertex| shifts[vertex.index()]);
        follow_ends(&mut points, end_shifts);
        curves.push(points, line_between_faces(&map, edge));
    }
    Pattern::new(curves)
}

/// Shifts each point of a polyline by a blend of its ends' shifts, according to its arc length.
fn follow_ends(points: &mut [Point], [start_shift, end_shift]: [Vec2; 2]) {
    let length = polyline::length(points);
    let mut walked = 0.0;
    let mut previous = points[0];

    for point in points {
        walked += norm(*point - previous);
        previous = *point;

        // The end takes its shift exactly, so that it still meets the other edges there.
        *point += if walked >= length {
            end_shift
        } else {
            start_shift.lerp(end_shift, walked / length)
        };
    }
}

/// A smooth random shift for [`warp`], of up to `distance` along each axis. Its bends are about
/// `size` px long, and it has `detail` octaves of noise.
pub fn wobble(
    site: &Site,
    distance: &Field<f64>,
    size: f64,
    detail: usize,
    seed: Key,
) -> impl Fn(Point) -> Result<Vec2> + Sync {
    move |point| {
        let [x, y] = [0, 1].map(|axis| {
            let value = noise(seed.with(axis), point, size, detail, site.seamless_wrap());
            2.0 * value - 1.0
        });
        Ok(Vec2::new(x, y) * distance.at_point(site, point)?)
    }
}

/// Bends every curve by a shift that depends only on the place, sampled every `step` px along it.
pub fn warp(
    site: &Site,
    pattern: &Pattern,
    step: f64,
    shift: impl Fn(Point) -> Result<Vec2> + Sync,
) -> Result<Pattern> {
    let curves = pattern.curves();
    let total_length: f64 = curves.points().iter().map(polyline::length).sum();
    limits::POINTS.check(
        total_length / step,
        || format!("a step of {step:.2} px"),
        "Try larger bends or fewer lines.",
    )?;

    let bent: Vec<Vec<Point>> = (0..curves.len())
        .into_par_iter()
        .with_min_len(CURVES_PER_TASK)
        .map(|curve| bend_curve(site, &curves.points()[curve], step, &shift))
        .collect::<Result<_>>()?;

    // `map_polylines` asks for the curves in order.
    let mut bent = bent.into_iter();
    Pattern::new(curves.map_polylines(|_| bent.next().unwrap_or_default()))
}

fn bend_curve(
    site: &Site,
    points: &[Point],
    step: f64,
    shift: &impl Fn(Point) -> Result<Vec2>,
) -> Result<Vec<Point>> {
    site.progress().check_cancelled()?;
    let Some(wrap) = site.seamless_wrap() else {
        return bend_polyline(points, step, 0.0, shift);
    };

    // Cut by a grid that repeats with the tile, an endless line is sampled at the same places in
    // every tile, wherever its ends are.
    let square = wrap.square_lattice(CUTTING_GRID).sides;
    let mut bent = Vec::new();
    for part in cut_by_grid(points, square).iter() {
        // Each part starts with the point that ended the one before.
        bent.pop();
        bent.extend(bend_polyline(part, step, STEP_ALLOWANCE, shift)?);
    }
    Ok(bent)
}

/// Divides each segment into equal steps, shifts their ends, and drops those that add no shape.
fn bend_polyline(
    points: &[Point],
    step: f64,
    allowance: f64,
    shift: &impl Fn(Point) -> Result<Vec2>,
) -> Result<Vec<Point>> {
    let mut bent = Vec::new();
    for [a, b] in polyline::segments(points) {
        let steps = (norm(b - a) / step - allowance).ceil().max(1.0);
        for index in 0..steps as u32 {
            let point = a.lerp(b, f64::from(index) / steps);
            bent.push(point + shift(point)?);
        }
    }
    if let Some(&end) = points.last() {
        bent.push(end + shift(end)?);
    }
    Ok(polyline::simplified(&bent, FLATNESS))
}

/// Cuts a polyline wherever it crosses a grid whose squares have the size `square`.
fn cut_by_grid(points: &[Point], square: Vec2) -> Jagged<Point> {
    let in_squares = |point: Point| {
        let x = point.x / square.x + GRID_OFFSET;
        let y = point.y / square.y + GRID_OFFSET / 2.0;
        Point::new(x, y)
    };

    let mut parts = Jagged::default();
    parts.add(points[0]);
    for [a, b] in polyline::segments(points) {
        let [from, to] = [a, b].map(in_squares);
        let mut crossings: Vec<f64> = integer_crossings(from.x, to.x)
            .chain(integer_crossings(from.y, to.y))
            .collect();
        crossings.sort_by(f64::total_cmp);

        for t in crossings {
            let cut = a.lerp(b, t);
            parts.add(cut);
            parts.end_row();
            parts.add(cut);
        }
        parts.add(b);
    }
    parts.end_row();
    parts
}

/// The fractions of the way from one number to another at which an integer is passed.
fn integer_crossings(from: f64, to: f64) -> impl Iterator<Item = f64> {
    let first = floor_int(from.min(to)) + 1;
    let last = floor_int(from.max(to));
    (first..=last).map(move |integer| (integer as f64 - from) / (to - from))
}
