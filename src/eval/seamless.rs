//! Draws one repeat. It picks the tile, rolls the plane up around it, and lays out ever more beyond
//! its sides until they match.

use super::schedule::Finished;
use super::step::{Operation, Step, StepId};
use super::tiling::Tiler;
use super::traits::{periods, upstream};
use super::{Problem, Severity, picture_at};
use crate::base::limits::REACH;
use crate::formats::Picture;
use crate::formats::tile::{MOST_SHIFT, Repeat};
use crate::geometry::{Period, Rect, Wrap};
use crate::graph::Symmetry;

/// How far beyond the tile cells are laid out at first, unless the output's bleed is more.
const LEAST_BLEED: f64 = 60.0;
const MOST_TRIES: usize = 3;
/// A true period may be this many times the page's longer side.
const LONGEST_PERIOD: f64 = 2.0;
/// Patterns within faces are listened for on a square of this side.
const SAMPLE: f64 = 600.0;
/// A partition that is changed by more than this share to fit says so.
const NOTICEABLE: f64 = 0.05;

impl Tiler<'_> {
    /// How the steps ran for the tile, and what its nodes have to say of repeating.
    pub fn repeat(
        &mut self,
        output: StepId,
        page: &Picture,
        repeat: Repeat,
    ) -> (Vec<Option<Finished>>, Vec<Problem>) {
        let mut runs = Vec::new();
        'tiles: for wrap in self.tiles(output, page.size.rect(), repeat) {
            let (tile, mut bleed) = (wrap.rect(), page.bleed.unwrap_or(0.0).max(LEAST_BLEED));
            for _ in 0..MOST_TRIES {
                let window = Rect::new(0.0, 0.0, tile.x1 + MOST_SHIFT, tile.y1 + MOST_SHIFT);
                let wider = self.run(&[output], &self.page.elsewhere(window, bleed, Some(wrap)));
                // A wider margin may pass a limit that the narrower one kept to.
                let picture = picture_at(&wider, Some(output));
                if picture.is_some() || runs.is_empty() {
                    runs = wider;
                }
                let is_hopeless = runs
                    .iter()
                    .flatten()
                    .any(|run| run.report.findings.breaks_seams);
                if is_hopeless
                    || picture.and_then(|picture| Some(picture.tile.as_ref()?.joins)) != Some(false)
                {
                    break 'tiles;
                }
                bleed *= 2.5;
            }
        }
        let problems = self.remarks(output, &runs);
        (runs, problems)
    }

    /// The tiles to try: the true period if there is one, and one of about the page's size.
    fn tiles(&mut self, output: StepId, page: Rect, repeat: Repeat) -> Vec<Wrap> {
        let (sides, half_drop) = ([page.x1, page.y1], repeat.half_drop);
        let longest = (LONGEST_PERIOD * page.size().max_side()).min(REACH / 4.0);
        let upright = |period: Period| {
            period
                .tile(half_drop)
                .filter(|tile| tile.iter().flatten().all(|&side| side <= longest))
        };
        let scouted = self.scout(output.index());
        let mut heard: Vec<_> = scouted
            .iter()
            .flatten()
            .filter_map(|run| run.report.findings.period())
            .collect();
        let mut own = None;
        if !self.steps[output.index()].traits.irregular {
            let sample = self.run(
                &[output],
                &self.page.elsewhere(
                    page.intersect(Rect::new(0.0, 0.0, SAMPLE, SAMPLE)),
                    0.0,
                    None,
                ),
            );
            own = periods(self.steps, &sample)[output.index()]
                .filter(|&period| upright(period).is_some());
            heard.splice(0..0, own);
        }
        // As many partitions as can be keep their size. The rest are stretched to fit.
        let common = heard.into_iter().fold(Period::Any, |all, own| {
            all.with(own)
                .filter(|&both| upright(both).is_some())
                .unwrap_or(all)
        });
        let unit = upright(common).unwrap_or_default();
        let fitted = common.tile_near(sides, half_drop);
        let mut tiles = vec![Wrap::tile(
            if repeat.fills_page { sides } else { fitted },
            fitted,
            half_drop,
        )];
        // Slanting stripes may carry shapes along them, which a tile of one stripe would squeeze.
        let is_true = |period: &Period| period.basis().is_some() || unit.contains(&None);
        if own.filter(is_true).is_some() && !repeat.fills_page {
            let least = common.tile_near(
                [0, 1]
                    .map(|axis| unit[axis].map_or(sides[axis], |unit| unit * (1.0 / unit).ceil())),
                half_drop,
            );
            tiles.insert(0, Wrap::tile(least, least, half_drop));
        }
        tiles.dedup();
        tiles
    }

    fn remarks(&self, output: StepId, runs: &[Option<Finished>]) -> Vec<Problem> {
        let Some(joins) =
            picture_at(runs, Some(output)).and_then(|picture| Some(picture.tile.as_ref()?.joins))
        else {
            return Vec::new();
        };
        let is_used = upstream(self.steps, output.index());
        let mut problems = Vec::new();
        let mut say = |step: &Step, severity, message: String| {
            problems.push(Problem {
                severity,
                node: Some(step.node.clone()),
                error: message.into(),
            })
        };
        for (index, step) in self
            .steps
            .iter()
            .enumerate()
            .filter(|(index, _)| is_used[*index])
        {
            let inner = if let Operation::Defer(recipe) = &step.operation {
                &recipe.steps[..]
            } else {
                &[]
            };
            for step in inner
                .iter()
                .chain([step])
                .filter(|step| matches!(step.symmetry(), Symmetry::Placed))
            {
                say(
                    step,
                    Severity::Note,
                    "it cannot repeat, so it fades into itself near the sides of the tile.".into(),
                );
            }
            let Some(findings) = runs[index].as_ref().map(|run| &run.report.findings) else {
                continue;
            };
            if findings.distortion > NOTICEABLE {
                let share = 100.0 * findings.distortion;
                say(
                    step,
                    Severity::Note,
                    format!(
                        "a pattern is stretched by {share:.0}% to fit the tile. A larger tile needs less."
                    ),
                );
            }
            if findings.breaks_seams && !joins {
                say(
                    step,
                    Severity::Warning,
                    "it cannot repeat. Keep it inside a shape, or draw it in each face of another pattern.".into(),
                );
            }
        }
        if !joins {
            let message = "the tile does not join itself. Something in it depends on its place on the page, or has cells larger than the tile.";
            say(
                &self.steps[output.index()],
                Severity::Warning,
                message.into(),
            );
        }
        problems
    }
}
