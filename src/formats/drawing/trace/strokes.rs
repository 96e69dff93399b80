//! Finds the strokes that a pen would draw the ink with.
//!
//! The ink is thinned to a skeleton, whose branches are joined into lines and smoothed. Ink that is
//! far broader than the lines has no centre line, and is left to be filled.

use rayon::prelude::*;

use super::components::Components;
use super::grid::{Grid, Spot, quantile};
use super::network::LineNetwork;
use super::smoothing::Smoothing;
use super::thinning::{depths, skeleton};
use crate::base::{Progress, Result};
use crate::geometry::Point;

/// Ink is solid where it is this many times as deep as the usual line.
const SOLID_RATIO: f32 = 3.5;
/// No line is deeper than this share of the picture's longer side.
const DEEPEST_LINE: f32 = 0.04;

pub struct Stroke {
    /// A loop ends on its first point.
    pub points: Vec<Point>,
    pub width: f64,
}

pub struct TracedCentreLines {
    pub strokes: Vec<Stroke>,
    /// The ink that is too broad to be a line.
    pub solid: Grid<bool>,
}

pub fn centre_lines(
    mask: &Grid<bool>,
    smoothing: Smoothing,
    progress: &Progress,
) -> Result<TracedCentreLines> {
    let depth = depths(mask);
    let mut skeleton = skeleton(mask, progress)?;
    let solid = solid_ink(&depth, &skeleton);

    // A line reaches a little way into what is solid, so that the two stay joined.
    let buried = solid.spread(2, |a, b| a && b);
    skeleton = skeleton.map(|spot, is_set| is_set && !buried[spot]);

    let mut network = LineNetwork::new(&skeleton, &depth);
    network.drop_whiskers(&solid);
    network.merge_forks();
    progress.check_cancelled()?;

    let strokes = network.joined().into_par_iter().map(|line| {
        let width = width_of(&line.points, mask, &depth);
        let blur = smoothing.blur + (width / 3.0) as usize;
        let tolerance = smoothing.tolerance + 0.3;
        let points = Smoothing {
            blur,
            tolerance,
            ..smoothing
        }
        .apply(&line.points, line.is_loop);
        Stroke { points, width }
    });
    Ok(TracedCentreLines {
        strokes: strokes.collect(),
        solid,
    })
}

/// All that a disc covers, if it is too wide for a line and lies wholly in the ink.
fn solid_ink(depth: &Grid<f32>, skeleton: &Grid<bool>) -> Grid<bool> {
    let along_lines = skeleton.spots().filter(|&spot| skeleton[spot]);
    let usual = quantile(along_lines.map(|spot| depth[spot]).collect(), 0.5);
    let radius = (SOLID_RATIO * usual)
        .min(DEEPEST_LINE * depth.longer_side() as f32)
        .max(4.0);

    let from_core = depths(&depth.map(|_, depth| depth <= radius));
    let is_left_over = depth.map(|spot, depth| depth > 0.0 && from_core[spot] > radius + 1.5);

    // The disc cannot reach into corners, which are small and lie against what it covers.
    let leftovers = Components::of(&is_left_over);
    let mut is_corner = vec![false; leftovers.parts.len()];
    for spot in depth
        .spots()
        .filter(|&spot| from_core[spot] <= radius + 3.0)
    {
        is_corner[leftovers.index_at(spot)] =
            (leftovers.at(spot).area as f32) < 2.0 * radius * radius;
    }
    depth.map(|spot, depth| {
        depth > 0.0 && (!is_left_over[spot] || is_corner[leftovers.index_at(spot)])
    })
}

/// The mean width of the ink along a line, leaving out its crossings.
fn width_of(points: &[Point], mask: &Grid<bool>, depth: &Grid<f32>) -> f64 {
    /// The ink is probed at steps of this many pixels.
    const STEP: f64 = 0.25;

    let spot_of = |point: Point| Spot::new(point.x.floor() as i32, point.y.floor() as i32);
    let across = |index: usize| {
        let centre = points[index];
        let along = points[(index + 3).min(points.len() - 1)] - points[index.saturating_sub(3)];
        let normal = along.turn_90() / along.length().max(f64::EPSILON);
        let most_steps = (2.0 * f64::from(depth.nearest(spot_of(centre))) / STEP) as i32;
        let is_ink = |&step: &i32| {
            mask.get(spot_of(centre + (f64::from(step) + 0.5) * STEP * normal)) == Some(true)
        };
        let count = (0..most_steps).take_while(is_ink).count()
            + (-most_steps..0).rev().take_while(is_ink).count();
        count as f64 * STEP
    };

    let mut widths: Vec<f64> = (0..points.len()).map(across).collect();
    widths.sort_by(f64::total_cmp);
    let middle_half = &widths[widths.len() / 4..widths.len() - widths.len() / 4];
    (middle_half.iter().sum::<f64>() / middle_half.len() as f64).max(1.0)
}
