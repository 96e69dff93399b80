//! Draws a periodic step on a patch, and folds the result into a tiled map.
//!
//! A patch is nine tiles, and around them the *zone* from which cells reach into them. This is
//! Loi's neighbourhood influence zone, and its cells are the shifted cells that adjacency needs.
//! Neither the zone nor the full period is known beforehand. So the patch is drawn and measured,
//! and drawn again if either proves to be too small.

use std::sync::Arc;

use super::needs::{KeysNeeded, Needs};
use crate::base::limits::{self, REACH};
use crate::eval::properties::periods;
use crate::eval::runner::PlanRunner;
use crate::eval::step::{Operation, Step, StepId, upstream_mask, upstream_steps};
use crate::eval::step_run::{StepRun, value_at};
use crate::geometry::wrap::distortion;
use crate::geometry::{Basis, Rect, Vec2, Wrap, frame, norm};
use crate::graph::Value;
use crate::planar::{FaceNaming, TiledMap, patch_core};

const MAX_ATTEMPTS: usize = 4;
/// A patch that is a larger fraction of the page than this saves too little time.
const MAX_PATCH_FRACTION: f64 = 0.25;
/// A longer period has a tile of at least twice the area, so this tells it from a rounded one.
const LONGER_PERIOD_RATIO: f64 = 1.5;
/// A drawing may spill this many px further than the zone is wide.
const SPILL_TOLERANCE: f64 = 0.01;

/// Rounding a period to the grid may move the furthest cell by this many px.
const MAX_DRIFT: f64 = 0.25;
/// Rounding a period to the grid may stretch the pattern by this fraction.
const MAX_STRETCH: f64 = 1e-4;
/// A period that rounding changes by fewer px than this was on the grid already.
const EXACT_TOLERANCE: f64 = 1e-10;
/// How many periods across and down to try as one tile, the smallest first.
const PERIOD_MULTIPLES: [(f64, f64); 9] = [
    (1.0, 1.0),
    (2.0, 1.0),
    (1.0, 2.0),
    (2.0, 2.0),
    (3.0, 1.0),
    (1.0, 3.0),
    (3.0, 2.0),
    (2.0, 3.0),
    (3.0, 3.0),
];

pub struct FoldedPatch {
    pub map: Arc<TiledMap>,
    /// How the steps that the map stands for ran on the patch. All others are `None`.
    pub runs: Vec<Option<StepRun>>,
}

/// The result of `target` as a tiled map, if one meets the needs and is worth making.
pub fn fold(runner: &mut PlanRunner, target: StepId, needs: Needs) -> Option<FoldedPatch> {
    let steps = runner.steps;
    let page = runner.page.bounds();
    let progress = runner.page.site.scope.progress.clone();

    // A shape that is set down on the page does not repeat.
    if upstream_steps(steps, target).any(|(_, step)| matches!(step.operation, Operation::Place)) {
        return None;
    }

    // A partition alone is laid out as quickly as it is unfolded, so it is not worth rounding.
    let must_be_exact = needs.exact_period || !steps[target.index()].uses_patterns(steps);

    let mut basis = lattice_of(target, steps, &runner.sample_partitions(target))?;
    let mut zone = Vec2::ZERO;
    let mut has_doubled_zone = false;

    for _ in 0..MAX_ATTEMPTS {
        let RoundedPeriod { wrap, is_exact } = round_to_grid(basis, page)?;
        if must_be_exact && !is_exact {
            return None;
        }

        let tile_size = basis.tile_bounds().size().to_vec2();
        zone = Vec2::new(zone.x.max(tile_size.x), zone.y.max(tile_size.y));
        let patch = patch_core(wrap.basis()).inflate(zone.x, zone.y);
        if is_too_large(patch, page) || has_too_many_tiles(page, basis) {
            return None;
        }

        let mut runs = runner.run_in_window(&[target], patch, 0.0, Some(wrap));
        let Value::Pattern(pattern) = value_at(&runs, target)?.clone() else {
            return None;
        };

        // Patterns within faces report their periods only now that they have been drawn.
        let drawn_basis = lattice_of(target, steps, &runs)?;
        if drawn_basis.area() > LONGER_PERIOD_RATIO * basis.area() {
            basis = drawn_basis;
            continue;
        }

        // Cells reach into the nine tiles from as far away as they spill out of the patch.
        let spill = overhang(pattern.curves().bounds(), patch);
        if spill.x > zone.x + SPILL_TOLERANCE || spill.y > zone.y + SPILL_TOLERANCE {
            zone = spill + tile_size / 2.0;
            continue;
        }

        keep_only_upstream(&mut runs, steps, target);
        match TiledMap::fold(pattern.curves(), wrap.torus, &namings(&runs), &progress).ok()? {
            Some(map) => {
                let has_needed_keys = needs.keys == KeysNeeded::None
                    || map.keeps_face_keys(is_exact, &progress).ok()?;
                let map = Arc::new(map);
                return has_needed_keys.then_some(FoldedPatch { map, runs });
            }
            // The nine tiles differ. The zone may be too narrow, so a wider one gets one try.
            None if !has_doubled_zone => {
                has_doubled_zone = true;
                zone *= 2.0;
            }
            None => return None,
        }
    }
    None
}

/// The two translations under which a step's result repeats, as far as the runs can tell.
fn lattice_of(target: StepId, steps: &[Step], runs: &[Option<StepRun>]) -> Option<Basis> {
    periods(steps, runs)[target.index()]?.basis()
}

fn is_too_large(patch: Rect, page: Rect) -> bool {
    patch.area() > MAX_PATCH_FRACTION * page.area() || patch.size().max_side() > REACH / 4.0
}

/// Whether the page would go over the limit on cells. Drawing directly then gives the message.
fn has_too_many_tiles(page: Rect, basis: Basis) -> bool {
    let tile_count = page.area() / basis.area();
    limits::CELLS.check(tile_count, String::new, "").is_err()
}

/// How far a drawing sticks out of a patch at most, along each axis.
fn overhang(drawn: Rect, patch: Rect) -> Vec2 {
    Vec2::new(
        (patch.x0 - drawn.x0).max(drawn.x1 - patch.x1),
        (patch.y0 - drawn.y0).max(drawn.y1 - patch.y1),
    )
}

fn keep_only_upstream(runs: &mut [Option<StepRun>], steps: &[Step], target: StepId) {
    for (run, is_upstream) in runs.iter_mut().zip(upstream_mask(steps, target)) {
        if !is_upstream {
            *run = None;
        }
    }
}

/// How each partition that was drawn derives the keys of its cells.
fn namings(runs: &[Option<StepRun>]) -> Vec<FaceNaming> {
    runs.iter()
        .flatten()
        .flat_map(|run| run.report.findings.namings.clone())
        .collect()
}

struct RoundedPeriod {
    /// Holds the partitions to the rounded period.
    wrap: Wrap,
    /// Whether the period was on the grid already.
    is_exact: bool,
}

/// Rounds a period to the integer grid, unless that would visibly change the pattern on the page.
///
/// On a very large page, a few periods together may round with less drift than one.
fn round_to_grid(period: Basis, page: Rect) -> Option<RoundedPeriod> {
    for (across, down) in PERIOD_MULTIPLES {
        let basis = Basis {
            u: period.u * across,
            v: period.v * down,
        };
        let torus = basis.to_torus();
        let rounded = Basis::from_torus(torus);
        let stretch = rounded.matrix() * basis.matrix().inverse();

        let corner_drifts = frame::corners(page).map(|corner| norm(stretch * corner - corner));
        let drift = corner_drifts.into_iter().fold(0.0, f64::max);

        if drift <= MAX_DRIFT && distortion(stretch) <= MAX_STRETCH {
            let change = norm(rounded.u - basis.u).max(norm(rounded.v - basis.v));
            return Some(RoundedPeriod {
                wrap: Wrap {
                    torus,
                    stretch,
                    is_seamless: false,
                },
                is_exact: change < EXACT_TOLERANCE,
            });
        }
    }
    None
}
