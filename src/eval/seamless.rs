//! Draws one tile of a seamless repeat.
//!
//! The steps run as ever, but on a plane that wraps around the tile. Cells near one side depend on
//! cells beyond it, so a margin (the *bleed*) is laid out too, and widened until opposite sides
//! match. The tile is the pattern's true period if that will do, or else about the page's size.
//!
//! A tile that cannot be made to join is still drawn, and gets a warning.

use super::properties::periods;
use super::runner::PlanRunner;
use super::step::{Step, StepId, upstream_steps};
use super::step_run::{StepRun, picture_at};
use super::{Problem, Severity};
use crate::base::Error;
use crate::base::limits::REACH;
use crate::formats::Picture;
use crate::formats::tile::{MAX_SHIFT, Repeat};
use crate::geometry::{Period, Rect, Wrap};
use crate::graph::Symmetry;

/// How far beyond the tile cells are laid out at first, in px, unless the output's bleed is more.
const MIN_BLEED: f64 = 60.0;
/// The bleed is multiplied by this after each attempt that does not join.
const BLEED_GROWTH: f64 = 2.5;
const ATTEMPTS_PER_TILE: usize = 3;
/// A true period may be this many times the page's longer side.
const MAX_PERIOD_IN_PAGES: f64 = 2.0;
/// This much of the page is drawn to find the periods of patterns within faces.
const SAMPLE_WINDOW: Rect = Rect::new(0.0, 0.0, 600.0, 600.0);
/// A partition that is distorted by more than this fraction to fit the tile gets a note.
const NOTICEABLE_DISTORTION: f64 = 0.05;

/// Draws the output as a tile, and tells how each step ran for it.
pub fn draw(
    runner: &mut PlanRunner,
    output: StepId,
    page: &Picture,
    repeat: Repeat,
) -> Vec<Option<StepRun>> {
    let mut runs = Vec::new();

    for wrap in candidate_tiles(runner, output, page.size.rect(), repeat) {
        // The output may shift the tile a little, to keep its sides clear of lines.
        let tile = wrap.rect();
        let window = Rect::new(0.0, 0.0, tile.x1 + MAX_SHIFT, tile.y1 + MAX_SHIFT);
        let mut bleed = page.bleed.unwrap_or(0.0).max(MIN_BLEED);

        for _ in 0..ATTEMPTS_PER_TILE {
            let attempt = runner.run_in_window(&[output], window, bleed, Some(wrap));
            let has_seam = is_tile_seamless(&attempt, output) == Some(false);

            // A wider bleed may go over a limit that a narrower one kept to. The earlier attempt
            // is then the better one.
            if picture_at(&attempt, output).is_some() || runs.is_empty() {
                runs = attempt;
            }

            let breaks_seams = |run: &StepRun| run.report.findings.breaks_seams;
            let is_hopeless = runs.iter().flatten().any(breaks_seams);
            if is_hopeless || !has_seam {
                return runs;
            }
            bleed *= BLEED_GROWTH;
        }
    }
    runs
}

/// Whether the opposite sides of the tile match, if a tile was drawn.
fn is_tile_seamless(runs: &[Option<StepRun>], output: StepId) -> Option<bool> {
    let picture = picture_at(runs, output)?;
    picture.tile.as_ref().map(|tile| tile.is_seamless)
}

/// The tiles to try in turn: the true period if there is one, and one of about the page's size.
fn candidate_tiles(
    runner: &mut PlanRunner,
    output: StepId,
    page: Rect,
    repeat: Repeat,
) -> Vec<Wrap> {
    let page_size = [page.x1, page.y1];
    let half_drop = repeat.half_drop;
    let rules = TileRules {
        half_drop,
        longest_side: (MAX_PERIOD_IN_PAGES * page.size().max_side()).min(REACH / 4.0),
    };

    let partition_runs = runner.sample_partitions(output);
    let partition_periods = partition_runs
        .iter()
        .flatten()
        .filter_map(|run| run.report.findings.period());
    let true_period = true_period(runner, output, page).filter(|&period| rules.allow(period));
    let common = rules.common_period(true_period.into_iter().chain(partition_periods));

    let mut tiles = Vec::new();
    if let Some(true_period) = true_period
        && !repeat.fills_page
    {
        // Slanting stripes may carry shapes along them, which a tile of one stripe would squeeze.
        let smallest = rules.smallest_tile(common).unwrap_or_default();
        let is_slanting_stripes = true_period.basis().is_none() && !smallest.contains(&None);

        if !is_slanting_stripes {
            let wanted = [0, 1].map(|axis| smallest[axis].map_or(page_size[axis], at_least_1_px));
            let size = common.nearest_upright_tile(wanted, half_drop);
            tiles.push(Wrap::seamless_tile(size, size, half_drop));
        }
    }

    let natural_size = common.nearest_upright_tile(page_size, half_drop);
    let size = if repeat.fills_page {
        page_size
    } else {
        natural_size
    };
    tiles.push(Wrap::seamless_tile(size, natural_size, half_drop));

    tiles.dedup();
    tiles
}

/// The period of the whole picture, if it has one. It is found by drawing a corner of the page.
fn true_period(runner: &mut PlanRunner, output: StepId, page: Rect) -> Option<Period> {
    if runner.steps[output.index()].properties.is_irregular {
        return None;
    }
    let runs = runner.run_in_window(&[output], page.intersect(SAMPLE_WINDOW), 0.0, None);
    periods(runner.steps, &runs)[output.index()]
}

/// The smallest multiple of a length that is at least 1 px.
fn at_least_1_px(length: f64) -> f64 {
    length * (1.0 / length).ceil()
}

/// What a tile must be like.
struct TileRules {
    half_drop: bool,
    longest_side: f64,
}

impl TileRules {
    /// The width and height of a period's smallest upright tile, unless there is none or it is too
    /// large. A side is `None` if it may have any length.
    fn smallest_tile(&self, period: Period) -> Option<[Option<f64>; 2]> {
        let size = period.upright_tile(self.half_drop)?;
        let fits = size.iter().flatten().all(|&side| side <= self.longest_side);
        fits.then_some(size)
    }

    fn allow(&self, period: Period) -> bool {
        self.smallest_tile(period).is_some()
    }

    /// Combines periods in turn, and passes over any that would leave no allowed tile. Partitions
    /// whose periods are taken keep their size, and the rest are stretched to fit.
    fn common_period(&self, periods: impl Iterator<Item = Period>) -> Period {
        let mut common = Period::Any;
        for period in periods {
            if let Some(combined) = common.common_with(period)
                && self.allow(combined)
            {
                common = combined;
            }
        }
        common
    }
}

/// Notes and warnings on how well each node repeats, given the runs from [`draw`].
pub fn problems(steps: &[Step], output: StepId, runs: &[Option<StepRun>]) -> Vec<Problem> {
    let Some(is_seamless) = is_tile_seamless(runs, output) else {
        return Vec::new();
    };

    let mut problems = Vec::new();
    let mut report = |step: &Step, severity: Severity, error: Error| {
        problems.push(Problem::of_node(&step.node, severity, error));
    };

    for (id, step) in upstream_steps(steps, output) {
        for step in step.with_recipe_steps() {
            if matches!(step.symmetry(), Symmetry::Placed) {
                report(step, Severity::Note, fades_into_itself());
            }
        }

        let Some(run) = &runs[id.index()] else {
            continue;
        };
        let findings = &run.report.findings;
        if findings.distortion > NOTICEABLE_DISTORTION {
            report(step, Severity::Note, stretched_by(findings.distortion));
        }
        if findings.breaks_seams && !is_seamless {
            report(step, Severity::Warning, cannot_repeat());
        }
    }

    if !is_seamless {
        report(&steps[output.index()], Severity::Warning, does_not_join());
    }
    problems
}

fn fades_into_itself() -> Error {
    Error::invalid("it cannot repeat, so it fades into itself near the sides of the tile.")
}

fn stretched_by(distortion: f64) -> Error {
    let percent = 100.0 * distortion;
    let message = format!("a pattern is stretched by {percent:.0}% to fit the tile.");
    Error::invalid(message).hint("A larger tile needs less.")
}

fn cannot_repeat() -> Error {
    Error::invalid("it cannot repeat.")
        .hint("Keep it inside a shape, or draw it in each face of another pattern.")
}

fn does_not_join() -> Error {
    Error::invalid("the tile does not join itself.").hint(
        "Something in it depends on its place on the page, or has cells larger than the tile.",
    )
}
